//! Applies the unambiguous fixes of `check` to a deck, until none is left.

mod report;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::check::{check, with_fix, without_repeats};
use crate::card::{Card, Field, STATEMENT_COLUMNS, SetKind, Statement, parse};
use crate::diagnostic::{Change, Diagnostic, Edit, Fix, Place};
use crate::forms::{Consumer, Walk};
use crate::job::Job;
use crate::job::stream::Stream;

/// Each round applies the fixes of one stage all at once, so real decks need about five.
const MOST_ROUNDS: usize = 30;

/// A deck after [`fix`].
pub struct Fixed {
    pub cards: Vec<Card>,
    /// Each edit that was made, in the order of the work.
    pub applied: Vec<Applied>,
    /// What `check` still finds.
    pub left: Vec<Diagnostic>,
}

/// One edit, with the finding's code and message and the title of its fix.
pub struct Applied {
    pub place: Place,
    pub code: &'static str,
    pub message: String,
    pub title: String,
}

/// Fixes `cards`, which may be a whole stream. `split` parts them into jobs and brings in any cards
/// that they include; those inform the checks, but only `cards` are changed. `reading` is what the
/// readers of their files found: a card that one of them could not read is left as it is.
///
/// Every place in the result is that of a card that was given. A new card has its neighbour's.
pub fn fix(
    cards: Vec<Card>,
    reading: &[Diagnostic],
    split: impl Fn(&[Card]) -> Result<Stream, Diagnostic>,
) -> Result<Fixed, Diagnostic> {
    let mut deck = WorkingDeck::new(cards);
    let unread = reading.iter().filter(|finding| finding.is_error());
    let unread: HashSet<&Place> = unread.filter_map(|error| error.place.as_ref()).collect();
    let mut applied = Vec::new();
    let mut left = findings(&split(&deck.cards)?, &deck);
    for _ in 0..MOST_ROUNDS {
        let chosen = deck.choose(&left, &unread);
        if chosen.is_empty() {
            break;
        }
        let fixes = chosen.iter().filter_map(Diagnostic::unambiguous_fix);
        deck.apply(fixes.flat_map(|fix| &fix.edits));
        for finding in &chosen {
            let fix = &finding.fixes[0];
            applied.extend(fix.edits.iter().map(|edit| Applied {
                place: deck.origin(&edit.place),
                code: finding.code,
                message: match finding.code {
                    // These messages are about one card of several, or hold advice of their own.
                    "shifted-symbol" => "a symbol is right-justified".to_owned(),
                    "missing-header" => "the cards from here on need a header".to_owned(),
                    "missing-region" => "a region has no card".to_owned(),
                    _ => finding.message.clone(),
                },
                title: fix.title.clone(),
            }));
        }
        left = findings(&split(&deck.cards)?, &deck);
    }
    let at_origin = |finding: Diagnostic| match finding.place.as_ref() {
        Some(place) => {
            let origin = deck.origin(place);
            finding.at(origin)
        }
        None => finding,
    };
    let mut cards = deck.cards.clone();
    for card in &mut cards {
        card.place = deck.origin(&card.place);
    }
    Ok(Fixed {
        cards,
        applied,
        left: left.into_iter().map(at_origin).collect(),
    })
}

/// The findings on the jobs that can be judged. One that lacks an included file cannot be, and a
/// file of data cards is no job at all.
fn findings(stream: &Stream, deck: &WorkingDeck) -> Vec<Diagnostic> {
    let judge = |job: &Job| {
        if job.findings.iter().any(Diagnostic::is_error) {
            job.findings.iter().cloned().map(with_fix).collect()
        } else if has_program(job) {
            spare_part(job, deck, check(job))
        } else {
            Vec::new()
        }
    };
    let mut findings = stream.findings.clone();
    findings.extend(stream.jobs.iter().flat_map(judge));
    without_repeats(findings)
}

/// Cards that came with headers, but with no regions and no start card, and that call routines
/// which they lack, are a part for another job to include. A frame of their own would break that
/// job.
fn spare_part(job: &Job, deck: &WorkingDeck, findings: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let was_given = |kind: char| {
        let mut given = (job.cards.iter()).filter(|card| !deck.origins.contains_key(&card.place));
        given.any(|card| card.first_of(Field::Type) == kind)
    };
    let finds = |code: &str| findings.iter().any(|finding| finding.code == code);
    if !(finds("missing-start") && finds("undefined-routine") && was_given('5') && !was_given('2'))
    {
        return findings;
    }
    let doubt = |finding: Diagnostic| match finding.unambiguous_fix().cloned() {
        Some(fix) if matches!(finding.code, "missing-region" | "missing-start") => {
            let title = fix.title + ", unless these cards are only part of a program";
            finding.only_fix(Fix::guess(title, fix.edits))
        }
        _ => finding,
    };
    findings.into_iter().map(doubt).collect()
}

