//! Feeds the text of a listing onto sheets of 66 lines and 132 columns.

use std::ops::Range;

use crate::device::page::{Heading, PAGE_LINES, PAGE_WIDTH, Section};
use crate::diagnostic::{Diagnostic, Place};
use crate::listing::paper::PaperLine;
use crate::listing::typed::{in_columns, indentation};
use crate::text::counted;
use crate::text::selection::{Selection, extent};

const MOST_SHEETS: usize = 200_000;
/// Lines left clear at the top of each sheet, if the longest page leaves room for them. They
/// put a spooled page's heading above the bars, and its 60 lines on them.
const TOP_MARGIN: usize = 4;

/// One pass of the print chain. An overprinted line takes several.
#[derive(Debug)]
pub struct Strike {
    /// Its line on the sheet, counted from 0.
    pub line: usize,
    pub text: String,
    pub is_overprint: bool,
}

#[derive(Debug)]
pub struct Sheet {
    /// Its place in the whole listing, counted from 1.
    pub number: usize,
    pub strikes: Vec<Strike>,
}

/// Sheets in a row that have one heading, or none.
pub struct SheetGroup {
    pub title: &'static str,
    pub section: Option<Section>,
    pub sheets: Range<usize>,
}

/// A listing as the sheets of continuous paper that it was printed on.
pub struct Fanfold {
    pub title: String,
    pub sheets: Vec<Sheet>,
    /// The sheets that there were before any were selected.
    total: usize,
    /// The line of each sheet on which printing starts, counted from 0.
    pub first_line: usize,
    pub warnings: Vec<Diagnostic>,
}

/// Keeps track of where the next line will be printed. It takes a sheet only to print on it.
struct SheetFeeder {
    sheets: Vec<Sheet>,
    sheet: usize,
    line: usize,
    /// This many blanks are left out before each line.
    margin: usize,
}

impl Sheet {
    pub fn heading(&self) -> Option<Heading<'_>> {
        Heading::parse(&self.strikes.first()?.text)
    }
}

impl Fanfold {
    pub fn feed(file: &str, lines: &[PaperLine]) -> Result<Fanfold, Diagnostic> {
        let mut feeder = SheetFeeder {
            sheets: Vec::new(),
            sheet: 0,
            line: 0,
            margin: surplus_margin(lines),
        };
        let mut folded: Vec<u32> = Vec::new();
        let mut page = 1;
        for line in lines {
            (page..line.page).for_each(|_| feeder.eject());
            page = line.page;
            let taken = feeder.print(&line.text).ok_or_else(|| too_long(file))?;
            folded.extend((taken > 1).then_some(line.number));
        }
        if feeder.sheets.is_empty() {
            return Err(Diagnostic::error("empty", "it holds nothing to draw").in_file(file));
        }
        Ok(Fanfold::new(file, feeder.sheets, &folded))
    }

    fn new(file: &str, sheets: Vec<Sheet>, folded: &[u32]) -> Fanfold {
        let last_lines = sheets.iter().filter_map(|sheet| sheet.strikes.last());
        let longest = last_lines.map(|strike| strike.line + 1).max().unwrap_or(0);
        let job = sheets[0].heading().map(|heading| heading.job);
        Fanfold {
            title: job.unwrap_or(super::file_name(file)).to_owned(),
            first_line: TOP_MARGIN.min(PAGE_LINES - longest),
            warnings: Vec::from_iter(fold_warning(file, folded)),
            total: sheets.len(),
            sheets,
        }
    }

    pub fn select(&mut self, pages: Selection) -> Result<(), Diagnostic> {
        let kept = pages.within(self.sheets.len(), "page")?;
        self.sheets = self.sheets.drain(kept).collect();
        Ok(())
    }

    pub fn extent(&self) -> String {
        let first = self.sheets[0].number;
        extent(&(first..first + self.sheets.len()), self.total, "page")
    }

    pub fn groups(&self) -> Vec<SheetGroup> {
        let mut groups: Vec<SheetGroup> = Vec::new();
        for (index, sheet) in self.sheets.iter().enumerate() {
            let section = sheet.heading().map(|heading| heading.section);
            match groups.last_mut() {
                Some(group) if section.is_none() || section == group.section => {
                    group.sheets.end += 1
                }
                _ => groups.push(SheetGroup {
                    title: section.map_or("PRINTOUT", Section::title),
                    section,
                    sheets: index..index + 1,
                }),
            }
        }
        groups
    }
}

impl SheetFeeder {
    /// Goes to the top of the next sheet. Before the first ink, that is still the first sheet.
    fn eject(&mut self) {
        self.sheet += usize::from(!self.sheets.is_empty());
        self.line = 0;
    }

    /// Prints a line and its overprinting, and says how many lines that took, or nothing if the
    /// paper ran out.
    fn print(&mut self, line: &str) -> Option<usize> {
        let mut folds: Vec<Vec<String>> = vec![Vec::new()];
        for strike in line.split('\r').map(in_columns) {
            let characters: Vec<char> = strike.chars().skip(self.margin).collect();
            for (fold, characters) in characters.chunks(PAGE_WIDTH).enumerate() {
                if fold == folds.len() {
                    folds.push(Vec::new());
                }
                folds[fold].push(String::from_iter(characters));
            }
        }
        let lines = folds.len();
        for strikes in folds {
            if self.line == PAGE_LINES {
                self.eject();
            }
            for (index, text) in strikes.into_iter().enumerate() {
                let (line, is_overprint) = (self.line, index > 0);
                self.take_sheet()?.strikes.push(Strike {
                    line,
                    text,
                    is_overprint,
                });
            }
            self.line += 1;
        }
        Some(lines)
    }

    fn take_sheet(&mut self) -> Option<&mut Sheet> {
        if self.sheet >= MOST_SHEETS {
            return None;
        }
        for number in self.sheets.len() + 1..=self.sheet + 1 {
            let strikes = Vec::new();
            self.sheets.push(Sheet { number, strikes });
        }
        self.sheets.last_mut()
    }
}

/// As much of a transcriber's left margin as has to go for the widest line to fit.
fn surplus_margin(lines: &[PaperLine]) -> usize {
    let (mut margin, mut widest) = (usize::MAX, 0);
    let strikes = lines.iter().flat_map(|line| line.text.split('\r'));
    for strike in strikes.map(in_columns) {
        if !strike.is_empty() {
            margin = margin.min(indentation(&strike));
            widest = widest.max(strike.chars().count());
        }
    }
    margin.min(widest.saturating_sub(PAGE_WIDTH))
}

fn fold_warning(file: &str, folded: &[u32]) -> Option<Diagnostic> {
    let first = *folded.first()?;
    let message =
        format!("this line is wider than the paper's {PAGE_WIDTH} columns, and goes on below");
    let lines = counted(folded.len(), "line");
    let warning = Diagnostic::warning("long-line", message).note(format!("{lines} in all"));
    Some(warning.at(Place::new(file, first)))
}

fn too_long(file: &str) -> Diagnostic {
    let message = format!("it is longer than the limit of {MOST_SHEETS} pages");
    Diagnostic::error("too-long", message).in_file(file)
}
