//! Print and read lines: blocks that hold six characters a word (manual 16.2, 18.3).

use super::{Address, Cells, Expected, Fault, Form, Storage, Word, map};
use crate::bcd::Bcd;
use crate::card::{Card, Role};
use crate::diagnostic::Diagnostic;

const CHARACTERS_A_WORD: usize = 6;
const SIX_BLANKS: Word = Word::from_bits(0o6060_6060_6060);

/// A line of characters in storage, for printing or for reading a card into.
#[derive(Clone, Copy, Debug)]
pub struct PrintLine {
    origin: Address,
    /// Its columns run from 1 to this.
    pub width: usize,
}

impl PrintLine {
    #[inline]
    fn of(words: &[Word], control_word: Address) -> Result<PrintLine, Fault> {
        let block = words[control_word.index()].as_block(words.len());
        let (origin, size) = block.ok_or(Fault::NotA(Expected::Block, control_word))?;
        let mut width = size as usize * CHARACTERS_A_WORD;
        if origin == map::STANDARD_LINE.plus(1) {
            width = width.saturating_sub(words[map::STANDARD_LINE_SPARE.index()].link().index());
        }
        Ok(PrintLine { origin, width })
    }

    /// The index of the word, and the bit in it, at which a column from 1 is kept.
    fn position(self, column: usize) -> (usize, usize) {
        let word = (column - 1) / CHARACTERS_A_WORD;
        let character = (column - 1) % CHARACTERS_A_WORD;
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
        let line = PrintLine {
            origin: map::STANDARD_LINE.plus(1),
            width: columns,
        };
        let size = line.cells().len();
        let spare = Address((size * CHARACTERS_A_WORD - columns) as u32);
        let control_word = Word::block_control(line.origin, size as u32);
        self.set_word(map::STANDARD_LINE, control_word);
        self.set_word(map::STANDARD_LINE_SPARE, Word::EMPTY.with_link(spare));
        self.cells().clear_line(line);
        self.cells().enter(line, 1, text);
    }

    pub fn line(&self, control_word: Address) -> Result<PrintLine, Fault> {
        PrintLine::of(&self.words, control_word)
    }

    /// Columns off the line read as blank.
    pub fn character(&self, line: PrintLine, column: usize) -> Bcd {
        if !(1..=line.width).contains(&column) {
            return Bcd::BLANK;
        }
        let (index, bit) = line.position(column);
        Bcd::from_code((self.words[index].bits() >> bit) as u8)
    }

    /// Clears a line, and enters as much of a data card as fits.
    pub fn enter_card(&mut self, line: PrintLine, card: &Card) -> Result<(), Diagnostic> {
        if let Some(flaw) = card.flaws(Role::Data).into_iter().next() {
            return Err(flaw);
        }
        let text = card.text().trim_ascii_end().chars();
        self.cells().clear_line(line);
        self.cells().enter(line, 1, text.filter_map(Bcd::from_char));
        Ok(())
    }

    /// Gives the text of a line without its trailing blanks.
    pub fn line_text(&self, line: PrintLine) -> String {
        let words = &self.words[line.cells()];
        let last = words.iter().rposition(|&word| word != SIX_BLANKS);
        let filled = &words[..last.map_or(0, |last| last + 1)];
        let mut text = Bcd::spell_words(filled.iter().map(|word| word.bits()));
        text.truncate(text.trim_ascii_end().len());
        text
    }
}

impl<F: Form> Cells<'_, F> {
    /// The line that W24 names.
    #[inline]
    pub fn current_line(&self) -> Result<PrintLine, Fault> {
        let control_word = self.peek(map::PRINT_LINE).address();
        PrintLine::of(&self.words[..self.count()], control_word)
    }

    /// The column that W25 names, which may lie beyond the line but not before it.
    #[inline]
    pub fn entry_column(&mut self) -> Result<usize, Fault> {
        match self.setting(map::ENTRY_COLUMN)? {
            column @ 1.. => Ok(column as usize),
            _ => Err(Fault::OutOfRange(map::ENTRY_COLUMN)),
        }
    }

    pub fn clear_line(&mut self, line: PrintLine) {
        self.words[line.cells()].fill(SIX_BLANKS);
    }

    /// Enters as much of `text` as fits, from `column` on.
    #[inline(always)]
    pub fn enter(&mut self, line: PrintLine, column: usize, text: impl IntoIterator<Item = Bcd>) {
        for (column, character) in (column..line.width + 1).zip(text) {
            let (index, bit) = line.position(column);
            let word = self.at(Address(index as u32));
            let others = word.bits() & !(0o77 << bit);
            *word = Word::from_bits(others | u64::from(character.code()) << bit);
        }
    }
}
