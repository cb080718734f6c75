//! Parts the stream into jobs, and obeys the control cards that set each one up.

mod boundary;
mod units;

use std::path::{Path, PathBuf};

use chrono::NaiveDate;

use super::control::{self, ControlCard};
use super::include::{Item, Stacker};
use super::library::{Folder, Library};
use super::{Job, Mount};
use crate::card::{Card, ControlName};
use crate::device::Unit;
use crate::diagnostic::{Diagnostic, printable};
use crate::forms::{ReadOptions, deck_from_bytes};
use crate::text::counted;

/// The jobs of one submission, in order.
#[derive(Debug, Default)]
pub struct Stream {
    pub jobs: Vec<Job>,
    /// What is wrong outside any job.
    pub findings: Vec<Diagnostic>,
    /// The files that `$INCLUDE` cards name and that were not found.
    pub missing_files: Vec<String>,
}

/// Goes through the stacked cards, and gathers each job in turn.
#[derive(Default)]
struct Splitter {
    stream: Stream,
    /// The job being gathered. Between jobs it gathers the control cards that precede the next.
    job: Job,
    cards: Vec<Card>,
    is_open: bool,
    /// Whether a `$JOB` or `$EXECUTE` card has opened the job.
    is_declared: bool,
    has_program: bool,
    has_start_card: bool,
    /// Whether the job goes on from a tape, and so may need no start card among its own cards.
    reads_from_tape: bool,
    /// The name of the last `$JOB`, which the jobs stacked under it share.
    job_card_name: Option<String>,
    /// From a `$JOB` to its `$IBSYS`.
    is_under_job_card: bool,
    is_unlisted: bool,
    date: Option<NaiveDate>,
    /// A `$WIDTH` outside any job holds for all the jobs after it.
    print_columns: Option<usize>,
    /// The tapes attached outside any job, which stay on for the jobs that follow.
    standing: Vec<Mount>,
    rewinds: Vec<Unit>,
    /// The `$ATTACH` that waits for its `$AS`.
    attached: Option<(Card, Option<String>, Folder)>,
}

/// Reads the files in order as one stream. An error means that one is unreadable.
pub fn read(
    files: &[PathBuf],
    library: &Library,
    options: &ReadOptions,
) -> Result<Stream, Diagnostic> {
    let (items, missing_files) = stack(files, library, options)?;
    Ok(split(items, missing_files))
}

/// The cards of the files and of all that they include, and the names of the files that are missing.
pub fn stack(
    files: &[PathBuf],
    library: &Library,
    options: &ReadOptions,
) -> Result<(Vec<Item>, Vec<String>), Diagnostic> {
    let mut stacker = Stacker::new(library, options);
    let mut items: Vec<Item> = Vec::new();
    for file in files {
        let bytes = library.files.read_input(file)?;
        let deck = deck_from_bytes(&file.to_string_lossy(), &bytes, options)?;
        let mut stacked = stacker.stack(file, &deck.cards, &deck.findings)?;
        match items.is_empty() {
            true => items = stacked,
            false => items.append(&mut stacked),
        }
    }
    Ok((items, stacker.missing_files))
}

/// Reads a stream from the bytes of one file, whose `$INCLUDE` cards look beside `file`.
pub fn from_bytes(
    file: &str,
    bytes: &[u8],
    library: &Library,
    options: &ReadOptions,
) -> Result<Stream, Diagnostic> {
    let deck = deck_from_bytes(file, bytes, options)?;
    let mut stacker = Stacker::new(library, options);
    let items = stacker.stack(Path::new(file), &deck.cards, &deck.findings)?;
    Ok(split(items, stacker.missing_files))
}

