//! IPL binary representation (manual 13.5), as records on tape.
//!
//! A record is the image of one card: 24 words of 36 bits, in six-bit frames of odd parity. The
//! first two words are 9L and 9R. The rest hold one string of bits, which runs on from card to card
//! until the heading code for the end of a list. A set ends with a card that holds only that code.

use super::{Record, Tape};

use crate::card::{Contents, Symbol, WordCard, q};
use crate::diagnostic::Diagnostic;
use crate::storage::Word;

const WORD_BITS: usize = 36;
const CARD_WORDS: usize = 24;
const INFORMATION_WORDS: usize = 22;
const WORD_MASK: u64 = (1 << WORD_BITS) - 1;

/// Builds the string of bits for one structure.
#[derive(Default)]
struct BitWriter(Vec<bool>);

impl BitWriter {
    fn put(&mut self, width: usize, value: u64) {
        self.0
            .extend((0..width).rev().map(|bit| value >> bit & 1 == 1));
    }

    fn symbol(&mut self, symbol: Option<Symbol>) -> Result<(), Diagnostic> {
        self.put(1, u64::from(symbol.is_some()));
        let Some((region, number)) = symbol.map(Symbol::to_code) else {
            return Ok(());
        };
        if number > 0o77777 {
            let message = format!("the number {number} does not fit the 15 bits of IPL binary");
            return Err(Diagnostic::error("bad-symbol", message).help("write it in IPL standard"));
        }
        self.put(6, u64::from(region));
        self.put(15, u64::from(number));
        Ok(())
    }

    fn word(&mut self, card: &WordCard) -> Result<(), Diagnostic> {
        let (p, q, symb, link) = match card.contents {
            Contents::Term(term) => {
                let word = Word::from_term(term);
                self.put(2, 0b11);
                self.put(6, u64::from(word.q() << 3 | word.p()));
                self.put(30, word.bits());
                return self.symbol(card.name);
            }
            Contents::Instruction { p, q, symb, link } => (p, q, symb, link),
            Contents::Data { p, symb, link } => match symb {
                Some(Symbol::Regional(..)) => (p, q::REGIONAL, symb, link),
                Some(Symbol::Internal(_)) => (p, q::INTERNAL, symb, link),
                _ => (p, q::LOCAL, symb, link),
            },
        };
        self.put(2, 0b10);
        self.put(3, u64::from(q));
        self.symbol(link)?;
        self.put(3, u64::from(p));
        self.symbol(symb)?;
        self.symbol(card.name)
    }
}

/// Writes one list structure, or with no words the end of a set.
pub fn encode_binary(words: &[WordCard], tape: &mut Tape) -> Result<(), Diagnostic> {
    let mut bits = BitWriter::default();
    words.iter().try_for_each(|word| bits.word(word))?;
    bits.put(1, 0);
    bits.0
        .resize(bits.0.len().next_multiple_of(WORD_BITS), false);
    let pack = |bits: &[bool]| bits.iter().fold(0, |word, &bit| word << 1 | u64::from(bit));
    let information: Vec<u64> = bits.0.chunks(WORD_BITS).map(pack).collect();
    for held in information.chunks(INFORMATION_WORDS) {
        let sequence = (tape.position() as u64 + 1) & 0o77777;
        let control: u64 = 6 << 33 | (held.len() as u64 + 0o500) << 18 | sequence;
        let mut card = [&[control, checksum(control, held)], held].concat();
        card.resize(CARD_WORDS, 0);
        let split = |word: &u64| [30, 24, 18, 12, 6, 0].map(|bit| (word >> bit & 0o77) as u8);
        let with_parity = |frame: u8| frame | (!frame.count_ones() as u8 & 1) << 6;
        let frames = card.iter().flat_map(split).map(with_parity);
        tape.write(Record::Data(frames.collect()))?;
    }
    Ok(())
}

/// The 7090's add-and-carry-logical sum.
fn checksum(control: u64, information: &[u64]) -> u64 {
    information.iter().fold(control, |sum, word| {
        ((sum + word) & WORD_MASK) + ((sum + word) >> WORD_BITS)
    })
}

/// Takes the string of bits from a tape, a card at a time.
struct BitReader<'a> {
    tape: &'a mut Tape,
    /// The unread bits of the present card, last first.
    bits: Vec<bool>,
}

