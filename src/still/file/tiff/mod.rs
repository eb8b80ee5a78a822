//! TIFF, in strips or tiles, with its samples together or in planes.
//!
//! The `tiff` crate only decompresses each strip or tile here. Its own assembly panics on tiles in
//! planes, and it refuses or misreads palettes, extra samples and a reversed order of bits.

mod chunks;
mod directory;
mod ycbcr;

use super::raster::{Colours, Raster};
use super::{DecodingFault, Header};
use directory::{FirstPage, TiffEditor};
use image::metadata::Orientation;
use std::io::{Cursor, Read, Seek};
use std::ops::Range;
use tiff::decoder::{ChunkType, Decoder};
use tiff::tags::Tag;
use ycbcr::YCbCr;

/// Values of the tag PhotometricInterpretation.
const WHITE_IS_ZERO: u16 = 0;
const BLACK_IS_ZERO: u16 = 1;
const RGB: u16 = 2;
const PALETTE: u16 = 3;
const CMYK: u16 = 5;
const YCBCR: u16 = 6;
/// The tag Compression's value for JPEG, whose decoder gives chroma at full size.
const JPEG: u16 = 7;
/// The tag FillOrder's value where each byte starts with its lowest bit.
const LOWEST_BIT_FIRST: u16 = 2;

const THUMBNAIL_FIRST: &str = "The thumbnail that comes before the picture is passed over";
const THUMBNAIL_ALONE: &str = "Warning: the only picture in the file is marked as a reduced copy";

/// How the first page's samples are stored.
struct TiffLayout {
    header: Header,
    colours: Colours,
    bits: usize,
    /// The samples of a pixel within one strip or tile: 1 if they lie in planes.
    samples_together: usize,
    is_jpeg: bool,
    /// With this, what is stored in place of each pixel is one of its units.
    ycbcr: Option<YCbCr>,
}

/// Each type of reader would have the whole decoder compiled again, so all are made this one.
trait TiffSource: Read + Seek {}

impl<Reader: Read + Seek> TiffSource for Reader {}

type TiffDecoder<'a> = Decoder<Box<dyn TiffSource + 'a>>;

fn decoder_of<'a>(reader: impl TiffSource + 'a) -> Result<TiffDecoder<'a>, DecodingFault> {
    let reader: Box<dyn TiffSource> = Box::new(reader);
    Ok(Decoder::new(reader)?)
}

impl TiffLayout {
    /// How many pixels across and down are stored as one.
    fn unit(&self) -> (usize, usize) {
        let ycbcr = self.ycbcr.as_ref();
        ycbcr.map_or((1, 1), |ycbcr| (ycbcr.across, ycbcr.down))
    }

    fn in_units(&self, width: usize, height: usize) -> (usize, usize) {
        let (across, down) = self.unit();
        (width.div_ceil(across), height.div_ceil(down))
    }

    /// The samples of a unit that make its colour.
    fn channels(&self) -> usize {
        let ycbcr = self.ycbcr.as_ref();
        ycbcr.map_or(self.colours.channels(), YCbCr::samples_of_a_unit)
    }
}

pub fn header(mut file: impl Read + Seek) -> Result<Header, DecodingFault> {
    let mut decoder = decoder_of(&mut file)?;
    if let FirstPage::Picture = directory::first_page(&mut decoder)? {
        return Ok(layout(&mut decoder)?.header);
    }
    drop(decoder);
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    let remark = pass_over_thumbnails(&mut bytes)?;
    let header = layout(&mut decoder_of(Cursor::new(&bytes))?)?.header;
    Ok(Header { remark, ..header })
}

/// Makes the picture itself the first page, and gives what to say of that.
fn pass_over_thumbnails(bytes: &mut [u8]) -> Result<Option<&'static str>, DecodingFault> {
    let first_page = directory::first_page(&mut decoder_of(Cursor::new(&*bytes))?)?;
    Ok(match first_page {
        FirstPage::Picture => None,
        FirstPage::Thumbnail(None) => Some(THUMBNAIL_ALONE),
        FirstPage::Thumbnail(Some(picture)) => {
            TiffEditor::new(bytes)?.start_at(picture);
            Some(THUMBNAIL_FIRST)
        }
    })
}

