//! Makes text that was pasted from a PDF or a word processor plain.
//!
//! Look-alike dashes, spaces and quotes become the ones that the grammar knows, and every line ends
//! in `\n`. Strings and comments keep their other characters.

use super::{Span, StrayByte, stray};

const FORM_FEED: char = '\x0c';

/// Plain text, with the way back to the text as written.
#[derive(Debug)]
pub(super) struct Cleaned {
    pub text: String,
    /// One after each character whose length was changed, in order.
    anchors: Vec<Anchor>,
    /// Their spans count from the start of this text.
    pub stray_bytes: Vec<StrayByte>,
}

/// The byte offsets of one place in the two texts. They run in step from here to the next anchor.
#[derive(Clone, Copy, Debug, Default)]
struct Anchor {
    cleaned: u32,
    written: u32,
}

impl Cleaned {
    /// Where a byte of the cleaned text lies in the text as written.
    pub fn written_offset(&self, offset: usize) -> usize {
        let passed = self
            .anchors
            .partition_point(|anchor| anchor.cleaned as usize <= offset);
        let anchor = self.anchors[..passed].last().copied().unwrap_or_default();
        anchor.written as usize + offset - anchor.cleaned as usize
    }
}

/// Gives nothing when the text is plain already.
pub(super) fn clean(written: &str) -> Option<Cleaned> {
    if written.is_ascii() && !written.contains('\r') && !written.contains(FORM_FEED) {
        return None;
    }

    let mut text = String::with_capacity(written.len());
    let mut anchors = Vec::new();
    let mut stray_bytes = Vec::new();
    let mut scanner = Scanner::default();
    for (offset, character) in written.char_indices() {
        let written_end = offset + character.len_utf8();
        let length_before = text.len();

        let is_crlf = character == '\r' && written[written_end..].starts_with('\n');
        if !is_crlf && let Some(plain) = scanner.read(character, &text) {
            text.push(plain);
        }

        if let Some(value) = stray::byte_of(character) {
            stray_bytes.push(StrayByte {
                value,
                span: Span::new(length_before..text.len()),
                is_in_code: scanner.context == Context::Code,
            });
        }

        if text.len() - length_before != character.len_utf8() {
            anchors.push(Anchor {
                cleaned: text.len() as u32,
                written: written_end as u32,
            });
        }
    }
    Some(Cleaned {
        text,
        anchors,
        stray_bytes,
    })
}

/// What a character stands in.
#[derive(Clone, Copy, Default, PartialEq)]
enum Context {
    #[default]
    Code,
    Comment,
    /// A string that was opened by `"`, in which curly quotes are only text.
    StraightString,
    /// A string that was opened by a curly quote, and may be closed by either kind.
    CurlyString,
}

/// Follows the text in and out of strings and comments.
#[derive(Default)]
struct Scanner {
    context: Context,
    /// Whether a backslash escapes the next character.
    is_escaping: bool,
}

impl Scanner {
    /// The plain form of the character that follows `text_so_far`, or nothing if it is to be
    /// dropped.
    fn read(&mut self, character: char, text_so_far: &str) -> Option<char> {
        let is_escaped = self.is_escaping;
        self.is_escaping = !is_escaped && character == '\\';

        // Neither a comment nor a string runs past the end of its line.
        if matches!(character, '\r' | '\n') {
            self.context = Context::Code;
            return Some('\n');
        }

        let is_closing_quote = match self.context {
            Context::Code => return self.read_code(character, text_so_far),
            Context::Comment => false,
            Context::StraightString => character == '"',
            Context::CurlyString => matches!(character, '"' | '“' | '”'),
        };
        if is_closing_quote && !is_escaped {
            self.context = Context::Code;
            return Some('"');
        }
        Some(character)
    }

    /// Reads a character that is outside any string or comment, and may open one.
    fn read_code(&mut self, character: char, text_so_far: &str) -> Option<char> {
        let follows_digit = || text_so_far.ends_with(|last: char| last.is_ascii_digit());

        match character {
            '#' => {
                self.context = Context::Comment;
                Some('#')
            }
            // After a digit it is an inch mark, which the parser explains.
            '"' | '”' | '″' if follows_digit() => Some('"'),
            '"' => {
                self.context = Context::StraightString;
                Some('"')
            }
            '“' | '”' | '„' | '″' => {
                self.context = Context::CurlyString;
                Some('"')
            }
            _ => plain_in_code(character),
        }
    }
}

/// The character that a look-alike stands for, or nothing for one that cannot be seen.
fn plain_in_code(character: char) -> Option<char> {
    match character {
        // Zero-width spaces and joiners, direction marks, the byte-order mark and the soft hyphen.
        '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' | '\u{AD}' => None,
        // The line separator, the paragraph separator and "next line".
        '\u{2028}' | '\u{2029}' | '\u{85}' => Some('\n'),
        '−' | '–' | '‐' | '‑' | '‒' => Some('-'),
        '∙' | '⋅' => Some('·'),
        'º' | '˚' => Some('°'),
        '∗' => Some('*'),
        '⁄' | '∕' => Some('/'),
        '\t' => Some('\t'),
        _ if character.is_whitespace() => Some(' '),
        _ => Some(character),
    }
}
