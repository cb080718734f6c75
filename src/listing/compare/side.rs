//! One side of a comparison: the printed lines of a listing or a transcribed printout.

use crate::diagnostic::{Diagnostic, Place};
use crate::listing::paper::Output;
use crate::listing::typed::{LONGEST_LINE, as_seen, indentation};
use crate::text::page_number::{PageMark, page_mark};

/// Page numbers that count up stand at least this many lines apart.
const SHORTEST_PAGE: usize = 3;
/// A number set this far in, at the very end of a file, is centred at the foot of its page.
const CENTRED: usize = 25;

/// Whether a line was printed by the program or marks a page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Printed,
    /// A line that is a page number unless the other side prints one here too.
    Doubtful(u32),
    /// The transcriber's page number or mark of a break.
    PageMark(Option<u32>),
}

/// The program's output in one of the two files.
#[derive(Clone, Debug)]
pub struct SideLine {
    /// Its line in the file, counted from 1.
    pub number: u32,
    pub text: String,
    pub role: Role,
    /// This rises at each form feed, and after [`Side::paginate`] at each page mark too.
    pub sheet: u32,
    /// The page as a reader would name it.
    pub page: u32,
}

pub struct Side {
    pub file: String,
    /// Whether the file is a listing from our own spool, whose pages are known exactly.
    pub is_spooled: bool,
    pub lines: Vec<SideLine>,
    /// How the file was read, where that was not simply line for line.
    pub notes: Vec<String>,
}

impl SideLine {
    pub fn text_or_nothing(line: Option<&SideLine>) -> &str {
        line.map_or("", |line| &line.text)
    }

    pub fn is_page_mark(&self) -> bool {
        matches!(self.role, Role::PageMark(_))
    }

    pub fn possible_number(&self) -> Option<u32> {
        match page_mark(&self.text) {
            Some(PageMark::Possible(number)) => Some(number),
            _ => None,
        }
    }
}

impl Side {
    pub fn read(file: &str, output: &Output) -> Result<Side, Diagnostic> {
        let mut lines: Vec<SideLine> = Vec::new();
        for paper in output.lines() {
            for text in as_seen(&paper.text) {
                if text.chars().count() > LONGEST_LINE {
                    return Err(too_long(Place::new(file, paper.number)));
                }
                let role = match page_mark(&text) {
                    Some(PageMark::Number(page)) => Role::PageMark(Some(page)),
                    Some(PageMark::Break) => Role::PageMark(None),
                    Some(PageMark::Possible(_)) | None => Role::Printed,
                };
                lines.push(SideLine {
                    number: paper.number,
                    text,
                    role,
                    sheet: paper.page,
                    page: paper.page,
                });
            }
        }
        Ok(Side {
            file: file.to_owned(),
            is_spooled: output.is_spooled,
            notes: output.account(),
            lines,
        })
    }

    /// Picks out the possible page numbers that stand where page numbers do, or count up as they do.
    pub fn doubt_possible_numbers(&mut self) {
        if self.is_spooled || self.lines.len() < 2 {
            return;
        }
        let numbers: Vec<(usize, u32)> = (0..self.lines.len())
            .filter_map(|index| Some((index, self.lines[index].possible_number()?)))
            .collect();
        for &(index, number) in &numbers {
            if self.is_at_an_edge(index) {
                self.lines[index].role = Role::Doubtful(number);
            }
        }
        for (&(first, page), &(second, next)) in numbers.iter().zip(numbers.iter().skip(1)) {
            if next == page + 1 && second - first > SHORTEST_PAGE {
                self.lines[first].role = Role::Doubtful(page);
                self.lines[second].role = Role::Doubtful(next);
            }
        }
    }

    fn is_at_an_edge(&self, index: usize) -> bool {
        let line = &self.lines[index];
        let is_first = index == 0 || self.lines[index - 1].sheet != line.sheet;
        let is_last = match self.lines.get(index + 1) {
            Some(next) => next.sheet != line.sheet,
            None => indentation(&line.text) >= CENTRED,
        };
        is_first || is_last
    }

    /// Gives each line its sheet and page, once the page numbers are known.
    pub fn paginate(&mut self) {
        if self.is_spooled {
            return;
        }
        let empty_sheets = self.lines.first().map_or(0, |line| line.sheet - 1);
        let mut marks: u32 = 0;
        for line in &mut self.lines {
            marks += u32::from(line.is_page_mark());
            line.page -= empty_sheets;
            line.sheet += marks;
        }

        let is_mark = |line: Option<&SideLine>| line.is_some_and(SideLine::is_page_mark);
        if is_mark(self.lines.last()) && !is_mark(self.lines.first()) {
            spread_page_numbers(self.lines.iter_mut().rev());
        } else {
            spread_page_numbers(self.lines.iter_mut());
        }
    }

    pub fn page_marks(&self) -> usize {
        self.lines.iter().filter(|line| line.is_page_mark()).count()
    }

    /// The printed line before this one. The search passes only a few page marks, so that a file
    /// made of them costs no more to compare.
    pub fn printed_before(&self, index: usize) -> Option<&SideLine> {
        let before = self.lines[..index].iter().rev();
        before.take(8).find(|line| !line.is_page_mark())
    }

    pub fn printed_after(&self, index: usize) -> Option<&SideLine> {
        let after = self.lines[index + 1..].iter();
        after.take(8).find(|line| !line.is_page_mark())
    }
}

fn spread_page_numbers<'a>(lines: impl Iterator<Item = &'a mut SideLine>) {
    let mut page: Option<u32> = None;
    for line in lines {
        if let Role::PageMark(Some(number)) = line.role {
            page = Some(number);
        }
        line.page = page.unwrap_or(line.page);
    }
}

fn too_long(place: Place) -> Diagnostic {
    let message = format!("this line is longer than the limit of {LONGEST_LINE} columns");
    Diagnostic::error("long-line", message)
        .at(place)
        .help("give a listing or printout as plain text, with a line for each printed line")
}
