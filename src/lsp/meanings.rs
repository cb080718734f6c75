//! What the manual's fixed symbols and digits mean, in a line or two each.

use crate::card::{Region, Symbol};
use crate::machine::table::{self, Flow, H5Effect, Outputs, Process};
use crate::text::counted;

/// The operations, by P.
pub const OPERATIONS: [&str; 8] = [
    "execute S",
    "input S: preserve H0, and put S in it",
    "output to S: copy (0) into cell S, and restore H0",
    "restore cell S: pop it up",
    "preserve cell S: push a copy of its symbol down",
    "replace (0) by S",
    "copy (0) into cell S",
    "branch to S if H5 is minus",
];

/// The designation operations that a card may have, by Q.
pub const DESIGNATIONS: [&str; 5] = [
    "S is SYMB itself",
    "S is the symbol in cell SYMB",
    "S is the symbol in the cell that cell SYMB names",
    "S is SYMB itself, and tracing starts here",
    "S is SYMB itself, and tracing continues here",
];

/// The kinds of data term, by P.
pub const TERMS: [&str; 4] = [
    "a decimal integer",
    "a floating point number",
    "five alphanumeric characters",
    "an octal number",
];

/// The kinds of card, by TYPE.
pub const CARD_TYPES: [&str; 10] = [
    "a word of a routine or of data",
    "a comment",
    "a region card, with the region in NAME and its size in LINK",
    "a block reservation, whose Q gives its kind and whose LINK gives its size",
    "a listing card, which is only listed",
    "a header for main storage, or the start card if SYMB names a routine",
    "a header for fast auxiliary storage",
    "a header for slow auxiliary storage",
    "a header for cards that are listed and copied, but not loaded",
    "the first card of a program",
];

const H_CELLS: [&str; 6] = [
    "The communication cell, which holds inputs and outputs. (0) is its top symbol",
    "The address of the current instruction",
    "The available space list",
    "The count of interpretation cycles, an integer",
    "The current auxiliary routine",
    "The test cell, which holds plus (J4) or minus (J3)",
];

/// W0 to W9 come before the cells that each have a duty.
const WORKING_CELLS: u32 = 10;

const W_CELLS: [&str; 34] = [
    "Names the integer from which J129 and J16 draw random numbers",
    "The remainder of the last integer division",
    "Names the routine that runs as a trace starts",
    "Names the routine that runs as a trace ends",
    "Names the routine that runs at an external interrupt",
    "Names the routine that runs after the post mortem",
    "Names the input mode",
    "Names the output mode",
    "Names the unit to read from",
    "Names the unit to write on",
    "Names the unit to print on",
    "Names the print column",
    "Names the spacing of lines and pages",
    "Names the list of what the post mortem prints",
    "Names the current print line",
    "Names the column of the next entry in the print line",
    "Names the list of traps and their routines",
    "The address of the instruction at the last trap",
    "The symbol for the cause of the last trap",
    "The address of the instruction whose Q = 3 started the trace",
    "Names the length of the field that is read from a line",
    "Names the trace mode: 0 for none, 1 for full, 2 for selective",
    "Names the number of cells that are withheld from H2",
    "The count of cycles at which the H3 trap occurs",
    "Names the available space list that loading uses",
    "Names the count of obsolete structures in slow auxiliary storage",
    "Names the count of all structures in slow auxiliary storage",
    "Names the percentage of slow auxiliary storage that may be obsolete",
    "Names the routine that compacts slow auxiliary storage",
    "Names the count of obsolete structures in fast auxiliary storage",
    "Names the count of all structures in fast auxiliary storage",
    "Names the percentage of fast auxiliary storage that may be obsolete",
    "Names the routine that compacts fast auxiliary storage",
    "Names the format for J162",
];

/// The basic processes, and then the system cells.
pub fn system_symbols() -> impl Iterator<Item = Symbol> {
    let cells = |region, count| (0..count).map(move |number| Symbol::Regional(region, number));
    (table::PROCESSES.iter())
        .map(|process| Symbol::Regional(Region::J, process.number))
        .chain(cells(Region::H, H_CELLS.len() as u32))
        .chain(cells(Region::W, WORKING_CELLS + W_CELLS.len() as u32))
}

/// What a symbol of the system is, with its title on the first line.
pub fn of_system_symbol(symbol: Symbol) -> Option<String> {
    let cell = match symbol {
        Symbol::ZERO => return Some("The termination symbol, which ends a list".to_owned()),
        Symbol::Regional(Region::J, number) => return table::process(number).map(of_process),
        Symbol::Regional(Region::H, number) => H_CELLS.get(number as usize)?,
        Symbol::Regional(Region::W, ..WORKING_CELLS) => "A working cell, which all routines share",
        Symbol::Regional(Region::W, number) => W_CELLS.get((number - WORKING_CELLS) as usize)?,
        _ => return None,
    };
    Some(format!("{cell}\nManual: section 4.2"))
}

fn of_process(process: &Process) -> String {
    let symbols = |count: u8| match count {
        0 => "none".to_owned(),
        _ => counted(usize::from(count), "symbol"),
    };
    let outputs = match process.outputs {
        Outputs::Always(count) => symbols(count),
        Outputs::IfFound => "1 symbol with H5+, none with H5-".to_owned(),
    };
    let besides = match process.flow {
        Flow::Executes | Flow::FiresSubprocess => ", besides those of the routine that it executes",
        _ => "",
    };
    let h5 = match process.h5 {
        H5Effect::Safe => "safe (left as it was)",
        H5Effect::Set => "set + or - by the result",
        H5Effect::Plus => "set +",
        H5Effect::Minus => "set -",
        H5Effect::Reversed => "reversed",
        H5Effect::Unknown => "as the routine that it executes leaves it",
    };
    let (title, inputs, section) = (process.title, symbols(process.inputs), process.section);
    format!(
        "{title}\nInputs: {inputs}{besides}\nOutputs: {outputs}{besides}\nH5: {h5}\nManual: section {section}"
    )
}
