//! A listing or a deck as one HTML page: an index at the side, and the paper or cards on a desk.

use std::io::{self, Write};
use std::ops::Range;

use maud::{Markup, html};

use super::chart::chart;
use super::fanfold::{Fanfold, Sheet};
use super::figure::{Colour, Document, Shape};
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
    let mut facts = fanfold.extent();
    if let Some(heading) = fanfold.sheets[0].heading() {
        facts = format!("{}, {facts}", heading.date);
    }
    let groups = fanfold.groups();
    let mut entries = Vec::new();
    let aside = html! {
        (header("IPL-V listing", &fanfold.title, &facts))
        nav {
            h2 { "Index" }
            @for group in &groups {
                @let first = fanfold.sheets[group.sheets.start].number;
                @let numbers = first..first + group.sheets.len();
                a.entry href={ "#page-" (first) } { span { (group.title) } span { (span(&numbers)) } }
                @if numbers.len() > 2 { (links("page", numbers)) }
                @if group.section == Some(Section::Assembly) {
                    (names(sections(&fanfold.sheets[group.sheets.clone()]), &mut entries))
                }
            }
        }
        @for group in groups.iter().filter(|group| group.section == Some(Section::Statistics)) {
            (chart(&fanfold.sheets[group.sheets.clone()]))
        }
    };
    let sheets = fanfold.sheets.iter().map(|sheet| {
        let first = entries.partition_point(|entry| entry.page < sheet.number);
        let last = entries.partition_point(|entry| entry.page <= sheet.number);
        printed_sheet(fanfold, sheet, &entries[first..last])
    });
    open_page(out, &fanfold.title, &[DESK_STYLE, PAPER_STYLE].concat())?;
    write_desk(aside, &blank_sheet(SHADE, DESK), sheets, out)
}

pub fn write_deck(deck: &PunchedDeck, out: &mut dyn Write) -> io::Result<()> {
    let aside = html! {
        (header("IPL-V deck", deck.title(), &deck.extent()))
        nav { h2 { "Cards" } (links("card", deck.numbers())) }
        section {
            h2 { "Coding sheet" }
            @for field in Field::ALL {
                @let columns = field.first_column()..field.last_column() + 1;
                p.entry { span { (field.heading()) } span { (span(&columns)) } }
            }
        }
    };
    let cards = deck.numbers().enumerate().map(|(index, number)| {
        html! {
            figure id={ "card-" (number) } {
                svg viewBox=(svg::view_box(deck.size())) { (svg::page(&deck.page(index))) }
            }
        }
    });
    let style = [DESK_STYLE, CARD_STYLE, svg::STYLE].concat();
    open_page(out, deck.title(), &style)?;
    write_desk(aside, &deck.stock(), cards, out)
}

/// The unprinted form as it lies on the desk, in SVG, for a page that sets the type itself.
#[cfg(feature = "web")]
pub fn write_blank_sheet(out: &mut dyn Write) -> io::Result<()> {
    let sheet = html! {
        svg xmlns=(svg::NAMESPACE) viewBox=(svg::view_box(super::greenbar::SIZE)) {
            (svg::stock(&blank_sheet(SHADE, DESK))) (svg::page(&[]))
        }
    };
    writeln!(out, "{}", sheet.0)
}

/// Writes the body of the page. The stock is defined once, and every sheet or card refers to it.
fn write_desk(
    aside: Markup,
    stock: &[Shape],
    mut pages: impl Iterator<Item = Markup>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let stock = html! { svg.stock aria-hidden="true" { (svg::stock(stock)) } };
    writeln!(out, "<aside>{}</aside>\n<main>{}", aside.0, stock.0)?;
    pages.try_for_each(|page| writeln!(out, "{}", page.0))?;
    writeln!(out, "</main>")?;
    close_page(out)
}

fn header(kind: &str, title: &str, facts: &str) -> Markup {
    html! { header { p.kicker { (kind) } h1 { (escaped(title)) } p.facts { (escaped(facts)) } } }
}

/// The index of an assembly listing. Its names are added to `entries`, for the sheets to anchor.
fn names(sections: Vec<CardSection>, entries: &mut Vec<IndexEntry>) -> Markup {
    let count: usize = sections.iter().map(|section| section.names.len()).sum();
    let index = html! {
        @for CardSection { title, names } in &sections {
            details open[count <= MOST_NAMES_SHOWN] {
                summary {
                    span { (escaped(title)) }
                    span { (names[0].name) @if let [_, .., last] = &names[..] { " to " (last.name) } }
                }
                @for entry in names {
                    a.name href={ "#" (entry.anchor()) } {
                        b { (entry.name) } span { (escaped(&entry.comment)) } i { (entry.page) }
                    }
                }
            }
        }
    };
    entries.extend(sections.into_iter().flat_map(|section| section.names));
    index
}

fn links(anchor: &str, numbers: Range<usize>) -> Markup {
    let mut steps = (0..7).flat_map(|power| [1, 2, 5].map(|unit| unit * 10usize.pow(power)));
    let step = steps.find(|step| numbers.len() <= step * MOST_LINKS);
    let (first, step) = (numbers.start, step.unwrap_or(usize::MAX));
    html! {
        p.links {
            @for number in numbers.filter(|&number| number == first || number % step == 0) {
                a href={ "#" (anchor) "-" (number) } { (number) }
            }
        }
    }
}

fn printed_sheet(fanfold: &Fanfold, sheet: &Sheet, entries: &[IndexEntry]) -> Markup {
    let mut last_line = 0;
    html! {
        section.sheet id={ "page-" (sheet.number) } {
            svg viewBox=(svg::view_box(fanfold.size())) aria-hidden="true" { (svg::page(&[])) }
            @for entry in entries {
                @let top = fanfold.first_line + entry.line;
                span.target id=(entry.anchor()) style={ "top:" (top) "em" } {}
            }
            pre {
                // A browser drops the line end that follows <pre>.
                "\n"
                @for strike in &sheet.strikes {
                    @let line = fanfold.first_line + strike.line;
                    ("\n".repeat(line - std::mem::replace(&mut last_line, line)))
                    @if strike.is_overprint { span.over { (escaped(&strike.text)) } }
                    @else { (escaped(&strike.text)) }
                }
            }
        }
    }
}
