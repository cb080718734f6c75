//! Breakpoints and watches: the commands that keep them, and the tests by which they stop a run.

use std::sync::Arc;

use super::command::{is_one_of, number, without};
use super::cursor::{Cursor, word_at};
use super::goal::Call;
use super::trigger::{Program, Trigger, squeezed};
use super::{Debugger, Done, names, refusal, show};
use crate::card::{Region, q};
use crate::device::PrintedLine;
use crate::machine::{Machine, Tally};
use crate::storage::{Address, Source, Storage, Word};

/// A breakpoint or a watch.
#[derive(Clone, Debug)]
struct Breakpoint {
    /// The temporary breakpoint of `until` has no number.
    number: Option<u64>,
    trigger: Trigger,
}

/// All the breakpoints and watches that are set.
#[derive(Clone, Debug, Default)]
pub struct Breakpoints {
    all: Vec<Breakpoint>,
    last_number: u64,
    /// This buffer is kept only to save allocating it for each action.
    watched_words: Vec<Option<Word>>,
}

fn is_entering(storage: &Storage, cia: Address, region: Region, number: u32) -> bool {
    let Some(head) = storage.find(region, number) else {
        return false;
    };
    // The first card of an auxiliary routine lies in the buffer, and its name's cell leads there.
    let card = |cell: Address| storage.sources.of(cell).map(|source| &source.card.place);
    let is_auxiliary = storage.word(head).q() >= q::FAST_AUXILIARY && card(head).is_some();
    head == cia || (is_auxiliary && card(head) == card(cia))
}

fn holds(lines: &[PrintedLine], text: &str) -> bool {
    lines.iter().any(|line| squeezed(&line.text).contains(text))
}

impl Breakpoint {
    fn is_next(&self, machine: &Machine) -> bool {
        let (storage, cia) = (&machine.storage, machine.control.cia);
        match &self.trigger {
            Trigger::Routine(region, number) => is_entering(storage, cia, *region, *number),
            Trigger::Cards(places) => storage
                .sources
                .of(cia)
                .is_some_and(|source| places.binary_search(&source.card.place).is_ok()),
            Trigger::Process(number) => machine.current_process() == Some(*number),
            Trigger::Cycle(_) | Trigger::Text(_) | Trigger::Watch { .. } => false,
        }
    }

    /// Whether a leap may have passed this breakpoint, going by the routines and processes that ran
    /// in it.
    fn may_be_passed(&self, landed: &Cursor, tally: &Tally) -> bool {
        let storage = &landed.machine.storage;
        let has_run = |source: &Source| tally.by_routine.contains_key(&source.owner);
        match &self.trigger {
            Trigger::Routine(region, number) => storage
                .find(*region, *number)
                .and_then(|head| storage.sources.of(head))
                .is_none_or(has_run),
            Trigger::Cards(places) => {
                let mut run = storage.sources.all.iter().filter(|source| has_run(source));
                run.any(|source| places.binary_search(&source.card.place).is_ok())
            }
            Trigger::Process(number) => tally.calls[*number as usize] > 0,
            Trigger::Text(text) => holds(&landed.events.lines, text),
            Trigger::Cycle(_) => false,
            Trigger::Watch { .. } => true,
        }
    }

    fn title(&self) -> String {
        match (self.number, &self.trigger) {
            (None, trigger) => format!("Reached {trigger}"),
            (Some(number), trigger @ Trigger::Watch { .. }) => format!("Watch {number}: {trigger}"),
            (Some(number), trigger) => format!("Breakpoint {number}: {trigger}"),
        }
    }
}

impl Breakpoints {
    pub fn with_unnumbered(&self, trigger: Trigger) -> Breakpoints {
        let mut points = self.clone();
        let number = None;
        points.all.push(Breakpoint { number, trigger });
        points
    }

    /// Each breakpoint and watch, with its number and its title.
    #[cfg(feature = "web")]
    pub fn numbered(&self) -> impl Iterator<Item = (u64, String, &Trigger)> {
        let all = self.all.iter();
        all.filter_map(|point| Some((point.number?, point.title(), &point.trigger)))
    }

    fn watched(&self) -> impl Iterator<Item = Address> {
        self.all.iter().filter_map(|point| match point.trigger {
            Trigger::Watch { cell, .. } => Some(cell),
            _ => None,
        })
    }

    /// A watch rules out leaps, since a cell may change and change back within one.
    pub fn allow_leaps(&self) -> bool {
        self.watched().next().is_none()
    }

    /// Adds to `reasons` each point that the next instruction or process is at.
    pub fn look_ahead(&self, cursor: &Cursor, reasons: &mut Vec<String>) {
        for point in &self.all {
            if point.is_next(&cursor.machine) && cursor.ending.is_none() && cursor.is_stop() {
                reasons.push(point.title());
            }
        }
    }

