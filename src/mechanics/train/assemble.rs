//! Turns a train into a network: loads on nodes, and a link for each segment, support and connection.

use super::gearing::Gearing;
use super::segment::DistributedTorque;
use super::{ConnectionKind, Load, Restraint, SegmentId, StationId, Train, TrainError};
use crate::mechanics::network::{Factor, GROUND, Law, Link, Stiffness};
use crate::mechanics::{Missing, si};
use crate::numeric::add_snapping;

/// Loads on a train with no support may miss balance by this fraction of the largest.
const BALANCE_TOLERANCE: f64 = 1e-3;

/// Every load as a torque.
#[derive(Clone, Debug)]
pub(in crate::mechanics) struct Loading {
    /// The whole torque of each load, in the order added; zero for a rotation.
    pub totals: Vec<f64>,
    pub at_stations: Vec<f64>,
    pub spreads: Vec<DistributedTorque>,
    /// Nothing holds the train, so its rotations are measured from a datum.
    pub is_free: bool,
}

impl Loading {
    pub(super) fn of(train: &Train, gearing: &Gearing) -> Result<Self, Vec<TrainError>> {
        let is_free = train.supports.is_empty()
            && gearing.locks.is_empty()
            && !train
                .loads
                .iter()
                .any(|load| matches!(load, Load::Rotation(..)));
        let mut loading = Self {
            totals: vec![0.0; train.loads.len()],
            at_stations: vec![0.0; train.stations.len()],
            spreads: vec![DistributedTorque::default(); train.segments.len()],
            is_free,
        };
        let (mut errors, mut balance) = (Vec::new(), None);
        // By virtual work, referred to the first shaft.
        let (mut excess, mut largest) = (0.0, 0.0f64);
        for (index, &load) in train.loads.iter().enumerate() {
            let shaft = train.shaft_of(train.station_of(load));
            let spread = match load {
                Load::Torque(_, torque) => Ok(DistributedTorque(torque.value, torque.value)),
                Load::Power(_, power) => {
                    let torque = gearing
                        .speed_of(shaft)
                        .filter(|speed| speed.value != 0.0)
                        .map(|speed| power.value / speed.value);
                    torque
                        .map(|torque| DistributedTorque(torque, torque))
                        .ok_or(TrainError::PowerNeedsSpeed(index))
                }
                Load::Distributed(segment, start, end) => {
                    let spread = train.segments[segment.0].length.map(|length| {
                        DistributedTorque((start * length).value, (end * length).value)
                    });
                    spread.ok_or(TrainError::Needs(Missing::Length(segment)))
                }
                Load::Balance(_) | Load::BalanceAlong(_)
                    if !is_free || balance.replace(index).is_some() =>
                {
                    Err(TrainError::Balance(index))
                }
                Load::Rotation(..) | Load::Balance(_) | Load::BalanceAlong(_) => continue,
            };
            match spread {
                Ok(spread) => {
                    loading.apply(index, load, spread);
                    excess = add_snapping(excess, gearing.gains[shaft] * loading.totals[index]);
                    largest = largest
                        .max(gearing.gains[shaft].abs() * 0.5 * (spread.0.abs() + spread.1.abs()));
                }
                Err(error) => errors.push(error),
            }
        }
        if let Some(index) = balance {
            let torque =
                -excess / gearing.gains[train.shaft_of(train.station_of(train.loads[index]))];
            loading.apply(index, train.loads[index], DistributedTorque(torque, torque));
        } else if errors.is_empty() && is_free && excess.abs() > BALANCE_TOLERANCE * largest {
            errors.push(TrainError::Unbalanced(si(excess)));
        }
        if !loading.totals.iter().all(|total| total.abs() < 1e150) {
            errors.push(TrainError::OutOfRange);
        }
        if errors.is_empty() {
            Ok(loading)
        } else {
            Err(errors)
        }
    }

    fn apply(&mut self, index: usize, load: Load, spread: DistributedTorque) {
        self.totals[index] = spread.upto(1.0);
        match load {
            Load::Distributed(SegmentId(segment), ..) | Load::BalanceAlong(SegmentId(segment)) => {
                let so_far = self.spreads[segment];
                self.spreads[segment] = DistributedTorque(
                    add_snapping(so_far.0, spread.0),
                    add_snapping(so_far.1, spread.1),
                );
            }
            Load::Torque(station, _)
            | Load::Power(station, _)
            | Load::Balance(station)
            | Load::Rotation(station, _) => {
                self.at_stations[station.0] =
                    add_snapping(self.at_stations[station.0], self.totals[index]);
            }
        }
    }
}

