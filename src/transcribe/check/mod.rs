//! Finds the slips in a deck without running it. `docs/check.md` explains each code.
//!
//! `outline` reads the cards into a `Program`, and each other module makes one pass over that.

mod accept;
mod context;
mod flow;
mod frame;
mod ids;
mod kinds;
mod labels;
mod layout;
mod outline;
mod program;
mod reach;
mod shift;
mod symbols;
mod usage;
mod xref;

use std::collections::{HashMap, HashSet};

pub use accept::Accepted;
pub use xref::CrossReference;

use crate::diagnostic::{Diagnostic, Place, Severity};
use crate::job::Job;
use program::Program;
use reach::Reach;

/// The findings on one job, its readers' among them, in card order.
pub fn check(job: &Job) -> Vec<Diagnostic> {
    let mut findings: Vec<Diagnostic> = Vec::new();
    let job: &Job = &shift::realigned(job, &mut findings);
    let program: Program = outline::read(job, &mut findings);
    let reach: Reach = Reach::new(&program);
    frame::check(&program, &mut findings);
    ids::check(&program, &mut findings);
    labels::check(&program, &mut findings);
    symbols::check(&program, &reach, &mut findings);
    reach::check(&program, &mut findings);
    usage::check(&program, &reach, &mut findings);
    context::check(&program, &reach, &mut findings);
    flow::check(&program, &reach, &mut findings);

    in_card_order(job, findings)
}

fn in_card_order(job: &Job, mut findings: Vec<Diagnostic>) -> Vec<Diagnostic> {
    // A reader leaves a `?` where it could not take a value, and has said why.
    let errors = job.findings.iter().filter(|finding| finding.is_error());
    let refused: HashSet<&Option<Place>> = errors.map(|error| &error.place).collect();
    findings.retain(|finding| finding.code != "not-bcd" || !refused.contains(&finding.place));
    let mut seen: HashSet<(Option<Place>, usize, &str)> = HashSet::new();
    findings.retain(|finding| seen.insert((finding.place.clone(), finding.column, finding.code)));
    findings.extend(job.findings.iter().cloned());

    let places = job.cards.iter().map(|card| &card.place);
    let positions: HashMap<&Place, usize> = places.zip(0..).collect();
    findings.sort_by_cached_key(|finding| {
        let place: Option<&Place> = finding.place.as_ref();
        let position: Option<usize> = place.and_then(|place| positions.get(place)).copied();
        (position, position.map(|_| finding.column))
    });
    findings
}

pub fn cross_reference(job: &Job) -> CrossReference {
    CrossReference::new(&outline::read(job, &mut Vec::new()))
}

fn note(code: &'static str, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Severity::Note, code, message)
}
