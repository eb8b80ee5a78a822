//! Which pictures or clips each mean in a table covers. Only means of the same ones are ranked.

use super::Table;

/// Of one column of means: for each row, the indices of the items that its mean covers.
#[derive(Clone)]
pub(super) struct CoveredItems {
    pub column: &'static str,
    pub of_rows: Vec<Vec<usize>>,
}

impl Table {
    /// `None` unless the column holds means whose items may differ.
    fn covered(&self, row: usize, column: usize) -> Option<&[usize]> {
        let name = self.columns[column].name;
        let coverage = self.coverages.iter().find(|one| one.column == name)?;
        Some(&coverage.of_rows[row])
    }

    /// Whether the values of two rows are of the same items, as they are in most columns.
    pub fn cover_the_same(&self, a: usize, b: usize, column: usize) -> bool {
        self.covered(a, column) == self.covered(b, column)
    }

    /// Those of `rows` that can be ranked in a column: the ones that cover the most items. If those
    /// do not all cover the same items, there are none.
    pub fn rankable(&self, rows: &[usize], column: usize) -> Vec<usize> {
        let width = |row: usize| self.covered(row, column).map(<[usize]>::len);
        let greatest = rows.iter().map(|&row| width(row)).max().flatten();
        let mut widest = rows.to_vec();
        widest.retain(|&row| width(row) == greatest);
        let agree = |&[a, b]: &[usize; 2]| self.cover_the_same(a, b, column);
        if widest.array_windows().all(agree) {
            widest
        } else {
            Vec::new()
        }
    }
}
