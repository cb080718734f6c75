//! Reads a formula as it is punched or printed.
//!
//! ```text
//! expression = formula | formula ".=." formula | "(" formula ".=." formula ")"
//! formula    = operand | operand connective operand
//! operand    = letter | "-" operand | "(" formula ")"
//! ```
//!
//! No connective binds more tightly than another, so `PVQVR` is refused.

use super::formula::{Connective, Definition, Expression, Formula, Letter};
use crate::limits::FORMULA_NESTING;

/// The most characters in one formula. A truth table takes time in proportion to them.
const LONGEST: usize = 2_000;
const DEFINES: &str = ".=.";

/// Why a text is no formula.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Malformed {
    #[error("it ends where {0} should follow")]
    EndsEarly(&'static str),
    #[error("its character {position} is {found:?} where {wanted} should be")]
    Unexpected {
        position: usize,
        found: char,
        wanted: &'static str,
    },
    #[error("it is nested past the limit of {FORMULA_NESTING} levels")]
    TooDeep,
    #[error("it is longer than the limit of {LONGEST} characters")]
    TooLong,
    #[error("it is a definition")]
    Definition,
}

type Parsed<T> = Result<T, Malformed>;

pub fn expression(text: &str) -> Parsed<Expression> {
    if text.chars().nth(LONGEST).is_some() {
        return Err(Malformed::TooLong);
    }
    let mut parser = FormulaParser { text, rest: text };
    let expression = match text.split_once(DEFINES) {
        None => Expression::Assertion(parser.formula(0)?),
        Some((left, _)) => {
            let is_enclosed = left.matches('(').count() > left.matches(')').count();
            Expression::Definition(parser.definition(is_enclosed)?)
        }
    };
    if parser.rest.is_empty() {
        Ok(expression)
    } else {
        Err(parser.wanted("the end"))
    }
}

pub fn formula(text: &str) -> Parsed<Formula> {
    match expression(text)? {
        Expression::Assertion(formula) => Ok(formula),
        Expression::Definition(_) => Err(Malformed::Definition),
    }
}

struct FormulaParser<'a> {
    text: &'a str,
    rest: &'a str,
}

impl FormulaParser<'_> {
    fn definition(&mut self, is_enclosed: bool) -> Parsed<Definition> {
        if is_enclosed {
            self.expect("(")?;
        }
        let defined = self.formula(0)?;
        self.expect(DEFINES)?;
        let meaning = self.formula(0)?;
        if is_enclosed {
            self.expect(")")?;
        }
        Ok(Definition { defined, meaning })
    }

    fn formula(&mut self, depth: usize) -> Parsed<Formula> {
        let left = self.operand(depth)?;
        let connective = match self.rest.chars().next() {
            Some('V') => Connective::Or,
            Some('I') => Connective::Implies,
            Some('*') => Connective::And,
            Some('=') => Connective::Equivalent,
            _ => return Ok(left),
        };
        self.rest = &self.rest[1..];
        Ok(Formula::binary(connective, left, self.operand(depth)?))
    }

    fn operand(&mut self, depth: usize) -> Parsed<Formula> {
        if depth > FORMULA_NESTING {
            return Err(Malformed::TooDeep);
        }
        if self.take("-") {
            return self.operand(depth + 1).map(Formula::negation);
        }
        if self.take("(") {
            let inner = self.formula(depth + 1)?;
            self.expect(")")?;
            return Ok(inner);
        }
        let letter = self.rest.chars().next().and_then(Letter::new);
        let letter = letter.ok_or_else(|| self.wanted("a variable"))?;
        self.rest = &self.rest[1..];
        Ok(Formula::Variable(letter))
    }

    fn take(&mut self, sign: &str) -> bool {
        let after = self.rest.strip_prefix(sign);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn expect(&mut self, sign: &'static str) -> Parsed<()> {
        if self.take(sign) {
            Ok(())
        } else {
            Err(self.wanted(sign))
        }
    }

    fn wanted(&self, wanted: &'static str) -> Malformed {
        match self.rest.chars().next() {
            None => Malformed::EndsEarly(wanted),
            // All that was taken is ASCII, so bytes count characters.
            Some(found) => Malformed::Unexpected {
                position: self.text.len() - self.rest.len() + 1,
                found,
                wanted,
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::formula::Notation;

    fn shown(text: &str, notation: Notation) -> String {
        expression(text).unwrap().text(notation)
    }

    #[test]
    fn a_punched_formula_is_shown_as_in_1963() {
        assert_eq!(shown("(-(P*Q)I--P)", Notation::Printed), "(-(P*Q))I--P");
        assert_eq!(shown("--(P=Q)", Notation::Printed), "-(-(P=Q))");
        assert_eq!(
            shown("((P*Q).=.-(-PV-Q))", Notation::Printed),
            "(P*Q).=.(-(-PV-Q))"
        );
    }

    #[test]
    fn modern_notation_has_no_brackets_round_a_negation() {
        assert_eq!(
            shown("(-(P*Q))I(-PV(Q=R))", Notation::Modern),
            "¬(p ∧ q) → (¬p ∨ (q ↔ r))"
        );
        assert_eq!(shown("(AIB).=.(-AVB)", Notation::Modern), "a → b := ¬a ∨ b");
    }

    #[test]
    fn a_fault_is_placed() {
        let fault = |text: &str| formula(text).unwrap_err().to_string();
        assert_eq!(fault("(PVQVR)"), "its character 5 is 'V' where ) should be");
        assert_eq!(fault("PI"), "it ends where a variable should follow");
        assert_eq!(
            fault("P)"),
            "its character 2 is ')' where the end should be"
        );
        assert_eq!(fault("P.=.Q"), "it is a definition");
    }

    #[test]
    fn the_limits_are_exact() {
        let negated = |levels: usize| formula(&format!("{}P", "-".repeat(levels)));
        let enclosed = |levels| formula(&format!("{}P{}", "(".repeat(levels), ")".repeat(levels)));
        assert!(negated(FORMULA_NESTING).is_ok() && enclosed(FORMULA_NESTING).is_ok());
        assert_eq!(negated(FORMULA_NESTING + 1), Err(Malformed::TooDeep));
        assert_eq!(enclosed(FORMULA_NESTING + 1), Err(Malformed::TooDeep));
        assert_eq!(negated(LONGEST - 1), Err(Malformed::TooDeep));
        assert_eq!(negated(LONGEST), Err(Malformed::TooLong));
    }
}
