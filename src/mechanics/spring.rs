//! Close-coiled helical springs, alone or nested in series and parallel.
//!
//! The wire is taken to be in torsion alone, which holds for helix angles up to about 10°.

use super::error::{Invalid, positive};
use super::network::{self, Factor, Failure, GROUND, Law, Link, Stiffness};
use super::{Material, Missing, SpringRate, si};
use std::f64::consts::PI;
use std::ops::Range;
use std::sync::Arc;
use uom::si::f64::{Energy, Force, Length, Pressure};

/// The stiffnesses, in N/m, whose products the solver can form without overflow.
const STIFFNESS_RANGE: Range<f64> = 1e-100..1e100;
/// A wire must be thicker than this, in metres, so that powers of its diameter do not underflow.
const THINNEST_WIRE: f64 = 1e-40;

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
    /// A coil of a wire's diameter, wound to a mean diameter. `turns` counts the active coils.
    pub fn new(
        wire: Length,
        mean_diameter: Length,
        turns: f64,
        material: Material,
        correction: Correction,
    ) -> Result<Self, Invalid> {
        positive(wire.value, "wire's diameter")?;
        positive(turns, "number of coils")?;
        positive(mean_diameter.value, "mean diameter")?;
        if mean_diameter <= wire {
            return Err(Invalid::ThickWire);
        }

        let coil = Self {
            wire,
            mean_diameter,
            turns,
            material,
            correction,
        };
        if !STIFFNESS_RANGE.contains(&coil.stiffness().value) || wire.value <= THINNEST_WIRE {
            return Err(Invalid::OutOfRange);
        }
        Ok(coil)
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
        // K·8PD/(πd³), with D/d as the index.
        force.abs() / (self.wire * self.wire) * (self.factor() * 8.0 * self.index() / PI)
    }

    /// Gd⁴/(8D³n). A G that is not given counts as 1, and is named as a factor that may cancel.
    fn stiffness(&self) -> Stiffness {
        let modulus = self.material.shear_modulus();
        let g = modulus.map_or(1.0, |g| g.value);
        let value = g * self.wire.value / (8.0 * self.index().powi(3) * self.turns);

        Stiffness {
            value,
            factor: Factor {
                modulus: modulus.is_none().then_some(self.material.identity),
                length: None,
            },
        }
    }
}

/// What a [`Spring`] is made of.
#[derive(Debug)]
pub(crate) enum Arrangement {
    Coil(Coil),
    /// A spring known only by its stiffness.
    Rated(SpringRate),
    Series(Vec<Spring>),
    Parallel(Vec<Spring>),
}

/// A spring, or a group of springs.
#[derive(Clone, Debug)]
pub struct Spring {
    pub(crate) arrangement: Arc<Arrangement>,
    /// How far its group travels before it bears.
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

impl SpringResults {
    /// How far its group moves: its deflection and, once it bears, its gap.
    fn travel(&self) -> Result<Length, Missing> {
        let direction = if self.force.value == 0.0 {
            0.0
        } else {
            self.force.value.signum()
        };
        Ok(self.deflection? + self.spring.gap * direction)
    }
}

/// The results of a group that depend on how its members are joined.
struct GroupResponse {
    force: Force,
    deflection: Result<Length, Missing>,
    stiffness: Result<SpringRate, Missing>,
}

impl GroupResponse {
    /// In series the force is shared, and the travels and the flexibilities add.
    fn in_series(members: &[SpringResults]) -> Self {
        let flexibility: Result<f64, Missing> = members
            .iter()
            .map(|member| Ok(1.0 / member.stiffness?.value))
            .sum();
        Self {
            force: members[0].force,
            deflection: members.iter().map(SpringResults::travel).sum(),
            stiffness: flexibility.map(|flexibility| si(1.0 / flexibility)),
        }
    }

    /// In parallel the travel is shared, and the forces add, as do the stiffnesses of the members
    /// that bear. With no load, those are the ones that would bear first.
    fn in_parallel(members: &[SpringResults]) -> Self {
        let gaps = members.iter().map(|member| member.spring.gap.value);
        let least_gap = gaps.fold(f64::INFINITY, f64::min);
        let bearing = members
            .iter()
            .filter(|member| member.force.value != 0.0 || member.spring.gap.value == least_gap);

        let first_known_travel = bearing
            .clone()
            .map(SpringResults::travel)
            .reduce(Result::or);
        Self {
            force: members.iter().map(|member| member.force).sum(),
            deflection: first_known_travel.unwrap_or(Err(Missing::SpringModulus)),
            stiffness: bearing.map(|member| member.stiffness).sum(),
        }
    }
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
        positive(stiffness.value, "stiffness")?;
        if !STIFFNESS_RANGE.contains(&stiffness.value) {
            return Err(Invalid::OutOfRange);
        }
        Ok(Self::of(Arrangement::Rated(stiffness)))
    }

    /// Springs end to end, which carry the same force.
    pub fn series(members: Vec<Self>) -> Result<Self, Invalid> {
        positive(members.len() as f64, "number of springs")?;
        Ok(Self::of(Arrangement::Series(members)))
    }

