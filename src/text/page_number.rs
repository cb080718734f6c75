//! The ways in which reports and their transcribers write a page number or a page break.
//!
//! The readers of decks and of printouts all use this rule. Every function takes upper case.

/// A line that may mark a page, and so be no part of the deck or the printout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PageMark {
    /// The line is surely a page number: `-82-`, `PAGE 82`, `[P. 82]`.
    Number(u32),
    /// A program could have printed the line too: `82`, `(82)`, `[82]`, or a running head.
    Possible(u32),
    /// The line parts two pages: `[PAGE BREAK]`, `^L`, or a page number in Roman figures.
    Break,
}

const ORNAMENTS: &[char] = &[
    ' ', '-', '=', '*', '_', '~', '#', '[', ']', '(', ')', '<', '>', '{', '}', '.', ':', '|', '/',
];
const WORDS_FOR_PAGE: [&str; 5] = ["END OF PAGE", "PAGE NO", "PAGE", "PG", "P."];
const WORDS_FOR_BREAK: [&str; 5] = ["PAGE BREAK", "PAGEBREAK", "NEW PAGE", "FORM FEED", "^L"];

/// How a line marks a page, if it does.
pub fn page_mark(line: &str) -> Option<PageMark> {
    alone(line).or_else(|| in_running_head(line.trim_ascii()))
}

/// Whether a line among cards is only a page number. No card has square brackets, so `[82]` is one.
pub fn is_page_number(line: &str) -> bool {
    let line = line.trim();
    // A comment card that is ruled across has its type, 1, among the dashes.
    match alone(line).filter(|_| line.len() <= 24) {
        Some(PageMark::Number(page)) => page > 0,
        Some(PageMark::Possible(page)) => page > 0 && line.starts_with('[') && line.ends_with(']'),
        _ => false,
    }
}

/// The number on a line that has nothing else, if a page could bear it.
pub fn bare_number(line: &str) -> Option<u32> {
    let line = line.trim();
    number(line).filter(|_| line.len() <= 4 && !line.starts_with('0'))
}

/// What follows the last word PAGE in a heading, if it starts with a digit.
pub fn number_in_heading(line: &str) -> Option<&str> {
    let word = line.rsplit_once("PAGE")?.1.split_whitespace().next()?;
    word.starts_with(|c: char| c.is_ascii_digit())
        .then_some(word)
}

/// A page number that is set off at either end of other words.
fn in_running_head(line: &str) -> Option<PageMark> {
    let (first, _) = line.split_once("  ")?;
    let (_, last) = line.rsplit_once("  ")?;
    [first, last].into_iter().find_map(|end| match alone(end) {
        Some(PageMark::Number(page)) => Some(PageMark::Possible(page)),
        _ => None,
    })
}

fn alone(line: &str) -> Option<PageMark> {
    let line = line.trim_ascii();
    let core = line.trim_matches(ORNAMENTS);
    if WORDS_FOR_BREAK.contains(&core) || line == "<FF>" {
        return Some(PageMark::Break);
    }
    if let Some(rest) = WORDS_FOR_PAGE.iter().find_map(|w| core.strip_prefix(w)) {
        return after_the_word(rest).map(PageMark::Number);
    }
    let is_dashed = line.starts_with('-')
        && line.ends_with('-')
        && line.trim_matches(['-', ' ']).len() == core.len();
    if is_dashed && is_roman(core) {
        return Some(PageMark::Break);
    }
    let page = number(core)?;
    if is_dashed {
        return Some(PageMark::Number(page));
    }
    // `-82` and `.82` are values.
    let is_value = line.ends_with(core) && line != core;
    (!is_value).then_some(PageMark::Possible(page))
}

/// Reads the `82` or `82 OF 107` that follows a word for page.
fn after_the_word(text: &str) -> Option<u32> {
    let text = text.trim_matches(ORNAMENTS);
    match text.split_once(" OF ").or_else(|| text.split_once('/')) {
        Some((page, pages)) => number(pages.trim_ascii()).and(number(page.trim_ascii())),
        None => number(text),
    }
}

fn number(text: &str) -> Option<u32> {
    let is_digits = text.len() <= 6 && text.bytes().all(|byte| byte.is_ascii_digit());
    text.parse().ok().filter(|_| is_digits)
}

fn is_roman(text: &str) -> bool {
    (1..=6).contains(&text.len()) && text.bytes().all(|byte| b"IVX".contains(&byte))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn page_numbers_are_read_in_their_usual_forms() {
        for line in [
            "   -82-",
            "- 82 -",
            "PAGE 82",
            "[PAGE 82]",
            "P. 82",
            "=== PAGE 82 ===",
            "PAGE 82 OF 107",
            "PAGE: 82",
        ] {
            assert_eq!(page_mark(line), Some(PageMark::Number(82)), "{line}");
            assert!(is_page_number(line), "{line}");
        }
        for line in [
            "82",
            "(82)",
            "[82]",
            "82.",
            "RM-3731     -82-",
            "PAGE 82   LT",
        ] {
            assert_eq!(page_mark(line), Some(PageMark::Possible(82)), "{line}");
            assert_eq!(is_page_number(line), line == "[82]", "{line}");
        }
        for line in ["-IV-", "--- PAGE BREAK ---", "^L"] {
            assert_eq!(page_mark(line), Some(PageMark::Break), "{line}");
        }
    }

    #[test]
    fn a_ruled_comment_card_is_no_page_number() {
        assert!(!is_page_number(&format!("{:-<40}1{:-<30}", "", "")));
    }

    #[test]
    fn printed_values_are_no_page_numbers() {
        for line in [
            "-82",
            "*2",
            "8.2",
            "P82",
            "PAGES 3",
            "PAGE 3 IS FULL",
            "-P-",
            "---",
        ] {
            assert_eq!(page_mark(line), None, "{line}");
        }
    }
}
