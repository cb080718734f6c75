//! Formulas of the propositional calculus, and a checker for proofs in the Logic Theorist's layout.
//!
//! It reads printed text only, and shares nothing with the machine that printed it.
//! `printout` turns lines into attempts, `check` judges each with `rules` and `truth`, and `table`
//! and `draw` show the result.

pub mod check;
pub mod draw;
pub mod formula;
mod knowledge;
mod parse;
pub mod printout;
mod rules;
mod slips;
pub mod table;
mod terms;
mod truth;

#[cfg(test)]
mod properties;
