//! The report on standard output: each difference side by side, the allowances, then the counts.

use std::io::{self, Write};
use std::ops::Range;

use super::side::SideLine;
use super::{Agreement, Comparison, Row};
use crate::diagnostic::printable;
use crate::listing::typed::indentation;
use crate::text::counted;
use crate::text::lookalike::Lookalike;

pub fn write_report(comparison: &Comparison, out: &mut dyn Write) -> io::Result<()> {
    for (label, side) in [
        ("listing: ", &comparison.listing),
        ("printout:", &comparison.printout),
    ] {
        writeln!(out, "{label} {}", printable(&side.file))?;
        for note in &side.notes {
            writeln!(out, "    {}", printable(note))?;
        }
    }
    writeln!(out)?;
    for row in comparison.rows_that(Agreement::Different) {
        write_difference(comparison, row, out)?;
    }
    for (entry, &uses) in comparison.allowances.entries.iter().zip(&comparison.uses) {
        let place = printable(&entry.place.to_string());
        writeln!(out, "{} at {place}: {}", entry.kind(), usage(uses))?;
        for line in &entry.reason {
            writeln!(out, "    {line}")?;
        }
    }
    if !comparison.uses.is_empty() {
        writeln!(out)?;
    }
    let page_marks = comparison.listing.page_marks() + comparison.printout.page_marks();
    if page_marks > 0 {
        writeln!(out, "{} passed over", counted(page_marks, "page number"))?;
    }
    writeln!(out, "{}", counts(comparison))
}

pub fn usage(uses: usize) -> String {
    match uses {
        0 => "not needed".to_owned(),
        _ => counted(uses, "line"),
    }
}

fn counts(comparison: &Comparison) -> String {
    let lines = counted(comparison.rows.len(), "line");
    let kinds = Agreement::ALL.map(|kind| kind.counted(comparison.count(kind)));
    let mut counts = format!("{lines}: {}", kinds.join(", "));
    let differences = || comparison.rows_that(Agreement::Different);
    let ours = differences().filter(|r| r.pair.printout.is_none()).count();
    let theirs = differences().filter(|r| r.pair.listing.is_none()).count();
    if ours + theirs > 0 {
        counts += &format!(" ({ours} only in the listing, {theirs} only in the printout)");
    }
    counts
}

fn write_difference(comparison: &Comparison, row: &Row, out: &mut dyn Write) -> io::Result<()> {
    let lines = comparison.lines(row.pair);
    let [our_faults, their_faults] = comparison.marks(row).faults;
    let [our_lead, their_lead] = leads(lines, row.margin);
    let left = half("listing", lines[0], &our_faults, our_lead);
    let right = half("printout", lines[1], &their_faults, their_lead);

    let widths = left.iter().map(|text| text.chars().count());
    let width = widths.max().unwrap_or(0);
    for (left, right) in left.iter().zip(&right) {
        writeln!(out, "{}", format!("{left:width$} | {right}").trim_end())?;
    }
    for note in lookalikes(comparison, row) {
        writeln!(out, "{note}")?;
    }
    writeln!(out)
}

/// Names each character of a differing row that only looks like one that a printer has.
pub fn lookalikes(comparison: &Comparison, row: &Row) -> Vec<String> {
    let texts = comparison.lines(row.pair).map(SideLine::text_or_nothing);
    let mut notes = Vec::new();
    for (index, side) in ["listing", "printout"].into_iter().enumerate() {
        let (text, other) = (texts[index], texts[1 - index]);
        let count = |text: &str, character: char| text.matches(character).count();
        for lookalike in text.chars().filter_map(Lookalike::of) {
            let note = format!("the {side} has {lookalike}; {}", lookalike.help());
            let character = lookalike.character;
            if !notes.contains(&note) && count(text, character) > count(other, character) {
                notes.push(note);
            }
        }
    }
    notes
}

/// The blanks to show before each line: only the indentation that differs.
fn leads(lines: [Option<&SideLine>; 2], margin: isize) -> [usize; 2] {
    let [Some(ours), Some(theirs)] = lines else {
        return [0, 0];
    };
    let surplus = indentation(&theirs.text) as isize - indentation(&ours.text) as isize - margin;
    [surplus.min(0).unsigned_abs(), surplus.max(0).unsigned_abs()]
}

/// One side of a difference: its place, its text and the carets under it.
fn half(side: &str, line: Option<&SideLine>, faults: &[Range<usize>], lead: usize) -> [String; 3] {
    let Some(line) = line else {
        return [format!("not in the {side}"), String::new(), String::new()];
    };
    let start = indentation(&line.text);
    let text = " ".repeat(lead) + &line.text[start..];
    let mut carets = vec![' '; text.chars().count()];
    for column in faults.iter().cloned().flatten() {
        if let Some(shown) = (column + lead).checked_sub(start) {
            carets[shown] = '^';
        }
    }
    let place = format!("{side} line {}, page {}", line.number, line.page);
    [place, text, String::from_iter(carets)]
}
