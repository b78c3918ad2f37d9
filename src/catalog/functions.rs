//! The built-in functions.

use strum::{EnumIter, EnumMessage, EnumString, IntoStaticStr};

/// Each variant's doc comment is its line of help.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumIter, EnumMessage, EnumString, IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Function {
    /// The square root.
    Sqrt,
    /// The cube root.
    Cbrt,
    /// The size, without the sign.
    Abs,
    /// The least of several values, or of a list.
    Min,
    /// The greatest of several values, or of a list.
    Max,
    /// The total of several values, or of a list.
    Sum,
    /// The sine of an angle.
    Sin,
    /// The cosine of an angle.
    Cos,
    /// The tangent of an angle.
    Tan,
    /// The angle with this sine.
    Asin,
    /// The angle with this cosine.
    Acos,
    /// The angle with this tangent.
    Atan,
    /// The natural logarithm of a pure number.
    Ln,
    /// e to the power of a pure number.
    Exp,
    /// A pure number rounded down.
    Floor,
    /// A pure number rounded up.
    Ceil,
    /// A pure number rounded to the nearest whole one; a half goes away from zero.
    Round,
}

impl Function {
    pub fn word(self) -> &'static str {
        self.into()
    }
}
