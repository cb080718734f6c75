//! The manual's Ackermann exercise, as a transcriber punched it.

use std::path::Path;

use libtest_mimic::Trial;

use crate::files::ACKERMANN;
use crate::support::{historical, iplv, stdout};

pub fn trials() -> Vec<Trial> {
    vec![historical(
        "manual::ackermann_of_3_and_3_is_61",
        ACKERMANN,
        ackermann_of_3_and_3_is_61,
    )]
}

fn ackermann_of_3_and_3_is_61(library: &Path) {
    let run = iplv().arg("run").arg(library.join(ACKERMANN)).assert();
    let printed = stdout(&run.success().stderr(""));
    let last: Vec<&str> = printed.lines().last().unwrap().split_whitespace().collect();
    assert_eq!(last, ["N0", "01", "61"]);
}
