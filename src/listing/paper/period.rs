//! Tells the system's lines from the program's in the whole listing of a period installation.
//!
//! Such a listing has the monitor's lines, an assembly listing, the output, and then perhaps a
//! closing message, a post mortem and the next job. A line that is not recognised stays output.

use std::collections::HashMap;
use std::ops::Range;

use super::assembly::{assemblies, is_number};

/// The most lines that are taken for a title or a monitor's messages without being recognised.
const MOST_UNKNOWN: usize = 66;
const MONITOR_CARDS: [&str; 17] = [
    "$JOB", "$EXECUTE", "$ID", "$DATE", "$*", "$PAUSE", "$IBSYS", "$STOP", "$UNITS", "$ATTACH",
    "$AS", "$REWIND", "$LIST", "$UNLIST", "$DATA", "$EOF", "$RESTORE",
];
const LOADER_MESSAGES: [&str; 6] = [
    "ASSEMBLY",
    "END OF LOAD",
    "END OF INITIAL LOAD",
    "STARTS AT",
    "TRANSFER TO",
    "AVAILABLE SPACE",
];

/// A part of a period listing that the program did not print.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SystemPart {
    Monitor,
    Title,
    Assembly,
    PageHeading,
    Closing,
    PostMortem,
}

impl SystemPart {
    pub fn description(self) -> &'static str {
        match self {
            SystemPart::Monitor => "the monitor's lines",
            SystemPart::Title => "what precedes the assembly listing",
            SystemPart::Assembly => "an assembly listing",
            SystemPart::PageHeading => "page headings",
            SystemPart::Closing => "the system's closing message",
            SystemPart::PostMortem => "a post mortem",
        }
    }
}

/// For each line, the system's part that it belongs to, if any. The lines are in upper case, and
/// none is blank. A text with no assembly listing and no `$EXECUTE` card is all output.
pub fn system_parts(lines: &[String]) -> Vec<Option<SystemPart>> {
    let mut marker = Marker {
        lines,
        parts: vec![None; lines.len()],
    };
    let assemblies = assemblies(lines);
    if assemblies.is_empty() && !lines.iter().any(|line| first_word(line) == "$EXECUTE") {
        return marker.parts;
    }
    for assembly in assemblies {
        marker.mark_assembly(assembly);
    }
    marker.mark_monitor();
    marker.mark_page_headings();
    marker.mark_post_mortems();
    marker.mark_closings();
    marker.parts
}

/// The lines of a listing, and the part that each has been found to belong to so far.
struct Marker<'a> {
    lines: &'a [String],
    parts: Vec<Option<SystemPart>>,
}

