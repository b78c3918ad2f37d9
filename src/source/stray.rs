//! Bytes that are no part of any character, in a file that is otherwise UTF-8.
//!
//! In text, each is held as a private-use character, so that it can be named and written back.

use super::Span;
use encoding_rs::WINDOWS_1252;
use std::ops::RangeInclusive;

/// A byte's stand-in is this code point plus its value. No keyboard or font uses these.
const STAND_IN_BASE: u32 = 0x10_FF00;

/// Two Windows-1252 characters such as `Ø½` or `ß²` happen to be one UTF-8 character of this range,
/// which runs from Armenian to N'Ko. Real text has no such letter on its own.
const ACCIDENTAL: RangeInclusive<char> = '\u{530}'..='\u{7FF}';

/// One such byte in a source.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StrayByte {
    pub value: u8,
    pub span: Span,
    /// Whether it is outside every comment and string.
    pub is_in_code: bool,
}

impl StrayByte {
    /// The character that it would be in Windows-1252, if that can be seen.
    pub fn likely_character(self) -> Option<char> {
        let bytes = [self.value];
        let (text, _had_errors) = WINDOWS_1252.decode_without_bom_handling(&bytes);
        text.chars().find(|character| !character.is_control())
    }
}

/// The byte that a character stands in for, if it is a stand-in.
pub(super) fn byte_of(character: char) -> Option<u8> {
    let offset = u32::from(character).checked_sub(STAND_IN_BASE)?;
    u8::try_from(offset).ok().filter(|byte| !byte.is_ascii())
}

fn stand_in(byte: u8) -> char {
    char::from_u32(STAND_IN_BASE + u32::from(byte)).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// Whether bytes have at least as many UTF-8 characters beyond ASCII as they have faults.
pub(super) fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let mut characters = 0;
    let mut faults = 0;
    for chunk in bytes.utf8_chunks() {
        for run in chunk.valid().split(|character: char| character.is_ascii()) {
            let length = run.chars().count();
            let is_accident = length == 1 && run.contains(|only| ACCIDENTAL.contains(&only));
            if !is_accident {
                characters += length;
            }
        }
        if !chunk.invalid().is_empty() {
            faults += 1;
        }
    }
    characters >= faults
}

/// Reads UTF-8, with a stand-in for each stray byte. [`encode`] gives the same bytes back.
pub(super) fn decode(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            if byte_of(character).is_some() {
                // Kept as it is, it would be written back as a single byte.
                text.extend(character.to_string().bytes().map(stand_in));
            } else {
                text.push(character);
            }
        }
        text.extend(chunk.invalid().iter().copied().map(stand_in));
    }
    text
}

/// Writes UTF-8, with each stand-in as its byte.
pub(super) fn encode(text: &str) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len());
    for character in text.chars() {
        match byte_of(character) {
            Some(byte) => bytes.push(byte),
            None => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
    bytes
}

/// Text for a reader, with `�` for each stand-in.
pub(super) fn marked(text: &str) -> String {
    text.replace(|character| byte_of(character).is_some(), "\u{FFFD}")
}
