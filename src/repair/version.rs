//! A version of the deck: the user's job with some changes of cards.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use crate::card::Card;
use crate::device::Hopper;
use crate::diagnostic::{Change, Edit, Place};
use crate::job::Job;

/// The file name of a card that the search has put in, and that is in no file.
const NEW_CARD: &str = "(new card)";

/// The slip that a candidate would undo, or who has suggested it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Slip {
    WrongCharacter,
    MissingCharacter,
    ExtraCharacter,
    ShiftedField,
    SwappedCards,
    DoubledCard,
    ExtraCard,
    DroppedCard,
    FixOfCheck,
    ReadingOfScan,
}

/// One change to try.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub slip: Slip,
    /// Each names a card by its place, so a candidate applies to any version that has those cards.
    pub edits: Vec<Edit>,
    /// How likely it is, against other candidates. Only ratios mean anything.
    pub likelihood: f64,
}

/// A stretch of a version's cards, and the cards that take its place.
pub struct Splice {
    pub old: Range<usize>,
    /// Each with the index of the card that it is or replaces, unless it is an added one.
    pub new: Vec<(Option<usize>, Card)>,
}

pub struct Version {
    pub job: Job,
    indexes: HashMap<Place, usize>,
}

pub fn is_new(card: &Card) -> bool {
    &*card.place.file == NEW_CARD
}

impl Version {
    /// The job with each change in turn. A change to a card that is gone is left out.
    pub fn new(job: &Job, changes: &[Candidate]) -> Version {
        let change = |version: Version, change: &Candidate| match version.splice(&change.edits) {
            Some(splice) => Version::of(version.job_with(&splice)),
            None => version,
        };
        changes.iter().fold(Version::of(job.clone()), change)
    }

    fn of(job: Job) -> Version {
        let places = job.cards.iter().map(|card| card.place.clone());
        let indexes = places.zip(0..).collect();
        Version { job, indexes }
    }

    pub fn cards(&self) -> &[Card] {
        &self.job.cards
    }

    pub fn index_of(&self, place: &Place) -> Option<usize> {
        self.indexes.get(place).copied()
    }

    pub fn splice(&self, edits: &[Edit]) -> Option<Splice> {
        let locate = |edit: &Edit| self.index_of(&edit.place);
        let indexes: Vec<usize> = edits.iter().map(locate).collect::<Option<_>>()?;
        let old = *indexes.iter().min()?..*indexes.iter().max()? + 1;
        let mut new = Vec::with_capacity(old.len() + 1);
        for index in old.clone() {
            let card = &self.cards()[index];
            let added = |text: &String| (None, altered(text, Place::new(NEW_CARD, index as u32)));
            let (mut kept, mut after) = (Some(card.clone()), &[][..]);
            for (edit, _) in edits.iter().zip(&indexes).filter(|(_, at)| **at == index) {
                match &edit.change {
                    Change::Replace(text) => kept = Some(altered(text, card.place.clone())),
                    Change::Delete => kept = None,
                    Change::InsertBefore(texts) => new.extend(texts.iter().map(added)),
                    Change::InsertAfter(texts) => after = texts,
                }
            }
            new.extend(kept.map(|card| (Some(index), card)));
            new.extend(after.iter().map(added));
        }
        Some(Splice { old, new })
    }

    pub fn job_with(&self, splice: &Splice) -> Job {
        let mut job = self.job.clone();
        job.cards = self.cards_from(0, splice);
        job.data_from = job.data_from.map(|index| splice.moved(index));
        job.restarts = job.restarts.iter().map(|&it| splice.moved(it)).collect();
        // What the reader found wrong with a card goes when the card is changed.
        let old = &self.cards()[splice.old.clone()];
        let is_changed = |place: &Place| old.iter().any(|card| card.place == *place);
        job.findings
            .retain(|finding| !finding.place.as_ref().is_some_and(is_changed));
        job
    }

    /// The changed hopper, for a machine that has read `read` cards, all before the splice.
    pub fn hopper_with(&self, splice: &Splice, read: usize) -> Hopper {
        let ahead = |&index: &usize| splice.moved(index).checked_sub(read);
        Hopper::new(
            self.cards_from(read, splice),
            self.job.data_from.as_ref().and_then(ahead),
            self.job.restarts.iter().filter_map(ahead).collect(),
        )
    }

    fn cards_from(&self, first: usize, splice: &Splice) -> Arc<[Card]> {
        let cards = self.cards();
        (cards[first..splice.old.start].iter())
            .chain(splice.new.iter().map(|(_, card)| card))
            .chain(&cards[splice.old.end..])
            .cloned()
            .collect()
    }
}

impl Splice {
    /// Where the boundary before an old card lies among the new cards.
    fn moved(&self, index: usize) -> usize {
        if index <= self.old.start {
            return index;
        }
        if index >= self.old.end {
            return index + self.new.len() - self.old.len();
        }
        let is_before = |(old, _): &&(Option<usize>, Card)| old.is_none_or(|old| old < index);
        self.old.start + self.new.iter().take_while(is_before).count()
    }
}

fn altered(text: &str, place: Place) -> Card {
    let mut card = Card::new(text, place);
    card.is_alteration = true;
    card
}
