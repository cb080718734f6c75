//! Where the debugger's commands come from: a terminal, a script or a pipe.

use std::io::{self, BufRead, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::{Behavior, CompletionType, Config, Context, Editor};

use crate::cli::Error;
use crate::cli::running::{IS_INTERRUPTED, catch_interrupts};
use crate::debug::{AfterCommand, CommandError, Debugger, Names};
use crate::diagnostic::{Diagnostic, Place};
use crate::host::read_text;

const PROMPT: &str = "(iplv) ";
/// No command is nearly so long.
const LONGEST_LINE: u64 = 1 << 20;
const STANDARD_INPUT: &str = "-";

pub enum Console {
    Terminal,
    Script { file: String, text: String },
    Pipe,
}

/// Completes the names of commands, routines and cells.
struct Completion(Names);

impl Completer for Completion {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        end: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(self.0.complete(&line[..end]))
    }
}

impl rustyline::hint::Hinter for Completion {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Completion {}
impl rustyline::validate::Validator for Completion {}
impl rustyline::Helper for Completion {}

fn unreadable(cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error("unreadable", format!("cannot read the commands: {cause}"))
}

impl Console {
    pub fn choose(script: Option<&Path>, decks: &[PathBuf]) -> Result<Console, Diagnostic> {
        let is_input_taken = decks.iter().any(|deck| deck == STANDARD_INPUT);
        match script {
            Some(script) if script != STANDARD_INPUT => Ok(Console::Script {
                file: script.to_string_lossy().into_owned(),
                text: read_text(script)?,
            }),
            None if is_input_taken && io::stdout().is_terminal() => Ok(Console::Terminal),
            _ if is_input_taken => {
                let message = "standard input cannot hold both the deck and the commands";
                Err(Diagnostic::error("no-commands", message)
                    .help("give the commands with --script FILE"))
            }
            _ if io::stdin().is_terminal() => Ok(Console::Terminal),
            _ => Ok(Console::Pipe),
        }
    }

    /// Passes on the commands, up to `quit` or the end of the input.
    pub fn attend(self, debugger: &mut Debugger) -> Result<(), Error> {
        match self {
            Console::Terminal => attend_terminal(debugger),
            Console::Script { file, text } => follow_script(debugger, &file, &text),
            Console::Pipe => follow_pipe(debugger),
        }
    }
}

/// Obeys the commands of a line. One that has a `place` was not typed, and so is echoed.
fn obey(debugger: &mut Debugger, line: &str, place: Option<Place>) -> io::Result<AfterCommand> {
    let uncommented = line.split('#').next().unwrap_or_default();
    let commands = uncommented.split([';', '\r']).map(str::trim);
    let mut after = AfterCommand::Prompt;
    for command in commands.filter(|command| !command.is_empty()) {
        if place.is_some() {
            debugger.say(&format!("{PROMPT}{}", command.replace('\t', " ")))?;
        }
        after = match debugger.obey(command) {
            Ok(after) => after,
            Err(CommandError::Output(cause)) => return Err(cause),
            Err(CommandError::Refused(refusal)) => {
                let place = refusal.place.clone().or(place.clone());
                debugger.report(&place.into_iter().fold(refusal, Diagnostic::at))?;
                AfterCommand::Prompt
            }
        };
        if after == AfterCommand::Quit || IS_INTERRUPTED.load(Ordering::Relaxed) {
            break;
        }
    }
    Ok(after)
}

fn follow_script(debugger: &mut Debugger, file: &str, text: &str) -> Result<(), Error> {
    for (number, line) in (1..).zip(text.lines()) {
        if obey(debugger, line, Some(Place::new(file, number)))? == AfterCommand::Quit {
            break;
        }
    }
    Ok(())
}

/// A line at a time, so that the program at the other end can wait for each answer.
fn follow_pipe(debugger: &mut Debugger) -> Result<(), Error> {
    let is_utf_16 = matches!(
        io::stdin().lock().fill_buf(),
        Ok([0xfe | 0xff, ..] | [_, 0, ..] | [0, ..])
    );
    if is_utf_16 {
        return follow_script(
            debugger,
            STANDARD_INPUT,
            &read_text(Path::new(STANDARD_INPUT))?,
        );
    }
    for number in 1..=u32::MAX {
        let mut bytes: Vec<u8> = Vec::new();
        let read = io::stdin()
            .lock()
            .take(LONGEST_LINE)
            .read_until(b'\n', &mut bytes);
        let place = Place::new(STANDARD_INPUT, number);
        if read.map_err(unreadable)? as u64 == LONGEST_LINE {
            return Err(unreadable("this line is too long to be one")
                .at(place)
                .into());
        }
        let line = String::from_utf8_lossy(&bytes).replace(['\u{feff}', '\u{1a}'], "");
        if bytes.is_empty() || obey(debugger, &line, Some(place))? == AfterCommand::Quit {
            break;
        }
    }
    Ok(())
}

fn attend_terminal(debugger: &mut Debugger) -> Result<(), Error> {
    catch_interrupts();
    let config = Config::builder()
        .auto_add_history(true)
        .behavior(Behavior::PreferTerm)
        .completion_type(CompletionType::List)
        .build();
    let mut editor = Editor::with_config(config).map_err(unreadable)?;
    editor.set_helper(Some(Completion(debugger.names())));
    let mut repeated = String::new();
    loop {
        let typed = match editor.readline(PROMPT) {
            Ok(line) if line.trim().is_empty() => std::mem::take(&mut repeated),
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(()),
            Err(cause) => return Err(unreadable(cause).into()),
        };
        IS_INTERRUPTED.store(false, Ordering::Relaxed);
        repeated.clear();
        for line in typed.lines() {
            match obey(debugger, line, None)? {
                AfterCommand::Quit => return Ok(()),
                AfterCommand::Repeatable => repeated = line.to_owned(),
                AfterCommand::Prompt => repeated.clear(),
            }
        }
        IS_INTERRUPTED.store(false, Ordering::Relaxed);
    }
}