/// Whether it has a start card, or else most of its cards that reach column 41 look like
/// statements.
fn has_program(job: &Job) -> bool {
    let cards = &job.cards[..job.data_from.unwrap_or(job.cards.len())];
    let is_typed =
        |card: &&Card| !card.is_comment() && !card.columns(STATEMENT_COLUMNS).trim().is_empty();
    let is_statement = |card: &&Card| {
        let reads = |kind: SetKind| parse(card, kind).is_ok_and(|read| read != Statement::Blank);
        let is_gap = |field: Field| card.column(field.gap_after()) == ' ';
        let is_in_fields = card.first_of(Field::Sign) == ' '
            && card.first_of(Field::Symb) != ' '
            && is_gap(Field::Symb);
        is_gap(Field::Type) && (is_in_fields || reads(SetKind::Routines) || reads(SetKind::Data))
    };
    let typed = cards.iter().filter(is_typed);
    cards.iter().any(Card::is_start_card)
        || typed.clone().filter(is_statement).count() * 2 > typed.count()
}

/// Fixes of an earlier stage go first, since a later one's finding may be only their echo: a card
/// must be read rightly before its order is judged, and the frame is inferred from all the rest.
fn stage(finding: &Diagnostic) -> u8 {
    match finding.code {
        "doubled-card" | "swapped-cards" | "id-mismatch" => 1,
        "undefined-local" | "undefined-internal" | "undefined-routine" | "data-executed" => 2,
        "missing-header" => 3,
        "missing-region" => 4,
        "missing-start" => 5,
        _ => 0,
    }
}

/// Cards that each have a place of their own, so that an edit names just one.
struct WorkingDeck {
    cards: Vec<Card>,
    /// The real place for each made-up one.
    origins: HashMap<Place, Place>,
    last_lines: HashMap<Arc<str>, u32>,
}

impl WorkingDeck {
    fn new(mut cards: Vec<Card>) -> WorkingDeck {
        let mut deck = WorkingDeck {
            cards: Vec::new(),
            origins: HashMap::new(),
            last_lines: HashMap::new(),
        };
        for Card { place, .. } in &cards {
            let last = deck.last_lines.entry(place.file.clone()).or_default();
            *last = place.line.max(*last);
        }
        let mut seen: HashSet<Place> = HashSet::new();
        for card in &mut cards {
            if !seen.insert(card.place.clone()) {
                card.place = deck.make_up_place(&card.place);
            }
        }
        WorkingDeck { cards, ..deck }
    }

    /// A line past the end of the file of `near`.
    fn make_up_place(&mut self, near: &Place) -> Place {
        let last = self.last_lines.entry(near.file.clone()).or_default();
        *last += 1;
        let place = Place::new(near.file.clone(), *last);
        self.origins.insert(place.clone(), self.origin(near));
        place
    }

    fn origin(&self, place: &Place) -> Place {
        self.origins.get(place).unwrap_or(place).clone()
    }

    /// The findings of the earliest stage whose fixes edit only these cards, and no card twice.
    fn choose(&self, findings: &[Diagnostic], unread: &HashSet<&Place>) -> Vec<Diagnostic> {
        let mut walk = Walk::default();
        let own = (self.cards.iter()).filter(|card| walk.pass(card) != Consumer::Supervisor);
        let mut untouched: HashSet<&Place> = own.map(|card| &card.place).collect();
        untouched.retain(|place| !unread.contains(place));
        let can_fix = |finding: &Diagnostic, untouched: &HashSet<&Place>| {
            (finding.unambiguous_fix())
                .is_some_and(|fix| fix.edits.iter().all(|e| untouched.contains(&e.place)))
        };
        let fixable = findings.iter().filter(|f| can_fix(f, &untouched));
        let first_stage = fixable.map(stage).min();
        let mut chosen: Vec<Diagnostic> = Vec::new();
        for finding in findings.iter().filter(|f| Some(stage(f)) == first_stage) {
            if can_fix(finding, &untouched) {
                for edit in &finding.fixes[0].edits {
                    untouched.remove(&edit.place);
                }
                chosen.push(finding.clone());
            }
        }
        chosen
    }

    fn apply<'e>(&mut self, edits: impl Iterator<Item = &'e Edit>) {
        let changes: HashMap<&Place, &Change> = edits.map(|e| (&e.place, &e.change)).collect();
        for card in std::mem::take(&mut self.cards) {
            match changes.get(&card.place) {
                None => self.cards.push(card),
                Some(Change::Delete) => {}
                Some(Change::Replace(text)) => self.cards.push(Card::new(text, card.place)),
                Some(Change::InsertBefore(texts)) => {
                    self.add(texts, &card.place);
                    self.cards.push(card);
                }
                Some(Change::InsertAfter(texts)) => {
                    self.cards.push(card.clone());
                    self.add(texts, &card.place);
                }
            }
        }
    }

    fn add(&mut self, texts: &[String], near: &Place) {
        for text in texts {
            let place = self.make_up_place(near);
            self.cards.push(Card::new(text, place));
        }
    }
}
