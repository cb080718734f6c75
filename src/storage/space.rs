//! Available space as a whole: counting it, its reserve, and other lists of it (manual 1.9, 21.0).

use super::map::{H2, RESERVE};
use super::{Address, Cells, Event, Fault, Form, Word};

impl<F: Form> Cells<'_, F> {
    /// The last cell of a list of available space, and the number of cells after its head.
    pub fn end_of_space(&mut self, head: Address) -> Result<(Address, u32), Fault> {
        self.along_space(head, u32::MAX)
    }

    fn along_space(&mut self, head: Address, most: u32) -> Result<(Address, u32), Fault> {
        let (mut cell, mut count) = (head, 0);
        let bound = most.min(self.count() as u32);
        while count < bound && self.peek(cell).link() != Address::ZERO {
            (cell, count) = (self.peek(cell).link(), count + 1);
        }
        if count as usize == self.count() {
            return Err(Fault::Ring);
        }
        self.add_work(i64::from(count))?;
        Ok((cell, count))
    }

    /// Withholds `wanted` cells from the far end of H2, or all but one if it has fewer.
    pub fn withhold(&mut self, wanted: u32) -> Result<(), Fault> {
        let (_, withheld) = self.end_of_space(RESERVE)?;
        if withheld == wanted {
            return Ok(());
        }
        self.lift_quarantine();
        let (last, count) = self.end_of_space(H2)?;
        let first_withheld = self.peek(RESERVE).link();
        self.at(last).set_link(first_withheld);
        self.at(RESERVE).set_link(Address::ZERO);
        let count = count + withheld;
        let (last_kept, _) = self.along_space(H2, count.saturating_sub(wanted).max(1))?;
        let first_withheld = self.peek(last_kept).link();
        self.at(last_kept).set_link(Address::ZERO);
        self.at(RESERVE).set_link(first_withheld);
        Ok(())
    }

    pub fn give_to_end(&mut self, cells: &[Address]) -> Result<(), Fault> {
        let (mut last, _) = self.end_of_space(H2)?;
        for &cell in cells {
            self.record(Event::Returned(cell));
            *self.at(cell) = Word::never_used(Address::ZERO);
            self.at(last).set_link(cell);
            last = cell;
        }
        Ok(())
    }

    /// The cells that J126 counts on H2.
    pub fn available(&mut self) -> Result<u32, Fault> {
        Ok(self.end_of_space(H2)?.1 + self.bookkeeping.quarantine.len() as u32)
    }

    /// Puts the cells that an audit holds back on H2.
    pub fn lift_quarantine(&mut self) {
        for cell in std::mem::take(&mut self.bookkeeping.quarantine) {
            *self.at(cell) = Word::erased(self.peek(H2).link());
            self.at(H2).set_link(cell);
        }
    }

    /// Takes the first cell of the available space list `space`, if it has one.
    pub fn take_from(&mut self, space: Address) -> Option<Address> {
        let cell = self.peek(space).link();
        if cell.ends_list() {
            return None;
        }
        self.unlink(space, cell);
        Some(cell)
    }

    /// Returns a cell to the front of the available space list `space`.
    pub fn give_to(&mut self, space: Address, cell: Address) {
        // Any other such list is an ordinary one, which J71 may add to H2 (manual 17.0).
        let mut word = Word::EMPTY;
        if space == H2 {
            self.record(Event::Returned(cell));
            word = Word::erased(Address::ZERO);
        }
        *self.at(cell) = word.with_link(self.peek(space).link());
        self.at(space).set_link(cell);
    }

    /// Takes one given cell out of available space, if it is there.
    pub fn claim(&mut self, cell: Address) -> Result<(), Fault> {
        self.lift_quarantine();
        for mut before in [H2, RESERVE] {
            while self.peek(before).link() != Address::ZERO {
                if self.peek(before).link() == cell {
                    self.unlink(before, cell);
                    return Ok(());
                }
                self.add_work(1)?;
                before = self.peek(before).link();
            }
        }
        Ok(())
    }

    fn unlink(&mut self, before: Address, cell: Address) {
        self.record(Event::Taken(cell));
        let next = self.peek(cell).link();
        self.at(before).set_link(next);
        *self.at(cell) = Word::EMPTY;
    }
}
