//! Running on: `step`, `next`, `finish`, `continue` and `until`.

use std::io;

use super::breakpoints::Breakpoints;
use super::cursor::Moment;
use super::goal::{Frame, Goal};
use super::trigger::Trigger;
use super::{Debugger, Done, refusal};
use crate::device::Spacing;
use crate::diagnostic::Diagnostic;
use crate::machine::{Ending, Machine};

/// A run takes single actions for this many cycles before it tries a leap, since most stops are
/// near.
const CYCLES_BEFORE_LEAPING: u64 = 4096;
const MOST_WARNINGS: usize = 200;
/// A run for a panel pauses after so many actions, or a like time at full speed.
const ACTIONS_A_TURN: u64 = 200_000;
const CYCLES_AN_ACTION: u64 = 16;

/// A command that runs the machine forward, and how far it has come. It has one leg for each count,
/// so `step 3` has three.
pub struct Trip {
    goal: Goal,
    /// This gives the goal of each leg. Without it, each leg ends at a breakpoint.
    aim: Option<fn(&Machine) -> Goal>,
    legs_left: u64,
    points: Breakpoints,
}

/// How one leg of a trip has ended.
enum Leg {
    /// The leg has met its goal or a breakpoint.
    Done,
    /// The leg has met Ctrl-C, a halt, a finding of the audit or the end of the program.
    CutShort,
    Paused,
}

impl Trip {
    fn to_cycle(cycle: u64, legs_left: u64, points: Breakpoints) -> Trip {
        Trip {
            goal: Goal::Cycle(cycle),
            aim: None,
            legs_left,
            points,
        }
    }
}

