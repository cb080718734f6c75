//! What each field of a card means, apart from how it is spelled.

use std::ops::RangeInclusive;

use crate::bcd::Bcd;
use crate::card::{
    COLUMNS, Card, Contents, DataTerm, Field, STATEMENT_COLUMNS, SetKind, Sign, Statement, parse,
    parse_symbol, spanning,
};
use crate::forms::{Consumer, DeckFile, STATEMENT_FIELDS};

/// The columns between fields, which the loader does not read.
const GAPS: [usize; 3] = [
    Field::Type.gap_after(),
    Field::Symb.gap_after(),
    Field::Link.gap_after(),
];
/// Stands between the meanings of the fields. No card holds a line end.
const BETWEEN: &str = "\n";

/// How much a difference matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Meaning,
    Spelling,
    Comment,
}

/// How a card is compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A card that the loader reads by its fields.
    Statement,
    /// A comment card, a remark to the operator, or a blank card in a program.
    Remark,
    /// A control card or a data card.
    Text,
}

/// A card and its meaning.
#[derive(Clone, Debug)]
pub struct Entry<'a> {
    pub card: &'a Card,
    pub kind: Kind,
    pub id: &'a str,
    /// This text is the same for two cards exactly when they mean the same.
    pub meaning: String,
    /// Whether SYMB and LINK together hold one number.
    is_number: bool,
}

/// Some columns in which two paired cards differ.
#[derive(Clone, Debug)]
pub struct FieldDifference {
    pub level: Level,
    pub heading: String,
    pub columns: RangeInclusive<usize>,
}

impl FieldDifference {
    fn new(level: Level, heading: &str, columns: RangeInclusive<usize>) -> FieldDifference {
        let heading = heading.to_owned();
        FieldDifference {
            level,
            heading,
            columns,
        }
    }
}

impl Level {
    pub const ALL: [Level; 3] = [Level::Meaning, Level::Spelling, Level::Comment];
}

pub fn entries(deck: &DeckFile) -> Vec<Entry<'_>> {
    deck.walk()
        .map(|(card, consumer)| Entry::new(card, consumer))
        .collect()
}

impl<'a> Entry<'a> {
    fn new(card: &'a Card, consumer: Consumer) -> Entry<'a> {
        let statement = match consumer {
            Consumer::Loader(kind) => parse(card, kind).ok(),
            _ => None,
        };
        let (kind, meaning) = match consumer {
            Consumer::Supervisor if card.text().starts_with("$*") => (Kind::Remark, String::new()),
            Consumer::Supervisor => (Kind::Text, words(card.text())),
            Consumer::Program => (Kind::Text, without_duals(card.text().trim_end())),
            Consumer::Loader(kind) => match statement {
                Some(Statement::Blank | Statement::Comment) => (Kind::Remark, String::new()),
                _ => (
                    Kind::Statement,
                    STATEMENT_FIELDS
                        .map(|field| field_meaning(card, field, kind, statement))
                        .join(BETWEEN),
                ),
            },
        };
        let has_id = matches!(consumer, Consumer::Loader(_));
        let is_number = matches!(contents(statement), Some(Contents::Term(term)) if !matches!(term, DataTerm::Alphanumeric(_)));
        Entry {
            card,
            kind,
            id: if has_id { card.id() } else { "" },
            meaning,
            is_number,
        }
    }

    /// How much it matters that the other deck lacks it.
    pub fn level(&self) -> Level {
        if self.kind == Kind::Remark {
            Level::Comment
        } else {
            Level::Meaning
        }
    }

    /// The meaning of each field of a statement.
    pub fn fields(&self) -> impl Iterator<Item = &str> {
        self.meaning.split(BETWEEN)
    }
}

fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<&str>>().join(" ")
}

fn without_duals(text: &str) -> String {
    text.chars()
        .map(|c| Bcd::from_char(c).map_or(c, Bcd::to_char))
        .collect()
}

fn contents(statement: Option<Statement>) -> Option<Contents> {
    match statement {
        Some(Statement::Word(word)) => Some(word.contents),
        _ => None,
    }
}

