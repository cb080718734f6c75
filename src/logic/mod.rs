//! Formulas and the proof checker.
