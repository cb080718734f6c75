//! Help, completions and wrong usage.

use predicates::str::contains;

use crate::support::{TempDir, iplv, stdout};

#[test]
fn every_command_has_an_example_in_its_help() {
    let help = stdout(&iplv().arg("--help").assert().success());
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let named = listed
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next());
    let commands: Vec<&str> = named.filter(|&command| command != "help").collect();
    assert!(commands.len() >= 11, "{commands:?}");
    for command in commands {
        let help = stdout(&iplv().args([command, "--help"]).assert().success());
        let (_, examples) = help
            .split_once("Example")
            .unwrap_or_else(|| panic!("{command} has no example"));
        assert!(examples.contains(&format!("iplv {command} ")), "{command}");
    }
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        iplv()
            .args(["completions", shell])
            .assert()
            .success()
            .stdout(contains("max-cycles"));
    }
}

#[test]
fn wrong_usage_and_unreadable_files_have_status_2() {
    let dir = TempDir::new();
    dir.write("empty.deck", "");
    dir.iplv("run").code(2);
    dir.iplv("run missing.deck")
        .code(2)
        .stderr(contains("missing.deck"));
    dir.iplv("run empty.deck --cells 60000001")
        .code(2)
        .stderr(contains("60000000"));
    dir.iplv("submit empty.deck --date June")
        .code(2)
        .stderr(contains("1963-06-01T09:00:00"));
    dir.iplv("run empty.deck")
        .code(1)
        .stderr(contains("no start card"));
}
