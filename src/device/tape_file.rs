//! The files that hold a tape. We read SIMH's `.tap` and P7B, and write `.tap`.
//!
//! In a `.tap` file each record lies between two copies of its 32-bit little-endian length, and is
//! padded to an even size. Length 0 is a tape mark. A P7B file has no lengths: bit 7 of a byte
//! starts a record.

use std::sync::Arc;

const END_OF_MEDIUM: u32 = 0xffff_ffff;
const GAP: u32 = 0xffff_fffe;
const LONGEST_RECORD: usize = 0xff_ffff;
/// The bytes of a record's two lengths.
const FRAMING: u64 = 8;
/// The bit that starts a record in a P7B file.
const RECORD_START: u8 = 0x80;
/// The one frame of a tape mark in a P7B file.
const TAPE_MARK: u8 = 0o17;
/// A P7B record may be one byte long, so the size of the file does not bound their number enough.
const MOST_RECORDS: usize = 1 << 24;

/// What lies between two gaps on a tape.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Record {
    /// The end-of-file mark.
    Mark,
    /// The frames, of which there are at least one and fewer than 2^24.
    Data(Arc<[u8]>),
}

/// What a file holds.
pub struct TapeFile {
    pub records: Vec<Record>,
    /// Whether it ends with a mark. If not, it may have been cut between two records.
    pub is_closed: bool,
    pub is_p7b: bool,
}

impl Record {
    /// Its size in a `.tap` file.
    pub fn size(&self) -> u64 {
        match self {
            Record::Mark => FRAMING,
            Record::Data(data) => FRAMING + data.len().next_multiple_of(2) as u64,
        }
    }
}

pub fn is_tape_file(file: &[u8]) -> bool {
    !file.is_empty() && read(file).is_ok()
}

/// Tells the form from the content. An error says where the damage is.
pub fn read(file: &[u8]) -> Result<TapeFile, String> {
    match read_tap(file) {
        Err(_) if is_p7b(file) => read_p7b(file),
        outcome => outcome,
    }
}

/// The length that starts a `.tap` file may have bit 7 set too, but its last byte is 0 or a flag.
fn is_p7b(file: &[u8]) -> bool {
    let has_length = |(length, rest): (&[u8; 4], &[u8])| match u32::from_le_bytes(*length) {
        GAP | END_OF_MEDIUM => true,
        // The cards of one dialect start with zeros where they are blank.
        _ => length[2] == 0 && length[3] & !RECORD_START == 0 && is_framed(length, rest),
    };
    let has_byte_order_mark = file.starts_with(b"\xef\xbb\xbf") || file.starts_with(b"\xff\xfe");
    file[0] & RECORD_START != 0
        && !has_byte_order_mark
        && !file.split_first_chunk().is_some_and(has_length)
}

/// Whether a record of this length ends with its length again, or else is cut off by the file's end.
fn is_framed(length: &[u8; 4], rest: &[u8]) -> bool {
    let size = usize::from(u16::from_le_bytes([length[0], length[1]])).next_multiple_of(2);
    match rest.get(size..size + 4) {
        Some(again) => again == length,
        None => !rest.last().is_some_and(|&last| is_mark(&[last])),
    }
}

fn is_mark(frames: &[u8]) -> bool {
    matches!(frames, [only] if only & RECORD_START != 0 && only & 0o77 == TAPE_MARK)
}

fn read_p7b(file: &[u8]) -> Result<TapeFile, String> {
    let mut records: Vec<Record> = Vec::new();
    for frames in file.chunk_by(|_, next| next & RECORD_START == 0) {
        if frames.len() > LONGEST_RECORD || records.len() == MOST_RECORDS {
            return Err("it has too many records, or too long a one, for a P7B tape".to_owned());
        }
        records.push(match is_mark(frames) {
            true => Record::Mark,
            false => Record::Data(frames.iter().map(|it| it & !RECORD_START).collect()),
        });
    }
    Ok(TapeFile {
        is_closed: records.last() == Some(&Record::Mark),
        is_p7b: true,
        records,
    })
}

fn read_tap(file: &[u8]) -> Result<TapeFile, String> {
    let mut records: Vec<Record> = Vec::new();
    let mut rest = file;
    let is_closed = loop {
        if rest.is_empty() {
            break matches!(records.last(), None | Some(Record::Mark));
        }
        let offset = file.len() - rest.len();
        let damage = |what: &str| format!("at byte {offset}, {what}");
        let (length, after) = (rest.split_first_chunk::<4>())
            .ok_or_else(|| damage("it is cut short in the length of a record"))?;
        rest = after;
        records.push(match u32::from_le_bytes(*length) {
            END_OF_MEDIUM => break true,
            GAP => continue,
            0 => Record::Mark,
            size if size as usize > LONGEST_RECORD => {
                return Err(damage(
                    "a record is flagged as bad, or this is no tape file",
                ));
            }
            size => {
                let (data, after) = (rest.split_at_checked(size as usize))
                    .ok_or_else(|| damage("a record is cut short"))?;
                // SIMH's E11 form leaves out the padding.
                let padded = after.get(data.len() % 2..).unwrap_or_default();
                rest = (padded.strip_prefix(length))
                    .or_else(|| after.strip_prefix(length))
                    .ok_or_else(|| damage("a record is cut short or its lengths differ"))?;
                Record::Data(data.into())
            }
        });
    };
    Ok(TapeFile {
        records,
        is_closed,
        is_p7b: false,
    })
}

/// A `.tap` file, which ends with the end-of-medium mark so that a cut can be told.
pub fn write(records: &[Record]) -> Vec<u8> {
    let mut file: Vec<u8> = Vec::new();
    for record in records {
        let Record::Data(data) = record else {
            file.extend(0_u32.to_le_bytes());
            continue;
        };
        let length = (data.len() as u32).to_le_bytes();
        file.extend(length);
        file.extend_from_slice(data);
        file.resize(file.len().next_multiple_of(2), 0);
        file.extend(length);
    }
    file.extend(END_OF_MEDIUM.to_le_bytes());
    file
}
