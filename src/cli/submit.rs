//! `iplv submit`.

use super::Outcome;
use crate::diagnostic::Diagnostic;

#[derive(clap::Args)]
pub struct Arguments {}

pub fn execute(_arguments: Arguments) -> Outcome {
    Err(Diagnostic::error("unbuilt", "this command is not built yet").into())
}
