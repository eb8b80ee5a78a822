//! `report.json` lists the files that dctlab wrote, with checksums that show a user's edits.
//!
//! `provenance.json` differs from run to run, and `report.json` must not. So that one file is
//! *sealed*: it ends with its own checksum.

use crate::error::{Result, bad_input};
use crate::files;
use crate::report::entry::Files;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path};

pub const MANIFEST: &str = "report.json";
pub const PROVENANCE: &str = "provenance.json";
const VERSION: u32 = 1;
/// What comes between a sealed object's other fields and its checksum.
const SEAL: &str = ",\n  \"checksum\": ";

/// BLAKE3, by the name of each file.
pub type Checksums = BTreeMap<String, String>;

#[derive(Clone, Serialize, Deserialize)]
pub struct ReportManifest {
    version: u32,
    /// False while files are being moved in.
    pub complete: bool,
    /// Each CSV file's key columns.
    pub keys: BTreeMap<String, Vec<String>>,
    pub(super) files: BTreeSet<String>,
    /// The first releases kept none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    checksums: Option<Checksums>,
    /// While it is not complete, those of the old report's files that are to go.
    #[serde(default, skip_serializing_if = "Checksums::is_empty")]
    outgoing: Checksums,
}

impl ReportManifest {
    pub(super) fn of(contents: &Files, keys: BTreeMap<String, Vec<String>>) -> Self {
        let unsealed = contents.iter().filter(|(name, _)| *name != PROVENANCE);
        let checksums = unsealed.map(|(name, bytes)| (name.clone(), checksum(bytes)));
        Self {
            version: VERSION,
            complete: true,
            keys,
            files: contents.keys().cloned().collect(),
            checksums: Some(checksums.collect()),
            outgoing: Checksums::new(),
        }
    }

    /// The manifest for the time in which the folder has both old files and new. It claims them
    /// all, so that a killed run leaves none that would be taken for the user's.
    pub(super) fn while_replacing(&self, outgoing: Checksums) -> Self {
        Self {
            complete: false,
            files: self.files.iter().chain(outgoing.keys()).cloned().collect(),
            outgoing,
            ..self.clone()
        }
    }

    pub fn read(folder: &Path) -> Result<Self> {
        let path = folder.join(MANIFEST);
        if !path.is_file() {
            return Err(bad_input!(
                "{} is not a report: it has no {MANIFEST}",
                folder.display()
            ));
        }
        let manifest: Self = serde_json::from_str(&files::read_long_text(&path)?)
            .map_err(|error| bad_input!("{}: {error}", path.display()))?;
        if manifest.version != VERSION {
            return Err(bad_input!(
                "{}: format version {} is not known; this dctlab reads version {VERSION}",
                path.display(),
                manifest.version
            ));
        }
        let mut names = manifest.files.iter().chain(manifest.keys.keys());
        if !names.all(|name| stays_inside(name)) {
            return Err(bad_input!(
                "{} names a file outside its folder",
                path.display()
            ));
        }
        Ok(manifest)
    }

    pub(super) fn text(&self) -> String {
        serde_json::to_string_pretty(self).expect("the keys are text") + "\n"
    }

    pub(super) fn can_show_edits(&self) -> bool {
        self.checksums.is_some()
    }

    /// Whether dctlab wrote these bytes under this name, as far as the manifest can tell.
    pub(super) fn vouches_for(&self, name: &str, bytes: &[u8]) -> bool {
        let Some(checksums) = &self.checksums else {
            return self.files.contains(name);
        };
        let found = checksum(bytes);
        let is_listed = |listed: &Checksums| listed.get(name) == Some(&found);
        is_listed(checksums)
            || is_listed(&self.outgoing)
            || (name == PROVENANCE && is_sealed(bytes))
    }
}

fn stays_inside(name: &str) -> bool {
    let mut parts = Path::new(name).components();
    parts.all(|part| matches!(part, Component::Normal(_)))
}

pub(super) fn checksum(bytes: &[u8]) -> String {
    blake3::hash(bytes).to_string()
}

/// A struct as JSON, with a last field that is the checksum of the text before it.
pub fn sealed(object: &impl Serialize) -> String {
    let text = serde_json::to_string_pretty(object).expect("it is plain data");
    seal(text.strip_suffix("\n}").expect("it has fields"))
}

fn seal(fields: &str) -> String {
    format!("{fields}{SEAL}\"{}\"\n}}\n", checksum(fields.as_bytes()))
}

fn is_sealed(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    let parts = text.rsplit_once(SEAL);
    parts.is_some_and(|(fields, _)| seal(fields) == text)
}
