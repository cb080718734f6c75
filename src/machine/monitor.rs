//! Monitor points, snapshots and the trace (manual 15).

use super::control::{Next, Resume};
use super::{Machine, Stop};
use crate::card::q;
use crate::device::Spacing;
use crate::storage::{Address, Expected, Fault, Word, map};

const TRACE_HEADING: &str = concat!(
    "LEVEL CIA                           H5  P Q SYMB    LINK     S    ",
    "    (0)        CONTENTS OF (0)                H3"
);
/// The levels that the trace tells apart by indenting.
const INDENTS: usize = 12;

/// The external trace mode, in the code of W31.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TraceMode {
    Off = 0,
    Full = 1,
    Selective = 2,
}

impl TraceMode {
    pub fn new(code: i64) -> Option<TraceMode> {
        [TraceMode::Off, TraceMode::Full, TraceMode::Selective]
            .into_iter()
            .find(|&mode| mode as i64 == code)
    }
}

impl Machine {
    /// Whether the interpreter must go an instruction at a time: for a trace, or for a trap that is
    /// waiting for the system to finish a step of its own.
    pub(super) fn is_watching(&self) -> bool {
        self.is_trace_on() || self.is_cycle_trap_due || self.storage.bookkeeping.is_space_exhausted
    }

    fn is_trace_on(&self) -> bool {
        self.control.is_tracing || self.trace_mode == TraceMode::Full
    }

    /// Acts on a Q above 2. `None` lets the instruction be interpreted, as if Q were 0.
    pub(super) fn obey_mark(&mut self, word: Word) -> Result<Option<Next>, Fault> {
        match word.q() {
            _ if word.is_available() => Err(Fault::NotA(Expected::Routine, self.control.cia)),
            q::START_TRACE if self.monitored.take() == Some(self.control.cia) => Ok(None),
            q::START_TRACE => self.enter_monitor_point().map(Some),
            q::CONTINUE_TRACE => {
                // A sublist that is reached by a branch or a LINK is on its routine's own level,
                // and must go on tracing with it (manual 15.6).
                self.control.is_tracing |= self.cpu().is_tracing_above();
                Ok(None)
            }
            _ => self.enter_overlay().map(Some),
        }
    }

    fn enter_monitor_point(&mut self) -> Result<Next, Fault> {
        let cia = self.storage.symb_for(self.control.cia);
        let mut cpu = self.cpu();
        // A program list that passes monitor points in a loop ends only once.
        if cpu.top_frame().address() == Resume::MonitorEnd.cell() {
            cpu.cells.cell(map::MONITOR_POINT).set_symb(cia);
        } else {
            let is_tracing_above = cpu.is_tracing_above();
            cpu.push_marked_frame(Resume::MonitorEnd.cell(), is_tracing_above)?;
            cpu.cells.push_on(map::MONITOR_POINT, cia)?;
        }
        self.control.is_tracing = true;
        self.withhold_reserve()?;
        self.read_trace_mode()?;
        if std::mem::take(&mut self.console.is_interrupting)
            && let Some(routine) = self.routine_in(map::EXTERNAL_INTERRUPT)
        {
            return self.cpu().interpose(routine, Resume::Interrupt);
        }
        self.take_snapshot()
    }

    /// 1W31 takes effect at a start card and at each monitor point.
    pub(super) fn read_trace_mode(&mut self) -> Result<(), Fault> {
        let mode = self.cells().setting(map::TRACE_MODE)?;
        self.trace_mode = TraceMode::new(mode).ok_or(Fault::OutOfRange(map::TRACE_MODE))?;
        Ok(())
    }

    fn take_snapshot(&mut self) -> Result<Next, Fault> {
        match self.routine_in(map::MONITOR_START) {
            Some(routine) => self.cpu().interpose(routine, Resume::Snapshot),
            None => Ok(self.pass_monitor_point()),
        }
    }

    fn pass_monitor_point(&mut self) -> Next {
        let cia = self.control.cia;
        // The snapshot may have taken the mark off.
        self.monitored = (self.storage.word(cia).q() == q::START_TRACE).then_some(cia);
        Next::Jump(cia)
    }

    fn end_monitor(&mut self) -> Result<Next, Fault> {
        self.cells().restore(map::MONITOR_POINT)?;
        self.end_system_frame()
    }

    pub(super) fn resume_monitor(&mut self, resume: Resume) -> Result<Next, Fault> {
        if resume == Resume::MonitorEnd {
            return match self.routine_in(map::MONITOR_END) {
                Some(routine) => self.cpu().interpose(routine, Resume::ExitSnapshot),
                None => self.end_monitor(),
            };
        }
        self.cpu().come_back()?;
        match resume {
            Resume::Interrupt => self.take_snapshot(),
            Resume::Snapshot => Ok(self.pass_monitor_point()),
            _ => self.end_monitor(),
        }
    }

    /// The routine that a system cell names, unless that is J0, which is not worth a cycle.
    pub(super) fn routine_in(&self, cell: Address) -> Option<Address> {
        Some(self.storage.word(cell).address())
            .filter(|&routine| routine != map::NO_OPERATION && routine != Address::ZERO)
    }

    /// Prints the current instruction in the layout of Fig. 2, if the trace is on.
    #[inline]
    pub(super) fn trace(&mut self) -> Result<(), Stop> {
        if !self.is_trace_on() || self.trace_mode == TraceMode::Off || !self.is_at_instruction() {
            return Ok(());
        }
        if !std::mem::replace(&mut self.has_trace_heading, true) {
            self.print(Spacing::Single, TRACE_HEADING.to_owned())?;
        }
        self.print(Spacing::Single, self.traced_instruction())
    }

    fn traced_instruction(&self) -> String {
        let storage = &self.storage;
        let (level, word) = (self.control.level, storage.word(self.control.cia));
        let indent = (level.unsigned_abs() as usize + INDENTS - 1) % INDENTS * 2;
        let cia = storage.name(self.control.cia);
        let place = format!("{:indent$}{level:<3} {cia}", "");
        let is_minus = storage.word(map::H5).address() == map::MINUS;
        let h5 = if is_minus { "-" } else { "+" };
        let (p, q) = (word.p(), word.q());
        let (symb, link) = (storage.name(word.address()), storage.name(word.link()));
        let held = storage.word(word.address());
        let s = match q {
            q::INDIRECT => storage.spell(held.symb()).to_string(),
            q::DOUBLY_INDIRECT => storage
                .spell(storage.word(held.address()).symb())
                .to_string(),
            _ => String::new(),
        };
        let top = storage.word(map::H0).symb();
        let kind = if top.is_local() { "2 " } else { "" };
        let input = format!("{kind}{}", storage.spell(top));
        let contents = (!top.is_zero()).then(|| self.contents(top.address()));
        let contents = contents.unwrap_or_default();
        let h3 = storage.word(map::H3).as_integer().unwrap_or(0) + 1;
        format!(
            "{place:35} {h5:2}  {p} {q} {symb:7} {link:8} {s:8} {input:10} {contents:22} {h3:>10}"
        )
    }

    /// A cell as a data term, or as P, Q, SYMB and LINK.
    pub fn contents(&self, cell: Address) -> String {
        let word = self.storage.word(cell);
        if let Some(term) = self.storage.term(cell) {
            return format!("{} {} {term}", word.p(), q::TERM);
        }
        let (symb, link) = (
            self.storage.spell(word.symb()),
            self.storage.name(word.link()),
        );
        format!("{} {} {symb:7} {link}", word.p(), word.q())
    }
}
