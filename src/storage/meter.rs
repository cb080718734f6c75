//! What lets the interpreter run for a while with no checks but two countdowns: its fuel, which is
//! cycles, and the strides that processes take along lists, which count no cycles.

use super::map::{H3, TRAP_CYCLE};
use super::{Address, Cells, Fault, Word};

const STRIDES: i64 = 1 << 20;

#[derive(Clone, Copy, Debug)]
pub struct Meter {
    /// The fuel taken away to stop the interpreter early.
    withheld: i64,
    /// The fuel that was left when H3 was last brought up to date.
    posted_at: i64,
    strides: i64,
    /// The extra strides given to the process that used up the first allowance.
    second_wind: i64,
}

impl Meter {
    pub fn new(fuel: i64) -> Meter {
        Meter {
            withheld: 0,
            posted_at: fuel,
            strides: STRIDES,
            second_wind: 0,
        }
    }

    pub fn strides_taken(&self) -> u64 {
        (STRIDES + self.second_wind - self.strides) as u64
    }
}

impl Default for Meter {
    fn default() -> Meter {
        Meter::new(0)
    }
}

impl<const CAREFUL: bool> Cells<'_, CAREFUL> {
    /// Stops the interpreter after this instruction.
    #[inline(always)]
    pub fn interrupt(&mut self) {
        self.bench.meter.withheld += std::mem::take(self.fuel);
    }

    #[inline(always)]
    pub fn fuel_left(&self) -> i64 {
        *self.fuel + self.bench.meter.withheld
    }

    /// Counts a step of a walk. Only a ring takes one process over all of storage several times.
    #[inline(always)]
    pub fn stride(&mut self) -> Result<(), Fault> {
        self.labour(1)
    }

    /// Counts work that is worth some strides, though no more than storage has cells.
    #[inline(always)]
    pub fn labour(&mut self, strides: i64) -> Result<(), Fault> {
        self.bench.meter.strides -= strides;
        if self.bench.meter.strides >= 0 {
            return Ok(());
        }
        std::hint::cold_path();
        if self.bench.meter.second_wind > 0 {
            return Err(Fault::Ring);
        }
        self.interrupt();
        self.bench.meter.second_wind = 6 * self.words.len() as i64;
        self.bench.meter.strides += self.bench.meter.second_wind;
        Ok(())
    }

    /// Adds to H3 the cycles run since this was last done. The interpreter counts only its fuel.
    #[inline]
    pub fn post_cycles(&mut self) {
        let fuel_left = self.fuel_left();
        let cycles = std::mem::replace(&mut self.bench.meter.posted_at, fuel_left) - fuel_left;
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
