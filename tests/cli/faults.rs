//! What the host can do to a job: no earlier file is lost, and no partial one passes for whole.
#![cfg(unix)]

use std::io::Read;
use std::process::{Child, Command};
use std::time::Duration;

use predicates::prelude::*;
use predicates::str::contains;

use crate::support::{TempDir, program};

const ENDLESS: &str = "submit x.deck --max-cycles 900000000000";

/// Writes on an attached tape, prints a line, and loops.
fn endless_job() -> String {
    let cards = program(
        "|A1|10|N2\n||20|W19\n|||J146\n||10|A7\n|||J152\n|9-1||J0|9-1",
        "|N2|01||2",
    );
    format!("$JOB           X\n$ATTACH        t.tap\n$AS            2\n{cards}")
}

fn prints_for_ever() -> String {
    program("|A1|10|A1\n|||J152|A1", "")
}

/// Waits until the running job's output can be read in its unfinished listing.
fn await_output(dir: &TempDir) {
    let has_output = |name: &String| {
        name.ends_with(".partial")
            && dir
                .read(&format!("spool/{name}"))
                .contains("PROGRAM OUTPUT")
    };
    for _ in 0..6000 {
        if dir.list("spool").iter().any(has_output) {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("no unfinished listing appeared");
}

/// Runs a command on a disk that takes no file over 64 blocks.
fn on_small_disk(dir: &TempDir, arguments: &str) -> assert_cmd::assert::Assert {
    let script = format!("trap '' XFSZ; ulimit -f 64; exec \"$0\" {arguments}");
    assert_cmd::Command::new("sh")
        .current_dir(dir.path(""))
        .args(["-c", &script, env!("CARGO_BIN_EXE_iplv")])
        .assert()
}

#[test]
fn ctrl_c_ends_the_job_with_its_post_mortem_and_a_whole_listing() {
    let dir = TempDir::new();
    dir.write("x.deck", endless_job());
    let child = dir.spawn(ENDLESS);
    await_output(&dir);
    Command::new("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .status()
        .expect("a shell");
    assert_eq!(
        child.wait_with_output().expect("its end").status.code(),
        Some(1)
    );
    assert_eq!(dir.list("spool"), ["t.failed.tap", "x.json", "x.lst"]);
    let listing = dir.read("spool/x.lst");
    assert!(
        listing.contains("interrupted")
            && listing.contains("ROUTINE A1")
            && listing.ends_with("END OF JOB.\n"),
        "{listing}"
    );
}

#[test]
fn a_kill_leaves_the_earlier_files_and_nothing_that_passes_for_whole() {
    let dir = TempDir::new();
    dir.write("x.deck", endless_job());
    dir.write("spool/x.lst", "earlier");
    dir.write("spool/t.tap", [0; 4]);
    let mut child = dir.spawn(ENDLESS);
    await_output(&dir);
    child.kill().and_then(|()| child.wait()).expect("its end");
    let whole: Vec<String> = dir
        .list("spool")
        .into_iter()
        .filter(|name| !name.ends_with(".partial"))
        .collect();
    assert_eq!(whole, ["t.tap", "x.lst"]);
    assert_eq!(
        [dir.read("spool/x.lst"), dir.read("spool/t.tap")],
        ["earlier", "\0\0\0\0"]
    );
}

#[test]
fn after_a_full_disk_a_job_that_waits_for_the_tape_does_not_run() {
    let dir = TempDir::new();
    let job = |name: &str, cards: String| format!("$JOB {name}\n$ATTACH t\n$AS 2\n{cards}");
    let stream = job("LONG", prints_for_ever()) + &job("NEXT", program("|A1||J0|0", ""));
    dir.write("x.deck", stream);
    on_small_disk(&dir, "submit x.deck")
        .code(2)
        .stderr(contains("job LONG has no listing"));
    assert_eq!(dir.list("spool"), [""; 0]);
}

#[test]
fn a_full_disk_leaves_no_part_of_a_listing() {
    let dir = TempDir::new();
    dir.write("x.deck", prints_for_ever());
    dir.write("spool/x.lst", "earlier");
    on_small_disk(&dir, "submit x.deck")
        .code(2)
        .stderr(contains("cannot write to the spool"));
    assert_eq!(dir.list("spool"), ["x.lst"]);
    assert_eq!(dir.read("spool/x.lst"), "earlier");
}

#[test]
fn a_full_disk_or_a_kill_while_a_tape_is_written_keeps_the_old_tape() {
    let dir = TempDir::new();
    let cards = program(
        "|A1|10|N2\n||20|W19\n|9-1||J146\n||10|N1\n|||J125\n|||J117\n||70|9-1|0",
        "|N2|01||2\n|N1|-01||5000",
    );
    dir.write("x.deck", format!("$JOB\n$ATTACH t.tap\n$AS 2\n{cards}"));
    dir.write("spool/t.tap", [0; 4]);
    on_small_disk(&dir, "run x.deck")
        .code(1)
        .stderr(contains("t.tap").and(contains("cannot write")));
    assert_eq!(dir.list("spool"), ["t.tap"]);

    // With the signal left on, passing the size limit kills the process in the middle of the write.
    let script = "ulimit -c 0; ulimit -f 64; exec \"$0\" run x.deck";
    let killed = Command::new("sh")
        .current_dir(dir.path(""))
        .args(["-c", script, env!("CARGO_BIN_EXE_iplv")])
        .output()
        .expect("a shell");
    assert!(!killed.status.success());
    assert_eq!(dir.read("spool/t.tap"), "\0\0\0\0");
    assert!(
        dir.list("spool")
            .iter()
            .all(|name| name == "t.tap" || name.ends_with(".partial"))
    );
}

#[test]
fn a_spool_that_cannot_be_written_is_refused_before_any_job_runs() {
    let dir = TempDir::new();
    dir.write("x.deck", prints_for_ever());
    dir.write("plain-file", "earlier");
    dir.iplv("submit x.deck --spool plain-file/spool")
        .code(2)
        .stdout("")
        .stderr(contains("plain-file/spool"));
    assert_eq!(dir.read("plain-file"), "earlier");
}

#[test]
fn a_read_only_spool_is_refused_and_left_as_it_was() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::process::CommandExt;

    let dir = TempDir::new();
    dir.write("x.deck", prints_for_ever());
    dir.write("spool/x.lst", "earlier");
    let set_mode = |name: &str, mode: u32| {
        std::fs::set_permissions(dir.path(name), PermissionsExt::from_mode(mode)).expect("a mode")
    };
    std::fs::copy(env!("CARGO_BIN_EXE_iplv"), dir.path("iplv"))
        .expect("a copy that anyone may run");
    [("", 0o755), ("x.deck", 0o644), ("spool", 0o555)]
        .into_iter()
        .for_each(|(name, mode)| set_mode(name, mode));
    // The pause lets any child that another test forked meanwhile close its handle on the copy.
    let mut command = Command::new("sh");
    command
        .current_dir(dir.path(""))
        .args(["-c", "sleep 0.2; exec ./iplv submit x.deck"]);
    if dir.path("").metadata().expect("the folder").uid() == 0 {
        // Nothing is read-only to root.
        command.uid(65_534);
    }
    assert_cmd::Command::from_std(command)
        .assert()
        .code(2)
        .stderr(contains("cannot write to the spool"));
    assert_eq!(dir.list("spool"), ["x.lst"]);
    set_mode("spool", 0o755);
}

#[test]
fn a_closed_pipe_does_not_turn_findings_into_success() {
    let dir = TempDir::new();
    // More output than a pipe holds, so that the command is still writing when it closes.
    dir.write("slips.deck", program(&"|A1|10|N!|0\n".repeat(2000), ""));
    dir.write("other.deck", program(&"|A1|20|N1|0\n".repeat(2000), ""));
    dir.write(
        "proofs.txt",
        "TO PROVE\n*1 PIP\nPROOF FOUND.\n".repeat(2000),
    );
    for command in [
        "check slips.deck",
        "check slips.deck --json",
        "check slips.deck --xref",
        "punch slips.deck",
        "verify slips.deck other.deck",
        "compare slips.deck other.deck",
        "proofs proofs.txt",
    ] {
        let mut child = dir.spawn(command);
        drop(child.stdout.take());
        let output = child.wait_with_output().expect("its end");
        assert_eq!(output.status.code(), Some(1), "{command}");
    }
}

#[test]
fn a_closed_pipe_ends_a_run_quietly() {
    let dir = TempDir::new();
    for cards in [
        prints_for_ever(),
        format!("$JOB\n{}", prints_for_ever()).repeat(5),
    ] {
        dir.write("x.deck", cards);
        let mut child = dir.spawn("run x.deck");
        child
            .stdout
            .take()
            .expect("a pipe")
            .read_exact(&mut [0; 10])
            .expect("some output");
        let output = child.wait_with_output().expect("its end");
        assert_eq!(
            (output.status.code(), &output.stderr[..]),
            (Some(0), &[][..])
        );
    }
}

#[test]
fn submits_into_one_spool_at_once_keep_every_listing() {
    let dir = TempDir::new();
    dir.write(
        "x.deck",
        format!("$JOB           SAME\n{}", program("|A1|10|A1|J152", "")).repeat(10),
    );
    let children: Vec<Child> = (0..4).map(|_| dir.spawn("submit x.deck")).collect();
    for child in children {
        assert!(child.wait_with_output().expect("its end").status.success());
    }
    let names = dir.list("spool");
    assert_eq!(names.len(), 80);
    for stem in names.iter().filter_map(|name| name.strip_suffix(".lst")) {
        assert!(
            dir.read(&format!("spool/{stem}.lst"))
                .ends_with("END OF JOB.\n")
        );
        assert!(
            dir.read(&format!("spool/{stem}.json"))
                .contains("completed")
        );
    }
}
