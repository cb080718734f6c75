//! Goes down a listing, and sorts its lines into cards, headings, messages and output.

use std::collections::HashMap;

use super::layout::Likeness;
use super::{Layout, ListedLine};
use crate::card::{Card, Field};
use crate::diagnostic::Place;
use crate::forms::furniture::{could_be_card, wording};
use crate::forms::{Walk, trial_card};
use crate::text::page_number::{is_page_number, number_in_heading};

/// Words that loaders print among the cards.
const MESSAGES: [&str; 3] = ["AVAILABLE SPACE", "ASSEMBLY LIST", "ERROR AT"];
/// A card that resumes the loading must have a certain one within so many lines.
const LOOK_AHEAD: usize = 12;
/// So many lines in a row that are no cards may stand among the first cards.
const MISREAD_LINES: usize = 2;

/// What a line of a listing is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sort {
    Spacing,
    Card(String),
    /// It is kept, though its fields are not sound.
    DoubtfulCard(String),
    /// A start card that is not listed, made from the line that says where the program starts.
    SuppliedCard(String),
    /// A card that is listed a second time, after a message about it.
    Repeat,
    /// A page heading, the names of the columns, or a message of the loader.
    Heading,
    /// Prose among the cards, which may be a comment that has lost its type.
    Stray,
    /// What comes before the first card.
    Preamble,
    Output,
}

/// The lines that are the same but for their numbers and spacing, as page headings are.
#[derive(Clone, Copy, Default)]
struct Wording<'a> {
    /// How many of them are not like cards.
    count: usize,
    starts_page: bool,
    /// The first of them with a page number, and whether another has a different one.
    page: Option<&'a str>,
    counts_pages: bool,
}

/// The lines of a listing, each with its margin and its likeness to a card.
pub struct Sorter<'a> {
    layout: &'a Layout,
    lines: &'a [ListedLine],
    margins: &'a [isize],
    likenesses: Vec<Likeness>,
    /// The lines that are no certain cards, by their wording.
    wordings: HashMap<String, Wording<'a>>,
    /// Whether comment cards are listed without their type, as no line here shows a 1.
    hides_comment_type: bool,
}

