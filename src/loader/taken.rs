//! The cells that regions and blocks have taken, and the room between them.

use std::collections::BTreeMap;
use std::ops::Range;

/// The end of each stretch by its start. Blocks that touch or overlap make one stretch.
#[derive(Default)]
pub struct Taken(BTreeMap<u32, u32>);

impl Taken {
    pub fn add(&mut self, mut cells: Range<u32>) {
        while let Some((&start, &end)) = self.0.range(..=cells.end).next_back()
            && end >= cells.start
        {
            self.0.remove(&start);
            cells = start.min(cells.start)..end.max(cells.end);
        }
        self.0.insert(cells.start, cells.end);
    }

    /// The stretches of `area` that no block covers, in order.
    pub fn gaps(&self, area: Range<u32>) -> impl Iterator<Item = Range<u32>> {
        let before = self.0.range(..area.start).next_back();
        let mut from = before.map_or(area.start, |(_, &end)| end.max(area.start));
        let stretches = self.0.range(area.clone()).map(|it| (*it.0, *it.1));
        stretches
            .chain([(area.end, area.end)])
            .filter_map(move |(start, end)| {
                let gap = std::mem::replace(&mut from, end)..start;
                (!gap.is_empty()).then_some(gap)
            })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_gaps_are_the_cells_that_no_block_has() {
        let blocks: [Range<u32>; 7] = [10..12, 2..4, 4..5, 14..15, 9..14, 20..22, 20..21];
        let mut taken = Taken::default();
        blocks.iter().for_each(|block| taken.add(block.clone()));
        for (start, end) in (0..25).flat_map(|start| (start..25).map(move |end| (start, end))) {
            let free = (start..end).filter(|cell| !blocks.iter().any(|block| block.contains(cell)));
            assert!(taken.gaps(start..end).flatten().eq(free), "{start}..{end}");
        }
        assert_eq!(taken.0.len(), 3);
    }
}
