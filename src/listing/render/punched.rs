//! An 80-column card, 7 3/8 by 3 1/4 inches, printed with the fields of the coding sheet.

use std::ops::{Range, RangeInclusive};

use super::figure::{
    CHARACTER_WIDTH, Colour, Document, Font, Path, Pen, Point, Segment, Shape, Text,
};
use crate::bcd::{Bcd, Holes, Keypunch};
use crate::card::{COLUMNS, Card, Field};
use crate::diagnostic::Diagnostic;
use crate::forms::END_OF_FILE;
use crate::forms::simh::END_OF_FILE_HOLES;
use crate::text::selection::{Selection, extent};

const INCH: f32 = 72.0;
/// Room around the card, with its caption at the foot.
const BORDER: f32 = 9.0;
const CAPTION: f32 = 9.0;
const RIGHT: f32 = BORDER + 7.375 * INCH;
const BOTTOM: f32 = BORDER + 3.25 * INCH;
const COLUMN: f32 = 0.087 * INCH;
const ROW: f32 = INCH / 4.0;
const HOLE_WIDTH: f32 = 0.055 * INCH;
const HOLE_HEIGHT: f32 = INCH / 8.0;

const MANILA: Colour = Colour(0xf4e7c3);
const TINT: Colour = Colour(0xecd9a6);
const EDGE: Colour = Colour(0xb9a877);
const RED: Colour = Colour(0xa33b2a);
const BROWN: Colour = Colour(0x7d6b49);
const HOLE: Colour = Colour(0x262b2a);
/// This grey can be read on a light page and on a dark one.
const CAPTION_FONT: Font = Font::new(Colour(0x858f89), 7.0);
const TOP_LINE: Font = Font {
    pitch: COLUMN,
    ..Font::new(Colour(0x1d2230), 9.5)
};
const DIGIT_FONT: Font = Font {
    pitch: COLUMN,
    ..Font::new(BROWN, 6.5)
};

/// A deck that is to be drawn, a card to a page.
pub struct PunchedDeck {
    title: String,
    cards: Vec<Card>,
    /// The indexes of the cards to draw.
    shown: Range<usize>,
}

impl PunchedDeck {
    pub fn new(file: &str, cards: Vec<Card>) -> Result<Self, Diagnostic> {
        if cards.is_empty() {
            return Err(Diagnostic::error("empty", "it holds nothing to draw").in_file(file));
        }
        Ok(PunchedDeck {
            title: super::file_name(file).to_owned(),
            shown: 0..cards.len(),
            cards,
        })
    }

    pub fn select(&mut self, cards: Selection) -> Result<(), Diagnostic> {
        self.shown = cards.within(self.cards.len(), "card")?;
        Ok(())
    }

    pub fn cards(&self) -> &[Card] {
        &self.cards[self.shown.clone()]
    }

    /// The numbers of the cards to draw, counted from 1.
    pub fn numbers(&self) -> Range<usize> {
        self.shown.start + 1..self.shown.end + 1
    }

    pub fn extent(&self) -> String {
        extent(&self.numbers(), self.cards.len(), "card")
    }
}

impl Document for PunchedDeck {
    fn title(&self) -> &str {
        &self.title
    }

    fn size(&self) -> Point {
        (RIGHT + BORDER, BOTTOM + CAPTION + BORDER)
    }

    fn pages(&self) -> usize {
        self.shown.len()
    }

    fn stock(&self) -> Vec<Shape> {
        let (tints, rules) = field_marks();
        let mut shapes = vec![
            Shape::Fill(outline(), MANILA),
            Shape::Stroke(outline(), Pen::new(EDGE, 0.5)),
            Shape::Fill(tints, TINT),
            Shape::Stroke(rules, Pen::new(RED, 0.4)),
        ];
        let texts = digits()
            .chain(column_numbers())
            .chain(Field::ALL.map(label));
        shapes.extend(texts.map(Shape::Text));
        shapes
    }

    fn page(&self, index: usize) -> Vec<Shape> {
        let card = &self.cards()[index];
        let printed = card.columns(1..=COLUMNS).trim_end();
        let caption = format!("CARD {}", self.shown.start + index + 1);
        vec![
            Shape::Stroke(holes(card), Pen::new(HOLE, HOLE_WIDTH)),
            Shape::Text(in_the_columns(TOP_LINE, BORDER + 10.5, printed)),
            Shape::Text(CAPTION_FONT.at((BORDER + 12.0, BOTTOM + CAPTION + 1.0), caption)),
        ]
    }
}

