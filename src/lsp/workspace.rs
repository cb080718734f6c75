//! The open documents, and what the core makes of each until it or a file that it includes changes.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use super::overlay::{Overlay, Sources, real_path};
use super::protocol::{ChangeParams, DocumentParams, OpenParams};
use super::source::Source;
use super::text::Text;
use super::{MESSAGE_BYTES, uri};
use crate::card::{Card, ControlName};
use crate::diagnostic::{Diagnostic, Place};
use crate::forms::ReadOptions;
use crate::job::Library;
use crate::job::stream::{self, Stream};
use crate::transcribe::check::{Accepted, check_stream};

/// All that the editor has open, and the settings with which it is read.
pub struct Workspace {
    /// Where the `$INCLUDE` cards of an untitled document look.
    pub(super) folder: PathBuf,
    library: Library,
    options: ReadOptions,
    accepted: RefCell<Accepted>,
    documents: BTreeMap<String, Document>,
}

struct Document {
    source: Arc<Source>,
    real_path: PathBuf,
    version: Option<i32>,
    reading: OnceCell<Reading>,
}

/// An open document read as a job stream, with all that it includes.
pub struct Reading {
    pub root: Arc<Source>,
    pub stream: Stream,
    sources: Sources,
    library: Library,
    findings: OnceCell<Vec<Diagnostic>>,
}

impl Reading {
    /// The file that a place is in.
    pub fn source_of(&self, place: &Place) -> Option<&Source> {
        self.sources.get(&place.file).map(Arc::as_ref)
    }

    pub fn is_in(&self, place: &Place, source: &Source) -> bool {
        self.source_of(place).is_some_and(|it| it.uri == source.uri)
    }

    /// Whether a file is its root or is included.
    pub fn has_read(&self, source: &Source) -> bool {
        self.sources.values().any(|it| it.uri == source.uri)
    }

    /// The file that an `$INCLUDE` card brings in.
    pub fn included_by(&self, card: &Card) -> Option<&Source> {
        let real = |path| real_path(&*self.library.files, path);
        let wanted = self.library.included_by(card)?;
        let mut sources = self.sources.values().map(Arc::as_ref);
        let wanted = real(&wanted);
        sources.find(|source| real(&source.path) == wanted)
    }
}

impl Workspace {
    pub fn new(library: Library, options: ReadOptions, accepted: Accepted) -> Workspace {
        Workspace {
            folder: PathBuf::new(),
            library,
            options,
            accepted: RefCell::new(accepted),
            documents: BTreeMap::new(),
        }
    }

    pub(super) fn open(&mut self, params: OpenParams) {
        let opened = params.text_document;
        let path = uri::to_path(&opened.uri)
            .unwrap_or_else(|| self.folder.join(uri::stand_in_name(&opened.uri)));
        let real_path = real_path(&*self.library.files, &path);
        let text = Text::new(opened.text);
        let document = Document {
            source: Arc::new(Source::new(opened.uri.clone(), path, text, &self.options)),
            real_path,
            version: opened.version,
            reading: OnceCell::new(),
        };
        self.documents.insert(opened.uri, document);
        self.forget_readings();
    }

    pub(super) fn change(&mut self, params: ChangeParams) -> Result<(), &'static str> {
        let document = (self.documents.get_mut(&params.text_document.uri))
            .ok_or("the document is not open")?;
        let old = document.source.clone();
        let mut text: Option<Text> = None;
        for change in params.content_changes {
            let contents = match change.range {
                Some(range) => (text.as_ref().unwrap_or(&old.text)).edited(range, &change.text),
                None => change.text,
            };
            if contents.len() > MESSAGE_BYTES {
                return Err("the document has grown larger than a message may be");
            }
            text = Some(Text::new(contents));
        }
        document.version = params.text_document.version;
        let Some(text) = text else { return Ok(()) };
        let source = Source::new(old.uri.clone(), old.path.clone(), text, &self.options);
        document.source = Arc::new(source);
        for Document { reading, .. } in self.documents.values_mut() {
            if reading.get().is_some_and(|it| it.has_read(&old)) {
                reading.take();
            }
        }
        Ok(())
    }

    pub(super) fn close(&mut self, params: &DocumentParams) {
        self.documents.remove(&params.text_document.uri);
        self.forget_readings();
    }

    /// Has every file read again, since the disk may have changed.
    pub(super) fn forget_readings(&mut self) {
        for document in self.documents.values_mut() {
            document.reading.take();
        }
    }

    pub(super) fn source(&self, uri: &str) -> Option<&Source> {
        Some(&self.documents.get(uri)?.source)
    }

    /// The URI and version of each open document.
    pub(super) fn versions(&self) -> impl Iterator<Item = (&str, Option<i32>)> {
        (self.documents.iter()).map(|(uri, document)| (uri.as_str(), document.version))
    }

    /// The readings of the documents that stand by themselves. One that another includes is judged
    /// only as part of that one, unless it has a `$JOB` card or the two include each other.
    pub(super) fn readings(&self) -> Vec<&Reading> {
        let all = Vec::from_iter(self.documents.values().map(|it| self.reading(it)));
        let is_job_card = |card: &Card| {
            card.is_control() && ControlName::of(card.text()) == Some(ControlName::Job)
        };
        let stands_alone = |own: &&Reading| {
            let includes_it =
                |other: &&Reading| other.has_read(&own.root) && !own.has_read(&other.root);
            !all.iter().any(includes_it) || own.root.deck().cards.iter().any(is_job_card)
        };
        all.iter().copied().filter(stands_alone).collect()
    }

    /// The readings that a file has a part in.
    pub(super) fn readings_of(&self, source: &Source) -> Vec<&Reading> {
        let mut readings = self.readings();
        readings.retain(|reading| reading.has_read(source));
        readings
    }

    /// What `check` finds, less what the user has accepted.
    pub(super) fn findings<'a>(&self, reading: &'a Reading) -> &'a [Diagnostic] {
        reading.findings.get_or_init(|| {
            let name = reading.root.path.to_string_lossy();
            let mut findings = check_stream(&reading.stream, &name);
            findings.retain(|finding| !self.accepted.borrow_mut().accepts(finding));
            findings
        })
    }

    fn reading<'a>(&self, document: &'a Document) -> &'a Reading {
        document.reading.get_or_init(|| self.read(&document.source))
    }

    fn read(&self, root: &Arc<Source>) -> Reading {
        let documents = (self.documents.values())
            .map(|document| (document.real_path.clone(), document.source.clone()));
        let disk = self.library.files.clone();
        let overlay = Arc::new(Overlay::new(
            disk,
            self.options.clone(),
            documents.collect(),
        ));
        let library = Library {
            files: overlay.clone(),
            folders: self.library.folders.clone(),
        };
        let name = root.path.to_string_lossy();
        let stream = stream::from_bytes(&name, &root.bytes(), &library, &self.options);
        let mut sources = overlay.take_sources();
        sources.insert(name.into(), root.clone());
        Reading {
            root: root.clone(),
            stream: stream.unwrap_or_else(|refusal| Stream {
                findings: vec![refusal],
                ..Stream::default()
            }),
            sources,
            library,
            findings: OnceCell::new(),
        }
    }
}
