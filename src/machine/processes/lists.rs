//! List processes, J60 to J99, and J200 (manual 9.8 and 24.0).

use super::Done;
use crate::storage::{Address, Cells, Fault, Form, Symb, Word, map};

/// Ends a locate: (0) becomes `cell`, unless it names that cell already and so keeps its kind.
#[inline(always)]
fn located(cells: &mut Cells<impl Form>, cell: Address, is_found: bool) -> Done {
    if cells.top().address() != cell {
        cells.replace_top(Symb::internal(cell));
    }
    cells.set_h5(is_found);
    Ok(())
}

#[inline(always)]
pub fn j60_locate_next(cells: &mut Cells<impl Form>) -> Done {
    let cell = cells.input_name()?;
    match cells.next(cell) {
        Some(next) => {
            cells.replace_top(Symb::internal(next));
            cells.set_h5(true);
        }
        None => cells.set_h5(false),
    }
    Ok(())
}

pub fn j61_locate_last(cells: &mut Cells<impl Form>) -> Done {
    let cell = cells.input_name()?;
    let last = cells.last(cell)?;
    located(cells, last, last != cell)
}

pub fn j62_locate(cells: &mut Cells<impl Form>) -> Done {
    let symb = cells.pop()?;
    let (cell, is_found) = cells.locate(cells.input_name()?, symb)?;
    located(cells, cell, is_found)
}

pub fn j63_insert_before(cells: &mut Cells<impl Form>) -> Done {
    let (symb, cell) = (cells.pop()?, cells.pop_name()?);
    cells.preserve(cell)?;
    cells.cell(cell).overwrite_symb(symb);
    Ok(())
}

#[inline(always)]
pub fn j64_insert_after(cells: &mut Cells<impl Form>) -> Done {
    let (symb, cell) = (cells.pop()?, cells.pop_name()?);
    cells.insert_after(cell, symb)
}

pub fn j65_insert_at_end(cells: &mut Cells<impl Form>) -> Done {
    let (symb, list) = (cells.pop()?, cells.pop_name()?);
    let last = cells.last(list)?;
    cells.insert_after(last, symb)
}

pub fn j66_insert_if_absent(cells: &mut Cells<impl Form>) -> Done {
    let (symb, list) = (cells.pop()?, cells.pop_name()?);
    match cells.locate(list, symb)? {
        (last, false) => cells.insert_after(last, symb),
        (_, true) => Ok(()),
    }
}

pub fn j67_replace(cells: &mut Cells<impl Form>) -> Done {
    let (new, old, list) = (cells.pop()?, cells.pop()?, cells.pop_name()?);
    if let (cell, true) = cells.locate(list, old)? {
        cells.cell(cell).set_symb(new);
    }
    Ok(())
}

pub fn j68_delete_in_cell(cells: &mut Cells<impl Form>) -> Done {
    let cell = cells.pop_name()?;
    let has_next = cells.delete(cell)?;
    cells.set_h5(has_next);
    Ok(())
}

fn delete_if(cells: &mut Cells<impl Form>, cell: Address, is_found: bool) -> Done {
    if is_found {
        cells.delete(cell)?;
    }
    cells.set_h5(is_found);
    Ok(())
}

pub fn j69_delete_symbol(cells: &mut Cells<impl Form>) -> Done {
    let (symb, list) = (cells.pop()?, cells.pop_name()?);
    let (cell, is_found) = cells.locate(list, symb)?;
    delete_if(cells, cell, is_found)
}

pub fn j70_delete_last(cells: &mut Cells<impl Form>) -> Done {
    let list = cells.pop_name()?;
    let last = cells.last(list)?;
    delete_if(cells, last, last != list)
}

#[inline(always)]
pub fn j71_erase_list(cells: &mut Cells<impl Form>) -> Done {
    let list = cells.pop_name()?;
    cells.erase_list(list)
}

pub fn j72_erase_structure(cells: &mut Cells<impl Form>) -> Done {
    let head = cells.pop_name()?;
    cells.erase_structure(head)
}

pub fn j73_copy_list(cells: &mut Cells<impl Form>) -> Done {
    let [list] = cells.inputs()?;
    let copy = cells.copy_list(list.address())?;
    cells.output(1, list.for_copy(copy))
}

