//! Reads card images from text: a line a card, or records of 80 characters with no line ends.

use std::borrow::Cow;
use std::sync::Arc;

use super::{DeckBuilder, fold};
use crate::card::{COLUMNS, Card};
use crate::diagnostic::Diagnostic;
use crate::text::counted;

/// Makes every kind of line end an LF.
pub fn with_line_feeds(text: &str) -> Cow<'_, str> {
    let rare_ends = ['\u{85}', '\u{2028}', '\u{2029}'];
    let has_rare_ends = !text.is_ascii() && text.contains(rare_ends);
    // With no early exit the compiler tests many bytes at once.
    let has_returns = text
        .bytes()
        .fold(false, |found, byte| found | (byte == b'\r'));
    if !has_returns && !has_rare_ends {
        return Cow::Borrowed(text);
    }
    let text = without_crlf(text).replace('\r', "\n");
    Cow::Owned(if has_rare_ends {
        text.replace(rare_ends, "\n")
    } else {
        text
    })
}

/// As [`with_line_feeds`], but where LF ends the lines a lone CR is an overprint, and stays.
pub fn keeping_overprints(text: &str) -> String {
    let text = without_crlf(text);
    if text.trim_end().contains('\n') || text.ends_with('\n') && text.matches('\r').count() < 2 {
        return text;
    }
    text.replace('\r', "\n")
}

/// A file converted twice has two CRs before each LF.
fn without_crlf(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        match line.strip_suffix('\n') {
            Some(line) => plain.extend([line.trim_end_matches('\r'), "\n"]),
            None => plain.push_str(line),
        }
    }
    plain
}

/// Reads each line as one card.
pub fn read_lines(text: &str, builder: &mut DeckBuilder) -> Result<(), Diagnostic> {
    let buffer: Arc<str> = text.into();
    builder.deck.cards.reserve(text.len() / (COLUMNS + 1));
    let (mut rest, mut number): (&str, u32) = (text, 0);
    while !rest.is_empty() {
        number += 1;
        // A full, plain card needs no search for its end.
        if rest.as_bytes().get(COLUMNS) == Some(&b'\n') && fold::is_plain(&rest[..COLUMNS]) {
            let start = text.len() - rest.len();
            let card = Card::within(&buffer, start..start + COLUMNS, builder.place(number));
            builder.push_card(card)?;
            rest = &rest[COLUMNS + 1..];
            continue;
        }
        let (line, after) = rest.split_once('\n').unwrap_or((rest, ""));
        rest = after;
        // A page break on a line of its own is no blank card.
        if line != "\u{c}" {
            builder.push(&fold::card_text(line), number)?;
        }
    }
    Ok(())
}

/// Whether a text is fixed records. One long line that does not divide into them is refused.
pub fn is_records(text: &str) -> Result<bool, Diagnostic> {
    let body = text.trim_end_matches('\n');
    if body.contains('\n') {
        return Ok(false);
    }
    let length = body.chars().count();
    if length < 2 * COLUMNS || length.is_multiple_of(COLUMNS) {
        return Ok(length >= 2 * COLUMNS);
    }
    let message = format!(
        "the file has no line ends, and its {length} characters are not whole cards of 80: \
         the last would have {}",
        counted(length % COLUMNS, "column")
    );
    Err(Diagnostic::error("ambiguous", message)
        .help("--from records reads it 80 columns at a time; --from cards reads it as one line"))
}

/// Reads each 80 characters as one card.
pub fn read_records(text: &str, builder: &mut DeckBuilder) -> Result<(), Diagnostic> {
    let mut number: u32 = 0;
    for line in text.split_terminator('\n') {
        let mut rest = Some(line);
        while let Some((record, after)) = rest.map(|rest| split_at_column(rest, COLUMNS)) {
            number += 1;
            builder.push(&fold::card_text(record), number)?;
            rest = Some(after).filter(|after| !after.is_empty());
        }
    }
    Ok(())
}

/// Parts a line after so many characters, or at its end if it is shorter.
pub fn split_at_column(line: &str, columns: usize) -> (&str, &str) {
    let next = line.char_indices().nth(columns);
    line.split_at(next.map_or(line.len(), |(at, _)| at))
}
