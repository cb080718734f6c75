//! What `decks/epam.deck` writes and learns.

use std::path::Path;

use assert_cmd::Command;
use libtest_mimic::Trial;

use crate::support::{historical, iplv, project, stderr, stdout};

/// Rupert Lane's transcription, from github.com/rupertl/iplv-listings.
const LISTING: &str = "EPAM/EPAM.txt";

/// List A of the report.
const SYLLABLES: [&str; 6] = ["KAG", "LUK", "RIL", "PEM", "ROM", "TIL"];

/// How the job prints the null image.
const NONE: &str = "...";

/// The responses to the first five syllables in Fig. 4.1 of the report, as Jeff Shrager read them.
/// The figure leaves out the one that is marked `?`.
const FIGURE_4_1: [&str; 7] = [
    "... ... ... ... ...",
    "LUK ... ... ... ...",
    "LUK RIL ... ... ...",
    "LUK ... ... TIL TIL",
    "LUK  ?  ... ... TIL",
    "... RIL ... ROM TIL",
    "LUK RIL PEM ROM TIL",
];

pub fn trials() -> Vec<Trial> {
    let test = |name: &str, test| historical(&format!("epam_{name}"), LISTING, test);
    vec![
        test("writes_its_name_and_every_letter", writing),
        test("tells_one_more_syllable_apart_each_time", discrimination),
        test("learns_three_pairs_in_five_trials", pairs),
        test("learns_a_series_from_its_ends_inward", series),
        test("gives_30_of_the_34_responses_of_figure_4_1", figure),
        test("takes_pem_for_rom_if_it_notices_one_difference", confusion),
        test("learns_other_lists_and_misuses_no_cell", other_lists),
        test("forgets_everything_as_a_new_subject", new_subject),
        test("gives_up_on_two_responses_to_one_stimulus", conflict),
        test("passes_over_a_bad_data_card", bad_cards),
    ]
}

/// The command that runs the job, with other data cards if they are given.
fn job(library: &Path, data: Option<&str>) -> Command {
    let deck = std::fs::read_to_string(project("decks/epam.deck")).expect("the job");
    let (program, shipped) = deck.split_once("\n$DATA\n").expect("data cards");
    let mut command = iplv();
    command
        .args(["run", "-", "--max-cycles", "20000000", "--library"])
        .arg(library)
        .arg("--library")
        .arg(project("decks"))
        .write_stdin(format!("{program}\n$DATA\n{}\n", data.unwrap_or(shipped)));
    command
}

/// The lines that the shipped job prints under the heading that has these words.
fn section(library: &Path, heading: &str) -> Vec<String> {
    let output = stdout(&job(library, None).assert().success().stderr(""));
    let lines = output.lines().skip_while(|line| !line.contains(heading));
    let lines = lines.skip(1).take_while(|line| !line.is_empty());
    lines.map(str::to_owned).collect()
}

/// The lines that the job prints for these data cards.
fn experiment(library: &Path, cards: &str) -> Vec<String> {
    let data = format!("* START\n{cards}");
    let output = stdout(&job(library, Some(&data)).assert().success().stderr(""));
    let lines = output.lines().skip_while(|&line| line != "* START");
    lines.skip(1).map(str::to_owned).collect()
}

/// What EPAM wrote after each stimulus on a line.
fn responses(line: &str) -> Vec<&str> {
    let pairs = line.split(' ').filter_map(|word| word.split_once('-'));
    pairs.map(|(_, response)| response).collect()
}

fn writing(library: &Path) {
    // The first line is the address of the list of letters.
    let name = section(library, "ITS NAME");
    let letters: Vec<&str> = name[1..].iter().map(|line| line.trim()).collect();
    assert_eq!(letters, ["E", "P", "A", "M"]);
    assert_eq!(
        section(library, "EVERY LETTER"),
        ["THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG"]
    );
}

fn discrimination(library: &Path) {
    let lines = section(library, "APART");
    assert_eq!(lines.len(), 7);
    for (learned, line) in lines.iter().enumerate() {
        let images = responses(line);
        let known = &SYLLABLES[..learned];
        assert_eq!(&images[..learned], known);
        for image in &images[learned..] {
            assert!(*image == NONE || known.contains(image), "{line}");
        }
    }
    assert_eq!(responses(&lines[3])[3..], ["RIL", "RIL", "LUK"]);
}

