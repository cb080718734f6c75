//! The machine's storage: an array of cells, each holding one [`Word`], and the operations on lists.
//!
//! Everything that a program can see is in that array, as it was on the 7090. Available space is a
//! real free list whose head is H2, and H0, H1 and the W's are real push down lists. [`map`] tells
//! where things lie. [`Storage`] owns the array, and [`Cells`] is the view through which a process
//! changes it.

mod audit;
mod auxiliary;
mod bookkeeping;
mod cells;
mod fault;
mod lists;
pub mod map;
mod meter;
mod print_line;
mod regions;
mod sources;
mod space;
mod structures;
mod terms;
mod word;
mod words;

use audit::Event;
pub use audit::{Audit, Misuse, MisuseKind, State};
pub use auxiliary::{Auxiliary, BufferLoad, Filed, Speed};
use bookkeeping::Bookkeeping;
pub use cells::{Body, Careful, Cells, Fast, Form, Large};
pub use fault::{Expected, Fault};
use meter::Meter;
pub use print_line::PrintLine;
pub use regions::{Home, Regions, control_word};
pub use sources::{Source, Sources};
use terms::Terms;
pub use word::{Address, Symb, Word};
pub use words::Words;

use crate::card::{DataTerm, Region};

/// The first value of the integer that W10 names.
pub const FIRST_RANDOM_NUMBER: i64 = 123_456_789;

/// The integer that each of these system cells names at the start of a job.
const SETTINGS: [(Address, i64); 19] = [
    (map::RANDOM_NUMBER, FIRST_RANDOM_NUMBER),
    (map::INPUT_MODE, 0),
    (map::OUTPUT_MODE, 0),
    (map::READ_UNIT, 0),
    (map::WRITE_UNIT, 0),
    (map::PRINT_UNIT, 0),
    (map::PRINT_COLUMN, 1),
    (map::PRINT_SPACING, 1),
    (map::ENTRY_COLUMN, 1),
    (map::FIELD_LENGTH, 0),
    (map::TRACE_MODE, 2),
    (map::RESERVED_SPACE, 10),
    (Speed::Slow.obsolete_cell(), 0),
    (Speed::Slow.used_cell(), 0),
    (Speed::Slow.density_cell(), 25),
    (Speed::Fast.obsolete_cell(), 0),
    (Speed::Fast.used_cell(), 0),
    (Speed::Fast.density_cell(), 25),
    (map::FORMAT, 0),
];

/// The width of the standard line, unless a job sets another (manual 16.0).
pub const USUAL_PRINT_COLUMNS: usize = 120;

/// All the cells of one machine, with what is known of them besides their words.
#[derive(Debug)]
pub struct Storage {
    /// The word of each cell, by address. There are never fewer than [`map::USUAL_CELLS`].
    pub words: Words,
    pub regions: Regions,
    pub auxiliary: Auxiliary,
    pub sources: Sources,
    /// The cycles that the interpreter may still run.
    pub cycles_left: i64,
    /// The work that the job has done up to the meter's last renewal. [`meter`] explains work.
    pub work: u64,
    pub bookkeeping: Bookkeeping,
}

/// Implements `Clone` field by field, so that `clone_from` uses the buffers that are there already.
/// A search through many runs copies a machine thousands of times a second.
macro_rules! clone_by_fields {
    ($type:ident: $($field:ident)*) => {
        impl Clone for $type {
            fn clone(&self) -> $type {
                $type { $($field: self.$field.clone()),* }
            }

            fn clone_from(&mut self, source: &$type) {
                $(self.$field.clone_from(&source.$field);)*
            }
        }
    };
}
pub(crate) use clone_by_fields;

clone_by_fields!(Storage: words regions auxiliary sources cycles_left work bookkeeping);

impl Storage {
    /// Makes a storage that has the system cells, but no regions and no available space yet.
    pub fn new() -> Storage {
        let mut storage = Storage::with_words(Words::empty(map::USUAL_CELLS));

        storage.set_word(Address::ZERO, Word::TERMINATION);
        storage.define_system_regions();
        storage.set_system_cells();
        storage
    }

    pub fn with_words(words: Words) -> Storage {
        Storage {
            words,
            regions: Regions::default(),
            auxiliary: Auxiliary::default(),
            sources: Sources::default(),
            cycles_left: 0,
            work: 0,
            bookkeeping: Bookkeeping::default(),
        }
    }

    fn define_system_regions(&mut self) {
        for region in Region::all() {
            let code = u32::from(region.character().code());
            self.define_region(region, map::AUTOMATIC_REGIONS.plus(code), 1);
        }
        self.define_region(Region::DOLLAR, map::DOLLAR_REGION, map::DOLLAR_CELLS);
        self.define_region(Region::H, map::H0, map::H_CELLS);
        self.define_region(Region::W, map::w(0), map::W_CELLS);
        self.define_region(Region::J, map::NO_OPERATION, map::J_CELLS);
        for primitive in (0..map::J_CELLS).map(map::j) {
            self.set_word(primitive, Word::primitive(primitive));
        }
    }

