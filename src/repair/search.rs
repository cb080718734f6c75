//! Gives turns to the versions of the deck, and makes new versions of the changes that they find.

use std::collections::HashMap;
use std::sync::OnceLock;

use super::baseline::{Baseline, differs};
use super::departure::{Departure, is_like_misprint};
use super::explorer::{Done, Explorer, Finding};
use super::hints::Hints;
use super::node::{Node, Step, add_tasks, next_node};
use super::promise::{merit, promise};
use super::task::Task;
use super::trial::Outcome;
use super::version::{Candidate, Version};
use super::{Host, Problem, Progress};
use crate::diagnostic::Diagnostic;

/// The tasks that are done at once. It does not depend on the cores, so that the course does not.
const TASKS_A_TURN: usize = 24;
/// The explorers that are kept, with their checkpoints. Others are made again when they are needed.
const EXPLORERS: usize = 10;
const LEAST_PATIENCE: u64 = 4_000_000;
/// The most gains and sidesteps of one version that are followed up.
const GAINS: usize = 24;
const SIDESTEPS: usize = 60;
/// Of the sidesteps, no more than this many change the same card.
const SIDESTEPS_A_CARD: usize = 3;
/// The most changes in one version, and the most sidesteps in a row.
const CHANGES: usize = 200;
const SIDESTEPS_IN_A_ROW: usize = 2;

pub struct Search<'a> {
    pub problem: &'a Problem<'a>,
    pub hints: &'a Hints,
    pub host: &'a dyn Host,
    pub nodes: Vec<Node<'a>>,
    pub progress: Progress,
    pub warnings: Vec<Diagnostic>,
    /// Where the user's own deck departs, if it does.
    pub departure: Option<Departure>,
    /// The silence after which a changed deck is taken to loop. It grows with the longest right run.
    pub patience: u64,
    /// Whether it was the clock that ended the search.
    pub is_cut_short: bool,
    turns: u64,
}

