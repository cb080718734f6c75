//! Reads the files in which users list the findings they know of, to keep a deck unedited.

use std::collections::HashMap;
use std::path::Path;

use serde::Deserialize;

use super::note;
use crate::card::Field;
use crate::diagnostic::{Diagnostic, Place};

/// The cards that an entry is for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Scope {
    Anywhere,
    /// The ID is kept without its blanks.
    Id(String),
    /// The file goes by its last component, so that the list holds wherever the deck is kept.
    Line(String, u32),
}

struct Acceptance {
    place: Place,
    text: String,
    is_used: bool,
}

/// The part of a line of `--json` that identifies a finding.
#[derive(Deserialize)]
struct Printed {
    file: String,
    line: u32,
    code: String,
}

/// The entries of all the `--accept` files, by code and card.
#[derive(Default)]
pub struct Accepted {
    entries: HashMap<(String, Scope), Acceptance>,
}

fn at_line(file: &str, line: u32) -> Scope {
    let name = Path::new(file).file_name().unwrap_or_default();
    Scope::Line(name.to_string_lossy().into_owned(), line)
}

fn by_id(id: impl Iterator<Item = char>) -> Scope {
    let characters = id.filter(|c| !c.is_whitespace());
    Scope::Id(characters.map(|c| c.to_ascii_uppercase()).collect())
}

fn parse_entry(text: &str) -> Option<(String, Scope)> {
    if text.starts_with('{') {
        let printed: Printed = serde_json::from_str(text).ok()?;
        return Some((printed.code, at_line(&printed.file, printed.line)));
    }
    let (code, rest) = text.split_once(char::is_whitespace)?;
    let rest = rest.trim_start();
    let card = match rest.strip_prefix('"') {
        Some(quoted) => quoted.split_once('"')?.0,
        None => rest.split_whitespace().next()?,
    };
    let cards: Scope = match card.rsplit_once(':') {
        _ if card == "*" => Scope::Anywhere,
        Some((file, line)) => at_line(file, line.parse().ok()?),
        None if card.chars().count() <= Field::Id.width() => by_id(card.chars()),
        None => return None,
    };
    let is_code = code.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
    is_code.then(|| (code.to_ascii_lowercase(), cards))
}

impl Accepted {
    /// Adds the entries of one file: `CODE CARD reason`, or a line that `--json` printed.
    pub fn add(&mut self, file: &str, text: &str) -> Result<(), Diagnostic> {
        for (line, text) in (1..).zip(text.lines().map(str::trim)) {
            if text.is_empty() || text.starts_with('#') {
                continue;
            }
            let place = Place::new(file, line);
            let Some(key) = parse_entry(text) else {
                return Err(
                    Diagnostic::error("bad-accept", "this line names no finding")
                        .at(place)
                        .columns(1, 1)
                        .showing(text)
                        .help("write the code, then a card ID, FILE:LINE or *, then the reason"),
                );
            };
            let entry = Acceptance {
                place,
                text: text.to_owned(),
                is_used: false,
            };
            self.entries.insert(key, entry);
        }
        Ok(())
    }

    pub fn accepts(&mut self, finding: &Diagnostic) -> bool {
        let card = finding.text.as_deref().unwrap_or("");
        let id = card.chars().skip(Field::Id.first_column() - 1);
        let line = (finding.place.as_ref()).map(|p| at_line(&p.file, p.line));
        let mut is_accepted = false;
        let places = [Scope::Anywhere, by_id(id.take(Field::Id.width()))];
        for cards in places.into_iter().chain(line) {
            if let Some(entry) = self.entries.get_mut(&(finding.code.to_owned(), cards)) {
                entry.is_used = true;
                is_accepted = true;
            }
        }
        is_accepted
    }

    /// A note for each entry that has matched nothing.
    pub fn unneeded(&self) -> Vec<Diagnostic> {
        let mut entries: Vec<&Acceptance> = self.entries.values().filter(|e| !e.is_used).collect();
        entries.sort_by_key(|entry| &entry.place);
        let finding = |entry: &Acceptance| {
            note("unneeded-accept", "no finding matches this line")
                .at(entry.place.clone())
                .columns(1, 1)
                .showing(&entry.text)
                .help("take it out, or correct its code or card")
        };
        entries.into_iter().map(finding).collect()
    }
}
