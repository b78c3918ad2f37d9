//! The errors and the warning for bytes that are not UTF-8, in a file that otherwise is.

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::{Source, Span, StrayByte};
use rustc_hash::FxHashSet;

/// Adds an error for the first stray byte in the code of each line, in place of what the parser
/// made of that line, and one warning for all those in comments and strings.
pub(super) fn report(source: &Source, diagnostics: &mut Vec<Diagnostic>) {
    let (in_code, in_words): (Vec<_>, Vec<_>) =
        source.stray_bytes().partition(|stray| stray.is_in_code);
    let line_of = |span: Span| source.line_index(source.written_range(span).start);

    let mut lines = FxHashSet::default();
    let mut errors = Vec::new();
    for stray in in_code {
        if lines.insert(line_of(stray.span)) && errors.len() <= limits::DIAGNOSTICS_SHOWN {
            errors.push(describe(Code::Syntax, stray));
        }
    }
    diagnostics.retain(|other| !other.span().is_some_and(|at| lines.contains(&line_of(at))));
    diagnostics.append(&mut errors);

    if let [first, others @ ..] = in_words.as_slice() {
        let mut warning = describe(Code::StrayByte, *first);
        if !others.is_empty() {
            warning.message += &format!("; comments and strings hold {} more", others.len());
        }
        diagnostics.push(warning);
    }
}

fn describe(code: Code, stray: StrayByte) -> Diagnostic {
    let message = format!(
        "the byte 0x{:02X} is not UTF-8, as the rest of this file is",
        stray.value
    );
    let diagnostic = Diagnostic::new(code, stray.span, message);

    match stray.likely_character() {
        Some(character) => diagnostic
            .help(format!(
                "delete it, or type it again; in Windows-1252 it is `{character}`"
            ))
            .fix(stray.span, character),
        None => diagnostic.help("delete it").fix(stray.span, ""),
    }
}
