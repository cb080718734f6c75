//! Reads one card, and finds the slips that show on it alone: look-alike characters and fields that
//! are out of their columns.
//!
//! Where the correction is plain, the card is read as corrected, so that one slip makes one
//! finding.

use super::candidates::{Candidate, Damaged};
use super::tidy::{self, AFTER_TYPE};
use super::vocabulary::Surroundings;
use super::{edits, look_alike, shift};
use crate::card::{
    Card, Field, SetKind, Statement, comment_overrun, parse, parse_symbol, spanning,
};
use crate::diagnostic::{Change, Diagnostic, Fix};

/// What the card says, or most likely meant to say. `None` follows an error.
pub fn read(
    card: &Card,
    kind: SetKind,
    flaws: Vec<Diagnostic>,
    surroundings: Surroundings,
    findings: &mut Vec<Diagnostic>,
) -> Option<Statement> {
    let damaged = Damaged::new(card, kind, surroundings);
    if let Some(stranger) = flaws.iter().find(|f| f.code == "not-bcd" && f.is_error()) {
        let corrected =
            stranger
                .unambiguous_fix()
                .and_then(|fix| match &fix.edits.first()?.change {
                    Change::Replace(text) => parse(&Card::new(text, card.place.clone()), kind).ok(),
                    _ => None,
                });
        findings.extend(flaws);
        return corrected;
    }
    if matches!(&damaged.parsed, Ok(read) if tidy::is_tidy(card, read)) {
        findings.extend(flaws);
        return damaged.parsed.ok();
    }
    let mut kinds_of_slip = [
        look_alike::candidates(&damaged),
        shift::candidates(&damaged),
    ];
    if look_alike::has_displaced_region(card) {
        kinds_of_slip.reverse();
    }
    let candidates = kinds_of_slip
        .into_iter()
        .flatten()
        .chain(long_comment(&damaged));
    if let Some(corrected) = damaged.choose(candidates.collect()) {
        let is_explained = |flaw: &Diagnostic| {
            flaw.code == "past-column-80" && corrected.card.overflow().is_empty()
        };
        findings.extend(flaws.into_iter().filter(|flaw| !is_explained(flaw)));
        findings.extend(corrected.findings);
        return Some(corrected.statement);
    }
    findings.extend(flaws);
    match damaged.parsed {
        Ok(statement) => {
            findings.extend(tidy::untidiness(card, &statement));
            Some(statement)
        }
        Err(error) => {
            findings.push(error);
            None
        }
    }
}

/// The warning for a word whose comment ends in a digit in TYPE, with the card that was meant.
pub fn overrun(
    card: &Card,
    set: Option<SetKind>,
    surroundings: Surroundings,
) -> Option<(Diagnostic, Card)> {
    let warning = comment_overrun(card, set)?;
    let (meant, is_whole) = without_long_comment(card)?;
    // The digit is surely the comment's if it completes one of the deck's symbols.
    let comment = card.columns(spanning(Field::Comments, Field::Type));
    let last_word = comment.rsplit(' ').next().filter(|word| {
        (2..=5).contains(&word.len()) && word.chars().skip(1).all(|c| c.is_ascii_digit())
    });
    let is_symbol = last_word
        .and_then(parse_symbol)
        .is_some_and(|s| surroundings.knows(s));
    let fix = Fix::guess(END_COMMENT, [edits::replacement(&meant)]).sure_if(is_whole && is_symbol);
    Some((warning.only_fix(fix), meant))
}

/// A word whose comment has run on into TYPE.
fn long_comment(damaged: &Damaged) -> Option<Candidate> {
    let error = (damaged.parsed.as_ref().err()).filter(|e| e.code == "bad-type")?;
    let (card, is_whole) = without_long_comment(damaged.card)?;
    let statement =
        tidy::statement(&card, damaged.kind).filter(|s| matches!(s, Statement::Word(_)))?;
    Some(Candidate {
        title: END_COMMENT.to_owned(),
        findings: vec![error.clone()],
        doubts: damaged.unknown_symbols(&statement).len() + usize::from(!is_whole),
        card,
        statement,
    })
}

const END_COMMENT: &str = "end the comment at column 40";

/// The card with a comment that reaches column 41 or 42 moved left, and whether all of it is kept.
fn without_long_comment(card: &Card) -> Option<(Card, bool)> {
    let comment = card.columns(1..=AFTER_TYPE).trim_end();
    let excess = comment
        .chars()
        .count()
        .checked_sub(Field::Comments.width())?;
    let room = comment.len() - comment.trim_start_matches(' ').len();
    let moved = edits::retyped(card, 1..=AFTER_TYPE, &comment[room.min(excess)..]);
    let corrected = edits::retyped(&moved, Field::Type.first_column()..=AFTER_TYPE, "");
    (!card.field(Field::Comments).ends_with("  ")).then_some((corrected, room >= excess))
}
