//! How the loads change during loading and unloading.

use super::slices::SlicedNetwork;
use crate::mechanics::network::{GROUND, Law, Link, Response};

/// A value that changes at a steady pace, over a time from 0 to 1.
#[derive(Clone, Copy)]
struct Ramp {
    from: f64,
    to: f64,
}

impl Ramp {
    fn new(from: f64, to: f64) -> Self {
        Self { from, to }
    }

    /// The value at a time. It is exact at both ends.
    fn at(self, time: f64) -> f64 {
        if time == 1.0 {
            self.to
        } else {
            self.from + (self.to - self.from) * time
        }
    }
}

/// A straight change of the loads and of the links' offsets, over a time from 0 to 1.
pub(super) struct Phase {
    pub links: Vec<Link>,
    /// By link.
    offsets: Vec<Ramp>,
    /// By node.
    loads: Vec<Ramp>,
    /// The multiple of the given loads that acts.
    load_factor: Ramp,
}

impl Phase {
    /// Raises the loads and the given rotations together, from nothing to a multiple of themselves.
    pub fn loading(network: &SlicedNetwork, factor: f64) -> Self {
        let rising = |full: f64| Ramp::new(0.0 * full, factor * full);
        Self {
            links: network.links.clone(),
            offsets: network
                .links
                .iter()
                .map(|link| rising(link.offset))
                .collect(),
            loads: network.loads.iter().copied().map(rising).collect(),
            load_factor: rising(1.0),
        }
    }

    /// Removes the loads. A given rotation is let go: the torque that it took falls away with them.
    pub fn unloading(network: &SlicedNetwork, loaded: &Response) -> Self {
        let mut links = network.links.clone();
        let mut loads = network.loads.clone();
        for index in network.given_rotations.clone() {
            links[index].law = Law::Free;
            if !loaded.forces[index].is_nan() {
                loads[links[index].to.node] -= loaded.forces[index];
            }
        }
        if let Some(datum) = network.datum {
            links.push(Link::between(GROUND, datum.0, Law::Rigid));
        }

        let steady = |link: &Link| Ramp::new(link.offset, link.offset);
        let falling = |full: f64| Ramp::new(full, 0.0);
        Self {
            offsets: links.iter().map(steady).collect(),
            links,
            loads: loads.into_iter().map(falling).collect(),
            load_factor: falling(1.0),
        }
    }

    pub fn has_slack(&self) -> bool {
        self.links.iter().any(|link| link.slack > 0.0)
    }

    pub fn links_at(&self, time: f64) -> Vec<Link> {
        let with_offset = |(link, offset): (&Link, &Ramp)| Link {
            offset: offset.at(time),
            ..*link
        };
        self.links
            .iter()
            .zip(&self.offsets)
            .map(with_offset)
            .collect()
    }

    pub fn loads_at(&self, time: f64) -> Vec<f64> {
        self.loads.iter().map(|load| load.at(time)).collect()
    }

    /// By node: the largest size that its load has had, from the start up to a time.
    pub fn largest_loads_until(&self, time: f64) -> Vec<f64> {
        let largest = |load: &Ramp| load.from.abs().max(load.at(time).abs());
        self.loads.iter().map(largest).collect()
    }

    pub fn load_factor_at(&self, time: f64) -> f64 {
        self.load_factor.at(time)
    }
}
