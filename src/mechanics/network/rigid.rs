//! Nodes that rigid links tie together turn as one, and statics gives those links' forces.
//!
//! This is master-slave elimination of constraints. A breadth-first search finds a spanning tree of
//! each cluster, and every node's rotation is written in terms of the root's. No large stiffness
//! stands in for a rigid link, so the constraints hold to rounding.

use super::{End, Failure, GROUND, Link, scaled};
use crate::numeric::add_snapping;
use smallvec::SmallVec;

/// A node's rotation is `gain` times its root's, plus `offset`.
#[derive(Clone, Copy)]
struct Tie {
    root: usize,
    gain: f64,
    offset: f64,
}

const STILL: Tie = Tie {
    root: GROUND,
    gain: 0.0,
    offset: 0.0,
};

/// A node of a spanning tree, with the link to its parent.
struct Branch {
    node: usize,
    link: usize,
}

/// A loop of gears whose ratios disagree, which holds its cluster still.
struct Lock {
    link: usize,
    /// The link's stretch per rotation of the cluster.
    leverage: f64,
    /// The cluster's nodes, each with the gain that it would have without the lock.
    members: Vec<End>,
}

pub(super) struct Clusters {
    /// By node.
    ties: Vec<Tie>,
    /// The spanning trees, with parents before their children.
    branches: Vec<Branch>,
    locks: Vec<Lock>,
    /// Links that close a loop and constrain nothing further.
    redundant: Vec<usize>,
}

/// The state of the search along rigid links. The ground takes the slot after the last node.
struct Search {
    /// By slot: the rigid links there.
    touching: Vec<SmallVec<[usize; 2]>>,
    /// By slot.
    is_reached: Vec<bool>,
    /// By link.
    is_followed: Vec<bool>,
}

impl Search {
    fn new(links: &[Link], node_count: usize) -> Self {
        let mut search = Self {
            touching: vec![SmallVec::new(); node_count + 1],
            is_reached: vec![false; node_count + 1],
            is_followed: vec![false; links.len()],
        };

        for (index, link) in links.iter().enumerate() {
            if link.law.is_rigid() {
                for end in link.ends() {
                    let slot = search.slot(end.node);
                    search.touching[slot].push(index);
                }
            }
        }
        search
    }

    fn slot(&self, node: usize) -> usize {
        node.min(self.touching.len() - 1)
    }
}

impl Clusters {
    pub fn find(links: &[Link], node_count: usize) -> Result<Self, Failure> {
        let untied = |root| Tie {
            root,
            gain: 1.0,
            offset: 0.0,
        };
        let mut clusters = Self {
            ties: (0..node_count).map(untied).collect(),
            branches: Vec::new(),
            locks: Vec::new(),
            redundant: Vec::new(),
        };

        // The ground goes first, so that it is the root of whatever is tied to it.
        let mut search = Search::new(links, node_count);
        for root in std::iter::once(GROUND).chain(0..node_count) {
            let slot = search.slot(root);
            if !search.touching[slot].is_empty() && !search.is_reached[slot] {
                search.is_reached[slot] = true;
                clusters.grow(root, links, &mut search)?;
            }
        }
        Ok(clusters)
    }

    /// Ties to a root every node that rigid links lead to from it.
    fn grow(&mut self, root: usize, links: &[Link], search: &mut Search) -> Result<(), Failure> {
        let mut members = SmallVec::<[usize; 8]>::from_slice(&[root]);
        let mut closing_links = Vec::new();

        let mut visited = 0;
        while let Some(&node) = members.get(visited) {
            visited += 1;
            for &index in &search.touching[search.slot(node)] {
                if search.is_followed[index] {
                    continue;
                }
                search.is_followed[index] = true;

                let link = &links[index];
                let [near, far] = ends_seen_from(link, node);
                let far_slot = search.slot(far.node);
                if search.is_reached[far_slot] {
                    closing_links.push(index);
                    continue;
                }
                search.is_reached[far_slot] = true;

                // A rigid link has no stretch, which gives the far rotation from the near one.
                let parent = self.tie(node);
                let offset = add_snapping(link.offset, -near.coefficient * parent.offset);
                self.ties[far.node] = Tie {
                    root,
                    gain: -near.coefficient * parent.gain / far.coefficient,
                    offset: offset / far.coefficient,
                };
                self.branches.push(Branch {
                    node: far.node,
                    link: index,
                });
                members.push(far.node);
            }
        }

        for index in closing_links {
            self.close_loop(index, &links[index], &members)?;
        }
        Ok(())
    }

