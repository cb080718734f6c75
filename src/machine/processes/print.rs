//! Printing a line, and the processes that print units of data, J150 to J153 (manual 16.1).

use std::collections::HashMap;
use std::ops::RangeInclusive;

use crate::card::{DataTerm, Symbol, q};
use crate::device::Spacing;
use crate::machine::{Machine, Stop};
use crate::storage::{Address, Fault, Storage, USUAL_PRINT_COLUMNS, Word, map};

/// What formatting a line costs, in units of work.
const LINE_WORK: usize = 400;

impl Machine {
    /// Prints a line on the unit that W20 gives. All that a program prints passes through here.
    pub(in crate::machine) fn print(&mut self, spacing: Spacing, text: String) -> Result<(), Stop> {
        self.add_work(LINE_WORK);
        let unit = self.unit(map::PRINT_UNIT)?;
        Ok(self.devices.print(unit, spacing, text)?)
    }
}

/// The rightmost column for 1W21: the manual's (16.0), or the last of a wider standard line.
pub fn last_margin(machine: &Machine) -> i64 {
    machine.print_columns.unwrap_or(0).max(USUAL_PRINT_COLUMNS) as i64
}

/// One line in the format of J150 (manual 16.1).
#[derive(Default)]
struct Row {
    address: String,
    name: String,
    prefixes: Option<String>,
    symb: String,
    shows_type: bool,
    term: Option<DataTerm>,
}

impl Row {
    /// A cell that holds the standard word `word`. Its prefixes are shown only if they say something.
    fn of(storage: &Storage, word: Word, local_name: Option<Symbol>) -> Row {
        let is_plain = word.p() == 0
            && (matches!(word.q(), q::REGIONAL | q::INTERNAL) || local_name.is_some());
        let symb = match local_name {
            _ if word.is_block_control() => format!("{} {}", word.address(), word.link()),
            Some(name) => name.to_string(),
            None => storage.spell(word.symb()).to_string(),
        };
        Row {
            prefixes: (!is_plain).then(|| format!("{:02o}", word.pq())),
            symb,
            ..Row::of_term(
                storage
                    .term(word.address())
                    .filter(|_| !word.is_auxiliary()),
            )
        }
    }

    fn of_term(term: Option<DataTerm>) -> Row {
        Row {
            shows_type: true,
            term,
            ..Row::default()
        }
    }

    fn text(&self) -> String {
        let (address, name, symb) = (&self.address, &self.name, &self.symb);
        let prefixes = self.prefixes.as_deref().unwrap_or_default();
        let typed = self.term.filter(|_| self.shows_type);
        let term_prefixes = typed.map_or(String::new(), |term| format!("{}{}", term.p(), q::TERM));
        let data = match self.term {
            Some(text @ DataTerm::Alphanumeric(_)) => format!(" {text}"),
            Some(number) => format!("{number:>11}"),
            None => String::new(),
        };
        format!("{address:>5}  {name:5} {prefixes:2}{symb:8} {term_prefixes:2}{data}")
    }
}

pub fn spacing(machine: &mut Machine) -> Result<Spacing, Fault> {
    Spacing::new(machine.cells().setting(map::PRINT_SPACING)?)
        .ok_or(Fault::OutOfRange(map::PRINT_SPACING))
}

/// The print column 1W21, which must be one of `columns`.
pub fn left_margin(machine: &mut Machine, columns: RangeInclusive<i64>) -> Result<i64, Fault> {
    let column = machine.cells().setting(map::PRINT_COLUMN)?;
    let margin = columns.contains(&column).then_some(column);
    margin.ok_or(Fault::OutOfRange(map::PRINT_COLUMN))
}

/// Prints the rows of one process and takes its input. 1W22 spaces only the first.
fn print_rows(
    machine: &mut Machine,
    count: usize,
    row: impl Fn(&Storage, usize) -> Row,
) -> Result<(), Stop> {
    let mut spacing = spacing(machine)?;
    let indent = left_margin(machine, 1..=last_margin(machine))? as usize - 1;
    machine.unit(map::PRINT_UNIT)?;
    for index in 0..count {
        let line = format!("{:indent$}{}", "", row(&machine.storage, index).text());
        machine.print(spacing, line.trim_end().to_owned())?;
        spacing = Spacing::Single;
    }
    Ok(machine.cells().discard(1)?)
}

/// Each cell of a list, with the one that links to it.
fn with_cells_above(list: &[Address]) -> impl Iterator<Item = (Address, Option<Address>)> {
    let above = std::iter::once(None).chain(list.iter().copied().map(Some));
    list.iter().copied().zip(above)
}

/// Prints lists one under another. `locals` numbers the sublists.
fn print_lists(
    machine: &mut Machine,
    lists: &[Vec<Address>],
    locals: &HashMap<Address, u32>,
) -> Result<(), Stop> {
    let name = machine.cells().top();
    let cells = Vec::from_iter(lists.iter().flat_map(|list| with_cells_above(list)));
    let local_name = |cell: Address| locals.get(&cell).map(|&number| Symbol::Local(number));
    print_rows(machine, cells.len(), |storage, index| {
        let (cell, above) = cells[index];
        let (word, is_head) = (storage.word(cell), above.is_none());
        let above = above.map_or(Word::PROCESSED, |above| storage.word(above));
        let sublist = local_name(word.address()).filter(|_| word.symb().is_local());
        let mut row = match storage.term_in_list(cell, above) {
            None => Row::of(storage, word, sublist),
            term => Row::of_term(term),
        };
        match local_name(cell).filter(|_| is_head) {
            Some(local) => (row.address, row.name) = (cell.to_string(), local.to_string()),
            None if is_head => row.name = storage.spell(name).to_string(),
            None => {}
        }
        row
    })
}

pub fn j150_print_structure(machine: &mut Machine) -> Result<(), Stop> {
    let mut cells = machine.cells();
    let [name] = cells.inputs()?;
    let lists = cells.lists_of(name.address())?;
    let heads = lists.iter().map(|list| list[0]);
    let locals = heads.zip(0..).skip(usize::from(!name.is_local()));
    print_lists(machine, &lists, &locals.collect())
}

pub fn j151_print_list(machine: &mut Machine) -> Result<(), Stop> {
    let mut cells = machine.cells();
    let list = cells.cells_of(cells.input_name()?)?;
    print_lists(machine, &[list], &HashMap::new())
}

pub fn j152_print_symbol(machine: &mut Machine) -> Result<(), Stop> {
    let [symb] = machine.cells().inputs()?;
    let plain = symb.for_copy(symb.address());
    // An audit counts printing as a use of the cell.
    machine.cells().word(symb.address());
    print_rows(machine, 1, |storage, _| {
        Row::of(storage, Word::holding(plain, Address::ZERO), None)
    })
}

pub fn j153_print_data_term(machine: &mut Machine) -> Result<(), Stop> {
    let cell = machine.cells().input_name()?;
    machine.cells().word(cell);
    print_rows(machine, 1, |storage, _| Row {
        term: storage.term(cell),
        ..Row::default()
    })
}
