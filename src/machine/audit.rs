//! Reports what the storage audit finds: cells used after they were erased, erased twice, or lost.

use std::collections::BTreeMap;

use super::{Ending, Machine};
use crate::card::{Field, Symbol};
use crate::diagnostic::Diagnostic;
use crate::storage::{Address, Audit, Misuse, MisuseKind, State};
use crate::text::counted;

impl Machine {
    pub fn start_audit(&mut self) {
        self.storage.bookkeeping.audit = Some(Box::new(Audit::new(&self.storage)));
    }

    pub(super) fn is_audited(&self) -> bool {
        self.storage.bookkeeping.audit.is_some()
    }

    /// Reports the misuses of the last slice. The interpreter ends a slice as soon as there is one.
    pub(super) fn report_misuses(&mut self) {
        let cia = self.control.cia;
        let is_at_erased = self.storage.word(cia).is_available();
        let Some(audit) = &mut self.storage.bookkeeping.audit else {
            return;
        };
        if is_at_erased {
            audit.check(cia, MisuseKind::Execution);
        }
        for misuse in std::mem::take(&mut audit.misuses) {
            self.devices.warn(self.describe_misuse(misuse));
        }
    }

    fn describe_misuse(&self, misuse: Misuse) -> Diagnostic {
        let (code, what) = match misuse.kind {
            MisuseKind::Use => ("used-after-erase", "used after it was erased"),
            MisuseKind::Execution => ("used-after-erase", "executed after it was erased"),
            MisuseKind::Erasure => ("erased-twice", "erased twice"),
        };
        let [here, there] = [misuse.instruction, misuse.eraser].map(|it| self.whereabouts(it));
        let cell = self.typed_name(misuse.cell);
        let error = Diagnostic::error(code, format!("cell {cell} is {what}"))
            .note(format!("here, in routine {here}, at cycle {}", self.cycles))
            .note(format!("it was erased in routine {there}"))
            .help("erase it later, or keep a copy; J72 also erases every local sublist");
        self.at_instruction(error, misuse.instruction)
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
            for warning in self.lost_cells() {
                self.devices.warn(warning);
            }
        }
        self.storage.bookkeeping.audit = None;
    }

    /// The cells taken during the audit that nothing names now, by the routine that took them.
    pub fn lost_cells(&self) -> Vec<Diagnostic> {
        let Some(audit) = &self.storage.bookkeeping.audit else {
            return Vec::new();
        };
        let mut by_routine: BTreeMap<Symbol, BTreeMap<Address, usize>> = BTreeMap::new();
        for (state, is_reached) in audit.states.iter().zip(self.reachable(&audit.states)) {
            if let (&State::Taken { by }, false) = (state, is_reached) {
                let takers = by_routine.entry(self.routine_of(by)).or_default();
                *takers.entry(by).or_default() += 1;
            }
        }
        let loss = |(&routine, takers)| self.loss(routine, takers);
        by_routine.iter().map(loss).collect()
    }

    /// Describes what one routine has lost. `takers` gives the count for each of its instructions.
    fn loss(&self, routine: Symbol, takers: &BTreeMap<Address, usize>) -> Diagnostic {
        let cells = counted(takers.values().sum::<usize>(), "cell");
        let message =
            format!("{cells} lost: taken by routine {routine}, never erased, and named by nothing");
        let note = |(&taker, count)| format!("{count} taken in {}", self.whereabouts(taker));
        let warning = takers
            .iter()
            .map(note)
            .fold(Diagnostic::warning("lost-cells", message), Diagnostic::note)
            .help("erase a list or data term before its last name is dropped");
        self.at_instruction(warning, takers.keys().next().copied().unwrap_or_default())
    }

    /// Tells, by address, whether a standing cell or a filed structure leads to a taken cell.
    fn reachable(&self, states: &[State]) -> Vec<bool> {
        let mut is_reached = vec![false; states.len()];
        let standing = (0..).zip(states).filter(|it| *it.1 == State::Standing);
        let mut cells: Vec<Address> = standing.map(|(cell, _)| Address(cell)).collect();
        let filed = self.storage.auxiliary.filed.values();
        let mut named: Vec<Address> = filed
            .flat_map(|filed| filed.lists.iter().flatten())
            .filter(|word| !word.is_term() && !word.symb().is_local())
            .map(|word| word.address())
            .collect();
        while let Some(cell) = cells.pop() {
            let word = self.storage.word(cell);
            if self.storage.term(cell).is_none() {
                named.extend([word.address(), word.link()]);
            }
            for cell in named.drain(..) {
                let is_taken = matches!(states[cell.index()], State::Taken { .. });
                if is_taken && !std::mem::replace(&mut is_reached[cell.index()], true) {
                    cells.push(cell);
                }
            }
        }
        is_reached
    }
}
