//! Rotations joined by links: the one solver behind every arrangement of shafts.
//!
//! A link's stretch is `a·θᵢ + b·θⱼ − offset`, which covers a segment (−1, 1), a support (1) and a
//! gear mesh (r₁, r₂). Each node's load equals the sum of its links' forces times their
//! coefficients.
//!
//! Everything here is in SI numbers. A result that depends on a missing `G` or length is NaN. The
//! caller turns that into the name of what is missing, so that no NaN gets out.

mod eliminate;
mod rigid;
mod slack;

pub(super) use slack::settle_from;

use crate::numeric::add_snapping;
use eliminate::Elimination;
use rigid::Clusters;

/// The node that never turns.
pub(super) const GROUND: usize = usize::MAX;

/// One end of a link.
#[derive(Clone, Copy, Debug)]
pub(super) struct End {
    pub node: usize,
    /// The link's stretch per rotation of the node.
    pub coefficient: f64,
}

impl End {
    pub fn new(node: usize, coefficient: f64) -> Self {
        Self { node, coefficient }
    }

    pub fn is_ground(self) -> bool {
        self.node == GROUND
    }
}

/// The unknowns by which a stiffness must still be multiplied. Links with equal factors share load
/// in known ratios.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Factor {
    /// The material whose G is not given.
    pub modulus: Option<u64>,
    pub length: Option<UnknownLength>,
}

/// A length that is not given, known only by the nodes at its ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct UnknownLength {
    pub from: u32,
    pub to: u32,
}

impl Factor {
    pub const KNOWN: Self = Self {
        modulus: None,
        length: None,
    };
}

/// A stiffness that may be known only up to a factor.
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

    /// The stiffness as a number, or NaN if it has an unknown factor.
    pub fn absolute(self) -> f64 {
        if self.factor == Factor::KNOWN {
            self.value
        } else {
            f64::NAN
        }
    }

    /// Two stiffnesses in parallel. The sum is NaN unless they have the same factor.
    fn plus(self, other: Self) -> Self {
        let value = if self.factor == other.factor {
            self.value + other.value
        } else {
            f64::NAN
        };
        Self { value, ..self }
    }

    fn times(self, scale: f64) -> Self {
        Self {
            value: self.value * scale,
            ..self
        }
    }
}

/// How a link's force depends on its stretch.
#[derive(Clone, Copy, Debug)]
pub(super) enum Law {
    Rigid,
    Elastic(Stiffness),
    /// Carries nothing, like slack that is not taken up.
    Free,
}

impl Law {
    pub fn is_rigid(self) -> bool {
        matches!(self, Self::Rigid)
    }

    pub fn stiffness(self) -> Option<Stiffness> {
        match self {
            Self::Elastic(stiffness) => Some(stiffness),
            Self::Rigid | Self::Free => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub from: End,
    pub to: End,
    pub law: Law,
    pub offset: f64,
    /// Free stretch either way before the law applies.
    pub slack: f64,
}

impl Link {
    /// A link whose stretch is the rotation of `to` less that of `from`.
    pub fn between(from: usize, to: usize, law: Law) -> Self {
        Self {
            from: End::new(from, -1.0),
            to: End::new(to, 1.0),
            law,
            offset: 0.0,
            slack: 0.0,
        }
    }

    pub fn ends(&self) -> [End; 2] {
        [self.from, self.to]
    }

    /// The ends that are not on the ground.
    pub fn moving_ends(&self) -> impl Iterator<Item = End> + use<> {
        self.ends().into_iter().filter(|end| !end.is_ground())
    }

    pub fn stretch(&self, rotations: &[f64]) -> f64 {
        let [from, to] = self.ends().map(|end| {
            rotations
                .get(end.node)
                .map_or(0.0, |rotation| end.coefficient * rotation)
        });
        add_snapping(add_snapping(from, to), -self.offset)
    }
}

/// A solved network.
#[derive(Clone, Debug, Default)]
pub(super) struct Response {
    /// By node.
    pub rotations: Vec<f64>,
    /// By link.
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

/// A product in which zero times an unknown (NaN) is still zero.
pub(super) fn scaled(value: f64, by: f64) -> f64 {
    if value == 0.0 || by == 0.0 {
        0.0
    } else {
        value * by
    }
}

/// The greatest absolute value, passing over any NaN; zero if there is none.
pub(super) fn largest_size<'a>(values: impl IntoIterator<Item = &'a f64>) -> f64 {
    values
        .into_iter()
        .fold(0.0, |largest, value| largest.max(value.abs()))
}

/// Sets to zero each value that is smaller in size than `noise`.
pub(super) fn clear_noise(values: &mut [f64], noise: f64) {
    for value in values {
        if value.abs() < noise {
            *value = 0.0;
        }
    }
}

/// Solves a network that is held, finding which of its slack is taken up.
pub(super) fn solve(links: &[Link], loads: &[f64]) -> Result<Response, Failure> {
    settle_from(links, loads, &[], |links| solve_linear(links, loads))
}

/// Solves a network that is held, ignoring slack.
///
/// The method is direct: rigid links are condensed out (`rigid`), and the elastic ones are solved
/// by star-mesh elimination (`eliminate`). The work is about linear for chains, trees and ladders.
pub(super) fn solve_linear(links: &[Link], loads: &[f64]) -> Result<Response, Failure> {
    let clusters = Clusters::find(links, loads.len())?;

    let mut elimination = Elimination::new(clusters.loads_on_roots(loads), links.len());
    let mut edges = Vec::with_capacity(links.len());
    for link in links {
        let Law::Elastic(stiffness) = link.law else {
            edges.push(None);
            continue;
        };
        let referred = clusters.refer_to_roots(link);
        edges.push(Some(elimination.add_edge(
            referred.ends(),
            stiffness,
            referred.offset,
        )));
    }
    let solved = elimination.solve();

    let mut forces: Vec<_> = edges
        .iter()
        .map(|edge| edge.map_or(0.0, |edge| solved.forces[edge]))
        .collect();
    clusters.add_rigid_forces(links, loads, &mut forces);

    Ok(Response {
        rotations: clusters.all_rotations(&solved.rotations),
        forces,
    })
}
