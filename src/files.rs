//! The one door between the core and files. The command line puts the disk behind it, and a program
//! that uses the library puts memory there.

use std::collections::BTreeMap;
use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::diagnostic::Diagnostic;
use crate::limits;

/// A place where files are kept.
pub trait Files: Send + Sync {
    /// What is at a path, if anything is.
    fn entry(&self, path: &Path) -> Option<Entry>;

    /// The contents of a file, or `None` if it has more than `limit` bytes.
    fn read(&self, path: &Path, limit: u64) -> io::Result<Option<Vec<u8>>>;

    /// Replaces a file in one step, and makes its folder if need be.
    fn write(&self, path: &Path, contents: &[u8]) -> io::Result<()>;

    /// The contents of an input file, which must be within the limit on their size.
    fn read_input(&self, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        let error = match self.read(path, limits::FILE_BYTES) {
            Ok(Some(bytes)) => return Ok(bytes),
            Ok(None) => too_large(),
            Err(cause) => Diagnostic::error("unreadable", format!("cannot read it: {cause}")),
        };
        Err(error.in_file(path.to_string_lossy()))
    }
}

pub fn too_large() -> Diagnostic {
    let message = format!(
        "it is larger than the limit of {} MiB",
        limits::FILE_BYTES >> 20
    );
    Diagnostic::error("unreadable", message)
}

/// A file or a folder.
pub struct Entry {
    /// Its path with every link followed, which is the same however it was reached.
    pub real_path: PathBuf,
    /// Whether it is an ordinary file, and not a folder, a pipe or a device.
    pub is_file: bool,
}

/// Files in memory, by their paths.
#[derive(Debug, Default)]
pub struct Memory(Mutex<BTreeMap<PathBuf, Vec<u8>>>);

impl Memory {
    pub fn insert(&self, path: &Path, contents: Vec<u8>) {
        self.lock().insert(plain(path), contents);
    }

    fn lock(&self) -> MutexGuard<'_, BTreeMap<PathBuf, Vec<u8>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A file that was given with no folder stands in for its name in any folder, since a browser
    /// does not say where a dropped file came from.
    fn with_file<T>(&self, path: &Path, look: impl FnOnce(&[u8]) -> T) -> Option<T> {
        let files = self.lock();
        let by_name = || files.get(Path::new(path.file_name()?));
        files.get(&plain(path)).or_else(by_name).map(|it| look(it))
    }
}

fn plain(path: &Path) -> PathBuf {
    let parts = path.components();
    parts.filter(|part| *part != Component::CurDir).collect()
}

impl Files for Memory {
    fn entry(&self, path: &Path) -> Option<Entry> {
        let is_file = self.with_file(path, |_| ()).is_some();
        let real_path = plain(path);
        let exists = is_file || self.lock().keys().any(|file| file.starts_with(&real_path));
        exists.then_some(Entry { real_path, is_file })
    }

    fn read(&self, path: &Path, limit: u64) -> io::Result<Option<Vec<u8>>> {
        self.with_file(path, |bytes| {
            (bytes.len() as u64 <= limit).then(|| bytes.to_vec())
        })
        .ok_or(io::ErrorKind::NotFound.into())
    }

    fn write(&self, path: &Path, contents: &[u8]) -> io::Result<()> {
        self.insert(path, contents.to_vec());
        Ok(())
    }
}
