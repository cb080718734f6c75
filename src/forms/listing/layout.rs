//! Says where a listing prints each field of a card, and puts a listed line back on a card.

use std::ops::Range;

use super::ListedLine;
use crate::card::{COLUMNS, Field};
use crate::forms::{STATEMENT_FIELDS, fit};

/// The columns of a listing's lines that hold the fields of its cards.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    /// For each column of a card, the column of a line that shows it, counted from 0.
    sources: [Option<isize>; COLUMNS],
    /// A column in which a card that fills a cell has a digit of the cell's address.
    pub(super) address: Option<isize>,
}

/// How much the fields of a line look like those of a card.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Likeness {
    /// The points of its fields and ID, or none unless it is sound.
    pub points: i32,
    /// Whether each field holds what it may, with nothing in between.
    pub is_sound: bool,
    /// Whether it is sound and has a type or a symbol, which a table of numbers would not.
    pub is_card: bool,
}

impl Likeness {
    /// Whether several of its fields agree, so that it can hardly be a card by chance.
    pub fn is_certain(self) -> bool {
        self.is_card && self.points >= 4
    }
}

impl Layout {
    /// The same layout on a page that stands `margin` columns further right.
    pub fn shifted(&self, margin: isize) -> Layout {
        let shift = |column: Option<isize>| Some(column? + margin);
        Layout {
            sources: self.sources.map(shift),
            address: shift(self.address),
        }
    }

    /// The columns of a line, from 0, that hold a field, if the listing has it.
    pub fn columns(&self, field: Field) -> Option<Range<usize>> {
        let sources = field
            .columns()
            .filter_map(|column| self.sources[column - 1]);
        let mut shown = sources.filter_map(|source| usize::try_from(source).ok());
        let first = shown.next()?;
        Some(first..shown.next_back().unwrap_or(first) + 1)
    }

    /// The 80 columns of the card that a line lists.
    pub fn card(&self, line: &str) -> String {
        self.text(&ListedLine::new(0, line), 0)
    }

    /// Whether the fields of a line are sound, and hold a type or a symbol.
    pub fn is_card(&self, line: &str) -> bool {
        self.likeness(&ListedLine::new(0, line), 0).is_card
    }

    /// How well the fields of a line fit this layout. It is 0 unless they are sound.
    pub fn points(&self, line: &str) -> i32 {
        self.likeness(&ListedLine::new(0, line), 0).points
    }

    /// The column of the card, from 1, that a column of a line shows.
    pub fn card_column(&self, column: usize) -> Option<usize> {
        let shows = |&source: &Option<isize>| source == Some(column as isize);
        Some(self.sources.iter().position(shows)? + 1)
    }

    pub(super) fn empty() -> Layout {
        Layout {
            sources: [None; COLUMNS],
            address: None,
        }
    }

    /// The layout of lines that begin with the whole card.
    pub fn card_image() -> Layout {
        Layout {
            sources: std::array::from_fn(|column| Some(column as isize)),
            address: None,
        }
    }

    /// Fills the card from `column` on with some columns of the line.
    pub(super) fn put(&mut self, column: usize, sources: Range<isize>) {
        for (slot, source) in self.sources[column - 1..].iter_mut().zip(sources) {
            *slot = Some(source);
        }
    }

    /// Puts a field at `start`, cut short if it would reach `limit`.
    pub(super) fn put_field(&mut self, field: Field, start: isize, limit: isize) {
        let end = limit.min(start + field.width() as isize);
        self.put(field.first_column(), start..end);
    }

    pub(super) fn start(&self, field: Field) -> Option<isize> {
        self.sources[field.first_column() - 1]
    }

    /// The columns of a line from TYPE to LINK.
    pub(super) fn coded(&self) -> Range<isize> {
        let first = STATEMENT_FIELDS
            .into_iter()
            .find_map(|field| self.start(field));
        first.unwrap_or(0)..self.start(Field::Link).unwrap_or(0) + Field::Link.width() as isize
    }

    /// The column of a line where the card would begin, if TYPE to LINK are spaced as on a card.
    pub(super) fn origin(&self) -> Option<isize> {
        let origin_by = |field: Field| Some(self.start(field)? + 1 - field.first_column() as isize);
        let origin = origin_by(Field::Symb);
        origin.filter(|_| {
            STATEMENT_FIELDS
                .into_iter()
                .all(|field| origin_by(field) == origin)
        })
    }

