//! Splits the unknowns into groups that can be searched apart, and lists what each group changes.

use crate::check::{Body, NodeId, Program};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

#[derive(Debug, Default)]
pub(in crate::eval) struct Group {
    /// Numbers in the program's unknowns, in the order written.
    pub finds: Vec<usize>,
    /// In the order in which they can be solved.
    pub systems: Vec<System>,
    /// The nodes that depend on the unknowns and bear on a check or an equation, in order.
    pub nodes: Vec<NodeId>,
}

/// Equations that must be solved together.
#[derive(Debug, Default)]
pub(in crate::eval) struct System {
    pub unknowns: Vec<usize>,
    pub equations: Vec<NodeId>,
    /// The part of the group's nodes that the equations need.
    pub nodes: Vec<NodeId>,
}

impl Group {
    pub fn unknowns(&self) -> impl Iterator<Item = usize> {
        self.finds
            .iter()
            .chain(self.systems.iter().flat_map(|system| &system.unknowns))
            .copied()
    }
}

/// By node: whether it is one of some roots, or depends on one.
pub(in crate::eval) fn downstream(
    program: &Program,
    roots: impl IntoIterator<Item = NodeId>,
) -> Vec<bool> {
    let mut reached = vec![false; program.nodes.len()];
    roots.into_iter().for_each(|root| reached[root.0] = true);
    for &node in &program.order {
        reached[node.0] |= program.node(node).needs.iter().any(|need| reached[need.0]);
    }
    reached
}

/// The nodes, among some that are in order, which certain of them need or are.
fn upstream(program: &Program, among: &[NodeId], is_root: impl Fn(NodeId) -> bool) -> Vec<NodeId> {
    let mut wanted = rustc_hash::FxHashSet::default();
    let mut needed: Vec<_> = among
        .iter()
        .rev()
        .copied()
        .filter(|&node| {
            (is_root(node) || wanted.contains(&node)) && {
                wanted.extend(program.node(node).needs.iter().copied());
                true
            }
        })
        .collect();
    needed.reverse();
    needed
}

/// `held` is an unknown that a table sets, and that is therefore not searched for.
pub(in crate::eval) fn groups(program: &Program, held: Option<NodeId>) -> Vec<Group> {
    let free = || {
        program
            .unknowns
            .iter()
            .enumerate()
            .filter(move |(_, unknown)| Some(unknown.node) != held)
    };
    if free().next().is_none() {
        return Vec::new();
    }
    let varies = downstream(program, free().map(|(_, unknown)| unknown.node));
    let varying: Vec<_> = program
        .order
        .iter()
        .copied()
        .filter(|node| varies[node.0])
        .collect();
    // A value that only feeds a `show` limits nothing, even if it cannot be worked out.
    let is_only_a_value = |node: NodeId| {
        matches!(
            program.node(node).body,
            Body::Let(_) | Body::Property(_) | Body::Unknown
        ) && !matches!(program.node(node).ty, crate::check::Type::Section(..))
    };
    let bearing = upstream(program, &varying, |node| !is_only_a_value(node));
    let mut joined = UnionFind::new(program.nodes.len());
    for &node in &bearing {
        program
            .node(node)
            .needs
            .iter()
            .filter(|need| varies[need.0])
            .for_each(|need| _ = joined.union(node.0, need.0));
    }
    for solve in &program.solves {
        let members = solve
            .unknowns
            .iter()
            .map(|&unknown| program.unknowns[unknown].node)
            .chain(solve.equations.iter().copied());
        members.for_each(|node| _ = joined.union(solve.equations[0].0, node.0));
    }
    let mut groups: Vec<Group> = Vec::new();
    let mut places = FxHashMap::default();
    for (index, unknown) in free() {
        let place = *places
            .entry(joined.find_mut(unknown.node.0))
            .or_insert_with(|| {
                groups.push(Group::default());
                groups.len() - 1
            });
        groups[place].finds.extend(unknown.goal.map(|_| index));
    }
    for &node in bearing
        .iter()
        .filter(|&&node| !matches!(program.node(node).body, Body::Unknown))
    {
        groups[places[&joined.find_mut(node.0)]].nodes.push(node);
    }
    for solve in &program.solves {
        let Some(&place) = places.get(&joined.find_mut(solve.equations[0].0)) else {
            continue;
        };
        groups[place].systems.push(System {
            unknowns: solve.unknowns.clone(),
            equations: solve.equations.clone(),
            nodes: Vec::new(),
        });
    }
    groups
        .iter_mut()
        .filter(|group| group.unknowns().count() <= crate::limits::COUPLED_UNKNOWNS)
        .for_each(|group| order_systems(program, group));
    groups
}

/// Puts first each `solve` that needs no other's unknowns, and joins the rest into one.
fn order_systems(program: &Program, group: &mut Group) {
    let needed = |system: &System| {
        upstream(program, &group.nodes, |node| {
            system.equations.contains(&node)
        })
    };
    let mut waiting = std::mem::take(&mut group.systems);
    let mut ordered = Vec::new();
    while !waiting.is_empty() {
        let stands_alone = |index: &usize| {
            let others: Vec<_> = waiting
                .iter()
                .enumerate()
                .filter(|(other, _)| other != index)
                .flat_map(|(_, system)| &system.unknowns)
                .map(|&unknown| program.unknowns[unknown].node)
                .collect();
            needed(&waiting[*index]).iter().all(|&node| {
                program
                    .node(node)
                    .needs
                    .iter()
                    .all(|need| !others.contains(need))
            })
        };
        let mut system = match (0..waiting.len()).find(stands_alone) {
            Some(index) => waiting.remove(index),
            None => waiting
                .drain(..)
                .fold(System::default(), |mut all, system| {
                    all.unknowns.extend(system.unknowns);
                    all.equations.extend(system.equations);
                    all
                }),
        };
        system.nodes = needed(&system);
        ordered.push(system);
    }
    group.systems = ordered;
}
