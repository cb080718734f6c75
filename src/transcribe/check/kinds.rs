//! Tells routines from data by the look of their cards, to say which header is missing.

use foldhash::HashSet;

use super::program::mark_field;
use super::{edits, tidy};
use crate::card::{
    Card, Destination, Field, Header, Internals, Region, SetKind, Symbol, parse_symbol, spanning,
};
use crate::diagnostic::{Change, Diagnostic, Edit, Fix};
use crate::forms::has_fields;
use crate::machine::table;

pub fn is_word(card: &Card) -> bool {
    matches!(card.first_of(Field::Type), ' ' | '0') && has_fields(card)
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

fn sign_and_prefixes(card: &Card) -> [char; 3] {
    [Field::Sign, Field::P, Field::Q].map(|field| card.first_of(field))
}

/// Whether P and Q make sense only in an instruction.
fn is_instruction(card: &Card) -> bool {
    let symb = regional(card, Field::Symb);
    match sign_and_prefixes(card) {
        [' ', '1', '1'] => matches!(symb, Some(Symbol::Regional(Region::W, _))),
        [' ', '1'..='7', q] => q != '1',
        _ => false,
    }
}

/// Whether it is a data term that lacks the sign which a set of routines would need.
fn is_unsigned_term(card: &Card) -> bool {
    let is_number = |text: &str| text.chars().all(|c| matches!(c, ' ' | '0'..='9'));
    let is_cell = (card.field(Field::Symb).chars().skip(1)).any(|c| c.is_ascii_digit());
    match sign_and_prefixes(card) {
        [' ', ' ' | '0' | '1' | '3', '1'] => {
            card.first_of(Field::Symb) != '9'
                && is_number(card.columns(spanning(Field::Symb, Field::Link)))
        }
        [' ', '2', '1'] => tidy::is_blank(card, Field::Link) && !is_cell,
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

/// Whether a field names a basic process. J0 does not count, nor do J3 and J4, which are the values
/// false and true in data.
fn calls_process(card: &Card, field: Field) -> bool {
    let is_process = match regional(card, field) {
        Some(Symbol::Regional(Region::J, 0 | table::SET_H5_MINUS | table::SET_H5_PLUS)) => false,
        symbol => matches!(symbol, Some(Symbol::Regional(Region::J, _))),
    };
    is_process && (field == Field::Link || card.first_of(Field::Q) != '1')
}

/// Guesses kinds where there is no header to go by.
pub struct Guesser {
    /// The symbols that stand, with no P or Q, next to an instruction.
    called: HashSet<Symbol>,
}

impl Guesser {
    pub fn new(cards: &[Card]) -> Guesser {
        let is_plain = |card| {
            sign_and_prefixes(card)
                .iter()
                .all(|c| matches!(c, ' ' | '0'))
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
        sure_kind(cards).unwrap_or(match is_routine {
            true => SetKind::Routines,
            false => SetKind::Data,
        })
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
    let finding = Diagnostic::error("missing-header", message).help(help);
    mark_field(card, finding.fix(fix), Field::Name)
}
