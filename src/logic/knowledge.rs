//! What a run has assumed or remembered so far, which is all that a proof may take as GIVEN.

use std::collections::{HashMap, HashSet};

use super::formula::{Connective, Definition, Expression, Formula};
use super::parse;
use super::printout::{Given, NamedFormula, Step};
use super::rules::{self, Inference, Premise};
use super::terms::Meanings;

/// The statements that a run's proofs may cite.
#[derive(Default)]
pub struct Knowledge {
    /// The index in the report of each name and shape.
    items: HashMap<(String, Expression), usize>,
    names: HashSet<String>,
    meanings: Meanings,
}

impl Knowledge {
    pub fn add(&mut self, entry: &NamedFormula, expression: &Expression, item: usize) {
        if let Expression::Definition(definition) = expression {
            add_meaning(&mut self.meanings, definition);
        }
        self.names.insert(entry.name.clone());
        self.add_alias(&entry.name, expression, item);
    }

    /// Lets a proof cite an item as it would have been remembered but for a slip.
    pub fn add_alias(&mut self, name: &str, expression: &Expression, item: usize) {
        let key = (name.to_owned(), expression.shape());
        self.items.entry(key).or_insert(item);
    }

    /// The index of the first step that cannot be read or does not follow, and why.
    pub fn first_bad_step(&self, goal: &Formula, steps: &[Step]) -> Option<(usize, String)> {
        let mut inferences = Vec::new();
        let unreadable = steps.iter().enumerate().find_map(|(index, step)| {
            let read = self.inference(step).map(|it| inferences.push(it));
            Some((index, read.err()?))
        });
        rules::first_unsound(goal, &inferences, &self.meanings).or(unreadable)
    }

    pub fn used_by(&self, steps: &[Step]) -> Vec<usize> {
        let item = |step: &Step| Some(self.look_up(step.cited()?).ok()?.0);
        let mut items: Vec<usize> = steps.iter().filter_map(item).collect();
        items.sort_unstable();
        items.dedup();
        items
    }

    fn inference(&self, step: &Step) -> Result<Inference, String> {
        let premise = match step.given.as_ref().ok_or("it has no GIVEN")? {
            Given::Definitions => Premise::Definitions,
            Given::Named(entry) => match self.look_up(entry)?.1 {
                Expression::Assertion(formula) => Premise::Theorem(formula),
                Expression::Definition(definition) => Premise::Definition(definition),
            },
        };
        Ok(Inference {
            premise,
            rule: step.rule.ok_or("no known rule follows the GIVEN")?,
            result: parse::formula(&step.result.entry.text)
                .map_err(|cause| format!("it is no formula: {cause}"))?,
        })
    }

    fn look_up(
        &self,
        NamedFormula { name, text }: &NamedFormula,
    ) -> Result<(usize, Expression), String> {
        let given = parse::expression(text)
            .map_err(|cause| format!("the GIVEN {name} is no formula: {cause}"))?;
        match self.items.get(&(name.clone(), given.shape())) {
            Some(item) => Ok((*item, given)),
            None if self.names.contains(name) => {
                Err(format!("the GIVEN is not what {name} states"))
            }
            None => Err(format!(
                "the GIVEN {name} is no axiom, definition or theorem remembered earlier"
            )),
        }
    }
}

/// Lets sublevel replacement use a definition, if it explains one new connective in terms of others.
fn add_meaning(meanings: &mut Meanings, definition: &Definition) {
    let Definition { defined, meaning } = definition;
    let Some(connective) = defined.connective() else {
        return;
    };
    let letters = defined.letters();
    let is_plain = letters.len() == defined.operands().len()
        && defined.parts().count() == letters.len() + 1
        && meaning.letters().iter().all(|used| letters.contains(used));
    if is_plain && !meanings.contains_key(&connective) && !leads_to(connective, meaning, meanings) {
        meanings.insert(connective, definition.clone());
    }
}

fn leads_to(target: Connective, formula: &Formula, meanings: &Meanings) -> bool {
    let uses = |connective: Connective| {
        let mut parts = formula.parts();
        parts.any(|part| part.connective() == Some(connective))
    };
    uses(target)
        || meanings.iter().any(|(connective, definition)| {
            uses(*connective) && leads_to(target, &definition.meaning, meanings)
        })
}
