//! The first pass: gives every name its meaning, so that declarations may come in any order.

use super::definitions::Draft;
use super::names::Symbol;
use super::{Analysis, Checker, NodeId};
use crate::catalog::{Declaration, Meaning, Part, Setting};
use crate::diagnostic::{Code, Diagnostic, closest, either};
use crate::load::{Project, Role};
use crate::source::Span;
use crate::syntax::{Home, Identity, Item, Keyword, Name, Naming, Statement, TOP_LEVEL};
use crate::units::System;

/// The statements that later passes take up.
#[derive(Default)]
pub(super) struct Declared<'a> {
    pub system: Option<System>,
    pub links: Vec<&'a Item>,
    /// Each with the nodes of its unknowns.
    pub questions: Vec<(&'a Item, Vec<NodeId>)>,
    settings: Vec<(Keyword, Span)>,
}

impl<'a> Checker<'a> {
    pub(super) fn declare(&mut self, project: &'a Project) -> Declared<'a> {
        let mut declared = Declared::default();
        self.names.all_doubtful = project.is_incomplete;
        self.shafts.lack_statements = project.is_incomplete;
        let with_role = |role: Role| {
            project
                .files
                .iter()
                .filter(move |(_, own)| *own == role)
                .flat_map(|(file, _)| &file.items)
        };
        for (file, role) in project
            .files
            .iter()
            .filter(|(_, role)| matches!(role, Role::Main | Role::Used))
        {
            let (items, all_fit) = self.statements(&file.items, TOP_LEVEL);
            self.shafts.lack_statements |= !all_fit;
            for item in items {
                self.declare_item(item, *role, &mut declared);
            }
        }
        with_role(Role::BuiltIn).for_each(|item| self.declare_built_in(item));
        with_role(Role::Setting).for_each(|item| self.declare_setting(item));
        declared
    }

    /// A user's own name hides a built-in material's, so that the list can grow.
    fn declare_built_in(&mut self, item: &'a Item) {
        let Some(name) = item.name() else { return };
        let node = self.add_node(name.clone(), Draft::Material(item));
        self.program.built_in.push(node);
        if self.names.get(&name.text).is_none() {
            self.introduce(name, Symbol::Material(node));
        }
    }

    fn declare_setting(&mut self, item: &'a Item) {
        let Statement::Property { name, value } = &item.statement else {
            return;
        };
        let Some(node) = self.find(&name.text, name.span, "`let`", |symbol| {
            if let Symbol::Value(node) = symbol {
                Some(node)
            } else {
                None
            }
        }) else {
            return;
        };
        let (Draft::Let(original) | Draft::Set(original, _)) = self.draft(node) else {
            let error = Diagnostic::new(
                Code::WrongSort,
                name.span,
                format!("`--set` overrides a `let`, and `{}` is not one", name.text),
            );
            return self.report(error.also(self.program.node(node).name.span, "declared here"));
        };
        self.redraft(node, Draft::Set(original, value));
        self.program
            .settings
            .retain(|setting| setting.name != name.text);
        self.program.settings.push(super::Setting {
            name: name.text.to_string(),
            value: self.quote(value.span),
            in_file: self.quote(original.span),
        });
    }

    /// Takes up one statement at the top level. `role` is that of its file.
    fn declare_item(&mut self, item: &'a Item, role: Role, declared: &mut Declared<'a>) {
        let Some(meaning) = item.meaning() else {
            return;
        };

        // What a used file prints and how it is set up are its own affair.
        let is_main = role == Role::Main;
        match meaning {
            Meaning::Value => {
                if let Statement::Binding { name, value } = &item.statement {
                    self.declare_node(name, Draft::Let(value), Symbol::Value);
                }
            }
            Meaning::Declaration(declaration) => self.declare_part(declaration, item, declared),
            Meaning::Load(_) => self.springs.forces.push(item),
            Meaning::Question(question) if is_main || question.counts_in_used_file() => {
                self.declare_question(item, declared)
            }
            Meaning::Setting(setting) if is_main => self.apply_setting(setting, item, declared),
            Meaning::Question(_) | Meaning::Setting(_) => {}
            // The loader has followed it.
            Meaning::Use => {}
            // These stand only in blocks.
            Meaning::InShaft(_) | Meaning::InSection(_) | Meaning::Fasteners(_) => {}
        }
    }

    fn declare_part(
        &mut self,
        declaration: Declaration,
        item: &'a Item,
        declared: &mut Declared<'a>,
    ) {
        let Some(name) = item.name() else { return };

        match declaration {
            Declaration::Material => {
                self.declare_node(name, Draft::Material(item), Symbol::Material)
            }
            Declaration::Section => self.declare_node(name, Draft::Drawn(item), Symbol::Value),
            Declaration::Shaft => self.declare_shaft(name, item),
            Declaration::Spring => self.declare_spring(name, item),
            Declaration::Coupling | Declaration::Joint => {
                self.declare_fitting(name, item, &mut declared.links)
            }
            Declaration::Drive(_) => {
                self.introduce(name, Symbol::Link(declared.links.len()));
                declared.links.push(item);
            }
        }
    }

    /// Declares a question's unknowns, and keeps it for a later pass.
    fn declare_question(&mut self, item: &'a Item, declared: &mut Declared<'a>) {
        let mut nodes = Vec::new();
        if let Statement::Find { unknown, .. } = &item.statement {
            nodes.push(self.declare_unknown(unknown));
        } else if let Statement::Solve { unknowns, .. } = &item.statement {
            for unknown in unknowns {
                nodes.push(self.declare_unknown(unknown));
            }
        } else if let Statement::Table(table) = &item.statement {
            self.definitions.tabled.insert(&table.name.text);
        }
        declared.questions.push((item, nodes));
    }

    fn apply_setting(&mut self, setting: Setting, item: &Item, declared: &mut Declared) {
        let Some(keyword) = item.keyword else { return };
        if keyword.description().identity == Identity::Keyword {
            self.only_once(keyword, item.span, declared);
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
                declared.system =
                    match self.chosen_word(keyword, &name.text.to_lowercase(), name.span) {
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

    /// The word after a keyword, if it is one of those that the keyword offers.
    fn chosen_word(&mut self, keyword: Keyword, word: &str, span: Span) -> Option<&'static str> {
        let Naming::Chooses(words) = keyword.description().naming else {
            return None;
        };
        Some(words[self.choice(word, span, words)?])
    }

    fn declare_node(&mut self, name: &Name, draft: Draft<'a>, symbol: fn(NodeId) -> Symbol) {
        let node = self.add_node(name.clone(), draft);
        self.introduce(name, symbol(node));
    }

    fn only_once(&mut self, keyword: Keyword, span: Span, declared: &mut Declared) {
        match declared
            .settings
            .iter()
            .find(|(earlier, _)| *earlier == keyword)
        {
            Some(&(_, first)) => {
                let error = Diagnostic::new(
                    Code::Duplicate,
                    span,
                    format!("`{}` is given twice", keyword.word()),
                );
                self.report(
                    error
                        .here("again here")
                        .also(first, "first here")
                        .help("keep one of them"),
                );
            }
            None => declared.settings.push((keyword, span)),
        }
    }

    /// Which of a few fixed words this is.
    pub(super) fn choice(
        &mut self,
        word: &str,
        span: Span,
        words: &[&'static str],
    ) -> Option<usize> {
        let index = words.iter().position(|known| *known == word);
        if index.is_none() {
            let error = Diagnostic::new(
                Code::UnknownName,
                span,
                format!("expected {}, found `{word}`", either(words)),
            );
            self.report(error.suggest(span, closest(word, words.iter().copied())));
        }
        index
    }

    /// The statements of a block that may stand in it, and whether that is all of them.
    /// Properties are passed over, except at the top level, where they are errors.
    pub(super) fn statements(&mut self, items: &'a [Item], home: Home) -> (Vec<&'a Item>, bool) {
        let (mut fitting, mut all_fit) = (Vec::new(), true);
        let mut after_stray = false;
        for item in items {
            let error = match (&item.statement, item.keyword) {
                (Statement::Property { .. }, _) if home.is_some() => continue,
                (Statement::Property { name, .. }, _) => {
                    let error = Diagnostic::new(
                        Code::Misplaced,
                        name.span,
                        format!("`{} = ...` is a property, and no block holds it", name.text),
                    );
                    Some(
                        error
                            .help(format!("to name a value, write `let {} = ...`", name.text))
                            .fix(name.span, format!("let {}", name.text)),
                    )
                }
                (Statement::Broken { .. }, _) | (_, None) => None,
                (_, Some(keyword)) if keyword.homes().contains(&home) => {
                    self.refuse_block(item, keyword);
                    fitting.push(item);
                    after_stray = false;
                    continue;
                }
                (_, Some(keyword)) => Some(misplaced(item, keyword)),
            };
            // A lost brace strands a run of statements; one error says so.
            if let Some(error) = error.filter(|_| !after_stray || item.keyword.is_none()) {
                self.report(error);
            }
            after_stray =
                item.keyword.is_some() && !matches!(item.statement, Statement::Broken { .. });
            all_fit &= item
                .meaning()
                .is_some_and(|meaning| !meaning.may_shape_a_model())
                || matches!(item.statement, Statement::Property { .. });
            self.doubt_names(item);
        }
        (fitting, all_fit)
    }

    fn refuse_block(&mut self, item: &Item, keyword: Keyword) {
        let takes_one =
            keyword.takes_a_block() && !matches!(item.statement, Statement::Binding { .. });
        if let Some(block) = item.block.as_ref().filter(|_| !takes_one) {
            let error = Diagnostic::new(
                Code::Misplaced,
                block.span,
                format!("this `{}` statement takes no block", keyword.word()),
            );
            self.report(error.help(format!("write it like `{}`", keyword.example())));
        }
    }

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
        item.children()
            .iter()
            .filter(|child| !matches!(child.statement, Statement::Property { .. }))
            .for_each(|child| self.doubt_names(child));
    }
}

/// The text of a `title` or a `note`.
fn quoted_text(item: &Item) -> Option<String> {
    let Statement::Text { text, .. } = &item.statement else {
        return None;
    };
    Some(text.clone())
}

fn misplaced(item: &Item, keyword: Keyword) -> Diagnostic {
    let place = match keyword.homes().iter().flatten().next() {
        Some(home) if !keyword.homes().contains(&TOP_LEVEL) => {
            format!("inside the braces of a `{}`", home.word())
        }
        _ => "at the top level, outside any braces".to_owned(),
    };
    let error = Diagnostic::new(
        Code::Misplaced,
        item.span,
        format!("`{}` belongs {place}", keyword.word()),
    )
    .here("cannot stand here");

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
    error.help("move it, or look for a missing `{` or `}` above it")
}
