//! The multiple of the loads at which a train stops being elastic.

use super::Elastic;
use crate::mechanics::SegmentId;
use crate::mechanics::network::{self, Link};
use crate::numeric::{Sample, bracket};

/// The search tries 1, 10, 100 and so on times the loads, this many in all.
const DECADES: i32 = 12;
/// The factor is found to this fraction of itself, and closer stresses than this are a tie.
const TOLERANCE: f64 = 1e-12;

/// The load at which some segment reaches a limit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Threshold {
    /// That load over the given load.
    pub factor: f64,
    pub segment: SegmentId,
}

impl Elastic {
    /// The load at which the first segment yields, if any does.
    ///
    /// Slack keeps the stresses from being proportional to the load, so the factor is found as a
    /// bracketed root, with the network solved again at each trial.
    pub fn first_yield(&self) -> Option<Threshold> {
        let mut segment = SegmentId(0);
        let mut excess = |factor: f64| {
            let Some((nearest, ratio)) = self.nearest_to_yield(factor) else {
                return f64::INFINITY;
            };
            segment = nearest;
            ratio - 1.0
        };

        let beyond = (0..DECADES)
            .map(|decade| 10f64.powi(decade))
            .map(|factor| Sample::new(factor, excess(factor)))
            .find(|sample| sample.value > 0.0)?;
        let edge = bracket(&mut excess, Sample::new(0.0, -1.0), beyond, TOLERANCE);

        let factor = edge.low.x;
        edge.high
            .value
            .is_finite()
            .then_some(Threshold { factor, segment })
    }

    /// Under a multiple of the loads: the segment nearest to yield, and its stress over its yield
    /// stress. There is none if the network cannot be solved.
    fn nearest_to_yield(&self, factor: f64) -> Option<(SegmentId, f64)> {
        let assembly = &self.assembly;
        let scale_offset = |link: &Link| Link {
            offset: factor * link.offset,
            ..*link
        };
        let links: Vec<_> = assembly.links.iter().map(scale_offset).collect();
        let loads: Vec<_> = assembly.loads.iter().map(|load| factor * load).collect();
        let response = network::solve(&links, &loads).ok()?;

        let mut nearest = SegmentId(0);
        let mut greatest = 0.0;
        for id in self.model.segment_ids() {
            let start_torque = response.forces[id.0] + factor * assembly.fixed_end_torques[id.0];
            let segment = self.segment(id);
            let ratio = if segment.segment.has_normal_stress() {
                // Bending and axial load rise with the rest, and the stress is proportional to them all.
                let at_full_load = segment.under(start_torque / factor, 1.0);
                factor * at_full_load.yield_ratio().unwrap_or_default()
            } else {
                segment
                    .under(start_torque, factor)
                    .yield_ratio()
                    .unwrap_or_default()
            };
            if ratio > greatest * (1.0 + TOLERANCE) {
                nearest = id;
                greatest = ratio;
            }
        }
        Some((nearest, greatest))
    }
}
