//! The qualities that are measured on pictures.

use super::scores::PictureScores;
use super::{FrontierError, Measure, Member};
use crate::bd::{self, Method, Point};
use crate::still::jpeg::{self, Quality};
use crate::still::{self, Picture, RateModel};
use crate::transform::Matrix;
use rayon::prelude::*;

/// `of_pictures` has the model of each picture that holds a block.
pub fn fit_model(of_pictures: &[RateModel], size: usize) -> Result<RateModel, FrontierError> {
    RateModel::mean(of_pictures).ok_or(FrontierError::PicturesTooSmall { size })
}

/// `keep` is for the PSNR.
pub fn scores_on(
    picture: &Picture,
    contenders: &[Member],
    measure: Measure,
    keep: usize,
) -> Result<PictureScores, FrontierError> {
    let Some(first) = contenders.first() else {
        return Ok(Vec::new());
    };
    if measure == Measure::Psnr {
        let psnr = |member: &Member| {
            let psnr = still::psnr(still::mse(picture, &member.matrix, keep)?);
            Ok(psnr.is_finite().then_some(psnr))
        };
        return contenders.iter().map(psnr).collect();
    }
    let anchor = curve(
        picture,
        &Matrix::dct(first.matrix.size()).expect("a matrix has this size"),
    );
    let bd_rate = |member: &Member| {
        let test = curve(picture, &member.matrix);
        bd::deltas(&anchor, &test, Method::Pchip).ok()?.rate
    };
    Ok(contenders.par_iter().map(bd_rate).collect())
}

fn curve(picture: &Picture, matrix: &Matrix) -> Vec<Point> {
    let qualities = match matrix.size() {
        ..=8 => &Quality::USUAL[..],
        _ => &Quality::FOR_LARGE_BLOCKS,
    };
    let coded = jpeg::code_at_any_size(picture, matrix, qualities);
    let point = |coded: &jpeg::CodedPicture| Point {
        rate: coded.bits_per_pixel,
        psnr: coded.psnr(),
    };
    coded.iter().map(point).collect()
}
