//! Carriage control, overprinting and period listings, on texts of our own.

use proptest::prelude::*;

use super::*;
use crate::listing::fuzz_text::text_of;

const OUTPUT: &str =
    "TRIAL 1\n   1  E1   + 00 J152  731   0\n       5\nEND OF RUN\n   L1    A2\nSCORE 7\n";

/// A small program: the comment, TYPE, NAME, PQ, SYMB and LINK of each card.
const CARDS: [[&str; 6]; 9] = [
    ["A TITLE", "1", "", "", "", ""],
    ["REGIONS", "2", "E0", "", "", "10"],
    ["ROUTINES", "5", "", "00", "", ""],
    ["COUNT THE ITEMS", "", "E1", "10", "L1", ""],
    ["AND MULTIPLY THE COUNT BY EXACTLY 5", "", "", "", "E2", ""],
    ["PRINT IT", "", "", "", "J152", "0"],
    ["DATA", "5", "", "01", "", ""],
    ["", "", "L1", "", "0", "0"],
    ["", "5", "", "", "E1", ""],
];

fn output_of(text: &str) -> (String, Vec<String>) {
    let output = Output::find(paper_lines("file", text, Carriage::None).unwrap());
    let lines = output.lines().filter(|line| !line.text.is_empty());
    (
        lines.map(|line| format!("{}\n", line.text)).collect(),
        output.account(),
    )
}

fn address_first() -> String {
    let line = |[comment, kind, name, pq, symb, link]: [&str; 6]| {
        format!(" 7301{comment:35}{kind:2}{name:6}{pq:2}{symb:6}{link}\n")
    };
    CARDS.map(line).concat()
}

fn comments_last() -> String {
    let line = |[comment, kind, name, pq, symb, link]: [&str; 6]| {
        let (p, q) = pq.split_at_checked(1).unwrap_or(("0", "0"));
        format!("61    0 0 44    62       {kind:2}{name:8}{p} {q} {symb:6}{link:14}{comment}\n")
    };
    CARDS.map(line).concat()
}

#[test]
fn the_output_is_found_after_an_assembly_listing_of_any_layout() {
    for cards in [address_first(), comments_last()] {
        let (without_start, _) = cards.trim_end().rsplit_once('\n').unwrap();
        for listing in [
            format!("{cards}{OUTPUT}"),
            format!(
                "OPERATOR 3\n{cards}{OUTPUT}END OF PROGRAM\n  PMTM\n H5  0 J4\n     3 0\n 00:01:10\n"
            ),
            format!("{without_start}\nEND OF LOADING. PROGRAM STARTS AT E1\n{OUTPUT}"),
            format!(
                "$JOB\nUNIT A1\n$EXECUTE IPL-V\n{cards}NO ASSEMBLY ERRORS\n{OUTPUT}JOB ENDED.\n$IBSYS\nTIME 3\n"
            ),
            format!("$EXECUTE IPL-V\n{OUTPUT}$IBSYS\n"),
            cards.clone() + &OUTPUT.replace("END", "\x0cIPL-V OUTPUT   PAGE 2\nEND"),
        ] {
            assert_eq!(output_of(&listing).0, OUTPUT, "{listing}");
        }
    }
}

#[test]
fn each_job_gives_its_output_and_the_account_names_the_rest() {
    let job = format!("$EXECUTE IPL-V\n{}{OUTPUT}$IBSYS\n", address_first());
    let (output, account) = output_of(&job.repeat(2));
    assert_eq!(output, OUTPUT.repeat(2));
    assert_eq!(
        account[0],
        "line 1 set aside as the monitor's lines: \"$EXECUTE IPL-V\""
    );
    assert!(account[2].starts_with("lines 3-10 set aside as an assembly listing"));
}

#[test]
fn output_alone_is_never_set_aside() {
    for text in [
        OUTPUT.repeat(3) + "END OF PROGRAM\n",
        "   5\n   4     A1\n   5     A2\n".to_owned(),
        "$JOB\nCOSTS\n$STOP\n".to_owned(),
    ] {
        assert_eq!(output_of(&text), (text.clone(), Vec::new()));
    }
}

