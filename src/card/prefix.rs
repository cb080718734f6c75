//! The values of P and Q, the two octal digits that stand before SYMB in a word.

/// In an instruction P is the operation on the designated symbol S (manual 3.11). In a data term
/// it is the type (1.7).
pub mod p {
    pub const EXECUTE: u8 = 0;
    pub const INPUT: u8 = 1;
    pub const OUTPUT: u8 = 2;
    pub const RESTORE: u8 = 3;
    pub const PRESERVE: u8 = 4;
    pub const REPLACE: u8 = 5;
    pub const COPY: u8 = 6;
    pub const BRANCH: u8 = 7;

    pub const INTEGER: u8 = 0;
    pub const FLOATING: u8 = 1;
    pub const ALPHANUMERIC: u8 = 2;
    pub const OCTAL: u8 = 3;

    /// In the head of a data list, this is the mark that J137 makes (12.2).
    pub const PROCESSED: u8 = 1;
}

/// In an instruction Q says how SYMB designates S (manual 3.10). In data it is the kind of word
/// (12.0). The last two values mark, in both, a head whose list is on auxiliary storage.
pub mod q {
    pub const DIRECT: u8 = 0;
    pub const INDIRECT: u8 = 1;
    pub const DOUBLY_INDIRECT: u8 = 2;
    pub const START_TRACE: u8 = 3;
    pub const CONTINUE_TRACE: u8 = 4;
    pub const PRIMITIVE: u8 = 5;

    pub const REGIONAL: u8 = 0;
    pub const TERM: u8 = 1;
    pub const LOCAL: u8 = 2;
    pub const INTERNAL: u8 = 4;
    pub const NEGATIVE_TERM: u8 = 5;

    pub const FAST_AUXILIARY: u8 = 6;
    pub const SLOW_AUXILIARY: u8 = 7;
}