pub fn j74_copy_structure(cells: &mut Cells<impl Form>) -> Done {
    let [structure] = cells.inputs()?;
    let copy = cells.copy_structure(structure.address())?;
    cells.output(1, structure.for_copy(copy))
}

pub fn j75_divide(cells: &mut Cells<impl Form>) -> Done {
    let cell = cells.input_name()?;
    let rest = cells.word(cell).link();
    let head = cells.take(Word::holding(Symb::ZERO, rest))?;
    cells.cell(cell).set_link(Address::ZERO);
    cells.output(1, Symb::internal(head))
}

pub fn j76_insert_list(cells: &mut Cells<impl Form>) -> Done {
    let list = cells.pop_name()?;
    let cell = cells.input_name()?;
    let mut last = cells.last(list)?;
    let head = if list == Address::ZERO {
        Word::EMPTY
    } else {
        cells.erase_cell(list)?
    };
    if head.symb().is_local() {
        cells.erase_structure(head.address())?;
    }
    if last == list {
        return located(cells, cell, false);
    }
    let word = *cells.writable(cell)?;
    cells.cell(last).set_link(word.link());
    cells.cell(cell).set_link(head.link());
    if word.is_termination() {
        // A private termination cell takes the first symbol itself, as in J64.
        cells.restore(cell)?;
        last = if last == head.link() { cell } else { last };
    }
    located(cells, last, true)
}

pub fn j77_test_on_list(cells: &mut Cells<impl Form>) -> Done {
    let (symb, list) = (cells.pop()?, cells.pop_name()?);
    let (_, is_found) = cells.locate(list, symb)?;
    cells.set_h5(is_found);
    Ok(())
}

#[inline(always)]
pub fn j78_test_list_not_empty(cells: &mut Cells<impl Form>) -> Done {
    let list = cells.pop_name()?;
    let has_next = cells.next(list).is_some();
    cells.set_h5(has_next);
    Ok(())
}

#[inline(always)]
pub fn j79_test_cell_not_empty(cells: &mut Cells<impl Form>) -> Done {
    let cell = cells.pop_name()?;
    let is_empty = cells.word(cell).symb().is_zero();
    cells.set_h5(!is_empty);
    Ok(())
}

#[inline(always)]
pub fn j8n_find_nth(cells: &mut Cells<impl Form>, n: u32) -> Done {
    let head = cells.input_name()?;
    let mut found = Some(head);
    for _ in 0..n {
        found = found.and_then(|cell| cells.next(cell));
    }
    match found.map(|cell| cells.word(cell)) {
        Some(word) if n > 0 || !word.is_termination() => {
            cells.replace_top(word.symb());
            cells.set_h5(true);
        }
        _ => {
            cells.discard(1)?;
            cells.set_h5(false);
        }
    }
    Ok(())
}

#[inline(always)]
pub fn j9n_create_list(cells: &mut Cells<impl Form>, n: u32) -> Done {
    let mut link = Address::ZERO;
    for _ in 0..n {
        let symb = cells.pop()?;
        link = cells.take(Word::holding(symb, link))?;
    }
    let head = cells.take(Word::holding(Symb::ZERO, link))?;
    cells.push(Symb::internal(head))
}

/// The list cells after `head`. Available space is counted without being touched.
pub fn count(cells: &mut Cells<impl Form>, head: Address) -> Result<i64, Fault> {
    if head == map::H2 {
        return Ok(i64::from(cells.available()?));
    }
    let mut count = 0;
    cells.for_each_after(head, |_| {
        count += 1;
        Ok(())
    })?;
    Ok(count)
}

pub fn j200_locate_nth(cells: &mut Cells<impl Form>) -> Done {
    let [n, list] = cells.inputs()?;
    let n = cells.integer(n.address())?.unsigned_abs();
    cells.discard(1)?;
    let mut cell = list.address();
    for _ in 0..n {
        cells.add_work(1)?;
        match cells.next(cell) {
            Some(next) => cell = next,
            None => return located(cells, cell, false),
        }
    }
    located(cells, cell, true)
}
