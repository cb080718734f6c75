//! Finds the tab stops that a deck was typed with, when they are not the usual ones.

use super::fit::{Typed, fits};
use super::{DeckBuilder, fold, lines, trial_card};
use crate::card::{COLUMNS, Field};
use crate::diagnostic::Diagnostic;
use crate::text::counted;
use crate::text::typography::TAB_STOP;

/// The stops that editors offer, the likeliest first.
const STOPS: [usize; 8] = [4, 2, 3, 5, 6, 7, 10, 12];
/// So many lines with tabs are enough to judge by.
const SAMPLE: usize = 200;

/// The text with its tabs replaced by blanks, up to stops so many columns apart.
pub fn expanded(text: &str, stop: usize) -> String {
    let lines = text.split_inclusive('\n');
    let expand = |line: &str| match line.contains('\t') {
        true => fold::spaced_at(line, stop),
        false => line.to_owned(),
    };
    lines.map(expand).collect()
}

/// How many of the lines are good cards at some stops.
fn fitting(lines: &[&str], stop: usize) -> usize {
    let is_card = |line: &&&str| {
        let text = fold::spaced_at(line, stop).to_uppercase();
        Typed::new(&text).length <= COLUMNS as isize && fits(&text, 2)
    };
    lines.iter().filter(is_card).count()
}

/// Looks again at a text that was read with the usual stops. If others fit much better, that is
/// the one error, and the cards are read at those stops so that it brings no others after it.
pub fn reconsider(text: &str, builder: &mut DeckBuilder) -> Result<bool, Diagnostic> {
    if !text.contains('\t') {
        return Ok(false);
    }
    let is_card_with_tab =
        |pair: &(u32, &str)| pair.1.trim_end().contains('\t') && !pair.1.starts_with('$');
    let is_start = |line: &str| trial_card(&fold::card_text(line)).is_start_card();
    let program = (1..).zip(text.lines()).take_while(|pair| !is_start(pair.1));
    let (numbers, lines): (Vec<u32>, Vec<&str>) =
        program.filter(is_card_with_tab).take(SAMPLE).unzip();
    let is_misfit = |line: &&str| {
        let typed = Typed::new(&fold::card_text(line));
        fitting(&[line], TAB_STOP) == 0 && typed.length > Field::Comments.width() as isize
    };
    let Some(first) = lines.iter().position(is_misfit) else {
        return Ok(false);
    };
    let misfits = lines.len() - fitting(&lines, TAB_STOP);
    // Of equals, `max_by_key` takes the last, so the likeliest stops go last.
    let rated = STOPS
        .into_iter()
        .rev()
        .map(|stop| (stop, fitting(&lines, stop)));
    let (stop, most) = rated.max_by_key(|pair| pair.1).unwrap_or((TAB_STOP, 0));
    let cause = format!(
        "tabs were expanded at stops of {TAB_STOP}, which leaves {} out of the columns of a card",
        counted(misfits, "line")
    );
    if 2 * (lines.len() - most) >= misfits {
        if fold::spaced(lines[first]).trim_end().chars().count() > COLUMNS {
            let finding = Diagnostic::warning("tab-stops", cause + "; no other stops fit")
                .help("type blanks in place of the tabs");
            builder.report(finding, numbers[first]);
        }
        return Ok(false);
    }
    builder.restart();
    lines::read_lines(&expanded(text, stop), builder)?;
    let finding = Diagnostic::error("tab-stops", format!("{cause}; stops of {stop} would fit"))
        .showing(&fold::spaced(lines[first]))
        .help(format!("give --tabs {stop}; `iplv punch --tabs {stop}` writes the deck with blanks in place of tabs"));
    builder.report(finding, numbers[first]);
    Ok(true)
}
