//! What each keyword means. `syntax::Keyword::description` says how it is written.
//!
//! The meanings come in families. The checker, the prompt and the editor ask only for the family,
//! so a new member of one, such as another part at a station, needs nothing from them.

use super::Part;
use crate::syntax::{Item, Keyword, Restraint};
use strum::{EnumCount, EnumIter};

impl Keyword {
    pub fn meaning(self) -> Meaning {
        match self {
            Self::Title => Meaning::Setting(Setting::Title),
            Self::Note => Meaning::Setting(Setting::Note),
            Self::Units => Meaning::Setting(Setting::Units),
            Self::Analysis => Meaning::Setting(Setting::Analysis),
            Self::Use => Meaning::Use,
            Self::Let => Meaning::Value,

            Self::Show => Meaning::Question(Question::Show),
            Self::Require => Meaning::Question(Question::Require),
            Self::Expect => Meaning::Question(Question::Expect),
            Self::Find => Meaning::Question(Question::Find),
            Self::Solve => Meaning::Question(Question::Solve),
            Self::Table => Meaning::Question(Question::Table),

            Self::Material => Meaning::Declaration(Declaration::Material),
            Self::Section => Meaning::Declaration(Declaration::Section),
            Self::Shaft => Meaning::Declaration(Declaration::Shaft),
            Self::Gears => Meaning::Declaration(Declaration::Drive(Part::Gears)),
            Self::Belt => Meaning::Declaration(Declaration::Drive(Part::Belt)),
            Self::Coupling => Meaning::Declaration(Declaration::Coupling),
            Self::Joint => Meaning::Declaration(Declaration::Joint),
            Self::Spring => Meaning::Declaration(Declaration::Spring),

            Self::Force => Meaning::Load(LoadType::Force),
            Self::Torque => Meaning::Load(LoadType::Torque),
            Self::Power => Meaning::Load(LoadType::Power),
            Self::Rotate => Meaning::Load(LoadType::Rotation),

            Self::Segment => Meaning::InShaft(InShaft::Segment),
            Self::Station => Meaning::InShaft(InShaft::Station),
            Self::Support => Meaning::InShaft(InShaft::AtStation(SUPPORT)),
            Self::Fillet => at_station(StationRole::Raiser, Part::Fillet),
            Self::Groove => at_station(StationRole::Raiser, Part::Groove),
            Self::Notch => at_station(StationRole::Raiser, Part::Notch),

            Self::Bolts => Meaning::Fasteners(Part::Bolts),
            Self::Fasteners => Meaning::Fasteners(Part::Fasteners),

            Self::Point => Meaning::InSection(InSection::Point),
            Self::Cell => Meaning::InSection(InSection::Cell),
            Self::Wall => Meaning::InSection(InSection::Wall),
        }
    }

    /// Whether a statement with this keyword can stand for a part.
    pub fn stands_for(self, part: Part) -> bool {
        [Restraint::Fixed, Restraint::Elastic]
            .into_iter()
            .any(|restraint| self.meaning().part(Some(restraint)) == Some(part))
    }
}

impl Item {
    /// A property has none, and nor has a statement that starts with no known word.
    pub fn meaning(&self) -> Option<Meaning> {
        self.keyword.map(Keyword::meaning)
    }

    /// The part that the statement stands for.
    pub fn part(&self) -> Option<Part> {
        self.meaning()?.part(self.restraint())
    }
}

/// What a statement does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    Setting(Setting),
    /// Brings in another file.
    Use,
    /// Gives a value a name.
    Value,
    Question(Question),
    Declaration(Declaration),
    Load(LoadType),
    InShaft(InShaft),
    InSection(InSection),
    /// Some of the bolts or rivets of a coupling or a joint.
    Fasteners(Part),
}

/// Says how the file is solved or reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Setting {
    Title,
    Note,
    Units,
    Analysis,
}

/// Asks something of the solved model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    Show,
    Require,
    Expect,
    Find,
    Solve,
    Table,
}

/// Declares a named part at the top level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Declaration {
    Material,
    Section,
    Shaft,
    /// Gears or a belt between two shafts.
    Drive(Part),
    Coupling,
    Joint,
    Spring,
}

/// What a load's amount is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LoadType {
    Force,
    Torque,
    Power,
    Rotation,
}

/// Stands in a shaft's block, and is not a load.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum InShaft {
    Segment,
    Station,
    AtStation(AtStation),
}

/// Stands in the block of a thin-walled section.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum InSection {
    Point,
    Cell,
    Wall,
}

/// A part that is written with a station's name and a block of properties.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct AtStation {
    pub role: StationRole,
    part: Part,
    /// The part that it is instead, when its head ends in `elastic`.
    if_elastic: Option<Part>,
}

const SUPPORT: AtStation = AtStation {
    role: StationRole::Support,
    part: Part::Fixed,
    if_elastic: Some(Part::Elastic),
};

fn at_station(role: StationRole, part: Part) -> Meaning {
    Meaning::InShaft(InShaft::AtStation(AtStation {
        role,
        part,
        if_elastic: None,
    }))
}

