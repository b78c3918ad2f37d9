//! Where the end of a half-written text stands, for completion.

use super::{Keyword, is_word_part, leading_word};

/// The surroundings of the end of a text.
#[derive(Debug, Default)]
pub(crate) struct Context<'a> {
    /// The statement or property so far.
    pub head: &'a str,
    /// The head of the block that is open.
    pub block: Option<&'a str>,
    /// The word before the parenthesis that is open.
    pub call: Option<&'a str>,
    /// The end is within a comment or a string.
    pub is_in_text: bool,
}

pub(crate) fn context(text: &str) -> Context<'_> {
    let mut scanner = Scanner {
        text,
        ..Scanner::default()
    };
    for (at, c) in text.char_indices() {
        scanner.read(at, c);
    }

    Context {
        head: text[scanner.head_start..].trim_start(),
        block: scanner.blocks.last().copied(),
        call: scanner
            .brackets
            .last()
            .map(|&bracket| trailing_word(&text[..bracket])),
        is_in_text: scanner.within != Within::Code,
    }
}

fn trailing_word(text: &str) -> &str {
    &text[text.trim_end_matches(is_word_part).len()..]
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Within {
    #[default]
    Code,
    Comment,
    String,
}

/// Follows brackets and blocks through a text that need not parse.
#[derive(Default)]
struct Scanner<'a> {
    text: &'a str,
    within: Within,
    /// The head of each block that is open.
    blocks: Vec<&'a str>,
    /// Where each bracket that is open lies.
    brackets: Vec<usize>,
    head_start: usize,
    /// The last head that was not empty, which owns a `{` on a line of its own.
    last_head: &'a str,
}

impl<'a> Scanner<'a> {
    fn read(&mut self, at: usize, c: char) {
        if c == '\n' {
            self.end_line(at);
            return;
        }

        match self.within {
            Within::Code => self.read_code(at, c),
            Within::String if c == '"' && !self.text[..at].ends_with('\\') => {
                self.within = Within::Code;
            }
            Within::String | Within::Comment => {}
        }
    }

    fn read_code(&mut self, at: usize, c: char) {
        match c {
            '#' => self.within = Within::Comment,
            '"' => self.within = Within::String,
            '(' | '[' => self.brackets.push(at),
            ')' | ']' => {
                self.brackets.pop();
            }
            ',' if self.brackets.is_empty() && !self.blocks.is_empty() => self.end_head(at),
            '{' => {
                self.blocks.push(self.head_before(at));
                self.start_after_brace(at);
            }
            '}' => {
                self.blocks.pop();
                self.start_after_brace(at);
            }
            _ => {}
        }
    }

    fn end_line(&mut self, at: usize) {
        self.within = Within::Code;

        // A bracket left open further up must not hide the statements below it.
        let next_line = self.text[at + 1..].trim_start_matches([' ', '\t']);
        let after_word = &next_line[leading_word(next_line).len()..];
        if Keyword::leading(next_line).is_some() && after_word.starts_with(' ') {
            self.brackets.clear();
        }

        if self.brackets.is_empty() {
            self.end_head(at);
        }
    }

    fn end_head(&mut self, at: usize) {
        self.last_head = self.head_before(at);
        self.head_start = at + 1;
    }

    fn start_after_brace(&mut self, at: usize) {
        self.brackets.clear();
        self.head_start = at + 1;
    }

    /// The head that ends at an offset, or if that is empty, the one before it.
    fn head_before(&self, at: usize) -> &'a str {
        let head = self.text[self.head_start..at].trim();
        if head.is_empty() {
            self.last_head
        } else {
            head
        }
    }
}
