//! Cuts a file into statements and blocks, by line ends, commas and brackets.
//!
//! It accepts what the `file` rule of `grammar/file.pest` does. It is written by hand so that it can
//! report a fault and go on to the next statement.

use super::continuation::{asks_for_more, starts_property, starts_statement};
use super::size::Size;
use super::words::{ends_with_digit, starts_with_digit};
use super::{Keyword, TOP_LEVEL, errors, is_word_part, leading_word, split_errors};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::source::{Source, Sources, Span};

/// A file that is cut up but not yet parsed.
pub(super) struct Outline {
    pub pieces: Vec<Piece>,
    pub comments: Vec<Span>,
}

/// A statement's head, not yet parsed, and its block.
pub(super) struct Piece {
    pub span: Span,
    /// The head has a fault, which is already reported.
    pub is_broken: bool,
    pub block: Option<Box<PieceBlock>>,
}

pub(super) struct PieceBlock {
    pub span: Span,
    pub pieces: Vec<Piece>,
}

pub(super) fn split(source: &Source, diagnostics: &mut Vec<Diagnostic>) -> Outline {
    let mut splitter = Splitter::new(source);
    let mut pieces = splitter.pieces(None);

    if splitter.left_block_open {
        splitter = Splitter::new(source);
        splitter.guesses_block_ends = true;
        pieces = splitter.pieces(None);
    }

    diagnostics.append(&mut splitter.diagnostics);
    Outline {
        pieces,
        comments: splitter.comments,
    }
}

/// What the end of a text leaves open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unfinished {
    Block,
    Statement,
}

/// Whether an entry at the prompt goes on to another line.
pub(crate) fn unfinished(entry: &str) -> Option<Unfinished> {
    let mut sources = Sources::default();
    let mut splitter = Splitter::new(sources.add("", entry.to_owned()));
    splitter.pieces(None);

    if splitter.left_block_open {
        Some(Unfinished::Block)
    } else if splitter.ends_mid_statement {
        Some(Unfinished::Statement)
    } else {
        None
    }
}

struct Splitter<'a> {
    text: &'a str,
    /// Where the text's first byte lies among all spans.
    base: usize,
    /// The next byte to be read.
    at: usize,
    /// The keyword of each block that is open, outermost first. A block may have no known keyword.
    open_blocks: Vec<Option<Keyword>>,
    /// A `}` is known to be missing, so a block ends at the first statement that cannot belong to it.
    guesses_block_ends: bool,
    left_block_open: bool,
    ends_mid_statement: bool,
    /// There are too many faults, or too deep a block, to read any further.
    gave_up: bool,
    comments: Vec<Span>,
    diagnostics: Vec<Diagnostic>,
}

/// What is known of the head that is being read.
struct OpenHead {
    start: usize,
    /// Just after the last byte that is not a space or a comment.
    end: usize,
    /// Where each bracket that is still open lies.
    brackets: Vec<usize>,
    /// Only the first is kept, since the others may follow from it.
    fault: Option<Diagnostic>,
}

impl OpenHead {
    fn note_fault(&mut self, fault: impl FnOnce() -> Diagnostic) {
        if self.fault.is_none() {
            self.fault = Some(fault());
        }
    }
}

impl<'a> Splitter<'a> {
    fn new(source: &'a Source) -> Self {
        Self {
            text: source.text(),
            base: source.base,
            at: 0,
            open_blocks: Vec::new(),
            guesses_block_ends: false,
            left_block_open: false,
            ends_mid_statement: false,
            gave_up: false,
            comments: Vec::new(),
            diagnostics: Vec::new(),
        }
    }

    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn span(&self, start: usize, end: usize) -> Span {
        Span::new(self.base + start..self.base + end)
    }

    /// The span of the next byte.
    fn here(&self) -> Span {
        self.span(self.at, self.at + 1)
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        if !self.gave_up {
            self.diagnostics.push(diagnostic);
        }
        if self.diagnostics.len() > limits::DIAGNOSTICS_SHOWN {
            self.gave_up = true;
        }
    }

