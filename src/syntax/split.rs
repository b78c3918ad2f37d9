//! Cuts a file into statements and blocks, by line ends, commas and brackets.

use super::size::Size;
use super::{Keyword, errors, leading_word};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::{Source, Sources, Span};

/// A statement's head, not yet parsed, and its block.
pub(super) struct Piece {
    pub span: Span,
    /// Its fault is already reported.
    pub broken: bool,
    pub block: Option<Box<(Span, Vec<Piece>)>>,
}

pub(super) struct Outline {
    pub pieces: Vec<Piece>,
    pub comments: Vec<Span>,
}

pub(super) fn split(source: &Source, diagnostics: &mut Vec<Diagnostic>) -> Outline {
    let mut splitter = Splitter::new(source, false);
    let mut pieces = splitter.items(None);
    if splitter.left_open {
        // Read again, ending each block at the first statement that cannot belong to it.
        splitter = Splitter::new(source, true);
        pieces = splitter.items(None);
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
    let mut splitter = Splitter::new(sources.add("", entry.to_owned()), false);
    splitter.items(None);
    if splitter.left_open {
        Some(Unfinished::Block)
    } else {
        splitter.ends_mid_statement.then_some(Unfinished::Statement)
    }
}

struct Splitter<'a> {
    text: &'a str,
    base: usize,
    at: usize,
    /// The keywords of the blocks now open.
    open: Vec<Option<Keyword>>,
    recovering: bool,
    left_open: bool,
    ends_mid_statement: bool,
    gave_up: bool,
    comments: Vec<Span>,
    diagnostics: Vec<Diagnostic>,
}

impl<'a> Splitter<'a> {
    fn new(source: &'a Source, recovering: bool) -> Self {
        let (text, base) = (source.text(), source.base);
        Self {
            text,
            base,
            at: 0,
            open: Vec::new(),
            recovering,
            left_open: false,
            ends_mid_statement: false,
            gave_up: false,
            comments: Vec::new(),
            diagnostics: Vec::new(),
        }
    }

    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    fn span(&self, start: usize, end: usize) -> Span {
        Span::new(self.base + start..self.base + end)
    }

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

    /// The items up to the end of the block that opened at `brace`, or of the file.
    fn items(&mut self, brace: Option<Span>) -> Vec<Piece> {
        let mut pieces = Vec::new();
        loop {
            self.skip_blank();
            match (self.peek().filter(|_| !self.gave_up), brace) {
                (None, None) => break,
                (Some(b'}'), Some(_)) => {
                    self.at += 1;
                    break;
                }
                (next, Some(brace))
                    if next.is_none() || (self.recovering && self.belongs_outside()) =>
                {
                    self.left_open |= !self.gave_up;
                    let error =
                        Diagnostic::new(Code::Unclosed, brace, "this block has no closing `}`");
                    self.report(
                        error
                            .here("it opens here")
                            .help("add `}` after its last item"),
                    );
                    break;
                }
                (Some(b'}'), None) => {
                    let error =
                        Diagnostic::new(Code::Unclosed, self.here(), "this `}` closes nothing");
                    self.report(
                        error
                            .help("remove it, or add the `{` that it should close")
                            .fix(self.here(), ""),
                    );
                    self.at += 1;
                }
                (Some(b','), Some(_)) => self.at += 1,
                (Some(b';'), _) => {
                    let (help, with) = if brace.is_some() {
                        ("use a comma or a new line", ",")
                    } else {
                        ("a statement ends with its line; remove it", "")
                    };
                    self.report(
                        Diagnostic::new(
                            Code::Syntax,
                            self.here(),
                            "`;` is not used in this language",
                        )
                        .help(help)
                        .fix(self.here(), with),
                    );
                    self.at += 1;
                }
                _ => pieces.push(self.piece()),
            }
        }
        pieces.shrink_to_fit();
        pieces
    }

