//! Decides which card of one deck stands for which of the other.
//!
//! Long runs of equal cards are found with a diff. The short stretches between them are aligned by
//! least cost, which weighs IDs, fields and comments together.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use similar::{Algorithm, DiffOp};

use super::meaning::{Entry, Kind};
use crate::card::Field;

/// Cards at each end of an equal run that are aligned again, since equal cards can slide.
const CONTEXT: usize = 4;
/// Least cost is used when the shorter side has no more cards than this, so time stays linear.
const NARROW: usize = 64;
/// The cost of a card with no partner. Two cards are partners if they cost less than two of these.
const UNPAIRED: u32 = 4;
const NEVER: u32 = 2 * UNPAIRED + 1;

/// Two cards that stand for each other, or one with no partner, by their positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pair {
    Both(usize, usize),
    OnlyA(usize),
    OnlyB(usize),
}

/// What two cards must share to be equal in a diff.
#[derive(Clone, Copy, Debug)]
enum Key {
    IdAndMeaning,
    Meaning,
    Id,
}

struct Aligner<'a> {
    a: &'a [Entry<'a>],
    b: &'a [Entry<'a>],
    /// For each card of A and of B, whether the other deck has one with its ID and meaning.
    has_twin: [Vec<bool>; 2],
    pairs: Vec<Pair>,
}

impl Key {
    fn of<'a>(self, entry: &'a Entry<'_>) -> (&'a str, &'a str) {
        match self {
            Key::IdAndMeaning => (entry.id, &entry.meaning),
            Key::Meaning => ("", &entry.meaning),
            Key::Id if entry.id.is_empty() => ("", &entry.meaning),
            Key::Id => (entry.id, ""),
        }
    }
}

pub fn align(a: &[Entry<'_>], b: &[Entry<'_>]) -> Vec<Pair> {
    let has_twin = twins(a, b, Key::IdAndMeaning);
    let shared =
        |twins: &[Vec<bool>; 2]| twins.iter().flatten().filter(|&&has_twin| has_twin).count();
    let do_ids_agree = shared(&has_twin) * 10 >= shared(&twins(a, b, Key::Meaning)) * 9;
    let keys = [Key::IdAndMeaning, Key::Meaning, Key::Id];
    let mut aligner = Aligner {
        a,
        b,
        has_twin,
        pairs: Vec::new(),
    };
    let keys = if do_ids_agree { &keys } else { &keys[1..] };
    aligner.align(0..a.len(), 0..b.len(), keys);
    aligner.pairs
}

/// For each card of each deck, whether it has an equal in the other.
fn twins(a: &[Entry<'_>], b: &[Entry<'_>], key: Key) -> [Vec<bool>; 2] {
    [(a, b), (b, a)].map(|(own, other)| {
        let known: HashSet<(&str, &str)> = other.iter().map(|entry| key.of(entry)).collect();
        own.iter()
            .map(|entry| known.contains(&key.of(entry)))
            .collect()
    })
}

