//! Cuts two sequences of keys into stretches that are equal and stretches that are not.

use std::collections::HashMap;
use std::ops::Range;

use similar::{Algorithm, DiffOp, capture_diff_slices};

/// Lines of each side that are all equal, or that all differ.
#[derive(Clone, Debug)]
pub struct Stretch {
    pub ours: Range<usize>,
    pub theirs: Range<usize>,
    pub is_equal: bool,
}

/// Among repeated lines, the shortest edit may show one changed line as an extra line here and a
/// missing one far away. So wherever the sides fall out of step and back, staying in step is tried.
pub fn stretches(ours: &[usize], theirs: &[usize]) -> Vec<Stretch> {
    let edits = shortest_edit(ours, theirs);
    let mut next_to_end_at: HashMap<isize, usize> = HashMap::new();
    let mut back_in_step: Vec<usize> = vec![0; edits.len()];
    for (index, edit) in edits.iter().enumerate().rev() {
        next_to_end_at.insert(edit.theirs.end as isize - edit.ours.end as isize, index);
        let step = edit.theirs.start as isize - edit.ours.start as isize;
        back_in_step[index] = next_to_end_at.get(&step).copied().unwrap_or(index);
    }

    let mut stretches: Vec<Stretch> = Vec::new();
    let mut first: usize = 0;
    while let Some(&last) = back_in_step.get(first) {
        let detour = &edits[first..=last];
        match in_step(detour, ours, theirs) {
            Some(straight) if differences(&straight) < differences(detour) => {
                stretches.extend(straight);
            }
            _ => stretches.extend_from_slice(detour),
        }
        first = last + 1;
    }
    stretches
}

fn shortest_edit(ours: &[usize], theirs: &[usize]) -> Vec<Stretch> {
    let mut done: [usize; 2] = [0; 2];
    let stretch = |edit: DiffOp| {
        let [ours, theirs] = done;
        done = [
            ours + edit.old_range().len(),
            theirs + edit.new_range().len(),
        ];
        Stretch {
            ours: ours..done[0],
            theirs: theirs..done[1],
            is_equal: matches!(edit, DiffOp::Equal { .. }),
        }
    };
    let edits = capture_diff_slices(Algorithm::Myers, ours, theirs);
    edits.into_iter().map(stretch).collect()
}

/// The lines of several stretches, paired one for one.
fn in_step(detour: &[Stretch], ours: &[usize], theirs: &[usize]) -> Option<Vec<Stretch>> {
    let [first, .., last] = detour else {
        return None;
    };
    let (mut left, mut right) = (first.ours.start, first.theirs.start);
    let pairs = ours[left..last.ours.end].iter().zip(&theirs[right..]);
    let equalities: Vec<bool> = pairs.map(|(ours, theirs)| ours == theirs).collect();
    let mut straight: Vec<Stretch> = Vec::new();
    for run in equalities.chunk_by(|a, b| a == b) {
        straight.push(Stretch {
            ours: left..left + run.len(),
            theirs: right..right + run.len(),
            is_equal: run[0],
        });
        (left, right) = (left + run.len(), right + run.len());
    }
    Some(straight)
}

fn differences(stretches: &[Stretch]) -> usize {
    let changes = stretches.iter().filter(|stretch| !stretch.is_equal);
    changes.map(|it| it.ours.len().max(it.theirs.len())).sum()
}
