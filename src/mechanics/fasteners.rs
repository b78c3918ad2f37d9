//! Bolts and rivets in shear, between rigid plates: flanged couplings and eccentric groups.
//!
//! Each fastener is a linear spring of stiffness G·A, so it takes torque in proportion to that and to
//! its distance from the centre. Friction between the plates is not counted.

use super::error::{Invalid, positive};
use super::geometry::{self, Point, left_of};
use super::{Material, Missing, si};
use rustc_hash::FxHashMap;
use std::f64::consts::PI;
use uom::si::f64::{Area, Force, Length, Pressure, Torque};

/// One size of bolt or rivet.
#[derive(Clone, Debug)]
pub struct Fastener {
    pub(crate) diameter: Length,
    pub(crate) shear_planes: u32,
    pub(crate) material: Material,
}

impl Fastener {
    /// A round shank that is sheared across some planes.
    pub fn new(diameter: Length, shear_planes: u32, material: Material) -> Result<Self, Invalid> {
        positive(diameter.value, "diameter")?;
        positive(shear_planes.into(), "number of shear planes")?;
        if (1e-40..1e40).contains(&diameter.value) {
            Ok(Self {
                diameter,
                shear_planes,
                material,
            })
        } else {
            Err(Invalid::OutOfRange)
        }
    }

    /// Of all its shear planes.
    pub(crate) fn sheared_area(&self) -> Area {
        self.diameter * self.diameter * (PI / 4.0 * f64::from(self.shear_planes))
    }
}

/// Each kind's G·A over the first kind's G. Fasteners of one material need no G.
fn stiffnesses<'a>(
    kinds: impl Iterator<Item = &'a Fastener> + Clone,
) -> Result<Vec<Area>, Invalid> {
    let is_one_material =
        itertools::Itertools::all_equal(&mut kinds.clone().map(|kind| kind.material.identity));
    let modulus = |(index, kind): (usize, &Fastener)| {
        if is_one_material {
            Ok(1.0)
        } else {
            kind.material
                .shear_modulus()
                .map(|g| g.value)
                .ok_or(Invalid::FastenerModulus(index))
        }
    };
    let moduli = kinds
        .clone()
        .enumerate()
        .map(modulus)
        .collect::<Result<Vec<_>, _>>()?;
    positive(moduli.len() as f64, "number of fasteners")?;
    Ok(kinds
        .zip(&moduli)
        .map(|(kind, modulus)| kind.sheared_area() * (modulus / moduli[0]))
        .collect())
}

/// Equal bolts, evenly spaced round a circle.
#[derive(Clone, Debug)]
pub struct BoltCircle {
    pub(crate) count: u32,
    pub(crate) radius: Length,
    pub(crate) bolt: Fastener,
}

impl BoltCircle {
    /// `diameter` is that of the circle.
    pub fn new(count: u32, diameter: Length, bolt: Fastener) -> Result<Self, Invalid> {
        positive(count.into(), "number of bolts")?;
        positive(diameter.value, "bolt circle's diameter")?;
        let spacing = diameter * (PI / f64::from(count.max(2))).sin();
        if spacing * (1.0 + 1e-12) < bolt.diameter {
            return Err(Invalid::Crowded { spacing });
        }
        Ok(Self {
            count,
            radius: diameter / 2.0,
            bolt,
        })
    }

    /// Whether the bolts of two circles can miss each other, with the best stagger between them.
    fn clears(&self, other: &Self) -> bool {
        let common = (1..=self.count.min(other.count))
            .rev()
            .find(|d| self.count.is_multiple_of(*d) && other.count.is_multiple_of(*d))
            .unwrap_or(1);
        let stagger = PI * f64::from(common) / (f64::from(self.count) * f64::from(other.count));
        let apart = (self.radius - other.radius)
            .hypot((self.radius * other.radius).sqrt() * (2.0 * (stagger / 2.0).sin()));
        apart * (2.0 + 1e-12) >= self.bolt.diameter + other.bolt.diameter
    }
}

/// The bolts of a flanged coupling.
#[derive(Clone, Debug)]
pub struct Flange {
    pub(crate) circles: Vec<BoltCircle>,
    /// By circle: one bolt's area, weighted by its G.
    pub(crate) weights: Vec<Area>,
    /// Σ n·A·R², with the same weights.
    pub(crate) polar_moment: super::TorsionConstant,
}

