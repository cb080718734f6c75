//! The pixels of one TIFF page. They are stored in chunks, which are strips or tiles.

use std::borrow::Cow;

use super::directory::{Directory, Tag};
use crate::limits::IMAGE_PIXELS;
use crate::pages::codec::bilevel::{self, EncodingMode};
use crate::pages::codec::{Codec, jpeg, lossless};
use crate::pages::samples::{Colours, Model, Packing, Samples};
use crate::pages::{DecodeError, Result, Size};
use crate::scan::GreyImage;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Compression {
    None,
    Fax {
        encoding: EncodingMode,
        rows_are_byte_aligned: bool,
    },
    Lzw,
    Jpeg,
    Deflate,
    PackBits,
}

/// What a directory says of its image.
pub struct Image<'a> {
    directory: Directory<'a>,
    size: Size,
    /// The packing of a whole chunk. The last strip may have fewer rows.
    chunk: Packing,
    is_tiled: bool,
    /// The plane to read, if each channel has its own chunks.
    plane: usize,
    compression: Compression,
    colours: Colours,
}

impl<'a> Image<'a> {
    pub fn new(directory: Directory<'a>) -> Result<Image<'a>> {
        let number = |tag, default| directory.number(tag).unwrap_or(default);
        let size = Size::new(number(Tag::ImageWidth, 0), number(Tag::ImageLength, 0))?;
        let is_tiled = directory.values(Tag::TileOffsets).is_some();
        let chunk_size = if is_tiled {
            Size::new(number(Tag::TileWidth, 0), number(Tag::TileLength, 0))?
        } else {
            Size::new(
                size.width,
                number(Tag::RowsPerStrip, size.height).min(size.height),
            )?
        };
        if number(Tag::SampleFormat, 1) != 1 {
            return Err(DecodeError::Unsupported(
                "signed or floating-point samples".to_owned(),
            ));
        }
        let (channels, bits) = (
            number(Tag::SamplesPerPixel, 1),
            number(Tag::BitsPerSample, 1),
        );
        let is_planar = channels > 1 && number(Tag::PlanarConfiguration, 1) == 2;
        let chunk = Packing::new(chunk_size, if is_planar { 1 } else { channels }, bits)?;
        let compression = compression(directory)?;
        let colours = colours(directory, compression, bits)?;
        let plane = match (is_planar, &colours.model) {
            // Green is the nearest of the three to lightness.
            (true, Model::Rgb) => 1,
            (true, Model::Cmyk) => {
                return Err(DecodeError::Unsupported(
                    "CMYK in separate planes".to_owned(),
                ));
            }
            _ => 0,
        };
        Ok(Image {
            directory,
            size,
            chunk,
            is_tiled,
            plane,
            compression,
            colours,
        })
    }

    pub fn memory_needed(&self) -> usize {
        Codec::Ccitt.memory_needed(self.size) + 2 * self.chunk.bytes()
    }

    pub fn decode(&self) -> Result<GreyImage> {
        let (size, chunk) = (self.size, self.chunk.size);
        let across = size.width.div_ceil(chunk.width);
        let count = across * size.height.div_ceil(chunk.height);
        if count.saturating_mul(chunk.pixels()) > 2 * IMAGE_PIXELS {
            return Err(DecodeError::damaged(
                "its tiles are far larger than its image",
            ));
        }
        let mut page = size.white_image();
        for index in 0..count {
            let (left, top) = (index % across * chunk.width, index / across * chunk.height);
            let (width, height) = (
                chunk.width.min(size.width - left),
                chunk.height.min(size.height - top),
            );
            let stored_size = if self.is_tiled {
                chunk
            } else {
                Size { width, height }
            };
            let data = self
                .chunk_data(self.plane * count + index)
                .ok_or_else(DecodeError::cut_short)?;
            let part = self
                .unpack(
                    &data,
                    Packing {
                        size: stored_size,
                        ..self.chunk
                    },
                )?
                .into_grey(&self.colours)?;
            if part.width() < width || part.height() < height {
                return Err(DecodeError::cut_short());
            }
            for y in 0..height {
                page.pixels_mut()[(top + y) * size.width + left..][..width]
                    .copy_from_slice(&part.row(y)[..width]);
            }
        }
        Ok(page)
    }

    fn chunk_data(&self, index: usize) -> Option<Cow<'a, [u8]>> {
        let (offsets, lengths) = if self.is_tiled {
            (Tag::TileOffsets, Tag::TileByteCounts)
        } else {
            (Tag::StripOffsets, Tag::StripByteCounts)
        };
        let value = |tag| self.directory.values(tag)?.get(index);
        let rest = self.directory.file.bytes.get(value(offsets)?..)?;
        // Old writers leave out the length, or give one that runs past the end of the file.
        let data = value(lengths)
            .and_then(|length| rest.get(..length))
            .unwrap_or(rest);
        Some(match self.directory.number(Tag::FillOrder) {
            Some(2) if self.compression != Compression::Jpeg => {
                data.iter().map(|byte| byte.reverse_bits()).collect()
            }
            _ => data.into(),
        })
    }

