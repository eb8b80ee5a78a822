//! Assembles a picture from its strips or tiles.

use super::{TiffLayout, decoder_of};
use crate::still::file::{DecodingFault, MAX_MEGAPIXELS};
use std::io::Cursor;
use tiff::decoder::{DecodingResult, Limits};

/// Room for the largest picture as one strip of four 16-bit samples to a pixel.
const MAX_CHUNK_BYTES: usize = 8 * MAX_MEGAPIXELS * 1_000_000;

/// Puts the colour samples of each strip or tile in their places in the picture.
pub(super) fn assemble(bytes: &[u8], layout: &TiffLayout) -> Result<Vec<u16>, DecodingFault> {
    let mut limits = Limits::unlimited();
    limits.decoding_buffer_size = MAX_CHUNK_BYTES;
    let mut decoder = decoder_of(Cursor::new(bytes))?.with_limits(limits);

    let (width, height) = layout.in_units(layout.header.width, layout.header.height);
    let channels = layout.channels();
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
