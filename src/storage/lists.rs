//! Walking and changing one list (manual 9.1 to 9.5).

use super::{Address, Cells, Fault, Form, Symb, Word};

impl<F: Form> Cells<'_, F> {
    /// The list cell after `cell`. Like J60, it erases a private termination cell.
    #[inline(always)]
    pub fn next(&mut self, cell: Address) -> Option<Address> {
        let link = self.link_of(cell);
        if link.ends_list() {
            return None;
        }
        if self.word(link).is_termination() {
            std::hint::cold_path();
            self.at(cell).set_link(Address::ZERO);
            self.retire(link);
            return None;
        }
        Some(link)
    }

    /// Whether the word of a cell is a data term, where `above` is as for `Terms::is_term`.
    #[inline(always)]
    pub fn is_term(&self, cell: Address, word: Word, above: Word) -> bool {
        self.bookkeeping.terms.is_term(cell, word, above)
    }

    /// Records that the word now in `to` came from `from`.
    #[inline(always)]
    pub fn note_copy(&mut self, from: Address, to: Address) {
        let word = self.peek(to);
        self.bookkeeping.terms.note_copy(from, to, word);
    }

    /// The list cell that follows the standard word `word`, with nothing changed.
    #[inline(always)]
    pub fn after(&mut self, word: Word) -> Option<Address> {
        let link = word.link();
        (!link.ends_list() && !self.word(link).is_termination()).then_some(link)
    }

    /// Tells `each` of every list cell after `head`, with nothing changed. A data term has none.
    #[inline(always)]
    pub fn for_each_after(
        &mut self,
        head: Address,
        mut each: impl FnMut(Address) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let (mut cell, mut word, mut above) = (head, self.word(head), Word::PROCESSED);
        while !self.is_term(cell, word, above)
            && let Some(next) = self.after(word)
        {
            self.add_work(1)?;
            each(next)?;
            (cell, above, word) = (next, word, self.word(next));
        }
        Ok(())
    }

    #[inline(always)]
    pub fn last(&mut self, mut cell: Address) -> Result<Address, Fault> {
        while let Some(next) = self.next(cell) {
            self.add_work(1)?;
            cell = next;
        }
        Ok(cell)
    }

    /// Gives the first cell after `cell` that holds `symb` and true, or else the last cell and
    /// false.
    #[inline(always)]
    pub fn locate(&mut self, mut cell: Address, symb: Symb) -> Result<(Address, bool), Fault> {
        while let Some(next) = self.next(cell) {
            if self.word(next).address() == symb.address() {
                return Ok((next, true));
            }
            self.add_work(1)?;
            cell = next;
        }
        Ok((cell, false))
    }

    /// Inserts a symbol after `cell`. A private termination cell takes the symbol itself.
    #[inline(always)]
    pub fn insert_after(&mut self, cell: Address, symb: Symb) -> Result<(), Fault> {
        let word = *self.writable(cell)?;
        if word.is_termination() {
            *self.at(cell) = Word::holding(symb, Address::ZERO);
            return Ok(());
        }
        let new = self.take(Word::holding(symb, word.link()))?;
        self.at(cell).set_link(new);
        Ok(())
    }

    /// Deletes the symbol in `cell`. False means that the cell is now a termination cell.
    #[inline(always)]
    pub fn delete(&mut self, cell: Address) -> Result<bool, Fault> {
        let has_next = self.next(cell).is_some();
        self.restore(cell)?;
        Ok(has_next)
    }

    /// Finds an attribute on the description list named in `head`: the cell before the
    /// attribute's, and the cell of its value.
    #[inline(always)]
    pub fn locate_value(
        &mut self,
        head: Address,
        attribute: Symb,
    ) -> Result<Option<(Address, Address)>, Fault> {
        let mut before = self.word(head).address();
        // The termination cell has no LINK, so an empty head needs no test of its own.
        let mut cell = self.link_of(before);
        while cell != Address::ZERO {
            let (held, value) = (self.symb_of(cell), self.link_of(cell));
            if held == self.masked(attribute.address()) {
                return Ok((value != Address::ZERO).then_some((before, value)));
            }
            (before, cell) = (value, self.link_of(value));
            if cell != Address::ZERO {
                self.add_work(1)?;
            }
        }
        Ok(None)
    }

    /// Preserves a list and marks its emptied head (manual 12.2).
    #[inline(always)]
    pub fn mark_processed(&mut self, head: Address) -> Result<(), Fault> {
        self.preserve(head)?;
        let below = self.peek(head).link();
        self.note_copy(head, below);
        *self.at(head) = Word::PROCESSED.with_link(below);
        Ok(())
    }

    /// The cells of a list from its head on.
    pub fn cells_of(&mut self, head: Address) -> Result<Vec<Address>, Fault> {
        let mut cells = vec![head];
        if self.word(head).is_block_control() {
            return Ok(cells);
        }
        let most = self.count();
        self.for_each_after(head, |cell| {
            cells.push(cell);
            (cells.len() <= most).then_some(()).ok_or(Fault::Ring)
        })?;
        Ok(cells)
    }
}
