//! The debugger, as the page's Step view drives it.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, Write};
use std::rc::Rc;
use std::sync::atomic::AtomicBool;

use serde_json::{Value, json};

use super::{Answer, out_of_turn};
use crate::debug::{CommandError, Debugger, Screen};
use crate::diagnostic::Diagnostic;
use crate::job::{Supervisor, tape_writers};
use crate::machine::Ending;
use crate::{Deck, Installation};

/// Of what one command types, the page gets only so many last lines.
const MOST_LINES: usize = 1000;

/// Nothing can interrupt a worker. A long run pauses instead, and the page says whether to go on.
static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// A job that is loaded in the debugger.
pub struct Console {
    debugger: Debugger<'static>,
    typed: Typed,
}

/// The lines that the page has yet to get, each with whether it is part of a finding.
type Typed = Rc<RefCell<VecDeque<(String, bool)>>>;

/// The debugger's screen.
struct Typewriter {
    typed: Typed,
    unfinished_line: Vec<u8>,
}

impl Typewriter {
    fn type_lines(&self, text: &str, is_finding: bool) {
        let mut typed = self.typed.borrow_mut();
        typed.extend(text.lines().map(|line| (line.to_owned(), is_finding)));
        let surplus = typed.len().saturating_sub(MOST_LINES);
        typed.drain(..surplus);
    }
}

impl Write for Typewriter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.unfinished_line.extend(bytes);
        if bytes.ends_with(b"\n") {
            self.type_lines(&String::from_utf8_lossy(&self.unfinished_line), false);
            self.unfinished_line.clear();
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Screen for Typewriter {
    fn report(&mut self, finding: &Diagnostic) -> io::Result<()> {
        self.type_lines(&finding.to_string(), true);
        Ok(())
    }

    fn save(&mut self, _: &str, _: &str) -> Result<(), Diagnostic> {
        Err(
            Diagnostic::error("bad-command", "a page cannot write files")
                .help("leave out the file"),
        )
    }

    fn is_panel(&self) -> bool {
        true
    }
}

impl Console {
    /// Loads the job of that index, after running the earlier ones that write its tapes.
    pub fn load(
        mut installation: Installation,
        deck: &Deck,
        index: usize,
    ) -> Result<Console, Diagnostic> {
        let no_job = || {
            deck.stream
                .findings
                .first()
                .cloned()
                .unwrap_or_else(|| out_of_turn("it holds no job"))
        };
        let job = deck.jobs().get(index).ok_or_else(no_job)?;
        let is_audited = std::mem::take(&mut installation.is_audited);
        for writer in tape_writers(&deck.jobs()[..index], job) {
            installation.run(writer);
        }
        let mut settings = installation.settings();
        settings.is_listing = false;
        let Supervisor {
            machine, ending, ..
        } = Supervisor::start(&settings, job);
        if let Some(Ending::Failed(errors)) = &ending
            && let Some(first) = errors.first()
        {
            return Err(first.clone());
        }
        let typed = Typed::default();
        let screen = Typewriter {
            typed: typed.clone(),
            unfinished_line: Vec::new(),
        };
        let opened = Debugger::open(
            machine,
            job.cards.clone(),
            is_audited,
            screen,
            &IS_INTERRUPTED,
        );
        let debugger =
            opened.map_err(|cause| Diagnostic::error("unwritable", cause.to_string()))?;
        Ok(Console { debugger, typed })
    }

    pub fn obey(&mut self, line: &str) -> Value {
        let done = self.debugger.obey(line).map(drop);
        self.conclude(done)
    }

    pub fn go_on(&mut self, is_stopping: bool) -> Value {
        let done = if is_stopping {
            self.debugger.give_up()
        } else {
            self.debugger.go_on()
        };
        self.conclude(done)
    }

    /// A refused command is typed like any other finding, and the session goes on.
    fn conclude(&mut self, done: Result<(), CommandError>) -> Value {
        if let Err(CommandError::Refused(refusal)) = done {
            // The typewriter is in memory, and cannot fail.
            let _ = self.debugger.report(&refusal);
        }
        self.stop()
    }

    /// Where the machine stands, and what has been typed since the last stop.
    pub fn stop(&self) -> Value {
        let typed = self.typed.take().into_iter();
        let typed =
            typed.map(|(text, is_finding)| json!({ "text": text, "isFinding": is_finding }));
        json!({
            "typed": Value::from_iter(typed),
            "isPaused": self.debugger.is_paused(),
            "state": self.debugger.state(),
        })
    }

    pub fn structure(&self, cell: &str) -> Answer {
        Ok(json!(self.debugger.structure(cell)?))
    }
}
