//! The allow file: masks and accepted slips, each with its reason.
//!
//! ```text
//! mask    "CELL {digits}"
//! reason  Addresses depend on the order of available space.
//!
//! slip    "DEF." as "DFF."
//! above   "*2.14"
//! reason  A broken letter.
//! ```

use super::Agreement;
use super::pattern::Pattern;
use crate::diagnostic::{Diagnostic, Place};
use crate::listing::typed::{in_columns, in_printers_type};

const MOST_MASKS: usize = 100;
const MOST_ENTRIES: usize = 2000;
const KEYWORDS: [&str; 5] = ["mask", "slip", "above", "below", "reason"];
const MASK_FORM: &str = "write mask \"TEXT\", with {digits}, {word} or {any} for what may differ \
                         and {same} for text that must agree";
const SLIP_FORM: &str = "write slip \"THE LISTING'S TEXT\" as \"THE PRINTOUT'S TEXT\"";

/// The contents of an allow file.
#[derive(Clone, Debug, Default)]
pub struct Allowances {
    pub(super) entries: Vec<Allowance>,
    masks: Vec<(usize, Pattern)>,
}

/// One mask or slip, with its place in the allow file and its reason.
#[derive(Clone, Debug)]
pub struct Allowance {
    pub place: Place,
    /// A mask has none.
    slip: Option<Slip>,
    pub reason: Vec<String>,
}

/// A difference that is accepted in one line.
#[derive(Clone, Debug)]
pub struct Slip {
    listing: String,
    printout: String,
    /// The next printed line must hold this text.
    pub above: Option<String>,
    /// The printed line before must hold this text.
    pub below: Option<String>,
}

impl Allowance {
    /// How a row is counted if it needs this entry.
    pub(super) fn agreement(&self) -> Agreement {
        match self.slip {
            Some(_) => Agreement::Slip,
            None => Agreement::Masked,
        }
    }

    pub fn kind(&self) -> &'static str {
        self.agreement().label()
    }
}

impl Slip {
    /// The ways in which the listing's line could have come out with this slip. A line that one
    /// side lacks is empty, and a slip must give the whole of the other.
    pub fn misprints(&self, ours: &str, theirs: &str) -> Vec<String> {
        let is_whole = self.listing.trim_ascii() == ours.trim_ascii()
            && self.printout.trim_ascii() == theirs.trim_ascii();
        if is_whole && (ours.is_empty() || theirs.is_empty()) {
            return vec![theirs.to_owned()];
        }
        let misprint = |(at, old): (usize, &str)| {
            [&ours[..at], &self.printout, &ours[at + old.len()..]].concat()
        };
        if self.listing.is_empty() || !theirs.contains(self.printout.trim_ascii()) {
            return Vec::new();
        }
        ours.match_indices(&self.listing).map(misprint).collect()
    }
}

impl Allowances {
    pub fn parse(file: &str, text: &str) -> Result<Allowances, Diagnostic> {
        let mut allowances = Allowances::default();
        for (number, line) in (1..).zip(text.lines()) {
            let line = in_columns(line);
            let statement = line.trim_ascii();
            if statement.is_empty() || statement.starts_with('#') {
                continue;
            }
            let place = Place::new(file, number);
            let (keyword, value) = statement.split_once(' ').unwrap_or((statement, ""));
            let keyword = keyword.trim_end_matches(':').to_lowercase();
            allowances
                .take(&keyword, value.trim_ascii(), &place)
                .map_err(|fault| fault.at(place).showing(&line))?;
        }
        match allowances.entries.iter().find(|e| e.reason.is_empty()) {
            Some(entry) => Err(fault(format!("this {} has no reason", entry.kind()))
                .at(entry.place.clone())
                .help("add a line under it: reason WHY IT IS ACCEPTED")),
            None => Ok(allowances),
        }
    }

    /// The masks, each with its index among the entries.
    pub(super) fn masks(&self) -> &[(usize, Pattern)] {
        &self.masks
    }

