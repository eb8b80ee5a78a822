//! Means over several pictures or clips, which are called *items* here.
//!
//! Every mean follows one rule. It covers the items on which its own transform has a value, so it
//! does not depend on what other transforms it stands beside. It knows which items those are, since
//! means of different items cannot be ranked.

use super::Point;

/// The mean rate and the mean PSNR at each setting. There is at least one curve, and all have their
/// points at the same settings.
pub fn mean_curve(curves: &[Vec<Point>]) -> Vec<Point> {
    let count = curves.len() as f64;
    let mean_at = |setting: usize| Point {
        rate: curves.iter().map(|curve| curve[setting].rate).sum::<f64>() / count,
        psnr: curves.iter().map(|curve| curve[setting].psnr).sum::<f64>() / count,
    };
    (0..curves[0].len()).map(mean_at).collect()
}

#[derive(Debug, PartialEq)]
pub struct Mean {
    /// `None` if it covers nothing.
    pub value: Option<f64>,
    /// The indices of the items that it covers.
    pub covered: Vec<usize>,
    /// How many items there are, covered or not.
    pub items: usize,
}

impl Mean {
    /// `values` has an entry for each item.
    pub fn of(values: impl IntoIterator<Item = Option<f64>>) -> Self {
        let mut covered = Vec::new();
        let mut sum = 0.0;
        let mut items = 0;
        for (item, value) in values.into_iter().enumerate() {
            items += 1;
            if let Some(value) = value {
                covered.push(item);
                sum += value;
            }
        }
        Self {
            value: (!covered.is_empty()).then(|| sum / covered.len() as f64),
            covered,
            items,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mean_covers_the_items_that_have_a_value() {
        let mean = Mean::of([Some(4.0), None, Some(8.0)]);
        assert_eq!((mean.value, mean.covered), (Some(6.0), vec![0, 2]));
        assert_eq!(Mean::of([None, None]).value, None);
    }
}
