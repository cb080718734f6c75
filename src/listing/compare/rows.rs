//! The rows of a comparison, for a caller that goes on to work with them.

use super::side::SideLine;
use super::{Agreement, Comparison, Row};

/// A line of the listing beside its line of the printout. One of them may be missing.
#[derive(Clone, Debug)]
pub struct ComparedRow {
    pub listing: Option<SideLine>,
    pub printout: Option<SideLine>,
    /// How far to the right of the listing's margin the printout's lies on this page.
    pub margin: isize,
    pub agreement: Agreement,
}

impl Comparison {
    pub fn into_rows(self) -> Vec<ComparedRow> {
        let compared = |row: &Row| {
            let [listing, printout] = self.lines(row.pair).map(Option::<&SideLine>::cloned);
            ComparedRow {
                listing,
                printout,
                margin: row.margin,
                agreement: row.agreement,
            }
        };
        self.rows.iter().map(compared).collect()
    }
}
