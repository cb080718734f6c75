//! Jobs: a stream of control cards and decks goes in, and a listing for each job comes out.
//!
//! A card passes through these modules in order.
//!
//! 1. `include` stacks the user's files, and puts in the cards that `$INCLUDE` names. It finds them
//!    through `library`, reads control cards with `control`, and has `alter` apply `$ALTER`.
//! 2. [`stream`] parts the stacked cards into [`Job`]s, and obeys the control cards of each.
//! 3. `supervisor` puts a job's cards in the hopper of a fresh machine, mounts its tapes (`mount`),
//!    and has the machine load and run the program.
//! 4. `lister` sets the printed lines on numbered pages (`paper`), between the `banner` and the
//!    `statistics`.

mod alter;
mod banner;
mod control;
#[cfg(test)]
mod fuzz;
mod include;
mod library;
mod lister;
mod mount;
mod paper;
mod statistics;
pub mod stream;
mod supervisor;

use std::sync::Arc;

use chrono::NaiveDate;

pub use control::ControlCard;
pub use include::Item;
pub use library::{Folder, Library};
pub use lister::Lister;
pub use mount::{Mount, TapeRack, cannot_write, tape_writers};
pub use paper::Paper;
pub use statistics::{ProcessCalls, RoutineInstructions, Statistics};
pub use supervisor::{Finished, Operator, Settings, Supervisor};

use crate::card::Card;
use crate::diagnostic::Diagnostic;
use crate::machine::Console;

/// One program with its data, and what its control cards have asked for.
#[derive(Clone, Debug, Default)]
pub struct Job {
    /// The name on its `$JOB` card, or else the name of its file.
    pub(crate) name: String,
    /// Its program and data, with no control cards.
    pub(crate) cards: Arc<[Card]>,
    /// Where `$DATA` stood among the cards.
    pub(crate) data_from: Option<usize>,
    /// Where a type-9 card and a restart header go on with this job's program.
    pub(crate) restarts: Vec<usize>,
    /// What is wrong with its control cards and files. An error keeps it from running.
    pub(crate) findings: Vec<Diagnostic>,
    /// Its control cards and the supervisor's answers, for the listing.
    pub(crate) echo: Vec<String>,
    /// The text of its `$ID` card.
    pub(crate) identity: Option<String>,
    pub(crate) date: Option<NaiveDate>,
    pub(crate) mounts: Vec<Mount>,
    pub(crate) console: Console,
    /// The columns of its print line, if a `$WIDTH` card has set them.
    pub(crate) print_columns: Option<usize>,
    /// The text of a `$PAUSE` card that comes before it runs.
    pub(crate) pause: Option<String>,
}

impl Job {
    /// The name on its `$JOB` card, or else the name of its file in capitals.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name for its files. It has only letters, digits and single hyphens, so it is never a path.
    pub(crate) fn file_stem(&self) -> String {
        const LONGEST: usize = 40;
        let words = self.name.split(|it: char| !it.is_ascii_alphanumeric());
        let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
        let stem = format!("{:.LONGEST$}", words.join("-").to_lowercase());
        match stem.trim_end_matches('-') {
            "" => "job".to_owned(),
            stem => stem.to_owned(),
        }
    }
}
