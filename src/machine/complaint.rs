//! Words a fault, and gives an error its routine, its card and the chain of calls.

use super::control::Resume;
use super::{Machine, table};
use crate::card::{DataTerm, Field, Symbol, parse_symbol};
use crate::diagnostic::Diagnostic;
use crate::storage::{Address, Expected, Fault, Source, Word, map};

/// The most calls shown from each end of a long chain.
const CALLS_SHOWN: usize = 12;

impl Machine {
    /// The number of the basic process that the current instruction designates or is.
    pub fn current_process(&self) -> Option<u32> {
        let word = self.storage.word(self.control.cia);
        let held = |cell: Address| self.storage.word(cell).address();
        let primitive = match word.pq() {
            0o05 => word,
            0o00 | 0o03 | 0o04 => self.storage.word(word.address()),
            0o01 => self.storage.word(held(word.address())),
            0o02 => self.storage.word(held(held(word.address()))),
            _ => return None,
        };
        let number = primitive.address().0.checked_sub(map::j(0).0)?;
        (primitive.q() == 5 && number < map::J_CELLS).then_some(number)
    }

    /// The instruction to blame: the current one, or the one that led to a cell with no card.
    pub fn current_instruction(&self) -> Address {
        let (cia, previous) = (self.control.cia, self.control.previous);
        let has_card = |cell: &Address| self.storage.sources.of(*cell).is_some();
        let is_blameless =
            self.storage.word(cia) == Word::EMPTY || self.storage.word(cia).is_available();
        let mut candidates = [cia, previous]
            .into_iter()
            .skip(usize::from(is_blameless))
            .chain(self.nearest_callers(2 * CALLS_SHOWN));
        candidates.find(has_card).unwrap_or(cia)
    }

    /// A cell by its routine, card ID, file and line, as far as it has them.
    pub fn whereabouts(&self, cell: Address) -> String {
        match self.storage.sources.of(cell) {
            Some(Source { card, owner, .. }) if card.id().is_empty() => {
                format!("{owner} ({})", card.place)
            }
            Some(Source { card, owner, .. }) => {
                format!("{owner}, card {} ({})", card.id(), card.place)
            }
            None => self.typed_name(cell).to_string(),
        }
    }

    /// The name of a cell as the cards have it. Loading gives each local and symbolic internal
    /// symbol a cell whose address is on no card.
    pub(super) fn typed_name(&self, cell: Address) -> Symbol {
        let name @ Symbol::Internal(_) = self.storage.name(cell) else {
            return self.storage.name(cell);
        };
        if let Some((&number, _)) = self.internals.iter().find(|(_, home)| **home == cell) {
            return Symbol::Internal(number);
        }
        // An erased cell is soon used again, so only a mention in the failing routine is trusted.
        let owner = self
            .storage
            .sources
            .of(self.current_instruction())
            .map(|source| source.owner);
        let sources = &self.storage.sources;
        let mut routine = sources
            .cells(0..sources.by_cell.len())
            .filter(|(_, source)| source.is_instruction && Some(source.owner) == owner);
        let local = routine.find_map(|(at, source)| {
            let word = self.storage.word(at);
            let (field, _) = [(Field::Symb, word.address()), (Field::Link, word.link())]
                .into_iter()
                .find(|&(_, named)| named == cell)?;
            parse_symbol(source.card.field(field).trim())
                .filter(|typed| matches!(typed, Symbol::Local(_)))
        });
        local.unwrap_or(name)
    }

    /// Adds the program's place to an error. One about a data card keeps that card.
    pub fn locate(&self, mut error: Diagnostic) -> Diagnostic {
        let cell = self.current_instruction();
        if let (None, Some(Source { card, .. })) = (&error.place, self.storage.sources.of(cell)) {
            let is_link =
                cell != self.control.cia && self.storage.word(cell).link() == self.control.cia;
            error = card.mark(
                error,
                if is_link { Field::Link } else { Field::Symb }.columns(),
            );
        }
        let process = self
            .current_process()
            .map(|number| format!("J{number}, in "))
            .unwrap_or_default();
        error = error.note(format!(
            "in {process}routine {}, at cycle {}",
            self.whereabouts(cell),
            self.cycles
        ));
        let definition = self
            .current_process()
            .and_then(table::process)
            .map(|process| {
                format!(
                    "J{} (manual {}): {}",
                    process.number, process.section, process.title
                )
            });
        self.chain_of_calls()
            .into_iter()
            .chain(definition)
            .fold(error, Diagnostic::note)
    }

    pub fn chain_of_calls(&self) -> Vec<String> {
        let mut callers: Vec<Address> = self.callers().collect();
        if self.control.cia != self.current_instruction()
            && callers.first() == Some(&self.current_instruction())
        {
            callers.remove(0);
        }
        let line = |&cell: &Address| format!("called from {}", self.whereabouts(cell));
        match callers
            .len()
            .checked_sub(2 * CALLS_SHOWN)
            .filter(|&hidden| hidden > 1)
        {
            None => callers.iter().map(line).collect(),
            Some(hidden) => {
                let inner = callers[..CALLS_SHOWN].iter().map(line);
                let outer = callers[CALLS_SHOWN + hidden..].iter().map(line);
                inner
                    .chain([format!("... {hidden} more calls ...")])
                    .chain(outer)
                    .collect()
            }
        }
    }

