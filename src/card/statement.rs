//! What a card says to the loader (manual 18).

use super::{Card, DataTerm, Field, Region, Sign, Symbol, q};
use crate::diagnostic::Place;

/// The meaning of one card, by its TYPE.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Statement {
    /// Columns 41-61 are blank. This ends a structure for J140, and a set on an alternate unit.
    Blank,
    /// Type 0.
    Word(WordCard),
    /// Type 1, or the listing card, type 4.
    Comment,
    /// Type 2.
    Region(RegionCard),
    /// Type 3.
    Block(BlockCard),
    /// Types 5 to 8.
    Header(Header),
    /// Type 5 with a regional SYMB.
    Start(Symbol),
    /// Type 9. Unit 0 is the hopper.
    First { controlling_unit: u8 },
}

/// What a set holds. P and Q mean one thing in routines and another in data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SetKind {
    Routines,
    Data,
}

/// A card that fills one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WordCard {
    pub name: Option<Symbol>,
    pub contents: Contents,
}

/// What a card puts in its cell. A blank SYMB or LINK is `None`, and names the next card.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contents {
    Instruction {
        p: u8,
        q: u8,
        symb: Option<Symbol>,
        link: Option<Symbol>,
    },
    /// A word of a data list. The loader sets its Q from the kind of symbol.
    Data {
        p: u8,
        symb: Option<Symbol>,
        link: Option<Symbol>,
    },
    Term(DataTerm),
}

/// A type-2 card, which reserves the cells of a region.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RegionCard {
    pub region: Region,
    pub origin: Option<Symbol>,
    pub size: u32,
}

/// A type-3 card, which reserves a block of cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlockCard {
    pub kind: BlockKind,
    /// The cell that becomes the block control word.
    pub name: Option<Symbol>,
    pub origin: Option<Symbol>,
    /// Blank only for available space, where it means all there is.
    pub size: Option<u32>,
}

/// The Q of a type-3 card.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockKind {
    RegionalSymbols,
    /// With `has_text`, the next card is no statement but the text of the line.
    PrintLine {
        has_text: bool,
    },
    Block,
    AuxiliaryBuffer,
    AvailableSpace,
}

/// A card that opens a set of routines or data, and tells how to load it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    pub destination: Destination,
    /// The block to load into.
    pub block: Option<Symbol>,
    /// P: 0 standard, 1 compressed, 2 binary, 3 machine code, 4 restart.
    pub input_mode: u8,
    pub kind: SetKind,
    pub internals: Internals,
    /// Unit 0 here means the controlling unit.
    pub input_unit: u8,
    /// `None` means unit 1W19.
    pub output_unit: Option<u8>,
    pub is_listed: bool,
    /// 0 none, 1 compressed, 2 binary, 3 machine code, 9 standard.
    pub output_mode: u8,
}

/// Where the words of a set go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Destination {
    Main,
    FastAuxiliary,
    SlowAuxiliary,
    /// Type 8: listed and copied, but not loaded.
    Nowhere,
}

/// How a set's internal symbols above 9 are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Internals {
    Symbolic,
    SymbolicAfterReset,
    Absolute,
}

impl Header {
    pub const RESTART_MODE: u8 = 4;
    /// The output mode that asks for a copy in IPL standard form, since 0 asks for none.
    pub const STANDARD_OUTPUT: u8 = 9;
}

impl WordCard {
    /// The symbol in each of its fields. A data term has none but its name.
    #[inline]
    pub fn symbols(&self) -> [(Field, Option<Symbol>); 3] {
        let (symb, link) = match self.contents {
            Contents::Instruction { symb, link, .. } | Contents::Data { symb, link, .. } => {
                (symb, link)
            }
            Contents::Term(_) => (None, None),
        };
        [
            (Field::Name, self.name),
            (Field::Symb, symb),
            (Field::Link, link),
        ]
    }

    /// Its card, or the symbol that is too long for a field. A data term always has its sign, so
    /// that the card reads the same among routines.
    pub fn to_card(self, place: Place) -> Result<Card, Symbol> {
        let text = |symbol: Option<Symbol>| match symbol {
            Some(symbol) => symbol.field_text().ok_or(symbol),
            None => Ok(String::new()),
        };
        let (sign, pq, (symb, link)) = match self.contents {
            Contents::Instruction { p, q, symb, link } => {
                ("", format!("{p}{q}"), (text(symb)?, text(link)?))
            }
            Contents::Data { p, symb, link } => (
                "",
                format!("{p} ").replace('0', " "),
                (text(symb)?, text(link)?),
            ),
            Contents::Term(term) => {
                let sign = if term.sign() == Sign::Minus { "-" } else { "+" };
                (sign, format!("{}{}", term.p(), q::TERM), term.field_texts())
            }
        };
        let fields: [(Field, &str); 6] = [
            (Field::Name, &text(self.name)?),
            (Field::Sign, sign),
            (Field::P, &pq[..1]),
            (Field::Q, &pq[1..]),
            (Field::Symb, &symb),
            (Field::Link, &link),
        ];
        Ok(Card::from_fields(&fields, place))
    }
}
