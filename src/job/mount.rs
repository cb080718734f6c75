//! Attached tapes: finding their files, and putting them back when a job has written on them.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::control;
use super::folders::{self, Folder};
use super::spool;
use crate::card::Card;
use crate::device::{Bookmark, Tape, Unit, is_tape_file};
use crate::diagnostic::Diagnostic;
use crate::limits::Limits;

#[derive(Clone, Debug)]
pub struct Mount {
    pub unit: Unit,
    /// The name as it was typed.
    pub(super) name: String,
    /// The name ending in `.tap`, so that no tape which is written can replace a listing.
    pub(super) file: String,
    pub(super) folder: Folder,
    pub(super) card: Card,
    /// Otherwise it stands where the last job left it.
    pub(super) is_rewound: bool,
}

/// The tapes of one stream. Each is read from the spool, the deck's folder or the library, in that
/// order, and written only to the spool.
pub struct TapeRack {
    spool: PathBuf,
    libraries: Vec<PathBuf>,
    positions: Mutex<HashMap<String, Bookmark>>,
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

    /// Its name in the spool, which has no folders.
    fn spool_name(&self) -> &str {
        self.file.rsplit(['/', '\\']).next().unwrap_or(&self.file)
    }

    /// The same for two mounts of one tape, even where file names know no case.
    pub fn key(&self) -> String {
        self.spool_name().to_lowercase()
    }

    pub(super) fn blame(&self, error: Diagnostic) -> Diagnostic {
        control::blame(&self.card, error)
    }
}

impl TapeRack {
    pub fn new(spool: &Path, libraries: &[PathBuf]) -> TapeRack {
        TapeRack {
            spool: spool.to_owned(),
            libraries: libraries.to_vec(),
            positions: Mutex::default(),
        }
    }

    /// A tape that has no file yet is blank.
    pub(super) fn fetch(&self, mount: &Mount, limits: Limits) -> Result<Tape, Diagnostic> {
        self.read(mount, limits).map_err(|error| mount.blame(error))
    }

    fn read(&self, mount: &Mount, limits: Limits) -> Result<Tape, Diagnostic> {
        let Some((name, bytes)) = self.find(mount, limits)? else {
            return Ok(Tape::blank(&*mount.file, limits));
        };
        let mut tape = Tape::from_file(name, &bytes, limits)?;
        let positions = self.positions.lock();
        let positions = positions.unwrap_or_else(PoisonError::into_inner);
        if let Some(bookmark) = positions.get(&mount.key()).filter(|_| !mount.is_rewound) {
            tape.go_to(bookmark.clone());
        }
        Ok(tape)
    }

    /// The name and bytes of the `.tap` file, or else of a tape in any form under the typed name.
    fn find<'a>(
        &self,
        mount: &'a Mount,
        limits: Limits,
    ) -> Result<Option<(&'a str, Vec<u8>)>, Diagnostic> {
        let look_for = |name: &str| {
            let spool_name = name.rsplit(['/', '\\']).next().unwrap_or(name);
            let found = match folders::find(spool_name, &[Folder::new(&self.spool)])? {
                None => folders::find(name, &mount.folder.with_libraries(&self.libraries))?,
                in_spool => in_spool,
            };
            let read = |found: folders::Found| read_within(&found.path, limits.tape_mebibytes);
            found.map(read).transpose()
        };
        if let Some(bytes) = look_for(&mount.file)? {
            return Ok(Some((&mount.file, bytes)));
        }
        // A drive such as `A6`, or a tape yet to be written, may share its name with any other file.
        let extension = Path::new(&mount.name).extension().unwrap_or_default();
        let is_named_as_tape = ["bcd", "p7b", "e11"]
            .iter()
            .any(|it| extension.eq_ignore_ascii_case(it));
        let bytes = match look_for(&mount.name) {
            found if is_named_as_tape => found?,
            found => found.ok().flatten().filter(|bytes| is_tape_file(bytes)),
        };
        Ok(bytes.map(|bytes| (&*mount.name, bytes)))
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
            self.positions
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .insert(mount.key(), tape.bookmark());
        }
        if !tape.is_written {
            return Ok(None);
        }
        let mut path: PathBuf = self.spool.join(mount.spool_name());
        if has_failed {
            path.set_extension("failed.tap");
        }
        spool::replace(&self.spool, &path, &tape.to_file())?;
        Ok(Some(path))
    }
}

fn read_within(path: &Path, mebibytes: u64) -> Result<Vec<u8>, Diagnostic> {
    let unreadable = |cause: std::io::Error| {
        Diagnostic::error(
            "unreadable",
            format!("cannot read {}: {cause}", path.display()),
        )
    };
    // The end-of-medium mark is not counted against the limit.
    if path.metadata().map_err(unreadable)?.len().saturating_sub(4)
        > mebibytes.saturating_mul(1 << 20)
    {
        let message: String = format!(
            "{} is larger than the limit of {mebibytes} MiB",
            path.display()
        );
        return Err(Diagnostic::error("tape-limit", message).mend("raise it with --max-tape"));
    }
    std::fs::read(path).map_err(unreadable)
}