impl Marker<'_> {
    fn mark(&mut self, range: Range<usize>, part: SystemPart) {
        for marked in &mut self.parts[range] {
            marked.get_or_insert(part);
        }
    }

    /// The index after the lines from `start` on that pass a test.
    fn end_of(&self, start: usize, test: impl Fn(&str) -> bool) -> usize {
        let rest = self.lines[start..].iter();
        start + rest.take_while(|line| test(line)).count()
    }

    /// Marks the cards, the loader's messages after them, and the title of the job before them.
    fn mark_assembly(&mut self, cards: Range<usize>) {
        let is_message = |line: &str| LOADER_MESSAGES.iter().any(|text| line.contains(text));
        self.mark(
            cards.start..self.end_of(cards.end, is_message),
            SystemPart::Assembly,
        );

        let mut unknown = 0;
        for index in (0..cards.start).rev() {
            let line = &self.lines[index];
            if is_monitor_card(line) {
                return self.mark(index + 1..cards.start, SystemPart::Title);
            }
            let is_comment_card = line.split(' ').any(|word| word == "1");
            unknown += usize::from(!is_comment_card);
            if unknown > MOST_UNKNOWN || self.parts[index].is_some() {
                return;
            }
        }
        self.mark(0..cards.start, SystemPart::Title);
    }

    /// The monitor has control from one of its cards to the next, except after it has started a
    /// program. It also has control after a card that ends a job.
    fn mark_monitor(&mut self) {
        let cards: Vec<usize> = (0..self.lines.len())
            .filter(|&index| is_monitor_card(&self.lines[index]))
            .collect();
        let mut is_running = false;
        for (position, &card) in cards.iter().enumerate() {
            let name = first_word(&self.lines[card]);
            let ends_job = matches!(name, "$IBSYS" | "$STOP");
            is_running = name == "$EXECUTE" || is_running && !ends_job && name != "$JOB";
            let next = cards.get(position + 1).copied();
            let end = next.unwrap_or(self.lines.len());
            let is_closed = next.is_some() || ends_job || name == "$PAUSE";
            let has_program = self.parts[card..end].contains(&Some(SystemPart::Assembly));
            let is_all = is_closed && !is_running && !has_program && end - card <= MOST_UNKNOWN;
            // The monitor may print a line of identification between its first two cards.
            let is_between = name == "$EXECUTE" && next.is_some() && end - card <= 2;
            let is_identified = is_between && first_word(&self.lines[end]) == "$ID";
            is_running |= has_program;
            let end = if is_all || is_identified {
                end
            } else {
                card + 1
            };
            self.mark(card..end, SystemPart::Monitor);
        }
    }

    /// A heading has a page number, and either names the system or recurs.
    fn mark_page_headings(&mut self) {
        let mut headings: HashMap<String, Vec<usize>> = HashMap::new();
        for (index, line) in self.lines.iter().enumerate() {
            if let Some((title, page)) = line.rsplit_once(" PAGE ")
                && is_number(page.trim())
            {
                let title = title.replace(|c: char| !c.is_alphabetic(), "");
                headings.entry(title).or_default().push(index);
            }
        }
        for (title, indexes) in headings {
            if title.contains("IPL") || indexes.len() > 1 && !title.is_empty() {
                for index in indexes {
                    self.mark(index..index + 1, SystemPart::PageHeading);
                }
            }
        }
    }

    /// A post mortem follows its title or a closing message, and shows the H's and W's.
    fn mark_post_mortems(&mut self) {
        let is_cell = |line: &str| {
            // A transcription may have a letter for the 0 or 1 of a cell's name.
            let number = first_word(line).strip_prefix(['H', 'W']);
            number.is_some_and(|it| is_number(it) || matches!(it, "O" | "I" | "L"))
        };
        let is_contents = |line: &str| {
            let is_symbol = |word: &str| word.matches(char::is_alphabetic).count() <= 1;
            is_cell(line)
                || is_number(first_word(line)) && line.split(' ').all(is_symbol)
                || !line.contains(char::is_alphabetic)
        };
        for index in 0..self.lines.len() {
            let line = &self.lines[index];
            let is_title = ["PMTM", "POST MORTEM", "POST-MORTEM", "POSTMORTEM"]
                .iter()
                .any(|title| line.contains(title));
            if self.parts[index].is_some() || !(is_title || is_closing(line)) {
                continue;
            }
            let end = self.end_of(index + 1, is_contents);
            if self.lines[index + 1..end].iter().any(|line| is_cell(line)) {
                self.mark(index + usize::from(!is_title)..end, SystemPart::PostMortem);
            }
        }
    }

    /// A closing message counts only if no output follows it within its job.
    fn mark_closings(&mut self) {
        let mut is_last = true;
        for index in (0..self.lines.len()).rev() {
            match self.parts[index] {
                Some(SystemPart::PageHeading) => {}
                Some(part) => is_last = part != SystemPart::Assembly,
                None if is_last && is_closing(&self.lines[index]) => {
                    self.parts[index] = Some(SystemPart::Closing);
                    is_last = false;
                }
                None => is_last = false,
            }
        }
    }
}

fn first_word(line: &str) -> &str {
    line.split_ascii_whitespace().next().unwrap_or_default()
}

fn is_monitor_card(line: &str) -> bool {
    MONITOR_CARDS.contains(&first_word(line))
}

/// Whether the line says only that the program or job has ended.
fn is_closing(line: &str) -> bool {
    const SUBJECTS: [&str; 5] = ["PROGRAM", "JOB", "RUN", "EXECUTION", "IPL"];
    const ENDINGS: [&str; 8] = [
        "END",
        "ENDED",
        "FINISHED",
        "TERMINATED",
        "HALTED",
        "COMPLETE",
        "COMPLETED",
        "COMPLETION",
    ];
    const FILLERS: [&str; 8] = ["", "OF", "V", "LIST", "RAN", "TO", "NORMAL", "NORMALLY"];
    let words = || line.split(|c: char| !c.is_alphanumeric());
    let is_known = |word| {
        [&SUBJECTS[..], &ENDINGS, &FILLERS]
            .iter()
            .any(|it| it.contains(&word))
    };
    words().all(is_known)
        && words().any(|word| SUBJECTS.contains(&word))
        && words().any(|word| ENDINGS.contains(&word))
}
