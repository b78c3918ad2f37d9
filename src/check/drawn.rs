//! Thin-walled sections, drawn by points or listed by cells.

use super::{Checker, Drawn, Measure, Properties, Term, TermKind, Type, Wall};
use crate::catalog::{InSection, Key, Meaning, Part};
use crate::diagnostic::{Code, Diagnostic, closest};
use crate::source::Span;
use crate::syntax::{Expr, ExprKind, Item, Keyword, Name, Statement};
use crate::units::Kind;
use rustc_hash::FxHashMap;

/// The names that belong to one part, each with its sort and its number among that sort.
#[derive(Default)]
pub(super) struct Locals<'a>(FxHashMap<&'a str, (Keyword, usize, Span)>);

impl<'a> Checker<'a> {
    /// `owners` are the parts whose results the name may not hide.
    pub(super) fn local(
        &mut self,
        locals: &mut Locals<'a>,
        name: &'a Name,
        sort: (Keyword, usize),
        owners: &[Part],
    ) -> bool {
        let error = match locals.0.insert(&name.text, (sort.0, sort.1, name.span)) {
            Some((.., first)) => Diagnostic::new(
                Code::Duplicate,
                name.span,
                format!("`{}` is already declared here", name.text),
            )
            .also(first, "first declared here"),
            None if owners
                .iter()
                .any(|owner| owner.result(&name.text).is_some()) =>
            {
                Diagnostic::new(
                    Code::Duplicate,
                    name.span,
                    format!(
                        "`{}` is already the name of a result of a {}",
                        name.text,
                        owners[0].name()
                    ),
                )
            }
            None => return true,
        };
        self.report(error.help(format!("give the {} another name", sort.0.word())));
        false
    }

    fn find_local(
        &mut self,
        locals: &Locals,
        name: &str,
        span: Span,
        sort: Keyword,
    ) -> Option<usize> {
        let found = locals
            .0
            .get(name)
            .filter(|(keyword, ..)| *keyword == sort)
            .map(|(_, index, _)| *index);
        if found.is_none() && !self.names.is_doubtful(name) {
            let known = locals
                .0
                .iter()
                .take(1000)
                .filter(|(_, (keyword, ..))| *keyword == sort)
                .map(|(name, _)| *name);
            let error = Diagnostic::new(
                Code::UnknownName,
                span,
                format!("this section has no {} named `{name}`", sort.word()),
            );
            self.report(
                error
                    .help(format!("declare it like `{}`", sort.example()))
                    .suggest(span, closest(name, known)),
            );
        }
        found
    }

    /// The statements of a block that takes no properties, and whether any item was lost to an error.
    pub(super) fn only_statements(&mut self, item: &'a Item, part: Part) -> (Vec<&'a Item>, bool) {
        let (statements, _) = self.statements(item.children(), item.keyword);
        self.properties(part, item.span, item.properties(), true);
        let is_broken = statements.len() < item.children().len();
        (statements, is_broken)
    }

    pub(super) fn drawn(&mut self, item: &'a Item) -> Drawn {
        let (statements, is_broken) = self.only_statements(item, Part::Section);
        let mut drawn = Drawn {
            span: item.span,
            points: Vec::new(),
            cells: Vec::new(),
            walls: Vec::new(),
            is_broken,
        };
        let (mut locals, mut walls) = (Locals::default(), Vec::new());
        for statement in statements {
            let (Some(keyword), Some(name)) = (statement.keyword, statement.name()) else {
                continue;
            };
            let Meaning::InSection(meaning) = keyword.meaning() else {
                continue;
            };
            let index = match meaning {
                InSection::Point => {
                    if let Statement::Binding { value, .. } = &statement.statement {
                        drawn
                            .points
                            .push(self.point_of(value, Kind::Length, "a point"));
                    }
                    drawn.points.len()
                }
                InSection::Cell => {
                    drawn.cells.push(super::NamedBlock {
                        name: name.clone(),
                        properties: self.block(Part::Cell, statement),
                    });
                    drawn.cells.len()
                }
                InSection::Wall => {
                    walls.push((name, statement));
                    walls.len()
                }
            };
            let owners: &[Part] = match meaning {
                InSection::Point => &[Part::Section],
                InSection::Cell | InSection::Wall => &[Part::Segment, Part::Section],
            };
            drawn.is_broken |= !self.local(&mut locals, name, (keyword, index - 1), owners);
        }
        for (name, statement) in &walls {
            let wall = self.wall(name, statement, &locals, &drawn);
            drawn.walls.push(wall);
        }
        let by_points = walls
            .iter()
            .find(|(_, wall)| wall.ends().is_some())
            .map(|(_, wall)| wall.span);
        let by_cells = walls
            .iter()
            .find(|(_, wall)| wall.ends().is_none())
            .map(|(_, wall)| wall.span)
            .or(drawn.cells.first().map(|cell| cell.name.span));
        let error = match (by_points, by_cells) {
            (Some(points), Some(cells)) => Diagnostic::new(
                Code::Conflict,
                cells,
                "a section is drawn by points or listed by cells, not both",
            )
            .here("by cells")
            .also(points, "by points"),
            _ if walls.is_empty() && !drawn.is_broken => {
                Diagnostic::new(Code::MissingProperty, item.span, "this section has no wall")
                    .help(format!("add one, like `{}`", Keyword::Wall.example()))
            }
            _ => return drawn,
        };
        self.report(error);
        Drawn {
            is_broken: true,
            ..drawn
        }
    }

