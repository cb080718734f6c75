//! Finds dropped, doubled and swapped cards from the IDs in columns 73-80.
//!
//! No scheme is assumed. An ID is a series and a number, and the deck shows its own step.

use std::collections::BTreeMap;

use foldhash::HashSet;

use super::program::{LoadedCard, Program, mark_field};
use super::{edits, note};
use crate::card::{Card, Field, STATEMENT_COLUMNS};
use crate::diagnostic::Diagnostic;
use crate::text::counted;

/// A card whose ID ends in a number.
#[derive(Clone, Copy)]
struct Numbered<'a> {
    card: &'a Card,
    /// Its position among the job's cards.
    position: usize,
    structure: Option<usize>,
    series: &'a str,
    number: i64,
}

/// Numbers are held in hundredths, for an ID such as 161 that is inserted between 16 and 17.
const UNIT: i64 = 100;
/// A wider gap between two routines is a jump in the numbering.
const MOST_LOST_BETWEEN_ROUTINES: usize = 3;

/// Cards that follow each other in one series.
type Sequence<'a> = Vec<Numbered<'a>>;

/// The series of an ID, and its last digits.
pub fn split(card: &Card) -> (&str, &str) {
    let id = card.id();
    let series = id.trim_end_matches(|c: char| c.is_ascii_digit());
    (series.trim_end(), &id[series.len()..])
}

/// Whether the second card has a later ID than the first, in the same series.
pub fn follows(earlier: &Card, later: &Card) -> bool {
    let (earlier, later) = (split(earlier), split(later));
    earlier.0 == later.0 && earlier.1 < later.1
}

pub fn check(program: &Program, findings: &mut Vec<Diagnostic>) {
    let runs: Vec<Sequence> = runs(program).into_iter().map(with_insertions).collect();
    // Each file has its own way of numbering.
    for runs in runs.chunk_by(|a, b| a[0].card.place.file == b[0].card.place.file) {
        check_file(program, runs, findings);
    }
}

fn check_file(program: &Program, runs: &[Sequence], findings: &mut Vec<Diagnostic>) {
    let rises: Vec<i64> = runs.iter().flat_map(rises).collect();
    let (step, count) = commonest(&rises);
    // IDs that only label a routine or a deck say nothing of order.
    let pairs: usize = runs.iter().map(|run| run.len() - 1).sum();
    if count == 0 || count * 3 < pairs {
        return;
    }
    let is_regular = count * 2 >= pairs;
    let is_continuous = is_continuous(runs, step);
    for run in runs {
        check_order(run, step, findings);
        if is_regular {
            let step = own_step(run).unwrap_or(step);
            check_gaps(program, run, step, is_continuous, findings);
        }
    }
}

fn numbered<'a>(
    program: &Program,
    position: usize,
    loaded: &LoadedCard<'a>,
) -> Option<Numbered<'a>> {
    let (series, digits) = split(loaded.card);
    Some(Numbered {
        card: loaded.card,
        position,
        structure: loaded.word.map(|word| program.words[word].structure),
        series,
        number: digits.parse::<i64>().ok()? * UNIT,
    })
}

fn runs<'a>(program: &Program<'a>) -> Vec<Sequence<'a>> {
    let cards: Vec<Numbered> = (program.cards.iter().enumerate())
        .filter(|(_, loaded)| !loaded.card.is_alteration)
        .filter_map(|(position, loaded)| numbered(program, position, loaded))
        .collect();
    // `F10` among cards such as `F10 07` is their series alone, with no number.
    let series: HashSet<&str> = cards.iter().map(|card| card.series).collect();
    let mut runs: Vec<Sequence> = Vec::new();
    for card in cards.into_iter().filter(|c| !series.contains(c.card.id())) {
        match runs.last_mut() {
            Some(run) if continues(run, &card) => run.push(card),
            _ => runs.push(vec![card]),
        }
    }
    runs
}

/// Reads digits beyond the usual count as decimals, as a card sorter would, if that fits better.
fn with_insertions(run: Sequence) -> Sequence {
    let length = |card: &Numbered| split(card.card).1.len() as i64;
    let (usual, _) = commonest(&run.iter().map(length).collect::<Vec<i64>>());
    let mut by_column = run.clone();
    for card in &mut by_column {
        card.number /= 10_i64.pow((length(card) - usual).clamp(0, 2) as u32);
    }
    // The better reading has fewer falls or, failing that, smaller steps.
    let disorder = |run: &Sequence| {
        let rises = run.windows(2).map(|pair| pair[1].number - pair[0].number);
        let falls = rises.clone().filter(|&rise| rise < 0).count();
        (falls, rises.map(i64::unsigned_abs).sum::<u64>())
    };
    if disorder(&by_column) < disorder(&run) {
        by_column
    } else {
        run
    }
}

fn continues(run: &Sequence, next: &Numbered) -> bool {
    let (first, last) = (&run[0], &run[run.len() - 1]);
    let is_same_file = next.card.place.file == last.card.place.file;
    let is_new_start = next.number == first.number || run.len() > 1 && next.number < first.number;
    let is_renumbered =
        next.structure != last.structure && is_new_start && next.card.text() != last.card.text();
    next.series == last.series && is_same_file && !is_renumbered
}

fn sorted<'a>(run: &Sequence<'a>) -> Sequence<'a> {
    let mut cards = run.clone();
    cards.sort_by_key(|card| card.number);
    cards
}

