//! What one printed line says. Margins and spacing carry no meaning here.

use std::fmt;

use crate::diagnostic::printable;
use crate::listing::{in_printers_type, page_mark};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Substitution,
    Detachment,
    Replacement,
    SublevelReplacement,
    ForwardChaining,
    BackwardChaining,
}

/// A name or a step's number, and the text of the formula after it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Entry {
    pub name: String,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Line {
    Blank,
    PageNumber,
    BadExpression,
    ToProve,
    ProofFound,
    NoProofFound,
    GivenDefinitions,
    Given(Entry),
    Step(Rule, Entry),
    Qed,
    Effort(Option<u64>),
    Subproblems(Option<u64>),
    Remember,
    /// An axiom, a goal or a subproblem, by where it stands; or no part of the layout.
    Other(Entry),
}

impl Rule {
    pub const ALL: [Rule; 6] = [
        Rule::Substitution,
        Rule::Detachment,
        Rule::Replacement,
        Rule::SublevelReplacement,
        Rule::ForwardChaining,
        Rule::BackwardChaining,
    ];

    fn words(self) -> &'static [&'static str] {
        match self {
            Rule::Substitution => &["SUBSTITUTION"],
            Rule::Detachment => &["DETACHMENT"],
            Rule::Replacement => &["REPLACEMENT"],
            Rule::SublevelReplacement => &["SUBLEVEL", "REPLACEMENT"],
            Rule::ForwardChaining => &["FORWARD", "CHAINING"],
            Rule::BackwardChaining => &["BACKWARD", "CHAINING"],
        }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.words().join(" ").to_lowercase())
    }
}

impl Line {
    pub fn read(text: &str) -> Line {
        let text: String = in_printers_type(&text.replace('\r', " "));
        let words: Vec<&str> = text.split_whitespace().collect();
        match words.as_slice() {
            [] => Line::Blank,
            _ if is_page_mark(&text) => Line::PageNumber,
            ["BAD", "EXPRESSION", ..] => Line::BadExpression,
            ["TO", "PROVE"] => Line::ToProve,
            ["PROOF", "FOUND." | "FOUND"] => Line::ProofFound,
            ["NO", "PROOF", "FOUND." | "FOUND", ..] => Line::NoProofFound,
            ["GIVEN", "DEFINITIONS"] => Line::GivenDefinitions,
            ["GIVEN", rest @ ..] => Line::Given(entry(rest)),
            ["Q.E.D." | "Q.E.D" | "QED"] | ["Q.", "E.", "D."] => Line::Qed,
            ["EFFORT", .., "ACTUAL", count] => Line::Effort(count.parse().ok()),
            ["SUBPROBLEMS", .., "ACTUAL", count] => Line::Subproblems(count.parse().ok()),
            ["REMEMBER", "PROVED", "THEOREM"] => Line::Remember,
            words => step(words).unwrap_or_else(|| Line::Other(entry(words))),
        }
    }
}

/// With the rows of dashes that a transcriber puts between pages.
fn is_page_mark(text: &str) -> bool {
    let is_figures: bool = text.chars().all(|c| matches!(c, ' ' | '-' | '0'..='9'));
    is_figures || page_mark(text).is_some()
}

fn step(words: &[&str]) -> Option<Line> {
    Rule::ALL
        .into_iter()
        .find_map(|rule| Some(Line::Step(rule, entry(words.strip_prefix(rule.words())?))))
}

fn entry(words: &[&str]) -> Entry {
    let Some((name, rest)) = words.split_first() else {
        return Entry::default();
    };
    // `.=.` shows a definition, so the word DEF. is not needed, and may be misprinted.
    let is_tag = |word: &str| {
        let letters: &str = word.trim_end_matches('.');
        letters.starts_with('D') && letters.len() == 3 && letters.chars().all(char::is_alphabetic)
    };
    let formula: &[&str] = match rest.split_last() {
        Some((last, formula)) if is_tag(last) && formula.concat().contains(".=.") => formula,
        _ => rest,
    };
    Entry {
        name: printable(name),
        text: printable(&formula.concat()),
    }
}
