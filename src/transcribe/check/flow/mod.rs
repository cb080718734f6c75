//! Follows the depths of H0 and of the W's along every path of every routine.
//!
//! Each routine is followed once for each sign of H5 on entry, callees first, and summed up for
//! its callers. Recursive routines are followed again until their summaries settle.

mod aliases;
mod faults;
mod processes;
mod state;
mod summary;
mod walk;

use foldhash::{HashMap, HashSet};

use super::note;
use super::program::{Program, WordIndex};
use super::reach::Reach;
use crate::card::{Field, Symbol, p};
use crate::diagnostic::Diagnostic;
use aliases::Aliases;
use state::{Pushes, SIGNS};
use summary::{Exit, Summary};
use walk::{PathEnd, Paths, Summaries};

/// This many rounds settle any recursion that people write. What is left unsettled only hides
/// paths.
const ROUNDS: usize = 12;
/// The analysis stops after this many visits for each word. Thousands of subroutines that share one
/// long tail would otherwise take quadratic time.
const VISITS_PER_WORD: usize = 200;

/// What following one entry showed.
#[derive(Default)]
struct EntryReport {
    callees: Vec<WordIndex>,
    uneven_h0: Option<Diagnostic>,
    uneven_w: Option<Diagnostic>,
    unbalanced: Vec<Diagnostic>,
    /// It ends or halts, with the W's as it found them.
    is_balanced: bool,
}

/// One run of the analysis over a whole program.
struct Analysis<'p, 'a> {
    program: &'p Program<'a>,
    reach: &'p Reach,
    /// The routines whose callers count on them to preserve or restore W's; `None` is all.
    helpers: Option<HashSet<WordIndex>>,
    aliases: Aliases,
    summaries: Summaries,
    reports: HashMap<WordIndex, EntryReport>,
    visits_left: usize,
    start: Option<WordIndex>,
    unheard: HashSet<WordIndex>,
}

pub fn check(program: &Program, reach: &Reach, findings: &mut Vec<Diagnostic>) {
    let order = callees_first(program, reach);
    let mut analysis = Analysis::run(program, reach, &order, None);
    if analysis.reports.values().any(|r| !r.unbalanced.is_empty()) {
        let helpers = analysis.find_helpers(&order);
        analysis = Analysis::run(program, reach, &order, Some(helpers));
    }
    if let Some(&skipped) = order.iter().find(|at| !analysis.reports.contains_key(at)) {
        let message = "the flow analysis stopped here: the paths are too many";
        let help = "split the routine; the other checks are complete";
        let finding = note("flow-limit", message).help(help);
        findings.push(program.words[skipped].mark(finding, Field::Name));
    }
    for report in order.iter().filter_map(|at| analysis.reports.remove(at)) {
        findings.extend(report.uneven_h0);
        match report.uneven_w {
            Some(finding) => findings.push(finding),
            None => findings.extend(report.unbalanced),
        }
    }
}

/// The entries in the order in which a depth-first search leaves them.
fn callees_first(program: &Program, reach: &Reach) -> Vec<WordIndex> {
    let mut order: Vec<WordIndex> = Vec::new();
    let mut is_seen = vec![false; program.words.len()];
    let mut pending: Vec<(WordIndex, bool)> = reach.entries.iter().map(|&at| (at, false)).collect();
    while let Some((at, is_left)) = pending.pop() {
        if is_left {
            order.extend(reach.entries.get(&at));
        } else if reach.is_executed[at] && !std::mem::replace(&mut is_seen[at], true) {
            pending.push((at, true));
            for field in [Field::Link, Field::Symb] {
                pending.extend(program.named_word(at, field).map(|next| (next, false)));
            }
        }
    }
    order
}

impl<'p, 'a> Analysis<'p, 'a> {
    fn run(
        program: &'p Program<'a>,
        reach: &'p Reach,
        order: &[WordIndex],
        helpers: Option<HashSet<WordIndex>>,
    ) -> Analysis<'p, 'a> {
        let mut analysis = Analysis {
            program,
            reach,
            helpers,
            aliases: Aliases::of(program),
            summaries: order.iter().map(|&at| (at, Summary::default())).collect(),
            reports: HashMap::default(),
            visits_left: VISITS_PER_WORD * program.words.len(),
            start: top_routine(program),
            unheard: unheard_routines(program),
        };
        let mut changed_before: HashSet<WordIndex> = HashSet::default();
        for _ in 0..ROUNDS {
            let mut changed: HashSet<WordIndex> = HashSet::default();
            for &entry in order {
                let has_changed =
                    |at: &WordIndex| changed.contains(at) || changed_before.contains(at);
                let report = analysis.reports.get(&entry);
                let is_stale = report.is_none_or(|r| r.callees.iter().any(has_changed));
                if is_stale && analysis.visits_left > 0 && analysis.follow(entry) {
                    changed.insert(entry);
                }
            }
            changed_before = changed;
        }
        analysis
    }

