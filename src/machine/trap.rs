//! Error traps (manual 21.0).

use super::control::{Next, Resume};
use super::processes::auxiliary;
use super::table::{COPY_LIST, COPY_STRUCTURE, MOVE_IN, READ_BLOCK, WRITE_BLOCK};
use super::{Machine, Stop};
use crate::diagnostic::Diagnostic;
use crate::storage::{Address, Expected, Fault, Symb, map};

impl Machine {
    /// The routine that 1W26 gives for a trap attribute, or else for internal zero.
    fn trap_action(&mut self, attribute: Symb) -> Result<Option<Address>, Fault> {
        let mut cells = self.cells();
        for attribute in [attribute, Symb::ZERO] {
            if let Some((_, value)) = cells.locate_value(map::ERROR_TRAP, attribute)? {
                return Ok(Some(cells.word(value).address()));
            }
        }
        Ok(None)
    }

    /// Starts the trapping action, if there is one.
    pub(super) fn trap(&mut self, attribute: Symb, resume: Resume) -> Result<Option<Next>, Fault> {
        let Some(action) = self.trap_action(attribute)? else {
            return Ok(None);
        };
        let cia = self.storage.symb_for(self.control.cia);
        self.cells().push_on(map::TRAP_ADDRESS, cia)?;
        self.cells().push_on(map::TRAP_SYMBOL, attribute)?;
        self.cpu().interpose(action, resume).map(Some)
    }

    pub(super) fn end_trap(&mut self, resume: Resume) -> Result<Next, Fault> {
        self.cells().restore(map::TRAP_SYMBOL)?;
        self.cells().restore(map::TRAP_ADDRESS)?;
        self.cpu().come_back()?;
        if matches!(resume, Resume::SpaceTrap | Resume::RetryTrap) {
            self.withhold_reserve()?;
        }
        if resume == Resume::RetryTrap {
            self.retried_at = Some(self.cycles);
        }
        Ok(match resume {
            Resume::Trap => Next::Advance,
            _ => Next::Jump(self.control.cia),
        })
    }

    /// Starts the trap on H2 or H3 if it is due. Those two wait for the end of an instruction.
    #[inline]
    pub(super) fn take_due_trap(&mut self) -> Result<Option<Next>, Fault> {
        // The system's own steps are not to be parted, nor a monitor point from its snapshot.
        if Resume::at(self.control.cia).is_some() || self.monitored.is_some() {
            return Ok(None);
        }
        if std::mem::take(&mut self.storage.bookkeeping.is_space_exhausted) {
            return self.trap_on_space(Resume::SpaceTrap).map(Some);
        }
        if std::mem::take(&mut self.is_cycle_trap_due) {
            return self.trap(Symb::regional(map::H3), Resume::CycleTrap);
        }
        Ok(None)
    }

    /// Sets aside the 1W32 cells that let the H2 trap run.
    pub(super) fn withhold_reserve(&mut self) -> Result<(), Fault> {
        let wanted = self.cells().setting(map::RESERVED_SPACE)?;
        let wanted = u32::try_from(wanted).map_err(|_| Fault::OutOfRange(map::RESERVED_SPACE))?;
        self.cells().withhold(wanted)
    }

    /// Deals with a fault that leaves the machine sound. Any other comes back as it was.
    pub(super) fn handle_fault(&mut self, fault: Fault) -> Result<Next, Stop> {
        let process = self.current_process();
        self.storage.renew_meter();
        let attribute = match (fault, process) {
            (Fault::Filed(head), Some(process)) => {
                return auxiliary::meet_filed(self, head, process);
            }
            (Fault::NoSpace, Some(COPY_LIST | COPY_STRUCTURE | MOVE_IN)) => {
                return Ok(self.retry_after_space_trap()?);
            }
            (Fault::Empty(map::H0), _)
            | (Fault::NotA(Expected::Block, _), Some(READ_BLOCK | WRITE_BLOCK)) => Some(map::H0),
            (
                Fault::NotA(..)
                | Fault::OutOfRange(_)
                | Fault::Overflow
                | Fault::DivideCheck
                | Fault::WrongBlock,
                _,
            ) => process.map(map::j),
            _ => None,
        };
        // A fault in one of the system's own steps leaves nowhere to go on from.
        let attribute = attribute
            .filter(|_| Resume::at(self.control.cia).is_none())
            .ok_or(fault)?;
        // J173 and J174 give a message as well as the trap (manual 17.0).
        let message = (attribute == map::H0 && matches!(fault, Fault::NotA(..))).then(|| {
            let error = self.describe(fault);
            self.locate(Diagnostic::warning(error.code, &error.message))
        });
        let action = self.trap(Symb::regional(attribute), Resume::Trap)?;
        let action = action.ok_or(fault)?;
        if let Some(message) = message {
            self.devices.warn(message);
        }
        Ok(action)
    }

    /// A copy may need more than the reserve. It has given back what it took, so it can start again.
    fn retry_after_space_trap(&mut self) -> Result<Next, Fault> {
        let has_just_failed = self.retried_at.is_some_and(|at| self.cycles <= at + 2);
        self.storage.bookkeeping.is_space_exhausted = false;
        if has_just_failed {
            return Err(Fault::NoSpace);
        }
        self.trap_on_space(Resume::RetryTrap)
    }

    fn trap_on_space(&mut self, resume: Resume) -> Result<Next, Fault> {
        let action = self.trap(Symb::regional(map::H2), resume)?;
        action.ok_or(Fault::NoSpace)
    }
}
