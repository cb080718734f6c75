//! Everything that works on printed text. [`paper`] reads a file as the lines that a printer would
//! have put on paper, [`compare`] finds where two such files differ, and [`render`] draws one.

pub mod compare;
#[cfg(test)]
mod fuzz_text;
pub mod markup;
pub mod paper;
pub mod render;
mod typed;

pub use typed::as_seen;
