//! The generators of cells, J101 to J103 (manual 9.8).

use super::Done;
use super::generators::{begin, finish, present};
use crate::machine::Machine;
use crate::machine::control::{Cpu, Next, Resume};
use crate::storage::map::POSITIONS;
use crate::storage::{Address, Cells, Expected, Fault, Symb, Word};

/// The place that J101 has reached. The queue is a list of the heads met so far, in print order.
struct StructureWalk {
    queue: Address,
    /// The entry of the list being generated. The entries up to it are marked, or are empty.
    current: Address,
    last: Address,
    /// This is 0 once that list is done.
    next_cell: Address,
    /// Whether that cell is the list's own head, which lies under its mark and may be a data term.
    is_next_head: bool,
}

/// A word that stands for the one above a cell, which the subprocess may have erased.
fn word_above(is_head: bool) -> Word {
    if is_head {
        Word::PROCESSED
    } else {
        Word::EMPTY
    }
}

fn next_unless_term(cells: &mut Cells, cell: Address, word: Word, above: Word) -> Option<Address> {
    (!cells.is_term(cell, word, above)).then(|| cells.next(cell))?
}

impl StructureWalk {
    fn save(&self, cells: &mut Cells) -> Done {
        let next = if self.is_next_head {
            Symb::local(self.next_cell)
        } else {
            Symb::internal(self.next_cell)
        };
        let [queue, current, last] = [self.queue, self.current, self.last].map(Symb::internal);
        [queue, current, last, next]
            .into_iter()
            .try_for_each(|part| cells.push_on(POSITIONS, part))
    }

    fn take(cells: &mut Cells) -> Result<StructureWalk, Fault> {
        let next = cells.pop_from(POSITIONS)?;
        let mut part = || cells.pop_from(POSITIONS).map(Symb::address);
        Ok(StructureWalk {
            next_cell: next.address(),
            is_next_head: next.is_local(),
            last: part()?,
            current: part()?,
            queue: part()?,
        })
    }

    /// The next cell to generate, and whether it is a head.
    fn advance(&mut self, cells: &mut Cells) -> Result<Option<(Symb, bool)>, Fault> {
        if self.next_cell != Address::ZERO {
            let (cell, word) = (self.next_cell, cells.word(self.next_cell));
            if word.symb().is_local() {
                cells.insert_after(self.last, word.symb())?;
                self.last = cells.word(self.last).link();
            }
            let above = word_above(std::mem::take(&mut self.is_next_head));
            self.next_cell = next_unless_term(cells, cell, word, above).unwrap_or_default();
            return Ok(Some((Symb::internal(cell), false)));
        }
        while let Some(entry) = cells.next(self.current) {
            cells.add_work(1)?;
            self.current = entry;
            let head = cells.word(entry).symb();
            if cells.word(head.address()).is_marked_processed() {
                cells.cell(entry).set_symb(Symb::ZERO);
                continue;
            }
            cells.mark_processed(head.address())?;
            self.next_cell = cells.word(head.address()).link();
            self.is_next_head = true;
            return Ok(Some((head, true)));
        }
        Ok(None)
    }

    fn remove_marks(&self, cells: &mut Cells) -> Done {
        let mut entry = self.queue;
        while entry != self.current {
            cells.add_work(1)?;
            entry = cells.word(entry).link();
            let head = cells.word(entry).address();
            let mark = cells.word(head);
            if mark.is_marked_processed() && mark.link().ends_list() {
                // The subprocess has erased the list, and left its head to the generator.
                cells.erase_cell(head)?;
            } else if mark.is_marked_processed() {
                cells.restore(head)?;
            }
        }
        cells.erase_list(self.queue)
    }
}

pub fn j101_generate_structure(machine: &mut Machine) -> Result<Next, Fault> {
    let mut cpu = machine.cpu();
    begin(&mut cpu)?;
    let main = cpu.cells.system(POSITIONS).symb();
    let last = cpu.cells.take(Word::holding(main, Address::ZERO))?;
    let queue = cpu.cells.take(Word::holding(Symb::ZERO, last))?;
    let walk = StructureWalk {
        queue,
        current: queue,
        last,
        next_cell: Address::ZERO,
        is_next_head: false,
    };
    next_of_structure(&mut cpu, walk, true)
}

