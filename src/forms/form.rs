//! Tells the form of a file from its content, and hands it to the reader of that form.

use std::borrow::Cow;

use super::sheet::{delimited, liplv, xlsx};
use super::simh::{self, Format};
use super::{ReadOptions, Stacker, encoding, lines, listing, long_text, scan, tabs};
use crate::diagnostic::Diagnostic;
use crate::text::slashed::with_slashed_zeros;

/// A form that the user may name where the content leaves it open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Form {
    Cards,
    Records,
    Scan,
    Listing,
    Tsv,
    Csv,
    Xlsx,
    Liplv,
    Bin,
    Cbn,
    Bcd,
}

pub fn read(bytes: &[u8], options: &ReadOptions, stacker: &mut Stacker) -> Result<(), Diagnostic> {
    if options.form == Some(Form::Xlsx) || xlsx::is_zip(bytes) {
        return xlsx::read(bytes, options.sheet.as_deref(), stacker);
    }
    let format = match options.form {
        Some(Form::Bin) => Some(Format::Bin),
        Some(Form::Cbn) => Some(Format::Cbn),
        Some(Form::Bcd) => Some(Format::Bcd),
        _ => Format::of(bytes),
    };
    if let Some(format) = format {
        return simh::read(bytes, format, stacker);
    }
    let decoded = encoding::decode(bytes, options.encoding)?;
    let unslashed = with_slashed_zeros(&decoded, options.slashed)?;
    read_text_form(&lines::with_line_feeds(&unslashed), options, stacker)
}

fn read_text_form(
    text: &str,
    options: &ReadOptions,
    stacker: &mut Stacker,
) -> Result<(), Diagnostic> {
    let form = options.form;
    let spaced = || match options.tabs {
        Some(stop) => Cow::Owned(tabs::expanded(text, stop.into())),
        None => Cow::Borrowed(text),
    };
    if form == Some(Form::Cards) {
        return lines::read_lines(&spaced(), stacker);
    }
    if form == Some(Form::Liplv) || liplv::is_liplv(text) {
        return liplv::read(text, stacker);
    }
    if let Some(table) = delimited::Table::of(text, form)? {
        return table.read(text, stacker);
    }
    let text = &spaced();
    if form == Some(Form::Records) || lines::is_records(text)? {
        return lines::read_records(text, stacker);
    }
    if form == Some(Form::Scan) {
        return scan::read(text, stacker).map(drop);
    }
    if form == Some(Form::Listing) {
        return listing::read(text, stacker);
    }
    lines::read_lines(text, stacker)?;
    let is_settled = tabs::reconsider(text, stacker)?
        || listing::reconsider(text, options.takes_listings, stacker)?
        || scan::reconsider(text, options.takes_scans, stacker)?;
    if !is_settled {
        // The commands that work on a transcription show what was typed, and all of it.
        long_text::cut(options.takes_scans, stacker);
    }
    Ok(())
}
