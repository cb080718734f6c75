//! `iplv scan`.

mod findings;
mod reading;
mod transcript;

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};

use super::{Error, Outcome, Status, print, report};
use crate::diagnostic::{Diagnostic, Severity, printable};
use crate::files::Files;
use crate::host::output::OutputFile;
use crate::host::{Disk, read_text};
use crate::scan::page_texts;
use crate::text::selection::Selection;
use crate::transcribe::doubts;
use reading::ReadPages;
use transcript::Transcript;

/// Transcribe cards from scanned pages
///
/// The cards go to standard output. Each doubtful field is a finding on standard error, with its
/// page, its row and its other readings. Doubts leave the status 0.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  iplv scan report.pdf --pages 129-184 --review review.html > program.deck\n  \
    iplv scan report.pdf --pages 82-107 --text > printout.txt"
)]
pub struct Arguments {
    /// Scans as PDF, PNG, TIFF, JPEG or JPEG 2000, in order; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Read only these pages, such as 7, 7-12 or 7-; they are counted through all the files
    #[arg(long, value_name = "RANGE", allow_hyphen_values = true)]
    pages: Option<Selection>,

    /// Give each page as it stands, in place of cards; this is for a printout
    #[arg(long, conflicts_with = "review")]
    text: bool,

    /// Also write a web page on which to check and correct each card against the scan
    #[arg(long, value_name = "OUT.html")]
    review: Option<PathBuf>,

    /// The folder for the doubts file, which `iplv repair` reads
    #[arg(long, value_name = "DIR", default_value = "spool")]
    spool: PathBuf,
}

pub fn execute(arguments: Arguments) -> Outcome {
    let inputs: Vec<&Path> = arguments.files.iter().map(PathBuf::as_path).collect();
    let review = arguments
        .review
        .as_ref()
        .map(|path| OutputFile::new(path, &inputs))
        .transpose()?;
    let mut read = ReadPages::of(&arguments.files, arguments.pages, review.is_some())?;
    if read.pages.is_empty() {
        let last = read
            .findings
            .pop()
            .expect("a file that gives no page says why");
        read.findings.iter().for_each(|finding| report(finding));
        return Err(last.into());
    }
    read.findings.iter().for_each(|finding| report(finding));

    let mut has_errors = read.findings.iter().any(Diagnostic::is_error);
    if arguments.text {
        print(|out| out.write_all(page_texts(&read.pages).join("\x0c").as_bytes()))?;
    } else {
        has_errors |= !write_cards(&arguments, &Transcript::of(&read), review)?;
    }
    match read.file_error {
        Some(error) => Err(error.into()),
        None => Ok(Status::success_if(!has_errors)),
    }
}

/// Writes the cards with all that goes with them, and says whether there were any.
fn write_cards(
    arguments: &Arguments,
    transcript: &Transcript<'_>,
    review: Option<OutputFile>,
) -> Result<bool, Error> {
    let cards = transcript.cards();
    print(|out| cards.iter().try_for_each(|card| writeln!(out, "{card}")))?;
    findings::report_rows(transcript);

    let name = stem(&arguments.files[0]);
    let path = arguments
        .spool
        .join(format!("{name}.{}", doubts::EXTENSION));
    if let Some(finding) = save_doubts(&path, transcript) {
        report(&finding.in_file(path.to_string_lossy()));
    }
    if let Some(review) = review {
        review.write(|out| transcript.review(&name).write(out))?;
    }
    let next_step = match &arguments.review {
        Some(path) => format!(
            "; open {} to check them",
            printable(&path.to_string_lossy())
        ),
        None if transcript.doubtful_cards() > 0 => {
            "; --review OUT.html shows them beside the scan".to_owned()
        }
        None => String::new(),
    };
    if !cards.is_empty() {
        report(&(findings::summary(transcript) + &next_step));
    }
    Ok(!cards.is_empty())
}

/// The name that the doubts file and the downloaded deck take from the first scan.
fn stem(first: &Path) -> String {
    let stem = first.file_stem().filter(|&stem| stem != "-");
    printable(&stem.unwrap_or(OsStr::new("scan")).to_string_lossy())
}

/// Writes the doubts file, and gives what is to be said of it.
///
/// A long report is often scanned a range at a time, so the file keeps its doubts about other pages.
fn save_doubts(path: &Path, transcript: &Transcript<'_>) -> Option<Diagnostic> {
    let earlier = path.is_file().then(|| {
        read_text(path)
            .and_then(|text| doubts::read("", &text))
            .ok()
    });
    let mut all = earlier.flatten().unwrap_or_default();
    let (new, had_doubts) = (transcript.doubts(), !all.is_empty());
    if new.is_empty() && !had_doubts {
        return None;
    }
    all.retain(|doubt| !transcript.has_page(&doubt.file, doubt.page));
    let has_new = !new.is_empty();
    all.extend(new);

    let mut text = Vec::new();
    match doubts::write(&all, &mut text).and_then(|()| Disk.write(path, &text)) {
        Ok(()) => has_new.then(|| {
            Diagnostic::new(
                Severity::Note,
                "doubts-saved",
                "the other readings are kept here for `iplv repair`",
            )
        }),
        Err(cause) => Some(
            Diagnostic::warning(
                "unwritable",
                format!("cannot keep the doubts here: {}", cause.kind()),
            )
            .help("name another folder with --spool; only `iplv repair` needs this file"),
        ),
    }
}
