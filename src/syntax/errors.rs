//! Words for syntax errors. No grammar rule's name reaches the user.

use super::{Head, Keyword, Rule, is_word_part, leading_word};
use crate::diagnostic::{Code, Diagnostic, closest};
use crate::limits;
use crate::source::Span;
use itertools::Itertools;
use pest::error::{Error, ErrorVariant, InputLocation};
use strum::IntoEnumIterator;

pub(crate) const RESERVED: [&str; 12] = [
    "at", "to", "on", "along", "from", "step", "among", "where", "and", "within", "balance", "pi",
];

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::expr
        | Rule::sign
        | Rule::number
        | Rule::pi
        | Rule::round
        | Rule::list
        | Rule::condition
        | Rule::column => "a value",
        Rule::name | Rule::unknown => "a name",
        Rule::string => "text in quotes",
        Rule::not_a_unit => "a unit",
        Rule::comparison => "`<=`, `<`, `>=` or `>`",
        Rule::goal => "`min` or `max`",
        Rule::restraint => "`fixed` or `elastic`",
        Rule::is_equal => "`==`",
        Rule::equals => "`=`",
        Rule::arrow => "`->`",
        Rule::colon => "`:`",
        Rule::comma => "`,`",
        Rule::close_round => "`)`",
        Rule::close_square => "`]`",
        Rule::at => "`at`",
        Rule::to => "`to`",
        Rule::along => "`along`",
        Rule::from => "`from`",
        Rule::step => "`step`",
        Rule::among => "`among`",
        Rule::where_ => "`where`",
        Rule::within => "`within`",
        Rule::operator => "an operator",
        Rule::EOI => "the end of the statement",
        _ => return None,
    })
}

pub(super) fn explain(head: Head, rule: Rule, error: &Error<Rule>) -> Diagnostic {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let ErrorVariant::ParsingError { positives, .. } = &error.variant else {
        return too_deep(head.at(at..at));
    };
    let at = head.text.len() - head.text[at..].trim_start().len();
    let rest = &head.text[at..];
    let word = leading_word(rest);
    let found = if word.is_empty() {
        &rest[..rest.ceil_char_boundary(1)]
    } else {
        word
    };
    let span = head.at(at..at + found.len());
    let mut expected: Vec<_> = positives
        .iter()
        .filter_map(|&rule| describe(rule))
        .unique()
        .collect();
    if expected.contains(&"a value") {
        expected = vec!["a value"];
    }
    if expected.len() > 3 {
        expected.retain(|&words| words != "an operator");
    }
    let list = match expected.split_last() {
        Some((last, [])) => (*last).to_owned(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
        None => "something else".to_owned(),
    };
    let message = match found {
        "" => format!("expected {list}, but the statement ends"),
        _ => format!("expected {list}, found `{found}`"),
    };
    let mut diagnostic =
        Diagnostic::new(Code::Syntax, span, message).here(format!("expected {list}"));
    if let Ok(keyword) = leading_word(head.text).to_lowercase().parse::<Keyword>()
        && rule != Rule::property
    {
        diagnostic = diagnostic.help(format!("write it like `{}`", keyword.example()));
    }
    with_likely_fix(diagnostic, head, at, found, positives)
}

fn with_likely_fix(
    diagnostic: Diagnostic,
    head: Head,
    at: usize,
    found: &str,
    expected: &[Rule],
) -> Diagnostic {
    let span = head.at(at..at + found.len());
    let (before, after) = (
        head.text[..at].trim_end(),
        head.text[at + found.len()..].trim_start(),
    );
    let gap = head.at(before.len()..at);
    let wants = |rule| expected.contains(&rule);
    let after_digit = before.ends_with(|c: char| c.is_ascii_digit());
    let replace = |help: &str, with: &str| diagnostic.clone().help(help).fix(span, with);
    match found {
        ":" if wants(Rule::equals) => replace("a value is given with `=`", "="),
        "=" if wants(Rule::is_equal) => replace("an equation is written with `==`", "=="),
        "=" if wants(Rule::colon) && leading_word(head.text) == "find" => {
            replace("the unit follows a colon: `find min d: mm`", ":")
        }
        "=" if wants(Rule::comparison) => {
            diagnostic.help("`require` takes `<=` or `>=`; use `expect` to pin a value, or `solve` to meet one")
        }
        "\"" if after_digit => replace("inches are written `in`", " in"),
        "'" | "’" | "′" if after_digit => replace("feet are written `ft`", " ft"),
        "'" | "‘" if wants(Rule::string) => diagnostic.help("text goes in double quotes"),
        "bearing" | "free" | "pinned" if wants(Rule::restraint) => {
            diagnostic.help("a bearing takes no torque, so leave this line out; a support is `fixed` or `elastic`")
        }
        _ if before.ends_with("ft") && found.starts_with(|c: char| c.is_ascii_digit()) => {
            diagnostic.help("add the feet and the inches, as in `3 ft + 6 in`").fix(gap, " + ")
        }
        "—" => replace("a minus is written `-`", "-"),
        _ if RESERVED.contains(&found) && wants(Rule::name) && !wants(Rule::sign) => diagnostic
            .here("a reserved word")
            .help(format!("`{found}` is part of the language, so it cannot be a name")),
        _ if after_digit && found.starts_with(|c: char| c.is_ascii_digit()) && wants(Rule::operator) => diagnostic
            .help(
                "digits are not grouped with spaces: write `15708` or `15_708`; in a list, put a comma between values",
            )
            .fix(gap, "_"),
        _ if after.starts_with('=') && found.starts_with(is_word_part) && wants(Rule::operator) => {
            diagnostic.help(format!("put a comma before `{found}`")).fix(gap, ", ")
        }
        _ => {
            let words = expected
                .iter()
                .filter_map(|&rule| describe(rule))
                .flat_map(|words| words.split('`').skip(1).step_by(2));
            diagnostic.suggest(span, closest(found, words))
        }
    }
}

pub(super) fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::Limit,
        span,
        format!("this is nested more than {} deep", limits::NESTING),
    )
    .help("name the inner parts with `let`")
}

