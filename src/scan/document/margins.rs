//! Finds the layout of a listing's fields, and brings all its pages to one margin.

use super::Line;
use crate::card::Field;
use crate::forms::listing::Layout;

/// Every line gets this many blanks in front, so that a card whose first columns are off the page
/// still has them.
pub const PADDING: usize = 80;
/// It takes more points than this to move a page far. A plain instruction has about four.
const FEWEST_POINTS: i32 = 3;
/// Two pages that are fed alike differ in their margins by no more than this.
const MOST_SLIP: isize = 7;
/// The layout is first looked for on each of this many pages that have cards.
const TRIED_PAGES: usize = 4;

fn texts<'a>(lines: &'a [Line]) -> Vec<&'a str> {
    lines.iter().map(Line::as_str).collect()
}

/// The layout of the cards on some pages, if they have any. The pages are moved to fit it.
pub fn align(lines: &mut [Line]) -> Option<Layout> {
    let pages = || lines.chunk_by(|a, b| a.page == b.page);
    let guesses = pages()
        .filter_map(|page| Layout::find(&texts(page)))
        .take(TRIED_PAGES);
    // A page of lists and data terms has no instruction to find a layout by.
    let plain = Layout::card_image().shifted(PADDING as isize);
    let points = |layout: &Layout| {
        pages()
            .take(4 * TRIED_PAGES)
            .map(|page| best_margin(page, layout, 0).1)
            .sum::<i32>()
    };
    let guess = guesses
        .map(|layout| (points(&layout), layout))
        .reduce(|best, next| {
            if next.0 > best.0 + best.0 / 8 {
                next
            } else {
                best
            }
        });
    let guess = guess
        .map(|guess| guess.1)
        .or_else(|| is_card_image(lines, &plain).then_some(plain))?;

    // A page with no cards lies on the scanner nearly as the one before it did. If its rows start
    // near where that page's last rows did, they are taken to start there.
    let (mut margin, mut last_start) = (0, None::<isize>);
    for page in lines.chunk_by_mut(|a, b| a.page == b.page) {
        let (best, points) = best_margin(page, &guess, margin);
        let by_start = usual_start(page)
            .zip(last_start)
            .map(|(start, last)| start - last);
        let is_near = |other: &isize| (other - margin).abs() <= MOST_SLIP;
        margin = by_start
            .filter(|other| points <= FEWEST_POINTS && is_near(other))
            .unwrap_or(best);
        page.iter_mut().for_each(|line| line.move_left(margin));
        last_start = starts(page).next_back();
    }
    let whole = Layout::find(&texts(lines))
        .filter(|whole| whole.columns(Field::Symb) == guess.columns(Field::Symb));
    Some(whole.unwrap_or(guess))
}

/// Where another listing starts among some lines that are aligned to a layout: at a page whose cards
/// fit that layout badly and their own well. A trace has a layout too, but it has no comments.
pub fn next_listing(lines: &[Line], layout: &Layout) -> Option<usize> {
    let is_foreign = |page: &[Line]| {
        let points = |layout: &Layout| points(page, layout);
        let has_comment = |own: &Layout, text: &str| {
            own.is_card(text)
                && own
                    .card(text)
                    .bytes()
                    .take(Field::Comments.width())
                    .filter(u8::is_ascii_uppercase)
                    .count()
                    >= 8
        };
        points(layout) < 2 * page.len() as i32
            && Layout::find(&texts(page)).is_some_and(|own| {
                points(&own) > 3 * points(layout) + FEWEST_POINTS
                    && texts(page)
                        .iter()
                        .filter(|text| has_comment(&own, text))
                        .count()
                        >= 3
            })
    };
    let mut pages = lines
        .chunk_by(|a, b| a.page == b.page)
        .map(|page| (page.len(), is_foreign(page)));
    let (mut start, first_is_foreign) = pages.next()?;
    for (length, is_foreign) in pages {
        if is_foreign != first_is_foreign {
            return Some(start);
        }
        start += length;
    }
    None
}

/// The columns in which the rows of a page start, leaving out its number.
fn starts(page: &[Line]) -> impl DoubleEndedIterator<Item = isize> {
    let rows = page.iter().filter(|line| line.text.trim_ascii().len() > 7);
    rows.map(|line| (line.text.len() - line.text.trim_ascii_start().len()) as isize)
}

/// The column in which most of a page's first few rows start.
fn usual_start(page: &[Line]) -> Option<isize> {
    let starts: Vec<isize> = starts(page).take(5).collect();
    starts
        .iter()
        .copied()
        .max_by_key(|start| starts.iter().filter(|&other| other == start).count())
}

/// Whether most rows of some page are cards as they were punched.
fn is_card_image(lines: &[Line], plain: &Layout) -> bool {
    lines.chunk_by(|a, b| a.page == b.page).any(|page| {
        let layout = plain.shifted(best_margin(page, plain, 0).0);
        let has_symbol = |text: &str| {
            layout.card(text)[Field::Comments.width()..Field::Link.last_column()]
                .contains(char::is_uppercase)
        };
        let is_table = !page
            .iter()
            .any(|line| layout.is_card(line.as_str()) && has_symbol(line.as_str()));
        let printed = texts(page)
            .into_iter()
            .filter(|text| !text.trim().is_empty());
        !is_table
            && 2 * printed
                .clone()
                .filter(|text| layout.is_card(text) && layout.points(text) >= 2)
                .count()
                > printed.count()
    })
}

/// How well the rows of a page fit a layout. A table of numbers can fill the fields, but is no cards.
fn points(page: &[Line], layout: &Layout) -> i32 {
    let cards = page
        .iter()
        .map(Line::as_str)
        .filter(|text| layout.is_card(text));
    cards.map(|text| layout.points(text).max(1)).sum()
}

/// How far a page stands to the right of a layout, and the points that its rows have there. A margin
/// near the `usual` one needs fewer points than any other.
fn best_margin(page: &[Line], layout: &Layout, usual: isize) -> (isize, i32) {
    let symb = layout
        .columns(Field::Symb)
        .map_or(0, |columns| columns.start) as isize;
    let width = page
        .iter()
        .map(|line| line.text.trim_ascii_end().len())
        .max()
        .unwrap_or(0);
    // A page of comment cards has no print as far to the right as SYMB.
    let margins = (PADDING - 10..width + 10).map(|column| column as isize - symb);
    let rank = |&(margin, points): &(isize, i32)| {
        let slip = (margin - usual).abs();
        (
            if slip <= MOST_SLIP {
                points + points / 4 + FEWEST_POINTS
            } else {
                points
            },
            -slip,
        )
    };
    // Some rows of any output fit at some margin, so only a page that is largely cards may lie far off.
    let printed = page.iter().filter(|line| line.has_print()).count();
    let may_lie_at = |&(margin, _): &(isize, i32)| {
        let layout = layout.shifted(margin);
        (margin - usual).abs() <= MOST_SLIP
            || 3 * page
                .iter()
                .filter(|line| layout.is_card(line.as_str()))
                .count()
                >= printed.min(30)
    };
    let scores = margins.map(|margin| (margin, points(page, &layout.shifted(margin))));
    let scores = scores.filter(|score| score.1 > 0).filter(may_lie_at);
    scores
        .chain([(usual, 0)])
        .max_by_key(rank)
        .unwrap_or((usual, 0))
}