impl AtStation {
    pub fn part(self, restraint: Option<Restraint>) -> Part {
        match restraint {
            Some(Restraint::Elastic) => self.if_elastic.unwrap_or(self.part),
            Some(Restraint::Fixed) | None => self.part,
        }
    }
}

/// What a part does at its station. A train keeps its parts in one list for each role.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, EnumIter, EnumCount)]
pub(crate) enum StationRole {
    Support,
    Raiser,
}

/// The words of the error for a station that has two parts where it may have only one.
pub(crate) struct OnlyOne {
    /// Completes "station `B` has two ...".
    pub plural: &'static str,
    pub help: &'static str,
}

impl StationRole {
    /// Nothing, if a station may have several parts in this role.
    pub fn only_one(self) -> Option<OnlyOne> {
        match self {
            Self::Support => None,
            Self::Raiser => Some(OnlyOne {
                plural: "stress raisers",
                help: "give one `notch` with their combined K",
            }),
        }
    }
}

/// What the prompt lets a statement lack, because a later entry may supply it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WaitsFor {
    Nothing,
    Properties,
    PropertiesAndNames,
}

impl Meaning {
    /// The part whose properties go in the statement's block. `restraint` is a support's last word.
    pub fn part(self, restraint: Option<Restraint>) -> Option<Part> {
        match self {
            Self::Declaration(Declaration::Material) => Some(Part::Material),
            Self::Declaration(Declaration::Section) => Some(Part::Section),
            Self::Declaration(Declaration::Shaft) => Some(Part::Shaft),
            Self::Declaration(Declaration::Coupling) => Some(Part::Coupling),
            Self::Declaration(Declaration::Joint) => Some(Part::Joint),
            Self::Declaration(Declaration::Spring) => Some(Part::Spring),
            Self::Declaration(Declaration::Drive(part)) | Self::Fasteners(part) => Some(part),
            Self::InShaft(InShaft::Segment) => Some(Part::Segment),
            Self::InShaft(InShaft::Station) => Some(Part::Station),
            Self::InShaft(InShaft::AtStation(at_station)) => Some(at_station.part(restraint)),
            Self::InSection(InSection::Cell) => Some(Part::Cell),
            Self::InSection(InSection::Wall) => Some(Part::Wall),
            Self::InSection(InSection::Point)
            | Self::Setting(_)
            | Self::Use
            | Self::Value
            | Self::Question(_)
            | Self::Load(_) => None,
        }
    }

    /// The role of a part at a station.
    pub fn station_role(self) -> Option<StationRole> {
        let Self::InShaft(InShaft::AtStation(at_station)) = self else {
            return None;
        };
        Some(at_station.role)
    }

    /// Whether `A to B` in its head names two stations.
    pub fn joins_stations(self) -> bool {
        matches!(
            self,
            Self::InShaft(InShaft::Segment)
                | Self::Declaration(Declaration::Drive(_) | Declaration::Coupling)
        )
    }

    /// Whether losing such a statement to an error could leave a model with something missing.
    pub fn may_shape_a_model(self) -> bool {
        match self {
            Self::Setting(setting) => setting == Setting::Analysis,
            Self::Declaration(declaration) => declaration != Declaration::Material,
            Self::Value | Self::Question(_) => false,
            Self::Use
            | Self::Load(_)
            | Self::InShaft(_)
            | Self::InSection(_)
            | Self::Fasteners(_) => true,
        }
    }

    pub fn waits_for(self) -> WaitsFor {
        match self {
            Self::Use | Self::Value => WaitsFor::Nothing,

            Self::Question(Question::Require | Question::Expect | Question::Solve)
            | Self::Declaration(
                Declaration::Drive(_) | Declaration::Coupling | Declaration::Spring,
            )
            | Self::Load(LoadType::Torque | LoadType::Power)
            | Self::InShaft(InShaft::Segment) => WaitsFor::PropertiesAndNames,

            Self::Question(Question::Show | Question::Find | Question::Table)
            | Self::Declaration(
                Declaration::Material
                | Declaration::Section
                | Declaration::Shaft
                | Declaration::Joint,
            )
            | Self::Load(LoadType::Force | LoadType::Rotation)
            | Self::InShaft(InShaft::Station | InShaft::AtStation(_))
            | Self::Setting(_)
            | Self::InSection(_)
            | Self::Fasteners(_) => WaitsFor::Properties,
        }
    }
}

impl Question {
    /// Whether it is still asked when its file is brought in by `use`. What only prints is not.
    pub fn counts_in_used_file(self) -> bool {
        match self {
            Self::Require | Self::Find | Self::Solve => true,
            Self::Show | Self::Expect | Self::Table => false,
        }
    }
}

impl LoadType {
    /// Whether `balance` may stand for its amount.
    pub fn may_balance(self) -> bool {
        match self {
            Self::Torque | Self::Power => true,
            Self::Force | Self::Rotation => false,
        }
    }
}
