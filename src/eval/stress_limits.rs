//! Gathers a node's checks: a `require`, or each stressed piece against its material's limits.

use super::arithmetic::overflow;
use super::checks::StressCheck;
use super::stressed::{self, Stressed};
use super::{Check, MaterialValue, Scope, Value};
use crate::catalog::Key;
use crate::check::{Analysis, Body, NodeId};
use crate::diagnostic::Diagnostic;
use crate::mechanics::Missing;
use crate::mechanics::elastic::Combination;
use crate::syntax::Comparison;
use strum::{EnumIter, IntoEnumIterator};

/// A property of a material that limits a stress. A part's checks come in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumIter)]
pub(crate) enum Limit {
    Allowable,
    ShearYield,
    AllowableNormal,
}

/// All that the checks need to know of one limit.
pub(super) struct LimitRule {
    key: Key,
    /// The stress that is held against it.
    stress: Combination,
    /// It marks the start of yield, which a plastic analysis expects to pass.
    is_yield: bool,
    /// What its checks are called, as in "principal stress in AB".
    pub noun: &'static str,
}

impl Limit {
    pub(super) fn rule(self) -> LimitRule {
        match self {
            Self::Allowable => LimitRule {
                key: Key::Allowable,
                stress: Combination::MaxShear,
                is_yield: false,
                noun: "stress",
            },
            Self::ShearYield => LimitRule {
                key: Key::ShearYield,
                stress: Combination::MaxShear,
                is_yield: true,
                noun: "yield",
            },
            Self::AllowableNormal => LimitRule {
                key: Key::AllowableNormal,
                stress: Combination::Principal,
                is_yield: false,
                noun: "principal stress",
            },
        }
    }

    /// Its value in a material, if that has it and it is a limit under this analysis.
    pub(super) fn value_in(self, material: &MaterialValue, analysis: Analysis) -> Option<f64> {
        let rule = self.rule();
        if rule.is_yield && analysis == Analysis::Plastic {
            return None;
        }
        material.property(rule.key)
    }
}

impl Scope<'_> {
    /// Adds a node's checks. They are the same ones, in the same order, whenever it has a value.
    pub(super) fn checks_of(&mut self, node: NodeId, checks: &mut Vec<Check>) {
        // An equation has sides too, and is not a check.
        if let Value::Sides([value, limit]) = self.values[node.0]
            && let Body::Requirement(requirement) = &self.program.node(node).body
        {
            checks.push(Check {
                node,
                stress: None,
                names_its_side: false,
                value,
                limit,
                comparison: requirement.comparison,
            });
            return;
        }

        for error in self.check_stresses(node, checks) {
            self.report(error);
        }
    }

    /// Checks each part of a node once for each material in it. Returns an error for each stress
    /// that has a limit and cannot be found.
    fn check_stresses(&self, node: NodeId, checks: &mut Vec<Check>) -> Vec<Diagnostic> {
        let pieces = stressed::pieces(self.program, node, &self.values[node.0]);

        let mut errors = Vec::new();
        for part in stressed::by_part(&pieces) {
            for (index, piece) in part.iter().enumerate() {
                let is_first_of_material = made_like(piece, &part[..index]).next().is_none();
                if is_first_of_material
                    && let Err(error) = self.check_material(node, piece, part, checks)
                {
                    errors.push(*error);
                    break;
                }
            }
        }
        errors
    }

    /// Holds the worst of a part's pieces that are made like `first` against each limit of their
    /// material.
    fn check_material(
        &self,
        node: NodeId,
        first: &Stressed,
        part: &[Stressed],
        checks: &mut Vec<Check>,
    ) -> Result<(), Box<Diagnostic>> {
        let Some(material) = first.material.filter(|_| first.is_checkable()) else {
            return Ok(());
        };

        for limit in Limit::iter() {
            let Some(allowed) = limit.value_in(material, first.analysis) else {
                continue;
            };
            let stress = greatest_stress(made_like(first, part), limit.rule().stress);

            let check = Check {
                node,
                stress: Some(StressCheck {
                    member: first.member,
                    material: material.node,
                    limit,
                }),
                names_its_side: !made_like(first, part).any(|piece| piece.is_foremost),
                value: stress.unwrap_or_default(),
                limit: allowed,
                comparison: Comparison::AtMost,
            };
            if let Err(missing) = stress {
                let subject = format!("the {}, which is checked,", check.label(self.program));
                let span = check.span(self.program);
                let error = self.explain_missing(missing, None, &subject, Some(span));
                return Err(error.into());
            }
            if !check.value.is_finite() {
                return Err(overflow(check.span(self.program)).into());
            }
            checks.push(check);
        }
        Ok(())
    }
}

/// Those of some pieces that are of the same material as `model`.
fn made_like<'p, 'a>(
    model: &Stressed,
    pieces: &'p [Stressed<'a>],
) -> impl Iterator<Item = &'p Stressed<'a>> + use<'p, 'a> {
    let material_of = |piece: &Stressed| piece.material.map(|material| material.node);
    let material = material_of(model);
    pieces
        .iter()
        .filter(move |piece| material_of(piece) == material)
}

/// The greatest of some pieces' stresses, in pascals. It is infinite if one has overflowed.
fn greatest_stress<'p, 'a: 'p>(
    pieces: impl Iterator<Item = &'p Stressed<'a>>,
    rule: Combination,
) -> Result<f64, Missing> {
    let mut greatest = 0.0f64;
    for piece in pieces {
        let stress = piece.stress(rule)?.value;
        if !stress.is_finite() {
            return Ok(f64::INFINITY);
        }
        greatest = greatest.max(stress);
    }
    Ok(greatest)
}
