//! Downloads a file, and goes on from where an earlier attempt stopped. This is the only use of the
//! network.

use super::retry::Setback;
use super::trust;
use crate::error::{AtPath, Result, failed};
use crate::files;
use crate::words::say;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::Duration;
use ureq::Body;
use ureq::http::{Response, StatusCode};

pub const MAX_GIB: u64 = 16;
const ANSWER_WITHIN: Duration = Duration::from_secs(60);
/// One that has got further by then is followed by another.
const ATTEMPT_WITHIN: Duration = Duration::from_secs(600);
const MAX_ATTEMPTS: usize = 200;

/// What has come so far, locked against other runs.
pub struct Download {
    pub file: File,
    path: PathBuf,
    /// Holds the server's mark for this version of the file.
    version: PathBuf,
}

impl Download {
    pub fn open(url: &str, folder: &Path) -> Result<Self> {
        fs::create_dir_all(folder).at(folder)?;
        let hash = blake3::hash(url.as_bytes()).to_hex();
        let path = folder.join(format!(".{}.part", &hash[..16]));
        let file = files::open_for_lock(&path).at(&path)?;
        file.lock().ok();
        Ok(Self {
            file,
            version: path.with_extension("version"),
            path,
        })
    }

    /// Tries again at once after a try that got further, and after a pause if the fault may pass.
    pub fn complete(&mut self, url: &str) -> Result<()> {
        let mut furthest = self.length()?;
        let mut attempts = 0;
        let mut stalls = 0;
        while let Err(fault) = self.attempt(url) {
            attempts += 1;
            let length = self.length()?;
            let may_go_on = attempts < MAX_ATTEMPTS;
            if may_go_on && length > furthest {
                furthest = length;
                stalls = 0;
                continue;
            }
            let pause = if may_go_on { fault.pause(stalls) } else { None };
            let Some(pause) = pause else {
                let kept = match length {
                    0 => "",
                    _ => "; what has come is kept, so try again",
                };
                return Err(failed!("cannot fetch {url}: {fault}{kept}"));
            };
            say!("{url}: {fault}; trying again in {} s", pause.as_secs());
            std::thread::sleep(pause);
            stalls += 1;
        }
        Ok(())
    }

    pub fn remove(&self) {
        fs::remove_file(&self.path).ok();
        fs::remove_file(&self.version).ok();
    }

    pub fn length(&self) -> Result<u64> {
        Ok(self.file.metadata().at(&self.path)?.len())
    }

    fn attempt(&mut self, url: &str) -> Result<(), Setback> {
        let start = self.length()?;
        let response = self.request(url, start)?;
        // There is nothing after `start`. Unpacking shows whether the file is whole.
        if response.status() == StatusCode::RANGE_NOT_SATISFIABLE && start > 0 {
            return Ok(());
        }
        if !response.status().is_success() {
            return Err(Setback::of_answer(&response));
        }
        if response.status() != StatusCode::PARTIAL_CONTENT {
            self.start_afresh(&response)?;
        } else if !is_part_from(&response, start) {
            self.file.set_len(0)?;
            return Err(Setback::passing(
                "the server sent another part than was asked for",
            ));
        }
        self.append(response.into_body())
    }

    /// Asks for the file from the byte `start` on, or for all of it if it has changed.
    fn request(&self, url: &str, start: u64) -> Result<Response<Body>, ureq::Error> {
        let version = fs::read_to_string(&self.version).ok();
        trust::with_either_roots(|tls| {
            let mut request = ureq::get(url).header("Accept-Encoding", "identity");
            if start > 0 {
                request = request.header("Range", format!("bytes={start}-"));
                if let Some(version) = &version {
                    request = request.header("If-Range", version);
                }
            }
            request
                .config()
                .tls_config(tls)
                .http_status_as_error(false)
                .timeout_connect(Some(ANSWER_WITHIN))
                .timeout_global(Some(ATTEMPT_WITHIN))
                .build()
                .call()
        })
    }

    /// Empties the file, and notes which version the server is about to send.
    fn start_afresh(&self, response: &Response<Body>) -> Result<(), Setback> {
        self.file.set_len(0)?;
        // A weak tag does not vouch for the bytes.
        let strong_tag = header(response, "ETag").filter(|tag| !tag.starts_with("W/"));
        if let Some(version) = strong_tag.or(header(response, "Last-Modified")) {
            files::write(&self.version, version)?;
        } else {
            fs::remove_file(&self.version).ok();
        }
        Ok(())
    }

    fn append(&mut self, body: Body) -> Result<(), Setback> {
        let room = (MAX_GIB << 30).saturating_sub(self.length()?);
        if body.content_length().is_none_or(|length| length <= room) {
            let copied = io::copy(&mut body.into_reader().take(room + 1), &mut self.file)?;
            if copied <= room {
                return Ok(());
            }
        }
        self.file.set_len(0)?;
        Err(Setback::lasting(format!(
            "the limit for a download is {MAX_GIB} GiB"
        )))
    }
}

fn header<'a>(response: &'a Response<Body>, name: &str) -> Option<&'a str> {
    response.headers().get(name)?.to_str().ok()
}

fn is_part_from(response: &Response<Body>, start: u64) -> bool {
    let expected = format!("bytes {start}-");
    header(response, "Content-Range").is_some_and(|range| range.starts_with(&expected))
}
