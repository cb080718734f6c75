//! One line of a document, laid against the columns of a card.
//!
//! The two differ where a tab fills several columns, an accent fills none, or a character takes
//! two UTF-16 units. In a table or another form that is not card images they have no relation, and
//! a field is found by its text.

use std::ops::{self, RangeInclusive};

use super::protocol::{Position, Range, TextEdit};
use crate::card::{COLUMNS, Card, Field};
use crate::forms::fold::columns_filled;

/// Only so many characters of a line are looked at. No card, in any form, is nearly as long.
const LONGEST: usize = 1000;

/// The character that fills a column, and its UTF-16 units on the line.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Filling {
    character: char,
    start: u32,
    end: u32,
}

/// Columns count from 1, as on a card.
pub struct Line<'a> {
    pub number: u32,
    text: &'a str,
    columns: Vec<Filling>,
    length: u32,
}

impl<'a> Line<'a> {
    pub fn new(number: u32, text: &'a str, tab_stop: usize) -> Line<'a> {
        let text = &text[..text.floor_char_boundary(LONGEST)];
        let mut columns: Vec<Filling> = Vec::with_capacity(COLUMNS);
        let mut length = 0;
        for typed in text.chars() {
            let filling = Filling {
                character: if typed.is_whitespace() { ' ' } else { typed },
                start: length,
                end: length + typed.len_utf16() as u32,
            };
            length = filling.end;
            let count = columns_filled(typed, columns.len(), tab_stop);
            columns.extend(std::iter::repeat_n(filling, count));
        }
        Line {
            number,
            text,
            columns,
            length,
        }
    }

    pub fn width(&self) -> usize {
        self.columns.len()
    }

    /// The character in a column. A short line has blanks beyond its end.
    pub fn at(&self, column: usize) -> char {
        self.columns.get(column - 1).map_or(' ', |it| it.character)
    }

    pub fn typed(&self, columns: ops::Range<usize>) -> String {
        columns.map(|column| self.at(column)).collect()
    }

    /// The column of the character after a position.
    pub fn column_of(&self, position: Position) -> usize {
        1 + (self.columns).partition_point(|it| it.end <= position.character)
    }

    /// Whether the fields of a card stand in their own columns on this line.
    pub fn is_image_of(&self, card: &Card) -> bool {
        let is_alike = |column| (self.at(column) == ' ') == (card.column(column) == ' ');
        self.width() < 2 * COLUMNS && (1..=COLUMNS).all(is_alike)
    }

    pub fn whole(&self) -> Range {
        self.units(0, self.length)
    }

    /// From its first character that is not blank to its last.
    pub fn trimmed(&self) -> Range {
        self.typed_in(1..=self.width()).unwrap_or(self.whole())
    }

    /// The range of some columns, as far as the line reaches.
    pub fn range(&self, columns: ops::Range<usize>) -> Range {
        let start_of = |column: usize| {
            let filling = self.columns.get(column - 1);
            filling.map_or(self.length, |it| it.start)
        };
        self.units(start_of(columns.start), start_of(self.after(columns.end)))
    }

    /// The range of what is typed in some columns, without the blanks around it.
    pub fn typed_in(&self, columns: RangeInclusive<usize>) -> Option<Range> {
        let mut typed = columns.filter(|&column| self.at(column) != ' ');
        let first = typed.next()?;
        Some(self.range(first..typed.next_back().unwrap_or(first) + 1))
    }

    /// The range of what is typed in a field of this line's card.
    pub fn field(&self, card: &Card, field: Field) -> Option<Range> {
        if self.is_image_of(card) {
            return self.typed_in(cell_columns(field));
        }
        let text_of = |field: Field| card.columns(cell_columns(field)).trim();
        let is_earlier_twin = |&other: &Field| {
            cell_columns(other).end() < cell_columns(field).start()
                && other != Field::Q
                && text_of(other) == text_of(field)
        };
        let twins = Field::ALL.into_iter().filter(is_earlier_twin).count();
        self.cells_holding(text_of(field)).get(twins).copied()
    }

    /// The cells of a table's row, or else the words of a line, that hold some text.
    pub fn cells_holding(&self, wanted: &str) -> Vec<Range> {
        let separators: &[char] = match self.text {
            text if text.contains('\t') => &['\t'],
            text if text.starts_with("(\"") => &['"'],
            _ => &[',', ';', ' '],
        };
        let units = |text: &str| text.encode_utf16().count() as u32;
        let mut found = Vec::new();
        let mut start = 0;
        for cell in self.text.split(separators) {
            let opened = cell.trim_start_matches([' ', '"']);
            let value = opened.trim_end_matches([' ', '"']);
            if !wanted.is_empty() && value.eq_ignore_ascii_case(wanted) {
                let first = start + units(cell) - units(opened);
                found.push(self.units(first, first + units(value)));
            }
            start += units(cell) + 1;
        }
        found
    }

    /// The edit that puts text in place of some columns. A short line is padded up to them, and a
    /// tab that they cut is replaced by blanks.
    pub fn retype(&self, columns: ops::Range<usize>, text: &str) -> TextEdit {
        let mut first = columns.start.min(self.width() + 1);
        while self.is_within_tab(first) {
            first -= 1;
        }
        let end = self.after(columns.end);
        let (before, after) = (columns.start - first, end - columns.end);
        let mut new_text = format!("{:before$}{text}{:after$}", "", "");
        if text.trim().is_empty() && end > self.width() {
            new_text.clear();
        }
        TextEdit {
            range: self.range(first..end),
            new_text,
        }
    }

    /// The first column from this one on at which a character begins.
    fn after(&self, mut column: usize) -> usize {
        while self.is_within_tab(column) {
            column += 1;
        }
        column
    }

    fn is_within_tab(&self, column: usize) -> bool {
        (2..=self.width()).contains(&column) && self.columns[column - 2] == self.columns[column - 1]
    }

    fn units(&self, start: u32, end: u32) -> Range {
        let line = self.number;
        let [start, end] = [start, end].map(|character| Position { line, character });
        Range { start, end }
    }
}

/// The columns of a field, with P and Q taken together as a table has them.
pub fn cell_columns(field: Field) -> RangeInclusive<usize> {
    match field {
        Field::P | Field::Q => Field::P.first_column()..=Field::Q.last_column(),
        _ => field.columns(),
    }
}

/// The field that a column belongs to.
pub fn field_of(column: usize) -> Option<Field> {
    (Field::ALL.into_iter()).find(|field| field.columns().contains(&column))
}
