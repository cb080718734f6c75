//! A 1960s batch installation for IPL-V.
//!
//! The product is the `iplv` command; `docs/architecture.md` maps the modules behind it.

mod bcd;
mod card;
mod cli;
mod debug;
mod device;
mod diagnostic;
mod job;
mod limits;
mod listing;
mod loader;
mod logic;
mod machine;
mod output;
#[cfg(test)]
mod seeded;
mod storage;
mod text;
mod transcribe;

pub use cli::command_line;
