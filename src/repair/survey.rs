//! Follows a run to its departure a step at a time, to learn when each card is read and used.
//!
//! An instruction is used when it is executed. Data is followed by whole list structures: one is
//! used when an instruction designates any of its cells, or the name of one comes into H0. No
//! process can reach a structure sooner, so until then its words can still be changed.

use super::Problem;
use super::baseline::Baseline;
use super::runner::Runner;
use super::version::Version;
use crate::card::{Symbol, p, q};
use crate::machine::Machine;
use crate::machine::table::SET_H5_MINUS;
use crate::storage::{Address, Word, map};

/// The most checkpoints of one run, the most cells in them together, and their least spacing.
const CHECKPOINTS: usize = 16;
const CHECKPOINT_CELLS: usize = 1 << 21;
const LEAST_SPACING: u64 = 20_000;
/// A loop is followed for this many cycles beyond the longest silence of the run so far.
const LOOP_CYCLES: u64 = 100_000;
const STEPS_BETWEEN_LOOKS: u64 = 1 << 20;

/// A point in a run.
#[derive(Clone, Copy, Debug, Default)]
pub struct Moment {
    pub cycle: u64,
    /// The lines printed before it.
    pub printed: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Use {
    pub first: Moment,
    /// Its first use, or the first time that it branched the other way.
    pub novel: Moment,
    pub last: Moment,
    pub count: u64,
    /// Whether it is only named by data that was used.
    pub is_indirect: bool,
    /// The first cycles at which it went on by its LINK, and at which it branched to its SYMB.
    pub ways: [Option<u64>; 2],
}

/// What became of one card.
#[derive(Clone, Copy, Debug, Default)]
pub struct Trace {
    /// When the running program took it from the hopper. Initial loading does not count.
    pub read: Option<Moment>,
    /// Whether the program read it as a line of text.
    pub is_text: bool,
    /// Its cell, and the word that was loaded there.
    pub loaded: Option<(Address, Word)>,
    pub used: Option<Use>,
    /// The card whose uses count for it: itself, or for data the head of its structure.
    bearer: usize,
}

pub struct Survey {
    /// One for each card of the version.
    pub traces: Vec<Trace>,
    /// The last step: the one that printed the departing line, or that ended the run.
    pub end: Moment,
    pub steps: u64,
    /// The machine after that step, which knows every symbol that has been loaded.
    pub last: Runner,
    checkpoints: Vec<Runner>,
    /// The bearer of each cell's card.
    bearers: Vec<Option<u32>>,
    sources_seen: usize,
}

impl Use {
    fn is_executed(&self) -> bool {
        self.ways != [None; 2]
    }

    /// The first cycle at which it would matter that the word was `new` and not `old`. A branch
    /// looks at only one of SYMB and LINK.
    pub fn first_telling(&self, old: Word, new: Word) -> Option<u64> {
        if !self.is_executed() || old.pq() != new.pq() || old.p() != p::BRANCH {
            return Some(self.first.cycle);
        }
        let changes = [old.link() != new.link(), old.address() != new.address()];
        let ways = self.ways.into_iter().zip(changes);
        ways.filter_map(|(cycle, is_changed)| cycle.filter(|_| is_changed))
            .min()
    }
}

impl Survey {
    /// Runs until the line after the first `agreed` is printed.
    pub fn new(
        problem: &Problem,
        baseline: &Baseline,
        agreed: usize,
        is_time_up: &dyn Fn() -> bool,
    ) -> Survey {
        let version = &baseline.version;
        let mut settings = problem.settings.clone();
        // Stepping counts as work, and must not bring the job to its limit.
        settings.limits.cycles = u64::MAX;
        let mut runner = Runner::start(&settings, &version.job);
        let last_cycle = last_cycle(baseline, agreed);
        let cells = runner.machine.storage.words.len();
        let count = (CHECKPOINT_CELLS / cells).clamp(1, CHECKPOINTS);
        let spacing = LEAST_SPACING.max(last_cycle / count as u64 + 1);
        let mut survey = Survey {
            traces: vec![Trace::default(); version.cards().len()],
            end: Moment::default(),
            steps: 0,
            last: runner.clone(),
            checkpoints: vec![runner.clone()],
            bearers: Vec::new(),
            sources_seen: 0,
        };
        survey.note_loading(&runner, version);

        let mut read = runner.machine.devices.hopper.position();
        while runner.ending.is_none() && runner.printed <= agreed && runner.cycles() <= last_cycle {
            survey.steps += 1;
            if survey.steps.is_multiple_of(STEPS_BETWEEN_LOOKS) && is_time_up() {
                break;
            }
            if runner.cycles() >= spacing * survey.checkpoints.len() as u64 {
                survey.checkpoints.push(runner.clone());
            }
            survey.end = moment(&runner);
            survey.note_step(&runner.machine);
            runner.advance(1);

            let has_loaded = survey.note_loading(&runner, version);
            let now_read = runner.machine.devices.hopper.position();
            for trace in survey.traces.iter_mut().take(now_read).skip(read) {
                trace.read = Some(survey.end);
                trace.is_text = now_read == read + 1 && !has_loaded;
            }
            read = read.max(now_read);
        }
        survey.spread_uses();
        survey.last = runner;
        survey
    }

