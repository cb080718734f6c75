//! Print and read lines: blocks that hold six characters a word (manual 16.2, 18.3).

use super::{Address, Cells, Expected, Fault, Storage, Word, map};
use crate::bcd::Bcd;

const CHARACTERS_A_WORD: usize = 6;
const SIX_BLANKS: Word = Word::from_bits(0o6060_6060_6060);

#[derive(Clone, Copy, Debug)]
pub struct Line {
    origin: Address,
    /// Its last column.
    pub width: usize,
}

impl Line {
    #[inline]
    fn of(words: &[Word], control_word: Address) -> Result<Line, Fault> {
        let block = words[control_word.index()].as_block(words.len());
        let (origin, size) = block.ok_or(Fault::NotA(Expected::Block, control_word))?;
        let mut width = size as usize * CHARACTERS_A_WORD;
        if origin == map::STANDARD_LINE.plus(1) {
            width = width.saturating_sub(words[map::STANDARD_LINE_SPARE.index()].link().index());
        }
        Ok(Line { origin, width })
    }

    /// The index of the word, and the bit in it, at which a column from 1 is kept.
    fn position(self, column: usize) -> (usize, usize) {
        let (word, character) = (
            (column - 1) / CHARACTERS_A_WORD,
            (column - 1) % CHARACTERS_A_WORD,
        );
        (self.origin.index() + word, 30 - 6 * character)
    }

    fn cells(self) -> std::ops::Range<usize> {
        self.origin.index()..self.origin.index() + self.width.div_ceil(CHARACTERS_A_WORD)
    }
}

impl Storage {
    /// Gives the standard line exactly `columns` columns, and keeps the text that still fits.
    pub fn set_standard_line(&mut self, columns: usize) {
        let text = self.line(map::STANDARD_LINE).map_or(Vec::new(), |old| {
            (1..=old.width.min(columns))
                .map(|column| self.character(old, column))
                .collect()
        });
        let line = Line {
            origin: map::STANDARD_LINE.plus(1),
            width: columns,
        };
        let size = line.cells().len();
        let spare = Address((size * CHARACTERS_A_WORD - columns) as u32);
        self.set_word(
            map::STANDARD_LINE,
            Word::block_control(line.origin, size as u32),
        );
        self.set_word(map::STANDARD_LINE_SPARE, Word::EMPTY.with_link(spare));
        self.cells().clear_line(line);
        self.cells().enter(line, 1, text);
    }

    pub fn line(&self, control_word: Address) -> Result<Line, Fault> {
        Line::of(&self.words, control_word)
    }

    /// Columns off the line read as blank.
    pub fn character(&self, line: Line, column: usize) -> Bcd {
        if !(1..=line.width).contains(&column) {
            return Bcd::BLANK;
        }
        let (index, bit) = line.position(column);
        Bcd::from_code((self.words[index].bits() >> bit) as u8)
    }

    /// Without its trailing blanks.
    pub fn line_text(&self, line: Line) -> String {
        let words = &self.words[line.cells()];
        let filled = words
            .iter()
            .rposition(|&word| word != SIX_BLANKS)
            .map_or(0, |last| last + 1);
        let mut text = Bcd::spell(
            words[..filled]
                .iter()
                .map(|&word| characters(word))
                .collect::<Vec<_>>()
                .as_flattened(),
        );
        text.truncate(text.trim_ascii_end().len());
        text
    }
}

impl<const CAREFUL: bool> Cells<'_, CAREFUL> {
    /// The line 1W24.
    #[inline]
    pub fn current_line(&self) -> Result<Line, Fault> {
        Line::of(self.words, self.words[map::PRINT_LINE.index()].address())
    }

    /// 1W25, which may lie beyond the line but not before it.
    #[inline]
    pub fn entry_column(&mut self) -> Result<usize, Fault> {
        match self.setting(map::ENTRY_COLUMN)? {
            column @ 1.. => Ok(column as usize),
            _ => Err(Fault::OutOfRange(map::ENTRY_COLUMN)),
        }
    }

    pub fn clear_line(&mut self, line: Line) {
        self.words[line.cells()].fill(SIX_BLANKS);
    }

    /// Enters as much of `text` as fits, from `column` on.
    #[inline(always)]
    pub fn enter(&mut self, line: Line, column: usize, text: impl IntoIterator<Item = Bcd>) {
        for (column, character) in (column..line.width + 1).zip(text) {
            let (index, bit) = line.position(column);
            let others = self.words[index].bits() & !(0o77 << bit);
            self.words[index] = Word::from_bits(others | u64::from(character.code()) << bit);
        }
    }
}

pub fn characters(word: Word) -> [Bcd; CHARACTERS_A_WORD] {
    [30, 24, 18, 12, 6, 0].map(|bit| Bcd::from_code((word.bits() >> bit) as u8))
}
