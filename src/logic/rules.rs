//! Whether each step of a proof follows by the rule that it names.
//!
//! A proof is a chain: each step draws on one GIVEN and on the step before it.
//!
//! | Rule                 | GIVEN       | Step before   | Step                                  |
//! |----------------------|-------------|---------------|---------------------------------------|
//! | substitution         | X           |               | X                                     |
//! | detachment           | X I Y       | X             | Y                                     |
//! | forward chaining     | X I Y       | Y I Z         | X I Z                                 |
//! | backward chaining    | Y I Z       | X I Y         | X I Z                                 |
//! | replacement          | X .=. Y     | X, or Y       | Y, or X                               |
//! | sublevel replacement | DEFINITIONS | X             | X, changed under its main connective  |
//!
//! The GIVEN may be any instance of what is printed. A free variable of a step has one filling,
//! which must suit both the rule that gives the step and the rule that uses it.

use super::formula::{Connective, Definition, Formula, Letter};
use super::printout::Rule;
use super::terms::{Failure, Letters, Meanings, Term, Terms};

/// Checking a proof may take this many operations, and more for each part of each of its formulas.
const BUDGET: usize = 20_000;
const BUDGET_PER_PART: usize = 100;

/// What a step's GIVEN turned out to be.
pub enum Premise {
    Theorem(Formula),
    Definition(Definition),
    Definitions,
}

/// A step whose formulas have been parsed and whose GIVEN has been looked up.
pub struct Inference {
    pub rule: Rule,
    pub premise: Premise,
    pub result: Formula,
}

/// The index of the first inference that does not follow, and why.
pub fn first_unsound(
    goal: &Formula,
    inferences: &[Inference],
    meanings: &Meanings,
) -> Option<(usize, String)> {
    let mut chain = Chain::new(goal, inferences);
    let mut indices = 0..inferences.len();
    let exact = indices.find_map(|index| Some((index, chain.follow(index).err()?)));
    // These come last, since they fix a free variable only up to the definitions.
    let sound = exact.as_ref().map_or(inferences.len(), |(index, _)| *index);
    (0..sound)
        .filter(|index| inferences[*index].rule == Rule::SublevelReplacement)
        .find_map(|index| Some((index, chain.follow_sublevel(index, meanings).err()?)))
        .or(exact)
}

/// The steps of one proof, entered as terms so that they can be unified.
struct Chain<'a> {
    inferences: &'a [Inference],
    terms: Terms,
    /// The result of each inference.
    lines: Vec<Term>,
}

