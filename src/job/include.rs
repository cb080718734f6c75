//! Stacks the user's files in the hopper, with each `$INCLUDE` followed by the cards that it names.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::control::{self, ControlCard};
use super::folders::{self, Folder, Found};
use crate::card::Card;
use crate::card::read::{Deck, ReadOptions, read_deck, within_card_limit};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::text::counted;
use crate::text::selection::Selection;

pub enum Item {
    Card(Card),
    /// With the folder in which its file names are looked up.
    Control(Card, ControlCard, Folder),
    /// A control card that could not be read.
    Refused(Card, Diagnostic),
    Finding(Diagnostic),
}

struct Stacker<'a> {
    library: Option<&'a Path>,
    options: &'a ReadOptions,
    items: Vec<Item>,
    /// The files being read, outermost first.
    open: Vec<PathBuf>,
    known: HashMap<PathBuf, Rc<Deck>>,
    /// Cards passed over by ranges count too, since they were read.
    cards_seen: usize,
}

/// An error means that a file of the user's is unreadable, or that there are too many cards.
pub fn stack(
    files: &[PathBuf],
    library: Option<&Path>,
    options: &ReadOptions,
) -> Result<Vec<Item>, Diagnostic> {
    let mut stacker = Stacker {
        library,
        options,
        items: Vec::new(),
        open: Vec::new(),
        known: HashMap::new(),
        cards_seen: 0,
    };
    for file in files {
        let deck: Deck = read_deck(file, options)?;
        stacker.open = file.canonicalize().into_iter().collect();
        stacker.add(
            deck.cards.into_iter(),
            &deck.findings,
            &Folder::of_file(file),
        )?;
    }
    Ok(stacker.items)
}

impl Stacker<'_> {
    fn add(
        &mut self,
        cards: impl Iterator<Item = Card>,
        findings: &[Diagnostic],
        folder: &Folder,
    ) -> Result<(), Diagnostic> {
        // Each finding goes with its card, and so to that card's job.
        let mut findings = findings.iter().peekable();
        for card in cards {
            let line: u32 = card.place.line;
            self.count(1, &card)?;
            self.add_card(card, folder)?;
            while let Some(finding) = findings.next_if(|finding| finding.line() <= line) {
                self.items.push(Item::Finding(finding.clone()));
            }
        }
        self.items.extend(findings.cloned().map(Item::Finding));
        Ok(())
    }

    fn count(&mut self, cards: usize, at: &Card) -> Result<(), Diagnostic> {
        self.cards_seen += cards;
        within_card_limit(self.cards_seen).map_err(|error| error.at(at.place.clone()))
    }

    fn add_card(&mut self, card: Card, folder: &Folder) -> Result<(), Diagnostic> {
        if !card.is_control() {
            self.items.push(Item::Card(card));
            return Ok(());
        }
        match control::parse(&card) {
            Err(error) => self.items.push(Item::Refused(card, error)),
            Ok(control) => {
                self.items
                    .push(Item::Control(card.clone(), control.clone(), folder.clone()));
                if let ControlCard::Include { file, range } = control {
                    // Looking for a file costs as much as many cards.
                    self.count(20, &card)?;
                    match self.open_file(&file, folder) {
                        Ok((found, deck)) => self.include(&card, &found, &deck, range)?,
                        Err(error) => self.refuse(&card, error),
                    }
                }
            }
        }
        Ok(())
    }

    fn refuse(&mut self, card: &Card, error: Diagnostic) {
        self.items.push(Item::Finding(control::blame(card, error)));
    }

    fn include(
        &mut self,
        card: &Card,
        found: &Found,
        deck: &Deck,
        range: Option<Selection>,
    ) -> Result<(), Diagnostic> {
        let wanted: Option<&[Card]> = match range {
            Some(range) => range.all_of(&deck.cards),
            None => Some(&deck.cards),
        };
        let Some(cards) = wanted else {
            let all: String = counted(deck.cards.len(), "card");
            let message: String = format!("{} has only {all}", found.path.display());
            self.refuse(
                card,
                Diagnostic::error("bad-range", message)
                    .mend("correct the range, or check that it is the right file"),
            );
            return Ok(());
        };
        let lines = cards.first().map_or(0, |card| card.place.line)
            ..=cards.last().map_or(0, |card| card.place.line);
        let is_wanted = |finding: &&Diagnostic| range.is_none() || lines.contains(&finding.line());
        let findings: Vec<Diagnostic> = deck.findings.iter().filter(is_wanted).cloned().collect();
        self.count(deck.findings.len(), card)?;
        self.open.push(found.real_path.clone());
        self.add(cards.iter().cloned(), &findings, &found.folder)?;
        self.open.pop();
        Ok(())
    }

    fn open_file(&mut self, name: &str, folder: &Folder) -> Result<(Found, Rc<Deck>), Diagnostic> {
        let folders: Vec<Folder> = std::iter::once(folder.clone())
            .chain(self.library.map(Folder::new))
            .collect();
        let found: Found = folders::find(name, &folders)?.ok_or_else(|| self.missing(name))?;
        if self.open.contains(&found.real_path) {
            let error = Diagnostic::error(
                "include-cycle",
                format!("{name} includes itself, in a cycle of $INCLUDE cards"),
            );
            return Err(error.mend("take out one card of the cycle"));
        }
        if self.open.len() >= limits::INCLUDE_DEPTH {
            let message: String = format!(
                "$INCLUDE passes its depth limit of {} files",
                limits::INCLUDE_DEPTH
            );
            return Err(
                Diagnostic::error("include-depth", message).mend("include the files side by side")
            );
        }
        if !self.known.contains_key(&found.real_path) {
            // A file that is named `-` is not standard input.
            let path: PathBuf = if found.path == Path::new("-") {
                Path::new(".").join("-")
            } else {
                found.path.clone()
            };
            let deck: Deck = read_deck(&path, self.options)?;
            self.known.insert(found.real_path.clone(), Rc::new(deck));
        }
        let deck: Rc<Deck> = self.known[&found.real_path].clone();
        Ok((found, deck))
    }

    /// The remark cards just before an `$INCLUDE` are the deck's own word on where the file is.
    fn missing(&self, name: &str) -> Diagnostic {
        let library: String = match self.library {
            Some(library) => format!("nor in the library {}", library.display()),
            None => "and no library folder is given".to_owned(),
        };
        let remark = |item: &Item| match item {
            Item::Control(_, ControlCard::Remark(remark), _) if !remark.is_empty() => {
                Some(remark.clone())
            }
            _ => None,
        };
        let remarks: Vec<String> = self
            .items
            .iter()
            .rev()
            .skip(1)
            .take(12)
            .map_while(remark)
            .collect();
        let error = Diagnostic::error(
            "missing-file",
            format!("{name} is not in the deck's folder, {library}"),
        );
        remarks
            .into_iter()
            .rev()
            .fold(error, Diagnostic::note)
            .mend("give the folder that holds it with --library DIR, or in IPLV_LIBRARY")
    }
}
