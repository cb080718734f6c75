//! Gathers the lines of a printout into runs, and each run into its axioms and attempts.
//!
//! A run opens by listing its definitions and axioms, then its theorems. Each attempt is
//! TO PROVE, the goal, the subproblems, a proof or NO PROOF FOUND, and the counts.
//!
//! A slip in one line must not make the parser lose its place. So a keyword may be misspelt, a
//! proof whose heading is lost is still read, and only a list of statements starts a new run.

mod keyword;
mod line;
mod opening;

pub use keyword::{Rule, is_within};
use line::LogLine;
pub use line::NamedFormula;
use opening::Opening;

use super::formula::Expression;
use super::parse;
use crate::listing::as_seen;
use crate::listing::paper::PaperLine;

/// What a printout says about its proofs, before any of it is checked.
#[derive(Debug, Default)]
pub struct ProofLog {
    pub runs: Vec<Run>,
    /// Lines of a proof or its aftermath that stand under no TO PROVE.
    pub strays: Vec<u32>,
    /// Lines with a mistyped keyword, each with the keyword that it was read as.
    pub misspelt: Vec<(u32, &'static str)>,
}

/// One run of a prover. It knows nothing of the runs before it.
#[derive(Debug, Default)]
pub struct Run {
    /// The definitions are among these.
    pub axioms: Vec<Stated>,
    pub attempts: Vec<Attempt>,
}

/// A named formula, and the line of the file that states it.
#[derive(Clone, Debug, Default)]
pub struct Stated {
    pub line: u32,
    pub entry: NamedFormula,
}

/// All that is printed about one theorem, from TO PROVE to the counts.
#[derive(Clone, Debug, Default)]
pub struct Attempt {
    /// Whether its line TO PROVE is missing or unreadable.
    pub is_stray: bool,
    pub goal: Stated,
    pub ending: AttemptEnd,
    pub steps: Vec<Step>,
    pub effort: Option<u64>,
    pub subproblems: Option<u64>,
    pub remembered: Option<Stated>,
}

/// How the printout says that an attempt ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum AttemptEnd {
    /// The printout breaks off in the search.
    #[default]
    Unfinished,
    NoProof,
    /// The printout has PROOF FOUND, but no Q.E.D.
    ProofCutShort,
    Proof,
}

/// One step of a proof: a GIVEN line, and the line that names a rule and its result.
#[derive(Clone, Debug)]
pub struct Step {
    pub given: Option<Given>,
    /// This is `None` if no known rule follows the GIVEN.
    pub rule: Option<Rule>,
    pub result: Stated,
}

#[derive(Clone, Debug)]
pub enum Given {
    Definitions,
    Named(NamedFormula),
}

impl Step {
    /// The axiom, definition or theorem that the step takes as GIVEN.
    pub fn cited(&self) -> Option<&NamedFormula> {
        match &self.given {
            Some(Given::Named(entry)) => Some(entry),
            _ => None,
        }
    }
}

/// Where in the layout the next line falls.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Opening,
    Goal,
    Search,
    Proof,
    Counts,
    Remembered,
}

/// A state machine that takes the lines one at a time.
#[derive(Default)]
struct LogParser {
    printout: ProofLog,
    stage: Stage,
    opening: Opening,
    /// The statements since the last attempt. What follows them shows what they are.
    pending: Opening,
    attempts: Vec<Attempt>,
    /// A GIVEN that waits for its step, with the last line that might have been meant for it.
    given: Option<(Given, Stated)>,
}

pub fn read<'a>(lines: impl IntoIterator<Item = &'a PaperLine<'a>>) -> ProofLog {
    let mut parser = LogParser::default();
    for line in lines {
        let seen = as_seen(&line.text);
        if seen.is_empty() {
            parser.take(line, "");
        }
        seen.iter().for_each(|text| parser.take(line, text));
    }
    parser.end_step();
    parser.settle_pending();
    parser.end_run();
    parser.printout
}

impl LogParser {
    fn take(&mut self, paper: &PaperLine, text: &str) {
        let (line, meant) = LogLine::read(text);
        let number = paper.number;
        self.printout
            .misspelt
            .extend(meant.map(|meant| (number, meant)));
        // A GIVEN shows that a proof was found, even if the line that says so is lost.
        if self.stage == Stage::Search && matches!(line, LogLine::Given(_)) {
            self.continue_attempt(number, LogLine::ProofFound);
        }
        match (self.stage, line) {
            (_, LogLine::ToProve) => self.begin_attempt(number),
            (
                Stage::Opening | Stage::Counts,
                line @ (LogLine::ProofFound | LogLine::NoProofFound),
            ) => {
                self.printout.strays.push(number);
                if let Some(goal) = self.pending.take_last() {
                    self.begin_stray_attempt(goal);
                    self.continue_attempt(number, line);
                }
            }
            (Stage::Opening, line) => self.pending.take(paper, line),
            (Stage::Counts, line @ (LogLine::Blank | LogLine::PageNumber)) => {
                self.pending.take(paper, line)
            }
            (Stage::Counts, LogLine::Other(entry)) if self.is_remembered(&entry) => {
                self.stage = Stage::Remembered;
                self.continue_attempt(number, LogLine::Other(entry));
            }
            (Stage::Counts, line) if may_be_listed(&line) => self.pending.take(paper, line),
            (Stage::Proof, LogLine::GivenDefinitions) => {
                self.give(Given::Definitions, paper.number)
            }
            (Stage::Proof, LogLine::Given(entry)) => self.give(Given::Named(entry), paper.number),
            (_, line) => self.continue_attempt(paper.number, line),
        }
    }

