//! The lines that vote on where the columns of a listing are.

use std::ops::Range;

use super::ListedLine;

/// A line, with the margin of its page taken off.
#[derive(Clone, Copy)]
pub struct Voter<'a> {
    pub line: &'a ListedLine,
    pub margin: isize,
}

impl Voter<'_> {
    pub fn at(self, column: isize) -> u8 {
        self.line.at(column + self.margin)
    }

    pub fn is_blank(self, columns: Range<isize>) -> bool {
        self.line
            .is_blank(columns.start + self.margin..columns.end + self.margin)
    }

    pub fn has_word_at(self, column: isize) -> bool {
        self.line.has_word_at(column + self.margin)
    }

    pub fn symbol_at(self, column: isize) -> Option<isize> {
        self.line.symbol_at(column + self.margin)
    }
}

pub fn count(voters: &[Voter], votes: impl Fn(Voter) -> bool) -> usize {
    voters.iter().filter(|&&voter| votes(voter)).count()
}
