//! Makes text pasted from a PDF or a word processor plain. Strings and comments keep their characters.

/// Plain text, with the way back to the text as written.
#[derive(Debug)]
pub(super) struct Cleaned {
    pub text: String,
    /// Pairs of cleaned and written offsets, one after each change of length.
    shifts: Vec<(u32, u32)>,
}

impl Cleaned {
    pub fn written_offset(&self, offset: usize) -> usize {
        let passed = self
            .shifts
            .partition_point(|&(cleaned, _)| cleaned as usize <= offset);
        let (cleaned, written) = passed
            .checked_sub(1)
            .map_or((0, 0), |last| self.shifts[last]);
        written as usize + offset - cleaned as usize
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Within {
    Code,
    Comment,
    StraightString,
    CurlyString,
}

/// Gives nothing when the text is plain already.
pub(super) fn clean(written: &str) -> Option<Cleaned> {
    if written.is_ascii() && !written.contains('\r') && !written.contains('\x0c') {
        return None;
    }
    let mut cleaned = Cleaned {
        text: String::with_capacity(written.len()),
        shifts: Vec::new(),
    };
    let mut within = Within::Code;
    let mut escaped = false;
    for (offset, c) in written.char_indices() {
        let rest = &written[offset + c.len_utf8()..];
        let (plain, next) = match (within, c) {
            (_, '\r') if rest.starts_with('\n') => (None, within),
            (_, '\r' | '\n') | (Within::Code, '\u{2028}' | '\u{2029}' | '\u{85}') => {
                (Some('\n'), Within::Code)
            }
            (Within::Code, '#') => (Some(c), Within::Comment),
            // After a digit it is an inch mark, which the parser explains.
            (Within::Code, '"' | '”' | '″')
                if cleaned.text.ends_with(|c: char| c.is_ascii_digit()) =>
            {
                (Some('"'), within)
            }
            (Within::Code, '"') => (Some(c), Within::StraightString),
            (Within::Code, '“' | '”' | '„' | '″') => (Some('"'), Within::CurlyString),
            (Within::Code, _) => (plain_in_code(c), within),
            (Within::StraightString | Within::CurlyString, '"') if !escaped => {
                (Some(c), Within::Code)
            }
            (Within::CurlyString, '“' | '”') if !escaped => (Some('"'), Within::Code),
            _ => (Some(c), within),
        };
        escaped = !escaped && c == '\\';
        within = next;
        cleaned.text.extend(plain);
        if plain.map_or(0, char::len_utf8) != c.len_utf8() {
            cleaned
                .shifts
                .push((cleaned.text.len() as u32, (offset + c.len_utf8()) as u32));
        }
    }
    Some(cleaned)
}

fn plain_in_code(c: char) -> Option<char> {
    match c {
        '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' | '\u{AD}' => None,
        '−' | '–' | '‐' | '‑' | '‒' => Some('-'),
        '∙' | '⋅' => Some('·'),
        'º' | '˚' => Some('°'),
        '∗' => Some('*'),
        '⁄' | '∕' => Some('/'),
        '\t' => Some(c),
        _ if c.is_whitespace() => Some(' '),
        _ => Some(c),
    }
}
