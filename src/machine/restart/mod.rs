//! Save for restart (manual 20.0): how an image lies on a tape or on cards.
//!
//! An image is a label, the bytes of [`image`], and the label again. The label is `IPLV RESTART`
//! and three 32-bit little-endian numbers: format version, length and CRC-32. On tape each label is
//! a record, and the bytes are records of up to 32 KiB. On cards every byte is two letters, A to P.

mod image;

use super::control::Next;
use super::{Ending, Machine, Stop};
use crate::card::{Card, Field};
use crate::device::{Record, Tape, Unit};
use crate::diagnostic::Diagnostic;

const MAGIC: &[u8; 12] = b"IPLV RESTART";
const VERSION: u32 = 1;
const LABEL_BYTES: usize = 24;
const RECORD_BYTES: usize = 32 << 10;
const CARD_BYTES: usize = 36;

/// What stands before and after an image.
struct Label {
    version: u32,
    length: usize,
    checksum: u32,
}

impl Label {
    fn bytes_for(image: &[u8]) -> Vec<u8> {
        let numbers = [VERSION, image.len() as u32, crc32fast::hash(image)];
        [&MAGIC[..], numbers.map(u32::to_le_bytes).as_flattened()].concat()
    }

    fn read(bytes: &[u8]) -> Option<Label> {
        let ([version, length, checksum], []) = bytes.strip_prefix(MAGIC)?.as_chunks::<4>() else {
            return None;
        };
        let [version, length, checksum] = [*version, *length, *checksum].map(u32::from_le_bytes);
        Some(Label {
            version,
            length: length as usize,
            checksum,
        })
    }
}

/// Takes the image from between its labels, or says what is wrong.
fn unwrap_image(labelled: &[u8]) -> Result<&[u8], String> {
    let (first, rest) = labelled
        .split_at_checked(LABEL_BYTES)
        .ok_or("there is none, or the tape has no file")?;
    let label = Label::read(first).ok_or("its label is missing or altered")?;
    let (image, last) = rest
        .split_at_checked(label.length)
        .filter(|(_, last)| last.len() >= LABEL_BYTES)
        .ok_or("it is cut short")?;
    if last != first {
        return Err("its labels differ, so it has been altered".to_owned());
    }
    if label.version != VERSION {
        return Err(format!(
            "it has format version {}, and this iplv reads version {VERSION}",
            label.version
        ));
    }
    if crc32fast::hash(image) != label.checksum {
        return Err("its checksum is wrong, so it has been altered".to_owned());
    }
    Ok(image)
}

/// The last image on a tape, wherever the head is. It leaves the head after it.
fn last_on_tape(tape: &mut Tape) -> Vec<u8> {
    let data = |record: &Record| match record {
        Record::Data(data) => data.clone(),
        Record::Mark => [].into(),
    };
    let labels: Vec<usize> = (0..tape.records().len())
        .filter(|&at| data(&tape.records()[at]).starts_with(MAGIC))
        .collect();
    let (start, end) = match labels[..] {
        [.., start, end] if labels.len().is_multiple_of(2) => (start, end + 1),
        [.., odd] => (odd, tape.records().len()),
        [] => (0, 0),
    };
    let records: Vec<_> = tape.records()[start..end].iter().map(data).collect();
    tape.seek(end);
    records.concat()
}

fn card_bytes(card: &Card) -> Option<Vec<u8>> {
    let letters = card.columns(1..=2 * CARD_BYTES).trim_end();
    let (pairs, []) = letters.as_bytes().as_chunks::<2>() else {
        return None;
    };
    let half = |letter: u8| letter.checked_sub(b'A').filter(|&half| half < 16);
    let byte = |&[high, low]: &[u8; 2]| Some(half(high)? << 4 | half(low)?);
    pairs.iter().map(byte).collect()
}

impl Machine {
    pub(super) fn save(&mut self, unit: Unit) -> Result<(), Diagnostic> {
        self.cells().lift_quarantine();
        let image = image::write(self);
        self.add_work(self.storage.words.len() + image.len());
        let label = Label::bytes_for(&image);
        if let Some(tape) = self.devices.tape(unit) {
            let mut write = |bytes: &[u8]| tape.write(Record::Data(bytes.into()));
            write(&label)?;
            image.chunks(RECORD_BYTES).try_for_each(&mut write)?;
            return write(&label);
        }
        let labelled = [&label[..], &image, &label].concat();
        for (sequence, bytes) in labelled.chunks(CARD_BYTES).enumerate() {
            let halves = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
            let letters: String = halves.map(|half| char::from(b'A' + half)).collect();
            let card = format!("{letters:72}{sequence:08}");
            self.devices.write_card(unit, &card)?;
        }
        Ok(())
    }

    /// Replaces storage with the image on `unit`, and goes on after its J166 with H5-.
    pub(super) fn restart(&mut self, unit: Unit, header: &Card) -> Result<Next, Stop> {
        let (source, labelled): (String, Vec<u8>) = match self.devices.tape(unit) {
            Some(tape) => (tape.name.to_string(), last_on_tape(tape)),
            None => (
                "the cards after this one".to_owned(),
                self.image_from_hopper()?,
            ),
        };
        self.settle_tally();
        let is_audited = self.is_audited();
        let read = |image: &[u8]| {
            image::read(self, image).ok_or_else(|| "it does not hold a sound machine".to_owned())
        };
        if let Err(cause) = unwrap_image(&labelled).and_then(read) {
            let message = format!("cannot restart from the image on {source}: {cause}");
            let error = header.error(Field::Symb, "bad-restart", message).help(
                "attach the tape that J166 wrote, with $ATTACH and $AS, or run again \
                 the job that saved it",
            );
            return Err(Stop::End(Ending::Failed(vec![error])));
        }
        self.add_work(self.storage.words.len() + labelled.len());
        self.apply_print_columns();
        if is_audited {
            self.start_audit();
        }
        self.cells().set_h5(false);
        Ok(Next::Advance)
    }

    fn image_from_hopper(&mut self) -> Result<Vec<u8>, Diagnostic> {
        let mut bytes: Vec<u8> = Vec::new();
        let wanted = |bytes: &[u8]| {
            let label = bytes.get(..LABEL_BYTES).and_then(Label::read);
            label.map_or(LABEL_BYTES, |label| label.length + 2 * LABEL_BYTES)
        };
        while bytes.len() < wanted(&bytes) {
            let card = self.devices.read_card(Unit::NORMAL)?;
            let Some(more) = card.as_ref().and_then(card_bytes) else {
                break;
            };
            bytes.extend(more);
        }
        Ok(bytes)
    }
}
