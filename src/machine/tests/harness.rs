//! A loaded machine that executes one process at a time, through the interpreter.

use std::ops::Range;

use super::census::{Census, take_census};
use super::deck::{machine_for, run_to_end};
use super::notation::{build_head, cell_named, show_cell};
use crate::machine::{Ending, Machine};
use crate::storage::{Address, Symb, Word, map};

/// The instruction that designates the process, and the instruction and process of the halt.
const OWN_CYCLES: u64 = 3;

#[derive(Clone)]
pub struct Harness {
    pub machine: Machine,
    pool: Range<u32>,
    /// The inputs and outputs so far, which the census must not take for lost.
    pub held: Vec<Address>,
}

#[derive(Debug)]
pub struct Outcome {
    /// What the process left in H0, (0) first.
    pub outputs: Vec<Symb>,
    pub error: Option<&'static str>,
    pub cycles: u64,
}

impl Harness {
    /// `fixture` is any type-3 cards, and then any sets. E1, E2 and Z0 are the harness's.
    pub fn new(fixture: &str) -> Harness {
        let deck = format!("[3] Z0: 04 _ 600\n{fixture}\n[5]; E1: J0 E2; E2: J7 E1; [5] E1");
        let mut machine = machine_for(&deck);
        machine.devices.printer.is_listing = false;
        machine.load().unwrap();
        let (origin, size) = machine
            .storage
            .block(cell_named(&machine.storage, "Z0"))
            .unwrap();
        Harness {
            machine,
            pool: origin.0..origin.0 + size,
            held: Vec::new(),
        }
    }

    pub fn cell(&self, name: &str) -> Address {
        cell_named(&self.machine.storage, name)
    }

    pub fn set(&mut self, name: &str, structure: &str) {
        let head = build_head(&mut self.machine.storage, structure);
        self.machine.storage.set_word(self.cell(name), head);
    }

    pub fn show(&self, name: &str) -> String {
        show_cell(&self.machine.storage, self.cell(name))
    }

    pub fn h5(&mut self) -> bool {
        self.machine.storage.cells().h5()
    }

    /// The cells on the push down list of a storage cell.
    pub fn depth(&self, cell: Address) -> usize {
        self.machine.storage.walk(cell).count() - 1
    }

    pub fn census(&mut self) -> Result<Census, String> {
        take_census(&mut self.machine, &self.pool, &self.held)
    }

    /// Executes a process with nothing in H0 but `inputs`, (0) first, and empties H0 again.
    pub fn execute_bare(&mut self, process: u32, inputs: &[Symb]) -> Outcome {
        for &input in inputs.iter().rev() {
            self.machine.storage.cells().push(input).unwrap();
        }
        let instruction = self.cell("E1");
        let word = Word::new(0, 0, map::j(process), self.cell("E2"));
        self.machine.storage.set_word(instruction, word);
        let before = self.machine.cycles;
        let error = loop {
            match run_to_end(&mut self.machine) {
                Ending::Failed(errors) => break Some(errors[0].code),
                Ending::Halted if self.machine.control.cia != instruction => {}
                _ => break None,
            }
        };
        let outputs: Vec<Symb> =
            std::iter::from_fn(|| self.machine.storage.cells().pop().ok()).collect();
        self.held
            .extend(inputs.iter().chain(&outputs).map(|symb| symb.address()));
        let cycles = (self.machine.cycles - before).saturating_sub(OWN_CYCLES);
        Outcome {
            outputs,
            error,
            cycles,
        }
    }

    /// The same above a symbol that the process must leave alone.
    pub fn execute(&mut self, process: u32, inputs: &[Symb]) -> Result<Outcome, String> {
        let guard = Symb::regional(self.cell("Z0"));
        let mut outcome = self.execute_bare(process, &[inputs, &[guard]].concat());
        if outcome.outputs.pop() != Some(guard) {
            return Err(format!("J{process} is not safe over H0"));
        }
        Ok(outcome)
    }
}
