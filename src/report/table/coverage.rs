//! Which pictures or clips each mean in a table covers. Only means of the same ones are ranked.

use super::Table;

/// The pictures, clips or points that one mean or correlation is of.
#[derive(Clone, Default, PartialEq)]
pub struct Extent {
    /// Their indices.
    pub covered: Vec<usize>,
    /// How many it would cover, if none lacked a value.
    pub items: usize,
}

/// The extent of each row's value in one column.
#[derive(Clone)]
pub(super) struct CoveredItems {
    pub column: &'static str,
    /// The column that says how many are covered, such as `images`.
    pub count: &'static str,
    pub of_rows: Vec<Extent>,
}

impl Table {
    /// `None` unless the column holds means whose items may differ.
    fn coverage(&self, column: usize) -> Option<&CoveredItems> {
        let name = self.columns[column].name;
        self.coverages.iter().find(|one| one.column == name)
    }

    fn covered(&self, row: usize, column: usize) -> Option<&[usize]> {
        Some(&self.coverage(column)?.of_rows[row].covered)
    }

    /// If a value leaves out some of its items, the name of the column that counts them, and its
    /// extent.
    pub fn shortfall(&self, row: usize, column: usize) -> Option<(&str, &Extent)> {
        let coverage = self.coverage(column)?;
        let extent = &coverage.of_rows[row];
        (extent.covered.len() < extent.items).then_some((coverage.count, extent))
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
