//! The storage audit: cells used after they were erased, erased twice, or lost.
//!
//! It reads the journal of each instruction. While it runs, erased cells wait in quarantine until
//! all others are used, so that a stale name still finds its cell unclaimed.

use std::collections::{BTreeMap, HashSet};

use super::{Ending, Machine};
use crate::card::{Field, Symbol};
use crate::diagnostic::Diagnostic;
use crate::storage::{Address, Event, Word, map};

/// Where a state names a cell, it is that of the instruction that brought it about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    /// Loaded, regional or the system's.
    Standing,
    NeverUsed,
    Taken(Address),
    Erased(Address),
}

#[derive(Clone, Debug)]
pub struct Audit {
    states: Vec<State>,
    /// Pairs of instructions, so that a fault in a loop is told once.
    reported: HashSet<(Address, Address)>,
}

impl Machine {
    pub fn start_audit(&mut self) {
        let mut states: Vec<State> = vec![State::Standing; self.storage.words.len()];
        for list in [map::H2, map::RESERVE] {
            let link = |cell: &Address| {
                Some(self.storage.word(*cell).link()).filter(|link| !link.ends_list())
            };
            for cell in std::iter::successors(link(&list), link).take(states.len()) {
                states[cell.index()] = State::NeverUsed;
            }
        }
        self.storage.bench.journal = Some(Vec::new());
        self.audit = Some(Box::new(Audit {
            states,
            reported: HashSet::new(),
        }));
    }

    /// Reads the journal of what `instruction` has just done.
    pub(super) fn review_journal(&mut self, instruction: Address) {
        let (Some(mut audit), Some(mut events)) =
            (self.audit.take(), self.storage.bench.journal.take())
        else {
            return;
        };
        if events.contains(&Event::Replaced) {
            return self.start_audit();
        }
        for event in events.drain(..) {
            let (cell, after, offence): (Address, Option<State>, Option<(&'static str, &str)>) =
                match event {
                    Event::Taken(cell) => (cell, Some(State::Taken(instruction)), None),
                    Event::Returned(cell) => (
                        cell,
                        Some(State::Erased(instruction)),
                        Some(("erased-twice", "is erased twice")),
                    ),
                    Event::Used(cell) => (
                        cell,
                        None,
                        Some(("used-after-erase", "is used after it was erased")),
                    ),
                    Event::Replaced => continue,
                };
            match (audit.states[cell.index()], offence) {
                (State::Erased(eraser), Some((code, what))) => {
                    if audit.reported.insert((instruction, eraser)) {
                        let error = Diagnostic::error(
                            code,
                            format!("cell {} {what}", self.storage.name(cell)),
                        )
                        .note(format!(
                            "here, in routine {}, at cycle {}",
                            self.whereabouts(instruction),
                            self.cycles
                        ))
                        .note(format!(
                            "it was erased in routine {}",
                            self.whereabouts(eraser)
                        ))
                        .mend(
                            "erase it later, or keep a copy; J72 also erases every local sublist",
                        );
                        self.devices.warn(self.at_instruction(error, instruction));
                    }
                }
                (before, _) => audit.states[cell.index()] = after.unwrap_or(before),
            }
        }
        (self.audit, self.storage.bench.journal) = (Some(audit), Some(events));
    }

    fn at_instruction(&self, finding: Diagnostic, instruction: Address) -> Diagnostic {
        match self.storage.sources.of(instruction) {
            Some(source) => source.card.mark(finding, Field::Symb.columns()),
            None => finding,
        }
    }

    /// Reports the lost cells, unless the program failed before it could erase them.
    pub fn finish_audit(&mut self, ending: &Ending) {
        if !matches!(ending, Ending::Failed(_)) {
            self.lost_cells()
                .into_iter()
                .for_each(|warning| self.devices.warn(warning));
        }
        (self.audit, self.storage.bench.journal) = (None, None);
    }

    /// The cells taken during the audit that nothing names now, by the routine that took them.
    pub fn lost_cells(&self) -> Vec<Diagnostic> {
        let Some(audit) = &self.audit else {
            return Vec::new();
        };
        let mut by_routine: BTreeMap<Symbol, BTreeMap<Address, usize>> = BTreeMap::new();
        for state in self.unreachable(audit) {
            if let State::Taken(taker) = state {
                let routine: Symbol = self
                    .storage
                    .sources
                    .of(taker)
                    .map_or(self.storage.name(taker), |source| source.owner);
                *by_routine
                    .entry(routine)
                    .or_default()
                    .entry(taker)
                    .or_default() += 1;
            }
        }
        let report = |(routine, takers): (Symbol, BTreeMap<Address, usize>)| {
            let count: usize = takers.values().sum();
            let cells: &str = if count == 1 { "cell" } else { "cells" };
            let warning = Diagnostic::warning(
                "lost-cells",
                format!(
                    "{count} {cells} lost: taken by routine {routine}, never erased, and named by nothing"
                ),
            );
            let notes = takers
                .iter()
                .map(|(&taker, count)| format!("{count} taken in {}", self.whereabouts(taker)));
            let warning: Diagnostic = notes
                .fold(warning, Diagnostic::note)
                .mend("erase a list or data term before its last name is dropped");
            self.at_instruction(warning, takers.keys().next().copied().unwrap_or_default())
        };
        by_routine.into_iter().map(report).collect()
    }

    /// The states of all cells, with every taken cell that can be reached changed to standing.
    fn unreachable(&self, audit: &Audit) -> Vec<State> {
        let mut states: Vec<State> = audit.states.clone();
        let standing = (0..)
            .map(Address)
            .zip(&audit.states)
            .filter(|(_, state)| **state == State::Standing)
            .map(|(cell, _)| cell);
        let mut cells: Vec<Address> = standing.collect();
        let filed = self
            .storage
            .auxiliary
            .filed
            .values()
            .flat_map(|filed| filed.lists.iter().flatten());
        let mut named: Vec<Address> = filed
            .filter(|word| !word.is_term() && !word.symb().is_local())
            .map(|word| word.address())
            .collect();
        while let Some(cell) = cells.pop() {
            let word: Word = self.storage.word(cell);
            if !word.is_term() || self.is_instruction(cell) {
                named.extend([word.address(), word.link()]);
            }
            for cell in named.drain(..) {
                if let State::Taken(_) = states[cell.index()] {
                    states[cell.index()] = State::Standing;
                    cells.push(cell);
                }
            }
        }
        states
    }
}
