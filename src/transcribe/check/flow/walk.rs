//! Follows every path through one routine, for one sign of H5 on entry.

use std::collections::VecDeque;

use foldhash::HashMap;

use super::super::program::{Program, ProgramWord, Referent, WordIndex};
use super::aliases::Aliases;
use super::processes;
use super::state::{Depth, Pushes, Signal, State, W_CELLS};
use super::summary::{Exit, Summary};
use crate::card::{Field, Region, Sign, Symbol, p, q};
use crate::machine::table::{self, Flow};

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

/// All that following one routine has shown.
#[derive(Default)]
pub struct Paths {
    pub visits: HashMap<(WordIndex, Signal), Visit>,
    /// These are only the meetings at which H0 or the W's disagree.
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

/// A breadth-first search of the paths.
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
        let Some((operation, designation)) = word.operation() else {
            self.paths.is_lost = true;
            return;
        };
        let is_stacking = matches!(operation, p::RESTORE | p::PRESERVE);
        if word.reads_symb() && word.symb == Some(Symbol::H0) {
            self.take(&state, 1);
        }
        if word.reads_symb() && is_stacking && self.aliases.has_h0 {
            self.forget_h0(at, &mut state);
        }
        if word.reads_symb() && word.symb == Some(Symbol::H5) {
            let uses_h0 = matches!(operation, p::OUTPUT | p::REPLACE | p::COPY);
            self.take(&state, uses_h0.into());
            // H5 now lives on as a symbol, out of sight.
            self.forget_h0(at, &mut state);
        }
        let after = match (operation, word.symb.filter(|_| designation == q::DIRECT)) {
            (p::EXECUTE, _) => self.execute(at, Field::Symb, state),
            (p::BRANCH, _) => return self.branch(at, state),
            (p::OUTPUT | p::COPY, Some(Symbol::H5)) => self.apply(at, &Summary::unknown(), state),
            (p::OUTPUT | p::RESTORE | p::PRESERVE | p::COPY, Some(Symbol::H1)) => self.lose(),
            (p::PRESERVE, Some(Symbol::H5)) => self.with_signal(state.signal.preserved(), state),
            (p::RESTORE, Some(Symbol::H5)) => self.with_signal(state.signal.restored(), state),
            // A preserve that is followed by a replace is an input, and needs nothing in H0.
            (p::PRESERVE, Some(Symbol::H0)) if self.is_replace_next(at) => {
                vec![self.move_h0(state, 0, 1)]
            }
            (p::PRESERVE, Some(Symbol::H0)) => vec![self.move_h0(state, 1, 2)],
            (p::RESTORE, Some(Symbol::H0)) | (p::OUTPUT, _) => vec![self.move_h0(state, 1, 0)],
            (p::PRESERVE, cell) => vec![self.push_w(word, cell, 1, state)],
            (p::RESTORE, cell) => vec![self.push_w(word, cell, -1, state)],
            (p::INPUT, _) => vec![self.move_h0(state, 0, 1)],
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
        let next = self.program.named_word(at, Field::Link);
        let next = next.map(|next| &self.program.words[next]);
        next.is_some_and(|next| next.does(p::REPLACE) && next.symb != Some(Symbol::H0))
    }

    fn push_w(
        &self,
        word: &ProgramWord,
        cell: Option<Symbol>,
        count: i8,
        mut state: State,
    ) -> State {
        if let Some(Symbol::Regional(Region::W, cell)) = cell
            && (cell as usize) < W_CELLS
        {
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

    fn with_signal(&mut self, signal: Option<Signal>, state: State) -> Vec<State> {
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
            let pushes = state.pushes.plus(exit.pushes);
            state.pushes = self.aliases.followed(&self.program.words[at], pushes);
            state.h0.symbols = state.h0.symbols.saturating_add(exit.symbols);
            if summary.is_h0_unknown {
                self.forget_h0(at, &mut state);
            }
            state
        };
        let is_possible = |exit: &&Exit| exit.given == before.signal.h5;
        let exits = summary.exits.iter().filter(is_possible);
        exits.map(after).collect()
    }
}
