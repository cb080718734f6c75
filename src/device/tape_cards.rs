//! The cards in a BCD record, as the period's card-to-tape machines and today's simulators write them.

use super::tape_file::Record;
use crate::bcd::Bcd;
use crate::card::COLUMNS;

const PARITY: u8 = 0o100;
/// IBSYS fills a card out to 14 words. The last four characters tell the mode of the next record.
const PADDED_CARD: usize = 84;
/// A record that is longer than this must be blocked. A print line is the longest that is not.
const LONGEST_LINE: usize = 2 * COLUMNS;
/// Stands for the record mark, which ends each line of some blocked records.
const RECORD_MARK: u8 = b'\n';

/// The code of a tape's characters. Some tools write P7B files in the code of core storage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    Tape,
    Core,
}

impl Code {
    /// Cards are mostly blank, and the two codes give the blank and the plus sign each other's frames.
    pub fn of(records: &[Record]) -> Code {
        let count = |frame: u8| -> usize {
            let in_record = |record: &Record| match record {
                Record::Data(frames) => frames.iter().filter(|&it| it & 0o77 == frame).count(),
                Record::Mark => 0,
            };
            records.iter().map(in_record).sum()
        };
        match count(Bcd::BLANK.code()) > count(Bcd::BLANK.to_tape() & 0o77) + count(0) / 2 {
            true => Code::Core,
            false => Code::Tape,
        }
    }

    fn character(self, frame: u8) -> Option<u8> {
        let character = match (self, frame & 0o77) {
            (Code::Tape, 0o32) | (Code::Core, 0o72) => return Some(RECORD_MARK),
            // A real drive could not write an empty frame, but simulators do for a blank.
            (Code::Tape, 0) => Bcd::BLANK,
            (Code::Tape, _) => Bcd::from_tape(frame)?,
            (Code::Core, code) => Bcd::from_code(code),
        };
        Some(character.to_char() as u8).filter(|&it| it != b'?')
    }
}

/// The records of a tape in core code, made ready to be added to in tape code.
pub fn in_tape_code(records: &[Record]) -> Vec<Record> {
    let frame = |&frame: &u8| match Code::Core.character(frame) {
        Some(RECORD_MARK) => PARITY | 0o32,
        _ => Bcd::from_code(frame).to_tape(),
    };
    let convert = |record: &Record| match record {
        Record::Data(frames) => Record::Data(frames.iter().map(frame).collect()),
        Record::Mark => Record::Mark,
    };
    records.iter().map(convert).collect()
}

/// The text of each card in a record, of which there is at least one. An error gives the cause.
pub fn read(frames: &[u8], code: Code) -> Result<Vec<String>, String> {
    // SIMH's 1401 writes no parity bits at all.
    let has_parity = code == Code::Tape && frames.iter().any(|frame| frame & PARITY != 0);
    let character = |(number, &frame): (usize, &u8)| {
        if frame >= 0x80 || (has_parity && !frame.count_ones().is_multiple_of(2)) {
            return Err(format!("frame {number} has the wrong parity"));
        }
        let unknown = || format!("frame {number}, octal {:o}, is no character", frame & 0o77);
        code.character(frame).map(char::from).ok_or_else(unknown)
    };
    let text: String = (1..).zip(frames).map(character).collect::<Result<_, _>>()?;
    unblock(&text).ok_or_else(|| {
        let length = text.len();
        format!("its {length} characters are not a whole number of cards of 80 or 84")
    })
}

fn unblock(text: &str) -> Option<Vec<String>> {
    let mark = char::from(RECORD_MARK);
    let cut = |size: usize| -> Option<Vec<String>> {
        let starts = (0..text.len()).step_by(size);
        let has_only_padding = |start: usize| {
            let padding = text[start + COLUMNS..start + size].bytes();
            padding.into_iter().all(|it| !it.is_ascii_alphabetic())
        };
        // A mark may stand in a card's last column, but nowhere before it.
        let card = |start: usize| {
            let card = text[start..start + COLUMNS].trim_end_matches(mark);
            (has_only_padding(start) && !card.contains(mark)).then(|| card.to_owned())
        };
        (text.len().is_multiple_of(size)).then(|| starts.map(card).collect())?
    };
    let lines = || {
        let lines = text.trim_end_matches(' ').split_terminator(mark);
        let lines: Vec<String> = lines.map(str::to_owned).collect();
        let is_sound = lines.iter().all(|line| line.len() <= LONGEST_LINE);
        match lines.is_empty() {
            true => Some(vec![String::new()]),
            false => {
                (is_sound && (text.contains(mark) || text.len() <= LONGEST_LINE)).then_some(lines)
            }
        }
    };
    cut(PADDED_CARD).or_else(|| cut(COLUMNS)).or_else(lines)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::device::Tape;
    use crate::device::tape_file::write;
    use crate::limits::Limits;

    fn cards_of(file: &[u8]) -> Result<Vec<String>, crate::diagnostic::Diagnostic> {
        let mut tape = Tape::from_file("t", file, Limits::USUAL)?;
        let mut cards = Vec::new();
        while let Some(card) = tape.read_card()? {
            // The loader looks ahead, so each card must be there again after `unread`.
            tape.unread();
            assert_eq!(tape.read_card()?.as_ref(), Some(&card));
            cards.push(card.text().trim_end().to_owned());
        }
        Ok(cards)
    }

    proptest! {
        #![proptest_config(crate::seeded::seeded())]

        #[test]
        fn cards_come_back_in_every_blocking_code_and_file_form(
            cards in prop::collection::vec("([A-Z0-9+*/=.,$'() -]{0,20}[A-Z])?", 1..25),
            padding in "|0000|    |0704",
            cards_a_record in 1..=12_usize,
            form in 0..5,
        ) {
            let frame = |character: char| {
                let bcd = Bcd::from_char(character).expect("one of the 48");
                match form {
                    0 | 2 => bcd.to_tape(),
                    1 => bcd.to_tape() & 0o77,
                    3 => bcd.code(),
                    _ => if character == ' ' { 0 } else { bcd.to_tape() },
                }
            };
            let record = |cards: &[String]| -> Vec<u8> {
                let text: String = cards.iter().map(|card| format!("{card:80}{padding}")).collect();
                text.chars().map(frame).collect()
            };
            let records = cards.chunks(cards_a_record).map(record);
            let file: Vec<u8> = if form < 2 {
                write(&records.map(|it| Record::Data(it.into())).collect::<Vec<_>>())
            } else {
                let start = |mut frames: Vec<u8>| { frames[0] |= 0x80; frames };
                records.flat_map(start).chain([0x8f]).collect()
            };
            prop_assert_eq!(cards_of(&file), Ok(cards));
        }

        #[test]
        fn any_bytes_are_refused_or_give_cards_of_bcd(
            file in prop::collection::vec(prop_oneof![9 => 0..0o100_u8, 1 => any::<u8>()], 0..400),
        ) {
            match cards_of(&[&[0xb0], &file[..]].concat()) {
                Ok(cards) => prop_assert!(cards.iter().all(|card| Bcd::covers(card))),
                Err(error) => prop_assert_eq!(error.code, "bad-tape"),
            }
        }
    }

    #[test]
    fn record_marks_part_the_lines_of_a_block() {
        assert_eq!(unblock("ONE\n\nTWO\n  ").unwrap(), ["ONE", "", "TWO"]);
        assert_eq!(unblock(&format!("{:83}\n", "A")).unwrap()[0].trim(), "A");
        assert_eq!(unblock(&"A".repeat(250)), None);
    }
}