    /// Springs side by side, which move together.
    pub fn parallel(members: Vec<Self>) -> Result<Self, Invalid> {
        positive(members.len() as f64, "number of springs")?;
        Ok(Self::of(Arrangement::Parallel(members)))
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

    /// A group's own members. A single spring has none.
    pub(crate) fn members(&self) -> &[Self] {
        match &*self.arrangement {
            Arrangement::Series(members) | Arrangement::Parallel(members) => members,
            Arrangement::Coil(_) | Arrangement::Rated(_) => &[],
        }
    }

    /// Adds its links to a network, between two nodes. Any new nodes are numbered from
    /// `node_count`, which grows to include them.
    pub(super) fn add_links(
        &self,
        [from, to]: [usize; 2],
        node_count: &mut usize,
        links: &mut Vec<Link>,
    ) {
        match &*self.arrangement {
            Arrangement::Coil(coil) => {
                links.push(self.link(from, to, Law::Elastic(coil.stiffness())));
            }
            Arrangement::Rated(rate) => {
                links.push(self.link(from, to, Law::Elastic(Stiffness::known(rate.value))));
            }
            Arrangement::Series(members) => {
                let start = self.add_group_gap(from, node_count, links);

                // There is a new node between each member and the next.
                let mut nodes = vec![start];
                nodes.extend(*node_count..*node_count + members.len() - 1);
                nodes.push(to);
                *node_count += members.len() - 1;

                for (index, member) in members.iter().enumerate() {
                    member.add_links([nodes[index], nodes[index + 1]], node_count, links);
                }
            }
            Arrangement::Parallel(members) => {
                let start = self.add_group_gap(from, node_count, links);
                for member in members {
                    member.add_links([start, to], node_count, links);
                }
            }
        }
    }

    /// A link whose slack is this spring's gap.
    fn link(&self, from: usize, to: usize, law: Law) -> Link {
        Link {
            slack: self.gap.value,
            ..Link::between(from, to, law)
        }
    }

    /// Adds a group's gap, if it has one, as a rigid link with slack. Returns the node at which
    /// its members start.
    fn add_group_gap(&self, from: usize, node_count: &mut usize, links: &mut Vec<Link>) -> usize {
        if self.gap.value == 0.0 {
            return from;
        }

        let beyond_gap = *node_count;
        *node_count += 1;
        links.push(self.link(from, beyond_gap, Law::Rigid));
        beyond_gap
    }

    /// The results of this and of every member, each group before its members.
    pub fn under(&self, force: Force) -> Result<Vec<SpringResults>, Missing> {
        const LOADED_NODE: usize = 0;

        let mut node_count = 1;
        let mut links = Vec::new();
        self.add_links([GROUND, LOADED_NODE], &mut node_count, &mut links);
        let mut loads = vec![0.0; node_count];
        loads[LOADED_NODE] = force.value;

        let response =
            network::solve(&links, &loads).map_err(|_: Failure| Missing::SpringModulus)?;
        if response.forces.iter().any(|force| force.is_nan()) {
            return Err(Missing::SpringModulus);
        }

        let mut all = Vec::new();
        self.gather(&mut response.forces.into_iter(), &mut all);
        Ok(all)
    }

    /// Adds its results and then its members' to `all`, and returns its own. It takes the links'
    /// forces in the order in which `add_links` made the links.
    fn gather(
        &self,
        forces: &mut impl Iterator<Item = f64>,
        all: &mut Vec<SpringResults>,
    ) -> SpringResults {
        let place = all.len();
        let results = match &*self.arrangement {
            Arrangement::Coil(coil) => {
                let force = si(forces.next().unwrap_or_default());
                self.single_results(force, coil.stiffness(), Ok(coil.stress(force)))
            }
            Arrangement::Rated(rate) => {
                let force = si(forces.next().unwrap_or_default());
                self.single_results(force, Stiffness::known(rate.value), Err(Missing::Wire))
            }
            Arrangement::Series(_) => {
                let members = self.gather_members(forces, all);
                self.group_results(GroupResponse::in_series(&members), &members)
            }
            Arrangement::Parallel(_) => {
                let members = self.gather_members(forces, all);
                self.group_results(GroupResponse::in_parallel(&members), &members)
            }
        };

        all.insert(place, results.clone());
        results
    }

    fn gather_members(
        &self,
        forces: &mut impl Iterator<Item = f64>,
        all: &mut Vec<SpringResults>,
    ) -> Vec<SpringResults> {
        // The link of a group's gap comes first. Its force is known from the members.
        if self.gap.value != 0.0 {
            forces.next();
        }

        let mut members = Vec::new();
        for member in self.members() {
            members.push(member.gather(forces, all));
        }
        members
    }

    fn single_results(
        &self,
        force: Force,
        stiffness: Stiffness,
        stress: Result<Pressure, Missing>,
    ) -> SpringResults {
        let rate = stiffness.absolute();
        let stiffness: Result<SpringRate, Missing> = if rate.is_nan() {
            Err(Missing::SpringModulus)
        } else {
            Ok(si(rate))
        };

        // With no force there is no deflection, whatever G is.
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
    }

    fn group_results(&self, response: GroupResponse, members: &[SpringResults]) -> SpringResults {
        let stresses = members.iter().filter_map(|member| member.stress.ok());
        SpringResults {
            spring: self.clone(),
            force: response.force,
            deflection: response.deflection,
            stiffness: response.stiffness,
            stress: stresses.reduce(Pressure::max).ok_or(Missing::Wire),
            energy: members.iter().map(|member| member.energy).sum(),
        }
    }
}
