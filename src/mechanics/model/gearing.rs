//! How fast each shaft turns against the first.

use super::{ConnectionId, Parts, PlacedConnection, ShaftId, TrainError};
use petgraph::unionfind::UnionFind;
use smallvec::{SmallVec, smallvec};
use std::ops::Range;
use uom::si::f64::AngularVelocity;

/// Ratios round a loop agree if they differ by less than this.
const RATIO_TOLERANCE: f64 = 1e-9;
/// Two given speeds agree if they differ by less than this, since one is often rounded.
const SPEED_TOLERANCE: f64 = 1e-3;
/// The sizes of gain whose squares can safely scale a stiffness.
const GAIN_RANGE: Range<f64> = 1e-50..1e50;

#[derive(Clone, Debug)]
pub(super) struct Gearing {
    /// Each shaft's rotation per rotation of the first, were all of them rigid.
    pub gains: Vec<f64>,
    /// The connections that close a loop whose ratios disagree, in order.
    pub locks: Vec<ConnectionId>,
    /// The first shaft's speed.
    pub first_speed: Option<AngularVelocity>,
}

/// A shaft, with its rotation per rotation of some other.
#[derive(Clone, Copy)]
struct Geared {
    shaft: ShaftId,
    gain: f64,
}

type Neighbours = SmallVec<[Geared; 2]>;

impl Gearing {
    pub fn of(parts: &Parts) -> Result<Self, TrainError> {
        let gains = gains(&spanning_tree(parts)?)?;

        let mut locks = Vec::new();
        for (index, placed) in parts.connections.iter().enumerate() {
            let [from, to] = shafts_joined(parts, placed);
            let round_the_loop = gains[from.0] * placed.connection.gain() / gains[to.0];
            if (round_the_loop - 1.0).abs() > RATIO_TOLERANCE {
                locks.push(ConnectionId(index));
            }
        }

        let first_speed = first_speed(parts, &gains, &locks)?;
        Ok(Self {
            gains,
            locks,
            first_speed,
        })
    }

    pub fn is_lock(&self, id: ConnectionId) -> bool {
        self.locks
            .binary_search_by_key(&id.0, |lock| lock.0)
            .is_ok()
    }
}

fn shafts_joined(parts: &Parts, placed: &PlacedConnection) -> [ShaftId; 2] {
    placed.ends.both().map(|station| parts.shaft_of(station))
}

/// Each shaft's neighbours, leaving out every connection that closes a loop of earlier ones.
fn spanning_tree(parts: &Parts) -> Result<Vec<Neighbours>, TrainError> {
    let mut joined = UnionFind::new(parts.shaft_count());
    let mut tree = vec![Neighbours::new(); parts.shaft_count()];

    for (index, placed) in parts.connections.iter().enumerate() {
        let [from, to] = shafts_joined(parts, placed);
        if from == to {
            return Err(TrainError::SameShaft(ConnectionId(index)));
        }

        if joined.union(from.0, to.0) {
            let gain = placed.connection.gain();
            tree[from.0].push(Geared { shaft: to, gain });
            tree[to.0].push(Geared {
                shaft: from,
                gain: 1.0 / gain,
            });
        }
    }
    Ok(tree)
}

/// Multiplies the gains along the tree, outward from the first shaft.
fn gains(tree: &[Neighbours]) -> Result<Vec<f64>, TrainError> {
    const UNREACHED: f64 = 0.0;
    let mut gains = vec![UNREACHED; tree.len()];
    let mut pending: SmallVec<[Geared; 4]> = smallvec![Geared {
        shaft: ShaftId(0),
        gain: 1.0
    }];

    while let Some(Geared { shaft, gain }) = pending.pop() {
        if !GAIN_RANGE.contains(&gain.abs()) {
            return Err(TrainError::OutOfRange);
        }

        gains[shaft.0] = gain;
        for next in &tree[shaft.0] {
            if gains[next.shaft.0] == UNREACHED {
                pending.push(Geared {
                    shaft: next.shaft,
                    gain: gain * next.gain,
                });
            }
        }
    }

    match gains.iter().position(|&gain| gain == UNREACHED) {
        Some(shaft) => Err(TrainError::Unconnected(ShaftId(shaft))),
        None => Ok(gains),
    }
}

/// The first shaft's speed, from the first speed that is given. Any others must agree with it.
fn first_speed(
    parts: &Parts,
    gains: &[f64],
    locks: &[ConnectionId],
) -> Result<Option<AngularVelocity>, TrainError> {
    let mut given = parts
        .speeds
        .iter()
        .enumerate()
        .filter_map(|(shaft, speed)| Some((ShaftId(shaft), (*speed)?)));
    let Some((driver, speed)) = given.next() else {
        return Ok(None);
    };

    if let Some(&lock) = locks.first()
        && speed.value != 0.0
    {
        return Err(TrainError::Locked(lock, driver));
    }

    for (shaft, stated) in given {
        let geared = speed * (gains[shaft.0] / gains[driver.0]);
        if (stated - geared).value.abs() > SPEED_TOLERANCE * geared.value.abs() {
            return Err(TrainError::Speeds(driver, shaft, geared));
        }
    }
    Ok(Some(speed / gains[driver.0]))
}
