//! Which row of an exact transform each row of a matrix stands for.

use super::{Formula, Matrix, RationalMatrix};
use crate::{noise, words};
use nalgebra::DMatrix;
use pathfinding::kuhn_munkres::kuhn_munkres;

/// A row whose cosine with a row of the exact transform is below this does not stand for it.
const LIKE: f64 = 0.6;
/// What a change must add to a cosine before it is worth a warning.
const CLEAR_GAIN: f64 = 0.05;

/// A matrix approximates a transform if its rows have at least this mean cosine with its rows.
const VERY_LIKE: f64 = 0.9;
/// Another transform is clearly the likelier if its mean cosine falls short of 1 by less than this
/// share of what the DCT's does.
const CLEAR_SHARE: f64 = 0.6;
/// A matrix with this mean cosine is as near to the DCT as a good approximation is.
const ALL_BUT_EQUAL: f64 = 0.99;

/// The row of a matrix that stands for one row of the exact transform.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Partner {
    pub row: usize,
    /// Of the angle between the two. It is negative if the row has the opposite sign.
    pub cosine: f64,
}

/// For each row of `exact` in turn, a row of its own among `unit_rows`, such that the magnitudes of
/// their cosines have the greatest sum. The rows of both have unit length.
pub fn partners(exact: &DMatrix<f64>, unit_rows: &DMatrix<f64>) -> Vec<Partner> {
    assignment(&(exact * unit_rows.transpose()))
}

fn assignment(cosines: &DMatrix<f64>) -> Vec<Partner> {
    let size = cosines.nrows();
    // The last term settles ties in favour of the order as it is.
    let weight = |(k, row)| noise::sort_key(cosines[(k, row)].abs()) + i64::from(k == row);
    let (_, rows) = kuhn_munkres(&pathfinding::matrix::Matrix::from_fn(size, size, weight));
    let partner = |(k, row)| Partner {
        row,
        cosine: cosines[(k, row)],
    };
    rows.into_iter().enumerate().map(partner).collect()
}

/// A sign that a matrix was copied wrongly. Rows are counted from 1, as a reader counts them.
#[derive(Debug, PartialEq)]
pub enum Doubt {
    Transposed,
    /// These are the rows that are most like those of the exact transform, in turn.
    OutOfOrder(Vec<usize>),
    Negated(Vec<usize>),
}

/// `exact` has the shape of `matrix`.
pub fn doubts(matrix: &Matrix, exact: &Matrix) -> Vec<Doubt> {
    let Some(entries) = matrix.entries() else {
        return Vec::new();
    };
    let exact = exact.normalised();
    let unit_rows = matrix.normalised();
    let as_given = partners(&exact, &unit_rows);

    if !matrix.is_pruned() && looks_transposed(&as_given, &partners(&exact, &unit_columns(entries)))
    {
        return vec![Doubt::Transposed];
    }

    let mut doubts = Vec::new();
    let in_place = (&exact * unit_rows.transpose()).diagonal();
    let is_better_elsewhere = |partner: &Partner| {
        partner.cosine.abs() > LIKE.max(in_place[partner.row].abs() + CLEAR_GAIN)
    };
    if as_given.iter().any(is_better_elsewhere) {
        let order = as_given.iter().map(|partner| partner.row + 1);
        doubts.push(Doubt::OutOfOrder(order.collect()));
    }
    let negated = as_given.iter().filter(|partner| partner.cosine < -LIKE);
    let mut negated: Vec<usize> = negated.map(|partner| partner.row + 1).collect();
    if !negated.is_empty() {
        negated.sort_unstable();
        doubts.push(Doubt::Negated(negated));
    }
    doubts
}

