//! Auxiliary storage processes, J105 to J109 (manual 10.1).

use super::{Done, cell_generators, generators};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::machine::control::{Next, Resume};
use crate::machine::{Machine, Stop, table};
use crate::storage::{Address, Expected, Fault, Speed, Word};

/// What filing or moving in a word costs, in units of work.
const WORD_WORK: usize = 32;

pub fn j105_move_in(machine: &mut Machine) -> Result<Next, Fault> {
    let head = machine.cells().input_name()?;
    let word = machine.storage.word(head);
    if !word.is_filed() {
        machine.cells().set_h5(false);
        return Ok(Next::Advance);
    }
    move_in(machine, head)?;
    machine.cells().set_h5(true);
    match machine.routine_in(Speed::of(word).compacting_cell()) {
        Some(routine) if routine != Speed::of(word).compacting_routine() => {
            machine.cpu().interpose(routine, Resume::Process)
        }
        Some(_) => compact_if_due(machine, Speed::of(word)).map(Next::from),
        None => Ok(Next::Advance),
    }
}

fn move_in(machine: &mut Machine, head: Address) -> Done {
    add_work_of_filed(machine, head);
    machine.storage.move_in(head)
}

fn add_work_of_filed(machine: &mut Machine, head: Address) {
    let filed = machine.storage.auxiliary.filed.get(&head);
    let words = filed.map_or(0, |filed| filed.words());
    machine.add_work(WORD_WORK * (words + 4));
}

/// The system routine that W38 and W42 name at first.
pub fn compact_if_due(machine: &mut Machine, speed: Speed) -> Done {
    let mut cells = machine.cells();
    let obsolete = cells.setting(speed.obsolete_cell())?;
    let used = cells.setting(speed.used_cell())?;
    if obsolete * 100 > used * cells.setting(speed.density_cell())? {
        machine.storage.compact(speed)?;
    }
    Ok(())
}

pub fn j106_j107_file(machine: &mut Machine, speed: Speed) -> Result<(), Stop> {
    let head = machine.cells().pop_name()?;
    let room = limits::AUXILIARY_WORDS + machine.storage.words.len();
    if machine.storage.auxiliary.words_filed > room {
        let error = Diagnostic::error("auxiliary-limit", "auxiliary storage is full")
            .help("erase filed structures with J72; --cells makes it larger too");
        return Err(error.into());
    }
    machine.storage.file(head, speed)?;
    add_work_of_filed(machine, head);
    Ok(())
}

pub fn j109_compact(machine: &mut Machine) -> Done {
    let mut cells = machine.cells();
    let system = cells.input_name()?;
    let speed = match cells.integer(system)? {
        0 => Speed::Slow,
        1 => Speed::Fast,
        _ => return Err(Fault::NotA(Expected::AuxiliarySystem, system)),
    };
    cells.discard(1)?;
    machine.storage.compact(speed)
}

/// Finishes a process that has met the control word of a filed structure, and changed nothing.
pub fn meet_filed(machine: &mut Machine, head: Address, process: u32) -> Result<Next, Stop> {
    if process == table::COPY_STRUCTURE && head == machine.cells().top().address() {
        return Ok(copy_filed(machine, head)?.into());
    }
    let speed = Speed::of(machine.storage.word(head));
    move_in(machine, head)?;
    // A programmer's own routine could not run in the middle of the process.
    if machine.routine_in(speed.compacting_cell()) == Some(speed.compacting_routine()) {
        compact_if_due(machine, speed)?;
    }
    let again = match process {
        table::COPY_STRUCTURE => {
            super::lists::j74_copy_structure(&mut machine.cells()).map(Next::from)
        }
        table::GENERATE_SYMBOLS => generators::j100_generate_symbols(&mut machine.cpu()),
        table::GENERATE_STRUCTURE => cell_generators::j101_generate_structure(machine),
        table::GENERATE_TREE => cell_generators::j102_generate_tree(machine),
        _ => Err(Fault::Filed(head)),
    };
    Ok(again?)
}

fn copy_filed(machine: &mut Machine, head: Address) -> Done {
    add_work_of_filed(machine, head);
    let name = machine.cells().top();
    let copy = machine.cells().take(Word::EMPTY)?;
    if let Err(fault) = machine.storage.read_filed(head, copy) {
        machine.cells().give(copy);
        return Err(fault);
    }
    machine.cells().output(1, name.for_copy(copy))
}
