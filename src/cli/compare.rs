//! `iplv compare`, which holds a listing against a printout.

pub mod printouts;

use std::path::{Path, PathBuf};

use super::{Outcome, Status, print, report, warn_if_superseded};
use crate::diagnostic::Diagnostic;
use crate::host::output::OutputFile;
use crate::host::{read_bytes, read_text};
use crate::listing::compare::{Allowances, CompareOptions, Comparison, write_html, write_report};
use crate::listing::paper::Carriage;
use printouts::PrintoutFlags;

/// Hold a listing against a historical printout.
///
/// Another left margin, page numbers, page breaks and blank lines are no differences; the spacing
/// within a line is. Of a whole listing, ours or another installation's, only the program's output
/// is compared. The status is 1 if there are differences.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  \
    iplv compare spool/lt-1963.lst printout.txt --allow decks/lt-1963.allow")]
pub struct Arguments {
    /// A spooled listing, or the output of `iplv run`; `-` is standard input.
    listing: PathBuf,

    /// A transcribed printout, or another listing.
    printout: PathBuf,

    /// Accept the masks and slips in FILE.
    ///
    /// A mask is a line `mask "CELL {digits}"`, with {digits}, {word} or {any} for a field that may
    /// differ and {same} for text that must agree. A slip is a line `slip "DEF." as "DFF."`, and
    /// is accepted once. Under each stands a line `reason WHY`.
    #[arg(long, value_name = "FILE")]
    allow: Option<PathBuf>,

    /// Also write the whole comparison, side by side, as one HTML page.
    #[arg(long, alias = "out", value_name = "FILE")]
    html: Option<PathBuf>,

    #[command(flatten)]
    flags: PrintoutFlags,

    /// As --carriage, but for LISTING
    #[arg(long, value_name = "CONTROL", ignore_case = true)]
    listing_carriage: Option<Carriage>,
}

pub fn execute(arguments: Arguments) -> Outcome {
    let inputs: Vec<&Path> = [&arguments.listing, &arguments.printout]
        .into_iter()
        .chain(&arguments.allow)
        .map(PathBuf::as_path)
        .collect();
    if inputs.iter().filter(|&&path| path == "-").count() > 1 {
        return Err(Diagnostic::error("usage", "only one file can be standard input").into());
    }

    let allowances = match &arguments.allow {
        Some(path) => Allowances::parse(&path.to_string_lossy(), &read_text(path)?)?,
        None => Allowances::default(),
    };
    let options = CompareOptions {
        printout: arguments.flags.options(),
        listing_carriage: arguments.listing_carriage,
    };
    let (listing, printout) = (&arguments.listing, &arguments.printout);
    let (comparison, warnings) = Comparison::of_files(
        [
            (&listing.to_string_lossy(), &read_bytes(listing)?),
            (&printout.to_string_lossy(), &read_bytes(printout)?),
        ],
        allowances,
        &options,
    )?;
    warnings.iter().for_each(|warning| report(warning));

    if let Some(path) = &arguments.html {
        OutputFile::new(path, &inputs)?.write(|out| write_html(&comparison, out))?;
    }

    print(|out| write_report(&comparison, out))?;
    // Holding one run against another is no slip.
    if arguments.printout.extension() != arguments.listing.extension() {
        warn_if_superseded(&arguments.listing);
    }
    Ok(Status::success_if(comparison.differences() == 0))
}
