//! The language server behind `iplv lsp`. `docs/editors.md` says what it does for a user.
//!
//! It knows nothing of IPL-V that the core does not tell it. Its own work is to translate between
//! the editor's lines and the columns of cards.
//!
//! | Modules | Job |
//! |---|---|
//! | `framing`, `protocol`, `server` | Read the messages, and hand each to the function that answers it |
//! | `workspace`, `overlay`, `source`, `uri` | Keep the open documents, and let the core read them as files |
//! | `text`, `line` | Convert between positions in UTF-16 and the columns of a card |
//! | `findings`, `fixes` | Pass on what `check` finds |
//! | `symbols`, `navigation`, `outline` | Find where each symbol is defined and used |
//! | `hover`, `meanings`, `completion`, `tokens` | Explain, complete and colour the fields |

mod completion;
mod findings;
mod fixes;
mod framing;
#[cfg(test)]
mod fuzz;
mod hover;
mod line;
mod meanings;
mod navigation;
mod outline;
mod overlay;
mod protocol;
mod server;
mod source;
mod symbols;
mod text;
mod tokens;
mod uri;
mod workspace;

pub use framing::MessageReader;
pub use server::{Server, Stage};
pub use workspace::Workspace;

/// Bytes in one message. A document of 200,000 full cards fits.
const MESSAGE_BYTES: usize = 16 << 20;
