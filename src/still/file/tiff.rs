//! TIFF, in strips or tiles, with its samples together or in planes.
//!
//! The `tiff` crate only decompresses each strip or tile here. Its own assembly panics on tiles in
//! planes, and it refuses or misreads palettes, extra samples and a reversed order of bits.

use super::raster::{Colours, Raster};
use super::{DecodingFault, Header, MAX_MEGAPIXELS};
use image::metadata::Orientation;
use std::io::{Cursor, Read, Seek};
use std::ops::Range;
use tiff::decoder::{ChunkType, Decoder, DecodingResult, Limits};
use tiff::tags::{ByteOrder, Tag, Type};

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
/// Room for the largest picture as one strip of four 16-bit samples to a pixel.
const MAX_CHUNK_BYTES: usize = 8 * MAX_MEGAPIXELS * 1_000_000;

/// How the first page's samples are stored.
struct TiffLayout {
    header: Header,
    colours: Colours,
    bits: usize,
    /// The samples of a pixel within one strip or tile: 1 if they lie in planes.
    samples_together: usize,
    is_jpeg: bool,
}

/// Each type of reader would have the whole decoder compiled again, so all are made this one.
trait TiffSource: Read + Seek {}

impl<Reader: Read + Seek> TiffSource for Reader {}

type TiffDecoder<'a> = Decoder<Box<dyn TiffSource + 'a>>;

fn decoder_of<'a>(reader: impl TiffSource + 'a) -> Result<TiffDecoder<'a>, DecodingFault> {
    let reader: Box<dyn TiffSource> = Box::new(reader);
    Ok(Decoder::new(reader)?)
}

pub fn header(file: impl Read + Seek) -> Result<Header, DecodingFault> {
    Ok(layout(&mut decoder_of(file)?)?.header)
}

pub fn decode(mut bytes: Vec<u8>) -> Result<Raster, DecodingFault> {
    let mut decoder = decoder_of(Cursor::new(&bytes))?;
    let layout = layout(&mut decoder)?;
    let orientation = first(&mut decoder, Tag::Orientation, 1)?;
    let orientation = u8::try_from(orientation).ok();
    let is_reversed = first(&mut decoder, Tag::FillOrder, 1)? == LOWEST_BIT_FIRST;
    let chunks = chunk_ranges(&mut decoder)?;
    let chunk_width = decoder.chunk_dimensions().0;
    let padded_width = (layout.header.width as u32).checked_next_multiple_of(chunk_width);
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
    // The decoder gives every sample as it is stored if it takes the picture for grey.
    set_tag(
        &mut bytes,
        Tag::PhotometricInterpretation,
        BLACK_IS_ZERO.into(),
    )?;
    // It reads a tile at the right edge in small pieces, on which its LZW can fail.
    let padded_width = padded_width.ok_or("its tiles are too wide")?;
    set_tag(&mut bytes, Tag::ImageWidth, padded_width)?;

    Ok(Raster {
        samples: assemble(&bytes, &layout)?,
        width: layout.header.width,
        height: layout.header.height,
        colours: layout.colours,
        white: u16::MAX >> (16 - layout.bits),
        orientation: orientation
            .and_then(Orientation::from_exif)
            .unwrap_or(Orientation::NoTransforms),
    })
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
        YCBCR => return Err("YCbCr is read only with JPEG compression".into()),
        _ => return Err("its colours are not grey, RGB, CMYK, YCbCr or a palette".into()),
    };
    let colour_samples = match interpretation {
        YCBCR => 3,
        _ => colours.channels(),
    };
    if samples < colour_samples {
        return Err("it has too few samples to a pixel for its colours".into());
    }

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
        },
        colours,
        bits,
        samples_together: if in_planes { 1 } else { samples },
        is_jpeg,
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

