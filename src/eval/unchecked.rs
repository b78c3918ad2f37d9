//! Lists the stressed parts that no check covers, so that a pass does not seem to speak for them.

use super::checks::stress_label;
use super::required_stresses::limited_by_requirements;
use super::stress_limits::Limit;
use super::stressed::{self, Stressed};
use super::{Check, MaterialValue, Scope, TrainValue, Value};
use crate::catalog::Part;
use crate::check::{Analysis, Body, Member, NodeId, Program, Spring, SpringKind, Subject};
use crate::mechanics::elastic::Combination;
use crate::mechanics::{SegmentId, StationId};
use crate::source::Span;
use crate::units::Kind;
use std::collections::BTreeSet;
use std::iter;
use strum::IntoEnumIterator;
use uom::si::f64::Pressure;

/// A box's first two walls are its `flange` and its `web`, and the other two repeat them.
const DISTINCT_WALLS_OF_A_BOX: usize = 2;

/// A part that is under load, and whose stress nothing limits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unchecked {
    pub subject: Subject,
    /// The segment or wall beside a stress raiser, if only some of its sides are not checked.
    pub side: Option<Member>,
    /// The largest shear stress, if that can be found.
    pub stress: Option<Pressure>,
    pub gap: Gap,
}

/// Why a part has no check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gap {
    NoMaterial,
    NoLimit,
    UnknownStress,
}

impl Gap {
    pub fn describe(self) -> &'static str {
        match self {
            Self::NoMaterial => "no material",
            Self::NoLimit => "no limit",
            Self::UnknownStress => "stress unknown",
        }
    }
}

impl Unchecked {
    /// What its check would be called, such as "stress in AB" or "stress at B, BC side".
    pub fn label(&self, program: &Program) -> String {
        let side = self.side_name(program);
        stress_label("stress", self.subject, side.as_deref(), program)
    }

    /// The part's own name.
    pub fn name(&self, program: &Program) -> String {
        program.describe(self.subject).text.to_string()
    }

    pub fn side_name(&self, program: &Program) -> Option<String> {
        let side = Subject {
            member: self.side?,
            ..self.subject
        };
        Some(program.describe(side).text.to_string())
    }

    /// Where the part is written.
    pub fn span(&self, program: &Program) -> Span {
        program.describe(self.subject).span
    }

    /// Ranks it by its stress. One that is not known comes below all the others.
    fn rank(&self) -> f64 {
        self.stress.map_or(0.0, |stress| stress.value)
    }
}

impl Scope<'_> {
    /// The stressed parts that have no check, the most stressed first. There are none if the file
    /// does not set out to check any stress.
    pub(super) fn unchecked(&self, checks: &[Check]) -> Vec<Unchecked> {
        let required = limited_by_requirements(self.program);
        if required.in_torsion.is_empty() && !self.limits_a_stress(checks) {
            return Vec::new();
        }

        let mut unchecked = Vec::new();
        for (node, _) in self.program.each_node() {
            let coverage = Coverage::new(self, node, &required.in_torsion);
            let pieces = stressed::pieces(self.program, node, &self.values[node.0]);
            for part in stressed::by_part(&pieces) {
                let member = part[0].member;
                let is_required = if part.iter().any(Stressed::has_normal_stress) {
                    required.under_all_loads.contains(&Subject { node, member })
                } else {
                    // A group's `stress` leaves out a spring whose own is not known.
                    part[0].is_checkable() && coverage.includes(member)
                };
                if !is_required {
                    unchecked.extend(gaps_in(node, part));
                }
            }
        }

        unchecked.sort_by(|first, second| second.rank().total_cmp(&first.rank()));
        unchecked
    }

    /// Whether a stress is checked or compared, or a material has a limit. That material may be one
    /// that was meant for a part, and was never given to it.
    fn limits_a_stress(&self, checks: &[Check]) -> bool {
        let is_of_stress = |check: &Check| {
            let Body::Requirement(requirement) = &self.program.node(check.node).body else {
                return true;
            };
            let measure = requirement.ty.measure();
            measure.is_some_and(|measure| measure.dimension == Kind::Stress.dimension())
        };
        let is_limited_material = |value: &Value| matches!(value, Value::Material(material) if has_limit(material, self.program.analysis));
        checks.iter().any(is_of_stress) || self.values.iter().any(is_limited_material)
    }
}

fn has_limit(material: &MaterialValue, analysis: Analysis) -> bool {
    Limit::iter().any(|limit| limit.value_in(material, analysis).is_some())
}

