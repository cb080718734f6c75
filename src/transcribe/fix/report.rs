//! Tells what [`fix`](super::fix) has changed, and what it has had to leave.

use super::Fixed;
use crate::diagnostic::{Diagnostic, printable};
use crate::text::counted;

/// The candidates that are named for an error that is left. `check --json` gives them all.
const MOST_NAMED: usize = 3;

impl Fixed {
    /// A line for each change, then one for each error that is left, and the totals.
    pub fn report(&self) -> Vec<String> {
        let changes = self.applied.iter().map(|change| {
            let (place, code) = (&change.place, change.code);
            format!(
                "{place}: fixed[{code}]: {}: {}",
                change.message, change.title
            )
        });
        let errors: Vec<&Diagnostic> = self.left.iter().filter(|f| f.is_error()).collect();
        let mut totals = format!("{} made", counted(self.applied.len(), "change"));
        if !errors.is_empty() {
            let count = counted(errors.len(), "error");
            totals += &format!(", {count} left; `iplv check` shows more");
        }
        let lines = changes.chain(errors.into_iter().map(left)).chain([totals]);
        lines.map(|line| printable(&line)).collect()
    }
}

fn left(error: &Diagnostic) -> String {
    let place = error.place.as_ref().map(|place| format!("{place}: "));
    let named = error.fixes.iter().take(MOST_NAMED);
    let titles = Vec::from_iter(named.map(|fix| fix.title.as_str())).join(", or ");
    let reason = match error.fixes.len() {
        0 if error.code == "missing-start" => "; the first routine cannot be inferred",
        0 => "",
        _ if error.unambiguous_fix().is_none() => "; the fix cannot be inferred: perhaps ",
        _ => "; the card is not among those given, or is unreadable: ",
    };
    let (place, code, message) = (place.unwrap_or_default(), error.code, &error.message);
    format!("{place}left[{code}]: {message}{reason}{titles}")
}
