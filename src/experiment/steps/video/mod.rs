//! The video step runs an HEVC encoder with each transform injected, against the stock encoder.
//!
//! A *variant* is the stock encoder, or a copy of it with other transforms. A *case* is one clip in
//! one configuration. Each variant encodes each case at every QP, which gives one *curve*.

mod cases;
mod clips;
mod columns;
mod deltas;
mod designs;
pub(super) mod jobs;
mod lossless;
mod means;
mod measurements;
mod plot;
mod shown;
mod spec;
mod stills;
mod unused_sizes;
mod variants;

use crate::bd::Method;
use crate::error::Result;
use crate::experiment::{Planner, Spec, Step};
use crate::report::Basis;
use crate::video::{EncoderKind, source};
use crate::words;
use cases::{Case, CasePlanner, Curve};
use clips::Clip;
use shown::ShownEncodes;
pub use spec::VideoSpec;
use std::rc::Rc;
use variants::{StockEncoder, Variant};

struct Planned {
    encoder: StockEncoder,
    /// The stock encoder first.
    variants: Vec<Rc<Variant>>,
    cases: Vec<Case>,
    /// From the lowest.
    qps: Vec<u8>,
    method: Method,
    shown: Option<ShownEncodes>,
    basis: Basis,
}

impl Spec for VideoSpec {
    fn plan(self, planner: &mut Planner) -> Result<Step> {
        let qps = self.checked_qps()?;
        let subjects = planner.subjects(&self.transforms)?;
        let paths = &planner.settings.encoder_paths;
        let kind = self.encoder.unwrap_or(EncoderKind::default_for(paths));
        let encoder = StockEncoder::find(kind, paths)?;
        let designs = designs::plan(&self, &subjects, planner)?;
        let has_steps = designs.iter().any(|design| design.has_steps);
        let of_sizes = unused_sizes::check(&self, &designs, &encoder)?;
        let variants = variants::plan(designs, &encoder, planner)?;
        let (clips, of_clips) = clips::plan(&self, planner)?;
        let case_planner = CasePlanner {
            encoder: &encoder,
            variants: &variants,
            qps: &qps,
        };
        let cases = case_planner.plan(&self, &clips, planner)?;

        planner.tools.extend(encoder.version().map(str::to_owned));
        planner.tools.extend(source::library_version().ok());
        let mut basis = self.describe(&encoder, &clips, of_clips)?;
        if has_steps {
            basis.about += super::STEPS_ARE_EXACT;
        }
        basis.notices.extend(of_sizes);
        planner.notify(&basis.notices);

        let shown = match &self.still {
            Some(still) => Some(shown::plan(still, &cases, &qps, &encoder, &basis, planner)?),
            None => None,
        };
        let planned = Planned {
            encoder,
            variants,
            cases,
            qps,
            method: self.method,
            shown,
            basis,
        };
        let mut step = Step::over(planned)
            .table("table", Planned::deltas)
            .table("means", Planned::means)
            .figure("curves", Planned::plot)
            .table("methods", Planned::methods)
            .table("points", Planned::points)
            .table("frames", Planned::frames)
            .table("proof", Planned::proofs)
            .files(Planned::streams);
        if self.still.is_some() {
            step = step
                .figure("stills", Planned::stills)
                .table("still-values", Planned::still_values)
                .table("stock-decoder", Planned::stock_decoder)
                .figure("stock-pictures", Planned::stock_pictures);
        }
        step.offering(subjects)
    }
}

impl VideoSpec {
    /// Adds to what is known `of_clips` the caption that all views start from.
    fn describe(
        &self,
        encoder: &StockEncoder,
        clips: &[Rc<Clip>],
        of_clips: Basis,
    ) -> Result<Basis> {
        let first_frame = self.skipped_frames()? + 1;
        let start = match first_frame {
            1 => String::new(),
            _ => format!(", from frame {first_frame}"),
        };
        let clips = words::join(clips.iter().map(|clip| clip.describe()), ", ");
        let mut basis = of_clips.fact("first_frame", first_frame);
        basis.about = format!("{} on {clips}{start}.", encoder.label());
        if self.encoder.is_none()
            && let Some(notice) = encoder.kind.stand_in_notice()
        {
            basis.add_stand_in(encoder.kind.name(), notice.to_owned());
        }
        Ok(basis)
    }
}

impl Planned {
    /// Every curve with its case, in the order of tables: by variant, and then by case.
    fn curves(&self) -> impl Iterator<Item = (&Case, &Curve)> {
        (0..self.variants.len()).flat_map(|variant| {
            let cases = self.cases.iter();
            cases.map(move |case| (case, &case.curves[variant]))
        })
    }

    /// The same without the anchors.
    fn tests(&self) -> impl Iterator<Item = (&Case, &Curve)> {
        self.curves().filter(|(_, curve)| !curve.variant.is_stock())
    }

    fn injected_variants(&self) -> &[Rc<Variant>] {
        &self.variants[1..]
    }
}
