//! The words that start statements, and how each statement is written.
//!
//! `catalog::statements` says what each one means.

use super::description::{
    Description, HeadForm, Holds, Home, IN_COUPLING, IN_JOINT, IN_SECTION, IN_SHAFT, Identity,
    Naming, TOP_LEVEL, at_station, declaration, load, question, setting,
};
use super::leading_word;
use strum::{EnumIter, EnumMessage, EnumString, IntoStaticStr};

/// Each variant's doc comment is its line of help.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Hash, EnumIter, EnumMessage, EnumString, IntoStaticStr,
)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Keyword {
    /// The report's title.
    Title,
    /// A paragraph for the report.
    Note,
    /// The report's units, `si` or `us`.
    Units,
    /// Takes the declarations of another file, or the built-in `materials`.
    Use,
    /// Names a quantity, a list or a section.
    Let,
    /// Prints an answer.
    Show,
    /// A design check.
    Require,
    /// Pins a value, so that a change to it fails.
    Expect,
    /// The least or greatest value for which every check holds.
    Find,
    /// The values that meet equations.
    Solve,
    /// Solves again for each value of a `let`.
    Table,
    /// Chooses `elastic` or `plastic` analysis.
    Analysis,
    /// Declares a material.
    Material,
    /// A thin-walled section, drawn by points or listed by cells.
    Section,
    /// A shaft: its segments, supports and loads.
    Shaft,
    /// A pair of gears between two shafts; they turn in opposite senses.
    Gears,
    /// A belt or chain between two shafts; they turn in the same sense.
    Belt,
    /// A flanged coupling, alone or joining two shafts.
    Coupling,
    /// A group of bolts or rivets, loaded off centre.
    Joint,
    /// A helical spring, or springs in series or in parallel.
    Spring,
    /// A force on a spring, or at a point of a joint.
    Force,
    /// A length of shaft between two stations.
    Segment,
    /// The only station of a shaft with no segments, such as a lever's pivot.
    Station,
    /// Holds a station, rigidly or elastically.
    Support,
    /// A torque at a station, along a segment, or on a joint.
    Torque,
    /// Power put in (positive) or taken off (negative) at a station.
    Power,
    /// Turns a station by a given angle.
    Rotate,
    /// A stress raiser at a shoulder.
    Fillet,
    /// A stress raiser cut round the shaft.
    Groove,
    /// Any stress raiser whose K is known.
    Notch,
    /// One circle of a coupling's bolts.
    Bolts,
    /// Bolts or rivets of one size in a joint.
    Fasteners,
    /// A point on a section's mid-line.
    Point,
    /// A closed cell of a section.
    Cell,
    /// A wall of a section.
    Wall,
}

