//! Why a file or one of its pages gives no image, and what the user can do about it.

use crate::diagnostic::Diagnostic;

/// Why a file or a page could not be decoded. It displays as a clause about that file or page.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    #[error("it is empty")]
    Empty,
    #[error("it is text, not a scan")]
    Text,
    #[error("it is not a PDF, PNG, TIFF, JPEG or JPEG 2000 file")]
    UnknownFormat,
    /// This holds the name of a format or of a feature.
    #[error("it uses {0}, which iplv does not read")]
    Unsupported(String),
    #[error("it is encrypted, and needs a password")]
    Encrypted,
    #[error("it is typeset, not scanned")]
    Typeset,
    #[error("it is damaged: {0}")]
    Damaged(String),
    #[error("{0}")]
    TooLarge(String),
}

impl DecodeError {
    pub(super) fn damaged(cause: impl ToString) -> DecodeError {
        DecodeError::Damaged(cause.to_string())
    }

    pub(super) fn cut_short() -> DecodeError {
        DecodeError::damaged("its image breaks off before the end")
    }

    /// Says what a file is, if it is of a kind that users may well bring.
    pub(super) fn unknown_format(bytes: &[u8]) -> DecodeError {
        let is_text = |byte: &u8| !byte.is_ascii_control() || byte.is_ascii_whitespace();
        let name = match bytes {
            [] => return DecodeError::Empty,
            [b'G', b'I', b'F', b'8', ..] => "GIF",
            [b'B', b'M', _, _, _, _, 0, 0, ..] => "BMP",
            [b'P', b'1'..=b'7', b'\n', ..] => "PNM",
            [b'A', b'T', b'&', b'T', ..] => "DjVu",
            [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', ..] => "WebP",
            [_, _, _, _, b'f', b't', b'y', b'p', ..] => "HEIC or AVIF",
            _ if bytes.iter().take(1024).all(is_text) => return DecodeError::Text,
            _ => return DecodeError::UnknownFormat,
        };
        DecodeError::Unsupported(format!("the {name} format"))
    }

    /// The code of its finding.
    pub fn code(&self) -> &'static str {
        match self {
            DecodeError::Empty | DecodeError::Text | DecodeError::UnknownFormat => "not-a-scan",
            DecodeError::Unsupported(_) => "unsupported-image",
            DecodeError::Encrypted => "encrypted",
            DecodeError::Typeset => "typeset",
            DecodeError::Damaged(_) => "damaged",
            DecodeError::TooLarge(_) => "too-large",
        }
    }

    /// What to do instead.
    pub fn help(&self) -> &'static str {
        match self {
            DecodeError::Empty | DecodeError::Damaged(_) => {
                "fetch the file again; if a viewer shows it properly, export it from there as PNG"
            }
            DecodeError::Text => {
                "`iplv punch` reads cards from text, and `iplv compare` reads a printout"
            }
            DecodeError::UnknownFormat | DecodeError::Unsupported(_) => {
                "convert it to PNG, and scan that"
            }
            DecodeError::Encrypted => {
                "decrypt it first: `qpdf --decrypt --password=PASSWORD in.pdf out.pdf`"
            }
            DecodeError::Typeset => {
                "take its text with `pdftotext -layout in.pdf pages.txt`, and run `iplv punch --from scan pages.txt`; \
                 if the listing is a picture, scan the pages that `pdftoppm -r 300 -png in.pdf page` makes"
            }
            DecodeError::TooLarge(_) => "split it, or scale it down; 300 dots an inch is enough",
        }
    }
}

impl From<DecodeError> for Diagnostic {
    fn from(error: DecodeError) -> Diagnostic {
        Diagnostic::error(error.code(), error.to_string()).help(error.help())
    }
}
