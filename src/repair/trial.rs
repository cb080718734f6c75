//! Runs a changed machine against the printout, and judges each line as it is printed.
//!
//! Up to the departure a trial must print what the baseline did, and it is given up at its first
//! other line. From there on it is held against the printout itself.

use super::baseline::{Baseline, LEAST_SLICE, differs};
use super::promise::likeness;
use super::runner::Runner;
use crate::device::{PrintedLine, Spacing};
use crate::listing::as_seen;
use crate::listing::compare::{Agreement, Allowances, judge_line};
use crate::text::page_number::is_page_number;

/// A trial may take this many times as long as the baseline to print a line, and a little more.
const SLOWEST: u64 = 3;
const SPARE_EFFORT: u64 = 10_000;
/// The least silence that is allowed where the baseline gives no measure.
const LEAST_PATIENCE: u64 = 60_000;
/// A trial with a new wrong line at the departure is followed for this many lines more, unless this
/// many are wrong. That tells a wrong figure from a run that has lost its way.
const LOOK_AHEAD: usize = 32;
const MOST_WRONG: usize = 3;

/// What a trial should print.
pub struct Target {
    /// The baseline's lines before the departure, each with the silence allowed before it.
    agreed: Vec<(String, u64)>,
    /// The printout's lines from the departure on, each with whether it starts a page.
    wanted: Vec<(String, bool)>,
    /// Whether the baseline has each of those wrong.
    were_wrong: Vec<bool>,
    margin: isize,
    /// The silence allowed before each wanted line.
    pub patience: u64,
    /// Whether a line may be printed over, and so cannot be judged until the next one starts.
    overprints: bool,
    /// The baseline's own wrong line, once it has been judged.
    pub wrong_line: Option<String>,
}

/// How a trial first went wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Miss {
    /// It never did.
    None,
    Line(String),
    Failure,
    EarlyEnd,
    Silence,
}

#[derive(Clone, Debug)]
pub struct Outcome {
    /// The lines that were right before the miss. It is one more if there was no miss.
    pub reach: usize,
    pub miss: Miss,
    /// The cycle of the miss, which is exact only for a failure or an end.
    pub cycle: u64,
    /// The lines that were right after a miss at the departure.
    pub later: usize,
    /// The lines that were wrong from the miss on, each with its index among the wanted ones.
    pub wrong: Vec<(usize, String)>,
}

struct Judge<'a> {
    target: &'a Target,
    allowances: &'a Allowances,
    next: usize,
    margin: isize,
    /// The strikes of the line that is still to be judged, and whether it starts a page.
    pending: Option<(String, bool)>,
    outcome: Outcome,
    is_over: bool,
}

impl Target {
    pub fn new(baseline: &Baseline, departure: usize) -> Target {
        let printed = baseline.printed_before(departure);
        let agreed = baseline.lines[..printed].iter().map(|timed| {
            let allowed = SLOWEST * timed.silence + SPARE_EFFORT;
            (timed.line.text.clone(), allowed)
        });

        let (before, after) = baseline.rows.split_at(departure);
        let mut sheet = (before.iter().rev()).find_map(|row| Some(row.printout.as_ref()?.sheet));
        // The allow file may accept a line that only the printout has.
        let rows = after
            .iter()
            .filter(|it| it.listing.is_some() || differs(it));
        let were_wrong = rows
            .clone()
            .filter(|row| row.printout.is_some())
            .map(differs);
        let wanted = rows.filter_map(|row| row.printout.as_ref()).map(|line| {
            let starts_page = sheet.replace(line.sheet) != Some(line.sheet);
            (line.text.clone(), starts_page)
        });

        let has_ended = baseline.end.has_ended_itself() && printed == baseline.lines.len();
        let to_end = if has_ended { baseline.last_silence } else { 0 };
        let longest = baseline.longest_silence(printed + 1).max(to_end);
        let mut later_lines = baseline.lines.iter().skip(1);
        Target {
            agreed: agreed.collect(),
            wanted: wanted.collect(),
            were_wrong: were_wrong.collect(),
            margin: before.last().map_or(0, |row| row.margin),
            patience: LEAST_PATIENCE.max(SLOWEST * longest),
            wrong_line: None,
            overprints: later_lines.any(|it| it.line.spacing == Spacing::Overprint),
        }
    }

    /// The number of lines before the departure.
    pub fn agreed(&self) -> usize {
        self.agreed.len()
    }

    /// How many of the baseline's wrong lines are right in a trial with this reach.
    pub fn put_right(&self, reach: usize) -> usize {
        let passed = self
            .were_wrong
            .iter()
            .take(reach.saturating_sub(self.agreed()));
        passed.filter(|&&was_wrong| was_wrong).count()
    }

    pub fn wanted(&self, index: usize) -> Option<&str> {
        self.wanted.get(index).map(|(text, _)| text.as_str())
    }

