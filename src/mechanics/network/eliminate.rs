//! Solves elastic links by removing one node at a time: the star-mesh transform, carried in forces.
//!
//! A node with one link hands its load on, which is statics. A node with two joins them in series,
//! which sums flexibilities. Stiffnesses are only ever added and multiplied, and no force is taken
//! from a difference of rotations, so a very stiff link beside a very soft one costs no digits.

use super::{End, GROUND, Response, Stiffness, scaled};
use crate::numeric::add_snapping;
use smallvec::SmallVec;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

struct Edge {
    ends: [End; 2],
    stiffness: Stiffness,
    offset: f64,
    live: bool,
}

/// An edge as a node sees it: a spring that pulls the node to `offset + gain·θ(far)`.
#[derive(Clone, Copy)]
struct Arm {
    edge: usize,
    coefficient: f64,
    far: usize,
    gain: f64,
    offset: f64,
    stiffness: Stiffness,
}

/// `values[to] += factor * values[from]`, to be done once `from` is known.
struct Transfer {
    to: usize,
    from: usize,
    factor: f64,
}

pub(super) struct Elimination {
    loads: Vec<f64>,
    edges: Vec<Edge>,
    touching: Vec<SmallVec<[u32; 4]>>,
    degrees: Vec<u32>,
    response: Response,
    force_transfers: Vec<Transfer>,
    rotation_transfers: Vec<Transfer>,
}

impl Elimination {
    pub fn new(loads: Vec<f64>, links: usize) -> Self {
        let nodes = loads.len();
        Self {
            loads,
            edges: Vec::with_capacity(2 * links),
            touching: vec![SmallVec::new(); nodes],
            degrees: vec![0; nodes],
            response: Response {
                rotations: vec![0.0; nodes],
                forces: Vec::with_capacity(2 * links),
            },
            force_transfers: Vec::with_capacity(2 * links),
            rotation_transfers: Vec::with_capacity(links),
        }
    }

    /// Gives the index of the edge's force in the response.
    pub fn add(&mut self, mut ends: [End; 2], stiffness: Stiffness, offset: f64) -> usize {
        if ends[0].0 == ends[1].0 {
            ends = [
                (ends[0].0, add_snapping(ends[0].1, ends[1].1)),
                (GROUND, 0.0),
            ];
        }
        let ends = ends.map(|end| {
            if end.0 == GROUND || end.1 == 0.0 {
                (GROUND, 0.0)
            } else {
                end
            }
        });
        let index = self.edges.len();
        let mut live = false;
        for (node, _) in ends.into_iter().filter(|(node, _)| *node != GROUND) {
            self.touching[node].push(index as u32);
            self.degrees[node] += 1;
            live = true;
        }
        self.edges.push(Edge {
            ends,
            stiffness,
            offset,
            live,
        });
        self.response.forces.push(if live {
            0.0
        } else {
            scaled(-offset, stiffness.absolute())
        });
        index
    }

    pub fn solve(mut self) -> Response {
        // Nodes whose links have unlike unknown factors wait, since statics may yet settle them.
        let waiting = |node: usize| Reverse((false, self.degrees[node], node));
        let mut queue: BinaryHeap<_> = (0..self.loads.len())
            .filter(|&node| self.degrees[node] > 0)
            .map(waiting)
            .collect();
        while let Some(Reverse((has_waited, degree, node))) = queue.pop() {
            if degree == 0 || degree != self.degrees[node] {
                continue;
            }
            let arms = self.arms(node);
            if !has_waited
                && arms
                    .iter()
                    .any(|arm| arm.stiffness.factor != arms[0].stiffness.factor)
            {
                queue.push(Reverse((true, self.degrees[node], node)));
            } else {
                self.remove(node, &arms);
            }
            if arms.len() != degree as usize || self.degrees[node] == 0 {
                queue.extend(
                    arms.iter()
                        .filter(|arm| arm.far != GROUND)
                        .map(|arm| Reverse((false, self.degrees[arm.far], arm.far))),
                );
            }
        }
        let Response { rotations, forces } = &mut self.response;
        for (values, transfers) in [
            (forces, &self.force_transfers),
            (rotations, &self.rotation_transfers),
        ] {
            for transfer in transfers.iter().rev() {
                values[transfer.to] = add_snapping(
                    values[transfer.to],
                    scaled(values[transfer.from], transfer.factor),
                );
            }
        }
        self.response
    }