pub fn decode(mut bytes: Vec<u8>) -> Result<Raster, DecodingFault> {
    pass_over_thumbnails(&mut bytes)?;
    let mut decoder = decoder_of(Cursor::new(&bytes))?;
    let layout = layout(&mut decoder)?;
    let orientation = first(&mut decoder, Tag::Orientation, 1)?;
    let orientation = u8::try_from(orientation).ok();
    let is_reversed = first(&mut decoder, Tag::FillOrder, 1)? == LOWEST_BIT_FIRST;
    let chunks = chunk_ranges(&mut decoder)?;
    let chunk_sides = decoder.chunk_dimensions();
    drop(decoder);

    // The decoder would take an empty chunk from elsewhere, and fill a JPEG that is cut with grey.
    if chunks.iter().any(Range::is_empty) {
        return Err("some of its strips or tiles are empty".into());
    }
    if layout.is_jpeg && chunks.iter().any(|chunk| chunk.end > bytes.len()) {
        return Err("it is cut short".into());
    }
    if is_reversed && !layout.is_jpeg {
        reverse_bits(&mut bytes, chunks)?;
    }
    relabel(&mut bytes, &layout, chunk_sides)?;

    let Header { width, height, .. } = layout.header;
    let mut samples = chunks::assemble(&bytes, &layout)?;
    if let Some(ycbcr) = &layout.ycbcr {
        samples = ycbcr.to_rgb(&samples, width, height);
    }
    Ok(Raster {
        samples,
        width,
        height,
        colours: layout.colours,
        white: u16::MAX >> (16 - layout.bits),
        orientation: orientation
            .and_then(Orientation::from_exif)
            .unwrap_or(Orientation::NoTransforms),
    })
}

/// Changes the tags, so that the decoder gives every sample as it is stored.
fn relabel(bytes: &mut [u8], layout: &TiffLayout, chunk: (u32, u32)) -> Result<(), DecodingFault> {
    let (width, height) = layout.in_units(layout.header.width, layout.header.height);
    let (chunk_width, chunk_height) = layout.in_units(chunk.0 as usize, chunk.1 as usize);
    let mut editor = TiffEditor::new(bytes)?;
    editor.set(Tag::PhotometricInterpretation, BLACK_IS_ZERO.into());
    // The decoder reads a tile at the right edge in small pieces, on which its LZW can fail.
    let padded_width = (width as u32).checked_next_multiple_of(chunk_width as u32);
    editor.set(
        Tag::ImageWidth,
        padded_width.ok_or("its tiles are too wide")?,
    );
    if let Some(ycbcr) = &layout.ycbcr {
        ycbcr.relabel(
            &mut editor,
            height as u32,
            (chunk_width as u32, chunk_height as u32),
        );
    }
    Ok(())
}

/// The first value of a tag.
fn first(decoder: &mut TiffDecoder, tag: Tag, default: u16) -> Result<u16, DecodingFault> {
    let values = decoder.find_tag_unsigned_vec(tag)?.unwrap_or_default();
    Ok(values.first().copied().unwrap_or(default))
}

