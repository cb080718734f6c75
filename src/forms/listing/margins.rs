//! Follows the margin of a listing from page to page.

use super::{Layout, ListedLine};

/// How far a page may stand from the first, to either side.
const REACH: isize = 24;
const COUNT: usize = 2 * REACH as usize + 1;
/// A change of margin costs points: few where a page may end, and elsewhere more than one stray
/// line could win by going there and back.
const CHANGE_AT_BREAK: i64 = 3;
const CHANGE_IN_PAGE: i64 = 12;

/// The margin of each line, from the sequence of margins that fits best with few changes. This is
/// Viterbi's algorithm: a margin is reached from itself or from the best one, so a bit for each
/// margin is enough to find the way back.
pub fn find(layout: &Layout, lines: &[ListedLine]) -> Vec<isize> {
    let margin = |index: usize| index as isize - REACH;
    let best = |totals: &[i64; COUNT]| {
        (0..COUNT)
            .max_by_key(|&index| (totals[index], -margin(index).abs()))
            .unwrap_or(0)
    };
    let mut totals = [0; COUNT];
    let mut steps: Vec<(usize, u64)> = Vec::with_capacity(lines.len());
    let mut follows_break = true;
    for line in lines {
        let points: [i64; COUNT] = std::array::from_fn(|index| match line.text.is_empty() {
            true => 0,
            false => layout.likeness(line, margin(index)).points.into(),
        });
        let cost = if follows_break || line.starts_page {
            CHANGE_AT_BREAK
        } else {
            CHANGE_IN_PAGE
        };
        let leader = best(&totals);
        let by_change = totals[leader] - cost;
        let mut changed = 0;
        for (index, total) in totals.iter_mut().enumerate() {
            changed |= u64::from(by_change > *total) << index;
            *total = by_change.max(*total) + points[index];
        }
        steps.push((leader, changed));
        follows_break = line.starts_page
            || line.text.contains("PAGE")
            || points.iter().all(|&points| points < 2);
    }
    let mut index = best(&totals);
    let mut margins = vec![0; lines.len()];
    for (at, &(leader, changed)) in steps.iter().enumerate().rev() {
        margins[at] = margin(index);
        if changed >> index & 1 == 1 {
            index = leader;
        }
    }
    margins
}