impl Flange {
    /// One or more concentric circles of bolts.
    pub fn new(circles: Vec<BoltCircle>) -> Result<Self, Invalid> {
        let weights = stiffnesses(circles.iter().map(|circle| &circle.bolt))?;
        let mut outward: Vec<_> = (0..circles.len()).collect();
        outward.sort_by(|&a, &b| circles[a].radius.value.total_cmp(&circles[b].radius.value));
        let largest = circles.iter().fold(Length::default(), |most, circle| {
            most.max(circle.bolt.diameter)
        });
        for (rank, &inner) in outward.iter().enumerate() {
            let mut near = outward[rank + 1..]
                .iter()
                .take_while(|&&outer| circles[outer].radius - circles[inner].radius < largest);
            if let Some(&outer) = near.find(|&&outer| !circles[inner].clears(&circles[outer])) {
                return Err(Invalid::CirclesOverlap(inner.min(outer), inner.max(outer)));
            }
        }
        let polar_moment: super::TorsionConstant = circles
            .iter()
            .zip(&weights)
            .map(|(circle, weight)| {
                *weight * circle.radius * circle.radius * f64::from(circle.count)
            })
            .sum();
        if polar_moment.value.is_normal() {
            Ok(Self {
                circles,
                weights,
                polar_moment,
            })
        } else {
            Err(Invalid::OutOfRange)
        }
    }

    /// The force on each bolt of a circle, numbered from 0; never negative.
    pub fn bolt_force(&self, circle: usize, torque: Torque) -> Force {
        torque.abs() * self.weights[circle] * self.circles[circle].radius / self.polar_moment
    }

    /// The mean shear stress in each bolt of a circle.
    pub fn bolt_stress(&self, circle: usize, torque: Torque) -> Pressure {
        self.bolt_force(circle, torque) / self.circles[circle].bolt.sheared_area()
    }

    /// The torque at which the bolts of one circle reach their allowable stress.
    pub(crate) fn capacity_of(&self, circle: usize) -> Result<Torque, Missing> {
        let allowable = self.circles[circle]
            .bolt
            .material
            .allowable()
            .ok_or(Missing::Allowable)?;
        Ok(si((allowable / self.bolt_stress(circle, si(1.0))).value))
    }

    /// The torque at which the first bolt reaches its allowable stress.
    pub fn capacity(&self) -> Result<Torque, Missing> {
        (0..self.circles.len()).try_fold(si(f64::INFINITY), |least: Torque, circle| {
            Ok(least.min(self.capacity_of(circle)?))
        })
    }
}

/// Bolts or rivets in any pattern, loaded in their plane. Fasteners are numbered from 0 in the order given.
#[derive(Clone, Debug)]
pub struct Joint {
    pub(crate) kinds: Vec<Fastener>,
    /// Each fastener's kind and place.
    pub(crate) fasteners: Vec<(usize, Point)>,
    /// By kind: the area, weighted by G.
    pub(crate) weights: Vec<Area>,
    pub(crate) centre: Point,
    /// Σ A and Σ A·r², with the same weights.
    pub(crate) area: Area,
    pub(crate) polar_moment: super::TorsionConstant,
    /// Each force and the place where it acts.
    pub(crate) forces: Vec<(Point, Point)>,
    pub(crate) resultant: Point,
    pub(crate) applied_torque: f64,
    torque: f64,
}

