//! Reads files of uncoded frames, which are raw or Y4M.

use super::layout::Scan;
use super::name::ClipName;
use super::raw_bytes::RawBytes;
use super::reading::{read_at, unreadable};
use super::{Frames, Given, Layout, Properties, raw, y4m};
use crate::error::{Result, bad_input};
use std::fs::File;
use std::path::Path;

const MAX_HEADER_BYTES: usize = 1024;

struct Planar {
    file: File,
    length: usize,
    sides: (usize, usize),
    layout: Layout,
    /// Whether each frame has a line before it.
    headed: bool,
    /// Whether the file says that it has fields.
    interlaced: bool,
    /// That of the current frame.
    scan: Scan,
    /// What each frame takes after that line.
    stride: usize,
    /// Where the current frame ends.
    end: usize,
}

pub fn raw(path: &Path, named: &ClipName, given: Given) -> Result<(Properties, Box<dyn Frames>)> {
    let sides = raw::check_name(named, given)?.sides();
    let planar = Planar::open(path)?;
    let content = RawBytes {
        file: &planar.file,
        length: planar.length,
        sides,
    };
    let layout = raw::layout(&named.marks, given, &content)?;
    let properties = Properties {
        sides,
        rate: named.rate,
        other_pixels: layout.if_other(),
        ..Default::default()
    };
    let frames = Planar {
        sides,
        layout,
        stride: layout.frame_bytes(sides),
        ..planar
    };
    Ok((properties, Box::new(frames)))
}

pub fn y4m(path: &Path) -> Result<(Properties, Box<dyn Frames>)> {
    let mut planar = Planar::open(path)?;
    let y4m::Y4mHeader {
        properties,
        layout,
        alpha,
    } = y4m::parse(&planar.line()?)?;
    let sides = properties.sides;
    let (width, height) = sides;
    let alpha_bytes = if alpha { width * height } else { 0 };
    let frames = Planar {
        sides,
        layout,
        headed: true,
        interlaced: properties.interlaced,
        stride: layout.frame_bytes(sides) + alpha_bytes,
        ..planar
    };
    Ok((properties, Box::new(frames)))
}

impl Planar {
    fn open(path: &Path) -> Result<Self> {
        let file = File::open(path).map_err(unreadable)?;
        let length = file.metadata().map_err(unreadable)?.len() as usize;
        Ok(Self {
            file,
            length,
            sides: (0, 0),
            layout: Layout::PLAIN,
            headed: false,
            interlaced: false,
            scan: Scan::Progressive,
            stride: 0,
            end: 0,
        })
    }

    fn read(&self, start: usize, length: usize) -> Result<Vec<u8>> {
        read_at(&self.file, start, length)
    }

    fn line(&mut self) -> Result<String> {
        let bytes = self.read(self.end, MAX_HEADER_BYTES.min(self.length - self.end))?;
        let length = memchr::memchr(b'\n', &bytes)
            .ok_or_else(|| bad_input!("a Y4M header has no end; the file is damaged"))?;
        self.end += length + 1;
        Ok(String::from_utf8_lossy(&bytes[..length]).into_owned())
    }
}

impl Frames for Planar {
    fn advance(&mut self) -> Result<bool> {
        if self.end == self.length {
            return Ok(false);
        }
        if self.headed {
            let line = self.line()?;
            if !line.starts_with("FRAME") {
                return Err(bad_input!(
                    "it does not start with FRAME; the file is damaged, or its header is wrong"
                ));
            }
            self.scan = y4m::scan_of_frame(&line, self.interlaced);
        }
        if self.length - self.end < self.stride {
            return Err(bad_input!(
                "the file ends within it; get it again, or take fewer frames"
            ));
        }
        self.end += self.stride;
        Ok(true)
    }

    fn current(&mut self) -> Result<Vec<u8>> {
        let start = self.end - self.stride;
        let frame = self.read(start, self.layout.frame_bytes(self.sides))?;
        self.layout.to_plain(frame, self.sides, self.scan)
    }
}
