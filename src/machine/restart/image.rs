//! The bytes of a restart image, version 1: the parts of [`write`] in order.
//!
//! A number is 32 bits, little-endian. A sequence is its length and then its items. Reading checks
//! every address, since the rest of the machine trusts them.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::card::{Card, Symbol};
use crate::diagnostic::Place;
use crate::machine::monitor::TraceMode;
use crate::machine::{Control, Machine};
use crate::storage::{
    Address, Auxiliary, BufferLoad, Filed, Regions, Source, Sources, Speed, Storage, Word, Words,
    map,
};

const MOST_CELLS: usize = 1 << 26;

/// Appends the parts of an image to its bytes.
struct ImageWriter(Vec<u8>);

impl ImageWriter {
    fn number(&mut self, number: u32) {
        self.0.extend(number.to_le_bytes());
    }

    fn word(&mut self, word: Word) {
        self.0.extend(word.to_bytes());
    }

    fn bytes(&mut self, bytes: &[u8]) {
        self.number(bytes.len() as u32);
        self.0.extend_from_slice(bytes);
    }

    fn sequence<I: ExactSizeIterator>(
        &mut self,
        items: I,
        mut write: impl FnMut(&mut ImageWriter, I::Item),
    ) {
        self.number(items.len() as u32);
        items.for_each(|item| write(self, item));
    }

    fn symbol(&mut self, symbol: Symbol) {
        let (code, number) = symbol.to_code();
        self.number(u32::from(code));
        self.number(number);
    }

    /// Writes runs of words that differ only in a LINK that rises by 0 or 1, as unused cells do.
    fn words(&mut self, words: &[Word]) {
        self.number(words.len() as u32);
        let mut rest = words;
        while let [first, others @ ..] = rest {
            let rise = u32::from(others.first() != Some(first));
            let more = run_length(rest, rise);
            self.number((more as u32) << 1 | rise);
            self.word(*first);
            rest = &others[more..];
        }
    }

    /// Writes the number of each cell's card, for the cells that have one.
    fn source_numbers(&mut self, by_cell: &[u32]) {
        let loaded: Vec<(u32, u32)> = (0..)
            .zip(by_cell.iter().copied())
            .filter(|&(_, number)| number != 0)
            .collect();
        self.sequence(loaded.into_iter(), |out, (cell, number)| {
            out.number(cell);
            out.number(number);
        });
    }
}

fn fill_run(words: &mut [Word], first: Word, rise: u32) {
    let step = Word::TERMINATION.with_link(Address(rise)).packed();
    let mut packed = first.packed();
    for word in words {
        *word = Word::unpacked(packed);
        packed += step;
    }
}

/// How many of `words` go on from the first. Most of storage is in long runs, which are quicker to
/// test a block at a time.
fn run_length(words: &[Word], rise: u32) -> usize {
    const BLOCK: usize = 32;
    let step = Word::TERMINATION.with_link(Address(rise)).packed();
    let goes_on = |before: &Word, word: &Word| word.packed() == before.packed() + step;
    let in_run = |words: &[Word]| {
        words
            .windows(2)
            .take_while(|it| goes_on(&it[0], &it[1]))
            .count()
    };
    let is_whole = |block: &[Word; BLOCK + 1]| {
        let departure = |at: usize| block[at + 1].packed() ^ (block[at].packed() + step);
        (0..BLOCK).fold(0, |any, at| any | departure(at)) == 0
    };
    let mut length = in_run(&words[..words.len().min(BLOCK + 1)]);
    if length == BLOCK {
        while words[length..].first_chunk().is_some_and(is_whole) {
            length += BLOCK;
        }
        length += in_run(&words[length..]);
    }
    length
}

