//! Scanned PDFs.
//!
//! `hayro-syntax` finds the objects. `content` lists the images that a page draws, `image` decodes
//! each, and `compose` lays them on one canvas. Text and line art are never drawn, so a layer of
//! recognised text does no harm. Streams are unpacked by `filters`, since the library's own
//! filters have no limit.

mod compose;
mod content;
mod filters;
mod image;
mod matrix;

use hayro_syntax::object::Dict;
use hayro_syntax::{DecryptionError, LoadPdfError};

use super::{DecodeError, Result, Size};
use crate::scan::GreyImage;
use content::Content;

/// A page that shows text is typeset unless images cover this share of it.
const LEAST_SCANNED_SHARE: f64 = 0.5;

/// A PDF whose pages have been found.
pub struct Pdf {
    file: hayro_syntax::Pdf,
    pub has_lost_pages: bool,
}

/// The header may come after some other bytes, such as those of a mail or a web server.
pub fn has_header(bytes: &[u8]) -> bool {
    bytes.windows(5).take(1024).any(|window| window == b"%PDF-")
}

impl Pdf {
    pub fn open(bytes: Vec<u8>) -> Result<Pdf> {
        filters::check_structure(&bytes)?;
        let file = hayro_syntax::Pdf::new(bytes).map_err(|error| match error {
            LoadPdfError::Decryption(DecryptionError::InvalidEncryption) => {
                DecodeError::damaged("it is encrypted in a way that is not valid")
            }
            LoadPdfError::Decryption(_) => DecodeError::Encrypted,
            LoadPdfError::Invalid => DecodeError::damaged("no page can be found in it"),
        })?;
        let catalog = file.xref().get::<Dict<'_>>(file.xref().root_id());
        // With no tree of pages, the library gathers those that it can find, in no sure order.
        let tree = catalog.and_then(|catalog| catalog.get::<Dict<'_>>("Pages"));
        let has_lost_pages =
            tree.is_none_or(|tree| tree.get::<usize>("Count") > Some(file.pages().len()));
        Ok(Pdf {
            file,
            has_lost_pages,
        })
    }

    pub fn page_count(&self) -> usize {
        self.file.pages().len()
    }

    pub fn memory_needed(&self, index: usize) -> Result<usize> {
        let layers = Content::of(&self.file.pages()[index])?.layers;
        Ok(layers
            .iter()
            .map(|layer| layer.image.memory_needed())
            .fold(0, usize::saturating_add))
    }

    pub fn page(&self, index: usize) -> Result<GreyImage> {
        let page = &self.file.pages()[index];
        let content = Content::of(page)?;
        let (width, height) = page.render_dimensions();
        let (width, height) = (f64::from(width), f64::from(height));
        let covered: f64 = content
            .layers
            .iter()
            .map(|layer| layer.placement.area())
            .sum();
        if content.shows_text && covered < LEAST_SCANNED_SHARE * width * height {
            return Err(DecodeError::Typeset);
        }
        match (content.layers.is_empty(), content.has_line_art) {
            (false, _) => compose::compose(&content.layers, width, height),
            (true, true) => Err(DecodeError::Typeset),
            (true, false) => Ok(Size::new(612, 792)?.white_image()),
        }
    }
}
