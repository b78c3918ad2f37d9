//! Rotations joined by links: the one solver behind every arrangement of shafts.
//!
//! A link's stretch is `a·θᵢ + b·θⱼ − offset`, which covers a segment (−1, 1), a support (1) and a
//! gear mesh (r₁, r₂). Each node's load equals the sum of its links' forces times their coefficients.
//!
//! Everything here is in SI numbers. A result that depends on a missing `G` or length is NaN; `train`
//! turns that into the name of what is missing, so that none gets out.

mod eliminate;
mod rigid;
mod slack;

pub(super) use slack::{settle, settle_from};

/// The node that never turns.
pub(super) const GROUND: usize = usize::MAX;

/// A node and its coefficient in a link's stretch.
pub(super) type End = (usize, f64);

/// What a stiffness must still be multiplied by. Links with equal factors share load in known ratios.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Factor {
    /// The material whose G is not given.
    pub modulus: Option<u64>,
    /// The two stations between which the length is not given.
    pub length: Option<(u32, u32)>,
}

impl Factor {
    pub const KNOWN: Self = Self {
        modulus: None,
        length: None,
    };
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Stiffness {
    pub value: f64,
    pub factor: Factor,
}

impl Stiffness {
    pub fn known(value: f64) -> Self {
        Self {
            value,
            factor: Factor::KNOWN,
        }
    }

    pub fn absolute(self) -> f64 {
        if self.factor == Factor::KNOWN {
            self.value
        } else {
            f64::NAN
        }
    }

    fn plus(self, other: Self) -> Self {
        Self {
            value: if self.factor == other.factor {
                self.value + other.value
            } else {
                f64::NAN
            },
            ..self
        }
    }

    fn times(self, scale: f64) -> Self {
        Self {
            value: self.value * scale,
            ..self
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Law {
    Rigid,
    Elastic(Stiffness),
    /// Carries nothing, like slack that is not taken up.
    Free,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub ends: [End; 2],
    pub law: Law,
    pub offset: f64,
    /// Free stretch either way before the law applies.
    pub slack: f64,
}

impl Link {
    pub fn between(from: usize, to: usize, law: Law) -> Self {
        Self {
            ends: [(from, -1.0), (to, 1.0)],
            law,
            offset: 0.0,
            slack: 0.0,
        }
    }

    pub fn stretch(&self, rotations: &[f64]) -> f64 {
        let turned = |(node, coefficient): End| {
            rotations
                .get(node)
                .map_or(0.0, |rotation| coefficient * rotation)
        };
        crate::numeric::add_snapping(
            crate::numeric::add_snapping(turned(self.ends[0]), turned(self.ends[1])),
            -self.offset,
        )
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Response {
    pub rotations: Vec<f64>,
    pub forces: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Failure {
    /// This link closes a rigid loop whose offsets do not add up.
    Conflict(usize),
    /// Whether slack is taken up depends on something not given.
    Undetermined,
    NotConverged,
}

/// A product in which nothing times an unknown is still nothing.
pub(super) fn scaled(value: f64, by: f64) -> f64 {
    if value == 0.0 || by == 0.0 {
        0.0
    } else {
        value * by
    }
}

/// Solves a network that is held, ignoring slack. Time is linear for chains, trees and ladders.
pub(super) fn solve_linear(links: &[Link], loads: &[f64]) -> Result<Response, Failure> {
    let clusters = rigid::Clusters::find(links, loads.len())?;
    let mut elastic = eliminate::Elimination::new(clusters.gather(loads), links.len());
    let edges: Vec<_> = links
        .iter()
        .map(|link| match link.law {
            Law::Elastic(stiffness) => {
                let (ends, offset) = clusters.refer(link);
                Some(elastic.add(ends, stiffness, offset))
            }
            Law::Rigid | Law::Free => None,
        })
        .collect();
    let solved = elastic.solve();
    let mut forces: Vec<_> = edges
        .iter()
        .map(|edge| edge.map_or(0.0, |edge| solved.forces[edge]))
        .collect();
    clusters.add_rigid_forces(links, loads, &mut forces);
    Ok(Response {
        rotations: clusters.spread(&solved.rotations),
        forces,
    })
}
