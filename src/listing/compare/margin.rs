//! Finds the left margin of each page of a printout: the one that most of its lines agree with.

use std::collections::BTreeMap;

use super::align::Pair;
use super::side::{Side, SideLine};
use crate::listing::typed::indentation;

/// For each pair, how far to the right of the listing's margin the printout's lies.
pub fn margins(listing: &Side, printout: &Side, pairs: &[Pair]) -> Vec<isize> {
    let sheets = sheets(listing, printout, pairs);
    let mut margins: Vec<isize> = Vec::with_capacity(pairs.len());
    for page in sheets.chunk_by(|a, b| a == b) {
        let mut votes: BTreeMap<isize, usize> = BTreeMap::new();
        for pair in &pairs[margins.len()..][..page.len()] {
            if let (Some(ours), Some(theirs)) = (pair.listing, pair.printout) {
                let (margin, weight) = vote(&listing.lines[ours], &printout.lines[theirs]);
                *votes.entry(margin).or_default() += weight;
            }
        }
        let last = margins.last().copied().unwrap_or(0);
        let winner = votes
            .into_iter()
            .max_by_key(|&(m, votes)| (votes, m == last));
        margins.resize(margins.len() + page.len(), winner.map_or(last, |w| w.0));
    }
    margins
}

/// A line that has changed may have lost its first character, so its vote counts for less.
fn vote(ours: &SideLine, theirs: &SideLine) -> (isize, usize) {
    let margin = indentation(&theirs.text) as isize - indentation(&ours.text) as isize;
    let is_equal = ours.text.trim_ascii() == theirs.text.trim_ascii();
    (margin, if is_equal { 3 } else { 1 })
}

/// For each pair, a value that changes wherever the margin may.
///
/// That is at the page breaks of a side that a person typed. Where the printout shows none, the
/// listing's stand in for them.
fn sheets(listing: &Side, printout: &Side, pairs: &[Pair]) -> Vec<[u32; 2]> {
    let sheet = |line: Option<&SideLine>| line.map(|line| line.sheet);
    let has_breaks = sheet(printout.lines.first()) != sheet(printout.lines.last());
    let listing_counts = match printout.is_spooled {
        true => !listing.is_spooled,
        false => !has_breaks || (!listing.is_spooled && listing.page_marks() > 0),
    };
    let mut current: [u32; 2] = [0; 2];
    let advance = |pair: &Pair| {
        if let Some(index) = pair.listing.filter(|_| listing_counts) {
            current[0] = listing.lines[index].sheet;
        }
        if let Some(index) = pair.printout.filter(|_| !printout.is_spooled) {
            current[1] = printout.lines[index].sheet;
        }
        current
    };
    pairs.iter().map(advance).collect()
}
