//! Attached tapes: finding their files, and putting them back when a job has written on them.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::library::{Folder, Library};
use super::{Job, control};
use crate::card::Card;
use crate::device::{Bookmark, Tape, Unit, is_tape_file};
use crate::diagnostic::Diagnostic;
use crate::limits::Limits;

/// The endings by which a file says that it is a tape, though not a `.tap` one.
const OTHER_TAPE_ENDINGS: [&str; 3] = ["bcd", "p7b", "e11"];

/// A tape that `$ATTACH` and `$AS` have put on a unit.
#[derive(Clone, Debug)]
pub struct Mount {
    pub unit: Unit,
    /// The name as it was typed.
    pub(super) name: String,
    /// The name ending in `.tap`, so that no tape which is written can replace a listing.
    pub(super) file: String,
    pub(super) folder: Folder,
    /// The `$ATTACH` card.
    pub(super) card: Card,
    /// A tape that is not rewound stands where the last job left it.
    pub(super) is_rewound: bool,
}

/// The tapes of one stream. Each is read from the spool, the deck's folder or the library, in that
/// order, and written only to the spool.
#[derive(Clone)]
pub struct TapeRack {
    spool: PathBuf,
    library: Library,
    /// Where the last job left each tape, by [`Mount::key`].
    bookmarks: Arc<Mutex<HashMap<String, Bookmark>>>,
}

impl Mount {
    pub(super) fn new(unit: Unit, name: String, folder: Folder, card: Card) -> Mount {
        let is_tap = name.to_lowercase().ends_with(".tap");
        Mount {
            unit,
            file: name.clone() + if is_tap { "" } else { ".tap" },
            name,
            folder,
            card,
            is_rewound: true,
        }
    }

    /// A name that is the same for two mounts of one tape, even where file names know no case.
    pub fn key(&self) -> String {
        without_folders(&self.file).to_lowercase()
    }

    /// Points a finding at the `$ATTACH` card.
    pub(super) fn blame(&self, finding: Diagnostic) -> Diagnostic {
        control::blame(&self.card, finding)
    }
}

/// The name of a file in the spool, which has no folders.
fn without_folders(name: &str) -> &str {
    name.rsplit(['/', '\\']).next().unwrap_or(name)
}

impl TapeRack {
    pub fn new(spool: &Path, library: Library) -> TapeRack {
        TapeRack {
            spool: spool.to_owned(),
            library,
            bookmarks: Arc::default(),
        }
    }

    fn bookmarks(&self) -> MutexGuard<'_, HashMap<String, Bookmark>> {
        self.bookmarks
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }

    /// The tape in the `.tap` file, or else in a file of any form under the typed name. A tape that
    /// has no file yet is blank.
    pub(super) fn fetch(&self, mount: &Mount, limits: Limits) -> Result<Tape, Diagnostic> {
        let mut tape = if let Some(bytes) = self.read(&mount.file, mount, limits)? {
            Tape::from_file(&mount.file, &bytes, limits)?
        } else if let Some(bytes) = self.read_as_typed(mount, limits)? {
            Tape::from_file(&mount.name, &bytes, limits)?
        } else {
            Tape::blank(&*mount.file, limits)
        };
        if let Some(bookmark) = self
            .bookmarks()
            .get(&mount.key())
            .filter(|_| !mount.is_rewound)
        {
            tape.go_to(bookmark.clone());
        }
        Ok(tape)
    }

    /// A drive such as `A6`, or a tape yet to be written, may share its name with any other file.
    fn read_as_typed(&self, mount: &Mount, limits: Limits) -> Result<Option<Vec<u8>>, Diagnostic> {
        let ending = Path::new(&mount.name).extension().unwrap_or_default();
        let contents = self.read(&mount.name, mount, limits);
        if OTHER_TAPE_ENDINGS
            .iter()
            .any(|it| ending.eq_ignore_ascii_case(it))
        {
            return contents;
        }
        Ok(contents.ok().flatten().filter(|bytes| is_tape_file(bytes)))
    }

    fn read(
        &self,
        name: &str,
        mount: &Mount,
        limits: Limits,
    ) -> Result<Option<Vec<u8>>, Diagnostic> {
        let spool = [Folder::new(&self.spool)];
        let found = match self.library.find_in(without_folders(name), &spool)? {
            None => self.library.find(name, &mount.folder)?,
            in_spool => in_spool,
        };
        let Some(found) = found else { return Ok(None) };
        let (path, mebibytes) = (found.path.display(), limits.tape_mebibytes);
        // The four bytes of the end-of-medium mark are not counted against the limit.
        let limit = mebibytes.saturating_mul(1 << 20).saturating_add(4);
        match self.library.files.read(&found.path, limit) {
            Ok(Some(bytes)) => Ok(Some(bytes)),
            Ok(None) => {
                let message = format!("{path} is larger than the limit of {mebibytes} MiB");
                Err(Diagnostic::error("tape-limit", message).help("raise it with --max-tape"))
            }
            Err(cause) => Err(Diagnostic::error(
                "unreadable",
                format!("cannot read {path}: {cause}"),
            )),
        }
    }

    /// Gives the file's path if the tape was written. A failed job's may be only part of what was
    /// meant, so it gets a name of its own.
    pub(super) fn put_back(
        &self,
        mount: &Mount,
        tape: &Tape,
        has_failed: bool,
    ) -> Result<Option<PathBuf>, Diagnostic> {
        if !has_failed {
            self.bookmarks().insert(mount.key(), tape.bookmark());
        }
        if !tape.is_written {
            return Ok(None);
        }
        let mut path = self.spool.join(without_folders(&mount.file));
        if has_failed {
            path.set_extension("failed.tap");
        }
        let written = self.library.files.write(&path, &tape.to_file());
        written.map_err(|cause| cannot_write(&path, &cause))?;
        Ok(Some(path))
    }
}

pub fn cannot_write(path: &Path, cause: &io::Error) -> Diagnostic {
    Diagnostic::error("spool", format!("cannot write to the spool: {cause}"))
        .in_file(path.to_string_lossy())
        .help("free some space, or name a folder that can be written with --spool")
}

/// The earlier jobs on which the tapes of `job` depend, in order.
pub fn tape_writers<'a>(earlier: &'a [Job], job: &Job) -> Vec<&'a Job> {
    let mut tapes: Vec<String> = job.mounts.iter().map(Mount::key).collect();
    let mut writers: Vec<&Job> = Vec::new();
    for other in earlier.iter().rev() {
        let (shared, new): (Vec<String>, Vec<String>) = other
            .mounts
            .iter()
            .map(Mount::key)
            .partition(|key| tapes.contains(key));
        if !shared.is_empty() {
            tapes.extend(new);
            writers.push(other);
        }
    }
    writers.reverse();
    writers
}
