//! The lines of the assembly listing: a card, and beside it its cells in decimal (manual 18.8).

use std::ops::Range;

use crate::card::{COLUMNS, Card, DataTerm};
use crate::diagnostic::printable;
use crate::storage::{Address, Word};

/// The column headings, which stand before the first card of each loading.
pub const HEADING: &str = concat!(
    "COMMENTS                             TYPE NAME  PQSYMB  LINK  COMMENTS  ID      ",
    "      CELL  P Q    SYMB    LINK"
);

pub fn line(card: &Card, cells: &str) -> String {
    let mut line = printable(card.columns(1..=COLUMNS));
    if card.is_alteration {
        let width = HEADING.len() - COLUMNS;
        return format!("{line}{cells:width$}  ALTERED");
    }
    line += cells;
    line.truncate(line.trim_end().len());
    line
}

pub fn block(cells: Range<u32>) -> String {
    format!("{:10}{:14}", cells.start, cells.end - 1)
}

/// `term` is the data term that the word is, if its card made it one.
pub fn word(cell: Address, word: Word, term: Option<DataTerm>) -> String {
    let (cell, p, q) = (cell.0, word.p(), word.q());
    let (symb, link) = (word.address().0, word.link().0);
    match term {
        None => format!("{cell:10}  {p} {q} {symb:7} {link:7}"),
        Some(text @ DataTerm::Alphanumeric(_)) => {
            format!("{cell:10}  {p} {q} {:>15}", format!("'{text}'"))
        }
        Some(number) => format!("{cell:10}  {p} {q} {number:>15}"),
    }
}
