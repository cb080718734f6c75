//! Generator housekeeping, J17 to J19, and the generator J100 (manual 7 and 9.8).
//!
//! While a subprocess runs, H1 holds the generator's instruction and, above it, a [`Resume`] frame.
//! The rest of a generator's state is on push down lists of the system, so generators nest freely.

use super::Done;
use crate::card::q;
use crate::machine::control::{Core, Next, Resume};
use crate::storage::map::{self, CONTEXTS, HIDEOUT, POSITIONS, SUBPROCESSES};
use crate::storage::{Address, Cells, Expected, Fault, Symb};

pub(super) type Fired = Result<Next, Fault>;

/// An address and a yes or no in one symbol.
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
    if n < 10 {
        Ok(n)
    } else {
        Err(Fault::NotA(Expected::WorkingCell, symb.address()))
    }
}

/// A level and a trace mark as a symbol. Only a spoiled H1 has more levels than storage has cells.
#[inline(always)]
fn level_symb<const A: bool>(core: &Core<A>, level: i32, is_tracing: bool) -> Symb {
    flagged(
        Address((level.max(0) as u32).min(core.cells.count() as u32 - 1)),
        is_tracing,
    )
}

/// The hideout gets three cells: the superroutine's level and trace mark, the subprocess, and Wn
/// with the sign for J19.
#[inline(always)]
pub fn j17_set_up<const A: bool>(core: &mut Core<A>) -> Done {
    let [highest, _] = core.cells.inputs()?;
    let n = highest_working_cell(highest)?;
    let is_tracing = core.is_tracing_above();
    let superroutine = level_symb(core, core.control.level.wrapping_sub(1), is_tracing);
    core.cells.discard(1)?;
    core.cells.push_on(HIDEOUT, superroutine)?;
    core.cells.move_down(map::H0, HIDEOUT)?;
    core.cells
        .push_on(HIDEOUT, flagged(highest.address(), true))?;
    super::working::j4n_preserve(&mut core.cells, n)
}

/// The hideout leaves with the context, so a J18 in the subprocess is the outer generator's.
#[inline(always)]
pub fn j18_execute_subprocess<const A: bool>(core: &mut Core<A>) -> Fired {
    let highest = core.cells.pop_from(HIDEOUT)?;
    for cell in (0..highest_working_cell(highest)? + 1).map(map::w) {
        core.cells.move_down(cell, CONTEXTS)?;
    }
    core.cells.push_on(CONTEXTS, highest)?;
    let subprocess = core.cells.move_down(HIDEOUT, CONTEXTS)?;
    let superroutine = core.cells.move_down(HIDEOUT, CONTEXTS)?;
    core.cells
        .push_on(CONTEXTS, level_symb(core, core.control.level, false))?;

    core.push_frame(core.control.cia)?;
    core.control.level = superroutine.address().0 as i32;
    core.push_marked_frame(Resume::J18.cell(), is_set(superroutine))?;
    core.set_tracing(is_set(superroutine));
    Ok(Next::Jump(subprocess.address()))
}

#[inline(always)]
pub fn resume_j18<const A: bool>(core: &mut Core<A>) -> Fired {
    core.control.level = core.cells.pop_from(CONTEXTS)?.address().0 as i32;
    core.cells.move_down(CONTEXTS, HIDEOUT)?;
    core.cells.move_down(CONTEXTS, HIDEOUT)?;
    let highest = core.cells.pop_from(CONTEXTS)?;
    core.cells
        .push_on(HIDEOUT, flagged(highest.address(), core.cells.h5()))?;
    for cell in (0..highest_working_cell(highest)? + 1).rev().map(map::w) {
        core.cells.move_down(CONTEXTS, cell)?;
    }
    core.come_back().map(Next::from)
}

#[inline(always)]
pub fn j19_clean_up<const A: bool>(cells: &mut Cells<A>) -> Done {
    let highest = cells.pop_from(HIDEOUT)?;
    cells.pop_from(HIDEOUT)?;
    cells.pop_from(HIDEOUT)?;
    cells.set_h5(is_set(highest));
    super::working::j3n_restore(cells, highest_working_cell(highest)?)
}

/// Takes the subprocess (0) and the starting place (1) of one of J100 to J103.
#[inline(always)]
pub(super) fn begin<const A: bool>(core: &mut Core<A>) -> Done {
    let [_, source] = core.cells.inputs()?;
    if core.cells.word(source.address()).is_filed() {
        return Err(Fault::Filed(source.address()));
    }
    core.cells.move_down(map::H0, SUBPROCESSES)?;
    core.cells.move_down(map::H0, POSITIONS)?;
    core.push_frame(core.control.cia)
}

#[inline(always)]
pub(super) fn present<const A: bool>(
    core: &mut Core<A>,
    symb: Symb,
    h5: bool,
    resume: Resume,
) -> Fired {
    core.cells.push(symb)?;
    core.cells.set_h5(h5);
    let subprocess = core.cells.system(SUBPROCESSES).address();
    core.fire(subprocess, resume)
}

/// Undoes [`begin`].
#[inline(always)]
pub(super) fn finish<const A: bool>(core: &mut Core<A>, is_complete: bool) -> Fired {
    core.cells.pop_from(POSITIONS)?;
    core.cells.pop_from(SUBPROCESSES)?;
    core.cells.set_h5(is_complete);
    core.come_back().map(Next::from)
}

#[inline(always)]
pub fn j100_generate_symbols<const A: bool>(core: &mut Core<A>) -> Fired {
    begin(core)?;
    next_symbol(core)
}

#[inline(always)]
pub fn resume_j100<const A: bool>(core: &mut Core<A>) -> Fired {
    core.stay_on_level();
    if core.cells.h5() {
        next_symbol(core)
    } else {
        finish(core, false)
    }
}

/// The next cell is located only after the subprocess, which may so add to the list.
#[inline(always)]
fn next_symbol<const A: bool>(core: &mut Core<A>) -> Fired {
    let position = core.cells.system(POSITIONS).address();
    let Some(cell) = core.cells.next(position) else {
        return finish(core, true);
    };
    core.cells
        .system(POSITIONS)
        .overwrite_symb(Symb::internal(cell));
    let symb = core.cells.word(cell).symb();
    present(core, symb, true, Resume::J100)
}
