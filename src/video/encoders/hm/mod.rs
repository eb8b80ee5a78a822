//! HM, the HEVC reference software, which the user builds and gives as `--hm`.
//!
//! It has a table for each direction and a decoder of its own, so it takes matrices that are not
//! orthogonal.

mod blocks;
mod find;
pub mod log;
mod settings;

use crate::error::{AtPath, Result, bad_input, unsuitable};
use crate::tool::Tool;
use crate::video::clip::ClipFormat;
use crate::video::config::{Config, intra_period};
use crate::video::encoder::{
    Account, ConfigFile, Encoder, EncoderFiles, EncoderPart, EncoderPaths, Installation,
};
use crate::video::request::{CONFIG, Coding, DECODED, RECONSTRUCTION, Request, SOURCE, STREAM};
use crate::video::tables::TableSites;
use find::config_name;
use settings::HmSettings;
use std::path::Path;

const MIN_CODING_UNIT: usize = 8;

pub struct Hm;

impl Encoder for Hm {
    fn name(&self) -> &'static str {
        "hm"
    }

    fn is_pointed_at(&self, paths: &EncoderPaths) -> bool {
        paths.hm.is_some()
    }

    fn check_options(&self, paths: &EncoderPaths) -> Result<()> {
        if paths.hm.is_none() {
            return Err(bad_input!(
                "--encoder hm needs --hm or DCTLAB_HM: the path of an HM that is already built"
            ));
        }
        Ok(())
    }

    fn find(&self, paths: &EncoderPaths) -> Result<Installation> {
        let Some(path) = &paths.hm else {
            return Err(unsuitable!("HM was not given; use --hm or DCTLAB_HM"));
        };
        let found = find::whatever_is_at(path, paths.hm_config.as_deref())?;
        if found.files.decoder.is_none() {
            return Err(bad_input!(
                "HM's TAppDecoder is not near its encoder; build it too, since it checks each \
                 stream"
            ));
        }
        if !found.config_files.contains_key(&Config::Ai) {
            return Err(bad_input!(
                "HM's {} is not near its encoder; give its folder as --hm-config",
                config_name(Config::Ai)
            ));
        }
        Ok(found)
    }

    fn parts(&self, paths: &EncoderPaths) -> Vec<EncoderPart> {
        let found = match &paths.hm {
            Some(path) => find::whatever_is_at(path, paths.hm_config.as_deref()),
            None => Err(unsuitable!("give --hm or DCTLAB_HM")),
        };
        match found {
            Ok(found) => parts_of(&found),
            Err(error) => vec![part("encoder", Err(error))],
        }
    }

    /// The inverse table comes straight after the forward one.
    fn keeps_tables_at(&self, found: &TableSites, _smallest: &TableSites) -> bool {
        matches!(found.offsets[..], [forward, inverse] if inverse - forward == found.table_bytes())
    }

    fn expected_tables(&self) -> &'static str {
        "two side by side"
    }

    /// Its configuration file is empty, so that no setting of the user's can fail the proof.
    fn probe_request(&self, format: ClipFormat, qp: u8, size: usize) -> Result<Request> {
        // HM wants its smallest coding unit to be larger than its smallest transform.
        let unit = 2 * size;
        let log = size.ilog2();
        let mut request = plain_request("", format, 1, qp);
        request.add(&format!(
            "--Profile=main --IntraPeriod=1 --GOPSize=1 --MaxCUWidth={unit} --MaxCUHeight={unit} \
             --MaxPartitionDepth=1 --QuadtreeTULog2MaxSize={log} --QuadtreeTULog2MinSize={log} \
             --QuadtreeTUMaxDepthIntra=1 --QuadtreeTUMaxDepthInter=1 --RDOQ=0 --RDOQTS=0 \
             --SignHideFlag=0 --TransformSkip=0 --LoopFilterDisable=1 --SAO=0 --ScalingList=0"
        ));
        Ok(request)
    }

    fn request(&self, found: &Installation, coding: Coding) -> Result<Request> {
        match found.config_files.get(&coding.config) {
            Some(file) => request_with(file, coding),
            None => Err(unsuitable!(
                "HM's {} was not found; give its folder as --hm-config",
                config_name(coding.config)
            )),
        }
    }

    fn why_unused(&self, found: &Installation, config: Config, size: usize) -> Option<String> {
        let settings = HmSettings(found.config_files.get(&config)?);
        let setting = settings.quoted(blocks::barring_setting(&settings, config, size)?);
        Some(format!("{setting} leaves luma no {size}-point transform"))
    }

    fn reads_past(&self, found: &Installation, coding: Coding) -> bool {
        let Some(file) = found.config_files.get(&coding.config) else {
            return false;
        };
        let settings = HmSettings(file);
        !is_told_the_last_frame(coding.config, &settings)
            && settings.filters_past(coding.frames, coding.qp, &found.version)
    }

    fn seconds_per_megapixel(&self) -> f64 {
        15.0
    }

    fn read_log(&self, _folder: &Path, printed: &str, stream_bytes: usize) -> Result<Account> {
        log::parse(printed)?.account_for(stream_bytes)
    }

    fn decoder(&self, files: &EncoderFiles, folder: &Path) -> Result<Option<Tool>> {
        let Some(decoder) = &files.decoder else {
            return Ok(None);
        };
        // Some forks of the decoder abort unless they can write statistics there.
        std::fs::create_dir(folder.join("stat")).at(folder)?;
        let tool = Tool::new(decoder, folder).args(["-b", STREAM, "-o", DECODED]);
        Ok(Some(tool))
    }
}

