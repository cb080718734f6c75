//! General processes, J0 to J9 (manual 5.0).

use super::Done;
use crate::machine::control::{Core, Next};
use crate::machine::{Ending, Machine, Stop};
use crate::storage::{Address, Cells, Fault, Symb, map};

#[inline(always)]
pub fn j0_no_operation<const A: bool>(_: &mut Cells<A>) -> Done {
    Ok(())
}

#[inline(always)]
pub fn j1_execute<const A: bool>(core: &mut Core<A>) -> Result<Next, Fault> {
    let process = core.cells.pop_name()?;
    core.execute(process)
}

#[inline(always)]
pub fn j2_test_identity<const A: bool>(cells: &mut Cells<A>) -> Done {
    let is_same = cells.pop_name()? == cells.pop_name()?;
    cells.set_h5(is_same);
    Ok(())
}

#[inline(always)]
pub fn j3_j4_set_h5<const A: bool>(cells: &mut Cells<A>, is_plus: bool) -> Done {
    cells.set_h5(is_plus);
    Ok(())
}

#[inline(always)]
pub fn j5_reverse_h5<const A: bool>(cells: &mut Cells<A>) -> Done {
    cells.set_h5(!cells.h5());
    Ok(())
}

#[inline(always)]
pub fn j6_reverse_inputs<const A: bool>(cells: &mut Cells<A>) -> Done {
    let [first, second] = cells.inputs()?;
    let below = cells.system(map::H0).link();
    cells.cell(below).overwrite_symb(first);
    cells.replace_top(second);
    Ok(())
}

pub fn j7_halt(machine: &mut Machine) -> Result<(), Stop> {
    machine.halted_at = machine.current_instruction();
    machine.go(Next::Advance)?;
    Err(Stop::End(Ending::Halted))
}

#[inline(always)]
pub fn j8_restore_h0<const A: bool>(cells: &mut Cells<A>) -> Done {
    cells.discard(1)
}

#[inline(always)]
pub fn j9_erase_cell<const A: bool>(cells: &mut Cells<A>) -> Done {
    let cell = cells.pop_name()?;
    cells.erase_cell(cell).map(|_| ())
}
