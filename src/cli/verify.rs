//! `iplv verify`, which compares two typings of a deck.

use std::path::{Path, PathBuf};

use super::reading::ReadFlags;
use super::{Outcome, Status, print, report};
use crate::diagnostic::Diagnostic;
use crate::forms::DeckFile;
use crate::host::read_deck;
use crate::transcribe::verify::{Report, Shown};

/// Compare two transcriptions of a deck, field by field
///
/// The two may be in different forms. Each field whose meaning differs is shown under its card's
/// ID, with the cards that only one of them has. A, A0 and A  0 are one symbol.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  iplv verify first-typing.deck second-typing.xlsx")]
pub struct Arguments {
    /// The first transcription; - is standard input
    a: PathBuf,

    /// The second
    b: PathBuf,

    /// Also show fields that mean the same but are spelled differently
    #[arg(long)]
    spelling: bool,

    /// Also show differences in comments, comment cards and card IDs
    #[arg(long)]
    comments: bool,

    #[command(flatten)]
    reading: ReadFlags,
}

pub fn execute(arguments: Arguments) -> Outcome {
    if arguments.a == Path::new("-") && arguments.b == Path::new("-") {
        return Err(Diagnostic::error("usage", "only one of the two can be standard input").into());
    }
    let options = arguments.reading.options_taking_listings();
    let decks = [
        read_deck(&arguments.a, &options)?,
        read_deck(&arguments.b, &options)?,
    ];
    let faults: Vec<Diagnostic> = decks.iter().flat_map(DeckFile::faults).collect();
    faults.iter().for_each(|fault| report(fault));

    let shown = Shown {
        spelling: arguments.spelling,
        comments: arguments.comments,
    };
    let differences: Report<'_> = Report::new(&decks[0], &decks[1], shown);
    let names: [&Path; 2] = [&arguments.a, &arguments.b];
    print(|out| differences.write(names, out))?;
    Ok(Status::success_if(
        differences.shows_none() && !faults.iter().any(Diagnostic::is_error),
    ))
}
