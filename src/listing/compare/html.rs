//! The comparison as one HTML page, with the two sides in columns.

use std::io::{self, Write};
use std::ops::Range;

use maud::{Markup, html};

use super::report::{lookalikes, usage};
use super::side::{Side, SideLine};
use super::{Agreement, Comparison, Row};
use crate::listing::markup::{close_page, escaped, open_page};
use crate::listing::typed::indentation;
use crate::text::counted;

const STYLE: &str = include_str!("report.css");
/// In a longer comparison, lines that are the same are shown only near one that is not.
const MOST_ROWS_IN_FULL: usize = 5000;
const CONTEXT: usize = 3;
const LONGEST_TIP: usize = 240;
const NARROWEST: usize = 40;

/// The state of the page while its rows are written.
struct HtmlReport<'a> {
    comparison: &'a Comparison,
    /// The indentation that all lines share, which is left out.
    margin: isize,
    /// For each [`Agreement`], how many rows have it and how many of those are written.
    totals: [usize; 4],
    written: [usize; 4],
}

pub fn write_html(comparison: &Comparison, out: &mut dyn Write) -> io::Result<()> {
    let mut report = HtmlReport {
        comparison,
        margin: least_indentation(comparison),
        totals: Agreement::ALL.map(|agreement| comparison.count(agreement)),
        written: [0; 4],
    };
    let (listing, printout) = (&comparison.listing.file, &comparison.printout.file);
    open_page(out, &format!("{listing} against {printout}"), STYLE)?;
    writeln!(out, "{}", report.head().0)?;
    report.write_rows(out)?;
    close_page(out)
}

/// The name of a file, and the notes on how it was read.
fn described(side: &Side) -> Markup {
    html! { (escaped(&side.file)) @for note in &side.notes { br; "\u{2003}" (escaped(note)) } }
}

impl HtmlReport<'_> {
    /// The result, the counts, and the entries of the allow file.
    fn head(&self) -> Markup {
        let comparison = self.comparison;
        let differences = match comparison.differences() {
            0 => "No differences".to_owned(),
            count => counted(count, "difference"),
        };
        html! {
            header {
                p.kicker { "IPL-V comparison" }
                h1 { (differences) " in " (counted(comparison.rows.len(), "line")) }
                p.facts {
                    "Listing: " (described(&comparison.listing)) br;
                    "Printout: " (described(&comparison.printout)) br;
                    "The label beside a marked line leads to the next of its kind."
                }
            }
            nav {
                @for (kind, count) in Agreement::ALL.into_iter().zip(self.totals).rev() {
                    @if count == 0 || kind == Agreement::Same { span { (kind.counted(count)) } }
                    @else {
                        a class=(format!("{kind:?}")) href={ "#" (kind.label()) "-1" } { (kind.counted(count)) }
                    }
                }
            }
            @if !comparison.uses.is_empty() {
                section.allowances {
                    h2 { "Allowed" }
                    ol {
                        @for (entry, &uses) in comparison.allowances.entries.iter().zip(&comparison.uses) {
                            li class=(format!("{:?}", entry.agreement())) {
                                b { (entry.kind()) " at " (escaped(&entry.place.to_string())) ": " (usage(uses)) }
                                p { (escaped(&entry.reason.join(" "))) }
                            }
                        }
                    }
                }
            }
        }
    }

    fn write_rows(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let comparison = self.comparison;
        let widths = comparison.rows.iter().map(|row| self.width(row));
        let columns = widths.max().unwrap_or(0).max(NARROWEST) + 1;
        writeln!(
            out,
            "<main><div class=\"rows\" style=\"--columns:{columns}\">"
        )?;

        let mut pages: [Option<u32>; 2] = [None; 2];
        let shown = (0..comparison.rows.len()).map(|index| self.is_shown(index));
        let rows: Vec<(bool, &Row)> = shown.zip(&comparison.rows).collect();
        for run in rows.chunk_by(|a, b| a.0 == b.0) {
            if let [(false, _), ..] = run {
                let lines = counted(run.len(), "line");
                writeln!(out, "<div class=\"gap\">{lines} the same</div>")?;
                continue;
            }
            for (_, row) in run {
                let turn = page_turn(comparison.lines(row.pair), &mut pages);
                writeln!(out, "{}{}", turn.0, self.row(row).0)?;
            }
        }
        writeln!(out, "</div></main>")
    }

    fn is_shown(&self, index: usize) -> bool {
        let rows = &self.comparison.rows;
        let near = &rows[index.saturating_sub(CONTEXT)..rows.len().min(index + CONTEXT + 1)];
        rows.len() <= MOST_ROWS_IN_FULL || near.iter().any(|r| r.agreement != Agreement::Same)
    }

    /// How many blanks to leave out before each line of a row. A negative number adds blanks.
    fn margins(&self, row: &Row) -> [isize; 2] {
        [self.margin, self.margin + row.margin]
    }

    fn width(&self, row: &Row) -> usize {
        let lines = self.comparison.lines(row.pair).into_iter();
        let width = |(line, margin): (Option<&SideLine>, isize)| {
            Some(line?.text.chars().count().saturating_add_signed(-margin))
        };
        let widths = lines.zip(self.margins(row)).filter_map(width);
        widths.max().unwrap_or(0)
    }

    /// A row that is marked has an anchor, and a label that leads to the next of its kind.
    fn row(&mut self, row: &Row) -> Markup {
        let (kind, label) = (row.agreement as usize, row.agreement.label());
        self.written[kind] += 1;
        let (this, total) = (self.written[kind], self.totals[kind]);
        let anchor = (row.agreement != Agreement::Same).then(|| format!("{label}-{this}"));
        // The reason is cut short, since a long one on every masked row would swell the page.
        let tip = row.allowances.last().map(|&entry| {
            let reason = &self.comparison.allowances.entries[entry].reason;
            let characters = reason.iter().flat_map(|line| line.chars().chain([' ']));
            escaped(String::from_iter(characters.take(LONGEST_TIP)).trim_end())
        });
        let (marks, margins) = (self.comparison.marks(row), self.margins(row));
        html! {
            div class=(format!("row {:?}", row.agreement)) id=[anchor.as_deref()] title=[tip] {
                @if anchor.is_some() { a href={ "#" (label) "-" (this % total + 1) } title="Next" { (label) } }
                @for (side, line) in self.comparison.lines(row.pair).into_iter().enumerate() {
                    @if let Some(line) = line {
                        i { (line.number) }
                        code { (marked(&line.text, margins[side], &marks.faults[side], &marks.fields[side])) }
                    } @else { i {} code {} }
                }
                @if row.agreement == Agreement::Different {
                    @for note in lookalikes(self.comparison, row) { small { (escaped(&note)) } }
                }
            }
        }
    }
}

