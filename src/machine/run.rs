//! Runs the interpreter a slice at a time, and does between slices all that it leaves undone.

use super::control::{Next, Resume};
use super::interpret::{Exit, interpret};
use super::processes::{auxiliary, cell_generators, generators};
use super::tally::Tally;
use super::{Ending, Machine, Stop, table};
use crate::card::{DataTerm, p, q};
use crate::diagnostic::Diagnostic;
use crate::limits::{LEAST_WORK, WORK_A_CYCLE};
use crate::storage::{Address, Careful, Fast, Fault, Speed, Symb, Word, map};
use crate::text::counted;

/// What leaving the interpreter and coming back costs, in units of work.
pub const SLICE_WORK: usize = 16;
/// What the least of the processes outside the interpreter costs, and a trapped fault.
const PRIMITIVE_WORK: usize = 48;
const FAULT_WORK: usize = 100;
/// The printer's lines are handed over once there are this many.
const LINES_A_SLICE: usize = 256;

impl Machine {
    /// Runs for about `cycles` cycles, or less if there is much to print or much work is done.
    /// With 1 it does one instruction, or one action of the system. `None` means it can go on.
    pub fn run(&mut self, cycles: u64) -> Option<Ending> {
        let until = self.cycles.saturating_add(cycles);
        let work = cycles.saturating_mul(WORK_A_CYCLE);
        let work_until = self.storage.work.saturating_add(work);
        let mut untallied = Tally::new();
        loop {
            let audited = self.audit.is_some().then(|| self.current_instruction());
            let outcome = self.slice(until, &mut untallied);
            let ending = outcome.err().and_then(|stop| self.recover(stop));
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
        self.storage.word(self.control.cia).q() < q::PRIMITIVE
    }

    /// Does whatever is due, and then runs the interpreter until it needs the machine again.
    fn slice(&mut self, until: u64, untallied: &mut Tally) -> Result<(), Stop> {
        // An audit is slow by nature, and must not bring a sound job to its limit.
        self.add_work(if self.audit.is_some() {
            WORK_A_CYCLE as usize
        } else {
            SLICE_WORK
        });
        self.storage.renew_meter(0);
        if self.cycles >= self.limits.cycles || self.storage.work > LEAST_WORK {
            self.check_limits()?;
        }
        if !self.storage.bookkeeping.erased_files.is_empty() {
            self.storage.drop_erased_files()?;
        }
        if let Some(next) = self.take_due_trap()? {
            return self.go(next);
        }
        let mut word = self.storage.word(self.control.cia);
        let is_primitive = (word.p(), word.q()) == (p::EXECUTE, q::PRIMITIVE);
        if word.q() >= q::START_TRACE && !is_primitive {
            if let Some(next) = self.obey_mark(word)? {
                return self.go(next);
            }
            word = word.with_q(q::DIRECT);
        }
        self.trace()?;

        match self.interpret(word, until, untallied)? {
            Exit::OutOfCycles | Exit::Marked => Ok(()),
            Exit::Primitive(number) => {
                self.add_work(PRIMITIVE_WORK);
                let next = self.primitive(number)?;
                self.go(next)
            }
        }
    }

    /// Lets the interpreter run up to the next thing that is due, and counts the cycles it spent.
    #[inline(always)]
    fn interpret(&mut self, first: Word, until: u64, untallied: &mut Tally) -> Result<Exit, Fault> {
        let is_stepping = self.is_watching() || self.storage.bookkeeping.journal.is_some();
        let is_careful = is_stepping || self.storage.words.len() > map::USUAL_CELLS;
        let to_trap = self.cycles_to_trap();
        let allowed = until.min(self.limits.cycles).saturating_sub(self.cycles);
        let cycles: i64 = if is_stepping {
            1
        } else {
            allowed.min(to_trap).max(1) as i64
        };
        self.storage.renew_meter(cycles);
        self.storage.cycles_left -= 1;

        let (storage, control) = (&mut self.storage, &mut self.control);
        let exit = match self.tally.as_deref_mut() {
            None if is_careful => interpret::<Careful, false>(storage, control, untallied, first),
            None => interpret::<Fast, false>(storage, control, untallied, first),
            Some(tally) => {
                if tally.executed.len() < storage.words.len() {
                    tally.executed = vec![0; storage.words.len()];
                }
                let interpreter = if is_careful {
                    interpret::<Careful, true>
                } else {
                    interpret::<Fast, true>
                };
                interpreter(storage, control, tally, first)
            }
        };

        let mut cells = self.storage.cells();
        match exit {
            Ok(Exit::OutOfCycles | Exit::Marked) => *cells.cycles_left += 1,
            Ok(Exit::Primitive(number)) => {
                // The system's own steps cost no cycle.
                let system_steps = Resume::Process.number()..=Resume::EndOfRun.number();
                *cells.cycles_left += i64::from(system_steps.contains(&number));
                // H1 is set only here, so that what a program reads in it does not depend on
                // where a slice ends.
                let cia = Symb::internal(self.control.cia);
                cells.system(map::H1).set_symb(cia);
            }
            Err(_) => {}
        }
        cells.post_cycles();
        let spent = (cycles - cells.cycles_unspent()) as u64;
        self.cycles += spent;
        self.is_cycle_trap_due |= spent >= to_trap;
        exit
    }

    #[inline(always)]
    fn primitive(&mut self, number: u32) -> Result<Next, Stop> {
        table::dispatch_on_machine(self, number)
            .unwrap_or_else(|| self.system_primitive(Address(number.wrapping_add(map::j(0).0))))
    }

    /// Executes one of the system's own primitives, whose cells follow that of J209.
    fn system_primitive(&mut self, cell: Address) -> Result<Next, Stop> {
        if let Some(speed) = [Speed::Fast, Speed::Slow]
            .into_iter()
            .find(|speed| speed.compacting_routine() == cell)
        {
            return Ok(auxiliary::compact_if_due(self, speed)?.into());
        }
        let resume = Resume::at(cell).ok_or(Fault::Undefined(cell))?;
        Ok(match resume {
            Resume::J18 => generators::resume_j18(&mut self.cpu())?,
            Resume::J100 => generators::resume_j100(&mut self.cpu())?,
            Resume::J101 => cell_generators::resume_j101(&mut self.cpu())?,
            Resume::J102 => cell_generators::resume_j102(&mut self.cpu())?,
            Resume::J103 => cell_generators::resume_j103(&mut self.cpu())?,
            Resume::Process => {
                self.storage.cells().set_h5(true);
                self.cpu().come_back()?.into()
            }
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

    #[inline(never)]
    fn check_limits(&self) -> Result<(), Diagnostic> {
        let limit = self.limits.cycles;
        let cycles = || counted(limit, "cycle");
        if self.cycles >= limit && Resume::at(self.control.cia).is_none() {
            let message = format!("the job has run its limit of {}", cycles());
            return Err(Diagnostic::error("cycle-limit", message)
                .help("look for a loop that never ends, or raise the limit with --max-cycles"));
        }
        if self.storage.work > limit.saturating_mul(WORK_A_CYCLE).max(LEAST_WORK) {
            let message = format!(
                "the job's processes have done all the work that its limit of {} allows",
                cycles()
            );
            return Err(Diagnostic::error("cycle-limit", message).help(
                "raise the limit with --max-cycles, or look near this card for a loop that walks \
                 a long list (as J65 and J126 do), prints, or uses floating point",
            ));
        }
        Ok(())
    }

    #[inline(always)]
    fn cycles_to_trap(&self) -> u64 {
        let never = u64::from(DataTerm::LARGEST);
        if self.storage.word(map::TRAP_CYCLE) == Word::integer(0) {
            return never;
        }
        match [map::H3, map::TRAP_CYCLE].map(|cell| self.storage.word(cell).as_integer()) {
            [Some(now), Some(trap)] if trap > now => (trap - now) as u64,
            _ => never,
        }
    }

    /// Deals with a fault, and with those that follow from it: a structure may have several filed
    /// parts, and moving one in may exhaust available space.
    fn go_on_from(&mut self, mut fault: Fault) -> Result<(), Stop> {
        loop {
            self.add_work(FAULT_WORK);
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
        let stop = match stop {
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
