//! Tells a deck from a listing by what the file holds.

use crate::card::{Card, Field, spanning};

/// Only the first cards are judged, because a job's data comes later and can look like anything.
const SAMPLE: usize = 200;

/// Whether it reads as text: a binary file is full of control characters. Backspaces overprint.
pub fn is_text(text: &str) -> bool {
    let is_strange = |c: &char| c.is_control() && !c.is_whitespace() && *c != '\x08';
    text.chars().filter(is_strange).count() <= 4 + text.len() / 50
}

/// Whether the cards start as a job does, or are mostly laid out on the coding sheet.
pub fn is_deck(cards: &[Card]) -> bool {
    let typed = cards.iter().filter(|card| !card.is_blank());
    let sample: Vec<&Card> = typed.take(SAMPLE).collect();
    let is_job = sample.first().is_some_and(|card| card.is_control());
    // What follows a start card may be data.
    let program = sample
        .split_inclusive(|card| is_coded(card) && card.field(Field::Type) == "5")
        .next()
        .unwrap_or_default();
    let coded = program.iter().filter(|card| is_coded(card)).count();
    is_job || 2 * coded > program.len()
}

fn is_coded(card: &Card) -> bool {
    let is_blank = |column: usize| card.column(column) == ' ';
    let is_figure = |field: Field| matches!(card.first_of(field), ' ' | '0'..='9');
    let gaps = [Field::Type, Field::Symb, Field::Link].map(|field| field.last_column() + 1);
    let read = card.columns(spanning(Field::Type, Field::Link));
    let is_in_the_fields = [Field::Type, Field::P, Field::Q].into_iter().all(is_figure)
        && matches!(card.first_of(Field::Sign), ' ' | '+' | '-')
        && gaps.into_iter().all(is_blank);
    let is_comment = card.is_comment() && is_blank(gaps[0]);
    card.overflow().is_empty() && !read.trim().is_empty() && (is_in_the_fields || is_comment)
}
