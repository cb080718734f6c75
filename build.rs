//! Lists the files under decks/, so that `iplv examples` carries every one of them.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    // For a folder, cargo looks at every file within it.
    println!("cargo::rerun-if-changed=decks");
    let mut names: Vec<String> = Vec::new();
    gather("", &mut names)?;
    names.sort();
    let entry = |name: &String| {
        format!(
            "({name:?}, include_bytes!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \
                \"/decks/\", {name:?}))),\n"
        )
    };
    let entries: String = names.iter().map(entry).collect();
    let out: PathBuf = env::var_os("OUT_DIR")
        .ok_or(io::ErrorKind::NotFound)?
        .into();
    fs::write(out.join("decks.rs"), format!("&[\n{entries}]\n"))
}

/// `folder` is empty, or ends with a slash. An editor's hidden files and backups are left out, and
/// so is the spool of a job that was submitted from here.
fn gather(folder: &str, names: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(Path::new("decks").join(folder))? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with('.') || name.ends_with('~') || name == "spool" {
            continue;
        }
        if entry.file_type()?.is_dir() {
            gather(&format!("{folder}{name}/"), names)?;
        } else {
            names.push(format!("{folder}{name}"));
        }
    }
    Ok(())
}
