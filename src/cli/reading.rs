//! The flags of every command that reads decks.

use crate::forms::{Encoding, Form, ReadOptions, Slashed};

#[derive(clap::Args)]
pub struct ReadFlags {
    /// The form of a deck whose content leaves it open; scan is text copied from scanned pages,
    /// and listing is an assembly listing
    #[arg(long = "from", value_name = "FORM", help_heading = HEADING, ignore_case = true)]
    from_form: Option<Form>,

    /// The encoding of a deck with no byte-order mark, such as utf-8, windows-1252 or ebcdic
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    encoding: Option<Encoding>,

    /// The worksheet to read, where an xlsx workbook has several with cards
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    sheet: Option<String>,

    /// What Ø stands for in a text file; the letter O unless told
    #[arg(long, value_name = "MEANING", help_heading = HEADING, ignore_case = true)]
    slashed: Option<Slashed>,

    /// The columns from one tab stop to the next in a text file; 8 unless told
    #[arg(long, value_name = "N", help_heading = HEADING, value_parser = clap::value_parser!(u8).range(1..=12))]
    tabs: Option<u8>,
}

const HEADING: &str = "Reading decks";

impl ReadFlags {
    pub fn options(&self) -> ReadOptions {
        ReadOptions {
            form: self.from_form,
            encoding: self.encoding,
            sheet: self.sheet.clone(),
            slashed: self.slashed,
            tabs: self.tabs,
            takes_scans: false,
            takes_listings: false,
        }
    }

    /// For the commands that also recover the cards of an assembly listing unasked.
    pub fn options_taking_listings(&self) -> ReadOptions {
        ReadOptions {
            takes_listings: true,
            ..self.options_taking_scans()
        }
    }

    /// For the commands that work on a transcription, and so may find its columns unasked.
    pub fn options_taking_scans(&self) -> ReadOptions {
        ReadOptions {
            takes_scans: true,
            ..self.options()
        }
    }
}
