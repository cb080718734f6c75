//! The limits that keep any input from exhausting the host. `docs/limits.md` explains them.

/// Bytes in one input file.
pub const FILE_BYTES: u64 = 128 << 20;

/// Bytes in one scanned file.
pub const SCAN_BYTES: u64 = 512 << 20;

/// Pages in one scanned file.
pub const SCAN_PAGES: usize = 10_000;

/// Pixels in one image or page. A sheet of fanfold paper at 600 dots an inch has 59 million.
pub const IMAGE_PIXELS: usize = 100_000_000;

/// Bytes that one image may unpack to.
pub const IMAGE_BYTES: usize = 400 << 20;

/// Cards in one job stream, after every `$INCLUDE`.
pub const CARDS: usize = 1_000_000;

/// Lines in a listing or printout that is read back. It is twice what a job may usually print.
pub const LISTING_LINES: usize = 2_000_000;

/// Levels of parentheses and negation in a formula.
pub const FORMULA_NESTING: usize = 200;

/// Files open at once through `$INCLUDE`.
pub const INCLUDE_DEPTH: usize = 16;

/// The most that `--cells` takes. An address has 26 bits.
pub const CELLS: u32 = 60_000_000;

/// Cells that regions and blocks may take together.
pub const RESERVED_CELLS: u32 = 4_000_000;

/// Words on auxiliary storage, beyond the size of main storage.
pub const AUXILIARY_WORDS: usize = 16_000_000;

/// The work that a job may do for each cycle it is allowed, in steps along a list.
pub const WORK_A_CYCLE: u64 = 4;

/// The work that a job may do however few cycles it is allowed.
pub const LEAST_WORK: u64 = 50_000_000;

/// The limits on one job that a user may set. A job that passes one fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The cells of available space before loading, in place of the deck's own choice.
    pub cells: Option<u32>,
    /// The cycles that it may run.
    pub cycles: u64,
    /// The lines that it may print.
    pub lines: u64,
    /// The cards that it may punch.
    pub punched_cards: u64,
    /// The size of one tape, in MiB.
    pub tape_mebibytes: u64,
}

impl Limits {
    pub(crate) const USUAL: Limits = Limits {
        cells: None,
        cycles: 200_000_000,
        lines: 1_000_000,
        punched_cards: 1_000_000,
        tape_mebibytes: 128,
    };
}
