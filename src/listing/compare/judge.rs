//! Judges one line against another, word by word and column by column.

use std::ops::Range;

use super::allow::Allowances;
use super::pattern::Squeezed;

/// Text after this many blanks was set at a column, so a wider field before it cannot move it.
const TAB_GAP: usize = 4;

/// Where two lines differ. Arrays of two hold the listing's columns, then the printout's.
#[derive(Debug, Default)]
pub struct Marks {
    pub faults: [Vec<Range<usize>>; 2],
    /// Masked fields whose texts differ.
    pub fields: [Vec<Range<usize>>; 2],
    /// The entries of the allow file that those fields belong to.
    pub masks: Vec<usize>,
}

/// A run of characters between blanks, or a masked field.
#[derive(Clone, Debug)]
struct Token {
    columns: Range<usize>,
    /// The blanks before it.
    gap: Range<usize>,
    mask: Option<usize>,
}

/// A line, and the tokens that it is cut into.
struct Tokens {
    line: Vec<char>,
    words: Vec<Token>,
}

impl Marks {
    pub fn is_faulty(&self) -> bool {
        self.faults.iter().any(|faults| !faults.is_empty())
    }

    fn fault(&mut self, ours: Range<usize>, theirs: Range<usize>) {
        for (faults, columns) in self.faults.iter_mut().zip([ours, theirs]) {
            if !columns.is_empty() {
                faults.push(columns);
            }
        }
    }

    /// Marks the characters that differ between two stretches of text.
    fn characters(&mut self, lines: [&Tokens; 2], ours: Range<usize>, theirs: Range<usize>) {
        let left = &lines[0].line[ours.clone()];
        let right = &lines[1].line[theirs.clone()];
        let head = common(left.iter(), right.iter());
        let tail = common(left[head..].iter().rev(), right[head..].iter().rev());
        if left.len() != right.len() {
            return self.fault(
                ours.start + head..ours.end - tail,
                theirs.start + head..theirs.end - tail,
            );
        }
        for at in (head..left.len() - tail).filter(|&at| left[at] != right[at]) {
            let (ours, theirs) = (ours.start + at, theirs.start + at);
            self.fault(ours..ours + 1, theirs..theirs + 1);
        }
    }

    /// Marks the blanks that one side has too many of before a word.
    fn blanks(&mut self, ours: &Token, theirs: &Token, surplus: isize) {
        let last = |word: &Token| {
            let first = word.gap.end.saturating_sub(surplus.unsigned_abs());
            first.max(word.gap.start)..word.gap.end
        };
        let (left, right) = match surplus {
            1.. => (0..0, last(theirs)),
            _ => (last(ours), 0..0),
        };
        if left.is_empty() && right.is_empty() {
            self.fault(ours.columns.clone(), theirs.columns.clone());
        } else {
            self.fault(left, right);
        }
    }
}

impl Tokens {
    fn new(text: &str, allowances: &Allowances) -> Tokens {
        let line: Vec<char> = text.chars().collect();
        let masks = masked_columns(&line, allowances);
        let mut words: Vec<Token> = Vec::new();
        for (column, &mask) in masks.iter().enumerate() {
            if line[column] == ' ' && mask.is_none() {
                continue;
            }
            match words.last_mut() {
                Some(word) if word.columns.end == column && word.mask == mask => {
                    word.columns.end += 1;
                }
                last => {
                    let gap = last.map_or(0, |word| word.columns.end)..column;
                    let columns = column..column + 1;
                    words.push(Token { columns, gap, mask });
                }
            }
        }
        Tokens { line, words }
    }

    fn text(&self, word: &Token) -> &[char] {
        &self.line[word.columns.clone()]
    }

    /// What has to agree of each word: its mask if it has one, and else its text.
    fn meanings(&self) -> impl DoubleEndedIterator<Item = Result<&[char], usize>> {
        let meaning = |word: &Token| word.mask.map_or(Ok(self.text(word)), Err);
        self.words.iter().map(meaning)
    }

    /// The columns between the first `head` words and the last `tail`.
    fn between(&self, head: usize, tail: usize) -> Range<usize> {
        match &self.words[head..self.words.len() - tail] {
            [] => 0..0,
            [only] => only.columns.clone(),
            [first, .., last] => first.columns.start..last.columns.end,
        }
    }
}

