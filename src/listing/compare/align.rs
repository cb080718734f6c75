//! Finds which line of the printout stands for which line of the listing.

use std::collections::HashMap;

use super::allow::Allowances;
use super::judge::{common, key};
use super::side::{Role, Side, SideLine};
use super::stretch::stretches;

/// Where one side has more lines than the other, this many are searched for a similar one.
const LOOK_AHEAD: usize = 16;

/// The indexes of two lines that belong together. A line that one side lacks has `None` there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pair {
    pub listing: Option<usize>,
    pub printout: Option<usize>,
}

/// Pairs the lines in order. Doubtful numbers that are left over become page marks.
pub fn align(listing: &mut Side, printout: &mut Side, allow: &Allowances) -> Vec<Pair> {
    let mut keys: HashMap<String, usize> = HashMap::new();
    let (ours, our_keys) = keyed(listing, allow, &mut keys);
    let (theirs, their_keys) = keyed(printout, allow, &mut keys);
    drop(keys);

    let mut pairs: Vec<Pair> = Vec::new();
    for stretch in stretches(&our_keys, &their_keys) {
        let (ours, theirs) = (&ours[stretch.ours], &theirs[stretch.theirs]);
        if stretch.is_equal {
            pairs.extend(ours.iter().zip(theirs).map(|(&ours, &theirs)| Pair {
                listing: Some(ours),
                printout: Some(theirs),
            }));
            continue;
        }
        let ours = without_page_numbers(listing, ours, possible_numbers(printout, theirs));
        let theirs = without_page_numbers(printout, theirs, possible_numbers(listing, &ours));
        pair_by_likeness([listing, printout], [&ours, &theirs], &mut pairs);
    }
    pairs
}

/// Returns the indexes of the lines to align, and a key for each. Lines with the same words have
/// the same key.
fn keyed(
    side: &Side,
    allowances: &Allowances,
    keys: &mut HashMap<String, usize>,
) -> (Vec<usize>, Vec<usize>) {
    let number = |(index, line): (usize, &SideLine)| {
        let next = keys.len();
        let number = *keys.entry(key(&line.text, allowances)).or_insert(next);
        (index, number)
    };
    let lines = side.lines.iter().enumerate();
    lines.filter(|it| !it.1.is_page_mark()).map(number).unzip()
}

fn possible_numbers(side: &Side, indexes: &[usize]) -> usize {
    let lines = indexes.iter().map(|&index| &side.lines[index]);
    lines.filter_map(SideLine::possible_number).count()
}

/// Drops the doubtful numbers for which the other side has no number here. The rest are printed
/// values that differ.
fn without_page_numbers(side: &mut Side, indexes: &[usize], wanted: usize) -> Vec<usize> {
    let mut surplus = possible_numbers(side, indexes).saturating_sub(wanted);
    let mut kept: Vec<usize> = Vec::with_capacity(indexes.len());
    for &index in indexes {
        let role = &mut side.lines[index].role;
        match *role {
            Role::Doubtful(page) if surplus > 0 => {
                *role = Role::PageMark(Some(page));
                surplus -= 1;
            }
            _ => kept.push(index),
        }
    }
    kept
}

/// Pairs lines that have no equal. The longer side's extra lines are those least like the other's.
fn pair_by_likeness(sides: [&Side; 2], indexes: [&[usize]; 2], pairs: &mut Vec<Pair>) {
    let long = usize::from(indexes[1].len() > indexes[0].len());
    let short = 1 - long;
    let mut add = |of_long: usize, of_short: Option<usize>| {
        let mut both = [of_short; 2];
        both[long] = Some(of_long);
        let [listing, printout] = both;
        pairs.push(Pair { listing, printout });
    };

    let mut rest = indexes[long];
    let mut surplus = rest.len() - indexes[short].len();
    for &index in indexes[short] {
        let text = &sides[short].lines[index].text;
        let score = |&skip: &usize| likeness(text, &sides[long].lines[rest[skip]].text);
        let skips = (0..=surplus.min(LOOK_AHEAD)).rev();
        let skip = skips.max_by_key(score).unwrap_or(0);
        rest[..skip].iter().for_each(|&extra| add(extra, None));
        add(rest[skip], Some(index));
        rest = &rest[skip + 1..];
        surplus -= skip;
    }
    rest.iter().for_each(|&extra| add(extra, None));
}

/// The percentage of two lines that is the same at their starts and ends.
fn likeness(a: &str, b: &str) -> usize {
    let (a, b) = (a.trim_ascii().as_bytes(), b.trim_ascii().as_bytes());
    let head = common(a.iter(), b.iter());
    let tail = common(a[head..].iter().rev(), b[head..].iter().rev());
    100 * (head + tail) / a.len().max(b.len()).max(1)
}
