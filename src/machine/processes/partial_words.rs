//! Partial word processes, J190 to J197 (manual 23.0).

use super::Done;
use crate::machine::Machine;
use crate::storage::{Address, Expected, Fault, Symb, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    P,
    Q,
    Symb,
    Link,
}

pub fn j190_to_j193_input_part(machine: &mut Machine, part: Part) -> Done {
    let mut cells = machine.storage.cells();
    let word = cells.word(cells.input_name()?);
    let output = match part {
        Part::P => Symb::internal(Address(u32::from(word.p()))),
        Part::Q => Symb::internal(Address(u32::from(word.q()))),
        Part::Symb => machine.storage.symb_for(word.address()),
        Part::Link => machine.storage.symb_for(word.link()),
    };
    machine.storage.cells().output(1, output)
}

pub fn j194_to_j197_set_part(machine: &mut Machine, part: Part) -> Done {
    let mut cells = machine.storage.cells();
    let [cell, value] = cells.inputs()?.map(Symb::address);
    if matches!(part, Part::P | Part::Q) && value.0 > 7 {
        return Err(Fault::NotA(Expected::Prefix, value));
    }
    cells.discard(2)?;
    let word = cells.writable(cell)?;
    *word = match part {
        Part::P => Word::new(value.0 as u8, word.q(), word.address(), word.link()),
        Part::Q => word.with_q(value.0 as u8),
        Part::Symb => Word::new(word.p(), word.q(), value, word.link()),
        Part::Link => word.with_link(value),
    };
    // These processes take standard words, whatever Q they leave (manual 23.0).
    let word = *word;
    machine.storage.bench.terms.note_standard(cell, word);
    Ok(())
}
