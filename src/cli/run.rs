//! `iplv run`, which runs jobs and shows only what their programs print.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::progress::ProgressLine;
use super::running::{IS_INTERRUPTED, RunFlags, report_all, run_stream};
use super::{Error, Outcome, Status, report};
use crate::device::PrintedLine;
use crate::device::page::Section;
use crate::diagnostic::Diagnostic;
use crate::host::schedule::Outlet;
use crate::job::{Job, Operator, Paper, Settings};
use crate::machine::Ending;
use crate::text::counted;

const PROGRESS_AFTER: Duration = Duration::from_millis(500);

/// Run a deck, and show only what its program prints
///
/// No listing is spooled. A failed job's cause and post mortem go to standard error.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  iplv run decks/prover.deck my-theorems.txt")]
pub struct Arguments {
    #[command(flatten)]
    running: RunFlags,
}

/// What a job's thread sends to the one that writes to the terminal.
enum Message {
    Output(Vec<u8>),
    End {
        has_succeeded: bool,
        diagnostics: Vec<Diagnostic>,
        post_mortem: Vec<String>,
    },
}

/// The operator who passes on a job's output as a plain roll of paper, with no pages.
struct Roll<'a> {
    paper: Paper<Vec<u8>>,
    post_mortem: Vec<String>,
    outlet: Outlet<'a, Message>,
    report: &'a dyn Fn(u64),
}

impl Roll<'_> {
    fn send(&mut self) -> io::Result<()> {
        let text = std::mem::take(self.paper.out());
        if text.is_empty() || (self.outlet)(Message::Output(text)) {
            Ok(())
        } else {
            Err(io::ErrorKind::BrokenPipe.into())
        }
    }
}

impl Operator for Roll<'_> {
    fn tear_off(&mut self, lines: &[PrintedLine], cycles: u64) -> io::Result<()> {
        for line in lines {
            match line.section {
                Section::Output => self.paper.print(line.section, line.spacing, &line.text)?,
                _ => self.post_mortem.push(line.text.clone()),
            }
        }
        (self.report)(cycles);
        self.send()
    }

    fn wants_to_interrupt(&self) -> bool {
        IS_INTERRUPTED.load(Ordering::Relaxed)
    }
}

pub fn execute(Arguments { running }: Arguments) -> Outcome {
    let stream = running.read_stream()?;
    let settings = running.settings(false);
    let progress = ProgressLine::default();
    let mut have_jobs_succeeded = true;
    let receive = |message: Message| -> Result<(), Error> {
        match message {
            Message::Output(text) => {
                let mut out = io::stdout().lock();
                out.write_all(&text).and_then(|()| out.flush())?;
            }
            Message::End {
                has_succeeded,
                diagnostics,
                post_mortem,
            } => progress.aside(|| {
                have_jobs_succeeded &= has_succeeded;
                report_all(&diagnostics);
                post_mortem.iter().for_each(|line| report(line));
            }),
        }
        Ok(())
    };
    let work = |index: usize, outlet: Outlet<Message>| {
        // A failure to send means that the reader has gone, and has its own error to report.
        let _ = run_job(&settings, &stream.jobs[index], &progress, outlet);
    };
    let is_stream_sound = match run_stream(&stream, work, receive) {
        // The run ends with its reader, but what has failed by then still counts.
        Err(Error::Output(cause)) if cause.kind() == io::ErrorKind::BrokenPipe => {
            !stream.findings.iter().any(Diagnostic::is_error)
        }
        outcome => outcome?,
    };
    Ok(Status::success_if(is_stream_sound && have_jobs_succeeded))
}

fn run_job(
    settings: &Settings,
    job: &Job,
    progress: &ProgressLine,
    outlet: Outlet<Message>,
) -> io::Result<()> {
    let started = Instant::now();
    // On a terminal the progress line would be drawn over the output.
    let is_output_hidden = !io::stdout().is_terminal();
    let report = |cycles: u64| {
        if is_output_hidden && started.elapsed() > PROGRESS_AFTER {
            progress.show(job, cycles, "");
        }
    };
    let mut roll = Roll {
        paper: Paper::roll(Vec::new()),
        post_mortem: Vec::new(),
        outlet,
        report: &report,
    };
    let (machine, finished) = settings.run(job, &mut roll)?;
    roll.paper.end_line()?;
    roll.send()?;

    let mut diagnostics = finished.findings();
    if finished.ending == Ending::Halted {
        let place = machine.whereabouts(machine.halted_at);
        diagnostics.push(Diagnostic::warning(
            "halted",
            format!("J7 has halted the program, in routine {place}"),
        ));
    }
    if let count @ 1.. = machine.devices.punched.len() {
        let warning = Diagnostic::warning(
            "punched",
            format!(
                "the job punched {}, which run does not keep",
                counted(count, "card")
            ),
        );
        diagnostics.push(warning.help("`iplv submit` spools them"));
    }
    (roll.outlet)(Message::End {
        has_succeeded: finished.has_succeeded(),
        diagnostics,
        post_mortem: roll.post_mortem,
    });
    Ok(())
}
