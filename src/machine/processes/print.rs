//! Print processes, for units of data, J150 to J153 (manual 16.1).

use std::collections::HashMap;
use std::ops::RangeInclusive;

use crate::card::{DataTerm, Symbol};
use crate::device::Spacing;
use crate::machine::{Machine, Stop};
use crate::storage::{Address, Fault, Storage, Symb, USUAL_PRINT_COLUMNS, Word, map};

/// The rightmost column for 1W21: the manual's (16.0), or the last of a wider standard line.
pub fn last_margin(machine: &Machine) -> i64 {
    machine.print_columns.unwrap_or(0).max(USUAL_PRINT_COLUMNS) as i64
}

/// One line in the format of J150 (manual 16.1).
#[derive(Default)]
struct Row {
    address: String,
    name: String,
    prefixes: String,
    symb: String,
    term_prefixes: String,
    term: Option<DataTerm>,
}

impl Row {
    /// A cell that holds the standard word `word`. Its prefixes are shown only if they say something.
    fn of(storage: &Storage, word: Word, local_name: Option<Symbol>) -> Row {
        let is_plain = word.p() == 0 && (matches!(word.q(), 0 | 4) || local_name.is_some());
        let symb = match local_name {
            _ if word.is_block_control() => format!("{} {}", word.address(), word.link()),
            Some(name) => name.to_string(),
            None => storage.spell(word.symb()).to_string(),
        };
        let prefixes = if is_plain {
            String::new()
        } else {
            format!("{:02o}", word.pq())
        };
        Row {
            prefixes,
            symb,
            ..Row::default()
        }
        .with_term(storage.term(word.address()).filter(|_| word.q() < 6))
    }

    fn with_term(self, term: Option<DataTerm>) -> Row {
        Row {
            term_prefixes: term
                .map(|term| format!("{}1", term.p()))
                .unwrap_or_default(),
            term,
            ..self
        }
    }

    fn text(&self) -> String {
        let Row {
            address,
            name,
            prefixes,
            symb,
            term_prefixes,
            term,
        } = self;
        let data = match term {
            Some(text @ DataTerm::Alphanumeric(_)) => format!(" {text}"),
            Some(number) => format!("{number:>11}"),
            None => String::new(),
        };
        format!("{address:>5}  {name:5} {prefixes:2}{symb:8} {term_prefixes:2}{data}")
    }
}

pub fn spacing(machine: &mut Machine) -> Result<Spacing, Fault> {
    Spacing::new(machine.storage.cells().setting(map::PRINT_SPACING)?)
        .ok_or(Fault::OutOfRange(map::PRINT_SPACING))
}

/// 1W21, if it is one of `columns`.
pub fn left_margin(machine: &mut Machine, columns: RangeInclusive<i64>) -> Result<i64, Fault> {
    let column = machine.storage.cells().setting(map::PRINT_COLUMN)?;
    if columns.contains(&column) {
        Ok(column)
    } else {
        Err(Fault::OutOfRange(map::PRINT_COLUMN))
    }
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
        machine.print(
            std::mem::replace(&mut spacing, Spacing::Single),
            line.trim_end().to_owned(),
        )?;
    }
    Ok(machine.storage.cells().discard(1)?)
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
    let name = machine.storage.cells().top();
    let cells: Vec<(Address, Option<Address>)> = lists
        .iter()
        .flat_map(|list| with_cells_above(list))
        .collect();
    let local_name = |cell: Address| locals.get(&cell).map(|&number| Symbol::Local(number));
    print_rows(machine, cells.len(), |storage, index| {
        let (cell, above) = cells[index];
        let (word, is_head) = (storage.word(cell), above.is_none());
        let mut row = match storage.term_in_list(
            cell,
            above.map_or(Word::PROCESSED, |above| storage.word(above)),
        ) {
            None => Row::of(
                storage,
                word,
                local_name(word.address()).filter(|_| word.symb().is_local()),
            ),
            term => Row::default().with_term(term),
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
    let mut cells = machine.storage.cells();
    let [name] = cells.inputs()?;
    let lists = cells.lists_of(name.address())?;
    let locals = lists
        .iter()
        .map(|list| list[0])
        .zip(0..)
        .skip(usize::from(!name.is_local()));
    print_lists(machine, &lists, &locals.collect())
}

pub fn j151_print_list(machine: &mut Machine) -> Result<(), Stop> {
    let mut cells = machine.storage.cells();
    let list = cells.cells_of(cells.input_name()?)?;
    print_lists(machine, &[list], &HashMap::new())
}

pub fn j152_print_symbol(machine: &mut Machine) -> Result<(), Stop> {
    let [symb] = machine.storage.cells().inputs()?;
    let plain = if symb.is_local() {
        symb
    } else {
        Symb::internal(symb.address())
    };
    machine.storage.cells().word(symb.address());
    print_rows(machine, 1, |storage, _| {
        Row::of(storage, Word::holding(plain, Address::ZERO), None)
    })
}

pub fn j153_print_data_term(machine: &mut Machine) -> Result<(), Stop> {
    let cell = machine.storage.cells().input_name()?;
    machine.storage.cells().word(cell);
    print_rows(machine, 1, |storage, _| Row {
        term: storage.term(cell),
        ..Row::default()
    })
}
