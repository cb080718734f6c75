//! `--out` writes a job that runs from where it is written.

use super::{card, echo, folder, hanoi, mistyped};
use crate::support::{TempDir, iplv, stderr, stdout};

/// Repairs a job, checks that the new one prints the printout, and gives its cards.
fn repaired(folder: &TempDir, files: &str, out: &str, flags: &str) -> String {
    let repair =
        format!("repair {files} --printout printout.txt --seconds 600 --out {out} {flags}");
    folder.iplv(&repair).success();
    let output = stdout(&folder.iplv(&format!("run {out} {flags}")).success());
    assert_eq!(output, folder.read("printout.txt"));
    folder.read(out)
}

#[test]
fn a_bare_deck_is_included_and_altered() {
    let folder = folder(&echo(), &echo().replace("MIRTH", "MIRTN"));
    let line = card(&echo(), "MIRTH").0;
    let expected =
        format!("$INCLUDE       a.deck\n$ALTER         CARD {line}\nTWO FOR MIRTH\n$ENDALTER\n");
    assert_eq!(repaired(&folder, "a.deck", "b.deck", ""), expected);
}

#[test]
fn a_job_keeps_its_control_cards() {
    let folder = folder(&hanoi(), &mistyped(&hanoi(), "M002R140", "11W2", "11W1"));
    let job = repaired(&folder, "a.deck", "b.deck", "");
    assert!(job.starts_with(hanoi().lines().next().unwrap()), "{job}");
    assert!(job.contains("$ALTER") && job.lines().count() < 20, "{job}");
}

#[test]
fn the_jobs_own_alterations_are_kept_and_can_be_repaired_themselves() {
    let sound = echo();
    let (program, data) = sound.split_at(sound.find("ONE").unwrap());
    let folder = folder(&sound, "");
    folder.write("shelf/program.deck", program.replace("J125", "J124"));
    folder.write("jobs/inner.deck", "$INCLUDE program.deck\n");
    folder.write(
        "jobs/data.txt",
        format!("UNWANTED\n{}", data.replace("TWO", "NOT\nTHESE")),
    );
    folder.write(
        "jobs/job.deck",
        "$JOB A\n$INCLUDE inner.deck\n$DATA\n$INCLUDE data.txt 2-\n$ALTER 3-4\nTWO FOR MIRTN\n$IBSYS\n",
    );
    let job = repaired(&folder, "jobs/job.deck", "b.deck", "--library shelf");
    for card in [
        "$INCLUDE       program.deck\n",
        "$INCLUDE       jobs/data.txt 2-6\n",
        "CARD 3,CARD 4\nTWO FOR MIRTH\n",
    ] {
        assert!(job.contains(card), "{job}");
    }
}

#[test]
fn a_source_that_is_out_of_reach_is_copied_and_nothing_is_overwritten() {
    let faulty = echo().replace("MIRTH", "MIRTN");
    let folder = folder(&echo(), &faulty);
    folder.write("far/a.deck", "ANOTHER DECK");
    for _ in 0..2 {
        assert!(repaired(&folder, "a.deck", "far/b.deck", "").contains("$INCLUDE       2-a.deck"));
    }
    assert_eq!(folder.list("far"), ["2-a.deck", "a.deck", "b.deck"]);
    assert_eq!(
        [folder.read("far/a.deck"), folder.read("far/2-a.deck")],
        ["ANOTHER DECK", &faulty]
    );
}

#[test]
fn cards_from_standard_input_are_written_out() {
    let folder = folder(&echo(), "");
    let mut repair = iplv();
    repair
        .current_dir(folder.path(""))
        .write_stdin(echo().replace("MIRTH", "MIRTN"));
    repair
        .args("repair - --printout printout.txt --out b.deck".split(' '))
        .assert()
        .success();
    assert_eq!(
        stdout(&folder.iplv("run b.deck")),
        folder.read("printout.txt")
    );
}

#[test]
fn no_input_is_overwritten() {
    let folder = folder(&echo(), "$INCLUDE sound.deck\n");
    for input in ["a.deck", "./sound.deck", "printout.txt"] {
        let before = folder.read(input);
        let refusal = folder.iplv(&format!(
            "repair a.deck --printout printout.txt --out {input}"
        ));
        assert!(stderr(&refusal.code(2)).contains("one of the input files"));
        assert_eq!(folder.read(input), before);
    }
}
