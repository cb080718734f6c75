//! The cards of a routine, as `list` shows them.

use super::names::name_on;
use super::view::Lines;
use crate::card::{Card, Field, Symbol};
use crate::diagnostic::Place;
use crate::machine::Machine;

/// The cards that `list` shows around the current one.
pub const AROUND: u64 = 11;

fn current_card(machine: &Machine) -> Option<&Card> {
    let source = machine.storage.sources.of(machine.current_instruction())?;
    Some(&source.card)
}

/// Whether it is the first card of a routine or list structure, or is a header.
fn starts_another(card: &Card) -> bool {
    let is_word: bool = matches!(card.field(Field::Type), " " | "0");
    matches!(name_on(card), Some(Symbol::Regional(..))) || !(is_word || card.is_comment())
}

/// The cards that a place is among: the job's, or else those loaded from a tape.
fn deck_with<'a>(machine: &'a Machine, cards: &'a [Card], place: &Place) -> Vec<&'a Card> {
    if cards.iter().any(|card| card.place == *place) {
        return cards.iter().collect();
    }
    let loaded = machine.storage.sources.all.iter();
    loaded.map(|source| &source.card).collect()
}

/// A few cards before the current one, within its routine.
pub fn shortly_before(machine: &Machine, cards: &[Card]) -> Option<Place> {
    let here: &Place = &current_card(machine)?.place;
    let deck: Vec<&Card> = deck_with(machine, cards, here);
    let index: usize = deck.iter().position(|card| card.place == *here)?;
    let before: &[&Card] = &deck[index.saturating_sub(AROUND as usize / 2)..=index];
    let first: Option<&&Card> = before.iter().rfind(|card| starts_another(card));
    Some(first.unwrap_or(&before[0]).place.clone())
}

/// From a card to the end of its routine, each with its line. An arrow marks the current one.
pub fn lines<'a>(machine: &'a Machine, cards: &'a [Card], first: &Place) -> Lines<'a> {
    let mut deck: Vec<&Card> = deck_with(machine, cards, first);
    let start: usize = deck.iter().take_while(|card| card.place != *first).count();
    let mut routine: Vec<&Card> = deck.split_off(start);
    let others = routine.iter().skip(1);
    routine.truncate(1 + others.take_while(|card| !starts_another(card)).count());
    // Comments at the end introduce the next routine.
    while routine
        .pop_if(|card| card.is_comment() || card.is_blank())
        .is_some()
    {}
    let here: Option<&Place> = current_card(machine).map(|card| &card.place);
    Box::new(routine.into_iter().map(move |card| {
        let arrow: &str = if here == Some(&card.place) { "=>" } else { "" };
        format!("{arrow:2} {:5}  {}", card.place.line, card.text())
    }))
}
