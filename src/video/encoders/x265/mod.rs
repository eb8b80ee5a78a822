//! x265, which is found on the path. It is quick, but has one table for both directions.

mod assembly;

use crate::error::{Result, failed, unsuitable};
use crate::version::Least;
use crate::video::clip::{ClipFormat, Size};
use crate::video::config::{Config, intra_period};
use crate::video::encoder::{
    Account, Encoder, EncoderFiles, EncoderPart, EncoderPaths, Installation,
};
use crate::video::planes::Yuv;
use crate::video::request::{Coding, RECONSTRUCTION, Request, SOURCE, STREAM};
use crate::video::tables::{TableSites, Tables};
use crate::{files, tool};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

const FRAME_LOG: &str = "frames.csv";
/// Repeatable, tuned for PSNR, and with no text in the stream.
const FLAGS: &str =
    "--preset slow --tune psnr --no-info --no-scenecut --frame-threads 1 --pools none --no-wpp";
/// The assembly has tables of its own, and differs with the processor. So an encode is defined by
/// what x265 does without it.
const NO_ASSEMBLY: &str = "--no-asm";
const GOP: usize = 8;
const MIN_CODING_UNIT: usize = 8;

const LEAST: Least = Least {
    version: "1.8",
    lacking: "--csv-log-level",
    newer: "Debian 12, Ubuntu 22.04 and conda-forge have one",
};

pub struct X265;

impl Encoder for X265 {
    fn name(&self) -> &'static str {
        "x265"
    }

    fn find(&self, _: &EncoderPaths) -> Result<Installation> {
        let found = find_any_age()?;
        LEAST.check(self.name(), &found.version)?;
        Ok(found)
    }

    fn parts(&self, _: &EncoderPaths) -> Vec<EncoderPart> {
        vec![EncoderPart::Versioned {
            name: self.name(),
            least: LEAST,
            found: find_any_age().map(|found| (found.version, found.files.program)),
        }]
    }

    fn stand_in_notice(&self) -> Option<&'static str> {
        Some("Stand-in: x265 in place of HM, the HEVC reference software; give --hm.")
    }

    fn check_tables(&self, tables: &Tables) -> Result<()> {
        let size = tables.size;
        if tables.forward != tables.inverse {
            return Err(unsuitable!(
                "x265 has one table for both directions, but the {size}-point forward and inverse \
                 tables differ; use --hm"
            ));
        }
        let first_row = &tables.forward[..size];
        if first_row.iter().any(|&entry| entry != 64) {
            return Err(unsuitable!(
                "x265 inverts blocks with only a DC coefficient as if row 1 were constant and \
                 positive; use --hm"
            ));
        }
        Ok(())
    }

    /// It has a copy for each bit depth that it was built for, and another for that depth's
    /// assembly.
    fn keeps_tables_at(&self, found: &TableSites, smallest: &TableSites) -> bool {
        let copies = found.offsets.len();
        (1..=6).contains(&copies) && copies == smallest.offsets.len()
    }

    fn expected_tables(&self) -> &'static str {
        "one to six, alike for each size"
    }

    fn probe_request(&self, format: ClipFormat, qp: u8, size: usize) -> Result<Request> {
        let mut request = plain_request(Coding {
            config: Config::Ai,
            format,
            frames: 1,
            qp,
        })?;
        let unit = size.max(16);
        request.add(&format!(
            "--ctu {unit} --min-cu-size {unit} --max-tu-size {size} --tu-intra-depth 1 \
             --rdoq-level 0 --no-signhide --no-deblock --no-sao"
        ));
        Ok(request)
    }

    fn why_unchanged(&self, stock: &EncoderFiles) -> Option<String> {
        let (name, library) = stock.library.as_ref()?;
        Some(format!(
            "{} does not compute with the copy of {name} that LD_PRELOAD gives it in place of {}; \
             a program ignores that if it is set-uid or has an encoder linked in. Use another \
             build of x265, or --hm",
            stock.program.display(),
            library.display()
        ))
    }

    fn request(&self, _: &Installation, coding: Coding) -> Result<Request> {
        plain_request(coding)
    }

    fn with_assembly(&self, request: &Request) -> Option<Request> {
        let mut request = request.clone();
        request.arguments.retain(|argument| argument != NO_ASSEMBLY);
        Some(request)
    }

    fn with_exact_assembly(&self, holder: Vec<u8>, is_injected: bool) -> Option<Vec<u8>> {
        assembly::with_exact_assembly(holder, is_injected)
    }

    fn seconds_per_megapixel(&self) -> f64 {
        2.0
    }

    fn read_log(&self, folder: &Path, _printed: &str, _stream_bytes: usize) -> Result<Account> {
        read_frame_log(&files::read_long_text(&folder.join(FRAME_LOG))?)
    }

    /// It pads a picture to whole coding units, and counts the error in the rows below it.
    fn logs_padding(&self, size: Size) -> bool {
        !size.height.is_multiple_of(MIN_CODING_UNIT)
    }
}

