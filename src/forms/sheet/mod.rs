//! Reads decks that are kept as tables, with a row for each card and a column for each field.
//!
//! `delimited`, `xlsx` and `liplv` split their files into rows. `headings` finds which column holds
//! which field, and `row_card` sets the cells of a row on a card.

pub(super) mod delimited;
pub mod guard;
pub mod headings;
pub(super) mod liplv;
pub mod row_card;
pub(super) mod xlsx;

use std::borrow::Cow;

use super::{DeckBuilder, DeckPart, Walk, fit, fold};
use crate::card::{Card, Field};
use crate::diagnostic::Diagnostic;
use crate::limits;
use headings::{Headings, Slot, letters};
use row_card::{CellFault, RowCard};

/// The rows of titles and notes that may stand above the headings.
const TITLE_ROWS: usize = 30;
/// A spreadsheet has this many columns.
const MOST_COLUMNS: usize = 16_384;
const ID: Slot = Slot::Field(Field::Id);

/// One row of a table, with its cells as they were typed.
#[derive(Clone, Debug, Default)]
pub struct Row<'a> {
    number: u32,
    /// The cells that are not empty, by their column from 0.
    cells: Vec<(usize, Cow<'a, str>)>,
    /// The number of cells, empty ones included. An empty line has none.
    width: usize,
}

impl<'a> Row<'a> {
    fn new(number: u32) -> Row<'a> {
        Row {
            number,
            ..Row::default()
        }
    }

    /// Adds the next cell. Past the last column of any spreadsheet, cells are only counted.
    fn push(&mut self, cell: Cow<'a, str>) {
        if !cell.is_empty() && self.width < MOST_COLUMNS {
            self.cells.push((self.width, cell));
        }
        self.width += 1;
    }

    fn cell(&self, column: usize) -> &str {
        self.cells
            .iter()
            .find(|cell| cell.0 == column)
            .map_or("", |cell| &cell.1)
    }
}

/// Turns rows into cards. Rows before the first headings are titles.
struct Sheet<'a> {
    headings: Option<Headings>,
    walk: Walk,
    /// Empty rows, which are blank cards if a card follows them.
    empty_rows: Vec<u32>,
    builder: &'a mut DeckBuilder,
}

