//! What the checker knows of a value before anything is computed.

use super::NodeId;
use crate::catalog::Part;
use crate::units::{Dimension, Kind, System, Unit};

#[derive(Clone, Debug, Default)]
pub(crate) enum Type {
    /// Its fault is already reported, so it suits anything.
    #[default]
    Broken,
    Quantity(Measure),
    Point(Vec<Measure>),
    /// The items' type, and how many numbers the list holds in all.
    List(Box<Type>, usize),
    /// Its shape, and the node that draws it, if one does.
    Section(Part, Option<NodeId>),
    Material(NodeId),
}

/// A quantity's dimension, with what decides how it may be used and shown.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Measure {
    pub dimension: Dimension,
    /// The power of angle. It guides display and warnings, and never makes an error of `r * twist`.
    pub angle: i32,
    /// Tells apart kinds of one dimension.
    pub kind: Option<Kind>,
    pub origin: Origin,
    pub counts: Counts,
    /// The value of a pure number that can never change, so that it may be an exponent.
    pub constant: Option<f64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Origin {
    /// A written `0`, which suits any dimension.
    Zero,
    /// Numbers written with no unit.
    Bare,
    /// A pure number with `pi` in it.
    Pi,
    #[default]
    Computed,
}

/// What a value per unit time counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Counts {
    #[default]
    Radians,
    /// Written in Hz.
    Cycles,
    /// 2πf: radians by the look of it, though no unit says so.
    CyclesTimesPi,
    /// A bare `1/s`.
    Unstated,
}

impl Measure {
    pub fn of(kind: Kind) -> Self {
        Self {
            dimension: kind.dimension(),
            angle: kind.angle(),
            kind: Some(kind),
            ..Self::default()
        }
    }

    pub fn of_unit(unit: &Unit) -> Self {
        let (dimension, angle) = (unit.dimension().unwrap_or_default(), unit.angle());
        let counts = match dimension == Dimension::RATE && angle == 0 {
            true if unit.mentions("Hz") => Counts::Cycles,
            true => Counts::Unstated,
            false => Counts::Radians,
        };
        Self {
            dimension,
            angle,
            kind: unit.implied_kind(),
            counts,
            ..Self::default()
        }
    }

    pub fn is_zero(self) -> bool {
        self.origin == Origin::Zero
    }

    pub fn counts_cycles(self) -> bool {
        matches!(self.counts, Counts::Cycles | Counts::Unstated)
    }

    pub fn named_kind(self) -> Option<Kind> {
        match self.dimension {
            Dimension::RATE => Some(if self.counts_cycles() {
                Kind::Frequency
            } else {
                Kind::Speed
            }),
            _ => self.kind.or_else(|| Kind::of(self.dimension, self.angle)),
        }
    }

    /// The report's unit for a value of about this size.
    pub fn unit(self, system: System, size: f64) -> Unit {
        self.named_kind().map_or_else(
            || Unit::natural(self.dimension, system),
            |kind| kind.unit(system, size),
        )
    }

    /// With its article: "a force", or "a quantity in m/s".
    pub fn noun(self) -> String {
        match self.named_kind() {
            Some(kind) => kind.noun().to_owned(),
            None => format!(
                "a quantity in {}",
                Unit::natural(self.dimension, System::Si).plain()
            ),
        }
    }
}

impl Type {
    pub fn of(kind: Kind) -> Self {
        Self::Quantity(Measure::of(kind))
    }

    pub fn is_broken(&self) -> bool {
        matches!(self, Self::Broken)
    }

    pub fn noun(&self) -> String {
        match self {
            Self::Broken => "a value".to_owned(),
            Self::Quantity(measure) => measure.noun(),
            Self::Point(parts) if parts.len() == 2 => "a pair".to_owned(),
            Self::Point(parts) => format!("a group of {} values", parts.len()),
            Self::List(..) => "a list".to_owned(),
            Self::Section(..) => "a section".to_owned(),
            Self::Material(_) => "a material".to_owned(),
        }
    }

    /// The measure that all its numbers share.
    pub fn measure(&self) -> Option<Measure> {
        match self {
            Self::Quantity(measure) => Some(*measure),
            Self::Point(parts) => {
                let lead = *parts
                    .iter()
                    .find(|part| !part.is_zero())
                    .or(parts.first())?;
                parts
                    .iter()
                    .all(|part| {
                        part.is_zero()
                            || (part.dimension, part.counts) == (lead.dimension, lead.counts)
                    })
                    .then_some(lead)
            }
            Self::List(item, _) => item.measure(),
            Self::Broken | Self::Section(..) | Self::Material(_) => None,
        }
    }

    /// The same shape, with another measure for every number.
    pub fn with_measure(&self, measure: Measure) -> Self {
        match self {
            Self::Quantity(_) => Self::Quantity(measure),
            Self::Point(parts) => Self::Point(vec![
                Measure {
                    constant: None,
                    ..measure
                };
                parts.len()
            ]),
            Self::List(item, size) => Self::List(
                Box::new(item.with_measure(Measure {
                    constant: None,
                    ..measure
                })),
                *size,
            ),
            other => other.clone(),
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Self::Point(parts) => parts.len(),
            Self::List(_, size) => *size,
            _ => 1,
        }
    }

    pub fn depth(&self) -> usize {
        if let Self::List(item, _) = self {
            1 + item.depth()
        } else {
            0
        }
    }
}
