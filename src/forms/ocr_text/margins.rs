//! Finds the left margin of each line: the sequence of margins that fits best with few changes.

use super::PageLine;
use crate::forms::fit::{MARGINS, Typed};

const COUNT: usize = (*MARGINS.end() - *MARGINS.start() + 1) as usize;
const MISFIT: i64 = -3;
const ID_POINTS: i64 = 4;
/// Changing margin costs points: few where a page may end, and elsewhere more than one stray line
/// could win by going there and back.
const CHANGE_AT_BREAK: i64 = 2;
const CHANGE_IN_PAGE: i64 = 10;
/// The points that a run of lines needs before its margin means anything.
const LEAST_POINTS: i64 = 4;
/// A run of this many lines, in the middle of a page, is more likely a slip than a page.
const STRAY_LINES: usize = 3;

#[derive(Clone, Copy, Debug, Default)]
pub struct Margin {
    pub blanks: isize,
    /// Whether enough cards share it.
    pub is_founded: bool,
    /// Another margin that may be the right one.
    pub rival: Option<isize>,
}

pub fn points(typed: &Typed, margin: isize) -> i64 {
    let by_id: i64 = if typed.margin_by_id() == Some(margin) {
        ID_POINTS
    } else {
        0
    };
    by_id + field_points(typed, margin)
}

fn field_points(typed: &Typed, margin: isize) -> i64 {
    if !typed.is_within(margin) {
        return MISFIT;
    }
    typed
        .fields(margin)
        .filter(|fields| fields.is_sound)
        .map_or(MISFIT, |fields| fields.points.into())
}

fn margin_at(index: usize) -> isize {
    MARGINS.start() + index as isize
}

fn points_by_margin(line: &PageLine) -> [i64; COUNT] {
    if !line.may_be_card() {
        return [0; COUNT];
    }
    let typed = Typed::new(&line.text);
    let mut all: [i64; COUNT] = std::array::from_fn(|index| field_points(&typed, margin_at(index)));
    if let Some(margin) = typed.margin_by_id() {
        all[margin.abs_diff(*MARGINS.start())] += ID_POINTS;
    }
    all
}

/// Of equals, the one nearest to no margin.
fn best(totals: &[i64; COUNT]) -> usize {
    (0..COUNT)
        .max_by_key(|&index| (totals[index], -margin_at(index).abs()))
        .unwrap_or(0)
}

pub fn find(lines: &[PageLine]) -> Vec<Margin> {
    let path = best_path(lines);
    let mut margins: Vec<Margin> = Vec::with_capacity(lines.len());
    for run in path.chunk_by(|a, b| a == b) {
        let (start, end) = (margins.len(), margins.len() + run.len());
        let mut margin = judge(&lines[start..end], run[0]);
        let is_in_page = |at: usize| at > 0 && at < lines.len() && !may_start_page(lines, at);
        if run.len() <= STRAY_LINES && is_in_page(start) && is_in_page(end) {
            margin.rival = Some(margin_at(path[start - 1]));
        }
        margins.resize(end, margin);
    }
    // Where nothing marks the end of a page, the line beside a change may belong to either side.
    for at in (1..lines.len()).filter(|&at| path[at] != path[at - 1] && !may_start_page(lines, at))
    {
        for (own, other) in [(at, at - 1), (at - 1, at)] {
            let points = points_by_margin(&lines[own]);
            if points[path[other]] >= points[path[own]] {
                margins[own].rival = Some(margin_at(path[other]));
            }
        }
    }
    margins
}

fn may_start_page(lines: &[PageLine], at: usize) -> bool {
    lines[at].has_form_feed || at > 0 && !lines[at - 1].may_be_card()
}

/// Viterbi's algorithm. A margin is reached from itself or from the best one, so a bit for each
/// margin is enough to find the way back.
fn best_path(lines: &[PageLine]) -> Vec<usize> {
    let mut totals: [i64; COUNT] = [0; COUNT];
    let mut steps: Vec<(usize, u128)> = Vec::with_capacity(lines.len());
    for (at, line) in lines.iter().enumerate() {
        let leader = best(&totals);
        let cost: i64 = if may_start_page(lines, at) {
            CHANGE_AT_BREAK
        } else {
            CHANGE_IN_PAGE
        };
        let by_change = totals[leader] - cost;
        let mut changed: u128 = 0;
        for (index, points) in points_by_margin(line).into_iter().enumerate() {
            changed |= u128::from(by_change > totals[index]) << index;
            totals[index] = totals[index].max(by_change) + points;
        }
        steps.push((leader, changed));
    }
    let mut index = best(&totals);
    let mut path: Vec<usize> = vec![0; lines.len()];
    for (at, &(leader, changed)) in steps.iter().enumerate().rev() {
        path[at] = index;
        if changed >> index & 1 == 1 {
            index = leader;
        }
    }
    path
}

fn judge(run: &[PageLine], chosen: usize) -> Margin {
    let mut totals: [i64; COUNT] = [0; COUNT];
    let mut won: i64 = 0;
    for points in run.iter().map(points_by_margin) {
        won += points[chosen].max(0);
        for (total, points) in totals.iter_mut().zip(points) {
            *total += points;
        }
    }
    let own = std::mem::replace(&mut totals[chosen], i64::MIN);
    let rival = best(&totals);
    Margin {
        blanks: margin_at(chosen),
        is_founded: won >= LEAST_POINTS,
        rival: (totals[rival] >= own).then(|| margin_at(rival)),
    }
}