/// `1,800` is 1800 in one country and 1.8 in the next.
pub(super) fn comma_in_number(text: &str, comma: usize, base: usize) -> Diagnostic {
    let in_number = |c: char| c.is_ascii_digit() || c == ',' || c == '.';
    let start = text[..comma].trim_end_matches(in_number).len();
    let written = text[start..text.len() - text[comma..].trim_start_matches(in_number).len()]
        .trim_end_matches([',', '.']);
    let span = Span::new(base + start..base + start + written.len());
    let grouped = written
        .split('.')
        .next()
        .unwrap_or_default()
        .split(',')
        .skip(1)
        .all(|group| group.len() == 3);
    let thousands = grouped.then(|| written.replace(',', ""));
    let decimal = written
        .replace('.', "")
        .replace(',', ".")
        .parse::<f64>()
        .ok()
        .filter(|_| !written[comma - start..].contains('.'));
    let readings: Vec<String> = thousands
        .into_iter()
        .chain(decimal.map(|value| value.to_string()))
        .collect();
    let mut error = Diagnostic::new(
        Code::Ambiguous,
        span,
        format!("`{written}` has a comma in it, which is read differently from place to place"),
    );
    if !readings.is_empty() {
        error = error.help(format!("write {}", crate::diagnostic::either(&readings)));
    }
    readings
        .into_iter()
        .fold(error, |error, reading| error.fix(span, reading))
}

pub(super) fn unknown_keyword(head: Head, word: &str) -> Diagnostic {
    let span = head.at(0..word.len().max(head.text.ceil_char_boundary(1)));
    let rest = head.text[word.len()..].trim_start();
    if head.text.is_empty() {
        return Diagnostic::new(Code::Misplaced, span, "this block belongs to no statement")
            .help("say what it declares, like `shaft main {`");
    }
    if word.is_empty() || word.starts_with(|c: char| c.is_ascii_digit()) {
        let help = match head.text.starts_with(['+', '-', '*', '/']) {
            true => "to continue a line, put the operator at the end of the line before",
            false => "to print a value, put `show` before it",
        };
        return Diagnostic::new(
            Code::Misplaced,
            span,
            "a statement starts with a keyword, such as `let`, `show` or `shaft`",
        )
        .help(help);
    }
    let error = Diagnostic::new(
        Code::Misplaced,
        span,
        format!("`{word}` does not start any statement"),
    );
    if matches!(word, "fix" | "fixed" | "wall" | "clamp") {
        return error.help("a wall is written `support A fixed`");
    }
    match closest(word, Keyword::iter().map(Keyword::word)) {
        None if rest.is_empty() || rest.starts_with(['.', '-', '+', '*', '/', '(']) => {
            error.help("to print a value, put `show` before it")
        }
        None => error.help(format!(
            "a property is written `{word} = ...`; statements start with words such as `let`, `show` and `segment`"
        )),
        guess => error.suggest(span, guess),
    }
}
