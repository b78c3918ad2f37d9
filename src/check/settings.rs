//! How a run is set up: a file's `title`, `note`, `units` and `analysis`, and the values of `--set`.

use super::declare::{Declared, GivenSetting};
use super::definitions::Draft;
use super::names::Symbol;
use super::{Analysis, Checker, NodeId, Setting as Override};
use crate::catalog::Setting;
use crate::diagnostic::{Code, Diagnostic, closest, either};
use crate::source::Span;
use crate::syntax::{Identity, Item, Keyword, Naming, Statement};
use crate::units::System;

impl<'a> Checker<'a> {
    /// Gives a `let` the value from one `--set`. A later `--set` of the same name wins.
    pub(super) fn override_let(&mut self, item: &'a Item) {
        let Statement::Property { name, value } = &item.statement else {
            return;
        };
        let Some(node) = self.find(&name.text, name.span, "`let`", value_node) else {
            return;
        };
        let (Draft::Let(original) | Draft::Set { original, .. }) = self.draft(node) else {
            let message = format!("`--set` overrides a `let`, and `{}` is not one", name.text);
            let error = Diagnostic::new(Code::WrongSort, name.span, message)
                .also(self.program.node(node).name.span, "declared here");
            self.report(error);
            return;
        };

        self.redraft(node, Draft::Set { original, value });

        let record = Override {
            name: name.text.to_string(),
            value: self.quote(value.span),
            in_file: self.quote(original.span),
        };
        let records = &mut self.program.settings;
        records.retain(|earlier| earlier.name != name.text);
        records.push(record);
    }

    pub(super) fn apply_setting(&mut self, setting: Setting, item: &Item, declared: &mut Declared) {
        let Some(keyword) = item.keyword else { return };
        if keyword.description().identity == Identity::Keyword {
            self.refuse_repeat(keyword, item.span, declared);
        }

        match setting {
            Setting::Title => self.program.title = quoted_text(item),
            Setting::Note => {
                if let Some(text) = quoted_text(item) {
                    self.program.notes.push(text);
                }
            }
            Setting::Units => {
                let Some(name) = item.name() else { return };
                let word = self.chosen_word(keyword, &name.text.to_lowercase(), name.span);
                declared.system = match word {
                    Some("us") => Some(System::Us),
                    Some(_) => Some(System::Si),
                    None => None,
                };
            }
            Setting::Analysis => {
                let Some(name) = item.name() else { return };
                // A misspelt analysis counts as plastic, so that its results raise no echoes.
                self.program.analysis = match self.chosen_word(keyword, &name.text, name.span) {
                    Some("elastic") => Analysis::Elastic,
                    Some(_) | None => Analysis::Plastic,
                };
            }
        }
    }

    /// Reports a setting that the file has given before.
    fn refuse_repeat(&mut self, keyword: Keyword, span: Span, declared: &mut Declared) {
        let given = &mut declared.settings;
        let Some(first) = given.iter().find(|earlier| earlier.keyword == keyword) else {
            given.push(GivenSetting { keyword, span });
            return;
        };

        let message = format!("`{}` is given twice", keyword.word());
        let error = Diagnostic::new(Code::Duplicate, span, message)
            .here("again here")
            .also(first.span, "first here")
            .help("keep one of them");
        self.report(error);
    }

    /// The word after a keyword, if it is one of those that the keyword offers.
    fn chosen_word(&mut self, keyword: Keyword, word: &str, span: Span) -> Option<&'static str> {
        let Naming::Chooses(words) = keyword.description().naming else {
            return None;
        };
        let index = self.choice(word, span, words)?;
        Some(words[index])
    }

    /// Finds a word among a few fixed ones, and reports it if it is none of them.
    pub(super) fn choice(
        &mut self,
        word: &str,
        span: Span,
        words: &[&'static str],
    ) -> Option<usize> {
        let index = words.iter().position(|known| *known == word);
        if index.is_none() {
            let message = format!("expected {}, found `{word}`", either(words));
            let error = Diagnostic::new(Code::UnknownName, span, message)
                .suggest(span, closest(word, words.iter().copied()));
            self.report(error);
        }
        index
    }
}

fn value_node(symbol: Symbol) -> Option<NodeId> {
    let Symbol::Value(node) = symbol else {
        return None;
    };
    Some(node)
}

/// The text of a `title` or a `note`.
fn quoted_text(item: &Item) -> Option<String> {
    let Statement::Text { text, .. } = &item.statement else {
        return None;
    };
    Some(text.clone())
}
