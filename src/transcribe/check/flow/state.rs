//! What is known at one point of one path: H5, and how far H0 and the W's are pushed down.

use super::super::program::WordIndex;
use crate::card::Sign;
use crate::storage::map;

pub const W_CELLS: usize = map::W_CELLS as usize;
/// The generator hideout, which J17 preserves and J19 restores, is counted like one more W.
pub const HIDEOUT: usize = W_CELLS;
pub const SIGNS: [Sign; 2] = [Sign::Plus, Sign::Minus];

/// For each W, how many more times it has been preserved than restored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pushes([i8; W_CELLS + 1]);

/// The depth of H0, counted from the routine's entry or from the last call of unknown effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Depth {
    pub since: Option<(WordIndex, Sign)>,
    pub symbols: i32,
}

/// What a path knows of H5. Paths are kept apart while this differs, since a later branch can tell
/// them apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Signal {
    pub h5: Sign,
    /// A find has failed, and no branch has looked. If none does, the programmer knows that this
    /// find cannot fail, and the path is dropped.
    pub is_unheeded: bool,
    /// The push down list of H5, a bit a sign, behind a leading 1.
    saved: u8,
}

/// All that is known at one point of one path.
#[derive(Clone, Copy, Debug)]
pub struct State {
    pub signal: Signal,
    pub h0: Depth,
    pub pushes: Pushes,
    /// H5 is still as the caller left it, or its reverse.
    pub has_callers_h5: bool,
    /// The instruction that brought the path here.
    pub from: Option<WordIndex>,
}

pub fn reverse(sign: Sign) -> Sign {
    Sign::minus_if(sign == Sign::Plus)
}

impl Pushes {
    pub const NONE: Pushes = Pushes([0; W_CELLS + 1]);

    pub fn of(cells: impl IntoIterator<Item = usize>, count: i8) -> Pushes {
        let mut pushes = Pushes::NONE;
        for cell in cells {
            pushes.0[cell] = count;
        }
        pushes
    }

    pub fn plus(self, other: Pushes) -> Pushes {
        Pushes(std::array::from_fn(|at| {
            self.0[at].saturating_add(other.0[at])
        }))
    }

    pub fn without(mut self, cells: &[usize]) -> Pushes {
        for &cell in cells {
            self.0[cell] = 0;
        }
        self
    }

    /// The cells that are pushed further here than in `other`.
    pub fn above(self, other: Pushes) -> Vec<usize> {
        (0..=HIDEOUT)
            .filter(|&at| self.0[at] > other.0[at])
            .collect()
    }
}

impl Signal {
    pub fn hard(h5: Sign) -> Signal {
        Signal {
            h5,
            is_unheeded: false,
            saved: 1,
        }
    }

    /// After `40H5`, unless H5 is pushed too deep to follow.
    pub fn preserved(self) -> Option<Signal> {
        let saved = self.saved * 2 + u8::from(self.h5 == Sign::Minus);
        (saved < 16).then_some(Signal { saved, ..self })
    }

    /// After `30H5`, if this routine preserved it.
    pub fn restored(self) -> Option<Signal> {
        (self.saved > 1).then_some(Signal {
            h5: Sign::minus_if(self.saved % 2 == 1),
            saved: self.saved / 2,
            ..self
        })
    }
}

impl State {
    pub fn at_entry(h5: Sign) -> State {
        State {
            signal: Signal::hard(h5),
            h0: Depth {
                since: None,
                symbols: 0,
            },
            pushes: Pushes::NONE,
            has_callers_h5: true,
            from: None,
        }
    }
}
