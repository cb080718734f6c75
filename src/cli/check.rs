//! `iplv check`, which finds slips without running a deck.

use std::io::{self, Write};
use std::path::PathBuf;

use super::library::LibraryFlags;
use super::reading::ReadFlags;
use super::{Outcome, Status, print, styled};
use crate::diagnostic::{Diagnostic, Severity};
use crate::host::read_text;
use crate::text::counted;
use crate::transcribe::check::{Accepted, JsonFinding, check_stream, cross_reference};

/// Find slips in a deck without running it.
///
/// Each finding has a level, a stable code, the card and what to do about it. The status is 1 if any
/// is an error; warnings and notes leave it 0.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  iplv check program.deck --accept program.accept")]
pub struct Arguments {
    /// Decks in any form, stacked in order; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Print a JSON object a line: file, line, column, severity, code, message, and any fixes
    #[arg(long)]
    json: bool,

    /// Pass over the findings listed in FILE, as lines of "CODE CARD reason" or of --json output
    #[arg(long, value_name = "FILE")]
    accept: Vec<PathBuf>,

    /// Print a cross-reference of symbols before the findings
    #[arg(long, conflicts_with = "json")]
    xref: bool,

    #[command(flatten)]
    library: LibraryFlags,

    #[command(flatten)]
    reading: ReadFlags,
}

pub fn execute(arguments: Arguments) -> Outcome {
    let mut accepted = read_accepted(&arguments.accept)?;
    let stream = (arguments.library).read_stream(&arguments.files, &arguments.reading)?;
    for job in stream.jobs.iter().filter(|_| arguments.xref) {
        print(|out| cross_reference(job).write(out))?;
    }
    let mut findings = check_stream(&stream, &arguments.files[0].to_string_lossy());
    let found = findings.len();
    findings.retain(|finding| !accepted.accepts(finding));
    let passed_over = found - findings.len();
    findings.extend(accepted.unneeded());

    if arguments.json {
        print(|out| write_json(out, &findings))?;
    } else {
        print(|out| write_text(out, &findings, passed_over))?;
    }
    Ok(Status::success_if(
        !findings.iter().any(Diagnostic::is_error),
    ))
}

/// Reads the files that `--accept` names.
pub fn read_accepted(paths: &[PathBuf]) -> Result<Accepted, Diagnostic> {
    let mut accepted = Accepted::default();
    for path in paths {
        accepted.add(&path.to_string_lossy(), &read_text(path)?)?;
    }
    Ok(accepted)
}

fn write_json(out: &mut impl Write, findings: &[Diagnostic]) -> io::Result<()> {
    for finding in findings {
        serde_json::to_writer(&mut *out, &JsonFinding::new(finding))?;
        writeln!(out)?;
    }
    Ok(())
}

fn write_text(out: &mut impl Write, findings: &[Diagnostic], accepted: usize) -> io::Result<()> {
    for finding in findings {
        writeln!(out, "{}\n", styled(finding, &io::stdout()))?;
    }
    let mut totals: Vec<String> = Vec::new();
    for severity in [Severity::Error, Severity::Warning, Severity::Note] {
        let count = findings.iter().filter(|f| f.severity == severity).count();
        totals.extend((count > 0).then(|| counted(count, &severity.to_string())));
    }
    if findings.is_empty() {
        totals.push("no findings".to_owned());
    }
    totals.extend((accepted > 0).then(|| format!("{accepted} accepted")));
    writeln!(out, "{}", totals.join(", "))
}
