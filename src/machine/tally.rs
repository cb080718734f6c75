//! The counts behind a job's cycle statistics.

use std::collections::BTreeMap;

use super::Machine;
use crate::card::Symbol;
use crate::storage::Storage;

/// How often each process and instruction has been executed.
#[derive(Clone, Debug)]
pub struct Tally {
    /// The calls of each process, by its number.
    pub calls: [u64; 256],
    pub deepest_level: i32,
    /// The instructions interpreted in each routine, up to the last [`Tally::settle`].
    pub by_routine: BTreeMap<Symbol, u64>,
    /// The instructions interpreted since then, by cell.
    pub executed: Vec<u64>,
}

impl Tally {
    pub const fn new() -> Tally {
        Tally {
            calls: [0; 256],
            deepest_level: 1,
            by_routine: BTreeMap::new(),
            executed: Vec::new(),
        }
    }

    /// Credits the instructions in some cells to their routines, before others take those cells.
    pub fn settle(&mut self, storage: &Storage, cells: std::ops::Range<usize>) {
        for (cell, source) in storage.sources.among(cells) {
            if let Some(count) = self
                .executed
                .get_mut(cell.index())
                .filter(|count| **count > 0)
            {
                *self.by_routine.entry(source.owner).or_default() += std::mem::take(count);
            }
        }
    }
}

impl Machine {
    /// Brings `by_routine` up to date.
    pub fn settle_tally(&mut self) {
        self.add_work(self.storage.sources.by_cell.len());
        if let Some(tally) = &mut self.tally {
            tally.settle(&self.storage, 0..self.storage.sources.by_cell.len());
        }
    }
}
