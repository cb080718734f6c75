//! The cards that frame a program: one for each region, and the start card.

use std::collections::{BTreeMap, HashSet};

use super::program::{Program, Structure, mark_field};
use crate::card::{Card, Field, Region, SetKind, Symbol};
use crate::diagnostic::Diagnostic;
use crate::storage::map;

/// The sizes of the regions that need no card. J's are looked up in the process table instead.
const OWN_REGIONS: [(Region, u32); 3] = [
    (Region::H, map::H_CELLS),
    (Region::W, map::W_CELLS),
    (Region::DOLLAR, map::DOLLAR_CELLS),
];

/// The processes that read cards.
const READERS: [u32; 4] = [140, 165, 167, 180];

/// Where a region without a card is first used, and the size that it needs.
struct Need<'a> {
    card: &'a Card,
    field: Field,
    size: u32,
}

pub fn check(program: &Program, findings: &mut Vec<Diagnostic>) {
    if !program.is_restarted {
        check_regions(program, findings);
    }
    if program.starts.is_empty() && !program.is_partial() {
        findings.extend(missing_start(program));
    }
    if let Some(card) = program.first_data_card
        && !program.is_partial()
        && !program.mentions_process(&READERS)
    {
        let message: &str = "nothing reads the cards behind the start card";
        let finding = Diagnostic::warning("after-start", message)
            .mend("if they are part of the program, move the start card behind them");
        findings.push(card.mark(finding, 1..=1));
    }
}

/// Every regional symbol on the cards, with where it is.
fn regional_symbols<'a>(program: &Program<'a>) -> Vec<(&'a Card, Field, Region, u32)> {
    let words = program.words.iter().flat_map(|word| {
        [Field::Name, Field::Symb, Field::Link].map(|field| (word.card, field, word.symbol(field)))
    });
    let blocks = (program.blocks.iter()).map(|&(card, name)| (card, Field::Name, Some(name)));
    let starts = (program.starts.iter()).map(|&(card, name)| (card, Field::Symb, Some(name)));
    let regional = |(card, field, symbol)| match symbol {
        Some(Symbol::Regional(region, number)) => Some((card, field, region, number)),
        _ => None,
    };
    blocks
        .chain(words)
        .chain(starts)
        .filter_map(regional)
        .collect()
}

fn check_regions(program: &Program, findings: &mut Vec<Diagnostic>) {
    let mut sizes: BTreeMap<Region, u32> = BTreeMap::from(OWN_REGIONS);
    sizes.extend(&program.region_sizes);
    let mut needs: BTreeMap<Region, Need> = BTreeMap::new();
    let mut reported: HashSet<(Region, u32)> = HashSet::new();
    for (card, field, region, number) in regional_symbols(program) {
        if number == 0 || region == Region::J {
            continue;
        }
        let Some(&size) = sizes.get(&region) else {
            let size: u32 = number + 1;
            let need: &mut Need = needs.entry(region).or_insert(Need { card, field, size });
            need.size = need.size.max(size);
            continue;
        };
        if number >= size && reported.insert((region, number)) {
            findings.push(mark_field(card, beyond(region, number, size), field));
        }
    }
    match program.cards.first() {
        Some(first) if program.region_sizes.is_empty() && needs.len() > 1 => {
            findings.push(no_region_cards(first.card, &needs));
        }
        _ => findings.extend(needs.iter().map(missing_region)),
    }
}

fn beyond(region: Region, number: u32, size: u32) -> Diagnostic {
    let last: u32 = size - 1;
    let message: String =
        format!("{region}{number} is beyond its region, which ends at {region}{last}");
    let mend: String = if region.is_system() {
        "mend the number: the system's regions cannot be enlarged".to_owned()
    } else {
        let size: u32 = number + 1;
        format!("mend the number, or give {region} at least {size} cells on its type-2 card")
    };
    Diagnostic::warning("beyond-region", message).mend(mend)
}

fn missing_region((region, need): (&Region, &Need)) -> Diagnostic {
    let mend: String = format!(
        "before the first header, add a card with 2 in column 41, {region} in column 43 \
         and {} or more in LINK",
        need.size
    );
    let message: String = format!("region {region} has no type-2 card");
    let finding = Diagnostic::error("missing-region", message).mend(mend);
    mark_field(need.card, finding, need.field)
}

/// One finding that spells out all the cards, ready to be copied.
fn no_region_cards(first: &Card, needs: &BTreeMap<Region, Need>) -> Diagnostic {
    let sizes: Vec<String> = (needs.iter())
        .map(|(region, need)| format!("{region} ({})", need.size))
        .collect();
    let message: String = format!(
        "the deck has no region cards: add a type-2 card for each of {}",
        sizes.join(", ")
    );
    let mut finding = Diagnostic::error("missing-region", message)
        .mend("put the cards above, with the 2 in column 41, before the first header");
    for (region, need) in needs {
        // A note is indented by two columns, which brings the 2 to column 41.
        let name: String = region.to_string();
        finding = finding.note(format!("{:38}2 {name:14}{:5}", "", need.size));
    }
    finding.at(first.place.clone()).columns(1, 1)
}

fn missing_start(program: &Program) -> Option<Diagnostic> {
    let last: &Card = program.cards.last()?.card;
    let mentioned: HashSet<Symbol> = (program.mentions())
        .filter(|&(at, _, symbol)| program.structure_of(at).name != Some(symbol))
        .map(|(.., symbol)| symbol)
        .collect();
    let could_start = |name: Symbol| {
        matches!(name, Symbol::Regional(region, _) if !region.is_system())
            && !mentioned.contains(&name)
    };
    let mut tops: Vec<&Structure> = (program.structures.iter())
        .filter(|structure| structure.kind == SetKind::Routines)
        .filter(|structure| structure.name.is_some_and(could_start))
        .collect();
    tops.sort_by_key(|structure| std::cmp::Reverse(structure.words.len()));
    let names: Vec<String> = tops.iter().take(8).map(|top| top.title()).collect();
    let mut finding = Diagnostic::error("missing-start", "the deck has no start card").mend(
        "after this card, add one with 5 in column 41 and the first routine's name from column 51",
    );
    if !names.is_empty() {
        finding = finding.note(format!("routines that nothing calls: {}", names.join(", ")));
    }
    Some(last.mark(finding, Field::Type.columns()))
}