impl BitReader<'_> {
    /// Reads the next card's bits. It gives false at the end of a file.
    fn read_card(&mut self) -> Result<bool, Diagnostic> {
        let Some(frames) = self.tape.read() else {
            return Ok(false);
        };
        let append = |word: u64, frame: &u8| word << 6 | u64::from(frame & 0o77);
        let pack = |frames: &[u8]| frames.iter().fold(0, append);
        let card: Vec<u64> = frames.chunks_exact(6).map(pack).collect();
        let [control, sum, information @ ..] = &card[..] else {
            return Err(self.damaged());
        };
        let count = (control >> 18 & 0o77777).wrapping_sub(0o500) as usize;
        let held = information.get(..count).ok_or_else(|| self.damaged())?;
        match control >> 33 {
            6 if checksum(*control, held) == *sum => {}
            7 => {}
            _ => return Err(self.damaged()),
        }
        let unpack = |&word: &u64| (0..WORD_BITS).map(move |bit| word >> bit & 1 == 1);
        self.bits = held.iter().rev().flat_map(unpack).collect();
        Ok(true)
    }

    fn damaged(&self) -> Diagnostic {
        let record = self.tape.position();
        let what = format!("record {record} is not a sound IPL binary card");
        self.tape.damaged(&what)
    }

    fn get(&mut self, width: usize) -> Result<u64, Diagnostic> {
        let mut value: u64 = 0;
        for _ in 0..width {
            if self.bits.is_empty() {
                self.read_card()?;
            }
            value = value << 1 | u64::from(self.bits.pop().ok_or_else(|| self.damaged())?);
        }
        Ok(value)
    }

    fn symbol(&mut self) -> Result<Option<Symbol>, Diagnostic> {
        if self.get(1)? == 0 {
            return Ok(None);
        }
        let symbol = Symbol::from_code(self.get(6)? as u8, self.get(15)? as u32);
        symbol.map(Some).ok_or_else(|| self.damaged())
    }

    fn contents(&mut self, is_data: bool) -> Result<Contents, Diagnostic> {
        if self.get(1)? == 1 {
            let (q, p, data) = (self.get(3)?, self.get(3)?, self.get(30)?);
            let term = Word::from_bits(p << 33 | q << 30 | data).as_term();
            return term.map(Contents::Term).ok_or_else(|| self.damaged());
        }
        let (q, link) = (self.get(3)? as u8, self.symbol()?);
        let (p, symb) = (self.get(3)? as u8, self.symbol()?);
        Ok(if is_data {
            Contents::Data { p, symb, link }
        } else {
            Contents::Instruction { p, q, symb, link }
        })
    }
}

/// Reads one list structure: `None` at the end of a file, and no words at the end of a set.
pub fn decode_binary(tape: &mut Tape, is_data: bool) -> Result<Option<Vec<WordCard>>, Diagnostic> {
    let mut reader = BitReader {
        tape,
        bits: Vec::new(),
    };
    if !reader.read_card()? {
        return Ok(None);
    }
    let mut words: Vec<WordCard> = Vec::new();
    while reader.get(1)? == 1 {
        let contents = reader.contents(is_data)?;
        let name = reader.symbol()?;
        words.push(WordCard { name, contents });
    }
    Ok(Some(words))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::card::{DataTerm, Sign, parse_symbol};
    use crate::limits::Limits;

    fn list(cells: usize) -> Vec<WordCard> {
        let contents = Contents::Data {
            p: 0,
            symb: parse_symbol("A1"),
            link: None,
        };
        let term = Contents::Term(DataTerm::Integer(Sign::Minus, 5));
        let mut words = vec![
            WordCard {
                name: None,
                contents
            };
            cells
        ];
        words.push(WordCard {
            name: parse_symbol("9-1"),
            contents: term,
        });
        words
    }

    fn written(words: &[WordCard]) -> Tape {
        let mut tape = Tape::blank("tape", Limits::USUAL);
        encode_binary(words, &mut tape).unwrap();
        tape.seek(0);
        tape
    }

    #[test]
    fn a_card_has_the_layout_of_section_13_5() {
        let frames: Vec<u8> = written(&list(1))
            .read()
            .unwrap()
            .iter()
            .map(|frame| frame & 0o77)
            .collect();
        assert_eq!(frames.len(), CARD_WORDS * 6);
        // 9L: prefix 6, decrement 500 + 3 words, and card 1.
        assert_eq!(frames[..6], [0o60, 0o05, 0o03, 0, 0, 1]);
        // 10, Q = 0, a blank LINK, P = 0, a SYMB in region A (21), number 1.
        assert_eq!(frames[12..17], [0b100000, 0b000101, 0b000100, 0, 0b000000]);
    }

    #[test]
    fn a_structure_runs_on_over_any_number_of_cards() {
        for cells in 0..120 {
            let mut tape = written(&list(cells));
            assert_eq!(decode_binary(&mut tape, true), Ok(Some(list(cells))));
            assert_eq!(decode_binary(&mut tape, true), Ok(None));
        }
    }

    proptest! {
        #![proptest_config(crate::seeded::seeded())]

        /// A prefix of 7 waives the checksum, so the changes reach the string of bits.
        #[test]
        fn an_altered_card_is_read_or_refused(
            changes in proptest::collection::vec((1..144_usize, 0..64_u8), 0..12),
            length in 1..200_usize,
        ) {
            let mut frames: Vec<u8> = written(&list(20)).read().unwrap().to_vec();
            frames[0] = 0o70;
            changes
                .into_iter()
                .for_each(|(at, frame)| frames[at] = frame);
            frames.truncate(length);
            let mut tape: Tape = Tape::blank("tape", Limits::USUAL);
            tape.write(Record::Data(frames.into())).unwrap();
            tape.seek(0);
            if let Err(error) = decode_binary(&mut tape, true) {
                prop_assert_eq!(error.code, "bad-tape");
            }
        }
    }
}