fn punches(card: &Card) -> Vec<Holes> {
    if card.text().trim_end() == END_OF_FILE {
        return END_OF_FILE_HOLES.to_vec();
    }
    let punch = |character: char| {
        Bcd::from_char(character)
            .unwrap_or(Bcd::BLANK)
            .holes(Keypunch::Ibm026)
    };
    card.text().chars().map(punch).collect()
}

/// Each hole is one stroke, which keeps the file of a long deck small.
fn holes(card: &Card) -> Path {
    let mut path = Path::default();
    for (column, holes) in (1..=COLUMNS).zip(punches(card)) {
        for row in (0..Holes::ROWS.len()).filter(|&row| holes.is_punched(row)) {
            let (x, top) = (middle_of(column), level_of(row) - HOLE_HEIGHT / 2.0);
            path.lines([(x, top), (x, top + HOLE_HEIGHT)]);
        }
    }
    path
}

fn middle_of(column: usize) -> f32 {
    BORDER + 0.251 * INCH + (column - 1) as f32 * COLUMN
}

/// The middle of a row, by its index in [`Holes::ROWS`].
fn level_of(row: usize) -> f32 {
    BORDER + (row + 1) as f32 * ROW
}

fn edges_of(field: Field) -> (f32, f32) {
    let left = middle_of(field.first_column()) - COLUMN / 2.0;
    (left, left + field.width() as f32 * COLUMN)
}

fn in_the_columns(font: Font, baseline: f32, text: &str) -> Text {
    let left = middle_of(1) - (font.pitch - font.spacing()) / 2.0;
    font.at((left, baseline), text)
}

/// Three round corners, and the cut one that shows a card lying the wrong way in its deck.
fn outline() -> Path {
    const ROUND: f32 = 12.0;
    let mut path = Path::default();
    path.lines([(BORDER, BORDER + 22.0), (BORDER + 13.0, BORDER)]);
    path.corner((RIGHT, BORDER), (-ROUND, 0.0), (0.0, ROUND));
    path.corner((RIGHT, BOTTOM), (0.0, -ROUND), (-ROUND, 0.0));
    path.corner((BORDER, BOTTOM), (ROUND, 0.0), (0.0, -ROUND));
    path.0.push(Segment::Close);
    path
}

/// A tint over the fields that the loader reads, and rules around every field.
fn field_marks() -> (Path, Path) {
    let (mut tints, mut rules) = (Path::default(), Path::default());
    let (top, bottom) = (BORDER + 13.0, level_of(11) + 6.0);
    for field in Field::ALL {
        let (left, right) = edges_of(field);
        rules.rectangle((left, top), (right, bottom));
        if !matches!(field, Field::Comments | Field::Remarks | Field::Id) {
            tints.rectangle((left, top), (right, bottom));
        }
    }
    (tints, rules)
}

/// A field's heading stands between rows 12 and 11, where no hole falls, or else on end.
fn label(field: Field) -> Text {
    let font = Font::new(RED, 6.5);
    let (left, right) = edges_of(field);
    let middle = ((left + right) / 2.0, level_of(0) + ROW / 2.0 + 2.2);
    if field.heading().len() <= field.width() {
        return font.centred(middle, field.heading());
    }
    Text {
        runs_upward: true,
        ..Font::new(RED, 5.5).at((middle.0 + 1.9, middle.1 + 4.4), field.heading())
    }
}

fn digits() -> impl Iterator<Item = Text> {
    let row = |digit: usize| {
        let text = digit.to_string().repeat(COLUMNS);
        in_the_columns(DIGIT_FONT, level_of(digit + 2) + 2.3, &text)
    };
    (0..10).map(row)
}

/// The column numbers under row 0 and under row 9. They are set in a few long runs, three
/// characters to a column, because a browser copies each run for each card.
fn column_numbers() -> impl Iterator<Item = Text> {
    let font = Font::new(BROWN, COLUMN / 3.0 / CHARACTER_WIDTH);
    let run = move |columns: RangeInclusive<usize>, baseline: f32| {
        let middle = (middle_of(*columns.start()) + middle_of(*columns.end())) / 2.0;
        let numbers: Vec<String> = columns.map(|column| format!("{column:<3}")).collect();
        font.centred((middle, baseline), numbers.concat().trim_end())
    };
    [level_of(2) + 10.4, level_of(11) + 11.5]
        .into_iter()
        .flat_map(move |baseline| [run(1..=9, baseline), run(10..=COLUMNS, baseline)])
}
