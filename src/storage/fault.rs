//! The ways in which an operation on storage can go wrong.

use super::Address;

/// What has gone wrong. It is small and `Copy`, since every step of the interpreter may return it.
/// `machine::messages` puts it into words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    NoSpace,
    /// H0, H1 or a cell of the generator hideout was restored once too often.
    Empty(Address),
    Ring,
    /// The job has done all the work that it is allowed.
    WorkLimit,
    /// A system cell was to be erased.
    Protected(Address),
    /// The termination symbol, or another of the absolute internals, was to be changed.
    Unwritable,
    AlreadyErased(Address),
    /// The head of a structure that is on auxiliary storage was met. Nothing has been changed.
    Filed(Address),
    /// A cell that is no routine was to be executed.
    Undefined(Address),
    /// A cell is not what a process takes it for.
    NotA(Expected, Address),
    /// The integer that this system cell names has no meaning there.
    OutOfRange(Address),
    Overflow,
    DivideCheck,
    /// J173 met a block that was written from somewhere else.
    WrongBlock,
}

/// What a process needed a cell to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    DataTerm,
    Number,
    Integer,
    List,
    Routine,
    Block,
    WorkingCell,
    Prefix,
    Unit,
    RegionalCell,
    AuxiliarySystem,
}
