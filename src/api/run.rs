//! One job on its machine.

use chrono::NaiveDateTime;

use super::Finding;
use crate::card::Symbol;
use crate::debug::cell_named;
use crate::device::page::Section;
use crate::job::{Finished, Job, Lister, Settings, Statistics, Supervisor, TapeRack};
use crate::machine::{Ending, Machine};
use crate::storage::Address;

const IN_MEMORY: &str = "a listing in memory takes any text";

/// A job that is running or has ended. It goes on only when it is told to, so the caller can run it
/// a slice at a time and look at its cells in between.
///
/// ```
/// # let installation = iplv::Installation::new();
/// let deck = installation.read("hanoi.deck", include_str!("../../decks/hanoi.deck"))?;
/// let mut run = installation.start(&deck.jobs()[0]);
/// let mut deepest = 0;
/// while run.advance(10).is_none() {
///     deepest = deepest.max(run.cell("H1")?.symbols().len());
/// }
/// assert!(deepest > 3);
/// assert_eq!(run.status(), Some(iplv::Status::Completed));
/// # Ok::<(), iplv::Finding>(())
/// ```
pub struct Run {
    supervisor: Supervisor,
    tapes: TapeRack,
    lister: Lister<Vec<u8>>,
    lines: Vec<String>,
    end: Option<(Finished, Statistics)>,
}

/// How a job has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Its first routine finished.
    Completed,
    /// It executed J7.
    Halted,
    /// It could not be loaded, went wrong or met a limit. [`Run::findings`] gives the cause.
    Failed,
}

/// A cell of storage, as it stands at one moment of a [`Run`].
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    machine: &'a Machine,
    address: Address,
}

impl Run {
    pub(super) fn start(settings: &Settings, job: &Job, clock: NaiveDateTime) -> Run {
        let mut run = Run {
            supervisor: Supervisor::start(settings, job),
            tapes: settings.tapes.clone(),
            lister: Lister::open(Vec::new(), job, clock).expect(IN_MEMORY),
            lines: Vec::new(),
            end: None,
        };
        run.collect();
        run
    }

    /// Runs for about `cycles` cycles, or fewer if there is much to print. It gives the status once
    /// the job has ended. How a run is cut into slices never changes what it prints.
    pub fn advance(&mut self, cycles: u64) -> Option<Status> {
        if cycles > 0 {
            self.supervisor.advance(cycles);
        }
        self.collect();
        self.status()
    }

    /// Ends the job where it stands, with a post mortem, as Ctrl-C does.
    pub fn interrupt(&mut self) {
        self.supervisor.interrupt();
        self.collect();
    }

    /// Takes what the machine has printed, and closes the listing if the job has just ended.
    fn collect(&mut self) {
        let mut printed = self.supervisor.take_lines();
        self.lister.print(&printed).expect(IN_MEMORY);
        printed.retain(|line| line.section == Section::Output);
        self.lines.extend(printed.into_iter().map(|line| line.text));
        if self.end.is_none()
            && let Some(finished) = self.supervisor.finish(&self.tapes)
        {
            let closed = self.lister.close(&self.supervisor.machine, &finished, None);
            self.end = Some((finished, closed.expect(IN_MEMORY)));
        }
    }

    /// How the job has ended, or `None` while it can go on.
    pub fn status(&self) -> Option<Status> {
        self.end
            .as_ref()
            .map(|(finished, _)| match finished.ending {
                Ending::Completed => Status::Completed,
                Ending::Halted => Status::Halted,
                Ending::Failed(_) => Status::Failed,
            })
    }

    /// The cycles run so far, counted as the 1963 system did.
    pub fn cycles(&self) -> u64 {
        self.supervisor.machine.cycles
    }

    /// The lines that the program has printed so far.
    pub fn lines(&self) -> &[String] {
        &self.lines
    }

    /// The cards that the program has punched so far.
    pub fn punched(&self) -> &[String] {
        &self.supervisor.machine.devices.punched
    }

    /// The names of the tapes that the job has written, once it has ended.
    /// [`Installation::tape`](super::Installation::tape) gives their contents.
    pub fn tapes_written(&self) -> Vec<String> {
        let paths = self.end.iter().flat_map(|(it, _)| &it.tapes_written);
        let names = paths.filter_map(|path| path.file_name()?.to_str());
        names.map(str::to_owned).collect()
    }

    /// The listing so far. When the job has ended, it is the file that `iplv submit --date` spools.
    pub fn listing(&self) -> &str {
        std::str::from_utf8(self.lister.paper.written()).expect("a listing is made of text")
    }

    /// The job's statistics, once it has ended.
    pub fn statistics(&self) -> Option<&Statistics> {
        self.end.as_ref().map(|(_, statistics)| statistics)
    }

    /// The job's warnings and then any errors that made it fail, once it has ended.
    pub fn findings(&self) -> Vec<Finding> {
        let findings = self
            .end
            .iter()
            .flat_map(|(finished, _)| finished.findings());
        findings.map(Finding).collect()
    }

    /// A cell by any name that the debugger takes: `L1`, `148`, `M12:9-1`, `(0)` or `1W0`.
    ///
    /// # Errors
    ///
    /// The name is not that of a cell.
    pub fn cell(&self, name: &str) -> Result<Cell<'_>, Finding> {
        let machine = &self.supervisor.machine;
        let address = cell_named(machine, name).map_err(Finding)?;
        Ok(Cell { machine, address })
    }
}

impl<'a> Cell<'a> {
    /// Its regional name, such as `L1`, or else its address.
    pub fn name(self) -> String {
        let name: Symbol = self.machine.storage.name(self.address);
        name.to_string()
    }

    /// The value of the integer data term in it, if it holds one.
    pub fn integer(self) -> Option<i64> {
        self.term()?;
        self.machine.storage.word(self.address).as_integer()
    }

    /// The data term in it, of any kind, as text.
    pub fn term(self) -> Option<String> {
        let term = self.machine.storage.term(self.address)?;
        (!self.machine.is_instruction(self.address)).then(|| term.to_string())
    }

    /// The cells named by its symbol and by the symbols on its list, in order. So the first is the
    /// top of a push down list such as H0, or the description list of a data list (`0` if it has
    /// none). A data term has no symbols.
    pub fn symbols(self) -> Vec<Cell<'a>> {
        if self.term().is_some() {
            return Vec::new();
        }
        let words = self.machine.storage.walk(self.address);
        let named = words.map(|(_, word)| word.address());
        named.map(|address| Cell { address, ..self }).collect()
    }
}

impl std::fmt::Debug for Cell<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.name())
    }
}
