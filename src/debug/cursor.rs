//! A machine at a known moment of its run, and the two speeds at which it moves on.

use crate::device::PrintedLine;
use crate::diagnostic::Diagnostic;
use crate::machine::{Ending, Machine, SLICE_WORK};
use crate::storage::{Address, Word};

/// A leap may run past the cycle that it aims for, but by fewer cycles than this.
pub const LEAP_MARGIN: u64 = 256;
/// A leap ends once it holds this many lines and findings.
const MOST_EVENTS_PER_LEAP: usize = 10_000;

/// A time in a run. Some actions of the system take no cycle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment {
    pub cycles: u64,
    /// How many actions have been done since the count of cycles last changed.
    actions: u64,
}

/// What the machine has printed and reported since the debugger last looked.
#[derive(Clone, Debug, Default)]
pub struct Events {
    pub lines: Vec<PrintedLine>,
    pub findings: Vec<Diagnostic>,
    pub has_halted: bool,
}

/// A machine, and the moment that its run has reached.
#[derive(Clone, Debug)]
pub struct Cursor {
    pub machine: Machine,
    pub moment: Moment,
    /// This is never `Halted`, since a halted machine can go on.
    pub ending: Option<Ending>,
    pub events: Events,
    pub is_audited: bool,
    /// The last action was a monitor point's, and left the same instruction to come.
    is_repeat: bool,
}

/// The instruction or process that does the next action.
#[derive(Clone, Copy, Debug)]
pub struct Actor {
    pub instruction: Address,
    pub process: Option<u32>,
    /// Whether it is the system's own step, such as a return to a generator.
    pub is_system: bool,
    pub cycles: u64,
}

/// The word in a cell, or `None` if a restart has made storage too small to hold that cell.
pub fn word_at(machine: &Machine, cell: Address) -> Option<Word> {
    machine.storage.words.get(cell.index()).copied()
}

impl Moment {
    pub fn of_cycle(cycles: u64) -> Moment {
        Moment { cycles, actions: 0 }
    }
}

impl Events {
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty() && self.findings.is_empty() && !self.has_halted
    }

    /// Whether these events stop a run, whatever the breakpoints are.
    pub fn stops_run(&self) -> bool {
        self.has_halted || self.findings.iter().any(Diagnostic::is_error)
    }
}

impl Cursor {
    pub fn new(mut machine: Machine, is_audited: bool) -> Cursor {
        if is_audited {
            machine.start_audit();
        }
        let mut cursor = Cursor {
            moment: Moment::of_cycle(machine.cycles),
            machine,
            ending: None,
            events: Events::default(),
            is_audited,
            is_repeat: false,
        };
        cursor.gather_events();
        while !cursor.is_stop() {
            cursor.act();
        }
        cursor
    }

    /// Whether the user may be left here: before an instruction or a process, or at the end.
    pub fn is_stop(&self) -> bool {
        self.ending.is_some() || (!self.is_repeat && !self.is_in_system())
    }

    fn is_in_system(&self) -> bool {
        !self.machine.is_at_instruction() && self.machine.current_process().is_none()
    }

    pub fn is_before(&self, moment: Moment) -> bool {
        self.ending.is_none() && self.moment < moment
    }

    pub fn actor(&self) -> Actor {
        let is_system = self.is_in_system();
        let waiting = is_system.then(|| self.machine.callers().next()).flatten();
        Actor {
            instruction: waiting.unwrap_or_else(|| self.machine.current_instruction()),
            process: self.machine.current_process(),
            is_system,
            cycles: self.moment.cycles,
        }
    }

    /// Does one instruction, or one action of the system.
    pub fn act(&mut self) {
        let (cia, work) = (self.machine.control.cia, self.machine.storage.work);
        self.run(1);
        let is_free = self.moment.actions > 0;
        self.is_repeat = is_free && self.machine.control.cia == cia;
        if !is_free {
            // The machine charges work for each call. That is refunded here, or a sound job would
            // reach its limit just by being stepped.
            let charged = &mut self.machine.storage.work;
            *charged = charged.saturating_sub(SLICE_WORK as u64).max(work);
        }
    }

    /// Runs at full speed toward a cycle, and stops short of it. Returns false, without moving, if
    /// that cycle is too near.
    pub fn leap(&mut self, toward: u64, must_land: impl Fn() -> bool) -> bool {
        let aim = toward.saturating_sub(LEAP_MARGIN);
        if !self.is_before(Moment::of_cycle(aim)) {
            return false;
        }
        loop {
            self.run(aim - self.moment.cycles);
            let is_full =
                self.events.lines.len() + self.events.findings.len() >= MOST_EVENTS_PER_LEAP;
            if is_full || must_land() || !self.is_before(Moment::of_cycle(aim)) {
                break;
            }
        }
        // A fast run does not count its actions, so the moment is known again only at a new cycle.
        let next = Moment::of_cycle(self.moment.cycles + 1);
        while self.is_before(next) {
            self.act();
        }
        true
    }

    /// Moves on to the first stop at or after `moment`, and drops all events on the way.
    pub fn replay_to(&mut self, moment: Moment) {
        while self.leap(moment.cycles, || false) {
            self.events = Events::default();
        }
        while self.is_before(moment) || !self.is_stop() {
            self.act();
            self.events = Events::default();
        }
    }

    fn run(&mut self, cycles: u64) {
        if let Some(ending) = self.machine.run(cycles) {
            self.meet(ending);
        }
        self.gather_events();
        let actions: u64 = match self.ending {
            Some(_) => u64::MAX,
            None if self.machine.cycles == self.moment.cycles => self.moment.actions + 1,
            None => 0,
        };
        self.moment = Moment {
            cycles: self.machine.cycles,
            actions,
        };
    }

    /// Goes on to a restart in the job's cards, as the supervisor does.
    fn meet(&mut self, ending: Ending) {
        if let Ending::Failed(_) = ending {
            self.ending = Some(ending);
            return;
        }
        self.events.findings.extend(self.machine.lost_cells());
        if self.machine.clear_for_restart() {
            self.ending = self.machine.load().err().map(Ending::Failed);
            if self.is_audited {
                self.machine.start_audit();
            }
        } else if ending == Ending::Halted {
            self.events.has_halted = true;
        } else {
            self.ending = Some(ending);
        }
    }

    fn gather_events(&mut self) {
        let devices = &mut self.machine.devices;
        self.events.lines.append(&mut devices.printer.lines);
        self.events.findings.append(&mut devices.take_warnings());
    }
}