fn pairs(library: &Path) {
    // Trial 3 has a generalization, and in trial 4 a learned response is lost.
    assert_eq!(
        section(library, "THREE PAIRS"),
        [
            "TRIAL 1   KAG-...  RIL-...  ROM-...",
            "TRIAL 2   KAG-LUK  RIL-...  ROM-...",
            "TRIAL 3   KAG-LUK  RIL-PEM  ROM-PEM",
            "TRIAL 4   KAG-TIL  RIL-PEM  ROM-TIL",
            "TRIAL 5   KAG-LUK  RIL-PEM  ROM-TIL",
            "LEARNED",
        ]
    );
    assert_eq!(
        section(library, "THE NET"),
        [
            "LETTER 1 BIT 1",
            "   1  LETTER 1 BIT 5",
            "      0  KAG  CUE L.K",
            "      1  LETTER 3 BIT 5",
            "         0  LUK",
            "         1  TIL",
            "   0  LETTER 1 BIT 8",
            "      0  LETTER 3 BIT 4",
            "         1  RIL  CUE P..",
            "         0  ROM  CUE T.L",
            "      1  PEM",
        ]
    );
}

fn series(library: &Path) {
    assert_eq!(
        section(library, "A SERIES"),
        [
            "TRIAL 1   KAG-...  LUK-...  RIL-...  PEM-...  ROM-...  TIL-...",
            "TRIAL 2   KAG-LUK  LUK-...  RIL-...  PEM-...  ROM-TIL  TIL-...",
            "TRIAL 3   KAG-LUK  LUK-RIL  RIL-...  PEM-ROM  ROM-TIL  TIL-...",
            "TRIAL 4   KAG-LUK  LUK-RIL  RIL-PEM  PEM-ROM  ROM-TIL  TIL-...",
            "LEARNED",
        ]
    );
}

fn figure(library: &Path) {
    let lines = section(library, "FIG. 4.1");
    let ours: Vec<&str> = lines.iter().flat_map(|line| responses(line)).collect();
    assert_eq!(ours.len(), 35);
    let his = FIGURE_4_1.iter().flat_map(|row| row.split_whitespace());
    let differences: Vec<(usize, &str)> = (his.zip(ours).enumerate())
        .filter(|&(_, (his, ours))| his != "?" && his != ours)
        .map(|(place, _)| (place / 5 + 1, SYLLABLES[place % 5]))
        .collect();
    assert_eq!(
        differences,
        [(4, "PEM"), (6, "KAG"), (7, "RIL"), (7, "PEM")]
    );
}

fn confusion(library: &Path) {
    let cards = ["1", "3"].map(|noticed| {
        format!("BEGIN {noticed}, D KAG LUK RIL, LEARN ROM TIL, IDENTIFY PEM, ASK PEM")
    });
    assert_eq!(
        experiment(library, &cards.join("\n")),
        ["  PEM-ROM  PEM-TIL", "  PEM-RIL  PEM-..."]
    );
}

fn other_lists(library: &Path) {
    let list = "BAB BAC CAB BEB ZUV ZUW QOX DAB";
    let syllables: Vec<&str> = list.split(' ').collect();
    for noticed in 1..=3 {
        let cards = format!("BEGIN {noticed}, SERIAL {list}\nBEGIN {noticed}, PAIRS {list}");
        let mut command = job(library, Some(&cards));
        let run = command.arg("--audit").assert().success();
        let output = stdout(&run);
        let lines: Vec<&str> = output.lines().collect();
        let last_trials: Vec<Vec<&str>> = (lines.windows(2))
            .filter(|two| two[1] == "LEARNED")
            .map(|two| responses(two[0]))
            .collect();
        assert_eq!(last_trials.len(), 2, "{output}");
        assert_eq!(last_trials[0][..7], syllables[1..]);
        assert_eq!(last_trials[1], ["BAC", "BEB", "ZUW", "DAB"]);

        // EPAM drops some lists without erasing them, which does no harm.
        let findings = stderr(&run);
        let mut warnings = findings.lines().filter(|line| line.contains("warning["));
        assert!(warnings.all(|line| line.contains("[lost-cells]")));
    }
}

fn new_subject(library: &Path) {
    let cards = "NET\nD KAG LUK RIL PEM ROM TIL, NET";
    let first = experiment(library, cards);
    let second = experiment(
        library,
        &format!("BEGIN 3, LEARN BAB BAC CAB BEB, BEGIN 1\n{cards}"),
    );
    assert_eq!(first.len(), 3 + 11);
    assert_eq!(first, second);
}

fn conflict(library: &Path) {
    let lines = experiment(library, "LEARN KAG LUK\nPAIRS KAG TIL");
    assert_eq!(lines[49..], ["TRIAL 50  KAG-LUK", "NOT LEARNED"]);
}

fn bad_cards(library: &Path) {
    let cards = [
        "ZAP",
        "D KAG, ASK KAGG",
        "ASK K0G",
        "PAIRS KAG LUK RIL",
        "SERIAL KAG",
        "BEGIN 4",
        "NET KAG",
        "WRITE",
    ];
    let mut expected: Vec<&str> = (cards.iter())
        .flat_map(|card| [card, "THAT CARD IS NOT UNDERSTOOD"])
        .collect();
    expected.push("  KAG-...");
    let data = format!("{}\nIDENTIFY KAG", cards.join("\n"));
    assert_eq!(experiment(library, &data), expected);
}
