//! What the commands that run a deck share: their flags, Ctrl-C and the operator's console.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use super::library::LibraryFlags;
use super::reading::ReadFlags;
use super::{Error, report};
use crate::diagnostic::{Diagnostic, Severity, printable};
use crate::host::schedule::{Outlet, run_in_order};
use crate::job::stream::Stream;
use crate::job::{Job, Settings, TapeRack};
use crate::limits::{self, Limits};

/// Ctrl-C sets this.
pub static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

#[derive(clap::Args)]
pub struct RunFlags {
    /// Decks and data, stacked in the hopper in order; - is standard input
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,

    /// The folder for the files that jobs write
    #[arg(long, value_name = "DIR", default_value = "spool")]
    pub spool: PathBuf,

    #[command(flatten)]
    pub library: LibraryFlags,

    /// Report cells used after they were erased, erased twice, or lost
    #[arg(long)]
    audit: bool,

    /// Cells of available space [default: about 22,000, or as the deck asks]
    #[arg(long, value_name = "N", help_heading = "Limits", value_parser = clap::value_parser!(u32).range(1..=i64::from(limits::CELLS)))]
    cells: Option<u32>,

    /// Cycles a job may run
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = Limits::USUAL.cycles)]
    max_cycles: u64,

    /// Lines a job may print
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = Limits::USUAL.lines)]
    max_lines: u64,

    /// Cards a job may punch
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = Limits::USUAL.punched_cards)]
    max_punched: u64,

    /// Size of one tape
    #[arg(long, value_name = "MIB", help_heading = "Limits", default_value_t = Limits::USUAL.tape_mebibytes)]
    max_tape: u64,

    #[command(flatten)]
    pub reading: ReadFlags,
}

impl RunFlags {
    /// Reads the stream, and reports what is wrong outside its jobs. A stream with no job is wrong.
    pub fn read_stream(&self) -> Result<Stream, Diagnostic> {
        let mut stream = self.library.read_stream(&self.files, &self.reading)?;
        if stream.jobs.is_empty() && !stream.findings.iter().any(Diagnostic::is_error) {
            let error = Diagnostic::error(
                "missing-start",
                "there is no job here: no program, and no start card",
            );
            stream
                .findings
                .push(error.in_file(self.files[0].to_string_lossy()));
        }
        report_all(&stream.findings);
        Ok(stream)
    }

    pub fn settings(&self, is_listing: bool) -> Settings {
        let limits = Limits {
            cells: self.cells,
            cycles: self.max_cycles,
            lines: self.max_lines,
            punched_cards: self.max_punched,
            tape_mebibytes: self.max_tape,
        };
        let tapes = TapeRack::new(&self.spool, self.library.open());
        Settings {
            limits,
            tapes,
            is_audited: self.audit,
            is_listing,
        }
    }
}

/// Reports errors and warnings. Notes are left to the listing and to `check`.
pub fn report_all(diagnostics: &[Diagnostic]) {
    diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.severity > Severity::Note)
        .for_each(|diagnostic| report(diagnostic));
}

/// Lets Ctrl-C end a job in good order. A second one that finds the first unheeded ends the process.
pub fn catch_interrupts() {
    // Without the handler Ctrl-C still stops the process, so a failure here is no reason to stop.
    let _ = ctrlc::set_handler(|| {
        if IS_INTERRUPTED.swap(true, Ordering::Relaxed) {
            std::process::exit(130);
        }
    });
}

/// Runs every job, stopping at each `$PAUSE` for an operator if there is one. False means that
/// something outside the jobs was wrong, or that Ctrl-C kept some from running.
pub fn run_stream<M: Send>(
    stream: &Stream,
    work: impl Fn(usize, Outlet<M>) + Sync,
    mut receive: impl FnMut(M) -> Result<(), Error>,
) -> Result<bool, Error> {
    catch_interrupts();
    let mut first: usize = 0;
    for batch in stream.jobs.chunk_by(|_, next| next.pause.is_none()) {
        pause(&batch[0]);
        run_in_order(
            batch,
            &IS_INTERRUPTED,
            |index, outlet| work(first + index, outlet),
            &mut receive,
        )?;
        first += batch.len();
    }
    let is_interrupted = IS_INTERRUPTED.load(Ordering::Relaxed);
    if is_interrupted && stream.jobs.len() > 1 {
        report(&"interrupted: the jobs that had not started are not run");
    }
    Ok(!is_interrupted && !stream.findings.iter().any(Diagnostic::is_error))
}

fn pause(job: &Job) {
    let is_attended =
        job.pause.is_some() && io::stdin().is_terminal() && io::stderr().is_terminal();
    if let Some(text) = job
        .pause
        .as_ref()
        .filter(|_| is_attended && !IS_INTERRUPTED.load(Ordering::Relaxed))
    {
        report(&format!(
            "OPER. ACTION PAUSE  {}\npress Enter to go on",
            printable(text)
        ));
        // End of input is as good as START.
        let _ = io::stdin().read_line(&mut String::new());
    }
}
