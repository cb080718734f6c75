//! The tree of versions, with the user's deck at its root, and whose turn it is.
//!
//! A version gets effort in proportion to its weight. So the one that has come furthest gets most, and
//! no other is ever quite given up.

use std::collections::HashSet;

use super::baseline::Score;
use super::explorer::Explorer;
use super::task::Task;
use super::version::Candidate;

/// A version gets this much effort before its sidesteps get any, unless it runs out of tasks.
/// The later its departure, the more its trials cost, so it gets some more for each cycle.
const HEAD_START: u64 = 180_000_000;
const HEAD_START_A_CYCLE: u64 = 2000;
/// What a first turn is reckoned to cost, in the same way.
const TURN_EFFORT: u64 = 10_000_000;
const TURN_EFFORT_A_CYCLE: u64 = 50;
/// When only sidesteps are left, the search ends once they have had this many times the effort of the rest.
const SIDESTEP_SHARE: u64 = 2;

/// What is left of a version's weight if another gets further with no more changes.
const OUTDONE: f64 = 0.05;

/// The wrong lines of a trial, or if it has none, its last cycle and its count of new instructions.
type WayOfFailing = (Vec<(usize, String)>, Option<(u64, usize)>);

/// How a version came from its parent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    Root,
    /// Its change matches more lines.
    Gain,
    /// Its change fails at the same line in another way, as one of two slips would. It has a promise.
    Sidestep(f64),
    /// It has no change, but takes some differences for the printout's, and goes on to the next.
    Pass,
}

/// A version of the deck, and how far its exploration has come.
pub struct Node<'a> {
    pub parent: usize,
    pub step: Step,
    pub changes: Vec<Candidate>,
    /// The printout's line up to which differences are passed over.
    pub passed: u32,
    /// The evidence for its changes, as a number of lines that they have put right.
    pub merit: f64,
    /// The reach of the trial that found it.
    pub reach: usize,
    /// How it does in a real run, once it has had one.
    pub score: Option<Score>,
    /// The cycle of its departure, or of its parent's until it has been explored.
    pub cycle: u64,
    pub effort: u64,
    /// In rising order of priority. It is `None` until the version is first explored.
    pub tasks: Option<Vec<Task>>,
    pub explorer: Option<Explorer<'a>>,
    pub last_turn: u64,
    /// The ways of failing that its sidesteps have.
    pub misses: HashSet<WayOfFailing>,
    /// In falling order of promise.
    pub children: Vec<usize>,
}

impl<'a> Node<'a> {
    pub fn new(parent: usize, step: Step, changes: Vec<Candidate>, passed: u32) -> Node<'a> {
        Node {
            parent,
            step,
            changes,
            passed,
            merit: 0.0,
            reach: 0,
            score: None,
            cycle: 0,
            effort: 0,
            tasks: None,
            explorer: None,
            last_turn: 0,
            misses: HashSet::new(),
            children: Vec::new(),
        }
    }

    fn head_start(&self) -> u64 {
        HEAD_START + HEAD_START_A_CYCLE * self.cycle
    }

    fn is_exhausted(&self) -> bool {
        self.tasks.as_ref().is_some_and(Vec::is_empty)
    }

    pub fn is_match(&self) -> bool {
        self.score.is_some_and(|score| score.is_match)
    }

    pub fn likelihood(&self) -> f64 {
        self.changes.last().map_or(1.0, |change| change.likelihood)
    }
}