fn find_any_age() -> Result<Installation> {
    let program = tool::find(&["x265"], "apt install x265")?;
    let ldd = tool::find(
        &["ldd"],
        "injection into x265 works on Linux only; use --hm",
    )?;
    let (banner, linked) = rayon::join(
        || tool::query(&program, &["--version"]),
        || tool::query(&ldd, &[&program.to_string_lossy()]),
    );
    let version = version_in(&banner?)
        .ok_or_else(|| unsuitable!("{} does not say that it is x265", program.display()))?;
    Ok(Installation {
        files: EncoderFiles {
            program,
            library: linked?.lines().find_map(library_in),
            decoder: None,
        },
        version,
        config_files: BTreeMap::new(),
    })
}

fn version_in(banner: &str) -> Option<String> {
    let (_, rest) = banner.split_once("HEVC encoder version ")?;
    let number = rest.split_whitespace().next()?;
    Some(format!("x265 {number}"))
}

/// The name and the file of `libx265`, if this line of `ldd`'s is about it.
fn library_in(line: &str) -> Option<(String, PathBuf)> {
    let (entry, _address) = line.trim().rsplit_once(" (")?;
    // A library that was linked by its whole path has no arrow.
    let (name, place) = entry.split_once(" => ").unwrap_or((entry, entry));
    let name = files::name(Path::new(name));
    name.starts_with("libx265").then(|| (name, place.into()))
}

fn plain_request(coding: Coding) -> Result<Request> {
    let Coding { frames, qp, .. } = coding;
    let ClipFormat { size, rate } = coding.format;
    let structure = match coding.config {
        Config::Ai => "--keyint 1 --ipratio 1".to_owned(),
        Config::Ra => format!(
            "--keyint {} --bframes {} --b-adapt 0",
            intra_period(rate, GOP),
            GOP - 1
        ),
        Config::LdP => "--keyint -1 --bframes 0".to_owned(),
        Config::LdB => return Err(unsuitable!("x265 has no low delay B; give --hm")),
    };
    let mut request = Request::new(size, frames);
    request.add(&format!(
        "--input {SOURCE} --input-res {size} --fps {rate} --frames {frames} --qp {qp} {FLAGS} \
         {NO_ASSEMBLY} {structure} --output {STREAM} --recon {RECONSTRUCTION} --psnr --csv \
         {FRAME_LOG} --csv-log-level 1 --no-progress"
    ));
    Ok(request)
}

/// The log has a line of headings, and then one for each frame in coding order.
fn read_frame_log(csv: &str) -> Result<Account> {
    let mut rows = csv
        .lines()
        .take_while(|line| !line.trim().is_empty())
        .map(|line| line.split(',').map(str::trim).collect::<Vec<_>>());
    let headings = rows.next().unwrap_or_default();

    let mut frames = Vec::new();
    let mut bits = 0.0;
    let mut last_idr = 0;
    for row in rows {
        let number = |heading: &str| number_under(heading, &headings, &row);
        // The picture order count starts again at each IDR picture.
        let poc = number("POC")? as usize;
        if poc == 0 {
            last_idr = frames.len();
        }
        let psnr = Yuv {
            y: number("Y PSNR")?,
            u: number("U PSNR")?,
            v: number("V PSNR")?,
        };
        frames.push((last_idr + poc, psnr));
        bits += number("Bits")?;
    }
    frames.sort_by_key(|&(place, _)| place);
    Ok(Account {
        psnrs: frames.into_iter().map(|(_, psnr)| psnr).collect(),
        bits: bits as u64,
    })
}

fn number_under(heading: &str, headings: &[&str], row: &[&str]) -> Result<f64> {
    let column = headings.iter().position(|&known| known == heading);
    let number = column.and_then(|column| row.get(column)?.parse().ok());
    number.ok_or_else(|| failed!("x265's {FRAME_LOG} does not give each frame's {heading}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn frames_come_in_display_order_across_idr_pictures() {
        let mut csv = "POC, Bits, Y PSNR, U PSNR, V PSNR\n".to_owned();
        for (poc, y) in [(0, 1), (2, 3), (1, 2), (0, 4), (2, 6), (1, 5)] {
            csv += &format!("{poc}, 10, {y}, 0, 0\n");
        }
        let expected = Account {
            psnrs: (1..=6).map(|y| [y.into(), 0.0, 0.0].into()).collect(),
            bits: 60,
        };
        assert_eq!(read_frame_log(&csv).unwrap(), expected);
    }
}
