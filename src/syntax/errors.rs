//! Words for syntax errors. No grammar rule's name reaches the user.

use super::words::{ends_with_digit, starts_with_digit};
use super::{Head, Keyword, RESERVED, Rule, is_word_part, leading_word};
use crate::diagnostic::{Code, Diagnostic, closest, either};
use crate::limits;
use crate::source::Span;
use itertools::Itertools;
use pest::error::{Error, ErrorVariant, InputLocation};
use strum::IntoEnumIterator;

const A_VALUE: &str = "a value";
const AN_OPERATOR: &str = "an operator";
/// A longer list of what was expected leaves out the operator, which is seldom what was meant.
const LONGEST_LIST_WITH_OPERATOR: usize = 3;

/// The error for a head that a rule of the grammar refused.
pub(super) fn explain(head: Head, rule: Rule, error: &Error<Rule>) -> Diagnostic {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let ErrorVariant::ParsingError { positives, .. } = &error.variant else {
        // The parser's only other error is that it ran out of stack.
        return too_deep(head.at(at..at));
    };

    let fault = Fault::new(head, at, positives);
    let expected = fault.expected_in_words();
    let message = match fault.found {
        "" => format!("expected {expected}, but the statement ends"),
        found => format!("expected {expected}, found `{found}`"),
    };
    let mut error =
        Diagnostic::new(Code::Syntax, fault.span(), message).here(format!("expected {expected}"));

    if rule != Rule::property
        && let Ok(keyword) = leading_word(head.text).to_lowercase().parse::<Keyword>()
    {
        error = error.help(format!("write it like `{}`", keyword.example()));
    }
    fault.with_likely_fix(error)
}

/// What a user would call a rule, if it is worth naming in an error.
#[expect(
    clippy::wildcard_enum_match_arm,
    reason = "`Rule` has every rule of the grammar"
)]
fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::expr
        | Rule::sign
        | Rule::number
        | Rule::pi
        | Rule::round
        | Rule::list
        | Rule::condition
        | Rule::column => A_VALUE,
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
        Rule::operator => AN_OPERATOR,
        Rule::EOI => "the end of the statement",
        _ => return None,
    })
}

/// The place in a head where the grammar could go no further.
struct Fault<'a> {
    head: Head<'a>,
    /// Where `found` starts in the head.
    at: usize,
    /// The word or the one character that stands there. It is empty at the end of the head.
    found: &'a str,
    expected: &'a [Rule],
}

impl<'a> Fault<'a> {
    fn new(head: Head<'a>, stopped_at: usize, expected: &'a [Rule]) -> Self {
        let rest = head.text[stopped_at..].trim_start();
        let found = match leading_word(rest) {
            "" => &rest[..rest.ceil_char_boundary(1)],
            word => word,
        };
        Self {
            head,
            at: head.text.len() - rest.len(),
            found,
            expected,
        }
    }

    fn span(&self) -> Span {
        self.head.at(self.at..self.at + self.found.len())
    }

    /// The head up to the fault, without the spaces before it.
    fn before(&self) -> &str {
        self.head.text[..self.at].trim_end()
    }

    fn expects(&self, rule: Rule) -> bool {
        self.expected.contains(&rule)
    }

    fn descriptions(&self) -> impl Iterator<Item = &'static str> {
        self.expected.iter().copied().filter_map(describe)
    }

    fn expected_in_words(&self) -> String {
        let mut choices: Vec<_> = self.descriptions().unique().collect();
        if choices.contains(&A_VALUE) {
            return A_VALUE.to_owned();
        }
        if choices.len() > LONGEST_LIST_WITH_OPERATOR {
            choices.retain(|&choice| choice != AN_OPERATOR);
        }

        match choices.as_slice() {
            [] => "something else".to_owned(),
            [only] => (*only).to_owned(),
            [others @ .., last] => format!("{} or {last}", others.join(", ")),
        }
    }

    /// Adds the remedy for a common slip, where what was found is the sign of one.
    fn with_likely_fix(&self, error: Diagnostic) -> Diagnostic {
        let span = self.span();
        let follows_digit = ends_with_digit(self.before());
        let is_find = Keyword::leading(self.head.text) == Some(Keyword::Find);

        match self.found {
            ":" if self.expects(Rule::equals) => {
                error.help("a value is given with `=`").fix(span, "=")
            }
            "=" if self.expects(Rule::is_equal) => error
                .help("an equation is written with `==`")
                .fix(span, "=="),
            "=" if self.expects(Rule::colon) && is_find => error
                .help("the unit follows a colon: `find min d: mm`")
                .fix(span, ":"),
            "=" if self.expects(Rule::comparison) => error.help(
                "`require` takes `<=` or `>=`; use `expect` to pin a value, or `solve` to meet one",
            ),
            "\"" if follows_digit => error.help("inches are written `in`").fix(span, " in"),
            "'" | "’" | "′" if follows_digit => {
                error.help("feet are written `ft`").fix(span, " ft")
            }
            "'" | "‘" if self.expects(Rule::string) => error.help("text goes in double quotes"),
            "—" => error.help("a minus is written `-`").fix(span, "-"),
            "bearing" | "free" | "pinned" if self.expects(Rule::restraint) => error.help(
                "a bearing takes no torque, so leave this line out; \
                 a support is `fixed` or `elastic`",
            ),
            _ => self.with_fix_for_word(error),
        }
    }

    /// Adds the remedy for a word or a number that is out of place.
    fn with_fix_for_word(&self, error: Diagnostic) -> Diagnostic {
        let found = self.found;
        let before = self.before();
        let gap = self.head.at(before.len()..self.at);

        if before.ends_with("ft") && starts_with_digit(found) {
            return error
                .help("add the feet and the inches, as in `3 ft + 6 in`")
                .fix(gap, " + ");
        }

        // Where a sign could stand, any value was expected, and not only a name.
        let expects_only_a_name = self.expects(Rule::name) && !self.expects(Rule::sign);
        if expects_only_a_name && RESERVED.contains(&found) {
            let help = format!("`{found}` is part of the language, so it cannot be a name");
            return error.here("a reserved word").help(help);
        }

        if self.expects(Rule::operator) {
            if ends_with_digit(before) && starts_with_digit(found) {
                let help = "digits are not grouped with spaces: write `15708` or `15_708`; \
                            in a list, put a comma between values";
                return error.help(help).fix(gap, "_");
            }
            let after = self.head.text[self.at + found.len()..].trim_start();
            if found.starts_with(is_word_part) && after.starts_with('=') {
                return error
                    .help(format!("put a comma before `{found}`"))
                    .fix(gap, ", ");
            }
        }

        let expected_words = self.descriptions().flat_map(words_in_backticks);
        error.suggest(self.span(), closest(found, expected_words))
    }
}

