//! The interpretation cycle (manual 3.15), for as long as there is fuel.
//!
//! It is compiled with and without `TALLIED`, for statistics, and `CAREFUL`, for a trace, an audit
//! or a storage of more than the usual size. So none of those costs an ordinary run anything.

use super::control::{Control, Core, Next};
use super::table::{self, Dispatched};
use super::tally::Tally;
use crate::storage::{Address, Cells, Fault, Storage, Symb, Word, map};

/// Why the interpreter gave control back, with the CIA at the instruction concerned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// Between two instructions.
    OutOfFuel,
    /// The instruction has a Q of 3, 4, 6 or 7.
    Marked,
    /// This primitive needs more of the machine than storage. Its first cycle is counted.
    Primitive(u32),
}

/// Starts with `first` for the word at the CIA, which lets the monitor take its mark off. A word
/// takes its fuel as it is fetched: the caller has done so for the first, and gives back that of one
/// that is left uninterpreted.
#[inline(never)]
pub fn interpret<const TALLIED: bool, const CAREFUL: bool>(
    storage: &mut Storage,
    control: &mut Control,
    tally: &mut Tally,
    first: Word,
) -> Result<Exit, Fault> {
    // Local copies can live in the host's registers.
    let (mut fuel, mut registers) = (storage.fuel, *control);
    let mut core = Core {
        cells: storage.fuelled_cells::<CAREFUL>(&mut fuel),
        control: &mut registers,
    };
    let exit = cycle::<TALLIED, CAREFUL>(&mut core, tally, first);
    (storage.fuel, *control) = (fuel, registers);
    exit
}

/// The labelled blocks are the boxes of the manual's Fig. 3. They stand in one function because
/// handing a choice from one function to the next doubled the time of a cycle.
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
    core.control.cia = core.cells.narrow(core.control.cia);
    word = word.without_link();
    'fetched: loop {
        if TALLIED {
            executed[core.cells.slot(core.control.cia)] += 1;
        }
        let link = 'advance: {
            let primitive = 'primitive: {
                macro_rules! operate {
                    ($operation:ident, $q:literal) => {{
                        let s: Symb = designate::<$q, CAREFUL>(&mut core.cells, word);
                        $operation(&mut core.cells, s)?;
                        break 'advance core.link();
                    }};
                }
                macro_rules! branch {
                    ($q:literal) => {{
                        let s: Symb = designate::<$q, CAREFUL>(&mut core.cells, word);
                        break 'advance if core.cells.h5() {
                            core.link()
                        } else {
                            core.cells.narrow(s.address())
                        };
                    }};
                }
                // INTERPRET Q and INTERPRET P at once, so that each pair has its own straight code.
                let routine = match word.pq() {
                    0o00 => word.address(),
                    0o01 => designate::<1, CAREFUL>(&mut core.cells, word).address(),
                    0o02 => designate::<2, CAREFUL>(&mut core.cells, word).address(),
                    0o05 => break 'primitive word.address(),
                    0o10 => operate!(input, 0),
                    0o11 => operate!(input, 1),
                    0o12 => operate!(input, 2),
                    0o20 => operate!(output, 0),
                    0o21 => operate!(output, 1),
                    0o22 => operate!(output, 2),
                    0o30 => operate!(restore, 0),
                    0o31 => operate!(restore, 1),
                    0o32 => operate!(restore, 2),
                    0o40 => operate!(preserve, 0),
                    0o41 => operate!(preserve, 1),
                    0o42 => operate!(preserve, 2),
                    0o50 => operate!(replace, 0),
                    0o51 => operate!(replace, 1),
                    0o52 => operate!(replace, 2),
                    0o60 => operate!(copy, 0),
                    0o61 => operate!(copy, 1),
                    0o62 => operate!(copy, 2),
                    0o70 => branch!(0),
                    0o71 => branch!(1),
                    0o72 => branch!(2),
                    // Naming every value spares each cycle a test of the range.
                    0o03 | 0o04 | 0o06 | 0o07 | 0o13 | 0o14 | 0o15 | 0o16 | 0o17 | 0o23 | 0o24
                    | 0o25 | 0o26 | 0o27 | 0o33 | 0o34 | 0o35 | 0o36 | 0o37 | 0o43 | 0o44
                    | 0o45 | 0o46 | 0o47 | 0o53 | 0o54 | 0o55 | 0o56 | 0o57 | 0o63 | 0o64
                    | 0o65 | 0o66 | 0o67 | 0o73 | 0o74 | 0o75 | 0o76 | 0o77 => {
                        std::hint::cold_path();
                        if TALLIED {
                            executed[core.cells.slot(core.control.cia)] -= 1;
                        }
                        if word.q() != 4 || core.is_tracing() || core.is_tracing_above() {
                            return Ok(Exit::Marked);
                        }
                        word = word.with_q(0);
                        continue 'fetched;
                    }
                    _ => unreachable!("P and Q have six bits"),
                };

                // TEST FOR PRIMITIVE, and else DESCEND.
                let head = core.cells.cell(routine).without_link();
                if head.is_primitive() {
                    *core.cells.fuel -= 1;
                    break 'primitive head.address();
                }
                let routine = defined(core.cells.narrow(routine))?;
                core.descend(core.control.cia)?;
                if TALLIED {
                    tally.deepest_level = tally.deepest_level.max(core.control.level);
                }
                break 'advance routine;
            };

            let number = core.cells.narrow(primitive).0.wrapping_sub(map::j(0).0);
            if TALLIED {
                tally.calls[usize::from(number as u8)] += 1;
            }
            match table::dispatch(core, number)? {
                Dispatched::Done(Next::Advance) => core.link(),
                Dispatched::Done(Next::Jump(cell)) => defined(core.cells.narrow(cell))?,
                Dispatched::NeedsMachine => return Ok(Exit::Primitive(number)),
            }
        };
        core.follow(link)?;

        *core.cells.fuel -= 1;
        if *core.cells.fuel < 0 {
            std::hint::cold_path();
            return Ok(Exit::OutOfFuel);
        }
        word = core.cells.cell(core.control.cia).without_link();
    }
}

