//! Decodes the pages of scanned files on all cores, within a budget of memory.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use super::Disk;
use crate::diagnostic::Diagnostic;
use crate::files::Files;
use crate::limits::SCAN_BYTES;
use crate::pages::{DecodeError, Document};
use crate::scan::GreyImage;

/// The bytes that the pages in hand may need together. A page that needs more is read alone.
const MEMORY_BUDGET: usize = 640 << 20;

/// A page of one of the files.
#[derive(Clone, Debug)]
pub struct PageName {
    pub file: Arc<str>,
    /// Its number within its file, from 1.
    pub number: usize,
    pub pages_in_file: usize,
}

/// What came of a stack of files.
pub struct Scans<T> {
    /// What the work gave for each page, in order.
    pub pages: Vec<(PageName, T)>,
    /// An error for each file that could not be opened, or that has lost pages.
    pub file_errors: Vec<Diagnostic>,
    /// The pages of all the files that were opened, wanted or not.
    pub page_count: usize,
}

/// Hands out the wanted pages in order. It opens a file only when its turn comes.
struct Queue<'a> {
    paths: std::slice::Iter<'a, PathBuf>,
    wanted: Range<usize>,
    /// The open file, with the indexes of its wanted pages that are still to come.
    open: Option<(Arc<str>, Arc<Document>, Range<usize>)>,
    handed_out: usize,
    page_count: usize,
    file_errors: Vec<Diagnostic>,
}

/// Counts the memory that the pages in hand need.
#[derive(Default)]
struct Budget {
    in_use: Mutex<usize>,
    freed: Condvar,
}

/// A share of the budget, which goes back when it is dropped.
struct Share<'a>(&'a Budget, usize);

/// Does `work` on each of the `wanted` pages, which are counted from 0 through all the files.
pub fn for_each_page<T: Send>(
    paths: &[PathBuf],
    wanted: Range<usize>,
    work: impl Fn(&PageName, Result<GreyImage, DecodeError>) -> T + Sync,
) -> Scans<T> {
    let queue = Mutex::new(Queue {
        paths: paths.iter(),
        wanted,
        open: None,
        handed_out: 0,
        page_count: 0,
        file_errors: Vec::new(),
    });
    let (budget, done) = (Budget::default(), Mutex::new(Vec::new()));
    // The queue stays locked while a page waits for memory, so that no more files are opened meanwhile.
    let take_page = || {
        let mut queue = lock(&queue);
        let (name, document) = queue.next_page()?;
        let share = budget.take(document.memory_needed(name.number - 1));
        Some((queue.handed_out, name, document, share))
    };
    let worker = || {
        while let Some((order, name, document, _share)) = take_page() {
            let image = document.page(name.number - 1);
            drop(document);
            let result = work(&name, image);
            lock(&done).push((order, (name, result)));
        }
    };
    thread::scope(|scope| {
        for _ in 1..thread::available_parallelism().map_or(1, usize::from) {
            // If the host refuses a thread, the others do its share.
            let _ = thread::Builder::new().spawn_scoped(scope, worker);
        }
        worker();
    });

    let mut done = std::mem::take(&mut *lock(&done));
    done.sort_unstable_by_key(|&(order, _)| order);
    let Queue {
        file_errors,
        page_count,
        ..
    } = queue.into_inner().unwrap_or_else(PoisonError::into_inner);
    Scans {
        pages: done.into_iter().map(|(_, page)| page).collect(),
        file_errors,
        page_count,
    }
}

impl Queue<'_> {
    fn next_page(&mut self) -> Option<(PageName, Arc<Document>)> {
        loop {
            if let Some((file, document, indexes)) = &mut self.open
                && let Some(index) = indexes.next()
            {
                self.handed_out += 1;
                let name = PageName {
                    file: file.clone(),
                    number: index + 1,
                    pages_in_file: document.page_count(),
                };
                return Some((name, document.clone()));
            }
            self.open = None;
            let path = self
                .paths
                .next()
                .filter(|_| self.page_count < self.wanted.end)?;
            self.open_file(path);
        }
    }

    fn open_file(&mut self, path: &Path) {
        let file: Arc<str> = path.to_string_lossy().into();
        let document = match open(path) {
            Ok(document) => document,
            Err(error) => return self.file_errors.push(error.in_file(file)),
        };
        let count = document.page_count();
        if document.has_lost_pages() {
            let error = DecodeError::Damaged(format!(
                "its list of pages is broken, and only {count} can be found"
            ));
            self.file_errors
                .push(Diagnostic::from(error).in_file(file.clone()));
        }
        let within = |index: usize| index.saturating_sub(self.page_count).min(count);
        self.open = Some((
            file,
            Arc::new(document),
            within(self.wanted.start)..within(self.wanted.end),
        ));
        self.page_count += count;
    }
}

fn open(path: &Path) -> Result<Document, Diagnostic> {
    let bytes = (Disk.read(path, SCAN_BYTES))
        .map_err(|cause| Diagnostic::error("unreadable", format!("cannot read it: {cause}")))?
        .ok_or_else(|| {
            DecodeError::TooLarge(format!(
                "it is larger than the limit of {} MiB",
                SCAN_BYTES >> 20
            ))
        })?;
    Ok(Document::open(bytes)?)
}

impl Budget {
    /// Waits until `bytes` are free, or until nothing else is in use.
    fn take(&self, bytes: usize) -> Share<'_> {
        let bytes = bytes.min(MEMORY_BUDGET);
        let in_use = self
            .freed
            .wait_while(lock(&self.in_use), |in_use| *in_use + bytes > MEMORY_BUDGET);
        *in_use.unwrap_or_else(PoisonError::into_inner) += bytes;
        Share(self, bytes)
    }
}

impl Drop for Share<'_> {
    fn drop(&mut self) {
        *lock(&self.0.in_use) -= self.1;
        self.0.freed.notify_all();
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
