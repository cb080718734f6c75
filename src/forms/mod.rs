//! Turns the bytes of a file into cards, or into text.

mod encoding;
mod fit;
mod fold;
mod form;
pub mod furniture;
#[cfg(all(test, feature = "cli"))]
mod fuzz;
mod lines;
pub mod listing;
mod long_text;
mod ocr_text;
pub mod sheet;
pub mod simh;
mod tabs;
mod walk;
pub mod write;

use std::sync::Arc;

use crate::card::Card;
use crate::diagnostic::{Diagnostic, Place};
use crate::limits;

pub use crate::text::slashed::Slashed;
pub use encoding::Encoding;
pub use fold::END_OF_FILE;
pub use form::Form;
pub use walk::{Consumer, DeckPart, Walk};

/// Findings kept for one file. With more than this it is hardly a deck at all.
const FINDINGS: usize = 100_000;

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

    fn report(&mut self, finding: Diagnostic, line: u32) {
        let finding = match self.deck.findings.len() {
            ..FINDINGS => finding,
            FINDINGS => Diagnostic::error(
                "too-many-findings",
                format!("the file has more than {FINDINGS} faults; the rest are not named"),
            ),
            _ => return,
        };
        self.deck.findings.push(finding.at(self.place(line)));
    }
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
    Ok(lines::keeping_overprints(&encoding::decode(
        bytes, encoding,
    )?))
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
