//! The transcriber's bench: finding slips in one deck, and between two.

pub mod check;
pub mod verify;
