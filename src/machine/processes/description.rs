//! Description processes, J10 to J16 (manual 6.0).

use super::Done;
use super::arithmetic::{Number, random_fraction};
use crate::machine::Machine;
use crate::storage::{Address, Cells, Expected, Fault, Form, Symb, Word};

#[inline(always)]
pub fn j10_find_value(cells: &mut Cells<impl Form>) -> Done {
    let attribute = cells.pop()?;
    let list = cells.input_name()?;
    match cells.locate_value(list, attribute)? {
        Some((_, value)) => {
            let value = cells.word(value).symb();
            cells.replace_top(value);
            cells.set_h5(true);
        }
        None => {
            cells.discard(1)?;
            cells.set_h5(false);
        }
    }
    Ok(())
}

/// The cell of an attribute's value, which is empty if the attribute is new.
#[inline(always)]
fn value_cell(
    cells: &mut Cells<impl Form>,
    list: Address,
    attribute: Symb,
) -> Result<Address, Fault> {
    if let Some((_, value)) = cells.locate_value(list, attribute)? {
        return Ok(value);
    }
    if cells.writable(list)?.symb().is_zero() {
        let description = cells.take(Word::EMPTY)?;
        cells.cell(list).set_symb(Symb::local(description));
    }
    let description = cells.word(list).address();
    let rest = cells.word(description).link();
    let value = cells.take(Word::holding(Symb::ZERO, rest))?;
    let first = cells.take(Word::holding(attribute, value))?;
    cells.cell(description).set_link(first);
    Ok(value)
}

/// Takes the inputs of J11, J12 and J13, and gives (1) and the cell of the value of (0) of (2).
/// A small integer reads as an empty head, as on the 7090; any other data term is refused.
#[inline(always)]
fn assignment(cells: &mut Cells<impl Form>) -> Result<(Symb, Address), Fault> {
    let [attribute, symb, list] = cells.inputs()?;
    let head = cells.word(list.address());
    if (head.is_term() && !head.symb().is_zero()) || head.is_filed() || head.is_available() {
        return Err(Fault::NotA(Expected::List, list.address()));
    }
    cells.discard(3)?;
    Ok((symb, value_cell(cells, list.address(), attribute)?))
}

fn erase_if_local(cells: &mut Cells<impl Form>, symb: Symb) -> Done {
    if symb.is_local() {
        cells.erase_structure(symb.address())?;
    }
    Ok(())
}

#[inline(always)]
pub fn j11_assign_value(cells: &mut Cells<impl Form>) -> Done {
    let (value, cell) = assignment(cells)?;
    let old = cells.word(cell).symb();
    cells.cell(cell).set_symb(value);
    if old.address() != value.address() {
        erase_if_local(cells, old)?;
    }
    Ok(())
}

/// Takes the inputs of J12 and J13, and gives (1) and the value list, made if there is none.
fn value_list(cells: &mut Cells<impl Form>) -> Result<(Symb, Address), Fault> {
    let (symb, cell) = assignment(cells)?;
    if cells.word(cell).symb().is_zero() {
        let list = cells.take(Word::EMPTY)?;
        cells.cell(cell).set_symb(Symb::local(list));
    }
    Ok((symb, cells.word(cell).address()))
}

pub fn j12_add_at_front(cells: &mut Cells<impl Form>) -> Done {
    let (symb, list) = value_list(cells)?;
    cells.insert_after(list, symb)
}

pub fn j13_add_at_end(cells: &mut Cells<impl Form>) -> Done {
    let (symb, list) = value_list(cells)?;
    let last = cells.last(list)?;
    cells.insert_after(last, symb)
}

pub fn j14_erase_attribute(cells: &mut Cells<impl Form>) -> Done {
    let (attribute, list) = (cells.pop()?, cells.pop_name()?);
    let Some((before, value)) = cells.locate_value(list, attribute)? else {
        return Ok(());
    };
    let first = cells.word(before).link();
    let (attribute, value) = (cells.erase_cell(first)?, cells.erase_cell(value)?);
    cells.cell(before).set_link(value.link());
    erase_if_local(cells, value.symb())?;
    if attribute.address() != value.address() || !value.symb().is_local() {
        erase_if_local(cells, attribute.symb())?;
    }
    Ok(())
}

pub fn j15_erase_attributes(cells: &mut Cells<impl Form>) -> Done {
    let list = cells.pop_name()?;
    let head = cells.word(list);
    if head.is_term() || head.symb().is_zero() {
        return Ok(());
    }
    cells.cell(list).set_symb(Symb::ZERO);
    cells.erase_structure(head.address())
}

pub fn j16_find_attribute_randomly(machine: &mut Machine) -> Done {
    let mut cells = machine.cells();
    let head = cells.word(cells.input_name()?);
    let description = (!head.is_term()).then_some(head.address());
    let list = cells.cells_of(description.unwrap_or_default())?;
    let word = |cell: Address| machine.storage.word(cell);
    let weighed = |pair: &[Address]| {
        let weight = Number::of(word(word(pair[1]).address()))?.value();
        (weight > 0.0).then(|| (word(pair[0]).symb(), weight))
    };
    let population: Vec<(Symb, f64)> = list[1..].chunks_exact(2).filter_map(weighed).collect();

    machine.add_work(16 * list.len());
    let mut cells = machine.cells();
    let Some(&(last, _)) = population.last() else {
        cells.set_h5(false);
        return cells.discard(1);
    };
    let mut point =
        random_fraction(&mut cells)? * population.iter().map(|(_, weight)| weight).sum::<f64>();
    let chosen = population.iter().find(|(_, weight)| {
        point -= weight;
        point < 0.0
    });
    cells.set_h5(true);
    cells.output(1, chosen.map_or(last, |&(attribute, _)| attribute))
}
