//! Reads the encodings that editors save in, and writes them back.

use super::stray;
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

const BYTE_ORDER_MARK: char = '\u{FEFF}';
/// How many bytes at the start of a file are looked at for signs of UTF-16.
const SAMPLE_BYTES: usize = 4096;

/// How a file's bytes stood for its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Encoding {
    scheme: &'static encoding_rs::Encoding,
    has_byte_order_mark: bool,
    /// It is UTF-8 but for some bytes, which the text holds as stand-ins.
    has_stray_bytes: bool,
}

/// A file's text and its encoding. Gives nothing for bytes that are not text in any encoding known
/// here.
pub(crate) fn decode(bytes: Vec<u8>) -> Option<(String, Encoding)> {
    let marked = encoding_rs::Encoding::for_bom(&bytes);
    let (scheme, mark_length) = marked.unwrap_or_else(|| (guess_scheme(&bytes), 0));
    let encoding = Encoding {
        scheme,
        has_byte_order_mark: marked.is_some(),
        has_stray_bytes: scheme == UTF_8 && str::from_utf8(&bytes).is_err(),
    };

    let text = if encoding.has_stray_bytes {
        stray::decode(&bytes[mark_length..])
    } else if scheme == UTF_8 && !encoding.has_byte_order_mark {
        // The usual case needs no copy.
        String::from_utf8(bytes).ok()?
    } else {
        let body = &bytes[mark_length..];
        scheme
            .decode_without_bom_handling_and_without_replacement(body)?
            .into_owned()
    };

    // Any bytes can be read as Windows-1252, so a zero is what gives a binary file away.
    if text.contains('\0') {
        return None;
    }
    Some((text, encoding))
}

/// The likely encoding of a file that has no byte-order mark.
fn guess_scheme(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    // The language is mostly ASCII, so in UTF-16 every other byte is zero.
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let alternate_bytes_are_mostly_zero = |first: usize| {
        let alternate = sample.iter().skip(first).step_by(2);
        let zeros = alternate.filter(|&&byte| byte == 0).count();
        zeros * 4 > sample.len()
    };

    if alternate_bytes_are_mostly_zero(1) {
        UTF_16LE
    } else if alternate_bytes_are_mostly_zero(0) {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() || stray::is_mostly_utf8(bytes) {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

impl Encoding {
    /// The text in this encoding, or in UTF-8 if that would lose a character.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let text = if self.has_byte_order_mark {
            format!("{BYTE_ORDER_MARK}{text}")
        } else {
            text.to_owned()
        };

        if self.has_stray_bytes {
            return stray::encode(&text);
        }

        // `encoding_rs` reads UTF-16, but does not write it.
        if self.scheme == UTF_16LE {
            return text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        }
        if self.scheme == UTF_16BE {
            return text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        }

        let (bytes, _, loses_characters) = self.scheme.encode(&text);
        if loses_characters {
            text.into_bytes()
        } else {
            bytes.into_owned()
        }
    }
}
