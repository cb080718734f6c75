//! Block handling processes, J171 to J176 (manual 17.0).
//!
//! A block on tape is one record: `IPLV BLOCK`, a 16-bit format version, a CRC-32 of the rest, the
//! control word and the block's words. All are little-endian, and a word is eight bytes.

use super::Done;
use super::read_write::found;
use crate::card::{Region, Symbol};
use crate::device::{Record, Tape};
use crate::diagnostic::Diagnostic;
use crate::machine::{Machine, Stop};
use crate::storage::{Address, Expected, Fault, Symb, Word, control_word, map};

/// With its format version, 1.
const LABEL: &[u8; 12] = b"IPLV BLOCK\x01\x00";
/// The most words that a record of a .tap file can hold.
const LARGEST_BLOCK: u32 = 2_000_000;

pub fn j171_return_unused_regionals(machine: &mut Machine) -> Done {
    let storage = &mut machine.storage;
    for block in storage.regions.reserved.clone() {
        block.for_each(|cell| storage.regions.set_used(Address(cell)));
    }
    let mut unused: Vec<Address> = Vec::new();
    let is_own = |region: &Region| {
        !region.is_system()
            && storage.is_declared(*region)
            && storage.region(*region).0 != map::DOLLAR_REGION
    };
    for region in Region::all().filter(is_own).collect::<Vec<Region>>() {
        let (origin, size) = storage.region(region);
        let is_used = |cell: &Address| storage.regions.is_used(*cell);
        let cells = (0..size).map(|number| origin.plus(number));
        let last_used = cells.clone().rfind(is_used);
        unused.extend(cells.filter(|cell| !is_used(cell)));
        let kept = last_used.map_or(0, |last| last.0 + 1 - origin.0);
        storage.define_region(region, origin, kept);
    }
    // Regions may overlap, and a second J171 must not return the same cells.
    unused.sort_unstable();
    unused.dedup();
    unused
        .iter()
        .for_each(|&cell| storage.regions.set_used(cell));
    storage.regions.space = storage.regions.space.saturating_add(unused.len() as u32);
    storage.work += 8 * storage.regions.used.len() as u64;
    storage.cells().give_to_end(&unused)
}

/// The origin and size of the block (0). H5 is minus if it is none.
fn block_input(machine: &mut Machine, sets_h5: bool) -> Result<(Address, u32), Fault> {
    let name = machine.cells().input_name()?;
    let block = machine.storage.block(name).filter(|&(_, size)| size > 0);
    if sets_h5 {
        machine.cells().set_h5(block.is_some());
    }
    let (origin, size) = block.ok_or(Fault::NotA(Expected::Block, name))?;
    machine.add_work(4 * size as usize);
    Ok((origin, size))
}

pub fn j172_make_block_into_list(machine: &mut Machine) -> Done {
    let (origin, size) = block_input(machine, false)?;
    if map::is_system(origin) {
        return Err(Fault::Protected(origin));
    }
    for offset in 0..size {
        let cell = origin.plus(offset);
        let link = (offset + 1 < size).then_some(cell.plus(1));
        let word = machine
            .storage
            .word(cell)
            .with_link(link.unwrap_or_default());
        machine.storage.set_standard_word(cell, word);
    }
    let head = machine.storage.symb_for(origin);
    machine.cells().output(1, head)
}

fn write_tape(machine: &mut Machine) -> Result<&mut Tape, Stop> {
    let unit = machine.unit(map::WRITE_UNIT)?;
    Ok(machine.devices.needed_tape(unit)?)
}

fn words_of(record: &[u8]) -> Option<Vec<Word>> {
    let (checksum, bytes) = record.strip_prefix(LABEL)?.split_first_chunk::<4>()?;
    let (words, []) = bytes.as_chunks::<8>() else {
        return None;
    };
    (crc32fast::hash(bytes) == u32::from_le_bytes(*checksum))
        .then(|| words.iter().map(|&bytes| Word::from_bytes(bytes)).collect())
}

/// H5 is minus at the end of a file. A block that is not the one asked for is not read in.
pub fn j173_read_block(machine: &mut Machine) -> Result<(), Stop> {
    let (origin, size) = block_input(machine, true)?;
    let cells = machine.storage.words.len();
    let tape = write_tape(machine)?;
    let Some(record) = tape.read() else {
        machine.cells().set_h5(false);
        return Ok(machine.cells().discard(1)?);
    };
    let Some(words) = words_of(&record).filter(|words| words.iter().all(|it| it.fits(cells)))
    else {
        let record = tape.position();
        let what = format!("record {record} is not a whole block for a storage of this size");
        return Err(tape.damaged(&what).into());
    };
    machine.add_work(4 * words.len());
    let (&written_from, block) = words.split_first().unwrap_or((&Word::EMPTY, &[]));
    if written_from != Word::block_control(origin, size) || block.len() != size as usize {
        let mut cells = machine.cells();
        *cells.system(map::TAPE_CONTROL_WORD) = written_from;
        cells.set_h5(false);
        cells.output(1, Symb::internal(map::TAPE_CONTROL_WORD))?;
        return Err(Fault::WrongBlock.into());
    }
    machine.storage.words[origin.index()..][..block.len()].copy_from_slice(block);
    Ok(machine.cells().discard(1)?)
}

pub fn j174_write_block(machine: &mut Machine) -> Result<(), Stop> {
    let (origin, size) = block_input(machine, true)?;
    if size > LARGEST_BLOCK {
        let message = format!("a block on tape has at most {LARGEST_BLOCK} words");
        return Err(Diagnostic::error("tape-limit", message).into());
    }
    let block = &machine.storage.words[origin.index()..][..size as usize];
    let words = [&[Word::block_control(origin, size)], block].concat();
    let bytes: Vec<u8> = words.into_iter().flat_map(Word::to_bytes).collect();
    let record = [&LABEL[..], &crc32fast::hash(&bytes).to_le_bytes(), &bytes].concat();
    write_tape(machine)?.write(Record::Data(record.into()))?;
    Ok(machine.cells().discard(1)?)
}

pub fn j175_find_region_control_word(machine: &mut Machine) -> Result<(), Stop> {
    let cell = machine.cells().pop_name()?;
    match machine.storage.name(cell) {
        Symbol::Regional(region, _) => found(machine, Some(Symb::internal(control_word(region)))),
        _ => found(machine, None),
    }
}

/// A tape mark counts as a block. The tape stops at its load point and at its end.
pub fn j176_space_blocks(machine: &mut Machine) -> Result<(), Stop> {
    let mut cells = machine.cells();
    let blocks = cells.integer(cells.input_name()?)?;
    let tape = write_tape(machine)?;
    tape.seek(tape.position().saturating_add_signed(blocks as isize));
    Ok(machine.cells().discard(1)?)
}
