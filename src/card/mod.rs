//! The 80-column card: its image, and its meaning on the coding sheet.

mod control_name;
mod image;
mod parse;
mod prefix;
mod statement;
mod symbol;
mod term;

pub use control_name::{ControlName, is_control_text};
pub use image::{COLUMNS, Card, Field, Role, STATEMENT_COLUMNS, spanning};
pub use parse::{
    comment_overrun, indented_symbol, may_hide_local, parse, parse_symbol, respell_locals,
};
pub use prefix::{p, q};
pub use statement::{
    BlockCard, BlockKind, Contents, Destination, Header, Internals, RegionCard, SetKind, Statement,
    WordCard,
};
pub use symbol::{Region, Symbol};
pub use term::{DataTerm, Sign};
