//! Finds the cells that the symbols on a card stand for, and makes them free to load into.

use super::{InternalSymbols, advice};
use crate::card::{Card, Field, Symbol};
use crate::device::Devices;
use crate::diagnostic::{Diagnostic, Severity};
use crate::storage::{Address, Fault, Home, Storage, Symb, Word, map};

/// The last internal symbol that is always its own address.
const LAST_ABSOLUTE: u32 = 9;

/// What the assembler loads into.
pub struct Target<'a> {
    pub storage: &'a mut Storage,
    pub devices: &'a mut Devices,
    /// `None` where internal symbols are machine addresses.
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
        _ if is_first => Err(mark(advice::undeclared_region(
            region,
            number,
            devices.hopper.rest(),
        ))),
        Home::Cell(cell) => Ok(cell),
        Home::NewStray(cell) if is_undeclared => Ok(cell),
        Home::NewStray(cell) => {
            devices.warn(mark(storage.beyond_region(
                region,
                number,
                Severity::Warning,
            )));
            Ok(cell)
        }
        Home::Nowhere => Err(mark(storage.beyond_region(region, number, Severity::Error))),
    }
}

pub fn internal_cell(
    target: &mut Target,
    number: u32,
    card: &Card,
    field: Field,
) -> Result<Address, Diagnostic> {
    match target
        .internals
        .as_ref()
        .filter(|_| number > LAST_ABSOLUTE)
        .map(|table| table.get(&number).copied())
    {
        Some(Some(cell)) => Ok(cell),
        Some(None) => {
            let cell = take_from_current_space(target, card)?;
            if let Some(table) = &mut target.internals {
                table.insert(number, cell);
            }
            Ok(cell)
        }
        None if (number as usize) < target.storage.words.len() => Ok(Address(number)),
        None => {
            let error = Diagnostic::error("bad-symbol", format!("there is no cell {number}")).help(
                format!(
                    "storage ends at {}; --cells makes it larger",
                    target.storage.words.len() - 1
                ),
            );
            Err(card.mark(error, field.columns()))
        }
    }
}

/// Takes a cell from the list 1W34, or from H2 once that is used up.
pub fn take_from_current_space(target: &mut Target, card: &Card) -> Result<Address, Diagnostic> {
    let space = target.storage.word(map::CURRENT_SPACE).address();
    if space != map::H2 {
        if let Some(cell) = target.storage.cells().take_from(space) {
            return Ok(cell);
        }
        target
            .storage
            .set_symb(map::CURRENT_SPACE, Symb::regional(map::H2));
        let warning = Diagnostic::warning(
            "block-full",
            "the block being loaded is full, and loading goes on from H2",
        );
        target.devices.warn(
            warning
                .help("reserve a larger block, and make it into a list with J172 before loading")
                .at(card.place.clone()),
        );
    }
    target
        .storage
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
    target: &mut Target,
    name: Symbol,
    cell: Address,
    card: &Card,
) -> Result<(), Diagnostic> {
    let is_hidden = map::is_system(cell)
        && !cell.ends_list()
        && target.storage.name(cell) == Symbol::Internal(cell.0);
    if is_hidden || [Address::ZERO, map::H1, map::H2, map::H4].contains(&cell) {
        let message = format!("{name} is the system's own, and cannot be defined");
        let error = Diagnostic::error("system-cell", message).help("give the list another name");
        return Err(card.mark(error, Field::Name.columns()));
    }
    if target.storage.word(cell).is_available()
        || (target.has_run && is_recycled(target.storage, cell))
    {
        // Only a ring in available space could fail this, and the next take reports that.
        let _ = target.storage.cells().claim(cell);
    } else if target.has_run {
        unstack(target.storage, cell).map_err(|_| no_space(card))?;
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
        .chain([
            map::HIDEOUT,
            map::CONTEXTS,
            map::SUBPROCESSES,
            map::POSITIONS,
        ])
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
