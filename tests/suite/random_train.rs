//! Random trains of shafts, and their text.

use crate::harness::polar;
use fastrand::Rng;

#[derive(Clone)]
pub struct Segment {
    pub ends: [usize; 2],
    pub length: f64,
    pub diameters: [f64; 2],
    pub bore: f64,
    pub modulus: f64,
    /// Torque per length at each end.
    pub spread: [f64; 2],
}

#[derive(Clone, Copy)]
pub struct Support {
    pub station: usize,
    pub stiffness: Option<f64>,
    pub slack: f64,
    pub rotation: f64,
}

#[derive(Clone, Copy)]
pub struct Drive {
    pub ends: [usize; 2],
    pub radii: [f64; 2],
    pub is_belt: bool,
}

/// In SI units. Station `i` is named `n{i}`, segment `i` is `s{i}` and drive `i` is `g{i}`.
#[derive(Clone, Default)]
pub struct Train {
    pub shaft_of: Vec<usize>,
    pub segments: Vec<Segment>,
    pub supports: Vec<Support>,
    pub drives: Vec<Drive>,
    pub torques: Vec<f64>,
    /// More properties for every material.
    pub material: String,
}

pub fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

impl Segment {
    /// The twist under a unit torque, from the closed form for a solid taper.
    pub fn flexibility(&self) -> f64 {
        let [a, b] = self.diameters;
        let taper = if a == b {
            1.0
        } else {
            a * (a * a + a * b + b * b) / (3.0 * b.powi(3))
        };
        self.length * taper / (self.modulus * polar(a, self.bore))
    }
}

impl Train {
    /// Chains with jackets and tapers, joined in a tree with extra loops, and held somewhere.
    /// No station has two rigid ties, so that every force is determined.
    pub fn random(rng: &mut Rng) -> Self {
        let mut train = Self::default();
        let shafts = rng.usize(1..=4);
        for shaft in 0..shafts {
            let (first, count) = (train.shaft_of.len(), rng.usize(3..=5));
            train.shaft_of.extend(std::iter::repeat_n(shaft, count + 1));
            for from in first..first + count {
                let start = between(rng, 0.03, 0.05);
                let diameters = [
                    start,
                    if rng.u8(..4) == 0 {
                        between(rng, 0.03, 0.05)
                    } else {
                        start
                    },
                ];
                train.segments.push(Segment {
                    ends: [from, from + 1],
                    length: between(rng, 0.2, 2.0),
                    diameters,
                    bore: 0.0,
                    modulus: between(rng, 25e9, 80e9),
                    spread: [0.0; 2],
                });
            }
            if rng.bool() {
                let (from, reach) = (first + rng.usize(..count - 1), rng.usize(1..=2));
                let length = train
                    .segments
                    .iter()
                    .filter(|segment| (from..from + reach).contains(&segment.ends[0]))
                    .map(|segment| segment.length)
                    .sum();
                train.segments.push(Segment {
                    ends: [from, from + reach],
                    length,
                    diameters: [0.06; 2],
                    bore: 0.055,
                    modulus: 40e9,
                    spread: [0.0; 2],
                });
            }
        }
        let mut free: Vec<_> = (0..train.shaft_of.len()).collect();
        rng.shuffle(&mut free);
        let shaft_of = train.shaft_of.clone();
        let mut take = |shaft: usize| {
            free.iter()
                .position(|&station| shaft_of[station] == shaft)
                .map(|at| free.remove(at))
        };
        let loops = if shafts > 1 { rng.usize(..3) } else { 0 };
        train.supports.extend(take(0).map(|station| Support {
            station,
            stiffness: rng.bool().then_some(2e4),
            slack: 0.0,
            rotation: 0.0,
        }));
        for index in 1..shafts + loops {
            let second = if index < shafts {
                index
            } else {
                rng.usize(1..shafts)
            };
            let ends = take(rng.usize(..second)).zip(take(second));
            train.drives.extend(ends.map(|ends| Drive {
                ends: ends.into(),
                radii: [between(rng, 0.05, 0.1), between(rng, 0.05, 0.1)],
                is_belt: rng.bool(),
            }));
        }
        for _ in 0..rng.usize(..4) {
            let stiffness = rng.bool().then(|| between(rng, 1e3, 1e5));
            train
                .supports
                .extend(take(rng.usize(..shafts)).map(|station| Support {
                    station,
                    stiffness,
                    slack: 0.0,
                    rotation: 0.0,
                }));
        }
        train.load(rng);
        train
    }

