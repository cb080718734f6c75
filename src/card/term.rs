//! The four kinds of data term (manual 1.7).

use std::fmt;

use super::{p, q};
use crate::bcd::Bcd;

/// The sign of a data term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sign {
    Plus,
    Minus,
}

/// A datum of 30 bits and a sign, which zero has too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DataTerm {
    Integer(Sign, u32),
    /// `0.dddddd` times ten to the exponent. The first digit is zero only in zero itself.
    Floating {
        sign: Sign,
        fraction: u32,
        exponent: i32,
    },
    Alphanumeric([Bcd; 5]),
    Octal(Sign, u32),
}

impl Sign {
    pub fn minus_if(is_negative: bool) -> Sign {
        if is_negative { Sign::Minus } else { Sign::Plus }
    }

    /// The Q of a data term that has this sign.
    pub fn q(self) -> u8 {
        match self {
            Sign::Plus => q::TERM,
            Sign::Minus => q::NEGATIVE_TERM,
        }
    }

    /// `-`, or nothing for plus.
    pub fn prefix(self) -> &'static str {
        match self {
            Sign::Plus => "",
            Sign::Minus => "-",
        }
    }
}

impl DataTerm {
    pub const LARGEST: u32 = (1 << 30) - 1;
    pub const LARGEST_EXPONENT: i32 = 50;

    /// A floating point number from six digits that may start with zeros.
    pub fn floating(sign: Sign, mut fraction: u32, mut exponent: i32) -> DataTerm {
        if fraction == 0 {
            exponent = 0;
        }
        while (1..100_000).contains(&fraction) {
            fraction *= 10;
            exponent -= 1;
        }
        DataTerm::Floating {
            sign,
            fraction,
            exponent,
        }
    }

    /// The data type code.
    pub fn p(self) -> u8 {
        match self {
            DataTerm::Integer(..) => p::INTEGER,
            DataTerm::Floating { .. } => p::FLOATING,
            DataTerm::Alphanumeric(_) => p::ALPHANUMERIC,
            DataTerm::Octal(..) => p::OCTAL,
        }
    }

    pub fn sign(self) -> Sign {
        match self {
            DataTerm::Integer(sign, _) | DataTerm::Octal(sign, _) => sign,
            DataTerm::Floating { sign, .. } => sign,
            DataTerm::Alphanumeric(_) => Sign::Plus,
        }
    }

    /// The columns that an alphanumeric term takes in a line: all five if it is blank.
    pub fn without_trailing_blanks(text: &[Bcd; 5]) -> &[Bcd] {
        let last = text.iter().rposition(|&c| c != Bcd::BLANK);
        &text[..last.map_or(5, |last| last + 1)]
    }

    /// Its SYMB and LINK fields on the coding sheet.
    pub fn field_texts(self) -> (String, String) {
        let split = |digits: String| (digits[..5].to_owned(), digits[5..].to_owned());
        match self {
            DataTerm::Integer(_, value) if value > 99_999_999 => split(format!("{value:10}")),
            DataTerm::Integer(_, value) if value > 9999 => (
                format!("{:5}", value / 10_000),
                format!(" {:04}", value % 10_000),
            ),
            DataTerm::Integer(_, value) => (String::new(), format!("{value:5}")),
            DataTerm::Floating {
                fraction, exponent, ..
            } => {
                let sign = Sign::minus_if(exponent < 0).prefix();
                split(format!("{fraction:06} {sign:1}{:02}", exponent.abs()))
            }
            DataTerm::Alphanumeric(text) => (Bcd::spell(&text), String::new()),
            DataTerm::Octal(_, value) => split(format!("{value:010o}")),
        }
    }
}

/// The form in which J157 enters it in a print line (manual 16.2).
impl fmt::Display for DataTerm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = self.sign().prefix();
        f.pad(&match *self {
            DataTerm::Integer(_, value) => format!("{sign}{value}"),
            DataTerm::Floating {
                fraction, exponent, ..
            } => {
                let exponent_sign = Sign::minus_if(exponent < 0).prefix();
                format!("{sign}{fraction:06} {exponent_sign}{:02}", exponent.abs())
            }
            DataTerm::Alphanumeric(text) => Bcd::spell(DataTerm::without_trailing_blanks(&text)),
            DataTerm::Octal(_, value) => format!("{sign}{value:010o}"),
        })
    }
}