    fn arm(&self, node: usize, edge: usize) -> Arm {
        let Edge {
            ends,
            stiffness,
            offset,
            ..
        } = self.edges[edge];
        let [(_, near), (far, beyond)] = if ends[0].0 == node {
            ends
        } else {
            [ends[1], ends[0]]
        };
        Arm {
            edge,
            coefficient: near,
            far,
            gain: -beyond / near,
            offset: offset / near,
            stiffness: stiffness.times(near * near),
        }
    }

    /// The node's arms, with those that lead to the same node merged.
    fn arms(&mut self, node: usize) -> SmallVec<[Arm; 4]> {
        self.touching[node].retain(|edge| self.edges[*edge as usize].live);
        let mut all: SmallVec<[Arm; 4]> = self.touching[node]
            .iter()
            .map(|&edge| self.arm(node, edge as usize))
            .collect();
        all.sort_by_key(|arm| arm.far);
        let mut merged = SmallVec::<[Arm; 4]>::new();
        for arm in all {
            match merged.last_mut() {
                Some(last) if last.far == arm.far => *last = self.merge(node, *last, arm),
                _ => merged.push(arm),
            }
        }
        merged
    }

    fn merge(&mut self, node: usize, a: Arm, b: Arm) -> Arm {
        let total = a.stiffness.plus(b.stiffness);
        let [share_a, share_b] = [a, b].map(|arm| arm.stiffness.value / total.value);
        let mean = |x: f64, y: f64| {
            if add_snapping(x, -y) == 0.0 {
                x
            } else {
                add_snapping(x * share_a, y * share_b)
            }
        };
        let edge = self.add(
            [(node, 1.0), (a.far, -mean(a.gain, b.gain))],
            total,
            mean(a.offset, b.offset),
        );
        for (arm, share) in [(a, share_a), (b, share_b)] {
            self.retire(arm.edge);
            self.force_transfers.push(Transfer {
                to: arm.edge,
                from: edge,
                factor: share / arm.coefficient,
            });
        }
        self.bypass(a, b, total);
        Arm {
            far: a.far,
            ..self.arm(node, edge)
        }
    }

    /// Adds the edge through which two arms of one node pull on each other.
    fn bypass(&mut self, a: Arm, b: Arm, total: Stiffness) {
        let stiffness = a.stiffness.times(b.stiffness.value / total.value);
        let edge = self.add(
            [(a.far, -a.gain), (b.far, b.gain)],
            stiffness,
            add_snapping(a.offset, -b.offset),
        );
        self.force_transfers.push(Transfer {
            to: a.edge,
            from: edge,
            factor: 1.0 / a.coefficient,
        });
        self.force_transfers.push(Transfer {
            to: b.edge,
            from: edge,
            factor: -1.0 / b.coefficient,
        });
    }

    fn retire(&mut self, edge: usize) {
        self.edges[edge].live = false;
        for (node, _) in self.edges[edge]
            .ends
            .into_iter()
            .filter(|(node, _)| *node != GROUND)
        {
            self.degrees[node] -= 1;
        }
    }

    fn remove(&mut self, node: usize, arms: &[Arm]) {
        let Some(total) = arms.iter().map(|arm| arm.stiffness).reduce(Stiffness::plus) else {
            return;
        };
        let load = self.loads[node];
        let mut rotation = scaled(load, 1.0 / total.absolute());
        for (index, &arm) in arms.iter().enumerate() {
            let share = if arms.len() == 1 {
                1.0
            } else {
                arm.stiffness.value / total.value
            };
            let carried = scaled(load, share);
            self.retire(arm.edge);
            self.response.forces[arm.edge] += carried / arm.coefficient;
            rotation = add_snapping(rotation, scaled(arm.offset, share));
            if arm.far != GROUND {
                self.loads[arm.far] = add_snapping(self.loads[arm.far], scaled(carried, arm.gain));
                self.rotation_transfers.push(Transfer {
                    to: node,
                    from: arm.far,
                    factor: share * arm.gain,
                });
            }
            arms[..index]
                .iter()
                .for_each(|&other| self.bypass(other, arm, total));
        }
        self.response.rotations[node] = rotation;
    }
}
