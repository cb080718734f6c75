//! The 80-column card: its image, and what it says to the loader (manual 1.6, 1.7 and 18).
//!
//! ```text
//! 1            40 41   43  47 48   49 50 51  55 57  61 63     72 73  80
//! COMMENTS        TYPE NAME   SIGN P  Q  SYMB   LINK   COMMENTS  ID
//! PRINT A1             E1          1  0  A1     J152
//! ```
//!
//! A card whose TYPE is blank fills one cell with P, Q, SYMB and LINK, and NAME names that cell. The
//! other types direct the loader. [`Card`] is the text as it was typed, [`Field`] is the one table
//! of these columns, and [`parse()`] turns a card into a [`Statement`].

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
