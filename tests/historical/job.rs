//! Runs the jobs of decks/ that include their cards from the library folder.

use std::path::Path;

use assert_cmd::assert::Assert;

use crate::support::{iplv, project};

/// Runs `decks/NAME.deck`, which must complete.
pub fn run(name: &str, library: &Path) -> Assert {
    run_text(&text(name), library)
}

/// The cards of `decks/NAME.deck`, for a test that changes them.
pub fn text(name: &str) -> String {
    std::fs::read_to_string(project(&format!("decks/{name}.deck"))).expect("a shipped job")
}

/// Runs a job from its cards. It must complete.
pub fn run_text(job: &str, library: &Path) -> Assert {
    iplv()
        .args(["run", "-", "--library"])
        .arg(library)
        .write_stdin(job)
        .assert()
        .success()
}
