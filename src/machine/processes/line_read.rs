//! Line read processes, J180 to J189 (manual 22.0).

use super::Done;
use super::print::left_margin;
use super::read_write::{found, symb_of};
use super::routines::CARD_WORK;
use crate::bcd::Bcd;
use crate::card::{COLUMNS, Card, DataTerm, Field, Region, Sign, Symbol};
use crate::diagnostic::Diagnostic;
use crate::machine::{Machine, Stop};
use crate::storage::{Fault, PrintLine, Word, map};

/// What J183 to J185 scan for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sought {
    Blank,
    NonBlank,
    /// The character of input (0).
    Character,
}

/// Columns past the 80th are cleared.
pub fn j180_read_line(machine: &mut Machine) -> Result<(), Stop> {
    let line = machine.cells().current_line()?;
    let unit = machine.unit(map::READ_UNIT)?;
    machine.add_work(CARD_WORK + line.width / 8);
    let card = machine.devices.read_card(unit)?;
    if let Some(card) = &card {
        machine.storage.enter_card(line, card)?;
        if line.width < COLUMNS {
            warn_of_lost_columns(machine, card, line);
        }
    }
    machine.cells().set_h5(card.is_some());
    Ok(())
}

/// A program knows the size of a line that it reserves, but not that its job has narrowed the
/// standard one. The ID columns are no loss.
fn warn_of_lost_columns(machine: &mut Machine, card: &Card, line: PrintLine) {
    let lost = line.width + 1..=Field::Remarks.last_column();
    let is_standard = machine.storage.word(map::PRINT_LINE).address() == map::STANDARD_LINE;
    if is_standard && !lost.is_empty() && !card.columns(lost.clone()).trim().is_empty() {
        let message = format!("J180 reads this card only as far as column {}", line.width);
        let warning = Diagnostic::warning("short-line", message)
            .help("give $WIDTH more columns, or read into a line that a type-3 card reserves");
        let warning = card.mark(warning, lost);
        machine.warned.once(&mut machine.devices, warning);
    }
}

/// The characters of the current field that lie on the line, and the field's size.
fn field(machine: &mut Machine) -> Result<(Vec<Bcd>, usize), Fault> {
    let line = machine.cells().current_line()?;
    let column = machine.cells().entry_column()?;
    let size = machine.cells().setting(map::FIELD_LENGTH)?;
    let size = usize::try_from(size).map_err(|_| Fault::OutOfRange(map::FIELD_LENGTH))?;
    // Five blanks past the end are as good as any number of them.
    let columns = (column..column + size).take(line.width + 5);
    let characters: Vec<Bcd> = columns
        .map(|column| machine.storage.character(line, column))
        .collect();
    machine.add_work(16 + 2 * characters.len());
    Ok((characters, size))
}

fn advance_column(machine: &mut Machine, columns: usize) -> Done {
    let column = (machine.cells().entry_column()? + columns).min(DataTerm::LARGEST as usize);
    machine
        .cells()
        .set_setting(map::ENTRY_COLUMN, column as i64)
}

fn digits(characters: &[Bcd]) -> impl DoubleEndedIterator<Item = u32> {
    characters
        .iter()
        .filter_map(|character| character.digit())
        .map(u32::from)
}

pub fn j181_input_symbol(machine: &mut Machine) -> Result<(), Stop> {
    let (characters, size) = field(machine)?;
    let append = |number: u32, digit: u32| number.saturating_mul(10).saturating_add(digit);
    let number = digits(&characters).reduce(append);
    let symbol = match characters.first().copied().and_then(Region::new) {
        Some(region) => Some(Symbol::Regional(region, number.unwrap_or(0))),
        None => number.map(Symbol::Internal),
    };
    let input = symbol.map(|symbol| symb_of(machine, symbol)).transpose()?;
    advance_column(machine, size)?;
    found(machine, input)
}

