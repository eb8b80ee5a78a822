//! What dctlab has to know of an HEVC encoder. Each file in `encoders/` answers for one.

use super::clip::{ClipFormat, Size};
use super::config::Config;
use super::planes::Yuv;
use super::request::{Coding, Request};
use super::tables::{TableSites, Tables};
use crate::error::Result;
use crate::tool::Tool;
use crate::version::Least;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// An encoder whose transforms are constant tables in its built files.
///
/// The methods come in the order in which a run needs them. Those with a body suit an encoder that
/// is on the path, has no decoder of its own, and takes any tables.
pub trait Encoder: Sync {
    /// As `--encoder`, tables and the keys of encodes have it.
    fn name(&self) -> &'static str;

    /// Whether the user has said where it is, which makes it the default.
    fn is_pointed_at(&self, _paths: &EncoderPaths) -> bool {
        false
    }

    /// Fails if `--encoder` cannot name it without another option.
    fn check_options(&self, _paths: &EncoderPaths) -> Result<()> {
        Ok(())
    }

    /// Finds all that an encode needs. An unsuitable error leaves the step not run, and any other
    /// stops the command.
    fn find(&self, paths: &EncoderPaths) -> Result<Installation>;

    /// What `dctlab doctor` lists of it, found or not.
    fn parts(&self, paths: &EncoderPaths) -> Vec<EncoderPart>;

    /// What captions say when it is used only because no encoder was chosen.
    fn stand_in_notice(&self) -> Option<&'static str> {
        None
    }

    /// Refuses tables with which it would compute another transform than they describe.
    fn check_tables(&self, _tables: &Tables) -> Result<()> {
        Ok(())
    }

    /// Whether the standard tables of one size were `found` as a sound build has them. `smallest`
    /// is what was found for the smallest size.
    fn keeps_tables_at(&self, found: &TableSites, smallest: &TableSites) -> bool;

    /// What [`Self::keeps_tables_at`] expects, to follow "there should be".
    fn expected_tables(&self) -> &'static str;

    /// One intra picture with only transforms of `size` points, plain quantisation and no filters.
    /// The proof of an injection predicts its first block.
    fn probe_request(&self, format: ClipFormat, qp: u8, size: usize) -> Result<Request>;

    /// Why injected tables might leave its stream as it was, if it has a reason of its own.
    fn why_unchanged(&self, _stock: &EncoderFiles) -> Option<String> {
        None
    }

    /// The arguments with which it reads `SOURCE`, and writes `STREAM` and `RECONSTRUCTION`.
    fn request(&self, found: &Installation, coding: Coding) -> Result<Request>;

    /// The user's setting that keeps it from ever coding luma with `size` points, if one does.
    fn why_unused(&self, _found: &Installation, _config: Config, _size: usize) -> Option<String> {
        None
    }

    /// Whether this encode would look at frames of its source after those that it codes. It is then
    /// given a source that ends with them.
    fn reads_past(&self, _found: &Installation, _coding: Coding) -> bool {
        false
    }

    /// The same request, but with the encoder's assembly allowed. `None` if it has no such switch.
    fn with_assembly(&self, _request: &Request) -> Option<Request> {
        None
    }

    /// The file that holds its tables, changed so that it uses only the assembly that gives what its
    /// C does. `None` if it is not known which that is.
    fn with_exact_assembly(&self, _holder: Vec<u8>, _is_injected: bool) -> Option<Vec<u8>> {
        None
    }

    /// Roughly, on one core.
    fn seconds_per_megapixel(&self) -> f64;

    /// What it says of an encode that ran in `folder`, and wrote a stream of `stream_bytes`.
    fn read_log(&self, folder: &Path, printed: &str, stream_bytes: usize) -> Result<Account>;

    /// Whether the PSNRs in its log count errors outside a picture of this size, and so may be low.
    fn logs_padding(&self, _size: Size) -> bool {
        false
    }

    /// Its own decoder, ready to turn `STREAM` into `DECODED` in `folder`.
    fn decoder(&self, _files: &EncoderFiles, _folder: &Path) -> Result<Option<Tool>> {
        Ok(None)
    }
}

/// Where the command line says that encoders are.
#[derive(Clone, Default)]
pub struct EncoderPaths {
    pub hm: Option<PathBuf>,
    pub hm_config: Option<PathBuf>,
}

/// An encoder as it was found on this machine.
#[derive(Clone)]
pub struct Installation {
    pub files: EncoderFiles,
    /// With its name: `HM 16.8`.
    pub version: String,
    /// There are none for an encoder that takes all its settings as arguments.
    pub config_files: BTreeMap<Config, ConfigFile>,
}

#[derive(Clone, Debug)]
pub struct ConfigFile {
    pub path: PathBuf,
    pub text: String,
}

/// The built files of an encoder. `File` is a path, or whatever a caller has in place of one.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct EncoderFiles<File = PathBuf> {
    pub program: File,
    /// The name under which the program loads the shared library that does the work, and its file.
    pub library: Option<(String, File)>,
    pub decoder: Option<File>,
}

impl<File> EncoderFiles<File> {
    /// The file that holds the encoder's own transform tables.
    pub fn main_holder(&self) -> &File {
        match &self.library {
            Some((_name, library)) => library,
            None => &self.program,
        }
    }

    /// The same file as [`Self::main_holder`] gives, to be replaced.
    pub fn main_holder_mut(&mut self) -> &mut File {
        self.holders_mut().next().expect("it comes first")
    }

    /// All the files that hold transform tables, the encoder's first.
    pub fn holders(&self) -> impl Iterator<Item = &File> {
        std::iter::once(self.main_holder()).chain(&self.decoder)
    }

    /// The same files as [`Self::holders`] gives, to be replaced.
    pub fn holders_mut(&mut self) -> impl Iterator<Item = &mut File> {
        let main = match &mut self.library {
            Some((_name, library)) => library,
            None => &mut self.program,
        };
        std::iter::once(main).chain(&mut self.decoder)
    }
}

/// One line of `dctlab doctor`.
pub enum EncoderPart {
    /// A program that may be too old. `found` is its banner and its path.
    Versioned {
        name: &'static str,
        least: Least,
        found: Result<(String, PathBuf)>,
    },
    /// Anything else. `found` says where it is.
    Plain { name: String, found: Result<String> },
}

/// An encoder's own account of an encode.
#[derive(Debug, PartialEq)]
pub struct Account {
    /// One for each frame, in display order.
    pub psnrs: Vec<Yuv<f64>>,
    /// Of all frames.
    pub bits: u64,
}
