//! The card reader, holding the cards of one job and no others.

use std::sync::Arc;

use crate::card::Card;

/// A stack of cards, and the place that reading has reached in it.
#[derive(Clone, Debug, Default)]
pub struct Hopper {
    cards: Arc<[Card]>,
    next: usize,
    /// Where `$DATA` stood. Initial loading stops there.
    data_from: Option<usize>,
    /// The type-9 cards, in order, that restart a program saved earlier in the job. Each is an end
    /// of file until the loader asks for it.
    restarts: Vec<usize>,
}

impl Hopper {
    pub fn new(cards: Arc<[Card]>, data_from: Option<usize>, mut restarts: Vec<usize>) -> Hopper {
        restarts.reverse();
        Hopper {
            cards,
            next: 0,
            data_from,
            restarts,
        }
    }

    pub fn read(&mut self) -> Option<Card> {
        let card = self.rest().first()?.clone();
        self.next += 1;
        Some(card)
    }

    pub fn unread(&mut self) {
        debug_assert!(self.next > 0, "no card has been read");
        self.next -= 1;
    }

    /// The cards up to the next end of file.
    pub fn rest(&self) -> &[Card] {
        &self.cards[self.next..self.restarts.last().copied().unwrap_or(self.cards.len())]
    }

    /// How many cards have been read.
    pub fn position(&self) -> usize {
        self.next
    }

    pub fn last_read(&self) -> Option<&Card> {
        self.cards.get(self.next.checked_sub(1)?)
    }

    pub fn is_at_data(&self) -> bool {
        self.data_from == Some(self.next)
    }

    pub fn skip_file(&mut self) {
        self.next += self.rest().len();
    }

    /// Moves on to the next restart, if there is one.
    pub fn open_restart(&mut self) -> bool {
        let first_card = self.restarts.pop();
        self.next = first_card.unwrap_or(self.next);
        first_card.is_some()
    }
}
