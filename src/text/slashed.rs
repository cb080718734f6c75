//! Decides whether a slashed O in a typed text is the letter or the digit.

use std::borrow::Cow;

use crate::diagnostic::Diagnostic;

const SLASHED: [char; 2] = ['Ø', 'ø'];

/// What a slashed O stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Slashed {
    Letter,
    Zero,
}

/// Replaces each slashed O by a zero if the user has said so. Otherwise it stays, and is later read
/// as the letter, which is what coding sheets of the period slash. Later hands slash the digit, so
/// a text with a slashed O after a digit and no plain zero at all is refused as ambiguous.
pub fn with_slashed_zeros(
    text: &str,
    slashed: Option<Slashed>,
) -> Result<Cow<'_, str>, Diagnostic> {
    if slashed == Some(Slashed::Zero) {
        return Ok(Cow::Owned(text.replace(SLASHED, "0")));
    }
    let follows_digit = |(at, _): (usize, &str)| text[..at].ends_with(|c: char| c.is_ascii_digit());
    if slashed.is_none() && !text.contains('0') && text.match_indices(SLASHED).any(follows_digit) {
        let message = "the file has no digit 0, and has Ø after a digit, so Ø may be its zero";
        return Err(Diagnostic::error("ambiguous", message)
            .help("give --slashed zero, or --slashed letter if Ø is the letter O"));
    }
    Ok(Cow::Borrowed(text))
}