    pub(super) fn describe(&self, fault: Fault) -> Diagnostic {
        let name = |cell: Address| self.typed_name(cell);
        let (code, message, help): (&'static str, String, &str) = match fault {
            Fault::NoSpace => (
                "no-space",
                "available space is exhausted".to_owned(),
                "look for a recursion that never ends or lists never erased; --cells \
                    N gives more space",
            ),
            Fault::Empty(map::H0) => (
                "empty-h0",
                "H0 is empty, but a symbol is taken from it".to_owned(),
                "an input is missing, or a find gave no output because it set H5-",
            ),
            Fault::Empty(map::HIDEOUT) => (
                "no-generator",
                "no generator is in context".to_owned(),
                "a generator does J17 before any J18, and J19 once at its end",
            ),
            Fault::Empty(cell) => (
                "empty-list",
                format!(
                    "the push down list of {} has been restored too often",
                    name(cell)
                ),
                "match each restore with a preserve, and leave H1 and H4 to the system",
            ),
            Fault::Ring => (
                "ring",
                "a list runs in a ring, and has no last cell".to_owned(),
                "look for a LINK back into the list, or for a cell erased while in \
                    use (--audit finds those)",
            ),
            Fault::Protected(cell) => (
                "system-cell",
                format!("{} is a system cell, and cannot be erased", name(cell)),
                "check the symbol in H0, and the last LINK of the list",
            ),
            Fault::Unwritable(_) => (
                "system-cell",
                "the termination symbol 0 cannot be changed".to_owned(),
                "a cell that should name a list is empty",
            ),
            Fault::AlreadyErased(cell) => (
                "erased-twice",
                format!(
                    "cell {} is erased twice: it is on available space already, or \
                        its list is a ring",
                    name(cell)
                ),
                if self.audit.is_some() {
                    "the audit's finding names both cards"
                } else {
                    "--audit shows where it was first erased"
                },
            ),
            Fault::Filed(cell) => (
                "on-auxiliary",
                format!("{} is on auxiliary storage", name(cell)),
                "move it in with J105",
            ),
            Fault::Undefined(cell) => return self.describe_undefined(cell),
            Fault::NotA(expected, cell) => {
                let (what, mut help) = expectation(expected);
                let term = self.storage.word(cell).as_term();
                if expected == Expected::Number && matches!(term, Some(DataTerm::Octal(..))) {
                    help = "J128 translates an octal term to an integer";
                }
                let holds = if self.storage.word(cell).is_available() {
                    "is erased".to_owned()
                } else {
                    format!(
                        "holds {}",
                        self.contents(cell)
                            .split_whitespace()
                            .collect::<Vec<&str>>()
                            .join(" ")
                    )
                };
                (
                    "wrong-operand",
                    format!("{} is not {what}: the cell {holds}", name(cell)),
                    help,
                )
            }
            Fault::OutOfRange(cell) => return self.describe_setting(cell),
            Fault::Overflow => (
                "overflow",
                "arithmetic overflow".to_owned(),
                "an integer has at most 30 bits, and a floating point exponent is at most 50",
            ),
            Fault::DivideCheck => (
                "divide-check",
                "division by zero".to_owned(),
                "test the divisor, input (2), with J117 first",
            ),
            Fault::WrongBlock => (
                "wrong-block",
                "the next block on the tape was written from another block".to_owned(),
                "position the tape with J143 and J176",
            ),
        };
        Diagnostic::error(code, message).help(help)
    }

    fn describe_undefined(&self, cell: Address) -> Diagnostic {
        let cia = self.control.cia;
        let (message, help) = match self.typed_name(if cell == Address::ZERO { cia } else { cell })
        {
            Symbol::Regional(crate::card::Region::J, number)
                if table::process(number).is_none() =>
            {
                (
                    format!("J{number} is undefined: the manual has no such process"),
                    "docs/processes.md lists those that it has",
                )
            }
            name if self.storage.word(cia) == Word::EMPTY
                || self.storage.word(cia).is_termination() =>
            {
                (
                    format!("routine {name} is executed, but is not defined"),
                    "define it, or correct the symbol; `iplv check` finds such slips",
                )
            }
            _ if Resume::at(cia).is_none()
                && self.storage.word(cia).is_term()
                && self.storage.word(cia).address().ends_list() =>
            {
                (
                    format!("the data term {} is executed", self.typed_name(cia)),
                    "to input it, give the instruction P = 1",
                )
            }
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
        let message = match self
            .storage
            .word(self.storage.word(cell).address())
            .as_integer()
        {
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
