//! What the undamaged cards of a deck hold, by which to judge the readings of a damaged one.

use foldhash::{HashMap, HashSet};
use std::cell::OnceCell;

use super::tidy::{AFTER_SYMB, AFTER_TYPE};
use super::{kinds, tidy};
use crate::card::{Card, Field, Region, Symbol, parse_symbol};
use crate::machine::table;

/// The symbols and typing habits of a deck. They are gathered only when a card is in doubt.
pub struct Vocabulary<'a> {
    cards: &'a [Card],
    tables: OnceCell<Tables>,
}

/// The vocabulary as one card sees it, since a local symbol means something only near it.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    vocabulary: &'a Vocabulary<'a>,
    position: usize,
}

/// Where a field has blanks.
type Spacing = (Field, [bool; Field::Symb.width()]);

#[derive(Default)]
struct Tables {
    /// For each card, how many list structures have begun up to it.
    structures: Vec<usize>,

    symbols: HashSet<(Symbol, usize)>,
    names: HashSet<Symbol>,
    /// How often each unusual spacing of a symbol occurs.
    spacings: HashMap<Spacing, usize>,
    /// How often each symbol with letters in its number is typed, and whether as a NAME.
    misspellings: HashMap<String, (usize, bool)>,
}

/// A local symbol goes with the number of its structure, and any other with 0.
fn scoped(symbol: Symbol, structure: usize) -> (Symbol, usize) {
    (
        symbol,
        if matches!(symbol, Symbol::Local(_)) {
            structure
        } else {
            0
        },
    )
}

/// The spacing of a field, unless it is the usual one: from the first column, with no gaps.
fn odd_spacing(card: &Card, field: Field) -> Option<Spacing> {
    let first = field.first_column();
    let is_odd = card.field(field).trim_end().contains(' ');
    let blanks = std::array::from_fn(|at| card.column(first + at) == ' ');
    is_odd.then_some((field, blanks))
}

impl<'a> Vocabulary<'a> {
    pub fn new(cards: &'a [Card]) -> Vocabulary<'a> {
        Vocabulary {
            cards,
            tables: OnceCell::new(),
        }
    }

    fn tables(&self) -> &Tables {
        self.tables.get_or_init(|| {
            let mut tables = Tables::default();
            self.cards.iter().for_each(|card| tables.add(card));
            tables
        })
    }
}

impl Tables {
    fn add(&mut self, card: &Card) {
        let is_word = kinds::is_word(card);
        let before = self.structures.last().copied().unwrap_or(0);
        let structure = before + usize::from(is_word && kinds::is_head(card));
        self.structures.push(structure);
        if !is_word && card.first_of(Field::Type) != '5' {
            return;
        }
        let is_number =
            card.first_of(Field::Q) == '1' && matches!(card.first_of(Field::Symb), ' ' | '0'..='8');
        let fields = if is_number { 1 } else { Field::SYMBOLS.len() };
        let is_in_columns = card.column(AFTER_TYPE) == ' ' && card.column(AFTER_SYMB) == ' ';
        let has_prefixes = [Field::P, Field::Q]
            .iter()
            .all(|&field| matches!(card.first_of(field), ' ' | '0'..='7' | 'O' | 'I'));
        for &field in &Field::SYMBOLS[..fields] {
            let Some(symbol) = parse_symbol(card.field(field)) else {
                continue;
            };
            if tidy::ignored_columns(card, field).next().is_some() {
                let text = card.field(field).to_owned();
                let seen = self.misspellings.entry(text).or_default();
                *seen = (seen.0 + 1, seen.1 || field == Field::Name);
            } else if is_in_columns && has_prefixes {
                self.symbols.insert(scoped(symbol, structure));
                self.names.extend((field == Field::Name).then_some(symbol));
                if let Some(spacing) = odd_spacing(card, field) {
                    *self.spacings.entry(spacing).or_default() += 1;
                }
            }
        }
    }
}

impl<'a> Surroundings<'a> {
    pub fn new(vocabulary: &'a Vocabulary<'a>, position: usize) -> Surroundings<'a> {
        Surroundings {
            vocabulary,
            position,
        }
    }

    /// Whether the symbol is the system's, or is well typed somewhere in the deck. An internal
    /// symbol must be a NAME, since the debris of any slip reads as one.
    pub fn knows(self, symbol: Symbol) -> bool {
        let tables = self.vocabulary.tables();
        match symbol {
            Symbol::ZERO | Symbol::Regional(Region::H | Region::W, _) => true,
            Symbol::Regional(Region::J, number) if table::process(number).is_some() => true,
            Symbol::Regional(..) | Symbol::Local(_) => {
                let structure = tables.structures[self.position];
                tables.symbols.contains(&scoped(symbol, structure))
            }
            Symbol::Internal(_) => tables.names.contains(&symbol),
        }
    }

    pub fn is_name(self, symbol: Symbol) -> bool {
        self.vocabulary.tables().names.contains(&symbol)
    }

    /// Whether a field is spaced as no other cards of the deck have it.
    pub fn is_oddly_spaced(self, card: &Card, field: Field) -> bool {
        const HABIT: usize = 3;
        odd_spacing(card, field).is_some_and(|spacing| {
            let count = self.vocabulary.tables().spacings.get(&spacing);
            count.is_none_or(|&count| count < HABIT)
        })
    }

    /// How often a field's text with its stray letters is typed, and whether once as a NAME.
    pub fn misspelling(self, text: &str) -> (usize, bool) {
        let misspellings = &self.vocabulary.tables().misspellings;
        misspellings.get(text).copied().unwrap_or_default()
    }
}
