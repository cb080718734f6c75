//! The line printer. It keeps its lines until the supervisor takes them.

use super::page::{PAGE_WIDTH, Section};
use crate::diagnostic::Diagnostic;
use crate::text::counted;

/// How the paper moves before a line is printed: the code of W22 (manual 16.0).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spacing {
    Overprint,
    Single,
    Double,
    NewPage,
}

/// One line on paper, with the part of the listing that it belongs to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PrintedLine {
    pub section: Section,
    pub spacing: Spacing,
    /// It has at most 132 characters.
    pub text: String,
}

/// The lines that wait for the supervisor, and the job's allowance of them.
#[derive(Clone, Debug)]
pub struct Printer {
    pub lines: Vec<PrintedLine>,
    /// Where the program's lines go: its output, until the post mortem starts.
    pub section: Section,
    /// The program has printed this many lines so far.
    pub count: u64,
    pub limit: u64,
    /// Whether anyone will read an assembly listing.
    pub is_listing: bool,
}

impl Spacing {
    pub fn new(code: i64) -> Option<Spacing> {
        match code {
            0 => Some(Spacing::Overprint),
            1 => Some(Spacing::Single),
            2 => Some(Spacing::Double),
            3 => Some(Spacing::NewPage),
            _ => None,
        }
    }

    pub fn asa_control(self) -> char {
        match self {
            Spacing::Overprint => '+',
            Spacing::Single => ' ',
            Spacing::Double => '0',
            Spacing::NewPage => '1',
        }
    }
}

impl Printer {
    pub fn new(limit: u64, is_listing: bool) -> Printer {
        Printer {
            lines: Vec::new(),
            section: Section::Output,
            count: 0,
            limit,
            is_listing,
        }
    }

    /// Prints a line of the program's. What passes column 132 goes on to the next line.
    pub fn print(&mut self, mut spacing: Spacing, mut text: String) -> Result<(), Diagnostic> {
        loop {
            if self.count >= self.limit {
                let limit = counted(self.limit, "line");
                let message = format!("the job has printed its limit of {limit}");
                let error = Diagnostic::error("line-limit", message);
                return Err(error.help("raise it with --max-lines"));
            }
            self.count += 1;
            let rest = split_off_overrun(&mut text);
            self.lines.push(PrintedLine {
                section: self.section,
                spacing,
                text,
            });
            let Some(rest) = rest else { return Ok(()) };
            (spacing, text) = (Spacing::Single, rest);
        }
    }

    /// Adds a line to the assembly listing.
    pub fn list(&mut self, text: impl FnOnce() -> String) {
        if self.is_listing {
            self.lines.push(PrintedLine {
                section: Section::Assembly,
                spacing: Spacing::Single,
                text: text(),
            });
        }
    }
}

/// Cuts `text` to the width of the page, and gives what was cut off.
pub fn split_off_overrun(text: &mut String) -> Option<String> {
    if text.len() <= PAGE_WIDTH {
        return None;
    }
    let (end, _) = text.char_indices().nth(PAGE_WIDTH)?;
    Some(text.split_off(end))
}
