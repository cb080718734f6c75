//! The cards that a transcriber may have meant, where one card holds one slip.

use std::ops::Range;

use super::version::{Candidate, Slip};
use crate::card::{COLUMNS, Card, Field};
use crate::diagnostic::{Change, Edit};

const CHARACTERS: &str = " 0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ+-*/=.,$'()";
/// Characters that are easily taken for one another on an old page.
const LOOK_ALIKES: [&str; 18] = [
    "0ODQ", "1IL", "17", "1T", "2Z", "5S", "8B", "6G", "38", "56", "68", "08", "09", "UV", "MNHW",
    "EF", "PR", ".,",
];

/// The likelihood of each kind of candidate. A kind that has many shares its weight among them.
const LOOK_ALIKE: f64 = 0.02;
const WRONG_DIGIT: f64 = 0.01;
const WRONG_CHARACTER: f64 = 0.0006;
const MISSING_CHARACTER: f64 = 0.0008;
const EXTRA_CHARACTER: f64 = 0.008;
const SHIFTED_FIELD: f64 = 0.008;
const SWAPPED_CARDS: f64 = 0.009;
const DOUBLED_CARD: f64 = 0.5;
const EXTRA_CARD: f64 = 0.0003;

/// The slips are listed in two lots, since most searches never come to the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lot {
    /// Wrong digits, look-alikes, extra characters, shifts, and whole cards out of place.
    Common,
    /// Other wrong characters, and missing ones.
    Rare,
}

impl Lot {
    /// The likelihood of its usual candidate.
    pub fn likelihood(self) -> f64 {
        match self {
            Lot::Common => WRONG_DIGIT,
            Lot::Rare => MISSING_CHARACTER,
        }
    }
}

/// Gathers the candidates for one card. Columns are counted from 0 here.
struct Retyper<'a> {
    card: &'a Card,
    typed: Vec<char>,
    is_text: bool,
    candidates: Vec<Candidate>,
}

fn span(first: Field, last: Field) -> Range<usize> {
    first.first_column() - 1..last.last_column()
}

fn look_alike(one: char, other: char) -> bool {
    let has_both = |group: &&str| group.contains(one) && group.contains(other);
    LOOK_ALIKES.iter().any(has_both)
}

/// The candidates for the card at `index`. If `is_text`, all its columns mean something.
pub fn candidates(cards: &[Card], index: usize, is_text: bool, lot: Lot) -> Vec<Candidate> {
    let card = &cards[index];
    let mut retyper = Retyper {
        card,
        typed: card.text().chars().collect(),
        is_text,
        candidates: Vec::new(),
    };
    for field in retyper.fields() {
        retyper.wrong_characters(&field, lot);
        match lot {
            Lot::Common => retyper.extra_characters(&field),
            Lot::Rare => retyper.missing_characters(&field),
        }
    }
    if lot == Lot::Common {
        retyper.shifts();
        retyper.whole_card(
            index.checked_sub(1).map(|it| &cards[it]),
            cards.get(index + 1),
        );
    }
    retyper.candidates
}

