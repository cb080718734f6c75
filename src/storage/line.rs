//! Print and read lines: blocks that hold six characters a word (manual 16.2, 18.3).

use super::{Address, Expected, Fault, Storage, Word};
use crate::bcd::Bcd;

pub const CHARACTERS_A_WORD: usize = 6;

const SIX_BLANKS: Word = Word::from_bits(0o6060_6060_6060);

#[derive(Clone, Copy, Debug)]
pub struct Line {
    origin: Address,
    /// Its last column.
    pub width: usize,
}

impl Line {
    /// The cell and bit at which a column, from 1, is kept.
    fn position(self, column: usize) -> (Address, usize) {
        let (word, character) = (
            (column - 1) / CHARACTERS_A_WORD,
            (column - 1) % CHARACTERS_A_WORD,
        );
        (self.origin.plus(word as u32), 30 - 6 * character)
    }
}

impl Storage {
    pub fn line(&self, control_word: Address) -> Result<Line, Fault> {
        let (origin, size) = self
            .block(control_word)
            .ok_or(Fault::NotA(Expected::Block, control_word))?;
        Ok(Line {
            origin,
            width: size as usize * CHARACTERS_A_WORD,
        })
    }

    pub fn clear_line(&mut self, line: Line) {
        self.words[line.origin.index()..][..line.width / CHARACTERS_A_WORD].fill(SIX_BLANKS);
    }

    /// Columns off the line read as blank.
    pub fn character(&self, line: Line, column: usize) -> Bcd {
        if !(1..=line.width).contains(&column) {
            return Bcd::BLANK;
        }
        let (cell, bit) = line.position(column);
        Bcd::from_code((self.word(cell).bits() >> bit) as u8)
    }

    /// Enters as much of `text` as fits, from `column` on.
    pub fn enter(&mut self, line: Line, column: usize, text: impl IntoIterator<Item = Bcd>) {
        for (column, character) in (column..=line.width).zip(text) {
            let (cell, bit) = line.position(column);
            let others: u64 = self.word(cell).bits() & !(0o77 << bit);
            self.set_word(
                cell,
                Word::from_bits(others | u64::from(character.code()) << bit),
            );
        }
    }

    /// Without its trailing blanks.
    pub fn line_text(&self, line: Line) -> String {
        let words: &[Word] = &self.words[line.origin.index()..][..line.width / CHARACTERS_A_WORD];
        let filled: usize = words
            .iter()
            .rposition(|&word| word != SIX_BLANKS)
            .map_or(0, |last| last + 1);
        let mut text: String = words[..filled]
            .iter()
            .flat_map(|&word| characters(word))
            .map(Bcd::to_char)
            .collect();
        text.truncate(text.trim_end().len());
        text
    }
}

pub fn characters(word: Word) -> [Bcd; CHARACTERS_A_WORD] {
    [30, 24, 18, 12, 6, 0].map(|bit| Bcd::from_code((word.bits() >> bit) as u8))
}
