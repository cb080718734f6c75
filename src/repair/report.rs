//! The result of a search, as text and as JSON.

use std::io::{self, Write};

use serde::Serialize;

use super::Repair;
use super::hints::GAP;
use super::proposals::Proposal;
use super::version::{Candidate, Slip};
use crate::diagnostic::{Change, Diagnostic, Edit, Place, printable};
use crate::text::counted;

/// One card before and after. A card that is not there is empty.
#[derive(Clone, Serialize)]
struct ChangedCard<'a> {
    file: &'a str,
    line: u32,
    /// The first column that differs, or 0 if a whole card comes or goes.
    column: usize,
    was: &'a str,
    now: &'a str,
}

#[derive(Serialize)]
struct JsonProposal<'a> {
    #[serde(flatten)]
    card: ChangedCard<'a>,
    lines_matched: usize,
    lines_gained: isize,
    slip: Slip,
    /// Proposals with one number are alternatives to each other. A mere place has 0.
    number: usize,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    more_cards: Vec<ChangedCard<'a>>,
}

impl Slip {
    pub fn description(self) -> &'static str {
        match self {
            Slip::WrongCharacter => "a wrong character",
            Slip::MissingCharacter => "a missing character",
            Slip::ExtraCharacter => "an extra character",
            Slip::ShiftedField => "a shifted field",
            Slip::SwappedCards => "two cards swapped",
            Slip::DoubledCard => "a doubled card",
            Slip::ExtraCard => "a card too many",
            Slip::DroppedCard => "a dropped card, before this one",
            Slip::FixOfCheck => "a fix that `check` offers",
            Slip::ReadingOfScan => "another reading by `scan`",
        }
    }
}

impl<'a> ChangedCard<'a> {
    fn new(place: &'a Place, was: &'a str, now: &'a str) -> ChangedCard<'a> {
        let is_whole = was.is_empty() || now.is_empty();
        let same = was.chars().chain(std::iter::repeat(' ')).zip(now.chars());
        let same = same.take_while(|(was, now)| was == now).count();
        let blanks = was.chars().skip(same).take_while(|&it| it == ' ').count();
        let column = same
            + 1
            + if same == now.chars().count() {
                blanks
            } else {
                0
            };
        ChangedCard {
            file: &place.file,
            line: place.line,
            column: if is_whole { 0 } else { column },
            was,
            now,
        }
    }
}

impl Repair {
    /// The departure that the proposals leave, if any, and then what may explain it.
    pub fn findings(&self) -> Vec<Diagnostic> {
        let Some(remaining) = self.remaining.clone() else {
            return Vec::new();
        };
        let gaps = remaining.gaps.into_iter().map(|place| {
            let message = "a card may have been dropped before this one";
            Diagnostic::warning(GAP, message).at(place)
        });
        let findings = [remaining.finding].into_iter().chain(remaining.misprint);
        findings.chain(gaps).chain(remaining.suspects).collect()
    }

    fn changed_cards<'a>(&'a self, change: &'a Candidate) -> Vec<ChangedCard<'a>> {
        let of_edit = |Edit { place, change }: &'a Edit| {
            let index = self.original.index_of(place);
            let was = index.map_or("", |it| self.original.cards()[it].text().trim_end());
            match change {
                Change::Replace(now) => vec![ChangedCard::new(place, was, now)],
                Change::Delete => vec![ChangedCard::new(place, was, "")],
                Change::InsertBefore(cards) | Change::InsertAfter(cards) => {
                    Vec::from_iter(cards.iter().map(|now| ChangedCard::new(place, "", now)))
                }
            }
        };
        change.edits.iter().flat_map(of_edit).collect()
    }

