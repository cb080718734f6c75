//! The state of the machine as values, for a console that shows it on a panel and not in lines.

use serde_json::{Value, json};

use super::structure::{self, Contents, Node};
use super::trigger::Trigger;
use super::{Debugger, Done, names, show, view};
use crate::diagnostic::{Diagnostic, Place};
use crate::machine::{Ending, Machine};
use crate::storage::{Address, Symb, map};

/// A panel shows so many symbols of H0, and so many entries of the chain of calls.
const MOST_ROWS: usize = 50;
const MOST_CELLS: usize = 300;

fn place(place: &Place) -> Value {
    json!({ "file": &*place.file, "line": place.line })
}

fn held(machine: &Machine, symb: Symb) -> Value {
    let name = machine.storage.spell(symb).to_string();
    let brief = show::brief(machine, symb);
    json!({ "contents": brief.strip_prefix(&name), "name": name })
}

/// The first rows, and whether there are more.
fn some_of(mut rows: impl Iterator<Item = Value>) -> (Vec<Value>, bool) {
    (
        rows.by_ref().take(MOST_ROWS).collect(),
        rows.next().is_some(),
    )
}

fn call(machine: &Machine, cell: Address, count: usize) -> Value {
    let source = machine.storage.sources.of(cell);
    let routine = source.map_or(machine.storage.name(cell), |source| source.owner);
    let has_card = source.is_some() || !map::is_system(cell);
    json!({
        "routine": routine.to_string(),
        "card": if has_card { show::instruction(machine, cell) } else { String::new() },
        "place": source.map(|source| place(&source.card.place)),
        "count": count,
    })
}

impl Debugger<'_> {
    /// Whether the last command has more to do, which [`Debugger::go_on`] does.
    pub fn is_paused(&self) -> bool {
        self.paused.is_some()
    }

    /// Ends a paused command where the machine stands, as Ctrl-C does.
    pub fn give_up(&mut self) -> Done {
        self.paused = None;
        self.arrive(vec!["Interrupted.".to_owned()])
    }

    pub fn state(&self) -> Value {
        let machine = self.machine();
        let ending = self.cursor.ending.as_ref().map(|ending| match ending {
            Ending::Failed(_) => "failed",
            Ending::Completed | Ending::Halted => "ended",
        });
        let (h0, has_more_in_h0) = some_of(view::inputs(machine).map(|symb| held(machine, symb)));
        let working = view::working_cells(machine).map(|(number, symb, preserved)| {
            json!({ "number": number, "symbol": held(machine, symb), "preserved": preserved })
        });
        let chain = view::calls(machine).take_while(|_| ending != Some("ended"));
        let (calls, has_more_calls) =
            some_of(chain.map(|(depths, cell)| call(machine, cell, depths.count())));
        let points = self.points.numbered().map(|(number, title, trigger)| {
            let places = match trigger {
                Trigger::Cards(places) => places.iter().map(place).collect(),
                _ => Vec::new(),
            };
            json!({ "number": number, "title": title, "places": places })
        });
        json!({
            "cycles": self.cursor.moment.cycles,
            "level": machine.control.level,
            "isH5Plus": show::h5(machine).ends_with('+'),
            "ending": ending,
            "process": machine.current_process().map(show::process),
            "h0": h0,
            "hasMoreInH0": has_more_in_h0,
            "working": Value::from_iter(working),
            "calls": calls,
            "hasMoreCalls": has_more_calls,
            "points": Value::from_iter(points),
        })
    }

    /// The cells of the list structure that `typed` names, its head first.
    pub fn structure(&self, typed: &str) -> Result<Value, Diagnostic> {
        let machine = self.machine();
        let nodes = structure::nodes(machine, names::cell(machine, typed)?, MOST_CELLS);
        let node = |node: Node| {
            json!({
                "address": node.cell.0,
                "name": machine.storage.name(node.cell).to_string(),
                "isListCell": matches!(node.contents, Contents::Symbol(_)),
                "contents": node.contents.to_string(),
                "link": node.link.map(|cell| cell.0),
                "named": node.named.map(|cell| cell.0),
            })
        };
        Ok(nodes.into_iter().map(node).collect())
    }
}
