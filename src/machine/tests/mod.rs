//! The machine and the loader in memory, held against the manual.
//!
//! `cases/` has a table for each family of processes, which [`table_of_cases`] explains and runs.

mod census;
mod clauses;
mod deck;
mod figures;
mod harness;
mod lines;
mod loader;
mod monitor;
mod notation;
mod numbered;
mod overlays;
mod part_one;
mod properties;
mod reference;
mod table_of_cases;
mod traps;
mod walks;
