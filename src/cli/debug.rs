//! `iplv debug`, which loads one job and gives the debugger a console.

mod console;

use std::io::{self, BufWriter, Stdout, Write};
use std::path::{Path, PathBuf};
use std::slice;
use std::sync::atomic::Ordering;

use super::running::{IS_INTERRUPTED, RunFlags, report_all};
use super::{Outcome, Status, report};
use crate::debug::{Debugger, Screen};
use crate::device::PrintedLine;
use crate::diagnostic::{Diagnostic, printable};
use crate::host::output::OutputFile;
use crate::host::scratch::scratch_spool;
use crate::job::Job;
use crate::job::tape_writers;
use crate::job::{Operator, Supervisor};
use crate::machine::{Ending, Machine};
use console::Console;

/// Step through a job, forward and back
///
/// Commands are typed at a console, or come from a pipe or a script; `help` lists them. Nothing is
/// written to the spool.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  iplv debug decks/hanoi.deck\n  \
    echo 'break M2; continue; backtrace; print H0' | iplv debug decks/hanoi.deck")]
pub struct Arguments {
    /// Take the commands from a file
    #[arg(long, value_name = "FILE")]
    script: Option<PathBuf>,

    /// The job of a stream to step through, by its number or name [default: the first]
    #[arg(long, value_name = "JOB")]
    job: Option<String>,

    #[command(flatten)]
    running: RunFlags,
}

struct Terminal<'a> {
    out: BufWriter<Stdout>,
    inputs: Vec<&'a Path>,
}

impl Write for Terminal<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

impl Screen for Terminal<'_> {
    fn report(&mut self, finding: &Diagnostic) -> io::Result<()> {
        self.flush()?;
        report_all(slice::from_ref(finding));
        Ok(())
    }

    fn save(&mut self, file: &str, text: &str) -> Result<(), Diagnostic> {
        // So that a slip cannot replace a deck.
        if !(file.ends_with(".dot") || file.ends_with(".gv")) {
            let error =
                Diagnostic::error("bad-command", format!("{file:?} is no name for a graph"));
            return Err(error.help("end it with .dot or .gv"));
        }
        OutputFile::new(Path::new(file), &self.inputs)?.write(|out| out.write_all(text.as_bytes()))
    }
}

/// The operator of an earlier job that is run only for its tapes.
struct Unattended;

impl Operator for Unattended {
    fn tear_off(&mut self, _: &[PrintedLine], _: u64) -> io::Result<()> {
        Ok(())
    }

    fn wants_to_interrupt(&self) -> bool {
        IS_INTERRUPTED.load(Ordering::Relaxed)
    }
}

pub fn execute(
    Arguments {
        script,
        job,
        mut running,
    }: Arguments,
) -> Outcome {
    let console = Console::choose(script.as_deref(), &running.files)?;
    let stream = running.read_stream()?;
    if stream.jobs.is_empty() {
        return Ok(Status::Failure);
    }
    let index = choose_job(&stream.jobs, job.as_deref())?;
    let (earlier, job) = (&stream.jobs[..index], &stream.jobs[index]);
    let is_audited = running.settings(false).is_audited;
    let Some(loaded) = load(&mut running, earlier, job)? else {
        return Ok(Status::Failure);
    };

    let mut terminal = Terminal {
        out: BufWriter::new(io::stdout()),
        inputs: running.files.iter().map(PathBuf::as_path).collect(),
    };
    let place = match stream.jobs.len() {
        1 => String::new(),
        count => format!(
            " It is job {} of {count}; --job chooses another.",
            index + 1
        ),
    };
    let name = printable(&job.name);
    writeln!(
        terminal,
        "{name} is loaded.{place} `help` lists the commands."
    )?;
    let cards = job.cards.clone();
    let mut debugger = Debugger::open(loaded, cards, is_audited, terminal, &IS_INTERRUPTED)?;
    console.attend(&mut debugger)?;
    let is_stream_sound = !stream.findings.iter().any(Diagnostic::is_error);
    Ok(Status::success_if(
        is_stream_sound && !debugger.has_met_fault,
    ))
}

fn choose_job(jobs: &[Job], wanted: Option<&str>) -> Result<usize, Diagnostic> {
    let Some(wanted) = wanted else { return Ok(0) };
    let by_number = wanted
        .parse()
        .ok()
        .filter(|it| (1..=jobs.len()).contains(it));
    let by_name = || {
        jobs.iter()
            .position(|job| job.name.eq_ignore_ascii_case(wanted))
    };
    by_number
        .map(|it: usize| it - 1)
        .or_else(by_name)
        .ok_or_else(|| {
            let names: Vec<&str> = jobs.iter().take(10).map(|job| &*job.name).collect();
            Diagnostic::error("no-such-job", format!("the stream has no job {wanted:?}")).help(
                format!(
                    "give a number from 1 to {}, or a name: {}",
                    jobs.len(),
                    names.join(", ")
                ),
            )
        })
}

/// The loaded machine, with no audit. If loading fails it reports why.
fn load(running: &mut RunFlags, earlier: &[Job], job: &Job) -> Result<Option<Machine>, Diagnostic> {
    let writers = tape_writers(earlier, job);
    // They write their tapes in a folder that is gone once this job has mounted them.
    let scratch = (!writers.is_empty())
        .then(|| scratch_spool(&running.spool, &[&writers[..], &[job]].concat()))
        .transpose()
        .map_err(|cause| Diagnostic::error("spool", format!("cannot copy the tapes: {cause}")))?;
    if let Some(folder) = &scratch {
        running.spool = folder.path().to_owned();
    }
    let mut settings = running.settings(false);
    settings.is_audited = false;
    for writer in writers {
        if !settings
            .run(writer, &mut Unattended)
            .is_ok_and(|(_, finished)| finished.has_succeeded())
        {
            let message = format!(
                "the earlier job {}, run for its tapes, has failed",
                writer.name
            );
            report(&Diagnostic::warning("earlier-job", message));
        }
    }
    let Supervisor {
        mut machine,
        ending,
        ..
    } = Supervisor::start(&settings, job);
    let Some(Ending::Failed(errors)) = ending else {
        return Ok(Some(machine));
    };
    report_all(&[machine.devices.take_warnings(), errors].concat());
    Ok(None)
}
