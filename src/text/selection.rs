//! A choice of pages or cards by number.

use std::ops::Range;
use std::str::FromStr;

use super::counted;
use crate::diagnostic::Diagnostic;

/// The pages or cards from `first` to `last`, both included and counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Selection {
    first: usize,
    /// `None` runs to the end.
    last: Option<usize>,
}

impl Selection {
    pub const FIRST: Selection = Selection {
        first: 1,
        last: Some(1),
    };

    /// The things that it picks, if all that it names are there and it picks any.
    pub fn all_of<T>(self, things: &[T]) -> Option<&[T]> {
        let picked = things.get(self.first - 1..self.last.unwrap_or(things.len()))?;
        (!picked.is_empty()).then_some(picked)
    }

    /// The indexes that it picks from `count` things. It may end past them, but not start there.
    pub fn within(self, count: usize, noun: &str) -> Result<Range<usize>, Diagnostic> {
        if self.first > count {
            let (first, all) = (self.first, counted(count, noun));
            let message = format!("there is no {noun} {first}: it has {all}");
            return Err(Diagnostic::error("bad-range", message));
        }
        Ok(self.first - 1..self.last.unwrap_or(count).min(count))
    }
}

impl FromStr for Selection {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Selection, Self::Err> {
        let ends = ["-", "..", ":", "\u{2013}"]
            .iter()
            .find_map(|to| text.split_once(to));
        let (first, last) = ends.unwrap_or((text, text));
        let number = |text: &str| match text.trim().parse::<usize>() {
            Ok(0) => Err("they are counted from 1"),
            Ok(number) => Ok(number),
            Err(_) => Err("give a number or a range, such as 7, 7-12 or 7-"),
        };
        let is_open = |end: &str| end.is_empty() && ends.is_some();
        let first: usize = if is_open(first) { 1 } else { number(first)? };
        let last: Option<usize> = if is_open(last) {
            None
        } else {
            Some(number(last)?)
        };
        if last.is_some_and(|last| last < first) {
            return Err("the range ends before it starts");
        }
        Ok(Selection { first, last })
    }
}

/// Writes a range as `7` or `7-12`.
pub fn span(numbers: &Range<usize>) -> String {
    match numbers.len() {
        1 => numbers.start.to_string(),
        _ => format!("{}-{}", numbers.start, numbers.end - 1),
    }
}

/// Says how much is shown: `12 pages`, `page 3 of 12` or `pages 3-5 of 12`.
pub fn extent(numbers: &Range<usize>, total: usize, noun: &str) -> String {
    match numbers.len() {
        all if all == total => counted(all, noun),
        1 => format!("{noun} {} of {total}", span(numbers)),
        _ => format!("{noun}s {} of {total}", span(numbers)),
    }
}

#[cfg(test)]
mod tests {
    use super::Selection;

    #[test]
    fn either_end_of_a_range_may_be_open() {
        let picked = |text: &str| Some(text.parse::<Selection>().ok()?.all_of(b"ABCD")?.to_vec());
        for (text, letters) in [("2", "B"), ("2-3", "BC"), ("3-", "CD"), ("-2", "AB")] {
            assert_eq!(picked(text), Some(letters.into()), "{text}");
        }
        for text in ["", "0", "3-2", "5-", "2-5", "1-2-3"] {
            assert_eq!(picked(text), None, "{text}");
        }
    }
}
