//! What the contenders of a frontier scored on pictures, and on which pictures they are ranked.

/// Each contender's PSNR or BD-rate on one picture. It has none if its PSNR is infinite, or if its
/// curve gives no delta.
pub type PictureScores = Vec<Option<f64>>;

/// Some contenders, and the pictures on which every one of them has a score. Both are indices.
#[derive(Debug, PartialEq)]
pub struct CommonGround {
    pub contenders: Vec<usize>,
    pub pictures: Vec<usize>,
}

impl CommonGround {
    /// A contender with under half as many scores as another takes no part, or else it would leave
    /// the others few pictures to be ranked on.
    pub fn of(scores: &[PictureScores]) -> Self {
        let everyone = 0..scores.first().map_or(0, Vec::len);
        let scored = |at: usize| scores.iter().filter(|of_one| of_one[at].is_some()).count();
        let most = everyone.clone().map(scored).max().unwrap_or(0);
        let contenders: Vec<usize> = everyone.filter(|&at| 2 * scored(at) >= most).collect();

        let is_common = |&picture: &usize| {
            let mut of_contenders = contenders.iter().map(|&at| scores[picture][at]);
            of_contenders.all(|score| score.is_some())
        };
        Self {
            pictures: (0..scores.len()).filter(is_common).collect(),
            contenders,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_contender_with_few_scores_takes_no_picture_from_the_others() {
        let scores = [
            vec![Some(1.0), Some(1.0), Some(1.0)],
            vec![Some(1.0), None, Some(1.0)],
            vec![Some(1.0), None, None],
            vec![None, None, None],
        ];
        let expected = CommonGround {
            contenders: vec![0, 2],
            pictures: vec![0, 1],
        };
        assert_eq!(CommonGround::of(&scores), expected);
    }
}