fn part(name: &str, found: Result<String>) -> EncoderPart {
    EncoderPart::Plain {
        name: format!("hm {name}"),
        found,
    }
}

fn parts_of(found: &Installation) -> Vec<EncoderPart> {
    let encoder = format!("{}, at {}", found.version, found.files.program.display());
    let decoder = match &found.files.decoder {
        Some(path) => Ok(path.display().to_string()),
        None => Err(unsuitable!("build TAppDecoder too")),
    };
    let mut parts = vec![part("encoder", Ok(encoder)), part("decoder", decoder)];
    for config in Config::ALL {
        let name = config_name(config);
        let path = match found.config_files.get(&config) {
            Some(file) => Ok(file.path.display().to_string()),
            None => Err(unsuitable!("give the folder of {name} as --hm-config")),
        };
        parts.push(part(config.name(), path));
    }
    parts
}

fn request_with(file: &ConfigFile, coding: Coding) -> Result<Request> {
    let Coding { config, format, .. } = coding;
    let settings = HmSettings(file);
    settings.check(config)?;
    let mut request = plain_request(&file.text, format, coding.frames, coding.qp);
    if is_told_the_last_frame(config, &settings) {
        request.add(&format!("--LastValidFrame={}", coding.frames - 1));
    }
    if config == Config::Ra {
        let gop = settings.number("GOPSize").filter(|&gop| gop > 0);
        let gop = gop.ok_or_else(|| bad_input!("HM's {} gives no GOPSize", config_name(config)))?;
        let period = intra_period(format.rate, gop as usize);
        request.add(&format!("--IntraPeriod={period}"));
    }
    Ok(request)
}

/// The temporal filter would look at later frames, which a raw file has and a converted copy lacks.
/// The versions that know `TemporalFilterFutureRefs` can be told where to stop.
fn is_told_the_last_frame(config: Config, settings: &HmSettings) -> bool {
    config == Config::Ra && settings.number("TemporalFilterFutureRefs").is_some()
}

/// What every encode is given. `config` is the text of its configuration file.
fn plain_request(config: &str, format: ClipFormat, frames: usize, qp: u8) -> Request {
    let ClipFormat { size, rate } = format;
    let mut request = Request::new(size, frames);
    request.config = Some(config.to_owned());
    request.add(&format!(
        "-c {CONFIG} --InputFile={SOURCE} --BitstreamFile={STREAM} --ReconFile={RECONSTRUCTION} \
         --InputBitDepth=8 --SourceWidth={} --SourceHeight={} --FrameRate={:.0} \
         --FramesToBeEncoded={frames} --QP={qp} --SEIDecodedPictureHash=1",
        size.width,
        size.height,
        rate.get()
    ));
    // Older builds refuse a picture that is not a whole number of the smallest coding units.
    if size.width % MIN_CODING_UNIT != 0 || size.height % MIN_CODING_UNIT != 0 {
        request.add("--ConformanceWindowMode=1");
    }
    request
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The arguments that follow those which every encode is given.
    fn extra_arguments(config: Config, text: &str, size: &str) -> String {
        let file = ConfigFile {
            path: "a.cfg".into(),
            text: text.to_owned(),
        };
        let format = ClipFormat {
            size: size.parse().unwrap(),
            rate: "50".parse().unwrap(),
        };
        let coding = Coding {
            config,
            format,
            frames: 9,
            qp: 32,
        };
        let all = request_with(&file, coding).unwrap().arguments.join(" ");
        let (_, extra) = all.split_once("--SEIDecodedPictureHash=1").unwrap();
        extra.trim().to_owned()
    }

    #[test]
    fn padding_and_a_last_frame_are_asked_for_only_where_they_are_needed() {
        let old = "GOPSize : 8";
        let new = "GOPSize : 16 # Frames\nTemporalFilterFutureRefs : 4";
        let padded = "--ConformanceWindowMode=1";
        let stopped = "--LastValidFrame=8 --IntraPeriod=48";
        for (config, text, size, expected) in [
            (Config::Ai, new, "64x72", ""),
            (Config::Ai, new, "66x72", padded),
            (Config::Ai, new, "64x70", padded),
            (Config::Ra, old, "64x64", "--IntraPeriod=48"),
            (Config::Ra, new, "64x64", stopped),
        ] {
            assert_eq!(extra_arguments(config, text, size), expected);
        }
    }
}
