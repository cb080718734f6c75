//! Chooses among the cards that a damaged one may have been, and says whether the choice is sure.

use super::edits::{self, MOST_GUESSES};
use super::vocabulary::Surroundings;
use super::{error_if, tidy};
use crate::card::{Card, Field, SetKind, Statement, Symbol, parse};
use crate::diagnostic::{Diagnostic, Fix, Severity};

/// A card that the loader would refuse, or would read with some characters ignored.
pub struct Damaged<'a> {
    pub card: &'a Card,
    pub kind: SetKind,
    pub parsed: Result<Statement, Diagnostic>,
    pub surroundings: Surroundings<'a>,
}

/// One card that it may have been.
pub struct Candidate {
    pub card: Card,
    pub statement: Statement,
    /// The title of the fix.
    pub title: String,
    /// What to report if this candidate is the best.
    pub findings: Vec<Diagnostic>,
    /// How many things about it are unlikely.
    pub doubts: usize,
}

impl<'a> Damaged<'a> {
    pub fn new(card: &'a Card, kind: SetKind, surroundings: Surroundings<'a>) -> Damaged<'a> {
        Damaged {
            card,
            kind,
            parsed: parse(card, kind),
            surroundings,
        }
    }

    /// An error if a loader would take the card in another sense than the corrected one.
    pub fn severity(&self, corrected: &Statement) -> Severity {
        // Our loader forgives an indented symbol, but by manual 1.6 it is an internal one.
        let is_forgiven = |&field: &Field| {
            self.card.first_of(field) == ' '
                && tidy::indented_start(self.card, field).is_none()
                && tidy::is_marked(self.card, field)
        };
        let mut fields = tidy::symbol_fields(corrected).iter();
        error_if(self.parsed.as_ref() != Ok(corrected) || fields.any(is_forgiven))
    }

    /// The symbols of a corrected card that the rest of the deck does not have, with their fields.
    pub fn unknown_symbols(&self, corrected: &Statement) -> Vec<(Field, Symbol)> {
        let symbols = match *corrected {
            Statement::Word(word) => word.symbols().to_vec(),
            Statement::Start(routine) => vec![(Field::Symb, Some(routine))],
            _ => Vec::new(),
        };
        (symbols.into_iter())
            .filter_map(|(field, symbol)| Some((field, symbol?)))
            .filter(|&(_, symbol)| !self.surroundings.knows(symbol))
            .collect()
    }

    /// The least doubtful candidate, or the first among equals, with the fixes on its findings.
    pub fn choose(&self, mut candidates: Vec<Candidate>) -> Option<Candidate> {
        candidates.sort_by_key(|candidate| candidate.doubts);
        let mut distinct: Vec<Candidate> = Vec::new();
        for candidate in candidates {
            if distinct.iter().all(|c| c.statement != candidate.statement) {
                distinct.push(candidate);
            }
        }
        let best = distinct.first()?;
        let has_rival = distinct.get(1).is_some_and(|c| c.doubts == best.doubts);
        let is_harmless = self.parsed.as_ref() == Ok(&best.statement);
        let is_sure = !has_rival && (best.doubts == 0 || is_harmless);
        let fix =
            |c: &Candidate| Fix::guess(&c.title, [edits::replacement(&c.card)]).sure_if(is_sure);
        let offered = if is_sure { 1 } else { MOST_GUESSES };
        let fixes: Vec<Fix> = distinct.iter().take(offered).map(fix).collect();

        let mut best = distinct.swap_remove(0);
        best.findings = (best.findings.into_iter())
            .map(|finding| finding.fixes(fixes.clone()))
            .collect();
        Some(best)
    }
}
