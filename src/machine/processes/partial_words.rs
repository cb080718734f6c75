//! Partial word processes, J190 to J197 (manual 23.0).

use super::Done;
use crate::machine::Machine;
use crate::storage::{Address, Expected, Fault, Symb, Word};

/// One of the four parts of a standard word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WordPart {
    P,
    Q,
    Symb,
    Link,
}

pub fn j190_to_j193_input_part(machine: &mut Machine, part: WordPart) -> Done {
    let mut cells = machine.cells();
    let word = cells.word(cells.input_name()?);
    let output = match part {
        WordPart::P => Symb::internal(Address(u32::from(word.p()))),
        WordPart::Q => Symb::internal(Address(u32::from(word.q()))),
        WordPart::Symb => machine.storage.symb_for(word.address()),
        WordPart::Link => machine.storage.symb_for(word.link()),
    };
    machine.cells().output(1, output)
}

pub fn j194_to_j197_set_part(machine: &mut Machine, part: WordPart) -> Done {
    let mut cells = machine.cells();
    let [cell, value] = cells.inputs()?.map(Symb::address);
    if matches!(part, WordPart::P | WordPart::Q) && value.0 > 7 {
        return Err(Fault::NotA(Expected::Prefix, value));
    }
    cells.discard(2)?;
    let word = *cells.writable(cell)?;
    let word = match part {
        WordPart::P => Word::new(value.0 as u8, word.q(), word.address(), word.link()),
        WordPart::Q => word.with_q(value.0 as u8),
        WordPart::Symb => Word::new(word.p(), word.q(), value, word.link()),
        WordPart::Link => word.with_link(value),
    };
    // These processes take standard words, whatever Q they leave (manual 23.0).
    machine.storage.set_standard_word(cell, word);
    Ok(())
}
