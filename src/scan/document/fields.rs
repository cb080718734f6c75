//! Reads a row as a card: each field by its grammar, its neighbours and the rest of the deck.

use std::ops::Range;

use super::grammar::{self, UNSOUND};
use super::usage::{self, Site, Usage};
use super::{Line, doubt};
use crate::card::{Field, Symbol};
use crate::forms::listing::Layout;
use crate::scan::glyph::{Candidate, Cell, candidates};
use crate::scan::transcript::Doubt;
use crate::scan::words::{Vocabulary, runs};

/// An ID is compared with this many on each side of it.
const NEIGHBOURS: usize = 3;
/// What a NAME has in its favour if the card's ID begins with it.
const ID_CREDIT: f32 = 3.0;
const SYMBOLS: [Field; 3] = [Field::Name, Field::Symb, Field::Link];

/// A row, read as if it were a card.
#[derive(Clone, Default)]
pub struct CardReading {
    /// The whole line.
    pub text: Vec<u8>,
    pub doubts: Vec<Doubt>,
    /// How many of the fields from TYPE to LINK hold something sound, and how many do not. Print
    /// between two fields counts as unsound.
    pub sound: usize,
    pub unsound: usize,
}

/// What is known of a deck when its rows are read.
struct Deck<'a> {
    layout: &'a Layout,
    vocabulary: &'a Vocabulary,
    /// The last reading of every line, and the structure that each lies in.
    last: &'a [CardReading],
    structures: Vec<usize>,
    usage: Usage,
    prints_zero_type: bool,
    /// The fields that number the cards, each with the lines that have something in it.
    serials: Vec<(Field, Vec<usize>)>,
}

/// The reading of one row, as it grows field by field.
struct Reader<'a> {
    deck: &'a Deck<'a>,
    at: usize,
    cells: Vec<Cell>,
    reading: CardReading,
    is_settled: Vec<bool>,
}

/// Reads every line as a card. The first reading shows what the deck is like, for the second.
pub fn read(lines: &[Line], layout: &Layout, vocabulary: &Vocabulary) -> Vec<CardReading> {
    let mut readings: Vec<CardReading> = lines
        .iter()
        .map(|line| CardReading {
            text: line.text.clone(),
            ..CardReading::default()
        })
        .collect();
    for _ in 0..2 {
        let deck = Deck::new(layout, vocabulary, &readings);
        let read = |(at, line): (usize, &Line)| {
            let cells = line.cells();
            let reading = CardReading {
                text: vec![b' '; cells.len()],
                ..CardReading::default()
            };
            Reader {
                deck: &deck,
                at,
                is_settled: vec![false; cells.len()],
                cells,
                reading,
            }
            .read()
        };
        readings = lines.iter().enumerate().map(read).collect();
    }
    readings
}

impl CardReading {
    /// Whether it has the fields of a card, if perhaps one is damaged.
    pub fn is_like_card(&self) -> bool {
        self.sound > 0 && self.unsound <= 1
    }

    fn field(&self, layout: &Layout, field: Field) -> &[u8] {
        layout
            .columns(field)
            .and_then(|columns| self.text.get(columns))
            .unwrap_or_default()
    }
}

