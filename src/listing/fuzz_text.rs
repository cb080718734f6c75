//! What the seeded tests of comparing and drawing share.

use proptest::prelude::*;

/// Joins fewer than `most` of the pieces in any order, with now and then any character at all.
pub fn text_of(pieces: Vec<String>, most: usize) -> impl Strategy<Value = String> {
    let fragment = prop_oneof![
        20 => prop::sample::select(pieces),
        1 => any::<char>().prop_map(String::from),
    ];
    prop::collection::vec(fragment, 0..most).prop_map(|pieces| pieces.concat())
}
