//! Drives `iplv lsp` from real editors, each set up by the very lines that `docs/editors.md` gives.
//! An editor that is not installed is reported as ignored.

#[path = "../support/mod.rs"]
mod support;

use std::path::Path;
use std::time::Duration;

use assert_cmd::Command;
use libtest_mimic::{Arguments, Trial};
use support::{TempDir, deck, project};

/// An editor that takes so long has hung.
const PATIENCE: Duration = Duration::from_secs(120);

const JOB: &str = "2|A|||9\n2|N|||9\n5|\n|A1|10|N1\n|||J12O|A2\n$INCLUDE part.deck\n5|||A1";
const PART: &str = "5||1\n|N1|01||5\n5|\n|A2||J153|0";

/// What each editor's script reports, with lines and columns counted from 1.
const REPORT: &str = "\
finding 5:54 the letter O in J12O looks like the digit 0
fixed J120  A2
definition part.deck:4:43
";

/// The first block of code in a language on the page.
fn documented(language: &str) -> String {
    let page = std::fs::read_to_string(project("docs/editors.md")).unwrap();
    let (_, rest) = page.split_once(&format!("```{language}\n")).unwrap();
    rest.split_once("```").unwrap().0.to_owned()
}

/// Runs an editor on the job, with a home of its own and the binary on its path.
fn edit(dir: &TempDir, editor: &mut Command) {
    dir.write("my decks/job.deck", deck(JOB));
    dir.write("my decks/part.deck", deck(PART));
    let binary = Path::new(env!("CARGO_BIN_EXE_iplv"));
    let mut path = vec![binary.parent().unwrap().to_owned()];
    path.extend(std::env::split_paths(&std::env::var_os("PATH").unwrap()));
    editor.env_clear().env("HOME", dir.path(""));
    editor.env("PATH", std::env::join_paths(path).unwrap());
    editor.current_dir(dir.path("")).timeout(PATIENCE);
    editor.assert().success();
    assert_eq!(dir.read("report.txt"), REPORT);
}

fn neovim() {
    let dir = TempDir::new();
    dir.write("init.lua", documented("lua"));
    let mut editor = Command::new("nvim");
    editor.args([
        "--headless",
        "-n",
        "-u",
        "init.lua",
        "my decks/job.deck",
        "-S",
    ]);
    edit(&dir, editor.arg(project("tests/editors/neovim.lua")));
}

fn emacs_with_packages() -> Command {
    let mut editor = Command::new("emacs");
    editor.args(["--batch", "-f", "package-initialize"]);
    editor
}

fn emacs() {
    let dir = TempDir::new();
    dir.write("init.el", documented("elisp"));
    std::fs::copy(project("tests/editors/emacs.el"), dir.path("test.el")).unwrap();
    let mut editor = emacs_with_packages();
    // The compiler is the usual linter of Emacs Lisp.
    let compile = r#"(let ((byte-compile-error-on-warn t)) (byte-compile-file "test.el"))"#;
    editor.args(["-l", "init.el", "--eval", compile, "-l", "test.elc"]);
    edit(&dir, editor.args(["-f", "iplv-test-run"]));
}

fn trial(name: &str, probe: &mut Command, test: fn()) -> Trial {
    let name = format!("{name}_shows_a_finding_applies_its_fix_and_jumps_to_a_definition");
    let run = move || {
        test();
        Ok(())
    };
    Trial::test(name, run).with_ignored_flag(probe.ok().is_err())
}

fn main() -> std::process::ExitCode {
    let trials = vec![
        trial("neovim", Command::new("nvim").arg("--version"), neovim),
        trial("emacs", emacs_with_packages().args(["-l", "eglot"]), emacs),
    ];
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}
