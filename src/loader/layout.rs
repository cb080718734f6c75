//! Lays out regions, blocks and available space from the type-2 and type-3 cards (manual 18.2, 18.3).

use std::ops::Range;

use super::places::regional_cell;
use super::taken::Taken;

use crate::card::{BlockCard, BlockKind, Card, Field, RegionCard, Statement, Symbol};
use crate::device::Devices;
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::storage::{Address, Storage, Word, map};

const LOW: Range<u32> = map::FIRST_CELL.0..map::END_OF_LOW_STORAGE.0;
const HIGH: Range<u32> = map::HIGH_STORAGE.0..map::HIGH_STORAGE.0 + limits::RESERVED_CELLS;

/// The division of storage into regions, blocks and available space, while it is being made.
pub struct Layout {
    taken: Taken,
    /// Where the search for room starts in low and in high storage.
    next: [u32; 2],
    /// Whether the loader has chosen an origin yet.
    has_assigned: bool,
    cells_flag: Option<u32>,
    space_card: Option<(BlockCard, Card)>,
}

fn refusal(card: &Card, field: Field, message: String, help: &str) -> Diagnostic {
    card.error(field, "bad-block", message).help(help)
}

impl Layout {
    pub fn new(cells_flag: Option<u32>) -> Layout {
        Layout {
            taken: Taken::default(),
            next: [LOW.start, HIGH.start],
            has_assigned: false,
            cells_flag,
            space_card: None,
        }
    }

    /// Gives the cells reserved. `text` is the card after one that reserves a print line with text.
    pub fn reserve(
        &mut self,
        storage: &mut Storage,
        devices: &mut Devices,
        statement: Statement,
        card: &Card,
        text: Option<&Card>,
    ) -> Result<Option<Range<u32>>, Diagnostic> {
        match statement {
            Statement::Region(region) => self.region(storage, devices, region, card).map(Some),
            Statement::Block(block) if block.kind == BlockKind::AvailableSpace => {
                self.space_card = Some((block, card.clone()));
                Ok(None)
            }
            Statement::Block(block) => self.block(storage, devices, block, card, text).map(Some),
            _ => Ok(None),
        }
    }

    fn region(
        &mut self,
        storage: &mut Storage,
        devices: &mut Devices,
        wanted: RegionCard,
        card: &Card,
    ) -> Result<Range<u32>, Diagnostic> {
        let (region, origin, size) = (wanted.region, wanted.origin, wanted.size);
        if region.is_system() {
            let message = format!("the {region} region belongs to the system");
            let help = "take this card out: H, J and W are always defined";
            return Err(refusal(card, Field::Name, message, help));
        }
        if storage.region(region).0 != map::DOLLAR_REGION && storage.is_declared(region) {
            let message = format!("the {region} region is defined again");
            let warning = card.warning(Field::Name, "region-twice", message);
            devices.warn(warning.help("the later card holds; take one of them out"));
        }
        let cells = self.place(storage, devices, origin, size, card)?;
        storage.define_region(region, Address(cells.start), size);
        Ok(cells)
    }

    fn block(
        &mut self,
        storage: &mut Storage,
        devices: &mut Devices,
        block: BlockCard,
        card: &Card,
        text: Option<&Card>,
    ) -> Result<Range<u32>, Diagnostic> {
        let size = block.size.unwrap_or(0);
        if let (BlockKind::RegionalSymbols, Some(Symbol::Regional(region, first))) =
            (block.kind, block.origin)
            && first + size > storage.region(region).1
        {
            let message =
                format!("{size} symbols from {region}{first} go beyond the {region} region");
            let help = "define a large enough region on an earlier type-2 card";
            return Err(refusal(card, Field::Link, message, help));
        }
        if block.kind == BlockKind::AuxiliaryBuffer && storage.auxiliary.buffer.1 > 0 {
            let message = "there is an auxiliary routines buffer already".to_owned();
            let help = "only one may be reserved (manual 18.3)";
            return Err(refusal(card, Field::Q, message, help));
        }
        let cells = self.place(storage, devices, block.origin, size, card)?;
        storage.regions.reserved.push(cells.clone());
        let control_word = name_block(storage, devices, block.name, cells.clone(), card)?;
        if block.kind == BlockKind::AuxiliaryBuffer {
            storage.auxiliary.buffer = (Address(cells.start), size);
        }
        if let (BlockKind::PrintLine { .. }, Some(Ok(line))) =
            (block.kind, control_word.map(|cell| storage.line(cell)))
        {
            storage.cells().clear_line(line);
            if let Some(text) = text {
                storage.enter_card(line, text)?;
            }
        }
        Ok(cells)
    }

