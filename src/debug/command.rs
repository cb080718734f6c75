//! The console's commands: their names, their help, and how a line is read.

use super::{names, refusal};
use crate::diagnostic::Diagnostic;

/// A command line after parsing. A name in it is still text, since its meaning depends on the job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command<'a> {
    Step(u64),
    Next(u64),
    Finish,
    Continue(u64),
    Until(&'a str),
    Goto(u64),
    Back(u64),
    Reverse,
    Who(&'a str),
    Break(&'a str),
    Watch(&'a str),
    Delete(&'a str),
    Breakpoints,
    Print(&'a str),
    Tree(&'a str),
    Dot { what: &'a str, file: &'a str },
    State,
    Backtrace(Option<u64>),
    List(&'a str),
    More(Option<u64>),
    Audit(Option<bool>),
    Help(&'a str),
    Quit,
}

type Parsed<'a> = Result<Command<'a>, Diagnostic>;

/// One command as the help lists it, with the function that parses its operands.
pub struct CommandSpec {
    /// Its name, and then what may follow it.
    pub usage: &'static str,
    pub aliases: &'static [&'static str],
    pub summary: &'static str,
    read: for<'a> fn(&'a str) -> Parsed<'a>,
}

pub static COMMANDS: [CommandSpec; 24] = [
    CommandSpec {
        usage: "step [N]",
        aliases: &["s", "si", "stepi"],
        summary: "Execute one instruction (or N), entering its calls",
        read: |rest| match split(rest) {
            (word, rest) if is_one_of(word, &["over"]) => Ok(Command::Next(count(rest)?)),
            (word, rest) if is_one_of(word, &["back"]) => Ok(Command::Back(count(rest)?)),
            (word, rest) if is_one_of(word, &["out"]) => alone(rest, Command::Finish),
            _ => Ok(Command::Step(count(without(rest, &["in", "into"]))?)),
        },
    },
    CommandSpec {
        usage: "next [N]",
        aliases: &["n", "ni", "nexti", "over"],
        summary: "Execute one instruction (or N), running through its calls",
        read: |rest| Ok(Command::Next(count(rest)?)),
    },
    CommandSpec {
        usage: "finish",
        aliases: &["f", "out"],
        summary: "Run until this routine or subprocess returns",
        read: |rest| alone(rest, Command::Finish),
    },
    CommandSpec {
        usage: "continue [N]",
        aliases: &["c", "go", "r", "run"],
        summary: "Run until a breakpoint or watch stops the run (N times)",
        read: |rest| Ok(Command::Continue(count(rest)?)),
    },
    CommandSpec {
        usage: "until PLACE",
        aliases: &["u", "advance"],
        summary: "Run to a place without setting a breakpoint",
        read: |rest| Ok(Command::Until(needed(rest, "until M12")?)),
    },
    CommandSpec {
        usage: "back [N]",
        aliases: &["rs", "reverse-step", "undo"],
        summary: "Undo one step (or N)",
        read: |rest| match split(rest) {
            (word, _) if is_one_of(word, &["to", "cycle"]) => goto(rest),
            _ => Ok(Command::Back(count(rest)?)),
        },
    },
    CommandSpec {
        usage: "reverse",
        aliases: &["rc", "reverse-continue"],
        summary: "Run backward to the previous breakpoint or watch",
        read: |rest| alone(rest, Command::Reverse),
    },
    CommandSpec {
        usage: "goto CYCLE",
        aliases: &["g", "cycle", "rewind"],
        summary: "Move backward or forward to a cycle, `start` or `end`",
        read: goto,
    },
    CommandSpec {
        usage: "restart",
        aliases: &["start"],
        summary: "Go back to the start, and keep the breakpoints",
        read: |rest| alone(rest, Command::Goto(0)),
    },
    CommandSpec {
        usage: "break PLACE",
        aliases: &["b", "br", "bp", "bre", "breakpoint"],
        summary: "Stop at a routine, card, process, cycle or printed text",
        read: |rest| match rest {
            "" => Ok(Command::Breakpoints),
            _ => Ok(Command::Break(rest)),
        },
    },
    CommandSpec {
        usage: "watch CELL",
        aliases: &[],
        summary: "Stop when a cell changes",
        read: |rest| Ok(Command::Watch(needed(rest, "watch W0")?)),
    },
    CommandSpec {
        usage: "delete [N...]",
        aliases: &["d", "clear", "unwatch"],
        summary: "Remove breakpoints and watches by number, or all of them",
        read: |rest| Ok(Command::Delete(rest)),
    },
    CommandSpec {
        usage: "breakpoints",
        aliases: &["breaks", "watches", "watchpoints"],
        summary: "List the breakpoints and watches",
        read: |rest| alone(rest, Command::Breakpoints),
    },
    CommandSpec {
        usage: "state",
        aliases: &["registers", "regs", "reg", "status", "frame", "locals"],
        summary: "Show the place, H0, H3, H5 and the W's",
        read: |rest| alone(rest, Command::State),
    },
    CommandSpec {
        usage: "print CELL",
        aliases: &["p", "x", "display"],
        summary: "Show H0, H5, `W`, a data term, a list structure or a routine",
        read: |rest| Ok(Command::Print(needed(rest, "print H0")?)),
    },
    CommandSpec {
        usage: "tree CELL",
        aliases: &["t"],
        summary: "Show a list structure as an indented tree",
        read: |rest| Ok(Command::Tree(needed(rest, "tree L1")?)),
    },
    CommandSpec {
        usage: "dot CELL [FILE]",
        aliases: &["graph"],
        summary: "Draw a list structure for Graphviz",
        read: |rest| {
            let (what, file) = split(needed(rest, "dot L1 list.dot")?);
            let file = file.trim_start_matches(['>', ' ']).trim_matches('"');
            Ok(Command::Dot { what, file })
        },
    },
    CommandSpec {
        usage: "backtrace [N]",
        aliases: &["bt", "where", "calls", "chain", "stack"],
        summary: "Show the chain of calls, with their cards and comments",
        read: |rest| Ok(Command::Backtrace(lines(rest)?)),
    },
    CommandSpec {
        usage: "list [PLACE]",
        aliases: &["l", "cards"],
        summary: "Show the cards around this instruction, or from a place",
        read: |rest| Ok(Command::List(rest)),
    },
    CommandSpec {
        usage: "more [N]",
        aliases: &["m"],
        summary: "Continue output that was cut off, for N lines or `all`",
        read: |rest| Ok(Command::More(lines(rest)?)),
    },
    CommandSpec {
        usage: "who CELL",
        aliases: &["last", "changed", "blame", "why"],
        summary: "Tell which instruction last changed a cell",
        read: |rest| {
            let cell = without(rest, &["last", "changed", "change", "wrote"]);
            Ok(Command::Who(needed(cell.trim_end_matches('?'), "who W0")?))
        },
    },
    CommandSpec {
        usage: "audit [on|off]",
        aliases: &[],
        summary: "Report misuse of storage so far; `on` stops at each misuse",
        read: |rest| match &*rest.to_ascii_lowercase() {
            "" => Ok(Command::Audit(None)),
            "on" => Ok(Command::Audit(Some(true))),
            "off" => Ok(Command::Audit(Some(false))),
            _ => Err(refusal(
                format!("audit cannot take {rest:?}"),
                "type `audit`, `audit on` or `audit off`",
            )),
        },
    },
    CommandSpec {
        usage: "help [TOPIC]",
        aliases: &["h", "?"],
        summary: "List the commands, or explain one, or a process such as J60",
        read: |rest| Ok(Command::Help(rest)),
    },
    CommandSpec {
        usage: "quit",
        aliases: &["q", "exit"],
        summary: "Leave the debugger",
        read: |rest| alone(rest, Command::Quit),
    },
];

impl CommandSpec {
    pub fn name(&self) -> &'static str {
        split(self.usage).0
    }
}

pub fn command_names() -> impl Iterator<Item = &'static str> {
    COMMANDS.iter().map(CommandSpec::name)
}

pub fn parse(line: &str) -> Parsed<'_> {
    let (word, rest) = split(line);
    if is_one_of(word, &["info", "i", "show"]) {
        return about(rest);
    }
    match find(word) {
        Ok(entry) => (entry.read)(rest),
        Err(_) if rest.is_empty() && names::is_plainly_a_cell(word) => Ok(Command::Print(word)),
        Err(refusal) => Err(refusal),
    }
}

/// `info` and `show` go before a command that only looks, or before a cell.
fn about(subject: &str) -> Parsed<'_> {
    if subject.is_empty() {
        return Ok(Command::State);
    }
    let (word, rest) = split(subject);
    if is_one_of(word, &["b", "break", "watch"]) {
        return alone(rest, Command::Breakpoints);
    }
    match find(word).and_then(|entry| (entry.read)(rest)) {
        Ok(
            command @ (Command::Breakpoints
            | Command::State
            | Command::Backtrace(_)
            | Command::Tree(_)
            | Command::Dot { .. }
            | Command::List(_)),
        ) if word.len() > 1 => Ok(command),
        _ if is_one_of(subject, &["r", "cycle", "cycles"]) => Ok(Command::State),
        _ => Ok(Command::Print(subject)),
    }
}

/// Finds a command by its name, an alias, or a unique prefix of its name.
pub fn find(word: &str) -> Result<&'static CommandSpec, Diagnostic> {
    let word = word.chars().take(40).collect::<String>().to_lowercase();
    let is_named = |entry: &&CommandSpec| entry.name() == word || entry.aliases.contains(&&*word);
    if let Some(entry) = COMMANDS.iter().find(is_named) {
        return Ok(entry);
    }
    let started = || COMMANDS.iter().filter(|it| it.name().starts_with(&word));
    let mut names: Vec<&str> = started().map(CommandSpec::name).collect();
    if let (Some(entry), 1) = (started().next(), names.len()) {
        return Ok(entry);
    }
    if names.is_empty() {
        names.extend(command_names().min_by_key(|name| strsim::damerau_levenshtein(name, &word)));
    }
    Err(refusal(
        format!("unknown command {word:?}"),
        format!("try `{}`; `help` lists them all", names.join("` or `")),
    ))
}

/// The first word, and the rest.
pub fn split(text: &str) -> (&str, &str) {
    let text = text.trim();
    text.split_once(char::is_whitespace)
        .map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}

pub fn is_one_of(word: &str, words: &[&str]) -> bool {
    words.iter().any(|known| known.eq_ignore_ascii_case(word))
}

/// Drops leading words that add nothing.
pub fn without<'a>(mut text: &'a str, fillers: &[&str]) -> &'a str {
    while is_one_of(split(text).0, fillers) {
        text = split(text).1;
    }
    text
}

