//! Data prefix processes, J130 to J138 (manual 12.2).

use super::Done;
use crate::card::q;
use crate::machine::Machine;
use crate::storage::{Cells, Form, Symb, Word};

/// J130 and J134. A symbol that an instruction inputs directly has Q = 0 whatever it was on the
/// card (manual 3.2), so such a symbol counts as internal unless a region covers it.
pub fn j130_j134_test_kind(machine: &mut Machine, wanted: u8) -> Done {
    let symb = machine.cells().pop()?;
    let kind = match symb.q() {
        q::REGIONAL => machine.storage.symb_for(symb.address()).q(),
        kind => kind,
    };
    machine.cells().set_h5(kind == wanted);
    Ok(())
}

/// J108, J131 and J133 each test the word in cell (0).
#[inline(always)]
pub fn test_cell(cells: &mut Cells<impl Form>, test: fn(Word) -> bool) -> Done {
    let cell = cells.pop_name()?;
    let is_true = test(cells.word(cell));
    cells.set_h5(is_true);
    Ok(())
}

#[inline(always)]
pub fn j132_test_local(cells: &mut Cells<impl Form>) -> Done {
    let is_local = cells.pop()?.is_local();
    cells.set_h5(is_local);
    Ok(())
}

#[inline(always)]
pub fn j136_j138_make_kind(cells: &mut Cells<impl Form>, q: u8) -> Done {
    cells.replace_top(Symb::new(q, cells.input_name()?));
    Ok(())
}

#[inline(always)]
pub fn j137_mark_processed(cells: &mut Cells<impl Form>) -> Done {
    cells.mark_processed(cells.input_name()?)
}
