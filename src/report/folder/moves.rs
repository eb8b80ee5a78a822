//! Changes to a folder that are made all together, or not at all.
//!
//! Each new file is first written in a hidden folder beside its place, since a file can be renamed
//! only within its file system. What is left to do is then a series of renames, which can be undone.

use crate::error::{AtPath, Result};
use crate::files::{self, KeptFile};
use std::fs;
use std::path::{Path, PathBuf};

const STAGING: &str = ".dctlab-staging";

enum Move {
    Rename { from: PathBuf, to: PathBuf },
    KeepAside(PathBuf),
}

#[derive(Default)]
pub struct Moves {
    planned: Vec<Move>,
}

/// Removes all that waits beside `path`, whether this run left it there or one that was killed.
pub fn clear_staging(path: &Path) {
    fs::remove_dir_all(files::folder_of(path).join(STAGING)).ok();
}

impl Moves {
    /// Plans to put these bytes at `path`. Unless an earlier move has cleared that place, what was
    /// there is gone for good.
    pub fn put(&mut self, path: &Path, bytes: &[u8]) -> Result<()> {
        let staged = self.staging_place(path)?;
        fs::write(&staged, bytes).at(path)?;
        self.planned.push(Move::Rename {
            from: staged,
            to: path.to_owned(),
        });
        Ok(())
    }

    pub fn remove(&mut self, path: &Path) -> Result<()> {
        let staged = self.staging_place(path)?;
        self.planned.push(Move::Rename {
            from: path.to_owned(),
            to: staged,
        });
        Ok(())
    }

    pub fn keep_aside(&mut self, path: &Path) {
        self.planned.push(Move::KeepAside(path.to_owned()));
    }

    /// Each move has a number of its own.
    fn staging_place(&self, path: &Path) -> Result<PathBuf> {
        let folder = files::folder_of(path);
        let staging = folder.join(STAGING);
        fs::create_dir_all(&staging).at(folder)?;
        Ok(staging.join(self.planned.len().to_string()))
    }

    /// Makes the moves, and then takes a `last` step. If any of that fails, they are undone.
    pub fn make(self, last: impl FnOnce() -> Result<()>) -> Result<Vec<KeptFile>> {
        let mut made = Vec::new();
        let mut kept = Vec::new();
        let make_one = |planned: Move| {
            match planned {
                Move::Rename { from, to } => {
                    let is_staged = files::folder_of(&from).ends_with(STAGING);
                    fs::rename(&from, &to).at(if is_staged { &to } else { &from })?;
                    made.push((from, to));
                }
                Move::KeepAside(path) => {
                    let file = files::keep_aside(&path)?;
                    made.push((path, file.is.clone()));
                    kept.push(file);
                }
            }
            Ok(())
        };
        let outcome: Result<()> = self.planned.into_iter().try_for_each(make_one);
        if let Err(error) = outcome.and_then(|()| last()) {
            // Undoing stops at a failure, since the next rename might then replace a file.
            let mut backwards = made.iter().rev();
            backwards
                .try_for_each(|(from, to)| fs::rename(to, from))
                .ok();
            return Err(error);
        }
        Ok(kept)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_move_that_fails_undoes_those_before_it() {
        let folder = tempfile::tempdir().unwrap();
        let [ours, theirs, absent] = ["a", "b", "c"].map(|name| folder.path().join(name));
        fs::write(&ours, "old").unwrap();
        fs::write(&theirs, "edited").unwrap();

        let mut moves = Moves::default();
        moves.remove(&ours).unwrap();
        moves.put(&ours, b"new").unwrap();
        moves.keep_aside(&theirs);
        moves.put(&theirs, b"new").unwrap();
        moves.remove(&absent).unwrap();
        assert!(moves.make(|| Ok(())).is_err());

        assert_eq!(fs::read_to_string(&ours).unwrap(), "old");
        assert_eq!(fs::read_to_string(&theirs).unwrap(), "edited");
        assert_eq!(files::list(folder.path()).unwrap(), [ours, theirs]);
    }
}
