//! Reads text that a person or an OCR program has copied from scanned pages. Page images are read
//! elsewhere, by the crate's `scan` module.
//!
//! Each page has its own left margin, which `margins` finds. Then `pages` tells the cards from page
//! numbers and running heads, and `place` sets each card in its columns.

mod heads;
mod margins;
mod pages;
mod place;

use super::fit::{MARGINS, Typed};
use super::{DeckBuilder, fold, within_card_limit};
use crate::card::{Card, is_control_text};
use crate::diagnostic::Diagnostic;
use crate::text::page_number::is_page_number;

/// The cards looked at to see whether a deck might be a scan.
const SAMPLE: usize = 24;

/// One line of the text, in capitals and with its margin still on.
struct PageLine {
    number: u32,
    /// The text has no blanks at its end.
    text: String,
    has_form_feed: bool,
    is_page_number: bool,
}

/// What the pages showed of being a scan, and not a deck with slips in it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Evidence {
    /// Lines that can only be cards.
    cards: usize,
    /// Those of them that stand at another margin than zero.
    moved: usize,
    page_numbers: usize,
}

impl PageLine {
    fn new(number: u32, typed: &str) -> PageLine {
        // A control card is known by its first column, so the margin comes off first.
        let spaced = fold::spaced(typed);
        let body = spaced.trim_start_matches(' ');
        let margin = &spaced[..spaced.len() - body.len()];
        let folded = if is_control_text(body) {
            fold::card_text(body)
        } else {
            fold::field_text(body)
        };
        let text = [margin, &folded].concat().trim_end().to_owned();
        PageLine {
            number,
            has_form_feed: typed.contains('\u{c}'),
            is_page_number: is_page_number(&text),
            text,
        }
    }

    fn is_control(&self) -> bool {
        is_control_text(self.text.trim_start())
    }

    fn may_end_page(&self) -> bool {
        self.has_form_feed || self.is_page_number || self.text.is_empty()
    }

    fn may_be_card(&self) -> bool {
        !self.text.is_empty() && !self.is_page_number && !self.is_control()
    }
}

impl Evidence {
    fn is_clear(self) -> bool {
        let are_many_moved = self.moved >= 3 && self.moved * 5 >= self.cards;
        let are_all_moved = self.moved >= 2 && self.moved == self.cards;
        are_many_moved || are_all_moved || self.page_numbers > 0 && self.cards > 0
    }
}

pub fn read(text: &str, builder: &mut DeckBuilder) -> Result<Evidence, Diagnostic> {
    let mut lines: Vec<PageLine> = Vec::new();
    for (number, typed) in (1..).zip(text.split_terminator('\n')) {
        within_card_limit(number as usize)?;
        lines.push(PageLine::new(number, typed));
    }
    pages::read(&lines, &margins::find(&lines), builder)
}

/// Looks again at a text that was read as card images. It says whether that is clearly a scan,
/// which is then read as one where scans are taken, and elsewhere the user is told how to have
/// that.
pub fn reconsider(
    text: &str,
    takes_scans: bool,
    builder: &mut DeckBuilder,
) -> Result<bool, Diagnostic> {
    let cards = &builder.deck.cards;
    let has_page_numbers = || cards.iter().any(|card| is_page_number(card.text()));
    let mut sample = cards.iter().step_by(cards.len().div_ceil(SAMPLE).max(1));
    if !(sample.any(stands_elsewhere) || takes_scans && has_page_numbers()) {
        return Ok(false);
    }
    let mut trial = DeckBuilder::new(builder.file.clone());
    if !read(text, &mut trial)?.is_clear() {
        return Ok(false);
    }
    let (message, help) = if takes_scans {
        *builder = trial;
        (
            "read as text from scanned pages, since its cards are out of their columns or \
            between page numbers",
            "--from scan says so and needs no warning; --from cards takes each line as it stands",
        )
    } else {
        (
            "this looks like text from scanned pages, but each line is taken as it stands",
            "--from scan finds the columns, and `iplv punch` writes the deck with them corrected",
        )
    };
    builder.report_form(Diagnostic::warning("scan", message).help(help));
    Ok(true)
}

fn stands_elsewhere(card: &Card) -> bool {
    let typed = Typed::new(card.text());
    if card.is_control() || margins::points(&typed, 0) > 0 {
        return false;
    }
    let fits = |margin| typed.is_within(margin) && typed.is_telling(margin);
    typed.margin_by_id().is_some() || MARGINS.into_iter().any(fits)
}

#[cfg(test)]
mod tests {
    use crate::forms::{ReadOptions, deck_from_bytes};

    #[test]
    fn a_scan_that_is_not_asked_for_is_read_as_it_stands_and_the_flag_is_named() {
        let line = format!("{:55}10B2  0\n", "");
        let deck =
            deck_from_bytes("deck", line.repeat(3).as_bytes(), &ReadOptions::default()).unwrap();
        assert_eq!(deck.cards[0].text().trim_end(), line.trim_end());
        assert!(deck.findings[0].to_string().contains("--from scan"));
    }
}
