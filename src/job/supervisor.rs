//! Takes one job through a fresh machine, from mounting its tapes to its post mortem.

use std::io;
use std::path::PathBuf;

use super::{Job, Mount, TapeRack};
use crate::card::Field;
use crate::device::{Devices, Hopper, PrintedLine, TAPE_UNITS, Unit};
use crate::diagnostic::Diagnostic;
use crate::limits::Limits;
use crate::machine::{Ending, Machine, Tally};

/// The cycles between two looks at the printer, the clock and Ctrl-C.
const CYCLES_A_TURN: u64 = 1 << 20;

/// What is the same for every job of a stream.
#[derive(Clone)]
pub struct Settings {
    pub limits: Limits,
    pub tapes: TapeRack,
    pub is_audited: bool,
    /// Whether jobs get an assembly listing and statistics.
    pub is_listing: bool,
}

/// Whoever attends a job that [`Settings::run`] takes to its end.
pub trait Operator {
    /// Takes the lines that have been printed since the last call.
    fn tear_off(&mut self, lines: &[PrintedLine], cycles: u64) -> io::Result<()>;

    fn wants_to_interrupt(&self) -> bool {
        false
    }
}

/// A job under way. It is a plain value, so a copy goes on from the same place.
#[derive(Clone, Debug)]
pub struct Supervisor {
    pub machine: Machine,
    /// How the job has ended, once it has.
    pub ending: Option<Ending>,
    mounts: Vec<Mount>,
    is_audited: bool,
}

/// What a job leaves, once its tapes are back in the rack.
pub struct Finished {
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

    /// The messages, and then the errors that ended the job.
    pub fn findings(&self) -> Vec<Diagnostic> {
        [&self.messages, self.errors()].concat()
    }

    pub fn has_succeeded(&self) -> bool {
        !matches!(self.ending, Ending::Failed(_)) && !self.messages.iter().any(Diagnostic::is_error)
    }
}

impl Settings {
    /// A machine with the job's cards in its hopper, and nothing loaded.
    pub fn machine_for(&self, job: &Job) -> Machine {
        let hopper = Hopper::new(job.cards.clone(), job.data_from, job.restarts.clone());
        let devices = Devices::new(hopper, self.limits, self.is_listing);
        let mut machine = Machine::new(devices, self.limits);
        machine.console = job.console.clone();
        machine.tally = self.is_listing.then(|| Box::new(Tally::new()));
        if let Some(columns) = job.print_columns {
            machine.set_print_columns(columns);
        }
        machine
    }

    /// Runs a job to its end. An error is the operator's: the output could not be written.
    pub fn run(&self, job: &Job, operator: &mut dyn Operator) -> io::Result<(Machine, Finished)> {
        let mut supervisor = Supervisor::start(self, job);
        loop {
            operator.tear_off(&supervisor.take_lines(), supervisor.machine.cycles)?;
            if let Some(finished) = supervisor.finish(&self.tapes) {
                return Ok((supervisor.machine, finished));
            }
            if operator.wants_to_interrupt() {
                supervisor.interrupt();
            }
            supervisor.advance(CYCLES_A_TURN);
        }
    }
}

impl Supervisor {
    /// Mounts the job's tapes and loads its program. If that fails, the job has ended already.
    pub fn start(settings: &Settings, job: &Job) -> Supervisor {
        let mut supervisor = Supervisor {
            machine: settings.machine_for(job),
            ending: None,
            mounts: job.mounts.clone(),
            is_audited: settings.is_audited,
        };
        let loaded = (supervisor.set_up(settings, job)).and_then(|()| supervisor.load());
        supervisor.ending = loaded.err().map(Ending::Failed);
        supervisor
    }

