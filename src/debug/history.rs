//! Checkpoints of a run, evenly spaced and thinned out as it grows, so that memory stays bounded.

use super::cursor::{Cursor, Events, Moment};
use crate::device::{TAPE_UNITS, Unit};
use crate::machine::Machine;

const MOST_CHECKPOINTS: usize = 128;
/// The checkpoints after the first may take this much memory together.
const MOST_BYTES: usize = 256 << 20;
/// Copying this many bytes of a machine takes about as long as running it for one cycle.
const BYTES_PER_CYCLE: usize = 8;

/// The checkpoints from which any earlier moment can be replayed.
pub struct History {
    /// They are in order, each with its size in bytes. The first is the start of the run.
    checkpoints: Vec<(Cursor, usize)>,
    /// Cycles from one checkpoint to the next.
    interval: u64,
    /// The length of a leap. Each leap copies the machine, and running this many cycles takes about
    /// as long as that copy.
    pub leap_cycles: u64,
    /// The last cycle that the run has ever reached.
    pub furthest: u64,
}

/// Roughly the bytes that a copy takes. Cards and the contents of tape records are shared.
fn size_in_bytes(machine: &mut Machine) -> usize {
    let records: usize = (1..=TAPE_UNITS)
        .filter_map(|unit| Some(machine.devices.tape(Unit::from_card(unit))?.records().len()))
        .sum();
    let words = machine.storage.words.len() + machine.storage.auxiliary.words_filed;
    16 * words + 16 * records + 104 * machine.devices.punched.len()
}

fn checkpoint(cursor: &Cursor) -> (Cursor, usize) {
    let mut copy = cursor.clone();
    copy.events = Events::default();
    let bytes = size_in_bytes(&mut copy.machine);
    (copy, bytes)
}

impl History {
    pub fn new(start: &Cursor) -> History {
        let (start, bytes) = checkpoint(start);
        let leap_cycles = (bytes / BYTES_PER_CYCLE) as u64;
        History {
            furthest: start.moment.cycles,
            checkpoints: vec![(start, bytes)],
            interval: leap_cycles,
            leap_cycles,
        }
    }

    pub fn start(&self) -> Moment {
        self.checkpoints[0].0.moment
    }

    /// Takes note of how far the run has come.
    pub fn note(&mut self, cursor: &Cursor) {
        let cycles = cursor.moment.cycles;
        self.furthest = self.furthest.max(cycles);
        let last = self.checkpoints[self.checkpoints.len() - 1].0.moment.cycles;
        if cycles < last.saturating_add(self.interval) {
            return;
        }
        self.checkpoints.push(checkpoint(cursor));
        while self.is_too_large() {
            let mut is_kept = false;
            self.checkpoints.retain(|_| {
                is_kept = !is_kept;
                is_kept
            });
            self.interval = self.interval.saturating_mul(2);
        }
    }

    fn is_too_large(&self) -> bool {
        let bytes: usize = self.checkpoints[1..].iter().map(|(_, bytes)| bytes).sum();
        self.checkpoints.len() > MOST_CHECKPOINTS || bytes > MOST_BYTES
    }

    /// The machine at the first stop at or after `moment`.
    pub fn at(&self, moment: Moment) -> Cursor {
        let earlier = self
            .checkpoints
            .partition_point(|(cursor, _)| cursor.moment <= moment);
        let mut cursor = self.checkpoints[earlier.saturating_sub(1)].0.clone();
        cursor.replay_to(moment);
        cursor
    }

    #[cfg(test)]
    pub fn checkpoints_kept(&self) -> usize {
        self.checkpoints.len()
    }
}
