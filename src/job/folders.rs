//! Keeps a deck, which is untrusted, within the folders that it may read.

use std::path::{Component, Path, PathBuf};

use crate::diagnostic::Diagnostic;

/// A folder to look in, and the folder that what is found there must lie within.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Folder {
    pub path: PathBuf,
    pub fence: PathBuf,
}

impl Folder {
    pub fn new(path: &Path) -> Folder {
        Folder {
            path: path.to_owned(),
            fence: path.to_owned(),
        }
    }

    /// This folder and then the libraries, in the order in which they are searched.
    pub fn with_libraries(&self, libraries: &[PathBuf]) -> Vec<Folder> {
        let libraries = libraries.iter().map(|library| Folder::new(library));
        std::iter::once(self.clone()).chain(libraries).collect()
    }

    /// The folder of a file that the user named.
    pub fn of_file(file: &Path) -> Folder {
        Folder::new(file.parent().unwrap_or(Path::new("")))
    }
}

/// A file that may be read.
pub struct Found {
    /// As the user would write it.
    pub path: PathBuf,
    /// With every link followed.
    pub real_path: PathBuf,
    /// Where the names on its own cards are looked up.
    pub folder: Folder,
}

fn outside(name: &str, how: &str) -> Diagnostic {
    Diagnostic::error(
        "outside-folder",
        format!("{name} leads outside the deck's folder, the library and the spool, by {how}"),
    )
    .mend("put the file beside the deck, or name its folder with --library")
}

/// Refuses a name that could lead out of any folder, whether or not there is such a file.
pub fn check_name(name: &str) -> Result<(), Diagnostic> {
    Path::new(name)
        .components()
        .try_for_each(|part| match part {
            Component::Normal(_) | Component::CurDir => Ok(()),
            Component::ParentDir => Err(outside(name, "..")),
            Component::RootDir | Component::Prefix(_) => Err(outside(name, "an absolute path")),
        })
}

/// Looks for a file in each folder in turn. Cards are often in capitals, so it tries lower case too.
pub fn find(name: &str, folders: &[Folder]) -> Result<Option<Found>, Diagnostic> {
    check_name(name)?;
    let real = |path: &Path| Path::new(".").join(path).canonicalize();
    for folder in folders {
        for path in [
            folder.path.join(name),
            folder.path.join(name.to_lowercase()),
        ] {
            let Ok(real_path) = real(&path) else { continue };
            if !folders
                .iter()
                .filter_map(|folder| real(&folder.fence).ok())
                .any(|fence| real_path.starts_with(fence))
            {
                return Err(outside(name, "a link"));
            }
            // Reading a pipe or a device could wait for ever.
            if !real_path.is_file() {
                return Err(Diagnostic::error(
                    "unreadable",
                    format!("{} is not an ordinary file", path.display()),
                ));
            }
            let folder = Folder {
                path: Folder::of_file(&path).path,
                fence: folder.fence.clone(),
            };
            return Ok(Some(Found {
                path,
                real_path,
                folder,
            }));
        }
    }
    Ok(None)
}
