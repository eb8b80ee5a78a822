//! The tables of Bjøntegaard deltas, each between an injected encoder and the stock one.

use super::Planned;
use super::cases::{Case, Curve};
use super::columns::table_by_curve;
use super::lossless;
use crate::bd::Method;
use crate::engine::Results;
use crate::error::{Result, unsuitable};
use crate::experiment::Subject;
use crate::experiment::steps::columns::{BD_PSNR, BD_RATE, OVERLAP};
use crate::experiment::steps::mean_deltas::delta_cell;
use crate::report::{Basis, Cell, Column, Margin, Table};
use crate::video::{BothDeltas, Channel};
use crate::words;

const ENCODER: Column = Column::text("encoder", "Encoder");
const FRAMES: Column = Column::integer("frames", "Frames");
const REVERSED_RATE: Column = Column::decimal("bd_rate_reversed", "Reversed BD-rate", 4).unit("%");
const REVERSED_PSNR: Column = Column::decimal("bd_psnr_reversed", "Reversed BD-PSNR", 4).unit("dB");
const VERSION: Column = Column::text("version", "Version").hidden();
const CHANNEL: Column = Column::text("channel", "Channel").key();
const METHOD: Column = Column::text("method", "Fit").key();

/// The encoder's tables are whole numbers, and other roundings of one transform are as good.
const ROUNDING: Margin = Margin {
    between: Subject::TRANSFORM.name,
    column: BD_RATE.name,
    least_gap: 0.5,
    reason: "Rounding the injected tables to integers moves a BD-rate by a few tenths of a point, \
             so transforms that are less than 0.5 points apart are not ranked.",
};

/// One way to compare a curve with its anchor.
#[derive(Clone, Copy)]
struct CurveComparison<'a> {
    case: &'a Case,
    test: &'a Curve,
    channel: Channel,
    method: Method,
}

impl Planned {
    fn compare(&self, results: &Results, comparison: CurveComparison) -> Result<BothDeltas> {
        let CurveComparison {
            case,
            test,
            channel,
            method,
        } = comparison;
        let test_points = test.points(results)?;
        let anchor_points = case.anchor().points(results)?;
        lossless::check(results, case, test, &self.qps, channel)?;
        BothDeltas::between(&anchor_points, &test_points, channel, method)
            .map_err(|error| unsuitable!("no delta, since {error}"))
    }

    /// By the step's own method.
    pub(super) fn luma_deltas(
        &self,
        results: &Results,
        case: &Case,
        test: &Curve,
    ) -> Result<BothDeltas> {
        let comparison = CurveComparison {
            case,
            test,
            channel: Channel::Y,
            method: self.method,
        };
        self.compare(results, comparison)
    }

    pub(super) fn deltas(&self, results: &Results) -> Result<Table> {
        let mut rows = Vec::new();
        for (case, test) in self.tests() {
            rows.push((test, self.luma_deltas(results, case, test)));
        }
        let encoder = Cell::labelled(self.encoder.kind.name(), self.encoder.label());
        let mut basis = self.luma_basis().note(
            "The reversed ones are of the stock encoder against the injected one, as in the \
             paper's Table 10.",
        );
        let readings = self
            .cases
            .iter()
            .filter_map(|case| case.clip.reading.clone());
        basis.notes.extend(words::distinct(readings));
        table_by_curve(&rows, |test| test)
            .given(ENCODER, |_| encoder.clone())
            .given(FRAMES, |test| test.clip.frames)
            .result(BD_RATE, |deltas| delta_cell(deltas.usual.rate))
            .result(BD_PSNR, |deltas| delta_cell(deltas.usual.psnr))
            .result(REVERSED_RATE, |deltas| delta_cell(deltas.reversed.rate))
            .result(REVERSED_PSNR, |deltas| delta_cell(deltas.reversed.psnr))
            .result(OVERLAP.hidden(), |deltas| deltas.usual.overlap)
            .result(VERSION, |_| self.encoder.version())
            .notes(remarks)
            .best_within(|test| Some((&test.clip.title, test.config)))
            .finish(basis)
    }

    pub(super) fn methods(&self, results: &Results) -> Result<Table> {
        let mut rows = Vec::new();
        for (case, test) in self.tests() {
            for channel in Channel::ALL {
                for method in Method::ALL {
                    let comparison = CurveComparison {
                        case,
                        test,
                        channel,
                        method,
                    };
                    rows.push((comparison, self.compare(results, comparison)));
                }
            }
        }
        let basis = self.delta_basis("Each channel and fit").note(
            "YUV weighs the three PSNRs 6:1:1. The overlap is the share of the PSNR range that \
             both curves cover.",
        );
        table_by_curve(&rows, |row| row.test)
            .given(CHANNEL, |row| channel_cell(row.channel))
            .given(METHOD, |row| row.method.name())
            .result(BD_RATE, |deltas| delta_cell(deltas.usual.rate))
            .result(BD_PSNR, |deltas| delta_cell(deltas.usual.psnr))
            .result(OVERLAP, |deltas| deltas.usual.overlap)
            .notes(remarks)
            .finish(basis)
    }

    pub(super) fn luma_basis(&self) -> Basis {
        self.delta_basis(&format!("Luma, {} fit", self.method.name()))
    }

    fn delta_basis(&self, what: &str) -> Basis {
        let mut basis = self.basis.clone();
        basis.margin = Some(ROUNDING);
        basis.about += &format!(" {what}, over QP {}.", words::join(&self.qps, ", "));
        let usual = "BD-rate and BD-PSNR are of the injected encoder against the stock one, as is \
                     usual: a positive BD-rate is a loss.";
        basis
            .note(usual)
            .fact("qps", words::join(&self.qps, " "))
            .fact("method", self.method.name())
    }
}

fn remarks(deltas: &BothDeltas) -> String {
    deltas.usual.remarks().join("; ")
}

fn channel_cell(channel: Channel) -> Cell {
    Cell::labelled(channel.name(), &channel.name().to_uppercase())
}
