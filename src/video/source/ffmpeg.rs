//! Decodes and scales with FFmpeg's libraries.

use super::layout::Scan;
use super::upright::Posture;
use super::{Frames, Layout, Properties};
use crate::error::{Error, Result, bad_input};
use crate::video::clip::MAX_SIDE;
use crate::video::{Rate, Size};
use ffmpeg_next::format::Pixel;
use ffmpeg_next::software::scaling::{self, Flags};
use ffmpeg_next::{
    Error as FfmpegError, Packet, Rational, codec, color, decoder, format, frame, media,
};
use std::path::Path;

/// Bare streams, for which FFmpeg makes up 25 frames a second unless the stream has a rate.
const UNTIMED: [&str; 4] = ["h264", "hevc", "mjpeg", "m4v"];
/// The mean rate of an even clip is within this share of its nominal one.
const EVEN_RATE: f64 = 0.01;

fn load() -> Result<()> {
    #[cfg(target_os = "linux")]
    super::late_linking::load()?;
    ffmpeg_next::log::set_level(ffmpeg_next::log::Level::Quiet);
    ffmpeg_next::init().map_err(undecodable)
}

pub fn library_version() -> Result<String> {
    load()?;
    let version = codec::version();
    Ok(format!(
        "libavcodec {}.{}.{}",
        version >> 16,
        version >> 8 & 0xff,
        version & 0xff
    ))
}

struct Decoder {
    input: format::context::Input,
    stream: usize,
    /// As the container gives them.
    rates: StreamRates,
    codec: decoder::Video,
    frame: frame::Video,
    /// Whether [`Self::frame`] has been decoded ahead of its turn.
    ahead: bool,
}

fn undecodable(fault: FfmpegError) -> Error {
    bad_input!("it cannot be decoded: {fault}; check that it plays, or convert it to Y4M")
}

fn name(pixels: Pixel) -> &'static str {
    pixels
        .descriptor()
        .map_or("an unknown format", |descriptor| descriptor.name())
}

pub(super) fn open(path: &Path) -> Result<(Properties, Box<dyn Frames>)> {
    load()?;
    let mut decoder = Decoder::open(path).map_err(undecodable)?;
    if decoder.codec.width().max(decoder.codec.height()) as usize > MAX_SIDE {
        return Err(bad_input!("a clip's sides are at most {MAX_SIDE}"));
    }
    // Only a decoded frame shows the pixel format, the range and the interlacing.
    decoder.ahead = decoder.next().map_err(undecodable)?;
    if !decoder.ahead {
        return Err(bad_input!("it has no frames"));
    }
    Ok((decoder.properties(), Box::new(decoder)))
}

/// A stream's frame rates, each if it is known.
#[derive(Clone, Copy)]
struct StreamRates {
    nominal: Option<Rate>,
    mean: Option<Rate>,
}

impl StreamRates {
    fn differ(self) -> bool {
        let both = self.nominal.zip(self.mean);
        both.is_some_and(|(nominal, mean)| (mean.get() / nominal.get() - 1.0).abs() > EVEN_RATE)
    }

    fn likeliest(self) -> Option<Rate> {
        if self.differ() {
            self.mean
        } else {
            self.nominal.or(self.mean)
        }
    }
}

fn rate_of(fraction: Rational) -> Option<Rate> {
    let frames = fraction.numerator().try_into().ok()?;
    let seconds = fraction.denominator().try_into().ok()?;
    Rate::new(frames, seconds).ok()
}

fn sides_of(frame: &frame::Video) -> (usize, usize) {
    (frame.width() as usize, frame.height() as usize)
}

/// A display matrix is 3×3 integers, row by row.
fn posture_of(matrix: &[u8]) -> Option<Posture> {
    let &[a, b, _, c, d, ..] = matrix.as_chunks().0 else {
        return None;
    };
    Some(Posture::of_matrix([a, b, c, d].map(i32::from_ne_bytes)))
}

/// The planar format with the same chroma, for one in which each row has chroma of its own.
fn with_chroma_in_each_row(pixels: Pixel) -> Option<Pixel> {
    let descriptor = pixels.descriptor()?;
    match (descriptor.log2_chroma_w(), descriptor.log2_chroma_h()) {
        (0, 0) => Some(Pixel::YUV444P),
        (_, 0) => Some(Pixel::YUV422P),
        _ => None,
    }
}

fn is_rgb(pixels: Pixel) -> bool {
    ["rgb", "bgr", "gbr", "pal"]
        .iter()
        .any(|mark| name(pixels).contains(mark))
}

