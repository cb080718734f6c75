//! Line printing, J154 to J162 (manual 16.2).

use super::Done;
use super::print::{last_margin, left_margin, spacing};
use crate::bcd::Bcd;
use crate::card::{DataTerm, Symbol};
use crate::machine::{Machine, Stop};
use crate::storage::{Address, Cells, Fault, Form, map};

/// What entering a field costs, in steps along a list, and what spelling one out does.
const ENTRY_WORK: i64 = 20;
const SPELLING_WORK: i64 = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Justified {
    Left,
    Right,
}

/// A margin of 0 lets J183 to J185 scan from column 1, as in R96 of the manual's Part One.
pub fn j154_clear_line(machine: &mut Machine) -> Done {
    let line = machine.cells().current_line()?;
    let margin = left_margin(machine, 0..=last_margin(machine))?;
    machine.add_work(line.width / 8);
    let mut cells = machine.cells();
    cells.clear_line(line);
    cells.set_setting(map::ENTRY_COLUMN, margin)
}

pub fn j155_print_line(machine: &mut Machine) -> Result<(), Stop> {
    let (line, spacing) = (machine.cells().current_line()?, spacing(machine)?);
    machine.add_work(line.width);
    let text = machine.storage.line_text(line);
    machine.print(spacing, text)
}

/// Enters a field if the line has room for it, and takes (0) either way.
#[inline(always)]
fn enter(cells: &mut Cells<impl Form>, text: &[Bcd], justified: Justified) -> Done {
    let (line, column) = (cells.current_line()?, cells.entry_column()?);
    let end = match justified {
        Justified::Left => column + text.len(),
        Justified::Right => column + 1,
    };
    let fits = end > text.len() && end <= line.width + 1;
    if fits {
        cells.enter(line, end - text.len(), text.iter().copied());
        cells.set_setting(map::ENTRY_COLUMN, end as i64)?;
    }
    cells.add_work(ENTRY_WORK)?;
    cells.set_h5(fits);
    cells.discard(1)
}

#[inline(always)]
fn enter_text(cells: &mut Cells<impl Form>, text: &str, justified: Justified) -> Done {
    cells.add_work(SPELLING_WORK)?;
    let text: Vec<Bcd> = text.chars().map(Bcd::or_blank).collect();
    enter(cells, &text, justified)
}

pub fn j156_j158_enter_symbol(machine: &mut Machine, justified: Justified) -> Done {
    let [symb] = machine.cells().inputs()?;
    let text = match machine.storage.spell(symb) {
        Symbol::Regional(region, 0) => region.to_string(),
        symbol => symbol.to_string(),
    };
    enter_text(&mut machine.cells(), &text, justified)
}

/// A cell that is no data term is entered in octal, as "all other" types are.
#[inline(always)]
pub fn j157_j159_enter_data_term(cells: &mut Cells<impl Form>, justified: Justified) -> Done {
    let word = cells.operand(cells.input_name()?);
    let text = match word.as_term() {
        Some(DataTerm::Alphanumeric(text)) => {
            return enter(cells, DataTerm::without_trailing_blanks(&text), justified);
        }
        Some(number) => number.to_string(),
        None => format!("{:010o}", word.bits() & u64::from(DataTerm::LARGEST)),
    };
    enter_text(cells, &text, justified)
}

/// J160 counts from the left margin, and J161 from the entry column.
#[inline(always)]
pub fn j160_j161_move_column(cells: &mut Cells<impl Form>, from: Address) -> Done {
    let column = cells.integer(cells.input_name()?)? + cells.setting(from)?;
    if column.unsigned_abs() > u64::from(DataTerm::LARGEST) {
        return Err(Fault::Overflow);
    }
    cells.set_setting(map::ENTRY_COLUMN, column)?;
    cells.discard(1)
}

/// The formats are 0 octal, 1 symbolic, and 2 six BCD characters.
pub fn j162_enter_by_format(machine: &mut Machine) -> Done {
    let mut cells = machine.cells();
    let cell = cells.input_name()?;
    let word = cells.word(cell);
    let (format, address) = (cells.setting(map::FORMAT)?, cell.0);
    let (name, symb, link) = (machine.storage.name(cell), word.address().0, word.link().0);
    let text = match format {
        0 if word.fits(map::HIGH_STORAGE.index()) => format!("{address:05o} {:012o}", word.bits()),
        0 => format!("{address:05o} {:02o}{symb:09o}{link:09o}", word.pq()),
        1 => format!("{name:5} {}", machine.contents(cell)),
        2 => format!("{name:5} {}", Bcd::spell_words([word.bits()].into_iter())),
        _ => return Err(Fault::OutOfRange(map::FORMAT)),
    };
    enter_text(&mut machine.cells(), &text, Justified::Left)
}
