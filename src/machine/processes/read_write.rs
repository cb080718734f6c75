//! Read and write processes, J140 to J146, and J167 (manual 14.0 and 20.0).

use super::routines::{CARD_WORK, unit_input};
use crate::card::Symbol;
use crate::device::{Mode, Record, Unit};
use crate::diagnostic::{Diagnostic, Severity};
use crate::loader;
use crate::machine::{Keyed, Machine, Stop};
use crate::storage::{Address, Expected, Fault, Home, Symb, Word, map};

fn channel(
    machine: &mut Machine,
    unit_cell: Address,
    mode_cell: Address,
) -> Result<(Unit, Mode), Stop> {
    let unit = machine.unit(unit_cell)?;
    let mode = Mode::new(machine.cells().setting(mode_cell)?, unit)?;
    Ok((unit, mode))
}

/// Does some reading from 1W18 in mode 1W16, and counts its work.
fn reading<T>(
    machine: &mut Machine,
    read: impl FnOnce(&mut Machine, Unit, Mode) -> Result<T, Diagnostic>,
) -> Result<T, Stop> {
    let (unit, mode) = channel(machine, map::READ_UNIT, map::INPUT_MODE)?;
    let cards_before = machine.devices.cards_read;
    let result = read(machine, unit, mode)?;
    let words_a_card: usize = if mode == Mode::Binary { 20 } else { 1 };
    let cards = (machine.devices.cards_read - cards_before + 1) as usize;
    machine.add_work(CARD_WORK * words_a_card * cards);
    Ok(result)
}

/// Ends a process that finds something: H5 tells whether it has an output.
pub fn found(machine: &mut Machine, output: Option<Symb>) -> Result<(), Stop> {
    let mut cells = machine.cells();
    cells.set_h5(output.is_some());
    Ok(output.map_or(Ok(()), |symb| cells.push(symb))?)
}

pub fn j140_read_structure(machine: &mut Machine) -> Result<(), Stop> {
    let name = reading(machine, |machine, unit, mode| {
        let (storage, devices) = (&mut machine.storage, &mut machine.devices);
        loader::read_structure(storage, devices, unit, mode, &mut machine.warned)
    })?;
    found(machine, name)
}

pub fn j141_read_from_console(machine: &mut Machine) -> Result<(), Stop> {
    let input = match machine.console.keyed.pop_front() {
        Some(Keyed::Term(term)) => {
            Some(Symb::internal(machine.cells().take(Word::from_term(term))?))
        }
        Some(Keyed::Symbol(symbol)) => Some(symb_of(machine, symbol)?),
        None => None,
    };
    found(machine, input)
}

/// A symbol that a running program has read. An internal one is an absolute address.
pub fn symb_of(machine: &mut Machine, symbol: Symbol) -> Result<Symb, Stop> {
    let (storage, devices) = (&mut machine.storage, &mut machine.devices);
    match symbol {
        Symbol::Regional(region, number) => match storage.mention(region, number) {
            Home::Cell(cell) => Ok(Symb::regional(cell)),
            Home::NewStray(cell) => {
                let warning = storage.beyond_region(region, number, Severity::Warning);
                let place = devices.hopper.last_read().map(|card| card.place.clone());
                devices.warn(place.into_iter().fold(warning, Diagnostic::at));
                Ok(Symb::regional(cell))
            }
            Home::Nowhere => Err(storage
                .beyond_region(region, number, Severity::Error)
                .into()),
        },
        Symbol::Internal(number) if (number as usize) < storage.words.len() => {
            Ok(Symb::internal(Address(number)))
        }
        _ => {
            let message = format!("the symbol {symbol} names no cell");
            let help = "an internal symbol is an address; J182 reads a number as a data term";
            Err(Diagnostic::error("bad-symbol", message).help(help).into())
        }
    }
}

pub fn j142_write_structure(machine: &mut Machine) -> Result<(), Stop> {
    let (unit, mode) = channel(machine, map::WRITE_UNIT, map::OUTPUT_MODE)?;
    let mut cells = machine.cells();
    let head = cells.input_name()?;
    let lists = cells.lists_of(head)?;
    if let Some(list) = lists.iter().find(|list| cells.word(list[0]).is_auxiliary()) {
        return Err(Fault::NotA(Expected::List, list[0]).into());
    }
    cells.discard(1)?;
    let words = loader::structure_cards(&machine.storage, &lists);
    machine.add_work(CARD_WORK * words.len());
    loader::write_structure(&mut machine.devices, unit, mode, &words).map_err(Stop::from)
}

pub fn j143_rewind(machine: &mut Machine) -> Result<(), Stop> {
    let unit = unit_input(machine)?;
    machine.devices.needed_tape(unit)?.seek(0);
    Ok(())
}

/// On unit 0 it passes the rest of the job's cards.
pub fn j144_skip_file(machine: &mut Machine) -> Result<(), Stop> {
    let unit = machine.unit(map::READ_UNIT)?;
    let Some(tape) = machine.devices.tape(unit) else {
        machine.devices.hopper.skip_file();
        return Ok(());
    };
    let records: usize = std::iter::from_fn(|| tape.read()).count();
    machine.add_work(8 * records);
    Ok(())
}

/// On unit 0 it punches an end-of-file card.
pub fn j145_write_end_of_file(machine: &mut Machine) -> Result<(), Stop> {
    let unit = machine.unit(map::WRITE_UNIT)?;
    match machine.devices.tape(unit) {
        Some(tape) => Ok(tape.write(Record::Mark)?),
        None => Ok(machine.devices.write_card(unit, "$EOF")?),
    }
}

pub fn j146_write_end_of_set(machine: &mut Machine) -> Result<(), Stop> {
    let (unit, mode) = channel(machine, map::WRITE_UNIT, map::OUTPUT_MODE)?;
    machine.add_work(CARD_WORK);
    Ok(loader::write_end_of_set(&mut machine.devices, unit, mode)?)
}

pub fn j167_skip_structure(machine: &mut Machine) -> Result<(), Stop> {
    let is_skipped = reading(machine, |machine, unit, mode| {
        loader::skip_structure(&mut machine.devices, unit, mode, &mut machine.warned)
    })?;
    machine.cells().set_h5(is_skipped);
    Ok(())
}
