//! Listings: comparing and rendering.