impl<'a> Sorter<'a> {
    pub fn new(layout: &'a Layout, lines: &'a [ListedLine], margins: &'a [isize]) -> Sorter<'a> {
        let placed = || lines.iter().zip(margins.iter().copied());
        let likenesses: Vec<Likeness> = placed()
            .map(|(line, margin)| layout.likeness(line, margin))
            .collect();
        let mut wordings: HashMap<String, Wording> = HashMap::new();
        let uncertain = |pair: &(_, &Likeness)| !pair.1.is_certain();
        for (line, likeness) in lines.iter().zip(&likenesses).filter(uncertain) {
            let seen = wordings.entry(wording(&line.text)).or_default();
            seen.count += usize::from(!likeness.is_card);
            seen.starts_page |= line.starts_page && !likeness.is_card;
            if let Some(page) = number_in_heading(&line.text) {
                seen.counts_pages |= *seen.page.get_or_insert(page) != page;
            }
        }
        // A few letters may be all that OCR has left of several cards.
        wordings.retain(|wording, _| wording.len() >= 4);
        let shows_comment = |((line, margin), likeness): ((&ListedLine, isize), &Likeness)| {
            likeness.is_card && layout.first_of(Field::Type, line, margin) == b'1'
        };
        let hides_comment_type =
            layout.origin().is_none() && !placed().zip(&likenesses).any(shows_comment);
        Sorter {
            layout,
            lines,
            margins,
            likenesses,
            wordings,
            hides_comment_type,
        }
    }

    pub fn sort(&self) -> Vec<Sort> {
        let mut sorts: Vec<Sort> = Vec::with_capacity(self.lines.len());
        while let Some((first, certain)) = self.next_loading(sorts.len()) {
            self.pass_over(first, &mut sorts);
            self.load(certain, &mut sorts);
        }
        self.pass_over(self.lines.len(), &mut sorts);
        self.supply_start_cards(&mut sorts);
        sorts
    }

    fn supply_start_cards(&self, sorts: &mut [Sort]) {
        let mut last_card: Option<&String> = None;
        for (line, sort) in self.lines.iter().zip(sorts) {
            if let Sort::Card(text) | Sort::DoubtfulCard(text) = sort {
                last_card = Some(text);
            } else if let Some(name) = line.first_routine()
                && last_card
                    .take()
                    .is_some_and(|text| !trial_card(text).is_start_card())
            {
                let fields = [(Field::Type, "5"), (Field::Symb, name)];
                let card = Card::from_fields(&fields, Place::new("", 0));
                *sort = Sort::SuppliedCard(card.text().to_owned());
            }
        }
    }

    /// Sorts the lines up to `end`, which lie outside any run of cards.
    fn pass_over(&self, end: usize, sorts: &mut Vec<Sort>) {
        let start = sorts.len();
        sorts.extend(self.lines[start..end].iter().map(|line| match start {
            _ if line.text.is_empty() => Sort::Spacing,
            0 => Sort::Preamble,
            _ => Sort::Output,
        }));
    }

    fn text(&self, at: usize) -> String {
        self.layout.text(&self.lines[at], self.margins[at])
    }

    fn kind(&self, at: usize) -> u8 {
        (self.layout).first_of(Field::Type, &self.lines[at], self.margins[at])
    }

    /// The first line of the next run of cards from `from` on, and the first certain card in it.
    fn next_loading(&self, from: usize) -> Option<(usize, usize)> {
        // A trace can look like cards at some other margin, but it has no header.
        let is_in_place = |at: usize| {
            from == 0
                || self.margins[at] == self.margins[from - 1]
                || (at.saturating_sub(LOOK_AHEAD).max(from)..=at).any(|at| self.is_header(at))
        };
        let certain = (from..self.lines.len())
            .find(|&at| self.likenesses[at].is_certain() && is_in_place(at))?;
        let (mut first, mut strangers) = (certain, 0);
        for at in (from..certain).rev() {
            if self.lines[at].text.is_empty() || self.is_heading(at) {
                continue;
            }
            let is_in_line = self.margins[at] == self.margins[first];
            let is_untyped_comment =
                from == 0 && self.hides_comment_type && certain - at <= LOOK_AHEAD;
            if self.likenesses[at].is_card && (is_in_line || strangers == 0)
                || self.is_typed(at) && is_in_line && strangers == 0
                || self.is_text_of_print_line(at)
                || is_untyped_comment
            {
                (first, strangers) = (at, 0);
            } else if strangers == MISREAD_LINES || self.lines[at].ends_loading() {
                break;
            } else {
                strangers += 1;
            }
        }
        Some((first, certain))
    }

    /// Whether it has the type of a card with free text, or one character that may be a misread
    /// type.
    fn is_typed(&self, at: usize) -> bool {
        let Some(column) = self.layout.start(Field::Type) else {
            return false;
        };
        let around = self.lines[at].bytes_from(column + self.margins[at] - 1);
        matches!(
            around,
            [_, b'1' | b'4' | b'9', _] | [b' ', b'!'..=b'~', b' ']
        )
    }

    fn is_header(&self, at: usize) -> bool {
        self.likenesses[at].is_card
            && matches!(self.kind(at), b'5' | b'9')
            && trial_card(&self.text(at))
                .field(Field::Name)
                .trim()
                .is_empty()
    }

    fn is_text_of_print_line(&self, at: usize) -> bool {
        at > 0 && self.likenesses[at - 1].is_card && self.kind(at - 1) == b'3'
    }

    /// Sorts one run of cards, up to its start card or else its last card.
    fn load(&self, certain: usize, sorts: &mut Vec<Sort>) {
        let ends = |&at: &usize| !self.likenesses[at].is_card && self.lines[at].ends_loading();
        let mut walk = Walk::default();
        let mut last: Option<(usize, String)> = None;
        let mut end = certain + 1;
        for at in (sorts.len()..self.lines.len()).take_while(|at| !ends(at)) {
            let mut sort = self.sort_line(at, &walk);
            let mut is_start = false;
            if let Sort::Card(text) | Sort::DoubtfulCard(text) = &sort {
                let text = text.clone();
                if matches!(&last, Some((first, same)) if *same == text && self.is_repeat(*first, at))
                {
                    sort = Sort::Repeat;
                } else {
                    is_start =
                        !walk.is_text_next() && at >= certain && trial_card(&text).is_start_card();
                    walk.pass(&trial_card(&text));
                }
                last = Some((at, text));
                if self.likenesses[at].is_card || at == end {
                    end = end.max(at + 1);
                }
            }
            sorts.push(sort);
            if is_start {
                break;
            }
        }
        // What follows the last card is the program's output.
        sorts.truncate(end);
    }

    fn sort_line(&self, at: usize, walk: &Walk) -> Sort {
        let (line, likeness) = (&self.lines[at], self.likenesses[at]);
        if line.text.is_empty() {
            return Sort::Spacing;
        }
        if self.is_heading(at) {
            return Sort::Heading;
        }
        if walk.is_text_next() {
            return Sort::Card(self.layout.free_text(line, self.margins[at]));
        }
        let text = self.text(at);
        let has_address = self.has_address(at);
        let is_typed = self.is_typed(at);
        if likeness.is_card || likeness.is_sound && (is_typed || has_address || likeness.points > 0)
        {
            return Sort::Card(text);
        }
        let is_repeated = self.wording(at).count >= 3;
        let signs = [self.has_fields(at), could_be_card(&line.text)];
        let is_like_card = match is_repeated {
            true => signs == [true; 2],
            false => is_typed || signs.contains(&true),
        };
        if is_like_card || has_address && !is_repeated {
            Sort::DoubtfulCard(text)
        } else if likeness.is_sound && self.outside(at).trim().is_empty() {
            Sort::Card(text)
        } else if is_repeated {
            Sort::Heading
        } else if self.hides_comment_type
            && line.text.trim().chars().count() <= Field::Comments.width()
        {
            Sort::Card(format!("{:1$}1", line.text.trim(), Field::Comments.width()))
        } else {
            Sort::Stray
        }
    }

    /// Whether there is text in the coded fields, and it is not just prose that runs across them.
    fn has_fields(&self, at: usize) -> bool {
        let (line, margin, coded) = (&self.lines[at], self.margins[at], self.layout.coded());
        let columns = coded.start + margin..coded.end + margin;
        !line.is_blank(columns.clone()) && columns.filter(|&at| line.has_word_at(at)).count() < 4
    }

    fn is_heading(&self, at: usize) -> bool {
        let (line, likeness) = (&self.lines[at], self.likenesses[at]);
        if likeness.is_certain() {
            return false;
        }
        let seen = self.wording(at);
        let is_comment = self.kind(at) == b'1' && likeness.is_sound;
        // The number of a page may fall in TYPE, and a comment may mention a page.
        let page = number_in_heading(&line.text);
        let is_numbered = page.is_some()
            && (seen.counts_pages && page == line.text.split_whitespace().next_back()
                || !likeness.is_card && !is_comment && !self.has_address(at)
                || !wording(&self.outside(at)).is_empty()
                    && likeness.points <= 2
                    && line.starts_page);
        let heads_pages = seen.starts_page
            && seen.count >= 2
            && !(self.has_fields(at) && could_be_card(&line.text));
        if is_page_number(&line.text) || is_numbered || heads_pages {
            return true;
        }
        let names_columns = ["NAME", "SYMB", "LINK"]
            .iter()
            .all(|name| line.text.contains(name));
        let is_message = MESSAGES.iter().any(|words| line.text.contains(words));
        !likeness.is_card && !is_comment && (names_columns || is_message && !self.has_address(at))
    }

    fn wording(&self, at: usize) -> Wording<'a> {
        let seen = self.wordings.get(&wording(&self.lines[at].text));
        seen.copied().unwrap_or_default()
    }

    fn has_address(&self, at: usize) -> bool {
        self.layout.has_address(&self.lines[at], self.margins[at])
    }

    /// What a line has besides its card.
    fn outside(&self, at: usize) -> String {
        let line = &self.lines[at];
        let columns = line
            .columns()
            .filter(|column| !self.layout.shows(column - self.margins[at]));
        columns.map(|column| char::from(line.at(column))).collect()
    }

    /// Whether the first of two lines with the same card has a message in place of an address.
    /// Two cards that are really the same get the same message.
    fn is_repeat(&self, first: usize, second: usize) -> bool {
        let message = |at: usize| wording(&self.outside(at));
        self.kind(first) != b'1'
            && !self.has_address(first)
            && message(first).len() >= 4
            && message(first) != message(second)
    }
}
