//! The side table by which every loaded cell remembers its card.

use std::ops::Range;
use std::sync::Arc;

use super::{Address, Word};
use crate::card::{Card, Field, Symbol};

/// The card of a cell, and the routine or list structure that it belongs to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    pub card: Card,
    pub owner: Symbol,
    pub is_instruction: bool,
}

/// The cards that have been loaded, and the cell of each.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sources {
    /// Copies of a machine share these, so that copying is cheap.
    pub all: Arc<Vec<Source>>,
    /// Each cell has 1 more than its index in `all`, or else 0. This ends at the last cell loaded.
    pub by_cell: Vec<u32>,
}

impl Source {
    /// Whether the card has the P of `word`, and a Q of 1.
    pub(super) fn has_prefixes_of(&self, word: Word) -> bool {
        let p = self.card.first_of(Field::P).to_digit(8).unwrap_or(0);
        p == u32::from(word.p()) && self.card.first_of(Field::Q) == '1'
    }
}

impl Sources {
    pub fn of(&self, cell: Address) -> Option<&Source> {
        self.all.get((self.number(cell) as usize).checked_sub(1)?)
    }

    pub fn reserve(&mut self, cards: usize) {
        Arc::make_mut(&mut self.all).reserve(cards);
    }

    pub fn add(&mut self, cell: Address, source: Source) {
        Arc::make_mut(&mut self.all).push(source);
        self.set_number(cell, self.all.len() as u32);
    }

    pub fn number(&self, cell: Address) -> u32 {
        self.by_cell.get(cell.index()).copied().unwrap_or(0)
    }

    pub fn set_number(&mut self, cell: Address, number: u32) {
        if self.by_cell.len() <= cell.index() {
            self.by_cell.resize(cell.index() + 1, 0);
        }
        self.by_cell[cell.index()] = number;
    }

    /// Each cell that a card has filled, in order.
    pub fn cells(&self) -> impl Iterator<Item = (Address, &Source)> {
        self.among(0..self.by_cell.len())
    }

    pub fn among(&self, cells: Range<usize>) -> impl Iterator<Item = (Address, &Source)> {
        let numbers = self
            .by_cell
            .iter()
            .enumerate()
            .take(cells.end)
            .skip(cells.start);
        numbers
            .filter(|&(_, &number)| number != 0)
            .filter_map(|(at, &number)| {
                Some((Address(at as u32), self.all.get(number as usize - 1)?))
            })
    }
}
