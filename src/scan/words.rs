//! Reads free text word by word. A word is likelier if it is all letters, all digits or a symbol,
//! and if the document has it elsewhere. That is what tells O from 0 in a comment.

use std::collections::HashMap;
use std::ops::Range;

use super::glyph::{Candidate, Cell, candidates};
use super::spelling::Spelling;

/// A run of print is searched in pieces no longer than this.
const LONGEST: usize = 20;
/// What the spelling counts for beside the glyphs. It was learnt from a reading with errors in it.
const SPELLING_WEIGHT: f32 = 0.6;

/// How often each word stands in a document, and how its words are spelt.
#[derive(Default)]
pub struct Vocabulary {
    counts: HashMap<Vec<u8>, usize>,
    spelling: Spelling,
}

fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|character| !character.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
}

impl Vocabulary {
    pub fn of<'a>(lines: impl IntoIterator<Item = &'a Vec<u8>>) -> Vocabulary {
        let mut vocabulary = Vocabulary::default();
        for line in lines {
            words(line).for_each(|word| *vocabulary.counts.entry(word.to_vec()).or_default() += 1);
            vocabulary.spelling.add(line);
        }
        vocabulary
    }

    /// The cost of each text for cells that hold a piece cut from anywhere in a sentence.
    pub fn judge_piece(&self, cells: &[Cell]) -> impl Fn(&[u8]) -> f32 + use<'_> {
        let spelling = self
            .spelling
            .judge(&candidates(cells, shape_cost).swap_remove(0).text, false);
        move |text| 0.7 * shape_cost(text) + SPELLING_WEIGHT * spelling(text)
    }

    /// The likeliest text of a row.
    pub fn read(&self, cells: &[Cell]) -> Vec<u8> {
        let mut text = vec![b' '; cells.len()];
        for run in runs(cells) {
            text[run.clone()].copy_from_slice(&self.candidates(&cells[run])[0].text);
        }
        text
    }

    /// The readings of one run of print, likeliest first.
    pub fn candidates(&self, cells: &[Cell]) -> Vec<Candidate> {
        // The vocabulary was counted from the reading by shapes, which must not vouch for itself.
        let mut by_shape = candidates(cells, shape_cost);
        if by_shape.len() == 1 || self.counts.is_empty() {
            return by_shape;
        }
        let own = by_shape.swap_remove(0).text;
        let spelling = self.spelling.judge(&own, true);
        let familiarity = |word: &[u8]| {
            let count = self.counts.get(word).map_or(0, |&count| {
                count.saturating_sub(words(&own).filter(|&own| own == word).count())
            });
            let most = if word.iter().all(u8::is_ascii_digit) {
                0.25
            } else {
                1.3
            } * (word.len() - 1).min(5) as f32;
            (2.5 * (count as f32).ln_1p()).min(most)
        };
        candidates(cells, |text| {
            shape_cost(text) + SPELLING_WEIGHT * spelling(text)
                - words(text).map(familiarity).sum::<f32>()
        })
    }
}

/// The runs of cells that may hold print.
pub fn runs(cells: &[Cell]) -> Vec<Range<usize>> {
    let (mut runs, mut start) = (Vec::new(), 0);
    for run in cells.split(Cell::is_surely_blank) {
        let end = start + run.len();
        runs.extend(
            (start..end)
                .step_by(LONGEST)
                .map(|start| start..end.min(start + LONGEST)),
        );
        start = end + 1;
    }
    runs
}

/// What a text costs for its mix of letters, digits and signs.
pub fn shape_cost(text: &[u8]) -> f32 {
    let sign_cost = |(at, character): (usize, &u8)| {
        let is_blank = |at: usize| text.get(at).is_none_or(|&character| character == b' ');
        let (starts, ends) = (is_blank(at.wrapping_sub(1)), is_blank(at + 1));
        match character {
            b'.' | b',' if starts => 4.0,
            b'.' | b',' if ends => 0.5,
            b'\'' | b':' | b'$' if starts && ends => 5.0,
            b'\'' | b':' | b'$' => 3.0,
            b'(' | b')' | b'/' if starts && ends => 4.0,
            b' ' | b'0'..=b'9' | b'A'..=b'Z' => 0.0,
            _ => 2.0,
        }
    };
    words(text).map(word_cost).sum::<f32>() + text.iter().enumerate().map(sign_cost).sum::<f32>()
}

fn word_cost(word: &[u8]) -> f32 {
    let parts: Vec<&[u8]> = word
        .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit())
        .collect();
    let is_number = |part: &[u8]| part[0].is_ascii_digit();
    // A symbol is a region's letter and a number, and may follow its P and Q.
    let symbol_cost = |region: u8| {
        if matches!(region, b'O' | b'I') {
            5.0
        } else {
            2.0
        }
    };
    match parts[..] {
        [b"O"] => 4.5,
        [b"TO" | b"NO" | b"DO" | b"GO" | b"SO"] => 0.0,
        [[b'A'..=b'Z', b'O']] => 4.5,
        [[_]] => 1.5,
        [part] => 1.0 + 4.0 * part.windows(3).filter(|three| three == b"OOO").count() as f32,
        // An ID is two such symbols.
        [[_], [_, _, _], [_], [_, _, _]] if !is_number(parts[0]) => 2.0,
        [&[region], number] if is_number(number) => symbol_cost(region),
        [prefixes, &[region], _]
            if is_number(prefixes) && prefixes.len() <= 2 && prefixes != b"0" =>
        {
            symbol_cost(region) + 0.5
        }
        _ => {
            // Where letters meet digits, an O or a 0 is more likely one of its neighbours' kind.
            let is_round = |pair: &[&[u8]]| {
                [pair[0][pair[0].len() - 1], pair[1][0]]
                    .iter()
                    .any(|character| b"O0".contains(character))
            };
            1.5 + parts
                .windows(2)
                .map(|pair| if is_round(pair) { 4.0 } else { 3.0 })
                .sum::<f32>()
        }
    }
}
