//! The stable codes. A code keeps its meaning for good; new ones take unused numbers.

use miette::Severity;
use strum::{EnumIter, EnumMessage, IntoStaticStr};

/// Each variant's doc comment is its line in the reference.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, EnumIter, EnumMessage, IntoStaticStr,
)]
pub(crate) enum Code {
    /// A file cannot be read or written.
    #[strum(serialize = "E001")]
    File,
    /// The command line is wrong.
    #[strum(serialize = "E002")]
    Call,
    /// The input is beyond one of the documented limits.
    #[strum(serialize = "E003")]
    Limit,
    /// The text does not follow the grammar.
    #[strum(serialize = "E101")]
    Syntax,
    /// A bracket, block or string is not closed, or closes nothing.
    #[strum(serialize = "E102")]
    Unclosed,
    /// A number or unit can be read in two ways.
    #[strum(serialize = "E103")]
    Ambiguous,
    /// A statement starts with no known keyword, or stands in the wrong place.
    #[strum(serialize = "E104")]
    Misplaced,
    /// A name is not declared.
    #[strum(serialize = "E201")]
    UnknownName,
    /// A name, property or statement is given twice.
    #[strum(serialize = "E202")]
    Duplicate,
    /// A value or a file depends on itself.
    #[strum(serialize = "E203")]
    Cycle,
    /// A part has no such property or result.
    #[strum(serialize = "E204")]
    UnknownProperty,
    /// A required property is left out.
    #[strum(serialize = "E205")]
    MissingProperty,
    /// Two properties or statements exclude each other.
    #[strum(serialize = "E206")]
    Conflict,
    /// The wrong sort of thing is used: a material for a number, a segment for a station.
    #[strum(serialize = "E207")]
    WrongSort,
    /// A result of the solution is used as one of its inputs.
    #[strum(serialize = "E208")]
    ResultAsInput,
    /// Dimensions do not agree.
    #[strum(serialize = "E301")]
    Dimension,
    /// A word after a number is not a unit.
    #[strum(serialize = "E302")]
    UnknownUnit,
    /// An angle or a speed does not say whether it counts radians, degrees or turns.
    #[strum(serialize = "E303")]
    AngleUnit,
    /// Arithmetic has no finite answer: division by zero, the root of a negative number.
    #[strum(serialize = "E401")]
    Arithmetic,
    /// A size or property is impossible.
    #[strum(serialize = "E402")]
    Geometry,
    /// Segments, gears or springs are not joined in a way that can be solved.
    #[strum(serialize = "E403")]
    Layout,
    /// The loads are not in equilibrium and nothing holds them.
    #[strum(serialize = "E404")]
    Unbalanced,
    /// The answer depends on something that was left out, such as `G` or `length`.
    #[strum(serialize = "E405")]
    Undetermined,
    /// Supports, rotations or speeds contradict each other.
    #[strum(serialize = "E406")]
    Incompatible,
    /// The result has no meaning for this part.
    #[strum(serialize = "E407")]
    NotApplicable,
    /// The loads are more than the shaft can carry.
    #[strum(serialize = "E408")]
    Collapse,
    /// A numerical method did not reach its accuracy.
    #[strum(serialize = "E409")]
    Accuracy,
    /// The theory here does not cover the case.
    #[strum(serialize = "E410")]
    Unsupported,
    /// A value is too large or too small to work with.
    #[strum(serialize = "E411")]
    Overflow,
    /// No value of the unknown meets every check or equation.
    #[strum(serialize = "E501")]
    NoAnswer,
    /// No check limits the unknown.
    #[strum(serialize = "E502")]
    NoBound,
    /// The unknown affects no check or equation.
    #[strum(serialize = "E503")]
    NoEffect,
    /// A factor of 2π seems to be missing or counted twice.
    #[strum(serialize = "W001")]
    TwoPi,
    /// A power of ten seems to have lost its superscript.
    #[strum(serialize = "W002")]
    LostSuperscript,
    /// A value with no angle in it is shown in revolutions.
    #[strum(serialize = "W003")]
    NoAngle,
    /// An elastic shear strain is above 5 %.
    #[strum(serialize = "W004")]
    LargeStrain,
    /// A requirement passes only because the result is negative.
    #[strum(serialize = "W005")]
    PassesBySign,
    /// A wall is too thick for thin-wall theory.
    #[strum(serialize = "W006")]
    ThickWall,
    /// A spring's index is below 4.
    #[strum(serialize = "W007")]
    TightSpring,
    /// The file is empty.
    #[strum(serialize = "W008")]
    Empty,
    /// A stress raiser's K for bending or axial load is borrowed from torsion, or is outside its formula's range.
    #[strum(serialize = "W009")]
    DoubtfulFactor,
    /// A hand formula's constant, such as 9550, is applied to a speed that has a unit.
    #[strum(serialize = "W010")]
    HandConstant,
    /// A modulus, strength or density is one that no such material has.
    #[strum(serialize = "W011")]
    ImplausibleMaterial,
    /// A material has a new `E` or `poisson`, but keeps the G of its `base`.
    #[strum(serialize = "W012")]
    KeptModulus,
    /// A `find` or a `solve` ends on a wall of no thickness, or another size of nothing.
    #[strum(serialize = "W013")]
    VanishedSize,
    /// A block after a property is ignored.
    #[strum(serialize = "W014")]
    IgnoredBlock,
    /// A declared name hides a unit that was probably meant, as `h` does in `9 km/h`.
    #[strum(serialize = "W015")]
    HiddenUnit,
    /// A result or a check leaves out something that may govern.
    #[strum(serialize = "W016")]
    LeavesOut,
    /// A comment or a string holds a byte that is not UTF-8, in a file that otherwise is.
    #[strum(serialize = "W017")]
    StrayByte,
}

impl Code {
    /// The code as it is printed, such as `E301`.
    pub fn id(self) -> &'static str {
        self.into()
    }

    /// A code that starts with `W` is a warning, and any other is an error.
    pub fn severity(self) -> Severity {
        if self.id().starts_with('W') {
            Severity::Warning
        } else {
            Severity::Error
        }
    }
}
