//! A 1960s batch installation for IPL-V, the list language of the first AI programs.
//!
//! This is the library behind the `iplv` command. It works wholly in memory, so it serves for
//! experiments, tests and WebAssembly. With `default-features = false` it builds without the
//! command line.
//!
//! An [`Installation`] reads a [`Deck`], whose [`Job`]s it starts. Each [`Run`] gives its printed
//! lines, its listing, its [`Statistics`], its [`Cell`]s, and a [`Comparison`] with a printout.
//! Whatever is wrong with a deck or a job comes as a [`Finding`].
//!
//! # Running a deck
//!
//! ```
//! let cards = "                                        2 A                 9
//!                                         5
//! PRINT THE DATA TERM A2.                   A1    10A2    J153
//!                                         5       01
//!                                           A2    21HELLO
//!                                         5         A1";
//! let installation = iplv::Installation::new();
//! let deck = installation.read("hello.deck", cards)?;
//! let run = installation.run(&deck.jobs()[0]);
//! assert_eq!(run.lines()[0].trim(), "HELLO");
//! assert_eq!(run.cell("A2")?.term().as_deref(), Some("HELLO"));
//! # Ok::<(), iplv::Finding>(())
//! ```
//!
//! # An experiment
//!
//! How many theorems does the prover prove as it is allowed more effort? Each job includes the
//! prover, and alters the two cards that hold its least and most effort for one theorem.
//!
//! ```
//! let mut installation = iplv::Installation::new();
//! installation.add_file("prover.deck", include_str!("../decks/prover.deck"));
//! installation.add_file("principia.deck", include_str!("../decks/principia.deck"));
//!
//! let mut proved = Vec::new();
//! for effort in [2_000, 20_000, 99_000] {
//!     let job = format!(
//!         "$INCLUDE       prover.deck
//! $ALTER         K003D000,K004D000
//!                                           K3    01      {effort:5}
//!                                           K4    01      {effort:5}
//! $DATA
//! $INCLUDE       principia.deck 10-28"
//!     );
//!     let deck = installation.read("experiment.deck", job)?;
//!     let run = installation.run(&deck.jobs()[0]);
//!     proved.push(run.lines().iter().filter(|line| line.contains("Q.E.D.")).count());
//! }
//! assert_eq!(proved, [4, 10, 11]);
//! # Ok::<(), iplv::Finding>(())
//! ```
//!
//! `docs/architecture.md` in the repository maps the modules behind this library.

// Much of the core serves only the commands, and the linker drops it when they are left out.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod api;
mod bcd;
mod card;
#[cfg(feature = "cli")]
mod cli;
mod debug;
mod device;
mod diagnostic;
mod files;
mod forms;
#[cfg(feature = "cli")]
mod host;
mod job;
mod limits;
mod listing;
mod loader;
mod logic;
#[cfg(feature = "cli")]
mod lsp;
mod machine;
#[cfg(feature = "cli")]
mod pages;
#[cfg(feature = "cli")]
mod repair;
#[cfg(feature = "cli")]
mod review;
#[cfg(feature = "cli")]
mod scan;
#[cfg(test)]
mod seeded;
mod storage;
mod text;
mod transcribe;
#[cfg(feature = "web")]
mod web;

pub use api::{Cell, Comparison, Deck, Finding, Installation, Run, Status};
#[cfg(feature = "cli")]
pub use cli::command_line;
pub use diagnostic::{Change, Edit, Fix, Place, Severity};
pub use job::{Job, ProcessCalls, RoutineInstructions, Statistics};
pub use limits::Limits;
#[cfg(feature = "scan-tools")]
pub use scan::tools::scan_tools;