impl<'a> Sheet<'a> {
    fn new(headings: Option<Headings>, builder: &'a mut DeckBuilder) -> Sheet<'a> {
        Sheet {
            headings,
            walk: Walk::default(),
            empty_rows: Vec::new(),
            builder,
        }
    }

    fn read(&mut self, row: &Row<'_>) -> Result<(), Diagnostic> {
        if let Some(headings) = Headings::of(row) {
            let place = self.builder.place(row.number);
            if let Some(warning) = headings.examine().map_err(|refusal| refusal.at(place))? {
                self.builder.report(warning, row.number);
            }
            self.headings = Some(headings);
            self.empty_rows.clear();
            return Ok(());
        }
        let Some(headings) = &self.headings else {
            return Ok(());
        };
        if row.cells.is_empty() {
            self.pass_empty(row);
            return Ok(());
        }
        let cell = |&(slot, column): &(Slot, usize)| {
            let cell = row.cell(column);
            let is_spaced = headings.is_spaced && column > 0 && cell.starts_with(' ');
            (slot, &cell[usize::from(is_spaced)..])
        };
        let cells: Vec<(Slot, &str)> = headings.columns.iter().map(cell).collect();
        let Some(RowCard { text, faults }) = row_card::lay_out(&cells, &self.walk) else {
            self.pass_empty(row);
            return Ok(());
        };
        let is_cut =
            |fault: &CellFault| fault.is_long_text() && !holds_card(row, headings, fault.slot);
        if let Some(shift) = shift(row, headings, &faults) {
            self.builder.report(shift, row.number);
        } else {
            for fault in faults {
                let finding = finding(row, headings, &fault);
                if is_cut(&fault) {
                    self.builder.cuts.add(row.number, &finding.message);
                } else {
                    self.builder.report(finding, row.number);
                }
            }
        }
        self.push(&text, row.number)
    }

    /// An empty line is only spacing in a program, but among data cards it has a meaning.
    fn pass_empty(&mut self, row: &Row<'_>) {
        let is_card = row.width > 1 || self.walk.part != DeckPart::Program;
        if is_card && !self.builder.deck.cards.is_empty() && self.empty_rows.len() < limits::CARDS {
            self.empty_rows.push(row.number);
        }
    }

    fn push(&mut self, text: &str, number: u32) -> Result<(), Diagnostic> {
        let blanks = std::mem::take(&mut self.empty_rows)
            .into_iter()
            .map(|number| ("", number));
        for (text, number) in blanks.chain([(text, number)]) {
            let card = Card::new(text, self.builder.place(number));
            self.walk.pass(&card);
            self.builder.push_card(card)?;
        }
        Ok(())
    }
}

/// Whether the fields of a card were typed into a cell for comments, where a cut would lose them.
fn holds_card(row: &Row<'_>, headings: &Headings, slot: Slot) -> bool {
    let cell = headings.column(slot).map_or("", |column| row.cell(column));

    let is_alone = row.cells.iter().all(|other| {
        other.1 == cell
            || Some(other.0) == headings.column(ID)
            || headings.columns.iter().all(|known| known.1 != other.0)
    });
    is_alone && fit::fits(&fold::field_text(cell), 2)
}

fn finding(row: &Row<'_>, headings: &Headings, fault: &CellFault) -> Diagnostic {
    let id = headings.column(ID).map_or("", |column| row.cell(column));
    let id = match guard::unguarded(id).trim() {
        id if (1..=2 * ID.width()).contains(&id.len()) => format!(", card {id}"),
        _ => String::new(),
    };
    let column = headings.column(fault.slot).unwrap_or(0);
    let (number, name, heading) = (row.number, letters(column), fault.slot.heading());
    let message = format!(
        "row {number}, column {name} ({heading}){id}: {}",
        fault.cause
    );
    Diagnostic::error(fault.code, message)
        .columns(column + 1, 1)
        .help(&fault.help)
}

/// A row whose ID stands in a neighbouring column has gained or lost a cell.
fn shift(row: &Row<'_>, headings: &Headings, faults: &[CellFault]) -> Option<Diagnostic> {
    const FARTHEST: usize = 3;
    let home = headings.column(ID)?;
    let id_in = |column: usize| {
        Some(guard::unguarded(row.cell(column)).trim()).filter(|id| fit::is_id(id.as_bytes()))
    };
    if id_in(home).is_some() {
        return None;
    }
    // With nothing else amiss, an ID farther off is more likely a note.
    let is_id_missing = row.cell(home).trim().is_empty();
    let reach: usize = if faults.is_empty() {
        usize::from(is_id_missing)
    } else {
        FARTHEST
    };
    let (column, id) = (home.saturating_sub(reach)..=home + reach)
        .find_map(|column| Some((column, id_in(column)?)))?;
    let (side, repair, back) = match column > home {
        true => ("right", "take out the extra", "left"),
        false => ("left", "put in the missing", "right"),
    };
    let help = format!("{repair} cell, moving the rest of the row to the {back}");
    let message = format!(
        "row {}, card {id}: the row is shifted to the {side}, out of its columns: \
            its ID is in column {}, not {}",
        row.number,
        letters(column),
        letters(home)
    );
    let column_of = |fault: &CellFault| headings.column(fault.slot).unwrap_or(0);
    let first = faults.first().map_or(column, column_of);
    let mut finding = Diagnostic::error("shifted-row", message)
        .columns(first + 1, 1)
        .help(help);
    for fault in faults {
        let (name, heading) = (letters(column_of(fault)), fault.slot.heading());
        finding = finding.note(format!("column {name} ({heading}): {}", fault.cause));
    }
    Some(finding)
}
