//! The command line. Each command has a file, which turns its arguments into a call of the core and
//! prints the result. Only this module writes to the terminal, and only [`command_line`] chooses the
//! exit status.

mod check;
mod compare;
mod completions;
mod debug;
mod examples;
mod library;
mod lsp;
mod progress;
mod proofs;
mod punch;
mod reading;
mod render;
mod repair;
mod run;
mod running;
mod scan;
mod submit;
mod verify;

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::ExitCode;

use anstream::stream::RawStream;
use anstream::{AutoStream, ColorChoice};
use clap::{Parser, Subcommand};

use crate::diagnostic::Diagnostic;
use crate::host::spool::later_listing;

/// A 1960s batch installation for IPL-V, the list language of the first AI programs.
#[derive(Parser)]
#[command(name = "iplv", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Submit(submit::Arguments),
    Run(run::Arguments),
    Compare(compare::Arguments),
    Scan(scan::Arguments),
    Check(check::Arguments),
    Punch(punch::Arguments),
    Verify(verify::Arguments),
    Repair(repair::Arguments),
    Render(render::Arguments),
    Debug(debug::Arguments),
    Proofs(proofs::Arguments),
    Lsp(lsp::Arguments),
    Examples(examples::Arguments),
    Completions(completions::Arguments),
}

/// How a command that could do its work came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    /// Status 0.
    Success,
    /// Status 1: a job failed, or there are errors or differences to report.
    Failure,
}

/// Why a command could not do its work: status 2.
#[derive(Debug, thiserror::Error)]
enum Error {
    #[error(transparent)]
    Refused(#[from] Diagnostic),
    /// Standard output could not be written. The error of any other file is a diagnostic.
    #[error("error[output]: cannot write the output: {0}")]
    Output(#[from] io::Error),
}

type Out = BufWriter<io::StdoutLock<'static>>;
type Outcome = Result<Status, Error>;

impl Status {
    fn success_if(has_succeeded: bool) -> Status {
        if has_succeeded {
            Status::Success
        } else {
            Status::Failure
        }
    }
}

/// Runs the `iplv` command with the arguments of this process, and gives its exit status.
pub fn command_line() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Submit(arguments) => submit::execute(arguments),
        Command::Run(arguments) => run::execute(arguments),
        Command::Compare(arguments) => compare::execute(arguments),
        Command::Scan(arguments) => scan::execute(arguments),
        Command::Check(arguments) => check::execute(arguments),
        Command::Punch(arguments) => punch::execute(arguments),
        Command::Verify(arguments) => verify::execute(arguments),
        Command::Repair(arguments) => repair::execute(arguments),
        Command::Render(arguments) => render::execute(arguments),
        Command::Debug(arguments) => debug::execute(arguments),
        Command::Proofs(arguments) => proofs::execute(arguments),
        Command::Lsp(arguments) => lsp::execute(arguments),
        Command::Examples(arguments) => examples::execute(arguments),
        Command::Completions(arguments) => completions::execute(arguments),
    };
    match outcome {
        Ok(Status::Success) => ExitCode::SUCCESS,
        Ok(Status::Failure) => ExitCode::from(1),
        Err(Error::Output(cause)) if cause.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            report(&error);
            ExitCode::from(2)
        }
    }
}

/// Writes a result to standard output. A reader that has seen enough does not change the status.
fn print(write: impl FnOnce(&mut Out) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        other => other,
    }
}

/// A job that is submitted again leaves its first listing under the plain name.
fn warn_if_superseded(listing: &Path) {
    if let Some(later) = later_listing(listing) {
        let message = format!("a later job of this name has spooled {}", later.display());
        report(&Diagnostic::warning("later-listing", message).in_file(listing.to_string_lossy()));
    }
}

/// Writes to standard error. Unlike `eprintln!` it does not panic when that is closed.
fn report(message: &dyn std::fmt::Display) {
    let _ = io::stderr().write_all((styled(message, &io::stderr()) + "\n").as_bytes());
}

/// A finding has colour only on a terminal, and not there if NO_COLOR is set.
fn styled(message: &dyn std::fmt::Display, stream: &impl RawStream) -> String {
    match AutoStream::choice(stream) {
        ColorChoice::Never => message.to_string(),
        _ => format!("{message:#}"),
    }
}