    fn unpack(&self, data: &[u8], packing: Packing) -> Result<Samples> {
        let limit = packing.bytes();
        let mut data = match self.compression {
            Compression::Fax {
                encoding,
                rows_are_byte_aligned,
            } => {
                return bilevel::ccitt(data, packing.size, encoding, rows_are_byte_aligned);
            }
            Compression::Jpeg => return self.unpack_jpeg(data),
            Compression::None => data[..limit.min(data.len())].to_vec(),
            Compression::Lzw => lossless::lzw(data, limit, true),
            Compression::Deflate => lossless::inflate(data, limit)?,
            Compression::PackBits => lossless::run_length(data, limit),
        };
        if packing.bits == 16 && self.directory.file.is_little_endian {
            data.chunks_exact_mut(2).for_each(<[u8]>::reverse);
        }
        if self.directory.number(Tag::Predictor) == Some(2) {
            lossless::undo_differences(&mut data, packing);
        }
        Ok(Samples { packing, data })
    }

    fn unpack_jpeg(&self, data: &[u8]) -> Result<Samples> {
        // The shared tables and the chunk are both JPEG streams, with two marker bytes at each end.
        let whole: Cow<'_, [u8]> = match (
            self.directory
                .values(Tag::JpegTables)
                .map(|tables| tables.bytes),
            data,
        ) {
            (Some([tables @ .., _, _]), [_, _, chunk @ ..]) => [tables, chunk].concat().into(),
            _ => data.into(),
        };
        let (size, chunk) = (jpeg::size(&whole)?, self.chunk.size);
        if size.width > chunk.width + 16 || size.height > chunk.height + 16 {
            return Err(DecodeError::damaged(
                "its JPEG data is larger than its image",
            ));
        }
        jpeg::decode(&whole)
    }
}

fn compression(directory: Directory<'_>) -> Result<Compression> {
    let fax = |encoding, rows_are_byte_aligned| Compression::Fax {
        encoding,
        rows_are_byte_aligned,
    };
    let is_two_dimensional = directory.number(Tag::T4Options).unwrap_or(0) & 1 == 1;
    Ok(match directory.number(Tag::Compression).unwrap_or(1) {
        1 => Compression::None,
        2 => fax(EncodingMode::Group3_1D, true),
        3 if is_two_dimensional => fax(EncodingMode::Group3_2D, false),
        3 => fax(EncodingMode::Group3_1D, false),
        4 => fax(EncodingMode::Group4, false),
        5 => Compression::Lzw,
        7 => Compression::Jpeg,
        8 | 32946 => Compression::Deflate,
        32773 => Compression::PackBits,
        other => {
            return Err(DecodeError::Unsupported(format!(
                "TIFF compression {other}"
            )));
        }
    })
}

fn colours(directory: Directory<'_>, compression: Compression, bits: usize) -> Result<Colours> {
    let is_fax = matches!(compression, Compression::Fax { .. });
    let interpretation = directory
        .number(Tag::PhotometricInterpretation)
        .unwrap_or(usize::from(!is_fax));
    let model = match interpretation {
        0 | 1 | 8 => Model::Grey,
        2 => Model::Rgb,
        3 => Model::Palette(
            palette(directory, bits)
                .ok_or_else(|| DecodeError::damaged("its palette is not valid"))?,
        ),
        5 => Model::Cmyk,
        6 if compression == Compression::Jpeg => Model::Rgb,
        other => {
            return Err(DecodeError::Unsupported(format!(
                "TIFF colour space {other}"
            )));
        }
    };
    let has_alpha = matches!(directory.number(Tag::ExtraSamples), Some(1 | 2));
    Ok(Colours {
        model,
        is_inverted: interpretation == 0,
        has_alpha,
    })
}

/// The map holds all the reds, then the greens, then the blues, in 16 bits each.
fn palette(directory: Directory<'_>, bits: usize) -> Option<Vec<u8>> {
    let map = directory.values(Tag::ColorMap).filter(|_| bits <= 8)?;
    let level =
        |channel: usize, index: usize| Some((map.get((channel << bits) + index)? >> 8) as u8);
    (0..1 << bits)
        .map(|index| Some(Model::Rgb.grey(&[level(0, index)?, level(1, index)?, level(2, index)?])))
        .collect()
}
