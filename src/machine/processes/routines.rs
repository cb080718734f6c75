//! Processes that work on routines and on the run itself: J147 to J149, J165, J166, J170, J201 and
//! J202 (manual 15, 19, 20, 21 and 24).

use std::collections::HashSet;

use super::Done;
use crate::card::Symbol;
use crate::device::{Spacing, Unit};
use crate::loader::{Loaded, Loader};
use crate::machine::control::{Next, Resume};
use crate::machine::{Ending, Machine, Stop};
use crate::storage::{Address, Cells, Expected, Fault, Symb, Word, map};

/// What loading a card costs, in steps along a list.
pub const CARD_LABOUR: usize = 600;

pub fn j147_j148_mark_to_trace<const A: bool>(cells: &mut Cells<A>, q: u8) -> Done {
    let routine = cells.pop_name()?;
    let head = *cells.writable(routine)?;
    if matches!(head.q(), 0 | 3 | 4) {
        *cells.cell(routine) = head.with_q(q);
        return Ok(());
    }
    cells.preserve(routine)?;
    let first = cells.word(routine).link();
    cells.note_copy(routine, first);
    *cells.cell(routine) = Word::new(0, q, map::j(0), first);
    Ok(())
}

pub fn j149_mark_not_to_trace<const A: bool>(cells: &mut Cells<A>) -> Done {
    let routine = cells.pop_name()?;
    let head = cells.word(routine);
    if !matches!(head.q(), 3 | 4) {
        return Ok(());
    }
    // A routine that is only J0 has nothing to restore.
    if head.p() == 0 && head.address() == map::j(0) && !map::is_system(head.link()) {
        return cells.restore(routine);
    }
    *cells.cell(routine) = head.with_q(0);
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
    machine.labour(CARD_LABOUR * (machine.devices.cards_read - cards_before) as usize);
    match loaded.map_err(|errors| Stop::End(Ending::Failed(errors)))? {
        Loaded::Start(routine) => {
            machine.withhold_reserve()?;
            machine.read_trace_mode()?;
            Ok(machine.core().execute(routine)?)
        }
        Loaded::Restart(unit, header) => machine.restart(unit, &header),
        Loaded::NoStartCard => Ok(Next::Advance),
    }
}

/// Takes (0) as a unit.
pub fn unit_input(machine: &mut Machine) -> Result<Unit, Fault> {
    let mut cells = machine.storage.cells();
    let term = cells.input_name()?;
    let unit = Unit::new(cells.integer(term)?).ok_or(Fault::NotA(Expected::Unit, term))?;
    cells.discard(1)?;
    Ok(unit)
}

pub fn j166_save_for_restart(machine: &mut Machine) -> Result<(), Stop> {
    let unit = unit_input(machine)?;
    machine.save(unit)?;
    let medium = machine
        .devices
        .tape(unit)
        .map_or_else(|| "cards".to_owned(), |tape| tape.name.to_string());
    machine
        .devices
        .printer
        .list(|| format!("SAVED FOR RESTART ON UNIT {} ({medium})", unit.code()));
    machine.storage.cells().set_h5(true);
    Ok(())
}

pub fn j170_trap(machine: &mut Machine) -> Result<Next, Fault> {
    let attribute = machine.storage.cells().pop()?;
    Ok(machine
        .trap(attribute, Resume::Trap)?
        .unwrap_or(Next::Advance))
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
        if machine
            .storage
            .term_in_list(cell, Word::PROCESSED)
            .is_some()
        {
            continue;
        }
        let word = machine.storage.word(cell);
        let is_own = |part: &Address| {
            !map::is_system(*part)
                && !is_regional(machine, *part)
                && !machine.storage.word(*part).is_available()
        };
        cells.extend(
            [word.link(), word.address()]
                .into_iter()
                .filter(is_own)
                .filter(|&part| seen.insert(part)),
        );
    }
    cells
}

pub fn j201_erase_routine(machine: &mut Machine) -> Done {
    let routine = machine.storage.cells().input_name()?;
    if !is_regional(machine, routine) || map::is_system(routine) {
        return Err(Fault::NotA(Expected::RegionalCell, routine));
    }
    let space = machine.storage.word(map::CURRENT_SPACE).address();
    if space.ends_list() {
        return Err(Fault::NotA(Expected::List, map::CURRENT_SPACE));
    }
    machine.storage.cells().discard(1)?;
    if machine.storage.word(routine).q() >= 6 {
        return Ok(());
    }
    machine.settle_tally();
    let cells = cells_of_routine(machine, routine);
    machine.labour(CARD_LABOUR * cells.len());
    for &cell in cells[1..].iter().rev() {
        machine.storage.cells().give_to(space, cell);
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
        Some(routine) => Ok(machine.core().execute(routine)?),
        None => Ok(Next::Advance),
    }
}
