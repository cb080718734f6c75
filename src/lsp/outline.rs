//! The outline of a document: its routines and data, and those of the files that it includes.

use std::collections::{BTreeMap, HashSet};

use serde_json::{Value, json};

use super::protocol::{Location, Range};
use super::source::Source;
use super::symbols::Scope;
use super::workspace::{Reading, Workspace};
use crate::card::{Card, Field, SetKind, Symbol};
use crate::transcribe::check::program::Body;

// These are the protocol's numbers for the kinds of symbol.
const FILE: u8 = 1;
const FUNCTION: u8 = 12;
const CONSTANT: u8 = 14;
const ARRAY: u8 = 18;

/// A routine, a data list structure or a data term.
struct Heading {
    name: Symbol,
    kind: u8,
    /// The first line of its comment.
    summary: String,
    /// All its cards in the file of its head.
    extent: Range,
}

/// Headings by the places of their names, so that a file that two jobs include is listed once.
type Headings = BTreeMap<Location, Heading>;

fn headings(readings: &[&Reading]) -> Headings {
    let scopes = readings.iter().flat_map(|it| Scope::all(it, |_| true));
    let mut headings = Headings::new();
    for scope in scopes {
        for structure in &scope.program.structures {
            let words = &scope.program.words[structure.words.clone()];
            let head = &words[0];
            let place = &head.card.place;
            let (Some(name), Some(source)) = (structure.name, scope.reading.source_of(place))
            else {
                continue;
            };
            let places = words.iter().map(|word| &word.card.place);
            let lines = places.filter(|it| it.file == place.file).map(|it| it.line);
            let comment = scope.comment(structure.words.start);
            let heading = Heading {
                name,
                kind: match (head.body, structure.kind) {
                    (Body::Term, _) => CONSTANT,
                    (Body::Data, _) | (_, SetKind::Data) => ARRAY,
                    _ => FUNCTION,
                },
                summary: comment.first().copied().unwrap_or_default().to_owned(),
                extent: Range {
                    start: source.line(place.line).whole().start,
                    end: source.line(lines.max().unwrap_or_default()).whole().end,
                },
            };
            headings.insert(source.locate(head.card, Field::Name), heading);
        }
    }
    headings
}

/// The URIs of the files that a card includes, directly or through others.
fn included<'a>(readings: &[&'a Reading], card: &'a Card) -> HashSet<&'a str> {
    let mut uris = HashSet::new();
    let mut pending = vec![card];
    while let Some(card) = pending.pop() {
        let file = readings.iter().find_map(|it| it.included_by(card));
        if let Some(file) = file.filter(|file| uris.insert(file.uri.as_str())) {
            pending.extend(control_cards(file));
        }
    }
    uris
}

fn control_cards(source: &Source) -> impl Iterator<Item = &Card> {
    source.deck().cards.iter().filter(|card| card.is_control())
}

/// The outline as a tree. A tree cannot point into another file, so what an `$INCLUDE` card brings
/// in is listed under that card and points at it.
pub fn tree(workspace: &Workspace, source: &Source) -> Value {
    let node = |heading: &Heading, range: Range, selection: Range| {
        json!({
            "name": heading.name.to_string(),
            "detail": heading.summary,
            "kind": heading.kind,
            "range": range,
            "selectionRange": selection,
        })
    };
    let readings = workspace.readings_of(source);
    let (own, mut others): (Headings, Headings) =
        (headings(&readings).into_iter()).partition(|(at, _)| at.uri == source.uri);
    let mut nodes = BTreeMap::from_iter(
        (own.iter()).map(|(at, heading)| (at.range, node(heading, heading.extent, at.range))),
    );
    for card in control_cards(source) {
        let uris = included(&readings, card);
        if uris.is_empty() {
            continue;
        }
        let range = source.line(card.place.line).trimmed();
        let children = others.extract_if(.., |at, _| uris.contains(&*at.uri));
        let file = json!({
            "name": Vec::from_iter(card.text().split_whitespace()).join(" "),
            "kind": FILE,
            "range": range,
            "selectionRange": range,
            "children": Value::from_iter(children.map(|(_, it)| node(&it, range, range))),
        });
        nodes.insert(range, file);
    }
    nodes.into_values().collect()
}

/// The outline as a flat list, in which each entry points into its own file.
pub fn list(workspace: &Workspace, source: &Source) -> Value {
    let readings = workspace.readings_of(source);
    let uris: HashSet<&str> = (control_cards(source))
        .flat_map(|card| included(&readings, card))
        .collect();
    let mut headings = headings(&readings);
    headings.retain(|at, _| at.uri == source.uri || uris.contains(&*at.uri));
    flat(&headings)
}

/// The headings of all open jobs that have some text in their name or summary.
pub fn search(workspace: &Workspace, query: &str) -> Value {
    let query = query.to_uppercase();
    let mut headings = headings(&workspace.readings());
    headings.retain(|_, it| it.name.to_string().contains(&query) || it.summary.contains(&query));
    flat(&headings)
}

fn flat(headings: &Headings) -> Value {
    let entry = |(location, heading): (&Location, &Heading)| json!({ "name": heading.name.to_string(), "kind": heading.kind, "location": location });
    headings.iter().map(entry).collect()
}
