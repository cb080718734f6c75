//! A small chart of the cycle statistics, read from the listing's own text.

use std::cmp::Reverse;

use maud::{Markup, html};

use super::fanfold::Sheet;
use crate::listing::markup::escaped;
use crate::text::with_commas;

const MOST_BARS: usize = 8;
/// How each table's title starts in the listing, and its caption in the chart.
const TABLES: [(&str, &str); 2] = [
    ("BUSIEST ROUTINES", "Busiest routines, by instructions"),
    ("CALLS OF EACH PROCESS", "Processes called most"),
];

/// A row of a table: `J60  1204  LOCATE NEXT SYMBOL`.
struct Bar<'a> {
    name: &'a str,
    count: u64,
    title: &'a str,
}

/// The chart for the sheets of one job's statistics. It is empty if they hold no figures.
pub fn chart(sheets: &[Sheet]) -> Markup {
    let mut cycles: Option<u64> = None;
    let mut tables: [Vec<Bar>; 2] = Default::default();
    let mut current = None;
    for strike in sheets.iter().flat_map(|sheet| &sheet.strikes) {
        let line = strike.text.trim_ascii();
        if let Some(figure) = line.strip_prefix("CYCLES .") {
            cycles = figure.trim_start_matches(['.', ' ']).parse().ok();
        } else if let Some(index) = TABLES.iter().position(|it| line.starts_with(it.0)) {
            current = Some(index);
        } else if let Some(index) = current.filter(|_| strike.text.starts_with(' ')) {
            tables[index].extend(bar(line));
        }
    }
    for bars in &mut tables {
        bars.sort_by_key(|bar| Reverse(bar.count));
    }
    html! {
        @if cycles.is_some() || tables.iter().any(|bars| !bars.is_empty()) {
            section.chart {
                h2 { "Cycle statistics" }
                @if let Some(cycles) = cycles { p.total { b { (with_commas(cycles)) } " cycles" } }
                @for (bars, (_, caption)) in tables.iter().zip(TABLES) {
                    @if let Some(longest) = bars.first() {
                        table {
                            caption { (caption) }
                            @for bar in bars.iter().take(MOST_BARS) { (row(bar, longest.count)) }
                        }
                    }
                }
            }
        }
    }
}

fn bar(line: &str) -> Option<Bar<'_>> {
    let (name, rest) = line.split_once(' ')?;
    let rest = rest.trim_ascii();
    let (count, title) = rest.split_once(' ').unwrap_or((rest, ""));
    let (count, title) = (count.parse().ok()?, title.trim_ascii());
    Some(Bar { name, count, title })
}

fn row(bar: &Bar, longest: u64) -> Markup {
    let percent = 100.0 * bar.count as f64 / longest.max(1) as f64;
    html! {
        tr title=(escaped(bar.title)) {
            th { (escaped(bar.name)) }
            td { div style=(format!("width:{percent:.0}%")) {} }
            td { (with_commas(bar.count)) }
        }
    }
}
