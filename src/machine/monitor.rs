//! Monitor points, snapshots and the trace (manual 15).

use super::control::{Next, Resume};
use super::{Machine, Stop};
use crate::card::Symbol;
use crate::device::Spacing;
use crate::storage::{Address, Expected, Fault, Symb, Word, map};

/// The levels that the trace tells apart by indenting.
const INDENTS: usize = 12;
/// What formatting a line costs, in steps along a list.
pub const LINE_LABOUR: usize = 400;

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
        self.is_trace_on() || self.is_cycle_trap_due || self.storage.bench.is_space_exhausted
    }

    fn is_trace_on(&self) -> bool {
        self.control.is_tracing || self.trace_mode == TraceMode::Full
    }

    /// Acts on a Q above 2. `None` lets the instruction be interpreted, as if Q were 0.
    pub(super) fn obey_mark(&mut self, word: Word) -> Result<Option<Next>, Fault> {
        match word.q() {
            _ if word.is_available() => Err(Fault::NotA(Expected::Routine, self.control.cia)),
            3 if self.monitored.take() == Some(self.control.cia) => Ok(None),
            3 => self.enter_monitor_point().map(Some),
            4 => {
                // A sublist that is reached by a branch or a LINK is on its routine's own level,
                // and must go on tracing with it (manual 15.6).
                self.control.is_tracing |= self.core().is_tracing_above();
                Ok(None)
            }
            _ => self.enter_overlay().map(Some),
        }
    }

    fn enter_monitor_point(&mut self) -> Result<Next, Fault> {
        let cia = self.storage.symb_for(self.control.cia);
        let mut core = self.core();
        // A program list that passes monitor points in a loop ends only once.
        if core.top_frame().address() == Resume::MonitorEnd.cell() {
            core.cells.cell(map::MONITOR_POINT).set_symb(cia);
        } else {
            let is_tracing_above = core.is_tracing_above();
            core.push_marked_frame(Resume::MonitorEnd.cell(), is_tracing_above)?;
            core.cells.push_on(map::MONITOR_POINT, cia)?;
        }
        self.control.is_tracing = true;
        self.withhold_reserve()?;
        self.read_trace_mode()?;
        if std::mem::take(&mut self.console.is_interrupting)
            && let Some(routine) = self.routine_in(map::EXTERNAL_INTERRUPT)
        {
            return self.core().interpose(routine, Resume::Interrupt);
        }
        self.take_snapshot()
    }

    /// 1W31 takes effect at a start card and at each monitor point.
    pub(super) fn read_trace_mode(&mut self) -> Result<(), Fault> {
        let mode = self.storage.cells().setting(map::TRACE_MODE)?;
        self.trace_mode = TraceMode::new(mode).ok_or(Fault::OutOfRange(map::TRACE_MODE))?;
        Ok(())
    }

    fn take_snapshot(&mut self) -> Result<Next, Fault> {
        match self.routine_in(map::MONITOR_START) {
            Some(routine) => self.core().interpose(routine, Resume::Snapshot),
            None => Ok(self.pass_monitor_point()),
        }
    }

    fn pass_monitor_point(&mut self) -> Next {
        let cia = self.control.cia;
        // The snapshot may have taken the mark off.
        self.monitored = (self.storage.word(cia).q() == 3).then_some(cia);
        Next::Jump(cia)
    }

    fn end_monitor(&mut self) -> Result<Next, Fault> {
        self.storage.cells().restore(map::MONITOR_POINT)?;
        self.end_system_frame()
    }

    pub(super) fn resume_monitor(&mut self, resume: Resume) -> Result<Next, Fault> {
        if resume == Resume::MonitorEnd {
            return match self.routine_in(map::MONITOR_END) {
                Some(routine) => self.core().interpose(routine, Resume::ExitSnapshot),
                None => self.end_monitor(),
            };
        }
        self.core().come_back()?;
        match resume {
            Resume::Interrupt => self.take_snapshot(),
            Resume::Snapshot => Ok(self.pass_monitor_point()),
            _ => self.end_monitor(),
        }
    }

    /// The routine that a system cell names. J0 is not worth a cycle.
    pub(super) fn routine_in(&self, cell: Address) -> Option<Address> {
        Some(self.storage.word(cell).address())
            .filter(|&routine| routine != map::j(0) && routine != Address::ZERO)
    }

    /// Prints the current instruction in the layout of Fig. 2, if the trace is on.
    #[inline]
    pub(super) fn trace(&mut self) -> Result<(), Stop> {
        if !self.is_trace_on() || self.trace_mode == TraceMode::Off || !self.is_at_instruction() {
            return Ok(());
        }
        if !std::mem::replace(&mut self.has_trace_heading, true) {
            let heading = trace_line(
                "LEVEL CIA",
                [
                    "H5",
                    "P Q",
                    "SYMB",
                    "LINK",
                    "S",
                    "(0)",
                    "CONTENTS OF (0)",
                    "H3",
                ],
            );
            self.print(Spacing::Single, heading)?;
        }
        self.print(Spacing::Single, self.traced_instruction())
    }

    fn traced_instruction(&self) -> String {
        let storage = &self.storage;
        let (level, word) = (self.control.level, storage.word(self.control.cia));
        let indent = (level.unsigned_abs() as usize + INDENTS - 1) % INDENTS * 2;
        let place = format!(
            "{:indent$}{level:<3} {}",
            "",
            storage.name(self.control.cia)
        );
        let held = storage.word(word.address());
        let s = match word.q() {
            1 => Some(storage.spell(held.symb())),
            2 => Some(storage.spell(storage.word(held.address()).symb())),
            _ => None,
        };
        let input = storage.word(map::H0).symb();
        let is_minus = storage.word(map::H5).address() == map::j(3);
        trace_line(
            &place,
            [
                if is_minus { "-" } else { "+" },
                &format!("{} {}", word.p(), word.q()),
                &storage.name(word.address()).to_string(),
                &storage.name(word.link()).to_string(),
                &s.map(|s| s.to_string()).unwrap_or_default(),
                &format!(
                    "{}{}",
                    if input.is_local() { "2 " } else { "" },
                    storage.spell(input)
                ),
                &if input.is_zero() {
                    String::new()
                } else {
                    self.contents(input.address())
                },
                &(storage.word(map::H3).as_integer().unwrap_or(0) + 1).to_string(),
            ],
        )
    }

    /// A cell as a data term, or as P, Q, SYMB and LINK.
    pub fn contents(&self, cell: Address) -> String {
        let word = self.storage.word(cell);
        match self.storage.term(cell) {
            Some(term) => format!("{} 1 {term}", word.p()),
            None => format!(
                "{} {} {:7} {}",
                word.p(),
                word.q(),
                self.storage.spell(word.symb()),
                self.storage.name(word.link())
            ),
        }
    }

    /// Prints a line on the unit that W20 gives.
    pub(super) fn print(&mut self, spacing: Spacing, text: String) -> Result<(), Stop> {
        self.labour(LINE_LABOUR);
        let unit = self.unit(map::PRINT_UNIT)?;
        Ok(self.devices.print(unit, spacing, text)?)
    }
}

fn trace_line(
    place: &str,
    [h5, prefixes, symb, link, s, input, contents, h3]: [&str; 8],
) -> String {
    format!(
        "{place:35} {h5:2}  {prefixes} {symb:7} {link:8} {s:8} {input:10} {contents:22} {h3:>10}"
    )
}
