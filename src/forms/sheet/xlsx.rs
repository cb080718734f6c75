//! Reads Excel workbooks. Cells are read as a stream, so a sparse sheet costs only what it holds.

use std::borrow::Cow;
use std::io::Cursor;
use std::ops::ControlFlow;

use calamine::{DataRef, Reader, SheetType, Xlsx, XlsxError};
use miniz_oxide::inflate::stream::{InflateState, inflate};
use miniz_oxide::{DataFormat, MZFlush, MZStatus};

use super::headings::Headings;
use super::{Row, Sheet, TITLE_ROWS};
use crate::diagnostic::Diagnostic;
use crate::forms::DeckBuilder;
use crate::limits;

const ZIP_ENTRY: &[u8] = b"PK\x03\x04";
/// The worksheets searched for headings.
const WORKSHEETS: usize = 32;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;
type Step = Result<ControlFlow<()>, Diagnostic>;

pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP_ENTRY)
}

pub fn read(
    bytes: &[u8],
    chosen: Option<&str>,
    builder: &mut DeckBuilder,
) -> Result<(), Diagnostic> {
    within_unpacked_limit(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let name = choose(&mut workbook, chosen)?;
    let mut sheet = Sheet::new(None, builder);
    let mut last: u32 = 0;
    each_row(&mut workbook, &name, |row: &Row<'_>| {
        for number in last + 1..row.number {
            sheet.pass_empty(&Row::new(number));
        }
        last = last.max(row.number);
        sheet.read(row).map(ControlFlow::Continue)
    })
}

fn damaged(cause: XlsxError) -> Diagnostic {
    let message = format!("the file is no whole xlsx workbook: {cause}");
    Diagnostic::error("damaged", message).help("save it again as xlsx, TSV or CSV")
}

fn too_large() -> Diagnostic {
    let limit = limits::FILE_BYTES >> 20;
    let message = format!("unpacked, it is larger than the limit of {limit} MiB");
    Diagnostic::error("unreadable", message)
}

/// The sizes that a zip file declares may lie, so each entry is unpacked and counted.
pub fn within_unpacked_limit(bytes: &[u8]) -> Result<(), Diagnostic> {
    const HEADER: usize = 30;
    // Each entry has a cost of its own, so that their number is limited too.
    const COST_OF_ENTRY: usize = 8192;
    let mut spent: usize = 0;
    let mut buffer: Vec<u8> = vec![0; 1 << 16];
    let mut state = InflateState::new_boxed(DataFormat::Raw);
    let windows = bytes.windows(HEADER).enumerate();
    for (at, header) in windows.filter(|(_, header)| is_zip(header)) {
        let length = |at: usize| usize::from(u16::from_le_bytes([header[at], header[at + 1]]));
        let mut packed = bytes
            .get(at + HEADER + length(26) + length(28)..)
            .unwrap_or_default();
        state.reset(DataFormat::Raw);
        spent += COST_OF_ENTRY;
        loop {
            let step = inflate(&mut state, packed, &mut buffer, MZFlush::None);
            packed = &packed[step.bytes_consumed..];
            spent += step.bytes_written.max(step.bytes_consumed);
            if spent as u64 > limits::FILE_BYTES {
                return Err(too_large());
            }
            if step.status != Ok(MZStatus::Ok) || step.bytes_consumed + step.bytes_written == 0 {
                break;
            }
        }
    }
    Ok(())
}

/// The worksheet that was asked for, or else the only one with headings.
fn choose(workbook: &mut Workbook<'_>, chosen: Option<&str>) -> Result<String, Diagnostic> {
    let worksheets = workbook
        .sheets_metadata()
        .iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let all: Vec<String> = worksheets.map(|sheet| sheet.name.clone()).collect();
    let is_wanted = |name: &&String| chosen.is_none_or(|chosen| chosen.eq_ignore_ascii_case(name));
    let wanted: Vec<&String> = all.iter().filter(is_wanted).collect();
    let listed = |names: &[String]| names[..names.len().min(WORKSHEETS)].join(", ");
    if let (Some(chosen), []) = (chosen, &wanted[..]) {
        return Err(
            Diagnostic::error("no-such-sheet", format!("no worksheet is named {chosen}"))
                .help(format!("--sheet takes one of: {}", listed(&all))),
        );
    }
    let ambiguous =
        |cause| Err(Diagnostic::error("ambiguous", cause).help("name one with --sheet"));
    if wanted.len() > WORKSHEETS {
        return ambiguous(format!(
            "the workbook has more than {WORKSHEETS} worksheets"
        ));
    }
    let mut decks: Vec<String> = Vec::new();
    for name in wanted {
        if has_headings(workbook, name)? {
            decks.push(name.clone());
        }
    }
    match decks.len() {
        1 => Ok(decks.remove(0)),
        0 => Err(Diagnostic::error(
            "missing-heading",
            "no worksheet has a row of headings such as Name, Symb and Link",
        )
        .help("head the columns Comments, Type, Name, Sign, PQ, Symb, Link, Remarks and ID")),
        _ => ambiguous(format!("several worksheets hold cards: {}", listed(&decks))),
    }
}

fn has_headings(workbook: &mut Workbook<'_>, name: &str) -> Result<bool, Diagnostic> {
    let (mut is_found, mut rows): (bool, usize) = (false, 0);
    each_row(workbook, name, |row: &Row<'_>| {
        is_found = Headings::of(row).is_some();
        rows += 1;
        Ok(if is_found || rows == TITLE_ROWS {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        })
    })?;
    Ok(is_found)
}

/// Visits each row that holds something.
fn each_row(
    workbook: &mut Workbook<'_>,
    name: &str,
    mut visit: impl FnMut(&Row<'_>) -> Step,
) -> Result<(), Diagnostic> {
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let mut row = Row::default();
    // Many cells may share one long string or formula.
    let mut spent: usize = 0;
    while let Some(cell) = cells.next_cell_with_formula().map_err(damaged)? {
        spent += cell.formula.as_ref().map_or(0, String::len);
        let text = text(cell.value, cell.formula.as_deref());
        spent += text.len();
        if spent as u64 > limits::FILE_BYTES {
            return Err(too_large());
        }
        let number = cell.pos.0.saturating_add(1);
        if number != row.number {
            if !row.cells.is_empty() && visit(&row)?.is_break() {
                return Ok(());
            }
            row = Row::new(number);
        }
        row.width = row.width.max(cell.pos.1 as usize);
        row.push(text);
    }
    if row.cells.is_empty() {
        Ok(())
    } else {
        visit(&row).map(drop)
    }
}

/// What was typed in a cell, as near as can be told.
fn text<'a>(value: DataRef<'a>, formula: Option<&str>) -> Cow<'a, str> {
    // The symbol =1 becomes the formula for the number 1, and +1 and -1 may too.
    if let Some(number) = formula.filter(|formula| formula.parse::<i32>().is_ok()) {
        let is_signed = number.starts_with(['+', '-']);
        return Cow::Owned([if is_signed { "" } else { "=" }, number].concat());
    }
    Cow::Owned(match value {
        DataRef::SharedString(text) => return Cow::Borrowed(text),
        DataRef::Empty => String::new(),
        DataRef::String(text) | DataRef::DurationIso(text) => text,
        DataRef::DateTimeIso(text) => text.split('T').next().unwrap_or_default().to_owned(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::Error(error) => error.to_string(),
        DataRef::DateTime(date) => {
            const LAST_DAY: f64 = 2_958_465.0;
            if !(0.0..=LAST_DAY).contains(&date.as_f64()) {
                return Cow::Borrowed("#NUM!");
            }
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}")
        }
    })
}
