//! `iplv examples`.

use std::fs;
use std::path::Path;

use assert_cmd::assert::Assert;
use predicates::str::contains;
use tempfile::TempDir;

use super::files_in;
use crate::support::{iplv, project, stdout};

fn examples(folder: &TempDir, name: &str) -> Assert {
    iplv()
        .current_dir(folder.path())
        .args(["examples", name])
        .assert()
}

/// What an editor or a job has left in `decks/`, and `build.rs` passes over.
fn is_left_over(path: &Path) -> bool {
    let mut names = path.iter().map(|name| name.to_string_lossy());
    names.any(|name| name.starts_with('.') || name.ends_with('~') || name == "spool")
}

#[test]
fn it_writes_every_file_of_decks() {
    let folder = TempDir::new().unwrap();
    examples(&folder, "new/decks").success().stderr("");
    let (written, mut shipped) = (
        files_in(&folder.path().join("new/decks")),
        files_in(&project("decks")),
    );
    shipped.retain(|path, _| !is_left_over(path));
    assert!(written.contains_key(Path::new("tutorial/1-first-card.deck")));
    assert_eq!(
        Vec::from_iter(written.keys()),
        Vec::from_iter(shipped.keys())
    );
    assert!(written == shipped, "a file differs from that in decks/");
}

#[test]
fn the_commands_that_it_suggests_name_files_that_it_wrote() {
    let folder = TempDir::new().unwrap();
    let advice = stdout(&examples(&folder, "d").success());
    let commands = advice
        .lines()
        .filter_map(|line| line.strip_prefix("  iplv "));
    let files: Vec<&str> = commands.filter_map(|it| it.split(' ').nth(1)).collect();
    assert_eq!(files.len(), 4);
    assert!(files.iter().all(|file| folder.path().join(file).is_file()));
    examples(&folder, "my decks").stdout(contains("iplv submit 'my decks/principia.deck'"));
}

#[test]
fn a_changed_file_is_kept_and_a_missing_one_comes_back() {
    let folder = TempDir::new().unwrap();
    examples(&folder, ".").success();
    fs::write(folder.path().join("hanoi.deck"), "MINE").unwrap();
    fs::remove_file(folder.path().join("tapes.deck")).unwrap();
    let assert = examples(&folder, ".")
        .success()
        .stderr(contains("hanoi.deck: warning[kept]"));
    assert
        .stdout(contains("Wrote 1 of"))
        .stdout(contains("1 changed, and kept"));
    assert_eq!(fs::read(folder.path().join("hanoi.deck")).unwrap(), b"MINE");
    assert!(folder.path().join("tapes.deck").is_file());
}

#[test]
fn a_file_in_place_of_the_folder_is_refused() {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("decks"), "MINE").unwrap();
    examples(&folder, "decks")
        .code(2)
        .stderr(contains("decks: error[unwritable]"));
}
