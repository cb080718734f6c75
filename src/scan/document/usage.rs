//! How a deck uses its symbols. A reading is likelier if the deck has its symbol, its region or its
//! way of writing one elsewhere, and a local is likelier if its own routine has it.

use std::collections::HashMap;

use crate::card::{Field, Symbol, parse_symbol};

/// Something that a field shows about its deck.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Fact {
    Symbol(Symbol),
    Region(u8),
    /// A local symbol in a structure, and whether it stands in NAME.
    Local(usize, Symbol, bool),
    /// The text of a field with all its digits alike, and all its letters.
    Shape(Field, Vec<u8>),
}

/// How often each fact is seen in a deck.
#[derive(Default)]
pub struct Usage(HashMap<Fact, usize>);

/// A field of one card. `structure` counts the regional names down to that card.
#[derive(Clone, Copy)]
pub struct Site {
    pub field: Field,
    pub structure: usize,
}

pub fn symbol(text: &[u8]) -> Option<Symbol> {
    parse_symbol(str::from_utf8(text).ok()?)
}

fn facts(site: Site, text: &[u8]) -> Vec<Fact> {
    let alike = |&character: &u8| match character {
        b'0'..=b'9' => b'0',
        b'A'..=b'Z' => b'A',
        other => other,
    };
    let shape = Fact::Shape(site.field, text.iter().map(alike).collect());
    match symbol(text) {
        None => Vec::new(),
        Some(symbol @ Symbol::Regional(..)) => {
            vec![shape, Fact::Symbol(symbol), Fact::Region(text[0])]
        }
        Some(symbol @ Symbol::Local(_)) => vec![
            shape,
            Fact::Local(site.structure, symbol, site.field == Field::Name),
        ],
        Some(symbol) => vec![shape, Fact::Symbol(symbol)],
    }
}

impl Usage {
    pub fn add(&mut self, site: Site, text: &[u8]) {
        for fact in facts(site, text) {
            *self.0.entry(fact).or_default() += 1;
        }
    }

    /// What the rest of the deck has in favour of a text. `counted` is what was added for this site.
    pub fn credit(&self, site: Site, text: &[u8], counted: &[u8]) -> f32 {
        let own = facts(site, counted);
        let count = |fact: &Fact| {
            self.0.get(fact).map_or(0, |count| {
                count.saturating_sub(usize::from(own.contains(fact)))
            }) as f32
        };
        let credit = |fact: &Fact| match *fact {
            Fact::Shape(..) => (0.8 * count(fact).ln_1p()).min(2.0),
            Fact::Region(_) => (0.6 * count(fact).ln_1p()).min(2.5),
            Fact::Symbol(_) => count(fact).ln_1p().min(2.0),
            Fact::Local(structure, symbol, is_name) => {
                // A local is named once, and mentioned at least once.
                let is_repeated = is_name && count(fact) > 0.0;
                2.0 * count(&Fact::Local(structure, symbol, !is_name)).min(1.0)
                    - 2.0 * f32::from(is_repeated)
            }
        };
        facts(site, text).iter().map(credit).sum()
    }
}
