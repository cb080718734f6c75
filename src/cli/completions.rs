//! `iplv completions`, which writes completions for a shell.

use std::io::{self, Write};

use clap::CommandFactory;

use super::{Outcome, Status};

/// Write a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(iplv completions bash)")]
pub struct Arguments {
    /// The shell to write it for
    shell: clap_complete::Shell,
}

pub fn execute(arguments: Arguments) -> Outcome {
    // The generator panics on a failed write, so it is given memory to write to.
    let mut script: Vec<u8> = Vec::new();
    clap_complete::generate(
        arguments.shell,
        &mut super::Arguments::command(),
        "iplv",
        &mut script,
    );
    io::stdout().write_all(&script)?;
    Ok(Status::Success)
}
