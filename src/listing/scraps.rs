//! What the seeded tests of comparing and drawing share.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

pub fn config() -> Config {
    Config {
        rng_seed: RngSeed::Fixed(1963),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Fewer than `most` of the scraps in any order, with now and then any character at all.
pub fn text_of(scraps: Vec<String>, most: usize) -> impl Strategy<Value = String> {
    let scrap = prop_oneof![
        20 => prop::sample::select(scraps),
        1 => any::<char>().prop_map(String::from),
    ];
    prop::collection::vec(scrap, 0..most).prop_map(|scraps| scraps.concat())
}
