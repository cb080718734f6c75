//! Lays the editor's documents over the disk, so that `$INCLUDE` finds what is not yet saved.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::source::Source;
use super::text::Text;
use super::{MESSAGE_BYTES, uri};
use crate::files::{Entry, Files};
use crate::forms::{ReadOptions, text_from_bytes};

/// The files that one stream is read from, by the names that the places of their cards have.
pub type Sources = HashMap<Arc<str>, Arc<Source>>;

/// Files for the reading of one stream. It notes each that is read.
pub struct Overlay {
    disk: Arc<dyn Files>,
    options: ReadOptions,
    /// The open documents, by their real paths.
    documents: HashMap<PathBuf, Arc<Source>>,
    read: Mutex<Sources>,
}

/// A path with its links followed, as far as it exists.
pub fn real_path(disk: &dyn Files, path: &Path) -> PathBuf {
    let from_existing = |start: &Path| {
        let mut real = disk.entry(start)?.real_path;
        real.extend(path.strip_prefix(start).ok()?);
        Some(real)
    };
    (path.ancestors().find_map(from_existing)).unwrap_or_else(|| path.to_owned())
}

impl Overlay {
    pub fn new(
        disk: Arc<dyn Files>,
        options: ReadOptions,
        documents: HashMap<PathBuf, Arc<Source>>,
    ) -> Overlay {
        Overlay {
            disk,
            options,
            documents,
            read: Mutex::default(),
        }
    }

    pub fn take_sources(&self) -> Sources {
        std::mem::take(&mut self.read.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// A file that is not text, or too large ever to be opened, has no lines to point at.
    fn source_on_disk(&self, path: &Path, real_path: &Path, bytes: &[u8]) -> Source {
        let text = Some(bytes)
            .filter(|bytes| bytes.len() <= MESSAGE_BYTES)
            .and_then(|bytes| text_from_bytes(bytes, self.options.encoding).ok());
        let text = Text::new(text.unwrap_or_default());
        Source::new(uri::from_path(real_path), path.into(), text, &self.options)
    }
}

impl Files for Overlay {
    fn entry(&self, path: &Path) -> Option<Entry> {
        self.disk.entry(path).or_else(|| {
            // A document may be open before its file, or even its folder, has been made.
            let real_path = real_path(&*self.disk, path);
            let is_file = self.documents.contains_key(&real_path);
            let exists = (self.documents.keys()).any(|file| file.starts_with(&real_path));
            exists.then_some(Entry { real_path, is_file })
        })
    }

    fn read(&self, path: &Path, limit: u64) -> io::Result<Option<Vec<u8>>> {
        let real_path = real_path(&*self.disk, path);
        let (source, bytes) = match self.documents.get(&real_path) {
            Some(document) => (document.clone(), Some(document.bytes())),
            None => {
                let bytes = self.disk.read(path, limit)?;
                let contents = bytes.as_deref().unwrap_or_default();
                let source = self.source_on_disk(path, &real_path, contents);
                (Arc::new(source), bytes)
            }
        };
        let mut read = self.read.lock().unwrap_or_else(PoisonError::into_inner);
        read.insert(path.to_string_lossy().into(), source);
        Ok(bytes.filter(|bytes| bytes.len() as u64 <= limit))
    }

    fn write(&self, _: &Path, _: &[u8]) -> io::Result<()> {
        Err(io::ErrorKind::ReadOnlyFilesystem.into())
    }
}
