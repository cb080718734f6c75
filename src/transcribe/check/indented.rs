//! Symbols that are right-justified in their fields. The loader reads them as meant, and one
//! warning stands for them all.

use std::collections::HashMap;

use super::vocabulary::SYMBOL_FIELDS;
use super::{edits, layout};
use crate::card::{
    Card, Field, Internals, SetKind, Statement, Symbol, indented_symbol, parse, parse_symbol,
    respell_locals,
};
use crate::diagnostic::{Diagnostic, Edit, Fix};
use crate::text::counted;

/// With this many right-justified symbols, a deck is typed so on purpose.
const HABIT: usize = 3;

pub struct Indented {
    /// By position, the cards with a symbol that only its list structure shows to be local.
    respelled: HashMap<usize, Card>,
    is_habit: bool,
    first: Option<Diagnostic>,
    edits: Vec<Edit>,
}

/// The column at which a regional or dashed local symbol starts, if it is right-justified. One
/// blank before NAME or SYMB is more likely a slip.
pub fn start(card: &Card, field: Field) -> Option<usize> {
    if card.first_of(field) != ' ' || card.column(field.last_column()) == ' ' {
        return None;
    }
    let start = field.columns().find(|&at| card.column(at) != ' ')?;
    let is_marked = !matches!(parse_symbol(card.field(field))?, Symbol::Internal(_));
    (is_marked && (field == Field::Link || start > field.first_column() + 1)).then_some(start)
}

impl Indented {
    pub fn new(cards: &[Card]) -> Indented {
        let has_one = |card: &&Card| {
            let is_text = card.is_comment() || card.first_of(Field::Q) == '1';
            !is_text
                && SYMBOL_FIELDS
                    .iter()
                    .any(|&field| start(card, field).is_some())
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
        let is_indented = |field: Field| {
            card.first_of(field) == ' ' && !card.field(field).trim_ascii().is_empty()
        };
        if respelled.is_none() && !SYMBOL_FIELDS.into_iter().any(is_indented) {
            return None;
        }
        let statement = parse(respelled.unwrap_or(card), kind).ok()?;
        let mut justified = card.clone();
        for &field in layout::symbol_fields(&statement) {
            let symbol = parse_symbol(respelled.unwrap_or(card).field(field));
            if is_indented(field) && !matches!(symbol, None | Some(Symbol::Internal(_))) {
                justified = edits::retyped(&justified, field.columns(), card.field(field).trim());
            }
        }
        layout::tidy_statement(if self.is_habit { &justified } else { card }, kind)?;
        if justified != *card {
            self.first = self
                .first
                .take()
                .or_else(|| indented_symbol(card, &statement));
            self.edits.push(edits::replacement(&justified));
        }
        Some(statement)
    }

    pub fn finding(self) -> Option<Diagnostic> {
        let cards = counted(self.edits.len(), "card");
        let title = "start each symbol in its field's first column";
        let finding = self
            .first?
            .note(format!("the deck has {cards} of this kind"));
        Some(finding.fix(Fix::sure(title, self.edits)))
    }
}
