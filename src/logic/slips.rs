//! Finds what a mistyped axiom or definition was meant to be.
//!
//! Many proofs rest on one axiom, so a slip in the opening list would make all of them invalid. The
//! readings proposed here are one slip away and are tautologies, so none can prove a falsehood.

use super::formula::Expression;
use super::printout::{Attempt, Entry, Given};
use super::{parse, truth};

/// A longer text is not searched for slips.
const LONGEST: usize = 80;
const MOST_READINGS: usize = 8;
const SIGNS: &str = "()-VI*=.";

/// The distinct axioms and theorems that proofs take as GIVEN.
pub fn citations(attempts: &[Attempt]) -> Vec<&Entry> {
    let steps = attempts.iter().flat_map(|attempt| &attempt.steps);
    let mut cited: Vec<&Entry> = steps
        .filter_map(|step| match &step.given {
            Some(Given::Named(entry)) => Some(entry),
            _ => None,
        })
        .collect();
    cited.sort_unstable();
    cited.dedup();
    cited
}

/// The other readings of a listed axiom. There are none if a proof cites it just as it is listed.
pub fn readings(listed: &Entry, cited: &[&Entry]) -> Vec<Entry> {
    if listed.text.len() > LONGEST || cited.binary_search(&listed).is_ok() {
        return Vec::new();
    }
    let whole = |entry: &Entry| format!("{}{}", entry.name, entry.text);
    let near = cited
        .iter()
        .filter(|entry| is_within(1, &whole(entry), &whole(listed)));
    let mut readings: Vec<Entry> = near.map(|&entry| entry.clone()).collect();
    // Sublevel replacement uses a definition without citing it.
    if readings.is_empty() && !is_true(&listed.text) {
        let definitions = one_slip_from(&listed.text)
            .into_iter()
            .filter(|it| it.contains(".=."));
        readings.extend(definitions.map(|text| Entry {
            name: listed.name.clone(),
            text,
        }));
    }
    readings.retain(|entry| is_true(&entry.text));
    readings.truncate(MOST_READINGS);
    readings
}

/// Whether so few slips turn one text into the other. Long texts have to be equal.
pub fn is_within(slips: usize, one: &str, other: &str) -> bool {
    let is_short = one.len().max(other.len()) <= 2 * LONGEST;
    one == other || is_short && strsim::osa_distance(one, other) <= slips
}

fn is_true(text: &str) -> bool {
    let claim = match parse::expression(text) {
        Ok(Expression::Assertion(formula)) => formula,
        Ok(Expression::Definition(definition)) => definition.equivalence(),
        Err(_) => return false,
    };
    truth::falsifying(&claim).is_none()
}

/// Each text that has one character changed, added or dropped, or two neighbours exchanged.
fn one_slip_from(text: &str) -> Vec<String> {
    let typed: Vec<char> = text.chars().collect();
    let letters = typed.iter().copied().filter(char::is_ascii_uppercase);
    let mut alphabet: Vec<char> = SIGNS.chars().chain(letters).collect();
    alphabet.sort_unstable();
    alphabet.dedup();

    let mut texts = Vec::new();
    for at in 0..=typed.len() {
        let mut edit = |cut: usize, new: &[char]| {
            if let Some(rest) = typed.get(at + cut..) {
                texts.push(String::from_iter([&typed[..at], new, rest].concat()));
            }
        };
        edit(1, &[]);
        for &character in &alphabet {
            edit(0, &[character]);
            edit(1, &[character]);
        }
        if let [first, second, ..] = typed[at..] {
            edit(2, &[second, first]);
        }
    }
    texts.sort_unstable();
    texts.dedup();
    texts
}
