//! Finds slips in a deck without running it.
