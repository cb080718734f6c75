//! Runs the interpreter a slice at a time, and does between slices all that it leaves undone.

use super::control::{Next, Resume};
use super::interpret::{Exit, interpret};
use super::processes::{auxiliary, cell_generators, generators};
use super::tally::Tally;
use super::{Ending, Machine, Stop, table};
use crate::card::{DataTerm, p, q};
use crate::diagnostic::Diagnostic;
use crate::limits::{LEAST_WORK, WORK_A_CYCLE};
use crate::storage::{Address, Careful, Fast, Fault, Large, Speed, Symb, Word, map};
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
            let instruction = self.is_audited().then(|| self.current_instruction());
            if let (Some(audit), Some(it)) = (&mut self.storage.bookkeeping.audit, instruction) {
                audit.begin(it);
            }
            let outcome = self.slice(until, &mut untallied);
            let ending = outcome.err().and_then(|stop| self.recover(stop));
            if instruction.is_some() {
                self.report_misuses();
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
        self.add_work(SLICE_WORK);
        self.storage.renew_meter();
        if self.cycles >= self.limits.cycles && Resume::at(self.control.cia).is_none() {
            return Err(self.cycle_limit().into());
        }
        if !self.storage.bookkeeping.erased_files.is_empty() {
            self.storage.drop_erased_files()?;
        }
        if let Some(next) = self.take_due_trap()? {
            return self.proceed(next);
        }
        let word = self.storage.word(self.control.cia);
        let is_primitive = (word.p(), word.q()) == (p::EXECUTE, q::PRIMITIVE);
        let is_marked = word.q() >= q::START_TRACE && !is_primitive;
        if is_marked && let Some(next) = self.obey_mark(word)? {
            return self.proceed(next);
        }
        if self.is_watching() {
            self.trace()?;
            self.check_work()?;
        }

        match self.interpret(is_marked, until, untallied)? {
            Exit::OutOfCycles | Exit::Marked => Ok(()),
            Exit::Primitive(number) => {
                self.add_work(PRIMITIVE_WORK);
                let next = self.primitive(number)?;
                self.proceed(next)
            }
        }
    }

    /// Goes on after something that the machine has done. The limit of work is checked first, so
    /// that its error names the process and the card that spent the work.
    fn proceed(&mut self, next: Next) -> Result<(), Stop> {
        self.check_work()?;
        self.go(next)
    }

    fn work_limit(&self) -> u64 {
        let work = self.limits.cycles.saturating_mul(WORK_A_CYCLE);
        work.max(LEAST_WORK)
    }

    fn check_work(&self) -> Result<(), Fault> {
        let is_within = self.storage.work <= self.work_limit();
        is_within.then_some(()).ok_or(Fault::WorkLimit)
    }

    /// Lets the interpreter run up to the next thing that is due, and counts the cycles it spent.
    #[inline(always)]
    fn interpret(
        &mut self,
        is_marked: bool,
        until: u64,
        untallied: &mut Tally,
    ) -> Result<Exit, Fault> {
        let to_trap = self.cycles_to_trap();
        let allowed = until.min(self.limits.cycles).saturating_sub(self.cycles);
        let cycles = match self.is_watching() {
            true => 1,
            false => allowed.min(to_trap).max(1) as i64,
        };
        self.storage.start_meter(cycles, self.work_limit());

        let is_large = self.storage.words.len() > map::USUAL_CELLS;
        let interpreter = match &self.tally {
            _ if self.is_watching() || self.is_audited() => interpret::<Careful, true>,
            Some(_) if is_large => interpret::<Large, true>,
            None if is_large => interpret::<Large, false>,
            Some(_) => interpret::<Fast, true>,
            None => interpret::<Fast, false>,
        };
        let slots = self.storage.words.len().next_power_of_two();
        if let Some(tally) = &mut self.tally
            && tally.executed.len() < slots
        {
            tally.executed = vec![0; slots];
        }
        let tally = self.tally.as_deref_mut().unwrap_or(untallied);
        let exit = interpreter(&mut self.storage, &mut self.control, tally, is_marked);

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

    #[cold]
    fn cycle_limit(&self) -> Diagnostic {
        let limit = counted(self.limits.cycles, "cycle");
        let message = format!("the job has run its limit of {limit}");
        Diagnostic::error("cycle-limit", message)
            .help("look for a loop that never ends, or raise the limit with --max-cycles")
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
                outcome => return self.proceed(outcome?),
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