    /// Runs a trial until it is clear how it does. `patience` multiplies the silences allowed.
    pub fn judge(&self, runner: &mut Runner, allowances: &Allowances, patience: u64) -> Outcome {
        let mut judge = Judge {
            target: self,
            allowances,
            next: runner.printed,
            margin: self.margin,
            pending: None,
            outcome: Outcome {
                reach: 0,
                miss: Miss::None,
                cycle: 0,
                later: 0,
                wrong: Vec::new(),
            },
            is_over: false,
        };
        let mut printed_at = runner.effort();
        while !judge.is_over {
            let silence = runner.effort() - printed_at;
            let agreed = self.agreed.get(judge.next);
            // A trial that has gained a line has earned more time.
            let earned = if judge.next > self.agreed() { 16 } else { 1 };
            let allowed = agreed.map_or(self.patience * earned, |line| line.1);
            if runner.ending.is_some() || silence > allowed.saturating_mul(patience) {
                judge.end(runner);
                break;
            }
            for line in runner.advance(LEAST_SLICE + silence / 8) {
                printed_at = runner.effort();
                judge.strike(line, runner.cycles());
            }
        }
        judge.outcome
    }
}

impl Judge<'_> {
    fn strike(&mut self, line: PrintedLine, cycle: u64) {
        if self.is_over {
            return;
        }
        if let Some((agreed, _)) = self.target.agreed.get(self.next) {
            if self.agrees(&line.text, agreed, 0) {
                self.next += 1;
            } else {
                self.miss(Miss::Line(line.text), cycle);
                self.is_over = true;
            }
            return;
        }
        match &mut self.pending {
            Some((under, _)) if line.spacing == Spacing::Overprint => {
                under.extend(["\r", &line.text]);
            }
            _ => {
                self.judge_pending(cycle);
                self.pending = Some((line.text, line.spacing == Spacing::NewPage));
            }
        }
        if !self.target.overprints {
            self.judge_pending(cycle);
        }
    }

    fn judge_pending(&mut self, cycle: u64) {
        let Some((strikes, starts_page)) = self.pending.take() else {
            return;
        };
        for text in as_seen(&strikes) {
            if !self.is_over {
                self.judge_wanted(text, starts_page, cycle);
            }
        }
    }

    fn judge_wanted(&mut self, text: String, starts_page: bool, cycle: u64) {
        let index = self.next - self.target.agreed();
        let wanted = self.target.wanted.get(index);
        if wanted.is_some_and(|(wanted, first)| self.fits(&text, wanted, *first || starts_page)) {
            self.outcome.later += usize::from(self.outcome.miss != Miss::None);
        } else if is_page_number(&text) {
            return;
        } else {
            // A line that is the baseline's, or is worse, shows all that there is to learn.
            let likeness = |line: &str| likeness(line, self.target.wanted(0)).min(1.0);
            let is_no_better = |old: &String| *old == text || likeness(&text) < likeness(old);
            self.is_over = index == 0 && self.target.wrong_line.as_ref().is_some_and(is_no_better);
            self.miss(Miss::Line(text.clone()), cycle);
            self.outcome.wrong.push((index, text));
        }
        self.next += 1;
        let Outcome { reach, wrong, .. } = &self.outcome;
        let is_lost = wrong.len() >= MOST_WRONG || index >= LOOK_AHEAD;
        self.is_over |= !wrong.is_empty() && (is_lost || *reach > self.target.agreed() + 1);
    }

    /// The first line of a page sets its margin. A masked field may hide that line's true start, so
    /// the last page's margin is tried first.
    fn fits(&mut self, text: &str, wanted: &str, starts_page: bool) -> bool {
        if self.agrees(text, wanted, self.margin) {
            return true;
        }
        let indentation = |line: &str| (line.len() - line.trim_start().len()) as isize;
        let margin = indentation(wanted) - indentation(text);
        if starts_page && margin != self.margin && self.agrees(text, wanted, margin) {
            self.margin = margin;
            return true;
        }
        false
    }

    /// Any slip of the allow file may be used anywhere. The confirming run is stricter.
    fn agrees(&self, text: &str, wanted: &str, margin: isize) -> bool {
        judge_line(text, wanted, margin, self.allowances, |_, _| true).0 != Agreement::Different
    }

    fn miss(&mut self, miss: Miss, cycle: u64) {
        if self.outcome.miss == Miss::None {
            (self.outcome.reach, self.outcome.miss) = (self.next, miss);
            self.outcome.cycle = cycle;
        }
    }

    fn end(&mut self, runner: &Runner) {
        self.judge_pending(runner.cycles());
        let is_all_printed = self.next == self.target.agreed() + self.target.wanted.len();
        let miss = match runner.ending {
            None => Miss::Silence,
            Some(_) if !runner.errors().is_empty() => Miss::Failure,
            Some(_) if !is_all_printed => Miss::EarlyEnd,
            Some(_) => {
                self.next += 1;
                Miss::None
            }
        };
        self.miss(miss, runner.cycles());
    }
}
