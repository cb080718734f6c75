//! The columns of a sheet, found by their headings.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use super::Row;
use crate::card::Field;
use crate::diagnostic::Diagnostic;

/// No sheet has use for more headings, and the limit keeps a row of nothing else cheap.
const MOST_HEADINGS: usize = 32;

/// What a column of a sheet holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Field(Field),
    /// P and Q together, as the coding sheet has them.
    Prefixes,
}

/// The columns that are written, and that a table with no headings is taken to have.
pub const STANDARD: [Slot; 9] = [
    Slot::Field(Field::Comments),
    Slot::Field(Field::Type),
    Slot::Field(Field::Name),
    Slot::Field(Field::Sign),
    Slot::Prefixes,
    Slot::Field(Field::Symb),
    Slot::Field(Field::Link),
    Slot::Field(Field::Remarks),
    Slot::Field(Field::Id),
];

impl Slot {
    pub fn columns(self) -> RangeInclusive<usize> {
        match self {
            Slot::Field(field) => field.columns(),
            Slot::Prefixes => Field::P.first_column()..=Field::Q.first_column(),
        }
    }

    pub fn width(self) -> usize {
        self.columns().count()
    }

    pub fn heading(self) -> &'static str {
        match self {
            Slot::Field(field) => field.heading(),
            Slot::Prefixes => "PQ",
        }
    }

    /// The slot that a heading names, and whether that is its own name rather than a synonym.
    /// Case, spacing, punctuation and a note in brackets make no difference.
    fn named(heading: &str) -> Option<(Slot, bool)> {
        const LONGEST: usize = 60;
        if heading.len() > LONGEST {
            return None;
        }
        let name = heading
            .chars()
            .take_while(|&c| c != '(')
            .filter(|c| c.is_alphanumeric());
        let name: String = name.map(|c| c.to_ascii_uppercase()).collect();
        let slot = match &*name {
            "COMMENTS" | "COMMENT" => Slot::Field(Field::Comments),
            "TYPE" | "CARDTYPE" => Slot::Field(Field::Type),
            "NAME" | "LABEL" => Slot::Field(Field::Name),
            "SIGN" | "SGN" | "S" | "PLUSMINUS" => Slot::Field(Field::Sign),
            "" if heading.contains('±') || heading.contains('+') && heading.contains('-') => {
                Slot::Field(Field::Sign)
            }
            "PQ" | "PREFIX" | "PREFIXES" => Slot::Prefixes,
            "P" => Slot::Field(Field::P),
            "Q" => Slot::Field(Field::Q),
            "SYMB" | "SYMBOL" | "SYM" => Slot::Field(Field::Symb),
            "LINK" => Slot::Field(Field::Link),
            "REMARKS" | "REMARK" | "COMMENTS1" | "COMMENTS2" | "COMMENT1" | "COMMENT2" => {
                Slot::Field(Field::Remarks)
            }
            "ID" | "CARDID" | "IDENT" | "IDENTIFICATION" | "SEQ" | "SEQUENCE" => {
                Slot::Field(Field::Id)
            }
            _ => return None,
        };
        // A lone P may be the page.
        Some((slot, name == slot.heading() && name.len() > 1))
    }

    fn overlaps(self, other: Slot) -> bool {
        self.columns()
            .any(|column| other.columns().contains(&column))
    }

    fn is_comment(self) -> bool {
        matches!(self, Slot::Field(Field::Comments | Field::Remarks))
    }
}

/// The column of a sheet, from 0, that holds each slot.
type Columns = Vec<(Slot, usize)>;

/// Which column of a sheet holds which field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Headings {
    pub columns: Columns,
    /// Whether a blank follows each separator, as in `a, b, c`.
    pub is_spaced: bool,
}

impl Headings {
    pub fn standard() -> Headings {
        Headings::standard_from(0)
    }

    /// The standard columns, with others before the first.
    pub fn standard_from(first: usize) -> Headings {
        Headings {
            columns: STANDARD.into_iter().zip(first..).collect(),
            is_spaced: false,
        }
    }

