//! Torsion of any plane region by adaptive quartic finite elements. The region is a bar's section,
//! or the profile of a round shaft.
//!
//! It assumes linear elasticity, one material and free warping. Each region is first shrunk to unit
//! size, and all numbers here are for that shrunken region.
//!
//! | Step | Module |
//! | --- | --- |
//! | Describe the borders and find the sharp corners | `region` |
//! | Make a first mesh | `triangulate`, `mesh` |
//! | Number its nodes and shape its elements | `space`, `element`, `basis` |
//! | Solve twice, for an upper and a lower bound | `dual`, `sparse` |
//! | Read the stress along the surface | `peak` |
//! | Refine and solve again until the errors are small | `adapt` |
//! | Remember the solution, and draw it | `cache`, `contours` |

mod adapt;
mod basis;
mod cache;
mod contours;
mod dual;
mod element;
mod mesh;
mod peak;
mod region;
mod space;
mod sparse;
mod triangulate;

pub(crate) use region::{Body, Role};

use super::geometry::{Curve, Point, bounds};
use region::{Loops, Region};
use std::sync::Arc;

/// A computed value, and how far it may be out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Estimate {
    pub value: f64,
    /// As a part of the value.
    pub error: f64,
}

/// The greatest stress, and where it is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Peak {
    pub stress: Estimate,
    pub at: Point,
}

/// The solution for a region of unit size.
#[derive(Debug)]
pub(crate) struct Solved {
    /// Twice the strain energy at unit G and twist, which for a prism is J. Its error is a true
    /// bound.
    pub energy: Estimate,
    /// Absent where a sharp inside corner leaves the stress unbounded.
    pub peak: Option<Peak>,
    solution: dual::DualSolution,
}

impl Solved {
    fn element_count(&self) -> usize {
        self.solution.space.elements.len()
    }
}

/// A solution, with the true place and size of its region.
#[derive(Clone, Debug)]
pub(crate) struct Placed {
    pub solved: Arc<Solved>,
    /// The true length that 1 stands for in the solution.
    pub size: f64,
    origin: Point,
    /// The true place of the first sharp inside corner.
    pub corner: Option<Point>,
}

impl Placed {
    /// The true place of a point of the solution.
    pub fn place(&self, point: Point) -> Point {
        self.origin + point * self.size
    }

    pub fn element_count(&self) -> usize {
        self.solved.element_count()
    }
}

/// Solves the region inside some loops, of which the first is the outside.
///
/// Gives nothing if the accuracy cannot be reached within the budget of elements. A shape is solved
/// only once, whatever its size and place.
pub(crate) fn solve(body: Body, loops: &Loops) -> Option<Placed> {
    /// Radians of arc between the points from which the region's size is found.
    const SIZING_STEP: f64 = 0.5;

    let outside = loops[0].iter();
    let [low, high] = bounds(outside.flat_map(|(curve, _)| curve.points(SIZING_STEP)));
    let middle = 0.5 * (low + high);
    let origin = match body {
        Body::Prism => middle,
        // A profile must keep its distance from the axis.
        Body::Revolved => Point::new(middle.x, 0.0),
    };
    let size = (high - origin).max();
    if !size.is_normal() {
        return None;
    }

    let loops = shrink(loops, origin, size);
    let region = Region::new(body, &loops);
    let solved = cache::solve_once(&loops, &region)?;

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

/// The loops moved to the origin, shrunk to unit size, and rounded as the cache rounds them.
///
/// It is the rounded shape that is solved, so an answer never depends on what was asked before.
fn shrink(loops: &Loops, origin: Point, size: f64) -> Vec<Vec<(Curve, Role)>> {
    let shrink_point = |point: Point| ((point - origin) / size).map(cache::round_to_grain);
    let shrink_curve = |&(curve, role): &(Curve, Role)| {
        let shrunk = Curve {
            start: shrink_point(curve.start),
            end: shrink_point(curve.end),
            sweep: cache::round_to_grain(curve.sweep),
        };
        (shrunk, role)
    };

    loops
        .iter()
        .map(|chain| chain.iter().map(shrink_curve).collect())
        .collect()
}
