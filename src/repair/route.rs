//! Gets a trial to the point at which its change first matters, by the cheapest way that is sound.

use super::explorer::Explorer;
use super::patch::{Assembled, Patch};
use super::runner::Runner;
use super::trial::Miss;
use super::version::Splice;
use crate::card::{Card, Field, Statement, Symbol, WordCard, parse};
use crate::diagnostic::{Change, Edit};
use crate::machine::Machine;

/// Loading a card costs this much effort, and copying this many cells costs one.
const CARD_EFFORT: u64 = 300;
const CELLS_AN_EFFORT: u64 = 12;
/// How much less likely a candidate is if it makes a card into one of another kind.
const OTHER_TYPE: f64 = 0.02;

/// How a trial gets to the point at which its change first matters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Route {
    Patch(Patch),
    /// It goes on with other cards in the hopper, from the cycle at which the program reads them.
    Reread(u64),
    Reload,
}

/// The machines that the trials of one task share, so that few are allocated.
#[derive(Default)]
pub struct Machines {
    /// The unchanged machine at a cycle from which the next trial may start too.
    start: Option<(u64, Runner)>,
    trial: Option<Runner>,
}

impl Explorer<'_> {
    /// How to try a splice and how plausible it is, unless it is not worth trying.
    pub fn route(&self, splice: &Splice) -> Option<(Route, f64)> {
        let first = splice.old.start;
        let read = self.survey.traces[first].read;
        let through_loader = read.map_or(Route::Reload, |read| Route::Reread(read.cycle));
        if self.is_text(first) {
            return Some((through_loader, 1.0));
        }
        let (mut kind, mut plausibility) = (self.assembly.statements[first.max(1) - 1].0, 1.0);
        let mut words: Option<Vec<Option<WordCard>>> = Some(Vec::new());
        let (mut is_same, mut moves_cells) = (splice.new.len() == splice.old.len(), false);
        for (old, card) in &splice.new {
            let old = old.and_then(|old| self.assembly.statements[old].1);
            let new = parse(card, kind).ok()?;
            is_same &= old == Some(new);
            moves_cells |= locals(old) != locals(Some(new));
            match new {
                Statement::Word(word) if splice.new.len() == 1 => {
                    plausibility *= self.assembly.plausibility(old.and_then(word_of), &word);
                }
                // Taking a card for a comment gets past any fault of it, and is seldom right.
                Statement::Blank | Statement::Comment if splice.new.len() == 1 => {
                    plausibility *= OTHER_TYPE;
                }
                Statement::Word(_) | Statement::Blank | Statement::Comment => {}
                Statement::Header(header) if old == Some(new) => kind = header.kind,
                _ if old == Some(new) => {}
                // Few words were meant for type cards, and few type cards for others.
                _ => (words, plausibility) = (None, plausibility * type_change(old, new)),
            }
            words.iter_mut().for_each(|words| words.push(word_of(new)));
        }
        let is_refused = self.baseline.end.loading_error().is_some();
        if plausibility == 0.0 || (is_same && !is_refused) {
            return None;
        }
        let assembled = match words.filter(|_| !is_refused) {
            Some(words) => self.assembly.patch(splice, &words, &self.survey),
            None => Assembled::NeedsLoader,
        };
        moves_cells |= splice.new.len() != splice.old.len();
        match assembled {
            Assembled::Useless => None,
            Assembled::Patch(patch, of_locals) if !moves_cells || !self.shows_addresses() => {
                Some((Route::Patch(patch), plausibility * of_locals))
            }
            _ => Some((through_loader, plausibility)),
        }
    }

    /// Whether the output changes if every address is moved by one, as a trace does.
    fn shows_addresses(&self) -> bool {
        *self.shows_addresses.get_or_init(|| {
            let mut cards = self.version().cards().iter().zip(&self.survey.traces);
            let Some((first, _)) = cards.find(|(_, trace)| trace.loaded.is_some()) else {
                return false;
            };
            let idle = [(Field::Symb, "0"), (Field::Link, "0")];
            let idle = Card::from_fields(&idle, first.place.clone())
                .text()
                .to_owned();
            let edit = Edit::new(&first.place, Change::InsertBefore(vec![idle]));
            self.version().splice(&[edit]).is_some_and(|splice| {
                let job = self.version().job_with(&splice);
                let mut runner = Runner::start(&self.problem.settings, &job);
                let moved = self.target.judge(&mut runner, &self.problem.allowances, 1);
                let has_other_line =
                    matches!(moved.miss, Miss::Line(_)) && moved.miss != self.unchanged.miss;
                moved.reach != self.unchanged.reach || has_other_line
            })
        })
    }

    /// What two candidates share if they would have the same trial.
    pub fn identity(&self, route: &Route, splice: &Splice) -> (Route, Vec<String>) {
        let meaning = |(_, card): &(Option<usize>, Card)| match parse(
            card,
            self.assembly.statements[splice.old.start].0,
        ) {
            Ok(statement) if !self.is_text(splice.old.start) && card.overflow().is_empty() => {
                format!("{statement:?}")
            }
            _ => card.text().to_owned(),
        };
        match route {
            Route::Patch(_) => (route.clone(), Vec::new()),
            _ => (route.clone(), splice.new.iter().map(meaning).collect()),
        }
    }

    /// The changed machine, ready to run.
    pub fn prepare<'m>(
        &self,
        route: &Route,
        splice: &Splice,
        machines: &'m mut Machines,
        effort: &mut u64,
    ) -> Option<&'m mut Runner> {
        let Machines { start, trial } = machines;
        if let Route::Patch(Patch { cycle, .. }) | Route::Reread(cycle) = route {
            *effort += self.copying_effort();
            start.take_if(|start| start.0 != *cycle);
            let (_, start) = start.get_or_insert_with(|| (*cycle, self.survey.machine_at(*cycle)));
            let runner = trial.get_or_insert_with(|| start.clone());
            runner.copy_from(start);
            let Machine {
                storage, devices, ..
            } = &mut runner.machine;
            let read = devices.hopper.position();
            match route {
                Route::Patch(patch) if patch.fits(storage) => {
                    return patch.apply(storage).and(trial.as_mut());
                }
                Route::Reread(_) if read <= splice.old.start => {
                    devices.hopper = self.version().hopper_with(splice, read);
                    return trial.as_mut();
                }
                _ => {}
            }
        }
        *effort += self.loading_effort();
        let job = self.version().job_with(splice);
        Some(trial.insert(Runner::start(&self.problem.settings, &job)))
    }

    pub fn effort_of(&self, route: &Route) -> f64 {
        match route {
            Route::Patch(patch) => self.expected_effort(patch.cycle),
            Route::Reread(cycle) => 2.0 * self.expected_effort(*cycle),
            Route::Reload => self.loading_effort() as f64 + self.expected_effort(0),
        }
    }

    /// Most trials soon go wrong, but some change nothing and run on to the departure.
    pub fn expected_effort(&self, from_cycle: u64) -> f64 {
        (2 * self.copying_effort() + self.survey.end.cycle.saturating_sub(from_cycle) / 12) as f64
    }

    pub fn copying_effort(&self) -> u64 {
        self.survey.last.machine.storage.words.len() as u64 / CELLS_AN_EFFORT
    }

    pub fn loading_effort(&self) -> u64 {
        8 * self.copying_effort() + CARD_EFFORT * self.version().cards().len() as u64
    }
}

fn word_of(statement: Statement) -> Option<WordCard> {
    match statement {
        Statement::Word(word) => Some(word),
        _ => None,
    }
}

/// The symbols of a card that get their cells in the order in which the loader meets them.
fn locals(statement: Option<Statement>) -> Option<[Option<Symbol>; 3]> {
    let symbols = word_of(statement?)?.symbols();
    Some(symbols.map(|(_, symbol)| symbol.filter(|it| matches!(it, Symbol::Local(_)))))
}

fn type_change(old: Option<Statement>, new: Statement) -> f64 {
    match old {
        Some(old) if std::mem::discriminant(&old) != std::mem::discriminant(&new) => OTHER_TYPE,
        _ => 1.0,
    }
}
