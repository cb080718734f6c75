//! The hopper, the printer, the punch and the tapes.

pub mod page;
