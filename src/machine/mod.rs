//! The IPL computer.
//!
//! A cell holds one word: P, Q, SYMB and LINK. In each cycle the interpreter applies Q to SYMB for
//! the designated symbol S, applies P to S, and advances along LINK (manual 3.15). H0 carries
//! inputs and outputs, H1 the places to return to, H2 available space, H3 the cycle count and H5
//! the result of the last test.
//!
//! [`interpret`] runs the common instructions and processes with its registers in hand. For all
//! else it comes back to [`run`]: input and output, the monitor, traps, and the limits. All state
//! is in storage or in [`Control`], never on the host's stack, so a run can stop at any
//! instruction. It ends in one of the ways of [`Ending`].

mod audit;
mod complaint;
mod control;
mod interpret;
mod monitor;
mod overlay;
mod post_mortem;
mod processes;
mod restart;
mod run;
pub mod table;
mod tally;
mod trap;

use std::collections::VecDeque;

pub use control::Control;
pub use run::SLICE_WORK;
pub use tally::Tally;

use crate::card::{DataTerm, Symbol};
use crate::device::page::PAGE_WIDTH;
use crate::device::{Devices, Unit};
use crate::diagnostic::Diagnostic;
use crate::limits::Limits;
use crate::loader::{self, InternalSymbols, Loaded, Loader, Warned};
use crate::storage::{Address, Fault, Storage, Word, map};
use control::{Next, Resume};
use monitor::TraceMode;

/// Fig. 2 of the manual shows the first instruction as cycle 5.
const START_UP_CYCLES: i64 = 4;

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The first routine finished.
    Completed,
    /// J7. The machine stands at the next instruction, and can go on.
    Halted,
    /// Never empty. Only loading gives more than one.
    Failed(Vec<Diagnostic>),
}

/// What keeps a process from going on to the next instruction.
#[derive(Debug)]
pub enum Stop {
    Fault(Fault),
    /// An error of a device or limit, still to be given the program's place.
    Error(Diagnostic),
    End(Ending),
}

/// What the operator has keyed in for J141.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyed {
    Symbol(Symbol),
    Term(DataTerm),
}

/// The console as the operator left it for a job.
#[derive(Clone, Debug, Default)]
pub struct Console {
    pub keyed: VecDeque<Keyed>,
    /// The external interrupt signal, which the first monitor point takes.
    pub is_interrupting: bool,
}

#[derive(Clone, Debug)]
pub struct Machine {
    pub storage: Storage,
    pub devices: Devices,
    pub control: Control,
    pub console: Console,
    pub limits: Limits,
    /// Of the whole job. H3 is the program's to reset, and a restart sets it back.
    pub cycles: u64,
    /// Kept only for a job that will print its statistics.
    pub tally: Option<Box<Tally>>,
    /// The instruction of the last J7.
    pub halted_at: Address,
    audit: Option<Box<audit::Audit>>,
    internals: InternalSymbols,
    warned: Warned,
    /// The width that the job has set for the standard print line.
    print_columns: Option<usize>,
    trace_mode: TraceMode,
    /// The monitor point whose snapshot is done, and whose own instruction comes next.
    monitored: Option<Address>,
    has_trace_heading: bool,
    /// H3 has reached W33, and the trap is still to be taken.
    is_cycle_trap_due: bool,
    /// The cycle at which a process that had run out of space was last tried again.
    retried_at: Option<u64>,
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Stop {
        Stop::Fault(fault)
    }
}

impl From<Diagnostic> for Stop {
    fn from(error: Diagnostic) -> Stop {
        Stop::Error(error)
    }
}

impl Machine {
    pub fn new(devices: Devices, limits: Limits) -> Machine {
        Machine {
            storage: Storage::new(),
            devices,
            control: Control::default(),
            console: Console::default(),
            limits,
            cycles: 0,
            tally: None,
            halted_at: Address::ZERO,
            audit: None,
            internals: InternalSymbols::new(),
            warned: Warned::default(),
            print_columns: None,
            trace_mode: TraceMode::Selective,
            monitored: None,
            has_trace_heading: false,
            is_cycle_trap_due: false,
            retried_at: None,
        }
    }

    /// Gives the standard print line, which W24 names at first, exactly `columns` columns, from 1
    /// to 132. The width holds after a restart too. Lines that type-3 cards reserve keep their own.
    pub fn set_print_columns(&mut self, columns: usize) {
        self.print_columns = Some(columns.clamp(1, PAGE_WIDTH));
        self.apply_print_columns();
    }

    fn apply_print_columns(&mut self) {
        if let Some(columns) = self.print_columns {
            self.storage.set_standard_line(columns);
        }
    }

    /// Loads a program from the hopper into fresh storage, and stands ready at its first instruction.
    pub fn load(&mut self) -> Result<(), Vec<Diagnostic>> {
        let loader = Loader::initial(
            &mut self.storage,
            &mut self.devices,
            &mut self.internals,
            &mut self.warned,
            self.limits.cells,
        );
        let started = match loader.load()? {
            Loaded::Start(routine) => self.start(routine),
            Loaded::Restart(unit, card) => self.restart(unit, &card).and_then(|next| self.go(next)),
            Loaded::NoStartCard => return Err(vec![loader::no_start_card(&self.devices)]),
        };
        started.map_err(|stop| match stop {
            Stop::Fault(fault) => vec![self.describe(fault)],
            Stop::Error(error) => vec![error],
            Stop::End(Ending::Failed(errors)) => errors,
            Stop::End(_) => Vec::new(),
        })
    }

    /// Clears storage for another [`Machine::load`], if the hopper holds a restart for this job.
    pub fn clear_for_restart(&mut self) -> bool {
        let has_restart = self.devices.hopper.open_restart();
        if has_restart {
            self.settle_tally();
            self.storage = Storage {
                work: self.storage.work,
                ..Storage::new()
            };
            self.apply_print_columns();
        }
        has_restart
    }

    /// Whether a cell was loaded as an instruction. Its Q of 1 then does not make it a data term.
    pub fn is_instruction(&self, cell: Address) -> bool {
        self.storage
            .sources
            .of(cell)
            .is_some_and(|source| source.is_instruction)
    }

    fn start(&mut self, routine: Address) -> Result<(), Stop> {
        Resume::define_cells(&mut self.storage);
        if self.storage.word(map::H3) == Word::integer(0) {
            self.storage
                .set_word(map::H3, Word::integer(START_UP_CYCLES));
        }
        self.withhold_reserve()?;
        self.read_trace_mode()?;
        // The system's own two levels. With them a program's first new cell is that of Fig. 2.
        self.core().push_frame(Resume::EndOfRun.cell())?;
        self.core().push_frame(Resume::EndOfRun.cell())?;
        self.control = Control {
            cia: routine,
            previous: routine,
            level: 1,
            is_tracing: false,
        };
        Ok(())
    }

    /// The unit that a system cell such as W18 gives.
    fn unit(&mut self, cell: Address) -> Result<Unit, Fault> {
        Unit::new(self.storage.cells().setting(cell)?).ok_or(Fault::OutOfRange(cell))
    }

    /// Counts labour that no cycle or stride measures, in steps along a list.
    fn labour(&mut self, steps: usize) {
        self.storage.work += steps as u64;
    }

    #[inline]
    fn go(&mut self, next: Next) -> Result<(), Stop> {
        Ok(self.core().go(next)?)
    }
}

#[cfg(test)]
mod tests;