pub fn resume_j101(cpu: &mut Cpu) -> Result<Next, Fault> {
    cpu.stay_on_level();
    let walk = StructureWalk::take(&mut cpu.cells)?;
    next_of_structure(cpu, walk, cpu.cells.h5())
}

fn next_of_structure(
    cpu: &mut Cpu,
    mut walk: StructureWalk,
    is_wanted: bool,
) -> Result<Next, Fault> {
    if is_wanted && let Some((cell, is_head)) = walk.advance(&mut cpu.cells)? {
        walk.save(&mut cpu.cells)?;
        return present(cpu, cell, is_head, Resume::J101);
    }
    walk.remove_marks(&mut cpu.cells)?;
    finish(cpu, is_wanted)
}

/// POSITIONS holds the cells still to come, above a 0. A list cell is told from a head by its Q.
pub fn j102_generate_tree(machine: &mut Machine) -> Result<Next, Fault> {
    let mut cpu = machine.cpu();
    begin(&mut cpu)?;
    let main = cpu.cells.system(POSITIONS).symb();
    cpu.cells.system(POSITIONS).overwrite_symb(Symb::ZERO);
    present_of_tree(&mut cpu, main, true)
}

pub fn resume_j102(cpu: &mut Cpu) -> Result<Next, Fault> {
    cpu.stay_on_level();
    let is_wanted = cpu.cells.h5();
    while !cpu.cells.system(POSITIONS).symb().is_zero() {
        cpu.cells.add_work(1)?;
        let cell = cpu.cells.pop_from(POSITIONS)?;
        if is_wanted {
            return present_of_tree(cpu, cell, cell.is_local());
        }
    }
    finish(cpu, is_wanted)
}

/// Finds what follows a cell first, so that the subprocess may erase it. A private termination
/// cell is erased here, since no subprocess would ever see it.
fn present_of_tree(cpu: &mut Cpu, cell: Symb, is_head: bool) -> Result<Next, Fault> {
    let word = cpu.cells.word(cell.address());
    if let Some(next) = next_unless_term(&mut cpu.cells, cell.address(), word, word_above(is_head))
    {
        cpu.cells.push_on(POSITIONS, Symb::internal(next))?;
    }
    if word.symb().is_local() && !word.symb().is_zero() {
        cpu.cells.push_on(POSITIONS, word.symb())?;
    }
    present(cpu, cell, is_head, Resume::J102)
}

/// POSITIONS holds the cell just generated, above the block's last.
pub fn j103_generate_block(machine: &mut Machine) -> Result<Next, Fault> {
    let [_, block] = machine.cells().inputs()?;
    let found = machine.storage.block(block.address());
    let (origin, size) = found.ok_or(Fault::NotA(Expected::Block, block.address()))?;
    let mut cpu = machine.cpu();
    begin(&mut cpu)?;
    let before = Address(origin.0 - 1);
    cpu.cells
        .system(POSITIONS)
        .overwrite_symb(Symb::internal(before.plus(size)));
    cpu.cells.push_on(POSITIONS, Symb::internal(before))?;
    next_of_block(&mut cpu, true)
}

pub fn resume_j103(cpu: &mut Cpu) -> Result<Next, Fault> {
    cpu.stay_on_level();
    next_of_block(cpu, cpu.cells.h5())
}

fn next_of_block(cpu: &mut Cpu, is_wanted: bool) -> Result<Next, Fault> {
    let done = cpu.cells.pop_from(POSITIONS)?.address();
    if !is_wanted || done >= cpu.cells.system(POSITIONS).address() {
        return finish(cpu, is_wanted);
    }
    cpu.cells.push_on(POSITIONS, Symb::internal(done.plus(1)))?;
    // With Q = 0, J130 and J134 go by whether a region covers the cell.
    present(cpu, Symb::regional(done.plus(1)), true, Resume::J103)
}
