//! What the coding sheet asks: the fields, the cards of a file, its findings, and a punched card.

use serde_json::{Value, json};

use super::{Answer, finding, written_text};
use crate::card::{Card, Field};
use crate::device::page::is_spooled;
use crate::diagnostic::Place;
use crate::forms::{Consumer, Form, ReadOptions, deck_from_bytes, text_from_bytes};
use crate::listing::render::{Drawing, Format, PunchedDeck, is_deck, is_text, write_blank_sheet};
use crate::{Deck, Limits};

pub fn stationery() -> Answer {
    let field = |field: Field| {
        json!({
            "heading": field.heading(),
            "first": field.first_column(),
            "last": field.last_column(),
            "isLoaded": (Field::Type..=Field::Link).contains(&field),
        })
    };
    Ok(json!({
        "fields": Field::ALL.map(field),
        "paper": written_text(|out| write_blank_sheet(out))?,
        "cycles": Limits::USUAL.cycles,
    }))
}

fn text_of(bytes: &[u8]) -> Option<String> {
    text_from_bytes(bytes, None)
        .ok()
        .filter(|text| is_text(text))
}

/// Whether a file is a `deck`, other `text` such as a printout, or something `other` such as a tape.
pub fn identify(file: &str, bytes: &[u8]) -> &'static str {
    let text = text_of(bytes);
    let holds_deck = || {
        deck_from_bytes(file, bytes, &ReadOptions::default()).is_ok_and(|deck| is_deck(&deck.cards))
    };
    match text {
        _ if !text.as_deref().is_some_and(is_spooled) && holds_deck() => "deck",
        Some(_) => "text",
        None => "other",
    }
}

/// A file is shown as `iplv punch` would read it, so a scanned page or a listing gives its cards.
fn as_punch_reads() -> ReadOptions {
    ReadOptions {
        takes_scans: true,
        takes_listings: true,
        ..ReadOptions::default()
    }
}

/// The file's own text if its lines are its cards, and else the cards that are read from it.
pub fn cards(file: &str, bytes: &[u8]) -> Answer {
    let as_lines = ReadOptions {
        form: Some(Form::Cards),
        ..as_punch_reads()
    };
    let is_by_lines = |cards: &[Card]| {
        deck_from_bytes(file, bytes, &as_lines).is_ok_and(|lines| lines.cards == cards)
    };
    match (
        deck_from_bytes(file, bytes, &as_punch_reads()),
        text_of(bytes),
    ) {
        (Ok(deck), Some(text)) if !text.contains('\t') && is_by_lines(&deck.cards) => {
            Ok(json!({ "text": text, "lines": null }))
        }
        (Ok(deck), _) => {
            let texts = deck.cards.iter().map(|card| card.text().trim_end());
            let lines = Value::from_iter(deck.cards.iter().map(|card| card.place.line));
            Ok(json!({ "text": Vec::from_iter(texts).join("\n"), "lines": lines }))
        }
        // On the sheet, the user can correct whatever keeps it from being read.
        (Err(_), Some(text)) => Ok(json!({ "text": text, "lines": null })),
        (Err(refusal), None) => Err(refusal),
    }
}

/// The line and kind of each card that is not a program card.
pub fn kinds(file: &str, bytes: &[u8]) -> Value {
    let deck = deck_from_bytes(file, bytes, &as_punch_reads()).unwrap_or_default();
    let kind = |(card, reader): (&Card, Consumer)| {
        let kind = match reader {
            _ if card.is_blank() => return None,
            Consumer::Supervisor => "control",
            Consumer::Program => "data",
            Consumer::Loader(_) if card.is_comment() => "comment",
            Consumer::Loader(_) => return None,
        };
        Some(json!([card.place.line, kind]))
    };
    deck.walk().filter_map(kind).collect()
}

/// A deck's jobs, the files that their cards come from, and the files that are still missing.
pub fn outline(deck: &Deck) -> Value {
    let mut files: Vec<&str> = Vec::new();
    for card in deck.jobs().iter().flat_map(|job| &*job.cards) {
        if !files.iter().rev().any(|file| **file == *card.place.file) {
            files.push(&card.place.file);
        }
    }
    json!({
        "jobs": Value::from_iter(deck.jobs().iter().map(|job| job.name())),
        "files": files,
        "missing": deck.stream.missing_files,
    })
}

pub fn check(deck: &Deck) -> Value {
    let mut answer = outline(deck);
    answer["findings"] = finding::list(deck.check().iter().map(|it| &it.0));
    answer
}

/// The picture of one card, in SVG.
pub fn punch(text: &str) -> Answer {
    let card = Card::new(&text.to_ascii_uppercase(), Place::new("", 1));
    let drawing = Drawing::Deck(PunchedDeck::new("", vec![card])?);
    written_text(|out| drawing.write(Format::Svg, out))
}
