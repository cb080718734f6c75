//! Turns a change of cards into a change of a few words, so that a trial need not load the deck.
//!
//! Each card keeps its cell. A real load would move some addresses, which few programs can tell.

use std::collections::BTreeMap;

use super::assembly::{
    ADDED, Assembly, EMPTY, Placed, STRANGE_SYMBOL, Structure, starts_structure,
};
use super::survey::Survey;
use super::version::Splice;
use crate::card::{Contents, Statement, WordCard};
use crate::storage::{Address, Storage, Word};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct NewWord {
    cell: Address,
    /// Both are in the form of [`Word::to_bytes`].
    old: Option<[u8; 8]>,
    new: [u8; 8],
    role: WordRole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum WordRole {
    Standard,
    Term,
    TermInList,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Patch {
    /// The first cycle at which any of the words is used.
    pub cycle: u64,
    words: Vec<NewWord>,
}

pub enum Assembled {
    /// The patch, and how plausible its local symbols are.
    Patch(Patch, f64),
    /// The change cannot matter before the departure, or cannot be right.
    Useless,
    NeedsLoader,
}

impl Assembly {
    /// `words` has what each new card of the splice says, or `None` for a comment.
    pub fn patch(&self, splice: &Splice, words: &[Option<WordCard>], survey: &Survey) -> Assembled {
        let Some((structure, changed)) = self.changed_structure(splice, words) else {
            return Assembled::NeedsLoader;
        };
        let traces = &survey.traces;
        if (traces[structure.cards.clone()].iter()).all(|trace| trace.used.is_none()) {
            return Assembled::Useless;
        }
        if !structure.is_patchable {
            return Assembled::NeedsLoader;
        }
        let Some(assembled) = self.assemble(structure, &changed, &survey.last.machine.storage)
        else {
            return Assembled::Useless;
        };

        let (mut first_use, mut words) = (u64::MAX, Vec::new());
        let mut plausibility = 1.0;
        for (index, (placed, &word)) in changed.iter().zip(&assembled).enumerate() {
            let trace = placed.card.map(|card| &traces[card]);
            let old = trace.and_then(|trace| Some(trace.loaded?.1));
            if old == Some(word) {
                continue;
            }
            if let Some((used, old)) = trace.and_then(|trace| trace.used).zip(old) {
                first_use = first_use.min(used.first_telling(old, word).unwrap_or(u64::MAX));
            }
            if [word.address(), word.link()].contains(&EMPTY) {
                plausibility = STRANGE_SYMBOL;
            }
            let is_linked_to = index > 0 && assembled[index - 1].link() == placed.cell;
            words.push(NewWord {
                cell: placed.cell,
                old: old.map(Word::to_bytes),
                new: word.to_bytes(),
                role: match placed.word.contents {
                    Contents::Term(_) if is_linked_to => WordRole::TermInList,
                    Contents::Term(_) => WordRole::Term,
                    _ => WordRole::Standard,
                },
            });
        }
        match first_use {
            u64::MAX => Assembled::Useless,
            cycle => Assembled::Patch(Patch { cycle, words }, plausibility),
        }
    }

    /// The words of the one structure that a splice changes, if its head keeps its NAME and place.
    fn changed_structure(
        &self,
        splice: &Splice,
        words: &[Option<WordCard>],
    ) -> Option<(&Structure, Vec<Placed>)> {
        let is_addition = splice.new.first().is_some_and(|card| card.0.is_none());
        let structure = self.structure_at(splice.old.start.checked_sub(is_addition.into())?)?;
        let is_before = |placed: &&Placed| placed.card < Some(splice.old.start);
        let mut changed = Vec::from_iter(structure.words.iter().filter(is_before).copied());
        for (&(card, _), word) in splice.new.iter().zip(words) {
            // A card that is added at the end of a structure goes in before the next one's head.
            if is_addition && card >= Some(structure.cards.end) && splice.old.len() == 1 {
                break;
            }
            let Some(word) = *word else { continue };
            let old = structure.words.iter().find(|placed| placed.card == card);
            let (card, cell) = old.map_or((None, ADDED), |old| (old.card, old.cell));
            changed.push(Placed { card, cell, word });
        }
        let is_after = |placed: &&Placed| placed.card >= Some(splice.old.end);
        changed.extend(structure.words.iter().filter(is_after));

        let (head, rest) = changed.split_first()?;
        let old_head = structure.words[0];
        let is_within = |card: usize| {
            structure.cards.contains(&card)
                || matches!(
                    self.statements[card].1,
                    Some(Statement::Comment | Statement::Blank)
                )
        };
        let is_sound = (is_addition && splice.old.len() == 1 || splice.old.clone().all(is_within))
            && (head.card, head.word.name) == (old_head.card, old_head.word.name)
            && !rest.iter().any(|placed| starts_structure(&placed.word))
            && rest.iter().filter(|placed| placed.cell == ADDED).count() < 2;
        is_sound.then_some((structure, changed))
    }
}

impl Patch {
    /// Whether the words are still as they were loaded.
    pub fn fits(&self, storage: &Storage) -> bool {
        let is_intact = |word: &NewWord| {
            word.old
                .is_none_or(|old| storage.word(word.cell).to_bytes() == old)
        };
        self.words.iter().all(is_intact)
    }

    /// Changes the words. It fails only if available space has no cell for a new one.
    pub fn apply(&self, storage: &mut Storage) -> Option<()> {
        let mut taken = BTreeMap::new();
        let mut real = |cell: Address, storage: &mut Storage| match (cell, taken.get(&cell)) {
            (_, Some(&real)) => Some(real),
            (ADDED | EMPTY, None) => {
                let real = storage.cells().take(Word::EMPTY).ok()?;
                taken.insert(cell, real);
                Some(real)
            }
            _ => Some(cell),
        };
        for new in &self.words {
            let (cell, word) = (real(new.cell, storage)?, Word::from_bytes(new.new));
            let (symb, link) = (real(word.address(), storage)?, real(word.link(), storage)?);
            let word = Word::new(word.p(), word.q(), symb, link);
            match new.role {
                WordRole::Standard => storage.set_standard_word(cell, word),
                WordRole::TermInList => storage.set_term_in_list(cell, word),
                WordRole::Term => storage.set_word(cell, word),
            }
        }
        Some(())
    }
}
