//! Writes the repaired job as a deck that includes the user's files and corrects them with `$ALTER`.
//!
//! The job is written flat, whatever the nesting of its own `$INCLUDE` cards: each stretch of cards
//! from one file becomes an `$INCLUDE` of that range. The job's own `$ALTER` cards and the proposals
//! both come out as the differences from those ranges.

use std::collections::HashMap;

use super::Repair;
use super::version::is_new;
use crate::card::Card;
use crate::diagnostic::{Diagnostic, Place};
use crate::job::{ControlCard, Item};

/// How the new job can include a file.
pub struct Included {
    /// The name for its `$INCLUDE` card.
    pub name: String,
    /// The line of each of its cards, in order.
    pub lines: Vec<u32>,
}

/// Says how to include the file of this name, or gives `None` if its cards must be written out.
pub type Includer<'a> = dyn FnMut(&str) -> Result<Option<Included>, Diagnostic> + 'a;

/// The cards that take the place of a range of a file's cards, which may be empty.
struct Alteration {
    first: usize,
    end: usize,
    cards: Vec<String>,
}

/// An `$INCLUDE` that is being gathered. Cards are numbered from 1.
struct Stretch {
    file: String,
    first: usize,
    /// The number after that of its last card.
    end: usize,
    alterations: Vec<Alteration>,
}

struct Writer<'a> {
    includer: &'a mut Includer<'a>,
    files: HashMap<String, Option<Included>>,
    stretch: Option<Stretch>,
    /// The new cards since the last card that was kept, and the first card that they replace.
    waiting: Vec<String>,
    replaced_from: Option<usize>,
    text: String,
}

/// `items` are the stacked cards of the job that was repaired.
pub fn altered_job<'a>(
    repair: &Repair,
    items: &[Item],
    includer: &'a mut Includer<'a>,
) -> Result<String, Diagnostic> {
    let mut writer = Writer {
        includer,
        files: HashMap::new(),
        stretch: None,
        waiting: Vec::new(),
        replaced_from: None,
        text: String::new(),
    };
    let mut original = repair.original.cards().iter().peekable();
    let mut repaired = repair.repaired.cards().iter().peekable();
    for item in items {
        match item {
            Item::Card(card) if original.next_if(|it| it.place == card.place).is_some() => {
                while let Some(added) = repaired.next_if(|it| is_new(it)) {
                    writer.add(added);
                }
                let now = repaired.next_if(|it| it.place == card.place);
                writer.card(card, now)?;
                if original.peek().is_none() {
                    repaired.by_ref().for_each(|added| writer.add(added));
                }
            }
            Item::Card(card) => writer.card(card, Some(card))?,
            Item::Control(_, ControlCard::Include { .. }, _)
            | Item::Control(_, ControlCard::Alter(_) | ControlCard::EndAlter, _)
            | Item::Finding(_) => {}
            Item::Control(card, ..) | Item::Refused(card, _) => {
                writer.close();
                writer.line(card.text());
            }
        }
    }
    writer.close();
    Ok(writer.text)
}

impl Writer<'_> {
    fn line(&mut self, text: &str) {
        self.text.extend([text.trim_end(), "\n"]);
    }

    fn add(&mut self, card: &Card) {
        self.waiting.push(card.text().to_owned());
    }

    /// The number of a card in its file, if that file can be included.
    fn number(&mut self, place: &Place) -> Result<Option<usize>, Diagnostic> {
        if !self.files.contains_key(&*place.file) {
            let included = (self.includer)(&place.file)?;
            self.files.insert(place.file.to_string(), included);
        }
        let lines = self.files[&*place.file].as_ref().map(|it| &it.lines);
        Ok(lines.and_then(|lines| Some(lines.binary_search(&place.line).ok()? + 1)))
    }

    /// Takes a card of the job, and what has become of it.
    fn card(&mut self, card: &Card, now: Option<&Card>) -> Result<(), Diagnostic> {
        if card.is_alteration {
            now.into_iter().for_each(|now| self.add(now));
            return Ok(());
        }
        let Some(number) = self.number(&card.place)? else {
            now.into_iter().for_each(|now| self.add(now));
            self.close();
            return Ok(());
        };
        let goes_on = |it: &Stretch| *it.file == *card.place.file && it.end <= number;
        if self.stretch.as_ref().is_some_and(|it| !goes_on(it)) {
            self.close();
        }
        let stretch = self.stretch.get_or_insert_with(|| Stretch {
            file: card.place.file.to_string(),
            first: number,
            end: number,
            alterations: Vec::new(),
        });
        let is_kept = now.is_some_and(|now| now.text() == card.text());
        if !is_kept || stretch.end < number {
            self.replaced_from.get_or_insert(stretch.end);
        }
        stretch.end = number + 1;
        match now {
            Some(_) if is_kept => self.settle(number),
            Some(now) => self.add(now),
            None => {}
        }
        Ok(())
    }

    /// Makes an alteration of the cards that wait, which go before the card with the number `end`.
    fn settle(&mut self, end: usize) {
        let first = self.replaced_from.take().unwrap_or(end);
        if let Some(stretch) = self.stretch.as_mut()
            && (first < end || !self.waiting.is_empty())
        {
            let cards = std::mem::take(&mut self.waiting);
            stretch.alterations.push(Alteration { first, end, cards });
        }
    }

    fn close(&mut self) {
        self.settle(self.stretch.as_ref().map_or(0, |stretch| stretch.end));
        if let Some(stretch) = self.stretch.take()
            && let Some(Included { name, lines }) = &self.files[&stretch.file]
        {
            let range = match (stretch.first, stretch.end - 1) {
                (1, last) if last == lines.len() => String::new(),
                (first, last) => format!(" {first}-{last}"),
            };
            self.line(&format!("$INCLUDE       {name}{range}"));
            for Alteration { first, end, cards } in &stretch.alterations {
                let operands = match end - first {
                    0 if *end == stretch.end => format!("AFTER CARD {}", end - 1),
                    0 => format!("BEFORE CARD {end}"),
                    1 => format!("CARD {first}"),
                    _ => format!("CARD {first},CARD {}", end - 1),
                };
                self.line(&format!("$ALTER         {operands}"));
                cards.iter().for_each(|card| self.line(card));
            }
            if !stretch.alterations.is_empty() {
                self.line("$ENDALTER");
            }
        }
        for card in std::mem::take(&mut self.waiting) {
            self.line(&card);
        }
    }
}
