//! The network of a plastic analysis, with each segment that can yield cut into uniform slices.

use super::law::Law;
use super::stand_ins::{self, StandIn};
use crate::limits::PLASTIC_SLICES;
use crate::mechanics::elastic::Elastic;
use crate::mechanics::loads::DistributedTorque;
use crate::mechanics::network::Link;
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
    /// The fraction of the way along the segment.
    pub place: f64,
    /// Its part of the segment's length.
    pub share: f64,
    /// Its torque at full load, less its link's force. This is what the distributed torque would
    /// cause here in an elastic segment with both ends held.
    pub held_torque: f64,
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
        elastic.state.response.forces[self.segment.0] + self.held_torque
    }
}

/// A segment that can yield, as a whole.
#[derive(Clone, Debug)]
pub(super) struct Member {
    /// Its link, which has the segment's number.
    pub link: usize,
    pub slices: Range<usize>,
    pub length: f64,
    /// The GJ of a uniform segment that is as stiff.
    pub rigidity: f64,
    /// The least rate of twist at which a slice yields.
    pub yield_rate: f64,
    /// No force that its link can carry is larger than this.
    pub torque_scale: f64,
}

impl Member {
    /// The mean of something that is given for every slice of the network.
    pub fn mean(&self, slices: &[Slice], values: &[f64]) -> f64 {
        let weighted = |index: usize| slices[index].share * values[index];
        self.slices.clone().map(weighted).sum()
    }
}

/// The links, nodes and loads are those of the elastic network. A segment's slices lie in series
/// within its link.
#[derive(Clone, Debug)]
pub(super) struct SlicedNetwork {
    pub links: Vec<Link>,
    pub loads: Vec<f64>,
    pub stand_ins: Vec<StandIn>,
    pub members: Vec<Member>,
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
        let (links, stand_ins) = stand_ins::fill_in(elastic);
        let mut network = Self {
            links,
            stand_ins,
            members: Vec::new(),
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

    /// Cuts a segment into slices, and adds it to the members.
    fn cut(&mut self, id: SegmentId, segment: &Segment, distributed: DistributedTorque) {
        let first = self.slices.len();
        for Sample { place, share } in samples(segment, distributed) {
            let Some(law) = Law::at(segment, place) else {
                continue;
            };
            let applied = distributed.up_to(place);
            self.slices.push(Slice {
                segment: id,
                place,
                share,
                held_torque: add_snapping(self.fixed_end_torques[id.0], -applied),
                law,
            });
        }

        let mut flexibility = 0.0;
        let mut yield_rate = f64::INFINITY;
        let mut torque_scale = f64::INFINITY;
        for slice in &self.slices[first..] {
            flexibility += slice.share / slice.law.rigidity();
            yield_rate = yield_rate.min(slice.law.yield_rate());
            torque_scale = torque_scale.min(slice.law.capacity() + slice.held_torque.abs());
        }
        self.members.push(Member {
            link: id.0,
            slices: first..self.slices.len(),
            length: segment.length.map_or(1.0, |length| length.value),
            rigidity: 1.0 / flexibility,
            yield_rate,
            torque_scale,
        });
    }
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
