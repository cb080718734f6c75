//! Converts between `file:` URIs and paths.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b':')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

/// The path of a file on this host. An untitled document has none.
pub fn to_path(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file:")?;
    let local = ["//localhost/", "///", "/"]
        .iter()
        .find_map(|start| rest.strip_prefix(start))
        .filter(|path| !path.is_empty() && !path.starts_with('/'))?;
    let path = percent_decode_str(local).decode_utf8_lossy();
    // On Windows the drive letter comes first.
    let root = if cfg!(windows) { "" } else { "/" };
    Some(PathBuf::from(format!("{root}{path}")))
}

/// The URI of an absolute path.
pub fn from_path(path: &Path) -> String {
    let mut path = path.to_string_lossy().into_owned();
    if cfg!(windows) {
        path = format!("/{}", path.trim_start_matches(r"\\?\").replace('\\', "/"));
    }
    format!("file://{}", utf8_percent_encode(&path, ESCAPED))
}

/// A file name for a document that has no path. No two URIs have the same one.
pub fn stand_in_name(uri: &str) -> String {
    utf8_percent_encode(uri, NON_ALPHANUMERIC).to_string()
}
