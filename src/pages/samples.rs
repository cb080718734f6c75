//! Pixels as a file stores them, and their conversion to grey.

use super::{DecodeError, Result, Size};
use crate::limits::IMAGE_BYTES;
use crate::scan::GreyImage;

/// How the samples of an image are packed. Each row starts on a byte, and high bits come first.
#[derive(Clone, Copy, Debug)]
pub struct Packing {
    pub size: Size,
    pub channels: usize,
    pub bits: usize,
}

/// An unpacked image, before its colours are known.
pub struct Samples {
    pub packing: Packing,
    pub data: Vec<u8>,
}

/// What the first channels of a pixel stand for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Model {
    /// The first channel is lightness. This serves for Lab too.
    Grey,
    Rgb,
    Cmyk,
    /// The first channel is an index into these greys.
    Palette(Vec<u8>),
}

/// How samples become grey.
#[derive(Clone, Debug)]
pub struct Colours {
    pub model: Model,
    /// Whether the samples run the other way from the model's.
    pub is_inverted: bool,
    /// Whether the last channel is opacity. Such a pixel is laid on white paper.
    pub has_alpha: bool,
}

impl Packing {
    pub fn new(size: Size, channels: usize, bits: usize) -> Result<Packing> {
        if !matches!((channels, bits), (1..=5, 1 | 2 | 4 | 8 | 16)) {
            return Err(DecodeError::Unsupported(format!(
                "pixels of {channels} times {bits} bits"
            )));
        }
        let packing = Packing {
            size,
            channels,
            bits,
        };
        if packing.bytes() > IMAGE_BYTES {
            let (needed, limit) = (packing.bytes() >> 20, IMAGE_BYTES >> 20);
            let cause = format!("its image unpacks to {needed} MiB, and the limit is {limit}");
            return Err(DecodeError::TooLarge(cause));
        }
        Ok(packing)
    }

    pub fn row_bytes(self) -> usize {
        (self.size.width * self.channels * self.bits).div_ceil(8)
    }

    pub fn bytes(self) -> usize {
        self.row_bytes().saturating_mul(self.size.height)
    }
}

impl Model {
    /// The usual model for so many channels of colour.
    pub fn for_channels(channels: usize) -> Model {
        match channels {
            3 => Model::Rgb,
            4 => Model::Cmyk,
            _ => Model::Grey,
        }
    }

    pub fn channels(&self) -> usize {
        match self {
            Model::Grey | Model::Palette(_) => 1,
            Model::Rgb => 3,
            Model::Cmyk => 4,
        }
    }

    /// The grey of a pixel that has a byte for each of the model's channels.
    pub fn grey(&self, pixel: &[u8]) -> u8 {
        let luma = || {
            ((77 * u32::from(pixel[0]) + 150 * u32::from(pixel[1]) + 29 * u32::from(pixel[2])) >> 8)
                as u8
        };
        match self {
            Model::Grey => pixel[0],
            Model::Rgb => luma(),
            Model::Cmyk => blend(0, !luma(), pixel[3]),
            Model::Palette(greys) => greys.get(usize::from(pixel[0])).copied().unwrap_or(0),
        }
    }
}

impl From<Model> for Colours {
    fn from(model: Model) -> Colours {
        Colours {
            model,
            is_inverted: false,
            has_alpha: false,
        }
    }
}

/// The grey that results when `over`, of the given opacity, is laid on `under`.
pub fn blend(over: u8, under: u8, opacity: u8) -> u8 {
    ((u32::from(over) * u32::from(opacity) + u32::from(under) * u32::from(!opacity)) / 255) as u8
}

impl Samples {
    pub fn into_grey(self, colours: &Colours) -> Result<GreyImage> {
        let Packing {
            size,
            channels,
            bits,
        } = self.packing;
        if self.data.len() < self.packing.bytes() {
            return Err(DecodeError::cut_short());
        }
        // A JPEG decoder gives only the lightness of a colour image.
        let model = if channels < colours.model.channels() {
            &Model::Grey
        } else {
            &colours.model
        };
        let has_alpha = colours.has_alpha && channels > model.channels();

        // This table takes a stored sample to a byte, or for a single channel straight to its grey.
        let largest = u8::MAX >> (8 - bits.min(8));
        let scale = if matches!(model, Model::Palette(_)) {
            1
        } else {
            u8::MAX / largest
        };
        let levels: [u8; 256] = std::array::from_fn(|sample| {
            let sample = if colours.is_inverted {
                !(sample as u8)
            } else {
                sample as u8
            };
            let level = (sample & largest) * scale;
            if channels == 1 {
                model.grey(&[level])
            } else {
                level
            }
        });

        let mut pixels = Vec::with_capacity(size.pixels());
        let mut row = vec![0; size.width * channels];
        for stored in self.data.chunks(self.packing.row_bytes()).take(size.height) {
            unpack_row(stored, bits, &levels, &mut row);
            if channels == 1 {
                pixels.extend_from_slice(&row);
                continue;
            }
            pixels.extend(row.chunks_exact(channels).map(|pixel| {
                let last = pixel[channels - 1];
                match (has_alpha, colours.is_inverted) {
                    (false, _) => model.grey(pixel),
                    (true, false) => blend(model.grey(pixel), u8::MAX, last),
                    (true, true) => blend(model.grey(pixel), u8::MAX, !last),
                }
            }));
        }
        Ok(size.image(pixels))
    }
}

/// Fills `row` with the level of each sample. Of 16 bits only the high 8 count.
fn unpack_row(stored: &[u8], bits: usize, levels: &[u8; 256], row: &mut [u8]) {
    if bits >= 8 {
        for (level, &sample) in row.iter_mut().zip(stored.iter().step_by(bits / 8)) {
            *level = levels[usize::from(sample)];
        }
        return;
    }
    for (group, &byte) in row.chunks_mut(8 / bits).zip(stored) {
        let mut byte = byte;
        for level in group {
            *level = levels[usize::from(byte >> (8 - bits))];
            byte <<= bits;
        }
    }
}
