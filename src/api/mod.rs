//! The public library. Each type here is a thin cover over the core, which may then change freely.

mod comparison;
mod finding;
mod installation;
mod run;

pub use comparison::Comparison;
pub use finding::Finding;
#[cfg(feature = "cli")]
pub use installation::parse_clock;
pub use installation::{Deck, Installation};
pub use run::{Cell, Run, Status};

/// The example in the manual is compiled with the other examples.
#[cfg(doctest)]
#[doc = include_str!("../../docs/library.md")]
struct ManualPage;
