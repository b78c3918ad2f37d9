//! The words that start statements, and where each may stand.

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
    pub fn word(self) -> &'static str {
        self.into()
    }

    /// The blocks in which the statement may stand; `None` is the top level.
    pub fn homes(self) -> &'static [Option<Self>] {
        match self {
            Self::Segment
            | Self::Station
            | Self::Support
            | Self::Power
            | Self::Rotate
            | Self::Fillet
            | Self::Groove
            | Self::Notch => &[Some(Self::Shaft)],
            Self::Torque => &[Some(Self::Shaft), Some(Self::Joint)],
            Self::Force => &[None, Some(Self::Joint)],
            Self::Bolts => &[Some(Self::Coupling)],
            Self::Fasteners => &[Some(Self::Joint)],
            Self::Point | Self::Cell | Self::Wall => &[Some(Self::Section)],
            _ => &[None],
        }
    }

    pub fn takes_a_block(self) -> bool {
        use Keyword as K;
        matches!(
            self,
            K::Material
                | K::Section
                | K::Shaft
                | K::Gears
                | K::Belt
                | K::Coupling
                | K::Joint
                | K::Spring
                | K::Segment
                | K::Support
                | K::Fillet
                | K::Groove
                | K::Notch
                | K::Bolts
                | K::Fasteners
                | K::Cell
                | K::Wall
        )
    }

    pub fn example(self) -> &'static str {
        match self {
            Self::Title => "title \"Pump shaft\"",
            Self::Note => "note \"Loads are from the data sheet.\"",
            Self::Units => "units si",
            Self::Use => "use \"common/steel.tor\"",
            Self::Let => "let d = 40 mm",
            Self::Show => "show AB.stress -> MPa",
            Self::Require => "require abs(AB.twist) <= 2 deg",
            Self::Expect => "expect AB.stress == 48.9 MPa within 1 %",
            Self::Find => "find min d: mm",
            Self::Solve => "solve T: N*m where AB.twist == 2 deg",
            Self::Table => "table d from 30 mm to 60 mm step 5 mm: AB.stress -> MPa",
            Self::Analysis => "analysis plastic",
            Self::Material => "material steel { G = 80 GPa, allowable = 60 MPa }",
            Self::Section => "section wing { ... }",
            Self::Shaft => "shaft main { ... }",
            Self::Gears => "gears mesh: B to C { teeth = (20, 60) }",
            Self::Belt => "belt vee: B to C { diameters = (100 mm, 250 mm) }",
            Self::Coupling => "coupling flange: B to C { ... }",
            Self::Joint => "joint plate { ... }",
            Self::Spring => "spring coil { wire = 10 mm, mean_diameter = 80 mm, coils = 12 }",
            Self::Force => "force 200 N on coil",
            Self::Segment => "segment A to B { length = 1 m, section = solid(d = 40 mm) }",
            Self::Station => "station O",
            Self::Support => "support A fixed",
            Self::Torque => "torque 400 N*m at B",
            Self::Power => "power -20 kW at C",
            Self::Rotate => "rotate 2 deg at B",
            Self::Fillet => "fillet B { radius = 3 mm }",
            Self::Groove => "groove C { depth = 2 mm, radius = 1 mm }",
            Self::Notch => "notch D { K = 1.6 }",
            Self::Bolts => "bolts outer { count = 6, d = 10 mm, circle = 300 mm }",
            Self::Fasteners => "fasteners { d = 20 mm, positions = [(0, 0), (80, 0)] mm }",
            Self::Point => "point a = (0, 100) mm",
            Self::Cell => "cell nose { enclosed = 3900 mm^2 }",
            Self::Wall => "wall spar: a to b { t = 3 mm }",
        }
    }
}
