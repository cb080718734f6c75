//! Fast and slow auxiliary storage, for data list structures and for routines (manual 10).

use std::collections::{BTreeMap, HashMap};

use super::{Address, Expected, Fault, Storage, Symb, Word, map};
use crate::card::q;

/// One of the two systems of auxiliary storage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Speed {
    Fast,
    Slow,
}

/// A structure in relocatable form: its lists in print order, with each local symbol standing for
/// the number of a list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Filed {
    pub speed: Speed,
    pub lists: Vec<Vec<Word>>,
}

/// The routines of one type-6 or type-7 set, as they lie in the buffer, with their source numbers.
pub type BufferLoad = Vec<(Word, u32)>;

/// Everything that is on auxiliary storage.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Auxiliary {
    /// Each structure is kept by the address of its head, which stays in main storage.
    pub filed: BTreeMap<Address, Filed>,
    /// This is the total size of `filed`.
    pub words_filed: usize,
    /// The origin and size of the auxiliary routines buffer.
    pub buffer: (Address, u32),
    pub loads: Vec<BufferLoad>,
}

impl Speed {
    pub fn of(control_word: Word) -> Speed {
        if control_word.q() == q::FAST_AUXILIARY {
            Speed::Fast
        } else {
            Speed::Slow
        }
    }

    pub fn q(self) -> u8 {
        match self {
            Speed::Fast => q::FAST_AUXILIARY,
            Speed::Slow => q::SLOW_AUXILIARY,
        }
    }

    /// The cell that counts obsolete structures. The next three hold this system's other settings.
    pub const fn obsolete_cell(self) -> Address {
        match self {
            Speed::Fast => map::FAST_AUXILIARY,
            Speed::Slow => map::SLOW_AUXILIARY,
        }
    }

    pub const fn used_cell(self) -> Address {
        self.obsolete_cell().plus(1)
    }

    pub const fn density_cell(self) -> Address {
        self.obsolete_cell().plus(2)
    }

    pub fn compacting_cell(self) -> Address {
        self.obsolete_cell().plus(3)
    }

    /// The primitive that the compacting cell names at first.
    pub fn compacting_routine(self) -> Address {
        map::j(if self == Speed::Fast { 231 } else { 230 })
    }
}

impl Filed {
    pub fn words(&self) -> usize {
        self.lists.iter().map(Vec::len).sum()
    }
}

impl Storage {
    /// Files a structure and erases it in main storage, but for its head.
    pub fn file(&mut self, head: Address, speed: Speed) -> Result<(), Fault> {
        if map::is_system(head) {
            return Err(Fault::Protected(head));
        }
        let lists = loop {
            let lists = self.cells().lists_of(head)?;
            let heads = lists.iter().map(|list| list[0]);
            let filed: Vec<Address> = heads.filter(|&it| self.word(it).is_filed()).collect();
            if filed.is_empty() {
                break lists;
            }
            for list in filed {
                self.move_in(list)?;
            }
        };
        let numbers: HashMap<Address, u32> = lists.iter().map(|list| list[0]).zip(0..).collect();
        let relocatable = |cell: &Address| match self.word(*cell) {
            word if word.symb().is_local() => {
                word.with_symb(Symb::local(Address(numbers[&word.address()])))
            }
            word => word,
        };
        // Only a data term keeps the bits of its LINK.
        let image_of = |list: &Vec<Address>| {
            let mut above = Word::PROCESSED;
            let word_of = |cell: &Address| {
                let is_term = self.term_in_list(*cell, above).is_some();
                above = self.word(*cell);
                if is_term {
                    above
                } else {
                    relocatable(cell).with_link(Address::ZERO)
                }
            };
            list.iter().map(word_of).collect()
        };
        let image = Filed {
            speed,
            lists: lists.iter().map(image_of).collect(),
        };

        self.drop_filed(head)?;
        // Erasing the structure from its head would take the head too.
        let is_list = self.term_in_list(head, Word::PROCESSED).is_none();
        let body = is_list.then_some(self.word(head).link());
        for list in lists.iter().skip(1).map(|list| list[0]).chain(body) {
            self.cells().erase_list(list)?;
        }
        self.set_word(head, Word::filed(speed.q()));
        self.auxiliary.words_filed += image.words();
        self.auxiliary.filed.insert(head, image);
        self.add_to_setting(speed.used_cell(), 1)
    }

