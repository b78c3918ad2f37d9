//! Solves elastic links by the star-mesh transform, which removes one node at a time.
//!
//! This is Gaussian elimination of the stiffness matrix in minimum-degree order (Kron reduction),
//! done on the links themselves. A node with one link hands its load on, which is statics. A node
//! with two joins them in series, which sums flexibilities.
//!
//! It assumes positive stiffnesses and a network that is held. Stiffnesses are only ever added and
//! multiplied, and no force is taken from a difference of rotations, so a very stiff link beside a
//! very soft one costs no digits.

use super::{End, GROUND, Response, Stiffness, scaled};
use crate::numeric::add_snapping;
use smallvec::SmallVec;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The end of an edge that pulls on no node.
const NO_END: End = End {
    node: GROUND,
    coefficient: 0.0,
};

/// An elastic link: one that was given, or one that stands for others that were removed.
struct Edge {
    ends: [End; 2],
    stiffness: Stiffness,
    offset: f64,
    is_live: bool,
}

/// An edge as a node sees it: a spring that pulls the node to `offset + gain·θ(far)`.
#[derive(Clone, Copy)]
struct Arm {
    edge: usize,
    /// The edge's coefficient at this node.
    coefficient: f64,
    far: usize,
    gain: f64,
    offset: f64,
    stiffness: Stiffness,
}

type Arms = SmallVec<[Arm; 4]>;

/// One step of back substitution: `values[to] += factor * values[from]`.
struct Transfer {
    to: usize,
    from: usize,
    factor: f64,
}

/// A node's place in the queue for removal. The least goes first, by the fields in order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    is_deferred: bool,
    degree: u32,
    node: usize,
}

pub(super) struct Elimination {
    loads: Vec<f64>,
    edges: Vec<Edge>,
    /// By node: its edges, some of which may have been retired.
    touching: Vec<SmallVec<[u32; 4]>>,
    /// By node: how many live edges it has.
    degrees: Vec<u32>,
    /// The parts of the answer that are known before back substitution.
    response: Response,
    force_transfers: Vec<Transfer>,
    rotation_transfers: Vec<Transfer>,
}

impl Elimination {
    pub fn new(loads: Vec<f64>, link_count: usize) -> Self {
        let node_count = loads.len();
        Self {
            loads,
            edges: Vec::with_capacity(2 * link_count),
            touching: vec![SmallVec::new(); node_count],
            degrees: vec![0; node_count],
            response: Response {
                rotations: vec![0.0; node_count],
                forces: Vec::with_capacity(2 * link_count),
            },
            force_transfers: Vec::with_capacity(2 * link_count),
            rotation_transfers: Vec::with_capacity(link_count),
        }
    }

    /// Adds an edge, and gives the index of its force in the response.
    pub fn add_edge(&mut self, ends: [End; 2], stiffness: Stiffness, offset: f64) -> usize {
        let ends = simplified(ends);
        let index = self.edges.len();

        let mut is_live = false;
        for end in ends {
            if !end.is_ground() {
                self.touching[end.node].push(index as u32);
                self.degrees[end.node] += 1;
                is_live = true;
            }
        }
        self.edges.push(Edge {
            ends,
            stiffness,
            offset,
            is_live,
        });

        // An edge that is held at both ends is stretched by its offset alone.
        let force = if is_live {
            0.0
        } else {
            scaled(-offset, stiffness.absolute())
        };
        self.response.forces.push(force);
        index
    }

    pub fn solve(mut self) -> Response {
        self.remove_all_nodes();

        back_substitute(&mut self.response.forces, &self.force_transfers);
        back_substitute(&mut self.response.rotations, &self.rotation_transfers);
        self.response
    }

    fn remove_all_nodes(&mut self) {
        let mut queue: BinaryHeap<_> = (0..self.loads.len())
            .filter(|&node| self.degrees[node] > 0)
            .map(|node| Reverse(self.candidate(node)))
            .collect();

        while let Some(Reverse(candidate)) = queue.pop() {
            let node = candidate.node;
            let is_stale = candidate.degree == 0 || candidate.degree != self.degrees[node];
            if is_stale {
                continue;
            }

            // A node whose links have unlike unknown factors waits: statics may yet settle them.
            let arms = self.merged_arms(node);
            let has_unlike_factors = arms
                .iter()
                .any(|arm| arm.stiffness.factor != arms[0].stiffness.factor);
            if has_unlike_factors && !candidate.is_deferred {
                queue.push(Reverse(Candidate {
                    is_deferred: true,
                    ..self.candidate(node)
                }));
            } else {
                self.remove_node(node, &arms);
            }

            // Merging and removal both change the degrees of the neighbours.
            let were_merged = arms.len() != candidate.degree as usize;
            if were_merged || self.degrees[node] == 0 {
                let neighbours = arms.iter().filter(|arm| arm.far != GROUND);
                queue.extend(neighbours.map(|arm| Reverse(self.candidate(arm.far))));
            }
        }
    }

