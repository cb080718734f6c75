//! The settings of every property test in the crate.

use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run. `PROPTEST_CASES` gives more of them.
pub fn seeded() -> Config {
    Config {
        rng_seed: RngSeed::Fixed(1963),
        failure_persistence: None,
        ..Config::default()
    }
}
