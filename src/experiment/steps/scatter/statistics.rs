//! How closely one quantity follows another. Neither has a value for fewer than three pairs, or if
//! a quantity is constant.

use crate::noise::nearly_equal;

pub fn pearson(pairs: &[(f64, f64)]) -> Option<f64> {
    let mean =
        |of: &dyn Fn(&(f64, f64)) -> f64| pairs.iter().map(of).sum::<f64>() / pairs.len() as f64;
    let mean_x = mean(&|(x, _)| *x);
    let mean_y = mean(&|(_, y)| *y);
    let covariance = mean(&|(x, y)| (x - mean_x) * (y - mean_y));
    let spread = mean(&|(x, _)| (x - mean_x).powi(2)) * mean(&|(_, y)| (y - mean_y).powi(2));
    (pairs.len() > 2 && spread > 0.0).then(|| covariance / spread.sqrt())
}

/// Pearson's correlation of the ranks. Equal values share the mean of theirs.
pub fn spearman(pairs: &[(f64, f64)]) -> Option<f64> {
    let (mut xs, mut ys): (Vec<f64>, Vec<f64>) = pairs.iter().copied().unzip();
    xs.sort_by(f64::total_cmp);
    ys.sort_by(f64::total_cmp);
    let rank = |value: f64, all: &[f64]| {
        let below = all.partition_point(|&other| other < value && !nearly_equal(other, value));
        let not_above = all.partition_point(|&other| other < value || nearly_equal(other, value));
        (below + not_above) as f64 / 2.0
    };
    let ranks: Vec<(f64, f64)> = pairs
        .iter()
        .map(|&(x, y)| (rank(x, &xs), rank(y, &ys)))
        .collect();
    pearson(&ranks)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_are_scipys_with_ties_too() {
        let pairs = [(1.0, 2.0), (2.0, 1.0), (2.0, 5.0), (7.0, 30.0), (4.0, 5.0)];
        assert!((pearson(&pairs).unwrap() - 0.9211323729).abs() < 1e-9);
        assert!((spearman(&pairs).unwrap() - 0.7631578947).abs() < 1e-9);
        assert_eq!(pearson(&pairs[..2]), None);
        assert_eq!(spearman(&[(1.0, 1.0), (2.0, 1.0), (3.0, 1.0)]), None);
    }
}
