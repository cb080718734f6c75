//! Gathers the lines of a printout into runs, and each run into its axioms and attempts.
//!
//! A run opens by listing its definitions and axioms, then its theorems. Each attempt is
//! TO PROVE, the goal, the subproblems, a proof or NO PROOF FOUND, and the counts.

mod line;
mod opening;

use line::Line;
pub use line::{Entry, Rule};
use opening::Opening;

use super::formula::Expression;
use super::parse;
use crate::device::page::PaperLine;

#[derive(Debug, Default)]
pub struct Printout {
    pub runs: Vec<Run>,
    /// Lines of a proof or its aftermath that stand under no TO PROVE.
    pub strays: Vec<u32>,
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

#[derive(Debug, Default)]
pub struct Attempt {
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
    attempts: Vec<Attempt>,
    /// A GIVEN that waits for its step, with the last line that might have been meant for it.
    given: Option<(Given, Stated)>,
}

pub fn read(lines: &[PaperLine]) -> Printout {
    let mut reader: Reader = Reader::default();
    for line in lines {
        reader.take(line);
    }
    reader.end_step();
    reader.end_run();
    reader.printout
}

impl Reader {
    fn take(&mut self, paper: &PaperLine) {
        let line: Line = Line::read(paper.text);
        if self.part == Part::Counts && opens_a_run(&line) {
            self.end_run();
        }
        match (self.part, line) {
            (_, Line::ToProve) => self.begin_attempt(paper.number),
            (Part::Opening, Line::ProofFound | Line::NoProofFound) => {
                self.printout.strays.push(paper.number);
                self.part = Part::Counts;
            }
            (Part::Opening, line) => self.opening.take(paper, line),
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
            (Part::Remembered, Line::Other(entry)) if is_statement(&entry) => {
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
        let mut attempt: Attempt = Attempt::default();
        attempt.goal.line = line;
        self.attempts.push(attempt);
        self.part = Part::Goal;
    }

    fn give(&mut self, given: Given, line: u32) {
        self.end_step();
        let entry: Entry = Entry::default();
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
        let attempts: Vec<Attempt> = std::mem::take(&mut self.attempts);
        let axioms: Vec<Stated> = std::mem::take(&mut self.opening).axioms(&attempts);
        self.printout.runs.push(Run { axioms, attempts });
        self.part = Part::Opening;
    }
}

/// Tells a named formula, even a mistyped one, from a running head or a remark.
fn is_statement(entry: &Entry) -> bool {
    let is_numbered: bool = entry.name.starts_with('*') && !entry.text.is_empty();
    is_numbered || parse::expression(&entry.text).is_ok()
}

/// Whether a line after an attempt is the first axiom of another job.
fn opens_a_run(line: &Line) -> bool {
    let Line::Other(entry) = line else {
        return false;
    };
    let is_subproblem: bool = entry.name.ends_with('.');
    match parse::expression(&entry.text) {
        Ok(Expression::Assertion(formula)) => !is_subproblem && formula.connective().is_some(),
        Ok(Expression::Definition(_)) => true,
        Err(_) => false,
    }
}
