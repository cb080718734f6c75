//! Accounts for every cell that was ever on available space.

use std::ops::Range;

use foldhash::{HashSet, HashSetExt};

use crate::machine::Machine;
use crate::storage::{Address, map};

#[derive(Debug)]
pub struct Census {
    pub free: usize,
    /// Neither free nor named by anything.
    pub lost: usize,
}

fn free_cells(machine: &Machine) -> Result<HashSet<Address>, String> {
    let mut free: HashSet<Address> = HashSet::new();
    for space in [map::H2, map::RESERVE] {
        let mut cell = machine.storage.word(space).link();
        while cell != Address::ZERO {
            if !free.insert(cell) {
                return Err(format!("cell {cell} is on available space twice"));
            }
            cell = machine.storage.word(cell).link();
        }
    }
    Ok(free)
}

/// The regional and system cells, but for blocks and lines, whose words may be anything.
fn standing_cells(machine: &Machine, pool: &Range<u32>) -> Vec<Address> {
    let storage = &machine.storage;
    let (line, size) = storage.block(map::STANDARD_LINE).unwrap();
    let mut blocks = storage.regions.reserved.clone();
    blocks.push(line.0..line.0 + size);
    (0..pool.start)
        .chain(map::END_OF_LOW_STORAGE.0..map::STRAY_CELLS.0)
        .filter(|cell| !blocks.iter().any(|block| block.contains(cell)))
        .map(Address)
        .filter(|cell| ![map::H2, map::RESERVE].contains(cell))
        .collect()
}

/// `pool` is available space as it was before loading, and `held` are cells that the test names.
/// It is an error for a cell to be free twice, or to be free and in a structure.
pub fn take_census(
    machine: &mut Machine,
    pool: &Range<u32>,
    held: &[Address],
) -> Result<Census, String> {
    machine.storage.cells().lift_quarantine();
    let free = free_cells(machine)?;
    let mut waiting = standing_cells(machine, pool);
    waiting.extend(held.iter().filter(|cell| pool.contains(&cell.0)));
    let mut reached: HashSet<Address> = HashSet::new();
    while let Some(cell) = waiting.pop() {
        let word = machine.storage.word(cell);
        if free.contains(&cell) || (pool.contains(&cell.0) && !reached.insert(cell)) {
            continue;
        }
        let is_instruction = machine.is_instruction(cell);
        if word.is_block_control() || (word.is_term() && !is_instruction) {
            continue;
        }
        let has_sublist = word.symb().is_local() && !is_instruction;
        if free.contains(&word.link()) || (has_sublist && free.contains(&word.address())) {
            return Err(format!(
                "cell {} leads into available space",
                machine.storage.name(cell)
            ));
        }
        waiting.extend(
            [word.address(), word.link()]
                .into_iter()
                .filter(|next| pool.contains(&next.0)),
        );
    }
    let is_lost = |cell: &Address| !free.contains(cell) && !reached.contains(cell);
    Ok(Census {
        free: free.len(),
        lost: pool.clone().map(Address).filter(is_lost).count(),
    })
}
