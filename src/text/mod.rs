//! Small rules of text that several commands must agree on.

pub mod escape;
pub mod lookalike;
pub mod page_number;
pub mod selection;
pub mod slashed;
pub mod typography;

use std::fmt::Display;

/// A count with its noun, such as `1 card` or `2 cards`.
pub fn counted(count: impl Display, noun: &str) -> String {
    match count.to_string().as_str() {
        "1" => format!("1 {noun}"),
        count => format!("{count} {noun}s"),
    }
}

/// A number with commas between its thousands, such as `1,234,567`.
pub fn with_commas(number: u64) -> String {
    let digits = number.to_string();
    let groups = digits.as_bytes().rchunks(3).rev();
    Vec::from_iter(groups.map(String::from_utf8_lossy)).join(",")
}

#[cfg(test)]
mod tests {
    #[test]
    fn commas_part_the_thousands() {
        let texts = [0, 999, 1000, 1_234_567].map(super::with_commas);
        assert_eq!(texts, ["0", "999", "1,000", "1,234,567"]);
    }
}