/// Digits, which may be grouped by commas as the statistics print them.
pub fn number(text: &str) -> Result<u64, Diagnostic> {
    text.replace([',', '_'], "").parse().map_err(|_| {
        refusal(
            format!("{text:?} is not a whole number that fits"),
            "type digits only, such as 250",
        )
    })
}

fn count(text: &str) -> Result<u64, Diagnostic> {
    match text {
        "" => Ok(1),
        _ => number(text),
    }
}

fn lines(text: &str) -> Result<Option<u64>, Diagnostic> {
    match text {
        "" => Ok(None),
        _ if is_one_of(text, &["all", "full"]) => Ok(Some(u64::MAX)),
        _ => number(text).map(Some),
    }
}

fn goto(rest: &str) -> Parsed<'_> {
    match needed(without(rest, &["to", "cycle"]), "goto 250")? {
        word if is_one_of(word, &["start"]) => Ok(Command::Goto(0)),
        word if is_one_of(word, &["end"]) => Ok(Command::Goto(u64::MAX)),
        digits => number(digits).map(Command::Goto),
    }
}

fn needed<'a>(rest: &'a str, example: &str) -> Result<&'a str, Diagnostic> {
    match rest {
        "" => Err(refusal(
            format!("{} needs an operand", split(example).0),
            format!("for example, `{example}`"),
        )),
        _ => Ok(rest),
    }
}

fn alone<'a>(rest: &str, command: Command<'a>) -> Parsed<'a> {
    match rest {
        "" => Ok(command),
        _ => Err(refusal(
            format!("this command cannot take {rest:?}"),
            "type it alone",
        )),
    }
}