/// For each column, the first mask that has a field there.
fn masked_columns(line: &[char], allowances: &Allowances) -> Vec<Option<usize>> {
    let mut masks: Vec<Option<usize>> = vec![None; line.len()];
    if allowances.masks().is_empty() {
        return masks;
    }
    let squeezed = Squeezed::new(line);
    for (entry, pattern) in allowances.masks() {
        for column in pattern.fields(&squeezed).into_iter().flatten() {
            masks[column].get_or_insert(*entry);
        }
    }
    masks
}

/// The text by which a line is aligned: its words, with a `?` for each masked field.
pub fn key(text: &str, allowances: &Allowances) -> String {
    let mut key = String::with_capacity(text.len());
    for meaning in Tokens::new(text, allowances).meanings() {
        key.extend(meaning.unwrap_or(&['?']));
        key.push(' ');
    }
    key
}

/// Compares two lines, of which the printout's starts `margin` columns further to the right.
pub fn marks(ours: &str, theirs: &str, margin: isize, allowances: &Allowances) -> Marks {
    let mut marks = Marks::default();
    let is_in_place = theirs.len() as isize - ours.len() as isize == margin;
    if is_in_place && ours.trim_ascii_start() == theirs.trim_ascii_start() {
        return marks;
    }
    let (ours, theirs) = (
        Tokens::new(ours, allowances),
        Tokens::new(theirs, allowances),
    );
    let shorter = ours.words.len().min(theirs.words.len());
    if ours.words.len() == theirs.words.len() {
        mark_words(&mut marks, [&ours, &theirs], margin);
    } else {
        let head = common(ours.meanings(), theirs.meanings());
        let tail = common(ours.meanings().rev(), theirs.meanings().rev());
        let tail = tail.min(shorter - head);
        let (left, right) = (ours.between(head, tail), theirs.between(head, tail));
        marks.characters([&ours, &theirs], left.clone(), right.clone());
        if !marks.is_faulty() {
            marks.fault(left, right);
        }
    }
    marks
}

fn mark_words(marks: &mut Marks, lines: [&Tokens; 2], margin: isize) {
    // How far the printout's text stands to the right of the listing's, margin apart.
    let mut shift: isize = 0;
    // The part of that shift which a fault, already marked, has caused.
    let mut settled: isize = 0;
    let mut follows_field = false;
    for (ours, theirs) in lines[0].words.iter().zip(&lines[1].words) {
        let start = theirs.columns.start as isize - ours.columns.start as isize - margin;
        let end = theirs.columns.end as isize - ours.columns.end as isize - margin;
        let is_field = ours.mask.is_some() && ours.mask == theirs.mask;
        let is_equal = lines[0].text(ours) == lines[1].text(theirs);

        let gap = ours.gap.len().min(theirs.gap.len());
        let is_right_aligned = is_field && end == shift;
        let is_placed = may_stand(start - settled, shift - settled, gap, follows_field)
            || (settled != 0 && start == 0);
        if !is_placed && !is_right_aligned {
            let expected: isize = if start == shift { settled } else { shift };
            marks.blanks(ours, theirs, start - expected);
            settled = start;
        }

        if is_field && !is_equal {
            marks.fields[0].push(ours.columns.clone());
            marks.fields[1].push(theirs.columns.clone());
            marks.masks.extend(ours.mask);
        } else if !is_equal {
            marks.characters(lines, ours.columns.clone(), theirs.columns.clone());
            settled += end - start;
        }
        if start == 0 && end == 0 {
            settled = 0;
        }
        (shift, follows_field) = (end, is_field);
    }
    marks.masks.sort_unstable();
    marks.masks.dedup();
}

/// Whether a word may stand `start` columns out of place, when masked fields of another width have
/// moved the text before it by `shift`. The wider the gap before the word, the sooner it must be
/// back in its column.
fn may_stand(start: isize, shift: isize, gap: usize, follows_field: bool) -> bool {
    let is_on_the_way_back = (shift.min(0)..=shift.max(0)).contains(&start);
    match gap {
        0 => start == shift,
        _ if follows_field => is_on_the_way_back,
        1 => start == shift,
        2..TAB_GAP => is_on_the_way_back,
        _ => start == 0,
    }
}

/// How many items two sequences share at their start.
pub fn common<T: PartialEq>(a: impl Iterator<Item = T>, b: impl Iterator<Item = T>) -> usize {
    a.zip(b).take_while(|(a, b)| a == b).count()
}
