//! Where the end of a half-written text stands, for completion.

/// The surroundings of the end of a text.
#[derive(Debug, Default)]
pub(crate) struct Context<'a> {
    /// The statement or property so far.
    pub head: &'a str,
    /// The head of the block that is open.
    pub block: Option<&'a str>,
    /// The word before the parenthesis that is open.
    pub call: Option<&'a str>,
    /// Within a comment or a string.
    pub is_in_text: bool,
}

pub(crate) fn context(text: &str) -> Context<'_> {
    let (mut blocks, mut brackets) = (Vec::new(), Vec::new());
    let (mut start, mut last_head) = (0, "");
    // The character that will end the comment or string.
    let mut until = None;
    for (at, c) in text.char_indices() {
        match (until, c) {
            (Some('"'), '"') if !text[..at].ends_with('\\') => until = None,
            (Some(_), '\n') | (None, '\n' | ',') => {
                until = None;
                let next = text[at + 1..].trim_start_matches([' ', '\t']);
                let word = super::leading_word(next);
                // A bracket left open further up must not hide the statements below it.
                if c == '\n'
                    && word.parse::<super::Keyword>().is_ok()
                    && next[word.len()..].starts_with(' ')
                {
                    brackets.clear();
                }
                if brackets.is_empty() && (c == '\n' || !blocks.is_empty()) {
                    last_head = Some(text[start..at].trim())
                        .filter(|head| !head.is_empty())
                        .unwrap_or(last_head);
                    start = at + 1;
                }
            }
            (Some(_), _) => {}
            (None, '#') => until = Some('\n'),
            (None, '"') => until = Some('"'),
            (None, '(' | '[') => brackets.push(at),
            (None, ')' | ']') => _ = brackets.pop(),
            (None, '{' | '}') => {
                match c {
                    '{' => blocks.push(
                        Some(text[start..at].trim())
                            .filter(|head| !head.is_empty())
                            .unwrap_or(last_head),
                    ),
                    _ => _ = blocks.pop(),
                }
                brackets.clear();
                start = at + 1;
            }
            _ => {}
        }
    }
    let call = brackets
        .last()
        .map(|&at| &text[text[..at].trim_end_matches(super::is_word_part).len()..at]);
    Context {
        head: text[start..].trim_start(),
        block: blocks.pop(),
        call,
        is_in_text: until.is_some(),
    }
}
