//! Finds what a mistyped axiom or definition was meant to be.
//!
//! Many proofs rest on one axiom, so a slip in the opening list would make all of them invalid. The
//! readings proposed here are one slip away and are tautologies, so none can prove a falsehood.

use super::printout::{Attempt, NamedFormula, Run, Stated, Step, is_within};
use super::{parse, truth};
use crate::diagnostic::Diagnostic;

/// A longer text is not searched for slips.
const LONGEST: usize = 80;
const MOST_READINGS: usize = 8;
const SIGNS: &str = "()-VI*=.";
/// The search for slips in axioms looks at this many axioms in a file, and tries this many readings.
const MOST_SUSPECTS: usize = 200;
const MOST_TRIALS: usize = 32;
/// The search judges a reading by this many of the run's attempts.
const TRIAL_ATTEMPTS: usize = 500;

/// The search through one file, which counts its work so as to stay within bounds.
#[derive(Default)]
pub struct SlipSearch {
    suspects: usize,
    trials: usize,
}

impl SlipSearch {
    /// Takes another reading of an axiom where that makes two or more proofs valid, as counted by
    /// `invalid_proofs`. Each such reading is returned as an error, with its line.
    pub fn correct_axioms(
        &mut self,
        Run { axioms, attempts }: &mut Run,
        invalid_proofs: fn(&[Stated], &[Attempt]) -> usize,
    ) -> Vec<(Diagnostic, u32)> {
        let mut errors = Vec::new();
        let attempts = &attempts[..attempts.len().min(TRIAL_ATTEMPTS)];
        let mut invalid = invalid_proofs(axioms, attempts);
        let cited = citations(attempts);
        for index in 0..axioms.len() {
            if invalid < 2 || self.suspects == MOST_SUSPECTS {
                break;
            }
            self.suspects += 1;
            let listed = axioms[index].entry.clone();
            let mut best = (invalid - 1, listed.clone());
            let readings = readings(&listed, &cited);
            for reading in readings.into_iter().take(MOST_TRIALS - self.trials) {
                self.trials += 1;
                axioms[index].entry = reading.clone();
                let left = invalid_proofs(axioms, attempts);
                if left < best.0 {
                    best = (left, reading);
                }
            }
            let (left, reading) = best;
            if reading != listed {
                let NamedFormula { name, text } = &reading;
                let message = format!("this line has a slip, and was read as {name} {text}");
                let error = Diagnostic::error("mistyped-axiom", message).note(format!(
                    "as typed, it makes {} more proofs invalid",
                    invalid - left
                ));
                errors.push((error, axioms[index].line));
                invalid = left;
            }
            axioms[index].entry = reading;
        }
        errors
    }
}

/// The distinct axioms and theorems that proofs take as GIVEN.
fn citations(attempts: &[Attempt]) -> Vec<&NamedFormula> {
    let steps = attempts.iter().flat_map(|attempt| &attempt.steps);
    let mut cited: Vec<_> = steps.filter_map(Step::cited).collect();
    cited.sort_unstable();
    cited.dedup();
    cited
}

/// The other readings of a listed axiom. There are none if a proof cites it just as it is listed.
fn readings(listed: &NamedFormula, cited: &[&NamedFormula]) -> Vec<NamedFormula> {
    if listed.text.len() > LONGEST || cited.binary_search(&listed).is_ok() {
        return Vec::new();
    }
    let whole = |entry: &NamedFormula| format!("{}{}", entry.name, entry.text);
    let near = cited
        .iter()
        .filter(|entry| is_within(1, &whole(entry), &whole(listed)));
    let mut readings: Vec<NamedFormula> = near.map(|&entry| entry.clone()).collect();
    // Sublevel replacement uses a definition without citing it.
    if readings.is_empty() && !is_true(&listed.text) {
        let definitions = one_slip_from(&listed.text)
            .into_iter()
            .filter(|it| it.contains(".=."));
        readings.extend(definitions.map(|text| NamedFormula {
            name: listed.name.clone(),
            text,
        }));
    }
    readings.retain(|entry| is_true(&entry.text));
    readings.truncate(MOST_READINGS);
    readings
}

fn is_true(text: &str) -> bool {
    parse::expression(text).is_ok_and(|it| truth::falsifying(&it.claim()).is_none())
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
