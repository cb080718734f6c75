//! What lets the interpreter run for a while with no checks but two countdowns.

/// Counts down cycles, and the cells that processes walk over, which count no cycles.
#[derive(Clone, Copy, Debug, Default)]
pub struct Meter {
    /// The interpreter stops between instructions once this is not positive.
    pub fuel: i64,
    withheld: i64,
    strides: i64,
    /// The extra strides given to the process that used up the first allowance.
    second_wind: i64,
}

const STRIDES: i64 = 1 << 20;

impl Meter {
    pub fn new(fuel: i64) -> Meter {
        Meter {
            fuel,
            withheld: 0,
            strides: STRIDES,
            second_wind: 0,
        }
    }

    /// Stops the interpreter after this instruction.
    #[inline(always)]
    pub fn interrupt(&mut self) {
        self.withheld += self.fuel;
        self.fuel = 0;
    }

    pub fn fuel_left(&self) -> i64 {
        self.fuel + self.withheld
    }

    pub fn strides_taken(&self) -> u64 {
        (STRIDES + self.second_wind - self.strides) as u64
    }

    /// Counts a step along a list. False means that one process has gone over all `cells` of
    /// storage several times, which only a ring can make it do.
    #[inline(always)]
    pub fn stride(&mut self, cells: usize) -> bool {
        self.strides -= 1;
        if self.strides >= 0 {
            return true;
        }
        std::hint::cold_path();
        if self.second_wind > 0 {
            return false;
        }
        self.interrupt();
        self.second_wind = 4 * cells as i64;
        self.strides += self.second_wind;
        true
    }
}