impl Decoder {
    fn open(path: &Path) -> Result<Self, FfmpegError> {
        // The prefix keeps a name with a colon from being taken for a network address.
        let input = format::input(&format!("file:{}", path.display()))?;
        let best = input.streams().best(media::Type::Video);
        let stream = best.ok_or(FfmpegError::StreamNotFound)?;
        let context = codec::Context::from_parameters(stream.parameters())?;
        Ok(Self {
            codec: context.decoder().video()?,
            rates: StreamRates {
                nominal: rate_of(stream.rate()),
                mean: rate_of(stream.avg_frame_rate()),
            },
            stream: stream.index(),
            input,
            frame: frame::Video::empty(),
            ahead: false,
        })
    }

    /// It must have decoded a frame.
    fn properties(&self) -> Properties {
        let mut rates = self.rates;
        if UNTIMED.contains(&self.input.format().name()) {
            rates.nominal = self.codec.frame_rate().and_then(rate_of);
            rates.mean = rates.nominal;
        }
        let frame = &self.frame;
        let pixels = name(frame.format());
        let is_plain = pixels.parse().ok() == Some(Layout::PLAIN);
        Properties {
            sides: sides_of(frame),
            posture: self.posture().unwrap_or_default(),
            rate: rates.likeliest(),
            other_pixels: (!is_plain).then(|| pixels.to_owned()),
            full_range: frame.color_range() == color::Range::JPEG && !is_rgb(frame.format()),
            interlaced: frame.is_interlaced(),
            // An interlaced stream's nominal rate may be that of its fields.
            uneven_rate: rates.differ() && !frame.is_interlaced(),
        }
    }

    /// By the display matrix of the first frame, or else that of the container.
    fn posture(&self) -> Option<Posture> {
        if let Some(matrix) = self.frame.side_data(frame::side_data::Type::DisplayMatrix) {
            return posture_of(matrix.data());
        }
        let stream = self.input.stream(self.stream)?;
        let mut all = stream.side_data();
        let matrix =
            all.find(|data| data.kind() == codec::packet::side_data::Type::DisplayMatrix)?;
        posture_of(matrix.data())
    }

    /// Decodes the next frame, if there is one.
    fn next(&mut self) -> Result<bool, FfmpegError> {
        loop {
            match self.codec.receive_frame(&mut self.frame) {
                Ok(()) if self.frame.is_corrupt() || self.frame.has_decode_errors() => {
                    return Err(FfmpegError::InvalidData);
                }
                Ok(()) => return Ok(true),
                Err(FfmpegError::Eof) => return Ok(false),
                Err(FfmpegError::Other {
                    errno: ffmpeg_next::error::EAGAIN,
                }) => {}
                Err(fault) => return Err(fault),
            }
            let mut packet = Packet::empty();
            match packet.read(&mut self.input) {
                Ok(()) if packet.stream() != self.stream => {}
                Ok(()) if packet.is_corrupt() => return Err(FfmpegError::InvalidData),
                Ok(()) => self.codec.send_packet(&packet)?,
                // This drains the frames that the decoder has held back.
                Err(FfmpegError::Eof) => self.codec.send_eof()?,
                Err(fault) => return Err(fault),
            }
        }
    }
}

impl Frames for Decoder {
    fn advance(&mut self) -> Result<bool> {
        let shape = |frame: &frame::Video| (frame.width(), frame.height(), frame.format());
        if self.ahead {
            self.ahead = false;
            return Ok(true);
        }
        let before = shape(&self.frame);
        let more = self.next().map_err(undecodable)?;
        if more && shape(&self.frame) != before {
            return Err(bad_input!(
                "its size or pixel format is not that of the frames before it; take fewer frames"
            ));
        }
        Ok(more)
    }

    fn current(&mut self) -> Result<Vec<u8>> {
        let frame = &self.frame;
        let sides = sides_of(frame);
        let scan = if frame.is_interlaced() {
            Scan::Interlaced
        } else {
            Scan::Progressive
        };
        // FFmpeg would dither, and squeeze full-range samples, so it converts only what is not
        // planar YUV.
        if let Ok(layout) = name(frame.format()).parse::<Layout>() {
            return layout.to_plain(packed(frame, layout), sides, scan);
        }
        // It would also mix the fields, so it is not left to halve their chroma.
        let planar = with_chroma_in_each_row(frame.format()).filter(|_| scan == Scan::Interlaced);
        let planar = planar.unwrap_or(Pixel::YUV420P);
        let layout: Layout = name(planar).parse()?;
        layout.to_plain(converted(frame, planar, sides)?, sides, scan)
    }
}

