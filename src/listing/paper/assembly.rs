//! Finds the assembly listings among the lines that another installation printed.
//!
//! Each installation had its own layout, so no column is assumed. An assembly listing is a run of
//! lines that hold symbols, from a region or header card to the start card or to the loader's
//! announcement of the start.

use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};

/// A run of cards ends after this many lines with no card among them.
const LONGEST_GAP: usize = 60;
/// The columns from TYPE to SYMB, which are 10 on the card and more where P and Q are set apart.
const TYPE_TO_SYMB: RangeInclusive<usize> = 4..=18;
/// The columns from SYMB that are clear on a start card, since it has no LINK.
const SYMB_AND_LINK: usize = 9;
const START_MESSAGES: [&str; 4] = [
    "PROGRAM STARTS AT",
    "END OF LOAD",
    "END OF INITIAL LOAD",
    "END OF ASSEMBLY",
];

/// A run of characters between blanks, and the column at which it starts.
type PlacedWord<'a> = (usize, &'a str);

/// The kind of card that a line may list. The numbers are the columns of TYPE and of SYMB.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Listed {
    Region(usize),
    Header(usize),
    Start(usize, usize),
    /// A word with a PQ or a basic process, which ordinary output seldom holds.
    Instruction(usize),
    /// Any other line with a symbol or a lone digit, such as a list cell or a comment card.
    Card,
    StartMessage,
    Other,
}

impl Listed {
    fn type_column(self) -> Option<usize> {
        match self {
            Listed::Region(column) | Listed::Header(column) => Some(column),
            _ => None,
        }
    }
}

/// The ranges of lines that are assembly listings. The lines are in upper case, and none is blank.
pub fn assemblies(lines: &[String]) -> Vec<Range<usize>> {
    let listed: Vec<Listed> = lines.iter().map(|line| classify(line)).collect();
    let mut found = Vec::new();
    let mut next = 0;
    while let Some(first) = (next..lines.len()).find(|&at| listed[at].type_column().is_some()) {
        let (length, has_start) = run_of_cards(&listed[first..]);
        let run = &listed[first..first + length];
        next = first + length;
        let kept = match has_start {
            true => Some(0..length),
            false => without_start(run, &lines[first..]),
        };
        if let Some(cards) = kept.and_then(|kept| dense_part(&run[kept])) {
            found.push(first + cards.start..first + cards.end);
        }
    }
    found
}

/// The length of the run that begins with a region or header card, and whether a start ends it.
fn run_of_cards(listed: &[Listed]) -> (usize, bool) {
    let (mut type_column, mut length) = (0, 1);
    for (index, &line) in listed.iter().enumerate() {
        type_column = line.type_column().unwrap_or(type_column);
        match line {
            Listed::StartMessage => return (index + 1, true),
            // A comment may end in a 5 too, but then it is out of line and more instructions follow.
            Listed::Start(column, symb) => {
                let mut following = listed[index + 1..].iter().take(8);
                if column == type_column || !following.any(|&it| it == Listed::Instruction(symb)) {
                    return (index + 1, true);
                }
            }
            Listed::Other if index >= length + LONGEST_GAP => break,
            Listed::Other => continue,
            _ => {}
        }
        length = index + 1;
    }
    (length, false)
}

/// Where no start is listed, the cards end with the last instruction in the column that most share,
/// and the cards in line with it. That is weak evidence, so the run must have both a region card and a header.
fn without_start(run: &[Listed], lines: &[String]) -> Option<Range<usize>> {
    let region = run.iter().find(|line| matches!(line, Listed::Region(_)))?;
    let header = (region.type_column()).filter(|&at| run.contains(&Listed::Header(at)))?;
    let mut counts: BTreeMap<usize, usize> = BTreeMap::new();
    for line in run {
        if let Listed::Instruction(symb) = *line
            && TYPE_TO_SYMB.contains(&symb.saturating_sub(header))
        {
            *counts.entry(symb).or_default() += 1;
        }
    }
    let (symb, _) = counts.into_iter().max_by_key(|&(_, count)| count)?;
    let last = run
        .iter()
        .rposition(|&it| it == Listed::Instruction(symb))?;
    let is_in_line = |&at: &usize| {
        let is_field = |word: &PlacedWord| word.0 == header || (symb - 2..=symb).contains(&word.0);
        run[at] != Listed::Other && words(&lines[at]).iter().any(is_field)
    };
    Some(0..last + 1 + (last + 1..run.len()).take_while(is_in_line).count())
}

