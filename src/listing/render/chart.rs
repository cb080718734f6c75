//! A small chart of the cycle statistics, read from the listing's own text.

use std::cmp::Reverse;
use std::io::{self, Write};

use indicatif::HumanCount;

use super::fanfold::{Fanfold, Sheet, SheetGroup};
use crate::device::page::Section;
use crate::listing::markup::escaped;

const MOST_BARS: usize = 8;
/// How each table's title starts in the listing, and its caption in the chart.
const TABLES: [(&str, &str); 2] = [
    ("BUSIEST ROUTINES", "Busiest routines, by instructions"),
    ("CALLS OF EACH PROCESS", "Processes called most"),
];

#[derive(Default)]
struct Chart<'a> {
    cycles: Option<u64>,
    tables: [Vec<Bar<'a>>; 2],
}

/// A row of a table: `J60  1204  LOCATE NEXT SYMBOL`.
struct Bar<'a> {
    name: &'a str,
    count: u64,
    title: &'a str,
}

/// One for each job whose statistics are among the sheets.
pub fn write_charts(
    fanfold: &Fanfold,
    groups: &[SheetGroup],
    out: &mut dyn Write,
) -> io::Result<()> {
    for group in groups {
        if group.section == Some(Section::Statistics) {
            Chart::read(&fanfold.sheets[group.sheets.clone()]).write(out)?;
        }
    }
    Ok(())
}

impl<'a> Chart<'a> {
    fn read(sheets: &'a [Sheet]) -> Chart<'a> {
        let mut chart = Chart::default();
        let mut table: Option<usize> = None;
        for strike in sheets.iter().flat_map(|sheet| &sheet.strikes) {
            let line = strike.text.trim_ascii();
            if let Some(figure) = line.strip_prefix("CYCLES .") {
                chart.cycles = figure.trim_start_matches(['.', ' ']).parse().ok();
            } else if let Some(index) = TABLES.iter().position(|it| line.starts_with(it.0)) {
                table = Some(index);
            } else if let Some(index) = table.filter(|_| strike.text.starts_with(' ')) {
                chart.tables[index].extend(Bar::read(line));
            }
        }
        for bars in &mut chart.tables {
            bars.sort_by_key(|bar| Reverse(bar.count));
            bars.truncate(MOST_BARS);
        }
        chart
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.cycles.is_none() && self.tables.iter().all(Vec::is_empty) {
            return Ok(());
        }
        writeln!(out, "<section class=\"chart\"><h2>Cycle statistics</h2>")?;
        if let Some(cycles) = self.cycles {
            writeln!(
                out,
                "<p class=\"total\"><b>{}</b> cycles</p>",
                HumanCount(cycles)
            )?;
        }
        for (bars, (_, caption)) in self.tables.iter().zip(TABLES) {
            let Some(longest) = bars.first() else {
                continue;
            };
            writeln!(out, "<table><caption>{caption}</caption>")?;
            for bar in bars {
                bar.write(longest.count, out)?;
            }
            writeln!(out, "</table>")?;
        }
        writeln!(out, "</section>")
    }
}

impl<'a> Bar<'a> {
    fn read(line: &'a str) -> Option<Bar<'a>> {
        let (name, rest) = line.split_once(' ')?;
        let rest = rest.trim_ascii();
        let (count, title) = rest.split_once(' ').unwrap_or((rest, ""));
        Some(Bar {
            name,
            count: count.parse().ok()?,
            title: title.trim_ascii(),
        })
    }

    fn write(&self, longest: u64, out: &mut dyn Write) -> io::Result<()> {
        let percent: f64 = 100.0 * self.count as f64 / longest.max(1) as f64;
        writeln!(
            out,
            "<tr title=\"{}\"><th>{}</th><td><div style=\"width:{percent:.0}%\"></div></td>\
             <td>{}</td></tr>",
            escaped(self.title),
            escaped(self.name),
            HumanCount(self.count)
        )
    }
}
