//! Reads the pages of the user's files, and says why any of them gives no text.

use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressStyle};

use crate::diagnostic::{Diagnostic, Severity, printable};
use crate::host::scans::{PageName, for_each_page};
use crate::pages::DecodeError;
use crate::review::Strips;
use crate::scan::{GreyImage, Page, Unreadable, read_page};
use crate::text::selection::{Selection, span};

/// The pages that could be read. The first three lists go together.
#[derive(Default)]
pub struct ReadPages {
    pub pages: Vec<Page>,
    pub names: Vec<PageName>,
    /// This is empty unless a review was asked for.
    pub strips: Vec<Strips>,
    /// Why the other pages and files were not read.
    pub findings: Vec<Diagnostic>,
    /// If some pages were read but a file was not, the error that the command ends with.
    pub file_error: Option<Diagnostic>,
}

/// Why a page gives no text.
#[derive(PartialEq)]
enum Failure {
    Decode(DecodeError),
    Unreadable(Unreadable),
    Panicked,
}

impl ReadPages {
    pub fn of(
        files: &[PathBuf],
        selection: Option<Selection>,
        cuts_strips: bool,
    ) -> Result<ReadPages, Diagnostic> {
        let wanted =
            selection.map_or(Ok(0..usize::MAX), |pages| pages.within(usize::MAX, "page"))?;
        let style =
            ProgressStyle::with_template("{spinner} {wide_msg}").expect("the template is valid");
        let progress = ProgressBar::new_spinner().with_style(style);
        // A panic on a page becomes a finding that names the page, so its own message is not wanted.
        let usual_hook = panic::take_hook();
        panic::set_hook(Box::new(|_| {}));
        let scans = for_each_page(files, wanted, |name, image| {
            let PageName {
                file,
                number,
                pages_in_file,
            } = name;
            progress.set_message(format!(
                "{}: page {number} of {pages_in_file}",
                printable(file)
            ));
            progress.tick();
            read(&image.map_err(Failure::Decode)?, cuts_strips)
        });
        panic::set_hook(usual_hook);
        progress.finish_and_clear();

        if let Some(selection) = selection.filter(|_| scans.file_errors.is_empty()) {
            let last = files[files.len() - 1].to_string_lossy();
            selection
                .within(scans.page_count, "page")
                .map_err(|error| error.in_file(last))?;
        }
        let mut read = ReadPages::default();
        let mut failures = Vec::new();
        for (name, outcome) in scans.pages {
            match outcome {
                Ok((page, strips)) => {
                    read.pages.push(page);
                    read.names.push(name);
                    read.strips.extend(strips);
                }
                Err(failure) => failures.push((name, failure)),
            }
        }
        let are_alike = |(one, why): &(PageName, Failure),
                         (next, next_why): &(PageName, Failure)| {
            one.file == next.file && one.number + 1 == next.number && why == next_why
        };
        let has_pages = !read.pages.is_empty();
        read.findings = failures
            .chunk_by(are_alike)
            .map(|run| finding(run, has_pages))
            .collect();
        read.findings.extend(scans.file_errors.iter().cloned());
        if has_pages && !scans.file_errors.is_empty() {
            read.file_error = read.findings.pop();
        }
        Ok(read)
    }
}

fn read(image: &GreyImage, cuts_strips: bool) -> Result<(Page, Option<Strips>), Failure> {
    let work = AssertUnwindSafe(|| {
        let page = read_page(image).map_err(Failure::Unreadable)?;
        let strips = cuts_strips.then(|| Strips::cut(image, &page));
        Ok((page, strips))
    });
    panic::catch_unwind(work).unwrap_or(Err(Failure::Panicked))
}

/// One finding for a run of pages that fail alike.
///
/// A report has blank pages, plates and prose among its listings, so those are no error if any
/// page was read.
fn finding(run: &[(PageName, Failure)], has_pages: bool) -> Diagnostic {
    let (name, failure) = &run[0];
    let mild = |severity| if has_pages { severity } else { Severity::Error };
    let (severity, code, cause, help) = match failure {
        Failure::Decode(error @ DecodeError::Typeset) => (
            mild(Severity::Warning),
            error.code(),
            error.to_string(),
            error.help(),
        ),
        Failure::Decode(error) => (
            Severity::Error,
            error.code(),
            error.to_string(),
            error.help(),
        ),
        Failure::Unreadable(why @ Unreadable::Blank) => (
            mild(Severity::Note),
            "blank-page",
            why.to_string(),
            why.help(),
        ),
        Failure::Unreadable(why) => (
            mild(Severity::Warning),
            "no-listing",
            why.to_string(),
            why.help(),
        ),
        Failure::Panicked => (
            Severity::Error,
            "internal",
            "iplv failed on it, which is a fault of iplv".to_owned(),
            "report the fault with this page; a cropped or rescaled copy may be read",
        ),
    };
    let pages = if run.len() == 1 {
        "page"
    } else {
        "each of pages"
    };
    let message = format!(
        "{pages} {}: {cause}",
        span(&(name.number..name.number + run.len()))
    );
    let finding = Diagnostic::new(severity, code, message).in_file(name.file.clone());
    if severity == Severity::Note {
        finding
    } else {
        finding.help(help)
    }
}
