//! The flags of every command that reads decks.

use crate::card::read::{Encoding, ReadOptions};

#[derive(clap::Args)]
pub struct Reading {
    /// The encoding of a deck with no byte-order mark, such as utf-8, windows-1252 or ebcdic
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
}

impl Reading {
    pub fn options(&self) -> ReadOptions {
        ReadOptions {
            encoding: self.encoding,
        }
    }
}