#[inline(always)]
fn defined(routine: Address) -> Result<Address, Fault> {
    if routine == Address::ZERO {
        std::hint::cold_path();
        Err(Fault::Undefined(routine))
    } else {
        Ok(routine)
    }
}

/// The designation operation (manual 3.10).
#[inline(always)]
fn designate<const Q: u8, const A: bool>(cells: &mut Cells<A>, word: Word) -> Symb {
    match Q {
        0 => word.literal(),
        1 => cells.word(word.address()).symb(),
        _ => {
            let cell = cells.word(word.address()).address();
            cells.word(cell).symb()
        }
    }
}

// The operations P = 1 to 6 (manual 3.11).

#[inline(always)]
fn input<const A: bool>(cells: &mut Cells<A>, s: Symb) -> Result<(), Fault> {
    cells.push(s)
}

#[inline(always)]
fn output<const A: bool>(cells: &mut Cells<A>, s: Symb) -> Result<(), Fault> {
    copy(cells, s)?;
    cells.discard(1)
}

#[inline(always)]
fn restore<const A: bool>(cells: &mut Cells<A>, s: Symb) -> Result<(), Fault> {
    cells.restore(s.address())
}

#[inline(always)]
fn preserve<const A: bool>(cells: &mut Cells<A>, s: Symb) -> Result<(), Fault> {
    cells.preserve(s.address())
}

#[inline(always)]
fn replace<const A: bool>(cells: &mut Cells<A>, s: Symb) -> Result<(), Fault> {
    cells.replace_top(s);
    Ok(())
}

#[inline(always)]
fn copy<const A: bool>(cells: &mut Cells<A>, s: Symb) -> Result<(), Fault> {
    let top = cells.top();
    cells.writable(s.address())?.set_symb(top);
    Ok(())
}
