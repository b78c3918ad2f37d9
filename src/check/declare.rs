//! The first pass: gives every name its meaning, so that declarations may come in any order.

use super::definitions::Draft;
use super::names::Symbol;
use super::{Checker, NodeId};
use crate::diagnostic::{Code, Diagnostic, closest, either};
use crate::load::{Project, Role};
use crate::source::Span;
use crate::syntax::{Item, Keyword, Name, Statement};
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
            let (items, all_fit) = self.statements(&file.items, None);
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
        let Statement::Property(name, value) = &item.statement else {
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

    fn declare_item(&mut self, item: &'a Item, role: Role, declared: &mut Declared<'a>) {
        use Keyword as K;
        let Some(keyword) = item.keyword else { return };
        match (keyword, &item.statement, item.name()) {
            (K::Let, Statement::Binding(name, value), _) => {
                self.declare_node(name, Draft::Let(value), Symbol::Value)
            }
            (K::Material, _, Some(name)) => {
                self.declare_node(name, Draft::Material(item), Symbol::Material)
            }
            (K::Shaft, _, Some(name)) => self.declare_shaft(name, item),
            (K::Section, _, Some(name)) => {
                self.declare_node(name, Draft::Drawn(item), Symbol::Value)
            }
            (K::Coupling | K::Joint, _, Some(name)) => {
                self.declare_fitting(name, item, &mut declared.links)
            }
            (K::Spring, _, Some(name)) => self.declare_spring(name, item),
            (K::Force, ..) => self.springs.forces.push(item),
            (K::Gears | K::Belt, _, Some(name)) => {
                self.introduce(name, Symbol::Link(declared.links.len()));
                declared.links.push(item);
            }
            (K::Require, ..) => declared.questions.push((item, Vec::new())),
            (_, Statement::Find(_, unknown), _) => declared
                .questions
                .push((item, vec![self.declare_unknown(unknown)])),
            (_, Statement::Solve(unknowns, _), _) => declared.questions.push((
                item,
                unknowns
                    .iter()
                    .map(|unknown| self.declare_unknown(unknown))
                    .collect(),
            )),
            // What a used file prints and how it is set up are its own affair.
            _ if role != Role::Main => {}
            (K::Note, Statement::Text(text, _), _) => self.program.notes.push(text.clone()),
            (K::Title, Statement::Text(text, _), _) => {
                self.only_once(K::Title, item.span, declared);
                self.program.title = Some(text.clone());
            }
            (K::Units, _, Some(name)) => {
                self.only_once(K::Units, item.span, declared);
                declared.system = self
                    .choice(&name.text.to_lowercase(), name.span, &["si", "us"])
                    .map(|index| [System::Si, System::Us][index]);
            }
            (K::Analysis, _, Some(name)) => {
                self.only_once(K::Analysis, item.span, declared);
                // A misspelt analysis counts as plastic, so that its results raise no echoes.
                let is_elastic =
                    self.choice(&name.text, name.span, &["elastic", "plastic"]) == Some(0);
                self.program.analysis = if is_elastic {
                    super::Analysis::Elastic
                } else {
                    super::Analysis::Plastic
                };
            }
            (_, Statement::Table(table), _) => {
                self.definitions.tabled.insert(&table.name.text);
                declared.questions.push((item, Vec::new()));
            }
            _ => declared.questions.push((item, Vec::new())),
        }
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
    pub(super) fn statements(
        &mut self,
        items: &'a [Item],
        home: Option<Keyword>,
    ) -> (Vec<&'a Item>, bool) {
        let (mut fitting, mut all_fit) = (Vec::new(), true);
        let mut after_stray = false;
        for item in items {
            let error = match (&item.statement, item.keyword) {
                (Statement::Property(..), _) if home.is_some() => continue,
                (Statement::Property(name, _), _) => {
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
                (Statement::Broken(_), _) | (_, None) => None,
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
            after_stray = item.keyword.is_some() && !matches!(item.statement, Statement::Broken(_));
            all_fit &= item
                .keyword
                .is_some_and(|keyword| !may_shape_a_train(keyword))
                || matches!(item.statement, Statement::Property(..));
            self.doubt_names(item);
        }
        (fitting, all_fit)
    }

    fn refuse_block(&mut self, item: &Item, keyword: Keyword) {
        let takes_one =
            keyword.takes_a_block() && !matches!(item.statement, Statement::Binding(..));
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
        match &item.statement {
            Statement::Broken(words) => words.iter().for_each(|word| self.names.doubt(word)),
            Statement::Property(name, _) => self.names.doubt(&name.text),
            _ => item
                .name()
                .into_iter()
                .chain(item.ends().into_iter().flatten())
                .for_each(|name| self.names.doubt(&name.text)),
        }
        if let Some([from, to]) = item.ends() {
            self.names.doubt(&format!("{}{}", from.text, to.text));
        }
        item.children()
            .iter()
            .filter(|child| !matches!(child.statement, Statement::Property(..)))
            .for_each(|child| self.doubt_names(child));
    }
}

/// Whether losing a statement of this kind could leave a model with a part missing.
fn may_shape_a_train(keyword: Keyword) -> bool {
    use Keyword as K;
    !matches!(
        keyword,
        K::Title
            | K::Note
            | K::Units
            | K::Let
            | K::Show
            | K::Require
            | K::Expect
            | K::Find
            | K::Solve
            | K::Table
            | K::Material
    )
}

fn misplaced(item: &Item, keyword: Keyword) -> Diagnostic {
    let place = match keyword.homes().iter().flatten().next() {
        Some(home) if !keyword.homes().contains(&None) => {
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
    match (keyword, item.name()) {
        (Keyword::Material | Keyword::Section, Some(name)) if item.block.is_none() => {
            let property = format!("{} = {}", keyword.word(), name.text);
            error
                .help(format!("to choose one here, write `{property}`"))
                .fix(item.span, property)
        }
        _ => error.help("move it, or look for a missing `{` or `}` above it"),
    }
}
