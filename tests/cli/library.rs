//! The public library, held against the command line.

use std::fs;

use iplv::{Installation, Severity, Status};

use crate::support::{TempDir, program, project};

const DATE: &str = "1963-06-01T09:00:00";

fn shipped(name: &str) -> Vec<u8> {
    fs::read(project(&format!("decks/{name}"))).expect("a shipped deck")
}

#[test]
fn a_listing_is_the_commands_however_the_run_is_sliced() {
    for (name, slice) in [
        ("hanoi.deck", 1),
        ("derivative.deck", 97),
        ("tapes.deck", u64::MAX),
    ] {
        let dir = TempDir::new();
        dir.write(name, shipped(name));
        dir.iplv(&format!("submit {name} --date {DATE}")).success();

        let mut installation = Installation::new();
        installation.set_clock(DATE).expect("a time");
        let deck = installation.read(name, shipped(name)).expect("a deck");
        assert!(!deck.jobs().is_empty());
        for job in deck.jobs() {
            let mut run = installation.start(job);
            while run.advance(slice).is_none() {}
            let stem = format!("spool/{}", job.name().to_lowercase().replace(' ', "-"));
            assert_eq!(run.listing(), dir.read(&format!("{stem}.lst")));
            let json = serde_json::to_string_pretty(&run.statistics()).expect("JSON") + "\n";
            assert_eq!(json, dir.read(&format!("{stem}.json")));
            for tape in run.tapes_written() {
                let spooled = fs::read(dir.path(&format!("spool/{tape}"))).ok();
                assert_eq!(installation.tape(&tape), Some(spooled.expect("the tape")));
            }
        }
    }
}

#[test]
fn included_files_and_tapes_come_from_memory_and_never_from_the_disk() {
    let mut installation = Installation::new();
    let job = "$ATTACH t\n$AS 2\n$INCLUDE parts/restart.deck\n";
    let deck = installation
        .read("job.deck", "$INCLUDE Cargo.toml")
        .expect("a deck");
    assert_eq!(deck.check()[0].code(), "missing-file");
    assert_eq!(deck.missing_files(), ["Cargo.toml"]);

    let tape = fs::read(project("tests/samples/version-1.tap")).expect("the sample");
    installation.add_file("t.tap", tape);
    installation.add_file("restart.deck", crate::support::deck("9|\n5||4 |2"));
    let deck = installation.read("job.deck", job).expect("a deck");
    let run = installation.run(&deck.jobs()[0]);
    assert_eq!(run.status(), Some(Status::Completed));
    assert!(run.lines().iter().any(|line| line.contains("A9")));
}

#[test]
fn limits_and_interrupts_fail_a_job_with_their_causes() {
    let mut installation = Installation::new();
    let endless = program("|A1||J0|A1", "");
    let deck = installation.read("x.deck", endless).expect("a deck");
    let job = &deck.jobs()[0];
    let cause = |run: &iplv::Run| {
        assert_eq!(run.status(), Some(Status::Failed));
        let error = run.findings().pop().expect("an error");
        assert_eq!(error.severity(), Severity::Error);
        error.code().to_owned()
    };

    let mut run = installation.start(job);
    assert_eq!((run.advance(0), run.cycles()), (None, 0));
    assert_eq!((run.advance(100), run.cycles()), (None, 100));
    run.interrupt();
    assert_eq!(cause(&run), "interrupted");
    assert_eq!(
        (run.advance(100), run.cycles()),
        (Some(Status::Failed), 100)
    );

    installation.limits.cycles = 500;
    assert_eq!(cause(&installation.run(job)), "cycle-limit");
    installation.limits.cells = Some(u32::MAX);
    assert_eq!(cause(&installation.run(job)), "usage");
    assert!(installation.set_clock("June").is_err());
}

#[test]
fn cells_are_found_by_name_and_followed() {
    let installation = Installation::new();
    let cards = program("|A1|10|L1|0", "|L1||0\n|||A1\n|||9-1|0\n|9-1|-01||42");
    let deck = installation.read("x.deck", cards).expect("a deck");
    let run = installation.run(&deck.jobs()[0]);
    let [description, routine, number] = run.cell("(0)").expect("an input").symbols()[..] else {
        panic!("L1 has a head and two cells");
    };
    assert_eq!([description.name(), routine.name()], ["0", "A1"]);
    assert_eq!((routine.integer(), number.integer()), (None, Some(-42)));
    assert!(run.cell("A999").is_err() && run.cell("").is_err());
}
