//! Routines on auxiliary storage, which take turns in one buffer (manual 10.2).

use super::Machine;
use super::control::{Next, Resume};
use crate::storage::{Expected, Fault, Symb, map};

impl Machine {
    /// Interprets a control word with Q = 6 or 7.
    pub(super) fn enter_overlay(&mut self) -> Result<Next, Fault> {
        let control_word = self.control.cia;
        let load = self.storage.load_of(control_word);
        let load = load.ok_or(Fault::NotA(Expected::Routine, control_word))?;
        if self.storage.current_load() != Some(load) {
            let mut cpu = self.cpu();
            // After a LINK from one buffer-load to another, the first is not wanted back.
            if cpu.top_frame().address() == Resume::Overlay.cell() {
                cpu.cells.pop_from(map::H4)?;
            } else {
                let is_tracing_above = cpu.is_tracing_above();
                cpu.push_marked_frame(Resume::Overlay.cell(), is_tracing_above)?;
            }
            cpu.cells.push_on(map::H4, Symb::regional(control_word))?;
            self.refill_buffer();
        }
        Ok(Next::Jump(self.storage.word(control_word).address()))
    }

    pub(super) fn leave_overlay(&mut self) -> Result<Next, Fault> {
        self.cells().pop_from(map::H4)?;
        self.refill_buffer();
        self.end_system_frame()
    }

    /// Goes on with the ASCEND that a frame of the system's has held up.
    pub(super) fn end_system_frame(&mut self) -> Result<Next, Fault> {
        self.cpu().come_back().map(Next::from)
    }

    fn refill_buffer(&mut self) {
        if let Some(tally) = &mut self.tally {
            let (origin, size) = self.storage.auxiliary.buffer;
            tally.settle(&self.storage, origin.index()..origin.plus(size).index());
        }
        self.add_work(self.storage.auxiliary.buffer.1 as usize);
        self.storage.bring_in_current();
    }
}
