//! The one way to run an outside program: in a folder of its own, with a log and a time limit.

use crate::error::{AtPath, Error, Result, failed, unsuitable};
use rustix::process::{Pid, Signal, kill_process_group};
use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::io::{self, Read, Seek};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;
use tempfile::TempDir;
use wait_timeout::ChildExt;

const LOG_TAIL_LINES: usize = 12;
const QUERY_LIMIT: Duration = Duration::from_secs(120);
/// How often to try again to start a program whose file is busy.
const BUSY_RETRIES: usize = 50;

static RUNNING: Mutex<BTreeSet<u32>> = Mutex::new(BTreeSet::new());
static USER_LIMIT: OnceLock<Duration> = OnceLock::new();

/// Replaces every tool's own time limit.
pub fn limit_all(limit: Duration) {
    USER_LIMIT.get_or_init(|| limit);
}

pub fn user_limit() -> Option<Duration> {
    USER_LIMIT.get().copied()
}

pub fn kill_all() {
    for &group in running().iter() {
        kill_group(group);
    }
}

fn running() -> MutexGuard<'static, BTreeSet<u32>> {
    RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
}

fn kill_group(id: u32) {
    if let Some(group) = Pid::from_raw(id as i32) {
        // It may have ended by itself meanwhile.
        kill_process_group(group, Signal::KILL).ok();
    }
}

/// The first of `names` on the path.
pub fn find(names: &[&str], install: &str) -> Result<PathBuf> {
    let found = names.iter().find_map(|name| which::which(name).ok());
    found.ok_or_else(|| unsuitable!("{} is not installed ({install})", names[0]))
}

/// What a program prints, whatever its exit status: many print their version and then fail.
pub fn query(program: &Path, arguments: &[&str]) -> Result<String> {
    let folder = tempfile::tempdir().at(&std::env::temp_dir())?;
    Ok(Tool::new(program, folder.path())
        .with_own_temporary_files()
        .args(arguments)
        .limit(QUERY_LIMIT)
        .finish()?
        .log)
}

/// An empty folder whose path has no space or punctuation, for a tool that puts the path of its
/// folder into a script. It is within `preferred`, unless that has such a path.
pub fn plain_folder(preferred: &Path) -> Result<TempDir> {
    let is_plain = |path: &PathBuf| {
        let is_allowed = |c: char| c.is_ascii_alphanumeric() || "/._-".contains(c);
        path.to_string_lossy().chars().all(is_allowed)
    };
    let places = [preferred.to_owned(), std::env::temp_dir(), "/tmp".into()];
    let real_places = places.iter().filter_map(|place| place.canonicalize().ok());
    let mut folders = real_places.filter(is_plain).map(tempfile::tempdir_in);
    folders.find_map(io::Result::ok).ok_or_else(|| {
        failed!("the tool needs a folder whose path has no space or punctuation; set TMPDIR to one")
    })
}

pub struct Tool {
    command: Command,
    limit: Duration,
    interruptible: bool,
}

/// A tool that has ended by itself.
pub struct Finished {
    command: String,
    status: ExitStatus,
    /// Standard output and standard error together.
    pub log: String,
}

/// How a tool's process ended.
struct ToolExit {
    status: ExitStatus,
    in_time: bool,
    log: String,
}

impl Finished {
    /// An error that shows the command and the end of its log.
    pub fn fault(&self, what: impl std::fmt::Display) -> Error {
        let lines: Vec<&str> = self
            .log
            .split(['\n', '\r'])
            .filter(|line| !line.trim().is_empty())
            .collect();
        let tail = &lines[lines.len().saturating_sub(LOG_TAIL_LINES)..];
        let tail = if tail.is_empty() {
            "(empty)".to_owned()
        } else {
            tail.join("\n    ")
        };
        failed!(
            "{what}\n  command: {}\n  end of its log:\n    {tail}",
            self.command
        )
    }
}