impl Debugger<'_> {
    pub(super) fn step(&mut self, count: u64) -> Done {
        self.run_each(count, |_| Goal::Step)
    }

    pub(super) fn next(&mut self, count: u64) -> Done {
        self.run_each(count, |machine| Goal::BackOn(Frame::top(machine)))
    }

    pub(super) fn finish(&mut self) -> Done {
        self.run_each(1, |machine| Goal::OutOf(Frame::top(machine)))
    }

    /// Meets `count` goals in turn, unless something stops the run first.
    fn run_each(&mut self, count: u64, aim: fn(&Machine) -> Goal) -> Done {
        self.refuse_if_over()?;
        self.set_out(Trip {
            goal: aim(self.machine()),
            aim: Some(aim),
            legs_left: count,
            points: self.points.clone(),
        })
    }

    pub(super) fn resume(&mut self, count: u64) -> Done {
        self.refuse_if_over()?;
        let mut reasons = Vec::new();
        // A breakpoint at the very first instruction is still ahead.
        if count > 0 && !std::mem::replace(&mut self.has_run, true) {
            self.points.look_ahead(&self.cursor, &mut reasons);
        }
        match count - u64::from(!reasons.is_empty()) {
            0 => self.arrive(reasons),
            legs => self.set_out(Trip::to_cycle(u64::MAX, legs, self.points.clone())),
        }
    }

    pub(super) fn until(&mut self, typed: &str) -> Done {
        let trigger = self.program().trigger(typed)?;
        self.refuse_if_over()?;
        if matches!(trigger, Trigger::Cycle(cycle) if cycle <= self.cursor.moment.cycles) {
            let message = format!("the run has reached {trigger} already");
            return Err(refusal(message, "`goto` goes back to a cycle").into());
        }
        self.set_out(Trip::to_cycle(
            u64::MAX,
            1,
            self.points.with_unnumbered(trigger),
        ))
    }

    /// Moves to a cycle in either direction, ignoring all breakpoints.
    pub(super) fn goto(&mut self, cycle: u64) -> Done {
        let known = cycle.min(self.history.furthest);
        if cycle == known || self.cursor.moment.cycles < known {
            self.cursor = self.history.at(Moment::of_cycle(known));
        }
        let legs = u64::from(self.cursor.is_before(Moment::of_cycle(cycle)));
        self.set_out(Trip::to_cycle(cycle, legs, Breakpoints::default()))
    }

    fn set_out(&mut self, trip: Trip) -> Done {
        self.paused = Some(trip);
        self.go_on()
    }

    /// Goes on with the command that has paused, to its end or its next pause.
    pub fn go_on(&mut self) -> Done {
        let Some(mut trip) = self.paused.take() else {
            return Ok(());
        };
        let mut actions_left = if self.screen.is_panel() {
            ACTIONS_A_TURN
        } else {
            u64::MAX
        };
        let mut reasons = Vec::new();
        while trip.legs_left > 0 {
            reasons.clear();
            match (
                self.run(trip.goal, &mut trip.points, &mut reasons, &mut actions_left)?,
                trip.aim,
            ) {
                (Leg::Paused, _) => {
                    self.paused = Some(trip);
                    return Ok(());
                }
                (Leg::Done, None) => {}
                (Leg::Done, Some(aim)) if reasons.is_empty() => trip.goal = aim(self.machine()),
                (Leg::Done | Leg::CutShort, _) => break,
            }
            trip.legs_left -= 1;
        }
        self.arrive(reasons)
    }

    fn refuse_if_over(&self) -> Result<(), Diagnostic> {
        match self.cursor.ending {
            None => Ok(()),
            Some(_) => Err(refusal(
                "the program has ended, and cannot go on",
                "`back`, `goto` and `restart` return to an earlier cycle",
            )),
        }
    }

    /// Runs to the goal, or to the first stop that has `reasons`.
    fn run(
        &mut self,
        goal: Goal,
        points: &mut Breakpoints,
        reasons: &mut Vec<String>,
        actions_left: &mut u64,
    ) -> io::Result<Leg> {
        self.has_run = true;
        let mut leap_from = self.cursor.moment.cycles + CYCLES_BEFORE_LEAPING;
        let (mut is_met, mut is_cut_short) = (false, false);
        while self.cursor.ending.is_none() {
            if *actions_left == 0 && !is_met && reasons.is_empty() && self.cursor.is_stop() {
                return Ok(Leg::Paused);
            }
            let cycles = self.cursor.moment.cycles;
            if cycles < leap_from || is_met || !reasons.is_empty() {
                points.act(&mut self.cursor, reasons);
            } else if self.leap(goal, points) {
                points.look_ahead(&self.cursor, reasons);
            } else {
                leap_from = cycles + self.history.leap_cycles;
            }
            let actions = 1 + self.cursor.moment.cycles.saturating_sub(cycles) / CYCLES_AN_ACTION;
            *actions_left = actions_left.saturating_sub(actions);
            if !self.cursor.events.is_empty() {
                is_cut_short |= self.cursor.events.stops_run();
                reasons.extend(self.stop_message());
                self.show_events()?;
            }
            self.history.note(&self.cursor);
            is_met |= goal.is_met(&self.cursor);
            let is_interrupted = self.is_interrupted();
            if (is_met || is_interrupted || !reasons.is_empty()) && self.cursor.is_stop() {
                reasons.extend(is_interrupted.then(|| "Interrupted.".to_owned()));
                is_cut_short |= is_interrupted;
                break;
            }
        }
        is_cut_short |= self.cursor.ending.is_some();
        Ok(if is_cut_short {
            Leg::CutShort
        } else {
            Leg::Done
        })
    }

    /// Tries one leap, unless it might pass the goal or a breakpoint.
    fn leap(&mut self, goal: Goal, points: &Breakpoints) -> bool {
        let call = goal.pending_call(self.machine());
        let last: u64 = match (goal, call) {
            _ if !points.allow_leaps() => return false,
            (Goal::Cycle(cycle), _) => cycle,
            (_, Some(_)) => u64::MAX,
            (_, None) => return false,
        };
        let toward = last.min(self.cursor.moment.cycles + self.history.leap_cycles);
        let Some(landed) = points.leap(&self.cursor, toward, call, || self.is_interrupted()) else {
            return false;
        };
        self.cursor = landed;
        true
    }

    /// What to tell the user, if the latest events stop the run.
    fn stop_message(&self) -> Option<String> {
        if self.cursor.events.has_halted {
            let place = self.machine().whereabouts(self.machine().halted_at);
            return Some(format!(
                "J7 has halted the program, in {place}. `continue` starts it again."
            ));
        }
        let is_audit = self.cursor.events.stops_run();
        is_audit.then(|| "The audit has stopped the run; `back` goes to the fault.".to_owned())
    }

    /// Shows the output and findings that have not been shown before.
    pub(super) fn show_events(&mut self) -> io::Result<()> {
        let events = std::mem::take(&mut self.cursor.events);
        let count = self.machine().devices.printer.count;
        let unseen = count.saturating_sub(self.lines_shown) as usize;
        self.lines_shown = self.lines_shown.max(count);
        for line in &events.lines[events.lines.len().saturating_sub(unseen)..] {
            if matches!(line.spacing, Spacing::Double | Spacing::NewPage) {
                self.say("")?;
            }
            self.say(&line.text)?;
        }
        for finding in &events.findings {
            self.has_met_fault |= finding.is_error();
            let has_room = self.warnings_shown.len() < MOST_WARNINGS;
            if finding.is_error() || (has_room && self.warnings_shown.insert(finding.to_string())) {
                self.report(finding)?;
            }
        }
        self.screen.flush()
    }

    /// Tells why the machine has stopped, and where.
    pub(super) fn arrive(&mut self, reasons: Vec<String>) -> Done {
        self.unfinished = None;
        self.say_all(reasons)?;
        if let Some(Ending::Failed(errors)) = self.cursor.ending.clone() {
            self.has_met_fault = true;
            errors.iter().try_for_each(|error| self.report(error))?;
        }
        Ok(self.show_position()?)
    }
}