    /// The headings in a row, if it is a row of headings.
    pub fn of(row: &Row<'_>) -> Option<Headings> {
        let named = |(column, cell): &(usize, Cow<'_, str>)| {
            Slot::named(cell).map(|(slot, is_own)| (slot, *column, is_own))
        };
        let found: Vec<(Slot, usize, bool)> = row
            .cells
            .iter()
            .filter_map(named)
            .take(MOST_HEADINGS)
            .collect();
        let has_word = found
            .iter()
            .any(|found| matches!(found.0, Slot::Field(Field::Symb | Field::Link)));
        if !has_word || found.len() < 3 {
            return None;
        }
        // Beside a column with the field's own name, one with a synonym is the typist's.
        let is_taken = |slot: Slot| {
            found
                .iter()
                .any(|&(other, _, is_own)| is_own && other.overlaps(slot))
        };
        let kept = found
            .iter()
            .filter(|&&(slot, _, is_own)| is_own || slot.is_comment() || !is_taken(slot));
        let columns =
            with_comments_settled(kept.map(|&(slot, column, _)| (slot, column)).collect());
        let mut later = row.cells.iter().filter(|cell| cell.0 > 0);
        let is_spaced = later.all(|cell| cell.1.starts_with(' '));
        Some(Headings { columns, is_spaced })
    }

    pub fn column(&self, slot: Slot) -> Option<usize> {
        Some(self.columns.iter().find(|column| column.0 == slot)?.1)
    }

    fn has(&self, field: Field) -> bool {
        self.column(Slot::Field(field)).is_some()
    }

    /// Whether a column of another heading stands where the coding sheet has the sign.
    fn may_hide_signs(&self) -> bool {
        let name = self.column(Slot::Field(Field::Name));
        let is_read = |column: usize| self.columns.iter().any(|known| known.1 == column);
        let prefixes = self
            .column(Slot::Prefixes)
            .or(self.column(Slot::Field(Field::P)));
        !self.has(Field::Sign)
            && name.is_some_and(|name| !is_read(name + 1) && prefixes == Some(name + 2))
    }

    /// Refuses headings that leave the meaning of a card open, and warns of those that may.
    pub fn examine(&self) -> Result<Option<Diagnostic>, Diagnostic> {
        let help = "head the columns Comments, Type, Name, Sign, PQ, Symb, Link, Remarks \
            and ID, in any order";
        for (at, &(slot, column)) in self.columns.iter().enumerate() {
            let mut earlier = self.columns[..at].iter();
            if let Some(&(_, first)) = earlier.find(|other| other.0.overlaps(slot)) {
                let (first, second, heading) = (letters(first), letters(column), slot.heading());
                let message = format!("columns {first} and {second} both hold {heading}");
                return Err(Diagnostic::error("ambiguous", message)
                    .help("give one of them another heading"));
            }
        }
        let missing = |heading: &str| format!("no column is headed {heading}");
        if let Some(field) = Field::SYMBOLS.into_iter().find(|&field| !self.has(field)) {
            return Err(Diagnostic::error("missing-heading", missing(field.heading())).help(help));
        }
        let has_prefixes =
            self.column(Slot::Prefixes).is_some() || self.has(Field::P) && self.has(Field::Q);
        let lacking = match (self.has(Field::Type), has_prefixes) {
            (true, true) if self.may_hide_signs() => "SIGN",
            (true, true) => return Ok(None),
            (true, false) => "PQ",
            (false, true) => "TYPE",
            (false, false) => "TYPE or PQ",
        };
        let message = missing(lacking) + ", so that is left blank";
        let warning = Diagnostic::warning("missing-heading", message);
        Ok(Some(warning.help(help)))
    }
}

/// The coding sheet heads two fields COMMENTS, and a typist may add more. Where the headings do not
/// tell them apart, the one nearest LINK is the narrow field, and the one nearest TYPE the wide.
fn with_comments_settled(columns: Columns) -> Columns {
    let (mut comments, mut others): (Columns, Columns) = columns
        .into_iter()
        .partition(|column| column.0.is_comment());
    if comments.len() < 2 || comments.len() == 2 && comments[0].0 != comments[1].0 {
        others.append(&mut comments);
        return others;
    }
    for (field, neighbour) in [
        (Field::Remarks, Field::Link),
        (Field::Comments, Field::Type),
    ] {
        let beside = others
            .iter()
            .find(|column| column.0 == Slot::Field(neighbour))
            .map_or(0, |column| column.1);
        comments.sort_by_key(|&(_, column)| (column.abs_diff(beside), column < beside));
        others.push((Slot::Field(field), comments.remove(0).1));
    }
    others
}

/// A column as a spreadsheet names it: A to Z, then AA.
pub fn letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    match column / 26 {
        0 => last.to_string(),
        before => format!("{}{last}", letters(before - 1)),
    }
}