    pub(super) fn slips(&self) -> impl Iterator<Item = (usize, &Slip)> {
        let entries = self.entries.iter().enumerate();
        entries.filter_map(|(index, entry)| Some((index, entry.slip.as_ref()?)))
    }

    fn take(&mut self, keyword: &str, value: &str, place: &Place) -> Result<(), Diagnostic> {
        match keyword {
            "mask" => {
                let pattern =
                    Pattern::parse(&text(value)?).map_err(|cause| fault(cause).help(MASK_FORM))?;
                self.masks.push((self.entries.len(), pattern));
                self.begin(None, place)
            }
            "slip" => self.begin(Some(slip(value)?), place),
            "above" | "below" => self.place_slip(keyword, value),
            "reason" => {
                let entry = self.entries.last_mut();
                let entry = entry.ok_or_else(|| fault("this reason follows no mask or slip"))?;
                if !value.is_empty() {
                    entry.reason.push(value.to_owned());
                }
                Ok(())
            }
            _ => Err(unknown(keyword)),
        }
    }

    fn begin(&mut self, slip: Option<Slip>, place: &Place) -> Result<(), Diagnostic> {
        if self.entries.len() == MOST_ENTRIES || self.masks.len() > MOST_MASKS {
            return Err(fault(format!(
                "an allow file holds at most {MOST_ENTRIES} entries, {MOST_MASKS} of them masks"
            )));
        }
        self.entries.push(Allowance {
            place: place.clone(),
            slip,
            reason: Vec::new(),
        });
        Ok(())
    }

    fn place_slip(&mut self, keyword: &str, value: &str) -> Result<(), Diagnostic> {
        let Some(slip) = self.entries.last_mut().and_then(|e| e.slip.as_mut()) else {
            return Err(fault(format!("`{keyword}` follows no slip")));
        };
        let neighbour = match keyword {
            "above" => &mut slip.above,
            _ => &mut slip.below,
        };
        match neighbour.replace(text(value)?) {
            Some(_) => Err(fault(format!("this slip already has its `{keyword}`"))),
            None => Ok(()),
        }
    }
}

fn slip(value: &str) -> Result<Slip, Diagnostic> {
    let texts = quoted(value).and_then(|(listing, rest)| {
        let (word, rest) = rest.split_at_checked(2)?;
        let (printout, rest) = quoted(rest.trim_ascii_start())?;
        (word.eq_ignore_ascii_case("as") && rest.is_empty()).then_some((listing, printout))
    });
    let (listing, printout) =
        texts.ok_or_else(|| fault("cannot read this slip").help(SLIP_FORM))?;
    if listing == printout {
        return Err(fault("the two texts of this slip are the same").help(SLIP_FORM));
    }
    Ok(Slip {
        listing,
        printout,
        above: None,
        below: None,
    })
}

/// Reads one text, whose quotes may be left out.
fn text(value: &str) -> Result<String, Diagnostic> {
    match quoted(value) {
        Some((text, "")) if !text.is_empty() => Ok(text),
        None if !value.is_empty() && !value.contains('"') => Ok(in_printers_type(value)),
        _ => Err(fault("expected one text between double quotes")),
    }
}

/// The text between the quotes that start `value`, with its blanks, and what follows it.
fn quoted(value: &str) -> Option<(String, &str)> {
    let (text, rest) = value.strip_prefix('"')?.split_once('"')?;
    let blanks = &text[text.trim_ascii_end().len()..];
    Some((in_printers_type(text) + blanks, rest.trim_ascii_start()))
}

fn unknown(keyword: &str) -> Diagnostic {
    let shown: String = keyword.chars().take(24).collect();
    let is_near = |known: &&str| strsim::damerau_levenshtein(known, &shown) <= 2;
    let help = match KEYWORDS.into_iter().find(is_near) {
        Some(known) => format!("write `{known}`"),
        None => format!("start the line with {} or #", KEYWORDS.join(", ")),
    };
    fault(format!("`{shown}` is not a word of an allow file")).help(help)
}

fn fault(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error("bad-allowance", message)
}
