//! The binding that the machine room in `web/` calls, from a worker.
//!
//! The boundary is narrow. The page puts files into a [`Core`], asks it questions in JSON, and takes
//! out any files that an answer has made. `web/src/core/protocol.ts` has the same questions and
//! answers as TypeScript types.

mod console;
mod finding;
mod printer;
mod reports;
mod sheet;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::diagnostic::Diagnostic;
use crate::{Deck, Installation};
use console::Console;
use printer::Submission;

/// An error is shown to the user, and changes nothing.
type Answer = Result<Value, Diagnostic>;

/// The files that an answer has made, with their names.
type Products = Vec<(String, Vec<u8>)>;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
enum Question {
    Stationery {},
    Identify {
        file: String,
    },
    Cards {
        file: String,
    },
    Kinds {
        file: String,
    },
    Outline {
        file: String,
    },
    Check {
        file: String,
    },
    Punch {
        text: String,
    },
    Submit {
        file: String,
        settings: JobSettings,
    },
    Advance {
        is_stopping: bool,
    },
    Pdf {
        file: String,
    },
    Compare {
        listing: String,
        printout: String,
        allow: Option<String>,
    },
    Proofs {
        file: String,
        is_modern: bool,
    },
    Load {
        file: String,
        job: usize,
        settings: JobSettings,
    },
    Obey {
        line: String,
    },
    GoOn {
        is_stopping: bool,
    },
    Structure {
        cell: String,
    },
}

/// The page's counterparts of `--date`, `--max-cycles` and `--audit`.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct JobSettings {
    date: String,
    cycles: Option<u64>,
    is_audited: bool,
}

/// The page's files, by their names.
#[derive(Default)]
struct Shelf(BTreeMap<String, Vec<u8>>);

impl Shelf {
    fn get(&self, file: &str) -> Result<&[u8], Diagnostic> {
        let missing = || Diagnostic::error("unreadable", "there is no such file").in_file(file);
        self.0.get(file).map(Vec::as_slice).ok_or_else(missing)
    }

    /// Reads a deck in a fresh installation, so that no run finds the tapes of an earlier one.
    fn read(&self, file: &str) -> Result<(Installation, Deck), Diagnostic> {
        let mut installation = Installation::new();
        for (name, contents) in &self.0 {
            installation.add_file(name, contents.clone());
        }
        let deck = installation
            .read(file, self.get(file)?)
            .map_err(|it| it.0)?;
        Ok((installation, deck))
    }

    fn read_to_run(
        &self,
        file: &str,
        settings: &JobSettings,
    ) -> Result<(Installation, Deck), Diagnostic> {
        let (mut installation, deck) = self.read(file)?;
        installation.set_clock(&settings.date).map_err(|it| it.0)?;
        installation.limits.cycles = settings.cycles.unwrap_or(installation.limits.cycles);
        installation.is_audited = settings.is_audited;
        Ok((installation, deck))
    }
}

/// All that one worker holds: the page's files, and any job that it is running or stepping.
#[wasm_bindgen]
#[derive(Default)]
pub struct Core {
    shelf: Shelf,
    products: Products,
    submission: Option<Submission>,
    console: Option<Console>,
}

#[wasm_bindgen]
impl Core {
    /// A core with no files.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Core {
        Core::default()
    }

    /// Supplies a file, in place of any of that name.
    pub fn put(&mut self, name: String, contents: Vec<u8>) {
        self.shelf.0.insert(name, contents);
    }

    /// Forgets a file.
    pub fn remove(&mut self, name: &str) {
        self.shelf.0.remove(name);
    }

    /// Takes a question as JSON, and gives `{"answer": ...}` or `{"refusal": FINDING}`.
    pub fn ask(&mut self, question: &str) -> String {
        self.products.clear();
        let question =
            serde_json::from_str(question).map_err(|cause| out_of_turn(&cause.to_string()));
        match question.and_then(|question| self.answer(question)) {
            Ok(answer) => json!({ "answer": answer }),
            Err(refusal) => json!({ "refusal": finding::to_json(&refusal) }),
        }
        .to_string()
    }

    /// The names of the files that the last answer has made.
    pub fn products(&self) -> Vec<String> {
        self.products.iter().map(|(name, _)| name.clone()).collect()
    }

    /// Hands over one of those files.
    pub fn take(&mut self, name: &str) -> Vec<u8> {
        let product = self.products.iter_mut().find(|(it, _)| it == name);
        product
            .map(|(_, contents)| std::mem::take(contents))
            .unwrap_or_default()
    }
}

impl Core {
    fn answer(&mut self, question: Question) -> Answer {
        let shelf = &self.shelf;
        match question {
            Question::Stationery {} => sheet::stationery(),
            Question::Identify { file } => Ok(sheet::identify(&file, shelf.get(&file)?).into()),
            Question::Cards { file } => sheet::cards(&file, shelf.get(&file)?),
            Question::Kinds { file } => Ok(sheet::kinds(&file, shelf.get(&file)?)),
            Question::Outline { file } => Ok(sheet::outline(&shelf.read(&file)?.1)),
            Question::Check { file } => Ok(sheet::check(&shelf.read(&file)?.1)),
            Question::Punch { text } => sheet::punch(&text),
            Question::Submit { file, settings } => {
                let (installation, deck) = shelf.read_to_run(&file, &settings)?;
                Ok(self
                    .submission
                    .insert(Submission::new(installation, deck))
                    .receipt())
            }
            Question::Advance { is_stopping } => {
                let submission = self.submission.as_mut();
                let submission = submission.ok_or_else(|| out_of_turn("no job is running"))?;
                submission.advance(is_stopping, &mut self.products)
            }
            Question::Pdf { file } => printer::pdf(&file, shelf.get(&file)?, &mut self.products),
            Question::Compare {
                listing,
                printout,
                allow,
            } => reports::compare(shelf, &listing, &printout, allow.as_deref()),
            Question::Proofs { file, is_modern } => {
                reports::proofs(&file, shelf.get(&file)?, is_modern)
            }
            Question::Load {
                file,
                job,
                settings,
            } => {
                self.console = None;
                let (installation, deck) = shelf.read_to_run(&file, &settings)?;
                Ok(self
                    .console
                    .insert(Console::load(installation, &deck, job)?)
                    .stop())
            }
            Question::Obey { line } => Ok(self.console()?.obey(&line)),
            Question::GoOn { is_stopping } => Ok(self.console()?.go_on(is_stopping)),
            Question::Structure { cell } => self.console()?.structure(&cell),
        }
    }

    fn console(&mut self) -> Result<&mut Console, Diagnostic> {
        self.console
            .as_mut()
            .ok_or_else(|| out_of_turn("no job is loaded"))
    }
}

/// The page has asked something that makes no sense now.
fn out_of_turn(why: &str) -> Diagnostic {
    Diagnostic::error("usage", why)
}

/// What one of the core's writers writes.
fn written(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    write(&mut bytes).map_err(|cause| Diagnostic::error("unwritable", cause.to_string()))?;
    Ok(bytes)
}

fn written_text(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> Answer {
    Ok(String::from_utf8_lossy(&written(write)?).into())
}
