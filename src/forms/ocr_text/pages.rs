//! Goes down the pages, and sorts their lines into cards and what stands between cards.

use std::collections::HashMap;
use std::iter::zip;
use std::ops::Range;

use super::heads::LeftOut;
use super::margins::{self, Margin};
use super::place::{self, Placed};
use super::{Evidence, PageLine};
use crate::card::Card;
use crate::diagnostic::Diagnostic;
use crate::forms::fit::Typed;
use crate::forms::{DeckBuilder, DeckPart, Walk, furniture};
use crate::text::page_number::bare_number;

/// One page number follows another by this many lines.
const PAGE: Range<usize> = 4..150;

/// The state of one pass down the lines of a text.
struct Pages<'a> {
    lines: &'a [PageLine],
    margins: &'a [Margin],
    /// For each line, whether it is a card beyond doubt.
    sure: Vec<bool>,
    /// How often each wording stands among the other lines.
    wordings: HashMap<String, usize>,
    /// The lines on which each number stands alone.
    numbers: HashMap<u32, Vec<usize>>,
    /// Whether some page number is marked as one, so that a bare number is not.
    has_marked_numbers: bool,
    has_ids: bool,
    furniture: LeftOut<'a>,
    walk: Walk,
    /// The margin of the last card, and whether that card was on this page.
    margin: isize,
    is_same_page: bool,
    evidence: Evidence,
}

pub fn read(
    lines: &[PageLine],
    margins: &[Margin],
    builder: &mut DeckBuilder,
) -> Result<Evidence, Diagnostic> {
    let mut pages = Pages::new(lines, margins);
    let mut start: usize = 0;
    for run in pages.sure.clone().chunk_by(|a, b| a == b) {
        let run = start..start + run.len();
        start = run.end;
        let is_break = pages.is_break(&run);
        for at in run {
            pages.read_line(at, is_break, builder)?;
        }
    }
    pages.furniture.report(builder);
    Ok(pages.evidence)
}

fn is_sure((line, margin): (&PageLine, &Margin)) -> bool {
    line.may_be_card()
        && margin.is_founded
        && bare_number(&line.text).is_none()
        && margins::points(&Typed::new(&line.text), margin.blanks) >= 2
}

