//! The error for a property that a part does not take, with a guess at what was meant.

use super::WrittenKey;
use crate::catalog::{Part, Rule};
use crate::diagnostic::{Code, Diagnostic, closest, either};
use crate::syntax::{Keyword, Name, NotModelled};
use strum::IntoEnumIterator;

/// `written` are the properties that the part is known to be given.
pub(super) fn unknown_property(part: Part, name: &Name, written: &[WrittenKey]) -> Diagnostic {
    let word = name.text.as_str();
    if let Some(error) = not_modelled(part, name) {
        return error;
    }

    let message = format!("`{}` has no property `{word}`", part.name());
    let error = Diagnostic::new(Code::UnknownProperty, name.span, message);
    if let Some(note) = part.note_on(word) {
        return error.help(note);
    }

    let properties = part.entry().properties;
    if properties.is_empty() {
        return error.help("it takes no properties");
    }

    let known = properties.iter().map(|property| property.key.word());
    let is_free = |meant: &&str| !is_settled(part, meant, written);
    let guess = part
        .properties_meant_by(word)
        .find(is_free)
        .or_else(|| closest(word, known.clone().filter(is_free)));
    let help = match example_with_a_group(part) {
        Some(example) => format!("it takes {}, as in `{example}`", either(known)),
        None => format!("it takes {}", either(known)),
    };
    error.help(help).suggest(name.span, guess)
}

/// An example of a part that takes a pair or a list, whose form its name does not tell.
fn example_with_a_group(part: Part) -> Option<&'static str> {
    let keyword = Keyword::iter().find(|keyword| keyword.stands_for(part))?;
    let example = keyword.example();
    (example.contains("= (") || example.contains("= [")).then_some(example)
}

/// Whether a property is given already, or another that stands in its place is.
fn is_settled(part: Part, word: &str, written: &[WrittenKey]) -> bool {
    let has_rival = |rule: &Rule| {
        let Rule::OneOf(keys) = rule else {
            return false;
        };
        keys.iter().any(|key| key.word() == word)
            && written.iter().any(|given| keys.contains(&given.key))
    };
    written.iter().any(|given| given.key.word() == word) || part.entry().rules.iter().any(has_rival)
}

/// The error for a property or a result that asks for something that is not modelled.
pub(in crate::check) fn not_modelled(part: Part, name: &Name) -> Option<Diagnostic> {
    let keyword = Keyword::iter().find(|keyword| keyword.stands_for(part));
    Some(NotModelled::named(&name.text, keyword)?.error(name.span, None))
}