    fn write_change(&self, change: &Candidate, lead: &str, out: &mut dyn Write) -> io::Result<()> {
        let cards = self.changed_cards(change);
        let column = cards.first().map_or(0, |card| card.column);
        let column = if column > 0 {
            format!(":{column}")
        } else {
            String::new()
        };
        let (place, slip) = (change.edits[0].place.to_string(), change.slip.description());
        writeln!(out, "{lead}{}{column}: {slip}", printable(&place))?;
        for ChangedCard {
            column, was, now, ..
        } in cards
        {
            for (label, text) in [("was", was), ("now", now)] {
                let text = if text.is_empty() { "(no card)" } else { text };
                writeln!(out, "    {label} {}", printable(text))?;
            }
            if column > 0 && change.slip != Slip::SwappedCards {
                writeln!(out, "        {:>column$}", "^")?;
            }
        }
        Ok(())
    }

    fn write_proposal(&self, number: usize, it: &Proposal, out: &mut dyn Write) -> io::Result<()> {
        self.write_change(&it.change, &format!("\nProposal {number}: "), out)?;
        let gain = match it.lines_gained {
            1 => "1 more line matches".to_owned(),
            gain @ 2.. => format!("{gain} more lines match"),
            _ => "It helps only together with what follows".to_owned(),
        };
        let (matched, lines) = (it.lines_matched, self.progress.lines);
        writeln!(out, "  {gain}: {matched} of {lines}.")?;
        (it.rivals.iter())
            .try_for_each(|rival| self.write_change(rival, "  This does as well: ", out))
    }
}

/// `show` gives the text of a finding, with colour if the stream takes it.
pub fn write_report(
    repair: &Repair,
    show: &dyn Fn(&Diagnostic) -> String,
    out: &mut dyn Write,
) -> io::Result<()> {
    let lines = counted(repair.progress.lines, "line");
    let Some(departure) = &repair.departure else {
        return writeln!(
            out,
            "The run matches all {lines} of the printout. There is nothing to repair."
        );
    };
    writeln!(out, "{}", show(&departure.finding))?;
    for (number, proposal) in (1..).zip(&repair.proposals) {
        repair.write_proposal(number, proposal, out)?;
    }

    let changes = counted(repair.proposals.len(), "change");
    match &repair.remaining {
        None => writeln!(out, "\nWith {changes}, the run matches all {lines}.")?,
        Some(remaining) => {
            if repair.proposals.is_empty() {
                let matched = repair.lines_matched;
                writeln!(
                    out,
                    "\nNo change that was tried helps. The run matches {matched} of {lines}."
                )?;
            } else {
                writeln!(out, "\nWith {changes}, the run still departs:")?;
                writeln!(out, "{}", show(&remaining.finding))?;
            }
            for finding in &repair.findings()[1..] {
                writeln!(out, "\n{}", show(finding))?;
            }
        }
    }
    if !repair.proposals.is_empty() {
        writeln!(
            out,
            "A match is evidence and not proof: check each card against the page."
        )?;
    }
    Ok(())
}

/// One object a line: the proposals, then their rivals, then the places of dropped cards.
pub fn write_json(repair: &Repair, out: &mut dyn Write) -> io::Result<()> {
    let numbered = || (1..).zip(&repair.proposals);
    let chosen = numbered().map(|(number, it)| (number, it, &it.change));
    let rivals =
        numbered().flat_map(|(number, it)| it.rivals.iter().map(move |rival| (number, it, rival)));
    let proposals = chosen
        .chain(rivals)
        .filter_map(|(number, proposal, change)| {
            let mut cards = repair.changed_cards(change).into_iter();
            Some(JsonProposal {
                card: cards.next()?,
                lines_matched: proposal.lines_matched,
                lines_gained: proposal.lines_gained,
                slip: change.slip,
                number,
                more_cards: cards.collect(),
            })
        });
    let last = repair.proposals.last();
    let gaps = repair
        .remaining
        .iter()
        .flat_map(|remaining| &remaining.gaps);
    let gaps = gaps.map(|place| JsonProposal {
        card: ChangedCard::new(place, "", ""),
        lines_matched: last.map_or(repair.lines_matched, |last| last.lines_matched),
        lines_gained: 0,
        slip: Slip::DroppedCard,
        number: 0,
        more_cards: Vec::new(),
    });
    proposals
        .chain(gaps)
        .try_for_each(|object| writeln!(out, "{}", serde_json::to_string(&object)?))
}
