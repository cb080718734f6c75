//! Runs each `console` block of a page, and holds the page to what comes out.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use tempfile::{NamedTempFile, TempDir};

use super::files_in;
use crate::support::{iplv, project};

/// What a terminal would show. The debugger is given the commands that the page shows at its prompt.
fn outcome(folder: &Path, command: &str, shown: &str) -> String {
    let words: Vec<&str> = command.split(' ').collect();
    if let ["cat", file] = words[..] {
        return fs::read_to_string(folder.join(file)).unwrap();
    }
    assert_eq!(words[0], "iplv");
    let screen = NamedTempFile::new().unwrap();
    let both = screen.reopen().unwrap();
    let mut child = Command::new(iplv().get_program())
        .args(&words[1..])
        .current_dir(folder)
        .stdin(Stdio::piped())
        .stdout(both.try_clone().unwrap())
        .stderr(both)
        .spawn()
        .unwrap();
    let typed: Vec<&str> = shown
        .lines()
        .filter_map(|line| line.strip_prefix("(iplv) "))
        .collect();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(typed.join("\n").as_bytes())
        .unwrap();
    child.wait().unwrap();
    fs::read_to_string(screen.path()).unwrap()
}

/// Gives the commands that it has checked.
fn check_page(name: &str) -> Vec<String> {
    let page = fs::read_to_string(project(name)).unwrap();
    let folder = TempDir::new().unwrap();
    iplv()
        .arg("examples")
        .arg(folder.path().join("decks"))
        .assert()
        .success();
    let mut commands: Vec<String> = Vec::new();
    for block in page.split("```console").skip(1) {
        let block = block.split_once("```").unwrap().0;
        for exchange in block.split("\n$ ").skip(1) {
            let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
            let found = outcome(folder.path(), command, shown);
            assert!(
                found.trim_end() == shown.trim_end(),
                "in {name}, `{command}` now gives:\n{found}"
            );
            commands.push(command.to_owned());
        }
    }
    commands
}

#[test]
fn the_tutorial_shows_each_of_its_decks_and_what_that_prints() {
    let commands = check_page("docs/tutorial.md");
    for deck in files_in(&project("decks/tutorial")).keys() {
        for verb in ["cat", "iplv run"] {
            let command = format!("{verb} decks/tutorial/{}", deck.display());
            assert!(
                commands.contains(&command),
                "the tutorial lacks `{command}`"
            );
        }
    }
}

#[test]
fn the_sessions_of_the_debugger_page_are_true() {
    assert!(check_page("docs/debugger.md").len() >= 3);
}
