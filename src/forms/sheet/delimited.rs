//! Reads tables in TSV and CSV.
//!
//! The csv crate is not used here. Spreadsheets write TSV with quotes left as they are, and it
//! would take a ditto mark for an opening quote and swallow the rows after it.

use std::borrow::Cow;

use super::headings::{Headings, STANDARD, letters};
use super::{Row, Sheet, TITLE_ROWS};
use crate::card::Field;
use crate::diagnostic::Diagnostic;
use crate::forms::fit::{fits, symbol_points};
use crate::forms::{DeckBuilder, Form, fold};

const SEPARATORS: [char; 3] = ['\t', ',', ';'];
/// This many bytes are enough to hold the titles and headings.
const SAMPLE: usize = 1 << 16;

/// How a text is divided into cells.
pub struct Table {
    separator: char,
    /// The headings to assume, if the file has none.
    headings: Option<Headings>,
}

impl Table {
    /// The table in a text, if it holds one.
    pub fn of(text: &str, form: Option<Form>) -> Result<Option<Table>, Diagnostic> {
        let table = |separator, headings| {
            Ok(Some(Table {
                separator,
                headings,
            }))
        };
        let sample = &text[..text.floor_char_boundary(SAMPLE)];
        let lines: Vec<&str> = sample.split_terminator('\n').take(TITLE_ROWS).collect();
        if let Some(separator) = lines.iter().find_map(|line| heading_separator(line)) {
            return table(separator, None);
        }
        let first_line = lines.iter().find(|line| !line.is_empty()).unwrap_or(&"");
        for separator in SEPARATORS.into_iter().filter(|&c| first_line.contains(c)) {
            let rows: Vec<Row<'_>> = Rows::new(sample, separator)
                .take(TITLE_ROWS)
                .filter(|row| row.width > 0)
                .collect();
            let (named, flag) = match separator {
                '\t' => (Form::Tsv, "tsv"),
                _ => (Form::Csv, "csv"),
            };
            let first = first_standard_column(&rows);
            if form == Some(named) && rows.iter().any(|row| row.width >= STANDARD.len() - 2) {
                return table(separator, Some(Headings::standard_from(first.unwrap_or(0))));
            }
            if form.is_some()
                || first.is_none() && !is_table(&rows)
                || lines.iter().all(|line| is_card_image(line))
            {
                continue;
            }
            let by_flag = match first {
                Some(first) => format!(
                    "; or --from {flag} takes the columns from {} on as Comments, Type, Name, Sign, PQ, Symb, Link, Remarks, ID",
                    letters(first)
                ),
                None => {
                    " Comments, Type, Name, Sign, PQ, Symb, Link and ID in a first row".to_owned()
                }
            };
            let message =
                "the file looks like a table, but no row has headings such as Name, Symb and Link";
            return Err(Diagnostic::error("ambiguous", message).help(format!(
                "add the headings{by_flag}; --from cards takes each line as a card"
            )));
        }
        Ok(None)
    }

    pub fn read(self, text: &str, builder: &mut DeckBuilder) -> Result<(), Diagnostic> {
        let mut sheet = Sheet::new(self.headings, builder);
        Rows::new(text, self.separator).try_for_each(|row| sheet.read(&row))?;
        if sheet.headings.is_none() {
            let message = "the row of headings is inside a quoted cell";
            let help = "close the quote above it, or give --from cards if this is no table";
            return Err(Diagnostic::error("ambiguous", message).help(help));
        }
        Ok(())
    }
}

fn heading_separator(line: &str) -> Option<char> {
    let heads = |&separator: &char| {
        line.contains(separator)
            && Rows::new(line, separator)
                .next()
                .is_some_and(|row| Headings::of(&row).is_some())
    };
    SEPARATORS
        .into_iter()
        .find(heads)
        .filter(|_| !is_remark_card(line))
}

/// A deck may name its own columns, on a comment card or a control card.
fn is_remark_card(line: &str) -> bool {
    let around_type: String = fold::spaced(line)
        .chars()
        .skip(Field::Type.first_column() - 2)
        .take(3)
        .collect();
    line.starts_with("$*") || matches!(around_type.trim_end(), " 1" | " 4")
}

