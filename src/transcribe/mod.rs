//! The transcriber's bench: finding and fixing slips in one deck, and finding them between two.

pub mod check;
pub mod fix;
pub mod verify;