impl<'a> Search<'a> {
    pub fn new(
        problem: &'a Problem<'a>,
        hints: &'a Hints,
        host: &'a dyn Host,
        baseline: Baseline,
    ) -> Search<'a> {
        let mut search = Search {
            problem,
            hints,
            host,
            nodes: vec![Node::new(0, Step::Root, Vec::new(), 0)],
            progress: Progress::default(),
            warnings: baseline.warnings.clone(),
            departure: None,
            patience: LEAST_PATIENCE.max(2 * baseline.longest_silence(usize::MAX)),
            is_cut_short: false,
            turns: 0,
        };
        search.progress.lines = baseline.printout_lines();
        search.open(0, baseline);
        search
    }

    pub fn run(&mut self) {
        while !self.nodes.iter().any(Node::is_match)
            && let Some(node) = next_node(&self.nodes)
        {
            if self.is_out_of_time() {
                // The last turn may have found the best change of all.
                let unscored = |node: &Node| node.step == Step::Gain && node.score.is_none();
                let best = (0..self.nodes.len()).filter(|&node| unscored(&self.nodes[node]));
                let best =
                    best.max_by(|&a, &b| self.nodes[a].merit.total_cmp(&self.nodes[b].merit));
                if let Some(node) = best {
                    self.evaluate(node);
                }
                break;
            }
            self.take_turn(node);
        }
    }

    pub fn is_out_of_time(&mut self) -> bool {
        self.is_cut_short |= self.host.is_time_up();
        self.is_cut_short
    }

    /// Loads and runs a version, and notes its score.
    fn evaluate(&mut self, node: usize) -> Option<Baseline> {
        let version = Version::new(self.problem.job, &self.nodes[node].changes);
        let parent = self.nodes[self.nodes[node].parent].explorer.as_ref();
        let patience = match self.nodes[node].step {
            Step::Sidestep(_) => parent.map_or(self.patience, |it| 4 * it.target.patience),
            _ => self.patience,
        };
        let baseline = Baseline::new(self.problem, version, patience).ok()?;
        self.note_score(node, &baseline);
        Some(baseline)
    }

    fn note_score(&mut self, node: usize, baseline: &Baseline) {
        let score = baseline.score();
        // A trial may have matched to the end where the real run, or `compare`, does not.
        let most = self.nodes[self.nodes[node].parent].merit + (score.lines_matched + 10) as f64;
        self.nodes[node].merit = self.nodes[node].merit.min(most);
        self.nodes[node].score = Some(score);
        self.progress.lines_matched = self.progress.lines_matched.max(score.lines_matched);
    }

    /// Makes a version's explorer, and the first time its tasks too.
    fn open(&mut self, index: usize, baseline: Baseline) {
        self.note_score(index, &baseline);
        let departure = baseline.departure(self.nodes[index].passed);
        let has_ended_well = baseline.end.ending.is_some() && baseline.end.errors().is_empty();
        if departure == baseline.rows.len() && has_ended_well {
            self.nodes[index].tasks = Some(Vec::new());
            return;
        }
        let kept = self.nodes.iter_mut().filter(|it| it.explorer.is_some());
        let mut kept: Vec<&mut Node> = kept.collect();
        if kept.len() >= EXPLORERS
            && let Some(oldest) = kept.iter_mut().min_by_key(|node| node.last_turn)
        {
            oldest.explorer = None;
        }

        // The user's own deck is always followed to its departure, which the report must name.
        let is_first = self.turns == 0;
        let is_time_up = || !is_first && self.host.is_time_up();
        let explorer = Explorer::new(self.problem, self.hints, baseline, departure, &is_time_up);
        if is_first {
            self.departure = Some(Departure::new(&explorer, self.problem, self.hints));
        }
        let node = &mut self.nodes[index];
        node.effort += explorer.own_effort();
        node.cycle = explorer.survey.end.cycle;
        if node.tasks.is_none() {
            node.tasks = Some(Vec::new());
            add_tasks(node, explorer.tasks());
            if !matches!(node.step, Step::Sidestep(_)) {
                self.add_passes(index, &explorer);
            }
        }
        self.nodes[index].explorer = Some(explorer);
    }

    /// Lets the search go past the differences at the departure, and past all that follow and look
    /// like misprints.
    fn add_passes(&mut self, index: usize, explorer: &Explorer) {
        let (baseline, rows) = (&explorer.baseline, &explorer.baseline.rows);
        let pass = |departure: usize| {
            let agreeing = rows[departure..].iter().filter(|row| !differs(row));
            agreeing
                .filter_map(|row| row.printout.as_ref())
                .next()
                .map(|it| it.number)
        };
        let Some(first) = pass(explorer.departure) else {
            return;
        };
        let mut furthest = first;
        let mut departure = explorer.departure;
        while is_like_misprint(rows, departure)
            && let Some(passed) = pass(departure)
        {
            (furthest, departure) = (passed, baseline.departure(passed));
        }
        let mut passes = vec![first, furthest];
        passes.dedup();
        // A chain of passes would come to the furthest again and again.
        passes.truncate(if self.nodes[index].step == Step::Pass {
            1
        } else {
            2
        });
        for passed in passes {
            let changes = self.nodes[index].changes.clone();
            let mut child = Node::new(index, Step::Pass, changes, passed);
            (child.merit, child.cycle) = (self.nodes[index].merit, self.nodes[index].cycle);
            let number = self.nodes.len();
            self.nodes[index].children.push(number);
            self.nodes.push(child);
        }
    }

    /// Does a version's next tasks, and adds the versions that they find.
    fn take_turn(&mut self, node: usize) {
        let findings = self.explore(node);
        for finding in findings {
            self.add_child(node, finding);
        }
        let mut children = std::mem::take(&mut self.nodes[node].children);
        let rank = |&child: &usize| match self.nodes[child].step {
            Step::Sidestep(promise) => (0, promise),
            _ => (1 + self.nodes[child].reach, self.nodes[child].likelihood()),
        };
        children.sort_by(|a, b| {
            let (a, b) = (rank(a), rank(b));
            b.0.cmp(&a.0).then(b.1.total_cmp(&a.1))
        });
        let (mut gains, mut sidesteps) = (0..GAINS, 0..SIDESTEPS);
        let mut by_card = HashMap::new();
        children.retain(|&child| match self.nodes[child].step {
            Step::Gain => gains.next().is_some(),
            Step::Sidestep(_) => {
                let card = self.nodes[child]
                    .changes
                    .last()
                    .map(|it| &it.edits[0].place);
                let of_card = by_card.entry(card).or_insert(0..SIDESTEPS_A_CARD);
                of_card.next().and_then(|_| sidesteps.next()).is_some()
            }
            Step::Root | Step::Pass => true,
        });
        self.nodes[node].children = children;
    }

    /// Does a version's next tasks on all cores.
    pub fn explore(&mut self, index: usize) -> Vec<Finding> {
        self.turns += 1;
        self.nodes[index].last_turn = self.turns;
        if self.nodes[index].explorer.is_none() {
            match self.evaluate(index) {
                Some(baseline) => self.open(index, baseline),
                None => self.nodes[index].tasks = Some(Vec::new()),
            }
        }
        let (node, host) = (&mut self.nodes[index], self.host);
        let (Some(explorer), Some(tasks)) = (&node.explorer, &mut node.tasks) else {
            return Vec::new();
        };
        let mut turn = tasks.split_off(tasks.len().saturating_sub(TASKS_A_TURN));
        turn.reverse();
        let results: Vec<OnceLock<Done>> = turn.iter().map(|_| OnceLock::new()).collect();
        host.share(turn.len(), &|task| {
            results[task].get_or_init(|| explorer.perform(&turn[task], host));
        });

        let (mut findings, mut later) = (Vec::new(), Vec::new());
        for mut done in results.into_iter().filter_map(OnceLock::into_inner) {
            node.effort += done.effort;
            self.progress.trials += done.trials;
            findings.append(&mut done.findings);
            later.append(&mut done.tasks);
        }
        add_tasks(node, later);
        host.show(self.progress);
        findings
    }

    /// Explores a version for about `effort`, or until its tasks run out, and gives the gains. The
    /// cards of the structure that holds `near` come first.
    pub fn gains_of(&mut self, node: Node<'a>, near: &Candidate, effort: u64) -> Vec<Finding> {
        if self.is_out_of_time() {
            return Vec::new();
        }
        let index = self.nodes.len();
        self.nodes.push(node);
        if let Some(baseline) = self.evaluate(index) {
            self.open(index, baseline);
        }
        let node = &mut self.nodes[index];
        if let (Some(explorer), Some(tasks)) = (&node.explorer, &mut node.tasks)
            && let Some(card) = explorer.baseline.version.index_of(&near.edits[0].place)
        {
            let structure = explorer.assembly.cards_of_structure(card);
            let (near, far): (Vec<Task>, Vec<Task>) = (std::mem::take(tasks).into_iter())
                .partition(|task| {
                    task.card == card || task.is_common() && structure.contains(&task.card)
                });
            *tasks = [far, near].concat();
        }
        let (mut gains, until) = (Vec::new(), node.effort + effort);
        while self.nodes[index].effort < until
            && self.nodes[index]
                .tasks
                .as_ref()
                .is_some_and(|it| !it.is_empty())
            && !self.is_out_of_time()
        {
            gains.extend(self.explore(index).into_iter().filter(|it| it.is_gain));
        }
        self.nodes[index].explorer = None;
        gains
    }

    fn add_child(&mut self, index: usize, finding: Finding) {
        let parent = &self.nodes[index];
        let Some(explorer) = parent
            .explorer
            .as_ref()
            .filter(|_| parent.changes.len() < CHANGES)
        else {
            return;
        };
        let (step, merit) = match finding.is_gain {
            true => (Step::Gain, merit(&finding, explorer)),
            false => match promise(&finding, explorer) {
                Some(promise) if self.admits(index, &finding, promise) => {
                    (Step::Sidestep(promise), 0.0)
                }
                _ => return,
            },
        };
        if finding.is_gain {
            self.patience = self.patience.max(2 * finding.outcome.cycle);
        }
        let (number, parent) = (self.nodes.len(), &mut self.nodes[index]);
        let changes = [&parent.changes[..], &[finding.candidate]].concat();
        let mut child = Node::new(index, step, changes, parent.passed);
        (child.merit, child.cycle) = (parent.merit + merit, parent.cycle);
        child.reach = finding.outcome.reach;
        parent.children.push(number);
        self.nodes.push(child);
    }

    /// Whether a sidestep is among the best of its version, and fails in a way that no other does.
    fn admits(&mut self, index: usize, finding: &Finding, promise: f64) -> bool {
        let ancestors =
            std::iter::successors(Some(&self.nodes[index]), |it| self.nodes.get(it.parent));
        let in_a_row = ancestors.take_while(|node| matches!(node.step, Step::Sidestep(_)));
        let children = self.nodes[index].children.iter().map(|&it| &self.nodes[it]);
        let better = children.filter(|it| matches!(it.step, Step::Sidestep(it) if it >= promise));
        if in_a_row.count() == SIDESTEPS_IN_A_ROW || better.count() >= SIDESTEPS {
            return false;
        }
        let Outcome { wrong, cycle, .. } = finding.outcome.clone();
        let failure = wrong
            .is_empty()
            .then_some((cycle, finding.new_instructions));
        self.nodes[index].misses.insert((wrong, failure))
    }
}
