//! Goes from the bytes of two files to their comparison.
//!
//! The files are read together, since each is evidence of how the other is to be read.

use super::{Allowances, Comparison, Side};
use crate::diagnostic::Diagnostic;
use crate::listing::paper::{
    Carriage, Likelihood, Output, PrintoutOptions, asa_likelihood, asa_votes, carriage_of,
};

/// How the two files are read.
#[derive(Clone, Copy, Debug, Default)]
pub struct CompareOptions {
    /// These hold for both files, except that the carriage control is the printout's alone.
    pub printout: PrintoutOptions,
    pub listing_carriage: Option<Carriage>,
}

impl Comparison {
    /// Compares a listing with a printout, each given by its name and bytes. Warnings come with it.
    pub fn of_files(
        files: [(&str, &[u8]); 2],
        allowances: Allowances,
        options: &CompareOptions,
    ) -> Result<(Comparison, Vec<Diagnostic>), Diagnostic> {
        let (reading, names) = (&options.printout, files.map(|(name, _)| name));
        let [ours, theirs] = files.map(|(name, bytes)| reading.text(name, bytes));
        let texts = [ours?, theirs?];

        let told = [options.listing_carriage, reading.carriage];
        let mut warnings = Vec::new();
        let carriages = [0, 1].map(|side| {
            let by_other = || carriage_beside(&texts[side], &texts[1 - side], told[1 - side]);
            told[side].or_else(by_other).unwrap_or_else(|| {
                let (carriage, doubt) = carriage_of(names[side], &texts[side]);
                let flag = ["--listing-carriage", "--carriage"][side];
                let help = format!("give {flag} asa, or {flag} none if it is text");
                warnings.extend(doubt.map(|doubt| doubt.help(help)));
                carriage
            })
        });

        let output = |side: usize| reading.output(names[side], &texts[side], carriages[side]);
        let (mut ours, mut theirs) = (output(0)?, output(1)?);
        ours.keep_lines_of(&theirs);
        theirs.keep_lines_of(&ours);
        let printout = |side: usize, output: Output| {
            let mut printout = Side::read(names[side], &output)?;
            if carriages[side] == Carriage::Asa {
                let note = "its first column was read as ASA carriage control";
                printout.notes.insert(0, note.to_owned());
            }
            Ok::<_, Diagnostic>(printout)
        };
        let (ours, theirs) = (printout(0, ours)?, printout(1, theirs)?);
        drop(texts);

        let comparison = Comparison::new(ours, theirs, allowances);
        if comparison.rows.is_empty() {
            let message = "neither file holds a line of a program's output";
            warnings.push(Diagnostic::warning("nothing-compared", message));
        }
        Ok((comparison, warnings))
    }
}

/// Reads a text with and without carriage control, and picks the way that finds more of its lines
/// in the other text. The other is no evidence if it has carriage control itself.
fn carriage_beside(text: &str, other: &str, told_of_other: Option<Carriage>) -> Option<Carriage> {
    let likelihood = asa_likelihood(text);
    if likelihood == Likelihood::No {
        return Some(Carriage::None);
    }
    let is_other_asa = match told_of_other {
        Some(told) => told == Carriage::Asa,
        None => [likelihood, asa_likelihood(other)] == [Likelihood::Likely; 2],
    };
    match (!is_other_asa).then(|| asa_votes(text, other))? {
        1.. => Some(Carriage::Asa),
        ..0 => Some(Carriage::None),
        0 => None,
    }
}
