//! Explains the field under the cursor. The text is plain, so a comment is never taken for markup.

use std::path::Path;

use serde_json::{Value, json};

use super::meanings::{self, CARD_TYPES, DESIGNATIONS, OPERATIONS, TERMS};
use super::symbols::{Cursor, Name, Scope};
use crate::card::{Card, Field, Internals, SetKind, Statement, parse};
use crate::diagnostic::printable;
use crate::transcribe::check::program::Body;

pub const ROUTINE: &str = "routine";

pub fn hover(cursor: &Cursor) -> Option<Value> {
    let field = cursor.field()?;
    let scope = cursor.scopes().next()?;
    // A card that the program reads has no fields.
    (scope.program.cards.iter()).find(|it| cursor.is_on(scope.reading, it.card))?;
    let text = match field {
        Field::Type => {
            let digit = cursor.card.first_of(field).to_digit(10)?;
            let meaning = CARD_TYPES[digit as usize];
            format!("TYPE = {digit}: {meaning}\nManual: section 18")
        }
        Field::P | Field::Q => match cursor.word(&scope) {
            Some(word) => of_prefixes(word.body, word.card)?,
            None => of_header(cursor.card)?,
        },
        _ => of_name(&scope, cursor.name(&scope, field)?)?,
    };
    let mut hover = json!({ "contents": { "kind": "plaintext", "value": text } });
    if let Some(range) = cursor.line.field(cursor.card, field) {
        hover["range"] = json!(range);
    }
    Some(hover)
}

fn of_prefixes(body: Body, card: &Card) -> Option<String> {
    match body {
        Body::Instruction { p, q } => {
            let operation = OPERATIONS.get(usize::from(p))?;
            let designation = DESIGNATIONS.get(usize::from(q))?;
            Some(format!(
                "P = {p}: {operation}\nQ = {q}: {designation}\nManual: sections 3.10 and 3.11"
            ))
        }
        Body::Term => {
            let p = card.first_of(Field::P).to_digit(10).unwrap_or(0);
            let kind = TERMS.get(p as usize)?;
            Some(format!(
                "P = {p}: {kind}\nQ = 1: a data term\nManual: section 1.7"
            ))
        }
        Body::Data | Body::Unreadable => None,
    }
}

fn of_header(card: &Card) -> Option<String> {
    let Ok(Statement::Header(header)) = parse(card, SetKind::Routines) else {
        return None;
    };
    let kind = match header.kind {
        SetKind::Routines => "routines follow",
        SetKind::Data => "data follows",
    };
    let internals = match header.internals {
        Internals::Symbolic => "",
        Internals::SymbolicAfterReset => ", and earlier internal symbols are forgotten",
        Internals::Absolute => ", and internal symbols are absolute addresses",
    };
    let q = card.first_of(Field::Q).to_digit(10).unwrap_or(0);
    Some(format!("Q = {q}: {kind}{internals}\nManual: section 18"))
}

/// A definition on a card comes first, since a deck may redefine a process.
fn of_name(scope: &Scope, name: Name) -> Option<String> {
    let symbol = name.symbol;
    let Some(card) = scope.definition(name) else {
        let meaning = meanings::of_system_symbol(symbol);
        let meaning = meaning.as_deref().unwrap_or("no card defines it");
        return Some(format!("{symbol}: {meaning}"));
    };
    let file = Path::new(&*card.place.file).file_name()?.to_string_lossy();
    let (kind, line) = (kind_of(scope, name), card.place.line);
    let mut lines = vec![printable(&format!("{symbol}: {kind}, at {file}:{line}"))];
    lines.extend(comment_of(scope, name));
    Some(lines.join("\n"))
}

/// What sort of thing a card has given a name to.
pub fn kind_of(scope: &Scope, name: Name) -> String {
    let Some(at) = scope.word_named(name) else {
        return "block".to_owned();
    };
    let (word, structure) = (&scope.program.words[at], scope.program.structure_of(at));
    match (word.body, scope.program.is_head(at), structure.kind) {
        (Body::Term, ..) => {
            let value = word
                .card
                .columns(Field::Symb.first_column()..=Field::Link.last_column());
            let sign = word.card.field(Field::Sign).trim();
            format!("data term {sign}{}", value.trim())
        }
        (_, false, _) => format!("part of {}", structure.title()),
        (Body::Data, ..) | (.., SetKind::Data) => "list".to_owned(),
        _ => ROUTINE.to_owned(),
    }
}

pub fn comment_of(scope: &Scope, name: Name) -> Vec<String> {
    let comment = scope.word_named(name).map(|at| scope.comment(at));
    comment.into_iter().flatten().map(printable).collect()
}
