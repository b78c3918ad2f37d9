//! Help for an undeclared name that is a word of the language, used in the wrong way.

use crate::catalog::Part;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Sources, Span};
use crate::syntax::leading_word;

/// Results and properties that are seldom the name of a value, each with a likely owner.
const OWNED: [(&str, &str); 5] = [
    ("stress", "AB"),
    ("strain", "AB"),
    ("twist", "AB"),
    ("rotation", "B"),
    ("allowable", "steel"),
];

pub(super) fn advise(sources: &Sources, error: &mut Diagnostic) {
    let Some(span) = error.span().filter(|_| error.code == Code::UnknownName) else {
        return;
    };
    let word = sources.slice(span);
    let source = sources.holding(span);
    let rest = &source.text()[span.end as usize - source.base..];

    let owners = [Part::Segment, Part::Station, Part::Spring];
    let is_result = owners.iter().any(|part| part.result(word).is_some());
    if is_result && let Some((owner, length)) = owner_after(rest) {
        let result = format!("{owner}.{word}");
        let whole = Span {
            end: span.end + length as u32,
            ..span
        };
        error.fixes.clear();
        *error = error
            .clone()
            .help(format!("a result follows its part: `{result}`"))
            .fix(whole, result);
    } else if matches!(word, "parallel" | "series") {
        error.help = Some(format!(
            "name the group on a line of its own, `spring pair = {word}(a, b)`, and ask for \
             `pair.stiffness`; two like springs are declared one by one"
        ));
    } else if let Some((_, owner)) = OWNED.iter().find(|(owned, _)| *owned == word) {
        error.help = Some(format!(
            "say whose it is, as in `{owner}.{word}`, or declare it with `let`"
        ));
    }
}

/// The name in a leading `(AB)`, ` of AB` or ` in AB`, and the length of that phrase.
fn owner_after(text: &str) -> Option<(&str, usize)> {
    for (opening, closing) in [("(", ")"), (" of ", ""), (" in ", "")] {
        let Some(inner) = text.strip_prefix(opening) else {
            continue;
        };
        let owner = leading_word(inner);
        if owner.starts_with(char::is_alphabetic) && inner[owner.len()..].starts_with(closing) {
            return Some((owner, opening.len() + owner.len() + closing.len()));
        }
    }
    None
}