/// The links are the segments, then the connections, the supports, the given rotations, any datum,
/// and last the springs on levers, whose nodes follow the stations.
#[derive(Clone, Debug)]
pub(in crate::mechanics) struct Assembly {
    pub links: Vec<Link>,
    pub loads: Vec<f64>,
    /// For each segment, the torque at its first station less its link's force.
    pub leads: Vec<f64>,
    /// The links that hold stations: the supports and the given rotations.
    pub holders: std::ops::Range<usize>,
}

impl Assembly {
    pub(super) fn of(
        train: &Train,
        gearing: &Gearing,
        loading: &Loading,
        datum: StationId,
    ) -> Self {
        let mut links = Vec::with_capacity(
            train.segments.len() + train.connections.len() + train.supports.len() + 1,
        );
        let (mut loads, mut leads) = (
            loading.at_stations.clone(),
            Vec::with_capacity(train.segments.len()),
        );
        for ((segment, &[from, to]), &spread) in
            train.segments.iter().zip(&train.ends).zip(&loading.spreads)
        {
            let compliance = segment.integral_over_j(1.0, |_| 1.0);
            let modulus = segment.material.shear_modulus();
            let factor = Factor {
                modulus: modulus.is_none().then_some(segment.material.identity),
                length: segment
                    .length
                    .is_none()
                    .then_some((from.0 as u32, to.0 as u32)),
            };
            let value = modulus.map_or(1.0, |g| g.value)
                / (segment.length.map_or(1.0, |length| length.value) * compliance);
            links.push(Link::between(
                from.0,
                to.0,
                Law::Elastic(Stiffness { value, factor }),
            ));
            // A distributed torque reaches the ends as it would if both were held.
            let lead = if spread.is_none() {
                0.0
            } else {
                segment.integral_over_j(1.0, |place| spread.upto(place)) / compliance
            };
            loads[from.0] = add_snapping(loads[from.0], lead);
            loads[to.0] = add_snapping(loads[to.0], add_snapping(spread.upto(1.0), -lead));
            leads.push(lead);
        }
        for (index, &([from, to], connection)) in train.connections.iter().enumerate() {
            // Ratios that agree are made to agree exactly, so that rounding cannot lock a loop.
            let agreed = gearing.gains[train.shaft_of(to)] / gearing.gains[train.shaft_of(from)];
            let gain = if gearing.locks.binary_search(&index).is_ok() {
                connection.gain()
            } else {
                agreed
            };
            let restraint = if let ConnectionKind::Coupling(restraint) = connection.kind {
                restraint
            } else {
                Restraint::default()
            };
            links.push(Link {
                ends: [(from.0, -1.0), (to.0, 1.0 / gain)],
                ..restraint.link(from.0, to.0)
            });
        }
        let (first_holder, mut nodes, mut springs) = (links.len(), loads.len(), Vec::new());
        for (station, support) in &train.supports {
            let mut link = Link {
                offset: support.rotation.value,
                ..support.restraint.link(GROUND, station.0)
            };
            if let Some((spring, arm)) = &support.lever {
                link.ends[0] = (nodes, -1.0 / arm.value);
                nodes += 1;
                spring.add_links([GROUND, link.ends[0].0], &mut nodes, &mut springs);
            }
            links.push(link);
        }
        for load in &train.loads {
            if let Load::Rotation(station, angle) = load {
                links.push(Link {
                    offset: angle.value,
                    ..Link::between(GROUND, station.0, Law::Rigid)
                });
            }
        }
        let holders = first_holder..links.len();
        links.extend(
            loading
                .is_free
                .then(|| Link::between(GROUND, datum.0, Law::Rigid)),
        );
        links.append(&mut springs);
        loads.resize(nodes, 0.0);
        Self {
            links,
            loads,
            leads,
            holders,
        }
    }
}

impl Restraint {
    fn link(self, from: usize, to: usize) -> Link {
        let law = self.stiffness.map_or(Law::Rigid, |stiffness| {
            Law::Elastic(Stiffness::known(stiffness.value))
        });
        Link {
            slack: self.slack.value,
            ..Link::between(from, to, law)
        }
    }
}

impl Train {
    /// The station at which a load acts or starts.
    pub(crate) fn station_of(&self, load: Load) -> StationId {
        match load {
            Load::Distributed(segment, ..) | Load::BalanceAlong(segment) => self.ends[segment.0][0],
            Load::Torque(station, _)
            | Load::Power(station, _)
            | Load::Balance(station)
            | Load::Rotation(station, _) => station,
        }
    }
}
