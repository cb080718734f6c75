//! The array that holds the words of storage.

use std::ops::{Deref, DerefMut};

use super::Word;

/// The word of each cell, by address.
///
/// The array is padded to a power of two. The interpreter can then keep an address in range with a
/// mask, which is cheaper than a bounds check, whatever the size of storage.
#[derive(Debug, PartialEq)]
pub struct Words {
    pub(super) padded: Vec<Word>,
    cells: usize,
}

impl Words {
    /// Makes `cells` empty cells.
    pub fn empty(cells: usize) -> Words {
        if cells.is_power_of_two() {
            let padded = vec![Word::EMPTY; cells];
            return Words { padded, cells };
        }
        // The host gives zeroed memory a page at a time as it is touched, so the padding costs none.
        let zeros = vec![0_u64; cells.next_power_of_two()];
        let mut padded: Vec<Word> = zeros.into_iter().map(Word::unpacked).collect();
        padded[..cells].fill(Word::EMPTY);
        Words { padded, cells }
    }

    /// Adds empty cells until there are at least `cells`.
    pub fn grow(&mut self, cells: usize) {
        let old = self.cells;
        if cells > self.padded.len() {
            let smaller = std::mem::replace(self, Words::empty(cells));
            self[..old].copy_from_slice(&smaller);
        }
        self.cells = cells.max(old);
        self[old..].fill(Word::EMPTY);
    }
}

impl Clone for Words {
    fn clone(&self) -> Words {
        if self.cells == self.padded.len() {
            return Words {
                padded: self.padded.clone(),
                ..*self
            };
        }
        let mut copy = Words::empty(self.cells);
        copy.copy_from_slice(self);
        copy
    }

    fn clone_from(&mut self, source: &Words) {
        match self.cells == source.cells {
            true => self.copy_from_slice(source),
            false => *self = source.clone(),
        }
    }
}

impl Deref for Words {
    type Target = [Word];

    fn deref(&self) -> &[Word] {
        &self.padded[..self.cells]
    }
}

impl DerefMut for Words {
    fn deref_mut(&mut self) -> &mut [Word] {
        &mut self.padded[..self.cells]
    }
}
