//! Listings: comparing them with printouts, and drawing them and their decks.

pub mod compare;
mod markup;
mod output;
pub mod render;
#[cfg(test)]
mod scraps;
mod typed;

pub use output::OutputFile;

/// `1 line`, `2 lines`.
fn counted(count: usize, noun: &str) -> String {
    match count {
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}
