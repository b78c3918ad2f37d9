//! Nodes that rigid links tie together turn as one, and statics gives those links' forces.

use super::{End, Failure, GROUND, Law, Link, scaled};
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

/// A loop of gears whose ratios disagree, which holds its cluster still.
struct Lock {
    link: usize,
    /// The link's stretch per rotation of the cluster.
    leverage: f64,
    /// The cluster's nodes and gains.
    members: Vec<End>,
}

pub(super) struct Clusters {
    ties: Vec<Tie>,
    /// A spanning forest: each node with the link to its parent, parents first.
    tree: Vec<(usize, usize)>,
    locks: Vec<Lock>,
    /// Links that close a loop and add nothing to it.
    spare: Vec<usize>,
}

impl Clusters {
    pub fn find(links: &[Link], nodes: usize) -> Result<Self, Failure> {
        let ties = (0..nodes)
            .map(|root| Tie {
                root,
                gain: 1.0,
                offset: 0.0,
            })
            .collect();
        let mut clusters = Self {
            ties,
            tree: Vec::new(),
            locks: Vec::new(),
            spare: Vec::new(),
        };
        // The ground takes the last place.
        let mut touching = vec![SmallVec::<[usize; 2]>::new(); nodes + 1];
        for (index, link) in links
            .iter()
            .enumerate()
            .filter(|(_, link)| matches!(link.law, Law::Rigid))
        {
            link.ends
                .iter()
                .for_each(|&(node, _)| touching[node.min(nodes)].push(index));
        }
        let (mut reached, mut used) = (vec![false; nodes + 1], vec![false; links.len()]);
        for root in std::iter::once(GROUND).chain(0..nodes) {
            if touching[root.min(nodes)].is_empty()
                || std::mem::replace(&mut reached[root.min(nodes)], true)
            {
                continue;
            }
            let mut members = SmallVec::<[usize; 8]>::from_slice(&[root]);
            let mut closing = Vec::new();
            let mut next = 0;
            while let Some(&node) = members.get(next) {
                next += 1;
                for &index in touching[node.min(nodes)]
                    .iter()
                    .filter(|&&index| !std::mem::replace(&mut used[index], true))
                {
                    let ((_, near), (child, far)) = ends_from(&links[index], node);
                    if std::mem::replace(&mut reached[child.min(nodes)], true) {
                        closing.push(index);
                        continue;
                    }
                    let parent = clusters.tie(node);
                    let offset = add_snapping(links[index].offset, -near * parent.offset) / far;
                    clusters.ties[child] = Tie {
                        root,
                        gain: -near * parent.gain / far,
                        offset,
                    };
                    clusters.tree.push((child, index));
                    members.push(child);
                }
            }
            closing
                .into_iter()
                .try_for_each(|index| clusters.close(index, &links[index], &members))?;
        }
        Ok(clusters)
    }

    fn close(&mut self, index: usize, link: &Link, members: &[usize]) -> Result<(), Failure> {
        let ([(_, first), (_, second)], offset) = self.refer(link);
        let leverage = add_snapping(first, second);
        if leverage != 0.0 {
            self.locks.push(Lock {
                link: index,
                leverage,
                members: members
                    .iter()
                    .map(|&node| (node, self.ties[node].gain))
                    .collect(),
            });
            for &node in members {
                let tie = self.ties[node];
                self.ties[node] = Tie {
                    offset: add_snapping(tie.offset, tie.gain * offset / leverage),
                    ..STILL
                };
            }
        } else if offset == 0.0 {
            self.spare.push(index);
        } else {
            return Err(Failure::Conflict(index));
        }
        Ok(())
    }

    fn tie(&self, node: usize) -> Tie {
        self.ties.get(node).copied().unwrap_or(STILL)
    }

    /// A link's ends and offset in terms of the roots.
    pub fn refer(&self, link: &Link) -> ([End; 2], f64) {
        let ends = link
            .ends
            .map(|(node, coefficient)| (self.tie(node).root, coefficient * self.tie(node).gain));
        let [first, second] = link
            .ends
            .map(|(node, coefficient)| coefficient * self.tie(node).offset);
        (
            ends,
            add_snapping(link.offset, -add_snapping(first, second)),
        )
    }

    /// The loads moved to the roots, by virtual work.
    pub fn gather(&self, loads: &[f64]) -> Vec<f64> {
        let mut gathered = vec![0.0; loads.len()];
        for (tie, load) in self
            .ties
            .iter()
            .zip(loads)
            .filter(|(tie, _)| tie.root != GROUND)
        {
            gathered[tie.root] = add_snapping(gathered[tie.root], tie.gain * load);
        }
        gathered
    }

    /// Every node's rotation, from the roots'.
    pub fn spread(&self, roots: &[f64]) -> Vec<f64> {
        self.ties
            .iter()
            .map(|tie| {
                add_snapping(
                    tie.offset,
                    roots.get(tie.root).map_or(0.0, |root| tie.gain * root),
                )
            })
            .collect()
    }

    /// Fills in the rigid links' forces, given the others. Those on a rigid loop become NaN.
    pub fn add_rigid_forces(&self, links: &[Link], loads: &[f64], forces: &mut [f64]) {
        self.balance(links, loads.to_vec(), forces);
        if self.spare.is_empty() {
            return;
        }
        // Unrelated forces in the spare links reach exactly the links whose share is open.
        let mut probe = vec![0.0; links.len()];
        self.spare
            .iter()
            .for_each(|&index| probe[index] = 2.0 + (index as f64).sin());
        self.balance(links, vec![0.0; loads.len()], &mut probe);
        forces
            .iter_mut()
            .zip(probe)
            .filter(|(_, probe)| *probe != 0.0)
            .for_each(|(force, _)| *force = f64::NAN);
    }

    fn balance(&self, links: &[Link], mut left: Vec<f64>, forces: &mut [f64]) {
        let carry = |left: &mut [f64], link: &Link, force: f64| {
            for (node, coefficient) in link.ends.into_iter().filter(|(node, _)| *node != GROUND) {
                left[node] = add_snapping(left[node], -scaled(force, coefficient));
            }
        };
        links
            .iter()
            .zip(&*forces)
            .for_each(|(link, &force)| carry(&mut left, link, force));
        for lock in &self.locks {
            forces[lock.link] = lock.members.iter().fold(0.0, |work, &(node, gain)| {
                add_snapping(work, gain * left[node])
            }) / lock.leverage;
            carry(&mut left, &links[lock.link], forces[lock.link]);
        }
        for &(node, index) in self.tree.iter().rev() {
            forces[index] = left[node] / ends_from(&links[index], node).0.1;
            carry(&mut left, &links[index], forces[index]);
        }
    }
}

/// The end at a node, then the other.
fn ends_from(link: &Link, node: usize) -> (End, End) {
    let [first, second] = link.ends;
    if first.0 == node {
        (first, second)
    } else {
        (second, first)
    }
}
