//! The spool folder. A file has its name only once it is whole, and no job's replaces another's.

use std::collections::{HashMap, HashSet};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::output;
use crate::diagnostic::Diagnostic;
use crate::job::{Job, cannot_write};

const EXTENSIONS: [&str; 3] = ["lst", "json", "pch"];

/// What a job's files are to be called: `name`, then `name-2` and so on.
#[derive(Clone, Debug)]
pub struct Stem {
    name: String,
    number: u32,
}

impl Stem {
    fn text(&self) -> String {
        if self.number == 1 {
            self.name.clone()
        } else {
            format!("{}-{}", self.name, self.number)
        }
    }

    fn path(&self, spool: &Path, extension: &str) -> PathBuf {
        spool.join(format!("{}.{extension}", self.text()))
    }

    /// A file that is still being written, and can be read meanwhile.
    pub fn draft(&self, spool: &Path) -> Result<NamedTempFile, Diagnostic> {
        output::draft(spool, &self.text()).map_err(|cause| cannot_write(spool, &cause))
    }

    /// Names a job's files, the listing first. If another submit has taken the name, takes the next.
    pub fn commit(
        mut self,
        spool: &Path,
        mut listing: NamedTempFile,
        others: &[(&str, &[u8])],
    ) -> Result<Vec<PathBuf>, Diagnostic> {
        let failure = |cause: io::Error| cannot_write(spool, &cause);
        let mut drafts: Vec<NamedTempFile> = Vec::new();
        for (_, contents) in others {
            let mut file = self.draft(spool)?;
            file.write_all(contents).map_err(failure)?;
            drafts.push(file);
        }
        while let Err(refusal) = listing.persist_noclobber(self.path(spool, "lst")) {
            if refusal.error.kind() != io::ErrorKind::AlreadyExists {
                return Err(failure(refusal.error));
            }
            listing = refusal.file;
            self.number += 1;
            while EXTENSIONS
                .iter()
                .any(|extension| self.path(spool, extension).symlink_metadata().is_ok())
            {
                self.number += 1;
            }
        }
        let mut paths: Vec<PathBuf> = vec![self.path(spool, "lst")];
        for (file, (extension, _)) in drafts.into_iter().zip(others) {
            file.persist_noclobber(self.path(spool, extension))
                .map_err(|refusal| failure(refusal.error))?;
            paths.push(self.path(spool, extension));
        }
        Ok(paths)
    }
}

/// Chooses the names in the order of the stream, so that they do not depend on which job ends first.
pub fn choose_stems(spool: &Path, jobs: &[Job]) -> Result<Vec<Stem>, Diagnostic> {
    let entries = std::fs::create_dir_all(spool).and_then(|()| std::fs::read_dir(spool));
    let files = entries
        .map_err(|cause| cannot_write(spool, &cause))?
        .flatten()
        .map(|entry| entry.path());
    let job_files = files.filter(|file| {
        file.extension()
            .is_some_and(|found| EXTENSIONS.iter().any(|known| found == *known))
    });
    let mut taken: HashSet<String> = job_files
        .filter_map(|file| Some(file.file_stem()?.to_string_lossy().to_lowercase()))
        .collect();
    let mut last_numbers: HashMap<String, u32> = HashMap::new();
    let choose = |job: &Job| {
        let name = job.file_stem();
        let last = last_numbers.entry(name.clone()).or_default();
        let mut stem = Stem {
            name,
            number: *last + 1,
        };
        while !taken.insert(stem.text()) {
            stem.number += 1;
        }
        *last = stem.number;
        stem
    };
    Ok(jobs.iter().map(choose).collect())
}

/// The last listing of the same name beside `listing`, if that is another.
pub fn later_listing(listing: &Path) -> Option<PathBuf> {
    let folder = listing.parent()?;
    let text = listing.file_name()?.to_str()?.strip_suffix(".lst")?;
    let path = |name: &str, number: u32| {
        let name = name.to_owned();
        Some(Stem { name, number }.path(folder, "lst")).filter(|path| path.is_file())
    };
    // A job's own name may end in a number, as `lt-1963` does.
    let numbered = text.rsplit_once('-').and_then(|(name, number)| {
        path(name, 1)?;
        Some((name, number.parse::<u32>().ok()?))
    });
    let (name, number): (&str, u32) = numbered.unwrap_or((text, 1));
    let later = (number..u32::MAX).map_while(|number| path(name, number + 1));
    later.last()
}
