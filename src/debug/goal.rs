//! What a run is to reach, and the frames of H1 by which `next` and `finish` know it.

use super::cursor::{Cursor, word_at};
use crate::card::Symbol;
use crate::machine::Machine;
use crate::storage::{Address, Word, map};

/// What ends a run, besides a breakpoint.
#[derive(Clone, Copy, Debug)]
pub enum Goal {
    Step,
    /// Control is on this frame again, or has left it.
    BackOn(Frame),
    OutOf(Frame),
    Cycle(u64),
}

/// The top cell of H1's push down list, which identifies one call of a routine. The level cannot do
/// that, since a generator's subprocess runs on the level of the generator's caller.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    cell: Address,
    word: Option<Word>,
    level: i32,
}

/// A call that is under way, and must end before a goal can be met. It has not ended during a leap
/// if its frame is still there, and the routine that made it has not run to make it again.
#[derive(Clone, Copy, Debug)]
pub struct Call {
    pub frame: Frame,
    pub caller: Symbol,
}

impl Frame {
    pub fn top(machine: &Machine) -> Frame {
        let cell = machine.storage.word(map::H1).link();
        Frame {
            cell,
            word: word_at(machine, cell),
            level: machine.control.level,
        }
    }

    pub fn is_gone(self, machine: &Machine) -> bool {
        word_at(machine, self.cell) != self.word
    }

    /// The call that this frame belongs to, or `None` if the frame is the system's.
    fn call(self, machine: &Machine) -> Option<Call> {
        let source = machine.storage.sources.of(self.word?.address())?;
        Some(Call {
            frame: self,
            caller: source.owner,
        })
    }

    /// The call that was made from this frame.
    fn inner_call(self, machine: &Machine) -> Option<Call> {
        let mut frames = machine.storage.walk(map::H1).skip(1);
        let (cell, word) = frames.find(|(_, word)| word.link() == self.cell)?;
        let word = Some(word);
        Frame { cell, word, ..self }.call(machine)
    }

    /// Whether control is on this frame. A monitor point puts one more frame on top but stays on
    /// the same level, which still counts.
    fn is_current(self, machine: &Machine) -> bool {
        let top = Frame::top(machine);
        let is_just_under = top.word.is_some_and(|word| word.link() == self.cell);
        top.cell == self.cell || (is_just_under && top.level == self.level)
    }
}

impl Goal {
    pub fn pending_call(self, machine: &Machine) -> Option<Call> {
        match self {
            Goal::BackOn(frame) => frame.inner_call(machine),
            Goal::OutOf(frame) => frame.call(machine).or_else(|| frame.inner_call(machine)),
            Goal::Step | Goal::Cycle(_) => None,
        }
    }

    pub fn is_met(self, cursor: &Cursor) -> bool {
        let machine = &cursor.machine;
        match self {
            Goal::Step => true,
            Goal::BackOn(frame) => {
                frame.is_gone(machine) || (frame.is_current(machine) && cursor.is_stop())
            }
            Goal::OutOf(frame) => frame.is_gone(machine),
            Goal::Cycle(cycle) => cursor.moment.cycles >= cycle,
        }
    }
}