    /// The machine at the first stop at or after a cycle.
    pub fn machine_at(&self, cycle: u64) -> Runner {
        let later = self.checkpoints.partition_point(|it| it.cycles() <= cycle);
        let mut runner = self.checkpoints[later.saturating_sub(1)].clone();
        runner.run_to(cycle);
        runner
    }

    /// Whether a cell has a card that the run never used.
    pub fn is_unused(&self, cell: Address) -> bool {
        self.bearer(cell)
            .is_some_and(|card| self.traces[card].used.is_none())
    }

    fn bearer(&self, cell: Address) -> Option<usize> {
        Some((*self.bearers.get(cell.index())?)? as usize)
    }

    /// Notes the cards that have been loaded since the last call, and tells if there were any.
    fn note_loading(&mut self, runner: &Runner, version: &Version) -> bool {
        let storage = &runner.machine.storage;
        let sources = &storage.sources;
        if std::mem::replace(&mut self.sources_seen, sources.all.len()) == sources.all.len() {
            return false;
        }
        self.bearers.resize(sources.by_cell.len(), None);
        let mut fresh = Vec::new();
        for (cell, source) in sources.cells() {
            let card = version.index_of(&source.card.place);
            match card.map(|card| (card, &mut self.traces[card])) {
                Some((
                    _,
                    Trace {
                        loaded: Some(_), ..
                    },
                )) => {}
                Some((card, trace)) => {
                    trace.loaded = Some((cell, storage.word(cell)));
                    fresh.push((card, cell, source));
                }
                None => self.bearers[cell.index()] = None,
            }
        }
        fresh.sort_by_key(|&(card, ..)| card);
        for structure in fresh.chunk_by(|a, b| a.2.owner == b.2.owner) {
            let (head, head_cell, source) = structure[0];
            for &(card, cell, source) in structure {
                let bearer = if source.is_instruction { card } else { head };
                self.traces[card].bearer = bearer;
                self.bearers[cell.index()] = Some(bearer as u32);
            }
            // The system uses its own cells unseen.
            if matches!(source.owner, Symbol::Regional(region, _) if region.is_system()) {
                self.touch(head_cell, moment(runner));
            }
        }
        true
    }

    fn note_step(&mut self, machine: &Machine) {
        let (storage, now) = (&machine.storage, self.end);
        let word = storage.word(machine.control.cia);
        if let Some(used) = self.touch(machine.control.cia, now) {
            let is_minus = storage.word(map::H5).address() == map::j(SET_H5_MINUS);
            let way = &mut used.ways[usize::from(word.p() == p::BRANCH && is_minus)];
            if way.is_none() {
                (*way, used.novel) = (Some(now.cycle), now);
            }
        }
        if word.q() != q::DIRECT || !matches!(word.p(), p::EXECUTE | p::INPUT | p::BRANCH) {
            self.touch(word.address(), now);
            self.touch(storage.word(word.address()).address(), now);
        }
        let top = storage.word(map::H0);
        self.touch(top.address(), now);
        self.touch(storage.word(top.link()).address(), now);
    }

    fn touch(&mut self, cell: Address, now: Moment) -> Option<&mut Use> {
        let card = self.bearer(cell)?;
        let used = self.traces[card].used.get_or_insert(Use {
            first: now,
            novel: now,
            last: now,
            count: 0,
            is_indirect: false,
            ways: [None; 2],
        });
        (used.last, used.count) = (now, used.count + 1);
        Some(used)
    }

    /// Gives each card of data the use of its structure. A list that stands among routines is used
    /// with its head, and a process may print what a used list names.
    fn spread_uses(&mut self) {
        for card in 0..self.traces.len() {
            let Trace { loaded, bearer, .. } = self.traces[card];
            let used = self.traces[bearer].used.filter(|it| !it.is_indirect);
            let (Some((_, word)), Some(used)) = (loaded, used) else {
                continue;
            };
            if used.is_executed() || word.is_term() {
                continue;
            }
            for (cell, is_indirect) in [(word.link(), false), (word.address(), true)] {
                if let Some(named) = self.bearer(cell) {
                    let inherited = Use {
                        is_indirect,
                        ..used
                    };
                    self.traces[named].used.get_or_insert(inherited);
                }
            }
        }
        for card in 0..self.traces.len() {
            if self.traces[card].loaded.is_some() {
                self.traces[card].used = self.traces[self.traces[card].bearer].used;
            }
        }
    }
}

fn moment(runner: &Runner) -> Moment {
    Moment {
        cycle: runner.cycles(),
        printed: runner.printed,
    }
}

/// A cycle by which the departure has happened.
fn last_cycle(baseline: &Baseline, agreed: usize) -> u64 {
    if let Some(departing) = baseline.lines.get(agreed) {
        return departing.cycle;
    }
    if baseline.end.has_ended_itself() {
        return baseline.end.cycles();
    }
    let last_line = baseline.lines.last().map_or(0, |line| line.cycle);
    last_line + baseline.longest_silence(agreed) + LOOP_CYCLES
}
