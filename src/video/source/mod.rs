//! Reads clips as people have them, and gives 8-bit 4:2:0 frames.

#[cfg_attr(not(feature = "ffmpeg"), path = "no_ffmpeg.rs")]
mod ffmpeg;
#[cfg(all(feature = "ffmpeg", target_os = "linux"))]
mod late_linking;
mod layout;
mod marks;
pub mod name;
mod planar;
mod raw;
mod raw_bytes;
mod reading;
mod upright;
pub mod y4m;

use super::clip::{ClipFormat, Rate, Size};
use crate::error::{Result, bad_input};
use crate::files;
pub use ffmpeg::library_version;
pub use layout::Layout;
use serde::{Deserialize, Serialize};
use std::path::Path;
use upright::Posture;

/// What a user or a manifest says of a clip.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Given {
    /// That of raw frames, or what to scale others to.
    pub size: Option<Size>,
    pub rate: Option<Rate>,
    /// Of raw frames.
    pub layout: Option<Layout>,
}

/// What a file says of itself.
#[derive(Debug, Default)]
pub struct Properties {
    /// As its frames are stored.
    pub sides: (usize, usize),
    pub posture: Posture,
    pub rate: Option<Rate>,
    /// The name of its pixel format, unless that is 8-bit 4:2:0.
    pub other_pixels: Option<String>,
    pub full_range: bool,
    pub interlaced: bool,
    pub uneven_rate: bool,
}

trait Frames {
    /// Moves to the next frame, if there is one.
    fn advance(&mut self) -> Result<bool>;
    /// That frame as 8-bit 4:2:0, at its own size and in its own range.
    fn current(&mut self) -> Result<Vec<u8>>;
}

pub struct Source {
    pub title: String,
    pub format: ClipFormat,
    /// What is done to it or should be known of it, as the ends of sentences.
    pub notices: Vec<String>,
    /// How a raw file is read, as the end of a sentence. Any other file says so itself.
    pub reading: Option<String>,
    /// Whether the file is these frames and nothing else, so that an encoder can read it.
    pub is_plain: bool,
    name: String,
    sides: (usize, usize),
    posture: Posture,
    frames: Box<dyn Frames>,
    /// How many frames at its start are passed over.
    skipped: usize,
}

const CLIP_EXTENSIONS: &str = "yuv y4m mp4 m4v mkv mov avi webm mpg mpeg ts m2ts mts mxf flv wmv \
                               ogv ivf 264 h264 265 h265 hevc";
const RAW_EXTENSIONS: [&str; 4] = ["yuv", "raw", "i420", "iyuv"];

pub fn is_clip(path: &Path) -> bool {
    let extension = files::extension(path);
    CLIP_EXTENSIONS.split(' ').any(|known| known == extension) && !path.is_dir()
}

impl Properties {
    /// The size and the rate at which the clip is coded. What is given comes first.
    fn format(&self, given: Given) -> Result<ClipFormat> {
        let (width, height) = self.posture.sides_shown(self.sides);
        let size = match given.size {
            Some(size) => size,
            None => Size::new(width, height)
                .map_err(|error| bad_input!("{error}; give --size to scale it"))?,
        };
        let Some(rate) = given.rate.or(self.rate) else {
            return Err(bad_input!("its frame rate is not known; give --fps"));
        };
        Ok(ClipFormat { size, rate })
    }

