//! Puts back the cards that have moved as a whole. This comes before all else, since a misread
//! header, start card or ID would make findings of the cards around it.

use super::candidates::{Candidate, Damaged};
use super::vocabulary::{Surroundings, Vocabulary};
use super::{kinds, shift, tidy};
use crate::card::{Card, Field, SetKind, Statement, Symbol, parse};
use crate::diagnostic::Diagnostic;
use crate::job::Job;

const KINDS: [SetKind; 2] = [SetKind::Routines, SetKind::Data];

/// The job with those cards put back, and a finding for each.
pub fn realigned(job: &Job, findings: &mut Vec<Diagnostic>) -> Job {
    let vocabulary = Vocabulary::new(&job.cards);
    let mut cards = job.cards.to_vec();
    let last_start = cards.iter().rposition(Card::is_start_card);
    let program = last_start.or(job.data_from).unwrap_or(cards.len());
    for (position, card) in job.cards[..program].iter().enumerate() {
        let surroundings = Surroundings::new(&vocabulary, position);
        let Some(corrected) = moved_with_id(card, surroundings)
            .or_else(|| moved_type_card(card, surroundings))
            .or_else(|| header_with_late_q(job, position, surroundings))
        else {
            continue;
        };
        findings.extend(corrected.findings);
        cards[position] = corrected.card;
        if matches!(corrected.statement, Statement::Start(_)) && last_start.is_none() {
            break;
        }
    }
    Job {
        cards: cards.into(),
        ..job.clone()
    }
}

/// Whether a card is tidy among routines or among data.
fn is_tidy(card: &Card) -> bool {
    KINDS
        .iter()
        .any(|&kind| tidy::statement(card, kind).is_some())
}

/// A card whose ID has moved with its fields.
fn moved_with_id(card: &Card, surroundings: Surroundings) -> Option<Candidate> {
    // Text that would still be past column 80 must be reported from the card as it was typed.
    if shift::id_offset(card).is_none() || card.overflow().chars().count() > 1 {
        return None;
    }
    if is_tidy(card) {
        return None;
    }
    KINDS.into_iter().find_map(|kind| {
        let damaged = Damaged::new(card, kind, surroundings);
        damaged.choose(shift::candidates_with_id(&damaged))
    })
}

/// A region, block, header or start card whose TYPE stands alone, a few columns from its own.
fn moved_type_card(card: &Card, surroundings: Surroundings) -> Option<Candidate> {
    if card.first_of(Field::Type) != ' ' {
        return None;
    }
    let is_type = |at: usize| {
        matches!(card.column(at), '2' | '3' | '5'..='8')
            && card.column(at - 1) == ' '
            && card.column(at + 1) == ' '
    };
    let offset = (shift::OFFSETS.into_iter()).find(|&by| is_type(shift::type_column(by)))?;
    let at = shift::type_column(offset);
    let comment_end = Field::Comments.last_column().max(at + 1);

    // On a card that reads well as it is, the digit may end a comment or be an internal NAME.
    let may_be_meant = match offset {
        ..0 => {
            card.columns(at - 3..=at - 1) != "   "
                || card.columns(at + 1..=comment_end).trim() != ""
        }
        _ => !tidy::is_blank(card, Field::Link) && card.column(at) != '2',
    };
    if may_be_meant && is_tidy(card) {
        return None;
    }
    let damaged = Damaged::new(card, SetKind::Routines, surroundings);
    let mut candidates = shift::candidates_from_type(&damaged, offset);
    candidates.retain(|candidate| match candidate.statement {
        // What is left of a word would name a tape, where a real header nearly always has a blank.
        Statement::Header(header) => {
            header.input_unit == 0 && tidy::is_blank(&candidate.card, Field::Symb)
        }
        Statement::Start(Symbol::Regional(region, _)) => !region.is_system(),
        Statement::Region(_) | Statement::Block(_) => true,
        _ => false,
    });
    damaged.choose(candidates)
}

/// A header whose Q has slid into SYMB, where it names a tape, though its words follow it.
fn header_with_late_q(job: &Job, position: usize, surroundings: Surroundings) -> Option<Candidate> {
    let card = &job.cards[position];
    if card.first_of(Field::Type) != '5' || card.first_of(Field::P) != ' ' {
        return None;
    }
    let Ok(Statement::Header(header)) = parse(card, SetKind::Routines) else {
        return None;
    };
    let next = job.cards[position + 1..].iter().find(|c| !c.is_comment());
    if header.input_unit == 0 || !next.is_some_and(kinds::is_word) {
        return None;
    }
    let damaged = Damaged::new(card, SetKind::Routines, surroundings);
    let mut candidates = shift::candidates(&damaged);
    candidates.retain(|candidate| match candidate.statement {
        Statement::Header(h) => h.input_unit == 0 && h.input_mode == 0 && h.output_unit.is_none(),
        _ => false,
    });
    damaged.choose(candidates)
}