    fn continue_attempt(&mut self, number: u32, line: LogLine) {
        if matches!(line, LogLine::Qed | LogLine::Effort(_) | LogLine::Remember) {
            self.end_step();
        }
        let Some(attempt) = self.attempts.last_mut() else {
            return;
        };
        let stated = |entry: NamedFormula| Stated {
            line: number,
            entry,
        };
        match (self.stage, line) {
            (Stage::Goal, LogLine::Other(entry)) if is_statement(&entry) => {
                (attempt.goal, self.stage) = (stated(entry), Stage::Search);
            }
            (Stage::Goal | Stage::Search, LogLine::ProofFound) => {
                (attempt.ending, self.stage) = (AttemptEnd::ProofCutShort, Stage::Proof);
            }
            (Stage::Goal | Stage::Search, LogLine::NoProofFound) => {
                (attempt.ending, self.stage) = (AttemptEnd::NoProof, Stage::Counts);
            }
            (Stage::Proof, LogLine::Step(rule, entry)) => attempt.steps.push(Step {
                given: self.given.take().map(|(given, _)| given),
                rule: Some(rule),
                result: stated(entry),
            }),
            (Stage::Proof, LogLine::Other(entry)) => {
                if let Some((_, after)) = &mut self.given {
                    *after = stated(entry);
                }
            }
            (Stage::Proof, LogLine::Qed) => {
                (attempt.ending, self.stage) = (AttemptEnd::Proof, Stage::Counts)
            }
            (_, LogLine::ProofFound | LogLine::NoProofFound) => self.printout.strays.push(number),
            (_, LogLine::Effort(count)) => {
                (attempt.effort, self.stage) = (attempt.effort.or(count), Stage::Counts);
            }
            (_, LogLine::Subproblems(count)) => attempt.subproblems = attempt.subproblems.or(count),
            (_, LogLine::Remember) => self.stage = Stage::Remembered,
            (Stage::Remembered, LogLine::Other(entry))
                if is_statement(&entry) || entry.name == attempt.goal.entry.name =>
            {
                match attempt.remembered {
                    None => attempt.remembered = Some(stated(entry)),
                    Some(_) => self.printout.strays.push(number),
                }
                self.stage = Stage::Counts;
            }
            _ => {}
        }
    }

    fn begin_attempt(&mut self, line: u32) {
        self.end_step();
        self.settle_pending();
        let mut attempt = Attempt::default();
        attempt.goal.line = line;
        self.attempts.push(attempt);
        self.stage = Stage::Goal;
    }

    fn begin_stray_attempt(&mut self, goal: Stated) {
        self.begin_attempt(goal.line);
        if let Some(attempt) = self.attempts.last_mut() {
            (attempt.goal, attempt.is_stray) = (goal, true);
        }
    }

    /// Whether it restates the theorem just proved, so that the line REMEMBER before it is lost.
    fn is_remembered(&self, entry: &NamedFormula) -> bool {
        self.attempts.last().is_some_and(|attempt| {
            let goal = &attempt.goal.entry;
            let is_awaited = attempt.ending == AttemptEnd::Proof && attempt.remembered.is_none();
            is_awaited && goal.name == entry.name && goal.shape() == entry.shape()
        })
    }

    /// Starts a run with the pending statements if they are a list, and else forgets them.
    fn settle_pending(&mut self) {
        let pending = std::mem::take(&mut self.pending);
        if self.attempts.is_empty() {
            self.opening = pending;
        } else if pending.is_a_list() {
            self.end_run();
            self.opening = pending;
        }
    }

    fn give(&mut self, given: Given, line: u32) {
        self.end_step();
        let entry = NamedFormula::default();
        self.given = Some((given, Stated { line, entry }));
    }

    /// A GIVEN that is still waiting has had no step.
    fn end_step(&mut self) {
        if let (Some((given, result)), Some(attempt)) =
            (self.given.take(), self.attempts.last_mut())
        {
            attempt.steps.push(Step {
                given: Some(given),
                rule: None,
                result,
            });
        }
    }

    fn end_run(&mut self) {
        let attempts = std::mem::take(&mut self.attempts);
        let axioms = std::mem::take(&mut self.opening).axioms(&attempts);
        self.printout.runs.push(Run { axioms, attempts });
        self.stage = Stage::Opening;
    }
}

/// Tells a named formula, even a mistyped one, from a running head or a remark.
fn is_statement(entry: &NamedFormula) -> bool {
    let is_numbered = entry.name.starts_with('*') && !entry.text.is_empty();
    is_numbered || parse::expression(&entry.text).is_ok()
}

/// Whether a line after an attempt may be an axiom of another job, or a goal.
fn may_be_listed(line: &LogLine) -> bool {
    let LogLine::Other(entry) = line else {
        return false;
    };
    let is_subproblem = entry.name.ends_with('.');
    match parse::expression(&entry.text) {
        Ok(Expression::Assertion(formula)) if formula.connective().is_none() => false,
        _ => !is_subproblem && is_statement(entry),
    }
}
