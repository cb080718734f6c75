//! The flags of every command that reads decks.

use crate::card::read::ReadOptions;

#[derive(clap::Args)]
pub struct Reading {}

impl Reading {
    pub fn options(&self) -> ReadOptions {
        ReadOptions {}
    }
}