/// The version that has had the least effort for its weight.
pub fn next_node(nodes: &[Node]) -> Option<usize> {
    let (mut weights, is_speculative) = weigh(nodes);
    let all = 0..nodes.len();
    let open: Vec<usize> = (all.clone())
        .filter(|&node| weights[node] > 0.0 && !nodes[node].is_exhausted())
        .collect();
    let effort = |kind: bool| -> u64 {
        let of_kind = all.clone().filter(|&node| is_speculative[node] == kind);
        of_kind.map(|node| nodes[node].effort).sum()
    };
    let only_sidesteps = open.iter().all(|&node| is_speculative[node]);
    if only_sidesteps && effort(true) > SIDESTEP_SHARE * effort(false) {
        return None;
    }

    // One slip is likelier than several, however well some false changes seem to do.
    let (root, others) = (&nodes[0], open.iter().filter(|&&node| node > 0));
    let others: f64 = others.map(|&node| weights[node]).sum();
    let is_young = root.effort < 3 * root.head_start();
    weights[0] = weights[0].max(others * if is_young { 1.0 } else { 0.15 });

    let due = |node: usize| {
        let turn = TURN_EFFORT + TURN_EFFORT_A_CYCLE * nodes[node].cycle;
        (nodes[node].effort + turn) as f64 / weights[node]
    };
    open.into_iter().min_by(|&a, &b| due(a).total_cmp(&due(b)))
}

/// The weight of each version, and whether it rests on a sidestep that has not yet led to a gain.
fn weigh(nodes: &[Node]) -> (Vec<f64>, Vec<bool>) {
    // A share is what a version's ancestry leaves of its weight. A parent comes before its children.
    let mut shares = vec![0.0f64; nodes.len()];
    let mut is_speculative = vec![false; nodes.len()];
    shares[0] = 1.0;
    for (index, node) in nodes.iter().enumerate() {
        let has_had_start = node.effort >= node.head_start() || node.is_exhausted();
        let (share, mut gains, mut sidesteps) = (shares[index], 0.0f64, 0.0);
        for &child in &node.children {
            (shares[child], is_speculative[child]) = match nodes[child].step {
                Step::Gain => {
                    gains += 1.0;
                    // A large gain clears the doubt that lay on the versions before it.
                    let gain = nodes[child].merit - node.merit;
                    let trust = gain / (gain + 3.0);
                    (share.powf(1.0 - trust) * trust / gains.powi(2), false)
                }
                Step::Sidestep(_) if has_had_start => {
                    sidesteps += 1.0;
                    (share * 0.4 / (1.0 + sidesteps), true)
                }
                Step::Pass if has_had_start => (share * 0.25, is_speculative[index]),
                Step::Pass => (share * 0.1, is_speculative[index]),
                Step::Root | Step::Sidestep(_) => (0.0, true),
            };
        }
    }
    let best = nodes.iter().map(|it| it.merit).fold(0.0, f64::max);
    let furthest = furthest_reaches(nodes);
    let weight = |(node, share): (&Node, f64)| {
        let is_outdone = node.passed == 0 && node.reach < furthest[node.changes.len()];
        let share = share * if is_outdone { OUTDONE } else { 1.0 };
        share / (1.0 + (best - node.merit) / 24.0).powi(2)
    };
    (
        nodes.iter().zip(shares).map(weight).collect(),
        is_speculative,
    )
}

/// For each number of changes, the furthest reach of any version that has no more.
fn furthest_reaches(nodes: &[Node]) -> Vec<usize> {
    let most_changes = nodes.iter().map(|node| node.changes.len()).max();
    let mut furthest = vec![0; most_changes.unwrap_or(0) + 1];
    for node in nodes.iter().filter(|node| node.passed == 0) {
        for reach in &mut furthest[node.changes.len()..] {
            *reach = node.reach.max(*reach);
        }
    }
    furthest
}

/// Merges tasks into those of a version. The tasks that it has keep their order.
pub fn add_tasks(node: &mut Node, mut new: Vec<Task>) {
    let tasks = node.tasks.get_or_insert_default();
    new.sort_by(|a, b| a.priority.total_cmp(&b.priority));
    if tasks.is_empty() {
        return *tasks = new;
    }
    for task in new {
        let position = tasks.partition_point(|other| other.priority < task.priority);
        tasks.insert(position, task);
    }
}
