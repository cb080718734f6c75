//! The loader (manual 18 and 19).

mod fuzz;
mod layout;
mod leniency;
mod sets;
mod symbols;
mod units;

/// Ends a deck that has nothing to do.
const IDLE: &str = "[5]; E1: J0 0; [5] E1";
