//! Close-coiled helical springs, alone or nested in series and parallel.
//!
//! The wire is taken to be in torsion alone, which holds for helix angles up to about 10°.

use super::error::{Invalid, positive};
use super::network::{self, Factor, Failure, GROUND, Law, Link, Stiffness};
use super::{Material, Missing, SpringRate, si};
use std::f64::consts::PI;
use std::sync::Arc;
use uom::si::f64::{Energy, Force, Length, Pressure};

/// What multiplies the stress of pure torsion in a spring's wire.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Correction {
    /// Wahl's factor, for curvature and direct shear.
    #[default]
    Wahl,
    /// Direct shear alone.
    Direct,
    /// No correction.
    None,
}

/// A helix of round wire.
#[derive(Clone, Debug)]
pub struct Coil {
    pub(crate) wire: Length,
    pub(crate) mean_diameter: Length,
    pub(crate) turns: f64,
    pub(crate) material: Material,
    pub(crate) correction: Correction,
}

impl Coil {
    /// `turns` counts the active coils.
    pub fn new(
        wire: Length,
        mean_diameter: Length,
        turns: f64,
        material: Material,
        correction: Correction,
    ) -> Result<Self, Invalid> {
        positive(wire.value, "wire's diameter")?;
        positive(turns, "number of coils")?;
        if positive(mean_diameter.value, "mean diameter")? <= wire.value {
            return Err(Invalid::ThickWire);
        }
        let coil = Self {
            wire,
            mean_diameter,
            turns,
            material,
            correction,
        };
        if (1e-100..1e100).contains(&coil.stiffness().value) && wire.value > 1e-40 {
            Ok(coil)
        } else {
            Err(Invalid::OutOfRange)
        }
    }

    /// The mean diameter over the wire's.
    pub fn index(&self) -> f64 {
        (self.mean_diameter / self.wire).value
    }

    /// The factor on the stress.
    pub fn factor(&self) -> f64 {
        let index = self.index();
        match self.correction {
            Correction::Wahl => (4.0 * index - 1.0) / (4.0 * index - 4.0) + 0.615 / index,
            Correction::Direct => 1.0 + 0.5 / index,
            Correction::None => 1.0,
        }
    }

    /// The peak shear stress under an axial force; never negative.
    pub fn stress(&self, force: Force) -> Pressure {
        force.abs() / (self.wire * self.wire) * (self.factor() * 8.0 * self.index() / PI)
    }

    /// Gd⁴/(8D³n).
    fn stiffness(&self) -> Stiffness {
        let modulus = self.material.shear_modulus();
        let value = modulus.map_or(1.0, |g| g.value) * self.wire.value
            / (8.0 * self.index().powi(3) * self.turns);
        Stiffness {
            value,
            factor: Factor {
                modulus: modulus.is_none().then_some(self.material.identity),
                length: None,
            },
        }
    }
}

#[derive(Debug)]
pub(crate) enum Arrangement {
    Coil(Coil),
    Rated(SpringRate),
    Series(Vec<Spring>),
    Parallel(Vec<Spring>),
}

/// A spring, or a group of springs.
#[derive(Clone, Debug)]
pub struct Spring {
    pub(crate) arrangement: Arc<Arrangement>,
    pub(crate) gap: Length,
}

/// A spring or group under load.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SpringResults {
    /// The spring or group.
    pub spring: Spring,
    /// The force that it carries.
    pub force: Force,
    /// How far it is compressed or stretched, not counting its own gap.
    pub deflection: Result<Length, Missing>,
    /// Force per deflection at this load; a spring whose gap is open adds nothing to its group's.
    pub stiffness: Result<SpringRate, Missing>,
    /// The largest stress in any of its wire.
    pub stress: Result<Pressure, Missing>,
    /// The energy stored.
    pub energy: Result<Energy, Missing>,
}

impl From<Coil> for Spring {
    fn from(coil: Coil) -> Self {
        Self::of(Arrangement::Coil(coil))
    }
}

impl Spring {
    fn of(arrangement: Arrangement) -> Self {
        Self {
            arrangement: Arc::new(arrangement),
            gap: Length::default(),
        }
    }

    /// A spring known only by its stiffness.
    pub fn rated(stiffness: SpringRate) -> Result<Self, Invalid> {
        let is_usable = (1e-100..1e100).contains(&positive(stiffness.value, "stiffness")?);
        if is_usable {
            Ok(Self::of(Arrangement::Rated(stiffness)))
        } else {
            Err(Invalid::OutOfRange)
        }
    }

    /// Springs end to end, which carry the same force.
    pub fn series(members: Vec<Self>) -> Result<Self, Invalid> {
        positive(members.len() as f64, "number of springs")
            .map(|_| Self::of(Arrangement::Series(members)))
    }

    /// Springs side by side, which move together.
    pub fn parallel(members: Vec<Self>) -> Result<Self, Invalid> {
        positive(members.len() as f64, "number of springs")
            .map(|_| Self::of(Arrangement::Parallel(members)))
    }

    /// Lets its group travel this far before it bears.
    pub fn with_gap(self, gap: Length) -> Result<Self, Invalid> {
        if gap.value != 0.0 {
            positive(gap.value, "gap")?;
        }
        Ok(Self { gap, ..self })
    }

    pub(crate) fn coil(&self) -> Option<&Coil> {
        if let Arrangement::Coil(coil) = &*self.arrangement {
            Some(coil)
        } else {
            None
        }
    }

