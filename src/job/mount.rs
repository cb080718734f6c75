//! Attached tapes: finding their files, and putting them back when a job has written on them.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::control;
use super::folders::{self, Folder};
use super::spool;
use crate::card::Card;
use crate::device::{Tape, Unit};
use crate::diagnostic::Diagnostic;
use crate::limits::Limits;

#[derive(Clone, Debug)]
pub struct Mount {
    pub unit: Unit,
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
    library: Option<PathBuf>,
    positions: Mutex<HashMap<String, usize>>,
}

impl Mount {
    /// Its name in the spool, which has no folders.
    fn spool_name(&self) -> &str {
        self.file.rsplit(['/', '\\']).next().unwrap_or(&self.file)
    }

    /// The same for two mounts of one tape, even where file names know no case.
    pub fn key(&self) -> String {
        self.spool_name().to_lowercase()
    }

    fn blame(&self, error: Diagnostic) -> Diagnostic {
        control::blame(&self.card, error)
    }
}

impl TapeRack {
    pub fn new(spool: &Path, library: Option<&Path>) -> TapeRack {
        TapeRack {
            spool: spool.to_owned(),
            library: library.map(Path::to_owned),
            positions: Mutex::default(),
        }
    }

    /// A tape that has no file yet is blank.
    pub(super) fn fetch(&self, mount: &Mount, limits: Limits) -> Result<Tape, Diagnostic> {
        self.read(mount, limits).map_err(|error| mount.blame(error))
    }

    fn read(&self, mount: &Mount, limits: Limits) -> Result<Tape, Diagnostic> {
        let others: Vec<Folder> = std::iter::once(mount.folder.clone())
            .chain(self.library.as_deref().map(Folder::new))
            .collect();
        let found = match folders::find(mount.spool_name(), &[Folder::new(&self.spool)])? {
            None => folders::find(&mount.file, &others)?,
            in_spool => in_spool,
        };
        let Some(found) = found else {
            return Ok(Tape::blank(&*mount.file, limits));
        };
        let bytes: Vec<u8> = read_within(&found.path, limits.tape_mebibytes)?;
        let mut tape: Tape = Tape::from_file(&mount.file, &bytes, limits)?;
        if !mount.is_rewound {
            tape.seek(
                self.positions
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .get(&mount.key())
                    .copied()
                    .unwrap_or(0),
            );
        }
        Ok(tape)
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
                .insert(mount.key(), tape.position());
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