fn rises(run: &Sequence) -> Vec<i64> {
    let cards = sorted(run);
    let rises = cards.windows(2).map(|pair| pair[1].number - pair[0].number);
    rises.filter(|&rise| rise > 0).collect()
}

/// The commonest rise, the smallest among equals, and how often it occurs.
fn commonest(rises: &[i64]) -> (i64, usize) {
    let mut counts: BTreeMap<i64, usize> = BTreeMap::new();
    for &rise in rises {
        *counts.entry(rise).or_default() += 1;
    }
    let most = counts.into_iter().rev().max_by_key(|&(_, count)| count);
    most.unwrap_or((1, 0))
}

fn own_step(run: &Sequence) -> Option<i64> {
    let rises = rises(run);
    let (step, count) = commonest(&rises);
    (count >= 3 && count * 3 >= rises.len() * 2).then_some(step)
}

/// Whether the numbers go on from one routine to the next, rather than jump to a round number.
fn is_continuous(runs: &[Sequence], step: i64) -> bool {
    let pairs = runs.iter().flat_map(|run| run.windows(2));
    let (even, uneven): (Vec<_>, Vec<_>) = pairs
        .filter(|pair| pair[0].structure != pair[1].structure)
        .partition(|pair| pair[1].number - pair[0].number == step);
    even.len() >= 3 * uneven.len()
}

fn check_order(run: &Sequence, step: i64, findings: &mut Vec<Diagnostic>) {
    for (at, pair) in run.windows(2).enumerate() {
        let (before, card) = (pair[0].card, pair[1].card);
        let previous = at.checked_sub(1).map(|at| run[at].number);
        let next = run.get(at + 2).map(|card| card.number);
        // The IDs on both sides show that only these two cards are amiss.
        let is_isolated = pair[1].position == pair[0].position + 1
            && previous.is_none_or(|previous| previous < pair[1].number)
            && next.is_none_or(|next| next > pair[0].number);
        let finding = if pair[1].number < pair[0].number {
            let message = format!("{} comes after {}", card.id(), before.id());
            Diagnostic::warning("swapped-cards", message)
                .help("put the cards in the order of their IDs, or correct the wrong ID")
                .fix(edits::exchange(before, card).sure_if(is_isolated))
        } else if pair[1].number > pair[0].number {
            continue;
        } else if card.columns(STATEMENT_COLUMNS) == before.columns(STATEMENT_COLUMNS)
            && is_same_comment(card, before)
        {
            let message = format!("{} repeats the card before it", card.id());
            // A gap beside the two suggests a card that is meant twice, and a wrong ID.
            let number = pair[0].number;
            let has_gap = next.is_some_and(|next| next - number == 2 * step)
                || previous.is_some_and(|previous| number - previous == 2 * step);
            let is_sure = is_isolated && !has_gap && card.text() == before.text();
            Diagnostic::warning("doubled-card", message)
                .help("take one of the two out")
                .fix(edits::take_out(&card.place).sure_if(is_sure))
        } else {
            let message = format!("{} is on two different cards", card.id());
            note("id-repeated", message)
                .help("compare both with the source: one ID is wrong, or a card is an old version")
        };
        findings.push(mark_field(card, finding, Field::Id));
    }
}

/// On a comment card the text is all there is to tell a repeated card by.
fn is_same_comment(card: &Card, other: &Card) -> bool {
    !card.is_comment() || card.text() == other.text()
}

/// Whether the rise at `at` is a double step in a stretch that is numbered more finely than `step`.
fn is_gap_among_insertions(cards: &Sequence, at: usize, step: i64) -> bool {
    let rise = |at: usize| Some(cards.get(at + 1)?.number - cards[at].number);
    let is_even_and_fine = |around: [isize; 4]| {
        let rises = around.map(|offset| rise(at.checked_add_signed(offset)?));
        let (Some(Some(least)), Some(Some(most))) = (rises.iter().min(), rises.iter().max()) else {
            return false;
        };
        *least > 0 && *most < step && most - least <= UNIT && rise(at) > Some(most * 3 / 2)
    };
    is_even_and_fine([-3, -2, -1, 1]) || is_even_and_fine([-1, 1, 2, 3])
}

fn check_gaps(
    program: &Program,
    run: &Sequence,
    step: i64,
    is_continuous: bool,
    findings: &mut Vec<Diagnostic>,
) {
    let cards = sorted(run);
    for (at, pair) in cards.windows(2).enumerate() {
        let (before, after) = (&pair[0], &pair[1]);
        let is_within = before.structure.is_some() && before.structure == after.structure;
        let skipped: i64 = if after.number - before.number > step {
            (after.number - 1) / step - before.number / step
        } else {
            is_gap_among_insertions(&cards, at, step).into()
        };
        // Cards between the two that have no number may be the ones.
        let mut between = after.position.abs_diff(before.position) - 1;
        if program.is_altered {
            // So may the lines of the file that an alteration has taken out.
            let lines = after.card.place.line.abs_diff(before.card.place.line) as usize;
            between = between.max(lines.saturating_sub(1));
        }
        let missing = (skipped as usize).saturating_sub(between);
        if missing > 0 && (is_within || is_continuous && missing <= MOST_LOST_BETWEEN_ROUTINES) {
            let (cards, first, last) =
                (counted(missing, "card"), before.card.id(), after.card.id());
            let message = format!("{cards} may be missing between {first} and {last}");
            let finding = note("dropped-card", message)
                .help("compare with the source; if it has the same gap, accept this finding");
            findings.push(mark_field(after.card, finding, Field::Id));
        }
    }
}
