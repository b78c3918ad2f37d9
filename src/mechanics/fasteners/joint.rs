//! A group of bolts or rivets under an eccentric load.

use super::{Fastener, weighted_areas};
use crate::mechanics::error::Invalid;
use crate::mechanics::geometry::{self, Point, left_of};
use crate::mechanics::{TorsionConstant, si};
use crate::numeric::add_snapping;
use itertools::iproduct;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use uom::si::f64::{Area, Force, Length, Pressure, Torque};

/// A coordinate or a force that is less than this fraction of those that it came from is zero.
const ROUNDING: f64 = 1e-12;
/// Sizes and loads, in SI units, must be less than this so that their products do not overflow.
const LARGEST_VALUE: f64 = 1e100;
/// Fasteners that just touch are allowed, so they may overlap by this much rounding error.
const TOUCHING: f64 = 1e-9;
/// The squares of a grid are numbered up to this, so that their neighbours' numbers fit an `i64`.
const FARTHEST_SQUARE: f64 = 1e18;

/// A place in the plane of the joint, as x and y.
type Place = [Length; 2];
/// A force's x and y components, and the place where it acts.
type PlacedForce = ([Force; 2], Place);
/// The numbers of the fasteners in one square of a grid. There are seldom more than two.
type Occupants = SmallVec<[usize; 2]>;

/// Bolts or rivets in any pattern, loaded in their plane. Fasteners are numbered from 0 in the
/// order given.
#[derive(Clone, Debug)]
pub struct Joint {
    pub(crate) kinds: Vec<Fastener>,
    pub(crate) fasteners: Vec<PlacedFastener>,
    /// By kind: the area, weighted by G.
    pub(crate) weights: Vec<Area>,
    pub(crate) centre: Point,
    /// Σ A and Σ A·r², with the same weights.
    pub(crate) area: Area,
    pub(crate) polar_moment: TorsionConstant,
    pub(crate) forces: Vec<PlateForce>,
    pub(crate) resultant: Point,
    pub(crate) applied_torque: f64,
    /// The torque of all the loads about the centre.
    torque: f64,
}

/// One fastener of a joint.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PlacedFastener {
    /// Its number among the joint's kinds of fastener.
    pub kind: usize,
    pub place: Point,
}

/// A force on a joint's plate, in newtons, and the place where it acts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PlateForce {
    pub force: Point,
    pub place: Point,
}

