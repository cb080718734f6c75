//! Turns the bytes of a file into cards, and cards back into bytes. `docs/deck-forms.md` describes
//! each form for users.
//!
//! [`deck_from_bytes`] takes a file through these steps:
//!
//! 1. `form` tells the file's form from its content, unless the user has named it. A workbook
//!    (`sheet::xlsx`) or a SIMH card file (`simh`) goes to its reader as bytes.
//! 2. Any other file is text. `encoding` decodes it, and `lines` makes every line end an LF.
//! 3. A table goes to `sheet`, which sets each cell in its field. Otherwise each line is one card.
//!    In both, `fold` first turns what was typed into what a keypunch could have struck.
//! 4. If those cards do not fit their columns (`fit`), the text gets a second look. It may have
//!    other tab stops (`tabs`), be an assembly listing (`listing`), have been copied from scanned
//!    pages (`ocr_text`), or just have comments that are too long (`long_text`).
//!
//! Every reader hands its cards and findings to a `DeckBuilder`, which makes the [`DeckFile`].
//! Nothing here loads a program. A reader that has to tell program from data uses a [`Walk`].

mod encoding;
mod fit;
pub mod fold;
mod form;
pub mod furniture;
#[cfg(all(test, feature = "cli"))]
mod fuzz;
mod lines;
pub mod listing;
mod long_text;
mod margins;
mod ocr_text;
pub mod sheet;
pub mod simh;
mod tabs;
mod walk;
pub mod write;

use std::sync::Arc;

use crate::card::{Card, Field};
use crate::diagnostic::{Diagnostic, Place};
use crate::limits;

pub use crate::text::slashed::Slashed;
pub use encoding::Encoding;
pub use fold::END_OF_FILE;
pub use form::Form;
pub use walk::{Consumer, DeckPart, Walk};

/// The fields that the loader reads, in the order in which cards and listings have them.
pub const STATEMENT_FIELDS: [Field; 7] = [
    Field::Type,
    Field::Name,
    Field::Sign,
    Field::P,
    Field::Q,
    Field::Symb,
    Field::Link,
];

/// One file keeps at most this many findings. With more, it is hardly a deck at all.
const MOST_FINDINGS: usize = 100_000;

/// What the user has settled about a file that could be read in two ways.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub form: Option<Form>,
    pub encoding: Option<Encoding>,
    /// The worksheet of a workbook.
    pub sheet: Option<String>,
    pub slashed: Option<Slashed>,
    /// The columns from one tab stop to the next, if not the usual eight.
    pub tabs: Option<u8>,
    /// Whether text that is clearly from scanned pages is read as such without being asked.
    pub takes_scans: bool,
    /// Whether what is clearly an assembly listing is read as such without being asked.
    pub takes_listings: bool,
}

/// The cards of one file, and what its reader found wrong with its form.
#[derive(Clone, Debug, Default)]
pub struct DeckFile {
    pub cards: Vec<Card>,
    pub findings: Vec<Diagnostic>,
}

/// Reads a deck in any form. An error means that the file is unreadable.
pub fn deck_from_bytes(
    file: &str,
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<DeckFile, Diagnostic> {
    let mut builder = DeckBuilder::new(file.into());
    match form::read(bytes, options, &mut builder) {
        Ok(()) => Ok(builder.finish()),
        Err(refusal) if refusal.place.is_some() => Err(refusal),
        Err(refusal) => Err(refusal.in_file(file)),
    }
}

/// Where the reader of each form puts its cards and findings.
struct DeckBuilder {
    file: Arc<str>,
    deck: DeckFile,
    cuts: long_text::Cuts,
}

impl DeckBuilder {
    fn new(file: Arc<str>) -> DeckBuilder {
        DeckBuilder {
            file,
            deck: DeckFile::default(),
            cuts: long_text::Cuts::default(),
        }
    }

    fn finish(mut self) -> DeckFile {
        if let Some((warning, line)) = self.cuts.warning() {
            self.report(warning, line);
        }
        self.deck
    }

    fn place(&self, line: u32) -> Place {
        Place::new(self.file.clone(), line)
    }

    fn push(&mut self, text: &str, line: u32) -> Result<(), Diagnostic> {
        self.push_card(Card::new(text, self.place(line)))
    }

    fn push_card(&mut self, card: Card) -> Result<(), Diagnostic> {
        within_card_limit(self.deck.cards.len() + 1)?;
        self.deck.cards.push(card);
        Ok(())
    }

    /// Drops all that was read, so that the file can be read in another way.
    fn restart(&mut self) {
        *self = DeckBuilder::new(self.file.clone());
    }

    /// Puts a finding about the form of the whole file ahead of all others.
    fn report_form(&mut self, finding: Diagnostic) {
        let finding = finding.at(self.place(0));
        self.deck.findings.insert(0, finding);
    }

    fn report(&mut self, finding: Diagnostic, line: u32) {
        let finding = match self.deck.findings.len() {
            ..MOST_FINDINGS => finding,
            MOST_FINDINGS => Diagnostic::error(
                "too-many-findings",
                format!("the file has more than {MOST_FINDINGS} faults; the rest are not named"),
            ),
            _ => return,
        };
        self.deck.findings.push(finding.at(self.place(line)));
    }
}

/// Whether anything is typed after TYPE, in the columns that the loader reads.
pub fn has_fields(card: &Card) -> bool {
    let fields = card.columns(Field::Type.gap_after()..=Field::Link.last_column());
    !fields.trim().is_empty()
}

/// A card that belongs to no file, for a reader to try a text on.
fn trial_card(text: &str) -> Card {
    Card::new(text, Place::new("", 0))
}

pub fn within_card_limit(cards: usize) -> Result<(), Diagnostic> {
    if cards <= limits::CARDS {
        return Ok(());
    }
    let message = format!("there are more cards than the limit of {}", limits::CARDS);
    Err(Diagnostic::error("too-many-cards", message).help("split the deck"))
}

/// Reads a listing, printout or other text in any encoding, with LF for each line end. A CR that
/// marks overprinting in a file of LF lines is kept.
pub fn text_from_bytes(bytes: &[u8], encoding: Option<Encoding>) -> Result<String, Diagnostic> {
    encoding::decode(bytes, encoding).map(|text| lines::keeping_overprints(&text))
}

/// Refuses a file that is too large as it stands or, if it is a workbook, when unpacked.
pub fn within_size_limits(bytes: &[u8]) -> Result<(), Diagnostic> {
    if bytes.len() as u64 > limits::FILE_BYTES {
        return Err(crate::files::too_large());
    }
    if sheet::xlsx::is_zip(bytes) {
        return sheet::xlsx::within_unpacked_limit(bytes);
    }
    Ok(())
}
