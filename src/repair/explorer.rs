//! Tries the candidates of one version of the deck against one of its departures.
//!
//! The work comes in [`Task`]s, each for one card. A task tries the candidates that are worth its
//! priority, and leaves the others in a task for later. Worth is likelihood for each unit of effort.

use std::collections::HashSet;
use std::sync::OnceLock;

use super::assembly::Assembly;
use super::baseline::{Baseline, cards_loaded};
use super::dropped::Vocabulary;
use super::hints::Hints;
use super::route::{Machines, Route};
use super::runner::Runner;
use super::survey::Survey;
use super::task::Task;
use super::trial::{Miss, Outcome, Target};
use super::version::{Candidate, Splice, Version};
use super::{Host, Problem, suspicion};
use crate::machine::Tally;
use crate::storage::Address;

/// What things cost in effort: listing a candidate, and a step of the survey.
const CANDIDATE_EFFORT: u64 = 150;
const STEP_EFFORT: u64 = 15;
/// A task stops after this much, so that the cores stay evenly loaded.
const TASK_EFFORT: u64 = 2_000_000;
/// A task tries the candidates whose worth is at least this share of its priority.
const WORTH_SHARE: f64 = 0.2;
/// A trial that ran out of time is tried again with this many times as much, and at most twice.
const MORE_PATIENCE: u64 = 16;
/// A run that has printed this many right lines is a good measure of how long a line may take.
const ENOUGH_LINES: usize = 10;

/// A candidate that has got further than the baseline, or has gone wrong there in another way.
pub struct Finding {
    pub candidate: Candidate,
    pub outcome: Outcome,
    pub is_gain: bool,
    /// How many instructions it executed that the baseline never came to.
    pub new_instructions: usize,
}

#[derive(Default)]
pub struct Done {
    pub findings: Vec<Finding>,
    pub tasks: Vec<Task>,
    pub effort: u64,
    pub trials: u64,
}

pub struct Explorer<'a> {
    pub problem: &'a Problem<'a>,
    pub hints: &'a Hints,
    pub baseline: Baseline,
    /// The row of the departure.
    pub departure: usize,
    pub target: Target,
    pub survey: Survey,
    pub assembly: Assembly,
    pub suspicion: Vec<f64>,
    /// How the unchanged version does as a trial.
    pub unchanged: Outcome,
    pub shows_addresses: OnceLock<bool>,
    pub vocabularies: [OnceLock<Vocabulary>; 2],
}

