//! The interpretation cycle (manual 3.15), for as many cycles as its caller allows.
//!
//! It is compiled in each [`Form`], so that a run pays for nothing that it does not use. A `TALLIED`
//! copy also counts for the statistics, as the careful form does whenever the job has them.

use super::control::{Control, Cpu, Next};
use super::location::instruction_to_blame;
use super::table;
use super::tally::Tally;
use crate::card::q;
use crate::storage::{Cells, Fault, Form, Sources, Storage, Symb, map};

/// Why the interpreter gave control back, with the CIA at the instruction concerned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// It has run its cycles, and stands between two instructions.
    OutOfCycles,
    /// The instruction has a mark for the machine to obey. A Q of 3 or 4 asks for tracing, and one
    /// of 6 or 7 stands for a routine on auxiliary storage.
    Marked,
    /// This primitive needs more of the machine than storage. Its first cycle is counted.
    Primitive(u32),
}

/// Runs until `storage.cycles_left` is used up. If the monitor has obeyed the mark of the first
/// instruction, that is interpreted as if its Q were 0. A word costs its cycle as it is fetched, so
/// the caller must give back the cycle of one that is left uninterpreted.
#[inline(never)]
pub fn interpret<F: Form, const TALLIED: bool>(
    storage: &mut Storage,
    control: &mut Control,
    tally: &mut Tally,
    is_mark_obeyed: bool,
) -> Result<Exit, Fault> {
    // Local copies can live in the host's registers.
    let (mut cycles_left, mut cia) = (storage.cycles_left, control.cia);
    let mut cpu = Cpu {
        cells: Cells::new(
            &mut storage.words,
            &mut cycles_left,
            &mut storage.bookkeeping,
        ),
        cia: &mut cia,
        previous: &mut control.previous,
        level: &mut control.level,
        is_tracing: &mut control.is_tracing,
    };
    let exit = cycle::<F, TALLIED>(&mut cpu, &storage.sources, tally, is_mark_obeyed);
    (storage.cycles_left, control.cia) = (cycles_left, cia);
    exit
}

