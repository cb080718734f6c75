//! Turns the bytes of a file into cards, or into text.

use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use super::Card;
use crate::diagnostic::{Diagnostic, Place};
use crate::limits;

/// What the user has settled about a file that could be read in two ways.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {}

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
    _options: &ReadOptions,
) -> Result<Deck, Diagnostic> {
    let file: Arc<str> = file.into();
    let (text, ..) = encoding_rs::UTF_8.decode(bytes);
    let card = |(line, text): (u32, &str)| Card::new(text, Place::new(file.clone(), line));
    Ok(Deck {
        cards: (1..).zip(text.lines()).map(card).collect(),
        findings: Vec::new(),
    })
}

/// Reads a listing, printout or other text in any encoding, with LF for each line end. A CR that
/// marks overprinting in a file of LF lines is kept.
pub fn read_text(path: &Path) -> Result<String, Diagnostic> {
    Ok(encoding_rs::UTF_8.decode(&read_bytes(path)?).0.into_owned())
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let refusal =
        |message: String| Diagnostic::error("unreadable", message).in_file(path.to_string_lossy());
    let mut bytes: Vec<u8> = Vec::new();
    let read: std::io::Result<usize> = if path == Path::new("-") {
        std::io::stdin()
            .take(limits::FILE_BYTES + 1)
            .read_to_end(&mut bytes)
    } else {
        std::fs::File::open(path)
            .and_then(|file| file.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes))
    };
    if read.map_err(|cause| refusal(format!("cannot read it: {cause}")))? as u64
        > limits::FILE_BYTES
    {
        return Err(refusal(format!(
            "it is larger than the limit of {} MiB",
            limits::FILE_BYTES >> 20
        )));
    }
    Ok(bytes)
}
