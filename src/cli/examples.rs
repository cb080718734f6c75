//! `iplv examples`, which writes out the decks that are built into the program.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::{Outcome, Status, report};
use crate::diagnostic::{Diagnostic, printable};
use crate::host::output::OutputFile;

/// Every file under decks/, by its path there. build.rs makes the list.
const SHIPPED: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/decks.rs"));

/// What to try first: a command, a shipped file, and what it does.
const SUGGESTIONS: [(&str, &str, &str); 4] = [
    (
        "submit",
        "principia.deck",
        "prove theorems, and spool the listing",
    ),
    ("run", "tutorial/1-first-card.deck", "the smallest program"),
    ("debug", "hanoi.deck", "step through a recursion"),
    (
        "scan",
        "scans/fibonacci.png",
        "read cards from a scanned page",
    ),
];

/// Write the decks that come with iplv to a folder
///
/// A file that is there already and differs from ours is kept as it is, with a warning.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  iplv examples decks")]
pub struct Arguments {
    /// The folder, which is made if need be
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Written,
    Same,
    Kept,
}

pub fn execute(Arguments { folder }: Arguments) -> Outcome {
    let fates: Vec<Fate> = SHIPPED
        .iter()
        .map(|(name, contents)| deliver(&folder.join(name), contents))
        .collect::<Result<_, Diagnostic>>()?;
    let count = |fate: Fate| fates.iter().filter(|&&met| met == fate).count();

    let mut out = BufWriter::new(io::stdout().lock());
    let (written, all) = (count(Fate::Written), fates.len());
    write!(out, "Wrote {written} of {all} files to {}", quoted(&folder))?;
    for (fate, words) in [
        (Fate::Same, "there already"),
        (Fate::Kept, "changed, and kept"),
    ] {
        if count(fate) > 0 {
            write!(out, "; {} {words}", count(fate))?;
        }
    }
    writeln!(out, ". Try:")?;
    for (command, file, purpose) in SUGGESTIONS {
        let line = format!("iplv {command} {}", quoted(&folder.join(file)));
        writeln!(out, "  {line:46}  # {purpose}")?;
    }
    out.flush()?;
    Ok(Status::Success)
}

fn deliver(path: &Path, contents: &[u8]) -> Result<Fate, Diagnostic> {
    if path.symlink_metadata().is_ok() {
        let is_as_long = |file: fs::Metadata| file.is_file() && file.len() == contents.len() as u64;
        if path.metadata().is_ok_and(is_as_long) && fs::read(path).is_ok_and(|it| it == contents) {
            return Ok(Fate::Same);
        }
        let warning = Diagnostic::warning("kept", "it differs from the shipped file, and is kept")
            .help("to get the shipped one, move this away and run the command again");
        report(&warning.in_file(path.to_string_lossy()));
        return Ok(Fate::Kept);
    }
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder).map_err(|cause| {
        Diagnostic::error("unwritable", format!("cannot make this folder: {cause}"))
            .in_file(folder.to_string_lossy())
            .help("name a folder that can be written")
    })?;
    OutputFile::new(path, &[])?.write(|out| out.write_all(contents))?;
    Ok(Fate::Written)
}

/// A path as a shell takes it.
fn quoted(path: &Path) -> String {
    let text = printable(&path.to_string_lossy());
    let is_plain = |character: char| character.is_alphanumeric() || "/._-:".contains(character);
    if text.chars().all(is_plain) {
        text
    } else {
        format!("'{}'", text.replace('\'', "'\\''"))
    }
}