    fn piece(&mut self) -> Piece {
        let start = self.at;
        let mut piece = self.head();
        self.skip_blank();
        if self.peek() != Some(b'{') {
            return piece;
        }
        let brace = self.here();
        self.at += 1;
        if self.open.len() >= limits::NESTING {
            self.report(errors::too_deep(brace));
            self.gave_up = true;
            return Piece {
                broken: true,
                ..piece
            };
        }
        self.open
            .push(leading_word(&self.text[start..]).parse().ok());
        let inner = self.items(Some(brace));
        self.open.pop();
        piece.block = Some(Box::new((brace.to(self.span(self.at, self.at)), inner)));
        piece
    }

    fn head(&mut self) -> Piece {
        let (start, mut end) = (self.at, self.at);
        let mut brackets: Vec<usize> = Vec::new();
        let (mut fault, mut size) = (None, Size::default());
        while let Some(byte) = self.peek() {
            size.count(byte);
            match byte {
                b' ' | b'\t' => {
                    self.at += 1;
                    continue;
                }
                b'#' | b'/' | b'\n' if byte != b'/' || self.text[self.at..].starts_with("//") => {
                    let goes_on = !brackets.is_empty()
                        || asks_for_more(&self.text[start..end], self.open.is_empty());
                    self.skip_blank();
                    self.ends_mid_statement = goes_on && self.peek().is_none() && fault.is_none();
                    if goes_on && !self.starts_statement(!brackets.is_empty()) {
                        continue;
                    }
                    break;
                }
                b'{' | b'}' | b';' => break,
                b',' if brackets.is_empty() && self.is_between_digits() => {
                    fault = fault
                        .or_else(|| Some(errors::comma_in_number(self.text, self.at, self.base)));
                }
                b',' if brackets.is_empty() && !self.open.is_empty() => break,
                b'(' | b'[' if brackets.len() >= limits::NESTING => {
                    fault = fault.or_else(|| Some(errors::too_deep(self.here())))
                }
                b'(' | b'[' => brackets.push(self.at),
                b')' | b']' => {
                    let opener = brackets.pop();
                    fault = fault.or_else(|| self.mismatch(opener, byte));
                }
                b'"' if !self.text[..self.at].ends_with(|c: char| c.is_ascii_digit()) => {
                    let unclosed = self.skip_string();
                    fault = fault.or(unclosed);
                }
                0..=0x1f | 0x7f => {
                    let error = || {
                        Diagnostic::new(
                            Code::Syntax,
                            self.here(),
                            "this is a control character, such as a terminal's colour code",
                        )
                        .help("remove it, or copy the text again as plain text")
                    };
                    fault = fault.or_else(|| Some(error()));
                }
                _ => {}
            }
            self.at += 1;
            end = self.at;
        }
        if let (Some(&opener), None) = (brackets.last(), &fault) {
            let closer = if self.text.as_bytes()[opener] == b'(' {
                ")"
            } else {
                "]"
            };
            let error = Diagnostic::new(
                Code::Unclosed,
                self.span(opener, opener + 1),
                format!("this bracket has no closing `{closer}`"),
            );
            fault = Some(
                error
                    .here("it opens here")
                    .help(format!("add `{closer}`"))
                    .fix(self.span(end, end), closer),
            );
        }
        fault = fault.or_else(|| size.refusal(end - start, self.span(start, start + 1)));
        let broken = fault.is_some();
        if let Some(fault) = fault {
            self.report(fault);
        }
        Piece {
            span: self.span(start, end),
            broken,
            block: None,
        }
    }

    fn mismatch(&self, opener: Option<usize>, closer: u8) -> Option<Diagnostic> {
        let Some(opener) = opener else {
            let error = Diagnostic::new(
                Code::Unclosed,
                self.here(),
                format!("this `{}` closes nothing", closer as char),
            );
            return Some(error.help("remove it, or add the bracket that it should close"));
        };
        let wanted = if self.text.as_bytes()[opener] == b'(' {
            ')'
        } else {
            ']'
        };
        (wanted != closer as char).then(|| {
            Diagnostic::new(
                Code::Unclosed,
                self.here(),
                format!("expected `{wanted}`, found `{}`", closer as char),
            )
            .also(self.span(opener, opener + 1), "to close this")
        })
    }

