//! The cells of a list structure and the arrows between them, for a drawing.

use std::collections::{HashSet, VecDeque};
use std::fmt;

use super::show;
use crate::card::Symbol;
use crate::machine::Machine;
use crate::storage::Address;

/// One cell of a drawing.
pub struct Node {
    pub cell: Address,
    pub contents: Contents,
    /// The next cell of its list.
    pub link: Option<Address>,
    /// The sublist or data term that its symbol names.
    pub named: Option<Address>,
}

pub enum Contents {
    Symbol(Symbol),
    /// What a cell is that is no list cell, such as a data term.
    Other(String),
}

impl fmt::Display for Contents {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Contents::Symbol(symbol) => symbol.fmt(f),
            Contents::Other(what) => f.write_str(what.trim()),
        }
    }
}

/// The `most` cells nearest to `head`, each once. Those at the cut follow, marked as not drawn.
pub fn nodes(machine: &Machine, head: Address, most: usize) -> Vec<Node> {
    let storage = &machine.storage;
    let (mut waiting, mut seen) = (VecDeque::from([head]), HashSet::from([head]));
    let mut nodes = Vec::new();
    while let Some(cell) = waiting.pop_front() {
        let cut = (nodes.len() >= most).then(|| "(not drawn)".to_owned());
        let word = storage.word(cell);
        let node = match cut.or_else(|| show::other_than_list(machine, cell)) {
            Some(what) => Node {
                cell,
                contents: Contents::Other(what),
                link: None,
                named: None,
            },
            None => Node {
                cell,
                contents: Contents::Symbol(storage.spell(word.symb())),
                link: Some(word.link()).filter(|link| !link.ends_list()),
                named: Some(word.address())
                    .filter(|named| show::is_part(storage, word.symb()) && !named.ends_list()),
            },
        };
        let next = node.link.into_iter().chain(node.named);
        waiting.extend(next.filter(|&next| seen.insert(next)));
        nodes.push(node);
    }
    nodes
}
