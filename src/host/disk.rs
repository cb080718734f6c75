//! Reads the user's files from the disk. The name `-` stands for standard input.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use super::output;
use crate::diagnostic::Diagnostic;
use crate::files::{Entry, Files};
use crate::forms::{DeckFile, ReadOptions, deck_from_bytes, text_from_bytes};

/// The host's own files.
pub struct Disk;

impl Files for Disk {
    fn entry(&self, path: &Path) -> Option<Entry> {
        let real_path = Path::new(".").join(path).canonicalize().ok()?;
        let is_file = real_path.is_file();
        Some(Entry { real_path, is_file })
    }

    fn read(&self, path: &Path, limit: u64) -> io::Result<Option<Vec<u8>>> {
        let (source, size): (Box<dyn Read>, u64) = if path == Path::new("-") {
            (Box::new(io::stdin()), 0)
        } else {
            let file = File::open(path)?;
            let size = file.metadata()?.len();
            (Box::new(file), size)
        };
        if size > limit {
            return Ok(None);
        }
        // A pipe or a device has no size to go by.
        let mut bytes = Vec::with_capacity(size as usize);
        source
            .take(limit.saturating_add(1))
            .read_to_end(&mut bytes)?;
        Ok((bytes.len() as u64 <= limit).then_some(bytes))
    }

    fn write(&self, path: &Path, contents: &[u8]) -> io::Result<()> {
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        output::replace(path, |out| out.write_all(contents))
    }
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    Disk.read_input(path)
}

/// Reads a deck in any form. An error means that the file is unreadable.
pub fn read_deck(path: &Path, options: &ReadOptions) -> Result<DeckFile, Diagnostic> {
    deck_from_bytes(&path.to_string_lossy(), &read_bytes(path)?, options)
}

/// Reads a listing, a printout or other text in any encoding.
pub fn read_text(path: &Path) -> Result<String, Diagnostic> {
    text_from_bytes(&read_bytes(path)?, None).map_err(|error| error.in_file(path.to_string_lossy()))
}
