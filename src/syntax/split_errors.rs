//! Words for the faults that are found while a file is cut into statements.

use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

pub(super) fn unclosed_block(brace: Span) -> Diagnostic {
    Diagnostic::new(Code::Unclosed, brace, "this block has no closing `}`")
        .here("it opens here")
        .help("add `}` after its last item")
}

pub(super) fn stray_brace(brace: Span) -> Diagnostic {
    Diagnostic::new(Code::Unclosed, brace, "this `}` closes nothing")
        .help("remove it, or add the `{` that it should close")
        .fix(brace, "")
}

/// `end` is where the statement ends, and so where the fix puts the bracket.
pub(super) fn unclosed_bracket(opener: Span, closer: char, end: Span) -> Diagnostic {
    let message = format!("this bracket has no closing `{closer}`");
    Diagnostic::new(Code::Unclosed, opener, message)
        .here("it opens here")
        .help(format!("add `{closer}`"))
        .fix(end, closer)
}

pub(super) fn stray_bracket(span: Span, closer: char) -> Diagnostic {
    Diagnostic::new(
        Code::Unclosed,
        span,
        format!("this `{closer}` closes nothing"),
    )
    .help("remove it, or add the bracket that it should close")
}

pub(super) fn wrong_bracket(span: Span, found: char, opener: Span, wanted: char) -> Diagnostic {
    let message = format!("expected `{wanted}`, found `{found}`");
    Diagnostic::new(Code::Unclosed, span, message).also(opener, "to close this")
}

pub(super) fn unclosed_string(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Unclosed, span, "this text has no closing quote")
        .help("add `\"` before the line ends")
        .fix(span.after(), "\"")
}

pub(super) fn semicolon_in_block(span: Span) -> Diagnostic {
    semicolon(span)
        .help("use a comma or a new line")
        .fix(span, ",")
}

pub(super) fn semicolon_at_top_level(span: Span) -> Diagnostic {
    semicolon(span)
        .help("a statement ends with its line; remove it")
        .fix(span, "")
}

fn semicolon(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Syntax, span, "`;` is not used in this language")
}

pub(super) fn slashed_comment(slashes: Span) -> Diagnostic {
    Diagnostic::new(Code::Syntax, slashes, "a comment starts with `#`")
        .help("write `#` for `//`")
        .fix(slashes, "#")
}

pub(super) fn control_character(span: Span) -> Diagnostic {
    let message = "this is a control character, such as a terminal's colour code";
    Diagnostic::new(Code::Syntax, span, message)
        .help("remove it, or copy the text again as plain text")
}
