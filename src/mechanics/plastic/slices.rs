//! The network of a plastic analysis, with each segment that can yield cut into uniform slices.

use super::law::{ANY_MODULUS, Law};
use crate::limits::PLASTIC_SLICES;
use crate::mechanics::elastic::Elastic;
use crate::mechanics::loads::DistributedTorque;
use crate::mechanics::network::{self, Link, Response, Stiffness};
use crate::mechanics::{Segment, SegmentId, StationId, TrainError};
use crate::numeric::{add_snapping, gauss_rule, peak};
use smallvec::SmallVec;
use std::ops::Range;

/// The length, as a part of its segment, of a slice that marks a weakest section and can become a
/// hinge.
const HINGE_SHARE: f64 = 1e-8;
/// Places nearer than this, as a part of their segment, are one section.
pub(super) const SAME_PLACE: f64 = 1e-6;
/// The stretch between two weakest sections is divided into this many equal panels.
const PANELS: u32 = 20;
/// The panel at each end of it is divided this many times more, each time by `GRADING`.
const GRADES: i32 = 7;
const GRADING: f64 = 0.25;
const POINTS_PER_PANEL: usize = 4;
/// A determinate train is solved in one step, so it may have this many times the slices.
const DETERMINATE_ALLOWANCE: usize = 100;
/// The capacities and rates of twist whose products can be formed without overflow.
const USABLE_RANGE: Range<f64> = 1e-100..1e100;

/// A piece of a segment that is taken to have one section and one torque.
#[derive(Clone, Debug)]
pub(super) struct Slice {
    pub segment: SegmentId,
    pub link: usize,
    /// The fraction of the way along the segment.
    pub place: f64,
    /// Its part of the segment's length.
    pub share: f64,
    pub length: f64,
    pub law: Law,
}

impl Slice {
    pub fn is_hinge(&self) -> bool {
        self.share == HINGE_SHARE
    }

    pub fn is_whole_segment(&self) -> bool {
        self.share == 1.0
    }

    /// The torque that it would carry at full load if nothing yielded.
    pub fn elastic_torque(&self, elastic: &Elastic) -> f64 {
        let SegmentId(index) = self.segment;
        let start_torque =
            elastic.state.response.forces[index] + elastic.assembly.fixed_end_torques[index];
        let loaded = elastic.segment(self.segment).under(start_torque, 1.0);
        loaded.torque_along(self.place).value
    }
}

/// The links and nodes of the elastic network come first, with the same numbers. A segment's link
/// becomes its first slice's.
#[derive(Clone, Debug)]
pub(super) struct SlicedNetwork {
    pub links: Vec<Link>,
    pub loads: Vec<f64>,
    pub slices: Vec<Slice>,
    /// By segment: its slices, of which one that cannot yield has none.
    by_segment: Vec<Range<usize>>,
    /// By segment: the torque at its first station less its link's force, at full load.
    pub fixed_end_torques: Vec<f64>,
    /// The links of the given rotations, which are let go on unloading.
    pub given_rotations: Range<usize>,
    /// The station to measure from, if nothing holds the train once they are let go.
    pub datum: Option<StationId>,
}

impl SlicedNetwork {
    pub fn of(elastic: &Elastic) -> Result<Self, TrainError> {
        let Elastic {
            model, assembly, ..
        } = elastic;
        let given_rotations = assembly.holders.start + model.supports().len()..assembly.holders.end;
        let comes_loose =
            model.supports().is_empty() && !given_rotations.is_empty() && !model.is_locked();
        let mut network = Self {
            links: assembly.links.iter().map(with_known_stiffness).collect(),
            loads: assembly.loads.clone(),
            slices: Vec::new(),
            by_segment: Vec::new(),
            fixed_end_torques: assembly.fixed_end_torques.clone(),
            given_rotations,
            datum: comes_loose.then_some(model.datum()),
        };

        for id in model.segment_ids() {
            let first = network.slices.len();
            let segment = model.segment(id);
            if Law::at(segment, 0.0).is_some() {
                network.cut(id, segment, elastic.loading.distributed[id.0]);
            }
            network.by_segment.push(first..network.slices.len());

            if network.slices.len() > network.most_slices() {
                return Err(TrainError::TooManySlices);
            }
        }

        let is_usable = |slice: &Slice| {
            USABLE_RANGE.contains(&slice.law.yield_rate())
                && USABLE_RANGE.contains(&slice.law.capacity())
        };
        if !network.slices.iter().all(is_usable) {
            return Err(TrainError::OutOfRange);
        }
        Ok(network)
    }

    fn most_slices(&self) -> usize {
        if self.is_determinate() {
            DETERMINATE_ALLOWANCE * PLASTIC_SLICES
        } else {
            PLASTIC_SLICES
        }
    }

    /// Whether statics alone gives every torque.
    pub fn is_determinate(&self) -> bool {
        self.links.len() == self.loads.len()
    }

    /// Whether any slice is of a material that fails at the end of its curve.
    pub fn can_fail(&self) -> bool {
        self.slices.iter().any(|slice| slice.law.can_fail())
    }

    /// A segment's slices, each with its index among all of them.
    pub fn slices_of(&self, segment: SegmentId) -> impl ExactSizeIterator<Item = (usize, &Slice)> {
        let indices = self.by_segment[segment.0].clone();
        indices.map(|index| (index, &self.slices[index]))
    }

