//! Small rules of text that several commands must agree on.

pub mod escape;
pub mod lookalike;
pub mod page_number;
pub mod selection;
pub mod slashed;
pub mod typography;

use std::fmt::Display;

/// `1 card`, `2 cards`.
pub fn counted(count: impl Display, noun: &str) -> String {
    match count.to_string().as_str() {
        "1" => format!("1 {noun}"),
        count => format!("{count} {noun}s"),
    }
}

pub fn with_commas(number: u64) -> String {
    indicatif::HumanCount(number).to_string()
}
