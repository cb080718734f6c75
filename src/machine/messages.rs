//! Puts each [`Fault`] into words, with a code and a line of help.

use super::control::Resume;
use super::{Machine, table};
use crate::card::{DataTerm, Region, Symbol};
use crate::diagnostic::Diagnostic;
use crate::storage::{Address, Expected, Fault, Word, map};
use crate::text::counted;

impl Machine {
    pub(super) fn describe(&self, fault: Fault) -> Diagnostic {
        let name = |cell: Address| self.typed_name(cell);
        let error = |code, message: &str| Diagnostic::error(code, message);
        match fault {
            Fault::NoSpace => error("no-space", "available space is exhausted").help(
                "look for a recursion that never ends or lists never erased; --cells N gives more space"),
            Fault::Empty(map::H0) => error("empty-h0", "H0 is empty, but a symbol is taken from it")
                .help("an input is missing, or a find gave no output because it set H5-"),
            Fault::Empty(map::HIDEOUT) => error("no-generator", "no generator is in context")
                .help("a generator does J17 before any J18, and J19 once at its end"),
            Fault::Empty(cell) => {
                let cell = name(cell);
                let message = format!("the push down list of {cell} has been restored too often");
                error("empty-list", &message).help("match each restore with a preserve, and leave H1 and H4 to the system")
            }
            Fault::Ring => error("ring", "a list runs in a ring, and has no last cell").help(
                "look for a LINK back into the list, or for a cell erased while in use \
                 (--audit finds those)"),
            Fault::WorkLimit => {
let limit = counted(self.limits.cycles, "cycle");
let message = format!("the job's processes have done all the work that its limit of {limit} allows");
error("cycle-limit", &message).help(
                "raise the limit with --max-cycles, or look near this card for a loop that walks \
                     a long list (as J65 and J126 do), prints, or uses floating point") }
Fault::Protected(cell) => {
                let message = format!("{} is a system cell, and cannot be erased", name(cell));
                error("system-cell", &message).help("check the symbol in H0, and the last LINK of the list")
            }
            Fault::Unwritable => error("system-cell", "the termination symbol 0 cannot be changed")
                .help("a cell that should name a list is empty"),
            Fault::AlreadyErased(cell) => {
                let cause = "it is on available space already, or its list is a ring";
                let message = format!("cell {} is erased twice: {cause}", name(cell));
                error("erased-twice", &message).help(match self.is_audited() { true => "the audit's finding names both cards",
                    false => "--audit shows where it was first erased",
                })
            }
            Fault::Filed(cell) => {
                let message = format!("{} is on auxiliary storage", name(cell));
                error("on-auxiliary", &message).help("move it in with J105")
            }
            Fault::Undefined(cell) => self.describe_undefined(cell),
            Fault::NotA(expected, cell) => self.describe_operand(expected, cell),
            Fault::OutOfRange(cell) => self.describe_setting(cell),
            Fault::Overflow => error("overflow", "arithmetic overflow")
                .help("an integer has at most 30 bits, and a floating point exponent is at most 50"),
            Fault::DivideCheck => error("divide-check", "division by zero").help("test the divisor, input (2), with J117 first"),
            Fault::WrongBlock => {
                let message = "the next block on the tape was written from another block";
                error("wrong-block", message).help("position the tape with J143 and J176")
            }
        }
    }

    fn describe_operand(&self, expected: Expected, cell: Address) -> Diagnostic {
        let (word, (what, mut help)) = (self.storage.word(cell), expectation(expected));
        if expected == Expected::Number && matches!(word.as_term(), Some(DataTerm::Octal(..))) {
            help = "J128 translates an octal term to an integer";
        }
        let contents = self.contents(cell);
        let holds = match word.is_available() {
            true => "is erased".to_owned(),
            false => format!(
                "holds {}",
                Vec::from_iter(contents.split_whitespace()).join(" ")
            ),
        };
        let message = format!("{} is not {what}: the cell {holds}", self.typed_name(cell));
        Diagnostic::error("wrong-operand", message).help(help)
    }

    fn describe_undefined(&self, cell: Address) -> Diagnostic {
        let cia = self.control.cia;
        let word = self.storage.word(cia);
        let name = self.typed_name(if cell == Address::ZERO { cia } else { cell });
        let (message, help) = match name {
            Symbol::Regional(Region::J, number) if table::process(number).is_none() => (
                format!("J{number} is undefined: the manual has no such process"),
                "docs/processes.md lists those that it has",
            ),
            _ if word == Word::EMPTY || word.is_termination() => (
                format!("routine {name} is executed, but is not defined"),
                "define it, or correct the symbol; `iplv check` finds such slips",
            ),
            _ if Resume::at(cia).is_none() && word.is_term() && word.address().ends_list() => (
                format!("the data term {} is executed", self.typed_name(cia)),
                "to input it, give the instruction P = 1",
            ),
            _ => (
                "this instruction executes a symbol that names no routine".to_owned(),
                "check its P and Q, and that no data is executed",
            ),
        };
        Diagnostic::error("undefined-routine", message).help(help)
    }

    fn describe_setting(&self, cell: Address) -> Diagnostic {
        let (what, range) = match cell {
            map::PRINT_COLUMN => ("print column", "from 1 to 120, or to a greater $WIDTH"),
            map::ENTRY_COLUMN => ("entry column", "of 1 or more"),
            map::PRINT_SPACING => ("line spacing", "from 0 to 3"),
            map::READ_UNIT | map::WRITE_UNIT | map::PRINT_UNIT => ("unit", "from 0 to 10"),
            map::TRACE_MODE => ("trace mode", "from 0 to 2"),
            map::FORMAT => ("format", "from 0 to 2"),
            map::FIELD_LENGTH => ("field length", "of 0 or more"),
            _ => ("integer", "of 0 or more"),
        };
        let name = self.storage.name(cell);
        let term = self.storage.word(self.storage.word(cell).address());
        let message = match term.as_integer() {
            Some(value) => format!("the {what} 1{name} is {value}, which is out of range"),
            None => format!("{name} does not name an integer data term"),
        };
        Diagnostic::error("out-of-range", message)
            .help(format!("{name} holds the name of an integer {range}"))
    }
}

fn expectation(expected: Expected) -> (&'static str, &'static str) {
    const ORDER: &str = "check the order of the inputs; J124 makes a new cell an integer";
    match expected {
        Expected::DataTerm => ("a data term of a type that this process takes", ORDER),
        Expected::Number => ("an integer or floating point data term", ORDER),
        Expected::Integer => ("an integer data term", ORDER),
        Expected::List => ("a list", "check the order of the inputs"),
        Expected::Routine => ("a routine", "check the symbol that leads here"),
        Expected::Block => (
            "a block control word",
            "reserve blocks and print lines with type-3 cards",
        ),
        Expected::WorkingCell => (
            "one of W0 to W9",
            "J17 takes the highest working cell as (0), and the subprocess as (1)",
        ),
        Expected::Prefix => (
            "an internal symbol from 0 to 7",
            "the prefix is input (1), and the cell is (0)",
        ),
        Expected::Unit => ("a unit from 0 to 10", "name an integer data term"),
        Expected::RegionalCell => ("a regional cell", "J201 erases a routine by its name"),
        Expected::AuxiliarySystem => ("0 or 1", "0 is slow-auxiliary storage, and 1 fast"),
    }
}
