//! Writes cards as rows. Each row is read back first, so that it gives the very same card.

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, XlsxError};

use crate::card::{Card, Field};
use crate::diagnostic::Diagnostic;
use crate::forms::sheet::guard::{GUARD, needs_guard};
use crate::forms::sheet::headings::{STANDARD, Slot};
use crate::forms::sheet::row_card::lay_out;
use crate::forms::{Consumer, Walk};

type Cells = [String; STANDARD.len()];

const HEADINGS: [&str; STANDARD.len()] = [
    "Comments",
    "Type",
    "Name",
    "Sign",
    "PQ",
    "Symb",
    "Link",
    "Comments1",
    "ID",
];
const KEYWORDS: &str = "(:comments :type :name :sign :pq :symb :link :comments.1 :id)\n";

/// Whether a file says of its cells that they are text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum CellType {
    Text,
    Untyped,
}

pub fn delimited(cards: &[Card], separator: u8) -> Result<Vec<u8>, Diagnostic> {
    let mut writer: csv::Writer<Vec<u8>> = csv::WriterBuilder::new()
        .delimiter(separator)
        .from_writer(Vec::new());
    writer.write_record(HEADINGS).map_err(unwritable)?;
    for cells in rows(cards, CellType::Untyped) {
        writer.write_record(cells).map_err(unwritable)?;
    }
    writer.into_inner().map_err(unwritable)
}

pub fn liplv(cards: &[Card]) -> Vec<u8> {
    let string =
        |value: String| format!("\"{}\"", value.replace('\\', "\\\\").replace('"', "\\\""));
    let mut text = KEYWORDS.to_owned();
    for (card, cells) in cards.iter().zip(rows(cards, CellType::Text)) {
        // Here a row of empty strings is always a card.
        let cells = if card.is_blank() {
            Cells::default()
        } else {
            cells
        };
        text.extend(["(", &cells.map(string).join(" "), ")\n"]);
    }
    text.into_bytes()
}

pub fn xlsx(cards: &[Card]) -> Result<Vec<u8>, Diagnostic> {
    workbook(cards).map_err(unwritable)
}

fn workbook(cards: &[Card]) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    // With a fixed date, the same deck gives the same bytes.
    workbook.set_properties(
        &DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(1980, 1, 1)?),
    );
    let text = Format::new()
        .set_num_format("@")
        .set_font_name("Courier New");
    let sheet = workbook
        .add_worksheet()
        .set_name("Cards")?
        .set_freeze_panes(1, 0)?;
    for (column, (slot, heading)) in (0..).zip(STANDARD.into_iter().zip(HEADINGS)) {
        // What is typed into the column later stays text too.
        sheet.set_column_format(column, &text)?;
        sheet.set_column_width(column, slot.width().max(heading.len()) as f64 * 1.3 + 1.0)?;
        sheet.write_string_with_format(0, column, heading, &text.clone().set_bold())?;
    }
    for (row, cells) in (1..).zip(rows(cards, CellType::Text)) {
        for (column, cell) in (0..).zip(cells).filter(|(_, cell)| !cell.is_empty()) {
            sheet.write_string_with_format(row, column, cell, &text)?;
        }
    }
    workbook.save_to_buffer()
}

fn unwritable(cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error("unwritable", format!("cannot make the sheet: {cause}"))
}

fn rows(cards: &[Card], cell: CellType) -> impl Iterator<Item = Cells> {
    let mut walk = Walk::default();
    cards.iter().map(move |card| {
        let before = walk;
        let consumer = walk.pass(card);
        row(card, consumer, &before, cell)
    })
}

/// The plainest row that reads back as the card.
fn row(card: &Card, consumer: Consumer, walk: &Walk, cell: CellType) -> Cells {
    if card.is_blank() {
        // Empty rows at the end of a sheet are no cards, so a blank card is marked.
        return whole(card, &GUARD.to_string(), consumer);
    }
    let guarded = |cells: Cells| {
        cells.map(|value| match needs_guard(&value) {
            true => format!("{GUARD}{value}"),
            false => value,
        })
    };
    let reads_back = |cells: &Cells| read_back(card, cells, walk).is_some_and(|read| read == *card);
    let exact = |cells: Cells| match cell {
        CellType::Text if reads_back(&cells) => Some(cells),
        _ => Some(guarded(cells)).filter(reads_back),
    };
    let has_fields = matches!(consumer, Consumer::Loader(_)) && !is_prose(card);
    let by_fields = || exact(trimmed(card)).or_else(|| exact(in_place(card, walk)));
    let found = if has_fields { by_fields() } else { None };
    found
        .or_else(|| exact(whole(card, card.text().trim_end_matches(' '), consumer)))
        .or_else(|| exact(whole(card, card.text(), consumer)))
        .unwrap_or_else(|| guarded(whole(card, card.text(), consumer)))
}

/// Whether it is a comment card with text across the fields.
fn is_prose(card: &Card) -> bool {
    let fields = card.columns(Field::Type.gap_after()..=Field::Link.gap_after());
    card.is_comment() && !fields.trim().is_empty()
}

fn read_back(card: &Card, cells: &Cells, walk: &Walk) -> Option<Card> {
    let cells: Vec<(Slot, &str)> = STANDARD
        .into_iter()
        .zip(cells.iter().map(String::as_str))
        .collect();
    let read = lay_out(&cells, walk).filter(|read| read.faults.is_empty())?;
    Some(Card::new(&read.text, card.place.clone()))
}

fn trimmed(card: &Card) -> Cells {
    let is_text = card.columns(Slot::Prefixes.columns()) == "21";
    STANDARD.map(|slot| {
        let value = card.columns(slot.columns()).trim_end_matches(' ');
        match slot {
            Slot::Field(Field::Comments | Field::Remarks | Field::Id) => value,
            Slot::Field(Field::Symb) if is_text => value,
            _ => value.trim_start_matches(' '),
        }
        .to_owned()
    })
}

/// With their blanks, those values that would otherwise land in other columns.
fn in_place(card: &Card, walk: &Walk) -> Cells {
    let mut cells = trimmed(card);
    for (at, slot) in STANDARD.into_iter().enumerate() {
        let value = card.columns(slot.columns());
        if read_back(card, &cells, walk).is_some_and(|read| read.columns(slot.columns()) != value) {
            cells[at] = value.to_owned();
        }
    }
    cells
}

fn whole(card: &Card, text: &str, consumer: Consumer) -> Cells {
    let mut cells = Cells::default();
    cells[0] = text.to_owned();
    let kind = card.first_of(Field::Type);
    if matches!(consumer, Consumer::Loader(_)) && kind.is_ascii_digit() {
        cells[1] = kind.to_string();
    }
    cells
}
