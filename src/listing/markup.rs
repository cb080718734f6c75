//! What the HTML and SVG pages share.

use std::io::{self, Write};

use super::typed::in_columns;
use crate::text::escape::for_markup;

const BASE_STYLE: &str = include_str!("base.css");

/// Text for an element or a quoted attribute, with nothing that could pass for markup.
pub fn escaped(text: &str) -> String {
    let blanks = &text[text.trim_end_matches(' ').len()..];
    for_markup(&in_columns(text)) + blanks
}

/// Opens a page. Its policy lets it run nothing and fetch nothing.
pub fn open_page(out: &mut dyn Write, title: &str, style: &str) -> io::Result<()> {
    write!(
        out,
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" \
         content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{}</title>\n<style>\n{BASE_STYLE}{style}</style>\n</head>\n<body>\n",
        escaped(title)
    )
}

pub fn close_page(out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "</body>\n</html>")
}