fn layout(decoder: &mut TiffDecoder) -> Result<TiffLayout, DecodingFault> {
    let bits = usize::from(first(decoder, Tag::BitsPerSample, 1)?);
    if first(decoder, Tag::SampleFormat, 1)? != 1 || bits > 16 {
        let why = "its samples are not whole numbers of up to 16 bits, so their range is not known";
        return Err(why.into());
    }
    if !bits.is_power_of_two() {
        let why = format!("its samples are packed in {bits} bits, and not in 1, 2, 4, 8 or 16");
        return Err(why.into());
    }

    let samples = usize::from(first(decoder, Tag::SamplesPerPixel, 1)?);
    let is_jpeg = first(decoder, Tag::Compression, 1)? == JPEG;
    let interpretation = first(decoder, Tag::PhotometricInterpretation, BLACK_IS_ZERO)?;
    let colours = match interpretation {
        WHITE_IS_ZERO | BLACK_IS_ZERO if samples > 2 => {
            return Err(format!("it has {samples} bands, and does not say what they show").into());
        }
        WHITE_IS_ZERO => Colours::InvertedGrey,
        BLACK_IS_ZERO => Colours::Grey,
        RGB => Colours::Rgb,
        PALETTE => Colours::Palette(palette(decoder, bits)?),
        CMYK => Colours::Cmyk,
        // Y comes first, and is the grey that is wanted.
        YCBCR if is_jpeg => Colours::Grey,
        YCBCR => Colours::Rgb,
        _ => return Err("its colours are not grey, RGB, CMYK, YCbCr or a palette".into()),
    };
    let colour_samples = match interpretation {
        YCBCR => 3,
        _ => colours.channels(),
    };
    if samples < colour_samples {
        return Err("it has too few samples to a pixel for its colours".into());
    }

    let ycbcr = match interpretation {
        YCBCR if !is_jpeg => Some(YCbCr::of(decoder)?),
        _ => None,
    };
    let samples_of_a_unit = ycbcr.as_ref().map_or(samples, YCbCr::samples_of_a_unit);

    let (width, height) = decoder.dimensions()?;
    let has_inner_pages = decoder.image_ifd().find_entry(Tag::SubIfd).is_some();
    let in_planes = first(decoder, Tag::PlanarConfiguration, 1)? != 1;
    Ok(TiffLayout {
        header: Header {
            width: width as usize,
            height: height as usize,
            sixteen_bits: bits == 16 && interpretation != PALETTE,
            alpha: samples > colour_samples,
            more_pages: decoder.more_images() || has_inner_pages,
            remark: None,
        },
        colours,
        bits,
        samples_together: if in_planes { 1 } else { samples_of_a_unit },
        is_jpeg,
        ycbcr,
    })
}

fn palette(decoder: &mut TiffDecoder, bits: usize) -> Result<Vec<[u8; 3]>, DecodingFault> {
    let map: Vec<u16> = decoder.get_tag_u16_vec(Tag::ColorMap)?;
    let count = 1 << bits;
    if map.len() != 3 * count {
        return Err("its palette has the wrong length".into());
    }
    // Writers widen 8 bits by 256 or by 257, and the high byte undoes both. Some do not widen.
    let is_widened = map.iter().any(|&value| value > 255);
    let shift = if is_widened { 8 } else { 0 };
    let colour = |index| [0, 1, 2].map(|channel| (map[channel * count + index] >> shift) as u8);
    Ok((0..count).map(colour).collect())
}

/// Where each strip or tile lies in the file.
fn chunk_ranges(decoder: &mut TiffDecoder) -> Result<Vec<Range<usize>>, DecodingFault> {
    let (starts, lengths) = match decoder.get_chunk_type() {
        ChunkType::Strip => (Tag::StripOffsets, Tag::StripByteCounts),
        ChunkType::Tile => (Tag::TileOffsets, Tag::TileByteCounts),
    };
    let starts = decoder.get_tag_u64_vec(starts)?;
    let lengths = decoder.get_tag_u64_vec(lengths)?;
    let range = |(start, length): (u64, u64)| start as usize..start.saturating_add(length) as usize;
    Ok(starts.into_iter().zip(lengths).map(range).collect())
}

fn reverse_bits(bytes: &mut [u8], chunks: Vec<Range<usize>>) -> Result<(), DecodingFault> {
    // Tiles with the same content may share their bytes, which must be reversed only once.
    for chunk in crate::words::distinct(chunks) {
        for byte in bytes.get_mut(chunk).ok_or("it is cut short")? {
            *byte = byte.reverse_bits();
        }
    }
    Ok(())
}
