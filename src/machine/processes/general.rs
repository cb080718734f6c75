//! General processes, J0 to J9 (manual 5.0).

use super::Done;
use crate::machine::control::{Cpu, Next};
use crate::machine::{Ending, Machine, Stop};
use crate::storage::{Cells, Fault, Form, map};

#[inline(always)]
pub fn j0_no_operation(_: &mut Cells<impl Form>) -> Done {
    Ok(())
}

#[inline(always)]
pub fn j1_execute(cpu: &mut Cpu<impl Form>) -> Result<Next, Fault> {
    let process = cpu.cells.pop_name()?;
    cpu.execute(process)
}

#[inline(always)]
pub fn j2_test_identity(cells: &mut Cells<impl Form>) -> Done {
    let is_same = cells.pop_name()? == cells.pop_name()?;
    cells.set_h5(is_same);
    Ok(())
}

#[inline(always)]
pub fn j3_j4_set_h5(cells: &mut Cells<impl Form>, is_plus: bool) -> Done {
    cells.set_h5(is_plus);
    Ok(())
}

#[inline(always)]
pub fn j5_reverse_h5(cells: &mut Cells<impl Form>) -> Done {
    cells.set_h5(!cells.h5());
    Ok(())
}

#[inline(always)]
pub fn j6_reverse_inputs(cells: &mut Cells<impl Form>) -> Done {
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
pub fn j8_restore_h0(cells: &mut Cells<impl Form>) -> Done {
    cells.discard(1)
}

#[inline(always)]
pub fn j9_erase_cell(cells: &mut Cells<impl Form>) -> Done {
    let cell = cells.pop_name()?;
    cells.erase_cell(cell).map(|_| ())
}
