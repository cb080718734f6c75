//! Reads our own spooled listings. Their page headings say which pages hold cards, and each card
//! stands in columns 1-80, so even blank cards and the smallest deck come back exactly.

use super::sort::Sort;
use super::{Layout, ListedLine};
use crate::card::COLUMNS;
use crate::forms::{Walk, trial_card};

/// The title of the section in a page heading starts in this column, counted from 0.
const TITLE: usize = 55;
/// How the messages among the cards begin, besides the one that ends the loading.
const MESSAGES: [&str; 2] = [
    "NUMBER OF CELLS ON AVAILABLE SPACE=",
    "SAVED FOR RESTART ON UNIT ",
];

/// The title and what follows it, if the line is a page heading.
fn title(line: &str) -> Option<&str> {
    let line = line.trim_start_matches('\u{c}');
    let title = &line[line.char_indices().nth(TITLE)?.0..];
    (line.starts_with("IPL-V  ") && line.len() > COLUMNS && title.contains("  PAGE "))
        .then_some(title)
}

fn heads_cards(line: &str) -> bool {
    title(line).is_some_and(|title| title.starts_with("ASSEMBLY LISTING  "))
}

pub fn is_spooled(text: &str) -> bool {
    text.lines().next().and_then(title).is_some() && text.lines().any(heads_cards)
}

fn names_columns(line: &ListedLine) -> bool {
    line.text.starts_with("COMMENTS ") && line.text.ends_with(" LINK") && line.text.len() > COLUMNS
}

pub fn sort(lines: &[ListedLine]) -> Vec<Sort> {
    let layout = Layout::card_image();
    let mut sorts: Vec<Sort> = Vec::with_capacity(lines.len());
    let (mut is_listing, mut has_cards) = (false, false);
    let mut walk = Walk::default();
    for (at, line) in lines.iter().enumerate() {
        let card = trial_card(&layout.text(line, 0));
        let is_message = || {
            let has_words =
                line.ends_loading() || MESSAGES.iter().any(|words| line.text.starts_with(words));
            has_words && !walk.is_text_next() && !layout.likeness(line, 0).is_card
        };
        let sort = if title(&line.text).is_some() {
            is_listing = heads_cards(&line.text);
            Sort::Heading
        } else if line.text.is_empty() {
            let follows_heading = at > 0 && title(&lines[at - 1].text).is_some();
            let precedes_message = lines
                .get(at + 1)
                .is_none_or(|next| next.ends_loading() || names_columns(next));
            match is_listing && !follows_heading && !precedes_message {
                true => Sort::Card(String::new()),
                false => Sort::Spacing,
            }
        } else if !is_listing {
            if has_cards {
                Sort::Output
            } else {
                Sort::Preamble
            }
        } else if names_columns(line) || is_message() {
            Sort::Heading
        } else {
            Sort::Card(card.text().to_owned())
        };
        if matches!(sort, Sort::Card(_)) {
            has_cards = true;
            walk.pass(&card);
        }
        sorts.push(sort);
    }
    sorts
}
