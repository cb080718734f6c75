//! The compressions of plain bytes, and the predictors that go with them.
//!
//! Each decoder stops after `limit` bytes. The caller knows how many there should be, and so
//! notices data that breaks off.

use miniz_oxide::inflate::TINFLStatus;
use miniz_oxide::inflate::decompress_to_vec_zlib_with_limit;
use weezl::decode::Decoder;
use weezl::{BitOrder, LzwStatus};

use crate::pages::samples::Packing;
use crate::pages::{DecodeError, Result};

pub fn inflate(data: &[u8], limit: usize) -> Result<Vec<u8>> {
    decompress_to_vec_zlib_with_limit(data, limit).or_else(|error| match error.status {
        // Some writers leave out the checksum or get it wrong.
        TINFLStatus::HasMoreOutput | TINFLStatus::Adler32Mismatch => Ok(error.output),
        _ => Err(DecodeError::damaged("its compressed data is not valid")),
    })
}

/// `changes_early` says that codes widen one code early, as in TIFF and by default in PDF.
pub fn lzw(mut data: &[u8], limit: usize, changes_early: bool) -> Vec<u8> {
    let mut decoder = if changes_early {
        Decoder::with_tiff_size_switch(BitOrder::Msb, 8)
    } else {
        Decoder::new(BitOrder::Msb, 8)
    };
    let (mut output, mut buffer) = (Vec::new(), [0; 1 << 14]);
    while output.len() < limit {
        let step = decoder.decode_bytes(data, &mut buffer);
        data = &data[step.consumed_in..];
        output.extend_from_slice(&buffer[..step.consumed_out.min(limit - output.len())]);
        if !matches!(step.status, Ok(LzwStatus::Ok)) {
            break;
        }
    }
    output
}

/// Decodes TIFF's PackBits, which is also PDF's RunLengthDecode.
pub fn run_length(mut data: &[u8], limit: usize) -> Vec<u8> {
    let mut output = Vec::new();
    while let (true, [count, rest @ ..]) = (output.len() < limit, data) {
        let count = usize::from(*count);
        let (run, repeats) = match count {
            0..128 => (count + 1, 1),
            128 => (0, 0),
            _ => (1, 257 - count),
        };
        let Some((run, rest)) = rest.split_at_checked(run) else {
            break;
        };
        (0..repeats).for_each(|_| output.extend_from_slice(run));
        data = rest;
    }
    output.truncate(limit);
    output
}

/// Undoes TIFF's predictor 2, which stores each sample as its difference from the one to its left.
pub fn undo_differences(data: &mut [u8], packing: Packing) {
    let Packing {
        size,
        channels,
        bits,
    } = packing;
    for row in data.chunks_exact_mut(packing.row_bytes()) {
        for index in channels..size.width * channels {
            let left = index - channels;
            match bits {
                8 => row[index] = row[index].wrapping_add(row[left]),
                16 => {
                    let words = row.as_chunks_mut().0;
                    let sum = u16::from_be_bytes(words[index])
                        .wrapping_add(u16::from_be_bytes(words[left]));
                    words[index] = sum.to_be_bytes();
                }
                _ => {
                    let shift = |index: usize| 8 - bits - index * bits % 8;
                    let sample = |index: usize| row[index * bits / 8] >> shift(index);
                    let change = sample(index) ^ sample(index).wrapping_add(sample(left));
                    row[index * bits / 8] ^= (change & ((1 << bits) - 1)) << shift(index);
                }
            }
        }
    }
}

/// Undoes the filters of PNG, with which each row starts with a byte that names its own filter.
pub fn undo_png_filters(data: &mut Vec<u8>, packing: Packing) {
    let (length, step) = (
        packing.row_bytes(),
        (packing.channels * packing.bits).div_ceil(8),
    );
    let rows = data.len() / (length + 1);
    // Both rows start with one pixel of zeros, which stands to the left of the image.
    let (mut above, mut row) = (vec![0; step + length], vec![0; step + length]);
    for y in 0..rows {
        let stored = &data[y * (length + 1)..][..=length];
        for x in 0..length {
            let (left, up, corner) = (row[x], above[x + step], above[x]);
            row[x + step] = stored[x + 1].wrapping_add(match stored[0] {
                1 => left,
                2 => up,
                3 => left.midpoint(up),
                4 => paeth(left, up, corner),
                _ => 0,
            });
        }
        data[y * length..][..length].copy_from_slice(&row[step..]);
        std::mem::swap(&mut above, &mut row);
    }
    data.truncate(rows * length);
}

fn paeth(left: u8, up: u8, corner: u8) -> u8 {
    let estimate = i16::from(left) + i16::from(up) - i16::from(corner);
    let distance = |value: u8| (estimate - i16::from(value)).abs();
    let nearer = |first: u8, second: u8| {
        if distance(second) < distance(first) {
            second
        } else {
            first
        }
    };
    nearer(nearer(left, up), corner)
}
