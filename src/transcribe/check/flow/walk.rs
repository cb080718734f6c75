//! Follows every path through one routine, for one sign of H5 on entry.

use std::collections::{HashMap, VecDeque};

use super::super::program::{Program, ProgramWord, Referent, WordIndex};
use super::aliases::Aliases;
use super::processes;
use super::state::{Depth, Pushes, Signal, State, W_CELLS};
use super::summary::{Exit, Summary};
use crate::card::{Field, Region, Sign, Symbol};
use crate::machine::table::{self, Flow, Process};

pub type Summaries = HashMap<WordIndex, Summary>;

/// The first path to come to a word with some signal.
#[derive(Clone, Copy)]
pub struct Visit {
    pub state: State,
    /// The lowest depth of H0 that the instruction takes a symbol from.
    pub lowest: i32,
}

/// Two paths that come to one word with the same H5.
pub struct Meeting {
    pub at: WordIndex,
    pub states: [State; 2],
}

/// A path that leaves the routine by a SYMB or a LINK.
#[derive(Clone, Copy)]
pub struct PathEnd {
    pub at: WordIndex,
    pub field: Field,
    pub state: State,
}

#[derive(Default)]
pub struct Paths {
    pub visits: HashMap<(WordIndex, Signal), Visit>,
    /// Only those at which H0 or the W's disagree.
    pub meetings: Vec<Meeting>,
    pub endings: Vec<PathEnd>,
    /// The W's at each J7.
    pub halts: Vec<Pushes>,
    /// The entries whose summaries were used.
    pub callees: Vec<WordIndex>,
    pub reads_h5: bool,
    /// Some path does what cannot be followed.
    pub is_lost: bool,
}

struct Walker<'p, 'a> {
    program: &'p Program<'a>,
    aliases: &'p Aliases,
    summaries: &'p Summaries,
    paths: Paths,
    pending: VecDeque<(WordIndex, State)>,
    lowest: i32,
}

pub fn walk(
    program: &Program,
    aliases: &Aliases,
    summaries: &Summaries,
    entry: WordIndex,
    given: Sign,
) -> Paths {
    let mut walker = Walker {
        program,
        aliases,
        summaries,
        paths: Paths::default(),
        pending: VecDeque::from([(entry, State::at_entry(given))]),
        lowest: 0,
    };
    while let Some((at, state)) = walker.pending.pop_front() {
        walker.visit(at, state);
    }
    walker.paths
}

impl Walker<'_, '_> {
    fn visit(&mut self, at: WordIndex, state: State) {
        if let Some(first) = self.paths.visits.get(&(at, state.signal)) {
            let (ours, theirs) = (state.h0, first.state.h0);
            let is_uneven = ours.since == theirs.since && ours.symbols != theirs.symbols;
            if is_uneven || state.pushes != first.state.pushes {
                let states = [first.state, state];
                self.paths.meetings.push(Meeting { at, states });
            }
            return;
        }
        self.lowest = state.h0.symbols;
        let from = Some(at);
        self.interpret(at, State { from, ..state });
        let lowest = self.lowest;
        let key = (at, state.signal);
        self.paths.visits.insert(key, Visit { state, lowest });
    }

    fn interpret(&mut self, at: WordIndex, mut state: State) {
        let word = &self.program.words[at];
        let Some((p, q)) = word.operation() else {
            self.paths.is_lost = true;
            return;
        };
        let is_h = |number: u32| word.symb == Some(Symbol::Regional(Region::H, number));
        if q > 0 && is_h(0) {
            self.take(&state, 1);
        }
        if matches!(p, 3 | 4) && q > 0 && self.aliases.has_h0 {
            self.forget_h0(at, &mut state);
        }
        if q > 0 && is_h(5) {
            self.take(&state, i32::from(matches!(p, 2 | 5 | 6)));
            // H5 now lives on as a symbol, out of sight.
            self.forget_h0(at, &mut state);
        }
        let after = match (p, q) {
            (0, _) => self.execute(at, Field::Symb, state),
            (7, _) => return self.branch(at, state),
            (2 | 6, 0) if is_h(5) => self.apply(at, &Summary::unknown(), state),
            (2..=4 | 6, 0) if is_h(1) => self.lose(),
            (3 | 4, 0) if is_h(5) => self.push_h5(p, state),
            // A preserve that is followed by a replace is an input, and needs nothing in H0.
            (4, 0) if is_h(0) && self.is_replace_next(at) => vec![self.move_h0(state, 0, 1)],
            (3 | 4, 0) if is_h(0) => vec![self.move_h0(state, 1, if p == 4 { 2 } else { 0 })],
            (3 | 4, _) => vec![self.push_w(word, state)],
            (1, _) => vec![self.move_h0(state, 0, 1)],
            (2, _) => vec![self.move_h0(state, 1, 0)],
            _ => vec![self.move_h0(state, 1, 1)],
        };
        for state in after {
            self.go(at, Field::Link, state);
        }
    }

    fn lose(&mut self) -> Vec<State> {
        self.paths.is_lost = true;
        Vec::new()
    }

