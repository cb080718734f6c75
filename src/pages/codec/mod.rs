//! The compressions that PDF and TIFF share. No decoder writes more than it is allowed.

pub mod bilevel;
pub mod jpeg;
pub mod jpx;
pub mod lossless;

use super::Size;

/// The compressions of whole images, as opposed to those of any bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Codec {
    /// The bytes are the samples themselves.
    None,
    Ccitt,
    Jbig2,
    Jpeg,
    Jpx,
}

impl Codec {
    /// Roughly the most bytes in use while an image is decoded, turned and read.
    pub fn memory_needed(self, size: Size) -> usize {
        size.pixels().saturating_mul(match self {
            Codec::Ccitt | Codec::Jbig2 => 3,
            Codec::None => 5,
            Codec::Jpeg => 8,
            Codec::Jpx => 24,
        })
    }
}
