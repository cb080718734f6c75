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
    /// The work that has been put on the countdown, in all.
    granted: i64,
    /// The work that the job was still allowed as the slice began.
    budget: i64,
}

impl Meter {
    pub fn new(cycles: i64, budget: u64) -> Meter {
        let budget = i64::try_from(budget).unwrap_or(i64::MAX);
        let granted = budget.min(WORK_A_SLICE);
        Meter {
            withheld: 0,
            posted_at: cycles,
            work_left: granted,
            granted,
            budget,
        }
    }

    pub fn work_done(&self) -> u64 {
        (self.granted - self.work_left) as u64
    }

    /// Lets the process that has used up the slice's work finish, if it can do so within reason.
    #[cold]
    fn extend(&mut self, cells: usize) -> Result<(), Fault> {
        if self.granted - self.work_left > self.budget {
            return Err(Fault::WorkLimit);
        }
        if self.granted > WORK_A_SLICE {
            return Err(Fault::Ring);
        }
        let more = (MOST_PASSES * cells as i64).min(self.budget - self.granted);
        (self.granted, self.work_left) = (self.granted + more, self.work_left + more);
        Ok(())
    }
}

impl Default for Meter {
    fn default() -> Meter {
        Meter::new(0, u64::MAX)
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

    /// Counts some work, of no more units than storage has cells. It fails in a ring, and at the job's
    /// limit, so that the error names the process that was spending the work.
    #[inline(always)]
    pub fn add_work(&mut self, work: i64) -> Result<(), Fault> {
        self.bookkeeping.meter.work_left -= work;
        if self.bookkeeping.meter.work_left < 0 {
            self.interrupt();
            self.bookkeeping.meter.extend(self.count())?;
        }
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
        let cell = self.masked(cell);
        if cell == H3 {
            std::hint::cold_path();
            self.post_cycles();
        }
        self.word(cell)
    }

    /// Stores a process's result. A new H3 or W33 moves the cycle at which the trap is due.
    #[inline(always)]
    pub fn set_result(&mut self, cell: Address, word: Word) -> Result<(), Fault> {
        let cell = self.masked(cell);
        if cell == H3 || cell == TRAP_CYCLE {
            std::hint::cold_path();
            self.post_cycles();
            self.interrupt();
        }
        *self.writable(cell)? = word;
        Ok(())
    }
}
