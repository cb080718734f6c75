//! Reads the text of a listing or printout as the lines that a printer would have put on paper.
//!
//! `compare`, `render` and `proofs` all start here, so they agree on form feeds, carriage control,
//! overprinting, the limit on lines, and which lines are the program's output.

mod asa;
mod assembly;
mod options;
mod output;
mod period;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

pub use asa::{Carriage, Likelihood, asa_likelihood, asa_votes};
pub use options::{PrintoutOptions, carriage_of};
pub use output::Output;

use super::typed::without_backspaces;
use crate::diagnostic::{Diagnostic, Place};
use crate::limits;
use crate::text::with_commas;

/// A line on the paper.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PaperLine<'a> {
    /// Its line in the file, counted from 1.
    pub number: u32,
    /// Its page, counted from 1.
    pub page: u32,
    /// A carriage return in the text starts a strike that is printed over the others.
    pub text: Cow<'a, str>,
}

/// Refuses a text with too many lines. It is quick, and is called before anything is built from them.
pub fn within_line_limit(file: &str, text: &str) -> Result<(), Diagnostic> {
    let mut ends = text.bytes().filter(|byte| b"\n\r\x0c".contains(byte));
    match ends.nth(limits::LISTING_LINES) {
        Some(_) => Err(too_many_lines(file)),
        None => Ok(()),
    }
}

/// The lines of a text, with its page breaks, carriage control and backspaces carried out.
pub fn paper_lines<'a>(
    file: &str,
    text: &'a str,
    carriage: Carriage,
) -> Result<Vec<PaperLine<'a>>, Diagnostic> {
    let mut lines = match carriage {
        Carriage::None => plain_lines(text),
        Carriage::Asa => {
            asa::lines(text).map_err(|(line, error)| error.at(Place::new(file, line)))?
        }
    };
    let mut strikes = 0;
    for line in &mut lines {
        if line.text.contains('\x08') {
            line.text = without_backspaces(&line.text).into();
            strikes += line.text.matches('\r').count();
        }
        strikes += usize::from(!line.text.is_empty());
        if strikes > limits::LISTING_LINES {
            return Err(too_many_lines(file));
        }
    }
    Ok(lines)
}

fn plain_lines(text: &str) -> Vec<PaperLine<'_>> {
    let mut page = 1;
    let mut lines = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        let has_break = line.contains('\x0c');
        let is_only_a_break = has_break && line.trim().is_empty();
        for (index, text) in line.split('\x0c').enumerate() {
            page += u32::from(index > 0);
            if !(is_only_a_break || has_break && index == 0 && text.is_empty()) {
                let text = text.into();
                lines.push(PaperLine { number, page, text });
            }
        }
    }
    lines
}

fn too_many_lines(file: &str) -> Diagnostic {
    let limit = with_commas(limits::LISTING_LINES as u64);
    Diagnostic::error(
        "too-many-lines",
        format!("it has more lines than the limit of {limit}"),
    )
    .in_file(file)
    .help("split it, and give one part at a time")
}
