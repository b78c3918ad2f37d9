//! The network of a plastic analysis, with each segment that can yield cut into uniform slices.

use super::law::{Curve, Law};
use crate::mechanics::network::{self, Factor, Link, Response, Stiffness};
use crate::mechanics::train::DistributedTorque;
use crate::mechanics::{Segment, SegmentId, Solution, TrainError};
use crate::numeric::{add_snapping, gauss_rule, peak};
use std::ops::Range;

/// Stands in for a G that is not given. The elastic analysis has shown that the torques do not
/// depend on it, and whatever does depend on it is withheld.
const ANY_MODULUS: f64 = 1e11;
/// The length, as a part of its segment, of a slice that marks a weakest section and can become a hinge.
const HINGE: f64 = 1e-8;

#[derive(Clone, Debug)]
pub(super) struct Slice {
    pub segment: usize,
    pub link: usize,
    /// Its place along the segment, and its part of the length.
    pub place: f64,
    pub part: f64,
    pub length: f64,
    pub law: Law,
}

impl Slice {
    pub fn is_hinge(&self) -> bool {
        self.part == HINGE
    }
}

/// The links and nodes of the elastic network come first, with the same numbers.
#[derive(Clone, Debug)]
pub(super) struct Model {
    pub links: Vec<Link>,
    pub loads: Vec<f64>,
    pub slices: Vec<Slice>,
    by_segment: Vec<Range<usize>>,
    /// For each segment, the torque at its first station less its link's force, at full load.
    pub leads: Vec<f64>,
    /// The links of the given rotations, which are let go on unloading.
    pub rotations: Range<usize>,
    /// The node to measure from, if nothing holds the train once they are.
    pub datum: Option<usize>,
}

impl Segment {
    /// The law of the section at a place, if it is round and its material can yield.
    pub(crate) fn law_at(&self, place: f64) -> Option<Law> {
        let round = self.section_at(place).round().ok()?;
        let curve = self.material.curve.clone().or_else(|| {
            let stress = self.material.shear_yield()?.value;
            Some(Curve {
                points: [(
                    stress
                        / self
                            .material
                            .shear_modulus()
                            .map_or(ANY_MODULUS, |g| g.value),
                    stress,
                )]
                .into(),
                fails: false,
            })
        })?;
        Some(Law { round, curve })
    }
}

impl Model {
    pub fn of(solution: &Solution) -> Result<Self, TrainError> {
        let (train, assembly) = (&solution.train, &solution.assembly);
        let known = |link: &Link| match link.law {
            network::Law::Elastic(Stiffness {
                value,
                factor: Factor { modulus, .. },
            }) => Link {
                law: network::Law::Elastic(Stiffness::known(
                    value * modulus.map_or(1.0, |_| ANY_MODULUS),
                )),
                ..*link
            },
            _ => *link,
        };
        let rotations = assembly.holders.start + train.supports.len()..assembly.holders.end;
        let datum = (train.supports.is_empty() && !rotations.is_empty() && !solution.is_locked())
            .then_some(solution.layout.order[0][0].0);
        let (links, loads, leads) = (
            assembly.links.iter().map(known).collect(),
            assembly.loads.clone(),
            assembly.leads.clone(),
        );
        let mut model = Self {
            links,
            loads,
            slices: Vec::new(),
            by_segment: Vec::new(),
            leads,
            rotations,
            datum,
        };
        for (index, segment) in train.segments.iter().enumerate() {
            let first = model.slices.len();
            if segment.law_at(0.0).is_some() {
                model.cut(index, segment, solution.loading.spreads[index]);
            }
            model.by_segment.push(first..model.slices.len());
            if model.slices.len()
                > if model.is_determinate() { 100 } else { 1 } * crate::limits::PLASTIC_SLICES
            {
                return Err(TrainError::TooManySlices);
            }
        }
        let is_usable = |slice: &Slice| {
            [slice.law.yield_rate(), slice.law.capacity()]
                .iter()
                .all(|value| (1e-100..1e100).contains(value))
        };
        if model.slices.iter().all(is_usable) {
            Ok(model)
        } else {
            Err(TrainError::OutOfRange)
        }
    }

    pub fn is_determinate(&self) -> bool {
        self.links.len() == self.loads.len()
    }

    pub fn slices_of(&self, segment: usize) -> impl Iterator<Item = (usize, &Slice)> + Clone {
        self.by_segment[segment]
            .clone()
            .map(|index| (index, &self.slices[index]))
    }

