//! Runs the interpreter a slice at a time, and does between slices all that it leaves undone.

use super::control::{Next, Resume};
use super::interpret::{Exit, interpret};
use super::processes::{auxiliary, generators};
use super::tally::Tally;
use super::{Ending, Machine, Stop, table};
use crate::card::DataTerm;
use crate::diagnostic::Diagnostic;
use crate::limits::WORK_A_CYCLE;
use crate::storage::{Address, Fault, Speed, Symb, Word, map};

/// What leaving the interpreter and coming back costs, in steps along a list.
const SLICE_LABOUR: usize = 16;
/// The printer's lines are handed over once there are this many.
const LINES_A_SLICE: usize = 256;

impl Machine {
    /// Runs for about `cycles` cycles, or less if there is much to print or much work is done.
    /// With 1 it does one instruction, or one action of the system. `None` means it can go on.
    pub fn run(&mut self, cycles: u64) -> Option<Ending> {
        let until: u64 = self.cycles.saturating_add(cycles);
        let work_until: u64 = self
            .storage
            .work
            .saturating_add(cycles.saturating_mul(WORK_A_CYCLE));
        let mut untallied: Tally = Tally::new();
        loop {
            let audited: Option<Address> = self.audit.is_some().then(|| self.current_instruction());
            let outcome: Result<(), Stop> = self.slice(until, &mut untallied);
            let ending: Option<Ending> = outcome.err().and_then(|stop| self.recover(stop));
            if let Some(instruction) = audited {
                self.review_journal(instruction);
            }
            if ending.is_some() {
                return ending;
            }
            if self.cycles >= until
                || self.storage.work >= work_until
                || self.devices.printer.lines.len() >= LINES_A_SLICE
            {
                return None;
            }
        }
    }

    /// Whether the CIA is at a program's own instruction, rather than a primitive or the system.
    pub fn is_at_instruction(&self) -> bool {
        self.storage.word(self.control.cia).q() < 5
    }

    fn slice(&mut self, until: u64, untallied: &mut Tally) -> Result<(), Stop> {
        // An audit is slow by nature, and must not bring a sound job to its limit.
        self.labour(if self.audit.is_some() {
            WORK_A_CYCLE as usize
        } else {
            SLICE_LABOUR
        });
        self.storage.renew_meter(0);
        self.check_limits()?;
        if !self.storage.bench.erased_files.is_empty() {
            self.storage.drop_erased_files()?;
        }
        if let Some(next) = self.take_due_trap()? {
            return self.go(next);
        }
        let mut word: Word = self.storage.word(self.control.cia);
        if word.q() > 2 && word.pq() != 0o05 {
            if let Some(next) = self.obey_mark(word)? {
                return self.go(next);
            }
            word = word.with_q(0);
        }
        self.trace()?;

        let is_careful: bool = self.is_watching() || self.storage.bench.journal.is_some();
        let fuel: u64 = if is_careful {
            1
        } else {
            until
                .min(self.limits.cycles)
                .saturating_sub(self.cycles)
                .clamp(1, self.cycles_to_trap())
        };
        self.storage.meter.fuel = fuel as i64;
        let is_tallied: bool = self.tally.is_some();
        let tally: &mut Tally = self.tally.as_deref_mut().unwrap_or(untallied);
        if is_tallied && tally.executed.len() < self.storage.words.len() {
            tally.executed = vec![0; self.storage.words.len()];
        }
        let interpreter = match (is_tallied, is_careful) {
            (false, false) => interpret::<false, false>,
            (true, false) => interpret::<true, false>,
            (false, true) => interpret::<false, true>,
            (true, true) => interpret::<true, true>,
        };
        let exit: Result<Exit, Fault> =
            interpreter(&mut self.storage, &mut self.control, tally, word);

        let spent: i64 = fuel as i64 - self.storage.meter.fuel_left();
        let is_free: bool = matches!(exit, Ok(Exit::Primitive(number)) if (Resume::Process.number()..=Resume::EndOfRun.number()).contains(&number));
        self.count_cycles(spent - i64::from(is_free));
        self.storage.words[map::H1.index()].set_symb(Symb::internal(self.control.cia));
        match exit? {
            Exit::OutOfFuel | Exit::Marked => Ok(()),
            Exit::Primitive(number) => self.primitive(number).and_then(|next| self.go(next)),
        }
    }

