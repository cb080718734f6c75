//! The formulas of one proof as a graph with unknowns, which unification fills.
//!
//! Filling can make a formula far larger than its text. So parts are shared, and all work draws on
//! a budget in proportion to the proof's length.

use std::collections::HashMap;

use super::formula::{Connective, Definition, Formula, Letter};
use crate::limits::FORMULA_NESTING;

/// Definitions are unfolded to this depth at most, so that the stack cannot overflow.
const DEEPEST: usize = 4 * FORMULA_NESTING;

/// A formula in the graph, given by the index of its node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term(usize);

#[derive(Clone, Copy, Debug)]
enum Node {
    Unknown,
    Fixed(Letter),
    /// A negation holds its operand twice.
    Compound(Connective, [Term; 2]),
    SameAs(Term),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    Mismatch,
    TooLarge,
}

/// What each letter of one line stands for. A letter with no entry becomes a new unknown.
pub type Letters = [Option<Term>; Letter::COUNT];

/// The definition of each connective that has one. None leads back to itself.
pub type Meanings = HashMap<Connective, Definition>;

/// The graph, and the operations that are left in the budget.
pub struct Terms {
    nodes: Vec<Node>,
    unfolded: HashMap<Term, Term>,
    budget: usize,
}

impl Terms {
    pub fn new(budget: usize) -> Terms {
        Terms {
            nodes: Vec::new(),
            unfolded: HashMap::new(),
            budget,
        }
    }

    pub fn unknown(&mut self) -> Term {
        self.add(Node::Unknown)
    }

    pub fn fixed(&mut self, letter: Letter) -> Term {
        self.add(Node::Fixed(letter))
    }

    pub fn implication(&mut self, antecedent: Term, consequent: Term) -> Term {
        self.add(Node::Compound(
            Connective::Implies,
            [antecedent, consequent],
        ))
    }

    pub fn enter(&mut self, formula: &Formula, letters: &mut Letters) -> Term {
        match formula {
            Formula::Variable(letter) => {
                *letters[letter.index()].get_or_insert_with(|| self.unknown())
            }
            Formula::Compound(connective, operands) => {
                let left = self.enter(&operands[0], letters);
                let right = operands
                    .get(1)
                    .map_or(left, |right| self.enter(right, letters));
                self.add(Node::Compound(*connective, [left, right]))
            }
        }
    }

    /// Fills unknowns so that the two are one formula.
    pub fn unify(&mut self, first: Term, second: Term) -> Result<(), Failure> {
        let mut pairs = vec![(first, second)];
        while let Some((one, other)) = pairs.pop() {
            let (one, other) = (self.resolve(one)?, self.resolve(other)?);
            match (self.nodes[one.0], self.nodes[other.0]) {
                _ if one == other => {}
                (Node::Unknown, _) => self.nodes[one.0] = Node::SameAs(other),
                (_, Node::Unknown) => self.nodes[other.0] = Node::SameAs(one),
                (Node::Fixed(left), Node::Fixed(right)) if left == right => {}
                (Node::Compound(left, ones), Node::Compound(right, others)) if left == right => {
                    self.nodes[one.0] = Node::SameAs(other);
                    pairs.extend(ones.into_iter().zip(others));
                }
                _ => return Err(Failure::Mismatch),
            }
        }
        self.refuse_ring(first)
    }

    /// The same term with no defined connective left in it. A caller starts `depth` at 0.
    pub fn unfold(
        &mut self,
        term: Term,
        meanings: &Meanings,
        depth: usize,
    ) -> Result<Term, Failure> {
        let term = self.resolve(term)?;
        let Node::Compound(connective, [left, right]) = self.nodes[term.0] else {
            return Ok(term);
        };
        if let Some(known) = self.unfolded.get(&term) {
            return Ok(*known);
        }
        if depth > DEEPEST {
            return Err(Failure::TooLarge);
        }
        let left = self.unfold(left, meanings, depth + 1)?;
        let right = self.unfold(right, meanings, depth + 1)?;
        let result = match meanings.get(&connective) {
            None => self.add(Node::Compound(connective, [left, right])),
            Some(definition) => {
                let meaning = self.apply(definition, [left, right]);
                self.unfold(meaning, meanings, depth + 1)?
            }
        };
        self.unfolded.extend([(term, result), (result, result)]);
        Ok(result)
    }

    fn apply(&mut self, definition: &Definition, operands: [Term; 2]) -> Term {
        let mut letters: Letters = [None; Letter::COUNT];
        for (letter, operand) in definition.defined.letters().into_iter().zip(operands) {
            letters[letter.index()] = Some(operand);
        }
        self.enter(&definition.meaning, &mut letters)
    }

    /// Fails if unification has made a formula a part of itself. This is the occurs check.
    fn refuse_ring(&mut self, root: Term) -> Result<(), Failure> {
        let mut is_open: HashMap<Term, bool> = HashMap::new();
        let mut waiting = vec![(root, true)];
        while let Some((term, is_entering)) = waiting.pop() {
            let term = self.resolve(term)?;
            let Node::Compound(_, [left, right]) = self.nodes[term.0] else {
                continue;
            };
            match is_open.get(&term) {
                _ if !is_entering => drop(is_open.insert(term, false)),
                Some(true) => return Err(Failure::Mismatch),
                Some(false) => {}
                None => {
                    is_open.insert(term, true);
                    waiting.extend([(term, false), (left, true), (right, true)]);
                }
            }
        }
        Ok(())
    }

    /// The term that this one has been made the same as.
    fn resolve(&mut self, start: Term) -> Result<Term, Failure> {
        let mut term = start;
        loop {
            self.budget = self.budget.checked_sub(1).ok_or(Failure::TooLarge)?;
            match self.nodes[term.0] {
                Node::SameAs(next) => term = next,
                _ => break,
            }
        }
        if term != start {
            self.nodes[start.0] = Node::SameAs(term);
        }
        Ok(term)
    }

    fn add(&mut self, node: Node) -> Term {
        self.budget = self.budget.saturating_sub(1);
        self.nodes.push(node);
        Term(self.nodes.len() - 1)
    }
}