#[test]
fn much_output_before_an_assembly_listing_stays_output() {
    let before = "A LINE OF OUTPUT\n".repeat(70);
    let (output, _) = output_of(&format!("{before}{}{OUTPUT}", address_first()));
    assert!(output.starts_with(&before) && output.ends_with(OUTPUT));
}

#[test]
fn carriage_control_is_told_from_lines_that_begin_with_figures() {
    let paged = format!("1   HEAD\n0   FIRST\n{}", "    LINE\n".repeat(12));
    for (text, expected) in [
        ("1HEAD\n0LINE\n", Likelihood::Likely),
        (" HEAD\n+____\n", Likelihood::Likely),
        (&paged, Likelihood::Likely),
        ("0  0  1\n0  1  0\n1  0  0\n", Likelihood::Doubtful),
        (" 9\n10\n11\n", Likelihood::No),
        ("1ST\n 2ND\n", Likelihood::No),
        ("+5\n-3\n 0\n", Likelihood::No),
        ("1. ONE\n   MORE\n", Likelihood::No),
        ("1HEAD\nTOTAL\n", Likelihood::No),
        ("  A\n  B\n", Likelihood::No),
    ] {
        assert_eq!(asa_likelihood(text), expected, "{text}");
    }
}

#[test]
fn carriage_control_moves_the_paper() {
    let lines = paper_lines("file", "1A\n+_\n0B\n\n-C\n1D\n", Carriage::Asa).unwrap();
    let seen: Vec<_> = lines
        .iter()
        .map(|it| (it.number, it.page, &*it.text))
        .collect();
    let blank = |number| (number, 1, "");
    assert_eq!(
        seen,
        [
            (1, 1, "A\r_"),
            blank(3),
            (3, 1, "B"),
            blank(4),
            blank(5),
            blank(5),
            (5, 1, "C"),
            (6, 2, "D")
        ]
    );
    let refusal = paper_lines("file", "1A\nB\n", Carriage::Asa).unwrap_err();
    assert_eq!((refusal.code, refusal.line()), ("bad-carriage", 2));
}

#[test]
fn backspaces_become_strikes() {
    for (typed, strikes) in [
        ("A\x08_B\x08_ C", "AB C\r__"),
        ("_\x08A_\x08B C", "AB C\r__"),
        ("A B\x08\x08\x08___", "A B\r___"),
        ("A\x08AB\x08B", "AB"),
        ("\x08\x08A", "A"),
    ] {
        assert_eq!(without_backspaces(typed), strikes, "{typed:?}");
    }
}

fn fuzz_text() -> impl Strategy<Value = String> {
    let fuzz_text = "\n|\n|\n1|\n0|\n+|\n |\r|\x0c|\x08|\t| |     |5|2 |E0|10W0|J1|9-1|é|_|H5|PMTM|$EXECUTE\n|$IBSYS\n| PAGE 1|END OF JOB";
    let mut fuzz_text: Vec<String> = fuzz_text.split('|').map(str::to_owned).collect();
    fuzz_text.extend(address_first().lines().map(|line| format!("{line}\n")));
    text_of(fuzz_text, 80)
}

proptest! {
    #![proptest_config(crate::seeded::seeded())]

    #[test]
    fn no_line_is_set_aside_without_an_account(text in fuzz_text()) {
        asa_likelihood(&text);
        for carriage in [Carriage::None, Carriage::Asa] {
            let Ok(lines) = paper_lines("file", &text, carriage) else {
                prop_assert_eq!(carriage, Carriage::Asa);
                continue;
            };
            prop_assert!(lines.iter().all(|line| !line.text.contains('\x08')));
            let count = lines.len();
            let output = Output::find(lines);
            prop_assert_eq!(output.lines().count() == count, output.account().is_empty());
        }
    }
}
