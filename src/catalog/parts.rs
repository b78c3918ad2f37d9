//! The kinds of part, and the entry that describes each.

use super::{
    Answer, Entry, Property, couplings, drives, joints, materials, sections, shafts, springs,
    stations,
};
use strum::{EnumIter, IntoEnumIterator};

/// Anything that has properties or results. The reference page lists them in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumIter)]
pub(crate) enum Part {
    Material,
    Section,
    Solid,
    Hollow,
    Rectangle,
    Square,
    Ellipse,
    Triangle,
    Box,
    ThinClosed,
    ThinOpen,
    Custom,
    Polygon,
    Keyed,
    IBeam,
    Channel,
    Angle,
    Wall,
    Cell,
    Shaft,
    Segment,
    Station,
    Fixed,
    Elastic,
    Fillet,
    Groove,
    Notch,
    Gears,
    Belt,
    Coupling,
    Bolts,
    Joint,
    Fasteners,
    Spring,
    SpringGroup,
}

impl Part {
    pub fn entry(self) -> &'static Entry {
        match self {
            Self::Material => &materials::MATERIAL,
            Self::Section => &sections::SECTION,
            Self::Solid => &sections::SOLID,
            Self::Hollow => &sections::HOLLOW,
            Self::Rectangle => &sections::RECTANGLE,
            Self::Square => &sections::SQUARE,
            Self::Ellipse => &sections::ELLIPSE,
            Self::Triangle => &sections::TRIANGLE,
            Self::Box => &sections::BOX,
            Self::ThinClosed => &sections::THIN_CLOSED,
            Self::ThinOpen => &sections::THIN_OPEN,
            Self::Custom => &sections::CUSTOM,
            Self::Polygon => &sections::POLYGON,
            Self::Keyed => &sections::KEYED,
            Self::IBeam => &sections::I_BEAM,
            Self::Channel => &sections::CHANNEL,
            Self::Angle => &sections::ANGLE,
            Self::Wall => &sections::WALL,
            Self::Cell => &sections::CELL,
            Self::Shaft => &shafts::SHAFT,
            Self::Segment => &shafts::SEGMENT,
            Self::Station => &stations::STATION,
            Self::Fixed => &stations::FIXED,
            Self::Elastic => &stations::ELASTIC,
            Self::Fillet => &stations::FILLET,
            Self::Groove => &stations::GROOVE,
            Self::Notch => &stations::NOTCH,
            Self::Gears => &drives::GEARS,
            Self::Belt => &drives::BELT,
            Self::Coupling => &couplings::COUPLING,
            Self::Bolts => &couplings::BOLTS,
            Self::Joint => &joints::JOINT,
            Self::Fasteners => &joints::FASTENERS,
            Self::Spring => &springs::SPRING,
            Self::SpringGroup => &springs::SPRING_GROUP,
        }
    }

    pub fn name(self) -> &'static str {
        self.entry().name
    }

    /// The sections that are written like a function.
    pub fn shapes() -> impl Iterator<Item = Self> {
        Self::iter().filter(|part| part.entry().is_shape)
    }

    pub fn property(self, name: &str) -> Option<&'static Property> {
        self.entry()
            .properties
            .iter()
            .find(|property| property.key.word() == name)
    }

    pub fn result(self, name: &str) -> Option<&'static Answer> {
        self.entry()
            .results
            .iter()
            .find(|result| result.output.word() == name)
    }
}