    /// Replaces a segment's link by a chain of slices.
    fn cut(&mut self, id: SegmentId, segment: &Segment, distributed: DistributedTorque) {
        let [first_node, last_node] = self.links[id.0].ends().map(|end| end.node);

        // The distributed torque is to act between the slices, so it is taken off the ends.
        let at_start = std::mem::take(&mut self.fixed_end_torques[id.0]);
        let at_end = add_snapping(distributed.total(), -at_start);
        self.loads[first_node] = add_snapping(self.loads[first_node], -at_start);
        self.loads[last_node] = add_snapping(self.loads[last_node], -at_end);

        let samples = samples(segment, distributed);
        let mut from = first_node;
        for (rank, &Sample { place, share }) in samples.iter().enumerate() {
            let mut to = last_node;
            if let Some(next) = samples.get(rank + 1) {
                to = self.loads.len();
                let between = distributed.up_to(next.place) - distributed.up_to(place);
                self.loads.push(between);
            }

            // The solver supplies a slice's law, so the link itself carries nothing.
            let free_link = Link::between(from, to, network::Law::Free);
            let link = if rank == 0 {
                self.links[id.0] = free_link;
                id.0
            } else {
                self.links.push(free_link);
                self.links.len() - 1
            };

            if let Some(law) = Law::at(segment, place) {
                self.slices.push(Slice {
                    segment: id,
                    link,
                    place,
                    share,
                    length: share * segment.length.map_or(1.0, |length| length.value),
                    law,
                });
            }
            from = to;
        }
    }

    /// A response of this network at full load, as one of the elastic network.
    pub fn as_elastic_response(&self, response: Response, elastic: &Elastic) -> Response {
        let mut response = without_stand_ins(response, &elastic.state.response);
        for (index, fixed_end) in elastic.assembly.fixed_end_torques.iter().enumerate() {
            let start_torque = response.forces[index] + self.fixed_end_torques[index];
            response.forces[index] = add_snapping(start_torque, -fixed_end);
        }
        response
    }
}

/// The link, with stand-ins for whatever its stiffness lacks.
fn with_known_stiffness(link: &Link) -> Link {
    let Some(Stiffness { value, factor }) = link.law.stiffness() else {
        return *link;
    };

    let stand_in = factor.modulus.map_or(1.0, |_| ANY_MODULUS);
    Link {
        law: network::Law::Elastic(Stiffness::known(value * stand_in)),
        ..*link
    }
}

/// Drops the links and nodes that slicing added, and withholds the rotations that rest on a
/// stand-in.
pub(super) fn without_stand_ins(mut response: Response, elastic: &Response) -> Response {
    response.forces.truncate(elastic.forces.len());
    response.rotations.truncate(elastic.rotations.len());

    let has_unknowns = elastic.rotations.iter().any(|rotation| rotation.is_nan());
    for (rotation, &if_elastic) in response.rotations.iter_mut().zip(&elastic.rotations) {
        // An elastic rotation of zero needs no G or length, so it does not show that they are
        // known.
        let may_be_unknown = has_unknowns && if_elastic == 0.0 && *rotation != 0.0;
        if if_elastic.is_nan() || may_be_unknown {
            *rotation = f64::NAN;
        }
    }
    response
}

/// Where a slice lies along its segment, and its part of the length.
#[derive(Clone, Copy)]
struct Sample {
    place: f64,
    share: f64,
}

/// The slices of a segment, in order. A uniform segment is one slice.
///
/// Any other is sampled by composite Gauss-Legendre quadrature, on panels graded geometrically
/// toward each section that can be the weakest, where the twist piles up. Each such section also
/// gets a very short slice of its own, so that the collapse load is found at the right place.
fn samples(segment: &Segment, distributed: DistributedTorque) -> Vec<Sample> {
    if !segment.is_tapered() && distributed.is_zero() {
        return vec![Sample {
            place: 0.0,
            share: 1.0,
        }];
    }

    let weakest = weakest_places(segment, distributed);
    let outside_hinges = 1.0 - HINGE_SHARE * weakest.len() as f64;
    let rule = gauss_rule(POINTS_PER_PANEL);
    let hinge = |place| Sample {
        place,
        share: HINGE_SHARE,
    };

    let mut samples = vec![hinge(0.0)];
    for stretch in weakest.windows(2) {
        for panel in panel_edges(stretch[0], stretch[1]).windows(2) {
            let width = panel[1] - panel[0];
            for (point, weight) in &rule {
                samples.push(Sample {
                    place: panel[0] + point * width,
                    share: outside_hinges * weight * width,
                });
            }
        }
        samples.push(hinge(stretch[1]));
    }
    samples
}

/// The places at which a segment may first become fully plastic, in order from 0 to 1.
fn weakest_places(segment: &Segment, distributed: DistributedTorque) -> SmallVec<[f64; 3]> {
    let mut places = distributed.extremes();
    if segment.is_tapered() {
        let capacity = |place| Law::at(segment, place).map_or(0.0, |law| law.capacity());
        for sense in [1.0, -1.0] {
            let weakest = peak(|place| sense * distributed.up_to(place) - capacity(place));
            places.push(weakest.x);
        }
    }

    places.sort_by(f64::total_cmp);
    places.dedup_by(|later, earlier| *later - *earlier < SAME_PLACE);
    // The end itself may have been merged into a place just before it.
    if let Some(last) = places.last_mut() {
        *last = 1.0;
    }
    places
}

/// The edges of the panels between two places, in order.
fn panel_edges(start: f64, end: f64) -> Vec<f64> {
    let width = 1.0 / f64::from(PANELS);
    let even = (0..=PANELS).map(|panel| width * f64::from(panel));
    let graded = (1..=GRADES)
        .map(|grade| width * GRADING.powi(grade))
        .flat_map(|near| [near, 1.0 - near]);

    let mut edges: Vec<_> = even
        .chain(graded)
        .map(|fraction| start + fraction * (end - start))
        .collect();
    edges.sort_by(f64::total_cmp);
    edges
}