impl Tool {
    pub fn new(program: &Path, folder: &Path) -> Self {
        let mut command =
            Command::new(std::path::absolute(program).unwrap_or_else(|_| program.to_owned()));
        // A group of its own lets a time limit end a wrapper script's children too.
        command
            .current_dir(folder)
            .stdin(Stdio::null())
            .env("LC_ALL", "C")
            .process_group(0);
        Self {
            command,
            limit: Duration::from_secs(3600),
            interruptible: true,
        }
    }

    pub fn args<S: AsRef<OsStr>>(mut self, arguments: impl IntoIterator<Item = S>) -> Self {
        self.command.args(arguments);
        self
    }

    pub fn env(mut self, name: &str, value: impl AsRef<OsStr>) -> Self {
        self.command.env(name, value);
        self
    }

    /// Has it keep its temporary files in its folder, under relative names. Yosys and Icarus put
    /// those names into commands as they are, so a space or a quote in `TMPDIR` would break them.
    pub fn with_own_temporary_files(mut self) -> Self {
        self.command
            .envs(["TMPDIR", "TMP", "TEMP"].map(|name| (name, ".")));
        self
    }

    /// Leaves out of its environment those whose names start so.
    pub fn without_variables(mut self, prefixes: &[&str]) -> Self {
        for (name, _) in std::env::vars_os() {
            let text = name.to_string_lossy();
            if prefixes.iter().any(|prefix| text.starts_with(prefix)) {
                self.command.env_remove(name);
            }
        }
        self
    }

    pub fn limit(mut self, limit: Duration) -> Self {
        self.limit = limit;
        self
    }

    /// Lets it finish, and start, after Ctrl-C.
    pub fn uninterruptible(mut self) -> Self {
        self.interruptible = false;
        self
    }

    /// Runs the tool, which must exit with status 0.
    pub fn run(self) -> Result<Finished> {
        let finished = self.finish()?;
        if !finished.status.success() {
            return Err(finished.fault(format!("the tool failed ({})", finished.status)));
        }
        Ok(finished)
    }

    fn finish(mut self) -> Result<Finished> {
        let words = std::iter::once(self.command.get_program()).chain(self.command.get_args());
        let command = shell_words::join(words.map(OsStr::to_string_lossy));
        let limit = user_limit().unwrap_or(self.limit);
        let ToolExit {
            status,
            in_time,
            log,
        } = self
            .wait(limit)
            .map_err(|error| failed!("cannot run {command}: {error}"))?;
        let finished = Finished {
            command,
            status,
            log,
        };
        if !in_time {
            let seconds = limit.as_secs();
            let what = format!("the tool was stopped after {seconds} s (see --timeout)");
            return Err(finished.fault(what));
        }
        Ok(finished)
    }

    fn wait(&mut self, limit: Duration) -> io::Result<ToolExit> {
        let mut log = tempfile::tempfile()?;
        self.command
            .stdout(log.try_clone()?)
            .stderr(log.try_clone()?);
        let mut child = self.spawn()?;
        let in_time = child.wait_timeout(limit)?.is_some();
        if !in_time {
            kill_group(child.id());
        }
        let status = child.wait()?;
        running().remove(&child.id());
        let mut bytes = Vec::new();
        log.rewind()?;
        log.read_to_end(&mut bytes)?;
        Ok(ToolExit {
            status,
            in_time,
            log: String::from_utf8_lossy(&bytes).into_owned(),
        })
    }

    fn spawn(&mut self) -> io::Result<Child> {
        let mut running = running();
        // The lock is held from here, so a tool is either refused or seen by `kill_all`.
        if self.interruptible && crate::interrupt::requested() {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let child = self.spawn_once_free()?;
        if self.interruptible {
            running.insert(child.id());
        }
        Ok(child)
    }

    /// A program that we have just written may still be open in a child between fork and exec.
    fn spawn_once_free(&mut self) -> io::Result<Child> {
        for _ in 0..BUSY_RETRIES {
            match self.command.spawn() {
                Err(error) if error.kind() == io::ErrorKind::ExecutableFileBusy => {
                    std::thread::sleep(Duration::from_millis(20));
                }
                outcome => return outcome,
            }
        }
        self.command.spawn()
    }
}
