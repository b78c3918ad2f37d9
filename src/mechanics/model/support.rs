//! What holds a station against rotation.

use crate::mechanics::error::{Invalid, positive};
use crate::mechanics::{Spring, TorsionalStiffness};
use std::ops::Range;
use uom::si::f64::{Angle, Length};

/// The lengths of arm, in metres, whose squares can safely scale a stiffness.
const ARM_RANGE: Range<f64> = 1e-40..1e40;

/// How a support or coupling resists rotation.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Restraint {
    /// Rigid if absent.
    pub stiffness: Option<TorsionalStiffness>,
    /// The free rotation either way before it holds.
    pub slack: Angle,
}

impl Restraint {
    pub(super) fn new(
        stiffness: Option<TorsionalStiffness>,
        slack: Angle,
    ) -> Result<Self, Invalid> {
        if let Some(stiffness) = stiffness {
            positive(stiffness.value, "stiffness")?;
        }
        if slack.value != 0.0 {
            positive(slack.value, "slack")?;
        }
        Ok(Self { stiffness, slack })
    }
}

/// Springs at the end of a rigid arm.
#[derive(Clone, Debug)]
pub(crate) struct Lever {
    pub spring: Spring,
    pub arm: Length,
}

/// What holds a station.
#[derive(Clone, Debug, Default)]
pub struct Support {
    /// It acts in series with the restraint.
    pub(crate) lever: Option<Lever>,
    pub(crate) restraint: Restraint,
    /// The angle by which the support itself is turned.
    pub(crate) rotation: Angle,
}

impl Support {
    /// A rigid support.
    pub fn fixed() -> Self {
        Self::default()
    }

    /// A torsional spring to the ground.
    pub fn elastic(stiffness: TorsionalStiffness) -> Result<Self, Invalid> {
        Ok(Self {
            restraint: Restraint::new(Some(stiffness), Angle::default())?,
            ..Self::default()
        })
    }

    /// A spring, or a group, at the end of a rigid arm. Its deflection is the arm times the
    /// rotation.
    pub fn on_spring(spring: Spring, arm: Length) -> Result<Self, Invalid> {
        positive(arm.value, "arm")?;
        if !ARM_RANGE.contains(&arm.value) {
            return Err(Invalid::OutOfRange);
        }

        Ok(Self {
            lever: Some(Lever { spring, arm }),
            ..Self::default()
        })
    }

    /// Lets the station turn this far either way before the support holds.
    pub fn with_slack(self, slack: Angle) -> Result<Self, Invalid> {
        Ok(Self {
            restraint: Restraint::new(self.restraint.stiffness, slack)?,
            ..self
        })
    }

    /// Turns the support itself.
    pub fn with_rotation(self, rotation: Angle) -> Self {
        Self { rotation, ..self }
    }
}
