//! Finds the left margin of each line: the sequence of margins that fits best with few changes.

use super::PageLine;
use crate::forms::fit::{MARGINS, Typed};
use crate::forms::margins::{best, best_path};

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

/// The left margin that was found for a line.
#[derive(Clone, Copy, Debug, Default)]
pub struct Margin {
    pub blanks: isize,
    /// Whether enough cards share it.
    pub is_founded: bool,
    /// Another margin that may be the right one.
    pub rival: Option<isize>,
}

/// How well a line fits a margin. The points are below zero if it is no card there.
pub fn points(typed: &Typed, margin: isize) -> i64 {
    ID_POINTS * i64::from(typed.margin_by_id() == Some(margin)) + field_points(typed, margin)
}

fn field_points(typed: &Typed, margin: isize) -> i64 {
    let fit = typed.is_within(margin).then(|| typed.sound(margin));
    fit.flatten().map_or(MISFIT, |fields| fields.points.into())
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

pub fn find(lines: &[PageLine]) -> Vec<Margin> {
    let rate = |at: usize| match may_start_page(lines, at) {
        true => (points_by_margin(&lines[at]), CHANGE_AT_BREAK),
        false => (points_by_margin(&lines[at]), CHANGE_IN_PAGE),
    };
    let path = best_path(*MARGINS.start(), (0..lines.len()).map(rate));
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

/// How well a run of lines supports the margin that was chosen for it.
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
    let rival = best(*MARGINS.start(), &totals);
    Margin {
        blanks: margin_at(chosen),
        is_founded: won >= LEAST_POINTS,
        rival: (totals[rival] >= own).then(|| margin_at(rival)),
    }
}
