//! The tasks of an explorer, and the candidates of each.

use super::baseline::cards_loaded;
use super::dropped::{self, Vocabulary};
use super::explorer::Explorer;
use super::slips::{self, Lot};
use super::version::Candidate;
use crate::card::SetKind;

/// How many times as likely a dropped card is where the card IDs skip a step.
const GAP_FACTOR: f64 = 40.0;

/// Where the candidates of a task come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Hints,
    Slips(Lot),
    /// A card that was dropped before this one.
    Dropped,
}

/// Some candidates for one card.
#[derive(Clone, Debug)]
pub struct Task {
    pub priority: f64,
    pub card: usize,
    pub source: Source,
    /// The positions of the candidates that are left, unless all are.
    pub left: Option<Vec<u32>>,
    pub patience: u64,
}

impl Task {
    pub fn is_common(&self) -> bool {
        self.source == Source::Slips(Lot::Common)
    }
}

impl Explorer<'_> {
    /// The first tasks for every card that may matter.
    pub fn tasks(&self) -> Vec<Task> {
        let mut tasks = Vec::new();
        let read = self.survey.last.machine.devices.hopper.position();
        let cards = self.version().cards().iter().zip(&self.survey.traces);
        for (index, (card, trace)) in cards.enumerate().take(read.max(self.refused() + 1)) {
            let first = trace.used.map(|used| used.first).or(trace.read);
            let effort = self.expected_effort(first.map_or(0, |first| first.cycle));
            let has_hints =
                (self.hints.get(&card.place)).is_some_and(|it| !it.candidates.is_empty());
            let sources = [
                (Source::Hints, if has_hints { 0.3 } else { 0.0 }),
                (Source::Slips(Lot::Common), Lot::Common.likelihood()),
                (Source::Slips(Lot::Rare), Lot::Rare.likelihood() / 2.0),
                (Source::Dropped, dropped::LIKELIHOOD / 30.0),
            ];
            for (source, likelihood) in sources {
                let priority = self.weight(index, source) * likelihood / effort;
                tasks.extend((priority > 0.0).then_some(Task {
                    priority,
                    card: index,
                    source,
                    left: None,
                    patience: 1,
                }));
            }
        }
        tasks
    }

    /// The card that the loader has refused, or 0.
    fn refused(&self) -> usize {
        match cards_loaded(&self.baseline.end, self.version()) {
            usize::MAX => 0,
            card => card,
        }
    }

    pub fn weight(&self, card: usize, source: Source) -> f64 {
        match (source, self.suspicion[card]) {
            (Source::Dropped, own) if card > 0 && own > 0.0 => {
                let hint = self.hints.get(&self.version().cards()[card].place);
                let follows_gap = hint.is_some_and(|hint| hint.follows_gap);
                own.max(self.suspicion[card - 1]) * if follows_gap { GAP_FACTOR } else { 1.0 }
            }
            (_, own) => own,
        }
    }

    pub fn is_text(&self, card: usize) -> bool {
        self.survey.traces[card].is_text || self.assembly.is_line_text(card)
    }

    /// The candidates of a task, the likeliest first.
    pub fn candidates(&self, index: usize, source: Source) -> Vec<Candidate> {
        let cards = self.version().cards();
        let card = &cards[index];
        let mut candidates = match source {
            Source::Hints if card.is_alteration && !self.problem.job.cards.contains(card) => vec![],
            Source::Hints => self.hints[&card.place].candidates.clone(),
            Source::Slips(lot) => slips::candidates(cards, index, self.is_text(index), lot),
            Source::Dropped if self.is_text(index) => {
                let row = self.baseline.rows.get(self.departure);
                let left_out = row.filter(|row| row.listing.is_none());
                let line = left_out.and_then(|row| row.printout.as_ref());
                Vec::from_iter(line.map(|line| dropped::echoed(&line.text, card)))
            }
            Source::Dropped => self.dropped_before(index),
        };
        candidates.sort_by(|a, b| b.likelihood.total_cmp(&a.likelihood));
        candidates
    }

    fn dropped_before(&self, index: usize) -> Vec<Candidate> {
        let (cards, traces) = (self.version().cards(), &self.survey.traces);
        let Some(before) = index
            .checked_sub(1)
            .filter(|&it| traces[it].loaded.is_some())
        else {
            return Vec::new();
        };
        let locals = self.assembly.locals(before);
        let is_used = |card: usize| traces[card].used.is_some();
        let is_named = !locals.undefined.is_empty();
        if !(is_used(before) || is_named && self.assembly.cards_of_structure(before).any(is_used)) {
            return Vec::new();
        }
        let kind = self.assembly.statements[before].0;
        let vocabulary = self.vocabularies[usize::from(kind == SetKind::Data)]
            .get_or_init(|| Vocabulary::new(self.assembly.words(cards), kind));
        vocabulary.candidates(&cards[before], &cards[index], &locals)
    }
}
