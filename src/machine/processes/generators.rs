//! Generator housekeeping, J17 to J19, and the generator J100 (manual 7 and 9.8).
//!
//! While a subprocess runs, H1 holds the generator's instruction and, above it, a [`Resume`] frame.
//! The rest of a generator's state is on push down lists of the system, so generators nest freely.

use super::Done;
use crate::card::q;
use crate::machine::control::{Cpu, Next, Resume};
use crate::storage::map::{self, CONTEXTS, HIDEOUT, POSITIONS, SUBPROCESSES};
use crate::storage::{Address, Cells, Expected, Fault, Form, Symb};

/// Packs an address and a flag into one symbol.
#[inline(always)]
fn flagged(cell: Address, is_set: bool) -> Symb {
    Symb::new(if is_set { q::INTERNAL } else { q::REGIONAL }, cell)
}

#[inline(always)]
fn is_set(symb: Symb) -> bool {
    symb.q() == q::INTERNAL
}

/// The n of Wn.
#[inline(always)]
fn highest_working_cell(symb: Symb) -> Result<u32, Fault> {
    let n = symb.address().0.wrapping_sub(map::w(0).0);
    let fault = Fault::NotA(Expected::WorkingCell, symb.address());
    if n < 10 { Ok(n) } else { Err(fault) }
}

/// A level and a trace mark as a symbol. Only a spoiled H1 has more levels than storage has cells.
#[inline(always)]
fn level_symb(cpu: &Cpu<impl Form>, level: i32, is_tracing: bool) -> Symb {
    let level = (level.max(0) as u32).min(cpu.cells.count() as u32 - 1);
    flagged(Address(level), is_tracing)
}

/// The hideout gets three cells: the superroutine's level and trace mark, the subprocess, and Wn
/// with the sign for J19.
#[inline(always)]
pub fn j17_set_up(cpu: &mut Cpu<impl Form>) -> Done {
    let [highest, _] = cpu.cells.inputs()?;
    let n = highest_working_cell(highest)?;
    let is_tracing = cpu.is_tracing_above();
    let superroutine = level_symb(cpu, cpu.level.wrapping_sub(1), is_tracing);
    cpu.cells.discard(1)?;
    cpu.cells.push_on(HIDEOUT, superroutine)?;
    cpu.cells.move_down(map::H0, HIDEOUT)?;
    cpu.cells
        .push_on(HIDEOUT, flagged(highest.address(), true))?;
    super::working::j4n_preserve(&mut cpu.cells, n)
}

/// The hideout leaves with the context, so a J18 in the subprocess is the outer generator's.
#[inline(always)]
pub fn j18_execute_subprocess(cpu: &mut Cpu<impl Form>) -> Result<Next, Fault> {
    let highest = cpu.cells.pop_from(HIDEOUT)?;
    for cell in (0..highest_working_cell(highest)? + 1).map(map::w) {
        cpu.cells.move_down(cell, CONTEXTS)?;
    }
    cpu.cells.push_on(CONTEXTS, highest)?;
    let subprocess = cpu.cells.move_down(HIDEOUT, CONTEXTS)?;
    let superroutine = cpu.cells.move_down(HIDEOUT, CONTEXTS)?;
    cpu.cells
        .push_on(CONTEXTS, level_symb(cpu, *cpu.level, false))?;

    cpu.push_frame(*cpu.cia)?;
    *cpu.level = superroutine.address().0 as i32;
    cpu.push_marked_frame(Resume::J18.cell(), is_set(superroutine))?;
    cpu.set_tracing(is_set(superroutine));
    Ok(Next::Jump(subprocess.address()))
}

#[inline(always)]
pub fn resume_j18(cpu: &mut Cpu<impl Form>) -> Result<Next, Fault> {
    *cpu.level = cpu.cells.pop_from(CONTEXTS)?.address().0 as i32;
    cpu.cells.move_down(CONTEXTS, HIDEOUT)?;
    cpu.cells.move_down(CONTEXTS, HIDEOUT)?;
    let highest = cpu.cells.pop_from(CONTEXTS)?;
    cpu.cells
        .push_on(HIDEOUT, flagged(highest.address(), cpu.cells.h5()))?;
    for cell in (0..highest_working_cell(highest)? + 1).rev().map(map::w) {
        cpu.cells.move_down(CONTEXTS, cell)?;
    }
    cpu.come_back().map(Next::from)
}

#[inline(always)]
pub fn j19_clean_up(cells: &mut Cells<impl Form>) -> Done {
    let highest = cells.pop_from(HIDEOUT)?;
    cells.pop_from(HIDEOUT)?;
    cells.pop_from(HIDEOUT)?;
    cells.set_h5(is_set(highest));
    super::working::j3n_restore(cells, highest_working_cell(highest)?)
}

/// Takes the subprocess (0) and the starting place (1) of one of J100 to J103.
#[inline(always)]
pub(super) fn begin(cpu: &mut Cpu<impl Form>) -> Done {
    let [_, source] = cpu.cells.inputs()?;
    if cpu.cells.word(source.address()).is_filed() {
        return Err(Fault::Filed(source.address()));
    }
    cpu.cells.move_down(map::H0, SUBPROCESSES)?;
    cpu.cells.move_down(map::H0, POSITIONS)?;
    cpu.push_frame(*cpu.cia)
}

/// Gives one symbol to the subprocess of J100 to J103, and executes it.
#[inline(always)]
pub(super) fn present(
    cpu: &mut Cpu<impl Form>,
    symb: Symb,
    h5: bool,
    resume: Resume,
) -> Result<Next, Fault> {
    cpu.cells.push(symb)?;
    cpu.cells.set_h5(h5);
    let subprocess = cpu.cells.system(SUBPROCESSES).address();
    cpu.fire(subprocess, resume)
}

/// Undoes [`begin`].
#[inline(always)]
pub(super) fn finish(cpu: &mut Cpu<impl Form>, is_complete: bool) -> Result<Next, Fault> {
    cpu.cells.pop_from(POSITIONS)?;
    cpu.cells.pop_from(SUBPROCESSES)?;
    cpu.cells.set_h5(is_complete);
    cpu.come_back().map(Next::from)
}

#[inline(always)]
pub fn j100_generate_symbols(cpu: &mut Cpu<impl Form>) -> Result<Next, Fault> {
    begin(cpu)?;
    next_symbol(cpu)
}

#[inline(always)]
pub fn resume_j100(cpu: &mut Cpu<impl Form>) -> Result<Next, Fault> {
    cpu.stay_on_level();
    if cpu.cells.h5() {
        next_symbol(cpu)
    } else {
        finish(cpu, false)
    }
}

/// The next cell is located only after the subprocess, which may so add to the list.
#[inline(always)]
fn next_symbol(cpu: &mut Cpu<impl Form>) -> Result<Next, Fault> {
    let position = cpu.cells.system(POSITIONS).address();
    let Some(cell) = cpu.cells.next(position) else {
        return finish(cpu, true);
    };
    cpu.cells
        .system(POSITIONS)
        .overwrite_symb(Symb::internal(cell));
    let symb = cpu.cells.word(cell).symb();
    present(cpu, symb, true, Resume::J100)
}
