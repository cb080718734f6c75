//! Turns cards into the bytes of a file, in each form that the readers take back.

mod renumber;
mod sheet;
mod simh;

use super::simh::Format;
use super::{DeckFile, within_size_limits};
use crate::bcd::Keypunch;
use crate::card::Card;
use crate::diagnostic::Diagnostic;

pub use renumber::renumber;

/// A form in which cards can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum OutputForm {
    /// Card images, a line of 80 columns each
    Cards,
    /// A sheet with tabs between its cells
    Tsv,
    /// A sheet with commas
    Csv,
    /// A sheet with semicolons
    CsvSemicolon,
    /// An Excel workbook
    Xlsx,
    /// A Lisp list of strings for each card
    Liplv,
    /// SIMH binary cards, a 16-bit word a column
    Bin,
    /// SIMH column binary, with parity
    Cbn,
    /// SIMH cards in seven-track tape code
    Bcd,
}

impl OutputForm {
    fn format(self) -> Option<Format> {
        match self {
            OutputForm::Bin => Some(Format::Bin),
            OutputForm::Cbn => Some(Format::Cbn),
            OutputForm::Bcd => Some(Format::Bcd),
            _ => None,
        }
    }

    /// Whether it holds only what a real card can: 80 columns of BCD characters.
    pub fn is_punched(self) -> bool {
        self.format().is_some()
    }

    pub fn is_text(self) -> bool {
        !self.is_punched() && self != OutputForm::Xlsx
    }

    /// The faults of a deck, with what this form would lose of it.
    pub fn faults(self, deck: &DeckFile) -> Vec<Diagnostic> {
        if self.is_punched() {
            simh::losses(deck)
        } else {
            deck.faults()
        }
    }
}

/// A warning if the bytes that [`write`] gave are more than any command will read back.
pub fn too_large_to_read(bytes: &[u8]) -> Option<Diagnostic> {
    let refusal = within_size_limits(bytes).err()?;
    let cause = &refusal.message;
    let message = format!("iplv will not be able to read this file back: {cause}");
    let help = "split the deck, or write it with --to cards";
    Some(Diagnostic::warning("too-large", message).help(help))
}

pub fn write(
    cards: &[Card],
    target: OutputForm,
    keypunch: Keypunch,
) -> Result<Vec<u8>, Diagnostic> {
    if let Some(format) = target.format() {
        return Ok(simh::write(cards, format, keypunch));
    }
    match target {
        OutputForm::Tsv => sheet::delimited(cards, b'\t'),
        OutputForm::Csv => sheet::delimited(cards, b','),
        OutputForm::CsvSemicolon => sheet::delimited(cards, b';'),
        OutputForm::Xlsx => sheet::xlsx(cards),
        OutputForm::Liplv => Ok(sheet::liplv(cards)),
        _ => Ok(cards
            .iter()
            .flat_map(|card| [card.text(), "\n"])
            .collect::<String>()
            .into_bytes()),
    }
}

#[cfg(test)]
mod tests {
    use super::too_large_to_read;
    use crate::limits;

    #[test]
    fn a_file_past_the_limit_as_it_stands_or_unpacked_brings_a_warning() {
        let limit = limits::FILE_BYTES as usize;
        assert!(too_large_to_read(&vec![0; limit]).is_none());
        assert!(too_large_to_read(&vec![0; limit + 1]).is_some());
        // Each entry of a workbook counts for 8 KiB unpacked, however little it holds.
        let entries = [&b"PK\x03\x04"[..], &[0; 26], &[0xff]]
            .concat()
            .repeat(limit / 8192 + 1);
        assert!(too_large_to_read(&entries).is_some());
    }
}