    fn place(
        &mut self,
        storage: &mut Storage,
        devices: &mut Devices,
        origin: Option<Symbol>,
        size: u32,
        card: &Card,
    ) -> Result<Range<u32>, Diagnostic> {
        let start: u32 = match origin {
            None => self.find_room(size).ok_or_else(|| {
                let limit = limits::RESERVED_CELLS;
                let message = format!("regions and blocks pass their limit of {limit} cells");
                refusal(card, Field::Link, message, "make them smaller")
            })?,
            Some(Symbol::Regional(region, number)) => {
                let cell = storage.find(region, number);
                let Some(cell) = cell.filter(|_| storage.is_declared(region)) else {
                    let message = format!("{region}{number} is not defined yet");
                    let help = "put its region's card first";
                    return Err(refusal(card, Field::Symb, message, help));
                };
                cell.0
            }
            Some(Symbol::Internal(address) | Symbol::Local(address)) => {
                if self.has_assigned {
                    let message =
                        "this exact origin may overlap a block that the loader has placed";
                    let help = "put the cards with exact limits first (manual 18.9)";
                    devices.warn(card.warning(Field::Symb, "card-order", message).help(help));
                }
                address
            }
        };
        let cells = start..start + size;
        let dollars = map::DOLLAR_REGION.0..map::DOLLAR_REGION.0 + map::DOLLAR_CELLS;
        let has_room = |area: &Range<u32>| area.start <= cells.start && cells.end <= area.end;
        if ![LOW, HIGH, dollars].iter().any(has_room) {
            let message = format!("cells {start} to {} overlap the system", cells.end - 1);
            let help = "use cells 64 to 21999 or from 32768 on, or leave SYMB blank";
            return Err(refusal(card, Field::Symb, message, help));
        }
        // The size, too, is kept as an address.
        storage.words.grow(cells.end as usize + 1);
        self.taken.add(cells.clone());
        Ok(cells)
    }

    fn find_room(&mut self, size: u32) -> Option<u32> {
        self.has_assigned = true;
        for (area, next) in [LOW, HIGH].into_iter().zip(&mut self.next) {
            let mut gaps = self.taken.gaps(*next..area.end);
            if let Some(gap) = gaps.find(|gap| gap.len() >= size as usize) {
                *next = gap.start + size;
                return Some(gap.start);
            }
        }
        None
    }

    /// Links all the cells that no block has into H2: the largest stretch first, and the
    /// interstices after it.
    pub fn close(self, storage: &mut Storage, devices: &mut Devices) -> Result<(), Diagnostic> {
        let mut stretches: Vec<Range<u32>> = self.taken.gaps(LOW).collect();
        stretches.sort_by_key(|stretch| std::cmp::Reverse(stretch.len()));
        let asked = self.space_card.as_ref().and_then(|(block, _)| block.size);
        if let Some(wanted) = self.cells_flag.or(asked) {
            let high = self.taken.gaps(HIGH.start..u32::MAX);
            let is_enough = |stretch: &Range<u32>| stretch.len() >= wanted as usize;
            // A block control word can describe only one stretch.
            if self.cells_flag.is_none() && !stretches.first().is_some_and(is_enough) {
                stretches = high.filter(is_enough).collect();
            } else {
                stretches.extend(high);
            }
            keep_first(&mut stretches, wanted);
        }

        let mut last = map::H2;
        for stretch in &stretches {
            storage.words.grow(stretch.end as usize + 1);
            storage.words[last.index()].set_link(Address(stretch.start));
            let words = &mut storage.words[stretch.start as usize..stretch.end as usize];
            for (word, next) in words.iter_mut().zip(stretch.start + 1..stretch.end + 1) {
                *word = Word::never_used(Address(next));
            }
            last = Address(stretch.end - 1);
        }
        storage.words[last.index()].set_link(Address::ZERO);
        storage.regions.space = stretches.iter().map(|it| it.end - it.start).sum();
        if let (Some((block, card)), Some(first)) = (&self.space_card, stretches.first()) {
            name_block(storage, devices, block.name, first.clone(), card)?;
        }
        Ok(())
    }
}

fn name_block(
    storage: &mut Storage,
    devices: &mut Devices,
    name: Option<Symbol>,
    cells: Range<u32>,
    card: &Card,
) -> Result<Option<Address>, Diagnostic> {
    let Some(name) = name else { return Ok(None) };
    let cell = regional_cell(storage, devices, name, card, Field::Name)?;
    if map::is_system(cell) {
        let message = format!("{name} belongs to the system");
        let help = "name the block in a region of your own";
        return Err(refusal(card, Field::Name, message, help));
    }
    let control_word = Word::block_control(Address(cells.start), cells.end - cells.start);
    storage.set_word(cell, control_word);
    Ok(Some(cell))
}

fn keep_first(stretches: &mut Vec<Range<u32>>, mut cells: u32) {
    stretches.retain_mut(|stretch| {
        stretch.end = stretch.end.min(stretch.start.saturating_add(cells));
        cells -= stretch.end - stretch.start;
        stretch.end > stretch.start
    });
}