    fn is_between_digits(&self) -> bool {
        let bytes = self.text.as_bytes();
        let before = self.text[..self.at].trim_end_matches(|c: char| c.is_ascii_digit());
        before.len() < self.at
            && !before.ends_with(|c| super::is_word_part(c) || c == '^')
            && bytes.get(self.at + 1).is_some_and(u8::is_ascii_digit)
    }

    /// Stops on the closing quote, or on the line's last character if there is none.
    fn skip_string(&mut self) -> Option<Diagnostic> {
        let (bytes, start) = (self.text.as_bytes(), self.at);
        let mut escaped = false;
        while let Some(&byte) = bytes.get(self.at + 1).filter(|&&byte| byte != b'\n') {
            self.at += 1;
            if byte == b'"' && !escaped {
                return None;
            }
            escaped = !escaped && byte == b'\\';
        }
        let error = Diagnostic::new(
            Code::Unclosed,
            self.span(start, self.at + 1),
            "this text has no closing quote",
        );
        Some(
            error
                .help("add `\"` before the line ends")
                .fix(self.here().after(), "\""),
        )
    }

    fn skip_blank(&mut self) {
        while let Some(byte) = self.peek() {
            match byte {
                b' ' | b'\t' | b'\n' => self.at += 1,
                b'/' if self.text[self.at..].starts_with("//") => {
                    let slashes = self.span(self.at, self.at + 2);
                    self.report(
                        Diagnostic::new(Code::Syntax, slashes, "a comment starts with `#`")
                            .help("write `#` for `//`")
                            .fix(slashes, "#"),
                    );
                    self.skip_comment();
                }
                b'#' => self.skip_comment(),
                _ => break,
            }
        }
    }

    fn skip_comment(&mut self) {
        let start = self.at;
        self.at += self.text[start..]
            .find('\n')
            .unwrap_or(self.text.len() - start);
        self.comments.push(self.span(start, self.at));
    }

    /// Whether the coming line can only be a new item, so that an unfinished one does not swallow it.
    fn starts_statement(&self, in_brackets: bool) -> bool {
        let word = leading_word(&self.text[self.at..]);
        let rest = self.text[self.at + word.len()..].trim_start_matches([' ', '\t']);
        if rest.starts_with('=') && !rest.starts_with("==") {
            return !in_brackets;
        }
        let next = leading_word(rest);
        let joins = ["at", "to", "on", "along", "step", "and", "within", "where"].contains(&next);
        word.parse::<Keyword>().is_ok() && (rest.starts_with('"') || (!next.is_empty() && !joins))
    }

    fn belongs_outside(&self) -> bool {
        let word = leading_word(&self.text[self.at..]);
        let is_property = self.text[self.at + word.len()..]
            .trim_start()
            .starts_with('=');
        let Some((innermost, outer)) = self.open.split_last() else {
            return false;
        };
        word.parse::<Keyword>().is_ok_and(|keyword| {
            let homes = keyword.homes();
            !is_property
                && !homes.contains(innermost)
                && homes
                    .iter()
                    .any(|home| home.is_none() || outer.contains(home))
        })
    }
}

/// Whether a line that ends like this goes on to the next.
fn asks_for_more(head: &str, at_top_level: bool) -> bool {
    let ends_in_word = |word| {
        head.strip_suffix(word)
            .is_some_and(|rest: &str| !rest.ends_with(super::is_word_part))
    };
    head.ends_with([
        '+', '-', '*', '/', '^', '×', '·', '÷', '=', '<', '>', '≤', '≥', '→', ':',
    ]) || (at_top_level && head.ends_with(','))
        || ends_in_word("and")
        || ends_in_word("where")
}
