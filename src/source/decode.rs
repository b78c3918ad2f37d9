//! Reads the encodings that editors save in, and writes them back.

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How a file's bytes stood for its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Encoding {
    scheme: &'static encoding_rs::Encoding,
    has_mark: bool,
}

/// Gives nothing for bytes that are not text in any encoding known here.
pub(crate) fn decode(bytes: Vec<u8>) -> Option<(String, Encoding)> {
    let (scheme, skip) =
        encoding_rs::Encoding::for_bom(&bytes).unwrap_or_else(|| (guess(&bytes), 0));
    let text = match (scheme == UTF_8, skip) {
        (true, 0) => String::from_utf8(bytes).ok()?,
        _ => scheme
            .decode_without_bom_handling_and_without_replacement(&bytes[skip..])?
            .into_owned(),
    };
    (!text.contains('\0')).then_some((
        text,
        Encoding {
            scheme,
            has_mark: skip > 0,
        },
    ))
}

fn guess(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    // The language is mostly ASCII, so in UTF-16 every other byte is zero.
    let sample = &bytes[..bytes.len().min(4096)];
    let mostly_zero = |first| {
        sample
            .iter()
            .skip(first)
            .step_by(2)
            .filter(|&&b| b == 0)
            .count()
            * 4
            > sample.len()
    };
    if mostly_zero(1) {
        UTF_16LE
    } else if mostly_zero(0) {
        UTF_16BE
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

impl Encoding {
    /// The text in this encoding, or in UTF-8 if that would lose a character.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let text = if self.has_mark {
            format!("\u{FEFF}{text}")
        } else {
            text.to_owned()
        };
        if self.scheme == UTF_16LE {
            return text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        }
        if self.scheme == UTF_16BE {
            return text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        }
        match self.scheme.encode(&text) {
            (bytes, _, false) => bytes.into_owned(),
            _ => text.into_bytes(),
        }
    }
}
