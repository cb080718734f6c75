//! Writes a job's listing: the banner, the control cards, what the machine prints, and the statistics.

use std::io::{self, Write};
use std::time::Duration;

use chrono::NaiveDateTime;

use super::banner::banner;
use super::supervisor::Finished;
use super::{Job, Paper, Statistics};
use crate::device::PrintedLine;
use crate::device::page::{BODY_LINES, PAGE_WIDTH, Section};
use crate::diagnostic::Diagnostic;
use crate::machine::{Ending, Machine};

/// A listing that is being written to `W`.
pub struct Lister<W> {
    pub paper: Paper<W>,
    job_name: String,
}

impl<W: Write> Lister<W> {
    /// Writes the pages that come before the job is loaded. A `$DATE` card overrides the clock's date.
    pub fn open(out: W, job: &Job, clock: NaiveDateTime) -> io::Result<Lister<W>> {
        let clock = job.date.map_or(clock, |date| date.and_time(clock.time()));
        let date = clock.format("%m/%d/%y  %H:%M:%S").to_string();
        let mut paper = Paper::pages(out, &job.name, date);
        paper.print_text(Section::Banner, &banner(job, clock))?;
        for line in &job.echo {
            paper.print_text(Section::ControlCards, &format!("{:11}{line}", ""))?;
        }
        let job_name = job.name.clone();
        Ok(Lister { paper, job_name })
    }

    pub fn print(&mut self, lines: &[PrintedLine]) -> io::Result<()> {
        let mut lines = lines.iter();
        lines.try_for_each(|line| self.paper.print(line.section, line.spacing, &line.text))
    }

    /// Writes the cause of a failure and the closing pages, and gives the statistics on them.
    pub fn close(
        &mut self,
        machine: &Machine,
        finished: &Finished,
        host_time: Option<Duration>,
    ) -> io::Result<Statistics> {
        let paper = &mut self.paper;
        for error in finished.errors() {
            paper.print_text(Section::PostMortem, &format!("\n{error}"))?;
        }
        let mut statistics =
            Statistics::gather(&self.job_name, machine, &finished.ending, host_time);
        // The count of pages takes in the pages on which it is printed.
        let closing_lines: usize = closing_text(finished, &statistics)
            .split('\n')
            .map(|line| line.chars().count().div_ceil(PAGE_WIDTH).max(1))
            .sum();
        statistics.pages_printed = paper.pages + closing_lines.div_ceil(BODY_LINES) as u64;
        paper.print_text(Section::Statistics, &closing_text(finished, &statistics))?;
        paper.end_line()?;
        paper.out().flush()?;
        Ok(statistics)
    }
}

fn closing_text(finished: &Finished, statistics: &Statistics) -> String {
    let outcome = match finished.ending {
        Ending::Completed => "PROGRAM RAN TO COMPLETION.",
        Ending::Halted => "PROGRAM HALTED BY J7.",
        Ending::Failed(_) => "JOB FAILED.  THE POST MORTEM GIVES THE CAUSE.",
    };
    let mut lines = vec![format!("  {outcome}"), String::new()];
    lines.extend(statistics.lines());
    if !finished.messages.is_empty() {
        lines.extend([String::new(), "  MESSAGES".to_owned()]);
        lines.extend(finished.messages.iter().map(Diagnostic::to_string));
    }
    lines.extend([String::new(), "  END OF JOB.".to_owned()]);
    lines.join("\n")
}
