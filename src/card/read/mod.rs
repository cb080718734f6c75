//! Turns the bytes of a file into cards, or into text.

mod encoding;
mod fit;
mod fold;
mod form;
pub mod furniture;
#[cfg(test)]
mod fuzz;
mod lines;
pub mod listing;
mod long_text;
mod scan;
pub mod sheet;
pub mod simh;
mod tabs;
mod walk;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use super::Card;
use crate::diagnostic::{Diagnostic, Place};
use crate::limits;

pub use crate::text::slashed::Slashed;
pub use encoding::Encoding;
pub use fold::END_OF_FILE;
pub use form::Form;
pub use walk::{Part, Reader, Walk};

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
pub struct Deck {
    pub cards: Vec<Card>,
    pub findings: Vec<Diagnostic>,
}

/// Reads a deck in any form; `-` is standard input. An error means the file is unreadable.
pub fn read_deck(path: &Path, options: &ReadOptions) -> Result<Deck, Diagnostic> {
    deck_from_bytes(&path.to_string_lossy(), &read_bytes(path)?, options)
}

pub fn deck_from_bytes(
    file: &str,
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<Deck, Diagnostic> {
    let mut stacker: Stacker = Stacker::new(file.into());
    match form::read(bytes, options, &mut stacker) {
        Ok(()) => Ok(stacker.finish()),
        Err(refusal) if refusal.place.is_some() => Err(refusal),
        Err(refusal) => Err(refusal.in_file(file)),
    }
}

/// Where the reader of each form puts its cards and findings.
struct Stacker {
    file: Arc<str>,
    deck: Deck,
    cuts: long_text::Cuts,
}

impl Stacker {
    fn new(file: Arc<str>) -> Stacker {
        Stacker {
            file,
            deck: Deck::default(),
            cuts: long_text::Cuts::default(),
        }
    }

    fn finish(mut self) -> Deck {
        if let Some((warning, line)) = self.cuts.warning() {
            self.find(warning, line);
        }
        self.deck
    }

    fn place(&self, line: u32) -> Place {
        Place::new(self.file.clone(), line)
    }

    fn stack(&mut self, text: &str, line: u32) -> Result<(), Diagnostic> {
        self.stack_card(Card::new(text, self.place(line)))
    }

    fn stack_card(&mut self, card: Card) -> Result<(), Diagnostic> {
        within_card_limit(self.deck.cards.len() + 1)?;
        self.deck.cards.push(card);
        Ok(())
    }

    fn find(&mut self, finding: Diagnostic, line: u32) {
        let finding: Diagnostic = match self.deck.findings.len() {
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
    let message: String = format!("there are more cards than the limit of {}", limits::CARDS);
    Err(Diagnostic::error("too-many-cards", message).mend("split the deck"))
}

/// Reads a listing, printout or other text in any encoding, with LF for each line end. A CR that
/// marks overprinting in a file of LF lines is kept.
pub fn read_text(path: &Path) -> Result<String, Diagnostic> {
    text_from_bytes(&read_bytes(path)?, None)
        .map_err(|refusal| refusal.in_file(path.to_string_lossy()))
}

pub fn text_from_bytes(bytes: &[u8], encoding: Option<Encoding>) -> Result<String, Diagnostic> {
    Ok(lines::keeping_overprints(&encoding::decode(
        bytes, encoding,
    )?))
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let refusal = match bytes_within_limit(path) {
        Ok(Some(bytes)) => return Ok(bytes),
        Ok(None) => too_large(),
        Err(cause) => Diagnostic::error("unreadable", format!("cannot read it: {cause}")),
    };
    Err(refusal.in_file(path.to_string_lossy()))
}

/// Refuses a file that is too large as it stands or, if it is a workbook, when unpacked.
pub fn within_size_limits(bytes: &[u8]) -> Result<(), Diagnostic> {
    if bytes.len() as u64 > limits::FILE_BYTES {
        return Err(too_large());
    }
    if sheet::xlsx::is_zip(bytes) {
        return sheet::xlsx::within_unpacked_limit(bytes);
    }
    Ok(())
}

fn too_large() -> Diagnostic {
    let mebibytes = limits::FILE_BYTES >> 20;
    Diagnostic::error(
        "unreadable",
        format!("it is larger than the limit of {mebibytes} MiB"),
    )
}

fn bytes_within_limit(path: &Path) -> io::Result<Option<Vec<u8>>> {
    let (source, size): (Box<dyn Read>, u64) = if path == Path::new("-") {
        (Box::new(io::stdin()), 0)
    } else {
        let file: File = File::open(path)?;
        let size: u64 = file.metadata()?.len();
        (Box::new(file), size)
    };
    if size > limits::FILE_BYTES {
        return Ok(None);
    }
    // A pipe or a device has no size to go by.
    let mut bytes: Vec<u8> = Vec::with_capacity(size as usize);
    let length: usize = source
        .take(limits::FILE_BYTES + 1)
        .read_to_end(&mut bytes)?;
    Ok((length as u64 <= limits::FILE_BYTES).then_some(bytes))
}
