//! Thin-walled sections, drawn by points or listed by cells.

use super::locals::Locals;
use super::{Checker, Drawn, Given, Measure, NamedBlock, Properties, Term, Type, Wall};
use crate::catalog::{InSection, Key, Meaning, Part};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::{Expr, ExprKind, Item, Keyword, Name, Statement};
use crate::units::{Kind, System};

/// A wall, kept until all the section's points and cells are known.
struct WrittenWall<'a> {
    name: &'a Name,
    item: &'a Item,
}

impl<'a> Checker<'a> {
    /// Checks the block of a `section`.
    pub(super) fn drawn(&mut self, item: &'a Item) -> Drawn {
        let contents = self.only_statements(item, Part::Section);
        let mut drawn = Drawn {
            span: item.span,
            points: Vec::new(),
            cells: Vec::new(),
            walls: Vec::new(),
            is_broken: contents.is_broken,
        };

        let mut locals = Locals::default();
        let mut walls = Vec::new();
        for statement in contents.statements {
            self.declare_in_section(statement, &mut drawn, &mut walls, &mut locals);
        }
        for written in &walls {
            let wall = self.wall(written, &locals, &drawn.points);
            drawn.walls.push(wall);
        }

        if let Some(error) = section_form_error(&drawn, &walls) {
            self.report(error);
            drawn.is_broken = true;
        }
        drawn
    }

    /// Adds a point or a cell to a section, or keeps a wall for later, and declares its name.
    fn declare_in_section(
        &mut self,
        item: &'a Item,
        drawn: &mut Drawn,
        walls: &mut Vec<WrittenWall<'a>>,
        locals: &mut Locals<'a>,
    ) {
        let (Some(keyword), Some(name)) = (item.keyword, item.name()) else {
            return;
        };
        let Meaning::InSection(meaning) = keyword.meaning() else {
            return;
        };

        let count = match meaning {
            InSection::Point => {
                if let Statement::Binding { value, .. } = &item.statement {
                    let point = self.point_of(value, Kind::Length, "a point");
                    drawn.points.push(point);
                }
                drawn.points.len()
            }
            InSection::Cell => {
                let properties = self.block(Part::Cell, item);
                drawn.cells.push(NamedBlock {
                    name: name.clone(),
                    properties,
                });
                drawn.cells.len()
            }
            InSection::Wall => {
                walls.push(WrittenWall { name, item });
                walls.len()
            }
        };

        // A wall or a cell is also reached through a segment, as in `AB.web`.
        let owners: &[Part] = match meaning {
            InSection::Point => &[Part::Section],
            InSection::Cell | InSection::Wall => &[Part::Segment, Part::Section],
        };
        if !self.declare_local(locals, name, keyword, count - 1, owners) {
            drawn.is_broken = true;
        }
    }

    /// Checks an expression that must be a pair of quantities of one kind.
    pub(super) fn point_of(&mut self, expr: &'a Expr, kind: Kind, what: &str) -> Term {
        let value = self.pair(expr);
        if matches!(value.ty, Type::Broken) {
            return value.term;
        }
        if matches!(&value.ty, Type::Point(coordinates) if coordinates.len() == 2) {
            return self.conform(value, Measure::of(kind), what).term;
        }

        let message = format!("{what} needs an x and a y, but this is {}", value.ty.noun());
        let unit = kind.unit(System::default(), 0.0);
        let error = Diagnostic::new(Code::WrongSort, expr.span, message)
            .help(format!("write it like `(0, 40) {}`", unit.plain()));
        self.fail(error).term
    }

    fn wall(&mut self, written: &WrittenWall<'a>, locals: &Locals, points: &[Term]) -> Wall {
        let WrittenWall { name, item } = *written;
        let mut properties = self.wall_properties(item, locals, points);

        let mut ends = None;
        let mut are_ends_known = true;
        if let Some([from, to]) = item.ends() {
            let from = self.find_local(locals, &from.text, from.span, Keyword::Point);
            let to = self.find_local(locals, &to.text, to.span, Keyword::Point);
            are_ends_known = from.is_some() && to.is_some();
            ends = Some([from.unwrap_or_default(), to.unwrap_or_default()]);
        }

        let cells = match item.property("cells") {
            Some(list) => self.wall_cells(list, locals),
            None => Some(Vec::new()),
        };

        if cells.is_none() || !are_ends_known {
            properties.is_broken = true;
        } else if let Some(error) = wall_form_error(item, &properties) {
            self.report(error);
            properties.is_broken = true;
        }

        Wall {
            name: name.clone(),
            ends,
            cells: cells.unwrap_or_default(),
            properties,
        }
    }

