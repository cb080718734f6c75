//! The interpretation cycle (manual 3.15), for as many cycles as its caller allows.
//!
//! It is compiled in each [`Form`], and with and without the counting for statistics, so that an
//! ordinary run pays for none of what it does not use.

use super::control::{Control, Cpu, Next};
use super::table::{self, Dispatched};
use super::tally::Tally;
use crate::card::q;
use crate::storage::{Address, Cells, Fault, Form, Storage, Symb, Word, map};

/// Why the interpreter gave control back, with the CIA at the instruction concerned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// It has run its cycles, and stands between two instructions.
    OutOfCycles,
    /// The instruction has a Q of 3, 4, 6 or 7.
    Marked,
    /// This primitive needs more of the machine than storage. Its first cycle is counted.
    Primitive(u32),
}

/// Runs until `storage.cycles_left` is used up. It takes `first` for the word at the CIA, which
/// lets the monitor take a mark off. A word costs its cycle as it is fetched: the caller has paid
/// for the first, and gives back the cycle of one that is left uninterpreted.
#[inline(never)]
pub fn interpret<F: Form, const TALLIED: bool>(
    storage: &mut Storage,
    control: &mut Control,
    tally: &mut Tally,
    first: Word,
) -> Result<Exit, Fault> {
    // Local copies can live in the host's registers.
    let (mut cycles_left, mut registers) = (storage.cycles_left, *control);
    let mut cpu = Cpu {
        cells: storage.cells_with_countdown(&mut cycles_left),
        control: &mut registers,
    };
    let exit = cycle::<F, TALLIED>(&mut cpu, tally, first);
    (storage.cycles_left, *control) = (cycles_left, registers);
    exit
}

