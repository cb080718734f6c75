//! What a routine or a process does to H0, H5 and the W's, as its caller sees it.

use super::state::{Pushes, SIGNS, reverse};
use crate::card::Sign;

/// One way in which a routine can end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exit {
    /// H5 on entry.
    pub given: Sign,
    pub h5: Sign,
    pub is_unheeded: bool,
    /// The number of outputs, less the number of inputs.
    pub symbols: i32,
    pub pushes: Pushes,
}

/// The effect of a routine. The default has no exits, which is all that is known of a routine that
/// has not been followed yet.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Summary {
    pub exits: Vec<Exit>,
    /// How many inputs it surely takes.
    pub inputs: i32,
    /// The `symbols` of its exits mean nothing.
    pub is_h0_unknown: bool,
    pub sets_h5: bool,
    pub reads_h5: bool,
}

impl Summary {
    /// Sets H5, and leaves these numbers of outputs on + and on -; `None` is never.
    pub fn test(inputs: i32, outputs: [Option<i32>; 2]) -> Summary {
        let mut exits: Vec<Exit> = Vec::new();
        for (h5, outputs) in SIGNS.into_iter().zip(outputs) {
            let exit = |given: Sign| Some(Exit::new(given, h5, outputs? - inputs));
            exits.extend(SIGNS.into_iter().filter_map(exit));
        }
        let mut summary = Summary {
            exits,
            inputs,
            sets_h5: true,
            ..Summary::default()
        };
        summary.mark_failures();
        summary
    }

    /// Leaves H5 as it is, or reverses it.
    pub fn action(inputs: i32, outputs: i32, reverses: bool) -> Summary {
        let exit = |given: Sign| {
            let h5 = if reverses { reverse(given) } else { given };
            Exit::new(given, h5, outputs - inputs)
        };
        Summary {
            exits: SIGNS.map(exit).to_vec(),
            inputs,
            ..Summary::default()
        }
    }

    /// Anything may happen to H0 and H5. The W's are taken to be safe (manual 3.6).
    pub fn unknown() -> Summary {
        Summary {
            is_h0_unknown: true,
            ..Summary::test(0, [Some(0), Some(0)])
        }
    }

    pub fn pushing(mut self, pushes: Pushes) -> Summary {
        for exit in &mut self.exits {
            exit.pushes = pushes;
        }
        self
    }

    pub fn is_balanced(&self) -> bool {
        self.exits.iter().all(|exit| exit.pushes == Pushes::NONE)
    }

    /// Whether it leaves the W's changed, and in the same way at every exit.
    pub fn always_changes_w(&self) -> bool {
        !self.is_balanced() && (self.exits.windows(2)).all(|pair| pair[0].pushes == pair[1].pushes)
    }

    /// Where the two signs leave H0 differently it is a find, whose failure a caller may rule out.
    pub fn mark_failures(&mut self) {
        for given in SIGNS {
            let sure =
                |exit: &Exit, h5: Sign| exit.given == given && exit.h5 == h5 && !exit.is_unheeded;
            let Some(&success) = self.exits.iter().find(|exit| sure(exit, Sign::Plus)) else {
                continue;
            };
            for exit in self.exits.iter_mut().filter(|exit| sure(exit, Sign::Minus)) {
                exit.is_unheeded = exit.symbols != success.symbols;
            }
        }
    }

    /// A generator such as J100, which gives this subprocess one symbol at a time.
    pub fn generated(&self, inputs: i32) -> Summary {
        let leaves = |h5: Sign| {
            let exits = self.exits.iter().filter(move |exit| exit.h5 == h5);
            exits.map(|exit| exit.symbols + 1)
        };
        let stopped = leaves(Sign::Minus).next();
        let is_even = leaves(Sign::Plus).all(|left| left == 0)
            && leaves(Sign::Minus).all(|left| Some(left) == stopped);
        // Less than nothing is left by a find that cannot fail, or else by a slip reported there.
        if self.is_h0_unknown || !is_even || stopped.is_some_and(|left| left < 0) {
            return Summary::unknown();
        }
        Summary::test(inputs, [Some(0), stopped])
    }
}

impl Exit {
    fn new(given: Sign, h5: Sign, symbols: i32) -> Exit {
        Exit {
            given,
            h5,
            is_unheeded: false,
            symbols,
            pushes: Pushes::NONE,
        }
    }
}
