//! Runs a job and spools its listing, its statistics and the cards that it punched.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use chrono::{Local, NaiveDateTime};

use super::banner::banner;
use super::spool::{Stem, cannot_write};
use super::statistics::Statistics;
use super::supervisor::{Finished, Installation, Operator};
use super::{Job, Paper};
use crate::device::PrintedLine;
use crate::device::page::{BODY_LINES, PAGE_WIDTH, Section};
use crate::diagnostic::Diagnostic;
use crate::machine::Ending;

/// How much of a job's output its summary shows.
const TAIL_LINES: usize = 20;
/// How often a running job's listing is brought up to date on disk.
const FLUSH_EVERY: Duration = Duration::from_millis(200);

/// Told the path of a running job's unfinished listing, and its cycles so far.
pub type Progress<'a> = &'a (dyn Fn(&Job, &Path, u64) + Sync);

pub struct Submission<'a> {
    pub installation: &'a Installation,
    pub spool: &'a Path,
    /// With a fixed clock a listing repeats byte for byte.
    pub fixed_clock: Option<NaiveDateTime>,
    pub progress: Progress<'a>,
}

pub struct Receipt {
    pub statistics: Statistics,
    pub is_well: bool,
    pub diagnostics: Vec<Diagnostic>,
    /// The last lines that the program printed.
    pub tail: Vec<String>,
    /// The listing first.
    pub paths: Vec<PathBuf>,
}

struct Lister<'a> {
    paper: Paper<BufWriter<&'a File>>,
    tail: VecDeque<String>,
    flushed_at: Instant,
    report: &'a dyn Fn(u64),
}

impl Operator for Lister<'_> {
    fn tear_off(&mut self, lines: &[PrintedLine], cycles: u64) -> io::Result<()> {
        lines
            .iter()
            .try_for_each(|line| self.paper.print(line.section, line.spacing, &line.text))?;
        let output: Vec<&PrintedLine> = lines
            .iter()
            .rev()
            .filter(|line| line.section == Section::Output)
            .take(TAIL_LINES)
            .collect();
        self.tail
            .extend(output.into_iter().rev().map(|line| line.text.clone()));
        self.tail
            .drain(..self.tail.len().saturating_sub(TAIL_LINES));
        if self.flushed_at.elapsed() >= FLUSH_EVERY {
            self.flushed_at = Instant::now();
            self.paper.out().flush()?;
            (self.report)(cycles);
        }
        Ok(())
    }
}

impl Submission<'_> {
    /// An error means that the spool could not be written, and nothing of the job's is left in it.
    pub fn submit(&self, job: &Job, stem: Stem) -> Result<Receipt, Diagnostic> {
        let draft = stem.draft(self.spool)?;
        let clock: NaiveDateTime = self
            .fixed_clock
            .unwrap_or_else(|| Local::now().naive_local());
        let clock: NaiveDateTime = job.date.map_or(clock, |date| date.and_time(clock.time()));
        let mut lister = Lister {
            paper: Paper::pages(
                BufWriter::new(draft.as_file()),
                &job.name,
                clock.format("%m/%d/%y  %H:%M:%S").to_string(),
            ),
            tail: VecDeque::new(),
            flushed_at: Instant::now(),
            report: &|cycles| (self.progress)(job, draft.path(), cycles),
        };
        let (finished, statistics) = self
            .list(job, clock, &mut lister)
            .map_err(|cause| cannot_write(self.spool, &cause))?;
        let tail: Vec<String> = std::mem::take(&mut lister.tail).into();
        drop(lister);

        let json: String = serde_json::to_string_pretty(&statistics)
            .map_err(|cause| cannot_write(self.spool, &cause.into()))?
            + "\n";
        let cards: String = finished
            .machine
            .devices
            .punched
            .iter()
            .flat_map(|card| [card, "\n"])
            .collect();
        let others: [(&str, &[u8]); 2] = [("json", json.as_bytes()), ("pch", cards.as_bytes())];
        let mut paths: Vec<PathBuf> = stem.commit(
            self.spool,
            draft,
            &others[..if cards.is_empty() { 1 } else { 2 }],
        )?;
        paths.extend_from_slice(&finished.tapes_written);
        let diagnostics: Vec<Diagnostic> = [&finished.messages, finished.errors()].concat();
        Ok(Receipt {
            statistics,
            is_well: finished.is_well(),
            diagnostics,
            tail,
            paths,
        })
    }

    fn list(
        &self,
        job: &Job,
        clock: NaiveDateTime,
        lister: &mut Lister,
    ) -> io::Result<(Finished, Statistics)> {
        lister
            .paper
            .print_text(Section::Banner, &banner(job, clock))?;
        for line in &job.echo {
            lister
                .paper
                .print_text(Section::ControlCards, &format!("{:11}{line}", ""))?;
        }
        let started: Instant = Instant::now();
        let finished: Finished = self.installation.run(job, lister)?;
        let host_time: Option<Duration> = self.fixed_clock.is_none().then(|| started.elapsed());
        for error in finished.errors() {
            lister
                .paper
                .print_text(Section::PostMortem, &format!("\n{error}"))?;
        }

        let mut statistics: Statistics =
            Statistics::gather(&job.name, &finished.machine, &finished.ending, host_time);
        let closing_lines: usize = closing_text(&finished, &statistics)
            .split('\n')
            .map(|line| line.chars().count().div_ceil(PAGE_WIDTH).max(1))
            .sum();
        statistics.pages_printed = lister.paper.pages + closing_lines.div_ceil(BODY_LINES) as u64;
        lister
            .paper
            .print_text(Section::Statistics, &closing_text(&finished, &statistics))?;
        lister.paper.end_line()?;
        lister.paper.out().flush()?;
        Ok((finished, statistics))
    }
}

fn closing_text(finished: &Finished, statistics: &Statistics) -> String {
    let outcome: &str = match finished.ending {
        Ending::Completed => "PROGRAM RAN TO COMPLETION.",
        Ending::Halted => "PROGRAM HALTED BY J7.",
        Ending::Failed(_) => "JOB FAILED.  THE POST MORTEM GIVES THE CAUSE.",
    };
    let mut lines: Vec<String> = vec![format!("  {outcome}"), String::new()];
    lines.extend(statistics.lines());
    if !finished.messages.is_empty() {
        lines.extend([String::new(), "  MESSAGES".to_owned()]);
        lines.extend(finished.messages.iter().map(Diagnostic::to_string));
    }
    lines.extend([String::new(), "  END OF JOB.".to_owned()]);
    lines.join("\n")
}
