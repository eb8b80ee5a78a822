//! JPEG with each transform in place of the DCT.

mod views;

use super::image_input::ImageInput;
use crate::bd::Method;
use crate::engine::{Context, Input, Task};
use crate::error::Result;
use crate::experiment::{Planner, Spec, Step, Subject};
use crate::still::Bits;
use crate::still::jpeg::{self, CodedPicture, Quality};
use crate::transform::Matrix;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use views::{JpegCurve, Planned};

/// Baseline JPEG of grey images, against JPEG with the exact DCT.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct JpegSpec {
    pub transforms: Vec<String>,
    /// A data set, a folder or a file.
    pub images: String,
    /// Images to leave out, such as those that a transform was chosen on. They are known by their
    /// bytes.
    pub except: Option<String>,
    /// The true depth of pictures with 16-bit samples, such as 12. By default, 16.
    pub bits: Option<Bits>,
    /// From 1 to 100. By default, 15, 30, 45, 60, 75 and 90.
    #[serde(default)]
    pub qualities: Vec<Quality>,
    /// How curves are fitted: pchip by default.
    pub method: Option<Method>,
}

#[derive(Serialize)]
struct CodeJpeg {
    image: ImageInput,
    matrix: Input<Matrix>,
    qualities: Vec<Quality>,
}

impl Task for CodeJpeg {
    const KIND: &str = "jpeg";
    type Output = Vec<CodedPicture>;

    fn megabytes(&self) -> u64 {
        self.image.megabytes()
    }

    fn run(&self, context: &Context) -> Result<Vec<CodedPicture>> {
        let picture = self.image.open(context)?;
        Ok(jpeg::code(
            &picture,
            &context.get(&self.matrix)?,
            &self.qualities,
        )?)
    }
}

impl Spec for JpegSpec {
    fn plan(self, planner: &mut Planner) -> Result<Step> {
        let subjects = planner.some_subjects(&self.transforms)?;
        let (images, basis) =
            ImageInput::all(planner, &self.images, self.except.as_deref(), self.bits)?;
        let qualities = self.ascending_qualities();

        // The DCT is the anchor, whether or not it was asked for.
        let mut dct = Subject::new("dct".to_owned(), 8, Input::Given(Matrix::dct(8)?));
        dct.label = "DCT".to_owned();
        let asked_dct = subjects.iter().find(|subject| subject.matrix == dct.matrix);
        let mut coded = vec![asked_dct.unwrap_or(&dct)];
        coded.extend(
            subjects
                .iter()
                .filter(|subject| subject.matrix != dct.matrix),
        );

        planner.graph.reserve(coded.len() * images.len())?;
        let mut curves = Vec::new();
        for subject in coded {
            let mut jobs = Vec::new();
            for image in &images {
                let task = CodeJpeg {
                    image: image.clone(),
                    matrix: subject.matrix.clone(),
                    qualities: qualities.clone(),
                };
                jobs.push(planner.add(&format!("{}, {}", subject.name, image.name), task)?);
            }
            curves.push(JpegCurve {
                subject: subject.clone(),
                style: planner.style(subject),
                jobs,
            });
        }
        let planned = Planned {
            curves,
            dct_was_asked_for: asked_dct.is_some(),
            images,
            qualities,
            method: self.method.unwrap_or(Method::Pchip),
            basis: super::of_exact_products(basis, &subjects).note(
                "Baseline JPEG with the standard luminance tables. Sizes are of whole files, and \
                 PSNR is of the decoded pictures.",
            ),
        };
        Step::over(planned)
            .table("table", Planned::deltas)
            .figure("curves", Planned::plot)
            .table("points", Planned::points)
            .table("per-image", Planned::per_image)
            .offering(subjects)
    }
}

impl JpegSpec {
    fn ascending_qualities(&self) -> Vec<Quality> {
        let mut qualities = self.qualities.clone();
        if qualities.is_empty() {
            qualities.extend(Quality::USUAL);
        }
        qualities.sort_unstable();
        qualities.dedup();
        qualities
    }
}