    fn set_up(&mut self, settings: &Settings, job: &Job) -> Result<(), Vec<Diagnostic>> {
        let devices = &mut self.machine.devices;
        let (errors, warnings): (Vec<Diagnostic>, Vec<Diagnostic>) =
            job.findings.iter().cloned().partition(Diagnostic::is_error);
        for warning in warnings {
            devices.warn(warning);
        }
        if !errors.is_empty() {
            return Err(errors);
        }
        for mount in &job.mounts {
            let fetched = settings.tapes.fetch(mount, settings.limits);
            let mut tape = fetched.map_err(|error| vec![mount.blame(error)])?;
            if let Some(warning) = tape.warning.take() {
                devices.warn(mount.blame(warning));
            }
            devices.mount(mount.unit, tape);
        }
        Ok(())
    }

    fn load(&mut self) -> Result<(), Vec<Diagnostic>> {
        self.machine.load()?;
        if self.is_audited {
            self.machine.start_audit();
        }
        Ok(())
    }

    /// Runs for about `cycles` cycles, or fewer if there is much to print. When a program ends, a
    /// restart header among the job's cards may bring back another.
    pub fn advance(&mut self, cycles: u64) {
        if self.ending.is_none()
            && let Some(ending) = self.machine.run(cycles)
        {
            self.end_program(ending);
        }
    }

    /// Fails the job where it stands, with a post mortem.
    pub fn interrupt(&mut self) {
        if self.ending.is_none() {
            let error = Diagnostic::error("interrupted", "the operator has interrupted the job");
            self.end_program(Ending::Failed(vec![self.machine.locate(error)]));
        }
    }

    fn end_program(&mut self, ending: Ending) {
        self.machine.finish_audit(&ending);
        if let Ending::Failed(_) = ending {
            self.machine.terminal_post_mortem();
        } else if self.machine.clear_for_restart() {
            self.ending = self.load().err().map(Ending::Failed);
            return;
        }
        self.ending = Some(ending);
    }

    /// The lines that have been printed since the last call.
    pub fn take_lines(&mut self) -> Vec<PrintedLine> {
        std::mem::take(&mut self.machine.devices.printer.lines)
    }

    /// Puts back the tapes of a job that has ended. A tape that cannot be written fails the job.
    pub fn finish(&mut self, rack: &TapeRack) -> Option<Finished> {
        let mut ending = self.ending.clone()?;
        let has_failed = matches!(ending, Ending::Failed(_));
        self.machine.settle_tally();
        let devices = &mut self.machine.devices;
        warn_of_blank_tapes(devices);
        if ending == Ending::Completed {
            warn_of_unread_program(devices);
        }
        let mut tapes_written: Vec<PathBuf> = Vec::new();
        for mount in &self.mounts {
            let Some(tape) = devices.tape(mount.unit) else {
                continue;
            };
            match (rack.put_back(mount, tape, has_failed), &mut ending) {
                (Ok(path), _) => tapes_written.extend(path),
                (Err(error), Ending::Failed(errors)) => errors.push(error),
                (Err(error), _) => ending = Ending::Failed(vec![error]),
            }
        }
        for path in tapes_written.iter().filter(|_| has_failed) {
            let message = format!("what the failed job wrote on tape is in {}", path.display());
            devices.warn(Diagnostic::warning("failed-tape", message));
        }
        Some(Finished {
            ending,
            messages: devices.take_warnings(),
            tapes_written,
        })
    }
}

fn warn_of_blank_tapes(devices: &mut Devices) {
    for unit in (1..=TAPE_UNITS).map(Unit::from_card) {
        if let Some(tape) = devices.tape(unit)
            && tape.is_read_blank
            && !tape.is_written
        {
            let message = format!("{} was read, but it is empty or has no file", tape.name);
            devices.warn(Diagnostic::warning("blank-tape", message).help(
                "attach it with $ATTACH and $AS, from the spool, the deck's folder or the \
                 library, and see that the job that writes it has completed",
            ));
        }
    }
}

/// A second program with no `$JOB` card is taken for the first one's data, and would pass in silence.
fn warn_of_unread_program(devices: &mut Devices) {
    if let Some(card) = devices.hopper.rest().iter().find(|it| it.is_start_card()) {
        let message = "this start card was never read, and its program has not run";
        let warning = Diagnostic::warning("after-start", message)
            .help("put a $JOB or type-9 card before a second program");
        devices.warn(card.mark(warning, Field::Symb.columns()));
    }
}
