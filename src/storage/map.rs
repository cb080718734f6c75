//! The memory map. The addresses that Fig. 1 of the manual shows are kept.
//!
//! ```text
//!     0 -    63  the termination symbol and the absolute internal symbols
//!    64 - 21999  regions and blocks in card order, then available space
//! 22000 - 22199  regions that the loader defines by itself, and the first lists of W23 and W26
//! 22200 - 24999  the system: its own cells, H0 at 24574, W0 at 24587, J0 at 24760
//! 25000 - 32767  cells for symbols beyond their regions
//! 32768 -        more blocks and available space, if a job asks for them
//! ```

use super::Address;

pub const FIRST_CELL: Address = Address(64);
pub const END_OF_LOW_STORAGE: Address = Address(22_000);
pub const HIGH_STORAGE: Address = Address(32_768);
/// Storage is never smaller, so any 16 bits name a cell. It is larger only if a job asks for more.
pub const USUAL_CELLS: usize = 1 << 16;

/// The first symbol of each undeclared region, by its character's code.
pub const AUTOMATIC_REGIONS: Address = Address(22_000);
/// The first lists of W26 and W23 are the program's to change or erase.
pub const TRAP_LIST: Address = Address(22_070);
pub const POST_MORTEM_LIST: Address = Address(22_080);
pub const DOLLAR_REGION: Address = Address(22_100);
pub const DOLLAR_CELLS: u32 = 100;
/// Each region's control word is at this plus the code of its character.
pub const REGION_CONTROL_WORDS: Address = Address(22_200);
/// The integer that Wn names at first is this plus n.
pub const SYSTEM_TERMS: Address = Address(22_300);
/// Its LINK counts the columns of the standard print line's last word that lie beyond the line.
pub const STANDARD_LINE_SPARE: Address = Address(22_399);
/// The control word of the standard print line, whose words follow it.
pub const STANDARD_LINE: Address = Address(22_400);

/// The cells withheld from H2 for its trap.
pub const RESERVE: Address = Address(22_500);
/// What J17 records of each generator in context.
pub const HIDEOUT: Address = Address(22_501);
/// What J18 has taken out of context while a subprocess runs.
pub const CONTEXTS: Address = Address(22_502);
/// The subprocess of each of J100-J103 that is under way.
pub const SUBPROCESSES: Address = Address(22_503);
/// The place that each of those generators has reached.
pub const POSITIONS: Address = Address(22_504);
pub const GENERATOR_STACKS: [Address; 4] = [HIDEOUT, CONTEXTS, SUBPROCESSES, POSITIONS];

/// Where J173 leaves the first word of a block that is not the one asked for.
pub const TAPE_CONTROL_WORD: Address = Address(22_505);

pub const H0: Address = Address(24_574);
pub const H1: Address = H0.plus(1);
pub const H2: Address = H0.plus(2);
pub const H3: Address = H0.plus(3);
pub const H4: Address = H0.plus(4);
pub const H5: Address = H0.plus(5);
pub const H_CELLS: u32 = 6;
pub const W_CELLS: u32 = 44;
pub const J_CELLS: u32 = 210;

pub const STRAY_CELLS: Address = Address(25_000);

pub const fn w(number: u32) -> Address {
    Address(24_587 + number)
}

pub const fn j(number: u32) -> Address {
    Address(24_760 + number)
}

/// J0, which a system cell names when the program has given it no routine.
pub const NO_OPERATION: Address = j(0);
/// H5 holds J3 for minus, and J4 for plus.
pub const MINUS: Address = j(3);
pub const PLUS: Address = j(4);

// Most of the W's from W10 on hold the name of an integer or routine. The manual writes 1W25 for
// what W25 names.
pub const RANDOM_NUMBER: Address = w(10);
pub const REMAINDER: Address = w(11);
pub const MONITOR_START: Address = w(12);
pub const MONITOR_END: Address = w(13);
pub const EXTERNAL_INTERRUPT: Address = w(14);
pub const POST_MORTEM_ROUTINE: Address = w(15);
pub const INPUT_MODE: Address = w(16);
pub const OUTPUT_MODE: Address = w(17);
pub const READ_UNIT: Address = w(18);
pub const WRITE_UNIT: Address = w(19);
pub const PRINT_UNIT: Address = w(20);
pub const PRINT_COLUMN: Address = w(21);
pub const PRINT_SPACING: Address = w(22);
pub const POST_MORTEM: Address = w(23);
pub const PRINT_LINE: Address = w(24);
pub const ENTRY_COLUMN: Address = w(25);
pub const ERROR_TRAP: Address = w(26);
pub const TRAP_ADDRESS: Address = w(27);
pub const TRAP_SYMBOL: Address = w(28);
pub const MONITOR_POINT: Address = w(29);
pub const FIELD_LENGTH: Address = w(30);
pub const TRACE_MODE: Address = w(31);
pub const RESERVED_SPACE: Address = w(32);
pub const TRAP_CYCLE: Address = w(33);
pub const CURRENT_SPACE: Address = w(34);
/// These are the first of four cells for each kind of auxiliary storage.
pub const SLOW_AUXILIARY: Address = w(35);
pub const FAST_AUXILIARY: Address = w(39);
pub const FORMAT: Address = w(43);
pub const MONITOR_ROUTINES: [Address; 4] = [w(12), w(13), w(14), w(15)];

/// The n of a cell that is Jn, or a primitive of the system's own. Other cells give a larger number.
pub const fn j_number(cell: Address) -> u32 {
    cell.0.wrapping_sub(j(0).0)
}

/// Whether a cell is one that no program may erase.
pub const fn is_system(cell: Address) -> bool {
    cell.0 < FIRST_CELL.0 || (cell.0 >= REGION_CONTROL_WORDS.0 && cell.0 < STRAY_CELLS.0)
}
