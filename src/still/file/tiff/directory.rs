//! A TIFF's directories, each of which holds the tags of one page: which to read, and how to edit
//! it so that the decoder gives its samples as they are stored.

use super::{TiffDecoder, decoder_of};
use crate::still::file::DecodingFault;
use std::io::Cursor;
use tiff::tags::{ByteOrder, IfdPointer, Tag, Type};

/// The bits of NewSubfileType for a reduced copy of another page, and for a mask.
const REDUCED_OR_MASK: u32 = 0b101;
/// The older SubfileType's value for a reduced copy.
const OLD_REDUCED: u32 = 2;
/// The links of a damaged file may go round in a circle.
const MAX_PAGES: usize = 1000;

/// What the file's first page is.
pub enum FirstPage {
    Picture,
    /// The directory of the picture itself is there, if the file has one.
    Thumbnail(Option<IfdPointer>),
}

/// Looks for the first page that is a picture in its own right. It may follow a thumbnail, or hang
/// below it, as in a camera's file.
pub fn first_page(decoder: &mut TiffDecoder) -> Result<FirstPage, DecodingFault> {
    let mut waiting: Vec<IfdPointer> = decoder.ifd_pointer().into_iter().collect();
    for page in 0..MAX_PAGES {
        let Some(pointer) = waiting.pop() else { break };
        let directory = decoder.read_directory(pointer)?;
        let mut tags = decoder.read_directory_tags(&directory);
        let mut kind = |tag| {
            tags.find_tag_unsigned::<u32>(tag)
                .ok()
                .flatten()
                .unwrap_or(0)
        };
        if kind(Tag::NewSubfileType) & REDUCED_OR_MASK == 0 && kind(Tag::SubfileType) != OLD_REDUCED
        {
            return Ok(match page {
                0 => FirstPage::Picture,
                _ => FirstPage::Thumbnail(Some(pointer)),
            });
        }
        waiting.extend(directory.next());
        if let Some(inner) = tags.find_tag(Tag::SubIfd)? {
            waiting.extend(inner.into_ifd_vec()?.into_iter().rev());
        }
    }
    Ok(FirstPage::Thumbnail(None))
}

/// The bytes of a file, with the tags of its first page open to change.
pub struct TiffEditor<'a> {
    bytes: &'a mut [u8],
    order: ByteOrder,
    directory: usize,
    /// Of a count or an offset: 4, or 8 in BigTIFF.
    field_bytes: usize,
}

impl<'a> TiffEditor<'a> {
    pub fn new(bytes: &'a mut [u8]) -> Result<Self, DecodingFault> {
        let mut decoder = decoder_of(Cursor::new(&*bytes))?;
        let directory = decoder.ifd_pointer().ok_or("it has no directory")?.0 as usize;
        let order = decoder.byte_order();
        drop(decoder);
        // BigTIFF is version 43, in either order of bytes.
        let is_big = bytes[2..4].contains(&43);
        Ok(Self {
            bytes,
            order,
            directory,
            field_bytes: if is_big { 8 } else { 4 },
        })
    }

    /// Makes another page the first. The header's second field says which that is.
    pub fn start_at(self, page: IfdPointer) {
        let field = self.encoded(page.0, self.field_bytes);
        self.bytes[self.field_bytes..][..field.len()].copy_from_slice(&field);
    }

    /// Gives a tag one new value. A tag that the page lacks keeps its default.
    pub fn set(&mut self, tag: Tag, value: u32) {
        let name = self.encoded(tag.to_u16().into(), 2);
        let type_count_and_value = [
            self.encoded(Type::LONG.to_u16().into(), 2),
            self.encoded(1, self.field_bytes),
            self.encoded(value.into(), 4),
        ]
        .concat();
        let entry_bytes = 4 + 2 * self.field_bytes;
        let count_bytes = if self.field_bytes == 8 { 8 } else { 2 };

        // The decoder has read this directory, so it is whole.
        let (count, entries) = self.bytes[self.directory..].split_at_mut(count_bytes);
        let append = |number: usize, byte: &u8| number << 8 | usize::from(*byte);
        let count = match self.order {
            ByteOrder::BigEndian => count.iter().fold(0, append),
            ByteOrder::LittleEndian => count.iter().rev().fold(0, append),
        };
        let mut entries = entries.chunks_exact_mut(entry_bytes).take(count);
        if let Some(entry) = entries.find(|entry| entry.starts_with(&name)) {
            entry[2..][..type_count_and_value.len()].copy_from_slice(&type_count_and_value);
        }
    }

    /// A number in `length` bytes, in the file's order.
    fn encoded(&self, number: u64, length: usize) -> Vec<u8> {
        let mut bytes = number.to_le_bytes()[..length].to_vec();
        if self.order == ByteOrder::BigEndian {
            bytes.reverse();
        }
        bytes
    }
}
