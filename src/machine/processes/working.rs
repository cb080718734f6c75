//! Working storage processes, J20 to J59 (manual 8.0). Each is for W0 to Wn.

use super::Done;
use crate::storage::{Cells, Form, map};

#[inline(always)]
pub fn j2n_move(cells: &mut Cells<impl Form>, n: u32) -> Done {
    for cell in (0..n + 1).map(map::w) {
        let input = cells.pop()?;
        cells.cell(cell).set_symb(input);
    }
    Ok(())
}

#[inline(always)]
pub fn j3n_restore(cells: &mut Cells<impl Form>, n: u32) -> Done {
    for cell in (0..n + 1).rev().map(map::w) {
        cells.restore(cell)?;
    }
    Ok(())
}

#[inline(always)]
pub fn j4n_preserve(cells: &mut Cells<impl Form>, n: u32) -> Done {
    for cell in (0..n + 1).rev().map(map::w) {
        cells.preserve(cell)?;
    }
    Ok(())
}

#[inline(always)]
pub fn j5n_preserve_and_move(cells: &mut Cells<impl Form>, n: u32) -> Done {
    for cell in (0..n + 1).map(map::w) {
        cells.move_down(map::H0, cell)?;
    }
    Ok(())
}
