//! The first pass: gives every name its meaning, so that declarations may come in any order.

use super::definitions::Draft;
use super::names::Symbol;
use super::{Checker, NodeId};
use crate::catalog::{Declaration, Meaning};
use crate::load::{Project, Role};
use crate::source::Span;
use crate::syntax::{Item, Keyword, Name, Statement, TOP_LEVEL};
use crate::units::System;

/// The statements that later passes take up.
#[derive(Default)]
pub(super) struct Declared<'a> {
    /// The units that the file asks for.
    pub system: Option<System>,
    /// The gears, belts and couplings that join two shafts.
    pub links: Vec<&'a Item>,
    /// Each question, with the nodes of its unknowns.
    pub questions: Vec<DeclaredQuestion<'a>>,
    /// The settings met so far, of those that a file may give only once.
    pub settings: Vec<GivenSetting>,
}

pub(super) struct GivenSetting {
    pub keyword: Keyword,
    pub span: Span,
}

/// The top-level statements of all the files that have one role.
fn items_with_role(project: &Project, wanted: Role) -> impl Iterator<Item = &Item> {
    let files = project
        .files
        .iter()
        .filter(move |(_, role)| *role == wanted);
    files.flat_map(|(file, _)| &file.items)
}

/// A question that is still to be checked.
pub(super) struct DeclaredQuestion<'a> {
    pub item: &'a Item,
    /// The nodes of the unknowns that it declares.
    pub nodes: Vec<NodeId>,
}

impl<'a> Checker<'a> {
    /// Declares the names of the user's files, then the built-in materials, and applies `--set`.
    pub(super) fn declare(&mut self, project: &'a Project) -> Declared<'a> {
        let mut declared = Declared::default();
        self.names.all_doubtful = project.is_incomplete;
        self.shafts.lack_statements = project.is_incomplete;

        for (file, role) in &project.files {
            if !matches!(role, Role::Main | Role::Used) {
                continue;
            }
            let statements = self.statements(&file.items, TOP_LEVEL);
            self.shafts.lack_statements |= statements.may_lack_a_part;
            for item in statements.accepted {
                self.declare_item(item, *role, &mut declared);
            }
        }

        for item in items_with_role(project, Role::BuiltIn) {
            self.declare_built_in(item);
        }
        for item in items_with_role(project, Role::Setting) {
            self.override_let(item);
        }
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
                self.declare_question(item, declared);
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
                self.declare_node(name, Draft::Material(item), Symbol::Material);
            }
            Declaration::Section => self.declare_node(name, Draft::Drawn(item), Symbol::Value),
            Declaration::Shaft => self.declare_shaft(name, item),
            Declaration::Spring => self.declare_spring(name, item),
            Declaration::Coupling | Declaration::Joint => {
                self.declare_coupling_or_joint(name, item, &mut declared.links);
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
        declared.questions.push(DeclaredQuestion { item, nodes });
    }

    /// Adds a node, and declares its name as the sort of symbol that `symbol` makes.
    fn declare_node(&mut self, name: &Name, draft: Draft<'a>, symbol: fn(NodeId) -> Symbol) {
        let node = self.add_node(name.clone(), draft);
        self.introduce(name, symbol(node));
    }
}