/// Gives a tag of the first page one new value.
fn set_tag(bytes: &mut [u8], tag: Tag, value: u32) -> Result<(), DecodingFault> {
    let mut decoder = decoder_of(Cursor::new(&*bytes))?;
    let directory = decoder.ifd_pointer().ok_or("it has no directory")?.0 as usize;
    let order = decoder.byte_order();
    drop(decoder);
    let word = match order {
        ByteOrder::BigEndian => u16::to_be_bytes,
        ByteOrder::LittleEndian => u16::to_le_bytes,
    };
    let value = match order {
        ByteOrder::BigEndian => value.to_be_bytes(),
        ByteOrder::LittleEndian => value.to_le_bytes(),
    };
    // BigTIFF, version 43, has wider counts and entries.
    let is_big = bytes[2..4] == word(43);
    let (count_bytes, entry_bytes, value_at) = if is_big { (8, 20, 12) } else { (2, 12, 8) };

    let entries = bytes.get_mut(directory + count_bytes..).unwrap_or_default();
    let entry = entries
        .chunks_exact_mut(entry_bytes)
        .find(|entry| entry[..2] == word(tag.to_u16()))
        .ok_or("it lacks a tag that every TIFF has")?;
    entry[2..4].copy_from_slice(&word(Type::LONG.to_u16()));
    entry[value_at..][..4].copy_from_slice(&value);
    Ok(())
}

/// Puts the colour samples of each strip or tile in their places in the picture.
fn assemble(bytes: &[u8], layout: &TiffLayout) -> Result<Vec<u16>, DecodingFault> {
    let mut limits = Limits::unlimited();
    limits.decoding_buffer_size = MAX_CHUNK_BYTES;
    let mut decoder = decoder_of(Cursor::new(bytes))?.with_limits(limits);

    let Header { width, height, .. } = layout.header;
    let channels = layout.colours.channels();
    let channels_together = channels.min(layout.samples_together);
    let (chunk_width, chunk_height) = decoder.chunk_dimensions();
    let corners = itertools::iproduct!(
        (0..channels).step_by(channels_together),
        (0..height).step_by(chunk_height as usize),
        (0..width).step_by(chunk_width as usize)
    );

    let row_length = chunk_width as usize * layout.samples_together;
    let mut samples = vec![0; width * height * channels];
    for (index, (first_channel, top, left)) in (0..).zip(corners) {
        let columns = (width - left).min(chunk_width as usize);
        let chunk = unpack(decoder.read_chunk(index)?, row_length, layout.bits)?;
        // A tile at the bottom may have rows of padding, which the `zip` leaves out.
        for (y, row) in (top..height).zip(chunk.chunks_exact(row_length)) {
            let start = (y * width + left) * channels + first_channel;
            if layout.samples_together == channels {
                let length = columns * channels;
                samples[start..][..length].copy_from_slice(&row[..length]);
                continue;
            }
            for channel in 0..channels_together {
                let stored = row[channel..].iter().step_by(layout.samples_together);
                let places = samples[start + channel..].iter_mut().step_by(channels);
                places
                    .zip(stored.take(columns))
                    .for_each(|(at, sample)| *at = *sample);
            }
        }
    }
    Ok(samples)
}

/// The samples of one strip or tile. Each of its rows starts on a byte.
fn unpack(
    chunk: DecodingResult,
    row_length: usize,
    bits: usize,
) -> Result<Vec<u16>, DecodingFault> {
    match chunk {
        DecodingResult::U16(samples) => Ok(samples),
        DecodingResult::U8(samples) if bits == 8 => {
            Ok(samples.into_iter().map(u16::from).collect())
        }
        DecodingResult::U8(packed) => {
            let sample = |row: &[u8], at: usize| {
                let from_the_top = row[at * bits / 8] << (at * bits % 8);
                u16::from(from_the_top >> (8 - bits))
            };
            let rows = packed.chunks_exact((row_length * bits).div_ceil(8));
            let samples = rows.flat_map(|row| (0..row_length).map(move |at| sample(row, at)));
            Ok(samples.collect())
        }
        _ => Err("its samples are of an unknown type".into()),
    }
}
