//! `iplv lsp`.

use std::io::{self, BufWriter};
use std::path::PathBuf;
use std::sync::mpsc;
use std::thread;

use super::check::read_accepted;
use super::library::LibraryFlags;
use super::reading::ReadFlags;
use super::{Outcome, Status};
use crate::lsp::{MessageReader, Server, Stage, Workspace};

/// Messages that may be read ahead. It is small, since each may hold a whole document.
const READ_AHEAD: usize = 4;

/// Help an editor with decks, as a language server on standard input and output
///
/// The editor gets the findings of `check` as you type, their fixes, hover, definitions,
/// references, an outline, completion and colouring by field. You do not run this command
/// yourself: docs/editors.md has the lines that make Neovim, Helix or Emacs start it.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  iplv lsp --library ipl-v-logic-theorist")]
pub struct Arguments {
    /// Pass over the findings listed in FILE, as `check` does
    #[arg(long, value_name = "FILE")]
    accept: Vec<PathBuf>,

    /// Some editors give this flag unasked. The server has no other channel
    #[arg(long, hide = true)]
    stdio: bool,

    #[command(flatten)]
    library: LibraryFlags,

    #[command(flatten)]
    reading: ReadFlags,
}

pub fn execute(arguments: Arguments) -> Outcome {
    let accepted = read_accepted(&arguments.accept)?;
    let (library, options) = (arguments.library.open(), arguments.reading.options());
    let mut server = Server::new(Workspace::new(library, options, accepted));

    // A thread reads ahead, so that a change is not checked when a later one is already waiting.
    let (sender, messages) = mpsc::sync_channel(READ_AHEAD);
    thread::spawn(move || {
        MessageReader::new(io::stdin().lock()).try_for_each(|it| sender.send(it).ok())
    });
    let mut out = BufWriter::new(io::stdout().lock());
    while let Ok(first) = messages.recv() {
        for message in std::iter::once(first).chain(messages.try_iter()) {
            server.handle(message, &mut out)?;
            if let Stage::Exited { was_shut_down } = server.stage {
                return Ok(Status::success_if(was_shut_down));
            }
        }
        server.publish(&mut out)?;
    }
    Ok(Status::Success)
}
