//! The storage audit: cells used after they were erased, erased twice, or lost.
//!
//! It reads the journal of each instruction. While it runs, erased cells wait in quarantine until
//! all others are used, so that a stale name still finds its cell unclaimed.

use std::collections::{BTreeMap, HashSet};

use super::table::ERASE_STRUCTURE;
use super::{Ending, Machine};
use crate::card::{Field, Symbol};
use crate::diagnostic::Diagnostic;
use crate::storage::{Address, Event, map};
use crate::text::counted;

/// Where a state names a cell, it is that of the instruction that brought it about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    /// Loaded, regional or the system's.
    Standing,
    NeverUsed,
    Taken(Address),
    Erased(Address),
}

#[derive(Clone, Copy, Debug)]
enum Offence {
    Use,
    Execution,
    Erasure,
}

#[derive(Clone, Debug)]
pub struct Audit {
    states: Vec<State>,
    /// Pairs of instructions, so that a fault in a loop is told once.
    reported: HashSet<(Address, Address)>,
    /// If J72 comes next: its structure, and each sublist of that which is erased already. J72
    /// passes over those in silence, as it does a sublist that occurs twice.
    stale_sublists: Vec<(Address, Address)>,
}

impl Offence {
    fn describe(self, cell: Symbol) -> Diagnostic {
        let (code, what) = match self {
            Offence::Use => ("used-after-erase", "used after it was erased"),
            Offence::Execution => ("used-after-erase", "executed after it was erased"),
            Offence::Erasure => ("erased-twice", "erased twice"),
        };
        Diagnostic::error(code, format!("cell {cell} is {what}"))
            .help("erase it later, or keep a copy; J72 also erases every local sublist")
    }
}

impl Machine {
    pub fn start_audit(&mut self) {
        let mut states = vec![State::Standing; self.storage.words.len()];
        for list in [map::H2, map::RESERVE] {
            let link = |cell: &Address| {
                Some(self.storage.word(*cell).link()).filter(|link| !link.ends_list())
            };
            for cell in std::iter::successors(link(&list), link).take(states.len()) {
                states[cell.index()] = State::NeverUsed;
            }
        }
        self.storage.bookkeeping.journal = Some(Vec::new());
        self.audit = Some(Box::new(Audit {
            states,
            reported: HashSet::new(),
            stale_sublists: self.stale_sublists(),
        }));
    }

    /// Reads the journal of what `instruction` has just done.
    pub(super) fn review_journal(&mut self, instruction: Address) {
        let (Some(mut audit), Some(mut events)) =
            (self.audit.take(), self.storage.bookkeeping.journal.take())
        else {
            return;
        };
        if events.contains(&Event::Replaced) {
            return self.start_audit();
        }
        for &(structure, sublist) in &std::mem::take(&mut audit.stale_sublists) {
            // A trap or a monitor point may have come before the J72.
            if self.storage.word(structure).is_available() {
                self.accuse(&mut audit, instruction, sublist, Offence::Erasure);
            }
        }
        for event in events.drain(..) {
            self.review(&mut audit, instruction, event);
        }
        if self.storage.word(self.control.cia).is_available() {
            self.accuse(
                &mut audit,
                instruction,
                self.control.cia,
                Offence::Execution,
            );
        }
        audit.stale_sublists = self.stale_sublists();
        (self.audit, self.storage.bookkeeping.journal) = (Some(audit), Some(events));
    }

    fn review(&mut self, audit: &mut Audit, instruction: Address, event: Event) {
        match event {
            Event::Taken(cell) => audit.states[cell.index()] = State::Taken(instruction),
            Event::Returned(cell) => match audit.states[cell.index()] {
                State::Erased(_) => self.accuse(audit, instruction, cell, Offence::Erasure),
                _ => audit.states[cell.index()] = State::Erased(instruction),
            },
            Event::Used(cell) => self.accuse(audit, instruction, cell, Offence::Use),
            Event::Replaced => {}
        }
    }

    /// Reports what `instruction` has done to a cell, if that is an erased one.
    fn accuse(&mut self, audit: &mut Audit, instruction: Address, cell: Address, offence: Offence) {
        let State::Erased(eraser) = audit.states[cell.index()] else {
            return;
        };
        if !audit.reported.insert((instruction, eraser)) {
            return;
        }
        let (here, there) = (self.whereabouts(instruction), self.whereabouts(eraser));
        let error = offence
            .describe(self.typed_name(cell))
            .note(format!("here, in routine {here}, at cycle {}", self.cycles))
            .note(format!("it was erased in routine {there}"));
        self.devices.warn(self.at_instruction(error, instruction));
    }

    fn stale_sublists(&self) -> Vec<(Address, Address)> {
        if self.current_process() != Some(ERASE_STRUCTURE) {
            return Vec::new();
        }
        let structure = self.storage.word(map::H0).address();
        let mut stale: Vec<(Address, Address)> = Vec::new();
        let (mut heads, mut seen) = (vec![structure], HashSet::new());
        while let Some(head) = heads.pop() {
            let words = self.storage.walk(head);
            let live = words.take_while(|&(cell, word)| !word.is_available() && seen.insert(cell));
            for (_, word) in live.filter(|(_, word)| word.symb().is_local()) {
                if self.storage.word(word.address()).is_available() {
                    stale.push((structure, word.address()));
                } else {
                    heads.push(word.address());
                }
            }
        }
        stale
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
        (self.audit, self.storage.bookkeeping.journal) = (None, None);
    }

    /// The cells taken during the audit that nothing names now, by the routine that took them.
    pub fn lost_cells(&self) -> Vec<Diagnostic> {
        let Some(audit) = &self.audit else {
            return Vec::new();
        };
        let mut by_routine: BTreeMap<Symbol, BTreeMap<Address, usize>> = BTreeMap::new();
        for state in self.unreachable(audit) {
            if let State::Taken(taker) = state {
                let routine = self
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
        let losses = by_routine.iter();
        losses
            .map(|(&routine, takers)| self.loss(routine, takers))
            .collect()
    }

    /// `takers` gives the cells lost by each instruction of the routine.
    fn loss(&self, routine: Symbol, takers: &BTreeMap<Address, usize>) -> Diagnostic {
        let count: usize = takers.values().sum();
        let cells = counted(count, "cell");
        let message =
            format!("{cells} lost: taken by routine {routine}, never erased, and named by nothing");
        let notes = takers
            .iter()
            .map(|(&taker, count)| format!("{count} taken in {}", self.whereabouts(taker)));
        let warning = notes
            .fold(Diagnostic::warning("lost-cells", message), Diagnostic::note)
            .help("erase a list or data term before its last name is dropped");
        self.at_instruction(warning, takers.keys().next().copied().unwrap_or_default())
    }

    /// The states of all cells, with every taken cell that can be reached changed to standing.
    fn unreachable(&self, audit: &Audit) -> Vec<State> {
        let mut states = audit.states.clone();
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
            let word = self.storage.word(cell);
            if self.storage.term(cell).is_none() {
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
