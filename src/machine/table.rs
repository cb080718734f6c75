//! Every basic process, declared once. This table feeds dispatch, the checker, the statistics and
//! `docs/processes.md`.

use std::cmp::Ordering;

use super::control::{Cpu, Next, Resume};
use super::processes::arithmetic::Operation;
use super::processes::line_print::Justified;
use super::processes::line_read::Sought;
use super::processes::partial_words::WordPart;
use super::processes::{
    arithmetic, auxiliary, blocks, cell_generators, description, general, generators, line_print,
    line_read, lists, partial_words, prefixes, print, read_write, routines, working,
};
use super::{Machine, Stop};
use crate::card::q;
use crate::storage::{Address, Body, Cells, Fault, Form, Speed, Word, map};

// The numbers of the processes that other code has to single out.
pub const SET_H5_MINUS: u32 = 3;
pub const SET_H5_PLUS: u32 = 4;
pub const RESTORE_W0: u32 = 30;

pub const COPY_LIST: u32 = 73;
pub const COPY_STRUCTURE: u32 = 74;
pub const GENERATE_SYMBOLS: u32 = 100;
pub const GENERATE_STRUCTURE: u32 = 101;
pub const GENERATE_TREE: u32 = 102;
pub const MOVE_IN: u32 = 105;
pub const READ_STRUCTURE: u32 = 140;
pub const LOAD: u32 = 165;
pub const READ_BLOCK: u32 = 173;
pub const WRITE_BLOCK: u32 = 174;

/// What the manual says of one basic process.
#[derive(Clone, Copy, Debug)]
pub struct Process {
    pub number: u32,
    pub title: &'static str,
    /// The symbols it takes from H0. One that it leaves there counts as an output too.
    pub inputs: u8,
    pub outputs: Outputs,
    pub h5: H5Effect,
    pub flow: Flow,
    /// What it adds to H3, by the 1963 rule. A generator adds 1 more as each subprocess returns.
    pub cycles: u8,
    /// Its section in Part Two of the manual.
    pub section: &'static str,
}

/// The symbols that a process leaves in H0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outputs {
    Always(u8),
    /// It leaves one with H5+, and none with H5-.
    IfFound,
}

/// What a process does to H5.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum H5Effect {
    Safe,
    /// It sets H5 to plus or minus, by its result.
    Set,
    Plus,
    Minus,
    Reversed,
    /// H5 is as the routine that it executes leaves it.
    Unknown,
}

/// What a process does to the W's or to the flow of control. A routine that it executes has inputs
/// and outputs of its own, besides those in the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Plain,
    /// It preserves W0 to Wn.
    Preserves(u8),
    Restores(u8),
    Executes,
    /// It executes (0) any number of times, each with one input.
    Generates,
    SetsUpGenerator,
    FiresSubprocess,
    CleansUpGenerator,
    Halts,
}

impl Process {
    pub fn reads_cards(&self) -> bool {
        matches!(self.number, READ_STRUCTURE | LOAD | 167 | 180)
    }

    /// Whether it uses the value of the data term that (0) names.
    pub fn needs_term(&self) -> bool {
        matches!(self.number, 114..=119 | 125 | 157 | 159..=161)
    }

    /// The n of a process that moves its inputs into W0 to Wn.
    pub fn last_w_set(&self) -> Option<u8> {
        matches!(self.number, 20..=29 | 50..=59).then(|| self.inputs - 1)
    }
}

pub fn process(number: u32) -> Option<&'static Process> {
    let index = PROCESSES.binary_search_by_key(&number, |process| process.number);
    PROCESSES.get(index.ok()?)
}

const fn cycles(number: u32) -> i64 {
    let mut index: usize = 0;
    while PROCESSES[index].number != number {
        index += 1;
    }
    PROCESSES[index].cycles as i64
}

/// Runs a body within the interpreter. An `inline` or `called` body needs only the cells, a
/// `control` body needs the registers too, and a `machine` body is left to [`Machine::run`]. With
/// many more inline, the compiler no longer keeps the loop's state in the host's registers.
macro_rules! in_interpreter {
    (inline $cpu:ident $link:ident $body:path, $($argument:expr)?) => {
        if F::IS_CAREFUL {
            in_interpreter!(called $cpu $link $body, $($argument)?)
        } else {
            $body(&mut $cpu.cells $(, $argument)?)?;
            return Ok(true);
        }
    };
    (control $cpu:ident $link:ident $body:path, $($argument:expr)?) => {{
        let next = $body($cpu)?;
        *$link = Some($cpu.link_for(next.into())?);
        return Ok(true);
    }};
    (called $cpu:ident $link:ident $body:path, $($argument:expr)?) => {{
        std::hint::cold_path();
        |words, count, cycles_left, bookkeeping| {
            $body(&mut Cells::<F>::over(words, count, cycles_left, bookkeeping) $(, $argument)?)
        }
    }};
    (machine $cpu:ident $link:ident $body:path, $($argument:expr)?) => {{
        std::hint::cold_path();
        return Ok(false);
    }};
}

