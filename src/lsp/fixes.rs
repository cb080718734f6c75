//! Offers the fixes that findings carry as quick fixes.
//!
//! A fix gives whole cards. Only the columns that differ are retyped, so that the rest of the line
//! keeps its tabs and its lower case.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::findings;
use super::line::{Line, cell_columns, field_of};
use super::protocol::{DocumentParams, Position, Range, TextEdit};
use super::source::Source;
use super::workspace::{Reading, Workspace};
use crate::card::Card;
use crate::diagnostic::{Change, Edit, Fix};

pub const KIND: &str = "quickfix";
/// Fixes offered at once. A selection of a whole file may hold thousands.
const MOST_OFFERED: usize = 100;

/// The fixes for the findings on the lines of a range, wherever on those lines the cursor is.
pub fn code_actions(workspace: &Workspace, source: &Source, params: &DocumentParams) -> Value {
    let is_wanted = |kinds: &Vec<String>| kinds.iter().any(|kind| kind == KIND || kind.is_empty());
    if !params.context.only.as_ref().is_none_or(is_wanted) {
        return json!([]);
    }
    let lines = (params.range).map_or(0..=u32::MAX, |range| range.start.line..=range.end.line);
    let mut findings = (findings::by_file(workspace).remove(&*source.uri)).unwrap_or_default();
    findings.retain(|finding| lines.contains(&finding.line.saturating_sub(1)));
    let fixes = (findings.iter())
        .flat_map(|finding| (finding.diagnostic.fixes.iter()).map(move |fix| (finding, fix)));

    let mut actions: Vec<Value> = Vec::new();
    for (finding, fix) in fixes.take(MOST_OFFERED) {
        let Some(changes) = changes(finding.reading, fix) else {
            continue;
        };
        let edit = json!({ "changes": changes });
        // Two findings on one card may carry the same fix.
        if actions.iter().all(|action| action["edit"] != edit) {
            actions.push(json!({
                "title": fix.title,
                "kind": KIND,
                "diagnostics": [finding.to_json()],
                "isPreferred": finding.diagnostic.unambiguous_fix().is_some(),
                "edit": edit,
            }));
        }
    }
    actions.into()
}

/// The edits of a fix for each URI, if all of them can be made in the forms of their files.
fn changes<'a>(reading: &'a Reading, fix: &Fix) -> Option<BTreeMap<&'a str, Vec<TextEdit>>> {
    let mut changes: BTreeMap<&str, Vec<TextEdit>> = BTreeMap::new();
    for edit in &fix.edits {
        let source = reading.source_of(&edit.place)?;
        let edits = changes.entry(&source.uri).or_default();
        edits.push(text_edit(source, edit)?);
    }
    Some(changes)
}

fn text_edit(source: &Source, Edit { place, change }: &Edit) -> Option<TextEdit> {
    let (card, line) = (source.card(place.line)?, source.line(place.line));
    let Range { start, end } = line.whole();
    let line_end = source.text.line_end();
    let (start, end, new_text) = match change {
        Change::Replace(new) => return replacement(&line, card, &Card::new(new, place.clone())),
        _ if !line.is_image_of(card) => return None,
        Change::InsertBefore(cards) => (start, start, cards.join(line_end) + line_end),
        Change::InsertAfter(cards) => (end, end, line_end.to_owned() + &cards.join(line_end)),
        Change::Delete if line.number == source.text.last_line() => (start, end, String::new()),
        Change::Delete => {
            let line = start.line + 1;
            (start, Position { line, ..start }, String::new())
        }
    };
    let range = Range { start, end };
    Some(TextEdit { range, new_text })
}

fn replacement(line: &Line, old: &Card, new: &Card) -> Option<TextEdit> {
    let width = (old.text().chars().count()).max(new.text().chars().count());
    let padded = |card: &Card| {
        let columns = card.text().chars().chain(std::iter::repeat(' '));
        Vec::from_iter(columns.take(width))
    };
    let (before, after) = (padded(old), padded(new));
    let mut changed = (1..=width).filter(|column| before[column - 1] != after[column - 1]);
    let first = changed.next()?;
    let last = changed.next_back().unwrap_or(first);
    if line.is_image_of(old) {
        return Some(line.retype(first..last + 1, &String::from_iter(&after[first - 1..last])));
    }
    // In a table, a change is safe only within one cell that cannot be mistaken for another.
    let columns = Some(cell_columns(field_of(first)?)).filter(|it| it.contains(&last))?;
    let new_text = new.columns(columns.clone()).trim().to_owned();
    let old_text = old.columns(columns).trim();
    let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '-';
    match line.cells_holding(old_text)[..] {
        [range] if new_text != old_text && new_text.chars().all(is_plain) => {
            Some(TextEdit { range, new_text })
        }
        _ => None,
    }
}
