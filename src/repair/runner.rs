//! A job under way, with only what a trial needs: no post mortem, no listing and no tapes put back.

use crate::device::{PrintedLine, Spacing};
use crate::diagnostic::Diagnostic;
use crate::job::{Job, Settings, Supervisor};
use crate::limits::WORK_A_CYCLE;
use crate::machine::table::LOAD;
use crate::machine::{Ending, Machine};

#[derive(Clone)]
pub struct Runner {
    pub machine: Machine,
    pub ending: Option<Ending>,
    /// The lines that it has printed, without the blank ones.
    pub printed: usize,
    /// How the blank lines since the last other one have moved the paper.
    spacing: Spacing,
}

impl Runner {
    /// Loads the job. If that fails, it has ended already.
    pub fn start(settings: &Settings, job: &Job) -> Runner {
        let Supervisor {
            mut machine,
            ending,
            ..
        } = Supervisor::start(settings, job);
        // Every copy would have to copy the warnings too.
        machine.devices.take_warnings();
        Runner {
            machine,
            ending,
            printed: 0,
            spacing: Spacing::Overprint,
        }
    }

    /// Becomes a copy of another, in the storage that it has already.
    pub fn copy_from(&mut self, other: &Runner) {
        self.machine.clone_from(&other.machine);
        self.ending.clone_from(&other.ending);
        (self.printed, self.spacing) = (other.printed, other.spacing);
    }

    pub fn cycles(&self) -> u64 {
        self.machine.cycles
    }

    /// Its cycles, and its other work at the same rate. A loop may do little else than walk lists.
    pub fn effort(&self) -> u64 {
        self.machine.cycles + self.machine.storage.work / WORK_A_CYCLE
    }

    /// Runs for about `cycles` cycles, and gives the lines that it printed and that are not blank.
    pub fn advance(&mut self, cycles: u64) -> Vec<PrintedLine> {
        if self.ending.is_none() {
            self.ending = self.machine.run(cycles);
            let has_succeeded = matches!(self.ending, Some(Ending::Completed | Ending::Halted));
            if has_succeeded && self.machine.clear_for_restart() {
                self.ending = self.machine.load().err().map(Ending::Failed);
            }
        }
        let mut lines = std::mem::take(&mut self.machine.devices.printer.lines);
        lines.retain_mut(|line| {
            if line.spacing == Spacing::NewPage || self.spacing == Spacing::Overprint {
                self.spacing = line.spacing;
            }
            line.text.truncate(line.text.trim_end().len());
            if !line.text.is_empty() {
                line.spacing = std::mem::replace(&mut self.spacing, Spacing::Overprint);
            }
            !line.text.is_empty()
        });
        self.printed += lines.len();
        lines
    }

    /// Runs on to the first stop at or after a cycle.
    pub fn run_to(&mut self, cycle: u64) {
        while self.cycles() < cycle && self.ending.is_none() {
            self.advance(cycle - self.cycles());
        }
    }

    pub fn errors(&self) -> &[Diagnostic] {
        match &self.ending {
            Some(Ending::Failed(errors)) => errors,
            _ => &[],
        }
    }

    /// Whether it has come to an end of its own, and not to the limit on cycles.
    pub fn has_ended_itself(&self) -> bool {
        self.ending.is_some() && self.errors().iter().all(|it| it.code != "cycle-limit")
    }

    /// The first error, if it is the loader that has failed.
    pub fn loading_error(&self) -> Option<&Diagnostic> {
        let was_loading = || self.cycles() == 0 || self.machine.current_process() == Some(LOAD);
        self.errors().first().filter(|_| was_loading())
    }
}
