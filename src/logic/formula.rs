//! Formulas, and the two notations in which they are shown.

use std::fmt;

/// A propositional variable: a capital other than I and V, which are connectives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Letter(u8);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Connective {
    Not,
    Or,
    Implies,
    And,
    Equivalent,
}

/// A formula of the propositional calculus. The parser keeps it within `limits::FORMULA_NESTING`,
/// so it is safe to recurse on one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Formula {
    Variable(Letter),
    /// A negation has one operand, and any other connective has two.
    Compound(Connective, Vec<Formula>),
}

/// What a line may state.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expression {
    Assertion(Formula),
    Definition(Definition),
}

/// A definition, which is printed as `defined .=. meaning`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Definition {
    pub defined: Formula,
    pub meaning: Formula,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `(-(PVQ))I-P`, as in 1963.
    Printed,
    /// `¬(p ∨ q) → ¬p`
    Modern,
}

impl Letter {
    pub const COUNT: usize = 26;

    pub fn new(character: char) -> Option<Letter> {
        let is_variable = character.is_ascii_uppercase() && !matches!(character, 'I' | 'V');
        is_variable.then(|| Letter(character as u8 - b'A'))
    }

    pub fn index(self) -> usize {
        usize::from(self.0)
    }

    /// In a subproblem A to G stand for formulas that are still to be chosen.
    pub fn may_be_free(self) -> bool {
        self.0 <= b'G' - b'A'
    }
}

impl fmt::Display for Letter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", char::from(b'A' + self.0))
    }
}

impl Connective {
    fn sign(self, notation: Notation) -> &'static str {
        let (printed, modern) = match self {
            Connective::Not => ("-", "¬"),
            Connective::Or => ("V", " ∨ "),
            Connective::Implies => ("I", " → "),
            Connective::And => ("*", " ∧ "),
            Connective::Equivalent => ("=", " ↔ "),
        };
        match notation {
            Notation::Printed => printed,
            Notation::Modern => modern,
        }
    }
}

impl Formula {
    pub fn negation(operand: Formula) -> Formula {
        Formula::Compound(Connective::Not, vec![operand])
    }

    pub fn binary(connective: Connective, left: Formula, right: Formula) -> Formula {
        Formula::Compound(connective, vec![left, right])
    }

    pub fn connective(&self) -> Option<Connective> {
        match self {
            Formula::Variable(_) => None,
            Formula::Compound(connective, _) => Some(*connective),
        }
    }

    pub fn operands(&self) -> &[Formula] {
        match self {
            Formula::Variable(_) => &[],
            Formula::Compound(_, operands) => operands,
        }
    }

    /// What a logician would call it, by its main connective.
    pub fn kind(&self) -> &'static str {
        match self.connective() {
            None => "a variable",
            Some(Connective::Not) => "a negation",
            Some(Connective::Or) => "a disjunction",
            Some(Connective::Implies) => "an implication",
            Some(Connective::And) => "a conjunction",
            Some(Connective::Equivalent) => "an equivalence",
        }
    }

    /// The formula and all its subformulas, each before its operands.
    pub fn parts(&self) -> impl Iterator<Item = &Formula> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            let part = waiting.pop()?;
            waiting.extend(part.operands().iter().rev());
            Some(part)
        })
    }

    /// Its variables, in the order of their first appearance.
    pub fn letters(&self) -> Vec<Letter> {
        let mut letters: Vec<Letter> = Vec::new();
        for part in self.parts() {
            if let Formula::Variable(letter) = part
                && !letters.contains(letter)
            {
                letters.push(*letter);
            }
        }
        letters
    }

    /// The formula with its letters renamed in order of appearance. Two formulas have the same
    /// shape exactly when they differ only in their choice of letters.
    pub fn shape(&self) -> Formula {
        self.relettered(&self.letters())
    }

    fn relettered(&self, order: &[Letter]) -> Formula {
        match self {
            Formula::Variable(letter) => {
                let rank = order.iter().take_while(|other| *other != letter).count();
                Formula::Variable(Letter(rank as u8))
            }
            Formula::Compound(connective, operands) => {
                let operands = operands.iter().map(|operand| operand.relettered(order));
                Formula::Compound(*connective, operands.collect())
            }
        }
    }

    pub fn text(&self, notation: Notation) -> String {
        match (self, notation) {
            (Formula::Variable(letter), Notation::Printed) => letter.to_string(),
            (Formula::Variable(letter), Notation::Modern) => letter.to_string().to_lowercase(),
            (Formula::Compound(connective, operands), _) => {
                let sign = connective.sign(notation);
                let texts = Vec::from_iter(operands.iter().map(|it| it.operand_text(notation)));
                match texts.as_slice() {
                    [only] => format!("{sign}{only}"),
                    _ => texts.join(sign),
                }
            }
        }
    }

    fn operand_text(&self, notation: Notation) -> String {
        let is_bare = match notation {
            Notation::Printed => self.parts().all(|part| part.operands().len() < 2),
            Notation::Modern => self.operands().len() < 2,
        };
        if is_bare {
            self.text(notation)
        } else {
            format!("({})", self.text(notation))
        }
    }
}

impl Definition {
    /// What the definition claims, for a truth table or a comparison.
    pub fn equivalence(&self) -> Formula {
        let Definition { defined, meaning } = self.clone();
        Formula::binary(Connective::Equivalent, defined, meaning)
    }
}

impl Expression {
    /// The formula that must be a tautology for the statement to be true.
    pub fn claim(&self) -> Formula {
        match self {
            Expression::Assertion(formula) => formula.clone(),
            Expression::Definition(definition) => definition.equivalence(),
        }
    }

    /// The statement with its letters renamed, as in [`Formula::shape`].
    pub fn shape(&self) -> Expression {
        match self {
            Expression::Assertion(formula) => Expression::Assertion(formula.shape()),
            Expression::Definition(definition) => {
                let order = definition.equivalence().letters();
                Expression::Definition(Definition {
                    defined: definition.defined.relettered(&order),
                    meaning: definition.meaning.relettered(&order),
                })
            }
        }
    }

    pub fn text(&self, notation: Notation) -> String {
        match (self, notation) {
            (Expression::Assertion(formula), _) => formula.text(notation),
            (Expression::Definition(Definition { defined, meaning }), Notation::Printed) => {
                let [left, right] = [defined, meaning].map(|side| side.operand_text(notation));
                format!("{left}.=.{right}")
            }
            (Expression::Definition(Definition { defined, meaning }), Notation::Modern) => {
                format!("{} := {}", defined.text(notation), meaning.text(notation))
            }
        }
    }
}
