//! What the library says about a deck, a job or a file.

use std::fmt;

use crate::diagnostic::{Diagnostic, Fix, Place, Severity};

/// An error, a warning or a note. It is displayed as the command line shows it, with its card.
///
/// ```
/// use iplv::{Change, Installation};
///
/// // The second card has the letter O where J10 has a zero.
/// let cards = "                                        2 A                 9
///                                         5
///                                           A1      J1O   0
///                                         5         A1";
/// let deck = Installation::new().read("slip.deck", cards)?;
/// let findings = deck.check();
/// let slip = findings.iter().find(|it| it.code() == "look-alike").expect("the slip");
/// let edit = &slip.fixes()[0].edits[0];
/// assert_eq!(edit.place.line, 3);
/// assert!(matches!(&edit.change, Change::Replace(card) if card.contains("J10")));
/// # Ok::<(), iplv::Finding>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding(pub(crate) Diagnostic);

impl Finding {
    /// How much it matters.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// A name for its kind, such as `bad-prefix`, which stays the same from release to release.
    pub fn code(&self) -> &str {
        self.0.code
    }

    /// What is wrong, in one line. The wording may change.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The file and line that it is about, if it is about one.
    pub fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }

    /// The first column at fault, counted from 1.
    pub fn column(&self) -> Option<usize> {
        Some(self.0.column).filter(|&column| column > 0)
    }

    /// What to do about it, in words.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The changes of cards that might correct it, the likeliest first.
    pub fn fixes(&self) -> &[Fix] {
        &self.0.fixes
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0)
    }
}

impl std::error::Error for Finding {}
