//! Guesses at a dropped card, from the cards that the deck has elsewhere.
//!
//! The guess matters less than its place: a card that makes the run match shows where one is missing.

use std::collections::BTreeMap;

use super::assembly::Locals;
use super::version::{Candidate, Slip};
use crate::card::{Card, Field, SetKind, Symbol, parse_symbol, spanning};
use crate::diagnostic::{Change, Edit};

/// The likelihood of all the guesses for one place together, and the least of one that is tried.
pub const LIKELIHOOD: f64 = 0.02;
const LEAST: f64 = LIKELIHOOD / 20_000.0;
/// The commonest LINKs are tried with every guess.
const LINKS: usize = 8;

/// How often each text of a field occurs.
type Counts = BTreeMap<String, f64>;

/// The words of the deck's routines, or of its data.
#[derive(Default)]
pub struct Vocabulary {
    /// Sign, P, Q and SYMB, where that is not local.
    operations: Counts,
    /// The same, by the operation of the card before.
    followers: BTreeMap<String, Counts>,
    /// Sign, P and Q, where SYMB is local.
    local_prefixes: Counts,
    links: Counts,
    cards: f64,
}

fn operation(card: &Card) -> &str {
    card.columns(spanning(Field::Sign, Field::Symb))
}

fn is_local(field: &str) -> bool {
    matches!(parse_symbol(field), Some(Symbol::Local(_)))
}

fn count(counts: &mut Counts, text: &str) {
    *counts.entry(text.to_owned()).or_default() += 1.0;
}

impl Vocabulary {
    /// `words` are the deck's words in order, each with the kind of its set.
    pub fn new<'a>(words: impl Iterator<Item = (&'a Card, SetKind)>, kind: SetKind) -> Vocabulary {
        let mut vocabulary = Vocabulary::default();
        let mut before = "";
        for (card, _) in words.filter(|word| word.1 == kind) {
            vocabulary.cards += 1.0;
            if is_local(card.field(Field::Symb)) {
                let prefixes = card.columns(spanning(Field::Sign, Field::Q));
                count(&mut vocabulary.local_prefixes, prefixes);
            } else {
                count(&mut vocabulary.operations, operation(card));
                let followers = vocabulary.followers.entry(before.to_owned()).or_default();
                count(followers, operation(card));
            }
            let link = card.field(Field::Link);
            if !is_local(link) && !link.trim().is_empty() {
                count(&mut vocabulary.links, link);
            }
            before = operation(card);
        }
        vocabulary
    }

    /// Cards to put between `before` and `after`, in a structure with these local symbols.
    pub fn candidates(&self, before: &Card, after: &Card, locals: &Locals) -> Vec<Candidate> {
        let spell = |&number: &u32| Symbol::Local(number).to_string();
        let defined: Vec<String> = locals.defined.iter().map(spell).collect();
        let mut names = vec![(String::new(), 1.0)];
        names.extend(locals.undefined.iter().map(|it| (spell(it), 2.0)));

        // Only a card with a NAME can follow one that has a LINK.
        let mut links = vec![(String::new(), 1.0)];
        if after.is_comment() || !after.field(Field::Name).trim().is_empty() {
            let mut common = Vec::from_iter(self.links.clone());
            common.sort_by(|a, b| b.1.total_cmp(&a.1));
            let total: f64 = self.links.values().sum();
            links.extend(
                common
                    .into_iter()
                    .take(LINKS)
                    .map(|it| (it.0, it.1 / total)),
            );
            let share = 0.5 / defined.len() as f64;
            links.extend(defined.iter().map(|local| (local.clone(), share)));
        }

        let mut candidates = Vec::new();
        for (operation, chance) in self.operations_after(before, &defined) {
            for (name, name_chance) in &names {
                for (link, link_chance) in &links {
                    let likelihood = LIKELIHOOD * chance * name_chance * link_chance;
                    if likelihood >= LEAST {
                        let card = format!("{:42}{name:5}{operation:8} {link}", "");
                        candidates.push(inserting(&card, after, likelihood));
                    }
                }
            }
        }
        candidates
    }

    fn operations_after(&self, before: &Card, locals: &[String]) -> Vec<(String, f64)> {
        let followers = self.followers.get(operation(before));
        let followed: f64 = followers.map_or(0.0, |counts| counts.values().sum());
        let mut operations = Vec::new();
        for (operation, count) in &self.operations {
            let after_this = followers.and_then(|counts| counts.get(operation));
            let chance = count / self.cards + after_this.unwrap_or(&0.0) / (followed + 2.0);
            operations.push((operation.clone(), chance / 2.0));
        }
        for (prefixes, count) in &self.local_prefixes {
            let chance = count / self.cards / locals.len() as f64;
            operations.extend(locals.iter().map(|it| (format!("{prefixes}{it}"), chance)));
        }
        operations
    }
}

/// A program often prints the data cards that it reads. So a line that only the printout has may be
/// a missing card, which would be indented as `after` is.
pub fn echoed(line: &str, after: &Card) -> Candidate {
    let text = after.text().trim_end();
    let indentation = text.len() - text.trim_start().len();
    let card = format!("{:indentation$}{}", "", line.trim());
    inserting(&card, after, LIKELIHOOD)
}

fn inserting(card: &str, after: &Card, likelihood: f64) -> Candidate {
    let change = Change::InsertBefore(vec![card.trim_end().to_owned()]);
    Candidate {
        slip: Slip::DroppedCard,
        edits: vec![Edit::new(&after.place, change)],
        likelihood,
    }
}