impl<'a> Explorer<'a> {
    pub fn new(
        problem: &'a Problem<'a>,
        hints: &'a Hints,
        baseline: Baseline,
        departure: usize,
        is_time_up: &dyn Fn() -> bool,
    ) -> Explorer<'a> {
        let mut target = Target::new(&baseline, departure);
        let survey = Survey::new(problem, &baseline, target.agreed(), is_time_up);
        let unchanged = target.judge(&mut survey.machine_at(0), &problem.allowances, 1);
        target.wrong_line = unchanged
            .wrong
            .first()
            .filter(|it| it.0 == 0)
            .map(|it| it.1.clone());
        Explorer {
            assembly: Assembly::new(&baseline.version, &survey),
            suspicion: suspicion::weigh(&baseline, &survey, hints, target.agreed()),
            unchanged,
            shows_addresses: OnceLock::new(),
            vocabularies: Default::default(),
            problem,
            hints,
            baseline,
            departure,
            target,
            survey,
        }
    }

    pub fn version(&self) -> &Version {
        &self.baseline.version
    }

    /// What it has cost to make this explorer.
    pub fn own_effort(&self) -> u64 {
        self.survey.steps * STEP_EFFORT + self.survey.end.cycle + 4 * self.loading_effort()
    }

    pub fn perform(&self, task: &Task, host: &dyn Host) -> Done {
        let candidates = self.candidates(task.card, task.source);
        let weight = self.weight(task.card, task.source);
        let mut done = Done {
            effort: candidates.len() as u64 * CANDIDATE_EFFORT,
            ..Done::default()
        };
        let (mut deferred, mut best_deferred, mut timed_out) = (Vec::new(), 0.0f64, Vec::new());
        let (mut seen, mut machines) = (HashSet::new(), Machines::default());
        let stop_at = done.effort + TASK_EFFORT;
        let all = || (0..candidates.len() as u32).collect();
        for position in task.left.clone().unwrap_or_else(all) {
            let candidate = &candidates[position as usize];
            let Some(splice) = self.version().splice(&candidate.edits) else {
                continue;
            };
            let Some((route, plausibility)) = self.route(&splice) else {
                continue;
            };
            if !seen.insert(self.identity(&route, &splice)) {
                continue;
            }
            let likelihood = weight * candidate.likelihood * plausibility;
            let worth = likelihood / self.effort_of(&route) / task.patience as f64;
            if worth < task.priority * WORTH_SHARE || done.effort > stop_at || host.is_time_up() {
                deferred.push(position);
                best_deferred = best_deferred.max(worth);
                continue;
            }
            let candidate = Candidate {
                likelihood,
                ..candidate.clone()
            };
            let attempt = (&route, &splice, task.patience);
            if self.try_one(candidate, attempt, &mut machines, &mut done) {
                timed_out.push(position);
            }
        }

        let retries = if self.target.agreed() < ENOUGH_LINES {
            2
        } else {
            1
        };
        timed_out.retain(|_| task.patience < MORE_PATIENCE.pow(retries));
        let retried = task.priority / (8 * MORE_PATIENCE) as f64;
        for (left, priority, patience) in [
            (deferred, best_deferred.min(task.priority), task.patience),
            (timed_out, retried, task.patience * MORE_PATIENCE),
        ] {
            done.tasks.extend((!left.is_empty()).then_some(Task {
                priority,
                left: Some(left),
                patience,
                ..*task
            }));
        }
        done
    }

    /// Tells whether the trial ran out of time where it might have gained.
    fn try_one(
        &self,
        candidate: Candidate,
        (route, splice, patience): (&Route, &Splice, u64),
        machines: &mut Machines,
        done: &mut Done,
    ) -> bool {
        let Some(runner) = self.prepare(route, splice, machines, &mut done.effort) else {
            return false;
        };
        let before = runner.effort();
        let outcome = (self.target).judge(runner, &self.problem.allowances, patience);
        done.effort += runner.effort() - before;
        done.trials += 1;

        let unchanged = &self.unchanged;
        let loaded = |runner: &Runner| cards_loaded(runner, self.version());
        let was_loaded = loaded(&self.survey.last);
        // The loader may now refuse the changed card itself, or its neighbour.
        let loads_more = loaded(runner) > was_loaded.max(splice.old.end);
        let is_gain = outcome.reach > unchanged.reach || loads_more;
        let is_level = outcome.reach == unchanged.reach && runner.loading_error().is_none();
        let is_other = match (&outcome.miss, &unchanged.miss) {
            (Miss::Line(_), _) => outcome.miss != unchanged.miss,
            (Miss::Silence, _) => true,
            // A change that brings the same end sooner has most likely made a fault of its own.
            (_, Miss::Failure | Miss::EarlyEnd) => outcome.cycle > unchanged.cycle,
            _ => outcome.cycle > self.survey.end.cycle.min(unchanged.cycle),
        };
        let has_timed_out = is_level && outcome.miss == Miss::Silence;
        if is_gain || (is_level && is_other && patience == 1) {
            // A baseline that goes on to print right lines has not lost its way.
            let is_lost = !is_gain && unchanged.later == 0;
            let again = is_lost.then(|| self.prepare(route, splice, machines, &mut done.effort));
            let count =
                |runner: &mut Runner| self.new_instructions(runner, &outcome, &mut done.effort);
            done.findings.push(Finding {
                new_instructions: again.flatten().map_or(0, count),
                candidate,
                outcome,
                is_gain,
            });
        }
        has_timed_out
    }

    /// Runs a trial again with a tally. A right change leads on into routines that the slip had
    /// kept the run from, even if another slip then spoils the same line.
    fn new_instructions(&self, runner: &mut Runner, outcome: &Outcome, effort: &mut u64) -> usize {
        let before = runner.effort();
        runner.machine.tally = Some(Box::new(Tally::new()));
        runner.run_to(
            outcome
                .cycle
                .min(self.survey.end.cycle + self.target.patience / 4),
        );
        *effort += runner.effort() - before + self.copying_effort();
        let executed = runner
            .machine
            .tally
            .as_ref()
            .map_or(&[][..], |it| &it.executed);
        let cells = (0..)
            .map(Address)
            .zip(executed)
            .take(runner.machine.storage.sources.by_cell.len());
        cells
            .filter(|&(cell, &count)| count > 0 && self.survey.is_unused(cell))
            .count()
    }
}
