//! Decks as punched cards.

use super::*;

/// The column and row of each hole in the SVG of one card, from the measures of a real card.
fn holes(svg: &str) -> Vec<(i32, u8)> {
    let card = svg.split("<use ").nth(1).unwrap();
    let path = card
        .split(" d=\"")
        .nth(1)
        .unwrap()
        .split('"')
        .next()
        .unwrap();
    let hole = |stroke: &str| {
        let inches = |points: &str| (points.parse::<f32>().unwrap() - 9.0) / 72.0;
        let ends: Vec<f32> = stroke.split([' ', 'V']).map(inches).collect();
        let row = ((ends[1] + ends[2]) / 2.0 / 0.25).round() as usize;
        let column = ((ends[0] - 0.251) / 0.087).round() as i32 + 1;
        (column, [12, 11, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9][row - 1])
    };
    path.split('M').skip(1).map(hole).collect()
}

#[test]
fn a_card_has_the_holes_of_an_026_its_top_line_and_its_fields() {
    let svg = markup(&format!("{:79}9\n", "A -(Z"), "svg", &["--cards", "1"]);
    let expected = [
        (1, 12),
        (1, 1),
        (3, 11),
        (4, 0),
        (4, 4),
        (4, 8),
        (5, 0),
        (5, 9),
        (80, 9),
    ];
    assert_eq!(holes(&svg), expected);
    for text in [
        ">A -(Z  ", ">TYPE<", ">NAME<", ">SIGN<", ">P<", ">Q<", ">SYMB<", ">LINK<",
    ] {
        assert!(svg.contains(text), "{text}");
    }
}

#[test]
fn the_end_of_file_card_has_its_own_holes() {
    let svg = markup("$EOF\n", "svg", &[]);
    assert_eq!(
        holes(&svg)[..6],
        [(1, 7), (1, 8), (2, 7), (2, 8), (3, 12), (3, 1)]
    );
}

#[test]
fn a_range_selects_cards_in_every_format() {
    let html = markup(&deck(PROGRAM), "html", &["--cards", "3-4"]);
    assert_eq!(html.matches("<figure").count(), 2);
    assert!(html.contains("id=\"card-3\"") && html.contains("J152"));
    let pages = pdf_pages(&deck(PROGRAM), &["--cards", "4-99"]);
    assert_eq!(pages.len(), 2);
    assert!(pages[0].iter().any(|line| line.contains("J152")));
}

#[test]
fn a_deck_gives_the_same_cards_in_every_form() {
    let cards = markup(&deck(PROGRAM), "svg", &[]);
    for form in ["tsv", "csv", "xlsx", "liplv", "bin", "cbn", "bcd"] {
        let mut punch = iplv();
        punch
            .args(["punch", "-", "--to", form])
            .write_stdin(deck(PROGRAM));
        let (assert, svg) = render(&punch.assert().success().get_output().stdout, "svg", &[]);
        assert.success();
        assert!(svg == cards.as_bytes(), "{form}");
    }
}
