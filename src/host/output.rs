//! Files that appear whole or not at all.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::diagnostic::Diagnostic;

/// A file in `folder` that is still being written. It goes when dropped, unless it is persisted.
pub fn draft(folder: &Path, name: &str) -> io::Result<NamedTempFile> {
    let prefix = format!("{name}.");
    let mut builder = tempfile::Builder::new();
    // A temporary file is private by default, but this one is to be kept.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    builder
        .prefix(&prefix)
        .suffix(".partial")
        .tempfile_in(folder)
}

/// Replaces a file in one step, so that the old one survives any failure.
pub fn replace(
    path: &Path,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let folder = path.parent().filter(|folder| *folder != "");
    let draft = draft(folder.unwrap_or(Path::new(".")), "iplv")?;
    let mut out = BufWriter::new(draft.as_file());
    contents(&mut out)?;
    out.into_inner()?.sync_all()?;
    draft.persist(path)?;
    Ok(())
}

/// A file that the user has named for a command's result.
pub struct OutputFile {
    /// As the user gave it.
    name: String,
    /// With links followed, so that the rename replaces the file and not a link to it.
    path: PathBuf,
}

impl OutputFile {
    /// Refuses a path that is one of the `inputs`, or that is there and is no ordinary file.
    pub fn new(path: &Path, inputs: &[&Path]) -> Result<OutputFile, Diagnostic> {
        let file = OutputFile {
            name: path.to_string_lossy().into_owned(),
            path: fs::canonicalize(path).unwrap_or_else(|_| path.to_owned()),
        };
        if path == "-" || (path.exists() && !path.is_file()) {
            return Err(file.refusal("it is not an ordinary file"));
        }
        let is_this = |input: &&Path| fs::canonicalize(input).is_ok_and(|it| it == file.path);
        if inputs.iter().any(is_this) {
            return Err(file.refusal("it is one of the input files"));
        }
        Ok(file)
    }

    pub fn write(
        &self,
        contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Diagnostic> {
        replace(&self.path, contents).map_err(|cause| match cause.kind() {
            io::ErrorKind::NotFound => self.refusal("its folder does not exist"),
            // The cause itself may name the draft, which means nothing to the user.
            kind @ (io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem) => {
                self.refusal(&kind.to_string())
            }
            _ => self.refusal(&cause.to_string()),
        })
    }

    fn refusal(&self, cause: &str) -> Diagnostic {
        Diagnostic::error("unwritable", format!("cannot write it: {cause}")).in_file(&*self.name)
    }
}