impl Aligner<'_> {
    fn align(&mut self, a: Range<usize>, b: Range<usize>, keys: &[Key]) {
        if a.len().min(b.len()) <= NARROW {
            return self.by_least_cost(a, b);
        }
        let Some((&key, later_keys)) = keys.split_first() else {
            return self.in_step(a, b);
        };
        let (mut next_a, mut next_b) = (a.start, b.start);
        for (in_a, in_b, length) in self.equal_runs(&a, &b, key) {
            let context = CONTEXT.min((length - 1) / 2);
            if context < CONTEXT && !later_keys.is_empty() {
                continue;
            }
            self.align(next_a..in_a + context, next_b..in_b + context, later_keys);
            self.pairs
                .extend((context..length - context).map(|at| Pair::Both(in_a + at, in_b + at)));
            (next_a, next_b) = (in_a + length - context, in_b + length - context);
        }
        self.align(next_a..a.end, next_b..b.end, later_keys);
    }

    /// Where each run starts in A and in B, and its length.
    fn equal_runs(
        &self,
        a: &Range<usize>,
        b: &Range<usize>,
        key: Key,
    ) -> Vec<(usize, usize, usize)> {
        let mut numbers: HashMap<(&str, &str), usize> = HashMap::new();
        let [keys_a, keys_b] = [&self.a[a.clone()], &self.b[b.clone()]].map(|entries| {
            let mut keys: Vec<usize> = Vec::with_capacity(entries.len());
            for entry in entries {
                let unused = numbers.len();
                keys.push(*numbers.entry(key.of(entry)).or_insert(unused));
            }
            keys
        });
        let run = |operation: DiffOp| match operation {
            DiffOp::Equal {
                old_index,
                new_index,
                len: length @ 1..,
            } => Some((a.start + old_index, b.start + new_index, length)),
            _ => None,
        };
        similar::capture_diff_slices(Algorithm::Myers, &keys_a, &keys_b)
            .into_iter()
            .filter_map(run)
            .collect()
    }

    /// For long stretches with nothing in common: a piece of each at a time.
    fn in_step(&mut self, a: Range<usize>, b: Range<usize>) {
        let piece = |range: &Range<usize>, at: usize| {
            (range.start + at).min(range.end)..(range.start + at + NARROW).min(range.end)
        };
        for at in (0..a.len().max(b.len())).step_by(NARROW) {
            self.by_least_cost(piece(&a, at), piece(&b, at));
        }
    }

    fn by_least_cost(&mut self, a: Range<usize>, b: Range<usize>) {
        // `rest[i * width + j]` is the least cost of the cards from i on in A and j on in B.
        let width = b.len() + 1;
        let mut rest: Vec<u32> = vec![0; (a.len() + 1) * width];
        let choices = |rest: &[u32], i: usize, j: usize| {
            let (has_a, has_b) = (i < a.len(), j < b.len());
            let (in_a, in_b) = (a.start + i, b.start + j);
            let cost = |step: u32, i: usize, j: usize| step + rest[i * width + j];
            let both = || {
                (
                    cost(self.cost(in_a, in_b), i + 1, j + 1),
                    Pair::Both(in_a, in_b),
                )
            };
            let only_a = has_a.then(|| (cost(UNPAIRED, i + 1, j), Pair::OnlyA(in_a)));
            let only_b = has_b.then(|| (cost(UNPAIRED, i, j + 1), Pair::OnlyB(in_b)));
            let all = [(has_a && has_b).then(both), only_a, only_b];
            all.into_iter().flatten().min_by_key(|choice| choice.0)
        };
        for at in (0..rest.len()).rev() {
            rest[at] = choices(&rest, at / width, at % width).map_or(0, |choice| choice.0);
        }
        let mut pairs: Vec<Pair> = Vec::new();
        let (mut i, mut j) = (0, 0);
        while let Some((_, pair)) = choices(&rest, i, j) {
            i += usize::from(!matches!(pair, Pair::OnlyB(_)));
            j += usize::from(!matches!(pair, Pair::OnlyA(_)));
            pairs.push(pair);
        }
        self.pairs.extend(pairs);
    }

    fn cost(&self, in_a: usize, in_b: usize) -> u32 {
        let (a, b) = (&self.a[in_a], &self.b[in_b]);
        if a.card.text() == b.card.text() {
            return 0;
        }
        let of_meaning: u32 = match (a.kind, b.kind) {
            _ if a.kind == b.kind && a.meaning == b.meaning => 0,
            (Kind::Statement, Kind::Statement) => {
                2 * a.fields().zip(b.fields()).filter(|(a, b)| a != b).count() as u32
            }
            (Kind::Text, Kind::Text) => text_cost(&a.meaning, &b.meaning),
            _ => NEVER,
        };
        let [comments_a, comments_b] =
            [a, b].map(|entry| entry.card.field(Field::Comments).trim_ascii());
        let of_comments = u32::from(comments_a != comments_b);
        let cost = of_meaning + of_comments;
        if a.id.is_empty() || b.id.is_empty() {
            cost
        } else if a.id == b.id {
            cost.min(UNPAIRED + 1)
        } else if self.has_twin[0][in_a] || self.has_twin[1][in_b] {
            cost + UNPAIRED + 1
        } else {
            // Neither has a better partner, as in a routine that was renumbered.
            cost + if of_meaning == 0 { 1 } else { 3 }
        }
    }
}

/// Data cards have no IDs, but often start with a name.
fn text_cost(a: &str, b: &str) -> u32 {
    if a.split_whitespace().eq(b.split_whitespace()) {
        1
    } else if a.split_whitespace().next() == b.split_whitespace().next() {
        3
    } else if a.is_empty() || b.is_empty() {
        NEVER
    } else {
        6
    }
}
