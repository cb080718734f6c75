//! Tells cards from all else on the pages. The listing reader sorts the rows first. This module adds
//! what only a scan needs: damaged rows that may be cards, control cards, and a program's data.

use std::collections::HashSet;
use std::ops::Range;

use super::fields::CardReading;
use super::{Line, doubt};
use crate::card::{COLUMNS, Card, Field, is_control_text};
use crate::diagnostic::Place;
use crate::forms::furniture::wording;
use crate::forms::listing::{Layout, Sort};
use crate::scan::transcript::{Doubt, Reason, RowKind, SetAside};
use crate::scan::words::{Vocabulary, runs};
use crate::text::page_number::is_page_number;

/// The process that reads a card into the print line.
const READ_LINE: &str = "J180";
/// A row with this many points has an instruction's prefixes and symbol, or a symbol and an ID.
const INSTRUCTION_POINTS: i32 = 5;
/// A heading stands within this many printed rows of the top or the foot of its page.
const EDGE: usize = 2;

/// The rows of a listing, each as text and as a card.
pub struct Listing<'a> {
    pub lines: &'a [Line<'a>],
    pub readings: &'a [CardReading],
    pub layout: &'a Layout,
    pub vocabulary: &'a Vocabulary,
}

/// What a row is if it is no card, or `None` if it is blank.
pub fn set_aside(line: &Line, kind: SetAside) -> Option<RowKind> {
    let text = line.as_str().trim();
    let kind = if is_page_number(text) {
        SetAside::PageNumber
    } else {
        kind
    };
    (!text.is_empty()).then_some(RowKind::SetAside(kind))
}

fn card(text: &str, doubts: Vec<Doubt>) -> Option<RowKind> {
    Some(RowKind::Card {
        text: text.trim_end().to_owned(),
        doubts,
    })
}

fn card_of(kind: &Option<RowKind>) -> Option<Card> {
    match kind {
        Some(RowKind::Card { text, .. }) => Some(Card::new(text, Place::new("", 0))),
        _ => None,
    }
}

