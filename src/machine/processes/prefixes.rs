//! Data prefix processes, J130 to J138 (manual 12.2).

use super::Done;
use crate::card::q;
use crate::machine::Machine;
use crate::storage::{Address, Cells, Symb, Word};

/// J130 and J134. A symbol that an instruction inputs directly has Q = 0 whatever it was on the
/// card (manual 3.2), so such a symbol counts as internal unless a region covers it.
pub fn j130_j134_test_kind(machine: &mut Machine, wanted: u8) -> Done {
    let symb = machine.storage.cells().pop()?;
    let kind: u8 = if symb.q() == q::REGIONAL {
        machine.storage.symb_for(symb.address()).q()
    } else {
        symb.q()
    };
    machine.storage.cells().set_h5(kind == wanted);
    Ok(())
}

/// J108, J131 and J133.
#[inline(always)]
pub fn test_cell<const A: bool>(cells: &mut Cells<A>, test: fn(Word) -> bool) -> Done {
    let cell = cells.pop_name()?;
    let is_true = test(cells.word(cell));
    cells.set_h5(is_true);
    Ok(())
}

#[inline(always)]
pub fn j132_test_local<const A: bool>(cells: &mut Cells<A>) -> Done {
    let is_local = cells.pop()?.is_local();
    cells.set_h5(is_local);
    Ok(())
}

#[inline(always)]
pub fn j136_j138_make_kind<const A: bool>(cells: &mut Cells<A>, q: u8) -> Done {
    cells.replace_top(Symb::new(q, cells.input_name()?));
    Ok(())
}

#[inline(always)]
pub fn j137_mark_processed<const A: bool>(cells: &mut Cells<A>) -> Done {
    cells.mark_processed(cells.input_name()?)
}
