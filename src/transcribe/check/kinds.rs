//! Tells routines from data by the look of their cards, to say which header is missing.

use std::collections::HashSet;

use super::edits;
use super::program::mark_field;
use crate::card::{
    Card, Destination, Field, Header, Internals, Region, SetKind, Symbol, parse_symbol, spanning,
};
use crate::diagnostic::{Change, Diagnostic, Edit, Fix};

pub fn is_word(card: &Card) -> bool {
    matches!(card.first_of(Field::Type), ' ' | '0') && !card.columns(42..=61).trim().is_empty()
}

pub fn is_head(card: &Card) -> bool {
    regional(card, Field::Name).is_some()
}

fn regional(card: &Card, field: Field) -> Option<Symbol> {
    parse_symbol(card.field(field)).filter(|symbol| matches!(symbol, Symbol::Regional(..)))
}

/// The word cards of the list structure that begins `cards`.
fn structure(cards: &[Card]) -> impl Iterator<Item = &Card> {
    let belongs = |card: &&Card| {
        card.is_comment() || (matches!(card.first_of(Field::Type), ' ' | '0') && !is_head(card))
    };
    let rest = cards.iter().skip(1).take_while(belongs);
    cards.iter().take(1).chain(rest).filter(|c| is_word(c))
}

/// Whether P and Q make sense only in an instruction.
fn is_instruction(card: &Card) -> bool {
    let reads_w = matches!(
        regional(card, Field::Symb),
        Some(Symbol::Regional(Region::W, _))
    );
    match (
        card.first_of(Field::Sign),
        card.first_of(Field::P),
        card.first_of(Field::Q),
    ) {
        (' ', '1', '1') => reads_w,
        (' ', '1'..='7', q) => q != '1',
        _ => false,
    }
}

/// Whether it is a data term that lacks the sign which a set of routines would need.
fn is_unsigned_term(card: &Card) -> bool {
    let is_number = |text: &str| text.chars().all(|c| matches!(c, ' ' | '0'..='9'));
    let has_no_link = card.field(Field::Link).trim().is_empty();
    let is_cell = card.columns(52..=55).contains(|c: char| c.is_ascii_digit());
    match (
        card.first_of(Field::Sign),
        card.first_of(Field::P),
        card.first_of(Field::Q),
    ) {
        (' ', ' ' | '0' | '1' | '3', '1') => {
            card.first_of(Field::Symb) != '9'
                && is_number(card.columns(spanning(Field::Symb, Field::Link)))
        }
        (' ', '2', '1') => has_no_link && !is_cell,
        _ => false,
    }
}

/// The kind of the structure that begins `cards`, if no one slip could make it look so.
pub fn sure_kind(cards: &[Card]) -> Option<SetKind> {
    let signs_of_routine = |card: &Card| {
        usize::from(is_instruction(card)) + usize::from(calls_process(card, Field::Link))
    };
    let signs: usize = structure(cards).map(signs_of_routine).sum();
    let calls = structure(cards).any(|card| calls_process(card, Field::Symb));
    match signs {
        0 if !calls && structure(cards).any(is_unsigned_term) => Some(SetKind::Data),
        0 => None,
        1 if !calls => None,
        _ => Some(SetKind::Routines),
    }
}

/// J3 and J4 do not count, for they are the values false and true in data.
fn calls_process(card: &Card, field: Field) -> bool {
    let is_process = matches!(
        regional(card, field),
        Some(Symbol::Regional(Region::J, 1 | 2 | 5..))
    );
    is_process && (field == Field::Link || card.first_of(Field::Q) != '1')
}

/// Guesses kinds where there is no header to go by.
pub struct Guesser {
    /// The symbols that stand, with no P or Q, next to an instruction.
    called: HashSet<Symbol>,
}

impl Guesser {
    pub fn new(cards: &[Card]) -> Guesser {
        let is_plain = |card: &Card| {
            card.columns(spanning(Field::Sign, Field::Q))
                .trim_matches([' ', '0'])
                .is_empty()
        };
        let called = cards
            .windows(2)
            .filter(|pair| !is_head(&pair[1]))
            .flat_map(|pair| [(&pair[0], &pair[1]), (&pair[1], &pair[0])])
            .filter(|(card, beside)| is_instruction(beside) && is_word(card) && is_plain(card))
            .filter_map(|(card, _)| regional(card, Field::Symb))
            .collect();
        Guesser { called }
    }

    pub fn likely_kind(&self, cards: &[Card]) -> SetKind {
        let head = &cards[0];
        let is_sign = |card: &Card| {
            is_instruction(card)
                || (card.first_of(Field::Q) != '1' && regional(card, Field::Link).is_some())
        };
        let is_routine = structure(cards).any(is_sign)
            || calls_process(head, Field::Symb)
            || regional(head, Field::Name).is_some_and(|name| self.called.contains(&name));
        let by_signs = if is_routine {
            SetKind::Routines
        } else {
            SetKind::Data
        };
        sure_kind(cards).unwrap_or(by_signs)
    }
}

/// The finding for cards of `kind` that are being read as `read_as`, or with no header at all.
pub fn missing_header(
    card: &Card,
    kind: SetKind,
    read_as: Option<SetKind>,
    header: Option<Header>,
) -> Diagnostic {
    let (what, q, other) = match kind {
        SetKind::Routines => ("routines", 0, "data"),
        SetKind::Data => ("data", 1, "routines"),
    };
    let message = match read_as {
        None => format!("no header card comes before the first word: add one for {what}"),
        Some(_) => format!("{what} would be loaded as {other} from here: add a header card"),
    };
    let help = format!("before this card, add one with 5 in column 41 and {q} in column 50");
    // A plain header would end any options of the one in force.
    let is_plain = header.is_none_or(|header| {
        header.destination == Destination::Main
            && header.block.is_none()
            && header.internals != Internals::Absolute
            && header.output_mode == 0
    });
    let q = q.to_string();
    let new = edits::new_card(card, &[(Field::Type, "5"), (Field::P, "0"), (Field::Q, &q)]);
    let edit = Edit::new(&card.place, Change::InsertBefore(vec![new]));
    let fix = Fix::guess(format!("add a header for {what}"), [edit]).sure_if(is_plain);
    let finding = Diagnostic::error("missing-header", message)
        .help(help)
        .fix(fix);
    mark_field(card, finding, Field::Name)
}