    /// Takes in a link between two members of one cluster. It locks the cluster, is redundant, or
    /// conflicts with the others.
    fn close_loop(&mut self, index: usize, link: &Link, members: &[usize]) -> Result<(), Failure> {
        let referred = self.refer_to_roots(link);
        let leverage = add_snapping(referred.from.coefficient, referred.to.coefficient);
        if leverage == 0.0 {
            if referred.offset != 0.0 {
                return Err(Failure::Conflict(index));
            }
            self.redundant.push(index);
            return Ok(());
        }

        let with_gain = |&node: &usize| End::new(node, self.ties[node].gain);
        self.locks.push(Lock {
            link: index,
            leverage,
            members: members.iter().map(with_gain).collect(),
        });
        for &node in members {
            let tie = self.ties[node];
            let offset = add_snapping(tie.offset, tie.gain * referred.offset / leverage);
            self.ties[node] = Tie { offset, ..STILL };
        }
        Ok(())
    }

    fn tie(&self, node: usize) -> Tie {
        self.ties.get(node).copied().unwrap_or(STILL)
    }

    /// The same link, with its stretch written in terms of the roots' rotations.
    pub fn refer_to_roots(&self, link: &Link) -> Link {
        let from = self.tie(link.from.node);
        let to = self.tie(link.to.node);
        let stretch_of_offsets = add_snapping(
            link.from.coefficient * from.offset,
            link.to.coefficient * to.offset,
        );

        Link {
            from: End::new(from.root, link.from.coefficient * from.gain),
            to: End::new(to.root, link.to.coefficient * to.gain),
            offset: add_snapping(link.offset, -stretch_of_offsets),
            ..*link
        }
    }

    /// The loads moved to the roots, by virtual work.
    pub fn loads_on_roots(&self, loads: &[f64]) -> Vec<f64> {
        let mut on_roots = vec![0.0; loads.len()];
        for (tie, load) in self.ties.iter().zip(loads) {
            if tie.root != GROUND {
                on_roots[tie.root] = add_snapping(on_roots[tie.root], tie.gain * load);
            }
        }
        on_roots
    }

    /// Every node's rotation, from those of the roots.
    pub fn all_rotations(&self, of_roots: &[f64]) -> Vec<f64> {
        let rotation = |tie: &Tie| {
            let with_root = of_roots.get(tie.root).map_or(0.0, |root| tie.gain * root);
            add_snapping(tie.offset, with_root)
        };
        self.ties.iter().map(rotation).collect()
    }

    /// Fills in the rigid links' forces, given the others. Those on a rigid loop become NaN, since
    /// statics does not say how they share the load.
    pub fn add_rigid_forces(&self, links: &[Link], loads: &[f64], forces: &mut [f64]) {
        self.balance(links, loads.to_vec(), forces);
        if self.redundant.is_empty() {
            return;
        }

        // Put arbitrary forces, which cannot cancel, in the redundant links. With no load, they
        // reach exactly the links that lie on a loop.
        let mut probes = vec![0.0; links.len()];
        for &index in &self.redundant {
            probes[index] = 2.0 + (index as f64).sin();
        }
        self.balance(links, vec![0.0; loads.len()], &mut probes);

        for (force, probe) in forces.iter_mut().zip(probes) {
            if probe != 0.0 {
                *force = f64::NAN;
            }
        }
    }

    /// Sets the forces of the locks and the trees' links so that every node is in equilibrium.
    fn balance(&self, links: &[Link], mut unbalanced: Vec<f64>, forces: &mut [f64]) {
        for (link, &force) in links.iter().zip(&*forces) {
            carry(&mut unbalanced, link, force);
        }

        // By virtual work, a lock takes whatever would turn its cluster.
        for lock in &self.locks {
            let work = lock.members.iter().fold(0.0, |work, member| {
                add_snapping(work, member.coefficient * unbalanced[member.node])
            });
            forces[lock.link] = work / lock.leverage;
            carry(&mut unbalanced, &links[lock.link], forces[lock.link]);
        }

        // From the leaves inward, each node hands what is left to its parent.
        for branch in self.branches.iter().rev() {
            let link = &links[branch.link];
            let [near, _] = ends_seen_from(link, branch.node);
            forces[branch.link] = unbalanced[branch.node] / near.coefficient;
            carry(&mut unbalanced, link, forces[branch.link]);
        }
    }
}

/// Takes what a link carries off the loads at its ends.
fn carry(unbalanced: &mut [f64], link: &Link, force: f64) {
    for end in link.moving_ends() {
        unbalanced[end.node] = add_snapping(unbalanced[end.node], -scaled(force, end.coefficient));
    }
}

/// The end at a node, then the other.
fn ends_seen_from(link: &Link, node: usize) -> [End; 2] {
    if link.from.node == node {
        [link.from, link.to]
    } else {
        [link.to, link.from]
    }
}