fn words_in_backticks(text: &str) -> impl Iterator<Item = &str> {
    text.split('`').skip(1).step_by(2)
}

pub(super) fn too_deep(span: Span) -> Diagnostic {
    let message = format!("this is nested more than {} deep", limits::NESTING);
    Diagnostic::new(Code::Limit, span, message).help("name the inner parts with `let`")
}

/// `1,800` is 1800 in one country and 1.8 in the next. `comma` is an offset in `text`, which starts at `base`.
pub(super) fn comma_in_number(text: &str, comma: usize, base: usize) -> Diagnostic {
    let is_in_number = |c: char| c.is_ascii_digit() || c == ',' || c == '.';
    let start = text[..comma].trim_end_matches(is_in_number).len();
    let end = text.len() - text[comma..].trim_start_matches(is_in_number).len();
    let written = text[start..end].trim_end_matches([',', '.']);
    let span = Span::new(base + start..base + start + written.len());

    let message =
        format!("`{written}` has a comma in it, which is read differently from place to place");
    let mut error = Diagnostic::new(Code::Ambiguous, span, message);
    let readings = readings_of(written, comma - start);
    if !readings.is_empty() {
        error = error.help(format!("write {}", either(&readings)));
    }
    for reading in readings {
        error = error.fix(span, reading);
    }
    error
}

/// What a number with a comma at an offset could mean, written without the comma.
fn readings_of(written: &str, comma: usize) -> Vec<String> {
    let mut readings = Vec::new();

    // The commas may part thousands.
    let whole_part = written.split('.').next().unwrap_or_default();
    if whole_part.split(',').skip(1).all(|group| group.len() == 3) {
        readings.push(written.replace(',', ""));
    }

    // The comma may be the decimal mark, and any points before it may part thousands.
    if !written[comma..].contains('.')
        && let Ok(value) = written.replace('.', "").replace(',', ".").parse::<f64>()
    {
        readings.push(value.to_string());
    }
    readings
}

pub(super) fn capitalised_keyword(span: Span, keyword: Keyword) -> Diagnostic {
    Diagnostic::new(Code::Misplaced, span, "keywords are written in lower case")
        .suggest(span, Some(keyword.word()))
}

/// The error for a head whose first word, which may be empty, is not a keyword.
pub(super) fn unknown_keyword(head: Head, word: &str) -> Diagnostic {
    const USE_SHOW: &str = "to print a value, put `show` before it";
    let span = head.at(0..word.len().max(head.text.ceil_char_boundary(1)));

    if head.text.is_empty() {
        return Diagnostic::new(Code::Misplaced, span, "this block belongs to no statement")
            .help("say what it declares, like `shaft main {`");
    }
    if word.is_empty() || starts_with_digit(word) {
        let help = if head.text.starts_with(['+', '-', '*', '/']) {
            "to continue a line, put the operator at the end of the line before"
        } else {
            USE_SHOW
        };
        let message = "a statement starts with a keyword, such as `let`, `show` or `shaft`";
        return Diagnostic::new(Code::Misplaced, span, message).help(help);
    }

    let message = format!("`{word}` does not start any statement");
    let error = Diagnostic::new(Code::Misplaced, span, message);
    if matches!(word, "fix" | "fixed" | "clamp") {
        return error.help("a wall is written `support A fixed`");
    }
    if let Some(guess) = closest(word, Keyword::iter().map(Keyword::word)) {
        return error.suggest(span, Some(guess));
    }

    let rest = head.text[word.len()..].trim_start();
    if rest.is_empty() || rest.starts_with(['.', '-', '+', '*', '/', '(']) {
        return error.help(USE_SHOW);
    }
    error.help(format!(
        "a property is written `{word} = ...`; \
         statements start with words such as `let`, `show` and `segment`"
    ))
}
