//! The ways in which transcribers write a page number or a page break.

/// What a line holds, if it may be the transcriber's and not the program's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PageMark {
    /// `-82-`, `PAGE 82`, `[P. 82]`.
    Number(u32),
    /// `82`, `(82)`, `[82]` or a running head, which a program could well have printed.
    Possible(u32),
    /// `[PAGE BREAK]`, `^L`, or a page number in Roman figures.
    Break,
}

const ORNAMENTS: &[char] = &[
    ' ', '-', '=', '*', '_', '~', '#', '[', ']', '(', ')', '<', '>', '{', '}', '.', ':', '|', '/',
];
const WORDS_FOR_PAGE: [&str; 5] = ["END OF PAGE", "PAGE NO", "PAGE", "PG", "P."];
const WORDS_FOR_BREAK: [&str; 5] = ["PAGE BREAK", "PAGEBREAK", "NEW PAGE", "FORM FEED", "^L"];

/// Reads a line that is in upper case.
pub fn page_mark(line: &str) -> Option<PageMark> {
    alone(line).or_else(|| in_running_head(line.trim_ascii()))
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

/// `82` or `82 OF 107`.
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
        }
        for line in ["-IV-", "--- PAGE BREAK ---", "^L"] {
            assert_eq!(page_mark(line), Some(PageMark::Break), "{line}");
        }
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
