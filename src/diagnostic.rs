//! What every part of the program says about bad input: where, why, and the likely mend.

use std::fmt;
use std::sync::Arc;

/// A line of a file. Lines count from 1; line 0 stands for the file as a whole.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub file: Arc<str>,
    pub line: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Note,
    Warning,
    Error,
}

/// One finding. It is boxed so that a `Result` that may hold it stays small.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Finding>);

/// The parts of a [`Diagnostic`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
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
    pub mend: Option<String>,
}

impl Place {
    pub fn new(file: impl Into<Arc<str>>, line: u32) -> Place {
        Place {
            file: file.into(),
            line,
        }
    }
}

impl Diagnostic {
    pub fn new(severity: Severity, code: &'static str, message: impl Into<String>) -> Diagnostic {
        Diagnostic(Box::new(Finding {
            severity,
            code,
            message: message.into(),
            place: None,
            column: 0,
            width: 0,
            text: None,
            notes: Vec::new(),
            mend: None,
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

    pub fn mend(mut self, mend: impl Into<String>) -> Diagnostic {
        self.0.mend = Some(mend.into());
        self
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
    type Target = Finding;

    fn deref(&self) -> &Finding {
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

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.place, self.column) {
            (Some(place), 0) => write!(f, "{place}: ")?,
            (Some(place), column) => write!(f, "{place}:{column}: ")?,
            (None, _) => {}
        }
        write!(
            f,
            "{}[{}]: {}",
            self.severity,
            self.code,
            printable(&self.message)
        )?;
        if let Some(text) = &self.text {
            let shown: String = text.chars().take(WIDEST_TEXT).collect();
            write!(f, "\n    {RULER}\n    {}", printable(&shown))?;
            if (1..=WIDEST_TEXT).contains(&self.column) {
                let carets: String = "^".repeat(self.width.clamp(1, WIDEST_TEXT + 1 - self.column));
                write!(f, "\n    {}{carets}", " ".repeat(self.column - 1))?;
            }
        }
        for note in &self.notes {
            write!(f, "\n  {}", printable(note))?;
        }
        match &self.mend {
            Some(mend) => write!(f, "\n  mend: {}", printable(mend)),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Diagnostic {}
