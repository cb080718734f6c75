//! Damaged files of every form give an error or a page. None of these cases makes a decoder panic.

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::Index;

use super::{forms, pdf};
use crate::limits::IMAGE_PIXELS;
use crate::pages::{DECODER_FAILED, DecodeError, Document, Size};
use crate::seeded::seeded;

static FILES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    forms()
        .into_iter()
        .map(|(_, bytes)| bytes)
        .chain([pdf::jbig2_file()])
        .collect()
});

/// Zeros, full bytes and digits change the sizes in headers most.
fn byte() -> impl Strategy<Value = u8> {
    prop_oneof![Just(0), Just(u8::MAX), b'0'..=b'9', any::<u8>()]
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_damaged_file_gives_a_page_or_an_error(
        file: Index,
        changes in prop::collection::vec((any::<Index>(), byte()), 1..5),
        end in prop::option::weighted(0.2, any::<Index>()),
    ) {
        let mut bytes = file.get(&FILES).clone();
        for (at, byte) in changes {
            *at.get_mut(&mut bytes) = byte;
        }
        bytes.truncate(end.map_or(bytes.len(), |end| end.index(bytes.len())));
        match Document::open(bytes).and_then(|document| document.page(0)) {
            Ok(image) => prop_assert!(Size::of(&image).pixels() <= IMAGE_PIXELS),
            Err(error) => prop_assert_ne!(error, DecodeError::damaged(DECODER_FAILED)),
        }
    }
}
