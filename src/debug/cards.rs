//! The cards of a routine, as `list` shows them.

use super::names::name_on;
use super::show::Lines;
use crate::card::{Card, Field, Symbol, spanning};
use crate::diagnostic::Place;
use crate::machine::Machine;

/// `list` shows this many cards around the current one.
pub const AROUND: u64 = 11;
/// A line of the list fits a terminal of this many columns.
const WIDTH: usize = 80;

fn current_card(machine: &Machine) -> Option<&Card> {
    let source = machine.storage.sources.of(machine.current_instruction())?;
    Some(&source.card)
}

/// Whether it is the first card of a routine or list structure, or is a header.
fn starts_another(card: &Card) -> bool {
    let is_word = matches!(card.field(Field::Type), " " | "0");
    matches!(name_on(card), Some(Symbol::Regional(..))) || !(is_word || card.is_comment())
}

/// The cards that a place is among: the job's, or else those loaded from a tape.
fn deck_with<'a>(machine: &'a Machine, cards: &'a [Card], place: &Place) -> Vec<&'a Card> {
    if cards.iter().any(|card| card.place == *place) {
        return cards.iter().collect();
    }
    let loaded = machine.storage.sources.all.iter();
    loaded.map(|source| &source.card).collect()
}

/// A few cards before the current one, within its routine.
pub fn shortly_before(machine: &Machine, cards: &[Card]) -> Option<Place> {
    let here = &current_card(machine)?.place;
    let deck = deck_with(machine, cards, here);
    let index = deck.iter().position(|card| card.place == *here)?;
    let before = &deck[index.saturating_sub(AROUND as usize / 2)..=index];
    let first = before.iter().rfind(|card| starts_another(card));
    Some(first.unwrap_or(&before[0]).place.clone())
}

/// From a card to the end of its routine, each with its line. An arrow marks the current one.
pub fn lines<'a>(machine: &'a Machine, cards: &'a [Card], first: &Place) -> Lines<'a> {
    let mut deck = deck_with(machine, cards, first);
    let start = deck.iter().take_while(|card| card.place != *first).count();
    let mut routine = deck.split_off(start);
    let others = routine.iter().skip(1);
    routine.truncate(1 + others.take_while(|card| !starts_another(card)).count());
    // Comments at the end introduce the next routine.
    let is_word = |card: &&Card| !card.is_comment() && !card.is_blank();
    routine.truncate(routine.iter().rposition(is_word).map_or(0, |last| last + 1));
    let here = current_card(machine).map(|card| &card.place);
    let layout = CardColumns::of(&routine);
    Box::new(routine.into_iter().map(move |card| {
        let arrow = if here == Some(&card.place) { "=>" } else { "" };
        format!("{arrow:2} {}", layout.line(card))
    }))
}

/// How the cards of one routine are fitted to the terminal. A card has 80 columns itself, so the
/// columns that all of them leave blank are closed up, and then if need be the comments are cut.
struct CardColumns {
    number: usize,
    /// The blanks left out before each comment, where the room is needed.
    margin: usize,
    /// The widths of the comments, of TYPE to LINK, of the remarks and of the ID.
    parts: [usize; 4],
}

fn parts(card: &Card) -> [&str; 4] {
    let word = card.columns(spanning(Field::Type, Field::Link));
    // Remarks often begin in the spare column after LINK.
    let remarks = card.columns(Field::Link.last_column() + 1..=Field::Remarks.last_column());
    let (comments, id) = (card.field(Field::Comments), card.field(Field::Id));
    [comments, word, remarks, id].map(str::trim_end)
}

impl CardColumns {
    fn of(cards: &[&Card]) -> CardColumns {
        let numbers = cards.iter().map(|card| card.place.line.to_string().len());
        let number = numbers.max().unwrap_or(0).max(5);
        let mut widths = [0; 4];
        for card in cards.iter().filter(|card| !card.is_comment()) {
            for (width, part) in widths.iter_mut().zip(parts(card)) {
                *width = part.chars().count().max(*width);
            }
        }
        let comments = cards.iter().map(|card| parts(card)[0]);
        let comments = comments.filter(|it| !it.is_empty());
        let margins = comments.map(|it| it.len() - it.trim_start_matches(' ').len());
        let has_id = usize::from(widths[3] > 0);
        let needed = "=> ".len() + number + 2 + widths.iter().sum::<usize>() + 1 + has_id;
        let margin = margins.min().unwrap_or(0).min(needed.saturating_sub(WIDTH));
        widths[0] -= needed.saturating_sub(WIDTH).min(widths[0]);
        CardColumns {
            number,
            margin,
            parts: widths,
        }
    }

    fn line(&self, card: &Card) -> String {
        let number = format!("{:1$}", card.place.line, self.number);
        let [comments, word, remarks, id] = parts(card);
        let comments = comments.get(self.margin..).unwrap_or_default();
        // A comment card may have text in any column.
        if card.is_comment() {
            let after = Field::Type.last_column() + 1..=Field::Remarks.last_column();
            let text = format!("{comments} {}", card.columns(after).trim());
            let room = WIDTH - "=> ".len() - self.number - 2;
            return format!("{number}  {}", cut(&text, room));
        }
        let [a, b, c, _] = self.parts;
        let comments = cut(comments, a);
        format!("{number}  {comments:a$} {word:b$}{remarks:c$} {id}")
    }
}

/// The text within a width, with a `>` at the end if some of it is left off.
fn cut(text: &str, width: usize) -> String {
    if text.chars().count() <= width {
        return text.to_owned();
    }
    format!("{text:.0$}>", width.saturating_sub(1))
}