/// Parts cards that have been read already. An `$INCLUDE` looks beside its own card's file.
pub fn of_cards(
    cards: &[Card],
    library: &Library,
    options: &ReadOptions,
) -> Result<Stream, Diagnostic> {
    let mut stacker = Stacker::new(library, options);
    let mut items: Vec<Item> = Vec::new();
    for cards in cards.chunk_by(|card, next| card.place.file == next.place.file) {
        items.append(&mut stacker.stack(Path::new(&*cards[0].place.file), cards, &[])?);
    }
    Ok(split(items, stacker.missing_files))
}

pub fn split(items: Vec<Item>, missing_files: Vec<String>) -> Stream {
    let mut splitter = Splitter::default();
    splitter.cards.reserve(items.len());
    let mut items = items.into_iter();
    while let Some(item) = items.next() {
        match item {
            Item::Card(card) => splitter.add_card(card, items.as_slice()),
            Item::Control(card, ControlCard::Stop, _) => {
                splitter.stop(&card, items.as_slice());
                break;
            }
            Item::Control(card, control, folder) => splitter.obey(card, control, folder),
            Item::Refused(card, error) => splitter.refuse(&card, error),
            Item::Finding(finding) => splitter.job.findings.push(finding),
        }
    }
    Stream {
        missing_files,
        ..splitter.finish()
    }
}

impl Splitter {
    fn obey(&mut self, card: Card, control: ControlCard, folder: Folder) {
        match control {
            ControlCard::Job(_) => self.leave_job(),
            ControlCard::Execute if self.has_program => self.stack_another(),
            ControlCard::List => self.is_unlisted = false,
            _ => {}
        }
        self.echo(&card);
        match control {
            ControlCard::Job(name) => {
                self.job_card_name = Some(name).filter(|name| !name.is_empty());
                (self.is_under_job_card, self.is_declared) = (true, true);
                self.open(&card);
            }
            ControlCard::Execute => {
                self.is_declared = true;
                self.open(&card);
            }
            ControlCard::Id(identity) => self.job.identity = Some(identity),
            ControlCard::Date(date) => self.date = Some(date),
            ControlCard::Data => self.job.data_from = self.job.data_from.or(Some(self.cards.len())),
            ControlCard::Attach(file) => {
                self.drop_attach();
                self.attached = Some((card, file, folder));
            }
            ControlCard::As(unit) => self
                .assign(&card, unit)
                .unwrap_or_else(|error| self.report(error)),
            ControlCard::Rewind(unit) => self.rewind(unit),
            ControlCard::Width(columns) if self.is_in_job() => {
                self.job.print_columns = Some(columns)
            }
            ControlCard::Width(columns) => self.print_columns = Some(columns),
            ControlCard::Units => self.list_units(),
            ControlCard::Unlist => self.is_unlisted = true,
            ControlCard::Pause(text) => {
                self.job
                    .echo
                    .extend(["OPER. ACTION PAUSE", "..CONTINUING"].map(String::from));
                self.job.pause = Some(text);
            }
            ControlCard::Console(Some(keyed)) => self.job.console.keyed.push_back(keyed),
            ControlCard::Console(None) => self.job.console.is_interrupting = true,
            ControlCard::Ibsys if self.has_program => {
                self.stack_another();
                self.is_under_job_card = false;
            }
            ControlCard::EndOfFile if self.has_program => self.stack_another(),
            ControlCard::EndOfFile
            | ControlCard::Ibsys
            | ControlCard::Remark(_)
            | ControlCard::Include { .. }
            | ControlCard::Alter(_)
            | ControlCard::EndAlter
            | ControlCard::List
            | ControlCard::Stop => {}
        }
    }

    /// A bad card keeps its job from running, unless that job is whole without it.
    fn refuse(&mut self, card: &Card, error: Diagnostic) {
        self.echo(card);
        self.job.echo.push(printable(&error.message));
        if ControlName::of(card.text()) == Some(ControlName::As) {
            self.attached = None;
        }
        if self.has_start_card && !control::may_belong_to_job(card) {
            self.leave_job();
        }
        self.report(error);
    }

