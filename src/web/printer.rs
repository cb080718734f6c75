//! Runs the jobs of a deck a slice at a time, and hands over their listings sheet by sheet.

use std::collections::HashSet;
use std::io::Write;

use serde_json::{Value, json};

use super::{Answer, Products, finding, out_of_turn, written};
use crate::diagnostic::Diagnostic;
use crate::forms::text_from_bytes;
use crate::listing::paper::{Carriage, paper_lines};
use crate::listing::render::{Drawing, Fanfold, Format};
use crate::{Deck, Installation, Run, Statistics};

/// A slice takes some hundredths of a second, after which the page may ask for a stop.
const CYCLES_A_SLICE: u64 = 1_000_000;

/// A deck whose jobs are being run in order.
pub struct Submission {
    installation: Installation,
    deck: Deck,
    /// The index of the job that is running, or is to run next.
    job: usize,
    printing: Option<Printing>,
    /// The names, without endings, that the files of the earlier jobs have.
    stems: HashSet<String>,
}

/// A job that is running, and how much of its listing is on finished sheets.
struct Printing {
    run: Run,
    finished_bytes: usize,
    finished_sheets: usize,
}

impl Submission {
    pub fn new(installation: Installation, deck: Deck) -> Submission {
        Submission {
            installation,
            deck,
            job: 0,
            printing: None,
            stems: HashSet::new(),
        }
    }

    /// The jobs that will run, and what is wrong outside them.
    pub fn receipt(&self) -> Value {
        json!({
            "jobs": Value::from_iter(self.deck.jobs().iter().map(|job| job.name())),
            "findings": finding::list(&self.deck.stream.findings),
        })
    }

    /// Runs one slice. A stop ends the job with a post mortem, and cancels the jobs after it.
    pub fn advance(&mut self, is_stopping: bool, products: &mut Products) -> Answer {
        let (index, jobs) = (self.job, self.deck.jobs());
        let job = jobs
            .get(index)
            .ok_or_else(|| out_of_turn("the jobs have all ended"))?;
        let printing = self.printing.get_or_insert_with(|| Printing {
            run: self.installation.start(job),
            finished_bytes: 0,
            finished_sheets: 0,
        });
        if is_stopping {
            printing.run.interrupt();
        }
        printing.run.advance(CYCLES_A_SLICE);
        let mut progress = json!({
            "job": index,
            "cycles": printing.run.cycles(),
            "firstSheet": printing.finished_sheets,
            "end": null,
        });
        progress["sheets"] = printing.tear_off()?;

        if let Some(statistics) = printing.run.statistics() {
            let stem = unused_stem(&job.file_stem(), &mut self.stems);
            *products = spool(&stem, &printing.run, statistics, &self.installation)?;
            progress["end"] = json!({
                "statistics": statistics,
                "findings": finding::list(printing.run.findings().iter().map(|it| &it.0)),
                "listing": products[0].0,
            });
            self.printing = None;
            self.job = if is_stopping { jobs.len() } else { index + 1 };
        }
        progress["isLast"] = (self.job == jobs.len()).into();
        Ok(progress)
    }
}

impl Printing {
    /// The sheets since the last that was finished. The last of them may yet get more lines.
    fn tear_off(&mut self) -> Answer {
        let rest = &self.run.listing()[self.finished_bytes..];
        let fanfold = fanfold("listing", rest)?;
        if let Some(form_feed) = rest.rfind('\x0c') {
            self.finished_bytes += form_feed + 1;
            self.finished_sheets += fanfold.sheets.len() - 1;
        }
        let sheets = fanfold.sheets.iter().map(|sheet| {
            let strikes = sheet.strikes.iter();
            let strikes = strikes.map(|it| json!([fanfold.first_line + it.line, it.text]));
            json!({
                "section": sheet.heading().map_or("", |heading| heading.section.title()),
                "strikes": Value::from_iter(strikes),
            })
        });
        Ok(sheets.collect())
    }
}

fn fanfold(file: &str, listing: &str) -> Result<Fanfold, Diagnostic> {
    Fanfold::feed(file, &paper_lines(file, listing, Carriage::None)?)
}

/// Two jobs of one name get the stems `name` and `name-2`.
fn unused_stem(name: &str, used: &mut HashSet<String>) -> String {
    let (mut stem, mut number) = (name.to_owned(), 1);
    while !used.insert(stem.clone()) {
        number += 1;
        stem = format!("{name}-{number}");
    }
    stem
}

/// The files that `iplv submit` would spool for a job, the listing first.
fn spool(
    stem: &str,
    run: &Run,
    statistics: &Statistics,
    installation: &Installation,
) -> Result<Products, Diagnostic> {
    let figures = written(|out| writeln!(out, "{}", serde_json::to_string_pretty(statistics)?))?;
    let cards: String = run.punched().iter().flat_map(|card| [card, "\n"]).collect();
    let mut files = vec![
        (format!("spool/{stem}.lst"), run.listing().into()),
        (format!("spool/{stem}.json"), figures),
    ];
    files.extend((!cards.is_empty()).then(|| (format!("spool/{stem}.pch"), cards.into())));
    for name in run.tapes_written() {
        files.extend(
            installation
                .tape(&name)
                .map(|tape| (format!("spool/{name}"), tape)),
        );
    }
    Ok(files)
}

/// Draws a spooled listing on green-bar paper.
pub fn pdf(file: &str, listing: &[u8], products: &mut Products) -> Answer {
    let drawing = Drawing::Listing(fanfold(file, &text_from_bytes(listing, None)?)?);
    let name = format!("{}.pdf", file.trim_end_matches(".lst"));
    products.push((name, written(|out| drawing.write(Format::Pdf, out))?));
    Ok(Value::Null)
}
