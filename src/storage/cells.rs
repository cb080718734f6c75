//! The elementary operations: taking and returning cells, preserve and restore, H0 and H5.

use std::hint::cold_path;
use std::marker::PhantomData;

use super::map::{self, H0, H2, H5, RESERVE};
use super::{Address, Bookkeeping, Event, Expected, Fault, Symb, Word};

/// The interpreter and the processes are compiled in two forms, [`Fast`] and [`Careful`].
pub trait Form {
    const IS_CAREFUL: bool;
}

/// The form for an ordinary run, which has the usual size of storage and no audit or trace.
pub struct Fast;
/// The form that serves any run.
pub struct Careful;

impl Form for Fast {
    const IS_CAREFUL: bool = false;
}

impl Form for Careful {
    const IS_CAREFUL: bool = true;
}

/// Storage as a process sees it.
///
/// Its small methods are always inlined, so that the interpreter keeps its state in registers.
pub struct Cells<'a, F: Form = Careful> {
    pub(super) words: &'a mut [Word],
    /// The interpreter stops between two instructions once this is not positive.
    pub cycles_left: &'a mut i64,
    pub(super) bookkeeping: &'a mut Bookkeeping,
    form: PhantomData<F>,
}

const PLUS: Symb = Symb::regional(map::PLUS);
const MINUS: Symb = Symb::regional(map::MINUS);

impl<'a, F: Form> Cells<'a, F> {
    #[inline(always)]
    pub(super) fn new(
        words: &'a mut [Word],
        cycles_left: &'a mut i64,
        bookkeeping: &'a mut Bookkeeping,
    ) -> Self {
        // This lets the compiler drop the bounds checks on the system cells.
        assert!(
            words.len() == map::USUAL_CELLS || (F::IS_CAREFUL && words.len() > map::USUAL_CELLS)
        );
        Cells {
            words,
            cycles_left,
            bookkeeping,
            form: PhantomData,
        }
    }

    pub fn count(&self) -> usize {
        self.words.len()
    }

    /// Gives the same address. In the fast form it has only 16 bits, and saying so lets the
    /// compiler drop the bounds check on its cell.
    #[inline(always)]
    pub fn narrow(&self, cell: Address) -> Address {
        if F::IS_CAREFUL {
            cell
        } else {
            Address(u32::from(cell.0 as u16))
        }
    }

    #[inline(always)]
    pub fn slot(&self, cell: Address) -> usize {
        assert!(F::IS_CAREFUL || self.words.len() == map::USUAL_CELLS);
        self.narrow(cell).index()
    }

    /// A cell at a fixed address.
    #[inline(always)]
    pub fn system(&mut self, cell: Address) -> &mut Word {
        &mut self.words[cell.index()]
    }

    /// Calls a long operation with a copy of the countdown, so that the interpreter's own can stay
    /// in a register.
    #[inline(always)]
    pub fn out_of_line<T>(&mut self, operation: impl FnOnce(&mut Cells<F>) -> T) -> T {
        #[inline(never)]
        fn call<T, F: Form>(
            words: &mut [Word],
            cycles_left: &mut i64,
            bookkeeping: &mut Bookkeeping,
            operation: impl FnOnce(&mut Cells<F>) -> T,
        ) -> T {
            operation(&mut Cells::new(words, cycles_left, bookkeeping))
        }
        let mut cycles_left = *self.cycles_left;
        let result = call(self.words, &mut cycles_left, self.bookkeeping, operation);
        *self.cycles_left = cycles_left;
        result
    }

    #[inline(always)]
    pub(super) fn record(&mut self, event: Event) {
        if F::IS_CAREFUL
            && let Some(journal) = &mut self.bookkeeping.journal
        {
            journal.push(event);
        }
    }

    #[inline(always)]
    pub fn word(&mut self, cell: Address) -> Word {
        self.record(Event::Used(cell));
        self.words[self.slot(cell)]
    }

    #[inline(always)]
    pub fn link_of(&mut self, cell: Address) -> Address {
        let link = self.cell(cell).link();
        self.narrow(link)
    }

    #[inline(always)]
    pub fn cell(&mut self, cell: Address) -> &mut Word {
        self.record(Event::Used(cell));
        &mut self.words[self.slot(cell)]
    }

