//! Reads `.liplv` files, which have a Lisp list of strings for each card, under a list of keywords.
//! Data cards and control cards may also stand as plain lines.

use std::borrow::Cow;

use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take_till, take_until, take_while1};
use nom::character::complete::{anychar, char};
use nom::combinator::recognize;
use nom::multi::{fold_many0, many0_count};
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

use super::headings::{Headings, STANDARD};
use super::{Row, Sheet};
use crate::diagnostic::Diagnostic;
use crate::forms::{DeckBuilder, DeckPart, fold};

/// Whether it starts with a list of headings, or with what only such a file would start with.
pub fn is_liplv(text: &str) -> bool {
    let start = spacing(text).map_or(text, |(rest, _)| rest);
    let Some(inside) = start.strip_prefix('(').map(str::trim_start) else {
        return false;
    };
    let first = list(start).ok().map(|(_, row)| row);
    match first {
        Some(row) if inside.starts_with(':') => Headings::of(&row).is_some(),
        Some(row) => inside.starts_with('"') && row.width >= STANDARD.len() - 2,
        None => inside
            .get(..9)
            .is_some_and(|keyword| keyword.eq_ignore_ascii_case(":comments")),
    }
}

pub fn read(text: &str, builder: &mut DeckBuilder) -> Result<(), Diagnostic> {
    let mut sheet = Sheet::new(Some(Headings::standard()), builder);
    let mut width = STANDARD.len();
    let (mut rest, mut line, mut counted): (&str, u32, usize) = (text, 1, 0);
    // The line of the last data card that was typed as plain text.
    let mut last_plain: Option<u32> = None;
    loop {
        let before = rest;
        rest = spacing(rest).map_or(rest, |(rest, _)| rest);
        if rest.is_empty() {
            return Ok(());
        }
        let start = text.len() - rest.len();
        line += text[counted..start].matches('\n').count() as u32;
        counted = start;
        if sheet.walk.part == DeckPart::Data && !starts_row(rest) || rest.starts_with('$') {
            let skipped = &before[..before.len() - rest.len()];
            // Between two such cards an empty line is a blank card.
            if let Some(last) = last_plain {
                for (number, between) in (last..line).zip(skipped.split('\n')).skip(1) {
                    if between.trim().is_empty() {
                        sheet.push("", number)?;
                    }
                }
            }
            let indent = skipped.len() - skipped.trim_end_matches([' ', '\t']).len();
            let end = start + rest.find('\n').unwrap_or(rest.len());
            sheet.push(&fold::card_text(&text[start - indent..end]), line)?;
            (rest, last_plain) = (&text[end..], Some(line));
            continue;
        }
        last_plain = None;
        let Ok((after, mut row)) = list(rest) else {
            return Err(broken(rest).at(sheet.builder.place(line)));
        };
        (rest, row.number) = (after, line);
        if Headings::of(&row).is_some() {
            width = row.width;
        } else if row.width != width {
            let message = format!("row {line} has {} values, not {width}", row.width);
            let fault = Diagnostic::error("shifted-row", message)
                .help("give every field a string, and \"\" to an empty one");
            sheet.builder.report(fault, line);
        }
        if row.cells.is_empty() {
            sheet.push("", line)?;
        } else {
            sheet.read(&row)?;
        }
    }
}

/// Whether a list of strings or keywords starts here. A data card may begin with a parenthesis too.
fn starts_row(text: &str) -> bool {
    let inside = text.strip_prefix('(').map(str::trim_start);
    inside.is_some_and(|inside| inside.starts_with(['"', ':']) || inside.starts_with("nil "))
}

fn broken(rest: &str) -> Diagnostic {
    Diagnostic::error("damaged", "this is not a whole list of strings")
        .showing(rest.lines().next().unwrap_or(rest))
        .help("look for a missing quote or parenthesis; a quote inside a string is written \\\"")
}

/// White space and comments.
fn spacing(text: &str) -> IResult<&str, usize> {
    let line_comment = preceded(char(';'), take_till(|c: char| c == '\n'));
    let block_comment = delimited(tag("#|"), take_until("|#"), tag("|#"));
    let blanks = take_while1(char::is_whitespace);
    many0_count(alt((blanks, line_comment, block_comment))).parse(text)
}

fn list(text: &str) -> IResult<&str, Row<'_>> {
    let values = fold_many0(
        terminated(alt((string, atom)), spacing),
        Row::default,
        |mut row: Row<'_>, value| {
            row.push(value);
            row
        },
    );
    delimited((char('('), spacing), values, char(')')).parse(text)
}

/// No card holds a line end, so a string that reaches one has lost its closing quote.
fn string(text: &str) -> IResult<&str, Cow<'_, str>> {
    let escape = preceded(char('\\'), recognize(anychar));
    let inside = fold_many0(
        alt((is_not("\"\\\n"), escape)),
        Cow::default,
        |whole: Cow<'_, str>, part: &str| whole + part,
    );
    delimited(char('"'), inside, char('"')).parse(text)
}

/// A keyword, a number or `nil`.
fn atom(text: &str) -> IResult<&str, Cow<'_, str>> {
    let (rest, atom) =
        take_while1(|c: char| !c.is_whitespace() && !"()\";#".contains(c)).parse(text)?;
    let is_nil = atom.eq_ignore_ascii_case("nil");
    Ok((rest, Cow::Borrowed(if is_nil { "" } else { atom })))
}
