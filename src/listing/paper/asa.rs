//! ASA carriage control: the first character of each line moves the paper and is not printed.
//!
//! A blank is one line, `0` two, `-` three, `1` a new page, and `+` no movement at all. A program
//! can print lines that begin with these too, so the content is weighed before it is believed.

use std::collections::HashSet;

use super::PaperLine;
use crate::diagnostic::Diagnostic;
use crate::listing::typed::{in_printers_type, overprinted};

/// A text whose pages would be shorter than this, on average, probably has lines that begin with 1.
const SHORTEST_PAGE: usize = 10;

/// What the first character of each line is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Carriage {
    /// It moves the paper: a blank, 0, -, 1 or +
    Asa,
    /// It is printed like any other
    None,
}

/// How much a text looks as if it had ASA carriage control.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Likelihood {
    No,
    Doubtful,
    Likely,
}

/// What one line that does not begin with a blank suggests about the first column.
enum Evidence {
    Control,
    Printed,
    Either,
}

/// Weighs the first characters of all the lines.
pub fn asa_likelihood(text: &str) -> Likelihood {
    let (mut lines, mut pages) = (0, 0);
    let (mut controls, mut printed, mut either) = (0, 0, 0);
    let mut before: Option<(char, &str)> = None;
    for (first, rest) in text.lines().filter_map(split) {
        if !" 01+-".contains(first) || rest.contains('\x0c') {
            return Likelihood::No;
        }
        lines += 1;
        pages += usize::from(first == '1');
        match (first != ' ').then(|| evidence(first, rest, before)) {
            Some(Evidence::Control) => controls += 1,
            Some(Evidence::Printed) => printed += 1,
            Some(Evidence::Either) => either += 1,
            None => {}
        }
        before = Some((first, rest));
    }
    let starts_a_page = text.starts_with('1');
    let marked = controls + printed + either;
    let is_paged = (starts_a_page || pages > 1)
        && marked > 1
        && lines >= SHORTEST_PAGE * pages
        && 4 * printed <= marked
        && 3 * (lines - marked) >= lines;
    if controls > 2 * printed || is_paged {
        Likelihood::Likely
    } else if controls > 0 || either > usize::from(!starts_a_page) {
        Likelihood::Doubtful
    } else {
        Likelihood::No
    }
}

fn evidence(first: char, rest: &str, before: Option<(char, &str)>) -> Evidence {
    let is_figure = rest.starts_with(|c: char| c.is_ascii_digit() || ".,)".contains(c));
    let is_word = rest.starts_with(|c: char| c.is_alphabetic() || "*($".contains(c));
    let is_ordinal = rest.split(' ').next() == Some("ST");
    match (first, before) {
        ('+', Some((_, under))) if is_overprint(under, rest) => Evidence::Control,
        ('+', _) | ('1', Some(('1', _))) => Evidence::Printed,
        ('-', _) if rest.starts_with('-') => Evidence::Printed,
        _ if is_figure || is_ordinal => Evidence::Printed,
        ('0' | '1', _) if is_word => Evidence::Control,
        _ => Evidence::Either,
    }
}

/// Whether a strike underlines or crosses the line before it, doubles it, or fills in its blanks.
fn is_overprint(under: &str, over: &str) -> bool {
    let is_rule = over.contains(['_', '/']) && over.chars().all(|c| " _/".contains(c));
    let is_worded = over.contains(char::is_alphabetic) && !under.trim().is_empty();
    is_rule || is_worded && overprinted(under, over).is_some()
}

/// How many more of a text's lines are found in another text without their first character than
/// with it. A positive count speaks for carriage control.
pub fn asa_votes(text: &str, other: &str) -> isize {
    let words = |line: &str| in_printers_type(line.trim());
    let others: HashSet<String> = other.split(['\n', '\r', '\x0c']).map(words).collect();
    let is_found = |line: &str| !line.trim().is_empty() && others.contains(&words(line));
    let vote = |line: &str| match split(line) {
        None | Some((' ', _)) => 0,
        Some((_, rest)) => isize::from(is_found(rest)) - isize::from(is_found(line)),
    };
    text.lines().map(vote).sum()
}

/// Carries out the control. An error comes with the number of its line.
pub fn lines(text: &str) -> Result<Vec<PaperLine<'_>>, (u32, Diagnostic)> {
    let mut page = 1;
    let mut lines: Vec<PaperLine> = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        let (control, rest) = split(line).unwrap_or((' ', ""));
        let mut blank_lines = 0;
        match (control, lines.last_mut()) {
            ('+', Some(last)) => {
                last.text.to_mut().extend(["\r", rest]);
                continue;
            }
            ('1', Some(_)) => page += 1,
            ('0', _) => blank_lines = 1,
            ('-', _) => blank_lines = 2,
            // The digits 2 to 9 skip to a hole in the printer's own tape, which is not known here.
            (' ' | '+' | '1'..='9', _) => {}
            _ => return Err((number, no_control(control))),
        }
        for text in std::iter::repeat_n("", blank_lines).chain([rest]) {
            let text = text.into();
            lines.push(PaperLine { number, page, text });
        }
    }
    Ok(lines)
}

/// The first character and the rest. An empty line, or an editor's end-of-file mark, has neither.
fn split(line: &str) -> Option<(char, &str)> {
    let mut characters = line.chars();
    let first = characters.next().filter(|&first| first != '\x1a')?;
    let first = if first == '\u{a0}' { ' ' } else { first };
    Some((first, characters.as_str()))
}

fn no_control(first: char) -> Diagnostic {
    let message = format!("this line begins with {first:?}, which is no ASA carriage control");
    Diagnostic::error("bad-carriage", message)
        .help("put a blank before the line, or do not ask for ASA carriage control")
}