    /// An expression that must be a pair of quantities of one kind.
    pub(super) fn point_of(&mut self, expr: &'a Expr, kind: Kind, what: &str) -> Term {
        let value = self.expression(expr);
        match &value.ty {
            Type::Point(parts) if parts.len() == 2 => {
                self.conform(value, Measure::of(kind), what).term
            }
            Type::Broken => value.term,
            other => {
                let error = Diagnostic::new(
                    Code::WrongSort,
                    expr.span,
                    format!("{what} needs an x and a y, but this is {}", other.noun()),
                );
                self.fail(error.help(format!(
                    "write it like `(0, 40) {}`",
                    kind.unit(Default::default(), 0.0).plain()
                )))
                .term
            }
        }
    }

    fn wall(&mut self, name: &Name, item: &'a Item, locals: &Locals, drawn: &Drawn) -> Wall {
        // The section's own names are looked up here, and the other properties as usual.
        let own_point = item
            .property("through")
            .and_then(Expr::as_name)
            .and_then(|name| locals.0.get(name))
            .filter(|(sort, ..)| *sort == Keyword::Point);
        let others = item
            .properties()
            .filter(|(key, _)| own_point.is_none() || key.text != "through");
        let is_broken = self.statements(item.children(), item.keyword).0.len()
            + item.properties().count()
            < item.children().len();
        let mut properties = self.properties(Part::Wall, item.span, others, is_broken);
        if let (Some(&(_, point, _)), Some(property)) = (own_point, Part::Wall.property("through"))
        {
            properties.given.push(super::Given {
                property,
                term: drawn.points[point].clone(),
            });
        }
        let ends = item.ends().map(|ends| {
            ends.each_ref()
                .map(|end| self.find_local(locals, &end.text, end.span, Keyword::Point))
        });
        let cells = item
            .property("cells")
            .map_or(Some(Vec::new()), |list| self.cells(list, locals));
        properties.is_broken |= cells.is_none()
            || ends.is_some_and(|ends| ends.contains(&None))
            || !self.has_one_form(&properties, ends.is_some());
        Wall {
            name: name.clone(),
            ends: ends.map(|ends| ends.map(Option::unwrap_or_default)),
            cells: cells.unwrap_or_default(),
            properties,
        }
    }

    fn has_one_form(&mut self, wall: &Properties, has_points: bool) -> bool {
        let foreign = if has_points {
            &[Key::Length, Key::Cells][..]
        } else {
            &[Key::Through]
        };
        let error = match foreign.iter().find_map(|&key| Some((key, wall.get(key)?))) {
            Some((key, Term { span, .. })) => {
                let form = if has_points {
                    "between points"
                } else {
                    "with no points"
                };
                Diagnostic::new(
                    Code::Conflict,
                    *span,
                    format!("a wall {form} takes no `{}`", key.word()),
                )
                .help("leave it out")
            }
            None if has_points || wall.is_broken || wall.get(Key::Length).is_some() => return true,
            None => Diagnostic::new(
                Code::MissingProperty,
                wall.span,
                "this wall needs two points, or a `length`",
            )
            .help(format!("write it like `{}`", Keyword::Wall.example())),
        };
        self.report(error);
        false
    }

    fn cells(&mut self, list: &Expr, locals: &Locals) -> Option<Vec<usize>> {
        let items = if let ExprKind::List(items) = &list.kind {
            &items[..]
        } else {
            std::slice::from_ref(list)
        };
        let names: Option<Vec<_>> = items.iter().map(Expr::as_name).collect();
        if !names.is_some_and(|names| names.len() < 2 || (names.len() == 2 && names[0] != names[1]))
        {
            let error = Diagnostic::new(
                Code::WrongSort,
                list.span,
                "`cells` takes the names of one cell, or of two different ones",
            );
            self.report(error.help("a wall along three cells is two walls"));
            return None;
        }
        items
            .iter()
            .map(|item| self.find_local(locals, item.as_name()?, item.span, Keyword::Cell))
            .collect()
    }
}

impl Term {
    /// Stands for a property whose meaning is stored elsewhere.
    pub(super) fn placeholder(span: Span) -> Self {
        Self {
            span,
            kind: TermKind::Number(0.0),
        }
    }
}
