//! Tools for transcribers, which find and fix the slips in one deck, or compare two decks.

pub mod check;
pub mod doubts;
pub mod fix;
pub mod verify;
