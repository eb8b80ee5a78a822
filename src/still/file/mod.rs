//! Image files, as 8-bit grey. Each format is decoded to a [`Raster`], which is then made grey.

mod depth;
mod error;
mod jpeg;
mod pnm;
mod raster;
mod restarts;
mod tiff;

use super::Picture;
use crate::panics;
pub use depth::NarrowRange;
pub use error::PictureFileError;
use image::codecs::jpeg::JpegDecoder;
use image::codecs::pnm::PnmDecoder;
use image::{
    DynamicImage, ExtendedColorType, ImageDecoder, ImageEncoder, ImageFormat, ImageReader, Limits,
};
use pnm::PnmFile;
use raster::Raster;
pub use raster::{Bits, BitsOutOfRange};
use std::fs::File;
use std::io::{BufReader, Cursor};
use std::path::Path;

const MAX_MEGAPIXELS: usize = 200;

/// Why a file cannot be decoded, in our words or a decoder's.
type DecodingFault = Box<dyn std::error::Error + Send + Sync>;
type Result<T, E = PictureFileError> = std::result::Result<T, E>;

/// What a file says of itself.
pub struct Header {
    pub width: usize,
    pub height: usize,
    pub sixteen_bits: bool,
    pub alpha: bool,
    pub more_pages: bool,
    /// What else is odd about the file, as a notice that the file's name can follow.
    pub remark: Option<&'static str>,
}

/// By its name if that says so, so that a damaged image is an error rather than a file passed over.
pub fn is_image(path: &Path) -> bool {
    if path.is_dir() {
        return false;
    }
    ImageFormat::from_path(path).is_ok() || (path.is_file() && Header::of(path).is_ok())
}

/// One byte to a pixel is grey, three are RGB.
pub fn png(width: usize, height: usize, samples: &[u8]) -> image::ImageResult<Vec<u8>> {
    let colour = if samples.len() == width * height {
        ExtendedColorType::L8
    } else {
        ExtendedColorType::Rgb8
    };
    let mut bytes = Vec::new();
    let encoder = image::codecs::png::PngEncoder::new(&mut bytes);
    encoder.write_image(samples, width as u32, height as u32, colour)?;
    Ok(bytes)
}

/// Whether a picture of 16-bit samples uses only a small part of their range. Alpha does not count.
pub fn narrow_range(path: &Path) -> Result<Option<NarrowRange>> {
    Ok(NarrowRange::of(decode(path)?.samples))
}

impl Header {
    pub fn of(path: &Path) -> Result<Self> {
        let reader = reader(path)?;
        let header = decoding(path, || match reader.format() {
            Some(ImageFormat::Tiff) => tiff::header(reader.into_inner()),
            Some(ImageFormat::Jpeg) => {
                let stream = jpeg::Stream::parse(&std::fs::read(path)?)?;
                Ok(usual_header(&jpeg_decoder(&stream)?))
            }
            Some(ImageFormat::Pnm) => {
                let file = PnmFile::parse(std::fs::read(path)?)?;
                Ok(Header {
                    more_pages: file.more_pages,
                    remark: file.remark,
                    ..usual_header(&PnmDecoder::new(Cursor::new(file.bytes))?)
                })
            }
            _ => Ok(usual_header(&usual_decoder(reader)?)),
        })?;
        let Self { width, height, .. } = header;
        match width * height {
            0 => Err(unreadable(path, "it has no pixels".into())),
            pixels if pixels > MAX_MEGAPIXELS * 1_000_000 => Err(PictureFileError::TooLarge {
                path: path.to_owned(),
                width,
                height,
                max_megapixels: MAX_MEGAPIXELS,
            }),
            _ => Ok(header),
        }
    }

    pub fn megapixels(&self) -> f64 {
        (self.width * self.height) as f64 / 1e6
    }
}

