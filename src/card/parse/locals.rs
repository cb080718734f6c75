//! The symbols that start with 9, and that only their list structure shows to be local.
//!
//! By manual 1.6 a 9 marks a local symbol in a field's first column, and nowhere else. Surviving
//! decks break the rule both ways: some have a lone `9` there for the digit, and some right-justify
//! the local `90`. Such a symbol is local if its structure has a local symbol of that number.

use std::collections::BTreeSet;

use super::{parse, parse_symbol};
use crate::card::{Card, Contents, Field, Internals, SetKind, Statement, Symbol, WordCard, p};

/// A word, its card, and the index of that card.
type Entry<'a> = (usize, &'a Card, WordCard);

/// Whether a word has a symbol whose meaning [`respell_locals`] may change.
#[inline]
pub fn may_hide_local(word: &WordCard, card: &Card) -> bool {
    word.symbols().into_iter().any(|(field, symbol)| {
        matches!(symbol, Some(Symbol::Internal(9..))) && possible_local(card, field).is_some()
    })
}

/// The cards that spell a local symbol as an internal one, by index, each rewritten in the
/// standard spelling. `kind` and `internals` hold until a header among `cards` changes them.
pub fn respell_locals(
    cards: &[Card],
    mut kind: SetKind,
    mut internals: Internals,
) -> Vec<(usize, Card)> {
    let mut respelled = Vec::new();
    let mut structure = Structure::default();
    for (index, card) in cards.iter().enumerate() {
        match parse(card, kind) {
            Ok(Statement::Word(word)) => {
                if structure.is_ended_by(&word, card, internals) {
                    std::mem::take(&mut structure).respell(internals, &mut respelled);
                }
                structure.add((index, card, word), internals);
            }
            Ok(Statement::Header(header)) => {
                std::mem::take(&mut structure).respell(internals, &mut respelled);
                (kind, internals) = (header.kind, header.internals);
            }
            _ => {}
        }
    }
    structure.respell(internals, &mut respelled);
    respelled
}

/// The number of the local symbol that a field would hold if its 9 were the mark of one.
fn possible_local(card: &Card, field: Field) -> Option<u32> {
    let text = card.field(field);
    let number = text.trim_start().strip_prefix('9')?;
    match number.trim_end() {
        // A list of digits may right-justify its 9, but no LINK is the internal symbol 9.
        "" if text.starts_with('9') || (field == Field::Link && number.is_empty()) => Some(0),
        _ if text.starts_with(' ') => number.parse().ok(),
        _ => None,
    }
}

/// What the cards of one routine or list structure show of its local symbols and its typing.
#[derive(Default)]
struct Structure<'a> {
    entries: Vec<Entry<'a>>,
    defined: BTreeSet<u32>,
    mentioned: BTreeSet<u32>,
    has_indented_name: bool,
    has_indented_symb: bool,
    has_standard_symb: bool,
}

impl<'a> Structure<'a> {
    fn is_ended_by(&self, word: &WordCard, card: &Card, internals: Internals) -> bool {
        match word.name {
            Some(Symbol::Regional(..)) => true,
            Some(Symbol::Internal(_)) => {
                internals != Internals::Absolute && self.local_name(card).is_none()
            }
            _ => false,
        }
    }

    fn local_name(&self, card: &Card) -> Option<u32> {
        possible_local(card, Field::Name).filter(|number| {
            self.has_indented_name
                || (self.mentioned.contains(number) && !self.defined.contains(number))
        })
    }

    fn add(&mut self, entry @ (_, card, word): Entry<'a>, internals: Internals) {
        for (field, symbol) in word.symbols() {
            let is_indented = card.first_of(field) == ' ';
            match (field, symbol) {
                (Field::Name, Some(Symbol::Regional(..))) => self.has_indented_name = is_indented,
                (Field::Name, Some(Symbol::Local(number))) => self.defined.extend([number]),
                (Field::Name, Some(_)) if internals != Internals::Absolute => {
                    self.defined.extend(self.local_name(card));
                }
                (Field::Symb, Some(Symbol::Regional(..))) => {
                    self.has_indented_symb |= is_indented;
                    self.has_standard_symb |= !is_indented;
                }
                (_, Some(Symbol::Local(number))) => self.mentioned.extend([number]),
                _ => {}
            }
        }
        self.entries.push(entry);
    }

    /// Where the other symbols in SYMB keep the manual's rule, an indented one keeps it too, unless
    /// it is the target of a branch. So does every machine address.
    fn may_be_indented(&self, word: &WordCard, field: Field, internals: Internals) -> bool {
        let is_branch = matches!(word.contents, Contents::Instruction { p: p::BRANCH, .. });
        let is_standard = self.has_standard_symb && !self.has_indented_symb;
        internals != Internals::Absolute && (field != Field::Symb || is_branch || !is_standard)
    }

    fn respell(self, internals: Internals, respelled: &mut Vec<(usize, Card)>) {
        for &(index, card, word) in &self.entries {
            let mut meant: Option<Card> = None;
            for (field, symbol) in word.symbols() {
                if matches!(symbol, Some(Symbol::Internal(_)))
                    && possible_local(card, field).is_some_and(|n| self.defined.contains(&n))
                    && (card.first_of(field) == '9'
                        || self.may_be_indented(&word, field, internals))
                {
                    meant = Some(as_local(meant.as_ref().unwrap_or(card), field));
                }
            }
            respelled.extend(meant.map(|card| (index, card)));
        }
    }
}

fn as_local(card: &Card, field: Field) -> Card {
    let local = parse_symbol(card.field(field).trim()).filter(|s| matches!(s, Symbol::Local(_)));
    let text = local.unwrap_or(Symbol::Local(0)).field_text();
    super::with_field(card, field, &text.unwrap_or_default())
}