impl Joint {
    /// Kinds of fastener, each with its positions, under forces at points and an anticlockwise
    /// torque.
    pub fn new(
        groups: Vec<(Fastener, Vec<Place>)>,
        forces: &[PlacedForce],
        torque: Torque,
    ) -> Result<Self, Invalid> {
        let mut kinds = Vec::new();
        let mut fasteners = Vec::new();
        for (kind, (fastener, places)) in groups.into_iter().enumerate() {
            kinds.push(fastener);
            for place in places {
                let place = geometry::point(place);
                fasteners.push(PlacedFastener { kind, place });
            }
        }

        let weights = weighted_areas(&Vec::from_iter(&kinds))?;
        if fasteners.is_empty() {
            return Err(Invalid::NotPositive("number of fasteners"));
        }
        refuse_overlap(&kinds, &fasteners)?;

        let area: Area = fasteners
            .iter()
            .map(|&PlacedFastener { kind, .. }| weights[kind])
            .sum();
        let centre = centroid(&fasteners, &weights, area);
        let mut polar_moment = 0.0;
        for &PlacedFastener { kind, place } in &fasteners {
            polar_moment += weights[kind].value * (place - centre).norm_squared();
        }

        let forces: Vec<_> = forces
            .iter()
            .map(|&([x, y], place)| PlateForce {
                force: Point::new(x.value, y.value),
                place: geometry::point(place),
            })
            .collect();
        let mut resultant = Point::new(0.0, 0.0);
        let mut about_centre = torque.value;
        for &PlateForce { force, place } in &forces {
            let arm = add_points(place, -centre);
            resultant = add_points(resultant, force);
            about_centre = add_snapping(about_centre, arm.x * force.y);
            about_centre = add_snapping(about_centre, -arm.y * force.x);
        }

        if fasteners.len() == 1 && about_centre != 0.0 {
            return Err(Invalid::LoneFastener);
        }
        let values = [
            polar_moment,
            about_centre,
            resultant.amax(),
            extent(&fasteners),
        ];
        if !values.iter().all(|value| value.abs() < LARGEST_VALUE) {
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

    /// The force that the loaded plate puts on a fastener.
    pub fn force(&self, fastener: usize) -> [Force; 2] {
        let PlacedFastener { kind, place } = self.fasteners[fastener];
        let weight = self.weights[kind];

        // Its share of the resultant, and T·A·r/J at right angles to its radius.
        // A lone fastener has no torque and no J.
        let direct = self.resultant * (weight / self.area).value;
        let force_per_radius = if self.torque == 0.0 {
            0.0
        } else {
            self.torque * (weight / self.polar_moment).value
        };
        let turning = left_of(place - self.centre) * force_per_radius;

        let total = direct + turning;
        let noise = ROUNDING * direct.amax().max(turning.amax());
        [total.x, total.y].map(|force| si(if force.abs() > noise { force } else { 0.0 }))
    }

    pub(crate) fn force_size(&self, fastener: usize) -> Force {
        let [x, y] = self.force(fastener);
        x.hypot(y)
    }

    /// The mean shear stress in a fastener.
    pub fn stress(&self, fastener: usize) -> Pressure {
        let PlacedFastener { kind, .. } = self.fasteners[fastener];
        self.force_size(fastener) / self.kinds[kind].sheared_area()
    }

    /// The largest stress in each kind of fastener.
    pub(crate) fn peak_stresses(&self) -> Vec<Pressure> {
        let mut peaks = vec![Pressure::default(); self.kinds.len()];
        for (index, &PlacedFastener { kind, .. }) in self.fasteners.iter().enumerate() {
            peaks[kind] = peaks[kind].max(self.stress(index));
        }
        peaks
    }
}

/// Adds two vectors. Components that cancel to within rounding error give exactly zero.
fn add_points(a: Point, b: Point) -> Point {
    Point::new(add_snapping(a.x, b.x), add_snapping(a.y, b.y))
}

/// The largest coordinate of any fastener, in size.
fn extent(fasteners: &[PlacedFastener]) -> f64 {
    let sizes = fasteners
        .iter()
        .map(|PlacedFastener { place, .. }| place.amax());
    sizes.fold(0.0, f64::max)
}

/// The mean place of one or more fasteners, by the weights of their kinds, which add up to `area`.
fn centroid(fasteners: &[PlacedFastener], weights: &[Area], area: Area) -> Point {
    // Measuring from one of them keeps the digits of a group that is far from the origin.
    let first = fasteners[0].place;
    let offset: Point = fasteners
        .iter()
        .map(|&PlacedFastener { kind, place }| (place - first) * (weights[kind] / area).value)
        .sum();

    // A centre that is in line with an axis or a fastener, but for rounding, is put exactly so.
    let noise = ROUNDING * extent(fasteners);
    let mean = first + offset;
    let mut centre = mean;
    let places = fasteners.iter().map(|fastener| fastener.place);
    for place in places.chain([Point::new(0.0, 0.0)]) {
        if (place.x - mean.x).abs() < noise {
            centre.x = place.x;
        }
        if (place.y - mean.y).abs() < noise {
            centre.y = place.y;
        }
    }
    centre
}

/// Finds the first fastener that overlaps an earlier one, by spatial hashing. The squares of the
/// grid are as wide as the largest fastener, so only the nine around each one need be searched.
fn refuse_overlap(kinds: &[Fastener], fasteners: &[PlacedFastener]) -> Result<(), Invalid> {
    let diameters = kinds.iter().map(|kind| kind.diameter.value);
    let width = diameters.fold(0.0, f64::max);
    let square_of = |x: f64| (x / width).floor().clamp(-FARTHEST_SQUARE, FARTHEST_SQUARE) as i64;

    let mut grid: FxHashMap<(i64, i64), Occupants> = FxHashMap::default();
    for (index, &PlacedFastener { kind, place }) in fasteners.iter().enumerate() {
        let column = square_of(place.x);
        let row = square_of(place.y);
        let near = iproduct!(column - 1..=column + 1, row - 1..=row + 1)
            .filter_map(|square| grid.get(&square))
            .flatten();

        let overlaps = |&other: &usize| {
            let other = fasteners[other];
            let both_diameters = kinds[kind].diameter + kinds[other.kind].diameter;
            (other.place - place).norm() * (2.0 + TOUCHING) < both_diameters.value
        };
        if let Some(other) = near.copied().filter(overlaps).min() {
            return Err(Invalid::FastenersOverlap(other, index));
        }
        grid.entry((column, row)).or_default().push(index);
    }
    Ok(())
}
