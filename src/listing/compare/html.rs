//! The comparison as one HTML page, with the two sides in columns.

use std::io::{self, Write};
use std::ops::Range;

use super::judge::Marks;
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
    report.write_head(out)?;
    report.write_allowances(out)?;
    report.write_rows(out)?;
    close_page(out)
}

/// The name of a file, and the notes on how it was read.
fn described(side: &Side) -> String {
    let lines = std::iter::once(&side.file).chain(&side.notes);
    let lines: Vec<String> = lines.map(|line| escaped(line)).collect();
    lines.join("<br>&emsp;")
}

impl HtmlReport<'_> {
    fn write_head(&self, out: &mut dyn Write) -> io::Result<()> {
        let lines = counted(self.comparison.rows.len(), "line");
        let verdict = match self.comparison.differences() {
            0 => format!("No differences in {lines}"),
            count => format!("{} in {lines}", counted(count, "difference")),
        };
        writeln!(
            out,
            "<header><p class=\"kicker\">IPL-V comparison</p><h1>{verdict}</h1>\n\
             <p class=\"facts\">Listing: {}<br>Printout: {}<br>\
             The label beside a marked line leads to the next of its kind.</p></header>\n<nav>",
            described(&self.comparison.listing),
            described(&self.comparison.printout),
        )?;
        for agreement in Agreement::ALL.into_iter().rev() {
            let count = self.totals[agreement as usize];
            let (label, text) = (agreement.label(), agreement.counted(count));
            if count == 0 || agreement == Agreement::Same {
                writeln!(out, "<span>{text}</span>")?;
            } else {
                writeln!(
                    out,
                    "<a class=\"{agreement:?}\" href=\"#{label}-1\">{text}</a>"
                )?;
            }
        }
        writeln!(out, "</nav>")
    }

    fn write_allowances(&self, out: &mut dyn Write) -> io::Result<()> {
        let Comparison {
            allowances, uses, ..
        } = self.comparison;
        if uses.is_empty() {
            return Ok(());
        }
        writeln!(out, "<section class=\"allowances\"><h2>Allowed</h2><ol>")?;
        for (entry, &uses) in allowances.entries.iter().zip(uses) {
            writeln!(
                out,
                "<li class=\"{:?}\"><b>{} at {}: {}</b><p>{}</p></li>",
                entry.agreement(),
                entry.kind(),
                escaped(&entry.place.to_string()),
                usage(uses),
                escaped(&entry.reason.join(" ")),
            )?;
        }
        writeln!(out, "</ol></section>")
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
                write_page_turn(comparison.lines(row.pair), &mut pages, out)?;
                self.write_row(row, out)?;
            }
        }
        writeln!(out, "</div></main>")
    }

    fn is_shown(&self, index: usize) -> bool {
        let rows = &self.comparison.rows;
        let near = &rows[index.saturating_sub(CONTEXT)..rows.len().min(index + CONTEXT + 1)];
        rows.len() <= MOST_ROWS_IN_FULL || near.iter().any(|r| r.agreement != Agreement::Same)
    }

    /// The blanks to leave out before each line of a row; where negative, to put in.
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

    fn write_row(&mut self, row: &Row, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "<div class=\"row {:?}\"", row.agreement)?;
        if row.agreement == Agreement::Same {
            write!(out, ">")?;
        } else {
            self.write_link(row, out)?;
        }
        let marks = self.comparison.marks(row);
        let (lines, margins) = (self.comparison.lines(row.pair), self.margins(row));
        for (side, line) in lines.into_iter().enumerate() {
            match line {
                Some(line) => {
                    let text = marked(
                        &line.text,
                        margins[side],
                        &marks.faults[side],
                        &marks.fields[side],
                    );
                    write!(out, "<i>{}</i><code>{text}</code>", line.number)?;
                }
                None => write!(out, "<i></i><code></code>")?,
            }
        }
        if row.agreement == Agreement::Different {
            for note in lookalikes(self.comparison, row) {
                write!(out, "<small>{}</small>", escaped(&note))?;
            }
        }
        writeln!(out, "</div>")
    }

    /// Closes the tag of a marked row with its anchor and reasons, and links to the next like it.
    fn write_link(&mut self, row: &Row, out: &mut dyn Write) -> io::Result<()> {
        let (kind, label) = (row.agreement as usize, row.agreement.label());
        self.written[kind] += 1;
        let this = self.written[kind];
        let next = this % self.totals[kind] + 1;
        write!(out, " id=\"{label}-{this}\"")?;
        if let Some(&entry) = row.allowances.last() {
            // Cut short, since a long reason on every masked row would swell the page.
            let reason = &self.comparison.allowances.entries[entry].reason;
            let characters = reason.iter().flat_map(|line| line.chars().chain([' ']));
            let words: String = characters.take(LONGEST_TIP).collect();
            write!(out, " title=\"{}\"", escaped(words.trim_end()))?;
        }
        write!(
            out,
            "><a href=\"#{label}-{next}\" title=\"Next\">{label}</a>"
        )
    }
}

/// Of the lines of both sides, in the listing's columns.
fn least_indentation(comparison: &Comparison) -> isize {
    let indentations = |row: &Row| {
        let lines = comparison.lines(row.pair).into_iter().zip([0, row.margin]);
        lines.filter_map(|(line, margin)| Some(indentation(&line?.text) as isize - margin))
    };
    comparison
        .rows
        .iter()
        .flat_map(indentations)
        .min()
        .unwrap_or(0)
}

fn write_page_turn(
    lines: [Option<&SideLine>; 2],
    pages: &mut [Option<u32>; 2],
    out: &mut dyn Write,
) -> io::Result<()> {
    let now: [Option<u32>; 2] = [0, 1].map(|side| lines[side].map(|l| l.page).or(pages[side]));
    if now == *pages {
        return Ok(());
    }
    *pages = now;
    let [ours, theirs] =
        now.map(|page| page.map_or(String::new(), |page| format!(", page {page}")));
    writeln!(
        out,
        "<div class=\"page\"><span>Listing{ours}</span><span>Printout{theirs}</span></div>"
    )
}

/// A line without its margin, with its faults and its masked fields marked.
fn marked(text: &str, margin: isize, faults: &[Range<usize>], fields: &[Range<usize>]) -> String {
    let mut columns: Vec<(char, Option<&str>)> = text.chars().map(|c| (c, None)).collect();
    for (tag, ranges) in [("<mark class=\"Masked\">", fields), ("<mark>", faults)] {
        for column in ranges.iter().cloned().flatten() {
            columns[column].1 = Some(tag);
        }
    }
    let mut html = " ".repeat(margin.min(0).unsigned_abs());
    for run in columns[margin.max(0).unsigned_abs()..].chunk_by(|a, b| a.1 == b.1) {
        let text = escaped(&run.iter().map(|column| column.0).collect::<String>());
        match run[0].1 {
            Some(tag) => html += &format!("{tag}{text}</mark>"),
            None => html += &text,
        }
    }
    html
}
