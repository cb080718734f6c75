//! The edge of the program: the disk, the clock and threads. The core uses none of these itself, and
//! only the command line uses this module.

mod disk;
pub mod output;
pub mod scans;
pub mod schedule;
pub mod scratch;
pub mod spool;
pub mod submission;

pub use disk::{Disk, read_bytes, read_deck, read_text};
