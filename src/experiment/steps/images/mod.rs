//! The image experiment over a range of r.

mod job;
mod views;

use super::image_input::ImageInput;
use crate::error::{Result, bad_input};
use crate::experiment::{Planner, Spec, Step, Subject};
use crate::merit::Rho;
use crate::report::Basis;
use crate::still::{Bits, SsimKind};
use crate::words;
use crate::yaml::Scalar;
use job::{Keeps, SweepImage};
use schemars::JsonSchema;
use serde::Deserialize;
use std::ops::RangeInclusive;
use views::{FidelityCurve, Planned};

/// What a run holds of one image under one transform at one r.
const BYTES_IN_A_RESULT: usize = 80;

/// MSE, PSNR and SSIM when each block keeps its first r coefficients.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct ImagesSpec {
    pub transforms: Vec<String>,
    /// A data set, a folder or a file.
    pub images: String,
    /// Images to leave out, such as those that a transform was chosen on. They are known by their
    /// bytes.
    pub except: Option<String>,
    /// The true depth of pictures with 16-bit samples, such as 12. By default, 16.
    pub bits: Option<Bits>,
    /// Values and ranges of r, such as 3 and 10-14. By default, from 1 to one less than a block
    /// has, or to all K² of a pruned transform.
    #[serde(default)]
    pub keep: Vec<Scalar>,
    #[serde(default)]
    pub ssim: SsimKind,
}

impl Spec for ImagesSpec {
    fn plan(self, planner: &mut Planner) -> Result<Step> {
        let subjects = planner.some_subjects(&self.transforms)?;
        let (images, mut basis) =
            ImageInput::all(planner, &self.images, self.except.as_deref(), self.bits)?;
        ImageInput::notify_of_ssim(planner, &images, self.ssim, &mut basis);
        planner.graph.reserve(subjects.len() * images.len())?;
        let mut curves = Vec::new();
        for subject in &subjects {
            let keeps = Keeps(keeps(&self.keep, subject, &mut basis)?.into());
            let mut jobs = Vec::new();
            for image in &images {
                let sweep = SweepImage {
                    image: image.clone(),
                    matrix: subject.matrix.clone(),
                    keeps: keeps.clone(),
                    ssim: self.ssim,
                };
                jobs.push(planner.add(&format!("{}, {}", subject.name, image.name), sweep)?);
            }
            curves.push(FidelityCurve {
                subject: subject.clone(),
                style: planner.style(subject),
                exact: subject.exact().subject_like(subject, Rho::default()),
                keeps: keeps.0,
                jobs,
            });
        }
        let keeps: usize = curves.iter().map(|curve| curve.keeps.len()).sum();
        let results = keeps * images.len();
        planner.settings.resources.check_room(
            &format!("the {results} results"),
            results * BYTES_IN_A_RESULT,
            "give fewer images, transforms or values to keep",
        )?;

        let mut basis = with_method(super::of_exact_products(basis, &subjects), self.ssim);
        if subjects.iter().any(Subject::is_pruned) {
            basis = basis.note(
                "A transform that is pruned to K rows keeps the K×K corner, in zig-zag order, and \
                 is undone by its pseudo-inverse. The retained energy is a picture's energy less \
                 that of the error, over the picture's.",
            );
        }
        Step::over(Planned {
            curves,
            images,
            basis,
        })
        .figure("curves", Planned::plot)
        .figure("relative", Planned::relative_plot)
        .table("means", Planned::means)
        .long_table("per-image", results, Planned::per_image)
        .offering(subjects)
    }
}

pub(super) fn with_method(basis: Basis, ssim: SsimKind) -> Basis {
    let (name, how) = match ssim {
        SsimKind::Downsampled => (
            "downsampled",
            "after, on pictures shrunk to about 256 pixels.",
        ),
        SsimKind::Full => ("full", "after, at full size."),
        SsimKind::Centred => (
            "centred",
            "before too, on pictures that are halved and have 128 taken off. Oliveira et al. do \
             not name their SSIM; this one was identified by fitting it to their printed values.",
        ),
    };
    basis.fact("ssim_kind", name).note(format!(
        "MSE and PSNR are taken before rounding and clipping. SSIM is taken {how}"
    ))
}

/// Ascending, each once. Those past the transform's last coefficient are left out with a notice,
/// so that one list can serve transforms of several sizes.
fn keeps(texts: &[Scalar], subject: &Subject, basis: &mut Basis) -> Result<Vec<usize>> {
    let coefficients = subject.size.pow(2);
    let corner = subject.height.pow(2);
    if texts.is_empty() {
        return Ok((1..=corner.min(coefficients - 1)).collect());
    }
    let refusal = |text: &str| {
        bad_input!(
            "cannot keep `{text}`: give a number or a range such as 10-14, from 1 to {corner}"
        )
        .about(text)
    };
    let texts: Vec<&str> = texts.iter().flat_map(|text| text.0.split(',')).collect();
    let mut ranges = Vec::new();
    for text in &texts {
        ranges.push(range(text).ok_or_else(|| refusal(text))?);
    }
    let is_wanted = |keep: &usize| ranges.iter().any(|range| range.contains(keep));
    let keeps: Vec<usize> = (1..=corner).filter(is_wanted).collect();

    let shortage = format!(
        "{} has only {}",
        subject.name,
        words::count(corner, "coefficient")
    );
    if keeps.is_empty() {
        return Err(refusal(texts[0]).within(shortage));
    }
    if ranges.iter().any(|range| *range.end() > corner) {
        basis
            .notices
            .push(format!("{shortage}, so its rows end there."));
    }
    Ok(keeps)
}

/// `3` or `10-14`.
fn range(text: &str) -> Option<RangeInclusive<usize>> {
    let (first, last) = text.split_once(['-', '–']).unwrap_or((text, text));
    let first = first.trim().parse().ok()?;
    let last = last.trim().parse().ok()?;
    (1 <= first && first <= last).then_some(first..=last)
}