    /// Reads up to the end of the block that opened at `brace`, or with none, to the end of the file.
    fn pieces(&mut self, brace: Option<Span>) -> Vec<Piece> {
        let mut pieces = Vec::new();
        loop {
            self.skip_blank();
            if self.gave_up {
                break;
            }

            let next = self.peek();
            if let Some(brace) = brace {
                if next == Some(b'}') {
                    self.at += 1;
                    break;
                }
                if next.is_none() || (self.guesses_block_ends && self.belongs_outside()) {
                    self.left_block_open = true;
                    self.report(split_errors::unclosed_block(brace));
                    break;
                }
            }

            match next {
                None => break,
                Some(b',') if brace.is_some() => self.at += 1,
                Some(b';') if brace.is_some() => self.refuse_byte(split_errors::semicolon_in_block),
                Some(b';') => self.refuse_byte(split_errors::semicolon_at_top_level),
                Some(b'}') => self.refuse_byte(split_errors::stray_brace),
                Some(_) => pieces.push(self.piece()),
            }
        }

        pieces.shrink_to_fit();
        pieces
    }

    /// Reports the next byte, and steps over it.
    fn refuse_byte(&mut self, error: fn(Span) -> Diagnostic) {
        self.report(error(self.here()));
        self.at += 1;
    }

    /// Whether the coming statement cannot stand in the innermost open block, but can further out.
    fn belongs_outside(&self) -> bool {
        let Some((innermost, outer)) = self.open_blocks.split_last() else {
            return false;
        };
        let Some(keyword) = Keyword::leading(self.rest()) else {
            return false;
        };

        let after_keyword = self.rest()[leading_word(self.rest()).len()..].trim_start();
        let is_property = after_keyword.starts_with('=');
        let homes = keyword.homes();
        let fits_outside = homes
            .iter()
            .any(|home| *home == TOP_LEVEL || outer.contains(home));
        !is_property && !homes.contains(innermost) && fits_outside
    }

    /// Reads one head, and its block if it has one.
    fn piece(&mut self) -> Piece {
        let start = self.at;
        let mut piece = self.head();
        self.skip_blank();
        if self.peek() != Some(b'{') {
            return piece;
        }

        let brace = self.here();
        self.at += 1;
        if self.open_blocks.len() >= limits::NESTING {
            self.report(errors::too_deep(brace));
            self.gave_up = true;
            piece.is_broken = true;
            return piece;
        }

        self.open_blocks.push(Keyword::leading(&self.text[start..]));
        let pieces = self.pieces(Some(brace));
        self.open_blocks.pop();

        let span = brace.to(self.span(self.at, self.at));
        piece.block = Some(Box::new(PieceBlock { span, pieces }));
        piece
    }

    fn head(&mut self) -> Piece {
        let mut head = OpenHead {
            start: self.at,
            end: self.at,
            brackets: Vec::new(),
            fault: None,
        };
        let mut size = Size::default();

        while let Some(byte) = self.peek() {
            size.count(byte);
            if byte == b' ' || byte == b'\t' {
                self.at += 1;
                continue;
            }
            if byte == b'\n' || byte == b'#' || (byte == b'/' && self.rest().starts_with("//")) {
                if self.cross_line_end(&head) {
                    continue;
                }
                break;
            }

            match byte {
                b'{' | b'}' | b';' => break,
                b',' if head.brackets.is_empty() && self.is_comma_in_number() => {
                    head.note_fault(|| errors::comma_in_number(self.text, self.at, self.base));
                }
                b',' if head.brackets.is_empty() && !self.open_blocks.is_empty() => break,
                b'(' | b'[' => self.open_bracket(&mut head),
                b')' | b']' => self.close_bracket(&mut head, char::from(byte)),
                // After a digit it is an inch mark, which the parser explains.
                b'"' if !ends_with_digit(&self.text[..self.at]) => self.skip_string(&mut head),
                0..=0x1f | 0x7f => head.note_fault(|| split_errors::control_character(self.here())),
                _ => {}
            }
            self.at += 1;
            head.end = self.at;
        }

        self.finish_head(head, &size)
    }

