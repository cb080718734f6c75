//! Listings: comparing them with printouts, and drawing them and their decks.

pub mod compare;
#[cfg(test)]
mod fuzz_text;
mod markup;
pub mod paper;
pub mod render;
mod typed;

pub use typed::as_seen;
