//! The cross-reference: where each symbol is defined, and where it is used.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::program::{LoadedCard, Program, ProgramWord};
use crate::card::{Card, Field, Symbol};
use crate::diagnostic::printable;

const WIDTH: usize = 100;
const MARGIN: usize = 14;

/// Symbols in the order of the alphabet, each routine followed by its local symbols.
type Key = (Option<char>, u32, Option<u32>);

#[derive(Default)]
struct Occurrences {
    title: String,
    definitions: Vec<String>,
    uses: Vec<String>,
}

/// The table that `check --xref` prints.
#[derive(Default)]
pub struct CrossReference {
    entries: BTreeMap<Key, Occurrences>,
    has_several_files: bool,
}

fn key(symbol: Symbol, owner: Option<Symbol>) -> Key {
    match symbol {
        Symbol::Regional(region, number) => (Some(region.character().to_char()), number, None),
        Symbol::Internal(number) => (None, number, None),
        Symbol::Local(local) => {
            let (region, number, _) = key(owner.unwrap_or(Symbol::ZERO), None);
            (region, number, Some(local))
        }
    }
}

impl CrossReference {
    pub(super) fn new(program: &Program) -> CrossReference {
        let files = |pair: &[LoadedCard]| pair[0].card.place.file != pair[1].card.place.file;
        let mut table = CrossReference {
            entries: BTreeMap::new(),
            has_several_files: program.cards.windows(2).any(files),
        };
        for &(card, name) in &program.blocks {
            let place = table.place(card);
            table.entry(name, None).definitions.push(place);
        }
        for word in &program.words {
            table.add_word(word, program.structures[word.structure].name);
        }
        for &(card, name) in &program.starts {
            let place = format!("start@{}", table.place(card));
            table.entry(name, None).uses.push(place);
        }
        table
    }

    fn add_word(&mut self, word: &ProgramWord, owner: Option<Symbol>) {
        let place = self.place(word.card);
        let routine = owner.map(|name| name.to_string()).unwrap_or_default();
        for field in Field::SYMBOLS {
            match word.symbol(field) {
                None | Some(Symbol::ZERO) => {}
                Some(name) if field == Field::Name => {
                    self.entry(name, owner).definitions.push(place.clone());
                }
                Some(symbol) => (self.entry(symbol, owner).uses).push(format!("{routine}@{place}")),
            }
        }
    }

    fn entry(&mut self, symbol: Symbol, owner: Option<Symbol>) -> &mut Occurrences {
        let entry = self.entries.entry(key(symbol, owner)).or_default();
        entry.title = match (symbol, owner) {
            (Symbol::Local(_), Some(owner)) => format!("{owner} {symbol}"),
            _ => symbol.to_string(),
        };
        entry
    }

    fn place(&self, card: &Card) -> String {
        if !self.has_several_files {
            return card.place.line.to_string();
        }
        let file = card.place.file.rsplit(['/', '\\']).next().unwrap_or("");
        printable(&format!("{file}:{}", card.place.line))
    }

    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let heading = "DEFINED ON LINE; USED IN ROUTINE@LINE";
        writeln!(out, "{:MARGIN$}{heading}", "SYMBOL")?;
        for entry in self.entries.values() {
            let defined = match entry.definitions.as_slice() {
                [] => "-".to_owned(),
                places => places.join(", "),
            };
            let mut line = format!("{:MARGIN$}{defined};", entry.title);
            for place in &entry.uses {
                if line.len() + place.len() >= WIDTH {
                    writeln!(out, "{line}")?;
                    line = " ".repeat(MARGIN + 1);
                }
                line = line + " " + place;
            }
            let unused = if entry.uses.is_empty() { " -" } else { "" };
            writeln!(out, "{line}{unused}")?;
        }
        writeln!(out)
    }
}
