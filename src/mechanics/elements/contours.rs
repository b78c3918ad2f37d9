//! The stress field as contours, for drawing.

use super::Solved;
use super::basis::{AT_NODES, facets};
use super::dual::DualSolution;
use crate::mechanics::geometry::Point;
use itertools::Itertools;
use std::collections::BTreeMap;

/// The stress over a region, taken as linear on the small triangles between the nodes.
pub(crate) struct Field {
    nodes: Vec<Node>,
    /// The nodes at the corners of each small triangle, anticlockwise.
    facets: Vec<[usize; 3]>,
    /// The steps along the border, with the material on the left.
    rim: Vec<Step>,
}

#[derive(Clone, Copy, Default)]
struct Node {
    at: Point,
    stress: f64,
}

/// A step from one node to a neighbour.
#[derive(Clone, Copy)]
struct Step {
    from: usize,
    to: usize,
}

/// A point on a contour: where it crosses the line between two nodes, or one node named twice.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Stop {
    first: usize,
    second: usize,
}

impl Stop {
    /// The same stop, whichever way round the nodes are given.
    fn between(a: usize, b: usize) -> Self {
        Self {
            first: a.min(b),
            second: a.max(b),
        }
    }
}

impl Solved {
    /// The stress field of the displacement solution.
    pub fn field(&self) -> Field {
        let space = &self.solution.space;

        let pattern = facets();
        let mut facets = Vec::new();
        for nodes in &space.nodes {
            facets.extend(pattern.iter().map(|facet| facet.map(|own| nodes[own])));
        }

        let mut rim = Vec::new();
        for (element, triangle) in space.mesh.triangles.iter().enumerate() {
            for (side, _) in triangle.borders() {
                let neighbours = space.along(element, side).tuple_windows();
                rim.extend(neighbours.map(|(from, to)| Step { from, to }));
            }
        }

        Field {
            nodes: averaged_nodes(&self.solution),
            facets,
            rim,
        }
    }
}

/// The stress jumps a little from one element to the next, so a node takes the mean of its
/// elements' values.
fn averaged_nodes(solution: &DualSolution) -> Vec<Node> {
    /// On a shaft's axis the flux and its divisor both vanish, and the stress is zero.
    const LEAST_DIVISOR: f64 = 1e-30;

    let space = &solution.space;
    let mut nodes = vec![Node::default(); space.node_count];
    let mut counts = vec![0.0; space.node_count];
    for (element, numbers) in space.nodes.iter().enumerate() {
        let fields = solution.on_element(element);
        for (&number, shapes) in numbers.iter().zip(AT_NODES.iter()) {
            let fluxes = fields.fluxes(shapes);
            let divisor = space.body.flux_per_stress(fluxes.at).max(LEAST_DIVISOR);
            nodes[number].at = fluxes.at;
            nodes[number].stress += fluxes.stiff.norm() / divisor;
            counts[number] += 1.0;
        }
    }

    for (node, count) in nodes.iter_mut().zip(counts) {
        node.stress /= count;
    }
    nodes
}

/// A facet's mean stress, and its size.
struct Patch {
    stress: f64,
    twice_area: f64,
}

impl Field {
    /// The stress that is exceeded over this part of the area.
    pub fn exceeded_over(&self, part: f64) -> f64 {
        let mut patches: Vec<_> = self.facets.iter().map(|&facet| self.patch(facet)).collect();
        patches.sort_by(|a, b| b.stress.total_cmp(&a.stress));

        let whole: f64 = patches.iter().map(|patch| patch.twice_area).sum();
        let mut remaining = part * whole;
        for patch in patches {
            remaining -= patch.twice_area;
            if remaining <= 0.0 {
                return patch.stress;
            }
        }

        // Only a part beyond the whole area comes this far. It gets the unit stress.
        1.0
    }

    fn patch(&self, facet: [usize; 3]) -> Patch {
        let [a, b, c] = facet.map(|node| self.nodes[node]);
        Patch {
            stress: (a.stress + b.stress + c.stress) / 3.0,
            twice_area: (b.at - a.at).perp(&(c.at - a.at)),
        }
    }

    /// The closed loops round wherever the stress is at least some level, by marching triangles.
    /// Each loop has the higher stress on its left.
    pub fn above(&self, level: f64) -> Vec<Vec<Point>> {
        let mut next_stops = self.contour_pieces(level);

        let mut loops = Vec::new();
        while let Some((_, mut stop)) = next_stops.pop_first() {
            let mut points = vec![self.place(stop, level)];
            while let Some(next) = next_stops.remove(&stop) {
                points.push(self.place(next, level));
                stop = next;
            }
            loops.push(points);
        }
        loops
    }

    /// The straight pieces of the loops at some level, as a map from each stop to the next.
    fn contour_pieces(&self, level: f64) -> BTreeMap<Stop, Stop> {
        let is_above = |node: usize| self.nodes[node].stress >= level;
        let mut next_stops = BTreeMap::new();

        // A contour crosses a facet from the side where the stress falls to the one where it rises.
        for &[a, b, c] in &self.facets {
            let mut falling = None;
            let mut rising = None;
            for (from, to) in [(a, b), (b, c), (c, a)] {
                if is_above(from) && !is_above(to) {
                    falling = Some(Stop::between(from, to));
                } else if !is_above(from) && is_above(to) {
                    rising = Some(Stop::between(from, to));
                }
            }
            if let (Some(falling), Some(rising)) = (falling, rising) {
                next_stops.insert(falling, rising);
            }
        }

        // Where a contour reaches the border, it follows the border to close its loop.
        for &Step { from, to } in &self.rim {
            let stop_for = |node: usize| {
                if is_above(node) {
                    Stop::between(node, node)
                } else {
                    Stop::between(from, to)
                }
            };
            if is_above(from) || is_above(to) {
                next_stops.insert(stop_for(from), stop_for(to));
            }
        }
        next_stops
    }

    /// Where a stop lies on the contour at some level.
    fn place(&self, stop: Stop, level: f64) -> Point {
        let first = self.nodes[stop.first];
        if stop.first == stop.second {
            return first.at;
        }

        let second = self.nodes[stop.second];
        let fraction = (level - first.stress) / (second.stress - first.stress);
        first.at.lerp(&second.at, fraction)
    }
}
