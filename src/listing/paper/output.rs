//! The program's output within a listing, and an account of what was set aside to find it.

use std::collections::HashSet;

use super::PaperLine;
use super::period::{SystemPart, system_parts};
use crate::device::page::{Heading, Section};
use crate::listing::typed::in_printers_type;
use crate::text::counted;

/// The account names this many stretches one by one, and sums up the rest.
const MOST_NAMED: usize = 20;
/// The account quotes this many characters of a line.
const QUOTED: usize = 40;

/// The lines of a listing, each known as the program's or the system's.
pub struct Output<'a> {
    /// Whether it is a listing of ours, whose headings say which pages are output.
    pub is_spooled: bool,
    lines: Vec<(PaperLine<'a>, Option<SystemPart>)>,
}

impl<'a> Output<'a> {
    /// Finds the output in a listing of ours or of another installation. Other text is all output.
    pub fn find(lines: Vec<PaperLine<'a>>) -> Output<'a> {
        let first = lines.iter().find(|line| !is_blank(line));
        if first.is_some_and(|line| heading(line).is_some()) {
            return Output::of_spooled(lines);
        }
        let printed = lines.iter().filter(|line| !is_blank(line));
        let texts: Vec<String> = printed.map(first_strike).collect();
        let mut parts = system_parts(&texts).into_iter();
        drop(texts);
        let with_part = |line: PaperLine<'a>| {
            let part = (!is_blank(&line)).then(|| parts.next()).flatten();
            (line, part.flatten())
        };
        Output {
            is_spooled: false,
            lines: lines.into_iter().map(with_part).collect(),
        }
    }

    fn of_spooled(lines: Vec<PaperLine<'a>>) -> Output<'a> {
        let mut is_output = false;
        let output = lines.into_iter().filter(|line| match heading(line) {
            Some(heading) => {
                is_output = heading.section == Section::Output;
                false
            }
            None => is_output,
        });
        Output {
            is_spooled: true,
            lines: output.map(|line| (line, None)).collect(),
        }
    }

    pub fn lines(&self) -> impl Iterator<Item = &PaperLine<'a>> {
        let output = self.lines.iter().filter(|(_, part)| part.is_none());
        output.map(|(line, _)| line)
    }

    /// Takes every line of a period listing as output after all.
    pub fn keep_all(&mut self) {
        self.lines.iter_mut().for_each(|(_, part)| *part = None);
    }

    /// Counts as output again what the other file has as output, since a program can print a deck,
    /// or words that a system might. An assembly listing is taken back whole or not at all.
    pub fn keep_lines_of(&mut self, other: &Output) {
        if self.lines.iter().all(|(_, part)| part.is_none()) {
            return;
        }
        let words = |line: &PaperLine| first_strike(line).trim().to_owned();
        let printed: HashSet<String> = other.lines().map(words).collect();
        let mut lines: Vec<_> = self
            .lines
            .iter_mut()
            .filter(|it| !is_blank(&it.0))
            .collect();
        for stretch in lines.chunk_by_mut(|a, b| a.1 == b.1 && a.1 == Some(SystemPart::Assembly)) {
            let found = stretch.iter().filter(|it| printed.contains(&words(&it.0)));
            if 2 * found.count() > stretch.len() {
                stretch.iter_mut().for_each(|line| line.1 = None);
            }
        }
    }

    /// A line of text for each stretch of a period listing that was set aside.
    pub fn account(&self) -> Vec<String> {
        let is_heading = |part: &Option<SystemPart>| *part == Some(SystemPart::PageHeading);
        let printed = self.lines.iter().filter(|(line, _)| !is_blank(line));
        let (headings, lines): (Vec<_>, Vec<_>) = printed.partition(|(_, part)| is_heading(part));
        let mut stretches = (lines.chunk_by(|a, b| a.1 == b.1))
            .filter_map(|stretch| Some((stretch[0].1?, stretch)));

        let mut account = Vec::new();
        for (part, stretch) in stretches.by_ref().take(MOST_NAMED) {
            let (first, last) = (&stretch[0].0, &stretch[stretch.len() - 1].0);
            let (place, text) = match stretch.len() {
                1 => (format!("line {}", first.number), quoted(first)),
                _ => (
                    format!("lines {}-{}", first.number, last.number),
                    format!("{} to {}", quoted(first), quoted(last)),
                ),
            };
            account.push(format!(
                "{place} set aside as {}: {text}",
                part.description()
            ));
        }
        let more: usize = stretches.map(|(_, stretch)| stretch.len()).sum();
        if more > 0 {
            account.push(format!(
                "{} set aside likewise",
                counted(more, "later line")
            ));
        }
        if let Some((first, _)) = headings.first() {
            let count = counted(headings.len(), "page heading");
            account.push(format!("{count} set aside, such as {}", quoted(first)));
        }
        account
    }
}

fn heading<'a>(line: &'a PaperLine) -> Option<Heading<'a>> {
    Heading::parse(line.text.trim_start_matches('\r'))
}

fn is_blank(line: &PaperLine) -> bool {
    line.text.trim().is_empty()
}

fn first_strike(line: &PaperLine) -> String {
    let mut strikes = line.text.split('\r');
    in_printers_type(strikes.find(|it| !it.trim().is_empty()).unwrap_or_default())
}

/// The start of a line in quotation marks, with its blanks closed up.
fn quoted(line: &PaperLine) -> String {
    let text = first_strike(line);
    let words: Vec<&str> = text.split_whitespace().take(QUOTED).collect();
    let words = words.join(" ");
    match words.char_indices().nth(QUOTED) {
        Some((end, _)) => format!("\"{}...\"", &words[..end]),
        None => format!("\"{words}\""),
    }
}
