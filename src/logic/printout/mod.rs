//! Gathers the lines of a printout into runs, and each run into its axioms and attempts.
//!
//! A run opens by listing its definitions and axioms, then its theorems. Each attempt is
//! TO PROVE, the goal, the subproblems, a proof or NO PROOF FOUND, and the counts.
//!
//! A slip in one line must not lose the reader its place. So a keyword may be misspelt, a proof
//! whose heading is lost is still read, and only a list of statements starts a new run.

mod keyword;
mod line;
mod opening;

use line::Line;
pub use line::{Entry, Rule};
use opening::Opening;

use super::formula::Expression;
use super::parse;
use crate::listing::as_seen;
use crate::listing::paper::PaperLine;

#[derive(Debug, Default)]
pub struct Printout {
    pub runs: Vec<Run>,
    /// Lines of a proof or its aftermath that stand under no TO PROVE.
    pub strays: Vec<u32>,
    /// Lines with a mistyped keyword, each with the keyword that it was read as.
    pub misspelt: Vec<(u32, &'static str)>,
}

#[derive(Debug, Default)]
pub struct Run {
    /// Its definitions too.
    pub axioms: Vec<Stated>,
    pub attempts: Vec<Attempt>,
}

/// A named formula, and the line of the file that states it.
#[derive(Clone, Debug, Default)]
pub struct Stated {
    pub line: u32,
    pub entry: Entry,
}

#[derive(Clone, Debug, Default)]
pub struct Attempt {
    /// Whether its line TO PROVE is missing or unreadable.
    pub is_stray: bool,
    pub goal: Stated,
    pub ending: Ending,
    pub steps: Vec<Step>,
    pub effort: Option<u64>,
    pub subproblems: Option<u64>,
    pub remembered: Option<Stated>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ending {
    /// The printout breaks off in the search.
    #[default]
    Unfinished,
    NoProof,
    /// PROOF FOUND, but no Q.E.D.
    ProofCutShort,
    Proof,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub given: Option<Given>,
    /// None where a GIVEN is followed by no rule that is known.
    pub rule: Option<Rule>,
    pub result: Stated,
}

#[derive(Clone, Debug)]
pub enum Given {
    Definitions,
    Named(Entry),
}

/// Where in the layout the next line falls.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Part {
    #[default]
    Opening,
    Goal,
    Search,
    Proof,
    Counts,
    Remembered,
}

#[derive(Default)]
struct Reader {
    printout: Printout,
    part: Part,
    opening: Opening,
    /// The statements since the last attempt. What follows them shows what they are.
    pending: Opening,
    attempts: Vec<Attempt>,
    /// A GIVEN that waits for its step, with the last line that might have been meant for it.
    given: Option<(Given, Stated)>,
}

pub fn read<'a>(lines: impl IntoIterator<Item = &'a PaperLine<'a>>) -> Printout {
    let mut reader = Reader::default();
    for line in lines {
        let seen = as_seen(&line.text);
        if seen.is_empty() {
            reader.take(line, "");
        }
        seen.iter().for_each(|text| reader.take(line, text));
    }
    reader.end_step();
    reader.settle_pending();
    reader.end_run();
    reader.printout
}

impl Reader {
    fn take(&mut self, paper: &PaperLine, text: &str) {
        let (line, meant) = Line::read(text);
        let number = paper.number;
        self.printout
            .misspelt
            .extend(meant.map(|meant| (number, meant)));
        // A GIVEN shows that a proof was found, even if the line that says so is lost.
        if self.part == Part::Search && matches!(line, Line::Given(_)) {
            self.continue_attempt(number, Line::ProofFound);
        }
        match (self.part, line) {
            (_, Line::ToProve) => self.begin_attempt(number),
            (Part::Opening | Part::Counts, line @ (Line::ProofFound | Line::NoProofFound)) => {
                self.printout.strays.push(number);
                if let Some(goal) = self.pending.take_last() {
                    self.begin_stray_attempt(goal);
                    self.continue_attempt(number, line);
                }
            }
            (Part::Opening, line) => self.pending.take(paper, line),
            (Part::Counts, line @ (Line::Blank | Line::PageNumber)) => {
                self.pending.take(paper, line)
            }
            (Part::Counts, Line::Other(entry)) if self.is_remembered(&entry) => {
                self.part = Part::Remembered;
                self.continue_attempt(number, Line::Other(entry));
            }
            (Part::Counts, line) if may_be_listed(&line) => self.pending.take(paper, line),
            (Part::Proof, Line::GivenDefinitions) => self.give(Given::Definitions, paper.number),
            (Part::Proof, Line::Given(entry)) => self.give(Given::Named(entry), paper.number),
            (_, line) => self.continue_attempt(paper.number, line),
        }
    }

