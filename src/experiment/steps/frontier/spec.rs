//! The frontier step's keys, and the query that they make.

use crate::circuit::CostLimits;
use crate::error::{Result, bad_input};
use crate::experiment::steps::command_line::CommandLine;
use crate::experiment::{Exact, Planner};
use crate::frontier::{self, Measure, Query, SearchSpace};
use crate::merit::Rho;
use crate::search::{self, Alphabet, Effort};
use crate::still::Bits;
use crate::transform::MAX_SIZE;
use crate::yaml::Scalar;
use clap::ValueEnum;
use clap::builder::PossibleValue;
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

const LEAST_CIRCUIT: usize = 4;

/// The transforms that nothing beats in both additions and quality.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct FrontierSpec {
    /// Signs are implied.
    #[serde(default)]
    pub alphabet: Vec<Scalar>,
    /// In place of `alphabet`: searches circuits of butterflies and lifting steps.
    #[serde(default)]
    pub lifting: bool,
    /// For `lifting`: takes only circuits with at most this many shifts.
    pub max_shifts: Option<usize>,
    /// For `lifting`: takes only circuits with at most this many additions on their longest path.
    pub max_depth: Option<usize>,
    /// 8 by default.
    pub size: Option<usize>,
    /// By default the coding gain, or the error energy if neither the DCT nor the KLT is
    /// approximated.
    pub quality: Option<Measure>,
    /// The correlation of neighbouring samples: 0.95 by default.
    #[serde(default)]
    pub rho: Rho,
    /// For PSNR and rate: a data set, a folder or a file.
    pub images: Option<String>,
    /// For `images`: the true depth of pictures with 16-bit samples, such as 12. By default, 16.
    pub bits: Option<Bits>,
    /// For PSNR: the coefficients kept in each block. By default, 10 in 64.
    pub keep: Option<usize>,
    /// Takes matrices that are not orthogonal too.
    #[serde(default)]
    pub non_orthogonal: bool,
    /// Keeps to those that an HEVC encoder can take.
    #[serde(default)]
    pub injectable: bool,
    #[serde(default)]
    pub seed: u64,
    /// How many times the usual work to do, where the search cannot be complete.
    #[serde(default)]
    pub effort: Effort,
    /// For the best members, best first.
    #[serde(default)]
    pub names: Vec<String>,
    /// Each name is for the best member with no more additions than its number.
    #[serde(default)]
    #[schemars(with = "std::collections::BTreeMap<String, usize>")]
    pub within: IndexMap<String, usize>,
    /// To plot beside it, by a matrix measure.
    #[serde(default)]
    pub rivals: Vec<String>,
}

impl FrontierSpec {
    pub(super) fn query(&self, exact: &Exact) -> Result<Query> {
        let size = self.size.unwrap_or(exact.size());
        let space = self.space(size)?;
        let exact = exact.matrix(size, self.rho)?;
        let usual = if exact.aims_at_coding_gain() {
            Measure::CodingGain
        } else {
            Measure::ErrorEnergy
        };
        let query = Query {
            exact,
            space,
            measure: self.quality.unwrap_or(usual),
            rho: self.rho,
            model: None,
            orthogonal: !self.non_orthogonal && !self.lifting,
            injectable: self.injectable,
            seed: self.seed,
            effort: self.effort,
        };
        self.check_keys(&query)?;
        Ok(query)
    }

    /// The command that finds the same frontier.
    pub(super) fn command(&self, planner: &Planner) -> String {
        let quality = self.quality.and_then(|quality| quality.to_possible_value());
        CommandLine::new("frontier")
            .switch("lifting", self.lifting)
            .alphabet(&self.alphabet)
            .space(planner, self.size, self.rho, self.effort)
            .flag("quality", quality.as_ref().map(PossibleValue::get_name))
            .flag("images", self.images.as_ref())
            .flag("bits", self.bits.map(Bits::get))
            .flag("keep", self.keep)
            .flag("max-shifts", self.max_shifts)
            .flag("max-depth", self.max_depth)
            .flag("seed", Some(self.seed))
            .switch("non-orthogonal", self.non_orthogonal)
            .switch("injectable", self.injectable)
            .text()
    }

    fn space(&self, size: usize) -> Result<SearchSpace> {
        let limits = CostLimits {
            shifts: self.max_shifts,
            depth: self.max_depth,
        };
        if !self.lifting {
            if self.alphabet.is_empty() {
                return Err(bad_input!("give an `alphabet`, or `lifting: true`"));
            }
            if limits.are_set() {
                return Err(bad_input!(
                    "the limits on shifts and depth go with `lifting`; for a matrix, give them to \
                     `cost`"
                ));
            }
            let alphabet = Alphabet::from_texts(&self.alphabet)?;
            search::check_size(size)?;
            return Ok(SearchSpace::Matrices(alphabet));
        }
        if !self.alphabet.is_empty() {
            return Err(bad_input!(
                "`lifting` searches circuits, whose weights are powers of two, so it takes no \
                 alphabet"
            ));
        }
        if !(LEAST_CIRCUIT..=MAX_SIZE).contains(&size) {
            return Err(bad_input!(
                "a search of circuits takes {LEAST_CIRCUIT} to {MAX_SIZE} points, not {size}"
            ));
        }
        Ok(SearchSpace::Circuits(limits))
    }

    fn check_keys(&self, query: &Query) -> Result<()> {
        let size = query.size();
        let is_on_images = query.measure.is_on_pictures();
        if !is_on_images && self.bits.is_some() {
            return Err(bad_input!("bits goes with the quality `psnr` or `rate`"));
        }
        if is_on_images && !self.rivals.is_empty() {
            return Err(bad_input!(
                "rivals go with a matrix measure; compare on images in an `images` or `jpeg` step"
            ));
        }
        if self.injectable && (!size.is_power_of_two() || size > 32) {
            return Err(bad_input!("no encoder takes a transform of {size} points"));
        }
        if self.injectable
            && self.lifting
            && frontier::mirrored_levels(query) + 1 < size.ilog2() as usize
        {
            return Err(bad_input!(
                "an encoder needs the DCT's even and odd symmetry, which the transform to \
                 approximate lacks"
            ));
        }
        Ok(())
    }
}
