//! Compares a transcription with the true cards.

use std::fmt;
use std::ops::RangeInclusive;

use similar::{Algorithm, DiffOp, capture_diff_slices};

use crate::card::{COLUMNS, Card, Field};
use crate::diagnostic::Place;
use crate::scan::{Doubt, Row, RowKind};

/// How many of the true cards came back right, in each sense.
#[derive(Default)]
pub struct Score {
    cards: usize,
    /// Those with TYPE, NAME, SIGN, P, Q, SYMB and LINK right, and the data cards that are right throughout.
    fields: usize,
    /// Those that are right from column 6 on, since a listing's addresses are no part of its cards.
    lines: usize,
    /// Those that are right from column 63 on.
    ids: usize,
    flagged: usize,
    wrong_and_unflagged: usize,
    /// The cards of the transcription that match no true card.
    extra: usize,
    /// Each difference, for a person to read.
    pub differences: Vec<String>,
}

fn part(card: &str, columns: RangeInclusive<usize>) -> String {
    format!("{card:COLUMNS$}")[columns.start() - 1..*columns.end()].to_owned()
}

fn fields(card: &str) -> String {
    Field::ALL
        .iter()
        .filter(|field| (Field::Type..=Field::Link).contains(field))
        .map(|field| part(card, field.columns()))
        .collect()
}

impl Score {
    pub fn new(truth: &[&str], rows: &[Row]) -> Score {
        let card = |row| match row {
            &Row {
                kind:
                    RowKind::Card {
                        ref text,
                        ref doubts,
                    },
                ..
            } => Some((text.as_str(), doubts.iter().any(Doubt::affects_run))),
            _ => None,
        };
        let read: Vec<(&str, bool)> = rows.iter().filter_map(card).collect();
        let true_fields: Vec<String> = truth.iter().map(|card| fields(card)).collect();
        let read_fields: Vec<String> = read.iter().map(|card| fields(card.0)).collect();
        let mut score = Score {
            cards: truth.len(),
            ..Score::default()
        };
        let in_step = [DiffOp::Replace {
            old_index: 0,
            old_len: truth.len(),
            new_index: 0,
            new_len: read.len(),
        }];
        let steps = if truth.len() == read.len() {
            in_step.to_vec()
        } else {
            capture_diff_slices(Algorithm::Myers, &true_fields, &read_fields)
        };
        let start = truth
            .iter()
            .rposition(|card| Card::new(card, Place::new("", 0)).is_start_card());
        for step in steps {
            let (truth, read) = (&truth[step.old_range()], &read[step.new_range()]);
            for at in 0..truth.len().max(read.len()) {
                let is_data = start.is_some_and(|start| step.old_range().start + at > start);
                score.add(truth.get(at).copied(), read.get(at).copied(), is_data);
            }
        }
        score
    }

    fn add(&mut self, truth: Option<&str>, read: Option<(&str, bool)>, is_data: bool) {
        let (text, is_flagged) = read.unwrap_or_default();
        let is_right =
            |view: &dyn Fn(&str) -> String| read.is_some() && truth.map(view) == Some(view(text));
        let has_line = is_right(&|card| part(card, 6..=COLUMNS));
        let has_fields = if is_data {
            is_right(&|card| part(card, 1..=COLUMNS))
        } else {
            is_right(&fields)
        };
        self.fields += usize::from(has_fields);
        self.lines += usize::from(has_line);
        self.ids += usize::from(is_right(&|card| {
            part(card, Field::Remarks.first_column()..=COLUMNS)
        }));
        self.flagged += usize::from(is_flagged);
        self.wrong_and_unflagged += usize::from(!has_fields && !is_flagged);
        self.extra += usize::from(truth.is_none());
        if !has_line {
            let verdict = match (has_fields, is_flagged) {
                (true, _) => "comment",
                (false, true) => "flagged",
                (false, false) => "MISSED ",
            };
            self.differences.push(format!(
                "true    |{}\n{verdict} |{}",
                truth.unwrap_or("(none)").trim_end(),
                read.map_or("(none)", |read| read.0)
            ));
        }
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Score {
            cards,
            fields,
            lines,
            ids,
            flagged,
            wrong_and_unflagged,
            extra,
            ..
        } = self;
        write!(
            f,
            "{cards} cards: {fields} with their fields right, {ids} their IDs, {lines} the whole line; "
        )?;
        write!(
            f,
            "{flagged} flagged, {wrong_and_unflagged} wrong and not flagged, {extra} extra"
        )
    }
}
