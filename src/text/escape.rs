//! Keeps a user's text from passing for markup.

/// Escapes text for an element or a quoted attribute of HTML or SVG. XML cannot hold the two
/// non-characters.
pub fn for_markup(text: &str) -> String {
    html_escape::encode_double_quoted_attribute(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

/// Escapes text for a quoted label. Graphviz reads character entities there, as well as
/// backslashes.
pub fn for_dot(text: &str) -> String {
    text.replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}
