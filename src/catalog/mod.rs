//! The one table of parts: their properties and results, with dimensions and a line of help.
//!
//! The checker, suggestions, completion, hover, JSON and the reference pages all read it.
//! A new result is one entry here and one arm in `eval::results`.

mod fittings;
mod functions;
#[cfg(test)]
mod reference;
mod sections;
mod shafts;
mod words;

pub(crate) use functions::Function;
pub(crate) use words::{Key, Output};

use crate::units::Kind;
use strum::{EnumIter, IntoEnumIterator};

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

/// What a part does at its station. A train keeps its parts in one list for each role.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, EnumIter, strum::EnumCount)]
pub(crate) enum StationRole {
    Support,
    Raiser,
}

impl Part {
    pub fn entry(self) -> &'static Entry {
        match self {
            Self::Material => &shafts::MATERIAL,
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
            Self::Station => &shafts::STATION,
            Self::Fixed => &shafts::FIXED,
            Self::Elastic => &shafts::ELASTIC,
            Self::Fillet => &shafts::FILLET,
            Self::Groove => &shafts::GROOVE,
            Self::Notch => &shafts::NOTCH,
            Self::Gears => &shafts::GEARS,
            Self::Belt => &shafts::BELT,
            Self::Coupling => &fittings::COUPLING,
            Self::Bolts => &fittings::BOLTS,
            Self::Joint => &fittings::JOINT,
            Self::Fasteners => &fittings::FASTENERS,
            Self::Spring => &fittings::SPRING,
            Self::SpringGroup => &fittings::SPRING_GROUP,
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

#[derive(Debug)]
pub(crate) struct Entry {
    pub name: &'static str,
    pub help: &'static str,
    is_shape: bool,
    /// It is solved by finite elements, unless it is given a K.
    pub is_meshed: bool,
    pub properties: &'static [Property],
    pub rules: &'static [Rule],
    pub results: &'static [Answer],
}

const fn entry(name: &'static str, help: &'static str) -> Entry {
    Entry {
        name,
        help,
        is_shape: false,
        is_meshed: false,
        properties: &[],
        rules: &[],
        results: &[],
    }
}

#[derive(Debug)]
pub(crate) struct Property {
    pub key: Key,
    pub takes: Takes,
    pub help: &'static str,
}

const fn property(key: Key, takes: Takes, help: &'static str) -> Property {
    Property { key, takes, help }
}

const fn positive(key: Key, kind: Kind, help: &'static str) -> Property {
    property(key, Takes::Quantity(kind, Range::Positive), help)
}

const fn size(key: Key, help: &'static str) -> Property {
    positive(key, Kind::Length, help)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Takes {
    Quantity(Kind, Range),
    Pair(Kind, Range),
    /// A list, nested this deep, of groups that follow the pattern.
    Lists(usize, &'static Pattern),
    Section,
    Material,
    Spring,
    /// The names of one or two of the section's cells.
    Cells,
    Word(&'static [&'static str]),
}

/// What each group in a list holds.
#[derive(Debug, PartialEq)]
pub(crate) struct Pattern {
    pub kinds: &'static [Kind],
    /// How many must be given; the rest may be left off.
    pub least: usize,
    pub range: Range,
    /// The group by name, such as "(x, y)", and a whole value.
    pub sketch: &'static str,
    pub example: &'static str,
}

/// The values that a quantity may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Range {
    Any,
    Positive,
    NotNegative,
    /// A whole number above zero.
    Count,
}

/// Which properties go together.
#[derive(Debug)]
pub(crate) enum Rule {
    /// Each of these must be given.
    All(&'static [Key]),
    OneOf(&'static [Key]),
    AtMostOne(&'static [Key]),
    /// The first may be given only with the second.
    Needs(Key, Key),
}

/// A result.
#[derive(Debug)]
pub(crate) struct Answer {
    pub output: Output,
    pub kind: Kind,
    pub form: Form,
    pub help: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Single,
    List,
    Point,
    /// Takes one length, which has this name.
    At(&'static str),
}

impl Answer {
    /// As it is asked for: `stress`, `stress_at(radius)`.
    pub fn signature(&self) -> String {
        if let Form::At(name) = self.form {
            format!("{}({name})", self.output.word())
        } else {
            self.output.word().to_owned()
        }
    }
}

const fn answer(output: Output, kind: Kind, help: &'static str) -> Answer {
    Answer {
        output,
        kind,
        form: Form::Single,
        help,
    }
}

const fn answer_as(form: Form, output: Output, kind: Kind, help: &'static str) -> Answer {
    Answer {
        output,
        kind,
        form,
        help,
    }
}