impl Keyword {
    #[expect(
        clippy::too_many_lines,
        reason = "it is a table, with one entry for each keyword"
    )]
    pub fn description(self) -> Description {
        match self {
            Self::Title => setting(HeadForm::Text, "title \"Pump shaft\""),
            Self::Note => Description {
                identity: Identity::WholeHead,
                ..setting(HeadForm::Text, "note \"Loads are from the data sheet.\"")
            },
            Self::Units => Description {
                naming: Naming::Chooses(&["si", "us"]),
                ..setting(HeadForm::Name, "units si")
            },
            Self::Analysis => Description {
                naming: Naming::Chooses(&["elastic", "plastic"]),
                ..setting(HeadForm::Name, "analysis plastic")
            },
            Self::Use => Description {
                naming: Naming::Chooses(&["materials"]),
                identity: Identity::WholeHead,
                ..setting(HeadForm::Use, "use \"common/steel.tor\"")
            },
            Self::Let => Description {
                holds: Holds::Nothing,
                identity: Identity::NameAlone,
                ..declaration(HeadForm::Binding, "let d = 40 mm")
            },

            Self::Show => question(HeadForm::Show, "show AB.stress -> MPa"),
            Self::Require => question(HeadForm::Require, "require abs(AB.twist) <= 2 deg"),
            Self::Expect => question(HeadForm::Expect, "expect AB.stress == 48.9 MPa within 1 %"),
            Self::Table => question(
                HeadForm::Table,
                "table d from 30 mm to 60 mm step 5 mm: AB.stress -> MPa",
            ),
            Self::Find => Description {
                holds: Holds::Nothing,
                ..declaration(HeadForm::Find, "find min d: mm")
            },
            Self::Solve => Description {
                holds: Holds::Nothing,
                ..declaration(HeadForm::Solve, "solve T: N*m where AB.twist == 2 deg")
            },

            Self::Material => Description {
                is_also_property: true,
                ..declaration(
                    HeadForm::Name,
                    "material steel { G = 80 GPa, allowable = 60 MPa }",
                )
            },
            Self::Section => Description {
                holds: Holds::LocalStatements,
                is_also_property: true,
                ..declaration(HeadForm::Name, "section wing { ... }")
            },
            Self::Shaft => Description {
                holds: Holds::Statements,
                ..declaration(HeadForm::Name, "shaft main { ... }")
            },
            Self::Gears => declaration(HeadForm::Link, "gears mesh: B to C { teeth = (20, 60) }"),
            Self::Belt => declaration(
                HeadForm::Link,
                "belt vee: B to C { diameters = (100 mm, 250 mm) }",
            ),
            Self::Coupling => Description {
                holds: Holds::LocalStatements,
                ..declaration(HeadForm::NameOrLink, "coupling flange: B to C { ... }")
            },
            Self::Joint => Description {
                holds: Holds::Statements,
                ..declaration(HeadForm::Name, "joint plate { ... }")
            },
            Self::Spring => Description {
                is_also_property: true,
                ..declaration(
                    HeadForm::Spring,
                    "spring coil { wire = 10 mm, mean_diameter = 80 mm, coils = 12 }",
                )
            },

            Self::Force => load(&[TOP_LEVEL, IN_JOINT], "force 200 N on coil"),
            Self::Torque => Description {
                is_also_property: true,
                ..load(&[IN_SHAFT, IN_JOINT], "torque 400 N*m at B")
            },
            Self::Power => load(&[IN_SHAFT], "power -20 kW at C"),
            Self::Rotate => load(&[IN_SHAFT], "rotate 2 deg at B"),

            Self::Segment => Description {
                homes: &[IN_SHAFT],
                naming: Naming::DeclaresWithEnds,
                ..declaration(
                    HeadForm::Segment,
                    "segment A to B { length = 1 m, section = solid(d = 40 mm) }",
                )
            },
            Self::Station => Description {
                homes: &[IN_SHAFT],
                holds: Holds::Nothing,
                ..declaration(HeadForm::Name, "station O")
            },
            Self::Support => Description {
                head: HeadForm::Support,
                ..at_station("support A fixed")
            },
            Self::Fillet => at_station("fillet B { radius = 3 mm }"),
            Self::Groove => at_station("groove C { depth = 2 mm, radius = 1 mm }"),
            Self::Notch => at_station("notch D { K = 1.6 }"),

            Self::Bolts => Description {
                homes: &[IN_COUPLING],
                ..declaration(
                    HeadForm::Name,
                    "bolts outer { count = 6, d = 10 mm, circle = 300 mm }",
                )
            },
            Self::Fasteners => Description {
                homes: &[IN_JOINT],
                naming: Naming::Nothing,
                identity: Identity::AlwaysNew,
                ..declaration(
                    HeadForm::Bare,
                    "fasteners { d = 20 mm, positions = [(0, 0), (80, 0)] mm }",
                )
            },

            Self::Point => Description {
                homes: &[IN_SECTION],
                holds: Holds::Nothing,
                ..declaration(HeadForm::Binding, "point a = (0, 100) mm")
            },
            Self::Cell => Description {
                homes: &[IN_SECTION],
                ..declaration(HeadForm::Name, "cell nose { enclosed = 3900 mm^2 }")
            },
            Self::Wall => Description {
                homes: &[IN_SECTION],
                ..declaration(HeadForm::NameOrLink, "wall spar: a to b { t = 3 mm }")
            },
        }
    }

    /// The keyword that a text starts with, if it starts with one.
    pub fn leading(text: &str) -> Option<Self> {
        leading_word(text).parse().ok()
    }

    pub fn word(self) -> &'static str {
        self.into()
    }

    pub fn help(self) -> &'static str {
        self.get_documentation().unwrap_or_default()
    }

    pub fn example(self) -> &'static str {
        self.description().example
    }

    pub fn homes(self) -> &'static [Home] {
        self.description().homes
    }

    pub fn takes_a_block(self) -> bool {
        self.description().holds != Holds::Nothing
    }

    /// Whether its block holds statements, and not only properties.
    pub fn holds_statements(self) -> bool {
        match self.description().holds {
            Holds::Statements | Holds::LocalStatements => true,
            Holds::Nothing | Holds::Properties => false,
        }
    }
}
