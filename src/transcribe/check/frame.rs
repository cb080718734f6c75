//! Checks the cards that frame a program: one for each region, and any behind the start card.

use std::collections::BTreeMap;

use foldhash::HashSet;

use super::edits;
use super::program::{Program, mark_field};
use crate::card::{Card, Field, Region, Symbol, parse_symbol};
use crate::diagnostic::{Change, Diagnostic, Edit, Fix};
use crate::machine::table::Process;
use crate::storage::map;

/// The sizes of the regions that need no card. J's are looked up in the process table instead.
const OWN_REGIONS: [(Region, u32); 3] = [
    (Region::H, map::H_CELLS),
    (Region::W, map::W_CELLS),
    (Region::DOLLAR, map::DOLLAR_CELLS),
];

/// Where a region without a card is first used, and the size that it needs.
struct Need<'a> {
    card: &'a Card,
    field: Field,
    size: u32,
    /// A card has a NAME in it, or it has several symbols, so it is no slip of one key.
    is_meant: bool,
}

pub fn check(program: &Program, findings: &mut Vec<Diagnostic>) {
    if !program.is_restarted {
        check_regions(program, findings);
    }
    if let Some(card) = program.first_data_card
        && !program.is_partial()
        && !program.mentions_process(Process::reads_cards)
    {
        let message = "nothing reads the cards behind the start card";
        let finding = Diagnostic::warning("after-start", message)
            .help("if they are part of the program, move the start card behind them");
        findings.push(card.mark(finding, 1..=1));
    }
}

/// Every regional symbol on the cards, with where it is.
fn regional_symbols<'a>(program: &Program<'a>) -> Vec<(&'a Card, Field, Region, u32)> {
    let words = program
        .words
        .iter()
        .flat_map(|word| Field::SYMBOLS.map(|field| (word.card, field, word.symbol(field))));
    let blocks = (program.blocks.iter()).map(|&(card, name)| (card, Field::Name, Some(name)));
    let starts = (program.starts.iter()).map(|&(card, name)| (card, Field::Symb, Some(name)));
    let regional = |(card, field, symbol)| match symbol {
        Some(Symbol::Regional(region, number)) => Some((card, field, region, number)),
        _ => None,
    };
    let symbols = blocks.chain(words).chain(starts);
    symbols.filter_map(regional).collect()
}

fn check_regions(program: &Program, findings: &mut Vec<Diagnostic>) {
    let mut sizes = BTreeMap::from(OWN_REGIONS);
    sizes.extend(&program.region_sizes);
    let mut needs: BTreeMap<Region, Need> = BTreeMap::new();
    let mut reported: HashSet<(Region, u32)> = HashSet::default();
    for (card, field, region, number) in regional_symbols(program) {
        if number == 0 || region == Region::J {
            continue;
        }
        let Some(&size) = sizes.get(&region) else {
            let size = number + 1;
            let need = needs.entry(region).or_insert(Need {
                card,
                field,
                size,
                is_meant: false,
            });
            need.is_meant |= field == Field::Name || need.size != size;
            need.size = need.size.max(size);
            continue;
        };
        if number >= size && reported.insert((region, number)) {
            let symbol = Symbol::Regional(region, number);
            let exists = |near: Symbol| program.definition(near).is_some();
            let finding = beyond(region, number, size)
                .fixes(enlargement(program, region, number + 1))
                .fixes(edits::type_near_miss(card, field, symbol, exists));
            findings.push(mark_field(card, finding, field));
        }
    }
    match program.cards.first() {
        Some(first) if program.region_sizes.is_empty() && needs.len() > 1 => {
            findings.push(no_region_cards(program, first.card, &needs));
        }
        _ => findings.extend(needs.iter().map(|need| missing_region(program, need))),
    }
}

fn beyond(region: Region, number: u32, size: u32) -> Diagnostic {
    let last = size - 1;
    let message = format!("{region}{number} is beyond its region, which ends at {region}{last}");
    let help = if region.is_system() {
        "correct the number: the system's regions cannot be enlarged".to_owned()
    } else {
        let size = number + 1;
        format!("correct the number, or give {region} at least {size} cells on its type-2 card")
    };
    Diagnostic::warning("beyond-region", message).help(help)
}

/// The cards ahead of the first header or word.
fn leading_cards<'a>(program: &Program<'a>) -> impl Iterator<Item = &'a Card> {
    let leading = program.cards.iter().take_while(|loaded| {
        loaded.word.is_none() && !matches!(loaded.card.first_of(Field::Type), '5'..='8')
    });
    leading.map(|loaded| loaded.card)
}

/// The guess that a region is too small.
fn enlargement(program: &Program, region: Region, size: u32) -> Option<Fix> {
    let first = Some(Symbol::Regional(region, 0));
    let card = leading_cards(program).find(|card| {
        card.first_of(Field::Type) == '2' && parse_symbol(card.field(Field::Name)) == first
    })?;
    let (title, size) = (
        format!("give region {region} {size} cells"),
        format!("{size:5}"),
    );
    Some(edits::retype(title, card, Field::Link.columns(), &size))
}

fn region_card((region, need): (&Region, &Need)) -> String {
    let (name, size) = (region.to_string(), format!("{:5}", need.size));
    let fields = [
        (Field::Type, "2"),
        (Field::Name, &name),
        (Field::Link, &size),
    ];
    edits::new_card(need.card, &fields)
}

/// Puts region cards behind those that the deck has, or else ahead of its first statement.
fn insertion(program: &Program, cards: Vec<String>) -> Option<Edit> {
    let is_region = |card: &&Card| card.first_of(Field::Type) == '2';
    if let Some(last) = leading_cards(program).filter(is_region).last() {
        return Some(Edit::new(&last.place, Change::InsertAfter(cards)));
    }
    let first = program.cards.iter().find(|loaded| {
        loaded.word.is_some() || matches!(loaded.card.first_of(Field::Type), '3' | '5'..='8')
    })?;
    Some(Edit::new(&first.card.place, Change::InsertBefore(cards)))
}

fn missing_region(program: &Program, (&region, need): (&Region, &Need)) -> Diagnostic {
    let help = format!(
        "before the first header, add a card with 2 in column 41, {region} in column 43 \
         and {} or more in LINK",
        need.size
    );
    let message = format!("region {region} has no type-2 card");
    let card = region_card((&region, need));
    let is_sure = need.is_meant || program.region_sizes.is_empty();
    let title = format!("add a region card for {region}, of {} cells", need.size);
    let fix = insertion(program, vec![card.clone()])
        .map(|edit| Fix::guess(title, [edit]).sure_if(is_sure));
    let finding = Diagnostic::error("missing-region", message)
        .help(help)
        .cards([card])
        .fixes(fix);
    mark_field(need.card, finding, need.field)
}

/// One finding that spells out all the cards, ready to be copied.
fn no_region_cards(program: &Program, first: &Card, needs: &BTreeMap<Region, Need>) -> Diagnostic {
    let sizes: Vec<String> = (needs.iter())
        .map(|(region, need)| format!("{region} ({})", need.size))
        .collect();
    let sizes = sizes.join(", ");
    let message = format!("the deck has no region cards: add a type-2 card for each of {sizes}");
    let cards: Vec<String> = needs.iter().map(region_card).collect();
    let title = format!("add region cards for {sizes}");
    let finding = Diagnostic::error("missing-region", message)
        .help("put these cards before the first header")
        .cards(&cards)
        .fixes(insertion(program, cards).map(|edit| Fix::sure(title, [edit])));
    finding.at(first.place.clone()).columns(1, 1)
}
