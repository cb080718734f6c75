//! A run held against a printout.

use std::fmt;

use super::{Finding, Run};
use crate::forms::text_from_bytes;
use crate::listing::compare::{self, Agreement, Allowances, CompareOptions, write_report};

/// How a run's output agrees with a printout, line by line. It is displayed as the report of
/// `iplv compare`, whose rules it follows.
///
/// ```
/// # let installation = iplv::Installation::new();
/// let deck = installation.read("first.deck", include_str!("../../decks/tutorial/1-first-card.deck"))?;
/// let run = installation.run(&deck.jobs()[0]);
///
/// // Another left margin is no difference, but another word is.
/// let printout = format!("     {}", run.lines().join("\n     "));
/// assert_eq!(run.compare(&printout, "")?.differences(), 0);
/// assert_eq!(run.compare(printout + " AGAIN", "")?.differences(), 1);
/// # Ok::<(), iplv::Finding>(())
/// ```
pub struct Comparison {
    lines: compare::Comparison,
    warnings: Vec<Finding>,
}

impl Run {
    /// Compares what the program has printed with a printout in any encoding. `allow` is the text of
    /// an allow file, which names the differences to pass over, and may be empty.
    ///
    /// # Errors
    ///
    /// The printout is not text or is past a limit, or the allow file has a bad line.
    pub fn compare(
        &self,
        printout: impl AsRef<[u8]>,
        allow: impl AsRef<[u8]>,
    ) -> Result<Comparison, Finding> {
        let allow = text_from_bytes(allow.as_ref(), None).map_err(Finding)?;
        let allowances = Allowances::parse("allow file", &allow).map_err(Finding)?;
        let files = [
            ("listing", self.listing().as_bytes()),
            ("printout", printout.as_ref()),
        ];
        let compared = compare::Comparison::of_files(files, allowances, &CompareOptions::default());
        let (lines, warnings) = compared.map_err(Finding)?;
        let warnings = warnings.into_iter().map(Finding).collect();
        Ok(Comparison { lines, warnings })
    }
}

impl Comparison {
    /// The lines that are the same.
    pub fn same(&self) -> usize {
        self.lines.count(Agreement::Same)
    }

    /// The lines that differ only as the allow file permits.
    pub fn allowed(&self) -> usize {
        self.lines.count(Agreement::Masked) + self.lines.count(Agreement::Slip)
    }

    /// The lines that differ otherwise, or that only one side has.
    pub fn differences(&self) -> usize {
        self.lines.differences()
    }

    /// Any doubts about how the printout was read.
    pub fn warnings(&self) -> &[Finding] {
        &self.warnings
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut report = Vec::new();
        write_report(&self.lines, &mut report).map_err(|_| fmt::Error)?;
        f.write_str(&String::from_utf8_lossy(&report))
    }
}
