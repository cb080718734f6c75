//! A stand-in for the spool, so that the debugger can run jobs and leave the real one as it is.

use std::path::Path;
use std::{fs, io};

use tempfile::TempDir;

use crate::job::Job;

/// A temporary folder with a copy of each tape in the spool that the jobs attach.
pub fn scratch_spool(spool: &Path, jobs: &[&Job]) -> io::Result<TempDir> {
    let scratch = TempDir::new()?;
    for entry in fs::read_dir(spool).into_iter().flatten().flatten() {
        let key = entry.file_name().to_string_lossy().to_lowercase();
        let mut mounts = jobs.iter().flat_map(|job| &job.mounts);
        if entry.file_type()?.is_file() && mounts.any(|mount| mount.key() == key) {
            fs::copy(entry.path(), scratch.path().join(entry.file_name()))?;
        }
    }
    Ok(scratch)
}
