//! Runs a job, and spools its listing, its statistics and the cards that it punched.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use chrono::{Local, NaiveDateTime};

use super::spool::Stem;
use crate::device::PrintedLine;
use crate::device::page::Section;
use crate::diagnostic::Diagnostic;
use crate::job::{Job, Lister, Operator, Settings, Statistics, cannot_write};

/// How much of a job's output its summary shows.
const TAIL_LINES: usize = 20;
/// How often a running job's listing is brought up to date on disk.
const FLUSH_EVERY: Duration = Duration::from_millis(200);

/// How the jobs of one `iplv submit` are run and spooled.
pub struct Submission<'a> {
    pub settings: &'a Settings,
    pub spool: &'a Path,
    /// With a fixed clock a listing repeats byte for byte.
    pub fixed_clock: Option<NaiveDateTime>,
    pub is_interrupted: &'a AtomicBool,
    /// This is told the path of a running job's unfinished listing, and its cycles so far.
    pub progress: &'a (dyn Fn(&Job, &Path, u64) + Sync),
}

/// What the user is told of a job that has been spooled.
pub struct Receipt {
    pub statistics: Statistics,
    pub has_succeeded: bool,
    pub findings: Vec<Diagnostic>,
    /// The last lines that the program printed.
    pub tail: Vec<String>,
    /// The files that the job has left, the listing first.
    pub paths: Vec<PathBuf>,
}

/// The operator who sends a job's lines to its listing on disk.
struct Spooler<'a> {
    lister: Lister<BufWriter<&'a File>>,
    tail: VecDeque<String>,
    flushed_at: Instant,
    is_interrupted: &'a AtomicBool,
    report: &'a dyn Fn(u64),
}

impl Operator for Spooler<'_> {
    fn tear_off(&mut self, lines: &[PrintedLine], cycles: u64) -> io::Result<()> {
        self.lister.print(lines)?;
        let output = lines.iter().filter(|line| line.section == Section::Output);
        let earlier = output.clone().count().saturating_sub(TAIL_LINES);
        self.tail
            .extend(output.skip(earlier).map(|line| line.text.clone()));
        self.tail
            .drain(..self.tail.len().saturating_sub(TAIL_LINES));
        if self.flushed_at.elapsed() >= FLUSH_EVERY {
            self.flushed_at = Instant::now();
            self.lister.paper.out().flush()?;
            (self.report)(cycles);
        }
        Ok(())
    }

    fn wants_to_interrupt(&self) -> bool {
        self.is_interrupted.load(Ordering::Relaxed)
    }
}

impl Submission<'_> {
    /// An error means that the spool could not be written, and nothing of the job's is left in it.
    pub fn submit(&self, job: &Job, stem: Stem) -> Result<Receipt, Diagnostic> {
        let failure = |cause: io::Error| cannot_write(self.spool, &cause);
        let draft = stem.draft(self.spool)?;
        let clock = self
            .fixed_clock
            .unwrap_or_else(|| Local::now().naive_local());
        let mut spooler = Spooler {
            lister: Lister::open(BufWriter::new(draft.as_file()), job, clock).map_err(failure)?,
            tail: VecDeque::new(),
            flushed_at: Instant::now(),
            is_interrupted: self.is_interrupted,
            report: &|cycles| (self.progress)(job, draft.path(), cycles),
        };
        let started = Instant::now();
        let (machine, finished) = self.settings.run(job, &mut spooler).map_err(failure)?;
        let host_time = self.fixed_clock.is_none().then(|| started.elapsed());
        let statistics = (spooler.lister.close(&machine, &finished, host_time)).map_err(failure)?;
        let tail = std::mem::take(&mut spooler.tail).into();
        drop(spooler);

        let json =
            serde_json::to_string_pretty(&statistics).map_err(|it| failure(it.into()))? + "\n";
        let punched = machine.devices.punched.iter();
        let cards: String = punched.flat_map(|card| [card, "\n"]).collect();
        let mut others = vec![("json", json.as_bytes())];
        others.extend((!cards.is_empty()).then_some(("pch", cards.as_bytes())));
        let mut paths = stem.commit(self.spool, draft, &others)?;
        paths.extend_from_slice(&finished.tapes_written);
        Ok(Receipt {
            statistics,
            has_succeeded: finished.has_succeeded(),
            findings: finished.findings(),
            tail,
            paths,
        })
    }
}
