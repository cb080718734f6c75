//! Learns from a document which characters follow which, so that a word that it has only once is
//! still read as it spells its other words.

use super::network::{CLASSES, class_of};

/// The counts of the shorter sequences weigh as much as this many sightings of a longer one.
const SMOOTHING: f32 = 6.0;
/// The cost of a character that nothing predicts: the logarithm of the number of characters.
const UNEXPECTED: f32 = 3.7;

/// How often each sequence of one, two and three characters stands in a document. All digits count
/// as the same, since one number is as likely as another.
#[derive(Default)]
pub struct Spelling([Vec<u32>; 3]);

/// The classes of a text's characters, between blanks if it is whole. A run of blanks counts as one.
fn classes(text: &[u8], is_whole: bool) -> Vec<usize> {
    let edge: &[u8] = if is_whole { b" " } else { b"" };
    let class = |&character: &u8| {
        class_of(if character.is_ascii_digit() {
            b'0'
        } else {
            character
        })
        .unwrap_or(0)
    };
    let mut classes: Vec<usize> = [edge, text, edge].concat().iter().map(class).collect();
    classes.dedup_by(|a, b| *a == 0 && *b == 0);
    classes
}

fn index(sequence: &[usize]) -> usize {
    sequence
        .iter()
        .fold(0, |index, class| index * CLASSES + class)
}

impl Spelling {
    pub fn add(&mut self, line: &[u8]) {
        let classes = classes(line, true);
        for (length, counts) in (1..).zip(&mut self.0) {
            counts.resize(CLASSES.pow(length), 0);
            classes
                .windows(length as usize)
                .for_each(|sequence| counts[index(sequence)] += 1);
        }
    }

    /// The cost of each text for some cells, against that of random characters. `own` is what was
    /// counted for those cells, which must not vouch for itself.
    pub fn judge(&self, own: &[u8], is_whole: bool) -> impl Fn(&[u8]) -> f32 + use<'_> {
        let own = classes(own, is_whole);
        let total: u32 = self.0[0].iter().sum();
        move |text| {
            let count = |sequence: &[usize]| match sequence.len() {
                0 => total as f32,
                length => {
                    let count = self.0[length - 1]
                        .get(index(sequence))
                        .map_or(0, |&count| count as usize);
                    count.saturating_sub(own.windows(length).filter(|&own| own == sequence).count())
                        as f32
                }
            };
            let classes = classes(text, is_whole);
            let cost = |at: usize| {
                let refine = |shorter: f32, start: usize| {
                    (count(&classes[start..=at]) + SMOOTHING * shorter)
                        / (count(&classes[start..at]) + SMOOTHING)
                };
                let probability = (at.saturating_sub(2)..=at)
                    .rev()
                    .fold((-UNEXPECTED).exp(), refine);
                // A blank gets no credit, or else faint print would be read away.
                (-probability.ln() - UNEXPECTED + 1.5)
                    .min(4.0)
                    .max(if classes[at] == 0 { 0.0 } else { -1.5 })
            };
            (usize::from(is_whole)..classes.len()).map(cost).sum()
        }
    }
}
