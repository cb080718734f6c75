//! What a page holds besides cards: page numbers and running heads.

use std::collections::HashMap;

use super::Line;
use crate::card::read::Stacker;
use crate::diagnostic::{Diagnostic, Severity};

/// How many of the lines left out a note names.
const NAMED_LINES: usize = 8;

/// Whether a line is only a number marked as a page's: `-129-`, `[129]`, `PAGE 129`, `P. 129`.
pub fn is_page_number(text: &str) -> bool {
    let text: &str = text.trim();
    let between = |(left, right): (&str, &str)| text.strip_prefix(left)?.strip_suffix(right);
    let marks: [(&str, &str); 7] = [
        ("--", "--"),
        ("-", "-"),
        ("[", "]"),
        ("PAGE", ""),
        ("P. ", ""),
        ("[PAGE", "]"),
        ("- PAGE", "-"),
    ];
    marks
        .into_iter()
        .filter_map(between)
        .any(|number| bare_number(number).is_some())
}

pub fn bare_number(text: &str) -> Option<u32> {
    let text: &str = text.trim();
    let is_number: bool = text.len() <= 4 && !text.starts_with(['0', '+']);
    text.parse().ok().filter(|_| is_number)
}

/// A running head is the same on each page but for its numbers and spacing.
pub fn wording(text: &str) -> String {
    text.chars().filter(|c| c.is_alphabetic()).collect()
}

/// The lines left out, kept so that none goes in silence.
#[derive(Default)]
pub struct Furniture<'a> {
    pub page_numbers: Vec<&'a Line>,
    heads: HashMap<String, Vec<&'a Line>>,
}

impl<'a> Furniture<'a> {
    pub fn add_head(&mut self, line: &'a Line) {
        self.heads
            .entry(wording(&line.text))
            .or_default()
            .push(line);
    }

    pub fn is_known_head(&self, line: &Line) -> bool {
        let wording: String = wording(&line.text);
        !wording.is_empty() && self.heads.contains_key(&wording)
    }

    pub fn report(self, stacker: &mut Stacker) {
        let mut heads: Vec<Vec<&Line>> = self.heads.into_values().collect();
        heads.sort_by_key(|lines| lines[0].number);
        if !self.page_numbers.is_empty() {
            left_out("page number", &self.page_numbers, stacker);
        }
        for lines in heads {
            match lines[..] {
                [line] => doubt(line, "a running head, but it stands only once", stacker),
                _ => left_out("running head", &lines, stacker),
            }
        }
    }
}

pub fn doubt(line: &Line, taken_for: &str, stacker: &mut Stacker) {
    let doubt: Diagnostic = Diagnostic::warning(
        "doubtful-line",
        format!("this line is left out as {taken_for}"),
    )
    .showing(&line.text)
    .mend("if it is a card, put it back in the punched deck");
    stacker.find(doubt, line.number);
}

fn left_out(what: &str, lines: &[&Line], stacker: &mut Stacker) {
    let mut numbers: Vec<String> = lines
        .iter()
        .take(NAMED_LINES)
        .map(|line| line.number.to_string())
        .collect();
    if lines.len() > NAMED_LINES {
        numbers.push(format!("and {} more", lines.len() - NAMED_LINES));
    }
    let words: Vec<&str> = lines[0].text.split_whitespace().collect();
    let message: String = format!(
        "left out as a {what}, like `{}`: {} {}",
        words.join(" "),
        if lines.len() == 1 { "line" } else { "lines" },
        numbers.join(", ")
    );
    stacker.find(
        Diagnostic::new(Severity::Note, "left-out", message),
        lines[0].number,
    );
}
