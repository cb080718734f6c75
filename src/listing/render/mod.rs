//! Draws a listing on green-bar paper, and a deck as punched cards.
//!
//! Each is a `Document`, whose pages are made of shapes that `svg` and `pdf` write out. `html` sets
//! the pages beside an index.

mod chart;
mod fanfold;
pub mod figure;
#[cfg(test)]
mod fuzz;
mod greenbar;
mod html;
mod index;
mod pdf;
mod punched;
mod sniff;
pub mod svg;

use std::io::{self, Write};
use std::path::Path;

use crate::diagnostic::Diagnostic;
pub use fanfold::Fanfold;
use figure::Document;
#[cfg(feature = "web")]
pub use html::write_blank_sheet;
pub use punched::PunchedDeck;
pub use sniff::{is_deck, is_text};

/// The kind of file to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Pdf,
    Html,
    Svg,
}

/// What is to be drawn.
pub enum Drawing {
    Listing(Fanfold),
    Deck(PunchedDeck),
}

impl Format {
    pub fn of(path: &Path) -> Result<Format, Diagnostic> {
        let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
        match ending.to_str() {
            Some("pdf") => Ok(Format::Pdf),
            Some("html" | "htm") => Ok(Format::Html),
            Some("svg") => Ok(Format::Svg),
            _ => Err(
                Diagnostic::error("usage", "its name does not say what to write")
                    .in_file(path.to_string_lossy())
                    .help("end the name with .pdf, .html or .svg"),
            ),
        }
    }
}

impl Drawing {
    pub fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match (format, self) {
            (Format::Pdf, _) => pdf::write_pdf(self.document(), out),
            (Format::Svg, _) => svg::write_svg(self.document(), out),
            (Format::Html, Drawing::Listing(fanfold)) => html::write_listing(fanfold, out),
            (Format::Html, Drawing::Deck(deck)) => html::write_deck(deck, out),
        }
    }

    /// What it shows, such as `12 pages` or `cards 3-5 of 80`.
    pub fn extent(&self) -> String {
        match self {
            Drawing::Listing(fanfold) => fanfold.extent(),
            Drawing::Deck(deck) => deck.extent(),
        }
    }

    fn document(&self) -> &dyn Document {
        match self {
            Drawing::Listing(fanfold) => fanfold,
            Drawing::Deck(deck) => deck,
        }
    }
}

/// A warning if a listing has characters that the type of a PDF lacks.
pub fn missing_type(fanfold: &Fanfold) -> Option<Diagnostic> {
    let (page, missing) = fanfold.sheets.iter().find_map(|sheet| {
        let mut characters = sheet.strikes.iter().flat_map(|strike| strike.text.chars());
        let missing = characters.find(|&c| pdf::code_of(c).is_none())?;
        Some((sheet.number, missing))
    })?;
    let message =
        format!("the PDF has no type for {missing:?} on page {page}, and shows all such as `?`");
    Some(Diagnostic::warning("no-type", message).help("render it to .html or .svg"))
}

/// A page is made to be passed on, so it does not tell which folder its file came from.
fn file_name(file: &str) -> &str {
    match Path::new(file).file_name().and_then(|name| name.to_str()) {
        Some("-") => "standard input",
        name => name.unwrap_or(file),
    }
}
