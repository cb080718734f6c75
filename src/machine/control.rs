//! Where the machine is: the current instruction, and H1's record of where to return (manual 3.13).
//!
//! A cell of H1's push down list is a frame. Its SYMB is the cell to ADVANCE from on ascending, and
//! its P the trace mark of that level. When the system must act as a routine ends, the frame names
//! a [`Resume`] cell, a primitive that links to itself. So ASCEND needs no special cases.

use super::Machine;
use crate::storage::map::{self, H1};
use crate::storage::{Address, Careful, Cells, Fault, Form, Storage, Word};

/// The registers of the interpreter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Control {
    /// The current instruction address.
    pub cia: Address,
    /// The CIA before this one. A primitive that is executed as a LINK has no card but this one's.
    pub previous: Address,
    /// The depth of calls, which is 1 in the first routine.
    pub level: i32,
    /// Whether this level is marked for tracing.
    pub is_tracing: bool,
}

/// Where control goes after a process.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Next {
    Advance,
    Jump(Address),
}

/// The system's own primitives, by which it gets control back from a routine. Their cells follow
/// those of the J region, which are reserved up to J209.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resume {
    J18,
    J100,
    J101,
    J102,
    J103,
    /// Ends J105, with H5+, after 1W38 or 1W42.
    Process,
    /// Ends a trap, and goes on after the trapped process.
    Trap,
    /// Ends a trap that came between two instructions.
    CycleTrap,
    SpaceTrap,
    /// Ends the H2 trap, and tries again the process that ran out.
    RetryTrap,
    /// Goes on after the interrupt routine 1W14, at a monitor point.
    Interrupt,
    /// Goes on after the snapshot routine 1W12.
    Snapshot,
    /// Takes control as a marked routine ends.
    MonitorEnd,
    /// Goes on after the snapshot routine 1W13.
    ExitSnapshot,
    /// Takes control as an auxiliary routine ends.
    Overlay,
    EndOfRun,
}

/// The cells and the registers together, for a process that changes the flow of control. In the
/// fast form, this level's trace mark is known to be off.
pub struct Cpu<'a, F: Form = Careful> {
    pub cells: Cells<'a, F>,
    // These are the fields of `Control`. The interpreter lends its own copy of the CIA.
    pub cia: &'a mut Address,
    pub previous: &'a mut Address,
    pub level: &'a mut i32,
    pub is_tracing: &'a mut bool,
}

impl From<()> for Next {
    #[inline(always)]
    fn from((): ()) -> Next {
        Next::Advance
    }
}

impl Resume {
    /// Restart images hold these by number, so new ones go at the end.
    const ALL: [Resume; 16] = [
        Resume::J18,
        Resume::J100,
        Resume::J101,
        Resume::J102,
        Resume::J103,
        Resume::Process,
        Resume::Trap,
        Resume::CycleTrap,
        Resume::SpaceTrap,
        Resume::RetryTrap,
        Resume::Interrupt,
        Resume::Snapshot,
        Resume::MonitorEnd,
        Resume::ExitSnapshot,
        Resume::Overlay,
        Resume::EndOfRun,
    ];

    pub const fn number(self) -> u32 {
        map::J_CELLS + self as u32
    }

    pub const fn cell(self) -> Address {
        map::j(self.number())
    }

    pub fn at(cell: Address) -> Option<Resume> {
        let index = map::j_number(cell).checked_sub(map::J_CELLS)?;
        Resume::ALL.get(index as usize).copied()
    }

    pub fn define_cells(storage: &mut Storage) {
        for cell in Resume::ALL.map(Resume::cell) {
            storage.set_word(cell, Word::primitive(cell).with_link(cell));
        }
    }
}