    /// A cell that a program names for changing, which must not be the termination cell.
    #[inline(always)]
    pub fn writable(&mut self, cell: Address) -> Result<&mut Word, Fault> {
        if self.narrow(cell) == Address::ZERO {
            cold_path();
            return Err(Fault::Unwritable);
        }
        Ok(self.cell(cell))
    }

    /// Takes the first cell of available space and puts `word` in it.
    #[inline(always)]
    pub fn take(&mut self, word: Word) -> Result<Address, Fault> {
        let mut cell = self.narrow(self.words[H2.index()].link());
        if cell == Address::ZERO {
            cold_path();
            if F::IS_CAREFUL
                && let Some(oldest) = self.bookkeeping.quarantine.pop_front()
            {
                self.record(Event::Taken(oldest));
                self.words[self.slot(oldest)] = word;
                return Ok(oldest);
            }
            cell = self.words[RESERVE.index()].link();
            if cell == Address::ZERO {
                return Err(Fault::NoSpace);
            }
            self.words[RESERVE.index()].set_link(Address::ZERO);
            self.bookkeeping.is_space_exhausted = true;
            self.interrupt();
        }
        self.record(Event::Taken(cell));
        let next = self.words[self.slot(cell)].link();
        self.words[self.slot(cell)] = word;
        self.words[H2.index()].set_link(next);
        Ok(cell)
    }

    /// Returns a cell to the front of available space.
    #[inline(always)]
    pub fn give(&mut self, cell: Address) {
        debug_assert!(cell != Address::ZERO, "0 would cut available space short");
        self.record(Event::Returned(cell));
        let first = self.words[H2.index()].link();
        self.words[self.slot(cell)].set_link(first);
        self.words[H2.index()].set_link(cell);
    }

    /// Returns a cell whose name a program may still hold.
    #[inline(always)]
    pub(super) fn retire(&mut self, cell: Address) {
        self.record(Event::Returned(cell));
        if F::IS_CAREFUL && self.bookkeeping.journal.is_some() {
            self.words[self.slot(cell)] = Word::erased(Address::ZERO);
            return self.bookkeeping.quarantine.push_back(cell);
        }
        self.words[self.slot(cell)] = Word::erased(self.words[H2.index()].link());
        self.words[H2.index()].set_link(cell);
    }

    /// Returns a cell that a program has named, and gives the word that it held.
    #[inline(always)]
    pub fn erase_cell(&mut self, cell: Address) -> Result<Word, Fault> {
        if map::is_system(cell) {
            cold_path();
            return Err(Fault::Protected(cell));
        }
        let word = self.words[self.slot(cell)];
        if word.is_available() {
            self.record(Event::Returned(cell));
            cold_path();
            return Err(Fault::AlreadyErased(cell));
        }
        self.retire(cell);
        Ok(word)
    }

    /// Pushes a copy of a cell's word on to that cell's own list.
    #[inline(always)]
    pub fn preserve(&mut self, cell: Address) -> Result<(), Fault> {
        let word = *self.writable(cell)?;
        let copy = self.take(word)?;
        self.words[self.slot(cell)].set_link(copy);
        Ok(())
    }

    /// Restoring a cell that has no push down list makes it a termination cell (manual 9.4).
    #[inline(always)]
    pub fn restore(&mut self, cell: Address) -> Result<(), Fault> {
        let next = self.link_of(cell);
        if next.ends_list() {
            cold_path();
            if cell == H0 {
                return Err(Fault::Empty(H0));
            }
            self.words[self.slot(cell)] = Word::TERMINATION;
            return Ok(());
        }
        self.words[self.slot(cell)] = self.words[self.slot(next)];
        if F::IS_CAREFUL && !map::is_system(cell) {
            self.retire(next)
        } else {
            self.give(next)
        }
        Ok(())
    }

    /// Preserves a system cell and puts a symbol in it.
    #[inline(always)]
    pub fn push_on(&mut self, cell: Address, symb: Symb) -> Result<(), Fault> {
        let below = self.take(self.words[cell.index()])?;
        self.words[cell.index()] = Word::holding(symb, below);
        Ok(())
    }

