//! Random trains of shafts, for testing the laws that every solution must obey.

mod results;
mod text;

pub use results::{assert_all_near, solve};

use crate::harness::polar;
use fastrand::Rng;

/// Pairs give the values at the first station and at the second.
#[derive(Clone)]
pub struct Segment {
    pub ends: [usize; 2],
    pub length: f64,
    pub diameters: [f64; 2],
    pub bore: f64,
    pub modulus: f64,
    /// Distributed torque per length.
    pub intensities: [f64; 2],
}

#[derive(Clone, Copy)]
pub struct Support {
    pub station: usize,
    /// A support with none is rigid.
    pub stiffness: Option<f64>,
    pub slack: f64,
    pub rotation: f64,
}

/// A pair of gears, or a belt.
#[derive(Clone, Copy)]
pub struct Drive {
    pub ends: [usize; 2],
    pub radii: [f64; 2],
    pub is_belt: bool,
}

/// In SI units. Station `i` is named `n{i}`, segment `i` is `s{i}` and drive `i` is `g{i}`.
#[derive(Clone, Default)]
pub struct Train {
    /// The shaft of each station.
    pub shaft_of: Vec<usize>,
    pub segments: Vec<Segment>,
    pub supports: Vec<Support>,
    pub drives: Vec<Drive>,
    /// The torque applied at each station.
    pub torques: Vec<f64>,
    /// More properties for every material.
    pub material: String,
}

/// A number drawn evenly from a range.
pub fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

fn one_in_four(rng: &mut Rng) -> bool {
    rng.u8(..4) == 0
}

impl Segment {
    /// A solid segment from a station to the next, which sometimes tapers.
    fn random(from: usize, rng: &mut Rng) -> Self {
        let start = between(rng, 0.03, 0.05);
        let end = if one_in_four(rng) {
            between(rng, 0.03, 0.05)
        } else {
            start
        };
        Self {
            ends: [from, from + 1],
            length: between(rng, 0.2, 2.0),
            diameters: [start, end],
            bore: 0.0,
            modulus: between(rng, 25e9, 80e9),
            intensities: [0.0; 2],
        }
    }

    pub fn is_uniform(&self) -> bool {
        let [start, end] = self.diameters;
        start == end
    }

    /// The twist under a unit torque, from the closed form for a solid taper.
    pub fn flexibility(&self) -> f64 {
        let [start, end] = self.diameters;
        let taper_factor = if self.is_uniform() {
            1.0
        } else {
            start * (start * start + start * end + end * end) / (3.0 * end.powi(3))
        };
        self.length * taper_factor / (self.modulus * polar(start, self.bore))
    }

    /// The whole of its distributed torque.
    pub fn distributed_torque(&self) -> f64 {
        let [start, end] = self.intensities;
        0.5 * (start + end) * self.length
    }
}

impl Drive {
    /// 1 if the two shafts turn the same way, and -1 if not.
    pub fn sense(&self) -> f64 {
        if self.is_belt { 1.0 } else { -1.0 }
    }
}

/// The stations that have no support or drive yet, in a random order.
struct FreeStations {
    by_shaft: Vec<Vec<usize>>,
}

impl FreeStations {
    fn of(train: &Train, rng: &mut Rng) -> Self {
        let mut stations: Vec<_> = (0..train.station_count()).collect();
        rng.shuffle(&mut stations);

        let mut by_shaft = vec![Vec::new(); train.shaft_count()];
        for station in stations.into_iter().rev() {
            by_shaft[train.shaft_of[station]].push(station);
        }
        Self { by_shaft }
    }

    fn take(&mut self, shaft: usize) -> Option<usize> {
        self.by_shaft[shaft].pop()
    }
}

