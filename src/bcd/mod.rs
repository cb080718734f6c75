//! Six-bit BCD characters, as core storage, tape and cards hold them.

mod tables;

use tables::TABLES;

/// A character by its code in core storage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bcd(u8);

/// The holes of one card column: rows 12, 11, 0, 1 ... 9 from bit 11 down to bit 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Holes(pub u16);

/// The two keypunches differ in the holes for `+ = ' ( )`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keypunch {
    Ibm026,
    Ibm029,
}

impl Bcd {
    pub const BLANK: Bcd = Bcd(0o60);

    /// The character with the low six bits of `code`.
    pub const fn from_code(code: u8) -> Bcd {
        Bcd(code & 0o77)
    }

    /// The last `N` characters of some bits.
    #[inline(always)]
    pub fn unpack<const N: usize>(bits: u64) -> [Bcd; N] {
        let mut text = [Bcd::BLANK; N];
        for (at, character) in text.iter_mut().enumerate() {
            *character = Bcd::from_code((bits >> (6 * (N - 1 - at))) as u8);
        }
        text
    }

    pub const fn code(self) -> u8 {
        self.0
    }

    /// The code of one of the 48 characters or of its commercial dual.
    pub fn from_char(character: char) -> Option<Bcd> {
        match TABLES.by_ascii.get(character as usize) {
            Some(&found) => found,
            None => Some(TABLES.duals.iter().find(|dual| dual.0 == character)?.1),
        }
    }

    /// The same, but a character with no code becomes a blank.
    pub fn or_blank(character: char) -> Bcd {
        Bcd::from_char(character).unwrap_or(Bcd::BLANK)
    }

    /// Whether every character of `text` has a code.
    pub fn covers(text: &str) -> bool {
        // The compiler tests many bytes at once against these ranges, as it could not in a table.
        let is_plain = |byte: u8| {
            (byte == b' ')
                | (b'\''..=b'9').contains(&byte)
                | byte.is_ascii_uppercase()
                | (byte == b'=')
                | (byte == b'$')
        };
        let (blocks, rest) = text.as_bytes().as_chunks::<16>();
        let are_plain = |bytes: &[u8]| bytes.iter().fold(true, |all, &it| all & is_plain(it));
        (blocks.iter().all(|block| are_plain(block)) && are_plain(rest))
            || text.chars().all(|c| Bcd::from_char(c).is_some())
    }

    /// Sixteen codes have no type on the chain; they show as `?`.
    pub fn to_char(self) -> char {
        char::from(TABLES.ascii[usize::from(self.0)])
    }

    /// Does [`Bcd::to_char`] for a whole line.
    pub fn spell(line: &[Bcd]) -> String {
        let ascii = TABLES.ascii;
        let bytes = line.iter().map(|bcd| ascii[usize::from(bcd.0 & 0o77)]);
        String::from_utf8(bytes.collect()).unwrap_or_default()
    }

    /// Does the same for words of six characters.
    pub fn spell_words(words: impl ExactSizeIterator<Item = u64>) -> String {
        let ascii = &TABLES.ascii;
        let mut bytes = vec![[0; 6]; words.len()];
        for (six, bits) in bytes.iter_mut().zip(words) {
            for (byte, bcd) in six.iter_mut().zip(Bcd::unpack::<6>(bits)) {
                *byte = ascii[usize::from(bcd.0)];
            }
        }
        String::from_utf8(bytes.into_flattened()).unwrap_or_default()
    }

    /// The value of a decimal digit.
    pub fn digit(self) -> Option<u8> {
        (self.0 < 10).then_some(self.0)
    }

    /// The seven-track frame: the tape code, with bit 6 set where even parity needs it.
    pub fn to_tape(self) -> u8 {
        let code = TABLES.tape[usize::from(self.0)].unwrap_or(0o20);
        code | ((code.count_ones() as u8 & 1) << 6)
    }

    /// Reads a seven-track frame, whatever its parity.
    pub fn from_tape(frame: u8) -> Option<Bcd> {
        TABLES.by_tape[usize::from(frame & 0o77)]
    }

    pub fn holes(self, keypunch: Keypunch) -> Holes {
        TABLES.holes(keypunch)[usize::from(self.0)].unwrap_or_default()
    }

    pub fn from_holes(holes: Holes, keypunch: Keypunch) -> Option<Bcd> {
        let mut table = TABLES.holes(keypunch).iter();
        Some(Bcd(table.position(|&it| it == Some(holes))? as u8))
    }
}

impl Holes {
    /// The rows of a card from top to bottom.
    pub const ROWS: [u8; 12] = [12, 11, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9];

    /// Whether the row at `index` in [`Holes::ROWS`] is punched.
    pub fn is_punched(self, index: usize) -> bool {
        self.0 & (0x800 >> index) != 0
    }
}
