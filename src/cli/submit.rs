//! `iplv submit`.

use std::io::{self, Write};
use std::path::Path;

use chrono::{NaiveDate, NaiveDateTime, NaiveTime};

use super::progress::ProgressLine;
use super::running::{Running, report_all, run_stream};
use super::{Outcome, Trouble, Verdict};
use crate::diagnostic::{Diagnostic, printable};
use crate::job::schedule::Outlet;
use crate::job::spool::{Stem, choose_stems};
use crate::job::stream::Stream;
use crate::job::submission::{Receipt, Submission};
use crate::job::{Job, with_commas};

/// Run a job stream, and spool a listing for each job
///
/// Beside each .lst listing go its statistics as .json, and any punched cards as .pch.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  iplv submit decks/principia.deck --date 1963-06-01T09:00:00")]
pub struct Arguments {
    /// Fix the clock, so that the listing repeats byte for byte
    #[arg(long, value_name = "YYYY-MM-DDTHH:MM:SS", value_parser = clock)]
    date: Option<NaiveDateTime>,

    #[command(flatten)]
    running: Running,
}

fn clock(text: &str) -> Result<NaiveDateTime, String> {
    let midnight = |_| {
        text.parse::<NaiveDate>()
            .map(|date| date.and_time(NaiveTime::MIN))
    };
    text.parse()
        .or_else(midnight)
        .map_err(|_| "write it as 1963-06-01T09:00:00".to_owned())
}

pub fn execute(Arguments { date, running }: Arguments) -> Outcome {
    let stream: Stream = running.read_stream()?;
    let stems: Vec<Stem> = choose_stems(&running.spool, &stream.jobs)?;
    let progress: ProgressLine = ProgressLine::default();
    let submission = Submission {
        installation: &running.installation(true),
        spool: &running.spool,
        fixed_clock: date,
        progress: &|job: &Job, draft: &Path, cycles: u64| {
            progress.show(
                job,
                cycles,
                &format!("; listing so far in {}", draft.display()),
            )
        },
    };
    let mut are_jobs_well: bool = true;
    let receive = |receipt: Result<Receipt, Diagnostic>| -> Result<(), Trouble> {
        let receipt: Receipt = receipt?;
        are_jobs_well &= receipt.is_well;
        let written: io::Result<()> = progress.aside(|| {
            report_all(&receipt.diagnostics);
            io::stdout().write_all(summary(&receipt, stream.jobs.len() == 1).as_bytes())
        });
        match written {
            // The listings are the result, so the jobs go on though nobody reads the summary.
            Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            other => Ok(other?),
        }
    };
    let work = |index: usize, outlet: Outlet<_>| {
        outlet(submission.submit(&stream.jobs[index], stems[index].clone()));
    };
    let is_stream_well: bool = run_stream(&stream, work, receive)?;
    Ok(Verdict::well_if(is_stream_well && are_jobs_well))
}

fn summary(
    Receipt {
        statistics,
        tail,
        paths,
        ..
    }: &Receipt,
    shows_tail: bool,
) -> String {
    let mut text: String = String::new();
    let tail: Vec<&String> = tail.iter().skip_while(|line| line.is_empty()).collect();
    if shows_tail && !tail.is_empty() {
        text += "The output ends:\n";
        text.extend(
            tail.iter()
                .map(|line| format!("  | {line}").trim_end().to_owned() + "\n"),
        );
    }
    let counted = |count: u64, noun: &str| {
        format!(
            "{} {noun}{}",
            with_commas(count),
            if count == 1 { "" } else { "s" }
        )
    };
    text += &format!(
        "{}: {}; {}, {} of output, {}\n",
        printable(&statistics.job),
        statistics.status,
        counted(statistics.cycles, "cycle"),
        counted(statistics.lines_printed, "line"),
        counted(statistics.pages_printed, "page"),
    );
    for path in paths {
        let label: &str = match path.extension().and_then(|extension| extension.to_str()) {
            Some("lst") => "listing",
            Some("json") => "statistics",
            Some("pch") => "cards",
            _ => "tape",
        };
        text += &format!("  {label:11}{}\n", path.display());
    }
    text
}
