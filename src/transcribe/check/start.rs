//! Reports a missing start card, and guesses the routine that it should name.

use std::cmp::Reverse;

use super::edits::{self, MOST_GUESSES};
use super::program::{Program, reachable};
use super::reach::Reach;
use crate::card::{Field, STATEMENT_COLUMNS, SetKind, Symbol};
use crate::diagnostic::{Change, Diagnostic, Edit, Fix};

/// Only so many routines are weighed, since each costs a search of the whole program.
const MOST_WEIGHED: usize = 100;

/// A routine that nothing calls.
struct Top {
    name: Symbol,
    /// How many routines it leads to, itself among them.
    reached: usize,
}

pub fn check(program: &Program, reach: &Reach, findings: &mut Vec<Diagnostic>) {
    if !program.starts.is_empty() || program.is_partial() {
        return;
    }
    // Cards with nothing in columns 41-61 may be the data, which belong behind the start card.
    let mut cards = program.cards.iter().map(|loaded| loaded.card);
    let statement = (cards.clone()).rfind(|card| card.columns(STATEMENT_COLUMNS).trim() != "");
    let Some(last) = statement.or(cards.next_back()) else {
        return;
    };
    let is_routine: Vec<bool> = (program.structures.iter())
        .map(|s| s.kind == SetKind::Routines && reach.is_executed[s.words.start])
        .collect();
    let tops = tops(program, &is_routine);
    let routines = is_routine.iter().filter(|&&is| is).count();
    // A main routine leads to most of the program, and what is left over is small beside it.
    let is_sure = match &tops[..] {
        [first, second, ..] => first.reached * 2 > routines && first.reached > second.reached * 2,
        _ => true,
    };
    let start_at = |top: &Top| {
        let name = top.name.field_text()?;
        let card = edits::new_card(last, &[(Field::Type, "5"), (Field::Symb, &name)]);
        let edit = Edit::new(&last.place, Change::InsertAfter(vec![card]));
        Some(Fix::guess(format!("add a start card for {name}"), [edit]).sure_if(is_sure))
    };
    let offered = tops.iter().take(if is_sure { 1 } else { MOST_GUESSES });
    let mut finding = Diagnostic::error("missing-start", "the deck has no start card")
        .help("after this card, add one with 5 in column 41 and the first routine's name from column 51")
        .fixes(offered.filter_map(start_at));
    if !tops.is_empty() {
        let names: Vec<String> = (tops.iter().take(MOST_GUESSES))
            .map(|top| top.name.to_string())
            .collect();
        finding = finding.note(format!("routines that nothing calls: {}", names.join(", ")));
    }
    findings.push(last.mark(finding, Field::Type.columns()));
}

/// The routines that nothing else names, those that lead to the most others first.
fn tops(program: &Program, is_routine: &[bool]) -> Vec<Top> {
    let structures = &program.structures;
    let mut named: Vec<Vec<usize>> = vec![Vec::new(); structures.len()];
    let mut is_named = vec![false; structures.len()];
    for (at, _, word) in program.references() {
        let (from, to) = (program.words[at].structure, program.words[word].structure);
        named[from].push(to);
        is_named[to] |= from != to;
    }
    let top_name = |at: usize| match structures[at].name? {
        name @ Symbol::Regional(region, _) if !region.is_system() => {
            let is_latest = program.definition(name) == Some(structures[at].words.start);
            (is_routine[at] && !is_named[at] && is_latest).then_some((at, name))
        }
        _ => None,
    };
    let mut found: Vec<(usize, Symbol)> = (0..structures.len()).filter_map(top_name).collect();
    found.sort_by_key(|&(at, _)| Reverse(structures[at].words.len()));
    let weigh = |&(top, name): &(usize, Symbol)| {
        let is_reached = reachable(structures.len(), [top], |at| named[at].iter().copied());
        let reached = (0..structures.len())
            .filter(|&at| is_reached[at] && is_routine[at])
            .count();
        Top { name, reached }
    };
    let mut tops: Vec<Top> = found.iter().take(MOST_WEIGHED).map(weigh).collect();
    tops.sort_by_key(|top| Reverse(top.reached));
    tops
}
