//! Tells the user of the doubts and of the rows that were set aside.

use std::io::{self, IsTerminal};

use super::transcript::{ScannedCard, Transcript};
use crate::cli::report;
use crate::diagnostic::{Diagnostic, Severity};
use crate::scan::{Doubt, Row, RowKind};
use crate::text::counted;
use crate::text::selection::span;

/// A terminal shows this many doubts, and this many notes. A file or a pipe gets them all.
const MOST_ON_TERMINAL: usize = 8;

/// The other readings that a finding names. The doubts file and the review have them all.
const MOST_READINGS: usize = 3;

/// The characters that a note quotes from a row.
const LONGEST_QUOTATION: usize = 48;

/// Reports the notes first, so that the doubts are what stays on the screen.
pub fn report_rows(transcript: &Transcript<'_>) {
    let cards: Vec<ScannedCard<'_>> = transcript.scanned_cards().collect();
    if cards.is_empty() {
        let error = Diagnostic::error("no-cards", "none of its rows is a card")
            .help("for a printout, add --text; --review OUT.html shows each row, and can make cards of them");
        return report(&error.in_file(transcript.page_names()[0].file.clone()));
    }
    let in_file = |finding: Diagnostic, row: &Row| {
        finding.in_file(transcript.page_names()[row.page].file.clone())
    };
    let page = |row: &Row| transcript.page_names()[row.page].number;

    let runs = transcript
        .rows
        .chunk_by(|one, next| one.page == next.page && one.kind == next.kind);
    let set_aside = runs.filter_map(|run| Some(in_file(set_aside(page(&run[0]), run)?, &run[0])));
    report_some(
        set_aside.collect(),
        "note of rows set aside",
        "notes of rows set aside",
    );

    let (mut minor, mut major) = (Vec::new(), Vec::new());
    for card in &cards {
        for doubt in card.doubts {
            let list = if doubt.affects_run() {
                &mut major
            } else {
                &mut minor
            };
            list.push(in_file(doubtful(page(card.row), card, doubt), card.row));
        }
    }
    if !io::stderr().is_terminal() {
        minor.iter().for_each(|note| report(note));
    }
    report_some(major, "doubt", "doubts");
}

/// The line that ends the findings.
pub fn summary(transcript: &Transcript<'_>) -> String {
    let cards = transcript.scanned_cards().count();
    let pages = transcript.page_names().len();
    let mut parts = vec![format!(
        "{} from {}",
        counted(cards, "card"),
        counted(pages, "page")
    )];
    let doubtful = transcript.doubtful_cards();
    let minor = transcript
        .scanned_cards()
        .filter(|card| !card.doubts.is_empty())
        .count()
        - doubtful;
    let set_aside = transcript.rows.len() - cards;
    parts.extend((set_aside > 0).then(|| format!("{} set aside", counted(set_aside, "row"))));
    parts.push(if doubtful > 0 {
        format!("{} in doubt", counted(doubtful, "card"))
    } else {
        "no card in doubt".to_owned()
    });
    parts.extend((minor > 0).then(|| format!("{minor} with an unsure comment or ID")));
    parts.join(", ")
}

fn report_some(findings: Vec<Diagnostic>, one: &str, many: &str) {
    let most = if io::stderr().is_terminal() {
        MOST_ON_TERMINAL
    } else {
        usize::MAX
    };
    findings
        .iter()
        .take(most)
        .for_each(|finding| report(finding));
    if let left @ 1.. = findings.len().saturating_sub(most) {
        let noun = if left == 1 { one } else { many };
        report(&format!(
            "... and {left} more {noun}; `2> findings.txt` keeps them all"
        ));
    }
}

/// One note for a run of rows of the same kind, if they are set aside.
fn set_aside(page: usize, run: &[Row]) -> Option<Diagnostic> {
    let (first, last) = (&run[0], &run[run.len() - 1]);
    let RowKind::SetAside(kind) = first.kind else {
        return None;
    };
    let words = first.text.split_whitespace().collect::<Vec<_>>().join(" ");
    let quotation: String = words.chars().take(LONGEST_QUOTATION).collect();
    let more = if run.len() > 1 || quotation != words {
        " ..."
    } else {
        ""
    };
    let rows = if run.len() > 1 { "rows" } else { "row" };
    let numbers = span(&(first.number..last.number + 1));
    let message = format!("page {page}, {rows} {numbers}: {kind}: {quotation}{more}");
    Some(Diagnostic::new(Severity::Note, "set-aside", message))
}

/// A doubt that could change the run is a warning that shows its card. Any other takes one line.
fn doubtful(page: usize, card: &ScannedCard<'_>, doubt: &Doubt) -> Diagnostic {
    let (first, width) = (*doubt.columns.start(), doubt.columns.clone().count());
    let quoted = |text: &str| {
        if text.trim().is_empty() {
            "blank".to_owned()
        } else {
            format!("`{}`", text.trim())
        }
    };
    let read: String = card.text.chars().skip(first - 1).take(width).collect();
    let others: Vec<String> = doubt
        .others
        .iter()
        .take(MOST_READINGS)
        .map(|other| quoted(&other.text))
        .collect();
    let others = if others.is_empty() {
        String::new()
    } else {
        format!(", or else {}", others.join(" or "))
    };
    let message = format!(
        "page {page}, row {}, card {}: {} is read as {}{others}: {}",
        card.row.number,
        card.number,
        doubt.field.heading(),
        quoted(&read),
        doubt.reason
    );
    if doubt.affects_run() {
        Diagnostic::warning("doubt", message)
            .showing(card.text)
            .columns(first, width)
    } else {
        Diagnostic::new(Severity::Note, "minor-doubt", message)
    }
}
