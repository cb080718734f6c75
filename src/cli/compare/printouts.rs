//! The flags and the reading that `compare`, `render` and `proofs` share.

use std::borrow::Cow;
use std::path::Path;

use crate::card::read::read_text;
use crate::diagnostic::Diagnostic;
use crate::listing::paper::{Carriage, Likelihood, asa_likelihood, within_line_limit};
use crate::text::slashed::{Slashed, with_slashed_zeros};

#[derive(clap::Args)]
#[command(next_help_heading = "Reading printouts")]
pub struct PrintoutFlags {
    /// What Ø stands for; the letter O unless told
    #[arg(long, value_name = "MEANING", ignore_case = true)]
    slashed: Option<Slashed>,

    /// Whether the printout's first column is carriage control, where its content leaves that open
    #[arg(long, value_name = "CONTROL", ignore_case = true)]
    pub carriage: Option<Carriage>,

    /// Take all of another installation's listing as output, and set nothing aside
    #[arg(long)]
    pub whole: bool,
}

impl PrintoutFlags {
    /// Reads a listing or printout, within the limit on lines and with its slashed zeros settled.
    pub fn read(&self, path: &Path) -> Result<String, Diagnostic> {
        let file = path.to_string_lossy();
        let text = read_text(path)?;
        within_line_limit(&file, &text)?;
        match with_slashed_zeros(&text, self.slashed).map_err(|error| error.in_file(file))? {
            Cow::Owned(changed) => Ok(changed),
            Cow::Borrowed(_) => Ok(text),
        }
    }
}

/// The carriage control of a text that is read alone. If that is in doubt, the text is left as it
/// is, and the warning says so.
pub fn carriage_of(file: &str, text: &str) -> (Carriage, Option<Diagnostic>) {
    match asa_likelihood(text) {
        Likelihood::Likely => (Carriage::Asa, None),
        Likelihood::No => (Carriage::None, None),
        Likelihood::Doubtful => {
            let message = "its first column may be ASA carriage control, but was read as text";
            let warning = Diagnostic::warning("doubtful-carriage", message)
                .in_file(file)
                .mend("give --carriage asa, or --carriage none if it is text");
            (Carriage::None, Some(warning))
        }
    }
}
