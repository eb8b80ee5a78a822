//! A report's folder. A new report replaces or removes only what dctlab wrote there and nobody has
//! edited. Any other file that is in its way is kept under another name.

mod manifest;
mod moves;

use super::entry::Files;
use crate::error::{AtPath, Result, bad_input};
use crate::{files, interrupt};
use manifest::{Checksums, MANIFEST};
pub use manifest::{PROVENANCE, ReportManifest, sealed};
use moves::Moves;
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// The manifest of the report in `folder`, if there is one. Any other folder is refused if it has
/// one of `pages`, since a README.md there is more likely a project's than an old report's.
pub fn check_destination(folder: &Path, pages: &[&str]) -> Result<Option<ReportManifest>> {
    if folder.exists() && !folder.is_dir() {
        return Err(bad_input!(
            "{} is not a folder; give another --out",
            folder.display()
        ));
    }
    if folder.join(MANIFEST).exists() {
        return ReportManifest::read(folder).map(Some);
    }
    match pages.iter().find(|name| folder.join(name).exists()) {
        Some(name) => Err(bad_input!(
            "{} is not dctlab's, and would be overwritten; give another --out",
            folder.join(name).display()
        )),
        None => Ok(None),
    }
}

/// Leaves the new report whole, or else the old one. It gives a sentence on each thing that it has
/// kept for the user.
pub fn write(
    folder: &Path,
    contents: &Files,
    keys: BTreeMap<String, Vec<String>>,
) -> Result<Vec<String>> {
    let _guard = interrupt::Guard::new();
    fs::create_dir_all(folder).at(folder)?;
    let turn = fs::File::open(folder).at(folder)?;
    // Another run may be writing here. A file system with no locks costs only that protection.
    turn.lock().ok();
    let old = check_destination(folder, &[])?;
    let replacement = Replacement {
        folder,
        old: old.as_ref(),
        new: ReportManifest::of(contents, keys),
        contents,
    };
    let outcome = replacement.carry_out();
    for name in replacement.names() {
        moves::clear_staging(&folder.join(name));
    }
    outcome
}

struct Replacement<'a> {
    folder: &'a Path,
    old: Option<&'a ReportManifest>,
    new: ReportManifest,
    contents: &'a Files,
}

/// What is found under a name of the old report or of the new.
enum Occupant {
    Nothing,
    /// The very bytes that are to be written.
    UpToDate,
    /// The old report's file, as dctlab wrote it.
    Outgoing {
        checksum: String,
    },
    OfTheUser,
}

impl Replacement<'_> {
    fn names(&self) -> BTreeSet<&String> {
        let old_names = self.old.iter().flat_map(|old| &old.files);
        old_names.chain(self.contents.keys()).collect()
    }

    fn carry_out(&self) -> Result<Vec<String>> {
        let (moves, outgoing) = self.stage()?;
        interrupt::check()?;
        let mut sentences = Vec::new();
        if let Some(old) = self.old.filter(|old| !old.can_show_edits()) {
            sentences.push(copy_whole(self.folder, old)?);
        }

        let path = self.folder.join(MANIFEST);
        let old_text = fs::read(&path).ok();
        let interim = self.new.while_replacing(outgoing).text();
        if self.old.map(|old| old.text().into_bytes()) == old_text {
            files::write(&path, interim)?;
        } else {
            let kept = files::write_keeping(&path, interim.as_bytes())?;
            sentences.extend(kept.iter().map(ToString::to_string));
        }
        let outcome = moves.make(|| files::write(&path, self.new.text()));
        if outcome.is_err()
            && let Some(old_text) = old_text
        {
            files::write(&path, old_text)?;
        }
        sentences.extend(outcome?.iter().map(ToString::to_string));
        Ok(sentences)
    }

    /// Writes the new files out, and changes nothing of the old report yet.
    fn stage(&self) -> Result<(Moves, Checksums)> {
        let names = self.names().into_par_iter();
        let occupants: Vec<_> = names.map(|name| (name, self.occupant(name))).collect();

        let mut moves = Moves::default();
        let mut outgoing = Checksums::new();
        for (name, occupant) in occupants {
            let path = self.folder.join(name);
            match occupant {
                Occupant::UpToDate => continue,
                Occupant::Nothing => {}
                Occupant::OfTheUser => moves.keep_aside(&path),
                Occupant::Outgoing { checksum } => {
                    moves.remove(&path)?;
                    outgoing.insert(name.clone(), checksum);
                }
            }
            if let Some(bytes) = self.contents.get(name) {
                moves.put(&path, bytes)?;
            }
        }
        Ok((moves, outgoing))
    }

    fn occupant(&self, name: &str) -> Occupant {
        let path = self.folder.join(name);
        if !files::is_taken(&path) {
            return Occupant::Nothing;
        }
        let Some(Ok(bytes)) = path.is_file().then(|| fs::read(&path)) else {
            return Occupant::OfTheUser;
        };
        if self.contents.get(name) == Some(&bytes) {
            Occupant::UpToDate
        } else if !path.is_symlink() && self.old.is_some_and(|old| old.vouches_for(name, &bytes)) {
            Occupant::Outgoing {
                checksum: manifest::checksum(&bytes),
            }
        } else {
            Occupant::OfTheUser
        }
    }
}

/// Any file of a report with no checksums may have been edited, so all of it is kept. The copy is a
/// report too, which `dctlab diff` can read.
fn copy_whole(folder: &Path, old: &ReportManifest) -> Result<String> {
    let copy = folder_for_copy(folder)?;
    for name in old.files.iter().map(String::as_str).chain([MANIFEST]) {
        let path = folder.join(name);
        if path.is_file() {
            files::write(&copy.join(name), fs::read(&path).at(&path)?)?;
        }
    }
    Ok(format!(
        "The old report had no checksums that would show your edits, so all of it is kept as {}.",
        copy.display()
    ))
}

/// Beside the report, or within it where that cannot be.
fn folder_for_copy(folder: &Path) -> Result<PathBuf> {
    let beside = files::name_for_keeping(folder);
    if folder.file_name().is_some() && fs::create_dir(&beside).is_ok() {
        return Ok(beside);
    }
    let within = files::name_for_keeping(&folder.join("report"));
    fs::create_dir(&within).at(&within)?;
    Ok(within)
}
