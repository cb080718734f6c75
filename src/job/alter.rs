//! `$ALTER`: changes the cards of an included deck, and leaves its file as it is.

use std::collections::HashMap;

use super::control::blame;
use super::include::{Item, Numbered};
use crate::card::Card;
use crate::diagnostic::Diagnostic;

/// How many candidates an error names.
const CANDIDATES: usize = 8;
/// Looking for the nearest IDs reads the whole deck, so only the first few errors do it.
const MOST_ERRORS: usize = 20;

/// An `$ALTER` card with its operands, and the new cards that follow it.
pub struct Alteration {
    pub card: Card,
    pub operands: String,
    pub new_items: Vec<Item>,
}

/// The items that an alteration takes out. The span is empty if it only puts cards in.
type Span = std::ops::Range<usize>;

/// Finds the cards of an included deck by ID and by number.
struct CardIndex<'a> {
    file: &'a str,
    items: &'a [Numbered],
    by_id: HashMap<String, Vec<usize>>,
    by_number: HashMap<usize, usize>,
}

/// Applies the alterations, which may come in any order. Each that fails leaves an error.
pub fn apply(file: &str, items: Vec<Numbered>, alterations: Vec<Alteration>) -> Vec<Numbered> {
    if alterations.is_empty() {
        return items;
    }
    let mut errors: Vec<Diagnostic> = Vec::new();
    let mut located: Vec<(Span, Alteration)> = Vec::new();
    let index = CardIndex::new(file, &items);
    for alteration in alterations {
        match index.span(&alteration.operands.to_uppercase()) {
            Ok(span) => located.push((span, alteration)),
            Err(error) => errors.push(blame(&alteration.card, error)),
        }
        if errors.len() == MOST_ERRORS {
            break;
        }
    }
    located.sort_by_key(|(span, _)| (span.start, span.end));

    let mut altered: Vec<Item> = Vec::with_capacity(items.len());
    let mut old = items.into_iter().map(|numbered| numbered.item);
    let (mut passed, mut last_line) = (0, 0);
    for (span, alteration) in located {
        if span.start < passed {
            let message = format!("the $ALTER on line {last_line} has already taken out this card");
            let error = Diagnostic::error("alter-overlap", message).help("join the two into one");
            errors.push(blame(&alteration.card, error));
            continue;
        }
        altered.extend(old.by_ref().take(span.start - passed));
        old.by_ref().take(span.len()).for_each(drop);
        altered.extend(alteration.new_items);
        (passed, last_line) = (span.end, alteration.card.place.line);
    }
    altered.extend(old);
    // The errors follow the first card, which opens the job that they must keep from running.
    let first_card = altered.iter().position(|it| matches!(it, Item::Card(_)));
    let at = first_card.map_or(altered.len(), |at| at + 1);
    altered.splice(at..at, errors.into_iter().map(Item::Finding));
    altered.into_iter().map(Numbered::from).collect()
}

/// An ID in capitals, with one blank wherever it has several.
fn plain_id(id: &str) -> String {
    let words: Vec<&str> = id.split_whitespace().collect();
    words.join(" ").to_uppercase()
}

fn refusal(message: String, help: &str) -> Diagnostic {
    Diagnostic::error("bad-alter", message).help(help)
}