/// The run from its first region or header card that looks like the start of a program: it is in
/// line with the last one, instructions follow, and most lines from there on are cards.
fn dense_part(run: &[Listed]) -> Option<Range<usize>> {
    let is_instruction = |line: &Listed| matches!(line, Listed::Instruction(_));
    let last_instruction = run.iter().rposition(is_instruction)?;
    let mut before = run[..last_instruction].iter().rev();
    let column = before.find_map(|line| line.type_column())?;
    let first = run.iter().position(|line| match *line {
        Listed::Header(other) => other.abs_diff(column) <= 1,
        line => matches!(line, Listed::Region(_)),
    })?;
    let cards = run[first..].iter().filter(|&&it| it != Listed::Other);
    (2 * cards.count() > run.len() - first).then_some(first..run.len())
}

fn classify(line: &str) -> Listed {
    if START_MESSAGES.iter().any(|message| line.contains(message)) {
        return Listed::StartMessage;
    }
    let words = words(line);
    // A line of a trace shows H5 before the PQ.
    let is_traced = |pair: &[PlacedWord]| matches!(pair[0].1, "+" | "-") && pair[1].1.len() == 2;
    if words
        .windows(2)
        .any(|it| is_traced(it) && is_number(it[1].1))
    {
        return Listed::Other;
    }
    // A 5 with only one blank before it belongs to a comment or to an assembled word.
    let is_apart = |at: usize| at == 0 || words[at].0 > words[at - 1].0 + words[at - 1].1.len() + 1;
    let typed = (0..words.len()).find_map(|at| match typed_card(&words[at..]) {
        Some(Listed::Header(_)) if !is_apart(at) => None,
        typed => typed,
    });
    let instruction = || {
        let mut symbols = words.iter().filter_map(|&(column, word)| {
            let prefix = symbol_in(word)?;
            (prefix > 0 || word.starts_with('J')).then_some(Listed::Instruction(column + prefix))
        });
        symbols.next_back()
    };
    let is_card =
        |&(_, word): &PlacedWord| symbol_in(word).is_some() || word.len() == 1 && is_number(word);
    let card = || words.iter().any(is_card).then_some(Listed::Card);
    typed
        .or_else(instruction)
        .or_else(card)
        .unwrap_or(Listed::Other)
}

/// Reads the words as a region, header or start card, if the first can be its TYPE.
fn typed_card(words: &[PlacedWord]) -> Option<Listed> {
    let (&(column, digit), rest) = words.split_first()?;
    let fields = || {
        let near = rest.iter().copied();
        near.take_while(|word| word.0 - column <= *TYPE_TO_SYMB.end())
    };
    match (digit, rest) {
        ("2", [(at, name), (_, size), ..]) => {
            let is_name = symbol_in(name) == Some(0) || name.len() == 1 && !is_number(name);
            (at - column == 2 && is_name && is_number(size)).then_some(Listed::Region(column))
        }
        ("5", _) => {
            let is_prefix = |word: &PlacedWord| word.1.len() <= 2 && is_number(word.1);
            let Some((at, word)) = fields().find(|word| !is_prefix(word)) else {
                let has_no_name = fields().all(|word| word.0 - column >= *TYPE_TO_SYMB.start());
                return has_no_name.then_some(Listed::Header(column));
            };
            let symb = at + symbol_in(word).filter(|_| !word.contains("9-"))?;
            let is_in_the_way = |&(other, word): &PlacedWord| {
                other - column < *TYPE_TO_SYMB.start()
                    || other > at && other < symb + SYMB_AND_LINK && word != "0"
            };
            (!rest.iter().any(is_in_the_way)).then_some(Listed::Start(column, symb))
        }
        _ => None,
    }
}

/// If the word is a regional or local symbol, perhaps after P and Q, the length of that prefix.
fn symbol_in(word: &str) -> Option<usize> {
    let is_symbol = |symbol: &str| {
        let region = |c: char| c.is_ascii_uppercase() || "*=/($)'".contains(c);
        let number = symbol.strip_prefix("9-").or(symbol.strip_prefix(region));
        number.is_some_and(|number| number.len() <= 4 && is_number(number))
    };
    (0..=2).find(|&prefix| {
        word.split_at_checked(prefix)
            .is_some_and(|(pq, symbol)| (prefix == 0 || is_number(pq)) && is_symbol(symbol))
    })
}

pub fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// The words within the width of any printer.
fn words(line: &str) -> Vec<PlacedWord<'_>> {
    let mut column = 0;
    let mut words = Vec::new();
    for word in line.split(' ').take(200) {
        if !word.is_empty() {
            words.push((column, word));
        }
        column += word.chars().count() + 1;
    }
    words
}
