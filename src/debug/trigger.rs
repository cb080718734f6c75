//! What can stop a run, and how a user names it.

use std::fmt;
use std::path::Path;

use super::command::{is_one_of, number, split, without};
use super::{names, refusal};
use crate::card::{Card, Region, SetKind, Statement, Symbol, parse};
use crate::diagnostic::{Diagnostic, Place};
use crate::machine::{Machine, table};
use crate::storage::{Address, Word};

/// What sets off a breakpoint or a watch. The help calls all but a watch a PLACE.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Trigger {
    Routine(Region, u32),
    /// There is always at least one card, and there are more if several bear the same ID.
    Cards(Vec<Place>),
    Process(u32),
    Cycle(u64),
    /// The text is in capitals, with single blanks.
    Text(String),
    Watch {
        cell: Address,
        name: Symbol,
    },
}

/// The machine and the job's cards, in which names are looked up.
pub struct Program<'a> {
    pub machine: &'a Machine,
    pub cards: &'a [Card],
}

type Found = Result<Trigger, Diagnostic>;

impl fmt::Display for Trigger {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Trigger::Routine(region, number) => write!(f, "routine {region}{number}"),
            Trigger::Cards(places) if places.len() > 1 => {
                write!(f, "{} cards, the first at {}", places.len(), places[0])
            }
            Trigger::Cards(places) => write!(f, "the card at {}", places[0]),
            Trigger::Process(number) => write!(f, "process J{number}"),
            Trigger::Cycle(cycle) => write!(f, "cycle {cycle}"),
            Trigger::Text(text) => write!(f, "the printed text \"{text}\""),
            Trigger::Watch { name, .. } => write!(f, "cell {name}"),
        }
    }
}

/// The form in which printed texts are compared.
pub fn squeezed(text: &str) -> String {
    let words: Vec<&str> = text.split_whitespace().collect();
    words.join(" ").to_uppercase()
}

fn text(typed: &str) -> Found {
    let quotes = [('"', '"'), ('\'', '\''), ('\u{201c}', '\u{201d}')];
    let unquoted = |(open, close): (char, char)| typed.strip_prefix(open)?.strip_suffix(close);
    match squeezed(quotes.into_iter().find_map(unquoted).unwrap_or(typed)) {
        text if text.is_empty() => Err(refusal(
            "there is no text to look for",
            "for example, `break \"NO PROOF\"`",
        )),
        text => Ok(Trigger::Text(text)),
    }
}

fn process(name: &str) -> Found {
    let digits = name.trim_start_matches(['J', 'j']);
    match digits.parse().ok().and_then(table::process) {
        Some(process) => Ok(Trigger::Process(process.number)),
        None => Err(refusal(
            format!("the manual has no process J{digits}"),
            "docs/processes.md lists those that it has",
        )),
    }
}