impl<'a> CardIndex<'a> {
    fn new(file: &'a str, items: &'a [Numbered]) -> CardIndex<'a> {
        let mut index = CardIndex {
            file,
            items,
            by_id: HashMap::new(),
            by_number: HashMap::new(),
        };
        for (at, Numbered { number, item }) in items.iter().enumerate() {
            let Item::Card(card) = item else { continue };
            index.by_number.extend(number.map(|number| (number, at)));
            if !card.id().is_empty() {
                index.by_id.entry(plain_id(card.id())).or_default().push(at);
            }
        }
        index
    }

    fn span(&self, operands: &str) -> Result<Span, Diagnostic> {
        let after = (operands.strip_prefix("AFTER ")).or_else(|| operands.strip_suffix(",AFTER"));
        if let Some(name) = after {
            let end = self.end_of(self.find(name)?);
            return Ok(end..end);
        }
        if let Some(name) = operands.strip_prefix("BEFORE ") {
            let start = self.find(name)?;
            return Ok(start..start);
        }
        // An ID may have a hyphen of its own.
        let ends = match self.by_id.contains_key(&plain_id(operands)) {
            true => None,
            false => (operands.split_once(',')).or_else(|| operands.split_once('-')),
        };
        let (first, last) = ends.unwrap_or((operands, operands));
        let (first, last) = (self.find(first)?, self.find(last)?);
        if last < first {
            let message = "the range ends before it starts".to_owned();
            return Err(refusal(message, "name the earlier card first"));
        }
        Ok(first..self.end_of(last))
    }

    /// What the reader found wrong with a card follows it, and goes when the card goes.
    fn end_of(&self, card: usize) -> usize {
        let Item::Card(Card { place, .. }) = &self.items[card].item else {
            return card + 1;
        };
        let is_its_finding = |next: &&Numbered| match &next.item {
            Item::Finding(finding) => finding.place.as_ref() == Some(place),
            _ => false,
        };
        let following = self.items[card + 1..].iter();
        card + 1 + following.take_while(is_its_finding).count()
    }

    fn find(&self, name: &str) -> Result<usize, Diagnostic> {
        let name = plain_id(name);
        if let Some(id) = name.strip_prefix("ID ") {
            return self.find_id(id);
        }
        if let Some(Ok(number)) = name.strip_prefix("CARD ").map(str::parse) {
            return self.find_number(number);
        }
        let number = name.parse().ok().filter(|_| !name.starts_with('0'));
        let Some(number) = number else {
            return self.find_id(&name);
        };
        match (self.by_number.get(&number), self.by_id.get(&name)) {
            (_, None) => self.find_number(number),
            (Some(&at), Some(others)) if others != &[at] => {
                let message = format!("{name} is the number of one card and the ID of another");
                let error = refusal(message, &format!("write CARD {name} or ID {name}"));
                Err(self.naming(error, &[&[at], &others[..]].concat()))
            }
            _ => self.find_id(&name),
        }
    }

    fn find_number(&self, number: usize) -> Result<usize, Diagnostic> {
        self.by_number.get(&number).copied().ok_or_else(|| {
            let first = self.by_number.keys().min().unwrap_or(&0);
            let last = self.by_number.keys().max().unwrap_or(&0);
            let message = match (first..=last).contains(&&number) {
                true => format!("card {number} of {} cannot be altered", self.file),
                false => format!("only cards {first}-{last} of {} are included", self.file),
            };
            refusal(message, "give the number of a card of its program or data")
        })
    }

    fn find_id(&self, id: &str) -> Result<usize, Diagnostic> {
        let file = self.file;
        match self.by_id.get(id).map(Vec::as_slice) {
            Some(&[only]) => Ok(only),
            Some(several) => {
                let message = format!("{} cards of {file} have the ID {id}", several.len());
                let error = refusal(message, "name the one that you mean by its number");
                Err(self.naming(error, several))
            }
            None => {
                let error = refusal(
                    format!("no card of {file} has the ID {id:.20}"),
                    "give an ID from columns 73-80 or a card's number, a range such as 12,15, or \
                     AFTER and either",
                );
                Err(self.naming(error, &self.nearest(id)))
            }
        }
    }

    /// The cards whose IDs are the fewest slips away, and of those the nearest in sequence.
    fn nearest(&self, id: &str) -> Vec<usize> {
        let id: String = id.chars().take(20).collect();
        let rank = |(other, cards): (&String, &Vec<usize>)| {
            let shared = id.chars().zip(other.chars()).take_while(|(a, b)| a == b);
            let slips = strsim::damerau_levenshtein(&id, other);
            (slips, std::cmp::Reverse(shared.count()), cards[0])
        };
        let mut ranked: Vec<_> = self.by_id.iter().map(rank).collect();
        ranked.sort_unstable();
        let best = ranked.iter().take(CANDIDATES / 2);
        best.map(|&(_, _, card)| card).collect()
    }

    fn naming(&self, mut error: Diagnostic, candidates: &[usize]) -> Diagnostic {
        for &at in candidates.iter().take(CANDIDATES) {
            let Numbered { number, item } = &self.items[at];
            let Item::Card(card) = item else { continue };
            let name = number.map_or(card.place.to_string(), |number| format!("card {number}"));
            error = error.note(format!("{name}: {}", card.text().trim_end()));
        }
        match candidates.len().saturating_sub(CANDIDATES) {
            0 => error,
            more => error.note(format!("and {more} more")),
        }
    }
}
