//! A listing or a deck as one HTML page: an index at the side, and the paper or cards on a desk.

use std::io::{self, Write};
use std::ops::Range;

use super::chart::write_charts;
use super::fanfold::{Fanfold, Sheet, SheetGroup};
use super::figure::{Colour, Document};
use super::greenbar::blank_sheet;
use super::index::{CardSection, IndexEntry, sections};
use super::punched::PunchedDeck;
use super::svg;
use crate::card::Field;
use crate::device::page::Section;
use crate::listing::markup::{close_page, escaped, open_page};
use crate::text::selection::span;

const DESK_STYLE: &str = include_str!("desk.css");
const PAPER_STYLE: &str = include_str!("paper.css");
const CARD_STYLE: &str = include_str!("cards.css");
/// The desk's colour in `base.css`, and its shade.
const DESK: Colour = Colour(0x262b2a);
const SHADE: Colour = Colour(0x121514);
/// A longer run of pages or cards gets a link to every second, fifth, tenth and so on.
const MOST_LINKS: usize = 30;
/// With more names than this in an assembly listing, its sections start folded.
const MOST_NAMES_SHOWN: usize = 60;

pub fn write_listing(fanfold: &Fanfold, out: &mut dyn Write) -> io::Result<()> {
    open_page(out, &fanfold.title, &[DESK_STYLE, PAPER_STYLE].concat())?;
    let mut facts = fanfold.extent();
    if let Some(heading) = fanfold.sheets[0].heading() {
        facts = format!("{}, {facts}", heading.date);
    }
    open_aside("IPL-V listing", &fanfold.title, &facts, out)?;
    let groups = fanfold.groups();
    let entries = write_index(fanfold, &groups, out)?;
    write_charts(fanfold, &groups, out)?;

    write!(
        out,
        "</aside>\n<main><svg class=\"stock\" aria-hidden=\"true\">"
    )?;
    svg::write_stock(&blank_sheet(SHADE, DESK), out)?;
    writeln!(out, "</svg>")?;
    for sheet in &fanfold.sheets {
        let first = entries.partition_point(|entry| entry.page < sheet.number);
        let last = entries.partition_point(|entry| entry.page <= sheet.number);
        write_sheet(fanfold, sheet, &entries[first..last], out)?;
    }
    writeln!(out, "</main>")?;
    close_page(out)
}

pub fn write_deck(deck: &PunchedDeck, out: &mut dyn Write) -> io::Result<()> {
    open_page(
        out,
        deck.title(),
        &[DESK_STYLE, CARD_STYLE, svg::STYLE].concat(),
    )?;
    let numbers = deck.numbers();
    open_aside("IPL-V deck", deck.title(), &deck.extent(), out)?;
    writeln!(out, "<nav><h2>Cards</h2>")?;
    write_links("card", numbers.clone(), out)?;
    writeln!(out, "</nav>")?;
    write_legend(out)?;

    write!(
        out,
        "</aside>\n<main><svg class=\"stock\" aria-hidden=\"true\">"
    )?;
    svg::write_stock(&deck.stock(), out)?;
    writeln!(out, "</svg>")?;
    let (width, height) = deck.size();
    for (index, number) in numbers.enumerate() {
        write!(
            out,
            "<figure id=\"card-{number}\"><svg viewBox=\"0 0 {width} {height}\">"
        )?;
        svg::write_page(&deck.page(index), out)?;
        writeln!(out, "</svg></figure>")?;
    }
    writeln!(out, "</main>")?;
    close_page(out)
}

fn open_aside(kind: &str, title: &str, facts: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "<aside><header><p class=\"kicker\">{kind}</p><h1>{}</h1><p \
            class=\"facts\">{}</p></header>",
        escaped(title),
        escaped(facts)
    )
}

