//! Compares a listing with a printout. Throughout, "ours" is the listing and "theirs" the printout.
//!
//! Each file is read into a `Side`, and the lines of the two sides are aligned by their words. Each
//! page's left margin is found from the aligned lines, and then each pair is judged column by
//! column, with the masks and slips of an allow file ([`Allowances`]).

mod align;
mod allow;
mod files;
#[cfg(test)]
mod fuzz;
mod html;
mod judge;
mod margin;
mod pattern;
mod report;
mod rows;
mod side;
mod stretch;

use crate::text::counted;
use align::Pair;
pub use allow::Allowances;
use allow::Slip;
pub use files::CompareOptions;
pub use html::write_html;
use judge::Marks;
pub use report::write_report;
pub use rows::ComparedRow;
use side::{Side, SideLine};

/// How well a line of the listing agrees with its line of the printout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Agreement {
    Same,
    Masked,
    Slip,
    Different,
}

/// A line of the listing beside its line of the printout. One of them may be missing.
struct Row {
    pair: Pair,
    /// How far to the right of the listing's margin the printout's lies on this page.
    margin: isize,
    agreement: Agreement,
    /// The entries of the allow file that the row needed.
    allowances: Vec<usize>,
}

/// The two sides, and a row for each pair of their lines. The reports are written from this.
pub struct Comparison {
    listing: Side,
    printout: Side,
    allowances: Allowances,
    rows: Vec<Row>,
    /// For each entry of the allow file, the rows that needed it.
    uses: Vec<usize>,
}

impl Agreement {
    const ALL: [Agreement; 4] = [
        Agreement::Same,
        Agreement::Masked,
        Agreement::Slip,
        Agreement::Different,
    ];

    /// Its short name, which in the HTML report also starts the anchor of each such row.
    fn label(self) -> &'static str {
        match self {
            Agreement::Same => "same",
            Agreement::Masked => "mask",
            Agreement::Slip => "slip",
            Agreement::Different => "diff",
        }
    }

    fn counted(self, count: usize) -> String {
        match self {
            Agreement::Same => format!("{count} the same"),
            Agreement::Masked => format!("{count} masked"),
            Agreement::Slip => counted(count, "accepted slip"),
            Agreement::Different => counted(count, "difference"),
        }
    }
}

/// Judges one line against one line, and gives the entries of the allow file that they needed.
///
/// The lines are in the printer's type, and the printout's starts `margin` columns further right.
/// `may_use` says whether a slip is still unused and in its place. Equal lines cost one comparison
/// of their bytes and no allocation, so a caller can judge each line as it is printed.
pub fn judge_line(
    ours: &str,
    theirs: &str,
    margin: isize,
    allowances: &Allowances,
    may_use: impl Fn(usize, &Slip) -> bool,
) -> (Agreement, Vec<usize>) {
    let marks = judge::marks(ours, theirs, margin, allowances);
    match (marks.is_faulty(), marks.masks.is_empty()) {
        (false, true) => return (Agreement::Same, Vec::new()),
        (false, false) => return (Agreement::Masked, marks.masks),
        (true, _) => {}
    }
    // A slip has to explain the whole of a difference, after any masks that it needs.
    let explains = |(entry, slip): (usize, &Slip)| {
        let marks = (slip.misprints(ours, theirs).iter())
            .map(|misprint| judge::marks(misprint, theirs, margin, allowances))
            .find(|marks| !marks.is_faulty())?;
        Some((Agreement::Slip, [marks.masks, vec![entry]].concat()))
    };
    let mut usable = allowances
        .slips()
        .filter(|&(entry, slip)| may_use(entry, slip));
    usable
        .find_map(explains)
        .unwrap_or((Agreement::Different, Vec::new()))
}

impl Comparison {
    fn new(mut listing: Side, mut printout: Side, allowances: Allowances) -> Self {
        // A number alone on a line is only ever a page number on the side that a person typed.
        if printout.is_spooled {
            listing.doubt_possible_numbers();
        } else {
            printout.doubt_possible_numbers();
        }
        let pairs = align::align(&mut listing, &mut printout, &allowances);
        listing.paginate();
        printout.paginate();

        let margins = margin::margins(&listing, &printout, &pairs);
        let mut comparison = Comparison {
            listing,
            printout,
            uses: vec![0; allowances.entries.len()],
            allowances,
            rows: Vec::with_capacity(pairs.len()),
        };
        for (pair, margin) in pairs.into_iter().zip(margins) {
            comparison.add_row(pair, margin);
        }
        comparison
    }

    pub fn differences(&self) -> usize {
        self.count(Agreement::Different)
    }

    /// How many pairs of lines agree in this way.
    pub fn count(&self, agreement: Agreement) -> usize {
        self.rows_that(agreement).count()
    }

    fn rows_that(&self, agree: Agreement) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(move |row| row.agreement == agree)
    }

    fn lines(&self, pair: Pair) -> [Option<&SideLine>; 2] {
        [
            pair.listing.map(|index| &self.listing.lines[index]),
            pair.printout.map(|index| &self.printout.lines[index]),
        ]
    }

    fn marks(&self, row: &Row) -> Marks {
        let [ours, theirs] = self.lines(row.pair).map(SideLine::text_or_nothing);
        judge::marks(ours, theirs, row.margin, &self.allowances)
    }

    fn add_row(&mut self, pair: Pair, margin: isize) {
        let [ours, theirs] = self.lines(pair).map(SideLine::text_or_nothing);
        let may_use =
            |entry: usize, slip: &Slip| self.uses[entry] == 0 && self.is_in_place(slip, pair);
        let (agreement, allowances) = judge_line(ours, theirs, margin, &self.allowances, may_use);
        for &entry in &allowances {
            self.uses[entry] += 1;
        }
        self.rows.push(Row {
            pair,
            margin,
            agreement,
            allowances,
        });
    }

    fn is_in_place(&self, slip: &Slip, pair: Pair) -> bool {
        let (side, index): (&Side, usize) = match (pair.listing, pair.printout) {
            (Some(index), _) => (&self.listing, index),
            (None, index) => (&self.printout, index.unwrap_or_default()),
        };
        let holds = |wanted: &Option<String>, line: Option<&SideLine>| match wanted {
            Some(wanted) => SideLine::text_or_nothing(line).contains(wanted),
            None => true,
        };
        holds(&slip.below, side.printed_before(index))
            && holds(&slip.above, side.printed_after(index))
    }
}
