//! A list structure as an indented tree. No cell is shown twice, so a ring ends it like a last cell.

use std::collections::{HashMap, HashSet};

use super::show::{self, Lines};
use crate::device::page::PAGE_WIDTH;
use crate::machine::Machine;
use crate::storage::{Address, Symb};

/// A level deeper than this is shown by its number, and not by more indentation.
const MOST_INDENTS: usize = 20;

/// A list that is being shown.
struct OpenList {
    head: Address,
    next: Option<Address>,
}

/// Yields the lines of the tree. It keeps its own stack, since a structure can be very deep.
struct TreeWalk<'a> {
    machine: &'a Machine,
    /// The lists that are being shown, the outermost first.
    open: Vec<OpenList>,
    open_heads: HashSet<Address>,
    /// For each cell shown, the head of the list that it was shown in.
    shown: HashMap<Address, Address>,
}

pub fn lines(machine: &Machine, head: Address) -> Lines<'_> {
    let mut walk = TreeWalk {
        machine,
        open: Vec::new(),
        open_heads: HashSet::new(),
        shown: HashMap::new(),
    };
    let storage = &machine.storage;
    let root = format!("{}{}", storage.name(head), walk.enter(head));
    // A block is most often a print line.
    let text = storage.line(head).ok().map(|line| {
        let text: String = storage.line_text(line).chars().take(PAGE_WIDTH).collect();
        format!("  as a line: \"{text}\"")
    });
    Box::new(std::iter::once(root).chain(text).chain(walk))
}

fn indent(level: usize) -> String {
    match level {
        ..=MOST_INDENTS => "  ".repeat(level),
        _ => format!("{}[{level}] ", "  ".repeat(MOST_INDENTS)),
    }
}

impl TreeWalk<'_> {
    /// Opens the list in `head` if there is one to show, and gives what follows its name.
    fn enter(&mut self, head: Address) -> String {
        if let Some(what) = show::other_than_list(self.machine, head) {
            return what;
        }
        let word = self.machine.storage.word(head);
        if word.symb().is_zero() && word.link().ends_list() {
            return " (empty)".to_owned();
        }
        if self.open_heads.contains(&head) {
            return " (a ring: this list lies within itself)".to_owned();
        }
        if self.shown.contains_key(&head) {
            return " (shown above)".to_owned();
        }
        self.open_heads.insert(head);
        let next = Some(head);
        self.open.push(OpenList { head, next });
        String::new()
    }

    fn symbol(&mut self, symb: Symb) -> String {
        let (storage, cell) = (&self.machine.storage, symb.address());
        let kind = if symb.is_local() { "local " } else { "" };
        let what = if show::is_part(storage, symb) {
            self.enter(cell)
        } else {
            show::other_than_list(self.machine, cell).unwrap_or_default()
        };
        format!("{kind}{}{what}", storage.spell(symb))
    }

    /// The line for the next cell of the innermost list. An empty head has none.
    fn visit(&mut self, head: Address, cell: Address) -> Option<String> {
        let (storage, level) = (&self.machine.storage, self.open.len());
        let (word, name, margin) = (storage.word(cell), storage.name(cell), indent(level));
        match self.shown.get(&cell) {
            Some(&list) if list == head => {
                return Some(format!("{margin}(a ring: it links back to cell {name})"));
            }
            Some(_) => return Some(format!("{margin}(it goes on at cell {name}, shown above)")),
            None => self.shown.insert(cell, head),
        };
        if word.is_term() || word.is_available() || word.is_block_control() {
            let what = show::other_than_list(self.machine, cell).unwrap_or_default();
            return Some(format!("{margin}(it links to cell {name}{what})"));
        }
        self.open[level - 1].next = Some(word.link()).filter(|link| !link.ends_list());
        if cell == head {
            let is_held = !word.symb().is_zero();
            return is_held.then(|| format!("{margin}head: {}", self.symbol(word.symb())));
        }
        let text = if word.is_termination() {
            format!("{margin}(a private termination cell)")
        } else {
            format!("{margin}{}", self.symbol(word.symb()))
        };
        Some(format!("{text:39} in cell {name}"))
    }
}

impl Iterator for TreeWalk<'_> {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        loop {
            let list = self.open.last_mut()?;
            let head = list.head;
            let Some(cell) = list.next.take() else {
                self.open_heads.remove(&head);
                self.open.pop();
                continue;
            };
            if let Some(line) = self.visit(head, cell) {
                return Some(line);
            }
        }
    }
}
