//! Tests of punch.
