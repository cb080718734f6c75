//! Recovers the cards of a program from an assembly listing, whatever loader printed it.
//!
//! [`Layout::find`] learns from the content which columns hold the fields, `margins` follows them
//! from page to page, and `sort` tells the cards from all else that is printed.

mod layout;
mod line;
mod margins;
mod sides;
mod sort;
mod spooled;
mod survey;
#[cfg(test)]
mod tests;
mod voter;

use super::fit::fits;
use super::furniture::{doubt, left_out};
use super::{DeckBuilder, within_card_limit};
use crate::card::{COLUMNS, Card};
use crate::diagnostic::{Diagnostic, Severity};
use crate::text::counted;
pub use layout::Layout;
use line::ListedLine;
pub use sort::Sort;
use sort::Sorter;

/// The lines looked at to see whether a text is a listing.
const SAMPLE: usize = 1500;

impl Layout {
    /// Finds the layout from the content of some lines. They may include headings, the program's
    /// output, pages at other margins and a few misread characters.
    pub fn find(lines: &[&str]) -> Option<Layout> {
        survey::layout(&ListedLine::all(lines))
    }

    /// What each line is, given the margin of each: a card, a heading, output and so on.
    pub fn sort(&self, lines: &[&str], margins: &[isize]) -> Vec<Sort> {
        Sorter::new(self, &ListedLine::all(lines), margins).sort()
    }
}

pub(super) fn read(text: &str, builder: &mut DeckBuilder) -> Result<(), Diagnostic> {
    within_card_limit(text.lines().count())?;
    let typed: Vec<&str> = text.lines().collect();
    let lines = ListedLine::all(&typed);
    let sorts = if spooled::is_spooled(text) {
        spooled::sort(&lines)
    } else if let Some(layout) = survey::layout(&lines) {
        Sorter::new(&layout, &lines, &margins::find(&layout, &lines)).sort()
    } else {
        Vec::new()
    };
    push_cards(&lines, &sorts, builder)?;
    if builder.deck.cards.is_empty() {
        let message =
            "no column of this file holds IPL-V instructions, so it is no assembly listing";
        return Err(Diagnostic::error("not-a-listing", message)
            .help("keep the spacing of the printed page, or give --from cards to take each line as it stands"));
    }
    Ok(())
}

fn push_cards(
    lines: &[ListedLine],
    sorts: &[Sort],
    builder: &mut DeckBuilder,
) -> Result<(), Diagnostic> {
    for (line, sort) in lines.iter().zip(sorts) {
        match sort {
            Sort::Card(text) => builder.push(text, line.number)?,
            Sort::DoubtfulCard(text) => {
                let message = "this line does not fit the columns of the listing";
                let help = "compare the card as shown with the page";
                let doubt = Diagnostic::warning("doubtful-columns", message).showing(text);
                builder.report(doubt.help(help), line.number);
                builder.push(text, line.number)?;
            }
            Sort::Stray => {
                let taken_for = "a heading or a message, but it stands only once";
                doubt(line.number, &line.text, taken_for, builder);
            }
            Sort::SuppliedCard(text) => {
                let message = "the start card is not listed, so one is made from this line";
                let note = Diagnostic::new(Severity::Note, "supplied-card", message);
                builder.report(note, line.number);
                builder.push(text, line.number)?;
            }
            _ => {}
        }
    }
    let kinds = [
        (Sort::Preamble, "what precedes the cards"),
        (Sort::Heading, "a heading or a message"),
        (Sort::Repeat, "a card listed again after a message"),
        (Sort::Output, "what follows the cards"),
    ];
    for (kind, what) in kinds {
        let of_kind = lines.iter().zip(sorts).filter(|pair| *pair.1 == kind);
        let numbered = of_kind.map(|(line, _)| (line.number, line.text.as_str()));
        left_out(what, numbered, builder);
    }
    Ok(())
}

/// Looks again at a text that was read as card images, and says whether it is clearly a listing. If
/// so, it is read as one where listings are taken, and elsewhere the user is told how to have that.
pub(super) fn reconsider(
    text: &str,
    takes_listings: bool,
    builder: &mut DeckBuilder,
) -> Result<bool, Diagnostic> {
    let is_worth_a_look = takes_listings || has_misfits(&builder.deck.cards);
    if !(spooled::is_spooled(text) || is_worth_a_look && is_listing(text)) {
        return Ok(false);
    }
    let finding = if takes_listings {
        builder.restart();
        read(text, builder)?;
        let cards = counted(builder.deck.cards.len(), "card");
        let message = format!("read as an assembly listing of {cards}");
        Diagnostic::new(Severity::Note, "listing", message)
            .help("if it is none, --from cards takes each line as it stands")
    } else {
        let message = "this looks like an assembly listing, but each line is taken as it stands";
        Diagnostic::warning("listing", message)
            .help("--from listing recovers its cards, and `iplv punch` writes them as a deck")
    };
    builder.report_form(finding);
    Ok(true)
}

/// A quick test, which spares a sound deck the search for a layout.
fn has_misfits(cards: &[Card]) -> bool {
    let is_misfit =
        |card: &&Card| !card.overflow().is_empty() || !card.is_control() && !fits(card.text(), 0);
    let program = cards.iter().take_while(|card| !card.is_start_card());
    program.take(200).filter(is_misfit).count() >= 5
}

/// Whether its lines hold cards with addresses beside them, or with their fields in other places.
fn is_listing(text: &str) -> bool {
    let typed: Vec<&str> = text.lines().take(SAMPLE).collect();
    let lines = ListedLine::all(&typed);
    let Some(layout) = survey::layout(&lines) else {
        return false;
    };
    if layout.is_card_image() && layout.address.is_none() {
        return false;
    }
    let margins = margins::find(&layout, &lines);
    let placed = lines.iter().zip(margins);
    let cards: Vec<(&ListedLine, isize)> = placed
        .filter(|&(line, margin)| layout.likeness(line, margin).is_certain())
        .collect();
    let plain = Layout::card_image();
    let is_plain = |line: &&ListedLine| {
        line.columns().len() <= COLUMNS && plain.likeness(line, 0).is_certain()
    };
    if cards.len() >= 3 && cards.len() > 2 * lines.iter().filter(is_plain).count() {
        return true;
    }
    // A typist's numbering in the comments only rises, but addresses go up and down.
    let address = |&(line, margin): &(&ListedLine, isize)| {
        let mut digits = line.bytes_from::<9>(layout.address? + margin - 4).to_vec();
        digits.retain(u8::is_ascii_digit);
        (!digits.is_empty()).then_some((digits.len(), digits))
    };
    let addresses: Vec<_> = cards.iter().filter_map(address).collect();
    let falls = addresses.windows(2).filter(|pair| pair[0] > pair[1]);
    falls.count() > 1.max(addresses.len() / 25)
}