/// The pieces of one part that are under load and meet no limit. If no piece of it meets one, the
/// worst stands for the whole part.
fn gaps_in(node: NodeId, part: &[Stressed]) -> Vec<Unchecked> {
    let mut gaps = Vec::new();
    let mut is_partly_checked = false;
    for piece in part {
        let Some(gap) = gap_of(piece) else {
            is_partly_checked = true;
            continue;
        };
        if piece.is_loaded() {
            let stress = piece.stress(Combination::MaxShear).ok();
            gaps.push(Unchecked {
                subject: Subject {
                    node,
                    member: piece.member,
                },
                side: piece.side(),
                stress: stress.filter(|stress| stress.is_finite()),
                gap,
            });
        }
    }
    if is_partly_checked {
        return gaps;
    }

    let worst = gaps.iter().max_by(|a, b| a.rank().total_cmp(&b.rank()));
    let whole = worst.map(|&worst| Unchecked {
        side: None,
        ..worst
    });
    whole.into_iter().collect()
}

/// Why no material's limit is held against a piece, if none is.
fn gap_of(piece: &Stressed) -> Option<Gap> {
    if !piece.is_checkable() {
        return Some(Gap::UnknownStress);
    }
    match piece.material {
        None => Some(Gap::NoMaterial),
        Some(material) if has_limit(material, piece.analysis) => None,
        Some(_) => Some(Gap::NoLimit),
    }
}

/// Which parts of one node have their stress limited by a `require`.
struct Coverage<'a> {
    node: NodeId,
    required: &'a BTreeSet<Subject>,
    train: Option<&'a TrainValue>,
    /// By spring or group: the group that it is in.
    spring_groups: Vec<Option<usize>>,
}

impl<'a> Coverage<'a> {
    fn new(scope: &'a Scope, node: NodeId, required: &'a BTreeSet<Subject>) -> Self {
        Self {
            node,
            required,
            train: scope.values[node.0].as_train(),
            spring_groups: groups_of(scope.program.springs(node)),
        }
    }

    /// Whether a part's stress is limited: as its own, as that of something that it is in, or wall
    /// by wall.
    fn includes(&self, part: Member) -> bool {
        let mut enclosing = iter::successors(Some(part), |&inner| self.owner_of(inner));
        enclosing.any(|member| self.names(member)) || self.names_every_wall(part)
    }

    fn names(&self, member: Member) -> bool {
        let node = self.node;
        self.required.contains(&Subject { node, member })
    }

    fn names_every_wall(&self, part: Member) -> bool {
        let (Member::Segment(index), Some(train)) = (part, self.train) else {
            return false;
        };
        let section = &train.segments[index].section;
        let Ok(thin) = section.section.thin() else {
            return false;
        };

        let distinct_walls = if section.shape == Part::Box {
            DISTINCT_WALLS_OF_A_BOX
        } else {
            thin.walls.len()
        };
        (0..distinct_walls).all(|wall| self.names(Member::Wall(index, wall)))
    }

    /// The next larger part whose `stress` takes in this one's.
    fn owner_of(&self, part: Member) -> Option<Member> {
        let model = self.train.map(|train| train.solution.model());
        match part {
            Member::Wall(segment, _) => Some(Member::Segment(segment)),
            Member::Segment(index) => {
                Some(Member::Shaft(model?.shaft_of_segment(SegmentId(index)).0))
            }
            Member::Station(index) => Some(Member::Shaft(model?.shaft_of(StationId(index)).0)),
            Member::Fasteners(_) => Some(Member::Whole),
            Member::Spring(index) => self.spring_groups[index].map(Member::Spring),
            Member::Shaft(_) | Member::Whole | Member::Cell(..) | Member::Connection(_) => None,
        }
    }
}

/// The group that each spring or group is in, from a list with each group before its members.
fn groups_of(springs: &[Spring]) -> Vec<Option<usize>> {
    // One entry for each member that is still to come, which holds the index of its group.
    let mut vacancies = Vec::new();

    let mut groups = Vec::with_capacity(springs.len());
    for (index, spring) in springs.iter().enumerate() {
        groups.push(vacancies.pop());
        match spring.kind {
            SpringKind::Series(count) | SpringKind::Parallel(count) => {
                vacancies.resize(vacancies.len() + count, index);
            }
            SpringKind::Single(_) => {}
        }
    }
    groups
}