/// `statement` is `None` for a card that the loader would refuse.
fn field_meaning(card: &Card, field: Field, kind: SetKind, statement: Option<Statement>) -> String {
    let text = card.field(field);
    match (field, statement, contents(statement)) {
        // The loader chooses the Q of a data word.
        (Field::Q, _, Some(Contents::Data { .. })) => String::new(),
        (Field::Type | Field::P | Field::Q, ..) => text.trim_matches([' ', '0']).to_owned(),
        (Field::Sign, _, Some(Contents::Term(term))) if term.sign() == Sign::Minus => {
            "-".to_owned()
        }
        // Among routines any sign marks a card as data. Among data that goes without saying.
        (Field::Sign, _, Some(_)) if kind == SetKind::Routines && text != " " => "+".to_owned(),
        (Field::Sign, Some(_), _) => String::new(),
        (Field::Symb, _, Some(Contents::Term(DataTerm::Alphanumeric(_)))) => without_duals(text),
        (Field::Symb, _, Some(Contents::Term(term))) => {
            term.to_string().trim_start_matches('-').to_owned()
        }
        (Field::Link, _, Some(Contents::Term(_))) => String::new(),
        (Field::Symb, Some(Statement::Region(region)), _) => format!("{:?}", region.origin),
        (Field::Link, Some(Statement::Region(region)), _) => region.size.to_string(),
        (Field::Symb, Some(Statement::Block(block)), _) => format!("{:?}", block.origin),
        (Field::Link, Some(Statement::Block(block)), _) => format!("{:?}", block.size),
        (Field::Symb, Some(Statement::Header(header)), _) => header.input_unit.to_string(),
        (Field::Link, Some(Statement::Header(header)), _) => format!(
            "{:?}",
            (header.output_unit, header.is_listed, header.output_mode)
        ),
        (Field::Symb, Some(Statement::First { controlling_unit }), _) => {
            controlling_unit.to_string()
        }
        _ => match parse_symbol(text) {
            Some(symbol) if field != Field::Sign => symbol.to_string(),
            _ => text.trim_end().to_owned(),
        },
    }
}

/// How two cards that stand for each other differ.
pub fn differences(a: &Entry<'_>, b: &Entry<'_>) -> Vec<FieldDifference> {
    if a.card.text() == b.card.text() {
        return Vec::new();
    }
    if a.kind == Kind::Statement && b.kind == Kind::Statement {
        return statement_differences(a, b);
    }
    let level = match (a.kind, b.kind) {
        (Kind::Remark, Kind::Remark) if words(a.card.text()) == words(b.card.text()) => {
            return Vec::new();
        }
        (Kind::Remark, Kind::Remark) => Level::Comment,
        _ if a.meaning == b.meaning => Level::Spelling,
        _ => Level::Meaning,
    };
    let is_spacing = words(a.card.text()) == words(b.card.text());
    let heading = if is_spacing { "SPACING" } else { "TEXT" };
    vec![FieldDifference::new(level, heading, 1..=COLUMNS)]
}

fn statement_differences(a: &Entry<'_>, b: &Entry<'_>) -> Vec<FieldDifference> {
    let differ =
        |columns: RangeInclusive<usize>| a.card.columns(columns.clone()) != b.card.columns(columns);
    let is_number = a.is_number && b.is_number;
    let mut found = Vec::new();
    for (field, (in_a, in_b)) in STATEMENT_FIELDS.into_iter().zip(a.fields().zip(b.fields())) {
        let (heading, columns): (&str, RangeInclusive<usize>) = match field {
            Field::Symb if is_number => ("SYMB+LINK", spanning(Field::Symb, Field::Link)),
            Field::Link if is_number => continue,
            _ => (field.heading(), field.columns()),
        };
        // A field typed alike can differ only through another field or a header, which is shown.
        if differ(columns.clone()) {
            let level = match in_a == in_b {
                true => Level::Spelling,
                false => Level::Meaning,
            };
            found.push(FieldDifference::new(level, heading, columns));
        }
    }
    for at in GAPS {
        if differ(at..=at) && !(is_number && at == Field::Symb.gap_after()) {
            let heading = format!("COLUMN {at}");
            found.push(FieldDifference::new(Level::Spelling, &heading, at..=at));
        }
    }
    if a.meaning != b.meaning
        && differ(STATEMENT_COLUMNS)
        && found.iter().all(|field| field.level != Level::Meaning)
    {
        // As when a sign makes a data term of an instruction: what was retyped is the cause.
        found
            .iter_mut()
            .for_each(|field| field.level = Level::Meaning);
    }
    for field in [Field::Comments, Field::Remarks, Field::Id] {
        if differ(field.columns()) && words(a.card.field(field)) != words(b.card.field(field)) {
            let (heading, columns) = (field.heading(), field.columns());
            found.push(FieldDifference::new(Level::Comment, heading, columns));
        }
    }
    found
}
