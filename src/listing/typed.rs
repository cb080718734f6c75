//! Turns typed text, with its tabs and backspaces, into one character for each print position.

use crate::text::lookalike::Lookalike;
use crate::text::typography::{TAB_STOP, capital, is_invisible, plain};

/// This is far beyond any printer's line. It bounds the work of matching one line.
pub const LONGEST_LINE: usize = 1000;
/// More different characters than this in one print position are a blot, and the rest are dropped.
const MOST_STRIKES: usize = 4;

/// Expands tabs, takes off trailing blanks and drops what takes up no room.
pub fn in_columns(text: &str) -> String {
    if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
        return text.trim_ascii_end().to_owned();
    }
    let mut columns: Vec<char> = Vec::new();
    for character in text.chars() {
        match character {
            '\t' => columns.resize((columns.len() / TAB_STOP + 1) * TAB_STOP, ' '),
            '\0' | '\x1a' | '\u{ad}' => {}
            _ if is_invisible(character) => {}
            '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => {
                columns.push('\u{fffd}');
            }
            _ if character.is_control() => columns.push('\u{fffd}'),
            _ if character.is_whitespace() => columns.push(' '),
            _ => columns.push(plain(character)),
        }
    }
    String::from_iter(columns).trim_ascii_end().to_owned()
}

/// Does what [`in_columns`] does, and puts the text in upper case, as a line printer would.
pub fn in_printers_type(text: &str) -> String {
    let mut text = in_columns(text);
    text.make_ascii_uppercase();
    if text.is_ascii() {
        return text;
    }
    // A look-alike stays as it was typed, so that it can be named by its own code point.
    let printed = |character: char| match Lookalike::of(character) {
        Some(_) if !capital(character).is_ascii() => character,
        _ => capital(character),
    };
    text.chars().map(printed).collect()
}

/// Counts the blanks before the first character.
pub fn indentation(text: &str) -> usize {
    text.len() - text.trim_ascii_start().len()
}

/// What a transcriber would type for an overprinted line: strikes that fit together make one
/// line, and one that covers other characters, such as an underline, makes the next.
pub fn as_seen(line: &str) -> Vec<String> {
    let mut seen: Vec<String> = Vec::new();
    for strike in line.split('\r').map(in_printers_type) {
        if strike.is_empty() {
            continue;
        }
        match seen.last().and_then(|under| overprinted(under, &strike)) {
            Some(both) => {
                seen.pop();
                seen.push(both);
            }
            None => seen.push(strike),
        }
    }
    seen
}

/// Two strikes as one line, unless a character of one covers a different one of the other.
pub fn overprinted(under: &str, over: &str) -> Option<String> {
    if under.len() > LONGEST_LINE {
        return None;
    }
    let (mut under, mut over) = (under.chars(), over.chars());
    let mut both = String::new();
    loop {
        match (under.next(), over.next()) {
            (None, None) => return Some(both),
            (Some(shown), None | Some(' ')) | (None | Some(' '), Some(shown)) => both.push(shown),
            (Some(first), Some(second)) if first == second => both.push(first),
            _ => return None,
        }
    }
}

/// Turns overprinting by backspaces into whole strikes, parted by carriage returns. An underline
/// goes into a later strike than its character, whichever was typed first.
pub fn without_backspaces(line: &str) -> String {
    let mut positions: Vec<[char; MOST_STRIKES]> = Vec::new();
    let mut column: usize = 0;
    let mut characters = line.chars();
    // What lies beyond the longest line is left as it is, for the reader to refuse or fold.
    while let Some(character) = (column <= LONGEST_LINE)
        .then(|| characters.next())
        .flatten()
    {
        match character {
            '\x08' => column = column.saturating_sub(1),
            '\r' => column = 0,
            '\t' => column = (column / TAB_STOP + 1) * TAB_STOP,
            _ if is_invisible(character) => {}
            _ => {
                positions.resize(positions.len().max(column + 1), [' '; MOST_STRIKES]);
                let struck = &mut positions[column];
                if let Some(free) = struck.iter().position(|&c| c == ' ' || c == character) {
                    struck[free] = character;
                    struck.sort_by_key(|&c| (c == ' ', c == '_'));
                }
                column += 1;
            }
        }
    }
    // The underline of a phrase stays in one piece, even under its blanks.
    let is_underlined = |struck: &[char; MOST_STRIKES]| struck[1] == '_';
    for column in 1..positions.len() {
        if positions[column][..2] == ['_', ' '] && is_underlined(&positions[column - 1]) {
            positions[column].swap(0, 1);
        }
    }
    let strike = |depth: usize| String::from_iter(positions.iter().map(|struck| struck[depth]));
    let mut text = strike(0) + characters.as_str();
    for over in (1..MOST_STRIKES).map(strike) {
        if !over.trim_end().is_empty() {
            text.extend(["\r", over.trim_end()]);
        }
    }
    text
}
