//! Follows the margin of a listing from page to page.

use super::{Layout, ListedLine};
use crate::forms::margins::best_path;

/// How far a page may stand from the first, to either side.
const REACH: isize = 24;
const COUNT: usize = 2 * REACH as usize + 1;
/// A change of margin costs points: few where a page may end, and elsewhere more than one stray
/// line could win by going there and back.
const CHANGE_AT_BREAK: i64 = 3;
const CHANGE_IN_PAGE: i64 = 12;

/// The margin of each line, from the sequence of margins that fits best with few changes.
pub fn find(layout: &Layout, lines: &[ListedLine]) -> Vec<isize> {
    let margin = |index: usize| index as isize - REACH;
    let mut follows_break = true;
    let rated = lines.iter().map(|line| {
        let points: [i64; COUNT] = std::array::from_fn(|index| match line.text.is_empty() {
            true => 0,
            false => layout.likeness(line, margin(index)).points.into(),
        });
        let cost = match follows_break || line.starts_page {
            true => CHANGE_AT_BREAK,
            false => CHANGE_IN_PAGE,
        };
        follows_break = line.starts_page
            || line.text.contains("PAGE")
            || points.iter().all(|&points| points < 2);
        (points, cost)
    });
    best_path(-REACH, rated).into_iter().map(margin).collect()
}
