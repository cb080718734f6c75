//! Finds the files that cards name. A deck is untrusted, so it reaches only its own folder, the
//! library folders and the spool.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::control::{self, ControlCard};
use crate::card::Card;
use crate::diagnostic::Diagnostic;
use crate::files::{Entry, Files};

/// The files that jobs may read, and the folders in which to look after a deck's own.
#[derive(Clone)]
pub struct Library {
    pub files: Arc<dyn Files>,
    pub folders: Vec<PathBuf>,
}

/// A folder to look in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Folder {
    path: PathBuf,
    /// The folder that the user named, which is this one or holds it. No link may lead out of it.
    root: PathBuf,
}

/// A file that a deck may read.
pub struct Found {
    /// Its path as the user would write it.
    pub path: PathBuf,
    /// Its path with every link followed.
    pub real_path: PathBuf,
    /// Where the names on its own cards are looked up.
    pub folder: Folder,
}

impl Folder {
    pub fn new(path: &Path) -> Folder {
        Folder {
            path: path.to_owned(),
            root: path.to_owned(),
        }
    }

    /// The folder of a file that the user named.
    pub fn of_file(file: &Path) -> Folder {
        Folder::new(file.parent().unwrap_or(Path::new("")))
    }
}

impl Library {
    /// Looks for a file in a deck's folder, and then in each library folder.
    pub fn find(&self, name: &str, own: &Folder) -> Result<Option<Found>, Diagnostic> {
        let mut folders = vec![own.clone()];
        folders.extend(self.folders.iter().map(|folder| Folder::new(folder)));
        self.find_in(name, &folders)
    }

    /// The file that an `$INCLUDE` card names, if it can be found.
    pub fn included_by(&self, card: &Card) -> Option<PathBuf> {
        let control = card.is_control().then(|| control::parse(card))?;
        let Ok(ControlCard::Include { file, .. }) = control else {
            return None;
        };
        let found = self.find(&file, &Folder::of_file(Path::new(&*card.place.file)));
        Some(found.ok()??.path)
    }

    /// Looks in each folder in turn. Cards are often in capitals, so it tries lower case too.
    pub fn find_in(&self, name: &str, folders: &[Folder]) -> Result<Option<Found>, Diagnostic> {
        check_name(name)?;
        let spellings = [name, &name.to_lowercase()];
        let found = folders.iter().find_map(|folder| {
            let mut paths = spellings.iter().map(|name| folder.path.join(name));
            paths.find_map(|path| Some((self.files.entry(&path)?, path, folder)))
        });
        let Some((Entry { real_path, is_file }, path, folder)) = found else {
            return Ok(None);
        };
        let real_root = |folder: &Folder| match self.files.entry(&folder.root) {
            Some(entry) => entry.real_path,
            None => folder.root.clone(),
        };
        if !folders
            .iter()
            .any(|it| real_path.starts_with(real_root(it)))
        {
            return Err(outside(name, "a link"));
        }
        // Reading a pipe or a device could wait for ever.
        if !is_file {
            let message = format!("{} is not an ordinary file", path.display());
            return Err(Diagnostic::error("unreadable", message));
        }
        let folder = Folder {
            root: folder.root.clone(),
            ..Folder::of_file(&path)
        };
        // A file that is named `-` is not standard input.
        let path = if path == Path::new("-") {
            "./-".into()
        } else {
            path
        };
        Ok(Some(Found {
            path,
            real_path,
            folder,
        }))
    }
}

/// Refuses a name that could lead out of any folder, whether or not there is such a file.
pub fn check_name(name: &str) -> Result<(), Diagnostic> {
    let mut parts = Path::new(name).components();
    parts.try_for_each(|part| match part {
        Component::Normal(_) | Component::CurDir => Ok(()),
        Component::ParentDir => Err(outside(name, "..")),
        Component::RootDir | Component::Prefix(_) => Err(outside(name, "an absolute path")),
    })
}

fn outside(name: &str, how: &str) -> Diagnostic {
    let message =
        format!("{name} leads outside the deck's folder, the library and the spool, by {how}");
    Diagnostic::error("outside-folder", message)
        .help("put the file beside the deck, or name its folder with --library")
}
