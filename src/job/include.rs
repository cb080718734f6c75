//! Stacks the user's files into one list, with each `$INCLUDE` followed by the cards that it names.

use std::collections::HashMap;
use std::iter::Peekable;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::alter::{self, Alteration};
use super::control::{self, ControlCard};
use super::library::{Folder, Found, Library};
use crate::card::Card;
use crate::diagnostic::Diagnostic;
use crate::forms::{Consumer, DeckFile, ReadOptions, Walk, deck_from_bytes, within_card_limit};
use crate::limits;
use crate::text::counted;
use crate::text::selection::Selection;

/// Looking for a file costs as much as this many cards, and counts so against their limit.
const INCLUDE_COST: usize = 20;
/// How many remarks before an `$INCLUDE` are shown when its file is missing.
const REMARKS_SHOWN: usize = 12;

/// One thing in the stacked stream.
#[derive(Clone)]
pub enum Item {
    Card(Card),
    /// A control card, with the folder in which its file names are looked up.
    Control(Card, ControlCard, Folder),
    /// A control card that could not be read.
    Refused(Card, Diagnostic),
    Finding(Diagnostic),
}

/// An item of one file. The file's own cards have their numbers, by which `$ALTER` can name them.
pub struct Numbered {
    pub number: Option<usize>,
    pub item: Item,
}

/// Follows the `$INCLUDE` cards of one stream.
pub struct Stacker<'a> {
    library: &'a Library,
    options: &'a ReadOptions,
    /// The files being read, outermost first.
    open: Vec<PathBuf>,
    known: HashMap<PathBuf, Rc<DeckFile>>,
    /// Cards passed over by ranges count too, since they were read.
    cards_seen: usize,
    /// The names that `$INCLUDE` cards gave in vain.
    pub missing_files: Vec<String>,
}

/// The cards of one file, numbered from `first`. Each finding follows its card, and so goes to that
/// card's job.
fn own_items(
    cards: &[Card],
    first: usize,
    findings: &[Diagnostic],
    folder: &Folder,
) -> Vec<Numbered> {
    let mut items: Vec<Numbered> = Vec::with_capacity(cards.len());
    let mut findings = findings.iter().peekable();
    for (at, card) in cards.iter().enumerate() {
        // The card before may make this one a heading, whatever it begins with.
        let is_control = card.is_control() && {
            let mut walk = Walk::default();
            let pair = cards[at.saturating_sub(1)..=at].iter();
            pair.map(|card| walk.pass(card)).last() == Some(Consumer::Supervisor)
        };
        let item = match is_control.then(|| control::parse(card)) {
            None => Item::Card(card.clone()),
            Some(Ok(control)) => Item::Control(card.clone(), control, folder.clone()),
            Some(Err(error)) => Item::Refused(card.clone(), error),
        };
        let number = Some(first + at);
        items.push(Numbered { number, item });
        while let Some(finding) = findings.next_if(|it| it.line() <= card.place.line) {
            items.push(Item::Finding(finding.clone()).into());
        }
    }
    items.extend(findings.map(|finding| Item::Finding(finding.clone()).into()));
    items
}

impl From<Item> for Numbered {
    fn from(item: Item) -> Numbered {
        Numbered { number: None, item }
    }
}

/// Takes the `$ALTER` cards that follow an `$INCLUDE`, each with its new cards. The control cards
/// among them go to `echoed`.
fn take_alterations(
    rest: &mut Peekable<impl Iterator<Item = Numbered>>,
    echoed: &mut Vec<Numbered>,
) -> Vec<Alteration> {
    let mut alterations: Vec<Alteration> = Vec::new();
    let mut is_open = false;
    while let Some(next) = rest.next_if(|next| match &next.item {
        Item::Control(_, control, _) => matches!(
            control,
            ControlCard::Alter(_) | ControlCard::EndAlter | ControlCard::Remark(_)
        ),
        Item::Card(_) | Item::Finding(_) => is_open,
        Item::Refused(..) => false,
    }) {
        match (next.item, alterations.last_mut()) {
            (Item::Card(mut card), Some(last)) => {
                card.is_alteration = true;
                last.new_items.push(Item::Card(card));
            }
            (finding @ Item::Finding(_), Some(last)) => last.new_items.push(finding),
            (item, _) => {
                match &item {
                    Item::Control(card, ControlCard::Alter(operands), _) => {
                        is_open = true;
                        alterations.push(Alteration {
                            card: card.clone(),
                            operands: operands.clone(),
                            new_items: Vec::new(),
                        });
                    }
                    Item::Control(_, ControlCard::EndAlter, _) => is_open = false,
                    _ => {}
                }
                echoed.push(item.into());
            }
        }
    }
    alterations
}

