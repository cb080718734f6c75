//! Text as people type it, brought back to one character a print position.

use crate::text::typography::{TAB_STOP, capital, is_invisible, plain};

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

/// As [`in_columns`], and in the type of a printer that has no lower case.
pub fn in_printers_type(text: &str) -> String {
    let mut text: String = in_columns(text);
    text.make_ascii_uppercase();
    if text.is_ascii() {
        return text;
    }
    text.chars().map(capital).collect()
}

/// The blanks before the first character.
pub fn indentation(text: &str) -> usize {
    text.len() - text.trim_ascii_start().len()
}
