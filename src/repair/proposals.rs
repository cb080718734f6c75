//! Chooses the best version that the search has found, and confirms each of its changes.

use super::Progress;
use super::baseline::{Baseline, Score};
use super::departure::Departure;
use super::explorer::Explorer;
use super::node::{Node, Step};
use super::search::Search;
use super::version::{Candidate, Version};
use crate::card::{Card, SetKind, Statement, parse};
use crate::diagnostic::{Change, Diagnostic, Edit};

/// The effort that goes into looking for other changes that do as well, for all proposals together,
/// is this much for each card of the deck, within limits.
const RIVALS_EFFORT_A_CARD: u64 = 200_000;
const LEAST_RIVALS_EFFORT: u64 = 20_000_000;
const RIVALS_EFFORT: u64 = 400_000_000;
/// The most such changes that are confirmed for one proposal.
const RIVALS: usize = 8;
/// Two changes that are no more lines apart than this may be one slip.
const NEIGHBOURING_LINES: u32 = 3;

/// A change that a real run has confirmed.
pub struct Proposal {
    pub change: Candidate,
    /// The other changes that do as well in its place, the likeliest first.
    pub rivals: Vec<Candidate>,
    /// The lines that match with it and the proposals before it.
    pub lines_matched: usize,
    /// How many of them it adds.
    pub lines_gained: isize,
}

/// The result of a search.
pub struct Repair {
    /// The user's cards, and the cards with the proposals made.
    pub(super) original: Version,
    pub(super) repaired: Version,
    pub(super) proposals: Vec<Proposal>,
    /// Where the run departs as it is, and where it still does with the proposals.
    pub(super) departure: Option<Departure>,
    pub(super) remaining: Option<Departure>,
    pub(super) lines_matched: usize,
    pub progress: Progress,
    pub is_cut_short: bool,
    /// Any doubts about how the printout was read.
    pub warnings: Vec<Diagnostic>,
}

impl Repair {
    /// Whether the run matches to the end, with the proposals if there are any.
    pub fn is_match(&self) -> bool {
        self.remaining.is_none()
    }
}

pub fn conclude(mut search: Search) -> Result<Repair, Diagnostic> {
    let first_score = search.nodes[0].score.unwrap_or_default();
    let best = best_node(&search.nodes, first_score);
    let found = search.nodes[best].changes.clone();
    let mut changes = fewest(&mut search, found)?;

    let mut proposals = Vec::new();
    let mut lines_matched = first_score.lines_matched;
    for index in 0..changes.len() {
        let mut equals = equals(&mut search, &changes, index, best)?;
        changes[index] = equals.remove(0);
        let so_far = run(&search, &changes[..=index])?.score().lines_matched;
        proposals.push(Proposal {
            change: changes[index].clone(),
            rivals: equals,
            lines_matched: so_far,
            lines_gained: so_far as isize - std::mem::replace(&mut lines_matched, so_far) as isize,
        });
    }

    let departure = search.departure.take();
    let remaining = match changes.is_empty() {
        true => departure.clone(),
        false => departure_with(&search, &changes)?,
    };
    Ok(Repair {
        original: Version::new(search.problem.job, &[]),
        repaired: Version::new(search.problem.job, &changes),
        proposals,
        departure,
        remaining,
        lines_matched: first_score.lines_matched,
        progress: search.progress,
        is_cut_short: search.is_cut_short,
        warnings: search.warnings,
    })
}

/// The version that matches most lines, and of those the one with the fewest and likeliest changes.
fn best_node(nodes: &[Node], first_score: Score) -> usize {
    let merit = |index: usize| {
        let node = &nodes[index];
        let score = node.score.filter(|&score| score > first_score)?;
        // Changes that gain less than a line each are most likely chance.
        let is_telling = score.is_match
            || score.cards_loaded > first_score.cards_loaded
            || score.lines_matched >= first_score.lines_matched + node.changes.len();
        let lines = 2 * score.lines_matched as isize - node.changes.len() as isize;
        let likelihood: f64 = node.changes.iter().map(|it| it.likelihood.ln()).sum();
        let merit = (score.is_match, lines.max(0), score.cards_loaded, likelihood);
        (is_telling && node.step == Step::Gain || score.is_match).then_some((merit, index))
    };
    let mut best = None;
    for next in (0..nodes.len()).filter_map(merit) {
        if best.is_none_or(|(best, _)| next.0 > best) {
            best = Some(next);
        }
    }
    best.map_or(0, |(_, index)| index)
}

