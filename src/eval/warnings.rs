//! Warnings that need values. They are judged at the answer, never at a trial.

use super::{Check, LoadedSprings, MaterialValue, Scope, SectionValue, TrainValue, Value};
use crate::catalog::Key;
use crate::check::{Body, Spring, SpringKind, TermKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::mechanics::SegmentId;
use crate::syntax::Name;
use crate::units::{Digits, Kind};
use itertools::Itertools;

/// No metal stays elastic to a tenth of this.
const GREATEST_ELASTIC_STRAIN: f64 = 0.05;
const LEAST_SPRING_INDEX: f64 = 4.0;

impl Scope<'_> {
    pub(super) fn warnings(&self, checks: &[Check]) -> Vec<Diagnostic> {
        let mut warnings: Vec<_> = checks
            .iter()
            .filter_map(|check| self.passes_by_sign(check))
            .collect();
        for (id, node) in self.program.each_node() {
            match (&node.body, &self.values[id.0]) {
                (Body::Train(written), Value::Train(train)) => {
                    warnings.extend(self.large_strain(written, train));
                    let sections = train.segments.iter().flat_map(|segment| {
                        std::iter::once(&segment.section).chain(&segment.end_section)
                    });
                    warnings.extend(
                        sections
                            .filter(|section| section.section.round().is_err())
                            .unique_by(|section| section.span)
                            .filter_map(|section| self.thick_wall(section)),
                    );
                }
                (_, Value::Section(section)) => warnings.extend(self.thick_wall(section)),
                (_, Value::Loaded(loaded)) => warnings.extend(
                    self.program
                        .springs(id)
                        .iter()
                        .enumerate()
                        .flat_map(|(index, spring)| self.of_spring(spring, loaded, index)),
                ),
                _ => {}
            }
        }
        let asked = self.program.shows.iter().map(|show| &show.term).chain(
            self.program.nodes.iter().filter_map(|node| {
                if let Body::Let(term) = &node.body {
                    Some(term)
                } else {
                    None
                }
            }),
        );
        let shapes = asked
            .filter_map(|term| {
                if let TermKind::OfSection(shape, _) = &term.kind {
                    Some(shape)
                } else {
                    None
                }
            })
            .collect_vec();
        if !shapes.is_empty() {
            let mut scope = self.clone();
            warnings.extend(shapes.into_iter().filter_map(|shape| {
                if let Value::Section(section) = scope.value(shape)? {
                    self.thick_wall(&section)
                } else {
                    None
                }
            }));
        }
        warnings
    }

    fn thick_wall(&self, value: &SectionValue) -> Option<Diagnostic> {
        let thin = value.section.thin().ok()?;
        let (wall, width) = thin.thick_wall()?;
        let span = match value.drawn.map(|node| &self.program.node(node).body) {
            Some(Body::Drawn(drawn)) => drawn.walls[wall].properties.span,
            _ => value.span,
        };
        let [thickness, width] = [thin.walls[wall].thickness, width]
            .map(|length| self.write(Kind::Length, length.value));
        let warning = Diagnostic::new(
            Code::ThickWall,
            span,
            "this wall is too thick for thin-wall theory",
        )
        .here(format!("{thickness} thick, in a cell {width} across"));
        Some(
            warning.help(
                "beyond a fifth of the width the stress is understated; a `polygon` with a hole is solved exactly",
            ),
        )
    }

    fn of_spring(&self, written: &Spring, loaded: &LoadedSprings, index: usize) -> Vec<Diagnostic> {
        let result = &loaded.results[index];
        let (SpringKind::Single(properties), Some(name), Some(coil)) =
            (&written.kind, &written.name, result.spring.coil())
        else {
            return Vec::new();
        };
        let tight = (coil.index() < LEAST_SPRING_INDEX * (1.0 - 1e-9)).then(|| {
            let warning = Diagnostic::new(
                Code::TightSpring,
                properties.span_of(&[Key::Wire]),
                format!("the spring index is {}, which is below 4", self.write(Kind::Number, coil.index())),
            );
            warning
                .help("such a coil is hard to wind, and the formulas lose accuracy; use thinner wire or a wider coil")
        });
        let strain = coil
            .material
            .shear_modulus()
            .map_or(0.0, |modulus| (coil.stress(result.force) / modulus).value);
        tight
            .into_iter()
            .chain(self.strained(name, strain, loaded.springs.materials[index].as_deref()))
            .collect()
    }

    fn passes_by_sign(&self, check: &Check) -> Option<Diagnostic> {
        let Body::Requirement(requirement) = &self.program.node(check.node).body else {
            return None;
        };
        if !(check.is_upper_limit() && check.limit > 0.0 && -check.value > check.limit) {
            return None;
        }
        let (span, measure) = (requirement.sides[0].span, requirement.ty.measure()?);
        let value = measure
            .unit(self.program.system, check.value)
            .write(check.value, Digits::Result);
        let sized = format!("abs({})", self.sources.quote(span));
        let warning = Diagnostic::new(
            Code::PassesBySign,
            span,
            "this passes only because it is negative",
        )
        .here(format!("this is {value}"));
        Some(
            warning
                .help(format!("to limit its size, write `{sized}`"))
                .fix(span, sized),
        )
    }

    fn large_strain(
        &self,
        written: &crate::check::Train,
        train: &TrainValue,
    ) -> Option<Diagnostic> {
        let strain = |index: usize| {
            let segment = train.solution.segment(SegmentId(index));
            Some((
                index,
                (segment.stress().ok()? / segment.segment.material.shear_modulus()?).value,
            ))
        };
        let (index, strain) = (0..train.segments.len())
            .filter_map(strain)
            .max_by(|a, b| a.1.total_cmp(&b.1))?;
        self.strained(
            &written.segments[index].name,
            strain,
            train.segments[index].material.as_deref(),
        )
    }

    fn strained(
        &self,
        name: &Name,
        strain: f64,
        material: Option<&MaterialValue>,
    ) -> Option<Diagnostic> {
        if strain <= GREATEST_ELASTIC_STRAIN {
            return None;
        }
        let message = format!(
            "the elastic shear strain in `{}` is {}",
            name.text,
            Kind::Percentage.write(strain, self.program.system, Digits::AtMost(3))
        );
        let mut warning = Diagnostic::new(Code::LargeStrain, name.span, message)
            .here("far more than a metal takes");
        if let Some(Body::Material(material)) =
            material.map(|material| &self.program.node(material.node).body)
        {
            warning = warning.also(
                material.span_of(&[Key::G, Key::E]),
                "is this in the right unit?",
            );
        }
        Some(
            warning.help("steel's G is about 80 GPa, or 11.5e6 psi; check the sizes and loads too"),
        )
    }
}
