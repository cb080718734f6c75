//! The IPL computer, which executes the lists that the loader has put in storage.
//!
//! # The cell
//!
//! ```text
//! +---+---+------+------+    P     the operation: execute, input, output, restore, preserve,
//! | P | Q | SYMB | LINK |          replace, copy or branch
//! +---+---+------+------+    Q     how many times to follow SYMB, for the designated symbol S
//!                            LINK  the next cell of the list, or 0 at its end
//! ```
//!
//! Routines and data are both lists of such cells. H0 is the stack of inputs and outputs, whose top
//! is written (0). H1 is the stack of places to return to, H2 is the list of free cells, H3 counts
//! cycles, and H5 holds the result of the last test.
//!
//! # The cycle (manual 3.15)
//!
//! ```text
//! +--> fetch the word at the current instruction address (CIA), and apply Q to find S
//! |      |-- P = 1 to 7: operate on S ---------------------------------+
//! |      |-- P = 0, S is a primitive: do that process (table.rs) ------+
//! +------+-- P = 0, S is a routine: DESCEND, pushing the CIA on H1     |
//! |                                                                    |
//! +--- ADVANCE along LINK; while that is 0, ASCEND by popping H1 <-----+
//! ```
//!
//! # The forms of the interpreter
//!
//! ```text
//! Machine::run        between slices: input and output, traces, traps and limits   (run.rs)
//!   |-- interpret::<Fast>      an ordinary run, a slice of many cycles at a time   (interpret.rs)
//!   |-- interpret::<Large>     the same code, for more than 65,536 cells
//!   '-- interpret::<Careful>   the same code, with what a trace or an audit needs
//! ```
//!
//! All state is in storage or in [`Control`], and none is on the host's stack. So a run can be
//! stopped, copied or saved at any instruction. It ends in one of the ways of [`Ending`].

mod audit;
mod control;
mod interpret;
mod location;
mod messages;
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
use crate::storage::{Address, Cells, Fault, Storage, Word, clone_by_fields, map};
use control::{Next, Resume};
use monitor::TraceMode;

/// The trace of the manual's sample run (its Fig. 2) shows the first instruction as cycle 5.
const START_UP_CYCLES: Word = Word::integer(4);

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The first routine finished.
    Completed,
    /// J7 was executed. The machine stands at the next instruction, and can go on.
    Halted,
    /// The run failed. There is at least one error, and only loading gives more.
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

/// One IPL computer, with its storage and devices. It is a plain value that touches no file or
/// clock, so a copy of it goes on from the same place.
#[derive(Debug)]
pub struct Machine {
    pub storage: Storage,
    pub devices: Devices,
    pub control: Control,
    pub console: Console,
    pub limits: Limits,
    /// The whole job has run this many. H3 may differ, since a program or a restart can reset it.
    pub cycles: u64,
    /// These counts are kept only for a job that will print its statistics.
    pub tally: Option<Box<Tally>>,
    /// The instruction of the last J7.
    pub halted_at: Address,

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

clone_by_fields!(Machine:
    storage devices control console limits cycles tally halted_at internals warned print_columns
    trace_mode monitored has_trace_heading is_cycle_trap_due retried_at
);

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
        let source = self.storage.sources.of(cell);
        source.is_some_and(|source| source.is_instruction)
    }

    fn start(&mut self, routine: Address) -> Result<(), Stop> {
        Resume::define_cells(&mut self.storage);
        if self.storage.word(map::H3) == Word::integer(0) {
            self.storage.set_word(map::H3, START_UP_CYCLES);
        }
        self.withhold_reserve()?;
        self.read_trace_mode()?;
        // The system has two levels of its own, so that a program's first new cell has the same
        // address as in the manual's sample run.
        self.cpu().push_frame(Resume::EndOfRun.cell())?;
        self.cpu().push_frame(Resume::EndOfRun.cell())?;
        self.control = Control {
            cia: routine,
            previous: routine,
            level: 1,
            is_tracing: false,
        };
        Ok(())
    }

    fn cells(&mut self) -> Cells<'_> {
        self.storage.cells()
    }

    /// The unit that a system cell such as W18 gives.
    fn unit(&mut self, cell: Address) -> Result<Unit, Fault> {
        Unit::new(self.cells().setting(cell)?).ok_or(Fault::OutOfRange(cell))
    }

    /// Counts work that is done outside the interpreter.
    fn add_work(&mut self, steps: usize) {
        self.storage.work += steps as u64;
    }

    #[inline]
    fn go(&mut self, next: Next) -> Result<(), Stop> {
        let mut cpu = self.cpu();
        let link = cpu.link_for(next)?;
        let cell = cpu.ascend_from(link)?;
        cpu.advance_to(cell);
        Ok(())
    }
}

#[cfg(test)]
mod tests;
