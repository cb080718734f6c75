//! The choices that a user can make about how a printout is read, and the defaults for them.

use std::borrow::Cow;

use super::{Carriage, Likelihood, Output, asa_likelihood, paper_lines, within_line_limit};
use crate::diagnostic::Diagnostic;
use crate::forms::text_from_bytes;
use crate::text::slashed::{Slashed, with_slashed_zeros};

/// What the user has settled about a printout that could be read in two ways.
#[derive(Clone, Copy, Debug, Default)]
pub struct PrintoutOptions {
    pub slashed: Option<Slashed>,
    pub carriage: Option<Carriage>,
    /// Whether all of another installation's listing is taken as output.
    pub is_whole: bool,
}

impl PrintoutOptions {
    /// The text of a file, within the limit on lines and with its slashed zeros settled.
    pub fn text(&self, file: &str, bytes: &[u8]) -> Result<String, Diagnostic> {
        let text = text_from_bytes(bytes, None).map_err(|error| error.in_file(file))?;
        within_line_limit(file, &text)?;
        match with_slashed_zeros(&text, self.slashed).map_err(|error| error.in_file(file))? {
            Cow::Owned(changed) => Ok(changed),
            Cow::Borrowed(_) => Ok(text),
        }
    }

    /// The program's output in a text whose carriage control has been decided.
    pub fn output<'a>(
        &self,
        file: &str,
        text: &'a str,
        carriage: Carriage,
    ) -> Result<Output<'a>, Diagnostic> {
        let mut output = Output::find(paper_lines(file, text, carriage)?);
        if self.is_whole {
            output.keep_all();
        }
        Ok(output)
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
                .help("give --carriage asa, or --carriage none if it is text");
            (Carriage::None, Some(warning))
        }
    }
}
