//! Turns a model and its loads into a network: a node for each station, and a link for each
//! segment, connection and support.

use crate::mechanics::loads::{DistributedTorque, Loading};
use crate::mechanics::model::{Ends, Lever, Model, Restraint};
use crate::mechanics::network::{End, Factor, GROUND, Law, Link, Stiffness, UnknownLength};
use crate::mechanics::{ConnectionId, Load, Segment, StationId, Support};
use crate::numeric::add_snapping;
use std::ops::Range;

/// A train as a network.
///
/// Stations and segments keep their numbers as nodes and links. The other links follow in this
/// order: connections, supports, given rotations, any datum, and the springs on levers. The nodes
/// of those springs follow the stations.
#[derive(Clone, Debug)]
pub(in crate::mechanics) struct Assembly {
    pub links: Vec<Link>,
    /// By node.
    pub loads: Vec<f64>,
    /// By segment: the torque that its distributed load would cause at its start, were both ends
    /// held. The torque at its start is this plus its link's force.
    pub fixed_end_torques: Vec<f64>,
    /// The links that hold stations: the supports, and then the given rotations.
    pub holders: Range<usize>,
}

impl Assembly {
    pub(super) fn of(model: &Model, loading: &Loading) -> Self {
        let segment_count = model.segments().len();
        let link_count = segment_count + model.connections().len() + model.supports().len() + 1;
        let mut assembly = Self {
            links: Vec::with_capacity(link_count),
            loads: loading.at_stations.clone(),
            fixed_end_torques: Vec::with_capacity(segment_count),
            holders: 0..0,
        };

        for id in model.segment_ids() {
            assembly.add_segment(model.segment(id), model.ends(id), loading.distributed[id.0]);
        }
        for index in 0..model.connections().len() {
            assembly.add_connection(model, ConnectionId(index));
        }

        let first_holder = assembly.links.len();
        let mut spring_links = Vec::new();
        for support in model.supports() {
            assembly.add_support(support.station, &support.part, &mut spring_links);
        }
        for load in &loading.loads {
            if let Load::Rotation(station, angle) = *load {
                assembly.hold(station, angle.value);
            }
        }
        assembly.holders = first_holder..assembly.links.len();

        if loading.is_free {
            assembly.hold(model.datum(), 0.0);
        }
        assembly.links.append(&mut spring_links);
        assembly
    }

    fn add_segment(&mut self, segment: &Segment, ends: Ends, distributed: DistributedTorque) {
        let [from, to] = ends.both().map(|station| station.0);
        let mean_inverse_j = segment.mean_inverse_j();

        // The stiffness is GJ/L. A G or an L that is not given counts as 1, and is named instead.
        let modulus = segment.material.shear_modulus();
        let length = segment.length.map_or(1.0, |length| length.value);
        let stiffness = Stiffness {
            value: modulus.map_or(1.0, |modulus| modulus.value) / (length * mean_inverse_j),
            factor: Factor {
                modulus: modulus.is_none().then_some(segment.material.identity),
                length: segment.length.is_none().then_some(UnknownLength {
                    from: from as u32,
                    to: to as u32,
                }),
            },
        };
        self.links
            .push(Link::between(from, to, Law::Elastic(stiffness)));

        // A distributed torque reaches the ends as it would if both were held.
        let at_start = if distributed.is_zero() {
            0.0
        } else {
            segment.integral_over_j(1.0, |place| distributed.up_to(place)) / mean_inverse_j
        };
        let at_end = add_snapping(distributed.total(), -at_start);
        self.loads[from] = add_snapping(self.loads[from], at_start);
        self.loads[to] = add_snapping(self.loads[to], at_end);
        self.fixed_end_torques.push(at_start);
    }

    fn add_connection(&mut self, model: &Model, id: ConnectionId) {
        let Ends { from, to } = model.connection_ends(id);
        let mut link = restraining_link(model.connection(id).restraint(), from.0, to.0);
        link.to.coefficient = 1.0 / model.agreed_gain(id);
        self.links.push(link);
    }

    /// Adds a support's own link, and puts those of any springs behind it in `spring_links`.
    fn add_support(&mut self, station: StationId, support: &Support, spring_links: &mut Vec<Link>) {
        let mut link = restraining_link(support.restraint, GROUND, station.0);
        link.offset = support.rotation.value;

        if let Some(Lever { spring, arm }) = &support.lever {
            // The tip of the arm is a node whose "rotation" is the springs' deflection.
            let tip = self.loads.len();
            let mut node_count = tip + 1;
            spring.add_links([GROUND, tip], &mut node_count, spring_links);
            self.loads.resize(node_count, 0.0);
            link.from = End::new(tip, -1.0 / arm.value);
        }
        self.links.push(link);
    }

    /// Holds a station rigidly at an angle.
    fn hold(&mut self, station: StationId, angle: f64) {
        self.links.push(Link {
            offset: angle,
            ..Link::between(GROUND, station.0, Law::Rigid)
        });
    }
}

fn restraining_link(restraint: Restraint, from: usize, to: usize) -> Link {
    let law = match restraint.stiffness {
        Some(stiffness) => Law::Elastic(Stiffness::known(stiffness.value)),
        None => Law::Rigid,
    };
    Link {
        slack: restraint.slack.value,
        ..Link::between(from, to, law)
    }
}
