//! Finds letters that were typed for the digits they look like, and digits typed for letters.

use std::ops::RangeInclusive;

use super::candidates::{Candidate, Damaged};
use super::{edits, tidy};
use crate::card::{Card, Field, SetKind, Statement, Symbol, parse_symbol, spanning};
use crate::diagnostic::{Diagnostic, Fix};

pub const CODE: &str = "look-alike";

/// Each letter with the digit that it is taken for.
const LOOK_ALIKES: [(char, char); 6] = [
    ('O', '0'),
    ('I', '1'),
    ('S', '5'),
    ('B', '8'),
    ('Z', '2'),
    ('L', '1'),
];

/// A column, with the character that belongs in it.
type Slip = (usize, char);

pub fn digit_like(letter: char) -> Option<char> {
    let pair = LOOK_ALIKES.iter().find(|pair| pair.0 == letter);
    pair.map(|pair| pair.1)
}

pub fn letters_like(digit: char) -> impl Iterator<Item = char> {
    let pairs = LOOK_ALIKES.iter().filter(move |pair| pair.1 == digit);
    pairs.map(|pair| pair.0)
}

pub const TYPE_ZERO: &str = "the letter O looks like the digit 0: type 0";

/// The guess that a field which holds the letter O alone should hold the termination symbol.
pub fn zero_for_o(card: &Card, field: Field) -> Option<Fix> {
    (card.field(field).trim() == "O")
        .then(|| edits::type_text(card, field, &card.field(field).replace('O', "0")))
}

/// The card with a digit for each letter that stands where only digits belong, and then that card
/// with a region's letter for the first digit of one of its symbols.
pub fn candidates(damaged: &Damaged) -> Vec<Candidate> {
    let card = damaged.card;
    let digits: Vec<Slip> = (numeric_columns(card, damaged.kind).into_iter().flatten())
        .filter_map(|at| Some((at, digit_like(card.column(at))?)))
        .collect();
    let is_typed_card = card.first_of(Field::Type) != ' ';
    let may_be_letter = |field: &Field| {
        let has_slip = digits.iter().any(|slip| field.columns().contains(&slip.0));
        !is_term(card, damaged.kind) && (has_slip || is_typed_card && damaged.parsed.is_err())
            || *field == Field::Name && has_slip
    };
    let letters_for =
        |field: Field| letters_like(card.first_of(field)).map(move |c| (field.first_column(), c));
    let fields = Field::SYMBOLS.into_iter().filter(may_be_letter);
    let letters = fields.flat_map(letters_for);
    let with_letters = letters.map(|letter| [&digits[..], &[letter]].concat());
    std::iter::once(digits.clone())
        .chain(with_letters)
        .filter_map(|slips| candidate(damaged, &slips))
        .collect()
}

/// Whether the card has a letter that is more likely the region of a symbol out of its columns.
pub fn has_displaced_region(card: &Card) -> bool {
    let is_letter = |at: usize| digit_like(card.column(at)).is_some();
    let is_late = |at: usize| is_letter(at) && card.column(at - 1) == ' ';
    let second = |field: Field| field.first_column() + 1;
    let is_early = is_letter(Field::Q.first_column())
        && card.first_of(Field::Symb).is_ascii_digit()
        && card.column(second(Field::Symb)) != '-';
    is_early || Field::SYMBOLS.map(second).into_iter().any(is_late)
}

fn reads_as(card: &Card, field: Field, digit: char) -> bool {
    card.first_of(field) == digit || digit_like(card.first_of(field)) == Some(digit)
}

fn is_word(card: &Card) -> bool {
    card.first_of(Field::Type) == ' ' || reads_as(card, Field::Type, '0')
}

fn is_term(card: &Card, kind: SetKind) -> bool {
    is_word(card)
        && reads_as(card, Field::Q, '1')
        && (kind == SetKind::Data || card.first_of(Field::Sign) != ' ')
}

/// The runs of columns in which only digits belong.
fn numeric_columns(card: &Card, kind: SetKind) -> Vec<RangeInclusive<usize>> {
    let mut runs = vec![Field::Type.columns()];
    if reads_as(card, Field::Type, '1') {
        return runs;
    }
    // A right-justified symbol has its region further in.
    let number = |field: Field| {
        let start = field.columns().find(|&at| card.column(at) != ' ');
        let is_flush = card.column(field.last_column()) != ' ';
        start.filter(|_| is_flush).unwrap_or(field.first_column()) + 1..=field.last_column()
    };
    runs.extend([number(Field::Name), spanning(Field::P, Field::Q)]);
    let after_region = Field::Symb.first_column() + 1..=Field::Symb.last_column();
    match (is_term(card, kind), is_word(card)) {
        (true, _) if reads_as(card, Field::P, '2') => {}
        (true, _) => runs.push(spanning(Field::Symb, Field::Link)),
        (false, true) => runs.extend([number(Field::Symb), number(Field::Link)]),
        (false, false) => runs.extend([after_region, Field::Link.columns()]),
    }
    runs
}

