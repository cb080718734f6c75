//! The commands that replay the past: `back`, `reverse`, `who` and `audit`.

use super::command::without;
use super::cursor::{Cursor, Events, Moment, word_at};
use super::history::History;
use super::{Debugger, Done, names, refusal, show};

use crate::diagnostic::Diagnostic;

use crate::text::counted;

/// The past is searched in windows, the latest first. Their length in cycles grows from the first
/// of these to the second.
const SHORTEST_WINDOW: u64 = 64;
const LONGEST_WINDOW: u64 = 1 << 20;

/// A part of the past, from one stop to another, to be gone through an action at a time.
struct Window {
    cursor: Cursor,
    end: Moment,
}

impl Window {
    fn goes_on(&mut self) -> bool {
        self.cursor.events = Events::default();
        self.cursor.is_before(self.end)
    }
}

fn interrupted() -> Diagnostic {
    let message = "the search was interrupted, and nothing has moved";
    Diagnostic::error("interrupted", message)
}

impl Debugger<'_> {
    /// What `search` finds in the latest window where it finds anything.
    fn search_back<T>(
        &self,
        mut search: impl FnMut(&mut Window) -> Option<T>,
    ) -> Result<Option<T>, Diagnostic> {
        let (mut end, mut length) = (self.cursor.moment, SHORTEST_WINDOW);
        let mut from = end.cycles;
        while end > self.history.start() {
            if self.is_interrupted() {
                return Err(interrupted());
            }
            from = from.saturating_sub(length);
            let cursor = self.history.at(Moment::of_cycle(from));
            let start = cursor.moment;
            if let Some(found) = search(&mut Window { cursor, end }) {
                return Ok(Some(found));
            }
            (end, length) = (start.min(end), (4 * length).min(LONGEST_WINDOW));
        }
        Ok(None)
    }

    fn return_to(&mut self, found: Option<(Moment, Vec<String>)>) -> Done {
        let start = || vec!["This is the start of the run.".to_owned()];
        let (moment, reasons) = found.unwrap_or_else(|| (self.history.start(), start()));
        self.cursor = self.history.at(moment);
        self.arrive(reasons)
    }

    pub(super) fn back(&mut self, count: u64) -> Done {
        if count == 0 {
            return Ok(self.show_position()?);
        }
        let mut wanted = usize::try_from(count).unwrap_or(usize::MAX);
        let found = self.search_back(|window| {
            let mut stops: Vec<Moment> = Vec::new();
            while window.goes_on() {
                stops.extend(window.cursor.is_stop().then_some(window.cursor.moment));
                window.cursor.act();
            }
            let index = stops.len().checked_sub(wanted);
            wanted = wanted.saturating_sub(stops.len());
            index.map(|index| (stops[index], Vec::new()))
        })?;
        self.return_to(found)
    }

    pub(super) fn reverse(&mut self) -> Done {
        let (mut points, now) = (self.points.clone(), self.cursor.moment);
        let found = self.search_back(|window| {
            let (mut last, mut reasons) = (None, Vec::new());
            while window.goes_on() {
                points.act(&mut window.cursor, &mut reasons);
                let cursor = &window.cursor;
                if !reasons.is_empty() && cursor.is_stop() && cursor.moment < now {
                    last = Some((cursor.moment, std::mem::take(&mut reasons)));
                }
            }
            last
        })?;
        self.return_to(found)
    }

    pub(super) fn who(&mut self, typed: &str) -> Done {
        let cell = names::cell(self.machine(), without(typed, &["cell"]))?;
        let name = self.machine().storage.name(cell);
        let found = self.search_back(|window| {
            let mut last = None;
            while window.goes_on() {
                let (actor, old) = (window.cursor.actor(), word_at(&window.cursor.machine, cell));
                window.cursor.act();
                let new = word_at(&window.cursor.machine, cell);
                if new != old {
                    last = Some((actor, [old, new]));
                }
            }
            // The cards of that time may have given way to others since.
            let (actor, words) = last?;
            let then = self.history.at(Moment::of_cycle(actor.cycles));
            let mut lines = vec![format!("{name} was last changed at cycle {}", actor.cycles)];
            lines.extend(show::change(&then.machine, cell, words, actor));
            Some(lines)
        })?;
        let unchanged = || match self.machine().storage.sources.of(cell) {
            Some(_) => format!(
                "{name} has not changed since it was loaded, in {}",
                self.machine().whereabouts(cell)
            ),
            None => format!("{name} has not changed since the program started"),
        };
        let lines = found.unwrap_or_else(|| vec![unchanged()]);
        Ok(self.say_all(lines)?)
    }

    /// Runs the job afresh up to the present cycle, and gives its findings on the way.
    fn rerun(&self, is_audited: bool) -> Result<(Cursor, History, Vec<Diagnostic>), Diagnostic> {
        let mut cursor = Cursor::new(self.loaded.clone(), is_audited);
        let mut history = History::new(&cursor);
        let (now, mut findings) = (self.cursor.moment, Vec::new());
        while cursor.is_before(now) || !cursor.is_stop() {
            if self.is_interrupted() {
                return Err(interrupted());
            }
            let toward = now.cycles.min(cursor.moment.cycles + history.leap_cycles);
            if !cursor.leap(toward, || self.is_interrupted()) {
                cursor.act();
            }
            let events = std::mem::take(&mut cursor.events);
            findings.extend(events.findings.into_iter().filter(Diagnostic::is_error));
            history.note(&cursor);
        }
        cursor.events = Events::default();
        Ok((cursor, history, findings))
    }

    pub(super) fn audit(&mut self) -> Done {
        let (audited, _, mut findings) = self.rerun(true)?;
        self.has_met_fault |= !findings.is_empty();
        findings.extend(audited.machine.lost_cells());
        for finding in &findings {
            self.say_all(finding.to_string().lines().map(str::to_owned).collect())?;
        }
        let cycles = audited.moment.cycles;
        Ok(self.say(&match findings.len() {
            0 => format!(
                "Up to cycle {cycles}, no cell is used after it was erased, erased twice or lost."
            ),
            count => format!(
                "Up to cycle {cycles}, the audit has {}.",
                counted(count, "finding")
            ),
        })?)
    }

    /// An audit holds erased cells back, which makes it another run, with a history of its own.
    pub(super) fn switch_audit(&mut self, is_on: bool) -> Done {
        let state = if is_on { "on" } else { "off" };
        if is_on == self.cursor.is_audited {
            let message = format!("the audit is {state} already");
            return Err(refusal(message, "`audit` alone reports what it finds so far").into());
        }
        let findings: Vec<Diagnostic>;
        (self.cursor, self.history, findings) = self.rerun(is_on)?;
        self.has_met_fault |= !findings.is_empty();
        findings.iter().try_for_each(|error| self.report(error))?;
        self.lines_shown = self.lines_shown.max(self.machine().devices.printer.count);
        let message =
            format!("The audit is {state}. Cells taken in the run may have other addresses now.");
        self.arrive(vec![message])
    }
}
