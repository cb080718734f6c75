//! What every part of the program says about bad input: where, why, and what to do about it.

use std::fmt;
use std::sync::Arc;

use anstyle::{AnsiColor, Style};

/// A line of a file. Lines count from 1; line 0 stands for the file as a whole.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Place {
    /// The name of the file, as it was given or found.
    pub file: Arc<str>,
    /// The line of a text, the row of a table or the record of a tape.
    pub line: u32,
}

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// It is unusual, but may well be meant.
    Note,
    /// It is probably a mistake.
    Warning,
    /// It is a mistake, and makes a command's status 1.
    Error,
}

/// One finding. It is boxed so that a `Result` that may hold it stays small.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Details>);

/// The parts of a [`Diagnostic`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Details {
    pub severity: Severity,
    /// Stable from release to release, such as `bad-prefix`.
    pub code: &'static str,
    pub message: String,
    pub place: Option<Place>,
    /// Counted in characters from 1; 0 where no column is at fault.
    pub column: usize,
    pub width: usize,
    /// The card or line, shown under a column ruler.
    pub text: Option<String>,
    pub notes: Vec<String>,
    pub help: Option<String>,
    /// Cards for the user to copy. They are shown last and unindented, so that they paste into
    /// the right columns.
    pub cards: Vec<String>,
    /// The candidate corrections, the likeliest first.
    pub fixes: Vec<Fix>,
}

/// One way to correct a finding, as edits that a program can apply.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// What it does, in the imperative: "type J120".
    pub title: String,
    /// Each names a card of the deck as it stood before any of them was applied.
    pub edits: Vec<Edit>,
    /// Whether the deck leaves no real doubt that this is what was meant.
    pub is_sure: bool,
}

/// A change to the card at one place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// The card.
    pub place: Place,
    /// What becomes of it.
    pub change: Change,
}

/// What an [`Edit`] does. Each string is a whole card, without its trailing blanks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Change {
    /// This card takes its place.
    Replace(String),
    /// It is taken out.
    Delete,
    /// These cards go in before it.
    InsertBefore(Vec<String>),
    /// These cards go in after it.
    InsertAfter(Vec<String>),
}