impl Program<'_> {
    pub fn trigger(&self, typed: &str) -> Found {
        let typed = without(typed, &["at", "on", "in"]);
        match split(typed) {
            (word, rest) if is_one_of(word, &["cycle"]) => number(rest).map(Trigger::Cycle),
            (word, rest) if is_one_of(word, &["text", "output", "print", "printed"]) => text(rest),
            (word, rest) if is_one_of(word, &["card", "id"]) => self.card(rest),
            (word, rest) if is_one_of(word, &["line"]) => self.line("", number(rest)?),
            (word, rest) if is_one_of(word, &["process"]) => process(rest),
            (word, rest) if is_one_of(word, &["routine"]) => self.by_form(rest),
            _ => self.by_form(typed),
        }
    }

    /// Tells from its form alone what kind of place is meant.
    fn by_form(&self, typed: &str) -> Found {
        if typed.starts_with(['"', '\u{201c}']) || (typed.len() > 1 && typed.ends_with('\'')) {
            return text(typed);
        }
        if let Ok(cycle) = number(typed.trim_start_matches('@')) {
            return Ok(Trigger::Cycle(cycle));
        }
        if let Some(cell) = names::local(self.machine, typed) {
            let source = self.machine.storage.sources.of(cell?);
            let places = source.map(|source| source.card.place.clone());
            return self.cards_at(places.into_iter().collect(), typed);
        }
        if let Some((file, Ok(line))) = typed.rsplit_once(':').map(|(a, b)| (a, number(b))) {
            return self.line(file, line);
        }
        match names::symbol(typed) {
            Some(Symbol::Regional(Region::J, number)) if !self.is_loaded(Region::J, number) => {
                process(typed)
            }
            // An ID such as A010 reads as a symbol too.
            Some(symbol @ Symbol::Regional(region, number)) => match self.card(typed) {
                Ok(card) if !symbol.to_string().eq_ignore_ascii_case(typed) => Ok(card),
                by_id => self.routine(region, number).or_else(|no| by_id.or(Err(no))),
            },
            _ => self.card(typed),
        }
    }

    fn is_loaded(&self, region: Region, number: u32) -> bool {
        let storage = &self.machine.storage;
        let cell = storage.find(region, number);
        cell.is_some_and(|cell| self.machine.is_instruction(cell))
    }

    /// Accepts a routine that is not loaded yet, and also one that the program is going to build.
    fn routine(&self, region: Region, number: u32) -> Found {
        let (storage, name) = (&self.machine.storage, Symbol::Regional(region, number));
        let cell = storage.find(region, number);
        let is_term = |cell: Address| storage.word(cell).is_term();
        if !self.is_loaded(region, number)
            && (matches!(region, Region::H | Region::W) || cell.is_some_and(is_term))
        {
            return Err(refusal(
                format!("{name} is not a routine"),
                format!("`watch {name}` stops when it changes"),
            ));
        }
        let is_used = |cell: Address| {
            storage.word(cell) != Word::EMPTY
                || storage.regions.used.get(cell.index()) == Some(&true)
        };
        let is_defined = |card: &Card| names::name_on(card) == Some(name);
        if cell.is_some_and(is_used) || self.cards.iter().any(is_defined) {
            return Ok(Trigger::Routine(region, number));
        }
        Err(refusal(
            format!("this job has no routine {name}"),
            "`help break` shows the ways to name a place",
        ))
    }

    /// The job's own cards, and then those that came from a tape.
    pub fn all_cards(&self) -> impl Iterator<Item = &Card> {
        let loaded = self.machine.storage.sources.all.iter();
        self.cards.iter().chain(loaded.map(|source| &source.card))
    }

    fn words(&self) -> impl Iterator<Item = &Card> {
        let is_word = |card: &&Card| {
            let mut kinds = [SetKind::Routines, SetKind::Data].into_iter();
            kinds.any(|kind| matches!(parse(card, kind), Ok(Statement::Word(_))))
        };
        self.all_cards().filter(is_word)
    }

    fn card(&self, id: &str) -> Found {
        let plain = |id: &str| id.replace(' ', "").to_uppercase();
        let wanted = plain(id);
        let has_id = |card: &&Card| !card.id().is_empty() && plain(card.id()) == wanted;
        let bearers = self.words().filter(has_id);
        self.cards_at(bearers.map(|card| card.place.clone()).collect(), id)
    }

    /// The first instruction or list cell on or after a line. An empty `file` means that of the
    /// current instruction.
    fn line(&self, file: &str, line: u64) -> Found {
        let sources = &self.machine.storage.sources;
        let here = sources.of(self.machine.current_instruction());
        let is_in_file = |card: &&Card| match file {
            "" => here.is_none_or(|here| here.card.place.file == card.place.file),
            _ => Path::new(&*card.place.file).ends_with(file),
        };
        let first = self
            .words()
            .filter(is_in_file)
            .filter(|card| u64::from(card.place.line) >= line)
            .min_by_key(|card| card.place.line);
        let places: Vec<Place> = first.map(|card| card.place.clone()).into_iter().collect();
        self.cards_at(places, &format!("{file}:{line}"))
    }

    fn cards_at(&self, mut places: Vec<Place>, typed: &str) -> Found {
        places.sort();
        places.dedup();
        if places.is_empty() {
            return Err(refusal(
                format!("{typed:?} is no routine, process or card of this job"),
                "a printed text goes in quotes; `help break` shows the ways to name a place",
            ));
        }
        Ok(Trigger::Cards(places))
    }

    /// Whether a target was loaded as data, and so may well never be executed.
    pub fn is_data(&self, trigger: &Trigger) -> bool {
        let storage = &self.machine.storage;
        match trigger {
            Trigger::Routine(region, number) => storage
                .find(*region, *number)
                .and_then(|cell| storage.sources.of(cell))
                .is_some_and(|source| !source.is_instruction),
            Trigger::Cards(places) => storage.sources.all.iter().any(|source| {
                !source.is_instruction && places.binary_search(&source.card.place).is_ok()
            }),
            _ => false,
        }
    }
}
