//! Processes that work on routines and on the run itself: J147 to J149, J165, J166, J170, J201 and
//! J202 (manual 15, 19, 20, 21 and 24).

use std::collections::HashSet;

use super::Done;
use crate::card::{Symbol, p, q};
use crate::device::{Spacing, Unit};
use crate::loader::{Loaded, Loader};
use crate::machine::control::{Next, Resume};
use crate::machine::{Ending, Machine, Stop};
use crate::storage::{Address, Cells, Expected, Fault, Form, Word, map};

/// What loading a card costs, in units of work.
pub const CARD_WORK: usize = 600;

pub fn j147_j148_mark_to_trace(cells: &mut Cells<impl Form>, q: u8) -> Done {
    let routine = cells.pop_name()?;
    let head = *cells.writable(routine)?;
    if matches!(head.q(), q::DIRECT | q::START_TRACE | q::CONTINUE_TRACE) {
        *cells.cell(routine) = head.with_q(q);
        return Ok(());
    }
    cells.preserve(routine)?;
    let first = cells.word(routine).link();
    cells.note_copy(routine, first);
    *cells.cell(routine) = Word::new(p::EXECUTE, q, map::NO_OPERATION, first);
    Ok(())
}

pub fn j149_mark_not_to_trace(cells: &mut Cells<impl Form>) -> Done {
    let routine = cells.pop_name()?;
    let head = cells.word(routine);
    if !matches!(head.q(), q::START_TRACE | q::CONTINUE_TRACE) {
        return Ok(());
    }
    // A routine that is only J0 has nothing to restore.
    let is_j0 = head.p() == p::EXECUTE && head.address() == map::NO_OPERATION;
    if is_j0 && !map::is_system(head.link()) {
        return cells.restore(routine);
    }
    *cells.cell(routine) = head.with_q(q::DIRECT);
    Ok(())
}

/// The routine on the start card is executed as if by J1.
pub fn j165_load(machine: &mut Machine) -> Result<Next, Stop> {
    let unit = machine.unit(map::READ_UNIT)?;
    machine.settle_tally();
    let cards_before = machine.devices.cards_read;
    let loaded = Loader::in_process(
        &mut machine.storage,
        &mut machine.devices,
        &mut machine.internals,
        &mut machine.warned,
        unit,
    )
    .load();
    machine.add_work(CARD_WORK * (machine.devices.cards_read - cards_before) as usize);
    match loaded.map_err(|errors| Stop::End(Ending::Failed(errors)))? {
        Loaded::Start(routine) => {
            machine.withhold_reserve()?;
            machine.read_trace_mode()?;
            Ok(machine.cpu().execute(routine)?)
        }
        Loaded::Restart(unit, header) => machine.restart(unit, &header),
        Loaded::NoStartCard => Ok(Next::Advance),
    }
}

/// Takes (0) as a unit.
pub fn unit_input(machine: &mut Machine) -> Result<Unit, Fault> {
    let mut cells = machine.cells();
    let term = cells.input_name()?;
    let unit = Unit::new(cells.integer(term)?).ok_or(Fault::NotA(Expected::Unit, term))?;
    cells.discard(1)?;
    Ok(unit)
}

pub fn j166_save_for_restart(machine: &mut Machine) -> Result<(), Stop> {
    let unit = unit_input(machine)?;
    machine.save(unit)?;
    let tape = machine.devices.tape(unit);
    let medium = tape.map_or("cards", |tape| &tape.name);
    let line = format!("SAVED FOR RESTART ON UNIT {} ({medium})", unit.code());
    machine.devices.printer.list(|| line);
    machine.cells().set_h5(true);
    Ok(())
}

pub fn j170_trap(machine: &mut Machine) -> Result<Next, Fault> {
    let attribute = machine.cells().pop()?;
    let action = machine.trap(attribute, Resume::Trap)?;
    Ok(action.unwrap_or(Next::Advance))
}

fn is_regional(machine: &Machine, cell: Address) -> bool {
    matches!(machine.storage.name(cell), Symbol::Regional(..))
}

/// The head, and all that it reaches by symbols and links that are not regional.
fn cells_of_routine(machine: &Machine, routine: Address) -> Vec<Address> {
    let mut cells = vec![routine];
    let mut seen: HashSet<Address> = HashSet::new();
    let mut done: usize = 0;
    while let Some(&cell) = cells.get(done) {
        done += 1;
        let term = machine.storage.term_in_list(cell, Word::PROCESSED);
        if term.is_some() {
            continue;
        }
        let word = machine.storage.word(cell);
        let is_own = |part: &Address| {
            !map::is_system(*part)
                && !is_regional(machine, *part)
                && !machine.storage.word(*part).is_available()
        };
        let parts = [word.link(), word.address()].into_iter().filter(is_own);
        cells.extend(parts.filter(|&part| seen.insert(part)));
    }
    cells
}

pub fn j201_erase_routine(machine: &mut Machine) -> Done {
    let routine = machine.cells().input_name()?;
    if !is_regional(machine, routine) || map::is_system(routine) {
        return Err(Fault::NotA(Expected::RegionalCell, routine));
    }
    let space = machine.storage.word(map::CURRENT_SPACE).address();
    if space.ends_list() {
        return Err(Fault::NotA(Expected::List, map::CURRENT_SPACE));
    }
    machine.cells().discard(1)?;
    if machine.storage.word(routine).is_auxiliary() {
        return Ok(());
    }
    machine.settle_tally();
    let cells = cells_of_routine(machine, routine);
    machine.add_work(CARD_WORK * cells.len());
    for &cell in cells[1..].iter().rev() {
        machine.cells().give_to(space, cell);
        machine.storage.sources.set_number(cell, 0);
    }
    machine.storage.set_word(routine, Word::EMPTY);
    Ok(())
}

pub fn j202_print_post_mortem(machine: &mut Machine) -> Result<Next, Stop> {
    for line in machine.post_mortem_lines() {
        machine.print(Spacing::Single, line)?;
    }
    match machine.routine_in(map::POST_MORTEM_ROUTINE) {
        Some(routine) => Ok(machine.cpu().execute(routine)?),
        None => Ok(Next::Advance),
    }
}
