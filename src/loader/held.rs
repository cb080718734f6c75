//! Holds back the words whose meaning depends on later cards of their structure.
//!
//! Loading takes one pass, but a lone `9` or a right-justified `90` is local only if the structure
//! defines that symbol, perhaps further on.

use super::set::Set;
use super::{Loader, reading};
use crate::card::{Card, Symbol, WordCard, may_hide_local};
use crate::diagnostic::Diagnostic;

impl Loader<'_> {
    /// Loads a word, or holds it until its structure shows which of its symbols are local.
    pub(super) fn accept_word(
        &mut self,
        set: &mut Set,
        word: WordCard,
        card: Card,
    ) -> Result<(), Diagnostic> {
        if matches!(word.name, Some(Symbol::Regional(..))) {
            self.load_held(set)?;
        }
        if set.held.is_empty() && !may_hide_local(&word, &card) {
            return self.load_word(set, word, card);
        }
        if matches!(word.name, Some(Symbol::Regional(..))) {
            set.first_source = self.storage.sources.all.len();
        }
        set.held.push((card, Some(word)));
        Ok(())
    }

    pub(super) fn load_held(&mut self, set: &mut Set) -> Result<(), Diagnostic> {
        if set.held.is_empty() {
            return Ok(());
        }
        let mut held = std::mem::take(&mut set.held);
        let loaded = &self.storage.sources.all[set.first_source..];
        let cards: Vec<Card> = (loaded.iter().map(|source| &source.card))
            .chain(held.iter().map(|(card, _)| card))
            .cloned()
            .collect();
        let (kind, internals) = (set.header.kind, set.header.internals);
        let words = reading::words_as_meant(&cards, kind, internals, self.devices, self.warned);
        for (index, word) in words {
            if let Some(index) = index.checked_sub(loaded.len()) {
                held[index].1 = held[index].1.and(Some(word));
            }
        }
        for (card, word) in held {
            self.storage.renew_meter();
            match word {
                Some(word) => self.load_word(set, word, card)?,
                None => self.list_comment(set, card),
            }
        }
        Ok(())
    }
}
