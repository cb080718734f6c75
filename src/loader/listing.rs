//! The lines of the assembly listing: a card, and beside it its cells in decimal (manual 18.8).

use std::ops::Range;

use crate::card::{COLUMNS, Card};
use crate::diagnostic::printable;
use crate::storage::{Address, Word};

pub fn line(card: &Card, cells: &str) -> String {
    let mut line: String = printable(card.columns(1..=COLUMNS)) + cells;
    line.truncate(line.trim_end().len());
    line
}

pub fn block(cells: Range<u32>) -> String {
    format!("{:10}{:14}", cells.start, cells.end - 1)
}

pub fn word(cell: Address, word: Word) -> String {
    format!(
        "{:10}  {} {} {:7} {:7}",
        cell.0,
        word.p(),
        word.q(),
        word.address().0,
        word.link().0
    )
}