impl<'a> Deck<'a> {
    fn new(layout: &'a Layout, vocabulary: &'a Vocabulary, last: &'a [CardReading]) -> Deck<'a> {
        let (mut usage, mut structures, mut structure) = (Usage::default(), Vec::new(), 0);
        for reading in last {
            if reading.is_like_card() {
                structure += usize::from(matches!(
                    usage::symbol(reading.field(layout, Field::Name)),
                    Some(Symbol::Regional(..))
                ));
                for field in SYMBOLS {
                    usage.add(Site { field, structure }, reading.field(layout, field));
                }
            }
            structures.push(structure);
        }
        let cards: Vec<usize> = (0..last.len())
            .filter(|&at| last[at].is_like_card())
            .collect();
        let serial = |field: Field| {
            let digits = |at: usize| {
                last[at]
                    .field(layout, field)
                    .iter()
                    .filter(|&&character| character.is_ascii_digit() || character == b'O')
                    .count()
            };
            let numbered: Vec<usize> = cards
                .iter()
                .copied()
                .filter(|&at| digits(at) >= 3)
                .collect();
            (numbered.len() * 3 > cards.len()).then_some((field, numbered))
        };
        let serials = [Field::Remarks, Field::Id]
            .into_iter()
            .filter_map(serial)
            .collect();
        let prints_zero_type = last
            .iter()
            .filter(|reading| reading.field(layout, Field::Type) == b"0")
            .count()
            > 2 + last.len() / 10;
        Deck {
            layout,
            vocabulary,
            last,
            structures,
            usage,
            prints_zero_type,
            serials,
        }
    }
}

impl Reader<'_> {
    fn read(mut self) -> CardReading {
        let deck = self.deck;
        let kind = self.field(Field::Type, |text| {
            grammar::kind(text, deck.prints_zero_type)
        });
        if kind != b"1" && kind != b"4" {
            self.coded_fields(kind.first().copied().unwrap_or(b' '));
        }
        for (field, numbered) in &deck.serials {
            let (before, after) = numbered.split_at(numbered.partition_point(|&at| at < self.at));
            let id = |&at: &usize| deck.last[at].field(deck.layout, *field);
            let before: Vec<&[u8]> = before.iter().rev().take(NEIGHBOURS).map(id).collect();
            let after: Vec<&[u8]> = after
                .iter()
                .filter(|&&at| at != self.at)
                .take(NEIGHBOURS)
                .map(id)
                .collect();
            if let Some(columns) = self
                .columns(*field)
                .filter(|_| numbered.binary_search(&self.at).is_ok())
            {
                let candidates = candidates(&self.cells[columns.clone()], |text| {
                    grammar::serial(text, &before, &after)
                });
                self.settle(*field, columns, &candidates);
            }
        }
        self.free_text();
        self.reading
            .doubts
            .sort_by_key(|doubt| *doubt.columns.start());
        self.reading
    }

    fn columns(&self, field: Field) -> Option<Range<usize>> {
        self.deck
            .layout
            .columns(field)
            .filter(|columns| columns.end <= self.cells.len())
    }

    /// Reads NAME to LINK. On a card with a type, SYMB and LINK may be plain numbers.
    fn coded_fields(&mut self, kind: u8) {
        let is_typed = !matches!(kind, b' ' | b'0');
        let prefixes = self.prefixes();
        let is_term = prefixes[1] == b'1';
        let symb = self
            .columns(Field::Symb)
            .filter(|_| &prefixes == b"21")
            .unwrap_or_default();
        let as_text = self.deck.vocabulary.judge_piece(&self.cells[symb]);
        self.field(Field::Sign, |text| grammar::sign(text, is_term));
        for field in SYMBOLS {
            let deck = self.deck;
            let site = Site {
                field,
                structure: deck.structures[self.at],
            };
            let last = &deck.last[self.at];
            let counted = if last.is_like_card() {
                last.field(deck.layout, field)
            } else {
                b""
            };
            self.field(field, |text| {
                // A structure's IDs often begin with its name.
                let id = last
                    .field(deck.layout, Field::Id)
                    .get(..4)
                    .and_then(usage::symbol);
                let is_numbered = field == Field::Name
                    && matches!(id, Some(Symbol::Regional(..)))
                    && id == usage::symbol(text);
                let cost = grammar::symbol(text);
                let credit =
                    deck.usage.credit(site, text, counted) + ID_CREDIT * f32::from(is_numbered);
                // No credit makes a symbol much likelier than a blank field, or marks would be read as symbols.
                let as_symbol = if cost < UNSOUND {
                    (cost - credit).max(0.3 * cost - 0.25 * credit)
                } else {
                    cost
                };
                match (field, prefixes) {
                    (Field::Name, _) if kind == b'2' => grammar::region(text),
                    (Field::Name, _) => as_symbol,
                    (Field::Symb, [b'2', b'1']) => {
                        as_symbol.min(grammar::alphanumeric(text, as_text(text)))
                    }
                    _ if is_term || is_typed => as_symbol.min(grammar::digits(text)),
                    _ => as_symbol,
                }
            });
        }
        // The columns between the fields are blank, though a long number may run through one.
        let first = self.columns(Field::Type).or(self.columns(Field::Name));
        let between = first
            .zip(self.columns(Field::Link))
            .map_or(0..0, |(first, last)| first.start..last.end);
        for column in between {
            if !self.is_settled[column] {
                let cost = |text: &[u8]| match text {
                    b" " => 0.0,
                    [b'0'..=b'9'] if is_term => 3.0,
                    _ => UNSOUND,
                };
                let best = &candidates(&self.cells[column..=column], cost)[0];
                self.reading.unsound += usize::from(cost(&best.text) >= UNSOUND);
                (self.reading.text[column], self.is_settled[column]) = (best.text[0], true);
            }
        }
    }

