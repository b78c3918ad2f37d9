//! The gears, belts and couplings that join shafts.

use super::Restraint;
use crate::mechanics::TorsionalStiffness;
use crate::mechanics::error::{Invalid, positive};
use uom::si::f64::{Angle, Length};

#[derive(Clone, Copy, Debug)]
pub(crate) enum ConnectionKind {
    Gears,
    Belt,
    Coupling(Restraint),
}

/// What joins two shafts. Gears and belts are rigid, and do not slip.
#[derive(Clone, Copy, Debug)]
pub struct Connection {
    pub(crate) kind: ConnectionKind,
    /// The second wheel's size over the first's.
    pub(crate) ratio: f64,
    /// Absent for a coupling, and for wheels known only by their teeth.
    pub(crate) first_radius: Option<Length>,
}

impl Connection {
    /// Two wheels, by sizes in any one measure.
    fn wheels(kind: ConnectionKind, first: f64, second: f64) -> Result<Self, Invalid> {
        let ratio = positive(second, "wheel's size")? / positive(first, "wheel's size")?;
        if !ratio.is_normal() {
            return Err(Invalid::OutOfRange);
        }

        Ok(Self {
            kind,
            ratio,
            first_radius: None,
        })
    }

    fn wheels_by_radii(
        kind: ConnectionKind,
        first: Length,
        second: Length,
    ) -> Result<Self, Invalid> {
        Ok(Self {
            first_radius: Some(first),
            ..Self::wheels(kind, first.value, second.value)?
        })
    }

    /// External gears, by their pitch radii. They turn in opposite senses.
    pub fn gears(first: Length, second: Length) -> Result<Self, Invalid> {
        Self::wheels_by_radii(ConnectionKind::Gears, first, second)
    }

    /// External gears, by their numbers of teeth.
    pub fn gears_by_teeth(first: u32, second: u32) -> Result<Self, Invalid> {
        Self::wheels(ConnectionKind::Gears, first.into(), second.into())
    }

    /// Pulleys, by their radii. They turn in the same sense.
    pub fn belt(first: Length, second: Length) -> Result<Self, Invalid> {
        Self::wheels_by_radii(ConnectionKind::Belt, first, second)
    }

    /// Sprockets or toothed pulleys, by their numbers of teeth.
    pub fn belt_by_teeth(first: u32, second: u32) -> Result<Self, Invalid> {
        Self::wheels(ConnectionKind::Belt, first.into(), second.into())
    }

    /// A coupling, rigid unless it has a stiffness, with slack either way.
    pub fn coupling(stiffness: Option<TorsionalStiffness>, slack: Angle) -> Result<Self, Invalid> {
        Ok(Self {
            kind: ConnectionKind::Coupling(Restraint::new(stiffness, slack)?),
            ratio: 1.0,
            first_radius: None,
        })
    }

    /// The second shaft's rotation per rotation of the first.
    pub(crate) fn gain(&self) -> f64 {
        match self.kind {
            ConnectionKind::Gears => -1.0 / self.ratio,
            ConnectionKind::Belt | ConnectionKind::Coupling(_) => 1.0 / self.ratio,
        }
    }

    /// How it resists a difference of rotation. Gears and belts are rigid, and have no slack.
    pub(crate) fn restraint(&self) -> Restraint {
        match self.kind {
            ConnectionKind::Coupling(restraint) => restraint,
            ConnectionKind::Gears | ConnectionKind::Belt => Restraint::default(),
        }
    }
}