impl Joint {
    /// Kinds of fastener, each with its positions, under forces at points and an anticlockwise torque.
    pub fn new(
        groups: Vec<(Fastener, Vec<[Length; 2]>)>,
        forces: &[([Force; 2], [Length; 2])],
        torque: Torque,
    ) -> Result<Self, Invalid> {
        let weights = stiffnesses(groups.iter().map(|(kind, _)| kind))?;
        let fasteners: Vec<_> = groups
            .iter()
            .enumerate()
            .flat_map(|(kind, (_, places))| {
                places
                    .iter()
                    .map(move |&place| (kind, geometry::point(place)))
            })
            .collect();
        let kinds: Vec<_> = groups.into_iter().map(|(kind, _)| kind).collect();
        let &(_, first) = fasteners
            .first()
            .ok_or(Invalid::NotPositive("number of fasteners"))?;
        refuse_overlap(&kinds, &fasteners)?;
        let area: Area = fasteners.iter().map(|(kind, _)| weights[*kind]).sum();
        let size = fasteners
            .iter()
            .fold(0.0, |most: f64, (_, place)| most.max(place.amax()));
        let centre = first
            + fasteners
                .iter()
                .map(|(kind, place)| (place - first) * (weights[*kind] / area).value)
                .sum::<Point>();
        let centre = centre.map(|x| if x.abs() < 1e-12 * size { 0.0 } else { x });
        let polar_moment = fasteners
            .iter()
            .map(|(kind, place)| weights[*kind].value * (place - centre).norm_squared())
            .sum::<f64>();
        let forces: Vec<_> = forces
            .iter()
            .map(|([x, y], place)| (Point::new(x.value, y.value), geometry::point(*place)))
            .collect();
        let sum = |a: Point, b: Point| a.zip_map(&b, crate::numeric::add_snapping);
        let resultant = forces
            .iter()
            .fold(Point::zeros(), |all, (force, _)| sum(all, *force));
        let moments = forces.iter().flat_map(|(force, place)| {
            [
                sum(*place, -centre).x * force.y,
                -sum(*place, -centre).y * force.x,
            ]
        });
        let about_centre = moments.fold(torque.value, crate::numeric::add_snapping);
        if fasteners.len() == 1 && about_centre != 0.0 {
            return Err(Invalid::LoneFastener);
        }
        if ![polar_moment, about_centre, resultant.amax(), size]
            .iter()
            .all(|value| value.abs() < 1e100)
        {
            return Err(Invalid::OutOfRange);
        }
        Ok(Self {
            kinds,
            fasteners,
            weights,
            centre,
            area,
            polar_moment: si(polar_moment),
            forces,
            resultant,
            applied_torque: torque.value,
            torque: about_centre,
        })
    }

    /// The centre of the fasteners, weighted by G·A.
    pub fn centre(&self) -> [Length; 2] {
        [si(self.centre.x), si(self.centre.y)]
    }

    /// The torque of all the loads about the centre, anticlockwise positive.
    pub fn torque(&self) -> Torque {
        si(self.torque)
    }

    /// The direct shear on a fastener, and the shear from the torque.
    pub(crate) fn shares(&self, fastener: usize) -> [Point; 2] {
        let (kind, place) = self.fasteners[fastener];
        let turning = if self.torque == 0.0 {
            0.0
        } else {
            self.torque * (self.weights[kind] / self.polar_moment).value
        };
        [
            self.resultant * (self.weights[kind] / self.area).value,
            left_of(place - self.centre) * turning,
        ]
    }

    /// The force that the loaded plate puts on a fastener.
    pub fn force(&self, fastener: usize) -> [Force; 2] {
        let [direct, turning] = self.shares(fastener);
        let noise = 1e-12 * direct.amax().max(turning.amax());
        [0, 1].map(|axis| {
            si(Some(direct[axis] + turning[axis])
                .filter(|force| force.abs() > noise)
                .unwrap_or_default())
        })
    }

    pub(crate) fn force_size(&self, fastener: usize) -> Force {
        let [x, y] = self.force(fastener);
        x.hypot(y)
    }

    /// The mean shear stress in a fastener.
    pub fn stress(&self, fastener: usize) -> Pressure {
        self.force_size(fastener) / self.kinds[self.fasteners[fastener].0].sheared_area()
    }

    /// The largest stress in each kind of fastener.
    pub(crate) fn peak_stresses(&self) -> Vec<Pressure> {
        let mut peaks = vec![Pressure::default(); self.kinds.len()];
        self.fasteners
            .iter()
            .enumerate()
            .for_each(|(index, (kind, _))| peaks[*kind] = peaks[*kind].max(self.stress(index)));
        peaks
    }
}

/// Compares each fastener with those in the squares of a grid around it.
fn refuse_overlap(kinds: &[Fastener], fasteners: &[(usize, Point)]) -> Result<(), Invalid> {
    let pitch = kinds
        .iter()
        .fold(0.0, |most: f64, kind| most.max(kind.diameter.value));
    let mut grid = FxHashMap::<(i64, i64), smallvec::SmallVec<[usize; 2]>>::default();
    for (index, &(kind, place)) in fasteners.iter().enumerate() {
        let [column, row] =
            [place.x, place.y].map(|x| (x / pitch).floor().clamp(-1e18, 1e18) as i64);
        let near = itertools::iproduct!(column - 1..=column + 1, row - 1..=row + 1)
            .filter_map(|square| grid.get(&square))
            .flatten();
        let overlaps = |&&other: &&usize| {
            (fasteners[other].1 - place).norm() * (2.0 + 1e-9)
                < (kinds[kind].diameter + kinds[fasteners[other].0].diameter).value
        };
        if let Some(&other) = near.filter(overlaps).min() {
            return Err(Invalid::FastenersOverlap(other, index));
        }
        grid.entry((column, row)).or_default().push(index);
    }
    Ok(())
}
