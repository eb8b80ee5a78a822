//! How runs that share a cache keep out of one another's way. Each has a scratch folder of its own,
//! and they take turns at whatever only one may do.

use super::{Area, Cache, IN_USE};
use crate::error::{AtPath, Result};
use crate::{files, interrupt};
use std::fs::{self, File, Metadata};
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;
use std::time::Duration;
use tempfile::TempDir;

/// The scratch folder of one process.
pub struct RunFolder {
    folder: TempDir,
    /// Its lock shows that the process is alive.
    _alive: File,
}

/// The right to do something alone. It ends when it is dropped.
pub struct Turn {
    path: PathBuf,
    _file: File,
}

impl Drop for Turn {
    fn drop(&mut self) {
        fs::remove_file(&self.path).ok();
    }
}

impl Cache {
    /// An empty folder within this run's own.
    pub(in crate::engine) fn scratch(&self) -> Result<TempDir> {
        let own = self.scratch.get_or_init(|| self.new_run_folder());
        let folder = own.as_ref().map_err(Clone::clone)?.folder.path();
        tempfile::tempdir_in(folder).at(folder)
    }

    /// What dropping it would remove, for a process that is about to end without doing so.
    pub(in crate::engine) fn remove_what_this_run_made(&self) {
        let scratch = self.scratch.get().and_then(|own| own.as_ref().ok());
        for folder in scratch
            .map(|own| &own.folder)
            .into_iter()
            .chain(&self.temporary)
        {
            fs::remove_dir_all(folder.path()).ok();
        }
    }

    fn new_run_folder(&self) -> Result<RunFolder> {
        // Until it is locked, `gc` would take it for a dead run's.
        let _turn = self.turn("scratch");
        let folder = tempfile::Builder::new()
            .prefix("run-")
            .tempdir_in(self.area(Area::Scratch))
            .at(&self.root)?;
        let alive = files::open_for_lock(&folder.path().join(IN_USE)).at(folder.path())?;
        alive.lock().ok();
        Ok(RunFolder {
            folder,
            _alive: alive,
        })
    }

    /// Waits until no other thread or process has a turn of this name.
    pub(in crate::engine) fn turn(&self, name: &str) -> Option<Turn> {
        let path = self.area(Area::Scratch).join(format!("{name}.lock"));
        loop {
            let file = files::open_for_lock(&path).ok()?;
            while let Err(fs::TryLockError::WouldBlock) = file.try_lock() {
                if interrupt::requested() {
                    return None;
                }
                std::thread::sleep(Duration::from_millis(10));
            }
            // Whoever had it before has removed the file, and a newcomer may have made another.
            let inode = |file: std::io::Result<Metadata>| file.ok().map(|file| file.ino());
            if inode(path.metadata()) == inode(file.metadata()) {
                return Some(Turn { path, _file: file });
            }
        }
    }
}
