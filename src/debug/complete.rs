//! What Tab offers at the console: commands first, and then the names of routines and cells.

use std::collections::BTreeSet;

use super::command::{self, command_names};
use super::names::name_on;
use crate::card::{Card, Field, Symbol};
use crate::machine::table::PROCESSES;

/// The names that can be completed in one job.
pub struct Names {
    /// Each routine and list that a card names, and its local names in the form `M12:9-1`.
    loaded: BTreeSet<String>,
}

impl Names {
    pub fn of<'a>(cards: impl IntoIterator<Item = &'a Card>) -> Names {
        let mut loaded = BTreeSet::new();
        let mut owner = None;
        let is_word = |card: &&Card| matches!(card.first_of(Field::Type), ' ' | '0');
        for card in cards.into_iter().filter(is_word) {
            match (name_on(card), owner) {
                (Some(name @ Symbol::Regional(..)), _) => {
                    owner = Some(name);
                    loaded.insert(name.to_string());
                }
                (Some(name @ Symbol::Local(_)), Some(owner)) => {
                    loaded.insert(format!("{owner}:{name}"));
                }
                _ => {}
            }
        }
        Names { loaded }
    }

    /// Where the word before the cursor starts, and the words that it may become.
    pub fn complete(&self, typed: &str) -> (usize, Vec<String>) {
        let start = typed.rfind([' ', ';']).map_or(0, |blank| blank + 1);
        let (before, word) = typed.split_at(start);
        let before = before.rsplit(';').next().unwrap_or_default();
        let commands = || command_names().map(|name| format!("{name} "));
        let processes = || PROCESSES.iter().map(|it| format!("J{}", it.number));
        let cells = || {
            let hs = (0..=12).map(|n| format!("H{n}"));
            let ws = (0..=33).map(|n| format!("W{n}"));
            // Local names would crowd the list until their routine has been typed.
            let is_wanted = |name: &&String| name.contains(':') == word.contains(':');
            let loaded = self.loaded.iter().filter(is_wanted);
            loaded.cloned().chain(hs).chain(ws)
        };

        let first = command::split(before).0;
        let usage = command::find(first).map_or("CELL", |entry| entry.usage);
        let mut words = match usage {
            _ if first.is_empty() => commands().collect(),
            _ if usage.starts_with("help") => commands().chain(processes()).collect(),
            _ if usage.contains("PLACE") => cells().chain(processes()).collect(),
            _ if usage.contains("CELL") => cells().collect(),
            _ => Vec::new(),
        };
        let start_of_word = word.to_ascii_uppercase();
        words.retain(|name| name.to_ascii_uppercase().starts_with(&start_of_word));
        words.sort();
        words.dedup();
        (start, words)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::Place;

    #[test]
    fn a_word_is_completed_by_what_its_command_takes() {
        let card = |name| Card::from_fields(&[(Field::Name, name)], Place::new("deck", 1));
        let names = Names::of(&["M1", "9-10", "M12", "L3"].map(card));
        for (typed, start, words) in [
            ("fin", 0, "finish "),
            ("step; unt", 6, "until "),
            ("break m1", 6, "M1,M12"),
            ("b M1:", 2, "M1:9-10"),
            (
                "until J15",
                6,
                "J15,J150,J151,J152,J153,J154,J155,J156,J157,J158,J159",
            ),
            ("p L", 2, "L3"),
            ("watch W2", 6, "W2,W20,W21,W22,W23,W24,W25,W26,W27,W28,W29"),
            ("help wa", 5, "watch "),
            ("step M", 5, ""),
        ] {
            let (at, offered) = names.complete(typed);
            assert_eq!((at, &*offered.join(",")), (start, words), "{typed}");
        }
    }
}
