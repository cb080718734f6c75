//! `iplv proofs`, which checks the proofs in a prover's output.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::compare::printouts::PrintoutFlags;
use super::{Outcome, Status, print, report, warn_if_superseded};
use crate::diagnostic::Diagnostic;
use crate::host::output::OutputFile;
use crate::host::read_bytes;
use crate::logic::check::{self, Report, Theorem};
use crate::logic::draw::Picture;
use crate::logic::formula::Notation;
use crate::logic::table;

/// Check each proof that a theorem prover printed.
///
/// Reads output in the Logic Theorist's layout, and checks that each step follows by the rule it
/// names. The status is 1 if a proof is invalid; a theorem with no proof is no fault.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  iplv run decks/principia.deck | iplv proofs - --modern")]
pub struct Arguments {
    /// A whole listing, the output of `run` or a transcribed printout; `-` is standard input
    listing: PathBuf,
    /// Write a JSON object for each theorem, one to a line
    #[arg(long)]
    json: bool,
    /// Show formulas in modern notation
    #[arg(long)]
    modern: bool,
    /// Show only this theorem, step by step; a leading * may be left off
    #[arg(long, value_name = "NAME")]
    theorem: Option<String>,
    /// Draw that theorem's proof, or else which theorem uses which, in a .svg or .dot file
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    flags: PrintoutFlags,
}

pub fn execute(arguments: Arguments) -> Outcome {
    let file: &str = &arguments.listing.to_string_lossy();
    let checked = check::check_file(
        file,
        &read_bytes(&arguments.listing)?,
        &arguments.flags.options(),
    )?;
    warn_if_superseded(&arguments.listing);
    let chosen: Vec<&Theorem> =
        choose(&checked, arguments.theorem.as_deref()).map_err(|error| error.in_file(file))?;
    if let Some(path) = &arguments.out {
        let picture = match arguments.theorem {
            Some(_) => Picture::of_proof(&checked, chosen[0], arguments.notation()),
            None => Picture::of_uses(&checked, arguments.notation()),
        };
        draw(&picture, path, &arguments.listing)?;
    }
    checked.findings.iter().for_each(|finding| report(finding));
    print(|out| write(out, &arguments, &checked, &chosen))?;
    let is_faulty = chosen.iter().any(|theorem| theorem.fault().is_some())
        || checked.findings.iter().any(Diagnostic::is_error);
    Ok(Status::success_if(!is_faulty))
}

impl Arguments {
    fn notation(&self) -> Notation {
        if self.modern {
            Notation::Modern
        } else {
            Notation::Printed
        }
    }
}

/// The theorems of that name, or all of them: one at least.
fn choose<'a>(checked: &'a Report, name: Option<&str>) -> Result<Vec<&'a Theorem>, Diagnostic> {
    let all: Vec<&Theorem> = checked.theorems().collect();
    let (Some(first), Some(last)) = (all.first(), all.last()) else {
        let error = Diagnostic::error("no-proofs", "it has no line TO PROVE, and so no proofs")
            .help("give the listing or printout of a theorem prover, not its deck");
        return Err(error);
    };
    let Some(name) = name else {
        return Ok(all);
    };
    let is_named = |theorem: &&Theorem| {
        let printed = theorem.name().trim_start_matches('*');
        printed.eq_ignore_ascii_case(name.trim_start_matches('*'))
    };
    let named: Vec<&Theorem> = all.iter().copied().filter(is_named).collect();
    if named.is_empty() {
        let range = format!("its theorems run from {} to {}", first.name(), last.name());
        let message = format!("it has no theorem {name}");
        return Err(Diagnostic::error("no-such-theorem", message).note(range));
    }
    Ok(named)
}

fn write(
    out: &mut impl Write,
    arguments: &Arguments,
    checked: &Report,
    chosen: &[&Theorem],
) -> io::Result<()> {
    let notation = arguments.notation();
    if arguments.json {
        for theorem in chosen {
            table::write_json(out, checked, theorem, notation)?;
        }
    } else if arguments.theorem.is_some() {
        for theorem in chosen {
            table::write_proof(out, checked, theorem, notation)?;
        }
    } else {
        table::write_table(out, checked, notation)?;
    }
    Ok(())
}

fn draw(picture: &Picture, path: &Path, listing: &Path) -> Result<(), Diagnostic> {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    let text = match extension.to_str() {
        Some("svg") => picture.svg(),
        Some("dot" | "gv") => picture.dot(),
        _ => {
            let error = Diagnostic::error("unknown-form", "the name must end in .svg or .dot");
            return Err(error.in_file(path.to_string_lossy()));
        }
    };
    OutputFile::new(path, &[listing])?.write(|out| out.write_all(text.as_bytes()))
}