    /// Follows one entry, and tells whether its summary has changed.
    fn follow(&mut self, entry: WordIndex) -> bool {
        let both =
            SIGNS.map(|h5| walk::walk(self.program, &self.aliases, &self.summaries, entry, h5));
        let visits: usize = both.iter().map(|paths| paths.visits.len()).sum();
        self.visits_left = self.visits_left.saturating_sub(visits);

        let mut summary = summarize(&both);
        let mut report = self.judge(entry, &both);
        // A fault stays found, though the vaguer summary that it causes would hide it next time.
        if let Some(earlier) = self.reports.remove(&entry) {
            report.uneven_h0 = earlier.uneven_h0.or(report.uneven_h0);
            report.uneven_w = earlier.uneven_w.or(report.uneven_w);
        }
        let halts_balanced = both.iter().any(|paths| paths.halts.contains(&Pushes::NONE));
        report.is_balanced = report.uneven_w.is_none()
            && summary.is_balanced()
            && (halts_balanced || !summary.exits.is_empty());

        // Callers are not blamed for a fault that is reported here.
        summary.is_h0_unknown |= report.uneven_h0.is_some() || self.summaries[&entry].is_h0_unknown;
        let is_blamed = self.helpers.is_some() && !report.unbalanced.is_empty();
        if is_blamed || report.uneven_w.is_some() {
            summary = summary.pushing(Pushes::NONE);
        }
        self.reports.insert(entry, report);
        self.summaries.insert(entry, summary.clone()) != Some(summary)
    }

    fn judge(&self, entry: WordIndex, both: &[Paths; 2]) -> EntryReport {
        let program = self.program;
        let is_start = self.start == Some(entry);
        let is_helper = matches!(&self.helpers, Some(all) if all.contains(&entry));
        let must_balance =
            (program.is_head(entry) || self.reach.subprocesses.contains(&entry)) && !is_helper;
        let is_h0_empty = is_start && program.definition(Symbol::H0).is_none();
        let mut report = EntryReport::default();
        for paths in both {
            report.callees.extend(&paths.callees);
            report.uneven_h0 = (report.uneven_h0)
                .or_else(|| faults::uneven_h0(program, paths, self.unheard.contains(&entry)))
                .or_else(|| faults::underflow(program, paths).filter(|_| is_h0_empty));
            report.uneven_w = (report.uneven_w).or_else(|| faults::uneven_w(program, paths));
            if must_balance {
                let found = faults::unbalanced(program, paths, entry);
                report.unbalanced.extend(found);
            } else {
                report.uneven_w =
                    (report.uneven_w).or_else(|| faults::uneven_w_endings(program, paths));
            }
        }
        report
    }

    /// The routines that leave the W's changed for a caller which then puts them right.
    fn find_helpers(&self, order: &[WordIndex]) -> HashSet<WordIndex> {
        let mut helpers: HashSet<WordIndex> = HashSet::default();
        for entry in order.iter().rev() {
            let Some(report) = self.reports.get(entry) else {
                continue;
            };
            if report.is_balanced || helpers.contains(entry) {
                let is_helper = |callee: &&WordIndex| self.summaries[*callee].always_changes_w();
                helpers.extend(report.callees.iter().filter(is_helper));
            }
        }
        helpers.retain(|entry| !self.reach.subprocesses.contains(entry));
        helpers
    }
}

/// The routine that begins the run, if nothing else calls it.
fn top_routine(program: &Program) -> Option<WordIndex> {
    let &(_, name) = program.starts.first().filter(|_| !program.is_restarted)?;
    let is_called = program.mentions().any(|(.., symbol)| symbol == name);
    program.definition(name).filter(|_| !is_called)
}

/// The routines whose H5 nobody tests: the top one and, if it has no branch, those only it calls.
fn unheard_routines(program: &Program) -> HashSet<WordIndex> {
    let Some(top) = top_routine(program) else {
        return HashSet::default();
    };
    let words = program.structure_of(top).words.clone();
    let is_branch = |at: WordIndex| program.words[at].does(p::BRANCH);
    let has_branch = words.clone().any(is_branch);
    let (mut called, mut heard) = (HashSet::from_iter([top]), HashSet::default());
    for (at, field, named) in program.references() {
        let is_call = field == Field::Link || program.words[at].executes_symb();
        if is_call && words.contains(&at) && !has_branch {
            called.insert(named);
        } else {
            heard.insert(named);
        }
    }
    &called - &heard
}

fn summarize(both: &[Paths; 2]) -> Summary {
    if both.iter().any(|paths| paths.is_lost) {
        return Summary::unknown();
    }
    let mut summary = Summary::default();
    for (given, paths) in SIGNS.into_iter().zip(both) {
        summary.reads_h5 |= paths.reads_h5;
        summary.is_h0_unknown |= paths.visits.values().any(|v| v.state.h0.since.is_some());
        for PathEnd { state, .. } in &paths.endings {
            summary.sets_h5 |= !state.has_callers_h5;
            summary.is_h0_unknown |= state.h0.since.is_some();
        }
        for h5 in SIGNS {
            // An ending that a branch chose speaks for the routine before one that may never occur.
            let states = paths.endings.iter().map(|ending| ending.state);
            let state = (states.filter(|state| state.signal.h5 == h5))
                .min_by_key(|state| state.signal.is_unheeded);
            summary.exits.extend(state.map(|state| Exit {
                given,
                h5,
                is_unheeded: state.signal.is_unheeded,
                symbols: state.h0.symbols,
                pushes: state.pushes,
            }));
        }
    }
    summary.mark_failures();
    let sure = summary.exits.iter().filter(|exit| !exit.is_unheeded);
    let taken = sure.map(|exit| exit.symbols.saturating_neg());
    summary.inputs = taken.min().unwrap_or(0).max(0);
    summary
}
