//! Tests of prover.
