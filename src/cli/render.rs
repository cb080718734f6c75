//! `iplv render`, which draws listings and cards.

use std::io::Write;
use std::path::PathBuf;

use super::reading::ReadFlags;
use super::{Outcome, Status, print, report, warn_if_superseded};
use crate::card::Role;
use crate::device::page::is_spooled;
use crate::diagnostic::{Diagnostic, printable};
use crate::forms::{DeckFile, deck_from_bytes, text_from_bytes};
use crate::host::output::OutputFile;
use crate::host::read_bytes;
use crate::listing::paper::{Carriage, carriage_of, paper_lines, within_line_limit};
use crate::listing::render::{
    Drawing, Fanfold, Format, PunchedDeck, is_deck, is_text, missing_type,
};
use crate::text::selection::Selection;

const MOST_FINDINGS: usize = 10;

/// Draw a listing on green-bar paper, or a deck as punched cards.
///
/// The file's contents tell which it is. The output of `iplv run` and a transcribed printout are
/// listings too.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  \
    iplv render spool/principia.lst --out principia.pdf\n  \
    iplv render decks/prover.deck --cards 10-20 --out cards.html")]
pub struct Arguments {
    /// A listing, or a deck in any form; `-` is standard input.
    file: PathBuf,

    /// The file to write, ending in .pdf, .html or .svg.
    #[arg(long, short, value_name = "FILE")]
    out: PathBuf,

    /// Take the file as a listing, and draw these pages: 3, 3-5, or 3- to the end.
    ///
    /// Without it, an SVG shows the first page, and a PDF or HTML page shows all.
    #[arg(long, alias = "page", value_name = "RANGE", conflicts_with_all = ["cards", "from_form"])]
    pages: Option<Selection>,

    /// Take the file as a deck, and draw these cards: 10, 10-20, or 10- to the end.
    #[arg(long, value_name = "RANGE")]
    cards: Option<Selection>,

    /// Take the file as a listing, and say whether its first column is carriage control.
    #[arg(long, value_name = "CONTROL", ignore_case = true, conflicts_with_all = ["cards", "from_form"])]
    carriage: Option<Carriage>,

    #[command(flatten)]
    reading: ReadFlags,
}

enum Contents {
    Listing(String),
    Deck(DeckFile),
}

pub fn execute(arguments: Arguments) -> Outcome {
    let format = Format::of(&arguments.out)?;
    let output = OutputFile::new(&arguments.out, &[&arguments.file])?;
    let file = &arguments.file.to_string_lossy();
    let (drawing, findings) = match read(&arguments, file)? {
        Contents::Listing(text) => listing(file, &text, &arguments, format)?,
        Contents::Deck(deck) => cards(file, deck, arguments.cards)?,
    };
    output.write(|out| drawing.write(format, out))?;

    for finding in findings.iter().take(MOST_FINDINGS) {
        report(finding);
    }
    if findings.len() > MOST_FINDINGS {
        let more = findings.len() - MOST_FINDINGS;
        report(&format!("and {more} more, which `iplv check` lists"));
    }
    let out = printable(&arguments.out.to_string_lossy());
    print(|stdout| writeln!(stdout, "{out}: {}", drawing.extent()))?;
    warn_if_superseded(&arguments.file);
    Ok(Status::success_if(
        !findings.iter().any(Diagnostic::is_error),
    ))
}

fn read(arguments: &Arguments, file: &str) -> Result<Contents, Diagnostic> {
    let bytes = read_bytes(&arguments.file)?;
    let options = arguments.reading.options_taking_scans();
    let deck = || deck_from_bytes(file, &bytes, &options);
    let text = text_from_bytes(&bytes, options.encoding)
        .ok()
        .filter(|text| is_text(text));
    if let Some(text) = &text {
        within_line_limit(file, text)?;
    }
    let is_spooled = text.as_deref().is_some_and(is_spooled);

    if arguments.cards.is_some() || options.form.is_some() {
        if is_spooled {
            let refusal = Diagnostic::error("usage", "it is a listing, and has no cards");
            return Err(refusal.in_file(file).help("choose from it with --pages"));
        }
        return deck().map(Contents::Deck);
    }
    let may_be_deck = !is_spooled && arguments.pages.is_none() && arguments.carriage.is_none();
    match (may_be_deck.then(deck), text) {
        (Some(Ok(deck)), _) if is_deck(&deck.cards) => Ok(Contents::Deck(deck)),
        (_, Some(text)) => Ok(Contents::Listing(text)),
        (Some(Err(refusal)), None) => Err(refusal),
        (_, None) => {
            let refusal = Diagnostic::error("unreadable", "it is not the text of a listing");
            Err(refusal
                .in_file(file)
                .help("if it is a deck, give --cards 1-"))
        }
    }
}

fn listing(
    file: &str,
    text: &str,
    arguments: &Arguments,
    format: Format,
) -> Result<(Drawing, Vec<Diagnostic>), Diagnostic> {
    let (carriage, doubt) = match arguments.carriage {
        Some(carriage) => (carriage, None),
        None => carriage_of(file, text),
    };
    let mut fanfold = Fanfold::feed(file, &paper_lines(file, text, carriage)?)?;
    if let Some(pages) = arguments
        .pages
        .or((format == Format::Svg).then_some(Selection::FIRST))
    {
        fanfold.select(pages).map_err(|fault| fault.in_file(file))?;
    }
    let mut findings = std::mem::take(&mut fanfold.warnings);
    findings.extend(doubt);
    if format == Format::Pdf {
        findings.extend(missing_type(&fanfold).map(|warning| warning.in_file(file)));
    }
    Ok((Drawing::Listing(fanfold), findings))
}

fn cards(
    file: &str,
    deck: DeckFile,
    cards: Option<Selection>,
) -> Result<(Drawing, Vec<Diagnostic>), Diagnostic> {
    let mut punched = PunchedDeck::new(file, deck.cards)?;
    if let Some(cards) = cards {
        punched.select(cards).map_err(|fault| fault.in_file(file))?;
    }
    let mut findings = deck.findings;
    findings.extend(
        punched
            .cards()
            .iter()
            .flat_map(|card| card.flaws(Role::Program)),
    );
    Ok((Drawing::Deck(punched), findings))
}