    /// What is done to the clip to code it in `format`, as the ends of sentences.
    fn notices(&self, format: ClipFormat, given: Given) -> Vec<String> {
        let ClipFormat { size, rate } = format;
        let mut notices = Vec::new();
        if let Some(other) = &self.other_pixels {
            notices.push(format!("is converted from {other} to 8-bit 4:2:0"));
        }
        notices.extend(self.posture.notice().map(str::to_owned));
        let (width, height) = self.posture.sides_shown(self.sides);
        if (width, height) != size.sides() {
            notices.push(format!("is scaled from {width}x{height} to {size}"));
        }
        if let Some(own) = self.rate.filter(|&own| own != rate) {
            notices.push(format!(
                "is taken at {rate} frames a second, not its own {own}"
            ));
        }
        if self.uneven_rate && given.rate.is_none() {
            notices.push(format!(
                "has an uneven frame rate, taken as its mean of {rate}"
            ));
        }
        if self.full_range {
            notices.push("has full-range samples, which stay as they are".to_owned());
        }
        if self.interlaced {
            notices.push("is interlaced, and is coded as whole frames".to_owned());
            if height != size.height {
                notices.push("has its two fields blended by the scaling".to_owned());
            }
        }
        notices
    }

    fn raw_reading(&self, format: ClipFormat) -> String {
        let ClipFormat { size, rate } = format;
        let plain = Layout::PLAIN.to_string();
        let pixels = self.other_pixels.as_ref().unwrap_or(&plain);
        format!("is read as raw {pixels}, {size} at {rate} frames a second")
    }
}

impl Source {
    pub fn open(path: &Path, given: Given) -> Result<Self> {
        let name = path.display().to_string();
        Self::open_as(path, given, name.clone()).map_err(|error| error.within(name))
    }

    fn open_as(path: &Path, given: Given, name: String) -> Result<Self> {
        let mut title = files::stem(path);
        let extension = files::extension(path);
        let is_y4m = y4m::has_signature(path)?;
        let is_raw = !is_y4m && RAW_EXTENSIONS.contains(&extension.as_str());
        let (found, frames): (Properties, Box<dyn Frames>) = if is_raw {
            let named = name::parse(&title);
            title = named.title.clone();
            planar::raw(path, &named, given)?
        } else if is_y4m {
            planar::y4m(path)?
        } else if marks::may_be_foreign(&extension) {
            return Err(raw::not_planar(&extension, "convert it to Y4M"));
        } else {
            ffmpeg::open(path)?
        };
        let format = found.format(given)?;
        Ok(Self {
            title,
            format,
            notices: found.notices(format, given),
            reading: is_raw.then(|| found.raw_reading(format)),
            is_plain: is_raw && found.other_pixels.is_none(),
            name,
            sides: found.sides,
            posture: found.posture,
            frames,
            skipped: 0,
        })
    }

    /// Passes over its first `skipped` frames.
    pub fn after(self, skipped: usize) -> Self {
        Self { skipped, ..self }
    }

    /// Up to `limit`, without converting any.
    pub fn count(self, limit: usize) -> Result<usize> {
        self.walk(limit, |_, _| Ok(()))
    }

    /// Hands up to `limit` frames to `take`, and counts them.
    pub fn each_frame(
        self,
        limit: usize,
        mut take: impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<usize> {
        let Self {
            sides: stored,
            posture,
            ..
        } = self;
        let sides = posture.sides_shown(stored);
        let size = self.format.size;
        let upright_and_scaled = |frame: Vec<u8>| {
            let frame = posture.shown(frame, stored);
            if sides == size.sides() {
                Ok(frame)
            } else {
                ffmpeg::scale(&frame, sides, size)
            }
        };
        self.walk(limit, |frames, place| {
            let frame = frames.current().and_then(upright_and_scaled);
            take(&frame.map_err(|error| error.within(place))?)
        })
    }

    /// Stops at each frame that is wanted. `visit` also gets the frame's place, for its errors.
    fn walk(
        mut self,
        limit: usize,
        mut visit: impl FnMut(&mut dyn Frames, &str) -> Result<()>,
    ) -> Result<usize> {
        let mut count = 0;
        for index in 0..self.skipped.saturating_add(limit) {
            let place = format!("{}: frame {}", self.name, index + 1);
            let advanced = self.frames.advance();
            if !advanced.map_err(|error| error.within(&place))? {
                break;
            }
            if index >= self.skipped {
                visit(&mut *self.frames, &place)?;
                count += 1;
            }
        }
        Ok(count)
    }
}