impl<'a> Pages<'a> {
    fn new(lines: &'a [PageLine], margins: &'a [Margin]) -> Pages<'a> {
        let sure: Vec<bool> = zip(lines, margins).map(is_sure).collect();
        let mut wordings: HashMap<String, usize> = HashMap::new();
        let mut numbers: HashMap<u32, Vec<usize>> = HashMap::new();
        for (at, line) in lines.iter().enumerate().filter(|&(at, _)| !sure[at]) {
            *wordings.entry(furniture::wording(&line.text)).or_default() += 1;
            if let Some(number) = bare_number(&line.text) {
                numbers.entry(number).or_default().push(at);
            }
        }
        let mut walk = Walk::default();
        if !sure.contains(&true) {
            walk.part = DeckPart::Data;
        }
        Pages {
            lines,
            margins,
            sure,
            wordings,
            numbers,
            walk,
            has_marked_numbers: lines.iter().any(|line| line.is_page_number),
            has_ids: lines
                .iter()
                .any(|line| Typed::new(&line.text).margin_by_id().is_some()),
            furniture: LeftOut::default(),
            margin: 0,
            is_same_page: true,
            evidence: Evidence::default(),
        }
    }

    /// Whether a page may end within a run of lines that are not sure cards.
    fn is_break(&self, run: &Range<usize>) -> bool {
        run.start == 0
            || run.end == self.lines.len()
            || self.margins[run.start - 1].blanks != self.margins[run.end].blanks
            || self.lines[run.start..=run.end]
                .iter()
                .any(PageLine::may_end_page)
    }

    fn read_line(
        &mut self,
        at: usize,
        is_break: bool,
        builder: &mut DeckBuilder,
    ) -> Result<(), Diagnostic> {
        let line = &self.lines[at];
        self.is_same_page &= !line.has_form_feed;
        if self.is_page_number(at, is_break) {
            self.evidence.page_numbers +=
                usize::from(line.is_page_number && self.walk.part != DeckPart::Data);
            self.furniture.page_numbers.push(line);
            if !line.is_page_number && !self.has_ids && self.could_be_card(at) {
                let taken_for = "a page number, but it could be a card";
                furniture::doubt(line.number, &line.text, taken_for, builder);
            }
            self.is_same_page = false;
            return Ok(());
        }
        if self.is_head(at, is_break) {
            self.furniture.add_head(line);
            self.is_same_page = false;
            return Ok(());
        }
        if line.text.is_empty() && !self.is_blank_card(at) {
            return Ok(());
        }
        let (text, doubt) = if line.is_control() || line.text.is_empty() {
            (line.text.trim_start().to_owned(), None)
        } else if self.walk.part == DeckPart::Data && !self.sure[at] {
            self.place_data(line)
        } else {
            self.place_card(at)
        };
        if let Some(doubt) = doubt {
            let help = "compare the card as shown with the page: TYPE is in column 41, NAME \
                43, PQ 49, SYMB 51, LINK 57";
            let doubt = Diagnostic::warning("doubtful-columns", doubt);
            builder.report(doubt.showing(&text).help(help), line.number);
        }
        let card = Card::new(&text, builder.place(line.number));
        self.walk.pass(&card);
        builder.push_card(card)
    }

    /// One digit alone may be the type of a card, and more an internal symbol.
    fn could_be_card(&self, at: usize) -> bool {
        let margin = self.margins[at];
        margin.is_founded && margins::points(&Typed::new(&self.lines[at].text), margin.blanks) > 0
    }

    fn is_page_number(&self, at: usize, is_break: bool) -> bool {
        let line = &self.lines[at];
        let Some(number) = bare_number(&line.text) else {
            return line.is_page_number;
        };
        if self.walk.part == DeckPart::Data {
            let last = self.furniture.page_numbers.last();
            return last.and_then(|line| bare_number(&line.text)) == Some(number - 1);
        }
        // OCR may leave a scrap of a card, such as 7091, on a line of its own.
        let is_set_off = self.is_near_mark(at, 2);
        if !self.could_be_card(at) && is_set_off {
            return true;
        }
        if self.has_marked_numbers {
            return false;
        }
        let within = |number: u32, lines: Range<usize>| {
            let all: &[usize] = self.numbers.get(&number).map_or(&[], Vec::as_slice);
            all.partition_point(|&at| at < lines.end) - all.partition_point(|&at| at < lines.start)
        };
        let page_before = at.saturating_sub(PAGE.end)..at.saturating_sub(PAGE.start);
        let page_after = at + PAGE.start..at + PAGE.end;
        let is_in_series =
            within(number - 1, page_before.clone()) + within(number + 1, page_after.clone()) > 0;
        let is_alone = within(number, page_before.start..page_after.end) == 1;
        is_in_series && (is_break || is_alone) || is_set_off && is_break && number > 9
    }

    fn is_head(&self, at: usize, is_break: bool) -> bool {
        let line = &self.lines[at];
        if self.sure[at] || !line.may_be_card() || bare_number(&line.text).is_some() {
            return false;
        }
        if self.walk.part == DeckPart::Data {
            return self.furniture.is_known_head(line);
        }
        let wording = furniture::wording(&line.text);
        let is_repeated = !wording.is_empty() && self.wordings[&wording] >= 3;
        // A head may name a routine, but then it has words too, and comes again on other pages.
        let is_titled = is_repeated && is_break && wording.len() >= 12;
        let ends_in_type = matches!(line.text.as_bytes(), [.., b' ', b' ', b'1' | b'5' | b'9']);
        !place::is_like_card(&line.text, self.margins[at])
            && (!ends_in_type || self.wordings[&wording] > 1)
            && (is_titled || !furniture::could_be_card(&line.text))
            && (is_break && self.is_at_edge(at)
                || is_repeated
                || self.furniture.is_known_head(line))
    }

    /// Whether few enough lines of text lie between this one and the edge of a page for it to be
    /// part of a head or a foot.
    fn is_at_edge(&self, at: usize) -> bool {
        const DEPTH: usize = 4;
        let margin = |at: usize| self.margins[at].blanks;
        self.is_near_mark(at, DEPTH) || margin(at - DEPTH) != margin(at + DEPTH)
    }

    /// Whether an end of the text, or a sign that a page may end, is within so many lines.
    fn is_near_mark(&self, at: usize, reach: usize) -> bool {
        at < reach
            || at + reach >= self.lines.len()
            || self.lines[at - reach..=at + reach]
                .iter()
                .any(PageLine::may_end_page)
    }

    /// Among data cards an empty line is a blank card, unless it is the edge of a page. The loader
    /// has no use for blank cards, so in a program it is only spacing.
    fn is_blank_card(&self, at: usize) -> bool {
        const LONGEST_GAP: usize = 8;
        let is_text = |line: &&PageLine| !line.text.is_empty() || line.has_form_feed;
        let is_data = |line: &PageLine| {
            !line.has_form_feed && !line.is_page_number && !self.furniture.is_known_head(line)
        };
        let is_numbered = |line: &PageLine| {
            !self.furniture.page_numbers.is_empty() && bare_number(&line.text).is_some()
        };
        let (before, after) = self.lines.split_at(at);
        let next = after.iter().take(LONGEST_GAP).find(is_text);
        let last = before.iter().rev().take(LONGEST_GAP).find(is_text);
        let is_beside_data =
            |line: Option<&PageLine>| line.is_some_and(|line| is_data(line) && !is_numbered(line));
        self.walk.part == DeckPart::Data && is_beside_data(next) && is_beside_data(last)
    }

    /// Free text shows no columns, so it takes the margin of the last card.
    fn place_data(&self, line: &PageLine) -> Placed {
        let margin = self.margin.min(Typed::new(&line.text).indent);
        let is_known = self.is_same_page && margin == self.margin;
        let doubt = "no card on this page shows the margin of this data card";
        (
            place::shifted(&line.text, margin),
            (!is_known).then(|| doubt.to_owned()),
        )
    }

    fn place_card(&mut self, at: usize) -> Placed {
        let text = &self.lines[at].text;
        let mut margin = self.margins[at];
        if !margin.is_founded {
            margin.rival = Some(self.margin).filter(|&last| last != margin.blanks);
        }
        let typed = Typed::new(text);
        let is_telling =
            typed.margin_by_id() == Some(margin.blanks) || typed.is_telling(margin.blanks);
        if is_telling && self.walk.part != DeckPart::Data {
            self.evidence.cards += 1;
            self.evidence.moved += usize::from(margin.blanks != 0);
        }
        (self.margin, self.is_same_page) = (margin.blanks, true);
        place::place(text, margin)
    }
}
