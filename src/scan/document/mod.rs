//! Reads the pages of a document together, as text or as cards.

mod doubt;
mod fields;
mod grammar;
mod kinds;
mod margins;
mod usage;

use super::glyph::Cell;
use super::page::{Page, PrintedRow};
use super::transcript::{Row, RowKind, SetAside};
use super::words::Vocabulary;
use crate::card::COLUMNS;
use crate::forms::listing::Layout;
use fields::CardReading;
use kinds::Listing;
use margins::PADDING;

/// A row of a page, at the margin of the whole document.
struct Line<'a> {
    page: usize,
    number: usize,
    row: &'a PrintedRow,
    /// The column of the line in which the page's leftmost print stands.
    indent: usize,
    /// Its likeliest text, with no thought of cards. It has blanks to spare on both sides.
    text: Vec<u8>,
}

impl Line<'_> {
    fn as_str(&self) -> &str {
        str::from_utf8(&self.text).unwrap_or_default()
    }

    fn cells(&self) -> Vec<Cell> {
        self.row.cells(self.indent, self.text.len())
    }

    /// Whether it has print for certain, and not only marks that look a little like it.
    fn has_print(&self) -> bool {
        self.row.has_print()
    }

    fn to_row(&self, text: &[u8], layout: Option<&Layout>, kind: RowKind) -> Row {
        let mut places = [None; COLUMNS];
        for (place, column) in (self.indent..text.len()).enumerate() {
            if let Some(column) = layout.and_then(|layout| layout.card_column(column)) {
                places[column - 1] = Some(place);
            }
        }
        let text = String::from_utf8_lossy(text[self.indent..].trim_ascii_end()).into_owned();
        Row {
            page: self.page,
            number: self.number,

            layout: places,
            text,
            kind,
        }
    }

    /// Moves it to the left, or for a negative number to the right. No print is lost.
    fn move_left(&mut self, columns: isize) {
        let indent = self.indent.saturating_add_signed(-columns);
        self.text
            .splice(..self.indent, std::iter::repeat_n(b' ', indent));
        self.text
            .resize(self.text.len() + self.indent.saturating_sub(indent), b' ');
        self.indent = indent;
    }
}

/// The words of a document, and its lines as read with their help.
fn read_lines(pages: &[Page]) -> (Vocabulary, Vec<Line<'_>>) {
    let mut lines = Vec::new();
    for (index, page) in pages.iter().enumerate() {
        for (number, row) in (1..).zip(&page.rows) {
            let indent = PADDING + page.indent;
            let text =
                Vocabulary::default().read(&row.cells(indent, indent + page.width() + PADDING));
            lines.push(Line {
                page: index,
                number,
                row,
                indent,
                text,
            });
        }
    }
    let vocabulary = Vocabulary::of(lines.iter().map(|line| &line.text));
    for line in &mut lines {
        line.text = vocabulary.read(&line.cells());
    }
    (vocabulary, lines)
}

/// Each page as it stands. The margin that all its rows share is left off.
pub fn page_texts(pages: &[Page]) -> Vec<String> {
    let mut texts = vec![String::new(); pages.len()];
    for line in read_lines(pages).1 {
        texts[line.page].extend([line.as_str()[line.indent..].trim_end(), "\n"]);
    }
    texts
}

/// Every printed row of the pages, in order, as a card or as set aside.
pub fn transcribe(pages: &[Page]) -> Vec<Row> {
    let (vocabulary, mut lines) = read_lines(pages);
    let (mut rows, mut rest) = (Vec::new(), &mut lines[..]);
    while !rest.is_empty() {
        let mut layout = margins::align(rest);
        let end = layout
            .as_ref()
            .and_then(|layout| margins::next_listing(rest, layout));
        let (listing, after) = rest.split_at_mut(end.unwrap_or(rest.len()));
        if !after.is_empty() {
            layout = margins::align(listing);
        }
        rows.extend(listing_rows(listing, layout, &vocabulary));
        rest = after;
    }
    rows
}

/// The rows of some pages that share a layout, or that have no cards.
fn listing_rows(lines: &[Line], layout: Option<Layout>, vocabulary: &Vocabulary) -> Vec<Row> {
    let Some(layout) = layout else {
        let output = |line: &Line| {
            Some(line.to_row(&line.text, None, kinds::set_aside(line, SetAside::Output)?))
        };
        return lines.iter().filter_map(output).collect();
    };
    let readings = fields::read(lines, &layout, vocabulary);
    let listing = Listing {
        lines,
        readings: &readings,
        layout: &layout,
        vocabulary,
    };
    let row = |((line, reading), kind): ((&Line, &CardReading), Option<RowKind>)| {
        let has_fields = matches!(kind, Some(RowKind::Card { .. })) && reading.is_like_card();
        Some(line.to_row(
            if has_fields {
                &reading.text
            } else {
                &line.text
            },
            Some(&layout),
            kind?,
        ))
    };
    lines
        .iter()
        .zip(&readings)
        .zip(listing.kinds())
        .filter_map(row)
        .collect()
}
