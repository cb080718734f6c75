//! Decks in a short notation, and whole runs of them.
//!
//! A card is `[TYPE] NAME: PQ SYMB LINK`, of which any part may be left out. PQ is two digits,
//! after the sign if there is one, and `_` is a blank column. A semicolon or a new line parts the
//! cards. A line that starts with `"` is a card as it stands.

use crate::card::{Card, Field};
use crate::device::page::Section;
use crate::device::{Devices, Hopper};
use crate::diagnostic::{Diagnostic, Place};
use crate::limits::Limits;
use crate::machine::{Ending, Machine};

use super::notation;

/// A test that loops fails at this limit.
const CYCLES: u64 = 1_000_000;

fn card(notation: &str, place: Place) -> Card {
    let mut tokens = notation.split_whitespace().peekable();
    let kind = tokens.next_if(|token| token.starts_with('[')).unwrap_or("");
    let name = tokens.next_if(|token| token.ends_with(':')).unwrap_or("");
    let is_prefixes = |token: &&str| {
        let digits = token.trim_start_matches(['+', '-']);
        digits.len() == 2 && digits.bytes().all(|byte| byte.is_ascii_digit())
    };
    let prefixes = format!("{:>3}", tokens.next_if(is_prefixes).unwrap_or(""));
    let mut field = || tokens.next().unwrap_or("").replace('_', " ");
    let (symb, link) = (field(), field());
    assert!(
        tokens.next().is_none() && symb.len() <= 5 && link.len() <= 5,
        "{notation} is no card"
    );
    let fields = [
        (Field::Type, kind.trim_matches(['[', ']'])),
        (Field::Name, name.trim_end_matches(':')),
        (Field::Sign, &prefixes[..1]),
        (Field::P, &prefixes[1..2]),
        (Field::Q, &prefixes[2..]),
        (Field::Symb, &symb),
        (Field::Link, &link),
    ];
    Card::from_fields(&fields, place)
}

pub fn cards(deck: &str) -> Vec<Card> {
    let mut cards: Vec<Card> = Vec::new();
    let place = |cards: &[Card]| Place::new("deck", cards.len() as u32 + 1);
    for line in deck.lines().map(str::trim) {
        if let Some(text) = line.strip_prefix('"') {
            cards.push(Card::new(text, place(&cards)));
            continue;
        }
        for notation in line.split(';').filter(|text| !text.trim().is_empty()) {
            cards.push(card(notation, place(&cards)));
        }
    }
    cards
}

/// A machine with a whole deck in its hopper.
pub fn machine_for_deck(deck: &str) -> Machine {
    let limits = Limits {
        cycles: CYCLES,
        ..Limits::USUAL
    };
    let hopper: Hopper = Hopper::new(cards(deck).into(), None, Vec::new());
    Machine::new(Devices::new(hopper, limits, true), limits)
}

/// The same for a program that needs only some regions of 100 cells before it.
pub fn machine_for(program: &str) -> Machine {
    let regions: String = "ABCDEFLNPQRSTXYZ"
        .chars()
        .map(|region| format!("[2] {region}: _ 100;"))
        .collect();
    machine_for_deck(&format!("[9]; {regions}\n{program}"))
}

/// A job that has ended.
pub struct Run {
    pub machine: Machine,
    pub ending: Ending,
    pub warnings: Vec<Diagnostic>,
}

/// Runs a program that must come to its end with nothing to report.
#[track_caller]
pub fn run(program: &str) -> Run {
    Run::of(machine_for(program)).well()
}

/// Runs a program, however it ends.
pub fn attempt(program: &str) -> Run {
    Run::of(machine_for(program))
}

pub fn run_to_end(machine: &mut Machine) -> Ending {
    loop {
        if let Some(ending) = machine.run(CYCLES) {
            return ending;
        }
    }
}

impl Run {
    pub fn of(mut machine: Machine) -> Run {
        let ending = match machine.load() {
            Err(errors) => Ending::Failed(errors),
            Ok(()) => {
                let ending = run_to_end(&mut machine);
                if let Ending::Failed(_) = ending {
                    machine.terminal_post_mortem();
                }
                ending
            }
        };
        Run {
            warnings: machine.devices.take_warnings(),
            machine,
            ending,
        }
    }

    #[track_caller]
    pub fn well(self) -> Run {
        assert_eq!(self.ending, Ending::Completed);
        assert_eq!(self.warnings, []);
        self
    }

    pub fn errors(&self) -> &[Diagnostic] {
        match &self.ending {
            Ending::Failed(errors) => errors,
            Ending::Completed | Ending::Halted => &[],
        }
    }

    /// Of the warnings, and then of the errors.
    pub fn codes(&self) -> Vec<&str> {
        self.warnings
            .iter()
            .chain(self.errors())
            .map(|finding| finding.code)
            .collect()
    }

    /// Its lines with one blank between their words.
    pub fn section(&self, section: Section) -> Vec<String> {
        let lines = self.machine.devices.printer.lines.iter();
        lines
            .filter(|line| line.section == section)
            .map(|line| {
                line.text
                    .split_whitespace()
                    .collect::<Vec<&str>>()
                    .join(" ")
            })
            .collect()
    }

    pub fn printed(&self) -> Vec<String> {
        self.section(Section::Output)
    }

    pub fn listed(&self) -> Vec<String> {
        self.section(Section::Assembly)
    }

    /// The level and SYMB of each line of trace.
    pub fn traced(&self) -> Vec<String> {
        let step = |line: &String| match line.split(' ').collect::<Vec<&str>>()[..] {
            [level, _, "+" | "-", _, _, symb, ..] => Some(format!("{level} {symb}")),
            _ => None,
        };
        self.printed().iter().filter_map(step).collect()
    }

    /// A named cell in the notation of [`notation`].
    pub fn show(&self, name: &str) -> String {
        let storage = &self.machine.storage;
        notation::show_cell(storage, notation::cell_named(storage, name))
    }
}
