//! Finds where a run's axioms end and its list of theorems begins.
//!
//! Only blank lines part the two in print, and a transcription or a page break may hide those or
//! add others. So the theorems that the run goes on to attempt are evidence too.

use std::collections::HashMap;

use super::line::LogLine;
use super::{Attempt, Stated, is_statement, is_within};
use crate::listing::paper::PaperLine;

/// The statements that are listed before a run's first attempt.
#[derive(Default)]
pub struct Opening {
    listed: Vec<Listed>,
    /// The blank lines since the last statement, or `None` if a page has ended since then.
    blanks: Option<usize>,
    page: u32,
}

struct Listed {
    stated: Stated,
    blanks_before: Option<usize>,
}

impl Opening {
    pub fn take(&mut self, paper: &PaperLine, line: LogLine) {
        if std::mem::replace(&mut self.page, paper.page) != paper.page {
            self.blanks = None;
        }
        match line {
            LogLine::Blank => self.blanks = self.blanks.map(|count| count + 1),
            LogLine::PageNumber => self.blanks = None,
            LogLine::Other(entry) if is_statement(&entry) => self.listed.push(Listed {
                stated: Stated {
                    line: paper.number,
                    entry,
                },
                blanks_before: self.blanks.replace(0),
            }),
            _ => {}
        }
    }

    /// Whether enough is listed to open a run: an axiom and a theorem at least.
    pub fn is_a_list(&self) -> bool {
        self.listed.len() > 1
    }

    /// Takes back the last statement, which has turned out to be no part of a list.
    pub fn take_last(&mut self) -> Option<Stated> {
        Some(self.listed.pop()?.stated)
    }

    pub fn axioms(self, attempts: &[Attempt]) -> Vec<Stated> {
        let end = self.first_theorem(attempts);
        let axioms = self.listed.into_iter().take(end);
        axioms.map(|listed| listed.stated).collect()
    }

    fn first_theorem(&self, attempts: &[Attempt]) -> usize {
        // An axiom may be set as a theorem too; the later entry is then the theorem.
        let last_of_name: HashMap<&str, usize> = (self.listed.iter().zip(0..))
            .map(|(listed, index)| (listed.stated.entry.name.as_str(), index))
            .collect();
        // The formulas must agree too, since a slip can give a goal the name of an axiom.
        let attempted = attempts.iter().filter_map(|attempt| {
            let goal = &attempt.goal.entry;
            let index = *last_of_name.get(goal.name.as_str())?;
            is_within(2, &goal.text, &self.listed[index].stated.entry.text).then_some(index)
        });
        let first_attempted = attempted.min().unwrap_or(self.listed.len());

        let blanks = self.listed.iter().filter_map(|listed| listed.blanks_before);
        let usual = blanks.min();
        let follows_a_gap = |index: &usize| self.listed[*index].blanks_before > usual;
        (0..self.listed.len())
            .take(first_attempted + 1)
            .rfind(follows_a_gap)
            .filter(|_| !self.tops_a_page(first_attempted))
            .unwrap_or(first_attempted)
    }

    fn tops_a_page(&self, index: usize) -> bool {
        let listed = self.listed.get(index);
        listed.is_some_and(|listed| listed.blanks_before.is_none())
    }
}
