//! Finds the slips in a deck without running it. `docs/check.md` explains each code.
//!
//! First `realign` puts back cards that have moved as a whole. Then `outline` reads the cards into
//! a `Program`. It reads each through `one_card`, which takes a damaged card as the likeliest of
//! the `candidates` that `look_alike` and `shift` propose. Each module that [`check`] calls after
//! that makes one pass over the `Program`. A finding may carry fixes, which `edits` builds.

mod accept;
mod candidates;
mod context;
mod edits;
mod flow;
mod frame;
mod ids;
mod indented;
mod json;
mod kinds;
mod labels;
mod loading;
mod locals;
mod look_alike;
mod one_card;
pub mod outline;
pub mod program;
mod reach;
mod realign;
mod shift;
mod start;
mod symbols;
mod tidy;
mod usage;
mod vocabulary;
mod xref;

use foldhash::{HashMap, HashSet};

pub use accept::Accepted;
pub use json::JsonFinding;
pub use xref::CrossReference;

use crate::diagnostic::{Diagnostic, Place, Severity};
use crate::job::Job;
use crate::job::stream::Stream;
use reach::Reach;

/// The findings on every job of a stream, and on what lies between them. `file` is named if there
/// are no cards to point at.
pub fn check_stream(stream: &Stream, file: &str) -> Vec<Diagnostic> {
    let mut findings = stream.findings.clone();
    findings.extend(stream.jobs.iter().flat_map(check));
    if findings.is_empty() && stream.jobs.iter().all(|job| job.cards.is_empty()) {
        let error = Diagnostic::error("empty-deck", "there are no program cards to check");
        findings.push(error.in_file(file));
    }
    without_repeats(findings)
}

/// Several jobs may include the same cards, and so have the same findings.
pub(super) fn without_repeats(mut findings: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut seen = HashSet::default();
    findings.retain(|f| seen.insert((f.place.clone(), f.column, f.message.clone())));
    findings
}

/// The findings on one job, its readers' among them, in card order.
pub fn check(job: &Job) -> Vec<Diagnostic> {
    let mut findings: Vec<Diagnostic> = Vec::new();
    let mut moved: Vec<Diagnostic> = Vec::new();
    let job = &realign::realigned(job, &mut moved);
    let mut program = outline::read(job, &mut findings);
    // A card that the program reads is text, whatever it looks like.
    if !moved.is_empty() {
        let loaded: HashSet<&Place> = program.cards.iter().map(|c| &c.card.place).collect();
        moved.retain(|finding| finding.place.as_ref().is_some_and(|at| loaded.contains(at)));
        findings.append(&mut moved);
    }
    ids::check(&program, &mut findings);
    labels::check(&program, &mut findings);
    locals::correct_mistyped(&mut program, &mut findings);
    let reach = Reach::new(&program);
    frame::check(&program, &mut findings);
    start::check(&program, &reach, &mut findings);
    locals::check(&program, &reach, &mut findings);
    symbols::check(&program, &reach, &mut findings);
    reach::check(&program, &mut findings);
    usage::check(&program, &reach, &mut findings);
    context::check(&program, &reach, &mut findings);
    flow::check(&program, &reach, &mut findings);
    loading::check(job, &program, &mut findings);

    in_card_order(job, findings)
}

fn in_card_order(job: &Job, mut findings: Vec<Diagnostic>) -> Vec<Diagnostic> {
    // A reader leaves a `?` where it could not take a value, and has said why.
    let errors = job.findings.iter().filter(|finding| finding.is_error());
    let refused: HashSet<&Option<Place>> = errors.map(|error| &error.place).collect();
    findings.retain(|finding| finding.code != "not-bcd" || !refused.contains(&finding.place));
    let mut seen: HashSet<(Option<Place>, usize, &str)> = HashSet::default();
    findings.retain(|finding| seen.insert((finding.place.clone(), finding.column, finding.code)));
    findings.extend(job.findings.iter().cloned().map(with_fix));

    let places = job.cards.iter().map(|card| &card.place);
    let positions: HashMap<&Place, usize> = places.zip(0..).collect();
    findings.sort_by_cached_key(|finding| {
        let place = finding.place.as_ref();
        let position = place.and_then(|place| positions.get(place)).copied();
        (position, position.map(|_| finding.column))
    });
    findings
}

/// A finding about a job's control cards, with a guess where taking its card out would correct it.
pub(super) fn with_fix(finding: Diagnostic) -> Diagnostic {
    match &finding.place {
        Some(place) if finding.code == "job-split" && finding.fixes.is_empty() => {
            let fix = edits::take_out(place);
            finding.fix(fix)
        }
        _ => finding,
    }
}

pub fn cross_reference(job: &Job) -> CrossReference {
    CrossReference::new(&outline::read(job, &mut Vec::new()))
}

fn note(code: &'static str, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Severity::Note, code, message)
}

/// The severity of a finding that is only a warning unless it is sure to matter.
fn error_if(is_sure: bool) -> Severity {
    match is_sure {
        true => Severity::Error,
        false => Severity::Warning,
    }
}
