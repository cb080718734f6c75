//! Tells the form of a file from its content, and hands it to the reader of that form.

use std::borrow::Cow;

use super::sheet::{delimited, liplv, xlsx};
use super::simh::{self, Format};
use super::{DeckBuilder, ReadOptions, encoding, lines, listing, long_text, ocr_text, tabs};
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

/// Reads a file in whatever form it has. The binary forms are tried first.
pub fn read(
    bytes: &[u8],
    options: &ReadOptions,
    builder: &mut DeckBuilder,
) -> Result<(), Diagnostic> {
    if options.form == Some(Form::Xlsx) || xlsx::is_zip(bytes) {
        return xlsx::read(bytes, options.sheet.as_deref(), builder);
    }
    let format = match options.form {
        Some(Form::Bin) => Some(Format::Bin),
        Some(Form::Cbn) => Some(Format::Cbn),
        Some(Form::Bcd) => Some(Format::Bcd),
        _ => Format::of(bytes),
    };
    if let Some(format) = format {
        return simh::read(bytes, format, builder);
    }
    let decoded = encoding::decode(bytes, options.encoding)?;
    let unslashed = with_slashed_zeros(&decoded, options.slashed)?;
    read_text_form(&lines::with_line_feeds(&unslashed), options, builder)
}

fn read_text_form(
    text: &str,
    options: &ReadOptions,
    builder: &mut DeckBuilder,
) -> Result<(), Diagnostic> {
    let form = options.form;
    let spaced = || match options.tabs {
        Some(stop) => Cow::Owned(tabs::expanded(text, stop.into())),
        None => Cow::Borrowed(text),
    };
    if form == Some(Form::Cards) {
        return lines::read_lines(&spaced(), builder);
    }
    if form == Some(Form::Liplv) || liplv::is_liplv(text) {
        return liplv::read(text, builder);
    }
    if let Some(table) = delimited::Table::of(text, form)? {
        return table.read(text, builder);
    }
    let text = &spaced();
    if form == Some(Form::Records) || lines::is_records(text)? {
        return lines::read_records(text, builder);
    }
    if form == Some(Form::Scan) {
        return ocr_text::read(text, builder).map(drop);
    }
    if form == Some(Form::Listing) {
        return listing::read(text, builder);
    }
    lines::read_lines(text, builder)?;
    let is_settled = tabs::reconsider(text, builder)?
        || listing::reconsider(text, options.takes_listings, builder)?
        || ocr_text::reconsider(text, options.takes_scans, builder)?;
    if !is_settled {
        // The commands that work on a transcription show what was typed, and all of it.
        long_text::cut(options.takes_scans, builder);
    }
    Ok(())
}
