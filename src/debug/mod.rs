//! The debugger, which runs one job forward and backward under a console's commands.
//!
//! The machine knows nothing of the debugger. A [`cursor`] moves a machine forward, either one
//! *action* at a time (an instruction, or a step of the system) or in a *leap* at full speed. A run
//! always repeats itself, so [`history`] reaches any earlier moment by replaying from a checkpoint.
//! [`command`] parses a line, and [`forward`], [`backward`], [`breakpoints`] and [`view`] carry it
//! out.

mod backward;
mod breakpoints;
mod cards;
mod command;
mod complete;
mod cursor;
mod dot;
mod forward;
mod goal;
mod help;
mod history;
mod names;
#[cfg(feature = "web")]
mod panel;
mod show;
mod structure;
#[cfg(test)]
mod tests;
mod tree;
mod trigger;
mod view;

use std::collections::HashSet;
use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

pub use complete::Names;
pub use names::cell as cell_named;

use crate::card::Card;
use crate::diagnostic::{Diagnostic, printable};
use crate::machine::Machine;
use breakpoints::Breakpoints;
use command::Command;
use cursor::Cursor;
use forward::Trip;
use history::History;
use view::View;

/// Where a debugger's results go.
pub trait Screen: Write {
    fn report(&mut self, finding: &Diagnostic) -> io::Result<()>;
    fn save(&mut self, file: &str, text: &str) -> Result<(), Diagnostic>;

    /// A panel reads the state of the machine for itself, so it is not told the position at each
    /// stop. A long run pauses now and then to let it do so.
    fn is_panel(&self) -> bool {
        false
    }
}

/// What a console does after a command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AfterCommand {
    Prompt,
    /// An empty line may stand for the same command again.
    Repeatable,
    Quit,
}

/// Why a command was not carried out.
#[derive(Debug, thiserror::Error)]
pub enum CommandError {
    /// The command has changed nothing, and the next can follow.
    #[error(transparent)]
    Refused(#[from] Diagnostic),
    #[error(transparent)]
    Output(#[from] io::Error),
}

type Done = Result<(), CommandError>;

/// One debugging session: the job, its history, and the user's breakpoints.
pub struct Debugger<'a> {
    screen: Box<dyn Screen + 'a>,
    /// Ctrl-C sets this.
    is_interrupted: &'a AtomicBool,
    /// All of the job's cards, loaded yet or not.
    cards: Arc<[Card]>,
    /// The machine as loading left it, from which the job can be run again with or without an
    /// audit.
    loaded: Machine,
    cursor: Cursor,
    history: History,
    points: Breakpoints,
    /// The command that has paused on its way.
    paused: Option<Trip>,
    /// Whether any command has run the machine yet.
    has_run: bool,
    /// Output and warnings are shown only the first time that the run passes them.
    lines_shown: u64,
    warnings_shown: HashSet<String>,
    /// The view that was cut short, and the lines shown of it.
    unfinished: Option<(View, usize)>,
    /// Whether the job has been seen to fail, or an audit has found an error.
    pub has_met_fault: bool,
}

fn refusal(message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
    Diagnostic::error("bad-command", message).help(help)
}

/// Writes a line without its control characters, since it may hold a deck's text.
fn write_line(screen: &mut dyn Screen, line: &str) -> io::Result<()> {
    writeln!(screen, "{}", printable(line).trim_end())
}

impl<'a> Debugger<'a> {
    /// Takes a machine that has just been loaded, and shows where it stands.
    pub fn open(
        loaded: Machine,
        cards: Arc<[Card]>,
        is_audited: bool,
        screen: impl Screen + 'a,
        is_interrupted: &'a AtomicBool,
    ) -> io::Result<Debugger<'a>> {
        let cursor = Cursor::new(loaded.clone(), is_audited);
        let mut debugger = Debugger {
            screen: Box::new(screen),
            is_interrupted,
            cards,
            loaded,
            history: History::new(&cursor),
            cursor,
            points: Breakpoints::default(),
            paused: None,
            has_run: false,
            lines_shown: 0,
            warnings_shown: HashSet::new(),
            unfinished: None,
            has_met_fault: false,
        };
        debugger.show_events()?;
        debugger.show_position()?;
        debugger.screen.flush()?;
        Ok(debugger)
    }

    pub fn obey(&mut self, line: &str) -> Result<AfterCommand, CommandError> {
        let command = command::parse(line)?;
        let after = match command {
            Command::Quit => AfterCommand::Quit,
            Command::Step(_) | Command::Next(_) | Command::Back(_) | Command::More(_) => {
                AfterCommand::Repeatable
            }
            _ => AfterCommand::Prompt,
        };
        self.paused = None;
        let done = self.execute(command);
        self.screen.flush()?;
        done.map(|()| after)
    }

    fn execute(&mut self, command: Command) -> Done {
        match command {
            Command::Step(count) => self.step(count),
            Command::Next(count) => self.next(count),
            Command::Finish => self.finish(),
            Command::Continue(count) => self.resume(count),
            Command::Until(trigger) => self.until(trigger),
            Command::Goto(cycle) => self.goto(cycle),
            Command::Back(count) => self.back(count),
            Command::Reverse => self.reverse(),
            Command::Who(cell) => self.who(cell),
            Command::Break(trigger) => self.set_break(trigger),
            Command::Watch(cell) => self.set_watch(cell),
            Command::Delete(which) => self.delete(which),
            Command::Breakpoints => self.list_points(),
            Command::Print(what) => self.print(what),
            Command::Tree(what) => self.tree(what),
            Command::Dot { what, file } => self.dot(what, file),
            Command::State => self.show_state(),
            Command::Backtrace(lines) => self.show_view(View::Calls, 0, lines),
            Command::List(what) => self.list(what),
            Command::More(lines) => self.more(lines),
            Command::Audit(None) => self.audit(),
            Command::Audit(Some(is_on)) => self.switch_audit(is_on),
            Command::Help(topic) => Ok(self.say_all(help::lines(topic)?)?),
            Command::Quit => Ok(()),
        }
    }

    /// The names in the job's cards, and in any that were loaded from a tape.
    pub fn names(&self) -> Names {
        Names::of(self.program().all_cards())
    }

    fn machine(&self) -> &Machine {
        &self.cursor.machine
    }

    fn is_interrupted(&self) -> bool {
        self.is_interrupted.load(Ordering::Relaxed)
    }

    pub fn say(&mut self, line: &str) -> io::Result<()> {
        write_line(&mut *self.screen, line)
    }

    fn say_all(&mut self, lines: Vec<String>) -> io::Result<()> {
        lines.iter().try_for_each(|line| self.say(line))
    }

    pub fn report(&mut self, finding: &Diagnostic) -> io::Result<()> {
        self.screen.report(finding)
    }
}