pub fn scale(plain: &[u8], sides: (usize, usize), size: Size) -> Result<Vec<u8>> {
    load()?;
    let mut frame = frame::Video::new(Pixel::YUV420P, sides.0 as u32, sides.1 as u32);
    let mut rest = plain;
    for (plane, (width, height)) in Layout::PLAIN.planes(sides).into_iter().enumerate() {
        let stride = frame.stride(plane);
        let samples = rest
            .split_off(..width * height)
            .expect("the frame is whole");
        let rows = frame.data_mut(plane).chunks_mut(stride);
        for (row, samples) in rows.zip(samples.chunks_exact(width)) {
            row[..width].copy_from_slice(samples);
        }
    }
    converted(&frame, Pixel::YUV420P, size.sides())
}

fn converted(
    frame: &frame::Video,
    planar: Pixel,
    (width, height): (usize, usize),
) -> Result<Vec<u8>> {
    let exact = Flags::BICUBIC | Flags::BITEXACT | Flags::ACCURATE_RND;
    let mut plain = frame::Video::empty();
    scaling::Context::get(
        frame.format(),
        frame.width(),
        frame.height(),
        planar,
        width as u32,
        height as u32,
        exact,
    )
    .and_then(|mut scaler| scaler.run(frame, &mut plain))
    .map_err(undecodable)?;
    Ok(packed(&plain, name(planar).parse()?))
}

/// A frame's planes one after another, without the padding that FFmpeg puts after each row.
fn packed(frame: &frame::Video, layout: Layout) -> Vec<u8> {
    let mut bytes = Vec::new();
    for (plane, (width, height)) in layout.planes(sides_of(frame)).into_iter().enumerate() {
        for row in frame.data(plane).chunks(frame.stride(plane)).take(height) {
            bytes.extend_from_slice(&row[..width * layout.sample_bytes()]);
        }
    }
    bytes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rgb_becomes_rec_601_in_the_limited_range() {
        // Every pixel is (200, 30, 60).
        let (properties, mut frames) = open(Path::new("tests/fixtures/clips/red-rgb.mkv")).unwrap();
        assert!(frames.advance().unwrap() && !properties.full_range);
        let found = frames.current().unwrap();
        let expected = [vec![88; 4096], vec![116; 1024], vec![200; 1024]].concat();
        assert!(
            found.len() == expected.len()
                && found.iter().zip(expected).all(|(a, b)| a.abs_diff(b) <= 1)
        );
    }

    #[test]
    fn scaling_keeps_the_slope_of_each_plane() {
        let ramps = |sides: (usize, usize), step: usize| -> Vec<u8> {
            let planes = Layout::PLAIN.planes(sides).into_iter().zip([0, 20, 90]);
            let sample = move |at: usize, width: usize| step * (at % width + at / width) + step / 2;
            planes
                .flat_map(|((width, height), base)| {
                    (0..width * height).map(move |at| (base + sample(at, width)) as u8)
                })
                .collect()
        };
        let found = scale(
            &ramps((80, 72), 1),
            (80, 72),
            Size {
                width: 40,
                height: 36,
            },
        )
        .unwrap();
        let expected = ramps((40, 36), 2);
        assert!(
            found.len() == expected.len()
                && found.iter().zip(expected).all(|(a, b)| a.abs_diff(b) <= 1)
        );
    }

    #[test]
    fn the_version_in_keys_is_the_librarys() {
        let major = ffmpeg_next::ffi::LIBAVCODEC_VERSION_MAJOR;
        assert!(
            library_version()
                .unwrap()
                .starts_with(&format!("libavcodec {major}."))
        );
    }

    /// At this ratio, the filter's smallest taps differ unless FFmpeg is asked to be exact.
    #[test]
    #[ignore = "needs the tool versions in tests/fixtures/pinned-tools.txt"]
    fn needs_pinned_tools_snapshots_of_scaling() {
        let mut noise = vec![0; Layout::PLAIN.frame_bytes((402, 128))];
        fastrand::Rng::with_seed(0).fill(&mut noise);
        let scaled = scale(
            &noise,
            (402, 128),
            Size {
                width: 72,
                height: 64,
            },
        )
        .unwrap();
        crate::snapshot::check(
            "scaling",
            &format!("{:.16}", blake3::hash(&scaled).to_hex()),
        );
    }
}
