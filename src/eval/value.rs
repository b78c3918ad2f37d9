//! What nodes and expressions evaluate to. Numbers are in SI units, their dimensions already checked.

use crate::catalog::{Key, Part};
use crate::check::NodeId;
use crate::mechanics::{Material, Section, Solution};
use crate::source::Span;
use smallvec::SmallVec;
use std::sync::Arc;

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
    /// A requirement's value and limit, or the two sides of an equation.
    Sides([f64; 2]),
}

/// The numeric properties of a part, as given.
pub(crate) type Sizes = SmallVec<[(Key, f64); 4]>;

pub(crate) fn size(sizes: &Sizes, key: Key) -> Option<f64> {
    sizes.iter().find(|(given, _)| *given == key).map(|(_, value)| *value)
}

#[derive(Debug)]
pub(crate) struct SectionValue {
    pub section: Section,
    pub shape: Part,
    pub span: Span,
    pub sizes: Sizes,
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
}

/// What a segment was made from, for the report and the checks.
#[derive(Debug)]
pub(crate) struct SegmentValue {
    pub section: Arc<SectionValue>,
    pub end_section: Option<Arc<SectionValue>>,
    pub material: Option<Arc<MaterialValue>>,
}

impl Value {
    pub fn as_number(&self) -> Option<f64> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    pub fn items(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { &[] }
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