impl Retyper<'_> {
    fn fields(&self) -> Vec<Range<usize>> {
        if self.is_text {
            return std::iter::once(0..COLUMNS).collect();
        }
        let alone = [
            Field::Type,
            Field::Name,
            Field::Sign,
            Field::Symb,
            Field::Link,
        ];
        let mut fields = alone.map(|field| span(field, field)).to_vec();
        fields.push(span(Field::P, Field::Q));
        fields
    }

    /// The columns of a field in which a slip is looked for: its text, and the blank on each side.
    fn columns(&self, field: &Range<usize>) -> Vec<usize> {
        let is_typed = |column: usize| field.contains(&column) && self.typed[column] != ' ';
        let is_beside = |&column: &usize| (column.saturating_sub(1)..=column + 1).any(is_typed);
        let is_end = |&column: &usize| column == field.start || column + 1 == field.end;
        let is_blank = !field.clone().any(is_typed);
        let columns = field.clone();
        columns
            .filter(|column| is_beside(column) || (is_blank && is_end(column)))
            .collect()
    }

    /// The characters that can mean something in a column.
    fn alphabet(&self, column: usize) -> &'static str {
        let is_in = |first: Field, last: Field| span(first, last).contains(&column);
        let field = [Field::Name, Field::Symb, Field::Link]
            .into_iter()
            .find(|&field| is_in(field, field));
        let is_alphanumeric = self.typed[span(Field::P, Field::Q)] == ['2', '1'];
        match field {
            _ if self.is_text => CHARACTERS,
            Some(Field::Symb) if is_alphanumeric => CHARACTERS,
            Some(field) => {
                let start = field.first_column() - 1;
                let is_first = self.typed[start..column].iter().all(|&it| it == ' ');
                if is_first && (column == start || self.typed[column] != ' ') {
                    CHARACTERS
                } else {
                    " 0123456789-"
                }
            }
            None if is_in(Field::Sign, Field::Sign) => " +-",
            None if is_in(Field::P, Field::Q) => " 01234567",
            None if is_in(Field::Type, Field::Type) => " 0123456789",
            None => " ",
        }
    }

    fn offer(&mut self, slip: Slip, likelihood: f64, retype: impl FnOnce(&mut Vec<char>)) {
        let mut meant = self.typed.clone();
        retype(&mut meant);
        // A card with text just after its TYPE would not be read back from a file as it stands.
        let gap = Field::Type.gap_after() - 1;
        let fills_gap = !self.is_text && meant[gap] != ' ' && meant[gap] != self.typed[gap];
        // `W01` and `W 1` name the same cell as `W1`, but are seldom what was on the page.
        let padded_symbols = |card: &[char]| {
            let symbols = [Field::Name, Field::Symb, Field::Link].map(|it| &card[span(it, it)]);
            let is_padded =
                |symbol: &&[char]| matches!(symbol, ['A'..='Z', '0' | ' ', '0'..='9', ..]);
            symbols.into_iter().filter(is_padded).count()
        };
        let is_odd = !self.is_text && padded_symbols(&meant) > padded_symbols(&self.typed);
        let likelihood = likelihood / if is_odd { 100.0 } else { 1.0 };
        if meant != self.typed && !fills_gap {
            self.candidates.push(Candidate {
                slip,
                edits: vec![Edit::replace(&self.card.place, &String::from_iter(meant))],
                likelihood,
            });
        }
    }

    fn wrong_characters(&mut self, field: &Range<usize>, lot: Lot) {
        for column in self.columns(field) {
            let typed = self.typed[column];
            for meant in self.alphabet(column).chars() {
                let (slip, likelihood) = match (typed, meant) {
                    (' ', _) => (Slip::MissingCharacter, MISSING_CHARACTER),
                    (_, ' ') => (Slip::ExtraCharacter, EXTRA_CHARACTER),
                    _ if look_alike(typed, meant) => (Slip::WrongCharacter, LOOK_ALIKE),
                    ('0'..='9', '0'..='9') => (Slip::WrongCharacter, WRONG_DIGIT),
                    _ => (Slip::WrongCharacter, WRONG_CHARACTER),
                };
                if (likelihood > MISSING_CHARACTER) == (lot == Lot::Common) {
                    self.offer(slip, likelihood, |card| card[column] = meant);
                }
            }
        }
    }

    /// Where the text that a missing or extra character has moved may end: with the field, as in a
    /// table, or with the line, as in a text editor.
    fn ends(&self, field: &Range<usize>) -> Vec<usize> {
        let later = field.end..=Field::Link.last_column();
        let has_more = later.into_iter().any(|column| self.typed[column] != ' ');
        let mut ends = vec![field.end];
        ends.extend((has_more || self.typed.len() > COLUMNS).then_some(self.typed.len()));
        ends
    }

    fn extra_characters(&mut self, field: &Range<usize>) {
        for end in self.ends(field) {
            for column in self.columns(field) {
                self.offer(Slip::ExtraCharacter, EXTRA_CHARACTER, |card| {
                    card[column] = ' ';
                    card[column..end].rotate_left(1);
                });
            }
        }
    }

    fn missing_characters(&mut self, field: &Range<usize>) {
        for end in self.ends(field) {
            for column in self.columns(field) {
                // A number that is set against the right of its field grows to the left.
                let (room_after, room_before) = (self.typed[end - 1], self.typed[field.start]);
                for meant in self.alphabet(column).chars() {
                    self.offer(Slip::MissingCharacter, MISSING_CHARACTER, |card| {
                        match (room_after, room_before) {
                            (' ', _) => card[column..end].rotate_right(1),
                            (_, ' ') => card[field.start..=column].rotate_left(1),
                            _ => return,
                        }
                        card[column] = meant;
                    });
                }
            }
        }
    }

    /// Moves each stretch of text that could be a field, or the rest of the line from it.
    fn shifts(&mut self) {
        let sheet = span(Field::Type, Field::Link);
        let within = match self.is_text {
            true => 0..COLUMNS,
            false => sheet.start - 1..sheet.end + 1,
        };
        let typed = self.typed.clone();
        let is_blank = |column: usize| typed.get(column).is_none_or(|&it| it == ' ');
        for start in within.clone().filter(|&column| !is_blank(column)) {
            let word_end = (start..).find(|&it| is_blank(it)).unwrap_or(start);
            let starts_word = is_blank(start.wrapping_sub(1));
            if self.is_text && !starts_word {
                continue;
            }
            let text_end = typed.iter().rposition(|&it| it != ' ').unwrap_or(0) + 1;
            let inner_ends = (start + 1..word_end).filter(|_| starts_word && !self.is_text);
            for end in Vec::from_iter(inner_ends.chain([word_end, text_end])) {
                for offset in [-1, 1, -2, 2] {
                    self.shift(start..end, offset);
                }
            }
        }
    }

    /// A field that was typed out of place may have covered a character of its neighbour.
    fn shift(&mut self, stretch: Range<usize>, offset: isize) {
        let Some(start) = stretch.start.checked_add_signed(offset) else {
            return;
        };
        let to = start..start + stretch.len();
        let is_free = |column: usize| stretch.contains(&column) || self.typed[column] == ' ';
        if to.end > self.typed.len() || !to.clone().all(is_free) {
            return;
        }
        let mut moved = self.typed.clone();
        moved[stretch.clone()].fill(' ');
        moved[to].copy_from_slice(&self.typed[stretch.clone()]);
        let likelihood = SHIFTED_FIELD / (offset * offset) as f64;
        self.offer(Slip::ShiftedField, likelihood, |card| {
            card.clone_from(&moved)
        });

        let vacated = if offset > 0 {
            stretch.start
        } else {
            stretch.end - 1
        };
        let (q, symb) = (Field::Q.first_column() - 1, Field::Symb.first_column() - 1);
        if !self.is_text && [(1, q), (-1, symb)].contains(&(offset, vacated)) {
            for covered in self.alphabet(vacated).chars().skip(1) {
                self.offer(Slip::ShiftedField, WRONG_CHARACTER, |card| {
                    card.clone_from(&moved);
                    card[vacated] = covered;
                });
            }
        }
    }

    fn whole_card(&mut self, before: Option<&Card>, after: Option<&Card>) {
        let card = self.card;
        let (slip, likelihood) = match before.is_some_and(|it| it.text() == card.text()) {
            true => (Slip::DoubledCard, DOUBLED_CARD),
            false => (Slip::ExtraCard, EXTRA_CARD),
        };
        self.candidates.push(Candidate {
            slip,
            edits: vec![Edit::new(&card.place, Change::Delete)],
            likelihood,
        });
        if let Some(after) = after.filter(|after| !super::version::is_new(after)) {
            self.candidates.push(Candidate {
                slip: Slip::SwappedCards,
                edits: vec![
                    Edit::replace(&card.place, after.text()),
                    Edit::replace(&after.place, card.text()),
                ],
                likelihood: SWAPPED_CARDS,
            });
        }
    }
}