    fn is_in_job(&self) -> bool {
        self.is_declared || self.has_program || self.is_under_job_card
    }

    fn echo(&mut self, card: &Card) {
        if !self.is_unlisted {
            self.job.echo.push(printable(card.text().trim_end()));
        }
    }

    fn report(&mut self, error: Diagnostic) {
        if self.is_open {
            &mut self.job.findings
        } else {
            &mut self.stream.findings
        }
        .push(error);
    }

    fn open(&mut self, card: &Card) {
        if std::mem::replace(&mut self.is_open, true) {
            return;
        }
        let stem = Path::new(&*card.place.file)
            .file_stem()
            .map(|stem| stem.to_string_lossy().into_owned());
        let name = self
            .job_card_name
            .clone()
            .or(stem.filter(|stem| stem != "-"));
        self.job.name = name.unwrap_or_else(|| "JOB".to_owned()).to_uppercase();
        let is_free = |mount: &&Mount| self.job.mounts.iter().all(|own| own.unit != mount.unit);
        let standing: Vec<Mount> = self.standing.iter().filter(is_free).cloned().collect();
        self.job.mounts.extend(standing);
        self.apply_rewinds();
        self.standing
            .iter_mut()
            .for_each(|mount| mount.is_rewound = false);
    }

    /// Ends a job and all that its `$JOB` card set up.
    fn leave_job(&mut self) {
        self.close();
        self.job.mounts.clear();
        (self.job_card_name, self.is_under_job_card) = (None, false);
    }

    /// Ends a job. One that is stacked behind it finds its tapes where it left them.
    fn stack_another(&mut self) {
        let mounts: Vec<Mount> = self
            .job
            .mounts
            .iter()
            .map(|mount| Mount {
                is_rewound: false,
                ..mount.clone()
            })
            .collect();
        self.close();
        self.job.mounts = mounts;
    }

    fn close(&mut self) {
        if !self.is_declared && !self.has_program {
            // Comments alone make no job.
            let comments = self.cards.drain(..).filter(|card| !card.is_blank());
            (self.job.echo).extend(comments.map(|card| printable(card.text().trim_end())));
            (self.is_open, self.job.data_from) = (false, None);
            // What could not be read before a job is no fault of that job's.
            return self.stream.findings.append(&mut self.job.findings);
        }
        self.drop_attach();
        let cards = std::mem::take(&mut self.cards).into();
        if !self.has_program && self.job.findings.is_empty() {
            let error = Diagnostic::error(
                "missing-start",
                format!("job {} has no program, and no start card", self.job.name),
            );
            self.job
                .findings
                .push(error.help("put a deck, or an $INCLUDE card, after its $JOB card"));
        }
        self.stream.jobs.push(Job {
            cards,
            date: self.date,
            print_columns: self.job.print_columns.or(self.print_columns),
            ..std::mem::take(&mut self.job)
        });
        (self.is_open, self.is_declared, self.has_program) = (false, false, false);
        (self.has_start_card, self.reads_from_tape) = (false, false);
    }

    fn stop(&mut self, card: &Card, rest: &[Item]) {
        self.echo(card);
        let is_card = |item: &&Item| {
            !matches!(item, Item::Card(card) if card.is_blank())
                && !matches!(item, Item::Control(_, ControlCard::EndOfFile, _))
        };
        let count = rest.iter().filter(is_card).count();
        if count > 0 {
            let warning = Diagnostic::warning(
                "after-stop",
                format!("$STOP leaves {} unread", counted(count, "card")),
            );
            self.stream.findings.push(card.mark(
                warning.help("move $STOP to the end, if they are wanted"),
                1..=5,
            ));
        }
    }

    fn finish(mut self) -> Stream {
        self.close();
        self.drop_attach();
        if let Some(last) = self.stream.jobs.last_mut() {
            last.echo.append(&mut self.job.echo);
        }
        self.stream
    }
}
