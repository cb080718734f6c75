//! `iplv submit`, which runs jobs and spools their listings.

use std::io::Write;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use chrono::NaiveDateTime;

use super::progress::ProgressLine;
use super::running::{IS_INTERRUPTED, RunFlags, report_all, run_stream};
use super::{Error, Outcome, Status, print};
use crate::api::parse_clock;
use crate::diagnostic::{Diagnostic, printable};
use crate::host::schedule::Outlet;
use crate::host::spool::choose_stems;
use crate::host::submission::{Receipt, Submission};
use crate::job::Job;
use crate::text::{counted, with_commas};

/// Run a job stream, and spool a listing for each job
///
/// Beside each .lst listing go its statistics as .json, and any punched cards as .pch.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  iplv submit decks/principia.deck --date 1963-06-01T09:00:00")]
pub struct Arguments {
    /// Fix the clock, so that the listing repeats byte for byte
    #[arg(long, value_name = "YYYY-MM-DDTHH:MM:SS", value_parser = parse_clock)]
    date: Option<NaiveDateTime>,

    #[command(flatten)]
    running: RunFlags,
}

pub fn execute(Arguments { date, running }: Arguments) -> Outcome {
    let stream = running.read_stream()?;
    let stems = choose_stems(&running.spool, &stream.jobs)?;
    let progress = ProgressLine::default();
    let submission = Submission {
        settings: &running.settings(true),
        spool: &running.spool,
        fixed_clock: date,
        is_interrupted: &IS_INTERRUPTED,
        progress: &|job: &Job, draft: &Path, cycles: u64| {
            progress.show(
                job,
                cycles,
                &format!("; listing so far in {}", draft.display()),
            )
        },
    };
    let mut have_jobs_succeeded = true;
    let mut spool_error: Option<Diagnostic> = None;
    let receive = |receipt: Result<Receipt, Diagnostic>| -> Result<(), Error> {
        let receipt = match receipt {
            Ok(receipt) => receipt,
            Err(error) => {
                spool_error.get_or_insert(error);
                return Ok(());
            }
        };
        have_jobs_succeeded &= receipt.has_succeeded;
        // The listings are the result, so the jobs go on though nobody reads the summary.
        let summary = summary(&receipt, stream.jobs.len() == 1);
        Ok(progress.aside(|| {
            report_all(&receipt.findings);
            print(|out| out.write_all(summary.as_bytes()))
        })?)
    };
    // After a fault of the spool no job starts, but those that are running are seen to their ends.
    let has_spool_failed = AtomicBool::new(false);
    let work = |index: usize, outlet: Outlet<_>| {
        if has_spool_failed.load(Ordering::Relaxed) {
            return;
        }
        let job = &stream.jobs[index];
        let receipt = submission.submit(job, stems[index].clone());
        has_spool_failed.fetch_or(receipt.is_err(), Ordering::Relaxed);
        let note = || {
            format!(
                "job {} has no listing, and no more jobs are started",
                job.name
            )
        };
        outlet(receipt.map_err(|error| error.note(note())));
    };
    let is_stream_sound = run_stream(&stream, work, receive)?;
    if let Some(error) = spool_error {
        return Err(error.into());
    }
    Ok(Status::success_if(is_stream_sound && have_jobs_succeeded))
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
    let mut text = String::new();
    let tail: Vec<&String> = tail.iter().skip_while(|line| line.is_empty()).collect();
    if shows_tail && !tail.is_empty() {
        text += "The output ends:\n";
        text.extend(
            tail.iter()
                .map(|line| format!("  | {line}").trim_end().to_owned() + "\n"),
        );
    }
    text += &format!(
        "{}: {}; {}, {} of output, {}\n",
        printable(&statistics.job),
        statistics.status,
        counted(with_commas(statistics.cycles), "cycle"),
        counted(with_commas(statistics.lines_printed), "line"),
        counted(with_commas(statistics.pages_printed), "page"),
    );
    for path in paths {
        let label = match path.extension().and_then(|extension| extension.to_str()) {
            Some("lst") => "listing",
            Some("json") => "statistics",
            Some("pch") => "cards",
            _ => "tape",
        };
        text += &format!("  {label:11}{}\n", path.display());
    }
    text
}
