//! Main and auxiliary storage: a flat array of words, of which H2 is a real free list and H0, H1
//! and the W's are real push down lists.

mod auxiliary;
mod cells;
mod fault;
mod line;
mod lists;
pub mod map;
mod meter;
mod regions;
mod sources;
mod space;
mod structures;
mod terms;
mod word;

pub use auxiliary::{Auxiliary, BufferLoad, Filed, Speed};
pub use cells::{Bench, Cells, Event};
pub use fault::{Expected, Fault};
pub use line::{Line, characters};
use meter::Meter;
pub use regions::{Home, Regions, control_word};
pub use sources::{Source, Sources};
use terms::Terms;
pub use word::{Address, Symb, Word};

use crate::card::{DataTerm, Region};

/// The first value of the integer that W10 names.
pub const FIRST_RANDOM_NUMBER: i64 = 123_456_789;

/// The integers that system cells name at first, by W number.
const SETTINGS: [(u32, i64); 19] = [
    (10, FIRST_RANDOM_NUMBER),
    (16, 0),
    (17, 0),
    (18, 0),
    (19, 0),
    (20, 0),
    (21, 1),
    (22, 1),
    (25, 1),
    (30, 0),
    (31, 2),
    (32, 10),
    (35, 0),
    (36, 0),
    (37, 25),
    (39, 0),
    (40, 0),
    (41, 25),
    (43, 0),
];

/// The width of the standard line, unless a job sets another (manual 16.0).
pub const USUAL_PRINT_COLUMNS: usize = 120;

#[derive(Clone, Debug)]
pub struct Storage {
    /// Never fewer than [`map::USUAL_CELLS`].
    pub words: Vec<Word>,
    pub regions: Regions,
    pub auxiliary: Auxiliary,
    pub sources: Sources,
    /// The cycles that the interpreter may still run.
    pub fuel: i64,
    /// Steps along lists and other labour that counts no cycles, up to the meter's last renewal.
    pub work: u64,
    pub bench: Bench,
}

impl Storage {
    /// The system cells, with no regions and no available space yet.
    pub fn new() -> Storage {
        let mut storage = Storage::with_words(vec![Word::EMPTY; map::USUAL_CELLS]);
        storage.set_word(Address::ZERO, Word::TERMINATION);
        storage.define_system_regions();
        storage.set_system_cells();
        storage
    }

    pub fn with_words(words: Vec<Word>) -> Storage {
        Storage {
            words,
            regions: Regions::default(),
            auxiliary: Auxiliary::default(),
            sources: Sources::default(),
            fuel: 0,
            work: 0,
            bench: Bench::default(),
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
        self.define_region(Region::J, map::j(0), map::J_CELLS);
        for primitive in (0..map::J_CELLS).map(map::j) {
            self.set_word(primitive, Word::new(0, 5, primitive, Address::ZERO));
        }
    }

    fn set_system_cells(&mut self) {
        for (number, value) in SETTINGS {
            let term = map::SYSTEM_TERMS.plus(number);
            self.set_word(term, Word::integer(value));
            self.set_symb(map::w(number), Symb::internal(term));
        }
        for term in [map::H3, map::REMAINDER, map::TRAP_CYCLE] {
            self.set_word(term, Word::integer(0));
        }
        for routine_cell in 12..=15 {
            self.set_symb(map::w(routine_cell), Symb::regional(map::j(0)));
        }
        for speed in [Speed::Fast, Speed::Slow] {
            let routine = speed.compacting_routine();
            self.set_word(routine, Word::new(0, 5, routine, Address::ZERO));
            self.set_symb(speed.compacting_cell(), Symb::internal(routine));
        }
        self.set_symb(map::H5, Symb::regional(map::j(4)));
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

    /// Starts a new allowance of strides, so that many walks are not taken for one ring.
    #[inline]
    pub fn renew_meter(&mut self, fuel: i64) {
        self.work += self.bench.meter.strides_taken();
        (self.fuel, self.bench.meter) = (fuel, Meter::new(fuel));
    }

    /// The operations on lists, for all but the interpreter's own path.
    #[inline]
    pub fn cells(&mut self) -> Cells<'_, true> {
        Cells::new(&mut self.words, &mut self.fuel, &mut self.bench)
    }

    /// The same for the interpreter, which keeps the fuel itself.
    #[inline(always)]
    pub fn fuelled_cells<'a, const CAREFUL: bool>(
        &'a mut self,
        fuel: &'a mut i64,
    ) -> Cells<'a, CAREFUL> {
        Cells::new(&mut self.words, fuel, &mut self.bench)
    }

    pub fn word(&self, cell: Address) -> Word {
        self.words[cell.index()]
    }

    pub fn set_word(&mut self, cell: Address, word: Word) {
        self.words[cell.index()] = word;
    }

    pub fn set_symb(&mut self, cell: Address, symb: Symb) {
        self.words[cell.index()].set_symb(symb);
    }

    /// The data term in a cell. A primitive has the Q of a negative term, but is none.
    pub fn term(&self, cell: Address) -> Option<DataTerm> {
        let is_primitive =
            (map::j(0)..map::STRAY_CELLS).contains(&cell) && self.word(cell).address() == cell;
        self.term_in_list(cell, Word::PROCESSED)
            .filter(|_| !is_primitive)
    }

    /// The cells that cards have filled, and the most that were in use at once.
    ///
    /// Cells are returned to the front of H2, so one that was never used is taken only when all
    /// the used ones are in use again. Counting the rest gives the peak at no cost to the run.
    pub fn cells_loaded_and_most_in_use(&self) -> (u64, u64) {
        let loaded = || {
            self.sources
                .cells(0..self.sources.by_cell.len())
                .map(|(cell, _)| cell)
        };
        let regional = loaded()
            .filter(|cell| self.regions.used.get(cell.index()) == Some(&true))
            .count();
        let never_used = self
            .words
            .iter()
            .filter(|word| word.is_never_used())
            .count();
        let most = (self.regions.space as usize + regional).saturating_sub(never_used);
        (loaded().count() as u64, most.max(loaded().count()) as u64)
    }

    /// The words of a list from its head on. It is safe on a ring, though it then repeats.
    pub fn walk(&self, head: Address) -> impl Iterator<Item = (Address, Word)> {
        let next = move |&(cell, word, above): &(Address, Word, Word)| {
            let is_last = word.link().ends_list()
                || (cell == head && word.is_block_control())
                || self.bench.terms.is_term(cell, word, above);
            (!is_last).then(|| (word.link(), self.word(word.link()), word))
        };
        std::iter::successors(Some((head, self.word(head), Word::PROCESSED)), next)
            .map(|(cell, word, _)| (cell, word))
            .take(self.words.len())
    }
}