impl Fix {
    /// A fix that may be applied without asking, if the finding has no other.
    pub(crate) fn sure(title: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Fix {
        Fix::guess(title, edits).sure_if(true)
    }

    /// A fix to offer to a person, or to try against a printout.
    pub(crate) fn guess(title: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Fix {
        Fix {
            title: title.into(),
            edits: edits.into_iter().collect(),
            is_sure: false,
        }
    }

    pub(crate) fn sure_if(self, is_sure: bool) -> Fix {
        Fix { is_sure, ..self }
    }
}

impl Edit {
    pub(crate) fn new(place: &Place, change: Change) -> Edit {
        Edit {
            place: place.clone(),
            change,
        }
    }

    pub(crate) fn replace(place: &Place, card: &str) -> Edit {
        Edit::new(place, Change::Replace(card.trim_end().to_owned()))
    }
}

impl Place {
    pub(crate) fn new(file: impl Into<Arc<str>>, line: u32) -> Place {
        Place {
            file: file.into(),
            line,
        }
    }
}

impl Diagnostic {
    pub fn new(severity: Severity, code: &'static str, message: impl Into<String>) -> Diagnostic {
        Diagnostic(Box::new(Details {
            severity,
            code,
            message: message.into(),
            place: None,
            column: 0,
            width: 0,
            text: None,
            notes: Vec::new(),
            help: None,
            cards: Vec::new(),
            fixes: Vec::new(),
        }))
    }

    pub fn error(code: &'static str, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Error, code, message)
    }

    pub fn warning(code: &'static str, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Warning, code, message)
    }

    pub fn at(mut self, place: Place) -> Diagnostic {
        self.0.place = Some(place);
        self
    }

    pub fn in_file(self, file: impl Into<Arc<str>>) -> Diagnostic {
        self.at(Place::new(file, 0))
    }

    pub fn columns(mut self, column: usize, width: usize) -> Diagnostic {
        self.0.column = column;
        self.0.width = width;
        self
    }

    pub fn showing(mut self, text: &str) -> Diagnostic {
        self.0.text = Some(text.trim_end().to_owned());
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.0.notes.push(note.into());
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Diagnostic {
        self.0.help = Some(help.into());
        self
    }

    /// Adds cards for the user to copy, which are shown unindented after the help.
    pub fn cards(mut self, cards: impl IntoIterator<Item = impl AsRef<str>>) -> Diagnostic {
        let trimmed = (cards.into_iter()).map(|card| card.as_ref().trim_end().to_owned());
        self.0.cards.extend(trimmed);
        self
    }

    /// Adds a candidate fix, less likely than those that it has.
    pub fn fix(self, fix: Fix) -> Diagnostic {
        self.fixes([fix])
    }

    pub fn fixes(mut self, fixes: impl IntoIterator<Item = Fix>) -> Diagnostic {
        self.0.fixes.extend(fixes);
        self
    }

    /// Puts one fix in the place of all that it had.
    pub fn only_fix(mut self, fix: Fix) -> Diagnostic {
        self.0.fixes = vec![fix];
        self
    }

    /// Its fix, if it has only one and that one is sure.
    pub fn unambiguous_fix(&self) -> Option<&Fix> {
        match self.fixes.as_slice() {
            [only] if only.is_sure => Some(only),
            _ => None,
        }
    }

    /// 0 if it is about no one line.
    pub fn line(&self) -> u32 {
        self.place.as_ref().map_or(0, |place| place.line)
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl std::ops::Deref for Diagnostic {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            0 => write!(f, "{}", self.file),
            line => write!(f, "{}:{line}", self.file),
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Severity::Note => "note",
            Severity::Warning => "warning",
            Severity::Error => "error",
        })
    }
}

const RULER: &str =
    "....+....1....+....2....+....3....+....4....+....5....+....6....+....7....+....8";
const WIDEST_TEXT: usize = 124;

/// Text that is safe to show on a terminal or a listing: no control characters.
pub fn printable(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_control() { '\u{fffd}' } else { c })
        .collect()
}

/// The form `{:#}` adds the colours of a terminal.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let colour = match self.severity {
            Severity::Note => AnsiColor::Green,
            Severity::Warning => AnsiColor::Yellow,
            Severity::Error => AnsiColor::Red,
        };
        let [level, strong, faint, advice] = [
            colour.on_default().bold(),
            Style::new().bold(),
            Style::new().dimmed(),
            AnsiColor::Cyan.on_default().bold(),
        ]
        .map(|style| if f.alternate() { style } else { Style::new() });

        match (&self.place, self.column) {
            // A column with no line before it would be taken for a line.
            (Some(place), column @ 1..) if place.line > 0 => write!(f, "{place}:{column}: ")?,
            (Some(place), _) => write!(f, "{place}: ")?,
            (None, _) => {}
        }
        let (severity, code, message) = (self.severity, self.code, printable(&self.message));
        write!(
            f,
            "{level}{severity}[{code}]{level:#}: {strong}{message}{strong:#}"
        )?;
        if let Some(text) = &self.text {
            let shown: String = text.chars().take(WIDEST_TEXT).collect();
            write!(
                f,
                "\n    {faint}{RULER}{faint:#}\n    {}",
                printable(&shown)
            )?;
            if (1..=WIDEST_TEXT).contains(&self.column) {
                let indent = " ".repeat(self.column - 1);
                let carets = "^".repeat(self.width.clamp(1, WIDEST_TEXT + 1 - self.column));
                write!(f, "\n    {indent}{level}{carets}{level:#}")?;
            }
        }
        for note in &self.notes {
            write!(f, "\n  {}", printable(note))?;
        }
        if let Some(help) = &self.help {
            write!(f, "\n  {advice}help{advice:#}: {}", printable(help))?;
        }
        (self.cards.iter()).try_for_each(|card| write!(f, "\n{}", printable(card)))
    }
}

impl std::error::Error for Diagnostic {}
