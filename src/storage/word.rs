//! Addresses, symbols and the packed word (manual 1.4, 1.5 and 12.0).

use std::fmt;

use crate::bcd::Bcd;
use crate::card::{DataTerm, Sign, p, q};

/// The name of a cell. Every address held in a word lies within storage.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address(pub u32);

/// A symbol as storage holds it: an address, and the Q that tells its kind. The symbol that a
/// programmer writes is a [`Symbol`](crate::card::Symbol).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Symb(u32);

/// The contents of a cell.
///
/// ```text
/// head: | P 3 | Q 3 | SYMB 26 |    link: | LINK 32 |
/// ```
///
/// A data term keeps its 30 bits as the 7090 did, 15 in SYMB and 15 in LINK, with Q = 5 for minus.
/// So a term that is misread as a list still names real cells, and a small one has an empty head.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(8))]
pub struct Word {
    /// These are the head, with its low byte first.
    bytes: [u8; 4],
    link: u32,
}

const SYMB_WIDTH: u32 = 26;
pub(super) const SYMB_BITS: u32 = (1 << SYMB_WIDTH) - 1;
const Q_BITS: u32 = 0o07 << SYMB_WIDTH;
const P_BITS: u32 = 0o70 << SYMB_WIDTH;
const HALF: u32 = 0o77777;
/// Added to a floating point exponent, which shares the 30 bits with 20 of fraction.
const EXPONENT_BIAS: i32 = 64;

/// P and Q as one number of two octal digits.
pub const fn pq(p: u8, q: u8) -> u32 {
    (p as u32) << 3 | q as u32
}

impl Address {
    pub const ZERO: Address = Address(0);

