//! Comments and IDs that are too long for their fields. The loader reads neither, so they are cut,
//! with one warning for the whole file.

use super::fit::{MARGINS, Typed};
use super::furniture::listed;
use super::{Consumer, DeckBuilder};
use crate::card::{COLUMNS, Card, Field};
use crate::diagnostic::Diagnostic;

/// The lines whose comment or ID was cut, and what was wrong with the first.
#[derive(Default)]
pub struct Cuts {
    first: String,
    lines: Vec<u32>,
}

impl Cuts {
    pub fn add(&mut self, line: u32, cause: &str) {
        if self.lines.is_empty() {
            cause.clone_into(&mut self.first);
        }
        if self.lines.last() != Some(&line) {
            self.lines.push(line);
        }
    }

    /// The one warning, and the line that it belongs to.
    pub fn warning(&self) -> Option<(Diagnostic, u32)> {
        let message = match self.lines.len() {
            0 => return None,
            1 => "a comment or ID is too long for its field, and is cut".to_owned(),
            count => format!(
                "{count} cards have a comment or ID that is too long for its field, and is cut: {}",
                listed(&self.lines)
            ),
        };
        let warning = Diagnostic::warning("too-wide", message)
            .note(&self.first)
            .help("the program is not affected; to keep the text, shorten it or go on in a comment card");
        Some((warning, self.lines[0]))
    }
}

/// Cuts the long comments of a program that was typed as card images, and its long IDs unless the
/// text past column 80 is to be kept.
pub fn cut(keeps_overflow: bool, builder: &mut DeckBuilder) {
    let is_suspect = |card: &Card| {
        !card.overflow().is_empty()
            || !matches!(card.first_of(Field::Type), ' ' | '0'..='9')
            || card.column(Field::Type.gap_after()) != ' '
    };
    if !builder.deck.cards.iter().any(is_suspect) {
        return;
    }
    let mut changes: Vec<(usize, String)> = Vec::new();
    for (at, (card, consumer)) in builder.deck.walk().enumerate() {
        if !matches!(consumer, Consumer::Loader(_)) || !is_suspect(card) {
            continue;
        }
        let (text, what) = match without_long_comment(card) {
            Some(text) => (text, "its comment has pushed the fields to the right"),
            None if !keeps_overflow && has_long_end(card) => (
                card.columns(1..=COLUMNS).to_owned(),
                "it runs past column 80",
            ),
            None => continue,
        };
        let line = card.place.line;
        builder.cuts.add(line, &format!("line {line}: {what}"));
        changes.push((at, text));
    }
    for (at, text) in changes {
        let card = &mut builder.deck.cards[at];
        *card = Card::new(&text, card.place.clone());
    }
}

/// The card, if its comment has pushed all its other fields along. That is safe to say only if
/// the line is no card as it stands, and is an unmistakable one from the very end of the comment.
fn without_long_comment(card: &Card) -> Option<String> {
    let typed = Typed::new(card.text());
    if typed.sound(0).is_some() {
        return None;
    }
    let characters: Vec<char> = card.text().chars().take(4 * COLUMNS).collect();
    let width = Field::Comments.width();
    let is_end_of_comment = |&margin: &isize| {
        let end = width + margin as usize;
        characters.get(end - 1).is_some_and(|&last| last != ' ')
            && !characters[width - 2..end]
                .windows(3)
                .any(|three| three == [' '; 3])
            && typed.length <= margin + COLUMNS as isize
            && typed.sound(margin).is_some_and(|fields| {
                fields.is_telling
                    || fields.points >= 3 && characters.get(end) == Some(&' ')
                    || typed.margin_by_id() == Some(margin)
            })
    };
    let mut margins = (1..=*MARGINS.end()).filter(is_end_of_comment);
    let margin = margins.next().filter(|_| margins.next().is_none())? as usize;
    let (comment, rest) = (&characters[..width], &characters[width + margin..]);
    Some(comment.iter().chain(rest).collect())
}

/// Whether the text past column 80 only continues the remarks or the ID, and is not the end of a
/// card that stray blanks have pushed to the right.
fn has_long_end(card: &Card) -> bool {
    let typed = Typed::new(card.text());
    let Some(own) = typed.sound(0).filter(|_| !card.overflow().is_empty()) else {
        return false;
    };
    let is_rival = |margin: isize| {
        typed
            .sound(margin)
            .is_some_and(|fields| fields.points >= own.points)
    };
    let reach = (typed.length - COLUMNS as isize).min(*MARGINS.end());
    let is_id_moved = card.first_of(Field::Id) == ' ' && typed.margin_by_id().is_some();
    card.is_comment() || own.points > 0 && !is_id_moved && !(1..=reach).any(is_rival)
}