impl Train {
    /// Chains with jackets and tapers, joined in a tree with extra loops, and held somewhere.
    /// No station has two rigid ties, so that every force is determined.
    pub fn random(rng: &mut Rng) -> Self {
        let mut train = Self::default();
        let shafts = rng.usize(1..=4);
        for shaft in 0..shafts {
            train.add_shaft(shaft, rng);
        }

        let mut free = FreeStations::of(&train, rng);
        let loops = if shafts > 1 { rng.usize(..3) } else { 0 };
        let stiffness = if rng.bool() { Some(2e4) } else { None };
        train.add_support(0, stiffness, &mut free);

        // One drive to each later shaft makes a tree, and any more close loops.
        for shaft in 1..shafts {
            train.add_drive_to(shaft, &mut free, rng);
        }
        for _ in 0..loops {
            train.add_drive_to(rng.usize(1..shafts), &mut free, rng);
        }

        for _ in 0..rng.usize(..4) {
            let stiffness = if rng.bool() {
                Some(between(rng, 1e3, 1e5))
            } else {
                None
            };
            train.add_support(rng.usize(..shafts), stiffness, &mut free);
        }

        train.choose_torques(rng);
        train
    }

    pub fn station_count(&self) -> usize {
        self.shaft_of.len()
    }

    fn shaft_count(&self) -> usize {
        self.shaft_of.last().map_or(0, |last| last + 1)
    }

    /// Adds a chain of segments, and half of the time a jacket.
    fn add_shaft(&mut self, shaft: usize, rng: &mut Rng) {
        let first_station = self.station_count();
        let segments = rng.usize(3..=5);
        self.shaft_of.resize(first_station + segments + 1, shaft);
        for from in first_station..first_station + segments {
            self.segments.push(Segment::random(from, rng));
        }

        if rng.bool() {
            let from = first_station + rng.usize(..segments - 1);
            self.add_jacket(from, from + rng.usize(1..=2));
        }
    }

    /// Adds a tube round the segments between two stations.
    fn add_jacket(&mut self, from: usize, to: usize) {
        let inside = self
            .segments
            .iter()
            .filter(|segment| (from..to).contains(&segment.ends[0]));
        let length = inside.map(|segment| segment.length).sum();
        self.segments.push(Segment {
            ends: [from, to],
            length,
            diameters: [0.06; 2],
            bore: 0.055,
            modulus: 40e9,
            intensities: [0.0; 2],
        });
    }

    /// Holds a shaft, if it has a free station.
    fn add_support(&mut self, shaft: usize, stiffness: Option<f64>, free: &mut FreeStations) {
        if let Some(station) = free.take(shaft) {
            self.supports.push(Support {
                station,
                stiffness,
                slack: 0.0,
                rotation: 0.0,
            });
        }
    }

    /// Joins an earlier shaft to this one, if both have a free station.
    fn add_drive_to(&mut self, shaft: usize, free: &mut FreeStations, rng: &mut Rng) {
        let from = free.take(rng.usize(..shaft));
        let to = free.take(shaft);
        let (Some(from), Some(to)) = (from, to) else {
            return;
        };

        self.drives.push(Drive {
            ends: [from, to],
            radii: [between(rng, 0.05, 0.1), between(rng, 0.05, 0.1)],
            is_belt: rng.bool(),
        });
    }

    /// Replaces the torques at the stations. Station 1 always has one.
    pub fn choose_torques(&mut self, rng: &mut Rng) {
        self.torques = vec![0.0; self.station_count()];
        for torque in &mut self.torques {
            if rng.bool() {
                *torque = between(rng, -200.0, 200.0);
            }
        }
        self.torques[1] += 50.0;
    }

    /// Puts distributed torque on some of the segments.
    pub fn add_distributed_loads(&mut self, rng: &mut Rng) {
        for segment in &mut self.segments {
            if one_in_four(rng) {
                segment.intensities = [between(rng, -100.0, 100.0), between(rng, -100.0, 100.0)];
            }
        }
    }

    /// Gives slack to most of the supports.
    pub fn add_slack(&mut self, rng: &mut Rng) {
        for support in &mut self.supports {
            support.slack = if one_in_four(rng) {
                0.0
            } else {
                between(rng, 0.0, 0.03)
            };
        }
    }
}
