//! Follows the left margin of a copied text from page to page, for OCR text and listings alike.

/// The index of the margin with the most points, where index 0 is the margin `first`. Among equals
/// it is the one nearest to no margin at all.
pub fn best(first: isize, points: &[i64]) -> usize {
    let rank = |&index: &usize| (points[index], -(first + index as isize).abs());
    (0..points.len()).max_by_key(rank).unwrap_or(0)
}

/// The index of each line's margin, in the sequence that wins the most points. Each line gives its
/// points at up to 128 margins from `first` on, and the cost of changing margin just before it.
///
/// This is Viterbi's algorithm. A margin is reached from itself or from the best one, so a bit for
/// each margin is enough to find the way back.
pub fn best_path<const N: usize>(
    first: isize,
    lines: impl Iterator<Item = ([i64; N], i64)>,
) -> Vec<usize> {
    let mut totals = [0; N];
    let mut steps = Vec::new();
    for (points, cost) in lines {
        let leader = best(first, &totals);
        let by_change = totals[leader] - cost;
        let mut changed = 0;
        for (index, total) in totals.iter_mut().enumerate() {
            changed |= u128::from(by_change > *total) << index;
            *total = by_change.max(*total) + points[index];
        }
        steps.push((leader, changed));
    }
    let mut index = best(first, &totals);
    let mut path = vec![0; steps.len()];
    for (at, &(leader, changed)) in steps.iter().enumerate().rev() {
        path[at] = index;
        if changed >> index & 1 == 1 {
            index = leader;
        }
    }
    path
}
