//! Punches cards into the binary files of the SIMH simulators.

use crate::bcd::{Bcd, Holes, Keypunch};
use crate::card::{COLUMNS, Card, ControlName, Role};
use crate::diagnostic::{Diagnostic, Severity};
use crate::forms::simh::{END_OF_FILE_HOLES, FILE_MARK, Format, RECORD_START, has_odd_parity};
use crate::forms::{Consumer, DeckFile, END_OF_FILE};

const PARITY: u8 = 0x40;

pub fn write(cards: &[Card], format: Format, keypunch: Keypunch) -> Vec<u8> {
    let mut bytes: Vec<u8> = Vec::with_capacity(cards.len() * 2 * COLUMNS);
    for card in cards {
        let start = bytes.len();
        let is_end = card.text().trim_end() == END_OF_FILE;
        let character = |c: char| Bcd::from_char(c.to_ascii_uppercase()).unwrap_or(Bcd::BLANK);
        let characters = card.columns(1..=COLUMNS).chars().map(character);
        match format {
            Format::Bin if is_end => {
                bytes.extend(END_OF_FILE_HOLES.into_iter().flat_map(bin_bytes));
                bytes.resize(start + 2 * COLUMNS, 0);
            }
            _ if is_end => bytes.push(FILE_MARK),
            Format::Bin => bytes.extend(characters.flat_map(|bcd| bin_bytes(bcd.holes(keypunch)))),
            Format::Cbn => bytes.extend(characters.flat_map(|bcd| cbn_bytes(bcd.holes(keypunch)))),
            Format::Bcd => bytes.extend(characters.map(Bcd::to_tape)),
        }
        if format != Format::Bin {
            bytes[start] |= RECORD_START;
        }
    }
    bytes
}

fn bin_bytes(holes: Holes) -> [u8; 2] {
    (holes.0 << 4).to_le_bytes()
}

fn cbn_bytes(holes: Holes) -> [u8; 2] {
    let halves = [(holes.0 >> 6) as u8, holes.0 as u8 & 0o77];
    halves.map(|half| half | if has_odd_parity(half) { 0 } else { PARITY })
}

/// The faults of a deck and of its control cards, each with what punching does about it.
pub fn losses(deck: &DeckFile) -> Vec<Diagnostic> {
    let mut faults = deck.faults();
    let controls = deck.walk().filter(|pair| pair.1 == Consumer::Supervisor);
    faults.extend(controls.flat_map(|(card, _)| control_losses(card)));
    faults.sort_by_key(|fault| fault.place.clone());
    let explained = |fault: Diagnostic| match (fault.severity, fault.code) {
        (Severity::Warning, "not-bcd") => {
            fault.note("on this card each such character is punched as a blank")
        }
        (Severity::Warning, "past-column-80") => fault.note("that text is not punched"),
        _ => fault,
    };
    faults.into_iter().map(explained).collect()
}

/// A file name must come through unchanged, but a remark need not.
fn control_losses(card: &Card) -> Vec<Diagnostic> {
    let names_file = matches!(
        ControlName::of(card.text()),
        Some(ControlName::Include | ControlName::Attach)
    );

    let capitals = Card::new(&card.text().to_ascii_uppercase(), card.place.clone());
    let (severity, help) = match names_file {
        true => (
            Severity::Error,
            "give the file a short name of capitals, digits and + - . or keep this deck as text",
        ),
        false => (
            Severity::Warning,
            "a card holds 80 columns of A-Z, 0-9, blank and + - * / = . , $ ' ( )",
        ),
    };
    let regraded = |flaw: Diagnostic| {
        let loss = Diagnostic::new(severity, flaw.code, &flaw.message).help(help);
        card.mark(loss, flaw.column..=flaw.column + flaw.width - 1)
    };
    let mut losses: Vec<Diagnostic> = capitals
        .flaws(Role::Data)
        .into_iter()
        .map(regraded)
        .collect();
    // A dual comes back as its twin, which would name another file. A name in capitals still finds
    // a file whose name is all in lower case, but not one of mixed case.
    let name = card.text().split_once(' ').map_or("", |pair| pair.1);
    let is_mixed = name.contains(|c: char| c.is_ascii_uppercase());
    let renames = |c: char| {
        let is_dual = Bcd::from_char(c).is_some_and(|bcd| bcd.to_char() != c);
        names_file && (is_dual || is_mixed && c.is_ascii_lowercase())
    };
    let text = card.columns(1..=COLUMNS);
    let (at, loss): (usize, Diagnostic) = if let Some(at) = text.chars().position(renames) {
        let message = format!(
            "a punched card has no {:?}, so this would name another file",
            card.column(at + 1)
        );
        (at, Diagnostic::error("not-punchable", message).help(help))
    } else if let Some(at) = text.chars().position(|c| c.is_ascii_lowercase()) {
        let message = "a punched card has no lower case, so this is punched in capitals";
        (at, Diagnostic::warning("not-punchable", message))
    } else {
        return losses;
    };
    losses.push(card.mark(loss, at + 1..=at + 1));
    losses
}
