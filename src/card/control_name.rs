//! Tells control cards from others, and from each other, by their names.

/// IBSYS keeps six characters of a name, with the `$`.
const SIGNIFICANT: usize = 5;

/// The kinds of control card.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ControlName {
    Job,
    Id,
    Date,
    Execute,
    Data,
    Attach,
    As,
    Rewind,
    Units,
    List,
    Unlist,
    Pause,
    Ibsys,
    Stop,
    EndOfFile,
    Include,
    Console,
    Alter,
    EndAlter,
    Width,
}

impl ControlName {
    /// Each name stands with its spelling, less the `$`.
    pub const ALL: [(ControlName, &str); 20] = [
        (ControlName::Job, "JOB"),
        (ControlName::Id, "ID"),
        (ControlName::Date, "DATE"),
        (ControlName::Execute, "EXECUTE"),
        (ControlName::Data, "DATA"),
        (ControlName::Attach, "ATTACH"),
        (ControlName::As, "AS"),
        (ControlName::Rewind, "REWIND"),
        (ControlName::Units, "UNITS"),
        (ControlName::List, "LIST"),
        (ControlName::Unlist, "UNLIST"),
        (ControlName::Pause, "PAUSE"),
        (ControlName::Ibsys, "IBSYS"),
        (ControlName::Stop, "STOP"),
        (ControlName::EndOfFile, "EOF"),
        (ControlName::Include, "INCLUDE"),
        (ControlName::Console, "CONSOLE"),
        (ControlName::Alter, "ALTER"),
        (ControlName::EndAlter, "ENDALTER"),
        (ControlName::Width, "WIDTH"),
    ];

    /// The name that a card's text starts with. A remark, `$*`, has none.
    #[inline]
    pub fn of(text: &str) -> Option<ControlName> {
        let typed = text.strip_prefix('$')?.split(' ').next()?.to_uppercase();
        let is_meant = |spelling: &str| {
            spelling == typed || (typed.len() >= SIGNIFICANT && spelling.starts_with(&typed))
        };
        let known = ControlName::ALL.into_iter().find(|pair| is_meant(pair.1));
        known.map(|pair| pair.0)
    }

    pub fn spelling(self) -> &'static str {
        ControlName::ALL[self as usize].1
    }
}

/// A control card has `$` in column 1, and then a letter or `*`. `$5` may start data or a comment.
pub fn is_control_text(text: &str) -> bool {
    text.strip_prefix('$')
        .is_some_and(|name| name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '*'))
}

#[cfg(test)]
mod tests {
    use super::ControlName;

    #[test]
    fn each_name_is_known_by_its_first_six_characters() {
        for (name, spelling) in ControlName::ALL {
            assert_eq!(name.spelling(), spelling);
            assert_eq!(ControlName::of(&format!("${spelling:.5} X")), Some(name));
        }
        assert_eq!(ControlName::of("$INCL X"), None);
    }
}
