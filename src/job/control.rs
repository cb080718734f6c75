//! Control cards: `$` in column 1, a name, and operands, which IBSYS had from column 16.

use std::ops::RangeInclusive;

use chrono::NaiveDate;

use crate::card::{Card, ControlName, DataTerm, Field, Sign, parse_symbol, spanning};
use crate::device::Unit;
use crate::device::page::PAGE_WIDTH;
use crate::diagnostic::Diagnostic;
use crate::machine::Keyed;
use crate::text::selection::Selection;

/// What a control card asks for. `docs/jobs.md` explains each one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ControlCard {
    Job(String),
    Id(String),
    Date(NaiveDate),
    Remark(String),
    Execute,
    Data,
    /// A tape by the name of its file, or `None` for the reader, printer or punch.
    Attach(Option<String>),
    /// Unit 0 stands for the system's own functions, such as SYSOU1.
    As(Unit),
    Rewind(Unit),
    Units,
    List,
    Unlist,
    Pause(String),
    Ibsys,
    Stop,
    EndOfFile,
    Include {
        file: String,
        range: Option<Selection>,
    },
    /// What to key in, or `None` for the external interrupt signal.
    Console(Option<Keyed>),
    /// The operands are read once the deck is there, since its IDs may hold blanks and hyphens.
    Alter(String),
    EndAlter,
    /// The columns of the print line.
    Width(usize),
}

/// The text of a control card without its card ID. A long file name may run on through that field.
fn text_of(card: &Card) -> &str {
    let has_id = card.column(72) == ' ' && card.overflow().is_empty();
    if has_id {
        card.columns(1..=72)
    } else {
        card.text()
    }
    .trim_end()
}

/// The columns of the operands.
fn operand_columns(card: &Card) -> RangeInclusive<usize> {
    let text = text_of(card);
    let operands = text
        .split_once(' ')
        .map_or("", |(_, rest)| rest.trim_start());
    let end = text.chars().count();
    if operands.is_empty() {
        16..=16
    } else {
        end + 1 - operands.chars().count()..=end
    }
}

/// Points an error that has no place of its own at a card's operands.
pub fn blame(card: &Card, error: Diagnostic) -> Diagnostic {
    if error.place.is_some() {
        error
    } else {
        card.mark(error, operand_columns(card))
    }
}

pub fn parse(card: &Card) -> Result<ControlCard, Diagnostic> {
    let text = text_of(card).strip_prefix('$').unwrap_or_default();
    if let Some(remark) = text.strip_prefix('*') {
        return Ok(ControlCard::Remark(remark.trim().to_owned()));
    }
    let operands = text.split_once(' ').map_or("", |(_, rest)| rest.trim());
    let name = ControlName::of(text_of(card)).ok_or_else(|| unknown(card))?;
    let bad = |help: &str| {
        let name = name.spelling();
        let message = if operands.is_empty() {
            format!("${name} needs an operand")
        } else {
            format!("${name} cannot take {operands:?}")
        };
        blame(
            card,
            Diagnostic::error("bad-control-card", message).help(help),
        )
    };
    let first = operands
        .split([' ', ','])
        .next()
        .unwrap_or_default()
        .to_uppercase();
    const FUNCTIONS: &str = "name a tape unit: SYSUT1 to SYSUT9, or 1 to 10";
    Ok(match name {
        ControlName::Job => ControlCard::Job(operands.to_owned()),
        ControlName::Id => ControlCard::Id(operands.to_owned()),
        ControlName::Date => ControlCard::Date(
            date(&first).ok_or_else(|| bad("write the date as mmddyy, such as 060163"))?,
        ),
        ControlName::Execute if matches!(&*first, "IPL-V" | "IPLV") => ControlCard::Execute,
        ControlName::Execute => return Err(bad("UNKNOWN SYSTEM: the one system here is IPL-V")),
        ControlName::Data => ControlCard::Data,
        ControlName::Attach if matches!(&*first, "RDA" | "PRA" | "PUA") => {
            ControlCard::Attach(None)
        }
        ControlName::Attach => {
            let name = operands
                .split([' ', ','])
                .next()
                .filter(|it| !it.is_empty());
            let missing = || bad("name a drive such as A6, or a file such as saved.tap");
            ControlCard::Attach(Some(name.ok_or_else(missing)?.to_owned()))
        }
        ControlName::As => ControlCard::As(function(&first).ok_or_else(|| bad(FUNCTIONS))?),
        ControlName::Rewind => ControlCard::Rewind(function(&first).ok_or_else(|| bad(FUNCTIONS))?),
        ControlName::Units => ControlCard::Units,
        ControlName::List => ControlCard::List,
        ControlName::Unlist => ControlCard::Unlist,
        ControlName::Pause => ControlCard::Pause(operands.to_owned()),
        ControlName::Ibsys => ControlCard::Ibsys,
        ControlName::Stop => ControlCard::Stop,
        ControlName::EndOfFile => ControlCard::EndOfFile,
        ControlName::Include => include(operands).ok_or_else(|| {
            bad("give a file, and after it any range of cards, such as 1-200, 201- or 7")
        })?,
        ControlName::Alter if operands.is_empty() => {
            return Err(bad("name a card by its ID or its number"));
        }
        ControlName::Alter => ControlCard::Alter(operands.to_owned()),
        ControlName::EndAlter => ControlCard::EndAlter,
        ControlName::Width => match first.parse() {
            Ok(columns @ 1..=PAGE_WIDTH) => ControlCard::Width(columns),
            _ => return Err(bad("give the columns of the print line, from 1 to 132")),
        },
        ControlName::Console if first == "INTERRUPT" => ControlCard::Console(None),
        ControlName::Console => ControlCard::Console(Some(keyed(&first).ok_or_else(|| {
            bad("give a symbol such as A1, a signed integer such as +5, or INTERRUPT")
        })?)),
    })
}