impl<'a> Stacker<'a> {
    pub fn new(library: &'a Library, options: &'a ReadOptions) -> Stacker<'a> {
        Stacker {
            library,
            options,
            open: Vec::new(),
            known: HashMap::new(),
            cards_seen: 0,
            missing_files: Vec::new(),
        }
    }

    /// The items of a file that the user has named. An error means that there are too many cards.
    pub fn stack(
        &mut self,
        file: &Path,
        cards: &[Card],
        findings: &[Diagnostic],
    ) -> Result<Vec<Item>, Diagnostic> {
        self.open = Vec::from_iter(self.library.files.entry(file).map(|it| it.real_path));
        let own = own_items(cards, 1, findings, &Folder::of_file(file));
        Ok(self.expand(own)?.into_iter().map(|it| it.item).collect())
    }

    /// Puts the included cards, as altered, after each `$INCLUDE` of one file.
    fn expand(&mut self, own: Vec<Numbered>) -> Result<Vec<Numbered>, Diagnostic> {
        self.count(own.len(), &own)?;
        if !own.iter().any(|it| matches!(it.item, Item::Control(..))) {
            return Ok(own);
        }
        let mut items: Vec<Numbered> = Vec::with_capacity(own.len());
        let mut remarks: Vec<String> = Vec::new();
        let mut rest = own.into_iter().peekable();
        while let Some(next) = rest.next() {
            let Item::Control(card, control, folder) = &next.item else {
                remarks.clear();
                items.push(next);
                continue;
            };
            let (card, control, folder) = (card.clone(), control.clone(), folder.clone());
            items.push(next);
            let first_echoed = items.len();
            let mut following: Vec<Numbered> = Vec::new();
            match control {
                ControlCard::Include { file, range } => {
                    self.count(INCLUDE_COST, &items[first_echoed - 1..])?;
                    let alterations = take_alterations(&mut rest, &mut items);
                    following = match self.open_file(&file, range, &folder, &remarks) {
                        Ok((found, own)) => {
                            self.open.push(found.real_path);
                            let included = self.expand(own)?;
                            self.open.pop();
                            alter::apply(&file, included, alterations)
                        }
                        Err(error) => vec![Item::Finding(control::blame(&card, error)).into()],
                    };
                    remarks.clear();
                }
                ControlCard::Alter(_) => {
                    let error = Diagnostic::error("bad-alter", "this $ALTER has no deck to alter")
                        .help("put it straight after the $INCLUDE of that deck, or another $ALTER");
                    following.push(Item::Finding(control::blame(&card, error)).into());
                }
                _ => {}
            }
            for echoed in &items[first_echoed - 1..] {
                match &echoed.item {
                    Item::Control(_, ControlCard::Remark(text), _) if !text.is_empty() => {
                        remarks.push(text.clone());
                    }
                    _ => remarks.clear(),
                }
            }
            // The numbers of another file's cards mean nothing in this one.
            following.iter_mut().for_each(|it| it.number = None);
            items.append(&mut following);
        }
        Ok(items)
    }

    fn count(&mut self, cards: usize, items: &[Numbered]) -> Result<(), Diagnostic> {
        self.cards_seen += cards;
        within_card_limit(self.cards_seen).map_err(|error| match items.last().map(|it| &it.item) {
            Some(Item::Card(card) | Item::Control(card, ..)) => error.at(card.place.clone()),
            _ => error,
        })
    }

    /// The items of the file that an `$INCLUDE` names.
    fn open_file(
        &mut self,
        name: &str,
        range: Option<Selection>,
        folder: &Folder,
        remarks: &[String],
    ) -> Result<(Found, Vec<Numbered>), Diagnostic> {
        let found = self
            .library
            .find(name, folder)?
            .ok_or_else(|| self.missing(name, remarks))?;
        let deck = self.read(name, &found)?;
        let Some(range) = range else {
            let own = own_items(&deck.cards, 1, &deck.findings, &found.folder);
            return Ok((found, own));
        };
        let cards = range.all_of(&deck.cards).ok_or_else(|| {
            let all = counted(deck.cards.len(), "card");
            let message = format!("{} has only {all}", found.path.display());
            Diagnostic::error("bad-range", message)
                .help("correct the range, or check that it is the right file")
        })?;
        let lines = cards[0].place.line..=cards[cards.len() - 1].place.line;
        let mut findings = deck.findings.clone();
        self.cards_seen += findings.len();
        findings.retain(|finding| lines.contains(&finding.line()));
        let first = range.within(deck.cards.len(), "card")?.start + 1;
        let own = own_items(cards, first, &findings, &found.folder);
        Ok((found, own))
    }

    fn read(&mut self, name: &str, found: &Found) -> Result<Rc<DeckFile>, Diagnostic> {
        if self.open.contains(&found.real_path) {
            let message = format!("{name} includes itself, in a cycle of $INCLUDE cards");
            let error = Diagnostic::error("include-cycle", message);
            return Err(error.help("take out one card of the cycle"));
        }
        if self.open.len() >= limits::INCLUDE_DEPTH {
            let depth = limits::INCLUDE_DEPTH;
            let message = format!("$INCLUDE passes its depth limit of {depth} files");
            let error = Diagnostic::error("include-depth", message);
            return Err(error.help("include the files side by side"));
        }
        if !self.known.contains_key(&found.real_path) {
            let bytes = self.library.files.read_input(&found.path)?;
            let deck = deck_from_bytes(&found.path.to_string_lossy(), &bytes, self.options)?;
            self.known.insert(found.real_path.clone(), Rc::new(deck));
        }
        Ok(self.known[&found.real_path].clone())
    }

    /// The remark cards just before an `$INCLUDE` are the deck's own word on where the file is.
    fn missing(&mut self, name: &str, remarks: &[String]) -> Diagnostic {
        self.missing_files.push(name.to_owned());
        let names = self
            .library
            .folders
            .iter()
            .map(|it| it.display().to_string());
        let libraries = match &names.collect::<Vec<_>>()[..] {
            [] => "and no library folder is given".to_owned(),
            [only] => format!("nor in the library {only}"),
            several => format!("nor in the libraries {}", several.join(", ")),
        };
        let message = format!("{name} is not in the deck's folder, {libraries}");
        remarks[remarks.len().saturating_sub(REMARKS_SHOWN)..]
            .iter()
            .fold(Diagnostic::error("missing-file", message), Diagnostic::note)
            .help("give the folder that holds it with --library DIR, or in IPLV_LIBRARY")
    }
}