/// The labelled blocks are the boxes of the manual's Fig. 3. They stand in one function because
/// handing a choice from one function to the next doubled the time of a cycle.
#[inline(always)]
fn cycle<F: Form, const TALLIED: bool>(
    cpu: &mut Cpu<F>,
    sources: &Sources,
    tally: &mut Tally,
    mut is_mark_obeyed: bool,
) -> Result<Exit, Fault> {
    let is_tallied = TALLIED && !(F::IS_CAREFUL && tally.executed.is_empty());
    let executed = &mut tally.executed[..if is_tallied { cpu.cells.slots() } else { 0 }];
    // The loop starts with an ADVANCE, so this steps back to the instruction before.
    let mut next = std::mem::replace(cpu.cia, *cpu.previous);
    *cpu.cells.cycles_left -= 1;
    loop {
        cpu.advance_to(next);
        let mut pq = cpu.cells.at(*cpu.cia).pq_alone();
        let is_audited = cpu.cells.audit().is_some();
        if is_audited
            && !cpu.cells.peek(*cpu.cia).is_available()
            && let Some(audit) = cpu.cells.audit()
        {
            if !audit.misuses.is_empty() && !is_mark_obeyed {
                return Ok(Exit::OutOfCycles);
            }
            let nearest = [*cpu.cia, *cpu.previous];
            let instruction = instruction_to_blame(nearest, sources, |it| cpu.cells.peek(it));
            if let Some(audit) = cpu.cells.audit() {
                audit.begin(instruction);
            }
        }
        if is_tallied {
            executed[cpu.cells.masked(*cpu.cia).index()] += 1;
        }
        let link = 'advance: {
            'operated: loop {
                let primitive = 'primitive: {
                    macro_rules! operate {
                        ($operation:ident, $q:ident) => {{
                            let s = designate(cpu, q::$q);
                            $operation(&mut cpu.cells, s)?;
                            break 'operated;
                        }};
                    }
                    macro_rules! branch {
                        ($q:ident) => {{
                            let s = designate(cpu, q::$q);
                            if cpu.cells.h5() {
                                break 'operated;
                            }
                            break 'advance cpu.cells.masked(s.address());
                        }};
                    }
                    // INTERPRET Q and INTERPRET P at once, so that each pair has its own straight code.
                    // The two octal digits are P and Q, as a card has them.
                    let routine = match pq {
                        0o00 => cpu.cells.symb_of(*cpu.cia),
                        0o01 | 0o02 => {
                            std::hint::cold_path();
                            let q = cpu.cells.peek(*cpu.cia).q();
                            let s = designate(cpu, q);
                            cpu.cells.masked(s.address())
                        }
                        0o05 => break 'primitive cpu.cells.symb_of(*cpu.cia),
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
                        0o03 | 0o04 | 0o06 | 0o07 | 0o13 | 0o14 | 0o15 | 0o16 | 0o17 | 0o23
                        | 0o24 | 0o25 | 0o26 | 0o27 | 0o33 | 0o34 | 0o35 | 0o36 | 0o37 | 0o43
                        | 0o44 | 0o45 | 0o46 | 0o47 | 0o53 | 0o54 | 0o55 | 0o56 | 0o57 | 0o63
                        | 0o64 | 0o65 | 0o66 | 0o67 | 0o73 | 0o74 | 0o75 | 0o76 | 0o77 => {
                            std::hint::cold_path();
                            let word = cpu.cells.peek(*cpu.cia);
                            let is_idle = word.q() == q::CONTINUE_TRACE
                                && !cpu.is_tracing()
                                && !cpu.is_tracing_above();
                            if std::mem::take(&mut is_mark_obeyed) || is_idle {
                                pq = word.with_q(q::DIRECT).pq_alone();
                                continue 'operated;
                            }
                            if is_tallied {
                                executed[cpu.cells.masked(*cpu.cia).index()] -= 1;
                            }
                            return Ok(Exit::Marked);
                        }
                        _ => unreachable!("P and Q have six bits"),
                    };

                    // TEST FOR PRIMITIVE, and else DESCEND.
                    let head = cpu.cells.cell(routine).without_link();
                    if head.is_primitive() {
                        *cpu.cells.cycles_left -= 1;
                        break 'primitive cpu.cells.masked(head.address());
                    }
                    let routine = cpu.link_for(Next::Jump(routine))?;
                    cpu.descend(*cpu.cia)?;
                    if TALLIED {
                        tally.deepest_level = tally.deepest_level.max(*cpu.level);
                    }
                    break 'advance routine;
                };

                let number = map::j_number(primitive);
                if TALLIED {
                    tally.calls[usize::from(number as u8)] += 1;
                }
                let mut jump = None;
                if !table::dispatch(cpu, number, &mut jump)? {
                    return Ok(Exit::Primitive(number));
                }
                match jump {
                    Some(link) => break 'advance link,
                    None => break,
                }
            }
            cpu.link()
        };
        next = cpu.ascend_from(link)?;
        *cpu.cells.cycles_left -= 1;
        if *cpu.cells.cycles_left < 0 {
            std::hint::cold_path();
            cpu.advance_to(next);
            return Ok(Exit::OutOfCycles);
        }
    }
}

/// The designation operation (manual 3.10).
#[inline(always)]
fn designate(cpu: &mut Cpu<impl Form>, q: u8) -> Symb {
    let symb = cpu.cells.symb_of(*cpu.cia);
    match q {
        q::DIRECT => Symb::literal(symb),
        q::INDIRECT => cpu.cells.word(symb).symb(),
        _ => {
            let cell = cpu.cells.word(symb).address();
            cpu.cells.word(cell).symb()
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
