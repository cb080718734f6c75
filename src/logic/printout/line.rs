//! What one printed line says. Margins and spacing carry no meaning here.

use super::keyword::{Keyword, Rule, is_within, keyword_of};
use crate::diagnostic::printable;
use crate::logic::formula::{Expression, Notation};
use crate::logic::parse;

use crate::text::page_number::page_mark;

/// A name or a step's number, and the text of the formula after it.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct NamedFormula {
    pub name: String,
    pub text: String,
}

/// The meaning of one printed line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LogLine {
    Blank,
    PageNumber,
    /// A line of the layout that says nothing about a proof.
    Irrelevant,
    ToProve,
    ProofFound,
    NoProofFound,
    GivenDefinitions,
    Given(NamedFormula),
    Step(Rule, NamedFormula),
    Qed,
    Effort(Option<u64>),
    Subproblems(Option<u64>),
    Remember,
    /// Depending on where it stands, this is an axiom, a goal, a subproblem or stray text.
    Other(NamedFormula),
}

impl NamedFormula {
    /// Its formula in either notation. Text that is no formula stays as it is.
    pub fn formula_text(&self, notation: Notation) -> String {
        match (notation, parse::expression(&self.text)) {
            (Notation::Modern, Ok(expression)) => expression.text(notation),
            _ => self.text.clone(),
        }
    }

    /// What it states, up to the choice of letters. Text that is no formula has no shape.
    pub fn shape(&self) -> Option<Expression> {
        parse::expression(&self.text).ok().map(|it| it.shape())
    }
}

impl LogLine {
    /// Reads a line in upper case. If it has a mistyped keyword, the right spelling comes with it.
    pub fn read(text: &str) -> (LogLine, Option<&'static str>) {
        let words: Vec<&str> = text.split_whitespace().collect();
        if words.is_empty() {
            return (LogLine::Blank, None);
        }
        if is_page_mark(text) {
            return (LogLine::PageNumber, None);
        }
        let Some(found) = keyword_of(&words) else {
            return (LogLine::Other(entry(&words)), None);
        };
        let rest = &words[found.words..];
        let count = match rest {
            [.., label, count] if is_within(1, label, "ACTUAL") => count.parse().ok(),
            _ => None,
        };
        let line = match found.keyword {
            Keyword::BadExpression | Keyword::Substitutions => LogLine::Irrelevant,
            Keyword::ToProve => LogLine::ToProve,
            Keyword::NoProofFound => LogLine::NoProofFound,
            Keyword::ProofFound => LogLine::ProofFound,
            Keyword::GivenDefinitions => LogLine::GivenDefinitions,
            Keyword::Given => LogLine::Given(entry(rest)),
            Keyword::Rule(rule) => LogLine::Step(rule, entry(rest)),
            Keyword::Qed => LogLine::Qed,
            Keyword::Effort => LogLine::Effort(count),
            Keyword::Subproblems => LogLine::Subproblems(count),
            Keyword::Remember => LogLine::Remember,
        };
        (line, found.meant)
    }
}

/// A row of dashes that a transcriber puts between pages counts as a page mark too.
fn is_page_mark(text: &str) -> bool {
    let is_figures = text.chars().all(|c| matches!(c, ' ' | '-' | '0'..='9'));
    is_figures || page_mark(text).is_some()
}

fn entry(words: &[&str]) -> NamedFormula {
    // A speck in the margin may have been typed before a name.
    let words = match words {
        [speck, name, _, ..] if speck.len() == 1 && name.starts_with('*') && name.contains('.') => {
            &words[1..]
        }
        _ => words,
    };
    let Some((name, rest)) = words.split_first() else {
        return NamedFormula::default();
    };
    // `.=.` shows a definition, so the word DEF. is not needed, and may be misprinted.
    let is_tag = |words: &[&str]| {
        let tag = words.concat();
        let letters = tag.trim_end_matches('.');
        let is_word = letters.len() == 3 && letters.chars().all(char::is_alphabetic);
        is_within(1, &tag, "DEF.")
            || is_word && tag.starts_with('D') && rest.concat().contains(".=.")
    };
    let tag = (rest.len().saturating_sub(2).max(1)..rest.len()).rfind(|&at| is_tag(&rest[at..]));
    let formula = rest[..tag.unwrap_or(rest.len())].concat();
    // A slip may have joined the word to the formula.
    let joined = ["DEF.", "D"].iter().find_map(|tag| {
        let before = formula.strip_suffix(tag)?;
        (tag.len() > 1 || before.ends_with(')')).then_some(before)
    });
    NamedFormula {
        name: printable(name),
        text: printable(joined.unwrap_or(&formula)),
    }
}
