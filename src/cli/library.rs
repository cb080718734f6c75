//! The flags of every command that reads a job stream.

use std::path::{Path, PathBuf};

use super::reading::Reading;
use crate::diagnostic::Diagnostic;
use crate::job::stream::{self, Stream};

#[derive(clap::Args)]
pub struct Library {
    /// Where $INCLUDE and $ATTACH look after the deck's own folder
    #[arg(long, value_name = "DIR", env = "IPLV_LIBRARY", hide_env_values = true)]
    library: Option<std::ffi::OsString>,
}

impl Library {
    pub fn folder(&self) -> Option<&Path> {
        self.library
            .as_deref()
            .filter(|folder| !folder.is_empty())
            .map(Path::new)
    }

    pub fn read_stream(&self, files: &[PathBuf], reading: &Reading) -> Result<Stream, Diagnostic> {
        stream::read(files, self.folder(), &reading.options())
    }
}
