//! Torsion of any plane region by adaptive quartic finite elements: a bar's section, or a round shaft's profile.
//!
//! Linear elasticity, one material, and warping free. Numbers here are for the region shrunk to unit size.

mod adapt;
mod basis;
mod contours;
mod dual;
mod mesh;
mod peak;
mod region;
mod space;
mod sparse;
mod triangulate;

pub(crate) use region::{Body, Role};

use super::geometry::{Curve, Point, bounds};
use region::{Loops, Region};
use rustc_hash::FxHashMap;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

/// Shapes that agree to this part of their size are the same shape.
const GRAIN: f64 = 1.0 / (1u64 << 42) as f64;
/// Elements kept among the solutions that are remembered.
const MOST_REMEMBERED: usize = 200_000;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Estimate {
    pub value: f64,
    /// As a part of the value.
    pub error: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Peak {
    pub stress: Estimate,
    pub at: Point,
}

#[derive(Debug)]
pub(crate) struct Solved {
    /// Twice the strain energy at unit G and twist, which for a prism is J. Its error is a true bound.
    pub energy: Estimate,
    /// Absent where a sharp inside corner leaves it unbounded.
    pub peak: Option<Peak>,
    pair: dual::Pair,
}

/// A solution, and where its region lies.
#[derive(Clone, Debug)]
pub(crate) struct Placed {
    pub solved: Arc<Solved>,
    pub size: f64,
    origin: Point,
    /// The first sharp inside corner.
    pub corner: Option<Point>,
}

impl Placed {
    pub fn place(&self, point: Point) -> Point {
        self.origin + point * self.size
    }

    pub fn element_count(&self) -> usize {
        self.solved.pair.space.nodes.len()
    }
}

/// Each curve's start and sweep, in grains.
type Signature = (Body, Vec<([i64; 3], Role)>);

#[derive(Default)]
struct Memory {
    solutions: FxHashMap<Signature, Option<Arc<Solved>>>,
    elements: usize,
}

static MEMORY: LazyLock<Mutex<Memory>> = LazyLock::new(Mutex::default);

/// Nothing, if the accuracy cannot be reached within the budget. A shape is solved once, whatever its size and place.
pub(crate) fn solve(body: Body, loops: &Loops) -> Option<Placed> {
    let [low, high] = bounds(loops[0].iter().flat_map(|(curve, _)| curve.points(0.5)));
    let middle = 0.5 * (low + high);
    let origin = match body {
        Body::Prism => middle,
        Body::Revolved => Point::new(middle.x, 0.0),
    };
    let size = (high - origin).max();
    size.is_normal().then_some(())?;
    // It is the rounded shape that is solved, so an answer never depends on what was asked before.
    let round = |value: f64| (value / GRAIN).round() * GRAIN;
    let shrunk = |&(curve, role): &(Curve, Role)| {
        let [start, end] =
            [curve.start, curve.end].map(|point| ((point - origin) / size).map(round));
        (
            Curve {
                start,
                end,
                sweep: round(curve.sweep),
            },
            role,
        )
    };
    let loops: Vec<Vec<_>> = loops
        .iter()
        .map(|chain| chain.iter().map(shrunk).collect())
        .collect();
    let numbers = |(curve, role): &(Curve, Role)| {
        (
            [curve.start.x, curve.start.y, curve.sweep].map(|value| (value / GRAIN) as i64),
            *role,
        )
    };
    let (key, region) = (
        (body, loops.iter().flatten().map(numbers).collect()),
        Region::new(body, &loops),
    );
    let memory = || MEMORY.lock().unwrap_or_else(PoisonError::into_inner);
    let known = memory().solutions.get(&key).cloned();
    let solved = known.unwrap_or_else(|| {
        let solved = adapt::solve(&region).map(Arc::new);
        let mut memory = memory();
        if memory.elements > MOST_REMEMBERED {
            *memory = Memory::default();
        }
        memory.elements += region.borders.len()
            + solved
                .as_ref()
                .map_or(0, |solved| solved.pair.space.nodes.len());
        memory.solutions.insert(key, solved.clone());
        solved
    })?;
    let corner = region
        .singularities
        .first()
        .map(|corner| origin + region.borders[corner.border].curve.start * size);
    Some(Placed {
        solved,
        size,
        origin,
        corner,
    })
}