impl Picture {
    /// Reads a PNG, TIFF, JPEG, BMP, PNM or WebP file, as the program does.
    ///
    /// The picture is turned upright, and loses its alpha channel. Colour becomes grey by the
    /// weights of Rec. 601, as in MATLAB. Samples of 16 bits are taken to use all 16.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, PictureFileError> {
        Self::open_with_depth(path.as_ref(), None)
    }

    /// `bits` is the true depth of 16-bit samples.
    pub(crate) fn open_with_depth(path: &Path, bits: Option<Bits>) -> Result<Self> {
        let mut raster = decode(path)?;
        if let Some(bits) = bits {
            raster
                .narrow_to(bits)
                .map_err(|used| PictureFileError::TooDeep {
                    path: path.to_owned(),
                    used,
                    stated: bits.get(),
                })?;
        }
        Ok(raster.into_grey())
    }
}

fn decode(path: &Path) -> Result<Raster> {
    // This refuses a picture that is too large before any memory is taken for it.
    Header::of(path)?;
    let reader = reader(path)?;
    decoding(path, || match reader.format() {
        Some(ImageFormat::Tiff) => tiff::decode(std::fs::read(path)?),
        Some(ImageFormat::Jpeg) => {
            let stream = jpeg::Stream::parse(&std::fs::read(path)?)?;
            stream.check_whole()?;
            usual_raster(Box::new(jpeg_decoder(&stream)?))
        }
        Some(ImageFormat::Pnm) => {
            let file = PnmFile::parse(std::fs::read(path)?)?;
            usual_raster(Box::new(PnmDecoder::new(Cursor::new(file.bytes))?))
        }
        _ => usual_raster(Box::new(usual_decoder(reader)?)),
    })
}

/// Runs a decoder, so that whatever stops it, a panic included, is an error that names the file.
fn decoding<T>(path: &Path, work: impl FnOnce() -> Result<T, DecodingFault>) -> Result<T> {
    match panics::catch(work) {
        Ok(outcome) => outcome.map_err(|fault| unreadable(path, fault)),
        Err(panic) => Err(PictureFileError::DecoderCrashed {
            path: path.to_owned(),
            panic: panic.to_string(),
        }),
    }
}

fn unreadable(path: &Path, cause: DecodingFault) -> PictureFileError {
    let path = path.to_owned();
    PictureFileError::Undecodable { path, cause }
}

/// Its format is that of the file's first bytes, or else that of its name.
fn reader(path: &Path) -> Result<ImageReader<BufReader<File>>> {
    ImageReader::open(path)
        .and_then(ImageReader::with_guessed_format)
        .map_err(|cause| PictureFileError::Io {
            path: path.to_owned(),
            cause,
        })
}

fn jpeg_decoder(stream: &jpeg::Stream) -> Result<impl ImageDecoder, DecodingFault> {
    Ok(JpegDecoder::new(Cursor::new(stream.bytes()))?)
}

fn usual_decoder(
    mut reader: ImageReader<BufReader<File>>,
) -> Result<impl ImageDecoder, DecodingFault> {
    // The limit on pixels stands for the decoder's own.
    reader.limits(Limits::no_limits());
    Ok(reader.into_decoder()?)
}

fn usual_header(decoder: &dyn ImageDecoder) -> Header {
    let colour = decoder.color_type();
    let (width, height) = decoder.dimensions();
    Header {
        width: width as usize,
        height: height as usize,
        sixteen_bits: colour.bytes_per_pixel() > colour.channel_count(),
        alpha: colour.has_alpha(),
        more_pages: false,
        remark: None,
    }
}

fn usual_raster(mut decoder: Box<dyn ImageDecoder + '_>) -> Result<Raster, DecodingFault> {
    let orientation = decoder.orientation()?;
    let image = DynamicImage::from_decoder(decoder)?;
    Ok(Raster::of(image, orientation))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_in_a_decoder_is_a_failure_that_names_the_file() {
        let outcome: Result<()> = decoding(Path::new("set/odd.tif"), || panic!("out of bounds"));
        let error = crate::error::Error::from(outcome.unwrap_err());
        let start = "set/odd.tif: the image decoder crashed on it: out of bounds";
        assert!(error.message.starts_with(start), "{error}");
        assert_eq!(error.exit_status(), 1);
    }
}