    fn primitive(&mut self, number: u32) -> Result<Next, Stop> {
        let cell: Address = Address(number.wrapping_add(map::j(0).0));
        let Some(resume) = Resume::at(cell) else {
            if let Some(speed) = [Speed::Fast, Speed::Slow]
                .into_iter()
                .find(|speed| speed.compacting_routine() == cell)
            {
                return Ok(auxiliary::compact_if_due(self, speed)?.into());
            }
            return table::dispatch_on_machine(self, number)
                .unwrap_or(Err(Fault::Undefined(cell).into()));
        };
        Ok(match resume {
            Resume::J18 => generators::resume_j18(&mut self.core())?,
            Resume::J100 => generators::resume_j100(&mut self.core())?,
            Resume::J101 => generators::resume_j101(&mut self.core())?,
            Resume::J102 => generators::resume_j102(&mut self.core())?,
            Resume::J103 => generators::resume_j103(&mut self.core())?,
            Resume::Process => self.core().come_back()?.into(),
            Resume::Trap | Resume::CycleTrap | Resume::SpaceTrap | Resume::RetryTrap => {
                self.end_trap(resume)?
            }
            Resume::Interrupt | Resume::Snapshot | Resume::MonitorEnd | Resume::ExitSnapshot => {
                self.resume_monitor(resume)?
            }
            Resume::Overlay => self.leave_overlay()?,
            Resume::EndOfRun => return Err(Stop::End(Ending::Completed)),
        })
    }

    fn check_limits(&self) -> Result<(), Diagnostic> {
        let limit: u64 = self.limits.cycles;
        let message: String = if self.cycles >= limit && Resume::at(self.control.cia).is_none() {
            format!("the job has run its limit of {limit} cycles")
        } else if self.storage.work
            > limit
                .saturating_mul(WORK_A_CYCLE)
                .max(crate::limits::LEAST_WORK)
        {
            format!(
                "the job's processes have done all the work that its limit of {limit} cycles allows"
            )
        } else {
            return Ok(());
        };
        Err(Diagnostic::error("cycle-limit", message)
            .mend("look for a loop that never ends, or raise the limit with --max-cycles"))
    }

    fn cycles_to_trap(&self) -> u64 {
        match (
            self.storage.word(map::H3).as_integer(),
            self.storage.word(map::TRAP_CYCLE).as_integer(),
        ) {
            (Some(now), Some(trap)) if trap > now && trap != 0 => (trap - now) as u64,
            _ => u64::from(DataTerm::LARGEST),
        }
    }

    /// Adds to H3, which the interpreter leaves alone while it runs.
    fn count_cycles(&mut self, cycles: i64) {
        self.is_cycle_trap_due |= cycles as u64 >= self.cycles_to_trap();
        self.cycles += cycles as u64;
        if let Some(count) = self.storage.word(map::H3).as_integer() {
            self.storage
                .set_word(map::H3, Word::integer(count + cycles));
        }
    }

    /// A structure may have several filed parts, and moving one in may exhaust available space.
    fn go_on_from(&mut self, mut fault: Fault) -> Result<(), Stop> {
        loop {
            match self.handle_fault(fault) {
                Err(Stop::Fault(another))
                    if matches!(fault, Fault::Filed(_)) && another != fault =>
                {
                    fault = another
                }
                outcome => return self.go(outcome?),
            }
        }
    }

    /// Goes on from a stop if there is a way to, and otherwise tells how the run ended.
    #[cold]
    fn recover(&mut self, stop: Stop) -> Option<Ending> {
        let stop: Stop = match stop {
            Stop::Fault(fault) => self.go_on_from(fault).err()?,
            other => other,
        };
        Some(match stop {
            Stop::Fault(fault) => Ending::Failed(vec![self.locate(self.describe(fault))]),
            Stop::Error(error) => Ending::Failed(vec![self.locate(error)]),
            Stop::End(ending) => ending,
        })
    }
}