    /// Brings a filed structure back, which leaves its image obsolete.
    pub fn move_in(&mut self, head: Address) -> Result<(), Fault> {
        self.read_filed(head, head)?;
        self.drop_filed(head)
    }

    fn drop_filed(&mut self, head: Address) -> Result<(), Fault> {
        let Some(image) = self.auxiliary.filed.remove(&head) else {
            return Ok(());
        };
        self.auxiliary.words_filed -= image.words();
        self.add_to_setting(image.speed.obsolete_cell(), 1)
    }

    /// Builds the structure filed under `head` in main storage, with the cell `into` as its head.
    /// It takes no cells if it fails.
    pub fn read_filed(&mut self, head: Address, into: Address) -> Result<(), Fault> {
        let image = self.auxiliary.filed.get(&head).cloned();
        let image = image.ok_or(Fault::NotA(Expected::List, head))?;
        let mut cells = self.cells();
        let mut places = vec![into];
        while places.len() < image.words() {
            match cells.add_work(1).and_then(|()| cells.take(Word::EMPTY)) {
                Ok(cell) => places.push(cell),
                Err(fault) => {
                    places[1..].iter().rev().for_each(|&cell| cells.give(cell));
                    return Err(fault);
                }
            }
        }
        let (heads, bodies) = places.split_at(image.lists.len());
        let mut bodies = bodies.iter().copied();
        for (list, &head) in image.lists.iter().zip(heads) {
            let mut cell = head;
            for (index, &word) in list.iter().enumerate() {
                // The last word has no LINK, unless it is a data term.
                let is_last = index + 1 == list.len();
                let next = if is_last { None } else { bodies.next() }.unwrap_or_default();
                let word = match word {
                    _ if word.is_term() && is_last => word,
                    _ if word.symb().is_local() => word
                        .with_symb(Symb::local(heads[word.address().index()]))
                        .with_link(next),
                    _ => word.with_link(next),
                };
                *cells.cell(cell) = word;
                if !is_last {
                    cells.bookkeeping.terms.note_standard(cell, word);
                } else if index > 0 && word.is_term() && word.link() != Address::ZERO {
                    cells.bookkeeping.terms.note_in_list_cell(cell, word);
                }
                cell = next;
            }
        }
        Ok(())
    }

    /// Drops the images of the filed structures that have just been erased.
    pub fn drop_erased_files(&mut self) -> Result<(), Fault> {
        std::mem::take(&mut self.bookkeeping.erased_files)
            .into_iter()
            .try_for_each(|head| self.drop_filed(head))
    }

    /// Purges the obsolete structures of one system.
    pub fn compact(&mut self, speed: Speed) -> Result<(), Fault> {
        let obsolete = self.cells().setting(speed.obsolete_cell())?;
        self.add_to_setting(speed.used_cell(), -obsolete)?;
        self.add_to_setting(speed.obsolete_cell(), -obsolete)
    }

    /// The buffer-load of the control word that H4 names, if H4 names one.
    pub fn current_load(&self) -> Option<usize> {
        self.load_of(self.word(map::H4).address())
    }

    pub fn load_of(&self, control_word: Address) -> Option<usize> {
        let word = self.word(control_word);
        let load = word.link().index();
        (word.p() == 0 && word.is_auxiliary() && load < self.auxiliary.loads.len()).then_some(load)
    }

    /// Copies the current buffer-load, if there is one, into the buffer.
    pub fn bring_in_current(&mut self) {
        let Some(load) = self.current_load() else {
            return;
        };
        let origin = self.auxiliary.buffer.0;
        for (offset, &(word, source)) in (0..).zip(&self.auxiliary.loads[load]) {
            self.words[origin.plus(offset).index()] = word;
            self.sources.set_number(origin.plus(offset), source);
        }
    }

    fn add_to_setting(&mut self, cell: Address, change: i64) -> Result<(), Fault> {
        let count = self.cells().setting(cell)?;
        self.cells().set_setting(cell, count + change)
    }
}