/// The rightmost digits of a field that fit in a data term. An 8 or 9 is no octal digit.
fn integer(characters: &[Bcd], radix: u32) -> Option<u32> {
    let rightmost = digits(characters).filter(|&digit| digit < radix).rev();
    let (mut value, mut place) = (None, 1);
    for digit in rightmost.take(10) {
        let sum = u64::from(value.unwrap_or(0)) + u64::from(digit) * place;
        if sum > u64::from(DataTerm::LARGEST) {
            break;
        }
        (value, place) = (Some(sum as u32), place * u64::from(radix));
    }
    value
}

pub fn j182_input_data_term(machine: &mut Machine) -> Done {
    let cell = machine.cells().input_name()?;
    let (characters, size) = field(machine)?;
    let number = |term: fn(Sign, u32) -> DataTerm, radix: u32| {
        let value = integer(&characters, radix);
        (term(Sign::Plus, value.unwrap_or(0)), value.is_some())
    };
    let (term, is_read) = match machine.storage.word(cell).as_term() {
        Some(DataTerm::Integer(..)) => number(DataTerm::Integer, 10),
        Some(DataTerm::Octal(..)) => number(DataTerm::Octal, 8),
        _ => {
            let rightmost = &characters[characters.len().saturating_sub(5)..];
            let text = std::array::from_fn(|at| rightmost.get(at).copied().unwrap_or(Bcd::BLANK));
            (DataTerm::Alphanumeric(text), text != [Bcd::BLANK; 5])
        }
    };
    advance_column(machine, size)?;
    *machine.cells().writable(cell)? = Word::from_term(term);
    machine.cells().set_h5(is_read);
    Ok(())
}

/// A scan that finds nothing has counted every column to the end of the line.
pub fn j183_to_j185_scan(machine: &mut Machine, sought: Sought) -> Done {
    let (counter, wanted) = if sought == Sought::Character {
        let [character, counter] = machine.cells().inputs()?;
        let wanted = match machine.storage.spell(character) {
            Symbol::Regional(region, _) => region.character(),
            Symbol::Internal(number) | Symbol::Local(number) => Bcd::from_code((number % 10) as u8),
        };
        (counter.address(), wanted)
    } else {
        (machine.cells().input_name()?, Bcd::BLANK)
    };
    let count = machine.cells().integer(counter)?;
    let line = machine.cells().current_line()?;
    // 0 lets a scan start at column 1.
    let start = machine.cells().setting(map::ENTRY_COLUMN)?;
    let start = usize::try_from(start).map_err(|_| Fault::OutOfRange(map::ENTRY_COLUMN))?;

    let is_sought = |&column: &usize| {
        (machine.storage.character(line, column) == wanted) != (sought == Sought::NonBlank)
    };
    let column = (start + 1..=line.width).find(is_sought);
    let scanned = column.unwrap_or(line.width).saturating_sub(start);
    machine.add_work(2 * scanned);
    let mut cells = machine.cells();
    *cells.cell(counter) = Word::integer(count + scanned as i64);
    cells.set_h5(column.is_some());
    cells.discard(usize::from(sought == Sought::Character))
}

pub fn j186_input_character(machine: &mut Machine) -> Result<(), Stop> {
    let line = machine.cells().current_line()?;
    let column = machine.cells().entry_column()?;
    let character = machine.storage.character(line, column);
    let symbol = match character.digit() {
        Some(digit) => Some(Symbol::Internal(u32::from(digit))),
        None => Region::new(character).map(|region| Symbol::Regional(region, 0)),
    };
    let input = symbol.map(|symbol| symb_of(machine, symbol)).transpose()?;
    found(machine, input)
}

/// 1W25 moves on in the line that is read from.
pub fn j189_transfer_field(machine: &mut Machine) -> Done {
    let name = machine.cells().input_name()?;
    let target = machine.storage.line(name)?;
    let margin = left_margin(machine, 1..=i64::MAX)? as usize;
    let (characters, size) = field(machine)?;
    let moved = size.min((target.width + 1).saturating_sub(margin));
    machine.add_work(2 * moved);
    let padded = characters.into_iter().chain(std::iter::repeat(Bcd::BLANK));
    machine.cells().enter(target, margin, padded.take(moved));
    advance_column(machine, moved)?;
    machine.cells().set_h5(moved == size);
    machine.cells().discard(1)
}
