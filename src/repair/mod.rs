//! Searches for the changes of cards that make a job's output match a printout. `docs/repair.md`
//! describes the method for users.
//!
//! 1. `baseline` runs a version of the deck (`version`), and compares it with the printout to find
//!    its departure: the first wrong line, a failure, or a loop.
//! 2. `survey` runs it again a step at a time, to learn when each card is used, and keeps
//!    checkpoints. `suspicion` turns that into a weight for each card.
//! 3. `slips` and `dropped` list the candidates for a card. `patch` turns a candidate into a few
//!    changed words, so that `explorer` can try it on a copy of a checkpoint, and `trial` judges
//!    each line as it is printed.
//! 4. `search` shares the work among the versions that look promising, and `proposals` confirms the
//!    best by loading and running it afresh.
//! 5. `report` and `departure` describe the result, and `altered` writes it as a job.
//!
//! All work is measured in *effort*, which is about the time of one cycle, and never by the clock.
//! So the search takes the same course on any host, until the [`Host`] says that time is up.

mod altered;
mod assembly;
mod baseline;
mod departure;
mod dropped;
mod explorer;
#[cfg(test)]
mod fuzz;
mod hints;
mod node;
mod patch;
mod promise;
mod proposals;
mod report;
mod route;
mod runner;
mod search;
mod slips;
mod survey;
mod suspicion;
mod task;
mod trial;
mod version;

pub use altered::{Included, altered_job};
pub use proposals::Repair;
pub use report::{write_json, write_report};

use crate::diagnostic::Diagnostic;
use crate::job::{Job, Settings};
use crate::listing::compare::Allowances;
use crate::listing::paper::PrintoutOptions;
use crate::transcribe::doubts::Doubt;
use baseline::Baseline;
use search::Search;
use version::Version;

/// The most cells of storage that a job may have.
const MOST_CELLS: usize = 2_000_000;

/// A job, and all that is known of what it should print.
pub struct Problem<'a> {
    pub job: &'a Job,
    pub settings: Settings,
    /// The name and the bytes of the printout.
    pub printout: (&'a str, &'a [u8]),
    pub options: PrintoutOptions,
    pub allowances: Allowances,
    /// What `scan` was unsure of. Those that belong to other decks are ignored.
    pub doubts: Vec<Doubt>,
}

/// The clock, the cores and the terminal.
pub trait Host: Sync {
    fn is_time_up(&self) -> bool;

    /// Calls `work` once with each number below `count`, in any order and on any threads.
    fn share(&self, count: usize, work: &(dyn Fn(usize) + Sync));

    fn show(&self, progress: Progress);
}

/// How far the search has come.
#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    pub trials: u64,
    /// The most lines that any version of the deck has matched.
    pub lines_matched: usize,
    pub lines: usize,
}

/// Searches until the run matches, nothing is left to try, or time is up. An error means that the
/// printout cannot be read, or that the job is beyond the limits of the search.
pub fn repair(problem: &Problem, host: &dyn Host) -> Result<Repair, Diagnostic> {
    let baseline = Baseline::new(problem, Version::new(problem.job, &[]), u64::MAX)?;
    if baseline.end.machine.storage.words.len() > MOST_CELLS {
        let message = format!("repair copies the machine, so its limit is {MOST_CELLS} cells");
        return Err(Diagnostic::error("cell-limit", message).help("ask for fewer with --cells"));
    }
    if baseline.printout_lines() == 0 && !baseline.rows.is_empty() {
        let error = Diagnostic::error("empty-printout", "it holds no line of a program's output")
            .help("check that it is the right file, and that it was saved whole");
        return Err(error.in_file(problem.printout.0));
    }
    let hints = hints::gather(problem);
    let mut search = Search::new(problem, &hints, host, baseline);
    search.run();
    proposals::conclude(search)
}
