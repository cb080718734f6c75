//! Tests on the historical decks, which are reported as ignored where those are absent.

#[path = "../support/mod.rs"]
mod support;

mod corpus;
mod epam;
mod files;
mod grammar;
mod job;
mod logic_theorist;
mod manual;
mod printout;
mod proofs;
mod repair;
mod scans;
mod slips;
mod transcriptions;

use libtest_mimic::{Arguments, Trial};

fn main() -> std::process::ExitCode {
    let mut trials: Vec<Trial> = Vec::new();
    trials.extend(transcriptions::trials());
    trials.extend(slips::trials());
    trials.extend(logic_theorist::trials());
    trials.extend(epam::trials());
    trials.extend(corpus::trials());
    trials.extend(manual::trials());
    trials.extend(printout::trials());
    trials.extend(proofs::trials());
    trials.extend(repair::trials());
    trials.extend(scans::trials());

    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}
