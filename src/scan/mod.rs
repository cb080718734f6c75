//! Transcribes scanned pages of monospaced print. `docs/scan-method.md` gives the method and figures.
//!
//! [`read_page`] turns one image into cells, each with the characters that it may hold. Pages can be
//! read on any threads, in any order. [`page_texts`] then gives the pages as they stand, and
//! [`transcribe`] gives their cards, with every doubt.

mod document;
mod glyph;
mod image;
mod network;
mod page;
mod spelling;
#[cfg(any(test, feature = "scan-tools"))]
pub mod synthetic;
#[cfg(test)]
mod tests;
#[cfg(feature = "scan-tools")]
pub mod tools;
mod transcript;
mod words;

pub use document::{page_texts, transcribe};
pub use image::{Frame, GreyImage};
pub use page::{Page, Unreadable, read_page};
pub use transcript::{Doubt, Row, RowKind};
