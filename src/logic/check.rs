//! Judges each attempt of a printout against what its run had established by then.

use super::formula::{Expression, Formula};
use super::knowledge::Knowledge;
use super::printout::{Attempt, AttemptEnd, NamedFormula, ProofLog, Run, Stated, Step};
use super::slips::SlipSearch;
use super::{parse, printout, truth};
use crate::diagnostic::{Diagnostic, Place};
use crate::listing::paper::{Carriage, Likelihood, PrintoutOptions, asa_likelihood};

/// The report names at most this many invalid proofs under one theorem that leans on them.
const MOST_LEANED_ON: usize = 10;

/// All that the checker has found in one file.
#[derive(Debug, Default)]
pub struct Report {
    /// Axioms, definitions and theorems, in the order of the printout.
    pub items: Vec<Item>,
    /// Faults of the printout that belong to no one proof.
    pub findings: Vec<Diagnostic>,
    /// The account of the lines of a period listing that were not read as output.
    pub set_aside: Vec<String>,
}

/// An entry of the report. A definition counts as an axiom.
#[derive(Debug)]
pub enum Item {
    Axiom(NamedFormula),
    Theorem(Box<Theorem>),
}

/// An attempt at a theorem, and what the checker makes of it.
#[derive(Debug)]
pub struct Theorem {
    pub attempt: Attempt,
    pub validity: Validity,
    /// Why the goal is no tautology, if it is none.
    pub falsified_by: Option<String>,
    /// The items that its proof takes as GIVEN.
    pub uses: Vec<usize>,
    /// The first items with invalid proofs that it uses, directly or through others.
    pub leans_on: Vec<usize>,
}

/// Whether an attempt has a proof, and whether that proof's own steps are sound.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Validity {
    Valid,
    Invalid(Fault),
    NotFound,
    Unfinished,
}

/// The first thing that is wrong with a proof.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    /// An index into the attempt's steps, unless the proof as a whole is at fault.
    pub step: Option<usize>,
    pub line: u32,
    pub why: String,
}

/// Checks the proofs in a listing or printout, which is given by its name and bytes.
pub fn check_file(
    file: &str,
    bytes: &[u8],
    options: &PrintoutOptions,
) -> Result<Report, Diagnostic> {
    let text = options.text(file, bytes)?;
    // Nothing that matters here stands to the left of the keywords, so a doubtful column can go.
    let carriage = match options.carriage {
        Some(told) => told,
        None if asa_likelihood(&text) == Likelihood::No => Carriage::None,
        None => Carriage::Asa,
    };
    let output = options.output(file, &text, carriage)?;
    let (set_aside, printout) = (output.account(), printout::read(output.lines()));
    drop(output);
    Ok(Report {
        set_aside,
        ..check(file, printout)
    })
}

pub fn check(file: &str, printout: ProofLog) -> Report {
    let mut checker = Checker::new(file);
    for (line, meant) in printout.misspelt {
        let warning = Diagnostic::warning("misspelt", format!("this line was read as {meant}"));
        checker.find(warning.help(format!("type {meant}")), line);
    }
    for line in printout.strays {
        let message = "this line stands under no TO PROVE of its own";
        let error = Diagnostic::error("stray-proof", message)
            .help("restore the line TO PROVE and the theorem after it");
        checker.find(error, line);
    }
    let mut search = SlipSearch::default();
    for mut run in printout.runs {
        for (error, line) in search.correct_axioms(&mut run, invalid_proofs) {
            checker.find(error, line);
        }
        checker.check_run(run);
    }
    checker.report
}

impl Report {
    pub fn theorems(&self) -> impl Iterator<Item = &Theorem> {
        self.items.iter().filter_map(Item::theorem)
    }

    /// The axioms and the definitions.
    pub fn axioms(&self) -> impl Iterator<Item = &NamedFormula> {
        let axioms = self.items.iter().filter(|item| item.theorem().is_none());
        axioms.map(Item::entry)
    }

    pub fn names(&self, indices: &[usize]) -> Vec<&str> {
        let name = |index: &usize| self.items[*index].entry().name.as_str();
        indices.iter().map(name).collect()
    }
}

impl Item {
    pub fn entry(&self) -> &NamedFormula {
        match self {
            Item::Axiom(entry) => entry,
            Item::Theorem(theorem) => &theorem.attempt.goal.entry,
        }
    }

    pub fn theorem(&self) -> Option<&Theorem> {
        match self {
            Item::Axiom(_) => None,
            Item::Theorem(theorem) => Some(theorem),
        }
    }
}

impl Theorem {
    pub fn name(&self) -> &str {
        &self.attempt.goal.entry.name
    }

    pub fn fault(&self) -> Option<&Fault> {
        match &self.validity {
            Validity::Invalid(fault) => Some(fault),
            _ => None,
        }
    }

    /// Whether the printout claims a proof.
    pub fn is_proved(&self) -> bool {
        matches!(self.validity, Validity::Valid | Validity::Invalid(_))
    }
}

/// Goes through the runs of a file in order, and builds the report.
struct Checker<'a> {
    file: &'a str,
    report: Report,
    known: Knowledge,
}

