//! Decides whether a reading is in doubt.

use crate::card::Field;
use crate::scan::glyph::{Candidate, Cell};
use crate::scan::transcript::{Doubt, Reading, Reason};

/// A reading is in doubt if another costs less than this much more. The margin is narrower where
/// an error would not change the run, and wider under a mark, where the network is too sure of itself.
const MARGIN: f32 = 4.0;
const COMMENT_MARGIN: f32 = 2.0;
const MARKED_MARGIN: f32 = 7.0;
/// A reading is in doubt too if context chose it over glyphs that had this much against it.
const OVERRULED: f32 = 2.5;
/// So is a field that costs this much however clear it is, for one of its glyphs may not have printed.
const UNUSUAL: f32 = 7.0;
const MOST_OTHERS: usize = 4;

/// The doubt, if any, about the cells from a card's column `first` on, which are read as the first
/// of the candidates.
pub fn weigh(
    field: Field,
    first: usize,
    cells: &[Cell],
    candidates: &[Candidate],
    is_read: bool,
) -> Option<Doubt> {
    let (best, others) = candidates.split_first()?;
    let margin = others
        .first()
        .map_or(f32::MAX, |other| other.cost - best.cost);
    // A mark on bare paper may hide nothing, but one on a glyph can turn it into another.
    let is_marked = cells
        .iter()
        .zip(&best.text)
        .any(|(cell, &character)| cell.is_marked && (character != b' ' || margin < MARKED_MARGIN));
    let has_grammar = is_read && field != Field::Comments;
    let reason = match () {
        () if has_grammar && best.cost - best.glyph_cost >= UNUSUAL => Reason::Ungrammatical,
        () if is_read && is_marked => Reason::Marked,
        () if is_read && (margin < MARGIN || best.glyph_cost > OVERRULED) => Reason::Unclear,
        () if margin < COMMENT_MARGIN => Reason::Unclear,
        () => return None,
    };
    let weight = |candidate: &Candidate| (best.cost - candidate.cost).exp();
    let total: f32 = candidates.iter().map(weight).sum();
    let reading = |other: &Candidate| Reading {
        text: String::from_utf8_lossy(&other.text).into_owned(),
        probability: weight(other) / total,
    };
    // The glyphs' own favourite is offered however unlikely its text is.
    let offered = others.iter().enumerate().filter(|(rank, other)| {
        *rank < MOST_OTHERS && other.cost < best.cost + 10.0 || other.glyph_cost == 0.0
    });
    let others = offered.map(|(_, other)| reading(other)).collect();
    Some(Doubt {
        field,
        columns: first..=first + cells.len() - 1,
        reason,
        others,
        is_read,
    })
}

/// The doubt about a row that is kept as a card, but does not look like one.
pub fn may_be_no_card() -> Doubt {
    let columns = Field::Type.first_column()..=Field::Link.last_column();
    Doubt {
        field: Field::Type,
        columns,
        reason: Reason::MayBeNoCard,
        others: Vec::new(),
        is_read: true,
    }
}
