//! What the tests of the real binary share.
#![allow(dead_code, reason = "each test program uses its own part of this")]

use std::path::{Path, PathBuf};
use std::process::Stdio;

use assert_cmd::Command;
use libtest_mimic::Trial;

/// Every value of `punch --to`.
pub const FORMS: [&str; 9] = [
    "cards",
    "tsv",
    "csv",
    "csv-semicolon",
    "xlsx",
    "liplv",
    "bin",
    "cbn",
    "bcd",
];

/// The binary, untouched by the caller's library folder.
pub fn iplv() -> Command {
    let mut command = assert_cmd::cargo::cargo_bin_cmd!("iplv");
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

/// The folder in `IPLV_LIBRARY` that holds a historical file, if there is one.
pub fn library_with(file: &str) -> Option<PathBuf> {
    let folders = std::env::var_os("IPLV_LIBRARY")?;
    let folder = std::env::split_paths(&folders).find(|folder| folder.join(file).exists())?;
    folder.canonicalize().ok()
}

/// A test that is given the library folder that holds `file`, and is ignored if there is none.
pub fn historical(name: &str, file: &str, test: fn(&Path)) -> Trial {
    let (library, file) = (library_with(file), file.to_owned());
    let is_missing = library.is_none();
    let run = move || {
        test(&library.ok_or(format!("no folder of IPLV_LIBRARY has {file}"))?);
        Ok(())
    };
    Trial::test(name, run).with_ignored_flag(is_missing)
}

/// A scratch folder in which the binary runs.
pub struct TempDir(tempfile::TempDir);

impl Default for TempDir {
    fn default() -> TempDir {
        TempDir::new()
    }
}

impl TempDir {
    pub fn new() -> TempDir {
        TempDir(tempfile::tempdir().expect("a scratch folder"))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().expect("a folder")).expect("a new folder");
        std::fs::write(self.path(name), contents).expect("a new file");
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_else(|cause| panic!("{name}: {cause}"))
    }

    /// The names in a folder, in order.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let entries = std::fs::read_dir(self.path(folder))
            .into_iter()
            .flatten()
            .flatten();
        let mut names: Vec<String> = entries
            .map(|entry| entry.file_name().to_string_lossy().into_owned())
            .collect();
        names.sort();
        names
    }

    /// Runs the binary with arguments that are parted by blanks.
    pub fn iplv(&self, arguments: &str) -> assert_cmd::assert::Assert {
        iplv()
            .current_dir(self.path(""))
            .args(arguments.split_whitespace())
            .assert()
    }

    /// Starts the binary, for a test that must act while it runs.
    pub fn spawn(&self, arguments: &str) -> std::process::Child {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_iplv"));
        command
            .current_dir(self.path(""))
            .args(arguments.split_whitespace())
            .env_remove("IPLV_LIBRARY");
        command
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .expect("the binary")
    }
}

/// A whole program from its routines and data, in the notation of [`deck`]. It starts at A1.
pub fn program(routines: &str, data: &str) -> String {
    deck(&format!(
        "2|A|||10\n2|L|||10\n2|N|||10\n5|\n{routines}\n5||1\n{data}\n5|||A1"
    ))
}
