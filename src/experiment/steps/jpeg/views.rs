//! The tables and the plot of the JPEG step.

use crate::bd::{self, DeltaError, Deltas, Method, Point};
use crate::engine::{Input, Results};
use crate::error::{Result, unsuitable};
use crate::experiment::Subject;
use crate::experiment::steps::columns::{self, BITS_PER_PIXEL, IMAGE, IMAGES};
use crate::experiment::steps::image_input::ImageInput;
use crate::experiment::steps::mean_deltas::{self, MeanDeltas, NamedDeltas};
use crate::experiment::steps::{all, available, spread};
use crate::report::figure::plot::{self, Panel, Series, Style};
use crate::report::{Basis, Column, Figure, Table, TableBuilder};
use crate::still::jpeg::{CodedPicture, Quality};
use crate::words;

const QUALITY: Column = Column::integer("quality", "Quality").key();
const BYTES: Column = Column::integer("bytes", "Bytes");
/// The rates differ, so a higher PSNR is not a better result.
const PSNR: Column = columns::PSNR.places(3).unranked();

pub struct JpegCurve {
    pub subject: Subject,
    pub style: Style,
    /// One for each image, whose result has one coding for each quality.
    pub jobs: Vec<Input<Vec<CodedPicture>>>,
}

impl JpegCurve {
    /// For each image, its point at each quality.
    fn points(&self, results: &Results) -> Result<Vec<Vec<Point>>> {
        let point = |coded: &CodedPicture| Point {
            rate: coded.bits_per_pixel,
            psnr: coded.psnr(),
        };
        let images = all(results, &self.jobs)?;
        Ok(images
            .iter()
            .map(|image| image.iter().map(point).collect())
            .collect())
    }

    fn mean_points(&self, results: &Results) -> Result<Vec<Point>> {
        Ok(bd::mean_curve(&self.points(results)?))
    }
}

pub struct Planned {
    /// The DCT's comes first.
    pub curves: Vec<JpegCurve>,
    pub dct_was_asked_for: bool,
    pub images: Vec<ImageInput>,
    pub qualities: Vec<Quality>,
    pub method: Method,
    pub basis: Basis,
}

impl Planned {
    pub fn deltas(&self, results: &Results) -> Result<Table> {
        let curves = if self.dct_was_asked_for {
            &self.curves[..]
        } else {
            &self.curves[1..]
        };
        let rows: Vec<_> = curves
            .iter()
            .map(|curve| (&curve.subject, self.means(curve, results)))
            .collect();
        let table = TableBuilder::new(&rows).given(Subject::TRANSFORM, |subject| subject.cell());
        let mut basis = self.about_deltas();
        basis
            .notices
            .extend(mean_deltas::notice_if_unlike(table.found()));
        mean_deltas::with_means(table, IMAGES)
            .best_within(|subject| (!subject.is_dct()).then_some(()))
            .finish(basis)
    }

    fn means(&self, curve: &JpegCurve, results: &Results) -> Result<MeanDeltas> {
        let anchors = self.curves[0].points(results)?;
        let pairs = anchors.iter().zip(curve.points(results)?);
        let outcomes: Vec<Result<Deltas, DeltaError>> = pairs
            .map(|(anchor, test)| bd::deltas(anchor, &test, self.method))
            .collect();
        if let Some(Err(why)) = outcomes.first()
            && outcomes.iter().all(Result::is_err)
        {
            return Err(unsuitable!("no image gives a delta, since {why}"));
        }

        let found = outcomes.iter().flatten();
        let doubtful = found.filter(|deltas| !deltas.caveats.is_empty()).count();
        let named: Vec<NamedDeltas> = (self.images.iter().zip(outcomes))
            .map(|(image, outcome)| (&*image.name, outcome.map_err(in_short)))
            .collect();
        let mut means = MeanDeltas::of(&named, "image");
        if doubtful > 0 {
            let images = words::count(doubtful, "image");
            let caution = format!("the curves overlap little, or swing, in {images}");
            means.remarks.push(caution);
        }
        Ok(means)
    }

    fn about_deltas(&self) -> Basis {
        let mut basis = self.basis.clone().note("A positive BD-rate is a loss.");
        basis.about += &format!(
            " The mean of each image's delta against the DCT, by {}, over quality {}.",
            self.method.name(),
            words::join(self.qualities.iter().map(|quality| quality.get()), ", ")
        );
        basis
    }

    pub fn points(&self, results: &Results) -> Result<Table> {
        let mut rows = Vec::new();
        for curve in &self.curves {
            let qualities = self
                .qualities
                .iter()
                .map(|quality| (&curve.subject, quality));
            rows.extend(spread(qualities, curve.mean_points(results)));
        }
        TableBuilder::new(&rows)
            .given(Subject::TRANSFORM, |(subject, _)| subject.cell())
            .given(QUALITY, |(_, quality)| quality.get())
            .result(BITS_PER_PIXEL, |mean| mean.rate)
            .result(PSNR, |mean| mean.psnr)
            .reasons()
            .finish(self.basis.clone().note("PSNR is averaged in dB."))
    }

    pub fn per_image(&self, results: &Results) -> Result<Table> {
        let mut rows = Vec::new();
        for curve in &self.curves {
            for (image, job) in self.images.iter().zip(&curve.jobs) {
                let qualities = self
                    .qualities
                    .iter()
                    .map(|quality| (&curve.subject, image, quality));
                rows.extend(spread(qualities, results.get(job)));
            }
        }
        TableBuilder::new(&rows)
            .given(Subject::TRANSFORM, |(subject, ..)| subject.cell())
            .given(IMAGE, |(_, image, _)| &*image.name)
            .given(QUALITY, |(.., quality)| quality.get())
            .result(BYTES, |coded| coded.bytes)
            .result(BITS_PER_PIXEL, |coded| coded.bits_per_pixel)
            .result(PSNR, CodedPicture::psnr)
            .reasons()
            .finish(self.basis.clone())
    }

    pub fn plot(&self, results: &Results) -> Result<Figure> {
        let mut basis = self.basis.clone();
        let series = self.curves.iter().map(|curve| {
            let series = curve.mean_points(results).map(|means| Series {
                label: curve.subject.label.clone(),
                style: curve.style,
                points: means.iter().map(|mean| (mean.rate, mean.psnr)).collect(),
            });
            (curve.subject.label.as_str(), series)
        });
        let panel = Panel {
            title: String::new(),
            x: "Mean bits per pixel",
            y: "Mean PSNR (dB)",
            series: available(series, &mut basis)?,
        };
        Ok(Figure::new(plot::draw(vec![panel], 1)?, basis))
    }
}

/// Why an image has no delta, without the numbers, so that many images can share one reason.
fn in_short(error: DeltaError) -> String {
    let why = match error {
        DeltaError::NotMonotonic { .. } => "a curve does not rise".to_owned(),
        DeltaError::BadPsnr { .. } => "a coding is lossless".to_owned(),
        DeltaError::NoOverlap { .. } => "the curves do not overlap".to_owned(),
        other => other.to_string(),
    };
    format!("no delta, since {why}")
}
