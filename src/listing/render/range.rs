//! A choice of pages or cards by number.

use std::ops::Range;
use std::str::FromStr;

use crate::diagnostic::Diagnostic;
use crate::listing::counted;

/// From `first` to `last`, both included and counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Selection {
    first: usize,
    last: usize,
}

impl Selection {
    pub const FIRST: Selection = Selection { first: 1, last: 1 };

    /// The indexes that it picks from `count` things. It may run past their end, but not start there.
    pub fn within(self, count: usize, noun: &str) -> Result<Range<usize>, Diagnostic> {
        if self.first > count {
            let (first, all) = (self.first, counted(count, noun));
            let message: String = format!("there is no {noun} {first}: it has {all}");
            return Err(Diagnostic::error("bad-range", message));
        }
        Ok(self.first - 1..self.last.min(count))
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
        let first: usize = number(first)?;
        let last: usize = if last.is_empty() {
            usize::MAX
        } else {
            number(last)?
        };
        if last < first {
            return Err("the range ends before it starts");
        }
        Ok(Selection { first, last })
    }
}

/// `7`, or `7-12`.
pub fn span(numbers: &Range<usize>) -> String {
    match numbers.len() {
        1 => numbers.start.to_string(),
        _ => format!("{}-{}", numbers.start, numbers.end - 1),
    }
}

/// `12 pages`, `page 3 of 12` or `pages 3-5 of 12`.
pub fn extent(numbers: &Range<usize>, total: usize, noun: &str) -> String {
    match numbers.len() {
        all if all == total => counted(all, noun),
        1 => format!("{noun} {} of {total}", span(numbers)),
        _ => format!("{noun}s {} of {total}", span(numbers)),
    }
}