    pub(crate) fn members(&self) -> &[Self] {
        if let Arrangement::Series(members) | Arrangement::Parallel(members) = &*self.arrangement {
            members
        } else {
            &[]
        }
    }

    /// Adds its links between two nodes, taking any new nodes from `nodes` on.
    pub(super) fn add_links(
        &self,
        [from, to]: [usize; 2],
        nodes: &mut usize,
        links: &mut Vec<Link>,
    ) {
        let single = |stiffness| Link {
            slack: self.gap.value,
            ..Link::between(from, to, Law::Elastic(stiffness))
        };
        match &*self.arrangement {
            Arrangement::Coil(coil) => links.push(single(coil.stiffness())),
            Arrangement::Rated(stiffness) => links.push(single(Stiffness::known(stiffness.value))),
            Arrangement::Series(members) | Arrangement::Parallel(members) => {
                let mut fresh = |count: usize| std::mem::replace(nodes, *nodes + count);
                let mut start = from;
                if self.gap.value > 0.0 {
                    start = fresh(1);
                    links.push(Link {
                        slack: self.gap.value,
                        ..Link::between(from, start, Law::Rigid)
                    });
                }
                let joins = if let Arrangement::Series(_) = &*self.arrangement {
                    members.len() - 1
                } else {
                    0
                };
                let first_join = fresh(joins);
                for (index, member) in members.iter().enumerate() {
                    let end = if index < joins {
                        first_join + index
                    } else {
                        to
                    };
                    member.add_links([start, end], nodes, links);
                    start = if index < joins { end } else { start };
                }
            }
        }
    }

    /// The results of this and of every member, each group before its members.
    pub fn under(&self, force: Force) -> Result<Vec<SpringResults>, Missing> {
        let (mut nodes, mut links) = (1, Vec::new());
        self.add_links([GROUND, 0], &mut nodes, &mut links);
        let mut loads = vec![0.0; nodes];
        loads[0] = force.value;
        let response =
            network::solve(&links, &loads).map_err(|_: Failure| Missing::SpringModulus)?;
        if response.forces.iter().any(|force| force.is_nan()) {
            return Err(Missing::SpringModulus);
        }
        let mut all = Vec::new();
        self.gather(&mut response.forces.into_iter(), &mut all);
        Ok(all)
    }

    /// Takes the links' forces in the order in which `add_links` made them.
    fn gather(
        &self,
        forces: &mut impl Iterator<Item = f64>,
        all: &mut Vec<SpringResults>,
    ) -> SpringResults {
        let single = |force: Force, stiffness: Stiffness, stress| {
            let stiffness: Result<SpringRate, _> = Some(stiffness.absolute())
                .filter(|k| !k.is_nan())
                .map(si)
                .ok_or(Missing::SpringModulus);
            let deflection = if force.value == 0.0 {
                Ok(Length::default())
            } else {
                stiffness.map(|k| force / k)
            };
            SpringResults {
                spring: self.clone(),
                force,
                deflection,
                stiffness,
                stress,
                energy: deflection.map(|deflection| force * deflection / 2.0),
            }
        };
        let is_group = !self.members().is_empty();
        let force = si(if is_group && self.gap.value == 0.0 {
            0.0
        } else {
            forces.next().unwrap_or_default()
        });
        let place = all.len();
        all.push(match &*self.arrangement {
            Arrangement::Coil(coil) => single(force, coil.stiffness(), Ok(coil.stress(force))),
            Arrangement::Rated(stiffness) => {
                single(force, Stiffness::known(stiffness.value), Err(Missing::Wire))
            }
            _ => single(force, Stiffness::known(1.0), Err(Missing::Wire)),
        });
        if is_group {
            let members: Vec<_> = self
                .members()
                .iter()
                .map(|member| member.gather(forces, all))
                .collect();
            all[place] = self.combine(&members);
        }
        all[place].clone()
    }

    fn combine(&self, members: &[SpringResults]) -> SpringResults {
        let travel = |member: &SpringResults| {
            Ok(member.deflection?
                + member.spring.gap
                    * if member.force.value == 0.0 {
                        0.0
                    } else {
                        member.force.value.signum()
                    })
        };
        let (force, deflection, stiffness) = if let Arrangement::Series(_) = &*self.arrangement {
            let flexibility: Result<f64, _> = members
                .iter()
                .map(|member| Ok(1.0 / member.stiffness?.value))
                .sum();
            (
                members[0].force,
                members.iter().map(travel).sum(),
                flexibility.map(|flexibility| si(1.0 / flexibility)),
            )
        } else {
            let least_gap = members
                .iter()
                .map(|member| member.spring.gap.value)
                .fold(f64::INFINITY, f64::min);
            let bearing = || {
                members.iter().filter(|member| {
                    member.force.value != 0.0 || member.spring.gap.value == least_gap
                })
            };
            let deflection = bearing()
                .map(travel)
                .reduce(Result::or)
                .unwrap_or(Err(Missing::SpringModulus));
            (
                members.iter().map(|member| member.force).sum(),
                deflection,
                bearing().map(|member| member.stiffness).sum(),
            )
        };
        let stress = members
            .iter()
            .filter_map(|member| member.stress.ok())
            .reduce(Pressure::max)
            .ok_or(Missing::Wire);
        SpringResults {
            spring: self.clone(),
            force,
            deflection,
            stiffness,
            stress,
            energy: members.iter().map(|member| member.energy).sum(),
        }
    }
}
