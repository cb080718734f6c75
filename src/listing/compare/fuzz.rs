//! Seeded random printouts and allow files. `PROPTEST_CASES` sets how many.

use proptest::prelude::*;

use super::*;
use crate::listing::fuzz_text::text_of;
use crate::listing::paper::{Carriage, Output, paper_lines};

const FRAGMENTS: [&str; 34] = [
    "\n", "\n", "\n", "\r", "\x0c", "\t", " ", "  ", "      ", "A", "AB", "7", "8", "512", "-",
    ".", ",", "-7-", "PAGE ", "é", "\u{a0}", "\u{feff}", "\"", "{", "}", "{digits}", "{any}",
    "{word}", "{same}", "mask ", "slip ", " as ", "reason ", "above ",
];

const ALLOW: &str = "mask \"{digits} {same}A\"\nreason r\nmask \"-{any}.\"\nreason r\n\
                     slip \"A\" as \"\"\nreason r\nslip \"\" as \"AB\"\nbelow 7\nreason r\n\
                     slip \" 7\" as \"é  \"\nreason r\n";

fn fuzz_text(most: usize) -> impl Strategy<Value = String> {
    text_of(FRAGMENTS.map(str::to_owned).to_vec(), most)
}

/// `text` with `cut` characters at some place replaced by `fragment`.
fn mutated(text: &str, at: prop::sample::Index, cut: usize, fragment: &str) -> String {
    let at = at.index(text.chars().count() + 1);
    let (before, after) = (text.chars().take(at), text.chars().skip(at + cut));
    before.chain(fragment.chars()).chain(after).collect()
}

/// Compares, and writes both reports.
fn compared(listing: &str, printout: &str, allowances: Allowances) -> Comparison {
    let read = |text: &str| {
        let lines = paper_lines("file", text, Carriage::None).unwrap();
        Side::read("file", &Output::find(lines)).unwrap()
    };
    let comparison = Comparison::new(read(listing), read(printout), allowances);
    write_report(&comparison, &mut Vec::new()).unwrap();
    write_html(&comparison, &mut Vec::new()).unwrap();
    comparison
}

fn lines_of_words() -> impl Strategy<Value = Vec<String>> {
    prop::collection::vec(" {0,4}[A-C]{1,3}( {1,5}[A-C0-9]{1,4}){0,4}", 3..12)
}

proptest! {
    #![proptest_config(crate::seeded::seeded())]

    #[test]
    fn every_printed_line_is_in_one_row_in_order(
        listing in fuzz_text(80), at: prop::sample::Index, cut in 0..30usize, fragment in fuzz_text(20),
    ) {
        let printout = mutated(&listing, at, cut, &fragment);
        let comparison = compared(
            &listing,
            &printout,
            Allowances::parse("allow", ALLOW).unwrap(),
        );
        let printed = |side: &Side| -> Vec<usize> {
            (0..side.lines.len())
                .filter(|&i| !side.lines[i].is_page_mark())
                .collect()
        };
        let pairs = || comparison.rows.iter().map(|row| row.pair);
        let ours: Vec<usize> = pairs().filter_map(|pair| pair.listing).collect();
        let theirs: Vec<usize> = pairs().filter_map(|pair| pair.printout).collect();
        prop_assert_eq!(ours, printed(&comparison.listing));
        prop_assert_eq!(theirs, printed(&comparison.printout));
    }

    #[test]
    fn a_damaged_allow_file_is_refused_at_a_line_or_leaves_equal_texts_equal(
        at: prop::sample::Index, cut in 0..12usize, fragment in fuzz_text(6), text in fuzz_text(40),
    ) {
        match Allowances::parse("allow", &mutated(ALLOW, at, cut, &fragment)) {
            Ok(allowances) => prop_assert_eq!(compared(&text, &text, allowances).differences(), 0),
            Err(fault) => prop_assert!(fault.place.as_ref().is_some_and(|place| place.line > 0)),
        }
    }

    #[test]
    fn margins_page_numbers_and_blank_lines_are_no_differences(
        pages in prop::collection::vec((lines_of_words(), 0..20usize), 1..5),
    ) {
        let (mut listing, mut printout) = (String::new(), String::new());
        for (page, (lines, margin)) in pages.iter().enumerate() {
            printout += &format!("\n   -{page}-\n\n");
            for line in lines {
                listing += &format!("{line}\n");
                printout += &format!("{:margin$}{line}\n", "");
            }
        }
        prop_assert_eq!(
            compared(&listing, &printout, Allowances::default()).differences(),
            0
        );
    }

    #[test]
    fn any_change_within_a_line_is_a_difference(
        lines in lines_of_words(), line: prop::sample::Index, at: prop::sample::Index,
        cut in 0..2usize, fragment in "[ AZ9]?",
    ) {
        let mut changed: Vec<String> = lines.clone();
        let line = line.index(lines.len());
        changed[line] = mutated(&lines[line], at, cut, &fragment);
        let is_changed = changed[line].trim_end() != lines[line];
        let comparison = compared(
            &lines.join("\n"),
            &changed.join("\n"),
            Allowances::default(),
        );
        prop_assert_eq!(comparison.differences() > 0, is_changed);
    }
}