    pub const fn plus(self, cells: u32) -> Address {
        Address(self.0 + cells)
    }

    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// Whether a LINK of this ends a data list. The cells below the regions are never list cells.
    pub const fn ends_list(self) -> bool {
        self.0 < super::map::FIRST_CELL.0
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Symb {
    pub const ZERO: Symb = Symb::internal(Address::ZERO);

    pub const fn new(q: u8, address: Address) -> Symb {
        Symb((q as u32) << SYMB_WIDTH | address.0)
    }

    pub const fn regional(address: Address) -> Symb {
        Symb::new(q::REGIONAL, address)
    }

    pub const fn local(address: Address) -> Symb {
        Symb::new(q::LOCAL, address)
    }

    pub const fn internal(address: Address) -> Symb {
        Symb::new(q::INTERNAL, address)
    }

    /// The symbol that an instruction designates directly. Its kind is lost (manual 3.2), but 0
    /// must be internal, or storing it at the end of a list would make a termination cell.
    pub const fn literal(address: Address) -> Symb {
        if address.0 == 0 {
            std::hint::cold_path();
            return Symb::ZERO;
        }
        Symb::regional(address)
    }

    pub const fn address(self) -> Address {
        Address(self.0 & SYMB_BITS)
    }

    pub const fn q(self) -> u8 {
        (self.0 >> SYMB_WIDTH) as u8
    }

    pub const fn is_local(self) -> bool {
        self.q() == q::LOCAL
    }

    pub const fn is_zero(self) -> bool {
        self.0 & SYMB_BITS == 0
    }

    /// The name for a copy of what this names: local if this is, else internal.
    pub const fn for_copy(self, copy: Address) -> Symb {
        if self.is_local() {
            Symb::local(copy)
        } else {
            Symb::internal(copy)
        }
    }
}

impl Word {
    /// The word of a termination cell. It differs from [`Word::EMPTY`] in Q.
    pub const TERMINATION: Word = Word::with_head(0, Address::ZERO);
    pub const EMPTY: Word = Word::holding(Symb::ZERO, Address::ZERO);
    /// The head of a list that J137 has marked, but for its LINK.
    pub const PROCESSED: Word = Word::new(p::PROCESSED, q::INTERNAL, Address::ZERO, Address::ZERO);

    /// Q = 3 is unassigned in data, so it can mark the cells of available space.
    const NEVER_USED: u32 = 0o73 << SYMB_WIDTH | 62;
    const ERASED: u32 = 0o73 << SYMB_WIDTH | 63;

    pub const fn new(p: u8, q: u8, symb: Address, link: Address) -> Word {
        Word::with_head(pq(p, q) << SYMB_WIDTH | symb.0, link)
    }

    const fn with_head(head: u32, link: Address) -> Word {
        Word {
            bytes: head.to_le_bytes(),
            link: link.0,
        }
    }

    const fn head(&self) -> u32 {
        u32::from_le_bytes(self.bytes)
    }

    pub const fn holding(symb: Symb, link: Address) -> Word {
        Word::with_head(symb.0, link)
    }

    /// The word in the cell of a basic process, whose SYMB is that cell itself.
    pub const fn primitive(cell: Address) -> Word {
        Word::new(p::EXECUTE, q::PRIMITIVE, cell, Address::ZERO)
    }

    /// What stays in the head of a structure that is on auxiliary storage.
    pub const fn filed(q: u8) -> Word {
        Word::new(p::PROCESSED, q, Address::ZERO, Address::ZERO)
    }

    pub const fn block_control(origin: Address, size: u32) -> Word {
        Word::new(7, 7, origin, Address(size))
    }

    pub const fn never_used(link: Address) -> Word {
        Word::with_head(Word::NEVER_USED, link)
    }

    pub const fn erased(link: Address) -> Word {
        Word::with_head(Word::ERASED, link)
    }

    pub const fn p(self) -> u8 {
        (self.pq() >> 3) as u8
    }

    pub const fn q(self) -> u8 {
        (self.pq() & 7) as u8
    }

    /// P and Q as two octal digits.
    pub const fn pq(self) -> u32 {
        self.head() >> SYMB_WIDTH
    }

    /// The SYMB field alone.
    pub const fn address(self) -> Address {
        Address(self.head() & SYMB_BITS)
    }

    /// The symbol that a cell of data holds.
    pub const fn symb(self) -> Symb {
        Symb(self.head() & !P_BITS)
    }

    /// P and Q as two octal digits, with a load of one byte. The interpreter starts each cycle so.
    pub const fn pq_alone(&self) -> u8 {
        self.bytes[3] >> (SYMB_WIDTH - 24)
    }

    pub const fn link(&self) -> Address {
        Address(self.link)
    }

    /// P, Q and SYMB alone, which is one load of half the size.
    pub const fn without_link(&self) -> Word {
        Word::with_head(self.head(), Address::ZERO)
    }

    /// Changes Q and SYMB. It keeps P, which may be the mark of J137.
    pub const fn with_symb(self, symb: Symb) -> Word {
        Word::with_head(self.head() & P_BITS | symb.0, self.link())
    }

    pub const fn with_link(self, link: Address) -> Word {
        Word::with_head(self.head(), link)
    }

    pub const fn with_q(self, q: u8) -> Word {
        Word::with_head(self.head() & !Q_BITS | pq(0, q) << SYMB_WIDTH, self.link())
    }

    pub fn set_link(&mut self, link: Address) {
        self.link = link.0;
    }

    pub fn set_symb(&mut self, symb: Symb) {
        self.bytes = (self.head() & P_BITS | symb.0).to_le_bytes();
    }

    /// Sets Q and SYMB and clears P, for cells that never carry a mark.
    pub fn overwrite_symb(&mut self, symb: Symb) {
        self.bytes = symb.0.to_le_bytes();
    }

    /// Whether its Q is 5, which in a routine marks a primitive.
    pub const fn is_primitive(self) -> bool {
        self.q() == q::PRIMITIVE
    }

    /// Whether it stands for a routine or structure that is on auxiliary storage, or for a block.
    pub const fn is_auxiliary(self) -> bool {
        self.q() >= q::FAST_AUXILIARY
    }

    pub const fn is_termination(self) -> bool {
        self.head() | self.link == 0
    }

    /// Whether it has the Q of a data term. So has the instruction `11W0`: see `Terms`.
    pub const fn is_term(self) -> bool {
        // The two values differ in one bit.
        self.q() & 3 == q::TERM
    }

    /// Whether some data term has this P and these bits of data.
    pub const fn could_be_term(self) -> bool {
        let largest_symb = match self.p() {
            // The exponent and fraction fill only 27 bits.
            p::FLOATING => HALF >> 3,
            p::INTEGER | p::ALPHANUMERIC | p::OCTAL => HALF,
            _ => return false,
        };
        self.address().0 <= largest_symb && self.link <= HALF
    }

    pub const fn is_block_control(self) -> bool {
        self.pq() == 0o77
    }

    /// The origin and size of its block, if it controls one within a storage of `cells` cells.
    pub fn as_block(self, cells: usize) -> Option<(Address, u32)> {
        let is_within = self.address().index() + self.link().index() <= cells;
        (self.is_block_control() && is_within && !self.address().ends_list())
            .then_some((self.address(), self.link))
    }

    /// Whether it is the head of a data list structure that is on auxiliary storage.
    pub const fn is_filed(self) -> bool {
        self.pq() | 1 == pq(p::PROCESSED, q::SLOW_AUXILIARY)
    }

    /// Whether it bears the mark of J137.
    pub const fn is_marked_processed(self) -> bool {
        self.p() == p::PROCESSED && !self.is_term() && !self.is_filed()
    }

    pub const fn is_never_used(self) -> bool {
        self.head() == Word::NEVER_USED
    }

    /// Whether it is known to be on available space. A restore leaves no such mark.
    pub const fn is_available(self) -> bool {
        self.head() | 1 == Word::ERASED
    }

    /// The 36 bits of a 7090 word: P, Q and 30 bits of data. A print line keeps six characters so.
    pub const fn from_bits(bits: u64) -> Word {
        let (prefixes, data) = ((bits >> 30 & 0o77) as u32, bits as u32);
        let head = prefixes << SYMB_WIDTH | data >> 15 & HALF;
        Word::with_head(head, Address(data & HALF))
    }

    pub const fn bits(self) -> u64 {
        (self.pq() as u64) << 30 | self.data() as u64
    }

    const fn data(self) -> u32 {
        (self.head() & HALF) << 15 | self.link & HALF
    }

    /// An integer data term of the low 30 bits of `value`.
    pub const fn integer(value: i64) -> Word {
        let q: u8 = if value < 0 { q::NEGATIVE_TERM } else { q::TERM };
        Word::from_bits((q as u64) << 30 | value.unsigned_abs() & DataTerm::LARGEST as u64)
    }

    pub const fn as_integer(self) -> Option<i64> {
        if self.pq() == pq(p::INTEGER, q::TERM) {
            return Some(self.data() as i64);
        }
        std::hint::cold_path();
        if self.pq() == pq(p::INTEGER, q::NEGATIVE_TERM) {
            Some(-(self.data() as i64))
        } else {
            None
        }
    }

    pub fn from_term(term: DataTerm) -> Word {
        let data: u32 = match term {
            DataTerm::Integer(_, value) | DataTerm::Octal(_, value) => value,
            DataTerm::Floating {
                fraction, exponent, ..
            } => ((exponent + EXPONENT_BIAS) as u32) << 20 | fraction,
            DataTerm::Alphanumeric(text) => text
                .iter()
                .fold(0, |data, character| data << 6 | u32::from(character.code())),
        };
        let q = term.sign().q();
        Word::from_bits(u64::from(term.p() << 3 | q) << 30 | u64::from(data & DataTerm::LARGEST))
    }

    #[inline]
    pub fn as_term(self) -> Option<DataTerm> {
        let (sign, data) = (Sign::minus_if(self.q() == q::NEGATIVE_TERM), self.data());
        self.is_term().then(|| match self.p() {
            p::INTEGER => DataTerm::Integer(sign, data),
            p::FLOATING => {
                let exponent = (data >> 20 & 0x7f) as i32 - EXPONENT_BIAS;
                DataTerm::floating(sign, (data & 0xf_ffff).min(999_999), exponent)
            }
            p::ALPHANUMERIC => DataTerm::Alphanumeric(Bcd::unpack(u64::from(data))),
            _ => DataTerm::Octal(sign, data),
        })
    }

    /// Gives a number that is equal only for equal words, and is quicker to compare.
    pub const fn packed(self) -> u64 {
        (self.link as u64) << 32 | self.head() as u64
    }

    pub const fn unpacked(packed: u64) -> Word {
        Word::with_head(packed as u32, Address((packed >> 32) as u32))
    }

    /// The form in which tapes hold it.
    pub const fn to_bytes(self) -> [u8; 8] {
        ((self.link as u64) << 32 | self.head().rotate_left(6) as u64).to_le_bytes()
    }

    pub const fn from_bytes(bytes: [u8; 8]) -> Word {
        let word = Word::unpacked(u64::from_le_bytes(bytes));
        Word::with_head(word.head().rotate_right(6), word.link())
    }

    /// Whether both its addresses lie in a storage of `cells` cells.
    pub const fn fits(self, cells: usize) -> bool {
        self.address().index() < cells && self.link().index() < cells
    }
}
