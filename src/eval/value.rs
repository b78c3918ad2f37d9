//! What nodes and expressions evaluate to. Numbers are in SI units, their dimensions already checked.

use crate::catalog::{Key, Part};
use crate::check::NodeId;
use crate::mechanics::{
    Flange, Joint, Material, Missing, Section, Solution, Spring, SpringResults, si,
};
use crate::source::Span;
use smallvec::SmallVec;
use std::sync::Arc;
use uom::si::f64::Torque;
use uom::si::{Dimension, Quantity, Units};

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
    Springs(Arc<SpringsValue>),
    Loaded(Arc<LoadedSprings>),
    /// A requirement's value and limit, or the two sides of an equation.
    Sides([f64; 2]),
}

/// The numeric properties of a part, as given.
pub(crate) type Sizes = SmallVec<[(Key, f64); 4]>;

pub(crate) fn size(sizes: &Sizes, key: Key) -> Option<f64> {
    sizes
        .iter()
        .find(|(given, _)| *given == key)
        .map(|(_, value)| *value)
}

#[derive(Debug)]
pub(crate) struct SectionValue {
    pub section: Section,
    pub shape: Part,
    pub span: Span,
    pub sizes: Sizes,
    /// The node that draws it, if one does, and the material of each of its walls.
    pub drawn: Option<NodeId>,
    /// The lists of lengths that it was given, such as a polygon's points.
    pub lists: Vec<(Key, Value)>,
    pub wall_materials: Vec<Option<Arc<MaterialValue>>>,
}

impl SectionValue {
    pub fn has_wall_materials(&self) -> bool {
        self.wall_materials.iter().any(Option::is_some)
    }
}

#[derive(Debug)]
pub(crate) struct MaterialValue {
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
    pub fn wall_material(&self, wall: usize) -> Option<&MaterialValue> {
        self.section
            .wall_materials
            .get(wall)
            .and_then(Option::as_deref)
            .or(self.material.as_deref())
    }
}

#[derive(Debug)]
pub(crate) struct CouplingValue {
    /// Absent if it has no bolts.
    pub flange: Option<Flange>,
    /// Absent if it stands alone and is given none.
    pub torque: Option<Result<Torque, Missing>>,
    /// By circle.
    pub materials: Vec<Option<Arc<MaterialValue>>>,
}

#[derive(Debug)]
pub(crate) struct JointValue {
    pub joint: Joint,
    /// By line of fasteners.
    pub materials: Vec<Option<Arc<MaterialValue>>>,
}

#[derive(Debug)]
pub(crate) struct SpringsValue {
    pub spring: Spring,
    /// By member, each group before its members.
    pub materials: Vec<Option<Arc<MaterialValue>>>,
}

#[derive(Debug)]
pub(crate) struct LoadedSprings {
    pub springs: Arc<SpringsValue>,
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

    pub fn as_pair<D: Dimension + ?Sized, U: Units<f64> + ?Sized>(
        &self,
    ) -> Option<[Quantity<D, U, f64>; 2]> {
        let [first, second, ..] = self.items() else {
            return None;
        };
        Some([si(first.as_number()?), si(second.as_number()?)])
    }

    pub fn as_train(&self) -> Option<&TrainValue> {
        if let Self::Train(train) = self {
            Some(train)
        } else {
            None
        }
    }

    pub fn items(&self) -> &[Self] {
        if let Self::List(items) = self {
            items
        } else {
            &[]
        }
    }

    /// Every number in it, in order.
    pub fn numbers(&self) -> Vec<f64> {
        match self {
            Self::Number(number) => vec![*number],
            _ => self.items().iter().flat_map(Self::numbers).collect(),
        }
    }

    pub fn list(numbers: impl IntoIterator<Item = f64>) -> Self {
        Self::List(numbers.into_iter().map(Self::Number).collect())
    }
}