    fn set_system_cells(&mut self) {
        for (cell, value) in SETTINGS {
            let term = map::SYSTEM_TERMS.plus(cell.0 - map::w(0).0);
            self.set_word(term, Word::integer(value));
            self.set_symb(cell, Symb::internal(term));
        }
        for term in [map::H3, map::REMAINDER, map::TRAP_CYCLE] {
            self.set_word(term, Word::integer(0));
        }
        for cell in map::MONITOR_ROUTINES {
            self.set_symb(cell, Symb::regional(map::NO_OPERATION));
        }
        for speed in [Speed::Fast, Speed::Slow] {
            let routine = speed.compacting_routine();
            self.set_word(routine, Word::primitive(routine));
            self.set_symb(speed.compacting_cell(), Symb::internal(routine));
        }
        self.set_symb(map::H5, Symb::regional(map::PLUS));
        self.set_symb(map::CURRENT_SPACE, Symb::regional(map::H2));
        self.set_symb(map::ERROR_TRAP, Symb::internal(map::TRAP_LIST));

        self.set_symb(map::PRINT_LINE, Symb::internal(map::STANDARD_LINE));
        self.set_standard_line(USUAL_PRINT_COLUMNS);

        self.set_symb(map::POST_MORTEM, Symb::internal(map::POST_MORTEM_LIST));
        let shown = [map::H0, map::H3, map::H5]
            .into_iter()
            .chain((0..10).map(map::w));
        for (offset, list) in (0..).zip(shown) {
            let cell = map::POST_MORTEM_LIST.plus(offset + 1);
            self.words[map::POST_MORTEM_LIST.plus(offset).index()].set_link(cell);
            self.set_symb(cell, Symb::regional(list));
        }
    }

    /// Starts new countdowns: of `cycles`, and of the work that is left under `work_limit`.
    #[inline]
    pub fn start_meter(&mut self, cycles: i64, work_limit: u64) {
        self.work += self.bookkeeping.meter.work_done();
        self.cycles_left = cycles;
        self.bookkeeping.meter = Meter::new(cycles, work_limit.saturating_sub(self.work));
    }

    /// Starts the countdown of work again, so that many short walks are not taken for an endless
    /// one.
    pub fn renew_meter(&mut self) {
        self.start_meter(0, u64::MAX);
    }

    /// The operations on cells and lists.
    #[inline]
    pub fn cells(&mut self) -> Cells<'_> {
        Cells::new(
            &mut self.words,
            &mut self.cycles_left,
            &mut self.bookkeeping,
        )
    }

    pub fn word(&self, cell: Address) -> Word {
        self.words.padded[cell.index()]
    }

    pub fn set_word(&mut self, cell: Address, word: Word) {
        debug_assert!(word.fits(self.words.len()), "{word:?} names no cell");
        self.words.padded[cell.index()] = word;
    }

    pub fn set_symb(&mut self, cell: Address, symb: Symb) {
        self.words[cell.index()].set_symb(symb);
    }

    /// The data term in a cell. A primitive has the Q of a negative term, but is none.
    pub fn term(&self, cell: Address) -> Option<DataTerm> {
        let is_primitive = (map::NO_OPERATION..map::STRAY_CELLS).contains(&cell)
            && self.word(cell).address() == cell;
        self.term_in_list(cell, Word::PROCESSED)
            .filter(|_| !is_primitive)
    }

    /// The cells that cards have filled, and the most that were in use at once.
    ///
    /// Cells are returned to the front of H2, so one that was never used is taken only when all
    /// the used ones are in use again. Counting the rest gives the peak at no cost to the run.
    pub fn cells_loaded_and_most_in_use(&self) -> (u64, u64) {
        let is_regional = |&(cell, _): &(Address, _)| self.regions.is_used(cell);
        let loaded = self.sources.cells().count();
        let regional = self.sources.cells().filter(is_regional).count();
        let never_used = self.words.iter().filter(|it| it.is_never_used()).count();
        let most = (self.regions.space as usize + regional).saturating_sub(never_used);
        (loaded as u64, most.max(loaded) as u64)
    }

    /// The words of a list from its head on. If the list is a ring, which is a list that links back
    /// into itself, the words repeat for a while and then end.
    pub fn walk(&self, head: Address) -> impl Iterator<Item = (Address, Word)> {
        let next = move |&(cell, word, above): &(Address, Word, Word)| {
            let is_last = word.link().ends_list()
                || (cell == head && word.is_block_control())
                || self.bookkeeping.terms.is_term(cell, word, above);
            (!is_last).then(|| (word.link(), self.word(word.link()), word))
        };
        std::iter::successors(Some((head, self.word(head), Word::PROCESSED)), next)
            .map(|(cell, word, _)| (cell, word))
            .take(self.words.len())
    }
}
