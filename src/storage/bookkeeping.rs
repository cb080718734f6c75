//! What the emulator keeps beside the cells. No program can see any of it.

use std::collections::VecDeque;

use super::{Address, Audit, Meter, Terms};

/// The state that operations on cells seldom touch. It is one value, so that the interpreter needs
/// only one of the host's registers for it.
#[derive(Clone, Debug, Default)]
pub struct Bookkeeping {
    pub(super) meter: Meter,
    pub audit: Option<Box<Audit>>,
    /// The cells erased during an audit, oldest first. They are available, but taken last.
    pub(super) quarantine: VecDeque<Address>,
    /// Whether H2 has run out and been given the reserve, so that its trap is due.
    pub is_space_exhausted: bool,
    /// The heads of filed structures that have just been erased, whose images are now obsolete.
    pub erased_files: Vec<Address>,
    pub(super) terms: Terms,
    pub(super) scratch: Scratch,
}

/// Buffers for copying and erasing structures, kept so that no process has to allocate them.
#[derive(Debug, Default)]
pub struct Scratch {
    /// The lists that a walk of a structure has met.
    pub heads: Vec<Address>,
    /// The copy of each head that is being copied, by address. All are zero between processes.
    pub copies: Vec<u32>,
}

/// The buffers mean nothing between processes, so a copy of a machine starts without them.
impl Clone for Scratch {
    fn clone(&self) -> Scratch {
        Scratch::default()
    }
}
