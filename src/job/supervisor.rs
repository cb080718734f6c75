//! Takes one job through a fresh machine, from mounting its tapes to its post mortem.

use std::io;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use super::{Job, TapeRack};
use crate::card::{Card, Field};
use crate::device::{Devices, Hopper, PrintedLine, TAPE_UNITS, Unit};
use crate::diagnostic::Diagnostic;
use crate::limits::Limits;
use crate::machine::{Ending, Machine, Tally};

/// Between two looks at the printer, the clock and Ctrl-C.
const CYCLES_A_TURN: u64 = 1 << 20;

/// What is the same for every job of a stream.
pub struct Installation {
    pub limits: Limits,
    pub tapes: TapeRack,
    pub is_audited: bool,
    /// Whether jobs get an assembly listing and statistics.
    pub is_listing: bool,
    /// Set by Ctrl-C.
    pub is_interrupted: &'static AtomicBool,
}

/// Takes what a job gives out as it runs.
pub trait Operator {
    fn tear_off(&mut self, lines: &[PrintedLine], cycles: u64) -> io::Result<()>;
}

pub struct Finished {
    pub machine: Machine,
    pub ending: Ending,
    /// The findings that did not end the job, an audit's among them.
    pub messages: Vec<Diagnostic>,
    pub tapes_written: Vec<PathBuf>,
}

impl Finished {
    pub fn errors(&self) -> &[Diagnostic] {
        match &self.ending {
            Ending::Failed(errors) => errors,
            Ending::Completed | Ending::Halted => &[],
        }
    }

    pub fn is_well(&self) -> bool {
        !matches!(self.ending, Ending::Failed(_)) && !self.messages.iter().any(Diagnostic::is_error)
    }
}

impl Installation {
    /// A machine with the job's cards in its hopper, and nothing loaded.
    pub fn machine_for(&self, job: &Job) -> Machine {
        let hopper: Hopper = Hopper::new(job.cards.clone(), job.data_from, job.restarts.clone());
        let mut machine: Machine = Machine::new(
            Devices::new(hopper, self.limits, self.is_listing),
            self.limits,
        );
        machine.console = job.console.clone();
        if let Some(columns) = job.print_columns {
            machine.set_print_columns(columns);
        }
        machine.tally = self.is_listing.then(|| Box::new(Tally::new()));
        machine
    }

    /// Mounts the job's tapes and loads its program.
    pub fn set_up(&self, job: &Job, machine: &mut Machine) -> Result<(), Vec<Diagnostic>> {
        let (errors, warnings): (Vec<Diagnostic>, Vec<Diagnostic>) =
            job.findings.iter().cloned().partition(Diagnostic::is_error);
        warnings
            .into_iter()
            .for_each(|warning| machine.devices.warn(warning));
        if !errors.is_empty() {
            return Err(errors);
        }
        for mount in &job.mounts {
            let mut tape = self
                .tapes
                .fetch(mount, self.limits)
                .map_err(|error| vec![error])?;
            if let Some(warning) = tape.warning.take() {
                machine.devices.warn(mount.blame(warning));
            }
            machine.devices.mount(mount.unit, tape);
        }
        self.load(machine)
    }

    fn load(&self, machine: &mut Machine) -> Result<(), Vec<Diagnostic>> {
        machine.load()?;
        if self.is_audited {
            machine.start_audit();
        }
        Ok(())
    }

    /// An error is the operator's: the output could not be written.
    pub fn run(&self, job: &Job, operator: &mut dyn Operator) -> io::Result<Finished> {
        let mut machine: Machine = self.machine_for(job);
        let mut ending: Ending = match self.set_up(job, &mut machine) {
            Ok(()) => self.run_programs(&mut machine, operator)?,
            Err(errors) => Ending::Failed(errors),
        };
        machine.settle_tally();
        tear_off(&mut machine, operator)?;

        warn_of_what_was_missed(&mut machine, &ending);
        let tapes_written: Vec<PathBuf> = self.unload_tapes(job, &mut machine, &mut ending);
        Ok(Finished {
            messages: machine.devices.take_warnings(),
            machine,
            ending,
            tapes_written,
        })
    }

    /// A tape that cannot be written fails its job.
    fn unload_tapes(&self, job: &Job, machine: &mut Machine, ending: &mut Ending) -> Vec<PathBuf> {
        let has_failed: bool = matches!(ending, Ending::Failed(_));
        let mut written: Vec<PathBuf> = Vec::new();
        for mount in &job.mounts {
            let Some(tape) = machine.devices.tape(mount.unit) else {
                continue;
            };
            match (self.tapes.put_back(mount, tape, has_failed), &mut *ending) {
                (Ok(path), _) => written.extend(path),
                (Err(error), Ending::Failed(errors)) => errors.push(error),
                (Err(error), _) => *ending = Ending::Failed(vec![error]),
            }
        }
        for path in written.iter().filter(|_| has_failed) {
            let message: String =
                format!("what the failed job wrote on tape is in {}", path.display());
            machine
                .devices
                .warn(Diagnostic::warning("failed-tape", message));
        }
        written
    }

    /// Runs the loaded program, and then any that a restart header in the job's cards brings back.
    fn run_programs(
        &self,
        machine: &mut Machine,
        operator: &mut dyn Operator,
    ) -> io::Result<Ending> {
        loop {
            tear_off(machine, operator)?;
            let ending: Option<Ending> = if self.is_interrupted.load(Ordering::Relaxed) {
                Some(Ending::Failed(vec![machine.locate(Diagnostic::error(
                    "interrupted",
                    "the operator has interrupted the job",
                ))]))
            } else {
                machine.run(CYCLES_A_TURN)
            };
            let Some(ending) = ending else { continue };
            machine.finish_audit(&ending);
            if let Ending::Failed(_) = ending {
                machine.terminal_post_mortem();
                return Ok(ending);
            }
            if !machine.clear_for_restart() {
                return Ok(ending);
            }
            if let Err(errors) = self.load(machine) {
                return Ok(Ending::Failed(errors));
            }
        }
    }
}

/// Two slips that would otherwise pass in silence: a tape with nothing on it, and a second program
/// that was taken for the first one's data.
fn warn_of_what_was_missed(machine: &mut Machine, ending: &Ending) {
    for unit in (1..=TAPE_UNITS).map(Unit::from_card) {
        if let Some(tape) = machine
            .devices
            .tape(unit)
            .filter(|tape| tape.is_read_blank && !tape.is_written)
        {
            let warning = Diagnostic::warning(
                "blank-tape",
                format!("{} was read, but it is empty or has no file", tape.name),
            )
            .mend(
                "attach it with $ATTACH and $AS, from the spool, the deck's folder or the \
                 library, and see that the job that writes it has completed",
            );
            machine.devices.warn(warning);
        }
    }
    let unread: Option<&Card> = machine
        .devices
        .hopper
        .rest()
        .iter()
        .find(|card| card.is_start_card());
    if let (Some(card), Ending::Completed) = (unread, ending) {
        let warning = Diagnostic::warning(
            "after-start",
            "this start card was never read, and its program has not run",
        )
        .mend("put a $JOB or type-9 card before a second program");
        machine
            .devices
            .warn(card.mark(warning, Field::Symb.columns()));
    }
}

fn tear_off(machine: &mut Machine, operator: &mut dyn Operator) -> io::Result<()> {
    operator.tear_off(&machine.devices.printer.lines, machine.cycles)?;
    machine.devices.printer.lines.clear();
    Ok(())
}
