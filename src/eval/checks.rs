//! A design check: a value held against a limit, and how near it is to failing.

use super::stress_limits::Limit;
use crate::catalog::Key;
use crate::check::{Body, Member, NodeId, Program, Subject};
use crate::source::Span;
use crate::syntax::{Comparison, Name};

/// Two values closer than this fraction are equal, so that rounding never decides a verdict.
pub(super) const ROUNDING: f64 = 1e-12;

/// Above the logarithm of any finite ratio. It keeps an excess finite when the ratio overflows.
const GREATEST_EXCESS: f64 = 1e3;

/// A `require`, or one stress held against one limit of its material.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Check {
    pub node: NodeId,
    /// Absent for a `require`.
    pub stress: Option<StressCheck>,
    /// It is of a stress raiser, in a material other than that of the station's own `stress`.
    pub names_its_side: bool,
    pub value: f64,
    pub limit: f64,
    pub comparison: Comparison,
}

/// Which of a node's stresses is checked, and against what. No value has a say in this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct StressCheck {
    pub member: Member,
    /// A stress raiser has a check for each material beside it, on the worst side made of that.
    pub material: NodeId,
    pub limit: Limit,
}

impl Check {
    pub fn is_upper_limit(&self) -> bool {
        matches!(self.comparison, Comparison::Less | Comparison::AtMost)
    }

    /// Whether a value equal to the limit fails.
    fn is_strict(&self) -> bool {
        matches!(self.comparison, Comparison::Less | Comparison::Greater)
    }

    /// How far the check is from failing: at most zero if it passes, and close to a logarithm of
    /// the utilisation when it fails, so that a search sees a slope at any scale.
    pub fn excess(&self) -> f64 {
        let overshoot = if self.is_upper_limit() {
            self.value - self.limit
        } else {
            self.limit - self.value
        };

        // A limit of zero gives no scale, so there is no ratio and no allowance for rounding.
        if self.limit == 0.0 {
            if overshoot == 0.0 && self.is_strict() {
                return f64::MIN_POSITIVE;
            }
            return overshoot.abs().ln_1p().copysign(overshoot);
        }

        let ratio = self.value / self.limit;
        let size = if overshoot > 0.0 && ratio > 0.0 {
            ratio.ln().abs()
        } else {
            (overshoot / self.limit).abs().ln_1p()
        };
        let allowance = if self.is_strict() {
            -ROUNDING
        } else {
            ROUNDING
        };
        size.min(GREATEST_EXCESS).copysign(overshoot) - allowance
    }

    pub fn passes(&self) -> bool {
        self.excess() <= 0.0
    }

    /// The fraction of the limit that is used, where that has a meaning.
    pub fn utilisation(&self) -> Option<f64> {
        if self.limit == 0.0 {
            return None;
        }

        // `x <= 5` and `x >= -5` cap the size of x. `x >= 5` and `x <= -5` demand a size.
        let caps_size = self.is_upper_limit() == (self.limit > 0.0);
        let ratio = if caps_size {
            self.value / self.limit
        } else {
            self.limit / self.value
        };

        let has_meaning = ratio.is_finite() && (caps_size || ratio > 0.0);
        // Adding zero turns -0 into 0.
        has_meaning.then_some(ratio + 0.0)
    }

    /// What the report calls it, such as "stress in AB".
    pub fn label(&self, program: &Program) -> String {
        let body = &program.node(self.node).body;
        let Some(stress) = self.stress else {
            let Body::Requirement(requirement) = body else {
                return String::new();
            };
            return requirement.label.clone();
        };

        let noun = if stress.limit == Limit::Allowable && has_combined_load(body, stress.member) {
            "max shear stress"
        } else {
            stress.limit.rule().noun
        };
        let subject = Subject {
            node: self.node,
            member: stress.member,
        };
        let material = &program.node(stress.material).name.text;
        let side = self.names_its_side.then_some(material.as_str());
        stress_label(noun, subject, side, program)
    }

    /// Where the requirement or the stressed part is written.
    pub fn span(&self, program: &Program) -> Span {
        match self.stress {
            Some(stress) => self.name_of(stress.member, program).span,
            None => program.node(self.node).name.span,
        }
    }

    fn name_of(&self, member: Member, program: &Program) -> Name {
        let node = self.node;
        program.describe(Subject { node, member })
    }
}

/// Names a stress by its place, as in "stress in AB" or "yield at B, bronze side".
pub(super) fn stress_label(
    noun: &str,
    subject: Subject,
    side: Option<&str>,
    program: &Program,
) -> String {
    let preposition = if matches!(subject.member, Member::Station(_)) {
        "at"
    } else {
        "in"
    };
    let part = program.describe(subject).text;
    match side {
        Some(side) => format!("{noun} {preposition} {part}, {side} side"),
        None => format!("{noun} {preposition} {part}"),
    }
}

/// Whether a part is a segment that carries bending or axial load as well as torque.
fn has_combined_load(body: &Body, member: Member) -> bool {
    let (Body::Train(train), Member::Segment(index)) = (body, member) else {
        return false;
    };
    let properties = &train.segments[index].properties;
    properties.get(Key::Bending).is_some() || properties.get(Key::Axial).is_some()
}