    /// Does one action, and adds to `reasons` each breakpoint that it sets off. The cursor must
    /// have no events yet.
    pub fn act(&mut self, cursor: &mut Cursor, reasons: &mut Vec<String>) {
        let mut words = std::mem::take(&mut self.watched_words);
        words.extend(self.watched().map(|cell| word_at(&cursor.machine, cell)));
        let actor = (!words.is_empty()).then(|| cursor.actor());
        let cycles = cursor.moment.cycles;
        cursor.act();

        let mut old_words = words.drain(..);
        for point in &self.all {
            match point.trigger {
                Trigger::Cycle(cycle) if cycles < cycle && cycle <= cursor.moment.cycles => {
                    reasons.push(point.title());
                }
                Trigger::Text(ref text) if holds(&cursor.events.lines, text) => {
                    reasons.push(point.title());
                }
                Trigger::Watch { cell, .. } => {
                    let (old, new) = (old_words.next().flatten(), word_at(&cursor.machine, cell));
                    if let (Some(actor), true) = (actor, old != new) {
                        reasons.push(format!("{} has changed", point.title()));
                        reasons.extend(show::change(&cursor.machine, cell, [old, new], actor));
                    }
                }
                _ => {}
            }
        }
        drop(old_words);
        self.watched_words = words;
        self.look_ahead(cursor, reasons);
    }

    /// A copy of `cursor` further on toward `cycle`, if it can get there at full speed and pass
    /// no point, nor the end of `call`.
    pub fn leap(
        &self,
        cursor: &Cursor,
        cycle: u64,
        call: Option<Call>,
        must_land: impl Fn() -> bool,
    ) -> Option<Cursor> {
        let ahead = self.all.iter().filter_map(|point| match point.trigger {
            Trigger::Cycle(cycle) if cycle > cursor.moment.cycles => Some(cycle),
            _ => None,
        });
        let mut landed = cursor.clone();
        let is_judged = call.is_some() || !self.all.is_empty();
        landed.machine.tally = is_judged.then(|| Box::new(Tally::new()));
        if !landed.leap(ahead.fold(cycle, u64::min), must_land) || landed.events.stops_run() {
            return None;
        }
        if is_judged {
            landed.machine.settle_tally();
        }
        let Some(tally) = landed.machine.tally.take() else {
            return Some(landed);
        };
        let [before, after] = [cursor, &landed].map(|at| &at.machine.storage.sources);
        let is_same_program = Arc::ptr_eq(&before.all, &after.all);
        let is_passed = |point: &Breakpoint| point.may_be_passed(&landed, &tally);
        let may_have_returned = call.is_some_and(|call| {
            call.frame.is_gone(&landed.machine) || tally.by_routine.contains_key(&call.caller)
        });
        (is_same_program && !may_have_returned && !self.all.iter().any(is_passed)).then_some(landed)
    }
}

impl Debugger<'_> {
    pub(super) fn program(&self) -> Program<'_> {
        Program {
            machine: self.machine(),
            cards: &self.cards,
        }
    }

    pub(super) fn set_break(&mut self, typed: &str) -> Done {
        let trigger = self.program().trigger(typed)?;
        let remark = match trigger {
            Trigger::Cycle(cycle) if cycle <= self.cursor.moment.cycles => {
                ", which the run has reached already; `goto` goes back to a cycle"
            }
            _ if self.program().is_data(&trigger) => {
                ", which is data and may never be executed; `watch` stops at a change"
            }
            _ => "",
        };
        self.add_point(trigger, remark)
    }

    pub(super) fn set_watch(&mut self, typed: &str) -> Done {
        let cell = names::cell(self.machine(), without(typed, &["cell"]))?;
        let name = self.machine().storage.name(cell);
        let word = word_at(self.machine(), cell);
        let remark = format!(", now {}", show::word(self.machine(), cell, word));
        self.add_point(Trigger::Watch { cell, name }, &remark)
    }

    fn add_point(&mut self, trigger: Trigger, remark: &str) -> Done {
        if let Some(point) = self
            .points
            .all
            .iter()
            .find(|point| point.trigger == trigger)
        {
            return Ok(self.say(&format!("{}, set already", point.title()))?);
        }
        self.points.last_number += 1;
        let number = Some(self.points.last_number);
        let point = Breakpoint { number, trigger };
        self.say(&format!("{}{remark}", point.title()))?;
        self.points.all.push(point);
        Ok(())
    }

    pub(super) fn list_points(&mut self) -> Done {
        if self.points.all.is_empty() {
            return Ok(self.say("There are no breakpoints or watches.")?);
        }
        Ok(self.say_all(self.points.all.iter().map(Breakpoint::title).collect())?)
    }

    /// Takes numbers, or one place or cell as it was set.
    pub(super) fn delete(&mut self, typed: &str) -> Done {
        let is_all = typed.is_empty() || is_one_of(typed, &["all"]);
        let numbers: Result<Vec<u64>, _> = typed.split_whitespace().map(number).collect();
        let trigger = self.program().trigger(typed).ok();
        let cell = names::cell(self.machine(), typed).ok();
        let is_meant = |point: &Breakpoint| match (&numbers, &point.trigger) {
            _ if is_all => true,
            (Ok(numbers), _) => point.number.is_some_and(|it| numbers.contains(&it)),
            (_, Trigger::Watch { cell: watched, .. }) => cell == Some(*watched),
            (_, set) => trigger.as_ref() == Some(set),
        };
        let meant = self.points.all.iter().filter(|it| is_meant(it)).count();
        if !is_all && meant < numbers.as_ref().map_or(1, Vec::len) {
            let message = format!("there is no breakpoint or watch {typed:?}");
            return Err(refusal(message, "`breakpoints` lists them").into());
        }
        self.points.all.retain(|point| !is_meant(point));
        Ok(self.say(&format!("Deleted {meant}; {} left.", self.points.all.len()))?)
    }
}
