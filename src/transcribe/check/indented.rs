//! Symbols that are right-justified in their fields. The loader reads them as meant, and one
//! warning stands for them all.

use foldhash::HashMap;

use super::{edits, tidy};
use crate::card::{
    Card, Field, Internals, SetKind, Statement, indented_symbol, parse, respell_locals,
};
use crate::diagnostic::{Diagnostic, Edit, Fix};
use crate::text::counted;

/// With this many right-justified symbols, a deck is typed so on purpose.
const HABIT: usize = 3;

/// Collects the cards of a job that have such symbols.
pub struct Indented {
    /// By position, the cards with a symbol that only its list structure shows to be local.
    respelled: HashMap<usize, Card>,
    is_habit: bool,
    first: Option<Diagnostic>,
    edits: Vec<Edit>,
}

impl Indented {
    pub fn new(cards: &[Card]) -> Indented {
        let has_one = |card: &&Card| {
            let is_text = card.is_comment() || card.first_of(Field::Q) == '1';
            let is_justified = |field| tidy::indented_start(card, field).is_some();
            !is_text && Field::SYMBOLS.into_iter().any(is_justified)
        };
        let respelled = respell_locals(cards, SetKind::Routines, Internals::Symbolic);
        Indented {
            respelled: respelled.into_iter().collect(),
            is_habit: cards.iter().filter(has_one).nth(HABIT - 1).is_some(),
            first: None,
            edits: Vec::new(),
        }
    }

    /// What a card says, if it has such a symbol and nothing else on it is amiss.
    pub fn read(&mut self, card: &Card, position: usize, kind: SetKind) -> Option<Statement> {
        let respelled = self.respelled.get(&position);
        let is_indented = |field: Field| tidy::is_indented(card, field);
        if respelled.is_none() && !Field::SYMBOLS.into_iter().any(is_indented) {
            return None;
        }
        let statement = parse(respelled.unwrap_or(card), kind).ok()?;
        let mut justified = card.clone();
        for &field in tidy::symbol_fields(&statement) {
            if is_indented(field) && tidy::is_marked(respelled.unwrap_or(card), field) {
                justified = edits::retyped(&justified, field.columns(), card.field(field).trim());
            }
        }
        tidy::statement(if self.is_habit { &justified } else { card }, kind)?;
        if justified != *card {
            self.first = (self.first.take()).or_else(|| indented_symbol(card, &statement));
            self.edits.push(edits::replacement(&justified));
        }
        Some(statement)
    }

    pub fn finding(self) -> Option<Diagnostic> {
        let cards = counted(self.edits.len(), "card");
        let title = "start each symbol in its field's first column";
        let note = format!("the deck has {cards} of this kind");
        Some(self.first?.note(note).fix(Fix::sure(title, self.edits)))
    }
}