pub fn write(machine: &Machine) -> Vec<u8> {
    let (storage, control) = (&machine.storage, machine.control);
    let (regions, auxiliary, sources) = (&storage.regions, &storage.auxiliary, &storage.sources);
    let mut out = ImageWriter(Vec::with_capacity(160 * sources.all.len() + 4096));
    out.words(&storage.words);
    out.number(control.cia.0);
    out.number(control.previous.0);
    out.number(control.level as u32);
    out.number(u32::from(control.is_tracing));
    out.number(machine.trace_mode as u32);
    out.sequence(machine.internals.iter(), |out, (&number, cell)| {
        out.number(number);
        out.number(cell.0);
    });

    let pack = |eight: &[bool]| eight.iter().rfold(0, |byte, &it| byte << 1 | u8::from(it));
    out.bytes(&regions.used.chunks(8).map(pack).collect::<Vec<u8>>());
    out.sequence(regions.reserved.iter(), |out, block| {
        out.number(block.start);
        out.number(block.end);
    });
    out.number(regions.space);
    out.sequence(regions.strays.iter(), |out, &stray| out.symbol(stray));

    out.sequence(auxiliary.filed.iter(), |out, (head, filed)| {
        out.number(head.0);
        out.number(u32::from(filed.speed.q()));
        out.sequence(filed.lists.iter(), |out, list| {
            out.sequence(list.iter(), |out, &word| out.word(word))
        });
    });
    out.number(auxiliary.buffer.0.0);
    out.number(auxiliary.buffer.1);
    out.sequence(auxiliary.loads.iter(), |out, load| {
        out.sequence(load.iter(), |out, &(word, source)| {
            out.word(word);
            out.number(source);
        });
    });

    // The cards' texts stand together, and each card below gives the length of its own.
    let texts = || sources.all.iter().map(|it| it.card.text().as_bytes());
    out.number(texts().map(<[u8]>::len).sum::<usize>() as u32);
    texts().for_each(|text| out.0.extend_from_slice(text));
    // A file's name is given only where it changes.
    let mut file = "";
    out.sequence(sources.all.iter(), |out, source| {
        let place = &source.card.place;
        let name = if *place.file == *file {
            ""
        } else {
            &place.file
        };
        out.bytes(name.as_bytes());
        file = &place.file;
        out.number(place.line);
        out.number(source.card.text().len() as u32);
        out.symbol(source.owner);
        out.number(u32::from(source.is_instruction));
    });
    out.source_numbers(&sources.by_cell);
    out.0
}

/// Takes the parts of an image from its bytes. `None` means that the image is unsound.
struct ImageReader<'a> {
    rest: &'a [u8],
    cells: usize,
}

