//! The bodies of the basic processes, a file a family. [`super::table`] declares each one.
//!
//! A process checks its inputs before it takes them from H0, so that a trap finds them there. The
//! bodies that need only storage are inlined into the interpreter.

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
