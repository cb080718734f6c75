//! Colours each field of a card, by the protocol's semantic tokens.

use std::ops::RangeInclusive;

use serde_json::{Value, json};

use super::protocol::{Position, Range};
use super::source::Source;
use crate::card::{COLUMNS, Card, Contents, DataTerm, Field, Statement, WordCard, parse, spanning};
use crate::forms::Consumer;

/// Standard types of token, which every theme has colours for. They are in the legend's order.
#[derive(Clone, Copy)]
enum Token {
    Comment,
    Keyword,
    Function,
    Operator,
    Variable,
    Parameter,
    Property,
    Number,
    String,
    Macro,
}

pub fn legend() -> Value {
    let types = [
        "comment",
        "keyword",
        "function",
        "operator",
        "variable",
        "parameter",
        "property",
        "number",
        "string",
        "macro",
    ];
    json!({ "tokenTypes": types, "tokenModifiers": [] })
}

fn of_field(field: Field) -> Token {
    match field {
        Field::Comments | Field::Remarks => Token::Comment,
        Field::Type => Token::Keyword,
        Field::Name => Token::Function,
        Field::Sign | Field::P | Field::Q => Token::Operator,
        Field::Symb => Token::Variable,
        Field::Link => Token::Parameter,
        Field::Id => Token::Property,
    }
}

/// The tokens of a document, or of the lines of a range.
pub fn of(source: &Source, range: Option<Range>) -> Value {
    let lines = range.map_or(0..=u32::MAX, |range| range.start.line..=range.end.line);
    let mut data: Vec<u32> = Vec::new();
    let mut last = Range::default();
    for (card, consumer) in source.deck().walk() {
        if !lines.contains(&card.place.line.saturating_sub(1)) {
            continue;
        }
        let line = source.line(card.place.line);
        let ranges: Vec<(Option<Range>, Token)> = if line.is_image_of(card) {
            let parts = parts(card, consumer).into_iter();
            parts
                .map(|(at, token)| (line.typed_in(at), token))
                .collect()
        } else {
            let fields = Field::ALL.into_iter();
            fields
                .map(|it| (line.field(card, it), of_field(it)))
                .collect()
        };
        for (range, token) in ranges {
            // Tokens must come in order, and P and Q share one cell of a table.
            if let Some(range) = range.filter(|range| range.start >= last.end) {
                data.extend(encoded(last.start, range, token));
                last = range;
            }
        }
    }
    json!({ "data": data })
}

/// The parts of a card image, from left to right.
fn parts(card: &Card, consumer: Consumer) -> Vec<(RangeInclusive<usize>, Token)> {
    let kind = match consumer {
        Consumer::Loader(kind) => kind,
        Consumer::Program => return vec![(1..=COLUMNS, Token::String)],
        Consumer::Supervisor if card.text().starts_with("$*") => {
            return vec![(1..=2 * COLUMNS, Token::Comment)];
        }
        Consumer::Supervisor => {
            let name = card.text().chars().take_while(|&it| it != ' ').count();
            return vec![
                (1..=name, Token::Macro),
                (name + 1..=2 * COLUMNS, Token::String),
            ];
        }
    };
    let mut parts = Vec::from(Field::ALL.map(|it| (it.columns(), of_field(it))));
    // The text of a comment card and the value of a data term each run across several fields.
    let (across, token) = match parse(card, kind) {
        Ok(Statement::Comment) => (
            Field::Type.gap_after()..=Field::Remarks.last_column(),
            Token::Comment,
        ),
        Ok(Statement::Word(WordCard {
            contents: Contents::Term(term),
            ..
        })) => {
            let token = match term {
                DataTerm::Alphanumeric(_) => Token::String,
                _ => Token::Number,
            };
            (spanning(Field::Symb, Field::Link), token)
        }
        _ => return parts,
    };
    parts.retain(|(columns, _)| !across.contains(columns.start()));
    let at = parts.partition_point(|(columns, _)| columns.start() < across.start());
    parts.insert(at, (across, token));
    parts
}

/// A token's line and start count from those of the token before it.
fn encoded(last: Position, Range { start, end }: Range, token: Token) -> [u32; 5] {
    let lines = start.line - last.line;
    let from = if lines == 0 { last.character } else { 0 };
    let length = end.character - start.character;
    [lines, start.character - from, length, token as u32, 0]
}
