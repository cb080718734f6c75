//! What the tests of the real binary share.
#![allow(dead_code, reason = "each test program uses its own part of this")]

use std::path::{Path, PathBuf};

use assert_cmd::Command;
use libtest_mimic::Trial;

/// The binary, untouched by the caller's library folder.
pub fn iplv() -> Command {
    let mut command: Command = assert_cmd::cargo::cargo_bin_cmd!("iplv");
    command.env_remove("IPLV_LIBRARY");
    command
}

/// A file of this project.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Card images from lines of `TYPE|NAME|SIGN P Q|SYMB|LINK`; a line with no bar stays as it is.
///
/// The third field is set against column 50: `|A1|10|B2|0`, `|N1|-01||5`, `5||1`.
pub fn deck(lines: &str) -> String {
    let card = |line: &str| {
        if !line.contains('|') {
            return format!("{line}\n");
        }
        let mut fields = line.trim_start().split('|');
        let [kind, name, prefixes, symb, link] =
            std::array::from_fn(|_| fields.next().unwrap_or(""));
        format!("{:40}{kind:1} {name:5}{prefixes:>3}{symb:5} {link}\n", "")
    };
    lines
        .trim_matches('\n')
        .trim_end_matches(' ')
        .lines()
        .map(card)
        .collect()
}

pub fn stdout(assert: &assert_cmd::assert::Assert) -> String {
    String::from_utf8_lossy(&assert.get_output().stdout).into_owned()
}

pub fn stderr(assert: &assert_cmd::assert::Assert) -> String {
    String::from_utf8_lossy(&assert.get_output().stderr).into_owned()
}

/// A test that needs `file` from the library of historical decks, and is ignored without it.
pub fn historical(name: &str, file: &str, test: fn(&Path)) -> Trial {
    let library: PathBuf = std::env::var_os("IPLV_LIBRARY")
        .map_or_else(|| project("../shared/archive"), PathBuf::from);
    let is_missing: bool = !library.join(file).exists();
    let run = move || {
        test(&library);
        Ok(())
    };
    Trial::test(name, run).with_ignored_flag(is_missing)
}
