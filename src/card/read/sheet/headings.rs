//! The columns of a sheet, found by their headings.

use std::ops::RangeInclusive;

use super::Row;
use crate::card::Field;
use crate::diagnostic::Diagnostic;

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

    /// Case, spacing, punctuation and a note in brackets make no difference.
    fn named(heading: &str) -> Option<Slot> {
        const LONGEST: usize = 60;
        if heading.len() > LONGEST {
            return None;
        }
        let name = heading
            .chars()
            .take_while(|&c| c != '(')
            .filter(|c| c.is_alphanumeric());
        let name: String = name.map(|c| c.to_ascii_uppercase()).collect();
        Some(Slot::Field(match &*name {
            "COMMENTS" | "COMMENT" => Field::Comments,
            "TYPE" | "CARDTYPE" => Field::Type,
            "NAME" | "LABEL" => Field::Name,
            "SIGN" => Field::Sign,
            "PQ" | "PREFIX" | "PREFIXES" => return Some(Slot::Prefixes),
            "P" => Field::P,
            "Q" => Field::Q,
            "SYMB" | "SYMBOL" | "SYM" => Field::Symb,
            "LINK" => Field::Link,
            "REMARKS" | "REMARK" | "COMMENTS1" | "COMMENTS2" | "COMMENT1" | "COMMENT2" => {
                Field::Remarks
            }
            "ID" | "CARDID" | "IDENT" | "IDENTIFICATION" | "SEQ" | "SEQUENCE" => Field::Id,
            _ => return None,
        }))
    }
}

/// The column of a sheet, from 0, that holds each slot.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Headings {
    pub columns: Vec<(Slot, usize)>,
    /// Whether a blank follows each separator, as in `a, b, c`.
    pub is_spaced: bool,
}

impl Headings {
    pub fn standard() -> Headings {
        Headings {
            columns: STANDARD.into_iter().zip(0..).collect(),
            is_spaced: false,
        }
    }

    /// The headings in a row, if it is a row of headings.
    pub fn of(row: &Row<'_>) -> Option<Headings> {
        let named = |(column, cell): &(usize, std::borrow::Cow<'_, str>)| {
            Some((Slot::named(cell)?, *column))
        };
        let mut columns: Vec<(Slot, usize)> = row.cells.iter().filter_map(named).collect();
        let has_word: bool = columns
            .iter()
            .any(|column| matches!(column.0, Slot::Field(Field::Symb | Field::Link)));
        if !has_word || columns.len() < 3 {
            return None;
        }
        settle_comments(&mut columns);
        let mut later = row.cells.iter().filter(|cell| cell.0 > 0);
        let is_spaced: bool = later.all(|cell| cell.1.starts_with(' '));
        Some(Headings { columns, is_spaced })
    }

    pub fn column(&self, slot: Slot) -> Option<usize> {
        self.columns
            .iter()
            .find(|column| column.0 == slot)
            .map(|column| column.1)
    }

    fn has(&self, field: Field) -> bool {
        self.column(Slot::Field(field)).is_some()
    }

    /// Refuses headings that leave the meaning of a card open, and warns of those that may.
    pub fn examine(&self) -> Result<Option<Diagnostic>, Diagnostic> {
        let mend: &str = "head the columns Comments, Type, Name, Sign, PQ, Symb, Link, Remarks and ID, in any order";
        for (at, &(slot, column)) in self.columns.iter().enumerate() {
            let overlaps =
                |other: &&(Slot, usize)| other.0.columns().any(|c| slot.columns().contains(&c));
            if let Some(&(_, first)) = self.columns[..at].iter().find(overlaps) {
                let message: String = format!(
                    "columns {} and {} both hold {}",
                    letters(first),
                    letters(column),
                    slot.heading()
                );
                return Err(Diagnostic::error("ambiguous", message)
                    .mend("give one of them another heading"));
            }
        }
        let missing = |heading: &str| format!("no column is headed {heading}");
        if let Some(field) = [Field::Name, Field::Symb, Field::Link]
            .into_iter()
            .find(|&field| !self.has(field))
        {
            return Err(Diagnostic::error("missing-heading", missing(field.heading())).mend(mend));
        }
        let has_prefixes: bool =
            self.column(Slot::Prefixes).is_some() || self.has(Field::P) && self.has(Field::Q);
        let lacking: &str = match (self.has(Field::Type), has_prefixes) {
            (true, true) => return Ok(None),
            (true, false) => "PQ",
            (false, true) => "TYPE",
            (false, false) => "TYPE or PQ",
        };
        Ok(Some(
            Diagnostic::warning(
                "missing-heading",
                missing(lacking) + ", so that is left blank",
            )
            .mend(mend),
        ))
    }
}

/// The coding sheet heads two fields COMMENTS. Of two such columns the first is the wide one.
fn settle_comments(columns: &mut Vec<(Slot, usize)>) {
    let (comments, remarks) = (Slot::Field(Field::Comments), Slot::Field(Field::Remarks));
    let all = |slot: Slot| -> Vec<usize> {
        (0..columns.len())
            .filter(|&at| columns[at].0 == slot)
            .collect()
    };
    match (&all(comments)[..], &all(remarks)[..]) {
        (&[first, second], []) => {
            // Unless the sheet runs from right to left.
            let is_reversed: bool = columns
                .get(first + 1)
                .is_some_and(|next| next.0 == Slot::Field(Field::Link))
                && columns[second - 1].0 == Slot::Field(Field::Type);
            columns[if is_reversed { first } else { second }].0 = remarks;
        }
        ([], &[first, _]) => columns[first].0 = comments,
        // Beside both of the card's own, a column of remarks is the typist's.
        (&[_, second], &[extra]) => {
            columns[second].0 = remarks;
            columns.remove(extra);
        }
        _ => {}
    }
}

/// A column as a spreadsheet names it: A to Z, then AA.
pub fn letters(column: usize) -> String {
    let last: char = char::from(b'A' + (column % 26) as u8);
    match column / 26 {
        0 => last.to_string(),
        before => format!("{}{last}", letters(before - 1)),
    }
}