macro_rules! on_machine {
    (machine $machine:ident $body:path, $($argument:expr)?) => { Some($body($machine $(, $argument)?).map(Next::from).map_err(Stop::from)) };
    ($other:ident $machine:ident $body:path, $($argument:expr)?) => { None };
}

macro_rules! processes {
    ($(
        $number:literal $title:literal ($inputs:literal -> $outputs:ident $(($count:literal))?)
        $h5:ident $flow:ident $(($n:literal))?, $cycles:literal, $section:literal,
        $place:ident $family:ident::$body:ident($($argument:expr)?);
    )*) => {
        /// In the order of their numbers.
        pub static PROCESSES: &[Process] = &[$(Process {
            number: $number,
            title: $title,
            inputs: $inputs,
            outputs: Outputs::$outputs $(($count))?,
            h5: H5Effect::$h5,
            flow: Flow::$flow $(($n))?,
            cycles: $cycles,
            section: $section,
        }),*];

        /// Executes a primitive whose first cycle is counted already, and sets `link` if that chooses
        /// where to go. It gives false if the primitive needs the whole machine.
        #[inline(always)]
        pub(super) fn dispatch<F: Form>(cpu: &mut Cpu<F>, number: u32, link: &mut Option<Address>) -> Result<bool, Fault> {
            const RESUME_J18: u32 = Resume::J18.number();
            const RESUME_J100: u32 = Resume::J100.number();
            let body: Body = match number {
                $($number => {
                    *cpu.cells.cycles_left -= const { cycles($number) - 1 };
                    in_interpreter!($place cpu link $family::$body, $($argument)?)
                })*
                RESUME_J18 => in_interpreter!(control cpu link generators::resume_j18,),
                RESUME_J100 => in_interpreter!(control cpu link generators::resume_j100,),
                _ => {
                    std::hint::cold_path();
                    return Ok(false);
                }
            };
            cpu.cells.out_of_line(body)?;
            Ok(true)
        }

        /// `None` if no such process needs the machine.
        #[allow(clippy::useless_conversion, reason = "the bodies' results differ in type")]
        pub(super) fn dispatch_on_machine(machine: &mut Machine, number: u32) -> Option<Result<Next, Stop>> {
            match number {
                $($number => on_machine!($place machine $family::$body, $($argument)?),)*
                _ => None,
            }
        }
    };
}

