//! What it takes to be a hardware target.
//!
//! A target's flow has one or two stages. Synthesis turns a core into figures, such as its area.
//! If the target has a router, that then places the netlist several times over, and each placement
//! gives a clock frequency. Each stage is a job, but a flow knows nothing of jobs: it says what it
//! needs, and is handed just that in a [`Workshop`].

use super::figures::CoreFigures;
use super::program::Program;
use super::verilog::Core;
use crate::error::{Result, failed};
use crate::still::Bits;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

pub trait Flow {
    /// The chip, as a table names it.
    fn device(&self) -> &'static str;

    /// What [`CoreFigures::area`] counts.
    fn area_unit(&self) -> &'static str;

    /// A sentence that must stand in the caption of any table that has its figures.
    fn caveat(&self) -> Option<&'static str> {
        None
    }

    /// The programs that synthesis runs. Each is part of the job's key.
    fn programs(&self) -> &'static [Program];

    /// The settings that synthesis reads. It is given no others, and they stay out of its key.
    fn settings(&self) -> &'static [TargetSetting] {
        &[]
    }

    /// When the user names no targets, this one is left out unless this program is installed.
    fn only_by_default_with(&self) -> Option<Program> {
        None
    }

    /// Roughly what one synthesis takes.
    fn workload(&self) -> Workload {
        Workload {
            seconds: 3.0,
            megabytes: 400,
        }
    }

    fn synthesise(&self, core: &Core, workshop: &Workshop) -> Result<Synthesised<PathBuf>>;

    /// What places and routes the netlist, if synthesis leaves that undone.
    fn router(&self) -> Option<&'static dyn Router> {
        None
    }
}

pub trait Router {
    fn program(&self) -> Program;

    /// What else must be installed, and new enough, for the router to work.
    fn prerequisite(&self) -> Option<Program> {
        None
    }

    /// The highest clock in MHz, for the placement that `seed` gives.
    fn route(&self, program: &Path, netlist: &Path, seed: u32, folder: &Path) -> Result<f64>;
}

pub struct Workload {
    pub seconds: f64,
    pub megabytes: u64,
}

/// A choice of the user's that only some targets read.
#[derive(Clone, Copy, PartialEq)]
pub enum TargetSetting {
    Part,
    /// The library of standard cells.
    Liberty,
    /// The inputs on which power is measured.
    Activity,
}

/// The values of those settings that one flow reads. `File` is a job's input, and later its path.
#[derive(Clone, Serialize, Deserialize)]
pub struct Setup<File> {
    pub part: Option<String>,
    /// The files of one library.
    pub liberty: Vec<File>,
    /// How many vectors to measure power on.
    pub vectors: Option<usize>,
    /// The vectors are rows of these. With none, they are random.
    pub images: Vec<File>,
    /// The true depth of images with 16-bit samples.
    pub bits: Option<Bits>,
}

impl<File> Setup<File> {
    pub const EMPTY: Self = Self {
        part: None,
        liberty: Vec::new(),
        vectors: None,
        images: Vec::new(),
        bits: None,
    };

    pub fn with_paths(&self, path: impl Fn(&File) -> PathBuf) -> Setup<PathBuf> {
        Setup {
            part: self.part.clone(),
            liberty: self.liberty.iter().map(&path).collect(),
            vectors: self.vectors,
            images: self.images.iter().map(&path).collect(),
            bits: self.bits,
        }
    }
}

/// All that one synthesis may use.
pub struct Workshop<'a> {
    /// An empty folder to work in.
    pub folder: &'a Path,
    /// Where each program is, by its name.
    pub programs: BTreeMap<&'a str, PathBuf>,
    pub setup: Setup<PathBuf>,
}

impl Workshop<'_> {
    /// Where one of the flow's [programs](Flow::programs) is.
    pub fn path(&self, program: Program) -> Result<&Path> {
        match self.programs.get(program.name()) {
            Some(path) => Ok(path),
            None => Err(failed!("the target does not declare {}", program.name())),
        }
    }
}

/// What synthesis gives. `File` is a path at first, and later a file in the cache.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Synthesised<File> {
    pub figures: CoreFigures,
    /// For the router, if the target has one.
    pub netlist: Option<File>,
}
