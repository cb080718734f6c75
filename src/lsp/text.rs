//! The text of a document, divided into lines.

use super::protocol::{Position, Range};

/// A text with the start of each line. A line ends with LF, CR, or any number of CRs and an LF,
/// which is how the core reads it too.
pub struct Text {
    contents: String,
    line_starts: Vec<usize>,
}

impl Text {
    pub fn new(contents: String) -> Text {
        let bytes = contents.as_bytes();
        let mut line_starts = vec![0];
        let mut returns = 0;
        for (at, &byte) in bytes.iter().enumerate() {
            match byte {
                b'\r' => returns += 1,
                b'\n' => {
                    line_starts.push(at + 1);
                    returns = 0;
                }
                _ if returns > 0 => line_starts.extend(at + 1 - std::mem::take(&mut returns)..=at),
                _ => {}
            }
        }
        line_starts.extend(bytes.len() + 1 - returns..=bytes.len());
        Text {
            contents,
            line_starts,
        }
    }

    pub fn as_str(&self) -> &str {
        &self.contents
    }

    /// The number of its last line, which is empty if the text ends with a line end.
    pub fn last_line(&self) -> u32 {
        self.line_starts.len() as u32 - 1
    }

    /// A line without its end. Past the last line it is empty.
    pub fn line(&self, number: u32) -> &str {
        let whole = &self.contents[self.start_of(number)..self.start_of(number.saturating_add(1))];
        whole.trim_end_matches(['\r', '\n'])
    }

    /// What its first line ends with, for new lines to follow suit.
    pub fn line_end(&self) -> &str {
        match &self.contents[self.line(0).len()..self.start_of(1)] {
            "" => "\n",
            end => end,
        }
    }

    /// The text with `new` in place of a range.
    pub fn edited(&self, range: Range, new: &str) -> String {
        let start = self.offset(range.start);
        let end = self.offset(range.end).max(start);
        [&self.contents[..start], new, &self.contents[end..]].concat()
    }

    fn start_of(&self, line: u32) -> usize {
        let start = self.line_starts.get(line as usize);
        start.copied().unwrap_or(self.contents.len())
    }

    /// A position past the end of its line stands for that end.
    fn offset(&self, position: Position) -> usize {
        let line = self.line(position.line);
        let mut units = 0;
        let found = line.char_indices().find(|(_, character)| {
            units += character.len_utf16();
            units > position.character as usize
        });
        self.start_of(position.line) + found.map_or(line.len(), |(at, _)| at)
    }
}
