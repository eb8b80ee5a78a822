//! Data sets: a manifest names the files, and a data folder holds them.

mod download;
mod fetch;
mod retry;
mod trust;

use crate::embedded::{self, DATASETS};
use crate::error::{AtPath, Error, Result, bad_input};
use crate::video::source::Layout;
use crate::video::{Rate, Size};
use crate::yaml::Document;
use crate::{files, words};
pub use fetch::fetch;
use schemars::JsonSchema;
use serde::Deserialize;
use sha2::{Digest, Sha256};
use std::io::Read;
use std::path::{Path, PathBuf};

/// A set of images or clips.
#[derive(Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    /// The format's version: 1.
    #[serde(rename = "version")]
    _version: Option<u32>,
    #[serde(skip)]
    pub name: String,
    /// What captions call it.
    pub title: String,
    /// Whose it is, and on what terms.
    pub credit: Option<String>,
    /// Where its files are, within the data folder.
    pub folder: String,
    /// A zip archive that holds the files.
    pub url: Option<String>,
    /// The data set that takes its place when none of its files is present.
    pub stand_in: Option<String>,
    pub files: Vec<ListedFile>,
}

#[derive(Clone, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Entry")]
pub struct ListedFile {
    /// The file's name. For a raw clip, its title will do: `Foreman` finds
    /// `Foreman_352x288_30.yuv`.
    pub name: String,
    pub sha256: Option<String>,
    /// Of a raw clip's frames. A coded clip is scaled to it.
    pub size: Option<Size>,
    pub fps: Option<Rate>,
    /// Of a raw clip, by FFmpeg's name.
    pub pixel_format: Option<Layout>,
    /// How many frames to use.
    pub frames: Option<usize>,
    /// Whether the archive is known to lack it.
    #[serde(default)]
    pub withdrawn: bool,
}

pub enum Presence {
    BuiltIn(&'static [u8]),
    Found(PathBuf),
    /// With another checksum.
    Damaged(PathBuf),
    Missing,
}

impl Presence {
    pub fn is_lacking(&self) -> bool {
        matches!(self, Self::Damaged(_) | Self::Missing)
    }
}

impl Manifest {
    /// Those in the folder `own`, and those built in.
    pub fn names(own: &Path) -> Vec<String> {
        let paths = DATASETS
            .files()
            .map(|file| file.path().to_owned())
            .chain(files::yaml_in(own));
        let mut names: Vec<String> = paths
            .filter(|path| files::is_yaml(path))
            .map(|path| files::stem(&path))
            .collect();
        names.sort();
        names.dedup();
        names
    }

    /// The path of a manifest from `base`, or the name of one in `own` or built in.
    pub fn open(text: &str, base: &Path, own: &Path) -> Result<Self> {
        let document = Self::document(text, base, own)?;
        let name = if files::is_yaml(Path::new(text)) {
            files::stem(Path::new(text))
        } else {
            text.to_owned()
        };
        let manifest = Self {
            name,
            ..document.read()?
        };
        manifest
            .check()
            .map_err(|error| document.place(&[], error))?;
        Ok(manifest)
    }

    fn document(text: &str, base: &Path, own: &Path) -> Result<Document> {
        let own_files = files::yaml_in(own);
        let own_file = files::one_named(&own_files, text)?;
        let file_name = format!("{text}.yaml");
        if files::is_yaml(Path::new(text)) {
            Document::open(&base.join(text))
        } else if let Some(path) = own_file {
            Document::open(path)
        } else if let Some(built_in) = embedded::text(&DATASETS, &file_name) {
            Document::new(&file_name, built_in)
        } else {
            Err(Error::unknown(
                "data set, file or folder",
                text,
                Self::names(own),
            ))
        }
    }