    /// Moves the symbol out of a system cell.
    #[inline(always)]
    pub fn pop_from(&mut self, cell: Address) -> Result<Symb, Fault> {
        let top = self.words[cell.index()];
        let below = self.narrow(top.link());
        if below == Address::ZERO {
            cold_path();
            return Err(Fault::Empty(cell));
        }
        self.words[cell.index()] = self.words[self.slot(below)];
        self.give(below);
        Ok(top.symb())
    }

    /// Moves the symbol out of one system cell and pushes it on another. The cell that the restore
    /// frees is the one that the preserve would take, so available space is left alone.
    #[inline(always)]
    pub fn move_down(&mut self, from: Address, to: Address) -> Result<Symb, Fault> {
        let top = self.words[from.index()];
        let cell = self.narrow(top.link());
        if cell == Address::ZERO {
            cold_path();
            return Err(Fault::Empty(from));
        }
        self.record(Event::Returned(cell));
        self.record(Event::Taken(cell));
        self.words[from.index()] = self.words[self.slot(cell)];
        self.words[self.slot(cell)] = self.words[to.index()];
        self.words[to.index()] = Word::holding(top.symb(), cell);
        Ok(top.symb())
    }

    #[inline(always)]
    pub fn push(&mut self, symb: Symb) -> Result<(), Fault> {
        self.push_on(H0, symb)
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Result<Symb, Fault> {
        self.pop_from(H0)
    }

    /// Moves (0) out of H0, for the cell that it names.
    #[inline(always)]
    pub fn pop_name(&mut self) -> Result<Address, Fault> {
        Ok(self.pop()?.address())
    }

    /// The symbol in H0, which is 0 before any input.
    #[inline(always)]
    pub fn top(&self) -> Symb {
        self.words[H0.index()].symb()
    }

    #[inline(always)]
    pub fn replace_top(&mut self, symb: Symb) {
        self.words[H0.index()].overwrite_symb(symb);
    }

    /// The inputs (0), (1) ... of a process, left in H0 so that a trap finds them there.
    #[inline(always)]
    pub fn inputs<const N: usize>(&self) -> Result<[Symb; N], Fault> {
        let mut inputs = [Symb::ZERO; N];
        let mut word = self.words[H0.index()];
        for input in &mut inputs {
            if word.link() == Address::ZERO {
                cold_path();
                return Err(Fault::Empty(H0));
            }
            (*input, word) = (word.symb(), self.words[self.slot(word.link())]);
        }
        Ok(inputs)
    }

    /// The cell that input (0) names.
    #[inline(always)]
    pub fn input_name(&self) -> Result<Address, Fault> {
        Ok(self.inputs::<1>()?[0].address())
    }

    /// Removes `count` inputs from H0.
    #[inline(always)]
    pub fn discard(&mut self, count: usize) -> Result<(), Fault> {
        for _ in 0..count {
            self.pop()?;
        }
        Ok(())
    }

    /// Puts one output in place of `count` inputs.
    #[inline(always)]
    pub fn output(&mut self, count: usize, symb: Symb) -> Result<(), Fault> {
        self.discard(count - 1)?;
        self.replace_top(symb);
        Ok(())
    }

    /// Whether H5 is plus.
    #[inline(always)]
    pub fn h5(&self) -> bool {
        self.narrow(self.words[H5.index()].address()) != MINUS.address()
    }

    #[inline(always)]
    pub fn set_h5(&mut self, is_plus: bool) {
        self.words[H5.index()].overwrite_symb(if is_plus { PLUS } else { MINUS });
    }

    /// The value of an integer data term.
    #[inline(always)]
    pub fn integer(&mut self, cell: Address) -> Result<i64, Fault> {
        self.operand(cell)
            .as_integer()
            .ok_or(Fault::NotA(Expected::Integer, cell))
    }

    /// The integer that a system cell such as W25 names.
    #[inline(always)]
    pub fn setting(&mut self, cell: Address) -> Result<i64, Fault> {
        let term = self.word(cell).address();
        self.operand(term)
            .as_integer()
            .ok_or(Fault::OutOfRange(cell))
    }

    #[inline(always)]
    pub fn set_setting(&mut self, cell: Address, value: i64) -> Result<(), Fault> {
        let term = self.word(cell).address();
        self.set_result(term, Word::integer(value))
    }
}
