//! The cells that a program may preserve or restore through another cell, as with `41W0`.

use super::super::program::{Body, Program, ProgramWord, Referent, WordIndex, reachable};
use super::state::{Pushes, W_CELLS};
use crate::card::{Field, Region, Symbol, p};
use crate::machine::table::Flow;

/// The cells that such an instruction may reach. Before the run, we know only that it is one whose
/// name the program handles as a symbol.
#[derive(Default)]
pub struct Aliases {
    working_cells: Vec<usize>,
    pub has_h0: bool,
    /// For each structure, whether it has such an instruction or leads to a routine that has.
    is_affected: Vec<bool>,
}

impl Aliases {
    pub fn of(program: &Program) -> Aliases {
        let mut aliases = Aliases::default();
        let words = &program.words;
        let is_indirect = |word: &&ProgramWord| {
            word.reads_symb() && (word.does(p::RESTORE) || word.does(p::PRESERVE))
        };
        let mut callers = vec![Vec::new(); program.structures.len()];
        for (at, _, named) in program.references() {
            callers[words[named].structure].push(words[at].structure);
        }
        let indirect = words.iter().filter(is_indirect).map(|word| word.structure);
        aliases.is_affected = reachable(callers.len(), indirect, |at| callers[at].iter().copied());
        if !aliases.is_affected.contains(&true) {
            return aliases;
        }
        for (at, word) in program.words.iter().enumerate() {
            // A cell among routines is written like an instruction with no P or Q.
            let is_symbol = word.inputs_symb() || word.body == Body::Data || word.calls_symb();
            match word.symb.filter(|_| is_symbol) {
                Some(Symbol::H0) => aliases.has_h0 = true,
                Some(Symbol::Regional(Region::W, cell))
                    if (cell as usize) < W_CELLS && !is_for_generator(program, at) =>
                {
                    aliases.working_cells.push(cell as usize);
                }
                _ => {}
            }
        }
        aliases.working_cells.sort_unstable();
        aliases.working_cells.dedup();
        aliases
    }

    /// The counts at a word, without those of the cells that cannot be followed there.
    pub fn followed(&self, word: &ProgramWord, pushes: Pushes) -> Pushes {
        if self.is_affected[word.structure] {
            pushes.without(&self.working_cells)
        } else {
            pushes
        }
    }
}

/// Whether the word gives J17 the name of a W, which goes no further.
fn is_for_generator(program: &Program, at: WordIndex) -> bool {
    let process = match program.referent(at, Field::Link) {
        Referent::Word(next) => program.process(next, Field::Symb),
        _ => program.process(at, Field::Link),
    };
    process.is_some_and(|process| process.flow == Flow::SetsUpGenerator)
}