impl Listing<'_> {
    /// The kind of each line, or `None` where it is only spacing.
    pub fn kinds(&self) -> Vec<Option<RowKind>> {
        let text = |at: usize| {
            let starts_page = at > 0 && self.lines[at - 1].page != self.lines[at].page;
            format!(
                "{}{}",
                self.best_text(at),
                if starts_page { "\u{c}" } else { "" }
            )
        };
        let texts: Vec<String> = (0..self.lines.len()).map(text).collect();
        let texts: Vec<&str> = texts.iter().map(String::as_str).collect();
        let sorts = self.layout.sort(&texts, &vec![0; texts.len()]);
        let is_card =
            |at: usize| matches!(sorts.get(at), Some(Sort::Card(_) | Sort::DoubtfulCard(_)));
        let mut has_started = false;
        let kind = |(at, sort): (usize, Sort)| {
            let is_output = has_started
                && matches!(&sort, Sort::Card(text) | Sort::DoubtfulCard(text) if !self.resumes_loading(at, text));
            // A row that borders on cards and has the fields of one is kept, whatever else it may be.
            let is_damaged_card = !has_started
                && matches!(sort, Sort::Preamble | Sort::Heading | Sort::Output)
                && (is_card(at.wrapping_sub(1)) || is_card(at + 1))
                && self.readings[at].is_like_card()
                && !self.is_apart(at);
            let sort = match sort {
                _ if is_output => Sort::Output,
                _ if is_damaged_card && self.layout.is_card(self.best_text(at)) => {
                    Sort::Card(self.layout.card(self.best_text(at)))
                }
                _ if is_damaged_card => Sort::DoubtfulCard(self.layout.card(self.best_text(at))),
                sort => sort,
            };
            let kind = self.kind(at, sort, has_started);
            has_started = card_of(&kind).map_or(has_started, |card| {
                card.is_start_card() || has_started && card.is_control()
            });
            kind
        };
        let mut kinds: Vec<Option<RowKind>> = sorts.iter().cloned().enumerate().map(kind).collect();
        self.add_data_cards(&mut kinds);
        kinds
    }

    /// Whether a row after a start card begins more cards. Output can look like cards here and there,
    /// so it must be a header, or else the rest of its page must be mostly cards, many of them instructions.
    fn resumes_loading(&self, at: usize, text: &str) -> bool {
        let is_sound = |at: usize| self.readings[at].sound > 0 && self.readings[at].unsound == 0;
        let count =
            |test: &dyn Fn(usize) -> bool| (at..self.page(at).end).filter(|&at| test(at)).count();
        let printed = count(&|at| !self.is_blank(at));
        let instructions = count(&|at| {
            is_sound(at) && self.layout.points(self.best_text(at)) >= INSTRUCTION_POINTS
        });
        let card = Card::new(text, Place::new("", 0));
        let is_header = matches!(card.first_of(Field::Type), '5' | '9')
            && card.field(Field::Name).trim().is_empty();
        is_sound(at) && is_header
            || instructions >= 3.max(printed / 4) && 4 * count(&is_sound) >= 3 * printed
    }

    /// The text of a comment card, if this row is one in a listing that spreads out the fields and
    /// prints such a card with no type, wherever it likes.
    fn untyped_comment(&self, at: usize) -> Option<String> {
        let (reading, text) = (&self.readings[at], self.lines[at].as_str().trim());
        let is_spread =
            self.layout.columns(Field::Symb)?.start != self.layout.columns(Field::Name)?.start + 8;
        let has_fields = reading.sound > reading.unsound;
        let is_comment = is_spread
            && !has_fields
            && text.len() <= Field::Comments.width()
            && text.starts_with(char::is_uppercase);
        is_comment.then(|| format!("{text:0$}1", Field::Comments.width()))
    }

    fn best_text(&self, at: usize) -> &str {
        let reading = &self.readings[at];
        if reading.unsound <= 2 {
            str::from_utf8(&reading.text).unwrap_or_default()
        } else {
            self.lines[at].as_str()
        }
    }

    fn kind(&self, at: usize, sort: Sort, has_started: bool) -> Option<RowKind> {
        let (line, reading) = (&self.lines[at], &self.readings[at]);
        if let Some(punched) = self
            .punched(at)
            .filter(|&columns| is_control_text(&line.as_str()[columns..]))
        {
            return self.text_card(at, punched);
        }
        // A doubt's other readings would be of no use where the card has been put together otherwise.
        let doubts = |text: &str| {
            let whole = self.layout.card(&String::from_utf8_lossy(&reading.text));
            let part = |text: &str, doubt: &Doubt| {
                format!("{text:COLUMNS$}")
                    .get(doubt.columns.start() - 1..*doubt.columns.end())
                    .map(str::to_owned)
            };
            reading
                .doubts
                .iter()
                .filter(|doubt| part(text, doubt) == part(&whole, doubt))
                .cloned()
                .collect::<Vec<Doubt>>()
        };
        let doubtful = |text: &str| {
            let mut doubts = doubts(text);
            if !doubts
                .iter()
                .any(|doubt| doubt.reason == Reason::Ungrammatical)
            {
                doubts.push(doubt::may_be_no_card());
            }
            card(text, doubts)
        };
        let is_prose = reading.unsound > 2 && self.is_at_edge(at);
        let is_comment = reading.sound + reading.unsound == 0;
        match sort {
            Sort::Spacing
                if reading.doubts.iter().all(|doubt| !doubt.affects_run())
                    || has_started
                    || !line.has_print() =>
            {
                None
            }
            Sort::SuppliedCard(text) => card(&text, Vec::new()),
            _ if self.is_folio(at) => Some(RowKind::SetAside(SetAside::PageNumber)),
            _ if is_comment && !line.has_print() => None,
            Sort::Card(text)
                if is_comment
                    && text.len() > 40
                    && text[40..].trim().is_empty()
                    && self.is_apart(at) =>
            {
                set_aside(line, SetAside::Heading)
            }
            Sort::Card(text) => card(&text, doubts(&text)),
            Sort::DoubtfulCard(_) | Sort::Preamble
                if !self.is_apart(at)
                    && let Some(text) = self.untyped_comment(at) =>
            {
                card(&text, Vec::new())
            }
            Sort::DoubtfulCard(text) if !is_prose => doubtful(&text),
            Sort::Output if has_started => set_aside(line, SetAside::Output),
            Sort::Repeat => set_aside(line, SetAside::Heading),
            Sort::Stray if !self.is_at_edge(at) => doubtful(&self.layout.card(self.best_text(at))),
            _ => set_aside(line, SetAside::Heading),
        }
    }

    /// The lines of the page that a line is on.
    fn page(&self, at: usize) -> Range<usize> {
        let page = self.lines[at].page;
        self.lines.partition_point(|line| line.page < page)
            ..self.lines.partition_point(|line| line.page <= page)
    }

    fn is_blank(&self, at: usize) -> bool {
        self.lines[at].text.trim_ascii().is_empty()
    }

    fn is_at_edge(&self, at: usize) -> bool {
        let printed = |lines: Range<usize>| lines.filter(|&at| self.lines[at].has_print()).count();
        printed(self.page(at).start..at).min(printed(at + 1..self.page(at).end)) < EDGE
    }

    /// Whether a row stands by itself at the top or the foot of its page.
    fn is_apart(&self, at: usize) -> bool {
        let is_clear =
            |near: usize| !self.page(at).contains(&near) || !self.lines[near].has_print();
        self.is_at_edge(at) && is_clear(at.wrapping_sub(1)) && is_clear(at + 1)
    }

    /// Whether a row is a page's number, though it may have lost a dash or never had one.
    fn is_folio(&self, at: usize) -> bool {
        let text = self.lines[at].text.trim_ascii();
        let is_lone_type =
            text.len() == 1 && self.readings[at].is_like_card() && self.readings[at].unsound == 0;
        let is_number = text.iter().any(u8::is_ascii_digit)
            && text
                .iter()
                .all(|character| b"0123456789O-. ".contains(character));
        is_page_number(self.lines[at].as_str()) && self.is_at_edge(at)
            || text.len() <= 7 && is_number && !is_lone_type && self.is_apart(at)
    }

    /// Where column 1 is, if the listing prints whole cards and this row lies within their columns.
    fn punched(&self, at: usize) -> Option<usize> {
        let origin = self
            .layout
            .columns(Field::Symb)?
            .start
            .checked_sub(Field::Symb.first_column() - 1)?;
        let text = &self.lines[at].text;
        let is_within = text.get(..origin)?.trim_ascii().is_empty()
            && text.trim_ascii_end().len() <= origin + COLUMNS;
        (is_within && self.layout.card_column(origin) == Some(1)).then_some(origin)
    }

    /// A card with no fields, all of which is read by the supervisor or the program.
    fn text_card(&self, at: usize, origin: usize) -> Option<RowKind> {
        let cells = self.lines[at].cells();
        let cells = &cells[origin..cells.len().min(origin + COLUMNS)];
        let doubt = |run: Range<usize>| {
            doubt::weigh(
                Field::Comments,
                run.start + 1,
                &cells[run.clone()],
                &self.vocabulary.candidates(&cells[run]),
                true,
            )
        };
        card(
            &self.lines[at].as_str()[origin..],
            runs(cells).into_iter().filter_map(doubt).collect(),
        )
    }

    /// The rows after a start card are the program's data if it reads cards and they are listed as
    /// the cards before them are. They end with the first page that they do not fill.
    fn add_data_cards(&self, kinds: &mut [Option<RowKind>]) {
        let reads = |card: Card| {
            [Field::Symb, Field::Link]
                .iter()
                .any(|&field| card.field(field).trim() == READ_LINE)
        };
        if !kinds.iter().filter_map(card_of).any(reads) {
            return;
        }
        let is_heading = |at: &usize| kinds[*at] == Some(RowKind::SetAside(SetAside::Heading));
        let headings: HashSet<String> = (0..kinds.len())
            .filter(is_heading)
            .map(|at| wording(self.lines[at].as_str()))
            .collect();
        let lengths = self
            .lines
            .chunk_by(|a, b| a.page == b.page)
            .map(<[Line]>::len);
        let full = lengths.max().unwrap_or(0) * 5 / 6;
        // This is the last card, while the rows that follow it may be data.
        let mut last: Option<usize> = None;
        for at in 0..kinds.len() {
            if let Some(card) = card_of(&kinds[at]) {
                last = (card.is_start_card() || card.is_control() && last.is_some()).then_some(at);
                continue;
            }
            let text = self.lines[at].as_str();
            let is_furniture =
                self.is_folio(at) || self.is_at_edge(at) && headings.contains(&wording(text));
            let Some(before) = last.filter(|_| !self.is_blank(at) && !is_furniture) else {
                continue;
            };
            let is_same_page = self.lines[before].page == self.lines[at].page;
            let runs_on = is_same_page || self.page(before).len() >= full;
            last = None;
            if let Some(origin) = self
                .punched(at)
                .filter(|_| runs_on && !text.contains("END OF LOADING"))
            {
                (before + 1..at)
                    .filter(|&blank| is_same_page && self.is_blank(blank))
                    .for_each(|blank| kinds[blank] = card("", Vec::new()));
                (kinds[at], last) = (self.text_card(at, origin), Some(at));
            }
        }
    }
}