/// The labelled blocks are the boxes of the manual's Fig. 3. They stand in one function because
/// handing a choice from one function to the next doubled the time of a cycle.
#[inline(always)]
fn cycle<F: Form, const TALLIED: bool>(
    cpu: &mut Cpu<F>,
    tally: &mut Tally,
    mut word: Word,
) -> Result<Exit, Fault> {
    let executed: &mut [u64] = if TALLIED {
        &mut tally.executed[..cpu.cells.count()]
    } else {
        &mut []
    };
    cpu.control.cia = cpu.cells.narrow(cpu.control.cia);
    word = word.without_link();
    'fetched: loop {
        if TALLIED {
            executed[cpu.cells.slot(cpu.control.cia)] += 1;
        }
        let link = 'advance: {
            let primitive = 'primitive: {
                macro_rules! operate {
                    ($operation:ident, $q:ident) => {{
                        let s = designate(&mut cpu.cells, q::$q, word);
                        $operation(&mut cpu.cells, s)?;
                        break 'advance cpu.link();
                    }};
                }
                macro_rules! branch {
                    ($q:ident) => {{
                        let s = designate(&mut cpu.cells, q::$q, word);
                        break 'advance match cpu.cells.h5() {
                            true => cpu.link(),
                            false => cpu.cells.narrow(s.address()),
                        };
                    }};
                }
                // INTERPRET Q and INTERPRET P at once, so that each pair has its own straight code.
                // The two octal digits are P and Q, as a card has them.
                let routine = match word.pq() {
                    0o00 => word.address(),
                    0o01 => designate(&mut cpu.cells, q::INDIRECT, word).address(),
                    0o02 => designate(&mut cpu.cells, q::DOUBLY_INDIRECT, word).address(),
                    0o05 => break 'primitive word.address(),
                    0o10 => operate!(input, DIRECT),
                    0o11 => operate!(input, INDIRECT),
                    0o12 => operate!(input, DOUBLY_INDIRECT),
                    0o20 => operate!(output, DIRECT),
                    0o21 => operate!(output, INDIRECT),
                    0o22 => operate!(output, DOUBLY_INDIRECT),
                    0o30 => operate!(restore, DIRECT),
                    0o31 => operate!(restore, INDIRECT),
                    0o32 => operate!(restore, DOUBLY_INDIRECT),
                    0o40 => operate!(preserve, DIRECT),
                    0o41 => operate!(preserve, INDIRECT),
                    0o42 => operate!(preserve, DOUBLY_INDIRECT),
                    0o50 => operate!(replace, DIRECT),
                    0o51 => operate!(replace, INDIRECT),
                    0o52 => operate!(replace, DOUBLY_INDIRECT),
                    0o60 => operate!(copy, DIRECT),
                    0o61 => operate!(copy, INDIRECT),
                    0o62 => operate!(copy, DOUBLY_INDIRECT),
                    0o70 => branch!(DIRECT),
                    0o71 => branch!(INDIRECT),
                    0o72 => branch!(DOUBLY_INDIRECT),
                    // Naming every value spares each cycle a test of the range.
                    0o03 | 0o04 | 0o06 | 0o07 | 0o13 | 0o14 | 0o15 | 0o16 | 0o17 | 0o23 | 0o24
                    | 0o25 | 0o26 | 0o27 | 0o33 | 0o34 | 0o35 | 0o36 | 0o37 | 0o43 | 0o44
                    | 0o45 | 0o46 | 0o47 | 0o53 | 0o54 | 0o55 | 0o56 | 0o57 | 0o63 | 0o64
                    | 0o65 | 0o66 | 0o67 | 0o73 | 0o74 | 0o75 | 0o76 | 0o77 => {
                        std::hint::cold_path();
                        if TALLIED {
                            executed[cpu.cells.slot(cpu.control.cia)] -= 1;
                        }
                        if word.q() != q::CONTINUE_TRACE
                            || cpu.is_tracing()
                            || cpu.is_tracing_above()
                        {
                            return Ok(Exit::Marked);
                        }
                        word = word.with_q(q::DIRECT);
                        continue 'fetched;
                    }
                    _ => unreachable!("P and Q have six bits"),
                };

                // TEST FOR PRIMITIVE, and else DESCEND.
                let head = cpu.cells.cell(routine).without_link();
                if head.is_primitive() {
                    *cpu.cells.cycles_left -= 1;
                    break 'primitive head.address();
                }
                let routine = defined(cpu.cells.narrow(routine))?;
                cpu.descend(cpu.control.cia)?;
                if TALLIED {
                    tally.deepest_level = tally.deepest_level.max(cpu.control.level);
                }
                break 'advance routine;
            };

            let number = map::j_number(cpu.cells.narrow(primitive));
            if TALLIED {
                tally.calls[usize::from(number as u8)] += 1;
            }
            match table::dispatch(cpu, number)? {
                Dispatched::Done(Next::Advance) => cpu.link(),
                Dispatched::Done(Next::Jump(cell)) => defined(cpu.cells.narrow(cell))?,
                Dispatched::NeedsMachine => return Ok(Exit::Primitive(number)),
            }
        };
        cpu.follow(link)?;

        *cpu.cells.cycles_left -= 1;
        if *cpu.cells.cycles_left < 0 {
            std::hint::cold_path();
            return Ok(Exit::OutOfCycles);
        }
        word = cpu.cells.cell(cpu.control.cia).without_link();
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
fn designate(cells: &mut Cells<impl Form>, q: u8, word: Word) -> Symb {
    match q {
        q::DIRECT => word.literal(),
        q::INDIRECT => cells.word(word.address()).symb(),
        _ => {
            let cell = cells.word(word.address()).address();
            cells.word(cell).symb()
        }
    }
}

// The operations P = 1 to 6 (manual 3.11).

#[inline(always)]
fn input(cells: &mut Cells<impl Form>, s: Symb) -> Result<(), Fault> {
    cells.push(s)
}

#[inline(always)]
fn output(cells: &mut Cells<impl Form>, s: Symb) -> Result<(), Fault> {
    copy(cells, s)?;
    cells.discard(1)
}

#[inline(always)]
fn restore(cells: &mut Cells<impl Form>, s: Symb) -> Result<(), Fault> {
    cells.restore(s.address())
}

#[inline(always)]
fn preserve(cells: &mut Cells<impl Form>, s: Symb) -> Result<(), Fault> {
    cells.preserve(s.address())
}

#[inline(always)]
fn replace(cells: &mut Cells<impl Form>, s: Symb) -> Result<(), Fault> {
    cells.replace_top(s);
    Ok(())
}

#[inline(always)]
fn copy(cells: &mut Cells<impl Form>, s: Symb) -> Result<(), Fault> {
    let top = cells.top();
    cells.writable(s.address())?.set_symb(top);
    Ok(())
}
