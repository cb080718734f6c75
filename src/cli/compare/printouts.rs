//! The flags that `compare` and `proofs` share.

use crate::listing::paper::{Carriage, PrintoutOptions};
use crate::text::slashed::Slashed;

#[derive(clap::Args)]
#[command(next_help_heading = "Reading printouts")]
pub struct PrintoutFlags {
    /// What Ø stands for; the letter O unless told
    #[arg(long, value_name = "MEANING", ignore_case = true)]
    slashed: Option<Slashed>,

    /// Whether the printout's first column is carriage control, where its content leaves that open
    #[arg(long, value_name = "CONTROL", ignore_case = true)]
    carriage: Option<Carriage>,

    /// Take all of another installation's listing as output, and set nothing aside
    #[arg(long)]
    whole: bool,
}

impl PrintoutFlags {
    pub fn options(&self) -> PrintoutOptions {
        PrintoutOptions {
            slashed: self.slashed,
            carriage: self.carriage,
            is_whole: self.whole,
        }
    }
}
