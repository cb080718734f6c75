//! What a cell of print may be, and the search for the likeliest readings of several cells.
//!
//! All evidence is a cost: the natural logarithm of how much less likely it makes a reading.

use super::network::{ALPHABET, Costs};

/// A character that costs more than this is ruled out. So context never overrules a clear glyph.
pub const CLEAR: f32 = 9.0;
/// A cell keeps its costs in steps of this size.
const STEP: f32 = 1.0 / 16.0;
/// The search for readings keeps this many after each cell.
const BEAM: usize = 160;

/// The characters that one cell may hold, likeliest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    /// Each character with its cost in steps. An unused place holds the character 0.
    choices: [(u8, u8); 5],
    /// Whether it holds ink that no character accounts for, such as a pen's.
    pub is_marked: bool,
}

/// One way to read some cells.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub text: Vec<u8>,
    /// What the glyphs alone have against it.
    pub glyph_cost: f32,
    /// What the glyphs and the context together have against it.
    pub cost: f32,
}

impl Cell {
    pub const BLANK: Cell = Cell {
        choices: [(b' ', 0), (0, 0), (0, 0), (0, 0), (0, 0)],
        is_marked: false,
    };

    pub fn new(costs: &Costs, is_marked: bool) -> Cell {
        let mut ranked: Vec<(u8, f32)> = ALPHABET
            .iter()
            .copied()
            .zip(costs.iter().copied())
            .collect();
        ranked.sort_by(|a, b| a.1.total_cmp(&b.1));
        let choices =
            std::array::from_fn(
                |rank| match (ranked[rank].0, ranked[rank].1 - ranked[0].1) {
                    (character, cost) if rank == 0 || cost <= CLEAR => {
                        (character, (cost / STEP) as u8)
                    }
                    _ => (0, 0),
                },
            );
        Cell { choices, is_marked }
    }

    pub fn choices(&self) -> impl Iterator<Item = (u8, f32)> {
        let used = self.choices.iter().take_while(|choice| choice.0 != 0);
        used.map(|&(character, steps)| (character, f32::from(steps) * STEP))
    }

    pub fn likeliest(&self) -> u8 {
        self.choices[0].0
    }

    /// What it costs to read the cell as a character.
    pub fn cost(&self, character: u8) -> f32 {
        self.choices()
            .find(|choice| choice.0 == character)
            .map_or(CLEAR, |choice| choice.1)
    }

    /// How much the second choice costs.
    pub fn margin(&self) -> f32 {
        self.choices().nth(1).map_or(CLEAR, |choice| choice.1)
    }

    /// Whether it holds a letter or a digit that no mere mark would pass for.
    pub fn is_solid(&self) -> bool {
        self.likeliest().is_ascii_alphanumeric() && self.cost(b' ') > 6.0
    }

    pub fn is_surely_blank(&self) -> bool {
        self.choices == Cell::BLANK.choices
    }
}

/// The readings of some cells, likeliest first, given what the context has against each text.
/// There is always at least one.
pub fn candidates(cells: &[Cell], context: impl Fn(&[u8]) -> f32) -> Vec<Candidate> {
    let mut texts: Vec<(Vec<u8>, f32)> = vec![(Vec::new(), 0.0)];
    for cell in cells {
        if cell.margin() >= CLEAR {
            texts
                .iter_mut()
                .for_each(|(text, _)| text.push(cell.likeliest()));
            continue;
        }
        let extended = texts.iter().flat_map(|(text, cost)| {
            cell.choices()
                .map(move |(character, more)| ([text, &[character][..]].concat(), cost + more))
        });
        texts = extended.collect();
        texts.sort_by(|a, b| a.1.total_cmp(&b.1));
        texts.truncate(BEAM);
    }
    let weigh = |(text, glyph_cost): (Vec<u8>, f32)| Candidate {
        cost: glyph_cost + context(&text),
        glyph_cost,
        text,
    };
    let mut candidates: Vec<Candidate> = texts.into_iter().map(weigh).collect();
    candidates.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    candidates
}