/// The exact transform that a matrix is clearly more like than it is like the DCT, even when its
/// rows may be reordered, negated or transposed to suit the DCT.
pub fn likelier_than_the_dct(matrix: &Matrix) -> Option<Formula> {
    let unit_rows = matrix.normalised();
    let exact = |formula: Formula| {
        formula
            .matrix(matrix.size())
            .rows(0, matrix.height())
            .into_owned()
    };
    let in_place = |formula| (exact(formula) * unit_rows.transpose()).diagonal().mean();
    let others = [
        Formula::DstVii,
        Formula::DctViii,
        Formula::Dht,
        Formula::Dtt,
    ];
    let likeliest = others
        .into_iter()
        .max_by(|&a, &b| in_place(a).total_cmp(&in_place(b)))?;

    let shortfall = 1.0 - best_likeness_to_the_dct(matrix)?;
    let bar = VERY_LIKE
        .max(1.0 - CLEAR_SHARE * shortfall + 1e-9)
        .max(in_place(Formula::Dct) + CLEAR_GAIN);
    (in_place(likeliest) > bar).then_some(likeliest)
}

/// Whether it is all but the DCT once its rows are reordered, negated or transposed to suit that.
pub fn may_be_a_miscopied_dct(matrix: &Matrix) -> bool {
    best_likeness_to_the_dct(matrix).is_some_and(|likeness| likeness > ALL_BUT_EQUAL)
}

/// The mean cosine with the DCT's rows, in whichever order, signs and direction suit those best.
fn best_likeness_to_the_dct(matrix: &Matrix) -> Option<f64> {
    let whole = Formula::Dct.matrix(matrix.size());
    let dct = whole.rows(0, matrix.height()).into_owned();
    let of_rows = mean_likeness(&partners(&dct, &matrix.normalised()));
    if matrix.is_pruned() {
        return Some(of_rows);
    }
    let of_columns = mean_likeness(&partners(&dct, &unit_columns(matrix.entries()?)));
    Some(of_rows.max(of_columns))
}

/// The transpose, with rows of unit length.
fn unit_columns(entries: &RationalMatrix) -> DMatrix<f64> {
    let mut columns = entries.to_f64();
    for mut column in columns.column_iter_mut() {
        column.normalize_mut();
    }
    columns.transpose()
}

fn mean_likeness(partners: &[Partner]) -> f64 {
    let sum: f64 = partners.iter().map(|partner| partner.cosine.abs()).sum();
    sum / partners.len() as f64
}

/// Columns that are already in the right order need only be a little more alike than the rows.
fn looks_transposed(rows: &[Partner], columns: &[Partner]) -> bool {
    let is_in_place = |(k, partner): (usize, &Partner)| k == partner.row && partner.cosine > LIKE;
    let columns_are_in_order = columns.iter().enumerate().all(is_in_place);
    let margin = if columns_are_in_order {
        1e-9
    } else {
        CLEAR_GAIN
    };
    mean_likeness(columns) > LIKE.max(mean_likeness(rows) + margin)
}

impl Doubt {
    /// What follows the transform's name in a warning. `exact` is a phrase such as `the DCT`.
    pub fn in_words(&self, exact: &str) -> String {
        match self {
            Self::Transposed => format!(
                "looks transposed: its columns are more like {exact}'s rows than its rows are"
            ),
            Self::OutOfOrder(order) => format!(
                "has its rows out of order: those most like {exact}'s, in turn, are {}",
                words::join(order, ", ")
            ),
            Self::Negated(rows) => format!(
                "has {} {} negated against {exact}'s",
                if rows.len() == 1 { "row" } else { "rows" },
                words::ranges(rows)
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tie_leaves_the_order_as_it_is() {
        let cosines = DMatrix::from_row_slice(2, 2, &[0.5, 0.5 + 1e-14, -0.5, 0.5 - 1e-14]);
        let rows: Vec<usize> = assignment(&cosines)
            .iter()
            .map(|partner| partner.row)
            .collect();
        assert_eq!(rows, [0, 1]);
    }

    #[test]
    fn doubts_are_against_the_exact_transform_that_is_given() {
        let matrix = Matrix::from_integers(&[[1, -1], [1, 1]]).unwrap();
        assert_eq!(doubts(&matrix, &matrix), []);
        assert_eq!(
            doubts(&matrix, &Matrix::dct(2).unwrap()),
            [Doubt::OutOfOrder(vec![2, 1])]
        );
    }
}
