//! Meters a run: its cycles, and its work.
//!
//! Cycles are the machine's own time, which H3 shows. One cycle may walk a long list or print a
//! line, so they do not bound the host's time. Work does: its unit is one step along a list, and
//! whatever else is slow adds the units that it is worth. Within the interpreter both are countdowns.

use super::map::{H3, TRAP_CYCLE};
use super::{Address, Cells, Fault, Form, Word};

/// The work after which the interpreter stops, so that the job's limit can be checked.
const WORK_A_SLICE: i64 = 1 << 20;
/// No process goes over all of storage this many times, unless it is caught in a ring.
const MOST_PASSES: i64 = 6;

/// The countdowns of one slice of a run.
#[derive(Clone, Copy, Debug)]
pub struct Meter {
    /// The cycles that were taken away to stop the interpreter early.
    withheld: i64,
    /// The cycles that were left when H3 was last brought up to date.
    posted_at: i64,
    work_left: i64,
    /// The work that was added so that the process which used up the slice's could finish.
    extension: i64,
}

impl Meter {
    pub fn new(cycles: i64) -> Meter {
        Meter {
            withheld: 0,
            posted_at: cycles,
            work_left: WORK_A_SLICE,
            extension: 0,
        }
    }

    pub fn work_done(&self) -> u64 {
        (WORK_A_SLICE + self.extension - self.work_left) as u64
    }
}

impl Default for Meter {
    fn default() -> Meter {
        Meter::new(0)
    }
}

impl<F: Form> Cells<'_, F> {
    /// Stops the interpreter after this instruction.
    #[inline(always)]
    pub fn interrupt(&mut self) {
        self.bookkeeping.meter.withheld += std::mem::take(self.cycles_left);
    }

    #[inline(always)]
    pub fn cycles_unspent(&self) -> i64 {
        *self.cycles_left + self.bookkeeping.meter.withheld
    }

    /// Counts some work, of no more units than storage has cells. It fails in a ring.
    #[inline(always)]
    pub fn add_work(&mut self, work: i64) -> Result<(), Fault> {
        self.bookkeeping.meter.work_left -= work;
        if self.bookkeeping.meter.work_left >= 0 {
            return Ok(());
        }
        std::hint::cold_path();
        if self.bookkeeping.meter.extension > 0 {
            return Err(Fault::Ring);
        }
        self.interrupt();
        self.bookkeeping.meter.extension = MOST_PASSES * self.words.len() as i64;
        self.bookkeeping.meter.work_left += self.bookkeeping.meter.extension;
        Ok(())
    }

    /// Adds to H3 the cycles run since this was last done. The interpreter only counts down.
    #[inline]
    pub fn post_cycles(&mut self) {
        let cycles_unspent = self.cycles_unspent();
        let cycles = std::mem::replace(&mut self.bookkeeping.meter.posted_at, cycles_unspent)
            - cycles_unspent;
        if let Some(count) = self.words[H3.index()].as_integer() {
            self.words[H3.index()] = Word::integer(count + cycles);
        }
    }

    /// The word of a process's operand, which may be H3.
    #[inline(always)]
    pub fn operand(&mut self, cell: Address) -> Word {
        if cell == H3 {
            std::hint::cold_path();
            self.post_cycles();
        }
        self.word(cell)
    }

    /// Stores a process's result. A new H3 or W33 moves the cycle at which the trap is due.
    #[inline(always)]
    pub fn set_result(&mut self, cell: Address, word: Word) -> Result<(), Fault> {
        if cell == H3 || cell == TRAP_CYCLE {
            std::hint::cold_path();
            self.post_cycles();
            self.interrupt();
        }
        *self.writable(cell)? = word;
        Ok(())
    }
}
