//! Listings: comparing them with printouts, and drawing them and their decks.

pub mod compare;
#[cfg(test)]
mod fuzz_text;
mod markup;
mod page_number;
pub mod paper;
pub mod render;
mod typed;

pub use page_number::page_mark;
pub use typed::as_seen;
