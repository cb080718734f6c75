//! What a case sets up before its process, and checks after it. Semicolons part the clauses.
//!
//! ```text
//! L1 = (0 A1)     sets a cell, or checks it     line = "TEXT"     the line 1W24
//! J91 A1          executes a process            cards = L1: 0 0   the hopper, parted by commas
//! J81 L1 > A1     and checks its outputs        keyed = A1        the console
//! printed = "A", "B"     punched = L1: 0 0      lost = 2          cells that nothing names
//! ```

use super::deck;
use super::harness::{Harness, Outcome};
use super::notation::{build_symbs, show_symbs, term};
use crate::bcd::Bcd;
use crate::card::{Card, parse_symbol};
use crate::device::{Hopper, PrintedLine};
use crate::machine::Keyed;
use crate::storage::PrintLine;

pub type Checked = Result<(), String>;

pub fn expect(what: &str, found: impl ToString, wanted: impl ToString) -> Checked {
    let (found, wanted) = (found.to_string(), wanted.to_string());
    if found == wanted {
        Ok(())
    } else {
        Err(format!("{what} is {found}, not {wanted}"))
    }
}

pub fn clauses(text: &str) -> impl Iterator<Item = &str> {
    text.split(';')
        .map(str::trim)
        .filter(|clause| !clause.is_empty())
}

fn cards(list: &str) -> Vec<Card> {
    deck::cards(&list.replace(',', "\n"))
}

fn current_line(harness: &Harness) -> PrintLine {
    harness.machine.storage.line(harness.cell("1W24")).unwrap()
}

fn step(harness: &mut Harness, clause: &str) -> Checked {
    let (call, wanted) = clause
        .split_once(" >")
        .map_or((clause, None), |(call, wanted)| (call, Some(wanted)));
    let (name, inputs) = call.split_once(' ').unwrap_or((call, ""));
    let inputs = build_symbs(&mut harness.machine.storage, inputs);
    let outcome: Outcome = harness.execute(name[1..].parse().unwrap(), &inputs)?;
    expect(call, outcome.error.unwrap_or("well"), "well")?;
    let outputs = show_symbs(&harness.machine.storage, &outcome.outputs);
    wanted.map_or(Ok(()), |wanted| expect(call, outputs, wanted.trim()))
}

pub fn prepare(harness: &mut Harness, clause: &str) -> Checked {
    match clause.split_once(" = ") {
        None => step(harness, clause)?,
        Some(("cards", list)) => {
            harness.machine.devices.hopper = Hopper::new(cards(list).into(), None, Vec::new())
        }
        Some(("keyed", text)) => {
            harness
                .machine
                .console
                .keyed
                .push_back(if text.starts_with('#') {
                    Keyed::Term(term(text))
                } else {
                    Keyed::Symbol(parse_symbol(text).unwrap())
                })
        }
        Some(("line", text)) => {
            let line = current_line(harness);
            harness.machine.storage.cells().enter(
                line,
                1,
                text.trim_matches('"').chars().filter_map(Bcd::from_char),
            );
        }
        Some((name, structure)) => harness.set(name, structure),
    }
    Ok(())
}

pub fn verify(harness: &mut Harness, clause: &str) -> Checked {
    let Some((name, wanted)) = clause.split_once(" = ") else {
        return step(harness, clause);
    };
    let devices = &harness.machine.devices;
    match name {
        "line" => expect(
            name,
            format!(
                "{:?}",
                harness.machine.storage.line_text(current_line(harness))
            ),
            wanted,
        ),
        "printed" => {
            let show = |line: &PrintedLine| {
                format!("{}{:?}", line.spacing.asa_control(), line.text)
                    .trim()
                    .to_owned()
            };
            expect(
                name,
                devices
                    .printer
                    .lines
                    .iter()
                    .map(show)
                    .collect::<Vec<String>>()
                    .join(", "),
                wanted,
            )
        }
        "punched" => {
            let images: Vec<String> = cards(wanted)
                .iter()
                .map(|card| card.text().trim_end().to_owned())
                .collect();
            expect(name, devices.punched.join("\n"), images.join("\n"))
        }
        "lost" => expect(name, harness.census()?.lost, wanted),
        _ => expect(name, harness.show(name), wanted),
    }
}