    /// Reports the head's first fault, if it has one.
    fn finish_head(&mut self, mut head: OpenHead, size: &Size) -> Piece {
        if let Some(&opener) = head.brackets.last() {
            let bracket = self.span(opener, opener + 1);
            let end = self.span(head.end, head.end);
            head.note_fault(|| {
                split_errors::unclosed_bracket(bracket, self.closer_of(opener), end)
            });
        }

        let first_byte = self.span(head.start, head.start + 1);
        let fault = head
            .fault
            .or_else(|| size.refusal(head.end - head.start, first_byte));
        let is_broken = fault.is_some();
        if let Some(fault) = fault {
            self.report(fault);
        }

        Piece {
            span: self.span(head.start, head.end),
            is_broken,
            block: None,
        }
    }

    /// Skips to the next line that has something on it, and says whether the head goes on there.
    fn cross_line_end(&mut self, head: &OpenHead) -> bool {
        let written = &self.text[head.start..head.end];
        let in_brackets = !head.brackets.is_empty();
        let is_open_list = self.open_blocks.is_empty() && written.ends_with(',');
        let is_unfinished = in_brackets || is_open_list || asks_for_more(written);

        self.skip_blank();
        self.ends_mid_statement = is_unfinished && self.peek().is_none() && head.fault.is_none();
        if !is_unfinished {
            return false;
        }

        // An unfinished line must not swallow a new item. In brackets, `name = ...` is an argument.
        let starts_item =
            starts_statement(self.rest()) || (!in_brackets && starts_property(self.rest()));
        !starts_item
    }

    fn open_bracket(&self, head: &mut OpenHead) {
        if head.brackets.len() < limits::NESTING {
            head.brackets.push(self.at);
        } else {
            head.note_fault(|| errors::too_deep(self.here()));
        }
    }

    fn close_bracket(&self, head: &mut OpenHead, found: char) {
        let Some(opener) = head.brackets.pop() else {
            head.note_fault(|| split_errors::stray_bracket(self.here(), found));
            return;
        };

        let wanted = self.closer_of(opener);
        if found != wanted {
            let opener = self.span(opener, opener + 1);
            head.note_fault(|| split_errors::wrong_bracket(self.here(), found, opener, wanted));
        }
    }

    /// The bracket that closes the one at an offset.
    fn closer_of(&self, opener: usize) -> char {
        if self.text.as_bytes()[opener] == b'(' {
            ')'
        } else {
            ']'
        }
    }

    /// Whether the coming comma is like that in `1,800`. Digits that end a name or a power do not count.
    fn is_comma_in_number(&self) -> bool {
        let before = &self.text[..self.at];
        let before_digits = before.trim_end_matches(|c: char| c.is_ascii_digit());
        ends_with_digit(before)
            && !before_digits.ends_with(|c| is_word_part(c) || c == '^')
            && starts_with_digit(&self.text[self.at + 1..])
    }

    /// Stops on the closing quote, or on the line's last byte if there is none.
    fn skip_string(&mut self, head: &mut OpenHead) {
        let start = self.at;
        let mut is_escaped = false;
        for &byte in &self.text.as_bytes()[start + 1..] {
            if byte == b'\n' {
                break;
            }
            self.at += 1;
            if byte == b'"' && !is_escaped {
                return;
            }
            is_escaped = !is_escaped && byte == b'\\';
        }

        head.note_fault(|| split_errors::unclosed_string(self.span(start, self.at + 1)));
    }

    /// Skips spaces, line ends and comments.
    fn skip_blank(&mut self) {
        while let Some(byte) = self.peek() {
            match byte {
                b' ' | b'\t' | b'\n' => self.at += 1,
                b'#' => self.skip_comment(),
                b'/' if self.rest().starts_with("//") => {
                    self.report(split_errors::slashed_comment(
                        self.span(self.at, self.at + 2),
                    ));
                    self.skip_comment();
                }
                _ => break,
            }
        }
    }

    fn skip_comment(&mut self) {
        let start = self.at;
        self.at += self.rest().find('\n').unwrap_or(self.rest().len());
        self.comments.push(self.span(start, self.at));
    }
}