    fn cut(&mut self, index: usize, segment: &Segment, spread: DistributedTorque) {
        let [(mut from, _), (last, _)] = self.links[index].ends;
        // The distributed torque now acts between the slices, and no longer at the ends.
        let lead = std::mem::take(&mut self.leads[index]);
        self.loads[from] = add_snapping(self.loads[from], -lead);
        self.loads[last] = add_snapping(self.loads[last], -add_snapping(spread.upto(1.0), -lead));
        let places = places(segment, spread);
        for (rank, &(place, part)) in places.iter().enumerate() {
            let to = places.get(rank + 1).map_or(last, |next| {
                self.loads.push(spread.upto(next.0) - spread.upto(place));
                self.loads.len() - 1
            });
            let link = if rank == 0 { index } else { self.links.len() };
            self.links
                .resize(self.links.len().max(link + 1), self.links[index]);
            self.links[link] = Link::between(from, to, network::Law::Free);
            let length = part * segment.length.map_or(1.0, |length| length.value);
            self.slices.extend(segment.law_at(place).map(|law| Slice {
                segment: index,
                link,
                place,
                part,
                length,
                law,
            }));
            from = to;
        }
    }

    /// A response of this network as one of the elastic network's.
    pub fn restrict(
        &self,
        solution: &Solution,
        response: Response,
        elastic: &Response,
    ) -> Response {
        let mut response = self.without_unknowns(response, elastic);
        for (index, lead) in solution.assembly.leads.iter().enumerate() {
            response.forces[index] =
                add_snapping(response.forces[index] + self.leads[index], -lead);
        }
        response
    }

    /// Withholds the rotations that rest on a stand-in.
    pub fn without_unknowns(&self, mut response: Response, elastic: &Response) -> Response {
        response.forces.truncate(elastic.forces.len());
        response.rotations.truncate(elastic.rotations.len());
        let has_unknowns = elastic.rotations.iter().any(|rotation| rotation.is_nan());
        for (rotation, known) in response.rotations.iter_mut().zip(&elastic.rotations) {
            if known.is_nan() || (has_unknowns && *known == 0.0 && *rotation != 0.0) {
                *rotation = f64::NAN;
            }
        }
        response
    }
}

/// Each slice's place and part of the length. A uniform segment is one slice. Any other is cut at
/// Gauss points, crowded toward each section that can be the weakest, where the twist piles up.
fn places(segment: &Segment, spread: DistributedTorque) -> Vec<(f64, f64)> {
    const PANELS: u32 = 20;
    const GRADES: i32 = 7;
    if segment.end_section.is_none() && spread.is_none() {
        return vec![(0.0, 1.0)];
    }
    let mut weakest = spread.extremes();
    if segment.end_section.is_some() {
        let capacity = |place| segment.law_at(place).map_or(0.0, |law| law.capacity());
        weakest.extend(
            [1.0, -1.0].map(|sense| peak(|place| sense * spread.upto(place) - capacity(place)).0),
        );
    }
    weakest.sort_by(f64::total_cmp);
    weakest.dedup_by(|later, earlier| *later - *earlier < 1e-6);
    weakest.last_mut().into_iter().for_each(|last| *last = 1.0);
    let rule = gauss_rule(4);
    let mut places = vec![(0.0, HINGE)];
    for pair in weakest.windows(2) {
        let first = 1.0 / f64::from(PANELS);
        let graded = (1..=GRADES)
            .map(|grade| first * 0.25f64.powi(grade))
            .flat_map(|near| [near, 1.0 - near]);
        let mut edges: Vec<_> = (0..=PANELS)
            .map(|panel| first * f64::from(panel))
            .chain(graded)
            .map(|edge| pair[0] + edge * (pair[1] - pair[0]))
            .collect();
        edges.sort_by(f64::total_cmp);
        let shrink = 1.0 - HINGE * weakest.len() as f64;
        places.extend(edges.windows(2).flat_map(|edge| {
            rule.iter().map(|(x, w)| {
                (
                    edge[0] + x * (edge[1] - edge[0]),
                    shrink * w * (edge[1] - edge[0]),
                )
            })
        }));
        places.push((pair[1], HINGE));
    }
    places
}

impl Solution {
    pub(super) fn elastic_torque(&self, slice: &Slice) -> f64 {
        let force = self
            .plastic
            .as_ref()
            .map_or(&self.response, |plastic| &plastic.elastic)
            .forces[slice.segment];
        self.segment(SegmentId(slice.segment))
            .under(force + self.assembly.leads[slice.segment], 1.0)
            .torque_along(slice.place)
            .value
    }
}