/// As few changes as do as well. A later change may have made an earlier one needless, and the
/// search may have taken two steps where one will do.
fn fewest(search: &mut Search, mut changes: Vec<Candidate>) -> Result<Vec<Candidate>, Diagnostic> {
    if changes.len() < 2 {
        return Ok(changes);
    }
    let mut score = run(search, &changes)?.score();
    for index in (0..changes.len()).rev() {
        let mut fewer = changes.clone();
        fewer.remove(index);
        let without = run(search, &fewer)?.score();
        if without >= score {
            (changes, score) = (fewer, without);
        }
    }
    for second in (1..changes.len()).rev() {
        let [one, other] = [second - 1, second].map(|index| &changes[index].edits[0].place);
        if one.file != other.file || one.line.abs_diff(other.line) > NEIGHBOURING_LINES {
            continue;
        }
        let mut fewer = changes.clone();
        let first = fewer
            .drain(second - 1..=second)
            .collect::<Vec<_>>()
            .remove(0);
        let without = Node::new(0, Step::Pass, fewer.clone(), 0);
        let gains = search.gains_of(without, &first, rivals_effort(search));
        let best = gains.into_iter().rev().max_by_key(|it| it.outcome.reach);
        if let Some(best) = best {
            fewer.insert(second - 1, best.candidate);
            if run(search, &fewer)?.score() >= score {
                changes = fewer;
            }
        }
    }
    Ok(changes)
}

fn rivals_effort(search: &Search) -> u64 {
    let effort = RIVALS_EFFORT_A_CARD * search.problem.job.cards.len() as u64;
    effort.clamp(LEAST_RIVALS_EFFORT, RIVALS_EFFORT)
}

fn run(search: &Search, changes: &[Candidate]) -> Result<Baseline, Diagnostic> {
    let version = Version::new(search.problem.job, changes);
    Baseline::new(search.problem, version, search.patience)
}

fn departure_with(search: &Search, changes: &[Candidate]) -> Result<Option<Departure>, Diagnostic> {
    // This verdict is the last, so only the job's own limit makes a loop.
    let version = Version::new(search.problem.job, changes);
    let baseline = Baseline::new(search.problem, version, u64::MAX)?;
    if baseline.score().is_match {
        return Ok(None);
    }
    let row = baseline.departure(0);
    let explorer = Explorer::new(search.problem, search.hints, baseline, row, &|| false);
    Ok(Some(Departure::new(
        &explorer,
        search.problem,
        search.hints,
    )))
}

/// The change at `index` and all that do as well in its place, the likeliest first.
fn equals(
    search: &mut Search,
    changes: &[Candidate],
    index: usize,
    best: usize,
) -> Result<Vec<Candidate>, Diagnostic> {
    let (own, score) = (&changes[index], run(search, changes)?.score());
    let mut others = changes.to_vec();
    others.remove(index);

    // The search has met some of them already, beside the version that first had this change.
    let mut node = best;
    while node > 0
        && search.nodes[node]
            .changes
            .iter()
            .rev()
            .skip(1)
            .any(|it| it.edits == own.edits)
    {
        node = search.nodes[node].parent;
    }
    while search.nodes[node].step == Step::Pass {
        node = search.nodes[node].parent;
    }
    let Node {
        parent,
        reach,
        passed,
        ..
    } = search.nodes[node];
    let is_sibling = |it: &&Node| it.step == Step::Gain && it.parent == parent && it.reach >= reach;
    let siblings = search.nodes.iter().filter(is_sibling);
    let mut found: Vec<Candidate> = siblings
        .filter_map(|it| it.changes.last().cloned())
        .collect();

    let without = Node::new(0, Step::Pass, others.clone(), passed);
    let gains = search.gains_of(without, own, rivals_effort(search) / changes.len() as u64);
    let furthest = gains.iter().map(|gain| gain.outcome.reach).max();
    let gains = gains
        .into_iter()
        .filter(|gain| Some(gain.outcome.reach) == furthest);
    found.extend(gains.map(|gain| gain.candidate));
    found.push(own.clone());
    found.sort_by(|a, b| b.likelihood.total_cmp(&a.likelihood));

    // The best change of each card comes before the second best of any.
    let mut distinct: Vec<(usize, Candidate)> = Vec::new();
    for candidate in found {
        if !distinct.iter().any(|(_, other)| is_same(other, &candidate)) {
            let is_of_card =
                |it: &&(usize, Candidate)| it.1.edits[0].place == candidate.edits[0].place;
            distinct.push((distinct.iter().filter(is_of_card).count(), candidate));
        }
    }
    distinct.sort_by_key(|(rank, _)| *rank);

    let mut equals = Vec::new();
    for (position, (_, candidate)) in distinct.into_iter().enumerate() {
        let mut tried = others.clone();
        tried.insert(index, candidate.clone());
        if candidate.edits == own.edits
            || position <= RIVALS && run(search, &tried)?.score() >= score
        {
            equals.push(candidate);
        }
    }
    if equals.is_empty() {
        equals.push(own.clone());
    }
    Ok(equals)
}

/// Whether two candidates change the same cards, to cards that mean the same to the loader.
fn is_same(one: &Candidate, other: &Candidate) -> bool {
    let words = |edit: &Edit| {
        let Change::Replace(text) = &edit.change else {
            return None;
        };
        let card = Card::new(text, edit.place.clone());
        let words = [SetKind::Routines, SetKind::Data].map(|kind| parse(&card, kind).ok());
        matches!(words[0], Some(Statement::Word(_))).then_some((card.place, words))
    };
    let has = |edit: &Edit| {
        let is_like = |it: &Edit| it == edit || words(it).is_some_and(|it| Some(it) == words(edit));
        other.edits.iter().any(is_like)
    };
    one.edits.len() == other.edits.len() && one.edits.iter().all(has)
}
