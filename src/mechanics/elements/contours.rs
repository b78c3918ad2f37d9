//! The stress field as contours, for drawing.

use super::Solved;
use super::basis::{AT_NODES, facets};
use crate::mechanics::geometry::Point;
use itertools::Itertools;
use std::collections::BTreeMap;

/// A node, named twice; or the crossing on the line between two nodes.
type Stop = (usize, usize);

/// The stress at each node, averaged over its elements.
pub(crate) struct Field {
    nodes: Vec<(Point, f64)>,
    facets: Vec<[usize; 3]>,
    /// From node to node along the border, with the material on the left.
    rim: Vec<(usize, usize)>,
}

impl Solved {
    pub fn field(&self) -> Field {
        let (space, pattern) = (&self.pair.space, facets());
        let mut sums = vec![(Point::zeros(), 0.0, 0.0); space.node_count];
        let mut rim = Vec::new();
        for (index, (nodes, triangle)) in space.nodes.iter().zip(&space.mesh.triangles).enumerate()
        {
            let fluxes = self.pair.fluxes(index);
            for (&node, shapes) in nodes.iter().zip(AT_NODES.iter()) {
                let (spot, [flux, _]) = fluxes(shapes);
                sums[node] = (
                    spot.at,
                    sums[node].1 + flux.norm() / space.body.lever(spot.at).max(1e-30),
                    sums[node].2 + 1.0,
                );
            }
            rim.extend(
                (0..3)
                    .filter(|&side| triangle.sides[side].is_some())
                    .flat_map(|side| space.along(index, side).tuple_windows::<(_, _)>()),
            );
        }
        let facets = space
            .nodes
            .iter()
            .flat_map(|nodes| pattern.iter().map(|facet| facet.map(|own| nodes[own])))
            .collect();
        Field {
            nodes: sums
                .into_iter()
                .map(|(at, sum, count)| (at, sum / count))
                .collect(),
            facets,
            rim,
        }
    }
}

impl Field {
    /// The stress that is exceeded over this part of the area.
    pub fn exceeded_over(&self, part: f64) -> f64 {
        let piece = |facet: &[usize; 3]| {
            let [a, b, c] = facet.map(|node| self.nodes[node]);
            ((a.1 + b.1 + c.1) / 3.0, (b.0 - a.0).perp(&(c.0 - a.0)))
        };
        let pieces: Vec<_> = self
            .facets
            .iter()
            .map(piece)
            .sorted_by(|a, b| b.0.total_cmp(&a.0))
            .collect();
        let mut left = part * pieces.iter().map(|piece| piece.1).sum::<f64>();
        let passes = |piece: &&(f64, f64)| {
            left -= piece.1;
            left <= 0.0
        };
        pieces.iter().find(passes).map_or(1.0, |piece| piece.0)
    }

    /// The closed loops round wherever the stress is at least some level.
    pub fn above(&self, level: f64) -> Vec<Vec<Point>> {
        let is_in = |node: usize| self.nodes[node].1 >= level;
        let crossing = |a: usize, b: usize| (a.min(b), a.max(b));
        let mut onward = BTreeMap::<Stop, Stop>::new();
        for facet in &self.facets {
            let side = |from: bool| {
                (0..3)
                    .map(|at| (facet[at], facet[(at + 1) % 3]))
                    .find(|&(a, b)| is_in(a) == from && is_in(b) != from)
                    .map(|(a, b)| crossing(a, b))
            };
            onward.extend(side(true).zip(side(false)));
        }
        for &(a, b) in self.rim.iter().filter(|&&(a, b)| is_in(a) || is_in(b)) {
            let stop = |node: usize| {
                if is_in(node) {
                    (node, node)
                } else {
                    crossing(a, b)
                }
            };
            onward.insert(stop(a), stop(b));
        }
        let place = |(a, b): Stop| {
            let ((from, low), (to, high)) = (self.nodes[a], self.nodes[b]);
            if a == b {
                from
            } else {
                from.lerp(&to, (level - low) / (high - low))
            }
        };
        let mut loops = Vec::new();
        while let Some((_, first)) = onward.pop_first() {
            loops.push(
                std::iter::successors(Some(first), |stop| onward.remove(stop))
                    .map(place)
                    .collect(),
            );
        }
        loops
    }
}
