//! Encodes with those parts of the encoder's assembly that give the same streams as its C.
//!
//! An encode is defined, and cached, by what the encoder does without assembly. The shortcut is
//! only a quicker way to those bytes, so it has no part in a key. The encoder says which routines
//! must stay in C, and a trial checks the copy that is made for that. Which assembly runs depends on
//! the processor, so the trial is made in each process, and is never cached.

use super::clip::{ClipFormat, Rate};
use super::config::Config;
use super::encode::encode;
use super::encoder::Installation;
use super::encoders::EncoderBuild;
use super::inject::{find_sites, write_program};
use super::measures::Encoded;
use super::probe;
use super::request::{Coding, Request, STREAM};
use super::tables::SIZES;
use crate::error::{AtPath, Result};
use crate::files;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// The trial would take longer than it could save on an encode that is estimated at less.
const WORTH_A_TRIAL_SECONDS: f64 = 0.3;
/// Enough for an I, a P and a B picture.
const TRIAL_FRAMES: usize = 4;
const TRIAL_QP: u8 = 27;

/// What the trial said of each build, by the file that holds its tables.
static VERDICTS: Mutex<BTreeMap<PathBuf, Arc<OnceLock<bool>>>> = Mutex::new(BTreeMap::new());

/// As [`encode`], and with the same results.
pub fn encode_quickly(
    build: &EncoderBuild,
    request: &Request,
    source: &Path,
    folder: &Path,
) -> Result<(Encoded, String)> {
    if build.kind.seconds(request) >= WORTH_A_TRIAL_SECONDS
        && let Some(with_assembly) = build.kind.with_assembly(request)
        && let Some(quick) = proven_for_assembly(build, folder)?
    {
        return encode(&quick, &with_assembly, source, folder);
    }
    encode(build, request, source, folder)
}

/// The build to run with assembly, if it passes the trial.
fn proven_for_assembly(build: &EncoderBuild, folder: &Path) -> Result<Option<EncoderBuild>> {
    let Some(quick) = fit_for_assembly(build, folder)? else {
        return Ok(None);
    };
    let mut verdicts = VERDICTS.lock().unwrap_or_else(PoisonError::into_inner);
    let verdict = verdicts
        .entry(build.files.main_holder().clone())
        .or_default()
        .clone();
    drop(verdicts);
    // If the trial itself fails, the encode is left to meet the same fault, and to report it.
    let has_passed = verdict.get_or_init(|| streams_agree(build, &quick, folder).unwrap_or(false));
    Ok(has_passed.then_some(quick))
}

/// A copy of the build that uses only its exact assembly, if one can be made.
fn fit_for_assembly(build: &EncoderBuild, folder: &Path) -> Result<Option<EncoderBuild>> {
    let mut quick = build.clone();
    let holder = quick.files.main_holder_mut();
    let is_injected = find_sites(holder, build.kind).is_err();
    let original = fs::read(&holder).at(holder)?;
    let Some(changed) = build.kind.with_exact_assembly(original, is_injected) else {
        return Ok(None);
    };
    *holder = folder.join("with-assembly");
    write_program(holder, &changed)?;
    Ok(Some(quick))
}

/// The trial: the probe at each size of transform, and then a short clip that moves.
fn streams_agree(plain: &EncoderBuild, quick: &EncoderBuild, folder: &Path) -> Result<bool> {
    let source = folder.join("trial.yuv");
    files::write(&source, probe::moving_clip(TRIAL_FRAMES))?;
    let stream_of = |build: &EncoderBuild, request: &Request| {
        let scratch = tempfile::tempdir_in(folder).at(folder)?;
        encode(build, request, &source, scratch.path())?;
        fs::read(scratch.path().join(STREAM)).at(folder)
    };

    let kind = plain.kind;
    let mut requests = Vec::new();
    for size in SIZES {
        requests.push(probe::request(kind, size)?);
    }
    let coding = Coding {
        config: Config::Ra,
        format: ClipFormat {
            size: probe::PICTURE,
            rate: Rate::new(25, 1)?,
        },
        frames: TRIAL_FRAMES,
        qp: TRIAL_QP,
    };
    let bare = Installation {
        files: plain.files.clone(),
        version: String::new(),
        config_files: BTreeMap::new(),
    };
    requests.push(kind.request(&bare, coding)?);

    for request in requests {
        let Some(with_assembly) = kind.with_assembly(&request) else {
            return Ok(false);
        };
        if stream_of(plain, &request)? != stream_of(quick, &with_assembly)? {
            return Ok(false);
        }
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::catalogue::Catalogue;
    use crate::video::{EncoderKind, EncoderPaths, inject};

    #[test]
    #[cfg(all(target_arch = "x86_64", target_os = "linux"))]
    fn the_trial_refuses_assembly_that_bypasses_an_injected_table() {
        let kind = EncoderKind::named("x265").unwrap();
        let files = kind.find(&EncoderPaths::default()).unwrap().files;
        let stock = EncoderBuild { kind, files };
        let passes = |plain: &EncoderBuild, quick: &EncoderBuild| {
            streams_agree(plain, quick, tempfile::tempdir().unwrap().path()).unwrap()
        };
        assert!(passes(&stock, &stock));

        let t1 = Catalogue::default().get("t1").unwrap().unwrap().matrix;
        for size in SIZES {
            let folder = tempfile::tempdir().unwrap();
            let tables = kind.tables_of(&t1.scaled(size).unwrap()).unwrap();
            let injected = inject(&stock, &[tables], folder.path()).unwrap();
            assert!(!passes(&injected, &injected), "{size}");
            let quick = fit_for_assembly(&injected, folder.path()).unwrap().unwrap();
            assert!(passes(&injected, &quick), "{size}");
        }
    }
}
