//! The elementary operations: taking and returning cells, preserve and restore, H0 and H5.

use std::hint::cold_path;
use std::marker::PhantomData;

use super::map::{self, H0, H2, H5, RESERVE};
use super::word::SYMB_BITS;
use super::{Address, Audit, Bookkeeping, Event, Expected, Fault, Symb, Word, Words};

/// The interpreter and the processes are compiled in three forms, so that a run pays only for
/// what it uses.
pub trait Form {
    /// Whether it keeps up an audit and a trace.
    const IS_CAREFUL: bool = false;
    /// Whether storage has the usual size, so that an address has just 16 bits.
    const IS_USUAL_SIZE: bool = false;
}

/// The form for an ordinary run, which has no audit and no trace.
pub struct Fast;
/// The same for a storage of more than the usual size.
pub struct Large;
/// The form that serves any run.
pub struct Careful;

impl Form for Fast {
    const IS_USUAL_SIZE: bool = true;
}

impl Form for Large {}

impl Form for Careful {
    const IS_CAREFUL: bool = true;
}

/// Storage as a process sees it.
///
/// Its small methods are always inlined, so that the interpreter keeps its state in registers.
pub struct Cells<'a, F: Form = Careful> {
    /// These include the padding of [`Words`].
    pub(super) words: &'a mut [Word],
    count: usize,

    /// The interpreter stops between two instructions once this is not positive.
    pub cycles_left: &'a mut i64,
    pub(super) bookkeeping: &'a mut Bookkeeping,
    form: PhantomData<F>,
}

/// The body of a process that is called out of line. It takes the parts of [`Cells::over`], which
/// fit in the host's registers.
pub type Body = fn(&mut [Word], usize, &mut i64, &mut Bookkeeping) -> Result<(), Fault>;

const PLUS: Symb = Symb::regional(map::PLUS);
const MINUS: Symb = Symb::regional(map::MINUS);

impl<'a, F: Form> Cells<'a, F> {
    #[inline(always)]
    pub fn new(
        words: &'a mut Words,
        cycles_left: &'a mut i64,
        bookkeeping: &'a mut Bookkeeping,
    ) -> Self {
        let count = words.len();
        Cells::over(&mut words.padded, count, cycles_left, bookkeeping)
    }

    /// Makes a view of the first `count` of some padded words.
    #[inline(always)]
    pub fn over(
        words: &'a mut [Word],
        count: usize,
        cycles_left: &'a mut i64,
        bookkeeping: &'a mut Bookkeeping,
    ) -> Self {
        // The length is derived in a way that shows the compiler that no bounds check can fail.
        let mask = match F::IS_USUAL_SIZE {
            true => map::USUAL_CELLS as u32 - 1,
            false => SYMB_BITS >> (SYMB_BITS.count_ones() - words.len().trailing_zeros()),
        };
        debug_assert_eq!(mask as usize + 1, words.len());
        assert!(mask >= map::USUAL_CELLS as u32 - 1);
        Cells {
            words: &mut words[..mask as usize + 1],
            count,
            cycles_left,
            bookkeeping,
            form: PhantomData,
        }
    }

    /// The number of cells in storage.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The number of words with the padding.
    #[inline(always)]
    pub fn slots(&self) -> usize {
        if F::IS_USUAL_SIZE {
            map::USUAL_CELLS
        } else {
            self.words.len()
        }
    }

    /// Gives the same address. The mask changes nothing, but proves that it is in range.
    #[inline(always)]
    pub fn masked(&self, cell: Address) -> Address {
        debug_assert!(cell.index() < self.count, "cell {cell} is beyond storage");
        Address(cell.0 & (self.slots() - 1) as u32)
    }

    /// Gives a word without counting that as a use of its cell.
    #[inline(always)]
    pub fn peek(&self, cell: Address) -> Word {
        self.words[..self.slots()][self.masked(cell).index()]
    }

    /// Gives a cell to change, without counting that as a use of it.
    #[inline(always)]
    pub fn at(&mut self, cell: Address) -> &mut Word {
        let (slots, cell) = (self.slots(), self.masked(cell));
        &mut self.words[..slots][cell.index()]
    }

    /// A cell at a fixed address.
    #[inline(always)]
    pub fn system(&mut self, cell: Address) -> &mut Word {
        &mut self.words[cell.index()]
    }

    /// Calls a long operation with a copy of the countdown, so that the interpreter's own can stay
    /// in a register.
    #[inline(always)]
    pub fn out_of_line<T>(
        &mut self,
        body: impl FnOnce(&mut [Word], usize, &mut i64, &mut Bookkeeping) -> T,
    ) -> T {
        let mut cycles_left = *self.cycles_left;
        let result = body(self.words, self.count, &mut cycles_left, self.bookkeeping);
        *self.cycles_left = cycles_left;
        result
    }

    #[inline(always)]
    pub fn audit(&mut self) -> Option<&mut Audit> {
        if F::IS_CAREFUL {
            self.bookkeeping.audit.as_deref_mut()
        } else {
            None
        }
    }

