//! The hardware step's keys, with their defaults and their limits.

use crate::circuit::{AlgorithmChoice, CodeForm, CostLimits, Preference};
use crate::code::Identifier;
use crate::error::{Result, bad_input};
use crate::hardware::{MAX_PROVEN_SIZE, Target, TargetSetting, Width};
use crate::still::Bits;
use schemars::JsonSchema;
use serde::Deserialize;

const VECTORS: usize = 100_000;
const MAX_VECTORS: usize = 2_000_000;
const SEEDS: u32 = 5;
const MAX_SEEDS: u32 = 1000;
/// An Artix-7 that every edition of Vivado has. It has no Virtex-6.
const PART: &str = "xc7a100tcsg324-1";

/// Pipelined Verilog: simulated, proven and synthesised.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct HardwareSpec {
    #[serde(default)]
    pub transforms: Vec<String>,
    /// By default xc6v and ice40, with ecp5, vivado and asic where they are installed.
    pub targets: Option<Vec<Target>>,
    /// The bits of each input: 8 by default.
    #[serde(default)]
    pub width: Width,
    #[serde(default)]
    pub algorithm: Preference,
    /// Takes only an algorithm with at most this many shifts.
    pub max_shifts: Option<usize>,
    /// Takes only an algorithm with at most this many additions on its longest path.
    pub max_depth: Option<usize>,
    /// Takes the inverse transform: an integer U such that T·U is diagonal.
    #[serde(default)]
    pub inverse: bool,
    /// Takes the integer-to-integer form of each transform that is given as steps.
    #[serde(default)]
    pub rounded: bool,
    /// Takes the 2-D core in place of the 1-D one.
    #[serde(default)]
    pub two_d: bool,
    /// How many random vectors to simulate: 100000 by default.
    pub vectors: Option<usize>,
    /// Whether to prove the 1-D cores of up to 8 points: true by default.
    pub prove: Option<bool>,
    /// How many placements to route: 5 by default.
    pub seeds: Option<u32>,
    /// Vivado's part: xc7a100tcsg324-1 by default.
    pub part: Option<String>,
    /// The Liberty file of the cells for asic, or a list of the files of one library: qflow's
    /// osu018 by default.
    pub liberty: Option<LibertyFiles>,
    /// An image, a folder of them, or a data set. Power on asic is then measured on their rows,
    /// and not on random vectors.
    pub images: Option<String>,
    /// The true depth of images with 16-bit samples, such as 12: 16 by default.
    pub bits: Option<Bits>,
    /// Folders of Vivado's reports from runs made elsewhere. Each gives a row, named after it.
    #[serde(default)]
    pub import: Vec<String>,
    /// A module to check in place of the generated core.
    #[serde(skip)]
    pub given: Option<GivenCore>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(untagged, expecting = "expected a file's path, or a list of them")]
pub enum LibertyFiles {
    One(String),
    Several(Vec<String>),
}

impl LibertyFiles {
    pub(super) fn paths(&self) -> &[String] {
        match self {
            Self::One(path) => std::slice::from_ref(path),
            Self::Several(paths) => paths,
        }
    }
}

/// The user's own Verilog.
pub struct GivenCore {
    /// The module is called this, and then `_forward` or `_inverse`.
    pub name: Identifier,
    pub text: String,
}

impl HardwareSpec {
    pub fn choice(&self) -> AlgorithmChoice {
        AlgorithmChoice {
            preference: self.algorithm,
            limits: CostLimits {
                shifts: self.max_shifts,
                depth: self.max_depth,
            },
            form: CodeForm {
                inverse: self.inverse,
                rounded: self.rounded,
            },
            width: self.width.bits(),
        }
    }

    pub(super) fn vectors(&self) -> usize {
        self.vectors.unwrap_or(VECTORS)
    }

    pub(super) fn seeds(&self) -> u32 {
        self.seeds.unwrap_or(SEEDS)
    }

    /// Whether a core of this many points gets a proof.
    pub(super) fn proves(&self, size: usize) -> bool {
        self.prove.unwrap_or(true) && size <= MAX_PROVEN_SIZE && !self.two_d
    }

    pub(super) fn part(&self) -> &str {
        self.part.as_deref().unwrap_or(PART)
    }

    pub(super) fn check(&self, transforms: usize) -> Result<()> {
        if transforms == 0 && self.import.is_empty() {
            return Err(bad_input!("give transforms, or reports to import"));
        }
        if let Some(part) = &self.part
            && !is_a_part(part)
        {
            return Err(bad_input!("`{part}` is not a part such as {PART}").about(part));
        }
        if self.vectors() > MAX_VECTORS || !(1..=MAX_SEEDS).contains(&self.seeds()) {
            return Err(bad_input!(
                "there may be up to {MAX_VECTORS} vectors, and 1 to {MAX_SEEDS} seeds"
            ));
        }
        Ok(())
    }

    /// Whether any key is given that is only for a core of our own.
    fn says_how_to_build(&self) -> bool {
        let choice = self.choice();
        choice.preference != Preference::default()
            || choice.limits.are_set()
            || choice.form != CodeForm::default()
            || choice.width != Width::default().bits()
            || self.two_d
            || self
                .targets
                .as_ref()
                .is_some_and(|targets| targets != &[Target::Vivado])
            || self.vectors.is_some()
            || self.seeds.is_some()
            || self.part.is_some()
            || self.liberty.is_some()
            || self.images.is_some()
    }

    /// A warning for each key that is given, but that nothing will use.
    pub(super) fn idle_keys(&self, targets: &[Target], sizes: &[usize]) -> Vec<String> {
        let is_read = |setting| targets.iter().any(|target| target.reads(setting));
        let is_routed = targets
            .iter()
            .any(|target| target.flow().router().is_some());
        let mut idle = Vec::new();
        if self.part.is_some() && !is_read(TargetSetting::Part) {
            idle.push("`part` has no effect without the target vivado");
        }
        if self.liberty.is_some() && !is_read(TargetSetting::Liberty) {
            idle.push("`liberty` has no effect without the target asic");
        }
        if self.images.is_some() && !is_read(TargetSetting::Activity) {
            idle.push("`images` has no effect without the target asic");
        }
        if self.bits.is_some() && self.images.is_none() {
            idle.push("`bits` has no effect without `images`");
        }
        if self.seeds.is_some() && !is_routed {
            idle.push("`seeds` has no effect without a target that nextpnr routes");
        }
        if self.prove == Some(true) && self.two_d {
            idle.push("`prove` has no effect on a 2-D core");
        }
        if self.prove == Some(true) && sizes.iter().any(|&size| size > MAX_PROVEN_SIZE) {
            idle.push("`prove` has no effect on a core of more than 8 points");
        }
        if sizes.is_empty() && self.says_how_to_build() {
            idle.push(
                "imported reports are read as they are, whatever is said of cores or targets",
            );
        }
        let warning = |text| format!("Warning: {text}.");
        idle.iter().map(warning).collect()
    }
}

/// The name goes to a Tcl script, so it may have nothing that Tcl would act on.
fn is_a_part(name: &str) -> bool {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || "-_".contains(c);
    name.starts_with(char::is_alphabetic) && name.chars().all(is_allowed)
}
