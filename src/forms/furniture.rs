//! Tells cards from a page's furniture, which is the printer's word for its numbers and running
//! heads, and reports the lines that a reader leaves out.

use super::DeckBuilder;
use super::fit::is_id;
use crate::diagnostic::{Diagnostic, Severity};
use crate::text::page_number::bare_number;

/// How many of the lines left out a note names.
const NAMED_LINES: usize = 8;

/// The letters of a line, which in a running head are the same on each page.
pub fn wording(text: &str) -> String {
    text.chars().filter(|c| c.is_alphabetic()).collect()
}

/// Whether a line has something of a card, whatever its columns: a symbol, an instruction or an ID.
/// So has a scrap with no word in it, which may be what OCR has left of a card.
pub fn could_be_card(text: &str) -> bool {
    let is_symbol = |token: &str| {
        let prefixes = token.len() - token.trim_start_matches(|c: char| c.is_ascii_digit()).len();
        // OCR takes 0 for O, and 1 for I or L.
        let is_digit = |byte: &u8| byte.is_ascii_digit() || prefixes > 0 && b"OIL".contains(byte);
        match &token.as_bytes()[prefixes..] {
            [b'-', number @ ..] => {
                token[..prefixes].ends_with('9') && prefixes <= 3 && number.len() <= 3
            }
            [b'A'..=b'Z', number @ ..] => {
                prefixes <= 2 && (1..=3).contains(&number.len()) && number.iter().all(is_digit)
            }
            _ => false,
        }
    };
    let is_word = |three: &[u8]| three.iter().all(u8::is_ascii_uppercase);
    let has_word = text.as_bytes().windows(3).any(is_word);
    let is_report_number = |token: &str| {
        token.split_once('-').is_some_and(|(series, number)| {
            !series.is_empty()
                && series.bytes().all(|byte| byte.is_ascii_uppercase())
                && bare_number(number).is_some()
        })
    };
    let is_long_id = |token: &str| {
        matches!(
            token.as_bytes(),
            [_, b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', b'-', _, _, _, ..]
        ) && !token.starts_with('1')
    };
    let tokens = || text.split_whitespace();
    tokens().any(|token| is_symbol(token) || is_id(token.as_bytes()) || is_long_id(token))
        || !has_word
            && text.contains(|c: char| c.is_alphanumeric())
            && !tokens().any(is_report_number)
}

/// Warns of a line that is left out, though it is not clearly furniture.
pub(super) fn doubt(number: u32, text: &str, taken_for: &str, builder: &mut DeckBuilder) {
    let message = format!("this line is left out as {taken_for}");
    let help = "if it is a card, put it back in the punched deck";
    let doubt = Diagnostic::warning("doubtful-line", message).showing(text);
    builder.report(doubt.help(help), number);
}

/// Notes the lines of one kind that are left out, given the number and text of each.
pub(super) fn left_out<'a>(
    what: &str,
    lines: impl Iterator<Item = (u32, &'a str)>,
    builder: &mut DeckBuilder,
) {
    const SHOWN: usize = 80;
    let (numbers, texts): (Vec<u32>, Vec<&str>) = lines.unzip();
    let Some(first) = texts.first() else {
        return;
    };
    let words: Vec<&str> = first.split_whitespace().take(SHOWN).collect();
    let (sample, lines) = (words.join(" "), listed(&numbers));
    let message = format!("left out as {what}, like `{sample:.SHOWN$}`: {lines}");
    let note = Diagnostic::new(Severity::Note, "left-out", message);
    builder.report(note, numbers[0]);
}

/// Names some lines, as in `lines 3, 7-12, and 40 more`.
pub fn listed(lines: &[u32]) -> String {
    let runs: Vec<&[u32]> = lines.chunk_by(|a, b| a + 1 == *b).collect();
    let (named, others) = runs.split_at(runs.len().min(NAMED_LINES));
    let name = |run: &&[u32]| match run {
        [first, _, .., last] => format!("{first}-{last}"),
        [first, last] => format!("{first}, {last}"),
        _ => run[0].to_string(),
    };
    let mut names: Vec<String> = named.iter().map(name).collect();
    if !others.is_empty() {
        names.push(format!("and {} more", others.concat().len()));
    }
    let noun = if lines.len() == 1 { "line" } else { "lines" };
    format!("{noun} {}", names.join(", "))
}