/// Returns the lines that the index leads to, in order.
fn write_index(
    fanfold: &Fanfold,
    groups: &[SheetGroup],
    out: &mut dyn Write,
) -> io::Result<Vec<IndexEntry>> {
    let mut entries = Vec::new();
    writeln!(out, "<nav><h2>Index</h2>")?;
    for group in groups {
        let first = fanfold.sheets[group.sheets.start].number;
        let numbers = first..first + group.sheets.len();
        writeln!(
            out,
            "<a class=\"entry\" href=\"#page-{first}\"><span>{}</span><span>{}</span></a>",
            group.title,
            span(&numbers)
        )?;
        if numbers.len() > 2 {
            write_links("page", numbers, out)?;
        }
        if group.section == Some(Section::Assembly) {
            let sections = sections(&fanfold.sheets[group.sheets.clone()]);
            write_sections(&sections, out)?;
            entries.extend(sections.into_iter().flat_map(|section| section.names));
        }
    }
    writeln!(out, "</nav>")?;
    Ok(entries)
}

fn write_sections(sections: &[CardSection], out: &mut dyn Write) -> io::Result<()> {
    let names: usize = sections.iter().map(|section| section.names.len()).sum();
    let open = if names <= MOST_NAMES_SHOWN {
        " open"
    } else {
        ""
    };
    for CardSection { title, names } in sections {
        let (first, last) = (&names[0].name, &names[names.len() - 1].name);
        let range = if names.len() == 1 {
            first.clone()
        } else {
            format!("{first} to {last}")
        };
        writeln!(
            out,
            "<details{open}><summary><span>{}</span><span>{}</span></summary>",
            escaped(title),
            escaped(&range)
        )?;
        for entry in names {
            // A comment often begins with the name that stands beside it here.
            let comment = (entry.comment.strip_prefix(&entry.name))
                .filter(|rest| rest.starts_with(['.', ' ', ',']))
                .map_or(&*entry.comment, |rest| {
                    rest.trim_start_matches(['.', ' ', ',', '-'])
                });
            writeln!(
                out,
                "<a class=\"name\" href=\"#{}\"><b>{}</b><span>{}</span><i>{}</i></a>",
                entry.anchor(),
                escaped(&entry.name),
                escaped(comment),
                entry.page
            )?;
        }
        writeln!(out, "</details>")?;
    }
    Ok(())
}

fn write_links(anchor: &str, numbers: Range<usize>, out: &mut dyn Write) -> io::Result<()> {
    let mut steps = (0..7).flat_map(|power| [1, 2, 5].map(|unit| unit * 10usize.pow(power)));
    let step = steps
        .find(|step| numbers.len() <= step * MOST_LINKS)
        .unwrap_or(usize::MAX);
    write!(out, "<p class=\"links\">")?;
    for number in numbers
        .clone()
        .filter(|n| *n == numbers.start || n % step == 0)
    {
        write!(out, "<a href=\"#{anchor}-{number}\">{number}</a>")?;
    }
    writeln!(out, "</p>")
}

fn write_legend(out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "<section><h2>Coding sheet</h2>")?;
    for field in Field::ALL {
        let first = field.first_column();
        let (name, columns) = (field.heading(), span(&(first..first + field.width())));
        writeln!(
            out,
            "<p class=\"entry\"><span>{name}</span><span>{columns}</span></p>"
        )?;
    }
    writeln!(out, "</section>")
}

fn write_sheet(
    fanfold: &Fanfold,
    sheet: &Sheet,
    entries: &[IndexEntry],
    out: &mut dyn Write,
) -> io::Result<()> {
    let (width, height) = fanfold.size();
    write!(
        out,
        "<section class=\"sheet\" id=\"page-{}\">\
         <svg viewBox=\"0 0 {width} {height}\" aria-hidden=\"true\">",
        sheet.number
    )?;
    svg::write_page(&[], out)?;
    write!(out, "</svg>")?;
    for entry in entries {
        let (anchor, top) = (entry.anchor(), fanfold.first_line + entry.line);
        write!(
            out,
            "<span class=\"target\" id=\"{anchor}\" style=\"top:{top}em\"></span>"
        )?;
    }
    // A browser drops the line end that follows <pre>.
    writeln!(out, "<pre>")?;
    let mut line: usize = 0;
    for strike in &sheet.strikes {
        let next = fanfold.first_line + strike.line;
        write!(out, "{}", "\n".repeat(next - line))?;
        line = next;
        match strike.is_overprint {
            true => write!(out, "<span class=\"over\">{}</span>", escaped(&strike.text))?,
            false => write!(out, "{}", escaped(&strike.text))?,
        }
    }
    writeln!(out, "</pre></section>")
}