    fn candidate(&self, node: usize) -> Candidate {
        Candidate {
            is_deferred: false,
            degree: self.degrees[node],
            node,
        }
    }

    fn arm(&self, node: usize, index: usize) -> Arm {
        let edge = &self.edges[index];
        let [mut near, mut far] = edge.ends;
        if near.node != node {
            std::mem::swap(&mut near, &mut far);
        }

        Arm {
            edge: index,
            coefficient: near.coefficient,
            far: far.node,
            gain: -far.coefficient / near.coefficient,
            offset: edge.offset / near.coefficient,
            stiffness: edge.stiffness.times(near.coefficient * near.coefficient),
        }
    }

    /// The node's arms, after merging those that lead to the same node.
    fn merged_arms(&mut self, node: usize) -> Arms {
        self.touching[node].retain(|edge| self.edges[*edge as usize].is_live);
        let mut arms: Arms = self.touching[node]
            .iter()
            .map(|&edge| self.arm(node, edge as usize))
            .collect();
        arms.sort_by_key(|arm| arm.far);

        let mut merged = Arms::new();
        for arm in arms {
            if let Some(last) = merged.last_mut()
                && last.far == arm.far
            {
                *last = self.merge_parallel(node, *last, arm);
            } else {
                merged.push(arm);
            }
        }
        merged
    }

    /// Replaces two arms that lead to the same node by one, whose force they share by stiffness.
    fn merge_parallel(&mut self, node: usize, a: Arm, b: Arm) -> Arm {
        let total = a.stiffness.plus(b.stiffness);
        let share_a = a.stiffness.value / total.value;
        let share_b = b.stiffness.value / total.value;
        // Equal values have a known mean even where the shares are unknown.
        let mean = |of_a: f64, of_b: f64| {
            if add_snapping(of_a, -of_b) == 0.0 {
                of_a
            } else {
                add_snapping(of_a * share_a, of_b * share_b)
            }
        };

        let ends = [End::new(node, 1.0), End::new(a.far, -mean(a.gain, b.gain))];
        let edge = self.add_edge(ends, total, mean(a.offset, b.offset));
        for (arm, share) in [(a, share_a), (b, share_b)] {
            self.retire(arm.edge);
            self.force_transfers.push(Transfer {
                to: arm.edge,
                from: edge,
                factor: share / arm.coefficient,
            });
        }
        // If their gains or offsets differ, the two also strain against each other.
        self.add_mesh_edge(a, b, total);

        Arm {
            far: a.far,
            ..self.arm(node, edge)
        }
    }

    /// Adds the edge through which two arms of one node pull on each other. Its stiffness is the
    /// product of theirs over the node's total.
    fn add_mesh_edge(&mut self, a: Arm, b: Arm, total: Stiffness) {
        let ends = [End::new(a.far, -a.gain), End::new(b.far, b.gain)];
        let stiffness = a.stiffness.times(b.stiffness.value / total.value);
        let edge = self.add_edge(ends, stiffness, add_snapping(a.offset, -b.offset));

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
        self.edges[edge].is_live = false;
        for end in self.edges[edge].ends {
            if !end.is_ground() {
                self.degrees[end.node] -= 1;
            }
        }
    }

    /// Replaces the star of arms at a node by a mesh of edges between its neighbours, and hands its
    /// load on to them.
    fn remove_node(&mut self, node: usize, arms: &[Arm]) {
        let Some(total) = arms.iter().map(|arm| arm.stiffness).reduce(Stiffness::plus) else {
            return;
        };
        let load = self.loads[node];

        // The node's rotation with its neighbours held; back substitution adds their part.
        let mut rotation = scaled(load, 1.0 / total.absolute());
        for (index, &arm) in arms.iter().enumerate() {
            // A lone arm takes the whole load, even if its stiffness is unknown.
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
            for &earlier in &arms[..index] {
                self.add_mesh_edge(earlier, arm, total);
            }
        }
        self.response.rotations[node] = rotation;
    }
}

/// The same ends, with two on one node made into one, and any that has no effect made `NO_END`.
fn simplified([mut first, mut second]: [End; 2]) -> [End; 2] {
    if first.node == second.node {
        first.coefficient = add_snapping(first.coefficient, second.coefficient);
        second = NO_END;
    }

    [first, second].map(|end| {
        if end.is_ground() || end.coefficient == 0.0 {
            NO_END
        } else {
            end
        }
    })
}

/// Applies the transfers from last to first, so that each reads a value that is complete.
fn back_substitute(values: &mut [f64], transfers: &[Transfer]) {
    for transfer in transfers.iter().rev() {
        let passed = scaled(values[transfer.from], transfer.factor);
        values[transfer.to] = add_snapping(values[transfer.to], passed);
    }
}
