//! Where a program that uses the library starts: its files, its settings and its decks.

use std::path::Path;
use std::sync::Arc;

use chrono::{NaiveDate, NaiveDateTime};

use super::{Finding, Run};
use crate::diagnostic::Diagnostic;
use crate::files::{Files, Memory};
use crate::forms::ReadOptions;
use crate::job::stream::{self, Stream};
use crate::job::{Job, Library, Settings, TapeRack};
use crate::limits::{self, Limits};
use crate::transcribe::check::check_stream;

const SPOOL: &str = "spool";

/// A computing centre in memory. It holds the files that decks may include, the tapes that jobs
/// have written, and the settings under which jobs run. It never touches the disk or the clock.
pub struct Installation {
    /// The limits on each job. They start as those of the command line.
    pub limits: Limits,
    /// Whether jobs report cells that are used after they were erased, erased twice, or lost.
    pub is_audited: bool,
    clock: NaiveDateTime,
    files: Arc<Memory>,
    tapes: TapeRack,
}

/// The jobs of one file, with the cards of all that it includes.
#[derive(Debug)]
pub struct Deck {
    pub(crate) name: String,
    pub(crate) stream: Stream,
}

impl Default for Installation {
    fn default() -> Installation {
        Installation::new()
    }
}

impl Installation {
    /// An installation with no files, whose clock stands at the start of 1970.
    pub fn new() -> Installation {
        let files = Arc::new(Memory::default());
        Installation {
            limits: Limits::USUAL,
            is_audited: false,
            clock: NaiveDateTime::default(),
            tapes: TapeRack::new(Path::new(SPOOL), library_of(&files)),
            files,
        }
    }

    /// Supplies a file for `$INCLUDE` or a tape for `$ATTACH`, in place of any of that name. A name
    /// with no folder, such as `EPAM.txt`, also serves a card that asks for `EPAM/EPAM.txt`.
    pub fn add_file(&mut self, name: &str, contents: impl Into<Vec<u8>>) {
        self.files.insert(Path::new(name), contents.into());
    }

    /// The SIMH file of a tape that a job has written, by a name such as `saved.tap`.
    pub fn tape(&self, name: &str) -> Option<Vec<u8>> {
        let path = Path::new(SPOOL).join(name);
        self.files.read(&path, u64::MAX).ok().flatten()
    }

    /// Sets the date and time that listings show, as `1963-06-01T09:00:00` or `1963-06-01`.
    ///
    /// # Errors
    ///
    /// The text is in neither form.
    pub fn set_clock(&mut self, time: &str) -> Result<(), Finding> {
        let refusal = |help| Diagnostic::error("usage", format!("{time:?} is no time")).help(help);
        self.clock = parse_clock(time).map_err(|help| Finding(refusal(help)))?;
        Ok(())
    }

    /// Reads a deck in any of the forms that `iplv punch` knows. Findings give `name` as its file.
    ///
    /// # Errors
    ///
    /// The bytes are in no known form, or are past a limit. A bad card or a missing file is no
    /// error here: [`Deck::check`] reports it, and it makes its job fail.
    pub fn read(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<Deck, Finding> {
        let (library, options) = (library_of(&self.files), ReadOptions::default());
        let stream = stream::from_bytes(name, contents.as_ref(), &library, &options);
        Ok(Deck {
            name: name.to_owned(),
            stream: stream.map_err(Finding)?,
        })
    }

    /// Loads a job, and stands ready at its first instruction. Start jobs that share a tape in
    /// order, each after the last has ended.
    pub fn start(&self, job: &Job) -> Run {
        let (mut job, mut settings) = (job.clone(), self.settings());
        if let Some(cells) = settings
            .limits
            .cells
            .take_if(|it| !(1..=limits::CELLS).contains(it))
        {
            let message = format!(
                "the limit of {cells} cells is not from 1 to {}",
                limits::CELLS
            );
            job.findings.push(Diagnostic::error("usage", message));
        }
        Run::start(&settings, &job, self.clock)
    }

    /// Runs a job to its end.
    pub fn run(&self, job: &Job) -> Run {
        let mut run = self.start(job);
        while run.advance(u64::MAX).is_none() {}
        run
    }

    pub(crate) fn settings(&self) -> Settings {
        Settings {
            limits: self.limits,
            tapes: self.tapes.clone(),
            is_audited: self.is_audited,
            is_listing: true,
        }
    }
}

fn library_of(files: &Arc<Memory>) -> Library {
    Library {
        files: files.clone(),
        folders: vec!["".into()],
    }
}

/// Reads a date with or without its time. An error says how to write one.
pub fn parse_clock(text: &str) -> Result<NaiveDateTime, &'static str> {
    let midnight = |_| text.parse::<NaiveDate>().map(NaiveDateTime::from);
    (text.parse().or_else(midnight)).map_err(|_| "write it as 1963-06-01T09:00:00")
}

impl Deck {
    /// Its jobs, in order. A deck with no control cards is one job.
    pub fn jobs(&self) -> &[Job] {
        &self.stream.jobs
    }

    /// The names on its `$INCLUDE` cards that no file has. Add those files, and read the deck again.
    pub fn missing_files(&self) -> &[String] {
        &self.stream.missing_files
    }

    /// The findings of `iplv check`, which looks for slips without running anything.
    pub fn check(&self) -> Vec<Finding> {
        let findings = check_stream(&self.stream, &self.name);
        findings.into_iter().map(Finding).collect()
    }
}
