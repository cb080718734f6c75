//! `repair --out`: writes the repaired job where it can reach the files that it includes.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::cli::report;
use crate::diagnostic::{Diagnostic, Severity};
use crate::forms::{ReadOptions, deck_from_bytes};
use crate::host::output::OutputFile;
use crate::host::read_bytes;
use crate::job::{ControlCard, Folder, Item, Library};
use crate::repair::{Included, Repair, altered_job};

/// The longest name that leaves room for a range on an `$INCLUDE` card.
const LONGEST_NAME: usize = 42;

pub struct Out<'a> {
    path: &'a Path,
    file: OutputFile,
    library: &'a Library,
}

impl<'a> Out<'a> {
    /// Refuses to write over a file that the user has named, or that the job includes.
    pub fn new(
        path: &'a Path,
        inputs: &[&Path],
        items: &[Item],
        library: &'a Library,
    ) -> Result<Out<'a>, Diagnostic> {
        let included = items.iter().filter_map(|item| match item {
            Item::Control(_, ControlCard::Include { file, .. }, folder) => {
                Some(library.find(file, folder).ok()??.path)
            }
            _ => None,
        });
        let included: BTreeSet<PathBuf> = included.collect();
        let mut inputs = inputs.to_vec();
        inputs.extend(included.iter().map(PathBuf::as_path));
        Ok(Out {
            path,
            file: OutputFile::new(path, &inputs)?,
            library,
        })
    }

    pub fn write(
        &self,
        repair: &Repair,
        items: &[Item],
        reading: &ReadOptions,
    ) -> Result<(), Diagnostic> {
        let job = altered_job(repair, items, &mut |file| self.include(file, reading))?;
        self.file.write(|out| out.write_all(job.as_bytes()))?;
        items.iter().for_each(|item| self.warn_of_tape(item));
        Ok(())
    }

    fn include(&self, file: &str, reading: &ReadOptions) -> Result<Option<Included>, Diagnostic> {
        // Standard input and pipes cannot be read again.
        let source = Path::new(file);
        if file == "-" || !source.is_file() {
            return Ok(None);
        }
        let bytes = read_bytes(source)?;
        let cards = deck_from_bytes(file, &bytes, reading)?.cards;
        let lines: Vec<u32> = cards.iter().map(|card| card.place.line).collect();
        if !lines.is_sorted_by(|line, next| line < next) {
            return Ok(None);
        }
        let name = match self.name_for(source) {
            Some(name) => name,
            None => self.copy(source, &bytes)?,
        };
        Ok(Some(Included { name, lines }))
    }

    /// The shortest name by which an `$INCLUDE` in the new job would find a file, if any would.
    fn name_for(&self, source: &Path) -> Option<String> {
        let real_path = source.canonicalize().ok()?;
        let parts: Vec<&str> = real_path
            .iter()
            .map(|it| it.to_str())
            .collect::<Option<_>>()?;
        let mut names = (1..parts.len()).rev().map(|first| parts[first..].join("/"));
        names.find(|name| is_plain(name) && self.find(name).as_ref() == Some(&real_path))
    }

    fn find(&self, name: &str) -> Option<PathBuf> {
        let found = self.library.find(name, &Folder::of_file(self.path));
        Some(found.ok()??.real_path)
    }

    /// Puts a copy of a file beside the new job, under a name that is free or holds just that copy.
    fn copy(&self, source: &Path, bytes: &[u8]) -> Result<String, Diagnostic> {
        let own_name = source.file_name().unwrap_or_default().to_string_lossy();
        let extension = source.extension().unwrap_or_default().to_string_lossy();
        let names = [own_name.into_owned(), format!("cards.{extension}")];
        let base = names.iter().find(|it| is_plain(&format!("999-{it}")));
        let base = base.map_or("cards.deck", String::as_str);
        let is_usable = |name: &String| {
            let path = self.path.with_file_name(name);
            let is_free = path.symlink_metadata().is_err();
            let is_copy = || path.is_file() && fs::read(&path).is_ok_and(|old| old == bytes);
            path != self.path && (is_free || self.find(name).is_some() && is_copy())
        };
        let numbered = (2..).map(|number| format!("{number}-{base}"));
        let mut names = std::iter::once(base.to_owned()).chain(numbered);
        let name = names.find(is_usable).unwrap_or_default();

        let path = self.path.with_file_name(&name);
        if !path.exists() {
            OutputFile::new(&path, &[])?.write(|out| out.write_all(bytes))?;
        }
        let message = format!(
            "it cannot include {} from there, so it includes the copy {}",
            source.display(),
            path.display()
        );
        let note = Diagnostic::new(Severity::Note, "copied-source", message);
        report(&note.in_file(self.path.to_string_lossy()));
        Ok(name)
    }

    fn warn_of_tape(&self, item: &Item) {
        let Item::Control(card, ControlCard::Attach(Some(name)), folder) = item else {
            return;
        };
        let is_left_behind = |name: &String| {
            matches!(self.library.find(name, folder), Ok(Some(_))) && self.find(name).is_none()
        };
        if [name.clone(), format!("{name}.tap")]
            .iter()
            .any(is_left_behind)
        {
            let message = format!("{} will not find this tape", self.path.display());
            let warning = Diagnostic::warning("missing-file", message).at(card.place.clone());
            report(&warning.help("give the tape's folder with --library"));
        }
    }
}

/// Whether a name fits on a card, and reads back as itself.
fn is_plain(name: &str) -> bool {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-_./+".contains(&byte);
    name.len() <= LONGEST_NAME && name.bytes().all(is_plain)
}