/// The least indentation of any line on either side, in the listing's columns.
fn least_indentation(comparison: &Comparison) -> isize {
    let indentations = |row: &Row| {
        let lines = comparison.lines(row.pair).into_iter().zip([0, row.margin]);
        lines.filter_map(|(line, margin)| Some(indentation(&line?.text) as isize - margin))
    };
    let rows = comparison.rows.iter();
    rows.flat_map(indentations).min().unwrap_or(0)
}

/// A heading, if either side has come to a new page since `pages` was last updated.
fn page_turn(lines: [Option<&SideLine>; 2], pages: &mut [Option<u32>; 2]) -> Markup {
    let now = [0, 1].map(|side| lines[side].map(|line| line.page).or(pages[side]));
    html! {
        @if std::mem::replace(pages, now) != now {
            div.page {
                @for (side, page) in ["Listing", "Printout"].into_iter().zip(now) {
                    span { (side) @if let Some(page) = page { ", page " (page) } }
                }
            }
        }
    }
}

/// A line without its margin, with its faults and its masked fields marked.
fn marked(text: &str, margin: isize, faults: &[Range<usize>], fields: &[Range<usize>]) -> Markup {
    let mut columns: Vec<_> = text.chars().map(|c| (c, Agreement::Same)).collect();
    for (agreement, ranges) in [(Agreement::Masked, fields), (Agreement::Different, faults)] {
        for column in ranges.iter().cloned().flatten() {
            columns[column].1 = agreement;
        }
    }
    html! {
        (" ".repeat(margin.min(0).unsigned_abs()))
        @for run in columns[margin.max(0).unsigned_abs()..].chunk_by(|a, b| a.1 == b.1) {
            @let text = escaped(&String::from_iter(run.iter().map(|column| column.0)));
            @match run[0].1 {
                Agreement::Same => { (text) }
                Agreement::Masked => { mark.Masked { (text) } }
                _ => { mark { (text) } }
            }
        }
    }
}
