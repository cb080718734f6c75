//! Builds the fixes that findings carry.

use std::ops::RangeInclusive;

use crate::card::{Card, Field, Symbol, spanning};
use crate::diagnostic::{Change, Edit, Fix, Place};

/// A finding offers no more guesses than a person would read through.
pub const MOST_GUESSES: usize = 8;

/// The same card with other characters on it.
pub fn rewritten(card: &Card, columns: &[char]) -> Card {
    let mut rewritten = Card::new(&String::from_iter(columns), card.place.clone());
    rewritten.is_alteration = card.is_alteration;
    rewritten
}

/// The card with `text` in some columns, from the first of them on, and blanks in the rest.
pub fn retyped(card: &Card, columns: RangeInclusive<usize>, text: &str) -> Card {
    let mut typed: Vec<char> = card.text().chars().collect();
    let mut characters = text.chars();
    for column in columns {
        typed[column - 1] = characters.next().unwrap_or(' ');
    }
    rewritten(card, &typed)
}

/// The edit that puts a changed card in the place that it came from.
pub fn replacement(changed: &Card) -> Edit {
    Edit::replace(&changed.place, changed.text())
}

/// The guess that some columns should hold `text`.
pub fn retype(
    title: impl Into<String>,
    card: &Card,
    columns: RangeInclusive<usize>,
    text: &str,
) -> Fix {
    Fix::guess(title, [replacement(&retyped(card, columns, text))])
}

/// The guess that a field should hold `text`.
pub fn type_text(card: &Card, field: Field, text: &str) -> Fix {
    let title = format!("type {} in {}", text.trim(), field.heading());
    retype(title, card, field.columns(), text)
}

/// The guess that a field should hold `symbol`, if that fits.
pub fn type_symbol(card: &Card, field: Field, symbol: Symbol) -> Option<Fix> {
    Some(type_text(card, field, &spelling(card, field, symbol)?))
}

/// A symbol as it would be typed in place of what a field holds: `92` for `93`, `9-2` for `9-3`.
fn spelling(card: &Card, field: Field, symbol: Symbol) -> Option<String> {
    let typed = card.field(field).trim();
    match symbol {
        Symbol::Local(number @ ..10_000) if typed.starts_with('9') && !typed.contains('-') => {
            Some(format!("9{number}"))
        }
        _ => symbol.field_text(),
    }
}

/// The guess that P and Q should be these two digits.
pub fn type_prefixes(card: &Card, digits: &str) -> Fix {
    let title = format!("type {digits} in P and Q");
    retype(title, card, spanning(Field::P, Field::Q), digits)
}

pub fn take_out(card: &Place) -> Fix {
    Fix::guess("take this card out", [Edit::new(card, Change::Delete)])
}

pub fn exchange(first: &Card, second: &Card) -> Fix {
    let edits = [
        Edit::replace(&first.place, second.text()),
        Edit::replace(&second.place, first.text()),
    ];
    Fix::guess(format!("put {} before {}", second.id(), first.id()), edits)
}

/// The text of a new card.
pub fn new_card(near: &Card, fields: &[(Field, &str)]) -> String {
    let card = Card::from_fields(fields, near.place.clone());
    card.text().trim_end().to_owned()
}

/// The symbols that one wrong digit, or two exchanged, would turn into `symbol`.
pub fn near_misses(symbol: Symbol) -> Vec<Symbol> {
    let (Symbol::Regional(_, number) | Symbol::Local(number) | Symbol::Internal(number)) = symbol;
    let digits = number.to_string().into_bytes();
    let mut spellings: Vec<Vec<u8>> = Vec::new();
    for at in (0..digits.len()).rev() {
        for digit in b'0'..=b'9' {
            spellings.push([&digits[..at], &[digit], &digits[at + 1..]].concat());
        }
        if at > 0 {
            let mut exchanged = digits.clone();
            exchanged.swap(at - 1, at);
            spellings.push(exchanged);
        }
    }
    let number_of = |digits: &Vec<u8>| str::from_utf8(digits).ok()?.parse().ok();
    (spellings.iter().filter_map(number_of))
        .filter(|&other| other != number)
        .map(|other| match symbol {
            Symbol::Regional(region, _) => Symbol::Regional(region, other),
            Symbol::Local(_) => Symbol::Local(other),
            Symbol::Internal(_) => Symbol::Internal(other),
        })
        .collect()
}

/// Guesses that a field should hold a near miss of its symbol, one of those that `exists`.
pub fn type_near_miss(
    card: &Card,
    field: Field,
    symbol: Symbol,
    exists: impl Fn(Symbol) -> bool,
) -> Vec<Fix> {
    let existing = near_misses(symbol).into_iter().filter(|&near| exists(near));
    existing
        .filter_map(|near| type_symbol(card, field, near))
        .take(MOST_GUESSES)
        .collect()
}