    /// Among other things, no name may lead out of the data folder.
    fn check(&self) -> Result<()> {
        let names = || self.files.iter().map(|entry| &entry.name);
        for name in names().chain([&self.folder]) {
            if name.is_empty() || name.contains('/') || name.starts_with('.') {
                let error = bad_input!("`{name}` must be a plain name, with no folders");
                return Err(error.about(name));
            }
        }
        if self.files.is_empty() {
            return Err(bad_input!("the data set has no files"));
        }
        if let Some(name) = words::repeated(names()) {
            return Err(bad_input!("`{name}` is listed twice").about(name));
        }
        Ok(())
    }

    pub fn locate(&self, entry: &ListedFile, data: &Path) -> Result<Presence> {
        self.locate_with(entry, data, &sha256_of)
    }

    /// For a caller that remembers checksums.
    pub fn locate_with(
        &self,
        entry: &ListedFile,
        data: &Path,
        sha256: &dyn Fn(&Path) -> Result<String>,
    ) -> Result<Presence> {
        // A user's own data set may have a folder and a file of the same names.
        let is_ours =
            self.name.starts_with("sample-") && DATASETS.contains(format!("{}.yaml", self.name));
        if is_ours && let Some(file) = DATASETS.get_file(Path::new(&self.folder).join(&entry.name))
        {
            return Ok(Presence::BuiltIn(file.contents()));
        }
        match &entry.candidates_in(&data.join(&self.folder))[..] {
            [path] if path.is_file() => {
                let whole = entry.sha256.is_none() || entry.has_checksum(&sha256(path)?);
                Ok(if whole {
                    Presence::Found(path.clone())
                } else {
                    Presence::Damaged(path.clone())
                })
            }
            [a, b, ..] => Err(bad_input!(
                "{} could be {} or {}; keep one",
                entry.name,
                a.display(),
                b.display()
            )),
            _ => Ok(Presence::Missing),
        }
    }

    /// The files that are missing or damaged.
    pub fn lacking(&self, data: &Path) -> Result<Vec<&ListedFile>> {
        let mut lacking = Vec::new();
        for entry in &self.files {
            if self.locate(entry, data)?.is_lacking() {
                lacking.push(entry);
            }
        }
        Ok(lacking)
    }

    /// What to tell someone who lacks these files.
    pub fn how_to_get(&self, lacking: &[&ListedFile]) -> String {
        let by_hand = format!(
            "put the files in {}/ within the folder given as --data",
            self.folder
        );
        match self.url {
            _ if lacking.iter().all(|entry| entry.withdrawn) => {
                format!("they have been withdrawn, so if you have copies, {by_hand}")
            }
            Some(_) => format!("run `dctlab data fetch {}`, or give --data", self.name),
            None => by_hand,
        }
    }
}

impl ListedFile {
    /// The file of its name, or failing that the raw clips that have its title and size.
    fn candidates_in(&self, folder: &Path) -> Vec<PathBuf> {
        let exact = folder.join(&self.name);
        let size = match self.size {
            Some(size) if !exact.is_file() => size,
            _ => return vec![exact],
        };
        let start = format!("{}_{size}", self.name);
        let mut clips = files::list(folder).unwrap_or_default();
        clips.retain(|path| {
            files::name(path).starts_with(&start)
                && matches!(files::extension(path).as_str(), "yuv" | "y4m")
        });
        clips
    }

    /// Any will do where it lists none.
    fn has_checksum(&self, found: &str) -> bool {
        self.sha256
            .as_ref()
            .is_none_or(|listed| listed.eq_ignore_ascii_case(found))
    }
}

pub fn sha256_of(path: &Path) -> Result<String> {
    let mut file = std::fs::File::open(path).reading(path)?;
    let mut hasher = Sha256::new();
    let mut buffer = vec![0; 1 << 16];
    loop {
        let length = file.read(&mut buffer).reading(path)?;
        if length == 0 {
            break;
        }
        hasher.update(&buffer[..length]);
    }
    Ok(hasher
        .finalize()
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect())
}
