//! Finds the cells that the symbols on a card stand for, and makes them free to load into.

use super::{InternalSymbols, advice};
use crate::card::{Card, Field, Symbol};
use crate::device::Devices;
use crate::diagnostic::{Diagnostic, Severity};
use crate::storage::{Address, Fault, Home, Storage, Symb, Word, map};

/// The last internal symbol that is always its own address.
const LAST_ABSOLUTE: u32 = 9;

/// The storage that the assembler loads into, and how it is to read symbols.
pub struct Context<'a> {
    pub storage: &'a mut Storage,
    pub devices: &'a mut Devices,
    /// This is `None` where internal symbols are machine addresses.
    pub internals: Option<&'a mut InternalSymbols>,
    /// Whether a program has run, and may have erased a cell that a card names.
    pub has_run: bool,
}

/// The cell of a regional symbol on a card.
pub fn regional_cell(
    storage: &mut Storage,
    devices: &mut Devices,
    symbol: Symbol,
    card: &Card,
    field: Field,
) -> Result<Address, Diagnostic> {
    let Symbol::Regional(region, number) = symbol else {
        return Ok(Address::ZERO);
    };
    let mark = |diagnostic: Diagnostic| card.mark(diagnostic, field.columns());
    let is_undeclared = number > 0 && !storage.is_declared(region);
    // The advice reads all the rest of the deck, so it is given once for a region.
    let is_first = is_undeclared && !storage.regions.has_strays(region);
    match storage.mention(region, number) {
        _ if is_first => {
            let rest = devices.hopper.rest();
            Err(mark(advice::undeclared_region(region, number, rest)))
        }
        Home::Cell(cell) => Ok(cell),
        Home::NewStray(cell) if is_undeclared => Ok(cell),
        Home::NewStray(cell) => {
            let warning = storage.beyond_region(region, number, Severity::Warning);
            devices.warn(mark(warning));
            Ok(cell)
        }
        Home::Nowhere => Err(mark(storage.beyond_region(region, number, Severity::Error))),
    }
}

pub fn internal_cell(
    context: &mut Context,
    number: u32,
    card: &Card,
    field: Field,
) -> Result<Address, Diagnostic> {
    let Some(table) = context
        .internals
        .as_ref()
        .filter(|_| number > LAST_ABSOLUTE)
    else {
        let last = context.storage.words.len() - 1;
        if number as usize <= last {
            return Ok(Address(number));
        }
        let error = card.error(field, "bad-symbol", format!("there is no cell {number}"));
        return Err(error.help(format!("storage ends at {last}; --cells makes it larger")));
    };
    if let Some(&cell) = table.get(&number) {
        return Ok(cell);
    }
    let cell = take_from_current_space(context, card)?;
    if let Some(table) = &mut context.internals {
        table.insert(number, cell);
    }
    Ok(cell)
}

/// Takes a cell from the list 1W34, or from H2 once that is used up.
pub fn take_from_current_space(context: &mut Context, card: &Card) -> Result<Address, Diagnostic> {
    let storage = &mut *context.storage;
    let space = storage.word(map::CURRENT_SPACE).address();
    if space != map::H2 {
        if let Some(cell) = storage.cells().take_from(space) {
            return Ok(cell);
        }
        storage.set_symb(map::CURRENT_SPACE, Symb::regional(map::H2));
        let message = "the block being loaded is full, and loading goes on from H2";
        let warning = Diagnostic::warning("block-full", message)
            .help("reserve a larger block, and make it into a list with J172 before loading");
        context.devices.warn(warning.at(card.place.clone()));
    }
    storage
        .cells()
        .take(Word::EMPTY)
        .map_err(|_| no_space(card))
}

fn no_space(card: &Card) -> Diagnostic {
    Diagnostic::error("no-space", "available space is exhausted in loading")
        .help("ask for more with --cells N, or with a type-3 card that has Q = 4")
        .at(card.place.clone())
}

/// Makes the cell of a NAME ready for its word, or refuses one that is the system's.
pub fn vacate(
    context: &mut Context,
    name: Symbol,
    cell: Address,
    card: &Card,
) -> Result<(), Diagnostic> {
    let is_hidden = map::is_system(cell)
        && !cell.ends_list()
        && context.storage.name(cell) == Symbol::Internal(cell.0);
    if is_hidden || [Address::ZERO, map::H1, map::H2, map::H4].contains(&cell) {
        let message = format!("{name} is the system's own, and cannot be defined");
        let error = card.error(Field::Name, "system-cell", message);
        return Err(error.help("give the list another name"));
    }
    if context.storage.word(cell).is_available()
        || (context.has_run && is_recycled(context.storage, cell))
    {
        // Only a ring in available space could fail this, and the next take reports that.
        let _ = context.storage.cells().claim(cell);
    } else if context.has_run {
        unstack(context.storage, cell).map_err(|_| no_space(card))?;
    }
    Ok(())
}

/// Whether a cell is on H2 without the mark of an erased one, as after a restore.
fn is_recycled(storage: &mut Storage, cell: Address) -> bool {
    let mut next = storage.word(map::H2).link();
    for _ in 0..storage.words.len() {
        // Cells are returned to the front, so only unused ones follow an unused one.
        if next == cell || next.ends_list() || storage.word(next).is_never_used() {
            break;
        }
        storage.work += 1;
        next = storage.word(next).link();
    }
    next == cell
}

/// An erased cell is soon taken for a push down list. Gives that list another in its place.
fn unstack(storage: &mut Storage, cell: Address) -> Result<(), Fault> {
    let stacks = [map::H0, map::H1, map::H4, map::H5]
        .into_iter()
        .chain(map::GENERATOR_STACKS)
        .chain((0..map::W_CELLS).map(map::w));
    let mut steps: u64 = 0;
    let above = stacks
        .flat_map(|stack| storage.walk(stack))
        .inspect(|_| steps += 1)
        .find(|(_, word)| word.link() == cell && !cell.ends_list());
    storage.work += steps;
    if let Some((above, word)) = above {
        let stacked = storage.word(cell);
        let substitute = storage.cells().take(stacked)?;
        storage.set_word(above, word.with_link(substitute));
        storage.set_word(cell, Word::EMPTY);
    }
    Ok(())
}
