//! A file of cards as the editor sees it, whether it is open or only included.

use std::path::PathBuf;
use std::sync::OnceLock;

use super::line::Line;
use super::protocol::Location;
use super::text::Text;
use crate::card::{Card, Field};
use crate::forms::{DeckFile, ReadOptions, deck_from_bytes};
use crate::text::typography::TAB_STOP;

/// The core ends a line at these, and an editor does not.
const RARE_LINE_ENDS: [char; 3] = ['\u{85}', '\u{2028}', '\u{2029}'];
const SYMBOL_FOR_NEWLINE: &str = "\u{2424}";
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// One version of a file.
pub struct Source {
    pub uri: String,
    /// The name that the places of its own cards have. Its `$INCLUDE` cards look beside it.
    pub path: PathBuf,
    pub text: Text,
    options: ReadOptions,
    deck: OnceLock<DeckFile>,
}

impl Source {
    pub fn new(uri: String, path: PathBuf, text: Text, options: &ReadOptions) -> Source {
        Source {
            uri,
            path,
            text,
            options: options.clone(),
            deck: OnceLock::new(),
        }
    }

    /// Its text as a file for the core to read, with the same numbers for its lines. The editor
    /// has decoded it already, so a byte-order mark keeps the core from guessing at an encoding.
    pub fn bytes(&self) -> Vec<u8> {
        let text = [BYTE_ORDER_MARK, self.text.as_str()].concat();
        if self.text.as_str().is_ascii() {
            return text.into_bytes();
        }
        (text.replace(RARE_LINE_ENDS, SYMBOL_FOR_NEWLINE)).into_bytes()
    }

    /// Its own cards, without those that it includes. It has none if it is unreadable.
    pub fn deck(&self) -> &DeckFile {
        self.deck.get_or_init(|| {
            let name = self.path.to_string_lossy();
            deck_from_bytes(&name, &self.bytes(), &self.options).unwrap_or_default()
        })
    }

    /// The card on a line, by the core's number for the line.
    pub fn card(&self, line: u32) -> Option<&Card> {
        (self.deck().cards.iter()).find(|card| card.place.line == line)
    }

    /// A line by the core's number for it. The first stands for the file as a whole, and the last
    /// for any beyond the end.
    pub fn line(&self, line: u32) -> Line<'_> {
        let number = line.saturating_sub(1).min(self.text.last_line());
        let tab_stop = self.options.tabs.map_or(TAB_STOP, usize::from);
        Line::new(number, self.text.line(number), tab_stop)
    }

    /// Where a field of one of its cards is typed, or else the card's line.
    pub fn locate(&self, card: &Card, field: Field) -> Location {
        let line = self.line(card.place.line);
        Location {
            uri: self.uri.clone(),
            range: line.field(card, field).unwrap_or_else(|| line.trimmed()),
        }
    }
}