fn candidate(damaged: &Damaged, slips: &[Slip]) -> Option<Candidate> {
    let card = damaged.card;
    let mut columns: Vec<char> = card.text().chars().collect();
    for &(at, meant) in slips {
        columns[at - 1] = meant;
    }
    let corrected = edits::rewritten(card, &columns);
    let statement = tidy::statement(&corrected, damaged.kind).filter(|_| !slips.is_empty())?;
    let mut meant: Vec<&str> = slips.iter().map(|slip| part(&corrected, slip.0)).collect();
    meant.dedup();
    let finding = |&(at, meant): &Slip| {
        let typed = card.column(at);
        let is_type = at == Field::Type.first_column();
        let place = if is_type { "TYPE" } else { part(card, at) };
        let message = if meant.is_ascii_digit() {
            format!("the letter {typed} in {place} looks like the digit {meant}")
        } else {
            format!("the digit {typed} in {place} looks like the letter {meant}")
        };
        let finding = Diagnostic::new(damaged.severity(&statement), CODE, message);
        card.mark(
            finding.help(format!("type {}", part(&corrected, at))),
            at..=at,
        )
    };
    Some(Candidate {
        title: format!("type {}", meant.join(" and ")),
        findings: slips.iter().map(finding).collect(),
        doubts: doubts(damaged, &corrected, &statement),
        card: corrected.clone(),
        statement,
    })
}

/// What is typed in the field that has a column, with P and Q as one.
fn part(card: &Card, at: usize) -> &str {
    let mut fields = [Field::Type, Field::Name, Field::Symb, Field::Link].into_iter();
    let field = fields.find(|field| field.columns().contains(&at));
    let columns = field.map_or(spanning(Field::P, Field::Q), Field::columns);
    card.columns(columns).trim()
}

fn doubts(damaged: &Damaged, corrected: &Card, statement: &Statement) -> usize {
    let card = damaged.card;
    let is_changed = |field: Field| card.field(field) != corrected.field(field);
    let unknown = damaged.unknown_symbols(statement);
    let is_unlikely = |&&(field, symbol): &&(Field, Symbol)| match symbol {
        Symbol::Internal(_) => is_changed(field) || field == Field::Symb && is_changed(Field::Q),
        _ => card.first_of(field) != corrected.first_of(field),
    };
    let may_be_meant = |&&field: &&Field| {
        tidy::symbol_fields(statement).contains(&field)
            && is_changed(field)
            && may_be_a_word(damaged, corrected, field)
    };
    // A letter in TYPE may be the end of a comment.
    let is_comment_long = is_changed(Field::Type)
        && !card.field(Field::Comments).ends_with(' ')
        && !Field::SYMBOLS
            .iter()
            .all(|&field| tidy::is_blank(card, field));
    unknown.iter().filter(is_unlikely).count()
        + Field::SYMBOLS.iter().filter(may_be_meant).count()
        + usize::from(is_comment_long)
}

/// Whether the letters of a symbol may be meant, as when a programmer writes `NIL` for N0.
fn may_be_a_word(damaged: &Damaged, corrected: &Card, field: Field) -> bool {
    let (text, deck) = (damaged.card.field(field), damaged.surroundings);
    let (Some(read), Some(meant)) = (parse_symbol(text), parse_symbol(corrected.field(field)))
    else {
        return false;
    };
    let (count, is_name) = deck.misspelling(text);
    let word = text.trim_end();
    let is_system = matches!(meant, Symbol::Regional(region, _) if region.is_system());
    if read == meant || is_system {
        return false;
    }
    if is_name && matches!(meant, Symbol::Regional(..)) && deck.is_name(meant) {
        return true;
    }
    word.chars().all(|c| c.is_ascii_alphabetic())
        && match (deck.knows(meant), word.len() > 2) {
            (true, is_long) => is_long && count > 1,
            (false, is_long) => is_long || count > 1 || deck.is_name(read),
        }
}
