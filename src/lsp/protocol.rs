//! The parts of the protocol's types that the server uses. A crate of all of them would add more
//! than ten seconds to a release build.

use serde::{Deserialize, Serialize};

/// A place between two characters. Both numbers count from 0, and `character` counts UTF-16 units.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Position {
    pub line: u32,
    pub character: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

impl Range {
    /// Whether a position is within it or at either end.
    pub fn touches(self, position: Position) -> bool {
        (self.start..=self.end).contains(&position)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Location {
    pub uri: String,
    pub range: Range,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct TextEdit {
    pub range: Range,
    pub new_text: String,
}

#[derive(Deserialize)]
pub struct DocumentId {
    pub uri: String,
    pub version: Option<i32>,
}

/// The parameters of a message about a whole document, or a range of it.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DocumentParams {
    pub text_document: DocumentId,
    pub range: Option<Range>,
    #[serde(default)]
    pub context: Context,
}

/// The parameters of a request about what is under the cursor.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct PositionParams {
    pub text_document: DocumentId,
    pub position: Position,
    #[serde(default)]
    pub context: Context,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Context {
    /// Whether the references to a symbol are to include its definitions.
    pub include_declaration: bool,
    /// The kinds of code action that are wanted, if not all.
    pub only: Option<Vec<String>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct OpenParams {
    pub text_document: OpenedDocument,
}

#[derive(Deserialize)]
pub struct OpenedDocument {
    pub uri: String,
    pub version: Option<i32>,
    pub text: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ChangeParams {
    pub text_document: DocumentId,
    pub content_changes: Vec<ContentChange>,
}

/// New text for a range, or else for the whole document.
#[derive(Deserialize)]
pub struct ContentChange {
    pub range: Option<Range>,
    pub text: String,
}

#[derive(Deserialize)]
pub struct QueryParams {
    pub query: String,
}