impl<'a> Chain<'a> {
    fn new(goal: &Formula, inferences: &'a [Inference]) -> Chain<'a> {
        let size: usize = inferences.iter().map(Inference::size).sum();
        let mut terms = Terms::new(BUDGET + size * BUDGET_PER_PART);
        let of_goal = goal.letters();
        let mut enter = |inference: &Inference| {
            let mut letters: Letters = [None; Letter::COUNT];
            for letter in inference.result.letters() {
                let is_free = letter.may_be_free() && !of_goal.contains(&letter);
                letters[letter.index()] = (!is_free).then(|| terms.fixed(letter));
            }
            terms.enter(&inference.result, &mut letters)
        };
        let lines: Vec<Term> = inferences.iter().map(&mut enter).collect();
        Chain {
            inferences,
            terms,
            lines,
        }
    }

    fn follow(&mut self, index: usize) -> Result<(), String> {
        let inference = &self.inferences[index];
        let (rule, premise) = (inference.rule, &inference.premise);
        if index == 0 && rule != Rule::Substitution {
            return Err("it has no step before it to work on".to_owned());
        }
        match (rule, premise) {
            (Rule::Substitution, Premise::Theorem(given)) => {
                let given = self.instance(given);
                let unified = self.terms.unify(given, self.lines[index]);
                explain(unified, "it is not an instance of the GIVEN")
            }
            (Rule::Detachment, Premise::Theorem(given)) => self.detach(index, given),
            (Rule::ForwardChaining | Rule::BackwardChaining, Premise::Theorem(given)) => {
                self.chain(index, given)
            }
            (Rule::Replacement, Premise::Definition(given)) => self.replace(index, given),
            (Rule::SublevelReplacement, Premise::Definitions) => Ok(()),
            (Rule::Replacement, _) => Err("its GIVEN must be one definition".to_owned()),
            (Rule::SublevelReplacement, _) => Err("its GIVEN must be DEFINITIONS".to_owned()),
            _ => Err("its GIVEN must be an axiom or a theorem".to_owned()),
        }
    }

    fn detach(&mut self, index: usize, given: &Formula) -> Result<(), String> {
        implication("the GIVEN", given)?;
        let given = self.instance(given);
        let needed = self
            .terms
            .implication(self.lines[index - 1], self.lines[index]);
        explain(
            self.terms.unify(given, needed),
            "no instance of the GIVEN leads from the step before to this one",
        )
    }

    fn chain(&mut self, index: usize, given: &Formula) -> Result<(), String> {
        implication("the GIVEN", given)?;
        implication("the step before", self.result(index - 1))?;
        implication("the result", self.result(index))?;
        let (given, before) = (self.instance(given), self.lines[index - 1]);
        let (first, second, kept) = match self.inferences[index].rule {
            Rule::ForwardChaining => (given, before, "consequent"),
            _ => (before, given, "antecedent"),
        };
        let [start, middle, end] = [(); 3].map(|()| self.terms.unknown());
        let links = [
            (self.lines[index], start, end),
            (first, start, middle),
            (second, middle, end),
        ];
        let unified = links.into_iter().try_for_each(|(term, from, to)| {
            let link = self.terms.implication(from, to);
            self.terms.unify(term, link)
        });
        let why =
            format!("it must keep the {kept} of the step before, and the GIVEN must link the rest");
        explain(unified, &why)
    }

    fn replace(&mut self, index: usize, given: &Definition) -> Result<(), String> {
        let (before, result) = (self.result(index - 1), self.result(index));
        let is_folding = may_match(&given.defined, result) && may_match(&given.meaning, before);
        let (old, new) = if is_folding {
            (&given.meaning, &given.defined)
        } else {
            (&given.defined, &given.meaning)
        };
        let mut letters: Letters = [None; Letter::COUNT];
        let sides = [(old, self.lines[index - 1]), (new, self.lines[index])];
        let unified = sides.into_iter().try_for_each(|(side, line)| {
            let side = self.terms.enter(side, &mut letters);
            self.terms.unify(side, line)
        });
        explain(
            unified,
            "it and the step before are not the two sides of the definition",
        )
    }

    fn follow_sublevel(&mut self, index: usize, meanings: &Meanings) -> Result<(), String> {
        let (before, result) = (self.result(index - 1), self.result(index));
        if before.connective() != result.connective() {
            return Err("it changes the main connective".to_owned());
        }
        let mut unify_unfolded = || {
            let before = self.terms.unfold(self.lines[index - 1], meanings, 0)?;
            let result = self.terms.unfold(self.lines[index], meanings, 0)?;
            self.terms.unify(before, result)
        };
        explain(
            unify_unfolded(),
            "it differs from the step before by more than the definitions",
        )
    }

    fn result(&self, index: usize) -> &'a Formula {
        &self.inferences[index].result
    }

    fn instance(&mut self, given: &Formula) -> Term {
        self.terms.enter(given, &mut [None; Letter::COUNT])
    }
}

impl Inference {
    fn size(&self) -> usize {
        let given = match &self.premise {
            Premise::Theorem(formula) => formula.parts().count(),
            Premise::Definition(definition) => definition.equivalence().parts().count(),
            Premise::Definitions => 0,
        };
        given + self.result.parts().count()
    }
}

/// Whether the connectives of a definition's side stand in a line too, wherever both have one.
fn may_match(side: &Formula, line: &Formula) -> bool {
    match (side, line) {
        (Formula::Variable(_), _) => true,
        (_, Formula::Variable(letter)) => letter.may_be_free(),
        _ => {
            let mut pairs = side.operands().iter().zip(line.operands());
            side.connective() == line.connective() && pairs.all(|(a, b)| may_match(a, b))
        }
    }
}

fn implication(role: &str, formula: &Formula) -> Result<(), String> {
    if formula.connective() == Some(Connective::Implies) {
        return Ok(());
    }
    Err(format!("{role} is {}, not an implication", formula.kind()))
}

fn explain(unified: Result<(), Failure>, mismatch: &str) -> Result<(), String> {
    unified.map_err(|failure| match failure {
        Failure::Mismatch => mismatch.to_owned(),
        Failure::TooLarge => "filled and unfolded, it is too large to check".to_owned(),
    })
}
