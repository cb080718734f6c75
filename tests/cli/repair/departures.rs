//! What is said when no change helps.

use super::{card, echo, folder, hanoi, mistyped, proposals};
use crate::support::{TempDir, deck, stderr, stdout};

/// The report of a search that has no time to try anything.
fn unsearched(folder: &TempDir, flags: &str) -> String {
    let arguments = format!("repair a.deck --printout printout.txt --seconds 0 {flags}");
    let repair = folder.iplv(&arguments).code(1);
    assert!(stderr(&repair).contains("cut short"));
    stdout(&repair)
}

#[test]
fn a_wrong_line_is_named_with_its_card_its_calls_and_a_cycle_for_the_debugger() {
    let folder = folder(&hanoi(), &mistyped(&hanoi(), "D003D000", "   3 ", "   8 "));
    let report = unsearched(&folder, "");
    for part in [
        "printout.txt:4: error[departure]: after 3 right lines, the run prints a wrong line",
        "the printout has: 4. MOVE DISK 3 FROM A TO B",
        "the run prints:   4. MOVE DISK 8 FROM A TO B",
        "printed by routine P2, card P002R200",
        "called from M1, card M001R040",
    ] {
        assert!(report.contains(part), "{part}: {report}");
    }
    let goto = report
        .split('`')
        .find(|it| it.starts_with("goto "))
        .unwrap();
    let mut debugger = crate::support::iplv();
    debugger.arg("debug").arg(folder.path("a.deck"));
    let session = stdout(&debugger.write_stdin(format!("{goto}\n")).assert());
    assert!(
        session.contains("P002R200") && !session.contains("DISK 8"),
        "{session}"
    );
}

#[test]
fn a_failure_an_early_end_and_a_loop_are_departures() {
    for (id, meant, typed, what) in [
        ("M001R000", "10B0", "30H0", "the run fails"),
        ("M001R040", "M2     ", "J0    0", "the run ends too soon"),
        (
            "M001R000",
            "10B0      ",
            "00J0    M1",
            "the run goes on without printing",
        ),
        ("M001R000", "10B0", "19B0", "the run fails in loading"),
    ] {
        let folder = folder(&hanoi(), &mistyped(&hanoi(), id, meant, typed));
        let report = unsearched(&folder, "--max-cycles 200000");
        assert!(report.contains(what), "{what}: {report}");
    }
}

#[test]
fn a_slip_of_the_printout_is_suspected_and_its_allowance_works() {
    let sound = deck(
        "2|A|||5\n2|N|||5\n5|\n|A1||A2\n|||A2\n|||A2|A2\n|A2|10|N1\n|||J153|0\n5||1\n|N1|01||617\n5|||A1",
    );
    let folder = folder(&sound, &sound);
    let printout = folder.read("printout.txt");
    let second = printout.match_indices("617").nth(1).unwrap().0;
    folder.write(
        "printout.txt",
        [&printout[..second], "6X7", &printout[second + 3..]].concat(),
    );

    let repair = folder
        .iplv("repair a.deck --printout printout.txt --seconds 2")
        .code(1);
    let report = stdout(&repair);
    assert!(
        report.contains("No change") && report.contains("warning[misprint]"),
        "{report}"
    );
    folder.write("a.allow", &report[report.find("\nslip ").unwrap()..]);
    assert!(proposals(&folder, "--allow a.allow", 0).is_empty());
}

#[test]
fn the_search_goes_on_past_a_slip_of_the_printout() {
    let folder = folder(&echo(), &mistyped(&echo(), "BIRTH", "BIRTH", "BERTH"));
    let printout = folder
        .read("printout.txt")
        .replace("SORROW", "JOY AND SO ON");
    folder.write("printout.txt", printout);
    let repair = folder
        .iplv("repair a.deck --printout printout.txt --seconds 600 --max-cycles 3000 --json")
        .code(1);
    let line = format!("\"line\":{},", card(&echo(), "BIRTH").0);
    assert!(stdout(&repair).contains(&line), "{}", stdout(&repair));
    assert!(stderr(&repair).contains("error[departure]"));
}

#[test]
fn a_printout_that_stops_early_is_said_to() {
    let folder = folder(&hanoi(), &hanoi());
    let printout = folder.read("printout.txt");
    folder.write("printout.txt", &printout[..printout.find("  6.").unwrap()]);
    assert!(unsearched(&folder, "").contains("warning[short-printout]"));
}
