//! Turns a typed line into the characters that a keypunch operator would have struck.

use super::trial_card;
use std::borrow::Cow;

use crate::card::ControlName;
use crate::text::typography::{TAB_STOP, capital, is_invisible};

/// The text of the end-of-file card, however a file spells it.
pub const END_OF_FILE: &str = "$EOF";

/// Each combining accent, the letters that take it, and those letters with it.
const ACCENTS: [(char, &str, &str); 7] = [
    ('\u{300}', "AEIOU", "ÀÈÌÒÙ"),
    ('\u{301}', "AEIOUY", "ÁÉÍÓÚÝ"),
    ('\u{302}', "AEIOU", "ÂÊÎÔÛ"),
    ('\u{303}', "ANO", "ÃÑÕ"),
    ('\u{308}', "AEIOU", "ÄËÏÖÜ"),
    ('\u{30a}', "A", "Å"),
    ('\u{327}', "C", "Ç"),
];

/// The text of the card that a line stands for.
pub fn card_text(line: &str) -> Cow<'_, str> {
    if is_plain(line) {
        return Cow::Borrowed(line);
    }
    let spaced = spaced(line);
    if matches!(spaced.trim_end(), "~" | "~78") {
        return Cow::Borrowed(END_OF_FILE);
    }
    let (name, operands) = spaced.split_at(spaced.find(' ').unwrap_or(spaced.len()));
    // Operands may be file names, so they stay as typed. A subsystem's name is not one.
    let has_operands = name.starts_with("$*")
        || ControlName::of(name).is_some_and(|name| name != ControlName::Execute);
    if has_operands && trial_card(&spaced).is_control() {
        return Cow::Owned(struck(name) + operands);
    }
    Cow::Owned(struck(&spaced))
}

/// The text of one field.
pub fn field_text(value: &str) -> Cow<'_, str> {
    if is_plain(value) {
        return Cow::Borrowed(value);
    }
    Cow::Owned(struck(&spaced(value)))
}

/// Whether there is nothing to fold.
/// It has no early exit, so that the compiler tests many bytes at once.
pub fn is_plain(text: &str) -> bool {
    text.bytes().fold(true, |is_plain, byte| {
        is_plain & (b' '..=b'_').contains(&byte)
    })
}

/// Makes each character one column: tabs and odd spaces become blanks, invisible marks go.
pub fn spaced(line: &str) -> String {
    spaced_at(line, TAB_STOP)
}

/// As [`spaced`], with tab stops so many columns apart.
pub fn spaced_at(line: &str, stop: usize) -> String {
    let mut text = String::with_capacity(line.len());
    let mut filled = 0;
    for character in line.chars() {
        let width = columns_filled(character, filled, stop);
        match character {
            '\t' | '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{205f}' | '\u{3000}' => {
                text.extend(std::iter::repeat_n(' ', width))
            }
            _ if width > 0 || is_accent(character) => text.push(character),
            _ => {}
        }
        filled += width;
    }
    text
}

/// How many columns a typed character fills when `filled` columns come before it.
pub fn columns_filled(character: char, filled: usize, tab_stop: usize) -> usize {
    match character {
        '\t' => tab_stop - filled % tab_stop,
        _ => usize::from(character != '\u{c}' && !is_invisible(character) && !is_accent(character)),
    }
}

fn is_accent(character: char) -> bool {
    ('\u{300}'..='\u{36f}').contains(&character)
}

fn struck(text: &str) -> String {
    let mut struck = String::with_capacity(text.len());
    for character in text.chars() {
        let key = if is_accent(character) {
            accented(struck.pop().unwrap_or(' '), character)
        } else {
            capital(character)
        };
        struck.push(key);
    }
    struck
}

/// A letter and its accent fill one column.
fn accented(letter: char, accent: char) -> char {
    if matches!((letter, accent), ('O' | '0', '\u{337}' | '\u{338}')) {
        return letter;
    }
    ACCENTS
        .iter()
        .find(|row| row.0 == accent)
        .and_then(|(_, plain, marked)| marked.chars().nth(plain.find(letter)?))
        .unwrap_or(char::REPLACEMENT_CHARACTER)
}
