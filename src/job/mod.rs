//! The installation: a stream of control cards and decks in, and a listing a job out.

mod alter;
mod banner;
mod control;
mod folders;
#[cfg(test)]
mod fuzz;
mod include;
mod mount;
mod paper;
pub mod rehearsal;
pub mod schedule;
pub mod spool;
mod statistics;
pub mod stream;
pub mod submission;
pub mod supervisor;

use std::sync::Arc;

use chrono::NaiveDate;

pub use mount::{Mount, TapeRack};
pub use paper::Paper;

use crate::card::Card;
use crate::diagnostic::Diagnostic;
use crate::machine::Console;

/// One program's share of the stream.
#[derive(Clone, Debug, Default)]
pub struct Job {
    /// From `$JOB`, or else from the name of its file.
    pub name: String,
    /// Its program and data, with no control cards.
    pub cards: Arc<[Card]>,
    /// Where `$DATA` stood among the cards.
    pub data_from: Option<usize>,
    /// The type-9 cards, each with a restart header after it, that go on with this job's program.
    pub restarts: Vec<usize>,
    /// What is wrong with its control cards and files. An error keeps it from running.
    pub findings: Vec<Diagnostic>,
    /// Its control cards and the supervisor's answers, for the listing.
    pub echo: Vec<String>,
    pub identity: Option<String>,
    pub date: Option<NaiveDate>,
    pub mounts: Vec<Mount>,
    pub console: Console,
    /// The columns of its print line, if a `$WIDTH` card has set them.
    pub print_columns: Option<usize>,
    /// The text of a `$PAUSE` card that comes before it runs.
    pub pause: Option<String>,
}