    pub fn load(&mut self, rng: &mut Rng) {
        self.torques = self
            .shaft_of
            .iter()
            .map(|_| {
                if rng.bool() {
                    between(rng, -200.0, 200.0)
                } else {
                    0.0
                }
            })
            .collect();
        self.torques[1] += 50.0;
    }

    pub fn add_distributed_loads(&mut self, rng: &mut Rng) {
        for segment in &mut self.segments {
            if rng.u8(..4) == 0 {
                segment.spread = [between(rng, -100.0, 100.0), between(rng, -100.0, 100.0)];
            }
        }
    }

    pub fn add_slack(&mut self, rng: &mut Rng) {
        self.supports.iter_mut().for_each(|support| {
            support.slack = if rng.u8(..4) == 0 {
                0.0
            } else {
                between(rng, 0.0, 0.03)
            }
        });
    }

    pub fn text(&self) -> String {
        self.write(None, false)
    }

    /// With `shuffle`, the statements come in a random order.
    pub fn write(&self, mut shuffle: Option<&mut Rng>, in_us_units: bool) -> String {
        const POUND: f64 = 4.448_221_615_260_5;
        let quantity = |value: f64, si: &str, us: &str, factor: f64| {
            if in_us_units {
                format!("{:e} {us}", value / factor)
            } else {
                format!("{value:e} {si}")
            }
        };
        let length = |value| quantity(value, "m", "in", 0.0254);
        let intensity = |value| quantity(value, "N*m/m", "lb*in/in", POUND);
        let mut top = Vec::new();
        let mut shafts = vec![Vec::new(); self.shaft_of[self.shaft_of.len() - 1] + 1];
        for (index, segment) in self.segments.iter().enumerate() {
            top.push(format!(
                "material m{index} {{ G = {}, {} }}",
                quantity(segment.modulus, "Pa", "psi", POUND / 0.0254f64.powi(2)),
                self.material
            ));
            let [start, end] = segment
                .diameters
                .map(|d| format!("hollow(d = {}, bore = {})", length(d), length(segment.bore)));
            let ([from, to], shaft) = (segment.ends, &mut shafts[self.shaft_of[segment.ends[0]]]);
            shaft.push(format!("segment s{index}: n{from} to n{to} {{ length = {}, section = {start}, end_section = {end}, material = m{index} }}", length(segment.length)));
            shaft.push(format!(
                "torque {} to {} along s{index}",
                intensity(segment.spread[0]),
                intensity(segment.spread[1])
            ));
        }
        for Support {
            station,
            stiffness,
            slack,
            rotation,
        } in &self.supports
        {
            let kind = stiffness.map_or("fixed {".to_owned(), |k| {
                format!(
                    "elastic {{ stiffness = {},",
                    quantity(k, "N*m/rad", "lb*ft/rad", POUND * 0.3048)
                )
            });
            shafts[self.shaft_of[*station]].push(format!(
                "support n{station} {kind} slack = {slack:e} rad, rotation = {rotation:e} rad }}"
            ));
        }
        for (station, &torque) in self.torques.iter().enumerate() {
            shafts[self.shaft_of[station]].push(format!(
                "torque {} at n{station}",
                quantity(torque, "N*m", "lb*ft", POUND * 0.3048)
            ));
        }
        for (
            index,
            Drive {
                ends: [from, to],
                radii,
                is_belt,
            },
        ) in self.drives.iter().enumerate()
        {
            top.push(format!(
                "{} g{index}: n{from} to n{to} {{ radii = ({}, {}) }}",
                if *is_belt { "belt" } else { "gears" },
                length(radii[0]),
                length(radii[1])
            ));
        }
        for (index, mut lines) in shafts.into_iter().enumerate() {
            shuffle.iter_mut().for_each(|rng| rng.shuffle(&mut lines));
            top.push(format!("shaft shaft{index} {{\n{}\n}}", lines.join("\n")));
        }
        shuffle.iter_mut().for_each(|rng| rng.shuffle(&mut top));
        top.join("\n") + "\n"
    }
}