/// What stands where a control card's name should, after the `$`.
fn typed_name(card: &Card) -> String {
    let name = text_of(card)[1..].split(' ').next();
    name.unwrap_or_default().to_uppercase()
}

/// The known name nearest to a card's, and how many slips away it is.
fn nearest(typed: &str) -> (usize, ControlName) {
    let shortened: String = typed.chars().take(16).collect();
    ControlName::ALL
        .map(|(name, spelling)| (strsim::damerau_levenshtein(spelling, &shortened), name))
        .into_iter()
        .min_by_key(|pair| pair.0)
        .expect("there are names")
}

/// Whether an unknown card may have been meant for the job before it, as a misspelt `$DATA` is.
pub fn may_belong_to_job(card: &Card) -> bool {
    let (slips, name) = nearest(&typed_name(card));
    slips <= 2
        && matches!(
            name,
            ControlName::Data
                | ControlName::Date
                | ControlName::Include
                | ControlName::Attach
                | ControlName::As
                | ControlName::Console
                | ControlName::Alter
                | ControlName::EndAlter
                | ControlName::Width
        )
}

/// A control card that a stray blank has moved would pass for a comment, or for data.
pub fn indented(card: &Card) -> Option<Diagnostic> {
    const FARTHEST: usize = 4;
    let text = card.text();
    let indent = text.bytes().take(FARTHEST + 1).position(|b| b != b' ')?;
    let name = ControlName::of(&text[indent..])?;
    let fields = card.columns(spanning(Field::Type, Field::Link));
    if !fields.trim().is_empty() {
        return None;
    }
    let message = format!(
        "this ${} is not in column 1, so it is no control card",
        name.spelling()
    );
    let warning = Diagnostic::warning("indented-control-card", message)
        .help("take out the blanks before the $");
    Some(card.mark(warning, 1..=indent + 1))
}

fn unknown(card: &Card) -> Diagnostic {
    let typed = &typed_name(card);
    let error = Diagnostic::error(
        "unknown-control-card",
        format!("${typed:.16} is NOT A BASIC MONITOR CONTROL CARD"),
    )
    .help(format!(
        "the nearest known card is ${}; a card of data must not start with $ and a letter",
        nearest(typed).1.spelling()
    ));
    card.mark(error, 1..=1 + typed.chars().count().min(16))
}

/// The years 50 to 99 are in the twentieth century.
fn date(digits: &str) -> Option<NaiveDate> {
    let number: u32 = digits.parse().ok().filter(|_| digits.len() == 6)?;
    let year = number % 100 + if number % 100 >= 50 { 1900 } else { 2000 };
    NaiveDate::from_ymd_opt(year as i32, number / 10_000, number / 100 % 100)
}

fn function(name: &str) -> Option<Unit> {
    const OWN: [&str; 15] = [
        "SYSLB1", "SYSLB2", "SYSLB3", "SYSLB4", "SYSCK1", "SYSCK2", "SYSIN1", "SYSIN2", "SYSOU1",
        "SYSOU2", "SYSPP1", "SYSPP2", "SYSCRD", "SYSPRT", "SYSPCH",
    ];
    if OWN.contains(&name) {
        return Some(Unit::NORMAL);
    }
    Unit::new(name.strip_prefix("SYSUT").unwrap_or(name).parse().ok()?)
        .filter(|&unit| unit != Unit::NORMAL)
}

fn include(operands: &str) -> Option<ControlCard> {
    let is_range = |text: &str| {
        !text.is_empty()
            && text
                .bytes()
                .all(|byte| byte.is_ascii_digit() || byte == b'-')
    };
    let (file, range) = match operands.rsplit_once([' ', ',']) {
        Some((file, range)) if is_range(range) => {
            (file.trim_end_matches([' ', ',']), Some(range.parse().ok()?))
        }
        _ => (operands, None),
    };
    let file = file.trim_matches('"');
    (!file.is_empty()).then(|| ControlCard::Include {
        file: file.to_owned(),
        range,
    })
}

fn keyed(text: &str) -> Option<Keyed> {
    match text.strip_prefix(['+', '-']).map(str::parse::<u32>) {
        Some(Ok(value @ 0..=DataTerm::LARGEST)) => Some(Keyed::Term(DataTerm::Integer(
            Sign::minus_if(text.starts_with('-')),
            value,
        ))),
        _ => parse_symbol(text)
            .filter(|symbol| symbol.to_string() == text)
            .map(Keyed::Symbol),
    }
}