impl<'a> ImageReader<'a> {
    fn chunk<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (chunk, rest) = self.rest.split_first_chunk::<N>()?;
        self.rest = rest;
        Some(*chunk)
    }

    fn number(&mut self) -> Option<u32> {
        self.chunk().map(u32::from_le_bytes)
    }

    fn address(&mut self) -> Option<Address> {
        self.number()
            .map(Address)
            .filter(|cell| cell.index() < self.cells)
    }

    fn word(&mut self) -> Option<Word> {
        self.chunk()
            .map(Word::from_bytes)
            .filter(|word| word.fits(self.cells))
    }

    fn bytes(&mut self) -> Option<&'a [u8]> {
        let length = self.number()? as usize;
        self.rest.split_off(..length)
    }

    fn text(&mut self) -> Option<&'a str> {
        std::str::from_utf8(self.bytes()?).ok()
    }

    fn sequence<T>(&mut self, mut read: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let count = self.number()? as usize;
        // A false count must not take much more memory than the image does.
        let mut items = Vec::with_capacity(count.min(4 * self.rest.len() / size_of::<T>().max(1)));
        for _ in 0..count {
            items.push(read(self)?);
        }
        Some(items)
    }

    fn symbol(&mut self) -> Option<Symbol> {
        Symbol::from_code(self.number()? as u8, self.number()?)
    }

    fn words(&mut self) -> Option<Words> {
        self.cells = Some(self.number()? as usize)
            .filter(|cells| (map::USUAL_CELLS..=MOST_CELLS).contains(cells))?;
        let mut words = Words::empty(self.cells);
        let mut rest = &mut words[..];
        while !rest.is_empty() {
            let (run, first) = (self.number()?, self.word()?);
            let (more, rise) = (run >> 1, run & 1);
            if first.link().plus(more * rise).index() >= self.cells {
                return None;
            }
            fill_run(rest.split_off_mut(..=more as usize)?, first, rise);
        }
        Some(words)
    }

    fn regions(&mut self) -> Option<Regions> {
        let mut regions = Regions::default();
        let unpack = |byte: &u8| [0, 1, 2, 3, 4, 5, 6, 7].map(|bit| byte >> bit & 1 == 1);
        regions.used = Vec::from_iter(self.bytes()?.iter().map(unpack)).into_flattened();
        regions.reserved = self.sequence(|input| Some(input.address()?.0..input.address()?.0))?;
        regions.space = self.number()?;
        self.sequence(|input| regions.add_stray(input.symbol()?).map(|_| ()))?;
        Some(regions)
    }

    fn filed(&mut self) -> Option<Filed> {
        let speed = if self.number()? == u32::from(Speed::Fast.q()) {
            Speed::Fast
        } else {
            Speed::Slow
        };
        let lists: Vec<Vec<Word>> = self.sequence(|input| input.sequence(ImageReader::word))?;
        let is_sound =
            |word: &Word| !word.symb().is_local() || word.address().index() < lists.len();
        let is_whole = !lists.is_empty()
            && lists
                .iter()
                .all(|list| !list.is_empty() && list.iter().all(is_sound));
        is_whole.then_some(Filed { speed, lists })
    }

    fn auxiliary(&mut self) -> Option<Auxiliary> {
        let filed = self.sequence(|input| Some((input.address()?, input.filed()?)))?;
        let filed = BTreeMap::from_iter(filed);
        let buffer = (self.address()?, self.address()?.0);
        let loads: Vec<BufferLoad> =
            self.sequence(|input| input.sequence(|input| Some((input.word()?, input.number()?))))?;
        let fits = buffer.0.plus(buffer.1).index() <= self.cells
            && loads.iter().all(|load| load.len() <= buffer.1 as usize);
        fits.then(|| Auxiliary {
            words_filed: filed.values().map(Filed::words).sum(),
            filed,
            buffer,
            loads,
        })
    }

    fn sources(&mut self) -> Option<Sources> {
        let texts: Arc<str> = self.text()?.into();
        let (mut file, mut end): (Arc<str>, usize) = ("".into(), 0);
        let all = self.sequence(|input| {
            if let name @ [_, ..] = input.bytes()? {
                file = std::str::from_utf8(name).ok()?.into();
            }
            let place = Place::new(file.clone(), input.number()?);
            let bytes = end..end + input.number()? as usize;
            end = texts.get(bytes.clone()).map(|_| bytes.end)?;
            Some(Source {
                card: Card::within(&texts, bytes, place),
                owner: input.symbol()?,
                is_instruction: input.number()? != 0,
            })
        })?;
        let mut sources = Sources {
            all: Arc::new(all),
            by_cell: Vec::new(),
        };
        let numbers = self.sequence(|input| Some((input.address()?, input.number()?)))?;
        // The last cell comes first, so that the table grows only once.
        for (cell, number) in numbers.into_iter().rev() {
            sources.set_number(cell, number);
        }
        Some(sources)
    }
}

/// Changes the machine only if the whole image is sound.
pub fn read(machine: &mut Machine, image: &[u8]) -> Option<()> {
    let mut input = ImageReader {
        rest: image,
        cells: 0,
    };
    let mut storage = Storage::with_words(input.words()?);
    let control = Control {
        cia: input.address()?,
        previous: input.address()?,
        level: input.number()? as i32,
        is_tracing: input.number()? != 0,
    };
    let trace_mode = TraceMode::new(i64::from(input.number()?))?;
    let internals = input.sequence(|input| Some((input.number()?, input.address()?)))?;
    storage.regions = input.regions()?;
    storage.auxiliary = input.auxiliary()?;
    storage.sources = input.sources()?;
    if !input.rest.is_empty() {
        return None;
    }
    storage.note_loaded_words();
    storage.work = machine.storage.work;

    (machine.storage, machine.control) = (storage, control);
    (machine.trace_mode, machine.internals) = (trace_mode, BTreeMap::from_iter(internals));
    Some(())
}
