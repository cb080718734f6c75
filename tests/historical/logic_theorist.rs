//! The Logic Theorist's jobs, against the figures that are known of them.

use std::path::Path;

use libtest_mimic::Trial;

use crate::files::{CARDS_1963, EPAM, THEORIST};
use crate::job::run;
use crate::support::{TempDir, historical, iplv, stderr, stdout};

/// From the 1963 printout, in the order of the data cards.
const EFFORTS: [u32; 24] = [
    8062, 6041, 11904, 32262, 13440, 46665, 2623, 8998, 5150, 6190, 8215, 18263, 181_261, 206_728,
    38111, 8021, 21521, 13293, 12753, 14541, 15965, 12404, 92331, 20788,
];

pub fn trials() -> Vec<Trial> {
    vec![
        historical("all_24_efforts_are_those_of_1963", THEORIST, efforts),
        historical("the_papers_job_proves_16_of_23", THEORIST, paper),
        historical("the_chapter_2_job_proves_19_of_67", THEORIST, chapter_2),
        historical(
            "saved_by_one_process_it_restarts_in_another",
            THEORIST,
            restart,
        ),
        historical(
            "a_deck_with_no_headers_is_told_what_to_add",
            EPAM,
            no_headers,
        ),
    ]
}

/// Each theorem, and whether it was proved.
fn verdicts(output: &str) -> Vec<(&str, bool)> {
    let attempts = output.split("TO PROVE\n").skip(1);
    attempts
        .map(|attempt| {
            (
                attempt.split_whitespace().next().expect("a name"),
                attempt.contains("Q.E.D."),
            )
        })
        .collect()
}

fn efforts(library: &Path) {
    let output = stdout(&run("lt-1963", library).stderr(""));
    let figures = output
        .lines()
        .filter(|line| line.starts_with("EFFORT"))
        .filter_map(|line| line.rsplit(' ').next()?.parse().ok());
    assert_eq!(figures.collect::<Vec<u32>>(), EFFORTS);
}

fn paper(library: &Path) {
    let output = stdout(&run("lt-2026-paper", library));
    let verdicts = verdicts(&output);
    let unproved: Vec<&str> = verdicts
        .iter()
        .filter(|(_, is_proved)| !is_proved)
        .map(|&(name, _)| name)
        .collect();
    assert_eq!(verdicts.len(), 23);
    assert_eq!(
        unproved,
        [
            "*2.14", "*2.15", "*2.24", "*3.13", "*3.14", "*3.24", "*4.24"
        ]
    );
}

fn chapter_2(library: &Path) {
    let run = run("lt-chapter-2", library);
    let output = stdout(&run);
    let proved = |count: usize| {
        verdicts(&output)
            .iter()
            .take(count)
            .filter(|(_, is_proved)| *is_proved)
            .count()
    };
    assert_eq!(
        (verdicts(&output).len(), proved(67), proved(52)),
        (67, 19, 18)
    );
    assert_eq!(stderr(&run).matches("beyond-region").count(), 2);
}

/// Card 2737 starts the routine that saves, and 2738 is the first card of the restart.
fn restart(library: &Path) {
    let dir = TempDir::new();
    let attach = "$JOB\n$ATTACH lt.tap\n$AS SYSUT2\n";
    dir.write("save.deck", format!("{attach}$INCLUDE {THEORIST} 1-2737\n"));
    dir.write(
        "restart.deck",
        format!("{attach}$INCLUDE {THEORIST} 2738-\n$INCLUDE {CARDS_1963}\n"),
    );
    let run_in_room = |deck: &str| {
        iplv()
            .current_dir(dir.path(""))
            .args(["run", deck, "--library"])
            .arg(library)
            .assert()
            .success()
    };
    run_in_room("save.deck").stdout("");
    assert_eq!(
        stdout(&run_in_room("restart.deck")),
        stdout(&run("lt-1963", library))
    );
}

fn no_headers(library: &Path) {
    let message = stderr(&iplv().arg("run").arg(library.join(EPAM)).assert().code(1));
    for advice in [
        "type-2 region cards",
        "2 X ",
        "add a header card",
        "add a start card",
    ] {
        assert!(message.contains(advice), "{message}");
    }
}
