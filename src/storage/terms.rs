//! Tells a data term from a standard word that has the same Q.
//!
//! Q = 1 marks a data term in data, and designates indirectly in a routine. The manual keeps the
//! two apart "by context" (1.5): a data term is a head (2.1), and within a list only LINK says
//! where the list ends (9.7). That rule settles most words, and [`Terms`] records the rest.

use std::collections::BTreeMap;

use super::{Address, Storage, Word, map};
use crate::card::DataTerm;

/// The cells with Q = 1 or 5 that are not what their place in a list suggests. An entry lapses
/// when its cell gets another word.
#[derive(Clone, Debug, Default)]
pub struct Terms {
    /// Standard words that would pass for data terms as heads, such as the instruction `21W0`.
    standard: BTreeMap<Address, Word>,
    /// Data terms that a deck has put in list cells.
    in_list_cells: BTreeMap<Address, Word>,
}

impl Terms {
    /// Whether `word`, which is in `cell`, is a data term. `above` is the word that links to it, or
    /// [`Word::PROCESSED`] for a head, since a marked list has its head under such a word.
    #[inline(always)]
    pub fn is_term(&self, cell: Address, word: Word, above: Word) -> bool {
        word.is_term() && (is_small(word) || self.is_large_term(cell, word, above))
    }

    #[inline(never)]
    fn is_large_term(&self, cell: Address, word: Word, above: Word) -> bool {
        if !word.could_be_term() || cell == map::H0 || self.is_standard(cell, word) {
            return false;
        }
        above.is_marked_processed() || self.in_list_cells.get(&cell) == Some(&word)
    }

    /// An instruction stays one when its LINK changes. Without a SYMB it is too like an integer.
    fn is_standard(&self, cell: Address, word: Word) -> bool {
        self.standard.get(&cell).is_some_and(|&known| {
            known == word
                || (known.without_link() == word.without_link() && !word.address().ends_list())
        })
    }

    /// Records that `cell` holds a standard word, whatever its Q.
    #[inline(always)]
    pub fn note_standard(&mut self, cell: Address, word: Word) {
        if word.is_term() && word.could_be_term() {
            self.standard.insert(cell, word);
        }
    }

    /// Records that the list cell `cell` holds a data term.
    pub fn note_in_list_cell(&mut self, cell: Address, word: Word) {
        if !is_small(word) {
            self.standard.remove(&cell);
            self.in_list_cells.insert(cell, word);
        }
    }

    /// Passes what is known of the word in `from` on to its copy in `to`.
    #[inline(always)]
    pub fn note_copy(&mut self, from: Address, to: Address, word: Word) {
        if word.is_term() && !is_small(word) && self.is_standard(from, word) {
            self.standard.insert(to, word);
        }
    }
}

/// Such a word has no SYMB and no LINK to lose, so it is safe to take it for a term anywhere.
#[inline(always)]
fn is_small(word: Word) -> bool {
    word.address().ends_list() && word.link().ends_list()
}

impl Storage {
    /// Stores a word that is no data term, whatever its Q.
    pub fn set_standard_word(&mut self, cell: Address, word: Word) {
        self.set_word(cell, word);
        self.bookkeeping.terms.note_standard(cell, word);
    }

    /// Stores a data term in a cell that is not the head of its list.
    pub fn set_term_in_list(&mut self, cell: Address, word: Word) {
        self.set_word(cell, word);
        self.bookkeeping.terms.note_in_list_cell(cell, word);
    }

    /// The data term in a cell of a list, where `above` is as for [`Terms::is_term`].
    pub fn term_in_list(&self, cell: Address, above: Word) -> Option<DataTerm> {
        let word = self.word(cell);
        word.as_term()
            .filter(|_| self.bookkeeping.terms.is_term(cell, word, above))
    }

    /// Recovers the record from the cards, since a restart image does not hold it.
    pub fn note_loaded_words(&mut self) {
        for (cell, source) in self.sources.cells() {
            let word = self.words[cell.index()];
            // The cell of an erased word may hold another now, but hardly one with its prefixes.
            if !word.is_term() || !source.has_prefixes_of(word) {
                continue;
            }
            if source.is_instruction {
                self.bookkeeping.terms.note_standard(cell, word);
            } else {
                self.bookkeeping.terms.note_in_list_cell(cell, word);
            }
        }
    }
}