impl<F: Form> Cpu<'_, F> {
    #[inline(always)]
    pub fn is_tracing(&self) -> bool {
        F::IS_CAREFUL && *self.is_tracing
    }

    /// Only the careful interpreter traces, so turning the mark on must stop the other.
    #[inline(always)]
    pub fn set_tracing(&mut self, is_tracing: bool) {
        if is_tracing {
            std::hint::cold_path();
            *self.is_tracing = true;
            self.cells.interrupt();
        } else if F::IS_CAREFUL {
            *self.is_tracing = false;
        }
    }

    /// The frame of the level above.
    #[inline(always)]
    pub fn top_frame(&mut self) -> Word {
        let frame = self.cells.system(H1).link();
        self.cells.word(frame)
    }

    #[inline(always)]
    pub fn is_tracing_above(&mut self) -> bool {
        self.top_frame().pq() != 0
    }

    #[inline(always)]
    pub fn push_frame(&mut self, cell: Address) -> Result<(), Fault> {
        self.push_marked_frame(cell, self.is_tracing())
    }

    #[inline(always)]
    pub fn push_marked_frame(&mut self, cell: Address, is_tracing: bool) -> Result<(), Fault> {
        let frame = self.new_frame(cell, is_tracing)?;
        self.cells.system(H1).set_link(frame);
        Ok(())
    }

    #[inline(always)]
    fn new_frame(&mut self, cell: Address, is_tracing: bool) -> Result<Address, Fault> {
        let below = self.cells.system(H1).link();
        let word = Word::new(u8::from(is_tracing), 0, cell, below);
        self.cells.take(word)
    }

    /// Restores H1 and the trace mark, goes up so many levels, and gives the cell that the frame
    /// named.
    #[inline(always)]
    fn pop_frame(&mut self, levels: i32) -> Result<Address, Fault> {
        let cell = self.cells.system(H1).link();
        let cell = self.cells.masked(cell);
        if cell == Address::ZERO {
            std::hint::cold_path();
            return Err(Fault::Empty(H1));
        }
        let frame = self.cells.cell(cell).without_link();
        let below = self.cells.cell(cell).link();
        self.cells.system(H1).set_link(below);
        *self.level = self.level.wrapping_sub(levels);
        self.cells.give(cell);
        self.set_tracing(frame.pq() != 0);
        Ok(self.cells.masked(frame.address()))
    }

    /// Does DESCEND, so as to come back to `cell`.
    #[inline(always)]
    pub fn descend(&mut self, cell: Address) -> Result<(), Fault> {
        let frame = self.new_frame(cell, self.is_tracing())?;
        *self.level = self.level.wrapping_add(1);
        self.cells.system(H1).set_link(frame);
        self.set_tracing(false);
        Ok(())
    }

    /// Executes a routine in place of the current primitive.
    #[inline(always)]
    pub fn execute(&mut self, routine: Address) -> Result<Next, Fault> {
        let is_link = self.cells.word(*self.cia).is_primitive();
        if !is_link {
            self.descend(*self.cia)?;
        }
        Ok(Next::Jump(routine))
    }

    /// Executes a generator's subprocess, which is on the level of the superroutine.
    #[inline(always)]
    pub fn fire(&mut self, subprocess: Address, resume: Resume) -> Result<Next, Fault> {
        self.push_frame(resume.cell())?;
        Ok(Next::Jump(subprocess))
    }

    /// Undoes the ASCEND through a frame that was no level of its own.
    #[inline(always)]
    pub fn stay_on_level(&mut self) {
        *self.level = self.level.wrapping_add(1);
    }

    /// Executes a routine on the system's behalf. `resume` will find the current address on H1.
    pub fn interpose(&mut self, routine: Address, resume: Resume) -> Result<Next, Fault> {
        self.push_frame(*self.cia)?;
        self.descend(resume.cell())?;
        Ok(Next::Jump(routine))
    }

    /// Goes back to the address that a process left on H1 while it ran other routines.
    #[inline(always)]
    pub fn come_back(&mut self) -> Result<(), Fault> {
        *self.cia = self.pop_frame(0)?;
        Ok(())
    }

    /// The LINK of the current instruction. It is read afresh, since an instruction may change
    /// itself.
    #[inline(always)]
    pub fn link(&mut self) -> Address {
        self.cells.cell(*self.cia).link()
    }

    #[inline(always)]
    pub fn link_for(&mut self, next: Next) -> Result<Address, Fault> {
        match next {
            Next::Advance => Ok(self.link()),
            Next::Jump(Address::ZERO) => {
                std::hint::cold_path();
                Err(Fault::Undefined(Address::ZERO))
            }
            Next::Jump(cell) => Ok(cell),
        }
    }

    /// Does ASCEND for as long as `link` is a termination, and gives the link that is not.
    #[inline(always)]
    pub fn ascend_from(&mut self, mut link: Address) -> Result<Address, Fault> {
        if link == Address::ZERO {
            link = self.ascend()?;
            while link == Address::ZERO {
                std::hint::cold_path();
                self.cells.add_work(1)?;
                link = self.ascend()?;
            }
        }
        Ok(link)
    }

    #[inline(always)]
    fn ascend(&mut self) -> Result<Address, Fault> {
        *self.cia = self.pop_frame(1)?;
        Ok(self.link())
    }

    /// Does ADVANCE, to the instruction in `cell`.
    #[inline(always)]
    pub fn advance_to(&mut self, cell: Address) {
        *self.previous = std::mem::replace(self.cia, self.cells.masked(cell));
    }
}

impl Machine {
    pub(super) fn cpu(&mut self) -> Cpu<'_> {
        Cpu {
            cells: self.storage.cells(),
            cia: &mut self.control.cia,
            previous: &mut self.control.previous,
            level: &mut self.control.level,
            is_tracing: &mut self.control.is_tracing,
        }
    }

    /// The instructions that wait on H1, innermost first.
    pub fn callers(&self) -> impl Iterator<Item = Address> {
        self.nearest_callers(usize::MAX)
    }

    /// The callers among the first `frames` of H1, which a program may have tied in a ring.
    pub fn nearest_callers(&self, frames: usize) -> impl Iterator<Item = Address> {
        let frames = self.storage.walk(H1).skip(1).take(frames);
        let cells = frames.map(|(_, frame)| frame.address());
        cells.filter(|&cell| Resume::at(cell).is_none())
    }
}
