//! The storage audit's record of each cell, which every operation keeps up to date as it goes.
//!
//! During an audit, erased cells wait in quarantine until all others are used, so that a stale name
//! still finds its cell unclaimed. `machine::audit` reports what is found here.

use std::collections::HashSet;

use super::{Address, Storage, map};

/// What an operation does to a cell.
#[derive(Clone, Copy)]
pub enum Event {
    Taken(Address),
    Returned(Address),
    Used(Address),
    /// A structure that is being erased has this sublist. It may have it twice, which is no fault.
    ErasingSublist(Address),
}

/// What last happened to a cell, and `by` which instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// The cell was loaded, or is regional, or is the system's.
    Standing,
    NeverUsed,
    Taken {
        by: Address,
    },
    Erased {
        by: Address,
        step: u32,
    },
}

/// What was done to an erased cell.
#[derive(Clone, Copy, Debug)]
pub enum MisuseKind {
    Use,
    Execution,
    Erasure,
}

/// One instruction's misuse of a cell that another, or itself, had erased.
#[derive(Clone, Copy, Debug)]
pub struct Misuse {
    pub kind: MisuseKind,
    pub cell: Address,
    pub instruction: Address,
    pub eraser: Address,
}

/// The state of every cell, and the misuses that are still to be reported.
#[derive(Clone, Debug, Default)]
pub struct Audit {
    pub states: Vec<State>,
    pub misuses: Vec<Misuse>,
    instruction: Address,
    /// This tells one execution of an instruction from the next.
    step: u32,
    /// Each pair of instruction and eraser is reported once, though it may be in a loop.
    reported: HashSet<(Address, Address)>,
}

impl Audit {
    pub fn new(storage: &Storage) -> Audit {
        let mut states = vec![State::Standing; storage.words.len()];
        let link = |cell: &Address| Some(storage.word(*cell).link()).filter(|it| !it.ends_list());
        for list in [map::H2, map::RESERVE] {
            for cell in std::iter::successors(link(&list), link).take(states.len()) {
                states[cell.index()] = State::NeverUsed;
            }
        }
        Audit {
            states,
            ..Audit::default()
        }
    }

    /// Lays the events that follow to `instruction`.
    pub fn begin(&mut self, instruction: Address) {
        (self.instruction, self.step) = (instruction, self.step.wrapping_add(1));
    }

    #[inline]
    pub(super) fn record(&mut self, event: Event) {
        let (by, step) = (self.instruction, self.step);
        match event {
            Event::Used(cell) => self.check(cell, MisuseKind::Use),
            Event::Taken(cell) => self.states[cell.index()] = State::Taken { by },
            Event::Returned(cell) => match self.states[cell.index()] {
                State::Erased { .. } => self.check(cell, MisuseKind::Erasure),
                _ => self.states[cell.index()] = State::Erased { by, step },
            },
            Event::ErasingSublist(cell) => {
                if self.states[cell.index()] != (State::Erased { by, step }) {
                    self.check(cell, MisuseKind::Erasure);
                }
            }
        }
    }

    /// Notes a misuse if the cell is an erased one.
    #[inline]
    pub fn check(&mut self, cell: Address, kind: MisuseKind) {
        if let State::Erased { by, .. } = self.states[cell.index()] {
            self.note(cell, kind, by);
        }
    }

    #[cold]
    fn note(&mut self, cell: Address, kind: MisuseKind, eraser: Address) {
        let instruction = self.instruction;
        if self.reported.insert((instruction, eraser)) {
            self.misuses.push(Misuse {
                kind,
                cell,
                instruction,
                eraser,
            });
        }
    }
}
