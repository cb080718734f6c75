//! What the HTML and SVG pages share. They are `maud` templates, written out a piece at a time so
//! that a long page is never held in memory whole.

use std::io::{self, Write};

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::typed::in_columns;
use crate::text::escape::for_markup;

const BASE_STYLE: &str = include_str!("base.css");
/// A page may run nothing and fetch nothing.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";

/// A user's text for an element or an attribute. Unlike a plain splice, this also expands tabs and
/// replaces control characters.
pub fn escaped(text: &str) -> Markup {
    let blanks = &text[text.trim_end_matches(' ').len()..];
    PreEscaped(for_markup(&in_columns(text)) + blanks)
}

/// Writes the head of an HTML page, and opens its body.
pub fn open_page(out: &mut dyn Write, title: &str, style: &str) -> io::Result<()> {
    let head = html! {
        meta charset="utf-8";
        meta name="viewport" content="width=device-width, initial-scale=1";
        meta http-equiv="Content-Security-Policy" content=(POLICY);
        title { (escaped(title)) }
        style { (PreEscaped(BASE_STYLE)) (PreEscaped(style)) }
    };
    let (doctype, head) = (DOCTYPE.0, head.0);
    writeln!(
        out,
        "{doctype}\n<html lang=\"en\"><head>{head}</head><body>"
    )
}

pub fn close_page(out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "</body></html>")
}
