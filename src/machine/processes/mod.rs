//! The bodies of the basic processes, with a file for each family. [`super::table`] declares them.
//!
//! A body takes the least that it needs: the cells, the [`Cpu`](super::control::Cpu) or the whole
//! machine. It checks its inputs before it takes them from H0, so that a trap finds them there.

pub mod arithmetic;
pub mod auxiliary;
pub mod blocks;
pub mod cell_generators;
pub mod description;
pub mod general;
pub mod generators;
pub mod line_print;
pub mod line_read;
pub mod lists;
pub mod partial_words;
pub mod prefixes;
pub mod print;
pub mod read_write;
pub mod routines;
pub mod working;

use crate::storage::Fault;

/// The result of a process that needs only storage.
type Done = Result<(), Fault>;