    fn continue_attempt(&mut self, number: u32, line: Line) {
        if matches!(line, Line::Qed | Line::Effort(_) | Line::Remember) {
            self.end_step();
        }
        let Some(attempt) = self.attempts.last_mut() else {
            return;
        };
        let stated = |entry: Entry| Stated {
            line: number,
            entry,
        };
        match (self.part, line) {
            (Part::Goal, Line::Other(entry)) if is_statement(&entry) => {
                (attempt.goal, self.part) = (stated(entry), Part::Search);
            }
            (Part::Goal | Part::Search, Line::ProofFound) => {
                (attempt.ending, self.part) = (Ending::ProofCutShort, Part::Proof);
            }
            (Part::Goal | Part::Search, Line::NoProofFound) => {
                (attempt.ending, self.part) = (Ending::NoProof, Part::Counts);
            }
            (Part::Proof, Line::Step(rule, entry)) => attempt.steps.push(Step {
                given: self.given.take().map(|(given, _)| given),
                rule: Some(rule),
                result: stated(entry),
            }),
            (Part::Proof, Line::Other(entry)) => {
                if let Some((_, after)) = &mut self.given {
                    *after = stated(entry);
                }
            }
            (Part::Proof, Line::Qed) => (attempt.ending, self.part) = (Ending::Proof, Part::Counts),
            (_, Line::ProofFound | Line::NoProofFound) => self.printout.strays.push(number),
            (_, Line::Effort(count)) => {
                (attempt.effort, self.part) = (attempt.effort.or(count), Part::Counts);
            }
            (_, Line::Subproblems(count)) => attempt.subproblems = attempt.subproblems.or(count),
            (_, Line::Remember) => self.part = Part::Remembered,
            (Part::Remembered, Line::Other(entry))
                if is_statement(&entry) || entry.name == attempt.goal.entry.name =>
            {
                match attempt.remembered {
                    None => attempt.remembered = Some(stated(entry)),
                    Some(_) => self.printout.strays.push(number),
                }
                self.part = Part::Counts;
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
        self.part = Part::Goal;
    }

    fn begin_stray_attempt(&mut self, goal: Stated) {
        self.begin_attempt(goal.line);
        if let Some(attempt) = self.attempts.last_mut() {
            (attempt.goal, attempt.is_stray) = (goal, true);
        }
    }

    /// Whether it restates the theorem just proved, so that the line REMEMBER before it is lost.
    fn is_remembered(&self, entry: &Entry) -> bool {
        let shape = |entry: &Entry| parse::expression(&entry.text).map(|it| it.shape()).ok();
        self.attempts.last().is_some_and(|attempt| {
            let goal = &attempt.goal.entry;
            let is_awaited = attempt.ending == Ending::Proof && attempt.remembered.is_none();
            is_awaited && goal.name == entry.name && shape(goal) == shape(entry)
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
        let entry = Entry::default();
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
        self.part = Part::Opening;
    }
}

/// Tells a named formula, even a mistyped one, from a running head or a remark.
fn is_statement(entry: &Entry) -> bool {
    let is_numbered = entry.name.starts_with('*') && !entry.text.is_empty();
    is_numbered || parse::expression(&entry.text).is_ok()
}

/// Whether a line after an attempt may be an axiom of another job, or a goal.
fn may_be_listed(line: &Line) -> bool {
    let Line::Other(entry) = line else {
        return false;
    };
    let is_subproblem = entry.name.ends_with('.');
    match parse::expression(&entry.text) {
        Ok(Expression::Assertion(formula)) if formula.connective().is_none() => false,
        _ => !is_subproblem && is_statement(entry),
    }
}