    fn is_replace_next(&self, at: WordIndex) -> bool {
        let Referent::Word(next) = self.program.referent(at, Field::Link) else {
            return false;
        };
        let next = &self.program.words[next];
        matches!(next.operation(), Some((5, _)))
            && next.symb != Some(Symbol::Regional(Region::H, 0))
    }

    fn push_w(&self, word: &ProgramWord, mut state: State) -> State {
        if let (Some((p, 0)), Some(Symbol::Regional(Region::W, cell))) =
            (word.operation(), word.symb)
            && (cell as usize) < W_CELLS
        {
            let count: i8 = if p == 4 { 1 } else { -1 };
            let pushes = state.pushes.plus(Pushes::of([cell as usize], count));
            state.pushes = self.aliases.followed(word, pushes);
        }
        state
    }

    /// A depth that is counted afresh says nothing of how far H0 is from empty.
    fn take(&mut self, state: &State, inputs: i32) {
        if !state.signal.is_unheeded && state.h0.since.is_none() {
            self.lowest = self.lowest.min(state.h0.symbols.saturating_sub(inputs));
        }
    }

    fn move_h0(&mut self, mut state: State, inputs: i32, outputs: i32) -> State {
        self.take(&state, inputs);
        state.h0.symbols = state.h0.symbols.saturating_add(outputs - inputs);
        state
    }

    fn forget_h0(&mut self, at: WordIndex, state: &mut State) {
        state.h0 = Depth {
            since: Some((at, state.signal.h5)),
            symbols: 0,
        };
    }

    fn push_h5(&mut self, p: u8, state: State) -> Vec<State> {
        let signal = match p {
            4 => state.signal.preserved(),
            _ => state.signal.restored(),
        };
        match signal {
            Some(signal) => vec![State { signal, ..state }],
            None => self.lose(),
        }
    }

    fn branch(&mut self, at: WordIndex, mut state: State) {
        self.paths.reads_h5 |= state.has_callers_h5;
        state.signal.is_unheeded = false;
        let field = match state.signal.h5 {
            Sign::Plus => Field::Link,
            Sign::Minus => Field::Symb,
        };
        self.go(at, field, state);
    }

    /// Passes control to what a field names. Another routine is executed as the last process.
    fn go(&mut self, at: WordIndex, field: Field, state: State) {
        let word = &self.program.words[at];
        let is_direct = field == Field::Link || !word.reads_symb();
        match self.program.referent(at, field) {
            Referent::Word(next)
                if is_direct && self.program.words[next].structure == word.structure =>
            {
                self.pending.push_back((next, state));
            }
            // The symbol is reported, and where the path was meant to go is not known.
            Referent::Bare(Symbol::Local(_) | Symbol::Internal(_)) if is_direct => {
                drop(self.lose())
            }
            _ => {
                let states = self.execute(at, field, state);
                let endings = states.into_iter().map(|state| PathEnd { at, field, state });
                self.paths.endings.extend(endings);
            }
        }
    }

    fn execute(&mut self, at: WordIndex, field: Field, state: State) -> Vec<State> {
        let referent = self.program.referent(at, field);
        let process = self.program.process(at, field);
        let summary = match (referent, process) {
            _ if field == Field::Symb && self.program.words[at].reads_symb() => Summary::unknown(),
            (Referent::End, _) => return vec![state],
            (_, Some(process)) if process.flow == Flow::Halts => {
                self.paths.halts.push(state.pushes);
                return Vec::new();
            }
            (_, Some(process)) if process.flow == Flow::Generates => {
                let input = self.program.input_before(at, field);
                let subprocess = input.map_or_else(Summary::unknown, |input| {
                    self.summary(self.program.referent(input, Field::Symb))
                });
                subprocess.generated(process.inputs.into())
            }
            _ => self.summary(referent),
        };
        self.apply(at, &summary, state)
    }

    fn summary(&mut self, referent: Referent) -> Summary {
        match referent {
            Referent::Process(number) => {
                table::process(number).map_or_else(Summary::unknown, processes::summary)
            }
            Referent::Word(entry) if self.summaries.contains_key(&entry) => {
                self.paths.callees.push(entry);
                self.summaries[&entry].clone()
            }
            _ => Summary::unknown(),
        }
    }

    fn apply(&mut self, at: WordIndex, summary: &Summary, before: State) -> Vec<State> {
        let is_unheeded = before.signal.is_unheeded && !summary.reads_h5;
        if is_unheeded && summary.sets_h5 {
            return Vec::new();
        }
        self.take(&before, summary.inputs);
        self.paths.reads_h5 |= summary.reads_h5 && before.has_callers_h5;
        let after = |exit: &Exit| {
            let mut state = before;
            state.signal.h5 = exit.h5;
            state.signal.is_unheeded = is_unheeded || exit.is_unheeded;
            state.has_callers_h5 &= !summary.sets_h5;
            state.pushes = self
                .aliases
                .followed(&self.program.words[at], state.pushes.plus(exit.pushes));
            state.h0.symbols = state.h0.symbols.saturating_add(exit.symbols);
            if summary.is_h0_unknown {
                self.forget_h0(at, &mut state);
            }
            state
        };
        let exits = summary.exits.iter();
        exits
            .filter(|exit| exit.given == before.signal.h5)
            .map(after)
            .collect()
    }
}