    #[inline(always)]
    pub(super) fn record(&mut self, event: Event) {
        if F::IS_CAREFUL
            && let Some(audit) = self.audit()
        {
            audit.record(event);
        }
    }

    #[inline(always)]
    pub fn word(&mut self, cell: Address) -> Word {
        self.record(Event::Used(cell));
        self.peek(cell)
    }

    /// The cell that the SYMB of `cell` names.
    #[inline(always)]
    pub fn symb_of(&mut self, cell: Address) -> Address {
        let symb = self.at(cell).without_link().address();
        self.masked(symb)
    }

    #[inline(always)]
    pub fn link_of(&mut self, cell: Address) -> Address {
        let link = self.cell(cell).link();
        self.masked(link)
    }

    #[inline(always)]
    pub fn cell(&mut self, cell: Address) -> &mut Word {
        self.record(Event::Used(cell));
        self.at(cell)
    }

    /// A cell that a program names for changing, which must not be the termination cell.
    #[inline(always)]
    pub fn writable(&mut self, cell: Address) -> Result<&mut Word, Fault> {
        if self.masked(cell) == Address::ZERO {
            cold_path();
            return Err(Fault::Unwritable);
        }
        Ok(self.cell(cell))
    }

    /// Takes the first cell of available space and puts `word` in it.
    #[inline(always)]
    pub fn take(&mut self, word: Word) -> Result<Address, Fault> {
        let cell = self.masked(self.words[H2.index()].link());
        if cell == Address::ZERO {
            cold_path();
            return self.out_of_line(|words, count, cycles_left, bookkeeping| {
                Cells::<F>::over(words, count, cycles_left, bookkeeping).take_spare(word)
            });
        }
        Ok(self.take_first(cell, word))
    }

    #[inline(always)]
    fn take_first(&mut self, cell: Address, word: Word) -> Address {
        self.record(Event::Taken(cell));
        let next = self.at(cell).link();
        *self.at(cell) = word;
        self.words[H2.index()].set_link(next);
        cell
    }

    /// Takes a cell when H2 is empty: from an audit's quarantine, or else from the reserve.
    #[cold]
    #[inline(never)]
    fn take_spare(&mut self, word: Word) -> Result<Address, Fault> {
        if F::IS_CAREFUL
            && let Some(oldest) = self.bookkeeping.quarantine.pop_front()
        {
            self.record(Event::Taken(oldest));
            *self.at(oldest) = word;
            return Ok(oldest);
        }
        let cell = self.words[RESERVE.index()].link();
        if cell == Address::ZERO {
            return Err(Fault::NoSpace);
        }
        self.words[RESERVE.index()].set_link(Address::ZERO);
        self.bookkeeping.is_space_exhausted = true;
        self.interrupt();
        Ok(self.take_first(cell, word))
    }

    /// Returns a cell to the front of available space.
    #[inline(always)]
    pub fn give(&mut self, cell: Address) {
        debug_assert!(cell != Address::ZERO, "0 would cut available space short");
        self.record(Event::Returned(cell));
        let first = self.words[H2.index()].link();
        self.at(cell).set_link(first);
        self.words[H2.index()].set_link(cell);
    }

    /// Returns a cell whose name a program may still hold.
    #[inline(always)]
    pub(super) fn retire(&mut self, cell: Address) {
        self.record(Event::Returned(cell));
        if self.audit().is_some() {
            *self.at(cell) = Word::erased(Address::ZERO);
            return self.bookkeeping.quarantine.push_back(cell);
        }
        *self.at(cell) = Word::erased(self.words[H2.index()].link());
        self.words[H2.index()].set_link(cell);
    }

    /// Returns a cell that a program has named, and gives the word that it held.
    #[inline(always)]
    pub fn erase_cell(&mut self, cell: Address) -> Result<Word, Fault> {
        if map::is_system(cell) {
            cold_path();
            return Err(Fault::Protected(cell));
        }
        let word = self.peek(cell);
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
        self.at(cell).set_link(copy);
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
            *self.at(cell) = Word::TERMINATION;
            return Ok(());
        }
        *self.at(cell) = self.peek(next);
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
        let below = self.masked(top.link());
        if below == Address::ZERO {
            cold_path();
            return Err(Fault::Empty(cell));
        }
        self.words[cell.index()] = self.peek(below);
        self.give(below);
        Ok(top.symb())
    }

    /// Moves the symbol out of one system cell and pushes it on another. The cell that the restore
    /// frees is the one that the preserve would take, so available space is left alone.
    #[inline(always)]
    pub fn move_down(&mut self, from: Address, to: Address) -> Result<Symb, Fault> {
        let top = self.words[from.index()];
        let cell = self.masked(top.link());
        if cell == Address::ZERO {
            cold_path();
            return Err(Fault::Empty(from));
        }
        self.record(Event::Returned(cell));
        self.record(Event::Taken(cell));
        self.words[from.index()] = self.peek(cell);
        *self.at(cell) = self.words[to.index()];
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
            (*input, word) = (word.symb(), self.peek(word.link()));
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
        self.masked(self.words[H5.index()].address()) != MINUS.address()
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
