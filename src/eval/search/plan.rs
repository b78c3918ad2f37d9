//! Splits the unknowns into groups that can be searched apart, and lists what each group changes.

use crate::check::{Body, NodeId, Program, Type};
use crate::limits::COUPLED_UNKNOWNS;
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

/// Unknowns that must be searched together, because some check or equation depends on several.
#[derive(Debug, Default)]
pub(in crate::eval) struct Group {
    /// Those that `find` declares, as numbers in the program's unknowns, in the order written.
    pub finds: Vec<usize>,
    /// In the order in which they can be solved.
    pub systems: Vec<System>,
    /// The nodes that depend on the unknowns and bear on a check or an equation, in order.
    pub nodes: Vec<NodeId>,
}

/// Equations that must be solved together.
#[derive(Debug, Default)]
pub(in crate::eval) struct System {
    /// Numbers in the program's unknowns.
    pub unknowns: Vec<usize>,
    pub equations: Vec<NodeId>,
    /// The part of the group's nodes that the equations need.
    pub nodes: Vec<NodeId>,
}

impl Group {
    /// Those of its `find` lines, and then those of its systems.
    pub fn unknowns(&self) -> impl Iterator<Item = usize> {
        let solved = self.systems.iter().flat_map(|system| &system.unknowns);
        self.finds.iter().chain(solved).copied()
    }
}

/// Some of a program's nodes.
pub(in crate::eval) struct NodeSet {
    /// By node.
    is_member: Vec<bool>,
}

impl NodeSet {
    /// Some nodes, and all that depend on them.
    pub fn downstream_of(program: &Program, roots: impl IntoIterator<Item = NodeId>) -> Self {
        let mut set = Self {
            is_member: vec![false; program.nodes.len()],
        };
        for root in roots {
            set.is_member[root.0] = true;
        }

        // A node comes after all that it needs, so one pass is enough.
        for &node in &program.order {
            if set.contains_any(&program.node(node).needs) {
                set.is_member[node.0] = true;
            }
        }
        set
    }

    pub fn contains(&self, node: NodeId) -> bool {
        self.is_member[node.0]
    }

    pub fn contains_any(&self, nodes: &[NodeId]) -> bool {
        nodes.iter().any(|&node| self.contains(node))
    }

    /// The members, in the order of evaluation.
    pub fn in_order(&self, program: &Program) -> Vec<NodeId> {
        let order = program.order.iter().copied();
        order.filter(|&node| self.contains(node)).collect()
    }
}

/// The groups of a program: the connected components of the nodes that depend on its unknowns.
/// `held` is a node that a table sets. If it is an unknown, it is not searched for.
pub(in crate::eval) fn groups(program: &Program, held: Option<NodeId>) -> Vec<Group> {
    let node_of = |unknown: usize| program.unknowns[unknown].node;
    let free: Vec<usize> = (0..program.unknowns.len())
        .filter(|&unknown| Some(node_of(unknown)) != held)
        .collect();
    if free.is_empty() {
        return Vec::new();
    }

    let varying = NodeSet::downstream_of(program, free.iter().copied().map(node_of));
    let relevant = upstream_of(program, &varying.in_order(program), |node| {
        can_constrain(program, node)
    });
    let mut components = connected_components(program, &relevant, &varying);

    // Each component with a free unknown is a group, in the order of their first unknowns.
    let mut groups: Vec<Group> = Vec::new();
    let mut group_of_component = FxHashMap::default();
    for unknown in free {
        let component = components.find_mut(node_of(unknown).0);
        let index = *group_of_component.entry(component).or_insert(groups.len());
        if index == groups.len() {
            groups.push(Group::default());
        }
        if program.unknowns[unknown].goal.is_some() {
            groups[index].finds.push(unknown);
        }
    }

    for node in relevant {
        if !matches!(program.node(node).body, Body::Unknown) {
            let index = group_of_component[&components.find_mut(node.0)];
            groups[index].nodes.push(node);
        }
    }

    for solve in &program.solves {
        let component = components.find_mut(solve.equations[0].0);
        if let Some(&index) = group_of_component.get(&component) {
            groups[index].systems.push(System {
                unknowns: solve.unknowns.clone(),
                equations: solve.equations.clone(),
                nodes: Vec::new(),
            });
        }
    }

    for group in &mut groups {
        // Ordering is slow for a large group, which the search refuses anyway.
        if group.unknowns().count() <= COUPLED_UNKNOWNS {
            order_systems(program, group);
        }
    }
    groups
}

