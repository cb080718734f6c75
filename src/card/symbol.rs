//! Symbols as the programmer writes them (manual 1.3).

use std::fmt;
use std::sync::LazyLock;

use crate::bcd::Bcd;

/// A region, by its character: any but a digit or the blank.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Region(Bcd);

/// A symbol as a card has it: regional (`A1`), local to its structure (`9-1`), or internal (`128`).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Regional(Region, u32),
    Local(u32),
    Internal(u32),
}

impl Region {
    pub const H: Region = Region(Bcd::from_code(0o30));
    pub const J: Region = Region(Bcd::from_code(0o41));
    pub const W: Region = Region(Bcd::from_code(0o66));
    /// Set aside for the installation (manual 4.1).
    pub const DOLLAR: Region = Region(Bcd::from_code(0o53));

    pub fn new(character: Bcd) -> Option<Region> {
        let is_region = character.digit().is_none() && !matches!(character.to_char(), ' ' | '?');
        is_region.then_some(Region(character))
    }

    pub fn from_char(character: char) -> Option<Region> {
        Bcd::from_char(character).and_then(Region::new)
    }

    /// The manual's 36 regions and `'`, in the order of their codes.
    pub fn all() -> impl Iterator<Item = Region> {
        static ALL: LazyLock<Vec<Region>> =
            LazyLock::new(|| Vec::from_iter((0..64).map(Bcd::from_code).filter_map(Region::new)));
        ALL.iter().copied()
    }

    pub fn character(self) -> Bcd {
        self.0
    }

    /// H, J and W, which no type-2 card may define.
    pub fn is_system(self) -> bool {
        matches!(self, Region::H | Region::J | Region::W)
    }
}

impl Symbol {
    /// The termination symbol.
    pub const ZERO: Symbol = Symbol::Internal(0);
    pub const H0: Symbol = Symbol::Regional(Region::H, 0);
    pub const H1: Symbol = Symbol::Regional(Region::H, 1);
    pub const H5: Symbol = Symbol::Regional(Region::H, 5);
}

impl fmt::Display for Region {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0.to_char())
    }
}

/// The manual's spelling: `A0`, `9-1`, `128`.
impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match self {
            Symbol::Regional(region, number) => format!("{region}{number}"),
            Symbol::Local(number) => format!("9-{number}"),
            Symbol::Internal(number) => number.to_string(),
        })
    }
}

impl Symbol {
    /// Its region's BCD code and its number, as tapes hold them. The digit 9 stands for the region
    /// of a local symbol, and 0 for that of an internal one.
    pub fn to_code(self) -> (u8, u32) {
        match self {
            Symbol::Regional(region, number) => (region.0.code(), number),
            Symbol::Local(number) => (9, number),
            Symbol::Internal(number) => (0, number),
        }
    }

    pub fn from_code(code: u8, number: u32) -> Option<Symbol> {
        Some(match code {
            9 => Symbol::Local(number),
            0 => Symbol::Internal(number),
            _ => Symbol::Regional(Region::new(Bcd::from_code(code))?, number),
        })
    }

    /// The spelling for a five-column field, if one fits and reads back the same.
    pub fn field_text(self) -> Option<String> {
        let text = match self {
            Symbol::Local(number @ 1000..) => format!("9{number}"),
            // A 9 in the leftmost column would make it local.
            Symbol::Internal(number) if number.to_string().starts_with('9') => {
                format!(" {number}")
            }
            symbol => symbol.to_string(),
        };
        (text.len() <= 5).then_some(text)
    }
}
