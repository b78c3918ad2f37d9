//! A mesh's elements and nodes, numbered so that the factors of its equations stay sparse.

use super::basis::{INNER_NODES, NODES, PER_SIDE, side_node};
use super::element::Element;
use super::mesh::{Mesh, Triangle};
use super::region::Body;
use super::sparse::elimination_order;
use rustc_hash::FxHashMap;
use std::iter::once;

/// The finite element space: one quartic element on each triangle of a mesh.
#[derive(Debug)]
pub(super) struct Space {
    pub body: Body,
    pub mesh: Mesh,
    pub elements: Vec<Element>,
    /// The numbers of each element's nodes.
    pub nodes: Vec<[usize; NODES]>,
    pub node_count: usize,
}

impl Space {
    /// Numbers the nodes in the order in which they will be eliminated.
    ///
    /// The nodes inside the elements come first, since eliminating them fills in nothing (static
    /// condensation). The rest follow in order of approximate minimum degree.
    pub fn new(body: Body, mesh: Mesh) -> Option<Self> {
        let groups = Groups::new(&mesh);

        let mut node_count = INNER_NODES * mesh.triangles.len();
        let mut first_nodes = vec![0; groups.count];
        for group in elimination_order(groups.count, &groups.of_triangle)? {
            let is_vertex = group < mesh.vertices.len();
            first_nodes[group] = node_count;
            node_count += if is_vertex { 1 } else { PER_SIDE };
        }

        let mut nodes = Vec::with_capacity(mesh.triangles.len());
        let mut elements = Vec::with_capacity(mesh.triangles.len());
        for (index, triangle) in mesh.triangles.iter().enumerate() {
            let firsts = groups.of_triangle[index].map(|group| first_nodes[group]);
            nodes.push(element_nodes(index, triangle, firsts));
            elements.push(Element::new(body, &mesh, triangle));
        }

        Some(Self {
            body,
            mesh,
            elements,
            nodes,
            node_count,
        })
    }

    /// The nodes along one side of an element, in order, ends included.
    pub fn along(&self, element: usize, side: usize) -> impl Iterator<Item = usize> {
        let between = side_node(side, 0)..side_node(side, PER_SIDE);
        let own_nodes = once(side).chain(between).chain(once((side + 1) % 3));
        own_nodes.map(move |own| self.nodes[element][own])
    }
}

/// The nodes that elements share, in groups: one for each vertex, then one for each edge.
///
/// The nodes along an edge have the same neighbours, so they can be ordered as one.
struct Groups {
    /// The groups at each triangle's three corners, then along its three sides.
    of_triangle: Vec<[usize; 6]>,
    count: usize,
}

impl Groups {
    fn new(mesh: &Mesh) -> Self {
        let mut edge_groups = FxHashMap::default();
        let mut of_triangle = Vec::with_capacity(mesh.triangles.len());
        for triangle in &mesh.triangles {
            let mut groups = [0; 6];
            for side in 0..3 {
                let unused = mesh.vertices.len() + edge_groups.len();
                groups[side] = triangle.corners[side];
                groups[3 + side] = *edge_groups.entry(triangle.edge(side)).or_insert(unused);
            }
            of_triangle.push(groups);
        }

        Self {
            of_triangle,
            count: mesh.vertices.len() + edge_groups.len(),
        }
    }
}

/// The numbers of an element's nodes, given the number of the first node in each of its groups.
fn element_nodes(index: usize, triangle: &Triangle, firsts: [usize; 6]) -> [usize; NODES] {
    let mut nodes = [0; NODES];
    nodes[..3].copy_from_slice(&firsts[..3]);

    // An edge's nodes are numbered from its lower vertex, so that both its elements agree.
    for side in 0..3 {
        let runs_forward = triangle.edge(side).low == triangle.corners[side];
        for step in 0..PER_SIDE {
            let offset = if runs_forward {
                step
            } else {
                PER_SIDE - 1 - step
            };
            nodes[side_node(side, step)] = firsts[3 + side] + offset;
        }
    }

    for (offset, node) in nodes[NODES - INNER_NODES..].iter_mut().enumerate() {
        *node = INNER_NODES * index + offset;
    }
    nodes
}