// Number, title, (inputs -> outputs), H5, flow, cycles, manual section, where it runs, body.
processes! {
    0 "No operation" (0 -> Always(0)) Safe Plain, 1, "5.0", inline general::j0_no_operation();
    1 "Execute (0)" (1 -> Always(0)) Unknown Executes, 1, "5.0", control general::j1_execute();
    2 "Test if (0) = (1)" (2 -> Always(0)) Set Plain, 1, "5.0", inline general::j2_test_identity();
    3 "Set H5-" (0 -> Always(0)) Minus Plain, 1, "5.0", inline general::j3_j4_set_h5(false);
    4 "Set H5+" (0 -> Always(0)) Plus Plain, 1, "5.0", inline general::j3_j4_set_h5(true);
    5 "Reverse H5" (0 -> Always(0)) Reversed Plain, 2, "5.0", inline general::j5_reverse_h5();
    6 "Reverse (0) and (1)" (2 -> Always(2)) Safe Plain, 1, "5.0", inline general::j6_reverse_inputs();
    7 "Halt" (0 -> Always(0)) Safe Halts, 1, "5.0", machine general::j7_halt();
    8 "Restore H0" (1 -> Always(0)) Safe Plain, 1, "5.0", inline general::j8_restore_h0();
    9 "Erase cell (0)" (1 -> Always(0)) Safe Plain, 1, "5.0", inline general::j9_erase_cell();
    10 "Find the value of attribute (0) of (1)" (2 -> IfFound) Set Plain, 1, "6.0", inline description::j10_find_value();
    11 "Assign (1) as the value of attribute (0) of (2)" (3 -> Always(0)) Safe Plain, 1, "6.0", called description::j11_assign_value();
    12 "Add (1) at the front of the value list of attribute (0) of (2)" (3 -> Always(0)) Safe Plain, 1, "6.0", called description::j12_add_at_front();
    13 "Add (1) at the end of the value list of attribute (0) of (2)" (3 -> Always(0)) Safe Plain, 1, "6.0", called description::j13_add_at_end();
    14 "Erase attribute (0) of (1)" (2 -> Always(0)) Safe Plain, 1, "6.0", called description::j14_erase_attribute();
    15 "Erase all attributes of (0)" (1 -> Always(0)) Safe Plain, 1, "6.0", called description::j15_erase_attributes();
    16 "Find an attribute of (0) randomly" (1 -> IfFound) Set Plain, 1, "6.0", machine description::j16_find_attribute_randomly();
    17 "Generator set-up: context up to (0), subprocess (1)" (2 -> Always(0)) Safe SetsUpGenerator, 1, "7.1", control generators::j17_set_up();
    18 "Execute the subprocess of the generator" (0 -> Always(0)) Set FiresSubprocess, 1, "7.1", control generators::j18_execute_subprocess();
    19 "Generator clean-up" (0 -> Always(0)) Set CleansUpGenerator, 1, "7.1", inline generators::j19_clean_up();
    20 "Move (0) into W0" (1 -> Always(0)) Safe Plain, 1, "8.0", called working::j2n_move(0);
    21 "Move (0)-(1) into W0-W1" (2 -> Always(0)) Safe Plain, 2, "8.0", called working::j2n_move(1);
    22 "Move (0)-(2) into W0-W2" (3 -> Always(0)) Safe Plain, 1, "8.0", called working::j2n_move(2);
    23 "Move (0)-(3) into W0-W3" (4 -> Always(0)) Safe Plain, 1, "8.0", called working::j2n_move(3);
    24 "Move (0)-(4) into W0-W4" (5 -> Always(0)) Safe Plain, 1, "8.0", called working::j2n_move(4);
    25 "Move (0)-(5) into W0-W5" (6 -> Always(0)) Safe Plain, 1, "8.0", called working::j2n_move(5);
    26 "Move (0)-(6) into W0-W6" (7 -> Always(0)) Safe Plain, 1, "8.0", called working::j2n_move(6);
    27 "Move (0)-(7) into W0-W7" (8 -> Always(0)) Safe Plain, 1, "8.0", called working::j2n_move(7);
    28 "Move (0)-(8) into W0-W8" (9 -> Always(0)) Safe Plain, 1, "8.0", called working::j2n_move(8);
    29 "Move (0)-(9) into W0-W9" (10 -> Always(0)) Safe Plain, 1, "8.0", called working::j2n_move(9);
    30 "Restore W0" (0 -> Always(0)) Safe Restores(0), 1, "8.0", inline working::j3n_restore(0);
    31 "Restore W0-W1" (0 -> Always(0)) Safe Restores(1), 1, "8.0", inline working::j3n_restore(1);
    32 "Restore W0-W2" (0 -> Always(0)) Safe Restores(2), 1, "8.0", called working::j3n_restore(2);
    33 "Restore W0-W3" (0 -> Always(0)) Safe Restores(3), 1, "8.0", called working::j3n_restore(3);
    34 "Restore W0-W4" (0 -> Always(0)) Safe Restores(4), 1, "8.0", called working::j3n_restore(4);
    35 "Restore W0-W5" (0 -> Always(0)) Safe Restores(5), 1, "8.0", called working::j3n_restore(5);
    36 "Restore W0-W6" (0 -> Always(0)) Safe Restores(6), 1, "8.0", called working::j3n_restore(6);
    37 "Restore W0-W7" (0 -> Always(0)) Safe Restores(7), 1, "8.0", called working::j3n_restore(7);
    38 "Restore W0-W8" (0 -> Always(0)) Safe Restores(8), 1, "8.0", called working::j3n_restore(8);
    39 "Restore W0-W9" (0 -> Always(0)) Safe Restores(9), 1, "8.0", called working::j3n_restore(9);
    40 "Preserve W0" (0 -> Always(0)) Safe Preserves(0), 1, "8.0", called working::j4n_preserve(0);
    41 "Preserve W0-W1" (0 -> Always(0)) Safe Preserves(1), 1, "8.0", inline working::j4n_preserve(1);
    42 "Preserve W0-W2" (0 -> Always(0)) Safe Preserves(2), 1, "8.0", called working::j4n_preserve(2);
    43 "Preserve W0-W3" (0 -> Always(0)) Safe Preserves(3), 1, "8.0", called working::j4n_preserve(3);
    44 "Preserve W0-W4" (0 -> Always(0)) Safe Preserves(4), 1, "8.0", called working::j4n_preserve(4);
    45 "Preserve W0-W5" (0 -> Always(0)) Safe Preserves(5), 1, "8.0", called working::j4n_preserve(5);
    46 "Preserve W0-W6" (0 -> Always(0)) Safe Preserves(6), 1, "8.0", called working::j4n_preserve(6);
    47 "Preserve W0-W7" (0 -> Always(0)) Safe Preserves(7), 1, "8.0", called working::j4n_preserve(7);
    48 "Preserve W0-W8" (0 -> Always(0)) Safe Preserves(8), 1, "8.0", called working::j4n_preserve(8);
    49 "Preserve W0-W9" (0 -> Always(0)) Safe Preserves(9), 1, "8.0", called working::j4n_preserve(9);
    50 "Preserve W0, then move (0) in" (1 -> Always(0)) Safe Preserves(0), 1, "8.0", inline working::j5n_preserve_and_move(0);
    51 "Preserve W0-W1, then move (0)-(1) in" (2 -> Always(0)) Safe Preserves(1), 1, "8.0", inline working::j5n_preserve_and_move(1);
    52 "Preserve W0-W2, then move (0)-(2) in" (3 -> Always(0)) Safe Preserves(2), 1, "8.0", called working::j5n_preserve_and_move(2);
    53 "Preserve W0-W3, then move (0)-(3) in" (4 -> Always(0)) Safe Preserves(3), 1, "8.0", called working::j5n_preserve_and_move(3);
    54 "Preserve W0-W4, then move (0)-(4) in" (5 -> Always(0)) Safe Preserves(4), 1, "8.0", called working::j5n_preserve_and_move(4);
    55 "Preserve W0-W5, then move (0)-(5) in" (6 -> Always(0)) Safe Preserves(5), 1, "8.0", called working::j5n_preserve_and_move(5);
    56 "Preserve W0-W6, then move (0)-(6) in" (7 -> Always(0)) Safe Preserves(6), 1, "8.0", called working::j5n_preserve_and_move(6);
    57 "Preserve W0-W7, then move (0)-(7) in" (8 -> Always(0)) Safe Preserves(7), 1, "8.0", called working::j5n_preserve_and_move(7);
    58 "Preserve W0-W8, then move (0)-(8) in" (9 -> Always(0)) Safe Preserves(8), 1, "8.0", called working::j5n_preserve_and_move(8);
    59 "Preserve W0-W9, then move (0)-(9) in" (10 -> Always(0)) Safe Preserves(9), 1, "8.0", called working::j5n_preserve_and_move(9);
    60 "Locate the next symbol after cell (0)" (1 -> Always(1)) Set Plain, 1, "9.8", inline lists::j60_locate_next();
    61 "Locate the last symbol on list (0)" (1 -> Always(1)) Set Plain, 1, "9.8", called lists::j61_locate_last();
    62 "Locate (0) on list (1)" (2 -> Always(1)) Set Plain, 1, "9.8", called lists::j62_locate();
    63 "Insert (0) before the symbol in cell (1)" (2 -> Always(0)) Safe Plain, 1, "9.8", called lists::j63_insert_before();
    64 "Insert (0) after the symbol in cell (1)" (2 -> Always(0)) Safe Plain, 1, "9.8", called lists::j64_insert_after();
    65 "Insert (0) at the end of list (1)" (2 -> Always(0)) Safe Plain, 1, "9.8", called lists::j65_insert_at_end();
    66 "Insert (0) at the end of list (1) if it is not on it" (2 -> Always(0)) Safe Plain, 1, "9.8", called lists::j66_insert_if_absent();
    67 "Replace the first (1) by (0) on list (2)" (3 -> Always(0)) Safe Plain, 1, "9.8", called lists::j67_replace();
    68 "Delete the symbol in cell (0)" (1 -> Always(0)) Set Plain, 1, "9.8", called lists::j68_delete_in_cell();
    69 "Delete the first (0) from list (1)" (2 -> Always(0)) Set Plain, 1, "9.8", called lists::j69_delete_symbol();
    70 "Delete the last symbol from list (0)" (1 -> Always(0)) Set Plain, 1, "9.8", called lists::j70_delete_last();
    71 "Erase list (0)" (1 -> Always(0)) Safe Plain, 1, "9.8", called lists::j71_erase_list();
    72 "Erase list structure (0)" (1 -> Always(0)) Safe Plain, 1, "9.8", called lists::j72_erase_structure();
    73 "Copy list (0)" (1 -> Always(1)) Safe Plain, 1, "9.8", called lists::j73_copy_list();
    74 "Copy list structure (0)" (1 -> Always(1)) Safe Plain, 1, "9.8", called lists::j74_copy_structure();
    75 "Divide a list after cell (0)" (1 -> Always(1)) Safe Plain, 1, "9.8", called lists::j75_divide();
    76 "Insert list (0) after cell (1), and locate its last symbol" (2 -> Always(1)) Set Plain, 1, "9.8", called lists::j76_insert_list();
    77 "Test if (0) is on list (1)" (2 -> Always(0)) Set Plain, 1, "9.8", called lists::j77_test_on_list();
    78 "Test if list (0) is not empty" (1 -> Always(0)) Set Plain, 1, "9.8", called lists::j78_test_list_not_empty();
    79 "Test if cell (0) is not empty" (1 -> Always(0)) Set Plain, 1, "9.8", called lists::j79_test_cell_not_empty();
    80 "Find the symbol in the head of list (0)" (1 -> IfFound) Set Plain, 1, "9.8", called lists::j8n_find_nth(0);
    81 "Find symbol 1 on list (0)" (1 -> IfFound) Set Plain, 1, "9.8", inline lists::j8n_find_nth(1);
    82 "Find symbol 2 on list (0)" (1 -> IfFound) Set Plain, 1, "9.8", inline lists::j8n_find_nth(2);
    83 "Find symbol 3 on list (0)" (1 -> IfFound) Set Plain, 1, "9.8", called lists::j8n_find_nth(3);
    84 "Find symbol 4 on list (0)" (1 -> IfFound) Set Plain, 1, "9.8", called lists::j8n_find_nth(4);
    85 "Find symbol 5 on list (0)" (1 -> IfFound) Set Plain, 1, "9.8", called lists::j8n_find_nth(5);
    86 "Find symbol 6 on list (0)" (1 -> IfFound) Set Plain, 1, "9.8", called lists::j8n_find_nth(6);
    87 "Find symbol 7 on list (0)" (1 -> IfFound) Set Plain, 1, "9.8", called lists::j8n_find_nth(7);
    88 "Find symbol 8 on list (0)" (1 -> IfFound) Set Plain, 1, "9.8", called lists::j8n_find_nth(8);
    89 "Find symbol 9 on list (0)" (1 -> IfFound) Set Plain, 1, "9.8", called lists::j8n_find_nth(9);
    90 "Create an empty list" (0 -> Always(1)) Safe Plain, 1, "9.8", inline lists::j9n_create_list(0);
    91 "Create a list of (0)" (1 -> Always(1)) Safe Plain, 1, "9.8", called lists::j9n_create_list(1);
    92 "Create a list of (1) to (0)" (2 -> Always(1)) Safe Plain, 1, "9.8", called lists::j9n_create_list(2);
    93 "Create a list of (2) to (0)" (3 -> Always(1)) Safe Plain, 1, "9.8", called lists::j9n_create_list(3);
    94 "Create a list of (3) to (0)" (4 -> Always(1)) Safe Plain, 1, "9.8", called lists::j9n_create_list(4);
    95 "Create a list of (4) to (0)" (5 -> Always(1)) Safe Plain, 1, "9.8", called lists::j9n_create_list(5);
    96 "Create a list of (5) to (0)" (6 -> Always(1)) Safe Plain, 1, "9.8", called lists::j9n_create_list(6);
    97 "Create a list of (6) to (0)" (7 -> Always(1)) Safe Plain, 1, "9.8", called lists::j9n_create_list(7);
    98 "Create a list of (7) to (0)" (8 -> Always(1)) Safe Plain, 1, "9.8", called lists::j9n_create_list(8);
    99 "Create a list of (8) to (0)" (9 -> Always(1)) Safe Plain, 1, "9.8", called lists::j9n_create_list(9);
    100 "Generate the symbols on list (1) for subprocess (0)" (2 -> Always(0)) Set Generates, 1, "9.8", control generators::j100_generate_symbols();
    101 "Generate the cells of list structure (1) for subprocess (0)" (2 -> Always(0)) Set Generates, 1, "9.8", machine cell_generators::j101_generate_structure();
    102 "Generate the cells of tree (1) for subprocess (0)" (2 -> Always(0)) Set Generates, 1, "9.8", machine cell_generators::j102_generate_tree();
    103 "Generate the cells of block (1) for subprocess (0)" (2 -> Always(0)) Set Generates, 1, "9.8", machine cell_generators::j103_generate_block();
    105 "Move list structure (0) in from auxiliary" (1 -> Always(1)) Set Plain, 1, "10.1", machine auxiliary::j105_move_in();
    106 "File list structure (0) in fast-auxiliary" (1 -> Always(0)) Safe Plain, 1, "10.1", machine auxiliary::j106_j107_file(Speed::Fast);
    107 "File list structure (0) in slow-auxiliary" (1 -> Always(0)) Safe Plain, 1, "10.1", machine auxiliary::j106_j107_file(Speed::Slow);
    108 "Test if list structure (0) is on auxiliary" (1 -> Always(0)) Set Plain, 1, "10.1", called prefixes::test_cell(Word::is_filed);
    109 "Compact auxiliary data storage system (0)" (1 -> Always(0)) Safe Plain, 1, "10.1", machine auxiliary::j109_compact();
    110 "Set (0) to (1) + (2)" (3 -> Always(1)) Safe Plain, 1, "11.0", called arithmetic::j110_to_j113_operate(Operation::Add);
    111 "Set (0) to (1) - (2)" (3 -> Always(1)) Safe Plain, 1, "11.0", called arithmetic::j110_to_j113_operate(Operation::Subtract);
    112 "Set (0) to (1) x (2)" (3 -> Always(1)) Safe Plain, 1, "11.0", called arithmetic::j110_to_j113_operate(Operation::Multiply);
    113 "Set (0) to (1) / (2), with the remainder in W11" (3 -> Always(1)) Safe Plain, 1, "11.0", called arithmetic::j110_to_j113_operate(Operation::Divide);
    114 "Test if data term (0) = (1)" (2 -> Always(0)) Set Plain, 1, "11.0", called arithmetic::j114_test_identical();
    115 "Test if (0) > (1)" (2 -> Always(0)) Set Plain, 1, "11.0", called arithmetic::j115_j116_compare(Ordering::Greater);
    116 "Test if (0) < (1)" (2 -> Always(0)) Set Plain, 1, "11.0", called arithmetic::j115_j116_compare(Ordering::Less);
    117 "Test if (0) = 0" (1 -> Always(0)) Set Plain, 1, "11.0", called arithmetic::j117_to_j119_compare_with_zero(Ordering::Equal);
    118 "Test if (0) > 0" (1 -> Always(0)) Set Plain, 1, "11.0", called arithmetic::j117_to_j119_compare_with_zero(Ordering::Greater);
    119 "Test if (0) < 0" (1 -> Always(0)) Set Plain, 1, "11.0", called arithmetic::j117_to_j119_compare_with_zero(Ordering::Less);
    120 "Copy cell (0)" (1 -> Always(1)) Safe Plain, 1, "11.0", called arithmetic::j120_copy();
    121 "Set (0) identical to (1)" (2 -> Always(1)) Safe Plain, 1, "11.0", called arithmetic::j121_set_identical();
    122 "Take the absolute value of (0)" (1 -> Always(1)) Safe Plain, 1, "11.0", called arithmetic::j122_take_absolute_value();
    123 "Take the negative of (0)" (1 -> Always(1)) Safe Plain, 1, "11.0", called arithmetic::j123_take_negative();
    124 "Clear (0)" (1 -> Always(1)) Safe Plain, 1, "11.0", called arithmetic::j124_clear();
    125 "Tally 1 in (0)" (1 -> Always(1)) Safe Plain, 1, "11.0", called arithmetic::j125_tally();
    126 "Count list (0)" (1 -> Always(1)) Safe Plain, 1, "11.0", called arithmetic::j126_count_list();
    127 "Test if (0) and (1) have the same data type" (2 -> Always(0)) Set Plain, 1, "11.0", called arithmetic::j127_test_same_type();
    128 "Translate (0) to the data type of (1)" (2 -> Always(1)) Safe Plain, 1, "11.0", called arithmetic::j128_translate();
    129 "Produce a random number from 0 up to (0)" (1 -> Always(1)) Safe Plain, 1, "11.0", called arithmetic::j129_produce_random_number();
    130 "Test if (0) is a regional symbol" (1 -> Always(0)) Set Plain, 1, "12.2", machine prefixes::j130_j134_test_kind(q::REGIONAL);
    131 "Test if (0) names a data term" (1 -> Always(0)) Set Plain, 1, "12.2", called prefixes::test_cell(Word::is_term);
    132 "Test if (0) is a local symbol" (1 -> Always(0)) Set Plain, 1, "12.2", called prefixes::j132_test_local();
    133 "Test if list (0) is marked processed" (1 -> Always(0)) Set Plain, 1, "12.2", inline prefixes::test_cell(Word::is_marked_processed);
    134 "Test if (0) is an internal symbol" (1 -> Always(0)) Set Plain, 1, "12.2", machine prefixes::j130_j134_test_kind(q::INTERNAL);
    136 "Make symbol (0) local" (1 -> Always(1)) Safe Plain, 1, "12.2", inline prefixes::j136_j138_make_kind(q::LOCAL);
    137 "Mark list (0) processed" (1 -> Always(1)) Safe Plain, 1, "12.2", inline prefixes::j137_mark_processed();
    138 "Make symbol (0) internal" (1 -> Always(1)) Safe Plain, 1, "12.2", called prefixes::j136_j138_make_kind(q::INTERNAL);
    140 "Read a list structure" (0 -> IfFound) Set Plain, 1, "14.0", machine read_write::j140_read_structure();
    141 "Read a symbol from the console" (0 -> IfFound) Set Plain, 1, "14.0", machine read_write::j141_read_from_console();
    142 "Write list structure (0)" (1 -> Always(0)) Safe Plain, 1, "14.0", machine read_write::j142_write_structure();
    143 "Rewind tape (0)" (1 -> Always(0)) Safe Plain, 1, "14.0", machine read_write::j143_rewind();
    144 "Skip to the next tape file" (0 -> Always(0)) Safe Plain, 1, "14.0", machine read_write::j144_skip_file();
    145 "Write end of file" (0 -> Always(0)) Safe Plain, 1, "14.0", machine read_write::j145_write_end_of_file();
    146 "Write end of set" (0 -> Always(0)) Safe Plain, 1, "14.0", machine read_write::j146_write_end_of_set();
    147 "Mark routine (0) to trace" (1 -> Always(0)) Safe Plain, 1, "15.6", called routines::j147_j148_mark_to_trace(q::START_TRACE);
    148 "Mark routine (0) to propagate trace" (1 -> Always(0)) Safe Plain, 1, "15.6", called routines::j147_j148_mark_to_trace(q::CONTINUE_TRACE);
    149 "Mark routine (0) not to trace" (1 -> Always(0)) Safe Plain, 1, "15.6", called routines::j149_mark_not_to_trace();
    150 "Print list structure (0)" (1 -> Always(0)) Safe Plain, 1, "16.1", machine print::j150_print_structure();
    151 "Print list (0)" (1 -> Always(0)) Safe Plain, 1, "16.1", machine print::j151_print_list();
    152 "Print symbol (0)" (1 -> Always(0)) Safe Plain, 1, "16.1", machine print::j152_print_symbol();
    153 "Print data term (0) without name or type" (1 -> Always(0)) Safe Plain, 1, "16.1", machine print::j153_print_data_term();
    154 "Clear the print line" (0 -> Always(0)) Safe Plain, 1, "16.2", machine line_print::j154_clear_line();
    155 "Print the line" (0 -> Always(0)) Safe Plain, 1, "16.2", machine line_print::j155_print_line();
    156 "Enter symbol (0) left-justified" (1 -> Always(0)) Set Plain, 1, "16.2", machine line_print::j156_j158_enter_symbol(Justified::Left);
    157 "Enter data term (0) left-justified" (1 -> Always(0)) Set Plain, 1, "16.2", called line_print::j157_j159_enter_data_term(Justified::Left);
    158 "Enter symbol (0) right-justified" (1 -> Always(0)) Set Plain, 1, "16.2", machine line_print::j156_j158_enter_symbol(Justified::Right);
    159 "Enter data term (0) right-justified" (1 -> Always(0)) Set Plain, 1, "16.2", called line_print::j157_j159_enter_data_term(Justified::Right);
    160 "Tab to column (0)" (1 -> Always(0)) Safe Plain, 1, "16.2", called line_print::j160_j161_move_column(map::PRINT_COLUMN);
    161 "Increment the column by (0)" (1 -> Always(0)) Safe Plain, 1, "16.2", called line_print::j160_j161_move_column(map::ENTRY_COLUMN);
    162 "Enter cell (0) according to format 1W43" (1 -> Always(0)) Set Plain, 1, "16.2", machine line_print::j162_enter_by_format();
    165 "Load routines and data" (0 -> Always(0)) Unknown Executes, 1, "19.0", machine routines::j165_load();
    166 "Save on unit (0) for restart" (1 -> Always(0)) Set Plain, 1, "20.0", machine routines::j166_save_for_restart();
    167 "Skip a list structure" (0 -> Always(0)) Set Plain, 1, "20.0", machine read_write::j167_skip_structure();
    170 "Trap on (0)" (1 -> Always(0)) Unknown Executes, 1, "21.0", machine routines::j170_trap();
    171 "Return unused regional cells to H2" (0 -> Always(0)) Safe Plain, 1, "17.0", machine blocks::j171_return_unused_regionals();
    172 "Make block (0) into a list" (1 -> Always(1)) Safe Plain, 1, "17.0", machine blocks::j172_make_block_into_list();
    173 "Read the next block from tape 1W19 into block (0)" (1 -> Always(0)) Set Plain, 1, "17.0", machine blocks::j173_read_block();
    174 "Write block (0) on tape 1W19" (1 -> Always(0)) Set Plain, 1, "17.0", machine blocks::j174_write_block();
    175 "Find the region control word of (0)" (1 -> IfFound) Set Plain, 1, "17.0", machine blocks::j175_find_region_control_word();
    176 "Space (0) blocks on tape 1W19" (1 -> Always(0)) Safe Plain, 1, "17.0", machine blocks::j176_space_blocks();
    180 "Read a line" (0 -> Always(0)) Set Plain, 1, "22.0", machine line_read::j180_read_line();
    181 "Input a line symbol" (0 -> IfFound) Set Plain, 1, "22.0", machine line_read::j181_input_symbol();
    182 "Input line data term (0)" (1 -> Always(1)) Set Plain, 1, "22.0", machine line_read::j182_input_data_term();
    183 "Set (0) to the next blank" (1 -> Always(1)) Set Plain, 1, "22.0", machine line_read::j183_to_j185_scan(Sought::Blank);
    184 "Set (0) to the next non-blank" (1 -> Always(1)) Set Plain, 1, "22.0", machine line_read::j183_to_j185_scan(Sought::NonBlank);
    185 "Set (1) to the next occurrence of character (0)" (2 -> Always(1)) Set Plain, 1, "22.0", machine line_read::j183_to_j185_scan(Sought::Character);
    186 "Input a line character" (0 -> IfFound) Set Plain, 1, "22.0", machine line_read::j186_input_character();
    189 "Transfer a field to line (0)" (1 -> Always(0)) Set Plain, 1, "22.0", machine line_read::j189_transfer_field();
    190 "Input the P of cell (0)" (1 -> Always(1)) Safe Plain, 1, "23.0", machine partial_words::j190_to_j193_input_part(WordPart::P);
    191 "Input the Q of cell (0)" (1 -> Always(1)) Safe Plain, 1, "23.0", machine partial_words::j190_to_j193_input_part(WordPart::Q);
    192 "Input the SYMB of cell (0)" (1 -> Always(1)) Safe Plain, 1, "23.0", machine partial_words::j190_to_j193_input_part(WordPart::Symb);
    193 "Input the LINK of cell (0)" (1 -> Always(1)) Safe Plain, 1, "23.0", machine partial_words::j190_to_j193_input_part(WordPart::Link);
    194 "Set (1) to be the P of cell (0)" (2 -> Always(0)) Safe Plain, 1, "23.0", machine partial_words::j194_to_j197_set_part(WordPart::P);
    195 "Set (1) to be the Q of cell (0)" (2 -> Always(0)) Safe Plain, 1, "23.0", machine partial_words::j194_to_j197_set_part(WordPart::Q);
    196 "Set (1) to be the SYMB of cell (0)" (2 -> Always(0)) Safe Plain, 1, "23.0", machine partial_words::j194_to_j197_set_part(WordPart::Symb);
    197 "Set (1) to be the LINK of cell (0)" (2 -> Always(0)) Safe Plain, 1, "23.0", machine partial_words::j194_to_j197_set_part(WordPart::Link);
    200 "Locate the (0)th symbol on list (1)" (2 -> Always(1)) Set Plain, 1, "24.0", called lists::j200_locate_nth();
    201 "Erase routine (0)" (1 -> Always(0)) Safe Plain, 1, "24.0", machine routines::j201_erase_routine();
    202 "Print the post mortem and continue" (0 -> Always(0)) Safe Plain, 1, "24.0", machine routines::j202_print_post_mortem();
}
