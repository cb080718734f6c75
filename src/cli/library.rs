//! The flags of every command that reads a job stream.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::reading::ReadFlags;
use crate::card::Card;
use crate::diagnostic::Diagnostic;
use crate::host::Disk;
use crate::job::Library;
use crate::job::stream::{self, Stream};

#[derive(clap::Args)]
pub struct LibraryFlags {
    /// Where $INCLUDE and $ATTACH look after the deck's own folder; give it once for each folder
    /// [default: the folders in IPLV_LIBRARY, which is a list as PATH is]
    #[arg(long, value_name = "DIR")]
    library: Vec<OsString>,
}

impl LibraryFlags {
    pub fn open(&self) -> Library {
        let mut folders = match env::var_os("IPLV_LIBRARY") {
            // One folder may have the list's separator in its name.
            Some(one) if self.library.is_empty() && Path::new(&one).is_dir() => vec![one.into()],
            Some(list) if self.library.is_empty() => env::split_paths(&list).collect(),
            _ => self.library.iter().map(PathBuf::from).collect(),
        };
        folders.retain(|folder| !folder.as_os_str().is_empty());
        Library {
            files: Arc::new(Disk),
            folders,
        }
    }

    pub fn stream_of(&self, cards: &[Card], reading: &ReadFlags) -> Result<Stream, Diagnostic> {
        stream::of_cards(cards, &self.open(), &reading.options())
    }

    pub fn read_stream(
        &self,
        files: &[PathBuf],
        reading: &ReadFlags,
    ) -> Result<Stream, Diagnostic> {
        stream::read(files, &self.open(), &reading.options())
    }
}
