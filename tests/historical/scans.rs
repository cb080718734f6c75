//! What `iplv scan` reads from real scans of the period.

use std::collections::HashSet;
use std::path::Path;

use assert_cmd::assert::Assert;
use libtest_mimic::Trial;

use crate::support::{TempDir, historical, iplv, stderr, stdout};

// From Herbert Simon's papers and RAND P-1897, by way of github.com/jeffshrager/IPL-V.
const EPAM_1963: &str = "scans/simon-epam3-1963.pdf";
const EPAM_1962: &str = "scans/simon-epam3-1962.pdf";
const ACKERMANN: &str = "scans/p1897-ackermann.png";
// Rupert Lane's strip of RM-3731, from github.com/rupertl/gridlock.
const STRIP: &str = "scans/rm3731-strip-600dpi.png";
const COARSE_STRIP: &str = "scans/rm3731-strip-94dpi.png";

pub fn trials() -> Vec<Trial> {
    let test = |name: &str, file, test| historical(&format!("scan_{name}"), file, test);
    vec![
        test(
            "reads_98_percent_of_epam_and_flags_the_rest",
            EPAM_1963,
            epam,
        ),
        test(
            "stops_at_the_start_card_of_a_page_with_output",
            EPAM_1962,
            output,
        ),
        test(
            "reads_a_printout_that_is_upside_down_or_sideways",
            EPAM_1963,
            printout,
        ),
        test("reads_the_strip_at_600_dpi", STRIP, |library| {
            strip(library, STRIP)
        }),
        test("reads_the_strip_at_94_dpi", COARSE_STRIP, |library| {
            strip(library, COARSE_STRIP)
        }),
        test("gives_an_assembly_listing_that_runs", ACKERMANN, ackermann),
    ]
}

fn scan(library: &Path, file: &str, flags: &[&str]) -> Assert {
    iplv()
        .arg("scan")
        .arg(library.join(file))
        .args(flags)
        .assert()
        .success()
}

/// TYPE to LINK of each card. A line with only a `?` is a row that is no card.
fn fields(cards: &str) -> Vec<String> {
    let cards = cards.lines().filter(|&line| line != "?");
    cards
        .map(|card| format!("{card:80}")[40..61].to_owned())
        .collect()
}

fn labels(library: &Path, file: &str) -> Vec<String> {
    fields(&std::fs::read_to_string(library.join("scans").join(file)).expect("the labels"))
}

/// The numbers of the cards that have a doubt.
fn flagged(output: &Assert) -> HashSet<usize> {
    let card = |line: &str| {
        line.split_once("warning[doubt]")?
            .1
            .split_once(", card ")?
            .1
            .split_once(':')?
            .0
            .parse()
            .ok()
    };
    stderr(output).lines().filter_map(card).collect()
}

fn epam(library: &Path) {
    let labels = [1, 2, 3]
        .map(|page| labels(library, &format!("simon-epam3-1963-page-{page}.txt")))
        .concat();
    let output = scan(library, EPAM_1963, &[]);
    let (read, flagged) = (fields(&stdout(&output)), flagged(&output));
    assert_eq!(read.len(), labels.len());
    let wrong: HashSet<usize> = (1..=read.len())
        .filter(|card| read[card - 1] != labels[card - 1])
        .collect();
    assert!(wrong.len() * 50 <= labels.len(), "{wrong:?}");
    assert!(wrong.is_subset(&flagged), "{wrong:?}");
    assert!(flagged.len() * 100 <= labels.len() * 15, "{flagged:?}");
}

fn output(library: &Path) {
    let read = fields(&stdout(&scan(library, EPAM_1962, &[])));
    assert_eq!(read.len(), 19);
    assert!(read[18].starts_with('5'), "{read:?}");
}

/// Each of its eight trials shows ten stimuli, on lines that start alike.
fn printout(library: &Path) {
    let text = stdout(&scan(library, EPAM_1963, &["--text", "--pages", "4-5"]));
    assert_eq!(
        text.lines().filter(|line| line.contains("TRIAL")).count(),
        8
    );
    assert!(
        text.lines()
            .filter(|line| line.trim_start().starts_with("STIM  S5"))
            .count()
            >= 78,
        "{text}"
    );
}

fn strip(library: &Path, file: &str) {
    assert_eq!(
        fields(&stdout(&scan(library, file, &[]))),
        labels(library, "rm3731-strip.txt")
    );
}

fn ackermann(library: &Path) {
    let cards = stdout(&scan(library, ACKERMANN, &[]));
    // The page lists 33 cards besides its comments, and its last line stands for the start card.
    assert_eq!(
        fields(&cards)
            .iter()
            .filter(|card| !card.starts_with('1'))
            .count(),
        34
    );
    let folder = TempDir::new();
    folder.write("ackermann.ipl", cards);
    let output = folder.iplv("run ackermann.ipl").success();
    // The program prints N0, which holds A(1,1) by then.
    let is_answer = |line: &str| line.split_whitespace().eq(["N0", "01", "3"]);
    assert!(
        stdout(&output).lines().any(is_answer),
        "{}",
        stdout(&output)
    );
}
