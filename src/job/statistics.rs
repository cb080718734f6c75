//! A job's cycle statistics, as a page of its listing and as JSON.

use std::cmp::Reverse;
use std::time::Duration;

use serde::Serialize;

use crate::machine::table::PROCESSES;
use crate::machine::{Ending, Machine, Tally};

const BUSIEST_ROUTINES: usize = 20;

/// What a job did, in figures. The names of the fields are the keys of its `.json` file.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Statistics {
    /// The job's name.
    pub job: String,
    /// `completed`, `halted` or `failed`.
    pub status: &'static str,
    /// Its cycles, counted as the 1963 system did.
    pub cycles: u64,
    /// The cards read from the hopper and from tapes.
    pub cards_read: u64,
    /// The cards that it punched.
    pub cards_punched: u64,
    /// The lines that the program printed, with traces and the post mortem.
    pub lines_printed: u64,
    /// The pages of the whole listing.
    pub pages_printed: u64,
    /// The cells that cards have filled.
    pub cells_loaded: u64,
    /// The most cells in use at any one time, with the loaded ones.
    pub cells_most_in_use: u64,
    /// The deepest nesting of routines. The first routine is level 1.
    pub deepest_level: u64,
    /// Each process that was called, the most called first.
    pub processes: Vec<ProcessCalls>,
    /// The 20 busiest routines, the busiest first.
    pub routines: Vec<RoutineInstructions>,
    #[serde(skip_serializing_if = "Option::is_none")]
    host_seconds: Option<f64>,
}

/// How often a job called one process.
#[derive(Clone, Debug, Serialize)]
pub struct ProcessCalls {
    /// Its name, such as `J60`.
    pub process: String,
    /// The number of calls.
    pub calls: u64,
    #[serde(skip)]
    title: &'static str,
}

/// How many instructions of one routine a job interpreted.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct RoutineInstructions {
    /// Its name.
    pub routine: String,
    /// The instructions, with those of its local sublists.
    pub instructions: u64,
}

impl Statistics {
    /// The count of pages is left for the listing to fill in.
    pub(crate) fn gather(
        job: &str,
        machine: &Machine,
        ending: &Ending,
        host_time: Option<Duration>,
    ) -> Statistics {
        let idle = Tally::new();
        let tally = machine.tally.as_deref().unwrap_or(&idle);
        let called = PROCESSES.iter().map(|process| ProcessCalls {
            process: format!("J{}", process.number),
            calls: tally.calls[process.number as usize],
            title: process.title,
        });
        let mut processes: Vec<ProcessCalls> = called.filter(|process| process.calls > 0).collect();
        processes.sort_by_key(|process| Reverse(process.calls));
        let executed =
            tally
                .by_routine
                .iter()
                .map(|(routine, &instructions)| RoutineInstructions {
                    routine: routine.to_string(),
                    instructions,
                });
        let mut routines: Vec<RoutineInstructions> = executed.collect();
        routines.sort_by_key(|routine| Reverse(routine.instructions));
        routines.truncate(BUSIEST_ROUTINES);
        let (cells_loaded, cells_most_in_use) = machine.storage.cells_loaded_and_most_in_use();
        Statistics {
            job: job.to_owned(),
            status: match ending {
                Ending::Completed => "completed",
                Ending::Halted => "halted",
                Ending::Failed(_) => "failed",
            },
            cycles: machine.cycles,
            cards_read: machine.devices.cards_read,
            cards_punched: machine.devices.punched.len() as u64,
            lines_printed: machine.devices.printer.count,
            pages_printed: 0,
            cells_loaded,
            cells_most_in_use,
            deepest_level: if machine.cycles == 0 {
                0
            } else {
                u64::from(tally.deepest_level.unsigned_abs())
            },
            processes,
            routines,
            host_seconds: host_time.map(|time| time.as_secs_f64()),
        }
    }

    pub(crate) fn lines(&self) -> Vec<String> {
        let figures = [
            ("CYCLES", self.cycles),
            ("CARDS READ", self.cards_read),
            ("CARDS PUNCHED", self.cards_punched),
            ("LINES PRINTED", self.lines_printed),
            ("PAGES PRINTED", self.pages_printed),
            ("CELLS LOADED", self.cells_loaded),
            ("MOST CELLS IN USE", self.cells_most_in_use),
            ("DEEPEST LEVEL", self.deepest_level),
        ];
        let figure =
            |label: &str, value: String| format!("  {:.<30} {value:>12}", format!("{label} "));
        let mut lines: Vec<String> = figures
            .map(|(label, value)| figure(label, value.to_string()))
            .into();
        lines.extend(
            self.host_seconds
                .map(|seconds| figure("HOST TIME, SECONDS", format!("{seconds:.3}"))),
        );
        if !self.routines.is_empty() {
            lines.extend([
                String::new(),
                "  BUSIEST ROUTINES, BY INSTRUCTIONS INTERPRETED".to_owned(),
            ]);
            lines.extend(
                self.routines
                    .iter()
                    .map(|row| format!("    {:8}{:12}", row.routine, row.instructions)),
            );
        }
        if !self.processes.is_empty() {
            lines.extend([String::new(), "  CALLS OF EACH PROCESS".to_owned()]);
            lines.extend(self.processes.iter().map(|row| {
                format!(
                    "    {:8}{:12}   {}",
                    row.process,
                    row.calls,
                    row.title.to_uppercase()
                )
            }));
        }
        lines
    }
}
