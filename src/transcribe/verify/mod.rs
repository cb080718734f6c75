//! Compares two transcriptions.