/// How many proofs of a run are invalid on these axioms.
fn invalid_proofs(axioms: &[Stated], attempts: &[Attempt]) -> usize {
    let mut checker = Checker::new("");
    checker.check_run(Run {
        axioms: axioms.to_vec(),
        attempts: attempts.to_vec(),
    });
    checker.report.theorems().filter_map(Theorem::fault).count()
}

impl Checker<'_> {
    fn new(file: &str) -> Checker<'_> {
        Checker {
            file,
            report: Report::default(),
            known: Knowledge::default(),
        }
    }

    fn check_run(&mut self, run: Run) {
        self.known = Knowledge::default();
        for axiom in run.axioms {
            self.assume(axiom);
        }
        for attempt in run.attempts {
            let theorem = self.judge(attempt);
            self.remember(&theorem);
            self.report.items.push(Item::Theorem(Box::new(theorem)));
        }
    }

    fn assume(&mut self, Stated { line, entry }: Stated) {
        let expression = match parse::expression(&entry.text) {
            Ok(expression) => expression,
            Err(cause) => {
                let message = format!("{} is no formula: {cause}", entry.name);
                return self.find(Diagnostic::warning("bad-axiom", message), line);
            }
        };
        if let Some(row) = truth::falsifying(&expression.claim()) {
            let message = format!("{} is assumed, but is false for {row}", entry.name);
            self.find(Diagnostic::warning("false-axiom", message), line);
        }
        self.known.add(&entry, &expression, self.report.items.len());
        self.report.items.push(Item::Axiom(entry));
    }

    /// A proof states its theorem three times: as the goal, in the last step, and as remembered. A
    /// slip in one of them must not keep later proofs from using it.
    fn remember(&mut self, theorem: &Theorem) {
        let Attempt { goal, steps, .. } = &theorem.attempt;
        let Some(Stated { line, entry }) = &theorem.attempt.remembered else {
            return;
        };

        let last_step = steps.last().map(|step| &step.result.entry);
        let is_proved = |kept: &Expression| {
            let mut statements = last_step.into_iter().chain([&goal.entry]);
            theorem.is_proved() && statements.any(|it| it.shape().as_ref() == Some(kept))
        };
        let item = self.report.items.len();
        let proved = match entry.shape().filter(is_proved) {
            Some(kept) => {
                self.known.add(entry, &kept, item);
                Some(kept)
            }
            None => {
                let message = format!("{} is not what was just proved", entry.name);
                let error = Diagnostic::error("misremembered", message)
                    .note("a later proof that takes it as GIVEN in this form is invalid");
                self.find(error, *line);
                goal.entry.shape().filter(is_proved)
            }
        };
        if let Some(proved) = proved {
            self.known.add_alias(&goal.entry.name, &proved, item);
        }
    }

    fn judge(&self, attempt: Attempt) -> Theorem {
        let goal = parse::formula(&attempt.goal.entry.text);
        let row = goal.as_ref().ok().and_then(truth::falsifying);
        let whole = |why: String| Fault {
            step: None,
            line: attempt.goal.line,
            why,
        };
        let validity = match (attempt.ending, &goal) {
            (AttemptEnd::Unfinished, _) => Validity::Unfinished,
            (AttemptEnd::NoProof, _) => Validity::NotFound,
            (_, Err(cause)) => Validity::Invalid(whole(format!("the goal is no formula: {cause}"))),
            (ending, Ok(goal)) => self
                .first_bad_step(goal, &attempt.steps)
                .or_else(|| shortfall(goal, ending, &attempt.steps).map(whole))
                .or_else(|| {
                    row.is_some()
                        .then(|| whole("it rests on a false axiom".to_owned()))
                })
                .map_or(Validity::Valid, Validity::Invalid),
        };
        let uses = self.known.used_by(&attempt.steps);
        Theorem {
            leans_on: self.invalid_under(&uses),
            uses,
            falsified_by: row.map(|row| row.to_string()),
            validity,
            attempt,
        }
    }

    fn first_bad_step(&self, goal: &Formula, steps: &[Step]) -> Option<Fault> {
        let (index, why) = self.known.first_bad_step(goal, steps)?;
        Some(Fault {
            step: Some(index),
            line: steps[index].result.line,
            why,
        })
    }

    fn invalid_under(&self, uses: &[usize]) -> Vec<usize> {
        let mut invalid: Vec<usize> = Vec::new();
        for index in uses {
            if let Some(used) = self.report.items[*index].theorem() {
                invalid.extend(&used.leans_on);
                invalid.extend(used.fault().map(|_| *index));
            }
        }
        invalid.sort_unstable();
        invalid.dedup();
        invalid.truncate(MOST_LEANED_ON);
        invalid
    }

    fn find(&mut self, finding: Diagnostic, line: u32) {
        let place = Place::new(self.file, line);
        self.report.findings.push(finding.at(place));
    }
}

/// Why sound steps may still be no proof of the goal.
fn shortfall(goal: &Formula, ending: AttemptEnd, steps: &[Step]) -> Option<String> {
    let why = match steps.last() {
        _ if ending == AttemptEnd::ProofCutShort => "the proof breaks off before Q.E.D.",
        None => "the proof has no steps",
        Some(last) if parse::formula(&last.result.entry.text).as_ref() != Ok(goal) => {
            "the last step is not the goal"
        }
        Some(_) => return None,
    };
    Some(why.to_owned())
}
