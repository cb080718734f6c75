//! The limits that keep any input from exhausting the host. `docs/limits.md` explains them.

/// Bytes in one input file.
pub const FILE_BYTES: u64 = 128 << 20;

/// Cards in one job stream, after every `$INCLUDE`.
pub const CARDS: usize = 1_000_000;

/// Levels of parentheses and negation in a formula.
pub const FORMULA_NESTING: usize = 200;
