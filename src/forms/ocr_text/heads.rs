//! Keeps the running heads and page numbers of a scan, to report them at the end.

use std::collections::HashMap;

use super::PageLine;
use crate::forms::DeckBuilder;
use crate::forms::furniture::{doubt, left_out, wording};

/// The lines left out, kept so that none goes in silence.
#[derive(Default)]
pub struct LeftOut<'a> {
    pub page_numbers: Vec<&'a PageLine>,
    heads: HashMap<String, Vec<&'a PageLine>>,
}

impl<'a> LeftOut<'a> {
    pub fn add_head(&mut self, line: &'a PageLine) {
        let same = self.heads.entry(wording(&line.text)).or_default();
        same.push(line);
    }

    pub fn is_known_head(&self, line: &PageLine) -> bool {
        let wording = wording(&line.text);
        !wording.is_empty() && self.heads.contains_key(&wording)
    }

    pub fn report(self, builder: &mut DeckBuilder) {
        let mut heads: Vec<Vec<&PageLine>> = self.heads.into_values().collect();
        heads.sort_by_key(|lines| lines[0].number);
        let numbered = |line: &&'a PageLine| (line.number, line.text.as_str());
        let numbers = self.page_numbers.iter().map(numbered);
        left_out("a page number", numbers, builder);
        let lone_head = "a running head, but it stands only once";
        for lines in heads {
            match lines[..] {
                [line] => doubt(line.number, &line.text, lone_head, builder),
                _ => left_out("a running head", lines.iter().map(numbered), builder),
            }
        }
    }
}
