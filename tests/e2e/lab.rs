//! The tests' harness: a folder of its own in which to run dctlab, and checks of what it says.

use regex::Regex;
use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;
use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::sync::LazyLock;
use std::time::{Duration, Instant};
use tempfile::TempDir;

pub fn repository(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

pub fn shared(path: &str) -> String {
    repository(&format!("../shared/{path}"))
}

pub struct Lab(TempDir);

pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Lab {
    /// Its path has a space.
    pub fn new() -> Self {
        let folder = tempfile::Builder::new()
            .prefix("a lab ")
            .tempdir_in(env!("CARGO_TARGET_TMPDIR"))
            .unwrap();
        let lab = Self(folder);
        fs::create_dir(lab.path("data")).unwrap();
        lab
    }

    /// With copies of these files of a folder in `tests/fixtures/cases`.
    pub fn with_cases(folder: &str, names: &[&str]) -> Self {
        let lab = Self::new();
        for name in names {
            let path = repository(&format!("tests/fixtures/cases/{folder}/{name}"));
            lab.write(name, fs::read(path).unwrap());
        }
        lab
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    /// A shell script. Those in `bin/` are first on the path.
    pub fn script(&self, name: &str, body: &str) -> &Self {
        self.write(name, format!("#!/bin/sh\n{body}\n"));
        fs::set_permissions(self.path(name), fs::Permissions::from_mode(0o755)).unwrap();
        self
    }

    pub fn matrix<T: ToString>(&self, name: &str, rows: &[Vec<T>]) -> &Self {
        let mut text = String::new();
        for row in rows {
            let entries: Vec<String> = row.iter().map(T::to_string).collect();
            text += &format!("{}\n", entries.join(" "));
        }
        self.write(name, text)
    }

    /// Moving texture, 64 by 64.
    pub fn clip(&self, name: &str, frames: usize) -> &Self {
        let mut random = fastrand::Rng::with_seed(1);
        let mut bytes = Vec::new();
        for frame in 0..frames {
            // The planes are Y, Cb and Cr.
            for (side, depth) in [(64, 60.0), (32, 25.0), (32, 20.0)] {
                for at in 0..side * side {
                    let x = (at % side + frame) as f64;
                    let y = (at / side) as f64;
                    let texture = 120.0 + depth * (x * x / 150.0).sin() * (y / 5.0).cos();
                    bytes.push(texture as u8 + random.u8(..12));
                }
            }
        }
        self.write(name, bytes)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn edit(&self, name: &str, old: &str, new: &str) -> &Self {
        assert!(self.read(name).contains(old), "{name} has no {old}");
        self.write(name, self.read(name).replacen(old, new, 1))
    }

    pub fn csv(&self, name: &str) -> Vec<BTreeMap<String, String>> {
        csv(&self.path(name))
    }

    /// A program that runs in the lab, with the lab's own cache and data.
    pub fn command(&self, program: &str, line: &str) -> Command {
        let usual_path = std::env::var("PATH").unwrap();
        let path = format!("{}:{usual_path}", self.path("bin").display());
        let mut command = Command::new(program);
        command
            .args(shell_words::split(line).unwrap())
            .current_dir(self.0.path())
            .env("PATH", path)
            .env("DCTLAB_CACHE", self.path("cache"))
            .env("DCTLAB_DATA", self.path("data"))
            .env("DCTLAB_HM", "")
            .env("NO_PROXY", "127.0.0.1")
            .env("no_proxy", "127.0.0.1");
        command
    }

    pub fn tool(&self, program: &str, line: &str) -> Run {
        Run::of(self.command(program, line))
    }

    pub fn run(&self, line: &str) -> Run {
        self.tool(env!("CARGO_BIN_EXE_dctlab"), line)
    }

    /// Starts dctlab, and leaves it running.
    pub fn start(&self, line: &str) -> Started {
        Started::of(self.command(env!("CARGO_BIN_EXE_dctlab"), line))
    }

    /// Makes `program` a script that adds its process id to `calls`, does `first`, and then runs
    /// the real one.
    pub fn wrap(&self, program: &str, first: &str) -> &Self {
        let real = which::which(program).unwrap();
        let home = self.0.path().display();
        let body = format!(
            "[ \"$1\" = -V ] || (cd '{home}' && echo $$ >> calls && {first}) || exit 9\nexec '{}' \
             \"$@\"",
            real.display()
        );
        self.script(&format!("bin/{program}"), &body)
    }

    /// The process ids of the wrapped programs' calls.
    pub fn calls(&self) -> Vec<String> {
        fs::read_to_string(self.path("calls"))
            .unwrap_or_default()
            .lines()
            .map(str::to_owned)
            .collect()
    }

    /// A report's files, but for the one that has timings.
    pub fn report(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        let mut files = tree(&self.path(folder));
        files.remove("provenance.json").unwrap();
        files
    }

    /// The records of a command that must succeed.
    #[track_caller]
    pub fn rows(&self, line: &str) -> Vec<Value> {
        self.run(&format!("{line} --format json")).ok().json()
    }

    #[track_caller]
    pub fn refuses(&self, line: &str, message: &str) {
        self.run(line).exits(2).says(message);
    }
}

/// For [`Lab::wrap`]: waits for a file named `go`, as long as the lab is there.
pub const UNTIL_GO: &str = "while [ ! -e go ]; do [ -e calls ] || exit 1; sleep 0.05; done";

/// A process that is killed if a test ends before it does.
pub struct Started(Option<Child>);

impl Started {
    pub fn of(mut command: Command) -> Self {
        let child = command
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap_or_else(|error| panic!("{command:?}: {error}"));
        Self(Some(child))
    }

    pub fn send(&self, signal: Signal) {
        kill_process(Pid::from_child(self.0.as_ref().unwrap()), signal).unwrap();
    }

    pub fn signal(self, signal: Signal) -> Run {
        self.send(signal);
        self.finish()
    }

    pub fn finish(mut self) -> Run {
        Run::from(self.0.take().unwrap().wait_with_output().unwrap())
    }
}

impl Drop for Started {
    fn drop(&mut self) {
        if let Some(child) = &mut self.0 {
            child.kill().and_then(|()| child.wait()).ok();
        }
    }
}

#[track_caller]
pub fn eventually(what: &str, condition: impl Fn() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(
            start.elapsed() < Duration::from_secs(120),
            "waited in vain for {what}"
        );
        std::thread::sleep(Duration::from_millis(30));
    }
}

impl Run {
    pub fn of(command: Command) -> Self {
        Started::of(command).finish()
    }

    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Self {
            status: output.status.code().unwrap_or(-1),
            out: text(&output.stdout),
            err: text(&output.stderr),
        }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn ok(self) -> Self {
        self.exits(0)
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(
            self.err.contains(text),
            "expected `{text}` in:\n{}",
            self.err
        );
        self
    }

    pub fn json(&self) -> Vec<Value> {
        serde_json::from_str(&self.out).unwrap()
    }
}

#[track_caller]
pub fn close(value: &Value, expected: f64, tolerance: f64) {
    assert!(
        value
            .as_f64()
            .is_some_and(|value| (value - expected).abs() <= tolerance),
        "{value} is not {expected} ± {tolerance}"
    );
}

/// Each row, by the names of its columns.
pub fn csv(path: &Path) -> Vec<BTreeMap<String, String>> {
    let text =
        fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    let mut lines = text.lines().map(csv_cells);
    let names = lines.next().unwrap();
    lines
        .map(|cells| names.iter().cloned().zip(cells).collect())
        .collect()
}

fn csv_cells(line: &str) -> Vec<String> {
    static CELL: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r#"(?:"(?<quoted>(?:[^"]|"")*)"|(?<plain>[^,]*)),"#).unwrap());
    let mut cells = Vec::new();
    for found in CELL.captures_iter(&format!("{line},")) {
        let cell = found.name("quoted").or(found.name("plain")).unwrap();
        cells.push(cell.as_str().replace("\"\"", "\""));
    }
    cells
}

/// Every file under a folder, by its path from there.
pub fn tree(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_name().unwrap().to_str().unwrap();
        if path.is_dir() {
            for (inner, bytes) in tree(&path) {
                files.insert(format!("{name}/{inner}"), bytes);
            }
        } else {
            files.insert(name.to_owned(), fs::read(&path).unwrap());
        }
    }
    files
}

/// A matrix of the catalogue, without its factors.
pub fn rows_of(name: &str) -> Vec<Vec<String>> {
    let text =
        fs::read_to_string(repository(&format!("experiments/transforms/{name}.yaml"))).unwrap();
    let rows = text
        .lines()
        .filter_map(|line| line.strip_prefix("  - [")?.strip_suffix(']'));
    rows.map(|row| {
        row.split(',')
            .map(|entry| entry.trim().to_owned())
            .collect()
    })
    .collect()
}