/// Whether a node can limit an unknown: by a check, by an equation, or by being impossible to
/// build. A value that only feeds a `show` limits nothing, even if it cannot be worked out.
fn can_constrain(program: &Program, node: NodeId) -> bool {
    let node = program.node(node);
    let is_a_value = matches!(node.body, Body::Let(_) | Body::Property(_) | Body::Unknown);
    !is_a_value || matches!(node.ty, Type::Section(..))
}

/// Of some nodes in the order of evaluation, the roots and those that the roots need.
fn upstream_of(
    program: &Program,
    nodes: &[NodeId],
    is_root: impl Fn(NodeId) -> bool,
) -> Vec<NodeId> {
    let mut needed = FxHashSet::default();
    let mut upstream = Vec::new();
    for &node in nodes.iter().rev() {
        if is_root(node) || needed.contains(&node) {
            needed.extend(program.node(node).needs.iter().copied());
            upstream.push(node);
        }
    }

    upstream.reverse();
    upstream
}

/// Joins each of some nodes to the varying nodes that it needs, and the unknowns and equations of
/// each `solve` to one another.
fn connected_components(
    program: &Program,
    nodes: &[NodeId],
    varying: &NodeSet,
) -> UnionFind<usize> {
    let mut components = UnionFind::new(program.nodes.len());
    for &node in nodes {
        for &need in &program.node(node).needs {
            if varying.contains(need) {
                components.union(node.0, need.0);
            }
        }
    }

    for solve in &program.solves {
        let first_equation = solve.equations[0];
        for &unknown in &solve.unknowns {
            components.union(first_equation.0, program.unknowns[unknown].node.0);
        }
        for equation in &solve.equations {
            components.union(first_equation.0, equation.0);
        }
    }
    components
}

/// Sorts a group's systems so that each needs only the unknowns of those before it. When none of
/// those left can go next, they are merged into one.
fn order_systems(program: &Program, group: &mut Group) {
    let mut waiting = std::mem::take(&mut group.systems);
    for system in &mut waiting {
        system.nodes = nodes_needed(program, group, system);
    }

    while let Some(index) = next_independent(program, &waiting) {
        group.systems.push(waiting.remove(index));
    }
    if waiting.is_empty() {
        return;
    }

    let mut merged = System::default();
    for system in waiting {
        merged.unknowns.extend(system.unknowns);
        merged.equations.extend(system.equations);
    }
    merged.nodes = nodes_needed(program, group, &merged);
    group.systems.push(merged);
}

fn nodes_needed(program: &Program, group: &Group, system: &System) -> Vec<NodeId> {
    upstream_of(program, &group.nodes, |node| {
        system.equations.contains(&node)
    })
}

/// The first of some systems that needs no unknown of the others.
fn next_independent(program: &Program, systems: &[System]) -> Option<usize> {
    (0..systems.len()).find(|&index| {
        let mut others = (0..systems.len()).filter(|&other| other != index);
        !others.any(|other| depends_on(program, &systems[index], &systems[other]))
    })
}

/// Whether one system's equations need an unknown of another.
fn depends_on(program: &Program, system: &System, other: &System) -> bool {
    other.unknowns.iter().any(|&unknown| {
        let unknown_node = program.unknowns[unknown].node;
        let needs_it = |&node: &NodeId| program.node(node).needs.contains(&unknown_node);
        system.nodes.iter().any(needs_it)
    })
}
