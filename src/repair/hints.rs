//! What `check` and `scan` have to say about the cards.

use std::collections::HashMap;

use super::Problem;
use super::version::{Candidate, Slip};
use crate::card::Card;
use crate::diagnostic::{Diagnostic, Edit, Place, Severity};
use crate::transcribe::{check, doubts};

/// The code of the finding that the card IDs skip a step.
pub const GAP: &str = "dropped-card";
const LIKELIEST_FIX: f64 = 0.3;
/// A reading that `scan` thought little of is still likelier than most other slips.
const LEAST_READING: f64 = 0.02;

#[derive(Default)]
pub struct Hint {
    /// How many times as likely to be wrong the card is as one with no hint.
    pub factor: f64,
    /// Whether the card IDs skip a step before it.
    pub follows_gap: bool,
    pub candidates: Vec<Candidate>,
    pub findings: Vec<Diagnostic>,
}

pub type Hints = HashMap<Place, Hint>;

pub fn gather(problem: &Problem) -> Hints {
    let mut hints = Hints::new();
    for finding in check::check(problem.job) {
        let Some(place) = finding.place.clone() else {
            continue;
        };
        let hint = hints.entry(place).or_default();
        hint.follows_gap |= finding.code == GAP;
        hint.factor = hint.factor.max(match finding.severity {
            _ if finding.code == GAP => 1.0,
            Severity::Note => 3.0,
            Severity::Warning => 10.0,
            Severity::Error => 20.0,
        });
        for (rank, fix) in (1..).zip(&finding.fixes) {
            hint.candidates.push(Candidate {
                slip: Slip::FixOfCheck,
                edits: fix.edits.clone(),
                likelihood: LIKELIEST_FIX / f64::from(rank),
            });
        }
        hint.findings.push(finding);
    }

    let cards = &problem.job.cards;
    let texts: Vec<&str> = cards.iter().map(Card::text).map(str::trim_end).collect();
    for (index, doubt) in doubts::locate(&problem.doubts, &texts) {
        let place = &cards[index].place;
        let hint = hints.entry(place.clone()).or_default();
        hint.factor = hint.factor.max(if doubt.affects_run { 30.0 } else { 1.0 });
        for reading in &doubt.readings {
            hint.candidates.push(Candidate {
                slip: Slip::ReadingOfScan,
                edits: vec![Edit::replace(place, &reading.card)],
                likelihood: LEAST_READING + f64::from(reading.probability).clamp(0.0, 1.0),
            });
        }
    }
    hints
}
