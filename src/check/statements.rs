//! Sorts the statements of a file or a block into those that may stand there and those that may not.

use super::Checker;
use crate::catalog::Part;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::{Home, Item, Keyword, Name, Statement, TOP_LEVEL};

pub(super) struct Statements<'a> {
    /// Those that may stand where they do.
    pub accepted: Vec<&'a Item>,
    /// One of the others may have been meant as a part of the model.
    pub may_lack_a_part: bool,
}

/// The statements that may stand in a part's block.
pub(super) struct Contents<'a> {
    pub statements: Vec<&'a Item>,
    /// Something else in the block was lost to an error.
    pub is_broken: bool,
}

impl<'a> Checker<'a> {
    /// Picks out the statements that may stand in `home`, and reports the others.
    /// Properties are passed over, except at the top level, where they are errors.
    pub(super) fn statements(&mut self, items: &'a [Item], home: Home) -> Statements<'a> {
        let mut accepted = Vec::new();
        let mut may_lack_a_part = false;
        let mut follows_stray = false;

        for item in items {
            let is_broken = matches!(item.statement, Statement::Broken { .. });
            let sound_keyword = item.keyword.filter(|_| !is_broken);

            let error = if let Statement::Property { name, .. } = &item.statement {
                if home != TOP_LEVEL {
                    continue;
                }
                Some(property_outside_block(name))
            } else if let Some(keyword) = sound_keyword {
                if keyword.homes().contains(&home) {
                    self.refuse_block(item, keyword);
                    accepted.push(item);
                    follows_stray = false;
                    continue;
                }
                Some(misplaced(item, keyword))
            } else {
                // The parser has reported it.
                None
            };

            // A lost brace strands a run of statements; one error says so.
            let is_echo = follows_stray && item.keyword.is_some();
            if let Some(error) = error
                && !is_echo
            {
                self.report(error);
            }
            follows_stray = sound_keyword.is_some();
            may_lack_a_part |= may_be_a_part(item);
            self.doubt_names(item);
        }

        Statements {
            accepted,
            may_lack_a_part,
        }
    }

    /// The statements of a block that may also hold properties.
    pub(super) fn statements_among_properties(&mut self, item: &'a Item) -> Contents<'a> {
        let statements = self.statements(item.children(), item.keyword).accepted;
        let is_broken = statements.len() + item.properties().count() < item.children().len();
        Contents {
            statements,
            is_broken,
        }
    }

    /// The statements of a block that takes no properties. Any property in it is reported.
    pub(super) fn only_statements(&mut self, item: &'a Item, part: Part) -> Contents<'a> {
        let statements = self.statements(item.children(), item.keyword).accepted;
        self.properties(part, item.span, item.properties(), true);
        let is_broken = statements.len() < item.children().len();
        Contents {
            statements,
            is_broken,
        }
    }

    /// Reports a block on a statement that takes none.
    fn refuse_block(&mut self, item: &Item, keyword: Keyword) {
        let Some(block) = &item.block else { return };
        let is_binding = matches!(item.statement, Statement::Binding { .. });
        if keyword.takes_a_block() && !is_binding {
            return;
        }

        let message = format!("this `{}` statement takes no block", keyword.word());
        let error = Diagnostic::new(Code::Misplaced, block.span, message)
            .help(format!("write it like `{}`", keyword.example()));
        self.report(error);
    }

    /// Warns of each block that follows a property within these items, as in `length = 1 m { ... }`.
    pub(super) fn warn_of_ignored_blocks(&mut self, items: &[Item]) {
        for item in items {
            for child in item.children() {
                if let Statement::Property { name, .. } = &child.statement
                    && let Some(block) = &child.block
                {
                    let message = format!("the block after `{}` is ignored", name.text);
                    let warning = Diagnostic::new(Code::IgnoredBlock, block.span, message)
                        .here("a property takes no block")
                        .help("take away these braces, and part the properties with commas");
                    self.report(warning);
                }
            }
            self.warn_of_ignored_blocks(item.children());
        }
    }

    /// Notes every name that a lost statement may have declared, so that its uses raise no echoes.
    fn doubt_names(&mut self, item: &'a Item) {
        if let Statement::Broken { possible_names } = &item.statement {
            for name in possible_names {
                self.names.doubt(name);
            }
        } else if let Statement::Property { name, .. } = &item.statement {
            self.names.doubt(&name.text);
        } else if let Some(name) = item.name() {
            self.names.doubt(&name.text);
        }

        if let Some([from, to]) = item.ends() {
            self.names.doubt(&from.text);
            self.names.doubt(&to.text);
            self.names.doubt(&format!("{}{}", from.text, to.text));
        }

        for child in item.children() {
            if !matches!(child.statement, Statement::Property { .. }) {
                self.doubt_names(child);
            }
        }
    }
}

/// Whether the model may be incomplete without this statement.
fn may_be_a_part(item: &Item) -> bool {
    if matches!(item.statement, Statement::Property { .. }) {
        return false;
    }
    item.meaning()
        .is_none_or(|meaning| meaning.may_shape_a_model())
}

fn property_outside_block(name: &Name) -> Diagnostic {
    let message = format!("`{} = ...` is a property, and no block holds it", name.text);
    Diagnostic::new(Code::Misplaced, name.span, message)
        .help(format!("to name a value, write `let {} = ...`", name.text))
        .fix(name.span, format!("let {}", name.text))
}

/// The error for a statement that belongs somewhere else.
fn misplaced(item: &Item, keyword: Keyword) -> Diagnostic {
    let homes = keyword.homes();
    let place = match homes.iter().flatten().next() {
        Some(block) if !homes.contains(&TOP_LEVEL) => {
            format!("inside the braces of a `{}`", block.word())
        }
        Some(_) | None => "at the top level, outside any braces".to_owned(),
    };
    let message = format!("`{}` belongs {place}", keyword.word());
    let error = Diagnostic::new(Code::Misplaced, item.span, message).here("cannot stand here");

    // `material steel` in a block is likely a slip for `material = steel`.
    if let Some(name) = item.name()
        && item.block.is_none()
        && Part::Shaft.property(keyword.word()).is_some()
    {
        let property = format!("{} = {}", keyword.word(), name.text);
        return error
            .help(format!("to choose one here, write `{property}`"))
            .fix(item.span, property);
    }
    if keyword == Keyword::Force {
        return error.help(
            "a force acts `on` a spring; on a shaft, write it times its arm, \
             like `torque 100 N * 250 mm at B`",
        );
    }
    error.help("move it, or look for a missing `{` or `}` above it")
}
