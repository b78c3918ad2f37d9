//! What nodes and expressions evaluate to.
//!
//! Numbers are in SI units, and the checker has already seen to their dimensions.

use crate::catalog::{Key, Part};
use crate::check::NodeId;
use crate::mechanics::{
    Flange, Joint, Material, Missing, Section, Solution, Spring, SpringResults,
};
use crate::source::Span;
use smallvec::SmallVec;
use std::sync::Arc;
use uom::si::f64::Torque;

#[derive(Clone, Debug, Default)]
pub(crate) enum Value {
    /// Its fault is already reported.
    #[default]
    Broken,
    Number(f64),
    /// A list or a point.
    List(Arc<[Value]>),
    Section(Arc<SectionValue>),
    Material(Arc<MaterialValue>),
    Train(Arc<TrainValue>),
    Coupling(Arc<CouplingValue>),
    Joint(Arc<JointValue>),
    /// A spring or a tree of springs, with no force on it yet.
    Springs(Arc<SpringsValue>),
    /// Springs with their force shared out.
    Loaded(Arc<LoadedSprings>),
    /// A requirement's value and limit, or the two sides of an equation.
    Sides([f64; 2]),
}

/// The numeric properties of a part, as given.
pub(crate) type Sizes = SmallVec<[(Key, f64); 4]>;

/// Looks up one property among some sizes.
pub(crate) fn size(sizes: &[(Key, f64)], key: Key) -> Option<f64> {
    let (_, value) = sizes.iter().find(|(given, _)| *given == key)?;
    Some(*value)
}

/// A section, with what the report and the checks need to know of how it was written.
#[derive(Debug)]
pub(crate) struct SectionValue {
    pub section: Section,
    pub shape: Part,
    pub span: Span,
    pub sizes: Sizes,
    /// Its `section` block, if it has one.
    pub drawn: Option<NodeId>,
    /// The lists of lengths that it was given, such as a polygon's points.
    pub lists: Vec<(Key, Value)>,
    /// One for each wall of a `section` block; empty for any other section.
    pub wall_materials: Vec<Option<Arc<MaterialValue>>>,
}

impl SectionValue {
    pub fn has_wall_materials(&self) -> bool {
        self.wall_materials.iter().any(Option::is_some)
    }
}

#[derive(Debug)]
pub(crate) struct MaterialValue {
    /// The node that declares it.
    pub node: NodeId,
    pub material: Material,
    pub sizes: Sizes,
}

#[derive(Debug)]
pub(crate) struct TrainValue {
    pub solution: Solution,
    pub segments: Vec<SegmentValue>,
    /// It was solved with a stand-in for the G that it lacks, so only its motion has a meaning.
    pub is_motion_only: bool,
}

/// What a segment was made from, for the report and the checks.
#[derive(Debug)]
pub(crate) struct SegmentValue {
    pub section: Arc<SectionValue>,
    pub end_section: Option<Arc<SectionValue>>,
    pub material: Option<Arc<MaterialValue>>,
}

impl SegmentValue {
    /// A wall's own material, or else the segment's.
    pub fn wall_material(&self, wall: usize) -> Option<&MaterialValue> {
        match self.section.wall_materials.get(wall) {
            Some(Some(own)) => Some(own),
            Some(None) | None => self.material.as_deref(),
        }
    }
}

#[derive(Debug)]
pub(crate) struct CouplingValue {
    /// Absent if it has no bolts.
    pub flange: Option<Flange>,
    /// Absent if it stands alone and is given none.
    pub torque: Option<Result<Torque, Missing>>,
    /// One for each circle of bolts.
    pub materials: Vec<Option<Arc<MaterialValue>>>,
}

#[derive(Debug)]
pub(crate) struct JointValue {
    pub joint: Joint,
    /// One for each `fasteners` line.
    pub materials: Vec<Option<Arc<MaterialValue>>>,
}

#[derive(Debug)]
pub(crate) struct SpringsValue {
    pub spring: Spring,
    /// One for each spring and group, with each group before its members.
    pub materials: Vec<Option<Arc<MaterialValue>>>,
}

#[derive(Debug)]
pub(crate) struct LoadedSprings {
    pub springs: Arc<SpringsValue>,
    /// In the same order as the materials.
    pub results: Vec<SpringResults>,
    /// With no force or support, only the springs' own properties are results.
    pub is_loaded: bool,
}

impl Value {
    pub fn as_number(&self) -> Option<f64> {
        if let Self::Number(number) = self {
            Some(*number)
        } else {
            None
        }
    }

    pub fn as_train(&self) -> Option<&TrainValue> {
        if let Self::Train(train) = self {
            Some(train)
        } else {
            None
        }
    }

    /// The items of a list or a point. Any other value has none.
    pub fn items(&self) -> &[Self] {
        if let Self::List(items) = self {
            items
        } else {
            &[]
        }
    }

    /// Every number in it, in order.
    pub fn numbers(&self) -> Vec<f64> {
        if let Self::Number(number) = self {
            return vec![*number];
        }
        self.items().iter().flat_map(Self::numbers).collect()
    }

    pub fn list(numbers: impl IntoIterator<Item = f64>) -> Self {
        Self::List(numbers.into_iter().map(Self::Number).collect())
    }
}
