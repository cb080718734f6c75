//! A list structure in Graphviz's DOT: a box a cell, with an arrow for its LINK and a dashed one
//! for the sublist or data term that it names.

use std::collections::{HashSet, VecDeque};

use super::show;
use crate::machine::Machine;
use crate::storage::{Address, Storage, Word};
use crate::text::escape::for_dot;

/// More than a drawing can show. Each cell at the cut is named, for a drawing of its own.
const MOST_CELLS: usize = 1000;

fn node(machine: &Machine, cell: Address, contents: &str) -> String {
    let contents = for_dot(contents.trim());
    let name = machine.storage.name(cell);
    format!("  c{cell} [label=\"{name}\\n{contents}\"];")
}

pub fn graph(machine: &Machine, head: Address) -> Vec<String> {
    let storage = &machine.storage;
    let mut lines = vec![
        format!("digraph \"{}\" {{", storage.name(head)),
        "  rankdir=LR;".to_owned(),
        "  node [shape=box, fontname=monospace];".to_owned(),
    ];
    let (mut waiting, mut seen) = (VecDeque::from([head]), HashSet::from([head]));
    for _ in 0..MOST_CELLS {
        let Some(cell) = waiting.pop_front() else {
            break;
        };
        if let Some(what) = show::other_than_list(machine, cell) {
            lines.push(node(machine, cell, &what));
            continue;
        }
        let word = storage.word(cell);
        lines.push(node(machine, cell, &storage.spell(word.symb()).to_string()));
        let named =
            show::is_part(storage, word.symb()).then(|| (word.address(), " [style=dashed]"));
        for (next, style) in [(word.link(), "")].into_iter().chain(named) {
            if !next.ends_list() {
                lines.push(format!("  c{cell} -> c{next}{style};"));
                waiting.extend(seen.insert(next).then_some(next));
            }
        }
    }
    let cut = waiting.into_iter();
    lines.extend(cut.map(|cell| node(machine, cell, "(not drawn)")));
    lines.push("}".to_owned());
    lines
}
