//! Keeps the stand-ins for a missing G or length out of the results.
//!
//! Another value in place of a stand-in would, under the same torques, scale the twists of the
//! links that use it. The torques therefore hold for every value just if those twists, taken alone,
//! fit together: some rotations give them and stretch no other link. The stations that these
//! rotations move are the ones whose rotation depends on the stand-in. One linear solution for each
//! step of loading tests both. Slack counts as taken up, since some value would take it up.

use super::LoadStep;
use super::law::ANY_MODULUS;
use crate::mechanics::elastic::Elastic;
use crate::mechanics::network::{self, Factor, Law, Link, Response, Stiffness, largest_size};
use crate::mechanics::{Missing, SegmentId, TrainError};
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// A misfit or a rotation below this part of the twists that are tested is only rounding.
const NOISE: f64 = 1e-10;

/// A link whose stiffness rests on a stand-in.
#[derive(Clone, Debug)]
pub(super) struct StandIn {
    pub link: usize,
    /// With the stand-in.
    pub stiffness: f64,
    /// Links that lack the same things have the same number here.
    group: usize,
    missing: Missing,
}

/// The links of the elastic network with stand-ins for whatever they lack, and a list of those.
pub(super) fn fill_in(elastic: &Elastic) -> (Vec<Link>, Vec<StandIn>) {
    let mut links = elastic.assembly.links.clone();
    let mut stand_ins = Vec::new();
    let mut groups = FxHashMap::default();

    for (index, link) in links.iter_mut().enumerate() {
        let Some(Stiffness { value, factor }) = link.law.stiffness() else {
            continue;
        };
        if factor == Factor::KNOWN {
            continue;
        }

        // A missing length already counts as one metre.
        let stiffness = value * factor.modulus.map_or(1.0, |_| ANY_MODULUS);
        link.law = Law::Elastic(Stiffness::known(stiffness));

        let missing = if index >= elastic.model.segments().len() {
            Missing::SpringModulus
        } else if factor.modulus.is_some() {
            Missing::ShearModulus(SegmentId(index))
        } else {
            Missing::Length(SegmentId(index))
        };
        let ends = factor.length.map(|length| [length.from, length.to]);
        stand_ins.push(StandIn {
            link: index,
            stiffness,
            group: *groups.entry((factor.modulus, ends)).or_insert(index),
            missing,
        });
    }
    (links, stand_ins)
}

/// The test of whether a path depends on its stand-ins.
pub(super) struct Audit<'a> {
    stand_ins: &'a [StandIn],
    node_count: usize,
    /// By stand-in: what its twist is multiplied by.
    weights: Vec<f64>,
}

impl<'a> Audit<'a> {
    /// Prepares to test a path, given the steps by which its loads rose.
    pub fn new(stand_ins: &'a [StandIn], loads: &[f64], loading: &[LoadStep]) -> Self {
        let torques = loading.iter().flat_map(|step| &step.start_torques);
        let largest_torque = largest_size(torques.chain(loads));

        // A group's twists are measured against the largest, or if all are slight, against what
        // the largest torque would cause.
        let mut scales = FxHashMap::default();
        let numbered = stand_ins.iter().enumerate();
        for (group, members) in numbered.into_group_map_by(|(_, stand_in)| stand_in.group) {
            let mut largest_twist = f64::MIN_POSITIVE;
            let mut stiffest = 0.0f64;
            for (index, stand_in) in members {
                let twists = loading.iter().map(|step| &step.stand_in_twists[index]);
                largest_twist = largest_twist.max(largest_size(twists));
                stiffest = stiffest.max(stand_in.stiffness);
            }
            scales.insert(group, largest_twist.max(largest_torque / stiffest));
        }

        // Arbitrary multiples, which cannot cancel, let all the groups be tested at once.
        let weight =
            |stand_in: &StandIn| (2.0 + (stand_in.group as f64).sin()) / scales[&stand_in.group];
        Self {
            stand_ins,
            node_count: loads.len(),
            weights: stand_ins.iter().map(weight).collect(),
        }
    }

    /// Fails if the torques in some steps of a phase, which has these links, depend on a stand-in.
    /// Otherwise gives the nodes whose rotations do at the last step.
    pub fn unknown_rotations(
        &self,
        links: &[Link],
        steps: &[LoadStep],
    ) -> Result<Vec<usize>, TrainError> {
        if self.stand_ins.is_empty() {
            return Ok(Vec::new());
        }

        let mut rotations = Vec::new();
        for step in steps {
            let response = self.fit_twists(links, step)?;
            let twists = self.stand_ins.iter().zip(&step.stand_in_twists);
            for ((stand_in, twist), weight) in twists.zip(&self.weights) {
                let is_twisted = (weight * twist).abs() > NOISE;
                if is_twisted && response.forces[stand_in.link].abs() > NOISE {
                    return Err(TrainError::Needs(stand_in.missing));
                }
            }
            rotations = response.rotations;
        }

        let is_moved = |rotation: &f64| rotation.abs() > NOISE;
        Ok(rotations.iter().positions(is_moved).collect())
    }

    /// The rotations that come nearest to giving the twists that rest on stand-ins, and no others.
    /// Each link is a unit spring, so its force is its misfit.
    fn fit_twists(&self, links: &[Link], step: &LoadStep) -> Result<Response, TrainError> {
        let mut springs = links.to_vec();
        for spring in &mut springs {
            spring.offset = 0.0;
            if !matches!(spring.law, Law::Free) {
                spring.law = Law::Elastic(Stiffness::known(1.0));
            }
        }
        for (index, stand_in) in self.stand_ins.iter().enumerate() {
            springs[stand_in.link].offset = self.weights[index] * step.stand_in_twists[index];
        }

        let no_loads = vec![0.0; self.node_count];
        network::solve_linear(&springs, &no_loads).map_err(|_| TrainError::NotConverged)
    }
}
