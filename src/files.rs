//! Reading text as editors and spreadsheets save it, and writing files whole or not at all.

use crate::error::{AtPath, Result, bad_input};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::bufread::MultiGzDecoder;
use std::fmt;
use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

/// For what people write: matrices and YAML.
const MAX_TEXT_MIB: u64 = 4;
/// For what tools write: reports, logs and Verilog.
const MAX_LONG_TEXT_MIB: u64 = 64;
const GZIP_MARK: [u8; 2] = [0x1f, 0x8b];

pub fn read_text(path: &Path) -> Result<String> {
    read_pasted(path, MAX_TEXT_MIB)
}

/// For what people put together, and which may hold whole logs.
pub fn read_pasted_logs(path: &Path) -> Result<String> {
    read_pasted(path, MAX_LONG_TEXT_MIB)
}

fn read_pasted(path: &Path, mebibytes: u64) -> Result<String> {
    // Text copied from a web page brings a Markdown fence, and spaces that only look like spaces.
    let text = read_up_to(path, mebibytes)?.replace(['\u{a0}', '\u{202f}'], " ");
    let lines = text.split('\n');
    let unfenced = lines.map(|line| if line.starts_with("```") { "" } else { line });
    Ok(itertools::join(unfenced, "\n"))
}

pub fn read_long_text(path: &Path) -> Result<String> {
    read_up_to(path, MAX_LONG_TEXT_MIB)
}

/// For what is often shipped in gzip, which is known by its first bytes. The limit is on the size
/// when it is unpacked.
pub fn read_text_or_gzip(path: &Path, mebibytes: u64) -> Result<String> {
    let mut file = BufReader::new(File::open(path).reading(path)?);
    if file.fill_buf().reading(path)?.starts_with(&GZIP_MARK) {
        text_of(MultiGzDecoder::new(file), path, mebibytes)
    } else {
        text_of(file, path, mebibytes)
    }
}

fn read_up_to(path: &Path, mebibytes: u64) -> Result<String> {
    text_of(File::open(path).reading(path)?, path, mebibytes)
}

