//! Erasing, copying and listing whole list structures (manual 2.8, 9.6 and 9.7), without recursion.

use std::collections::HashSet;

use super::{Address, Cells, Event, Fault, Form, Symb, Word};

impl<F: Form> Cells<'_, F> {
    /// Erases one list, and tells `each` of every word that it held. The list 0 has no cells.
    #[inline(always)]
    fn erase_cells(&mut self, head: Address, mut each: impl FnMut(Word)) -> Result<(), Fault> {
        let (mut cell, mut above) = (head, Word::PROCESSED);
        while !cell.ends_list() {
            // A ring comes round to a cell that is erased already, and so ends in a fault.
            let word = self.erase_cell(cell)?;
            if self.is_term(cell, word, above) {
                break;
            }
            if word.is_filed() {
                std::hint::cold_path();
                self.bookkeeping.erased_files.push(cell);
                self.interrupt();
            }
            each(word);
            (cell, above) = (word.link(), word);
        }
        Ok(())
    }

    #[inline(always)]
    pub fn erase_list(&mut self, head: Address) -> Result<(), Fault> {
        self.erase_cells(head, |_| {})
    }

    pub fn erase_structure(&mut self, head: Address) -> Result<(), Fault> {
        let mut heads = std::mem::take(&mut self.bookkeeping.scratch.heads);
        heads.clear();
        let mut next = Some(head);
        while let Some(list) = next {
            let earlier = heads.len();
            self.erase_cells(list, |word| {
                if word.symb().is_local() {
                    heads.push(word.address());
                }
            })?;
            for &sublist in &heads[earlier..] {
                self.record(Event::ErasingSublist(sublist));
            }
            // A sublist that occurs twice is erased once.
            next = std::iter::from_fn(|| heads.pop()).find(|&head| !self.peek(head).is_available());
        }
        self.bookkeeping.scratch.heads = heads;
        Ok(())
    }

    /// Fills the cell `copy`, and new cells after it, with the list `head`, each word as `convert`
    /// gives it. At a fault the copy is a whole list, though a short one.
    #[inline(always)]
    fn copy_cells(
        &mut self,
        head: Address,
        copy: Address,
        mut convert: impl FnMut(&mut Self, Word) -> Result<Word, Fault>,
    ) -> Result<(), Fault> {
        let (mut word, mut last) = (self.operand(head), copy);
        let (mut cell, mut above) = (head, Word::PROCESSED);
        if word.is_termination() {
            // The copy of the list 0 is an empty list.
            word = Word::EMPTY;
        }
        loop {
            if self.is_term(cell, word, above) {
                *self.at(last) = word;
                if last != copy {
                    self.bookkeeping.terms.note_in_list_cell(last, word);
                }
                return Ok(());
            }
            *self.at(last) = convert(self, word)?.with_link(Address::ZERO);
            let Some(next) = self.after(word) else {
                let word = word.with_link(Address::ZERO);
                self.bookkeeping.terms.note_standard(last, word);
                return Ok(());
            };
            // The copy will have to be erased too, which counts nothing.
            self.add_work(2)?;
            (cell, above, word) = (next, word, self.word(next));
            let new = self.take(Word::EMPTY)?;
            self.bookkeeping
                .terms
                .note_standard(last, above.with_link(new));
            self.at(last).set_link(new);
            last = new;
        }
    }

    /// Copies one list, and gives the head of the copy. It takes no cells if it fails.
    pub fn copy_list(&mut self, head: Address) -> Result<Address, Fault> {
        let copy = self.take(Word::EMPTY)?;
        match self.copy_cells(head, copy, |_, word| Ok(word)) {
            Ok(()) => Ok(copy),
            Err(fault) => {
                self.erase_list(copy)?;
                self.cells_of(head).and(Err(fault))
            }
        }
    }

    /// Copies a list with its local sublists. It takes no cells if it fails.
    pub fn copy_structure(&mut self, head: Address) -> Result<Address, Fault> {
        let mut heads = std::mem::take(&mut self.bookkeeping.scratch.heads);
        heads.clear();
        let result = self.copy_lists(head, &mut heads);
        for list in &heads {
            let copy = Address(std::mem::take(
                &mut self.bookkeeping.scratch.copies[list.index()],
            ));
            if result.is_err() {
                // The first fault is the one to report.
                let _ = self.erase_list(copy);
            }
        }
        self.bookkeeping.scratch.heads = heads;
        if result == Err(Fault::NoSpace) {
            // A ring is the likelier cause.
            self.lists_of(head)?;
        }
        result
    }

    #[inline(always)]
    fn copy_lists(&mut self, head: Address, heads: &mut Vec<Address>) -> Result<Address, Fault> {
        let main_copy = self.head_of_copy(head, heads)?;
        let mut done: usize = 0;
        while let Some(&list) = heads.get(done) {
            let copy = Address(self.bookkeeping.scratch.copies[list.index()]);
            self.copy_cells(list, copy, |cells, word| {
                if !word.symb().is_local() {
                    return Ok(word);
                }
                Ok(word.with_symb(Symb::local(cells.head_of_copy(word.address(), heads)?)))
            })?;
            done += 1;
        }
        Ok(main_copy)
    }

    #[inline(always)]
    fn head_of_copy(&mut self, list: Address, heads: &mut Vec<Address>) -> Result<Address, Fault> {
        let copies = &mut self.bookkeeping.scratch.copies;
        if copies.len() <= list.index() {
            copies.resize(list.index() + 1, 0);
        }
        let known = copies[list.index()];
        if known != 0 {
            return Ok(Address(known));
        }
        if self.word(list).is_filed() {
            return Err(Fault::Filed(list));
        }
        self.add_work(1)?;
        let copy = self.take(Word::EMPTY)?;
        self.bookkeeping.scratch.copies[list.index()] = copy.0;
        heads.push(list);
        Ok(copy)
    }

    /// The cells of each list of a structure, in the print order of J101.
    pub fn lists_of(&mut self, head: Address) -> Result<Vec<Vec<Address>>, Fault> {
        let mut heads = vec![head];
        let mut seen = HashSet::from([head]);
        let mut lists: Vec<Vec<Address>> = Vec::new();
        while let Some(&list) = heads.get(lists.len()) {
            self.add_work(1)?;
            let cells = self.cells_of(list)?;
            for &cell in &cells {
                let symb = self.word(cell).symb();
                if symb.is_local() && seen.insert(symb.address()) {
                    heads.push(symb.address());
                }
            }
            lists.push(cells);
        }
        Ok(lists)
    }
}
