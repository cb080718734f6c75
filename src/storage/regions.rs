//! Regional symbols to addresses and back, through the region control words (manual 17.0, 18.2).

use std::collections::BTreeMap;
use std::ops::Range;

use super::{Address, Storage, Symb, Word, map};
use crate::card::q;
use crate::card::{Region, Symbol};
use crate::diagnostic::{Diagnostic, Severity};

/// What is known of the regions besides their control words, which are in storage.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Regions {
    /// This tells, by address, whether a regional cell has been mentioned.
    pub used: Vec<bool>,
    /// The blocks of type-3 cards, which J171 must leave alone too.
    pub reserved: Vec<Range<u32>>,
    /// The cells ever put on available space, by the loader and by J171.
    pub space: u32,
    /// A stray is a symbol beyond the size of its region. These are in the order of their cells.
    pub strays: Vec<Symbol>,
    stray_cells: BTreeMap<Symbol, Address>,
}

/// Where a regional symbol lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Home {
    Cell(Address),
    /// It is beyond its region, and has just been given a cell of its own.
    NewStray(Address),
    /// It is beyond its region, and the cells for such symbols are all taken.
    Nowhere,
}

impl Regions {
    pub fn is_used(&self, cell: Address) -> bool {
        self.used.get(cell.index()) == Some(&true)
    }

    pub fn set_used(&mut self, cell: Address) {
        if self.used.len() <= cell.index() {
            self.used.resize(cell.index() + 1, false);
        }
        self.used[cell.index()] = true;
    }

    pub fn has_strays(&self, region: Region) -> bool {
        let symbols = Symbol::Regional(region, 0)..=Symbol::Regional(region, u32::MAX);
        self.stray_cells.range(symbols).next().is_some()
    }

    pub fn add_stray(&mut self, symbol: Symbol) -> Option<Address> {
        let cell = map::STRAY_CELLS.plus(self.strays.len() as u32);
        if cell >= map::HIGH_STORAGE {
            return None;
        }
        self.strays.push(symbol);
        self.stray_cells.insert(symbol, cell);
        Some(cell)
    }
}

/// The cell that holds a region's origin and size.
pub fn control_word(region: Region) -> Address {
    map::REGION_CONTROL_WORDS.plus(u32::from(region.character().code()))
}

impl Storage {
    /// The origin and size of the block whose control word is in `cell`.
    pub fn block(&self, cell: Address) -> Option<(Address, u32)> {
        self.word(cell).as_block(self.words.len())
    }

    /// The origin and size of a region. It has no cells if a program has spoiled its control word.
    pub fn region(&self, region: Region) -> (Address, u32) {
        self.block(control_word(region)).unwrap_or_default()
    }

    pub fn define_region(&mut self, region: Region, origin: Address, size: u32) {
        self.set_word(control_word(region), Word::block_control(origin, size));
    }

    /// Whether a type-2 card or the system has defined more than its first symbol.
    pub fn is_declared(&self, region: Region) -> bool {
        !(map::AUTOMATIC_REGIONS..map::DOLLAR_REGION).contains(&self.region(region).0)
    }

    /// The cell of a regional symbol, if it has one yet.
    pub fn find(&self, region: Region, number: u32) -> Option<Address> {
        let (origin, size) = self.region(region);
        if number < size {
            return Some(origin.plus(number));
        }
        let stray = Symbol::Regional(region, number);
        self.regions.stray_cells.get(&stray).copied()
    }

    /// The cell of a regional symbol, which is from now on in use.
    pub fn mention(&mut self, region: Region, number: u32) -> Home {
        if let Some(cell) = self.find(region, number) {
            self.regions.set_used(cell);
            if self.word(cell).is_never_used() {
                // J171 has returned it. Only a ring could fail this, and the next take finds that.
                let _ = self.cells().claim(cell);
            }
            return Home::Cell(cell);
        }
        self.regions
            .add_stray(Symbol::Regional(region, number))
            .map_or(Home::Nowhere, Home::NewStray)
    }

    /// The warning for [`Home::NewStray`], or the error for [`Home::Nowhere`].
    pub fn beyond_region(&self, region: Region, number: u32, severity: Severity) -> Diagnostic {
        let size = self.region(region).1;
        let outcome = if severity == Severity::Error {
            "too many such symbols have cells already"
        } else {
            "it gets a cell of its own"
        };
        let message =
            format!("{region}{number} is beyond the {size}-cell {region} region; {outcome}");
        let finding = Diagnostic::new(severity, "beyond-region", message);
        if region.is_system() {
            return finding.help("the manual defines no such symbol: look for a slip");
        }
        finding.help(format!(
            "a type-2 card with {} or more in LINK makes room for it",
            number.saturating_add(1)
        ))
    }

    /// The regional name of a cell, or else its address.
    pub fn name(&self, cell: Address) -> Symbol {
        if let Some(index) = cell.index().checked_sub(map::STRAY_CELLS.index())
            && let Some(&stray) = self.regions.strays.get(index)
        {
            return stray;
        }
        let covering = |region: Region| {
            let (origin, size) = self.region(region);
            let number = cell.0.checked_sub(origin.0)?;
            (number < size).then_some(Symbol::Regional(region, number))
        };
        Region::all()
            .find_map(covering)
            .unwrap_or(Symbol::Internal(cell.0))
    }

    /// A symbol as it is printed: a local one by its address, since its 9-number is gone.
    pub fn spell(&self, symb: Symb) -> Symbol {
        match symb.q() {
            q::LOCAL => Symbol::Internal(symb.address().0),
            _ => self.name(symb.address()),
        }
    }

    /// The symbol for a cell: regional if a region covers it, and internal otherwise.
    pub fn symb_for(&self, cell: Address) -> Symb {
        match self.name(cell) {
            Symbol::Regional(..) => Symb::regional(cell),
            _ => Symb::internal(cell),
        }
    }
}
