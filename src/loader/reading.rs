//! Turns a card into a statement, with the warnings that loading it calls for.

use crate::card::{
    Card, Field, Internals, Role, SetKind, Statement, WordCard, comment_overrun, indented_symbol,
    parse, respell_locals,
};
use crate::device::Devices;
use crate::diagnostic::Diagnostic;

/// The codes of the warnings that a job has had, among those that it gets only once.
#[derive(Clone, Debug, Default)]
pub struct Warned(Vec<&'static str>);

impl Warned {
    pub fn once(&mut self, devices: &mut Devices, warning: Diagnostic) {
        if !self.0.contains(&warning.code) {
            self.0.push(warning.code);
            devices.warn(warning);
        }
    }
}

/// Reads a card. `set` is the kind of the set that the card stands in, if it stands in one.
pub fn statement(
    card: &Card,
    set: Option<SetKind>,
    devices: &mut Devices,
    warned: &mut Warned,
) -> Result<Statement, Diagnostic> {
    if let Some(warning) = comment_overrun(card, set) {
        devices.warn(warning);
    }
    for flaw in card.flaws(Role::Program) {
        if flaw.is_error() {
            return Err(flaw);
        }
        // A character that no keypunch has does no harm in a comment, so it is left to `check`.
        if flaw.code != "not-bcd" {
            warned.once(devices, flaw);
        }
    }
    let statement = parse(card, set.unwrap_or(SetKind::Routines))?;
    if let Some(warning) = indented_symbol(card, &statement) {
        if is_cut_off(card, &warning) {
            devices.warn(warning.note("the digit after the field is not read"));
        } else {
            warned.once(devices, warning);
        }
    }
    Ok(statement)
}

/// Whether an indented symbol runs on past its field. That is a slip, and no style of typing.
fn is_cut_off(card: &Card, warning: &Diagnostic) -> bool {
    let after = warning.column + Field::Symb.width();
    card.column(after - 1) != ' ' && card.column(after).is_ascii_digit()
}

/// The words of `cards` that hide a local symbol, by index, as they were meant.
pub fn words_as_meant(
    cards: &[Card],
    kind: SetKind,
    internals: Internals,
    devices: &mut Devices,
    warned: &mut Warned,
) -> Vec<(usize, WordCard)> {
    let mut words = Vec::new();
    for (index, card) in respell_locals(cards, kind, internals) {
        if let Ok(statement @ Statement::Word(word)) = parse(&card, kind) {
            if let Some(warning) = indented_symbol(&cards[index], &statement) {
                warned.once(devices, warning);
            }
            words.push((index, word));
        }
    }
    words
}
