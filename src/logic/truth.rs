//! Truth tables, worked 1,024 rows at a time, so that even 24 letters take a moment.

use std::fmt;

use super::formula::{Connective, Formula, Letter};

const WORDS: usize = 16;
const BLOCK_ROWS: usize = WORDS * 64;

/// One column of a block of rows, a bit a row.
type Column = [u64; WORDS];

/// A value for each letter of a formula.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assignment(Vec<(Letter, bool)>);

/// The first row in which the formula is false. A tautology has none.
pub fn falsifying(formula: &Formula) -> Option<Assignment> {
    let mut letters = formula.letters();
    letters.sort();
    let row: usize = (0..1 << letters.len())
        .step_by(BLOCK_ROWS)
        .find_map(|first| false_row(formula, &letters, first))?;
    let values = (0..).map(|rank: usize| row >> rank & 1 == 1);
    Some(Assignment(letters.into_iter().zip(values).collect()))
}

fn false_row(formula: &Formula, letters: &[Letter], first: usize) -> Option<usize> {
    let mut columns = [[0; WORDS]; Letter::COUNT];
    for (rank, letter) in letters.iter().enumerate() {
        columns[letter.index()] = std::array::from_fn(|word| word_of(rank, first + word * 64));
    }
    let values = evaluate(formula, &columns);
    let word = values.iter().position(|bits| *bits != u64::MAX)?;
    Some(first + word * 64 + values[word].trailing_ones() as usize)
}

/// Bit `rank` of each of the 64 row numbers from `first`.
fn word_of(rank: usize, first: usize) -> u64 {
    const WITHIN_A_WORD: [u64; 6] = [
        0xaaaa_aaaa_aaaa_aaaa,
        0xcccc_cccc_cccc_cccc,
        0xf0f0_f0f0_f0f0_f0f0,
        0xff00_ff00_ff00_ff00,
        0xffff_0000_ffff_0000,
        0xffff_ffff_0000_0000,
    ];
    match WITHIN_A_WORD.get(rank) {
        Some(bits) => *bits,
        None if first >> rank & 1 == 1 => u64::MAX,
        None => 0,
    }
}

fn evaluate(formula: &Formula, columns: &[Column; Letter::COUNT]) -> Column {
    let (connective, operands) = match formula {
        Formula::Variable(letter) => return columns[letter.index()],
        Formula::Compound(connective, operands) => (connective, operands),
    };
    let left = evaluate(&operands[0], columns);
    let right = operands
        .get(1)
        .map_or(left, |right| evaluate(right, columns));
    std::array::from_fn(|word| match connective {
        Connective::Not => !left[word],
        Connective::Or => left[word] | right[word],
        Connective::Implies => !left[word] | right[word],
        Connective::And => left[word] & right[word],
        Connective::Equivalent => !(left[word] ^ right[word]),
    })
}

impl fmt::Display for Assignment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = |(letter, value): &(Letter, bool)| format!("{letter} = {value}");
        let values: Vec<String> = self.0.iter().map(value).collect();
        f.write_str(&values.join(", "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::parse;

    fn falsified(text: &str) -> Option<String> {
        falsifying(&parse::formula(text).unwrap()).map(|row| row.to_string())
    }

    #[test]
    fn a_tautology_has_no_false_row() {
        assert_eq!(falsified("((PIQ)IP)IP"), None);
        assert_eq!(falsified("(P=Q)=((P*Q)V(-P*-Q))"), None);
    }

    #[test]
    fn the_false_row_is_shown() {
        assert_eq!(falsified("PI(-PVQ)").unwrap(), "P = true, Q = false");
    }

    #[test]
    fn the_last_row_of_many_blocks_is_reached() {
        let denial = "BCDEFGHJKLMN"
            .chars()
            .fold("-A".to_owned(), |rest, letter| format!("{letter}I({rest})"));
        assert_eq!(falsified(&denial).unwrap().matches("true").count(), 13);
    }
}
