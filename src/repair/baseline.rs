//! A real run of one version of the deck, from loading on, compared as `iplv compare` would.

use super::Problem;
use super::runner::Runner;
use super::version::Version;
use crate::device::{PrintedLine, Spacing};
use crate::diagnostic::Diagnostic;
use crate::listing::compare::{Agreement, CompareOptions, ComparedRow, Comparison};
use crate::listing::paper::Carriage;

/// The cycles between two looks at the printer, in a run that has only just printed.
pub const LEAST_SLICE: u64 = 500;
/// A run is stopped once it has printed twice the lines of the printout, and this many more.
const SPARE_LINES: usize = 1000;
/// A silence this many times as long as any before it is taken for a loop.
const SILENCES: u64 = 20;

/// A printed line, with the effort that the run took to get to it from the line before.
pub struct TimedLine {
    pub line: PrintedLine,
    pub silence: u64,
    /// A cycle soon after it was printed.
    pub cycle: u64,
}

/// How well a version does. A greater score is better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score {
    /// Whether there is no difference at all, and the job has ended well.
    pub is_match: bool,
    pub lines_matched: usize,
    /// The index of the card that the loader refused, or `usize::MAX` if it refused none.
    pub cards_loaded: usize,
}

pub struct Baseline {
    pub version: Version,
    /// The job where it ended, or where it was given up.
    pub end: Runner,
    pub lines: Vec<TimedLine>,
    /// The effort since the last line.
    pub last_silence: u64,
    pub rows: Vec<ComparedRow>,
    pub warnings: Vec<Diagnostic>,
    /// For each line of the text that was compared, the index of its first strike in `lines`.
    first_strikes: Vec<usize>,
}

/// How many cards a job got through its loader, in the form of [`Score::cards_loaded`].
pub fn cards_loaded(runner: &Runner, version: &Version) -> usize {
    let Some(error) = runner.loading_error() else {
        return usize::MAX;
    };
    let index = error.place.as_ref().and_then(|it| version.index_of(it));
    index.unwrap_or(0)
}

pub fn differs(row: &ComparedRow) -> bool {
    row.agreement == Agreement::Different
}

impl Baseline {
    /// Runs a version. It is given up as a loop after a silence that is longer than `patience` and
    /// out of all proportion to the earlier ones.
    pub fn new(problem: &Problem, version: Version, patience: u64) -> Result<Self, Diagnostic> {
        let ends = problem.printout.1.iter().filter(|it| b"\n\r".contains(it));
        let most_lines = 2 * ends.count() + SPARE_LINES;
        let mut end = Runner::start(&problem.settings, &version.job);
        let mut lines: Vec<TimedLine> = Vec::new();
        let (mut printed_at, mut patience) = (end.effort(), patience);
        while end.ending.is_none()
            && lines.len() < most_lines
            && end.effort() - printed_at <= patience
        {
            for line in end.advance(LEAST_SLICE + (end.effort() - printed_at) / 8) {
                let silence = end.effort() - std::mem::replace(&mut printed_at, end.effort());
                patience = patience.max(SILENCES * silence);
                let cycle = end.cycles();
                lines.push(TimedLine {
                    line,
                    silence,
                    cycle,
                });
            }
        }

        let (text, first_strikes) = listing(&lines);
        let options = CompareOptions {
            printout: problem.options,
            listing_carriage: Some(Carriage::None),
        };
        let files = [("the run", text.as_bytes()), problem.printout];
        let (comparison, warnings) =
            Comparison::of_files(files, problem.allowances.clone(), &options)?;
        Ok(Baseline {
            version,
            last_silence: end.effort() - printed_at,
            end,
            lines,
            rows: comparison.into_rows(),
            warnings,
            first_strikes,
        })
    }

    pub fn score(&self) -> Score {
        let has_ended_well = self.end.ending.is_some() && self.end.errors().is_empty();
        let is_matched = |row: &&ComparedRow| row.printout.is_some() && !differs(row);
        Score {
            is_match: has_ended_well && !self.rows.iter().any(differs),
            lines_matched: self.rows.iter().filter(is_matched).count(),
            cards_loaded: cards_loaded(&self.end, &self.version),
        }
    }

    pub fn printout_lines(&self) -> usize {
        self.rows.iter().filter(|it| it.printout.is_some()).count()
    }

    /// The first row that differs, after the printout's line `passed`. If none does, it is the
    /// number of rows.
    pub fn departure(&self, passed: u32) -> usize {
        let is_passed = |row: &ComparedRow| {
            let line = row.printout.as_ref();
            line.is_some_and(|line| line.number <= passed)
        };
        let first = self.rows.iter().rposition(is_passed).map_or(0, |at| at + 1);
        let found = self.rows[first..].iter().position(differs);
        found.map_or(self.rows.len(), |at| first + at)
    }

    /// How many lines the run had printed before a row.
    pub fn printed_before(&self, row: usize) -> usize {
        let next = self.rows[row..].iter().find_map(|it| it.listing.as_ref());
        let first_strike = next.and_then(|it| self.first_strikes.get(it.number as usize - 1));
        first_strike.copied().unwrap_or(self.lines.len())
    }

    /// The longest silence before one of the first `lines` lines.
    pub fn longest_silence(&self, lines: usize) -> u64 {
        let silences = self.lines.iter().take(lines).map(|line| line.silence);
        silences.max().unwrap_or(0)
    }
}

fn listing(lines: &[TimedLine]) -> (String, Vec<usize>) {
    let (mut text, mut first_strikes) = (String::new(), Vec::new());
    for (index, TimedLine { line, .. }) in lines.iter().enumerate() {
        if index == 0 || line.spacing != Spacing::Overprint {
            first_strikes.push(index);
        }
        text += match line.spacing {
            _ if index == 0 => "",
            Spacing::Overprint => "\r",
            Spacing::NewPage => "\n\x0c",
            Spacing::Single | Spacing::Double => "\n",
        };
        text += &line.text;
    }
    (text + "\n", first_strikes)
}