fn is_card_image(line: &str) -> bool {
    line.is_empty() || is_remark_card(line) || fits(&fold::spaced(line), 1)
}

/// The column from which the rows have the standard cells, with what TYPE, SIGN and PQ can hold in
/// theirs. Columns such as the page may come before it.
fn first_standard_column(rows: &[Row<'_>]) -> Option<usize> {
    let is_digits = |cell: &str, most: usize| {
        cell.len() <= most && cell.bytes().all(|byte| matches!(byte, b' ' | b'0'..=b'9'))
    };
    let starts_at = |&first: &usize| {
        let is_card = |row: &Row<'_>| {
            row.width >= first + STANDARD.len() - 2
                && is_digits(row.cell(first + 1), 1)
                && is_digits(row.cell(first + 4).trim_start_matches('_'), 2)
                && row.cell(first + 3).chars().all(|c| "+-_ ".contains(c))
                && row.cell(first + 5).len() <= 6
        };
        let is_used = |column: usize| rows.iter().any(|row| !row.cell(first + column).is_empty());
        let is_even = rows.iter().all(|row| row.width == rows[0].width);
        rows.iter().all(is_card)
            && is_even
            && (1..=4).any(is_used)
            && (first == 0 || is_used(2) && is_used(5))
    };
    (0..4).find(starts_at)
}

/// Whether the rows are those of a table of cards, with its columns in any order. They have one
/// width, which lines that are indented with tabs do not, and a column of bare symbols.
fn is_table(rows: &[Row<'_>]) -> bool {
    let width = rows.first().map_or(0, |row| row.width);
    let is_symbol =
        |cell: &str| cell.len() > 1 && cell.len() <= 5 && symbol_points(cell.as_bytes()) == Some(2);
    let holds_symbols = |column: usize| {
        let symbols = rows.iter().filter(|row| is_symbol(row.cell(column)));
        3 * symbols.count() >= rows.len()
    };
    let even = rows.iter().filter(|row| row.width == width).count();
    rows.len() >= 3
        && (4..=32).contains(&width)
        && 10 * even >= 9 * rows.len()
        && (0..width).any(holds_symbols)
}

/// An iterator over the rows of a text.
struct Rows<'a> {
    rest: &'a str,
    separator: char,
    number: u32,
}

impl<'a> Rows<'a> {
    fn new(text: &'a str, separator: char) -> Rows<'a> {
        Rows {
            rest: text,
            separator,
            number: 0,
        }
    }

    fn cell(&mut self) -> Cow<'a, str> {
        if let Some((inside, rest)) = self.quoted() {
            self.rest = rest;
            return Cow::Owned(inside.replace("\"\"", "\""));
        }
        let end = self.rest.find([self.separator, '\n']);
        let (cell, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = rest;
        Cow::Borrowed(cell)
    }

    /// The inside of a cell that is properly quoted, and the text after it.
    fn quoted(&self) -> Option<(&'a str, &'a str)> {
        let text = self.rest.trim_start_matches(' ').strip_prefix('"')?;
        let mut end = text.find('"')?;
        while text[end + 1..].starts_with('"') {
            end += 2 + text[end + 2..].find('"')?;
        }
        let (inside, rest) = (&text[..end], text[end + 1..].trim_start_matches(' '));
        let ends_cell = rest.is_empty() || rest.starts_with([self.separator, '\n']);
        let swallows_cells = self.separator == '\t' && inside.contains('\t');
        (ends_cell && !swallows_cells).then_some((inside, rest))
    }
}

impl<'a> Iterator for Rows<'a> {
    type Item = Row<'a>;

    fn next(&mut self) -> Option<Row<'a>> {
        if self.rest.is_empty() {
            return None;
        }
        self.number += 1;
        let mut row = Row::new(self.number);
        if !self.rest.starts_with('\n') {
            row.push(self.cell());
            while let Some(rest) = self.rest.strip_prefix(self.separator) {
                self.rest = rest;
                row.push(self.cell());
            }
        }
        self.rest = self.rest.strip_prefix('\n').unwrap_or(self.rest);
        Some(row)
    }
}
