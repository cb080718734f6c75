//! The interpretation cycle (manual 3.15), for as long as the meter has fuel.
//!
//! It is compiled with and without `TALLIED`, for statistics, and `CAREFUL`, for single steps
//! under a trace or an audit. So neither costs an ordinary run anything.

use super::control::{Control, Core, Next};
use super::table::{self, Dispatched};
use super::tally::Tally;
use crate::storage::{Address, Cells, Fault, Meter, Storage, Symb, Word, map};

/// Why the interpreter gave control back, with the CIA at the instruction concerned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// Between two instructions.
    OutOfFuel,
    /// The instruction has a Q of 3, 4, 6 or 7, and is not yet counted.
    Marked,
    /// This primitive needs more of the machine than storage. Its first cycle is counted.
    Primitive(u32),
}

/// What an instruction leaves to be done.
enum Step {
    Advance,
    Branch(Address),
    Execute(Address),
    /// The cell is itself a primitive, reached by a LINK or a branch.
    Primitive(Address),
    Marked,
}

/// Starts with `first` for the word at the CIA, which lets the monitor take its mark off.
#[inline(never)]
pub fn interpret<const TALLIED: bool, const CAREFUL: bool>(
    storage: &mut Storage,
    control: &mut Control,
    tally: &mut Tally,
    first: Word,
) -> Result<Exit, Fault> {
    // Local copies can live in the host's registers.
    let mut meter: Meter = storage.meter;
    let mut registers: Control = *control;
    let mut core = Core {
        cells: storage.metered_cells::<CAREFUL>(&mut meter),
        control: &mut registers,
    };
    let exit: Result<Exit, Fault> = cycle::<TALLIED, CAREFUL>(&mut core, tally, first);
    storage.meter = meter;
    *control = registers;
    exit
}

#[inline(always)]
fn cycle<const TALLIED: bool, const CAREFUL: bool>(
    core: &mut Core<CAREFUL>,
    tally: &mut Tally,
    mut word: Word,
) -> Result<Exit, Fault> {
    let executed: &mut [u64] = if TALLIED {
        &mut tally.executed[..core.cells.count()]
    } else {
        &mut []
    };
    core.cells.meter.fuel -= 1;
    loop {
        if TALLIED {
            executed[core.control.cia.index()] += 1;
        }
        let primitive: Option<Address> = match instruction(&mut core.cells, word)? {
            Step::Advance => core.go(Next::Advance).map(|()| None)?,
            Step::Branch(cell) => core.follow(cell).map(|()| None)?,
            Step::Primitive(primitive) => Some(primitive),
            Step::Execute(routine) => {
                let head: Word = core.cells.word(routine);
                if head.q() == 5 {
                    core.cells.meter.fuel -= 1;
                    Some(head.address())
                } else {
                    if routine == Address::ZERO {
                        return Err(Fault::Undefined(routine));
                    }
                    core.descend(core.control.cia)?;
                    core.jump(routine);
                    if TALLIED {
                        tally.deepest_level = tally.deepest_level.max(core.control.level);
                    }
                    None
                }
            }
            Step::Marked => {
                if TALLIED {
                    executed[core.control.cia.index()] -= 1;
                }
                if word.q() == 4 && !core.is_tracing_above() {
                    word = word.with_q(0);
                    continue;
                }
                core.cells.meter.fuel += 1;
                return Ok(Exit::Marked);
            }
        };
        if let Some(primitive) = primitive {
            let number: u32 = primitive.0.wrapping_sub(map::j(0).0);
            if TALLIED {
                tally.calls[usize::from(number as u8)] += 1;
            }
            match table::dispatch(core, number)? {
                Dispatched::Done(next) => core.go(next)?,
                Dispatched::NeedsMachine => return Ok(Exit::Primitive(number)),
            }
        }
        core.cells.meter.fuel -= 1;
        if core.cells.meter.fuel < 0 {
            core.cells.meter.fuel += 1;
            return Ok(Exit::OutOfFuel);
        }
        word = core.cells.word(core.control.cia);
    }
}

/// INTERPRET Q and INTERPRET P in one choice, so that each pair has its own straight code.
#[inline(always)]
fn instruction<const AUDITED: bool>(cells: &mut Cells<AUDITED>, word: Word) -> Result<Step, Fault> {
    macro_rules! by_p_and_q {
        ($($p:literal)*) => {
            match word.pq() {
                $(
                    pq if pq == $p << 3 => operate::<$p, 0, AUDITED>(cells, word),
                    pq if pq == $p << 3 | 1 => operate::<$p, 1, AUDITED>(cells, word),
                    pq if pq == $p << 3 | 2 => operate::<$p, 2, AUDITED>(cells, word),
                )*
                0o05 => Ok(Step::Primitive(word.address())),
                0o77 => Ok(Step::Marked),
                _ => Ok(Step::Marked),
            }
        };
    }
    by_p_and_q!(0 1 2 3 4 5 6 7)
}

/// The designation operation (manual 3.10).
#[inline(always)]
fn designate<const Q: u8, const AUDITED: bool>(cells: &mut Cells<AUDITED>, word: Word) -> Symb {
    match Q {
        0 => word.literal(),
        1 => cells.word(word.address()).symb(),
        _ => {
            let cell: Address = cells.word(word.address()).address();
            cells.word(cell).symb()
        }
    }
}

/// The operation (manual 3.11).
#[inline(always)]
fn operate<const P: u8, const Q: u8, const AUDITED: bool>(
    cells: &mut Cells<AUDITED>,
    word: Word,
) -> Result<Step, Fault> {
    let s: Symb = designate::<Q, AUDITED>(cells, word);
    let cell: Address = if Q == 0 { word.address() } else { s.address() };
    match P {
        0 => return Ok(Step::Execute(cell)),
        1 => cells.push(s)?,
        2 => {
            let output: Symb = cells.top();
            cells.writable(cell)?.set_symb(output);
            cells.pop()?;
        }
        3 => cells.restore(cell)?,
        4 => cells.preserve(cell)?,
        5 => cells.replace_top(s),
        6 => {
            let copy: Symb = cells.top();
            cells.writable(cell)?.set_symb(copy);
        }
        _ if !cells.h5() => return Ok(Step::Branch(cell)),
        _ => {}
    }
    Ok(Step::Advance)
}
