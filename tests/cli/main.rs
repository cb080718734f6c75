//! The real binary on the project's own files, a module a subject.

#[path = "../support/mod.rs"]
mod support;

mod alter;
mod boundaries;
mod check;
mod compare;
mod debug;
mod faults;
mod jobs;
mod library;
mod lsp;
mod processes;
mod proofs;
mod prover;
mod punch;
mod reading;
mod released;
mod render;
mod repair;
mod scan;
mod tapes;
mod tutorial;
mod usage;
mod verify;
