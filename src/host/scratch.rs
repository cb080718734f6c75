//! What it takes to run one job of a stream apart from the rest, and leave the spool as it is.

use std::path::Path;
use std::{fs, io};

use tempfile::TempDir;

use crate::job::{Job, Mount};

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

/// A temporary folder with a copy of each tape in the spool that the jobs attach.
pub fn scratch_spool(spool: &Path, jobs: &[&Job]) -> io::Result<TempDir> {
    let scratch: TempDir = TempDir::new()?;
    for entry in fs::read_dir(spool).into_iter().flatten().flatten() {
        let key: String = entry.file_name().to_string_lossy().to_lowercase();
        let mut mounts = jobs.iter().flat_map(|job| &job.mounts);
        if entry.file_type()?.is_file() && mounts.any(|mount| mount.key() == key) {
            fs::copy(entry.path(), scratch.path().join(entry.file_name()))?;
        }
    }
    Ok(scratch)
}