    /// Whether no field stands anywhere but where it does on a card.
    pub(super) fn is_card_image(&self) -> bool {
        self.origin().is_some_and(|origin| {
            let mut sources = (origin..).zip(self.sources);
            sources.all(|(column, source)| source.is_none_or(|source| source == column))
        })
    }

    pub(super) fn shows(&self, column: isize) -> bool {
        self.sources.contains(&Some(column))
    }

    /// The byte in the first column of a field, or a blank if the listing lacks that field.
    pub(super) fn first_of(&self, field: Field, line: &ListedLine, margin: isize) -> u8 {
        self.start(field).map_or(b' ', |at| line.at(at + margin))
    }

    pub(super) fn has_address(&self, line: &ListedLine, margin: isize) -> bool {
        self.address
            .is_some_and(|column| line.at(column + margin).is_ascii_digit())
    }

    pub(super) fn text(&self, line: &ListedLine, margin: isize) -> String {
        let character =
            |source: Option<isize>| source.map_or(' ', |at| line.character(at + margin));
        let mut card = self.sources.map(character);
        // Some listings print an integer a little further right than a LINK.
        let end = self.coded().end;
        let is_spilled = |at: &isize| !self.shows(*at) && line.at(at + margin).is_ascii_digit();
        let is_integer =
            card[Field::Q.first_column() - 1] == '1' && card[Field::P.first_column() - 1] != '2';
        if is_integer && is_spilled(&end) && self.origin().is_none() {
            let link = &mut card[Field::Link.first_column() - 1..Field::Link.last_column()];
            for at in (end..end + 2).take_while(is_spilled) {
                if link[0] == ' ' {
                    link.rotate_left(1);
                    link[link.len() - 1] = line.character(at + margin);
                }
            }
        }
        String::from_iter(card)
    }

    /// The text of a print line, which has no fields and so is listed as it was punched.
    pub(super) fn free_text(&self, line: &ListedLine, margin: isize) -> String {
        let is_spread = self.origin().is_none() && !self.likeness(line, margin).is_sound;
        match self.start(Field::Comments).filter(|_| is_spread) {
            Some(start) => Layout::card_image().text(line, start + margin),
            None => self.text(line, margin),
        }
    }

    pub(super) fn likeness(&self, line: &ListedLine, margin: isize) -> Likeness {
        // Most lines fail at most margins on these three columns, which are quick to test.
        let first_of = |field: Field| self.first_of(field, line, margin);
        if !matches!(
            [Field::Type, Field::P, Field::Q].map(first_of),
            [b'1' | b'4', _, _] | [b' ' | b'0'..=b'9', b' ' | b'0'..=b'7', b' ' | b'0'..=b'7']
        ) {
            return Likeness::default();
        }
        let coded = self.coded();
        let mut marks = coded.filter(|at| line.at(at + margin) != b' ').peekable();
        if marks.peek().is_none() {
            return Likeness {
                is_sound: true,
                ..Likeness::default()
            };
        }
        let mut card = [b' '; COLUMNS];
        // The comments count for nothing, but for whether they end before TYPE.
        let pairs = card.iter_mut().zip(self.sources);
        for (byte, source) in pairs.skip(Field::Comments.width() - 1) {
            *byte = source.map_or(b' ', |source| line.at(source + margin));
        }
        let Some(fields) = fit::fields_of(&card).filter(|fields| fields.is_sound) else {
            return Likeness::default();
        };
        let field = |field: Field| fit::field_of(&card, field);
        let kind = field(Field::Type)[0];
        let is_comment = matches!(kind, b'1' | b'4');
        if !is_comment && !marks.all(|at| self.shows(at)) {
            return Likeness::default();
        }
        let has_id = fit::is_id(field(Field::Id));
        // A comment may fill its field, and so touch its type.
        let is_bare_comment = is_comment && fit::is_blank_after_type(&card);
        let has_symbol = Field::SYMBOLS
            .into_iter()
            .any(|name| fit::symbol_points(field(name)) == Some(2) && field(name) != b"0    ");
        let is_card = match kind {
            b' ' | b'0' => has_symbol || has_id,
            _ => !is_comment || is_bare_comment,
        };
        let has_address = !is_comment && self.has_address(line, margin);
        Likeness {
            points: fields.points
                + 3 * i32::from(has_id)
                + i32::from(has_address && fields.points > 0),
            is_sound: true,
            is_card,
        }
    }
}
