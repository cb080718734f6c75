//! `iplv compare`.

pub mod printouts;

use std::path::{Path, PathBuf};

use super::{Outcome, Verdict, print, report, warn_if_superseded};
use crate::card::read::read_text;
use crate::diagnostic::Diagnostic;
use crate::listing::compare::{Allowances, Comparison, Printout, write_html, write_report};
use crate::listing::paper::{Carriage, Likelihood, Output, asa_likelihood, asa_votes, paper_lines};
use crate::output::OutputFile;
use printouts::{PrintoutFlags, carriage_of};

/// Hold a listing against a historical printout.
///
/// Another left margin, page numbers, page breaks and blank lines are no differences; the spacing
/// within a line is. Of a whole listing, ours or another installation's, only the program's output is
/// compared. The status is 1 if there are differences.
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

    let allowances: Allowances = match &arguments.allow {
        Some(path) => Allowances::parse(&path.to_string_lossy(), &read_text(path)?)?,
        None => Allowances::default(),
    };
    let [listing, printout] = read_both(&arguments)?;
    let comparison = Comparison::new(listing, printout, allowances);
    if comparison.is_empty() {
        let message: &str = "neither file holds a line of a program's output";
        report(&Diagnostic::warning("nothing-compared", message));
    }

    if let Some(path) = &arguments.html {
        OutputFile::new(path, &inputs)?.write(|out| write_html(&comparison, out))?;
    }

    print(|out| write_report(&comparison, out))?;
    // Holding one run against another is no slip.
    if arguments.printout.extension() != arguments.listing.extension() {
        warn_if_superseded(&arguments.listing);
    }
    Ok(Verdict::well_if(comparison.differences() == 0))
}

/// Reads the two files together, since each is evidence of how the other is to be read.
fn read_both(arguments: &Arguments) -> Result<[Printout; 2], Diagnostic> {
    let flags = &arguments.flags;
    let files = [&arguments.listing, &arguments.printout].map(|path| path.to_string_lossy());
    let texts = [
        flags.read(&arguments.listing)?,
        flags.read(&arguments.printout)?,
    ];
    let told = [arguments.listing_carriage, flags.carriage];
    let carriages = [0, 1].map(|side| {
        let other = (texts[1 - side].as_str(), told[1 - side]);
        told[side].unwrap_or_else(|| carriage_beside(&files[side], &texts[side], other))
    });

    let output = |side: usize| paper_lines(&files[side], &texts[side], carriages[side]);
    let (mut ours, mut theirs) = (Output::find(output(0)?), Output::find(output(1)?));
    if flags.whole {
        ours.keep_all();
        theirs.keep_all();
    }
    ours.keep_lines_of(&theirs);
    theirs.keep_lines_of(&ours);

    let printout = |side: usize, output: Output| {
        let mut printout = Printout::read(&files[side], &output)?;
        if carriages[side] == Carriage::Asa {
            let note = "its first column was read as ASA carriage control";
            printout.notes.insert(0, note.to_owned());
        }
        Ok::<_, Diagnostic>(printout)
    };
    Ok([printout(0, ours)?, printout(1, theirs)?])
}

/// The carriage control of a text, by which reading of it has more lines in the other text. The
/// other is no evidence if it has carriage control itself.
fn carriage_beside(file: &str, text: &str, (other, told): (&str, Option<Carriage>)) -> Carriage {
    if asa_likelihood(text) == Likelihood::No {
        return Carriage::None;
    }
    let is_other_asa = match told {
        Some(told) => told == Carriage::Asa,
        None => [text, other].map(asa_likelihood) == [Likelihood::Likely; 2],
    };
    match if is_other_asa {
        0
    } else {
        asa_votes(text, other)
    } {
        1.. => Carriage::Asa,
        ..0 => Carriage::None,
        0 => {
            let (carriage, doubt) = carriage_of(file, text);
            doubt.iter().for_each(|doubt| report(doubt));
            carriage
        }
    }
}