/// The file's text with `\n` line ends.
fn text_of(file: impl Read, path: &Path, mebibytes: u64) -> Result<String> {
    let mut bytes = Vec::new();
    file.take((mebibytes << 20) + 1)
        .read_to_end(&mut bytes)
        .reading(path)?;
    if bytes.len() as u64 > mebibytes << 20 {
        return Err(bad_input!(
            "{}: the limit for such a file is {mebibytes} MiB; is it the right one?",
            path.display()
        ));
    }
    let (text, _, malformed) = encoding_of(&bytes).decode(&bytes);
    if malformed || text.contains('\0') {
        return Err(bad_input!(
            "{}: this is not text in UTF-8, UTF-16 or Windows-1252; save it as plain text",
            path.display()
        ));
    }
    // DOS ends a file with Ctrl-Z.
    let text = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches('\u{1a}');
    Ok(text
        .replace("\r\n", "\n")
        .replace(['\r', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}'], "\n"))
}

fn encoding_of(bytes: &[u8]) -> &'static Encoding {
    if let Some((marked, _)) = Encoding::for_bom(bytes) {
        return marked;
    }
    // In UTF-16, one byte of a Latin letter or a digit is zero.
    match bytes {
        [1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, ..] => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

/// A file that can be renamed to `path` once it is whole. Folders are made as needed.
pub fn beside(path: &Path) -> Result<tempfile::NamedTempFile> {
    let folder = folder_of(path);
    fs::create_dir_all(folder).at(folder)?;
    tempfile::Builder::new()
        .permissions(fs::Permissions::from_mode(0o666))
        .tempfile_in(folder)
        .at(folder)
}

pub fn write(path: &Path, bytes: impl AsRef<[u8]>) -> Result<()> {
    let mut file = beside(path)?;
    file.write_all(bytes.as_ref()).at(path)?;
    file.persist(path).map_err(|error| error.error).at(path)?;
    Ok(())
}

/// A file of the user's that was in the way of one of ours.
pub struct KeptFile {
    was: PathBuf,
    pub is: PathBuf,
}

impl fmt::Display for KeptFile {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (was, is) = (self.was.display(), self.is.display());
        write!(formatter, "Your {was} is kept as {is}.")
    }
}

/// For `report.tex` it is `report.kept-1.tex`, or the first such name that is free.
pub fn name_for_keeping(path: &Path) -> PathBuf {
    let numbered = |number: usize| {
        let mut name = path.file_stem().unwrap_or_default().to_owned();
        name.push(format!(".kept-{number}"));
        if let Some(extension) = path.extension() {
            name.push(".");
            name.push(extension);
        }
        path.with_file_name(name)
    };
    let mut number = 1;
    while is_taken(&numbered(number)) {
        number += 1;
    }
    numbered(number)
}

pub fn keep_aside(path: &Path) -> Result<KeptFile> {
    let kept = name_for_keeping(path);
    fs::rename(path, &kept).at(path)?;
    Ok(KeptFile {
        was: path.to_owned(),
        is: kept,
    })
}

/// Whether anything has this name, even a link that leads nowhere.
pub fn is_taken(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// As [`write`], but a file that is there with other bytes is kept beside the new one. The caller
/// tells the user of it.
pub fn write_keeping(path: &Path, bytes: &[u8]) -> Result<Option<KeptFile>> {
    if fs::read(path).is_ok_and(|present| present == bytes) {
        return Ok(None);
    }
    let mut file = beside(path)?;
    file.write_all(bytes).at(path)?;
    let kept = is_taken(path).then(|| keep_aside(path)).transpose()?;
    file.persist(path).map_err(|error| error.error).at(path)?;
    Ok(kept)
}

/// Makes the file if need be, and never changes it.
pub fn open_for_lock(path: &Path) -> std::io::Result<File> {
    File::options()
        .read(true)
        .append(true)
        .create(true)
        .open(path)
}

/// Makes `target` appear at `path`, so that an outside tool sees only names that we chose.
pub fn link(target: &Path, path: &Path) -> Result<()> {
    std::os::unix::fs::symlink(std::path::absolute(target).at(target)?, path).at(path)
}

/// The entries of a folder, sorted, without hidden ones.
pub fn list(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder)
        .reading(folder)?
        .map(|entry| entry.map(|entry| entry.path()));
    let mut paths = entries.collect::<Result<Vec<_>, _>>().reading(folder)?;
    paths.retain(|path| !name(path).starts_with('.'));
    paths.sort();
    Ok(paths)
}

/// The YAML files of a folder. One that does not exist has none.
pub fn yaml_in(folder: &Path) -> Vec<PathBuf> {
    list(folder)
        .unwrap_or_default()
        .into_iter()
        .filter(|path| is_yaml(path))
        .collect()
}

/// The file whose stem is `name`.
pub fn one_named<'a>(paths: &'a [PathBuf], name: &str) -> Result<Option<&'a PathBuf>> {
    let mut named = paths.iter().filter(|path| stem(path) == name);
    match (named.next(), named.next()) {
        (Some(a), Some(b)) => Err(bad_input!(
            "`{name}` could be {} or {}; keep one",
            a.display(),
            b.display()
        )),
        (one, _) => Ok(one),
    }
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

pub fn name(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

pub fn stem(path: &Path) -> String {
    path.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// In lower case.
pub fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}

pub fn is_yaml(path: &Path) -> bool {
    matches!(extension(path).as_str(), "yaml" | "yml")
}

/// `text` with all that is not safe in a file's name replaced.
pub fn plain_name(text: &str) -> String {
    text.replace(|c: char| !c.is_alphanumeric() && !"-@".contains(c), "_")
}

pub fn read_json<T: serde::de::DeserializeOwned>(path: &Path) -> Result<T> {
    fs::read(path)
        .and_then(|bytes| Ok(serde_json::from_slice(&bytes)?))
        .at(path)
}