    /// Reads P and Q together, since each says what the other is likely to be.
    fn prefixes(&mut self) -> [u8; 2] {
        let Some((p, q)) = self.columns(Field::P).zip(self.columns(Field::Q)) else {
            return *b"  ";
        };
        let pair = &candidates(
            &[self.cells[p.start], self.cells[q.start]],
            grammar::prefixes,
        )[0]
        .text;
        self.field(Field::P, |text| {
            grammar::prefixes(&[
                text[0],
                if grammar::prefixes(&[b'0', pair[1]]) < UNSOUND {
                    pair[1]
                } else {
                    b'0'
                },
            ])
        });
        self.field(Field::Q, |text| {
            grammar::prefixes(&[
                if grammar::prefixes(&[pair[0], b'0']) < UNSOUND {
                    pair[0]
                } else {
                    b'0'
                },
                text[0],
            ])
        });
        [self.reading.text[p.start], self.reading.text[q.start]]
    }

    /// Reads a field that the loader reads, and returns its text.
    fn field(&mut self, field: Field, cost: impl Fn(&[u8]) -> f32) -> Vec<u8> {
        let Some(columns) = self.columns(field) else {
            return Vec::new();
        };
        let candidates = candidates(&self.cells[columns.clone()], &cost);
        let text = candidates[0].text.clone();
        let is_unsound = cost(&text) >= UNSOUND;
        self.reading.unsound += usize::from(is_unsound);
        self.reading.sound += usize::from(!is_unsound && !text.trim_ascii().is_empty());
        self.settle(field, columns, &candidates);
        text
    }

    /// Takes the likeliest reading of some columns of a field, and notes any doubt about it.
    fn settle(&mut self, field: Field, columns: Range<usize>, candidates: &[Candidate]) {
        self.reading.text[columns.clone()].copy_from_slice(&candidates[0].text);
        self.is_settled[columns.clone()].fill(true);
        let shown = self
            .columns(field)
            .is_some_and(|shown| shown.start <= columns.start && columns.end <= shown.end);
        if let Some(first) = self
            .deck
            .layout
            .card_column(columns.start)
            .filter(|_| shown)
        {
            let is_read = (Field::Type..=Field::Link).contains(&field);
            self.reading.doubts.extend(doubt::weigh(
                field,
                first,
                &self.cells[columns],
                candidates,
                is_read,
            ));
        }
    }

    /// Reads all that is left, word by word. An address may run straight on into the comments.
    fn free_text(&mut self) {
        let comments = self.columns(Field::Comments).unwrap_or_default();
        let mut start = 0;
        while start < self.cells.len() {
            let is_edge = |&column: &usize| self.is_settled[column] || column == comments.start;
            let end = (start + 1..self.cells.len())
                .find(is_edge)
                .unwrap_or(self.cells.len());
            start += usize::from(self.is_settled[start]);
            for run in runs(&self.cells[start..end]) {
                let columns = start + run.start..start + run.end;
                let candidates = self
                    .deck
                    .vocabulary
                    .candidates(&self.cells[columns.clone()]);
                let holds = |&field: &Field| {
                    self.columns(field)
                        .is_some_and(|field| field.contains(&columns.start))
                };
                let field = [Field::Remarks, Field::Id]
                    .into_iter()
                    .find(holds)
                    .unwrap_or(Field::Comments);
                self.settle(field, columns, &candidates);
            }
            start = end;
        }
    }
}
