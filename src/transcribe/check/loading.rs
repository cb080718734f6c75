//! Loads the job, so that whatever would stop the loader is reported though no other pass saw it.

use foldhash::HashSet;

use super::program::Program;
use crate::device::{Devices, Hopper};
use crate::diagnostic::{Diagnostic, Place};
use crate::job::Job;
use crate::limits::Limits;
use crate::loader::{self, InternalSymbols, Loaded, Loader};
use crate::storage::Storage;

pub fn check(job: &Job, program: &Program, findings: &mut Vec<Diagnostic>) {
    // Such a job is not loaded, and some of its cards may be absent.
    if job.findings.iter().any(Diagnostic::is_error) {
        return;
    }
    let errors = || findings.iter().filter(|finding| finding.is_error());
    let codes: HashSet<&str> = errors().map(|error| error.code).collect();
    let places: HashSet<&Place> = errors().filter_map(|error| error.place.as_ref()).collect();
    // The loader's errors after one that is already reported may be no more than its echoes.
    let is_reported = |error: &Diagnostic| {
        codes.contains(error.code) || error.place.as_ref().is_some_and(|at| places.contains(at))
    };
    // No tape is read here, so the loader has found blank ones in place of those attached.
    let needs_tape = |error: &Diagnostic| {
        program.has_unseen_sets
            && !job.mounts.is_empty()
            && matches!(error.code, "empty-tape" | "missing-start")
    };
    let new: Vec<Diagnostic> = (load(job).into_iter())
        .take_while(|error| !is_reported(error) && !needs_tape(error))
        .filter(|error| error.code != "too-many-errors")
        .map(allow_for_more_cells)
        .collect();
    for error in new {
        findings.retain(|lesser| (lesser.code, &lesser.place) != (error.code, &error.place));
        findings.push(error);
    }
}

/// A deck that is too large for the usual storage may run well with `--cells`, which `check` cannot
/// know of. So running out of space is only a warning, whose help names that flag.
fn allow_for_more_cells(error: Diagnostic) -> Diagnostic {
    match (error.code, &error.place) {
        ("no-space", Some(place)) => Diagnostic::warning(
            "no-space",
            "the deck does not fit the usual available space",
        )
        .help("run it with --cells N, or add a type-3 card that has Q = 4")
        .at(place.clone()),
        _ => error,
    }
}

/// The errors of initial loading, in fresh storage of the usual size and with no listing.
fn load(job: &Job) -> Vec<Diagnostic> {
    let hopper = Hopper::new(job.cards.clone(), job.data_from, job.restarts.clone());
    let mut devices = Devices::new(hopper, Limits::USUAL, false);
    let (mut storage, mut internals) = (Storage::new(), InternalSymbols::new());
    let held = &mut Default::default();
    match Loader::initial(&mut storage, &mut devices, &mut internals, held, None).load() {
        Ok(Loaded::NoStartCard) => vec![loader::no_start_card(&devices)],
        Ok(_) => Vec::new(),
        Err(errors) => errors,
    }
}
