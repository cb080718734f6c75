//! `iplv punch`, which turns a deck from one form into another.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use super::library::LibraryFlags;
use super::reading::ReadFlags;
use super::{Outcome, Status, print, report};
use crate::bcd::Keypunch;
use crate::card::Card;
use crate::diagnostic::Diagnostic;
use crate::forms::write::{OutputForm, renumber, too_large_to_read, write};
use crate::forms::{DeckFile, within_card_limit};
use crate::host::read_deck;
use crate::transcribe::fix::fix;

/// Turn a deck in any form, or an assembly listing, into card images, a spreadsheet, S-expressions or binary cards
///
/// The form of each file is told from its content, and the result goes to standard output. Faults
/// go to standard error; a value that no card can hold is written as ?????, and the status is 1.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  iplv punch typed.xlsx > typed.deck\n  iplv punch --from scan \
        pages.txt --renumber --to tsv > pages.tsv\n  iplv punch assembly.lst > recovered.deck\n  \
        iplv punch typed.deck --fix > fixed.deck"
)]
pub struct Arguments {
    /// The decks, stacked in order; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// The form to write
    #[arg(long, value_name = "FORM", default_value = "cards", ignore_case = true)]
    to: OutputForm,

    /// Apply each unambiguous fix of `iplv check`, and name it; the status is 1 if errors remain
    #[arg(long)]
    fix: bool,

    /// Give each routine and list new card IDs, such as M001R000, M001R010 ...
    #[arg(long)]
    renumber: bool,

    /// The keypunch whose holes bin and cbn files get for + = ' ( )
    #[arg(long, value_name = "MODEL", default_value = "026", value_parser = ["026", "029"])]
    keypunch: String,

    #[command(flatten)]
    library: LibraryFlags,

    #[command(flatten)]
    reading: ReadFlags,
}

pub fn execute(arguments: Arguments) -> Outcome {
    let target = arguments.to;
    if !target.is_text() && io::stdout().is_terminal() {
        let refusal = Diagnostic::error(
            "usage",
            "this form is binary, and standard output is a terminal",
        );
        return Err(refusal.help("send it to a file with > FILE").into());
    }
    let options = arguments.reading.options_taking_listings();
    let mut cards: Vec<Card> = Vec::new();
    let mut faults: Vec<Diagnostic> = Vec::new();
    for file in &arguments.files {
        let deck = read_deck(file, &options)?;
        within_card_limit(cards.len() + deck.cards.len())?;
        if arguments.fix {
            faults.extend(deck.findings);
        } else {
            faults.extend(target.faults(&deck));
        }
        cards.extend(deck.cards);
    }
    let mut is_sound = true;
    if arguments.fix {
        let split = |cards: &[Card]| arguments.library.stream_of(cards, &arguments.reading);
        let fixed = fix(cards, &faults, split)?;
        fixed.report().iter().for_each(|line| report(line));
        is_sound = !fixed.left.iter().any(Diagnostic::is_error);
        let deck = DeckFile {
            cards: fixed.cards,
            findings: faults,
        };
        faults = target.faults(&deck);
        cards = deck.cards;
    }
    if arguments.renumber {
        faults.extend(renumber(&mut cards));
    }
    faults.iter().for_each(|fault| report(fault));

    let has_succeeded = !faults.iter().any(Diagnostic::is_error);
    if !has_succeeded && target.is_punched() {
        report(&Diagnostic::error(
            "unwritable",
            "nothing was punched, since binary cards cannot show the errors above",
        ));
        return Ok(Status::Failure);
    }
    let keypunch = if arguments.keypunch == "029" {
        Keypunch::Ibm029
    } else {
        Keypunch::Ibm026
    };
    let bytes = write(&cards, target, keypunch)?;
    too_large_to_read(&bytes).inspect(|warning| report(warning));
    print(|out| out.write_all(&bytes))?;
    Ok(Status::success_if(has_succeeded && is_sound))
}
