//! The 80-column card: its image, its meaning on the coding sheet, and the files that hold it.

mod control_name;
mod image;
mod parse;
pub mod read;
mod statement;
mod symbol;
mod term;
pub mod write;

pub use control_name::{ControlName, is_control_text};
pub use image::{COLUMNS, Card, Field, Role, spanning};
pub use parse::{
    comment_overrun, indented_symbol, may_hide_local, parse, parse_symbol, respell_locals,
};
pub use statement::{
    BlockCard, BlockKind, Contents, Destination, Header, Internals, RegionCard, SetKind, Statement,
    WordCard,
};
pub use symbol::{Region, Symbol};
pub use term::{DataTerm, Sign};
