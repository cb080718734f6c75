//! The real binary on the project's own files, a module a subject.

#[path = "../support/mod.rs"]
mod support;

mod check;
mod compare;
mod debug;
mod processes;
mod proofs;
mod prover;
mod punch;
mod reading;
mod render;
mod tutorial;
mod verify;
