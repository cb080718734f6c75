//! A list structure in Graphviz's DOT: a box a cell, with an arrow for its LINK and a dashed one
//! for the sublist or data term that it names.

use super::structure::{self, Node};
use crate::machine::Machine;
use crate::storage::Address;
use crate::text::escape::for_dot;

/// More than a drawing can show. Each cell at the cut is named, for a drawing of its own.
const MOST_CELLS: usize = 1000;

pub fn graph(machine: &Machine, head: Address) -> Vec<String> {
    let mut lines = vec![
        format!("digraph \"{}\" {{", machine.storage.name(head)),
        "  rankdir=LR;".to_owned(),
        "  node [shape=box, fontname=monospace];".to_owned(),
    ];
    for Node {
        cell,
        contents,
        link,
        named,
    } in structure::nodes(machine, head, MOST_CELLS)
    {
        let (name, contents) = (machine.storage.name(cell), for_dot(&contents.to_string()));
        lines.push(format!("  c{cell} [label=\"{name}\\n{contents}\"];"));
        lines.extend(link.map(|next| format!("  c{cell} -> c{next};")));
        lines.extend(named.map(|next| format!("  c{cell} -> c{next} [style=dashed];")));
    }
    lines.push("}".to_owned());
    lines
}
