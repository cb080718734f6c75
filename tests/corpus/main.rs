//! Runs each deck of `decks/`, and holds its status, output and diagnostics against the
//! `.expected` file beside it. A `$* FLAGS` card gives the run its flags.
//!
//! `UPDATE_EXPECT=1` writes the `.expected` files afresh, to be read before they are committed.

#[path = "../support/mod.rs"]
mod support;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use expect_test::expect_file;
use libtest_mimic::{Arguments, Failed, Trial};

fn main() -> ExitCode {
    let folder = support::project("tests/corpus/decks");
    let files = fs::read_dir(folder)
        .expect("the corpus")
        .map(|entry| entry.expect("an entry").path());
    let mut decks: Vec<PathBuf> = files
        .filter(|file| file.extension() == Some("deck".as_ref()))
        .collect();
    decks.sort();
    let trial = |deck: PathBuf| {
        Trial::test(deck.file_stem().expect("a name").to_string_lossy(), {
            let deck = deck.clone();
            move || check(&deck)
        })
    };
    libtest_mimic::run(
        &Arguments::from_args(),
        decks.into_iter().map(trial).collect(),
    )
    .exit_code()
}

fn check(deck: &Path) -> Result<(), Failed> {
    let cards = fs::read_to_string(deck)?;
    let flags = cards
        .lines()
        .find_map(|card| card.strip_prefix("$* FLAGS"))
        .unwrap_or_default();
    let output = support::iplv()
        .current_dir(deck.parent().ok_or("no folder")?)
        .arg("run")
        .arg(deck.file_name().ok_or("no name")?)
        .args(flags.split_whitespace())
        .output()?;
    let actual = format!(
        "status {}\n--- output\n{}--- diagnostics\n{}",
        output.status.code().ok_or("ended by a signal")?,
        String::from_utf8(output.stdout)?,
        String::from_utf8(output.stderr)?,
    );
    expect_file![deck.with_extension("expected")].assert_eq(&actual);
    Ok(())
}
