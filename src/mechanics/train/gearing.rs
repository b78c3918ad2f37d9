//! How fast each shaft turns against the first.

use super::{ConnectionId, ShaftId, Train, TrainError};
use smallvec::SmallVec;
use uom::si::f64::AngularVelocity;

/// Ratios round a loop agree if they differ by less than this.
const RATIO_TOLERANCE: f64 = 1e-9;
/// Two given speeds agree if they differ by less than this, since one is often rounded.
const SPEED_TOLERANCE: f64 = 1e-3;

#[derive(Clone, Debug)]
pub(super) struct Gearing {
    /// Each shaft's rotation per rotation of the first, were all of them rigid.
    pub gains: Vec<f64>,
    /// The connections that close a loop whose ratios disagree, in order.
    pub locks: Vec<usize>,
    /// The first shaft's speed.
    pub speed: Option<AngularVelocity>,
}

impl Gearing {
    pub fn of(train: &Train) -> Result<Self, TrainError> {
        let shafts = |index: usize| {
            train.connections[index]
                .0
                .map(|station| train.shaft_of(station))
        };
        let mut joined = petgraph::unionfind::UnionFind::new(train.speeds.len());
        let mut tree = vec![SmallVec::<[(usize, f64); 2]>::new(); train.speeds.len()];
        for (index, (_, connection)) in train.connections.iter().enumerate() {
            let [a, b] = shafts(index);
            if a == b {
                return Err(TrainError::SameShaft(ConnectionId(index)));
            }
            if joined.union(a, b) {
                tree[a].push((b, connection.gain()));
                tree[b].push((a, 1.0 / connection.gain()));
            }
        }
        let mut gains = vec![0.0; train.speeds.len()];
        let mut pending = SmallVec::<[(usize, f64); 4]>::from_slice(&[(0, 1.0)]);
        while let Some((shaft, gain)) = pending.pop() {
            if !(1e-50..1e50).contains(&gain.abs()) {
                return Err(TrainError::OutOfRange);
            }
            gains[shaft] = gain;
            pending.extend(
                tree[shaft]
                    .iter()
                    .filter(|(next, _)| gains[*next] == 0.0)
                    .map(|&(next, step)| (next, gain * step)),
            );
        }
        if let Some(shaft) = gains.iter().position(|&gain| gain == 0.0) {
            return Err(TrainError::Unconnected(ShaftId(shaft)));
        }
        let disagrees = |&index: &usize| {
            let [a, b] = shafts(index);
            (gains[a] * train.connections[index].1.gain() / gains[b] - 1.0).abs() > RATIO_TOLERANCE
        };
        let locks: Vec<_> = (0..train.connections.len()).filter(disagrees).collect();
        let speed = speed(train, &gains, &locks)?;
        Ok(Self {
            gains,
            locks,
            speed,
        })
    }

    pub fn speed_of(&self, shaft: usize) -> Option<AngularVelocity> {
        self.speed.map(|speed| speed * self.gains[shaft])
    }
}

fn speed(
    train: &Train,
    gains: &[f64],
    locks: &[usize],
) -> Result<Option<AngularVelocity>, TrainError> {
    let mut given = train
        .speeds
        .iter()
        .enumerate()
        .filter_map(|(shaft, speed)| Some((shaft, (*speed)?)));
    let Some((first, speed)) = given.next() else {
        return Ok(None);
    };
    if let Some(&lock) = locks.first().filter(|_| speed.value != 0.0) {
        return Err(TrainError::Locked(ConnectionId(lock), ShaftId(first)));
    }
    for (shaft, stated) in given {
        let geared = speed * (gains[shaft] / gains[first]);
        if (stated - geared).value.abs() > SPEED_TOLERANCE * geared.value.abs() {
            return Err(TrainError::Speeds(ShaftId(first), ShaftId(shaft), geared));
        }
    }
    Ok(Some(speed / gains[first]))
}
