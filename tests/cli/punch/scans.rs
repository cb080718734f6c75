//! Text copied from scanned pages.

use predicates::str::contains;

use crate::reading::{padded, punch};
use crate::support::{deck, stderr, stdout};

const MARGINS: [usize; 4] = [7, 0, 12, 3];

/// Forty-eight cards, with IDs or without.
fn cards(has_ids: bool) -> String {
    let routine = |name: usize| {
        deck(&format!(
            "|A{name}|10|B2\n||70|9-1\n|||J{name}\n|||0\n|9-1|30|W0|0\n1|"
        ))
    };
    let text: String = (1..=8).map(routine).collect();
    stdout(&punch(text, if has_ids { &["--renumber"] } else { &[] }))
}

fn pages(cards: &str, page: fn(usize, String) -> String) -> String {
    let lines: Vec<&str> = cards.lines().collect();
    let body = |lines: &[&str], margin: usize| {
        lines
            .iter()
            .map(|line| format!("{:margin$}{}\n", "", line.trim_end()))
            .collect()
    };
    (0..)
        .zip(lines.chunks(12))
        .map(|(at, lines)| page(at + 8, body(lines, MARGINS[at])))
        .collect()
}

#[test]
fn margins_page_numbers_and_running_heads_are_taken_off() {
    let styles: [fn(usize, String) -> String; 4] = [
        |number, body| format!("{:38}-{number}-\n\n{body}\n", ""),
        |number, body| format!("\x0cReport 12   A List Program {number:40}\n{body}"),
        |number, body| format!("{:20}PROGRAM LISTING\n{body}{number:44}\n", ""),
        |_, body| body,
    ];
    for (style, has_ids) in styles
        .into_iter()
        .flat_map(|style| [(style, true), (style, false)])
    {
        let cards = cards(has_ids);
        let read = punch(pages(&cards, style), &["--from", "scan"])
            .success()
            .stdout(cards);
        assert!(
            !has_ids || !stderr(&read).contains("warning"),
            "{}",
            stderr(&read)
        );
    }
}

#[test]
fn what_is_left_out_is_named() {
    let text = pages(&cards(true), |number, body| {
        format!("LISTING\n-{number}-\n{body}")
    });
    punch(text, &["--from", "scan"])
        .stderr(contains(
            "left out as a page number, like `-8-`: lines 2, 16, 30, 44",
        ))
        .stderr(contains(
            "left out as a running head, like `LISTING`: lines 1, 15, 29, 43",
        ));
}

#[test]
fn a_copy_that_lost_its_left_edge_gets_it_back() {
    let cards = cards(true);
    let text: String = cards
        .lines()
        .map(|line| format!("{}\n", &line[40..]))
        .collect();
    punch(text, &["--from", "scan"]).success().stdout(cards);
}

#[test]
fn each_line_in_doubt_is_flagged() {
    let cards = cards(true);
    let text = pages(&cards, |_, body| body)
        .replacen("  J1 ", " J1  ", 1)
        .replacen("J2", "JZ", 1);
    let read = punch(text, &["--from", "scan"])
        .success()
        .stdout(cards.replacen("J2", "JZ", 1));
    let messages = stderr(&read);
    assert!(messages.contains(
        "-:3: warning[doubtful-columns]: the fields of this line were moved 1 column to the right"
    ));
    assert!(messages.contains("-:9: warning[doubtful-columns]: this line does not fit"));
    assert_eq!(messages.matches("warning").count(), 2);
}

#[test]
fn data_cards_keep_their_blank_card_and_are_in_doubt_on_a_page_of_their_own() {
    let text = cards(true) + &deck("5|||A1\nONE\n\nTWO");
    let indented: String = text.lines().map(|line| format!("    {line}\n")).collect();
    let read = punch(indented + "\n  -2-\n\n    THREE\n", &["--from", "scan"]);
    read.stdout(padded(&(text + "THREE"))).stderr(contains(
        "-:56: warning[doubtful-columns]: no card on this page",
    ));
}

#[test]
fn punch_knows_a_scan_but_leaves_one_slip_alone() {
    let cards = cards(true);
    punch(pages(&cards, |_, body| body), &[])
        .success()
        .stdout(cards.clone())
        .stderr(contains("warning[scan]"));
    let slip = cards.replacen("  10B2 ", "   10B2", 1);
    punch(&*slip, &[]).success().stdout(slip).stderr("");
}
