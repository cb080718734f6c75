//! Turns the bytes of a scanned document into grey pages, one page at a time.
//!
//! `pdf`, `tiff` and `png` read the containers. They share the decoders in `codec`, whose
//! `Samples` become grey pixels, and `geometry` then sets the page as a viewer would show it.
//! Every size is checked against its limit before anything is unpacked.

mod codec;
mod error;
mod geometry;
mod pdf;
mod png;
mod samples;
#[cfg(test)]
mod tests;
mod tiff;

use std::panic::{AssertUnwindSafe, catch_unwind};

pub use error::DecodeError;

use crate::limits::{IMAGE_PIXELS, SCAN_PAGES};
use crate::scan::GreyImage;
use codec::{Codec, jpeg, jpx};

type Result<T> = std::result::Result<T, DecodeError>;

const DECODER_FAILED: &str = "the decoder failed on its data";

/// A PDF or an image file whose pages have been found but not yet decoded.
pub struct Document {
    container: Container,
    file_bytes: usize,
}

enum Container {
    Pdf(Box<pdf::Pdf>),
    Tiff(tiff::Tiff),
    Png(Vec<u8>),
    Jpeg(Vec<u8>),
    Jpx(Vec<u8>),
}

impl Document {
    /// Tells the kind of file by its content, and finds its pages.
    pub fn open(bytes: Vec<u8>) -> Result<Document> {
        let file_bytes = bytes.len();
        let container = catching_panics(|| match bytes.as_slice() {
            [0x89, b'P', b'N', b'G', ..] => Ok(Container::Png(bytes)),
            [0xff, 0xd8, 0xff, ..] => Ok(Container::Jpeg(bytes)),
            [0xff, 0x4f, 0xff, 0x51, ..] | [0, 0, 0, 12, b'j', b'P', ..] => {
                Ok(Container::Jpx(bytes))
            }
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => {
                tiff::Tiff::open(bytes).map(Container::Tiff)
            }
            other if pdf::has_header(other) => Ok(Container::Pdf(Box::new(pdf::Pdf::open(bytes)?))),
            other => Err(DecodeError::unknown_format(other)),
        })?;
        let document = Document {
            container,
            file_bytes,
        };
        match document.page_count() {
            0 => Err(DecodeError::damaged("no page can be found in it")),
            count if count > SCAN_PAGES => Err(DecodeError::TooLarge(format!(
                "it has more than {SCAN_PAGES} pages"
            ))),
            _ => Ok(document),
        }
    }

    /// How many pages were found. There is at least one.
    pub fn page_count(&self) -> usize {
        match &self.container {
            Container::Pdf(pdf) => pdf.page_count(),
            Container::Tiff(tiff) => tiff.page_count(),
            _ => 1,
        }
    }

    /// Whether the file speaks of more pages than were found, as one that is cut short does.
    pub fn has_lost_pages(&self) -> bool {
        match &self.container {
            Container::Pdf(pdf) => pdf.has_lost_pages,
            Container::Tiff(tiff) => tiff.has_lost_pages,
            _ => false,
        }
    }

    /// Roughly how many bytes it takes to decode and read a page, going by its headers.
    pub fn memory_needed(&self, index: usize) -> usize {
        let working = catching_panics(|| match &self.container {
            Container::Pdf(pdf) => pdf.memory_needed(index),
            Container::Tiff(tiff) => tiff.memory_needed(index),
            Container::Png(bytes) => Ok(Codec::None.memory_needed(png::size(bytes)?)),
            Container::Jpeg(bytes) => Ok(Codec::Jpeg.memory_needed(jpeg::size(bytes)?)),
            Container::Jpx(bytes) => Ok(Codec::Jpx.memory_needed(jpx::size(bytes)?)),
        });
        working
            .unwrap_or(0)
            .saturating_add(self.file_bytes / self.page_count())
    }

    /// Decodes the page at `index`, from 0, to dark print on light paper with square pixels.
    pub fn page(&self, index: usize) -> Result<GreyImage> {
        self.stored_page(index).map(positive)
    }

    fn stored_page(&self, index: usize) -> Result<GreyImage> {
        catching_panics(|| match &self.container {
            Container::Pdf(pdf) => pdf.page(index),
            Container::Tiff(tiff) => tiff.page(index),
            Container::Png(bytes) => png::page(bytes),
            Container::Jpeg(bytes) => jpeg::page(bytes),
            Container::Jpx(bytes) => jpx::page(bytes),
        })
    }
}

/// The width and height of an image. Neither is 0, and the image is within the limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Size {
    width: usize,
    height: usize,
}

impl Size {
    /// No side may be longer than this, which keeps the buffers for single rows small.
    const LONGEST_SIDE: usize = 200_000;

    fn new(width: usize, height: usize) -> Result<Size> {
        if width == 0 || height == 0 {
            return Err(DecodeError::damaged("its image has no width or no height"));
        }
        if width.saturating_mul(height) > IMAGE_PIXELS || width.max(height) > Size::LONGEST_SIDE {
            let (millions, side) = (IMAGE_PIXELS / 1_000_000, Size::LONGEST_SIDE);
            return Err(DecodeError::TooLarge(format!(
                "its image is {width} by {height} pixels, and the limit is {millions} million in all and {side} a side"
            )));
        }
        Ok(Size { width, height })
    }

    fn of(image: &GreyImage) -> Size {
        Size {
            width: image.width(),
            height: image.height(),
        }
    }

    fn pixels(self) -> usize {
        self.width * self.height
    }

    fn image(self, pixels: Vec<u8>) -> GreyImage {
        GreyImage::new(self.width, self.height, pixels).expect("the pixels fill the size")
    }

    fn white_image(self) -> GreyImage {
        self.image(vec![u8::MAX; self.pixels()])
    }
}

/// The decoders are other people's, and a damaged file can make one of them panic.
fn catching_panics<T>(decode: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(decode))
        .unwrap_or_else(|_| Err(DecodeError::damaged(DECODER_FAILED)))
}

/// Inverts a page that is nearly all dark. Microfilm gives those, and so does a wrong colour tag.
fn positive(mut image: GreyImage) -> GreyImage {
    let sampled = image.pixels().iter().step_by(61);
    let (count, dark) = (sampled.len(), sampled.filter(|&&pixel| pixel < 64).count());
    if dark * 4 > count * 3 {
        image
            .pixels_mut()
            .iter_mut()
            .for_each(|pixel| *pixel = !*pixel);
    }
    image
}