    /// Checks a wall's block. Its `through` may name one of the section's own points, which an
    /// ordinary expression cannot see.
    fn wall_properties(&mut self, item: &'a Item, locals: &Locals, points: &[Term]) -> Properties {
        let through = item.property("through").and_then(Expr::as_name);
        let own_point = through.and_then(|name| locals.index_of(name, Keyword::Point));

        let is_broken = self.statements_among_properties(item).is_broken;
        let ordinary = item
            .properties()
            .filter(|(key, _)| own_point.is_none() || key.text != "through");
        let mut properties = self.properties(Part::Wall, item.span, ordinary, is_broken);

        if let Some(point) = own_point
            && let Some(property) = Part::Wall.property("through")
        {
            let term = points[point].clone();
            properties.given.push(Given { property, term });
        }
        properties
    }

    /// The numbers of the cells that a wall borders. Gives nothing if the list is faulty.
    fn wall_cells(&mut self, list: &Expr, locals: &Locals) -> Option<Vec<usize>> {
        let items = if let ExprKind::List(items) = &list.kind {
            &items[..]
        } else {
            std::slice::from_ref(list)
        };

        let names: Option<Vec<_>> = items.iter().map(Expr::as_name).collect();
        let is_valid = match names.as_deref() {
            Some([] | [_]) => true,
            Some([first, second]) => first != second,
            Some(_) | None => false,
        };
        if !is_valid {
            let message = "`cells` takes the names of one cell, or of two different ones";
            let error = Diagnostic::new(Code::WrongSort, list.span, message)
                .help("a wall along three cells is two walls");
            self.report(error);
            return None;
        }

        let mut cells = Vec::new();
        for item in items {
            cells.push(self.find_local(locals, item.as_name()?, item.span, Keyword::Cell)?);
        }
        Some(cells)
    }
}

/// The error for a section that mixes the two ways of writing one, or that has no wall.
fn section_form_error(drawn: &Drawn, walls: &[WrittenWall]) -> Option<Diagnostic> {
    let with_points = walls.iter().find(|wall| wall.item.ends().is_some());
    let without_points = walls.iter().find(|wall| wall.item.ends().is_none());
    let first_cell = drawn.cells.first().map(|cell| cell.name.span);
    let by_cells = without_points.map(|wall| wall.item.span).or(first_cell);

    if let (Some(with_points), Some(by_cells)) = (with_points, by_cells) {
        let message = "a section is drawn by points or listed by cells, not both";
        let error = Diagnostic::new(Code::Conflict, by_cells, message)
            .here("by cells")
            .also(with_points.item.span, "by points");
        return Some(error);
    }

    if walls.is_empty() && !drawn.is_broken {
        let error = Diagnostic::new(
            Code::MissingProperty,
            drawn.span,
            "this section has no wall",
        )
        .help(format!("add one, like `{}`", Keyword::Wall.example()));
        return Some(error);
    }
    None
}

/// A wall either runs between two points or has a `length`. This is the error for one that mixes
/// the two forms, or has neither.
fn wall_form_error(item: &Item, properties: &Properties) -> Option<Diagnostic> {
    let has_points = item.ends().is_some();
    let (form, refused): (_, &[Key]) = if has_points {
        ("between points", &[Key::Length, Key::Cells])
    } else {
        ("with no points", &[Key::Through])
    };

    for &key in refused {
        if let Some(term) = properties.get(key) {
            let message = format!("a wall {form} takes no `{}`", key.word());
            return Some(Diagnostic::new(Code::Conflict, term.span, message).help("leave it out"));
        }
    }

    if has_points || properties.is_broken || properties.get(Key::Length).is_some() {
        return None;
    }
    let message = "this wall needs two points, or a `length`";
    let error = Diagnostic::new(Code::MissingProperty, properties.span, message)
        .help(format!("write it like `{}`", Keyword::Wall.example()));
    Some(error)
}
