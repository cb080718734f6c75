//! What to tell someone whose deck lacks its region, header or start cards.

use std::collections::BTreeMap;

use crate::card::{Card, Field, Region, SetKind, Statement, Symbol, parse};
use crate::diagnostic::Diagnostic;
use crate::storage::Storage;

/// The error for the first word of a deck that has no header before it.
pub fn no_header(card: &Card, storage: &Storage, rest: &[Card]) -> Diagnostic {
    let message = "this card comes before any header card";
    let mut error = card.error(Field::Type, "missing-header", message);
    let sizes = region_sizes(std::iter::once(card).chain(rest));
    let lacking: Vec<String> = sizes
        .into_iter()
        .filter(|&(region, size)| size > 1 && !storage.is_declared(region))
        .map(|(region, size)| region_card(region, size))
        .collect();
    if !lacking.is_empty() {
        error = error
            .note("the deck also lacks the type-2 region cards below, which go first")
            .cards(lacking);
    }
    if !rest.iter().any(Card::is_start_card) {
        error = error.note(
            "add a start card at the end: 5 in column 41, the first routine's \
            name in columns 51-55",
        );
    }
    let help = "add a header card (5 in column 41) before the routines, and one with Q = \
        1 (column 50) before the data";
    error.help(help)
}

pub fn undeclared_region(region: Region, number: u32, rest: &[Card]) -> Diagnostic {
    let later = region_sizes(rest.iter()).remove(&region);
    let size = later.unwrap_or(0).max(number + 1);
    let message = format!("no type-2 card defines the {region} region");
    Diagnostic::error("missing-region", message)
        .help("add this region card before the first header card")
        .cards([region_card(region, size)])
}

fn region_card(region: Region, size: u32) -> String {
    format!("{:40}2 {region}{:13}{size:5}", "", "")
}

/// How many cells each region needs for the symbols on `cards`.
fn region_sizes<'a>(cards: impl Iterator<Item = &'a Card>) -> BTreeMap<Region, u32> {
    let mut sizes: BTreeMap<Region, u32> = BTreeMap::new();
    let mut kind = SetKind::Routines;
    for card in cards {
        let symbols = match parse(card, kind) {
            Ok(Statement::Start(_)) => break,
            Ok(Statement::Header(header)) => {
                kind = header.kind;
                continue;
            }
            Ok(Statement::Word(word)) => word.symbols(),
            _ => continue,
        };
        for (_, symbol) in symbols {
            if let Some(Symbol::Regional(region, number)) = symbol {
                let size = sizes.entry(region).or_default();
                *size = (number + 1).max(*size);
            }
        }
    }
    sizes
}
