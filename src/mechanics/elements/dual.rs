//! The same torsion problem solved two ways, whose energies lie on either side of the truth.
//!
//! With the body's weight w and twist strain g, the true flux is both w(∇u + g) and the curl of
//! some φ.
//!
//! - The displacement u minimises ∫ w|∇u + g|². On a mesh it is too stiff, and gives too much.
//! - The stress function φ, constant along each free surface, maximises ∫ 2g·curl φ - |∇φ|²/w. On a
//!   mesh it is too soft, and gives too little.
//!
//! By the hypercircle theorem of Prager and Synge, the gap between the two is exactly the integral
//! of the squared difference of their fluxes, over w. So the gap also says where to refine.

use super::Estimate;
use super::basis::{self, Matrix, NODES, Nodal, SLOPE_PRODUCTS, Shapes};
use super::element::Element;
use super::region::{Body, Region, Role};
use super::space::Space;
use super::sparse::{self, HELD};
use crate::mechanics::geometry::{Point, left_of};
use crate::parallel::map_chunks;

/// Fewer elements than this are solved faster than a thread starts.
const WORTH_A_THREAD: usize = 200;

/// Both solutions on one mesh, as their values at each node.
#[derive(Debug)]
pub(super) struct DualSolution {
    pub space: Space,
    displacement: Vec<f64>,
    stress_function: Vec<f64>,
}

/// Bounds on twice the strain energy.
pub(super) struct EnergyBounds {
    pub lower: f64,
    pub upper: f64,
    /// Each element's part of the gap between them.
    pub gaps: Vec<f64>,
}

impl EnergyBounds {
    /// The middle of the bounds, with an error that reaches to both.
    pub fn estimate(&self) -> Estimate {
        let middle = 0.5 * (self.upper + self.lower);
        Estimate {
            value: middle,
            error: 0.5 * (self.upper - self.lower).abs() / middle,
        }
    }
}

impl DualSolution {
    /// Gives nothing if either set of equations is not positive definite.
    pub fn solve(region: &Region, space: Space) -> Option<Self> {
        let threads = if space.elements.len() < WORTH_A_THREAD {
            1
        } else {
            2
        };
        let unknowns = [Unknown::Displacement, Unknown::StressFunction];
        let chunks = map_chunks(&unknowns, threads, |chunk| {
            let fields = chunk.iter().map(|unknown| unknown.solve(region, &space));
            fields.collect::<Option<Vec<_>>>()
        });

        let mut fields = Vec::new();
        for chunk in chunks {
            fields.extend(chunk?);
        }
        let [displacement, stress_function] = fields.try_into().ok()?;
        Some(Self {
            space,
            displacement,
            stress_function,
        })
    }

    /// Both solutions within one element.
    pub fn on_element(&self, index: usize) -> ElementSolution<'_> {
        let nodes = &self.space.nodes[index];
        ElementSolution {
            body: self.space.body,
            element: &self.space.elements[index],
            displacement: nodes.map(|node| self.displacement[node]),
            stress_function: nodes.map(|node| self.stress_function[node]),
        }
    }

    /// Integrates both energies afresh from the fields, so that rounding in the solver can only
    /// widen the bounds. Gives nothing if an element is inside out, or a bound is not finite.
    pub fn energy_bounds(&self) -> Option<EnergyBounds> {
        let body = self.space.body;
        let mut lower = 0.0;
        let mut upper = 0.0;
        let mut gaps = Vec::with_capacity(self.space.elements.len());

        for (index, element) in self.space.elements.iter().enumerate() {
            let solution = self.on_element(index);
            let mut gap = 0.0;
            for shapes in element.rule() {
                let Fluxes {
                    at,
                    jacobian,
                    stiff,
                    soft,
                } = solution.fluxes(shapes);
                let area = shapes.weight * jacobian;
                if area <= 0.0 {
                    return None;
                }

                let compliance = 1.0 / body.weight(at);
                let work = body.twist_strain(at).dot(&soft);
                upper += area * stiff.norm_squared() * compliance;
                lower += area * (2.0 * work - soft.norm_squared() * compliance);
                gap += area * (stiff - soft).norm_squared() * compliance;
            }
            gaps.push(gap);
        }

        if !lower.is_finite() || !upper.is_finite() {
            return None;
        }
        Some(EnergyBounds { lower, upper, gaps })
    }
}

/// Both solutions within one element, as their values at its nodes.
pub(super) struct ElementSolution<'a> {
    body: Body,
    element: &'a Element,
    displacement: Nodal,
    stress_function: Nodal,
}

/// The flux at one point, by each solution.
pub(super) struct Fluxes {
    pub at: Point,
    /// The element's Jacobian determinant there.
    pub jacobian: f64,
    /// From the displacement: w(∇u + g).
    pub stiff: Point,
    /// From the stress function: curl φ.
    pub soft: Point,
}

impl ElementSolution<'_> {
    /// The fluxes at the point where these shape functions were tabulated.
    pub fn fluxes(&self, shapes: &Shapes) -> Fluxes {
        let point = self.element.point(shapes);
        let strain = point.gradient(shapes, &self.displacement) + self.body.twist_strain(point.at);
        Fluxes {
            at: point.at,
            jacobian: point.jacobian,
            stiff: strain * self.body.weight(point.at),
            soft: -left_of(point.gradient(shapes, &self.stress_function)),
        }
    }
}

/// The field that is solved for.
#[derive(Clone, Copy, PartialEq)]
enum Unknown {
    Displacement,
    StressFunction,
}

/// Which equation each node's value is found from.
struct Equations {
    /// A node whose value is zero has [`HELD`].
    of_node: Vec<usize>,
    count: usize,
}

/// The dot products of the gradients of an element's two axes, times the field's coefficient and
/// the Jacobian determinant. They turn products of slopes into energy.
struct Metric {
    first: f64,
    mixed: f64,
    second: f64,
}

impl Unknown {
    /// Finds the field's value at each node, by the Galerkin method.
    fn solve(self, region: &Region, space: &Space) -> Option<Vec<f64>> {
        let equations = self.equations(region, space);
        let element_equations: Vec<_> = space
            .nodes
            .iter()
            .map(|nodes| nodes.map(|node| equations.of_node[node]))
            .collect();

        let mut loads = vec![0.0; equations.count];
        for (element, numbers) in space.elements.iter().zip(&element_equations) {
            for (&equation, load) in numbers.iter().zip(self.loads(region.body, element)) {
                if equation != HELD {
                    loads[equation] += load;
                }
            }
        }

        let stiffness = |index: usize| self.stiffness(region.body, &space.elements[index]);
        let values = sparse::solve(&element_equations, stiffness, loads)?;

        let value_of = |&equation: &usize| match equation {
            HELD => 0.0,
            _ => values[equation],
        };
        Some(equations.of_node.iter().map(value_of).collect())
    }

    /// Numbers the equations. Each free node has its own, in the order of the nodes. Group 0 is
    /// held at zero, and each other group of tied nodes shares one equation, after all the rest.
    fn equations(self, region: &Region, space: &Space) -> Equations {
        let groups = self.tied_groups(region, space);
        let free_count = groups.iter().filter(|group| group.is_none()).count();
        let last_group = groups.iter().flatten().copied().max().unwrap_or(0);

        let mut of_node = Vec::with_capacity(groups.len());
        let mut next_free = 0;
        for group in groups {
            match group {
                None => {
                    of_node.push(next_free);
                    next_free += 1;
                }
                Some(0) => of_node.push(HELD),
                Some(group) => of_node.push(free_count + group - 1),
            }
        }

        Equations {
            of_node,
            count: free_count + last_group,
        }
    }

    /// The boundary conditions: for each node, the group of nodes, if any, whose value it shares.
    fn tied_groups(self, region: &Region, space: &Space) -> Vec<Option<usize>> {
        let mut groups = vec![None; space.node_count];
        for (element, triangle) in space.mesh.triangles.iter().enumerate() {
            for (side, border) in triangle.borders() {
                let group = match (self, region.borders[border].role) {
                    (Self::Displacement, Role::End) => 0,
                    (Self::StressFunction, Role::Surface(surface)) => surface,
                    (Self::Displacement, Role::Surface(_)) | (Self::StressFunction, Role::End) => {
                        continue;
                    }
                };
                for node in space.along(element, side) {
                    groups[node] = Some(group);
                }
            }
        }

        // Warping is settled only to within a constant, so one node is held.
        if self == Self::Displacement && region.body == Body::Prism {
            groups[space.node_count - 1] = Some(0);
        }
        groups
    }

    /// An element's load vector: -∫ wg·∇N for the displacement, and ∫ g·curl N for the stress
    /// function, for each shape function N.
    fn loads(self, body: Body, element: &Element) -> Nodal {
        let mut loads = [0.0; NODES];
        for shapes in element.rule() {
            let point = element.point(shapes);
            let strain = body.twist_strain(point.at) * (shapes.weight * point.jacobian);
            let source = match self {
                Self::Displacement => -strain * body.weight(point.at),
                Self::StressFunction => left_of(strain),
            };

            let [along_first, along_second] = point.gradients.map(|axis| axis.dot(&source));
            let [first, second] = &shapes.slopes;
            for (node, load) in loads.iter_mut().enumerate() {
                *load += along_first * first[node] + along_second * second[node];
            }
        }
        loads
    }

    /// An element's stiffness matrix: ∫ c∇Nᵢ·∇Nⱼ, where the coefficient c is w for the displacement
    /// and 1/w for the stress function.
    fn stiffness(self, body: Body, element: &Element) -> Matrix {
        // A plain element has one metric throughout, so the tabulated integrals serve.
        if element.is_plain() {
            let metric = self.metric(body, element, &element.rule()[0]);
            let products = &*SLOPE_PRODUCTS;
            return basis::matrix(|i, j| {
                metric.first * products.first[i][j]
                    + metric.mixed * products.mixed[i][j]
                    + metric.second * products.second[i][j]
            });
        }

        let rule = element.rule();
        let metrics: Vec<Metric> = rule
            .iter()
            .map(|shapes| self.metric(body, element, shapes).times(shapes.weight))
            .collect();

        // The matrix is symmetric, so each row is summed only a little past its diagonal.
        let mut matrix = [[0.0; NODES]; NODES];
        for (i, row) in matrix.iter_mut().enumerate() {
            match i {
                0..4 => row[..4].copy_from_slice(&row_start::<4>(i, rule, &metrics)),
                4..8 => row[..8].copy_from_slice(&row_start::<8>(i, rule, &metrics)),
                8..12 => row[..12].copy_from_slice(&row_start::<12>(i, rule, &metrics)),
                _ => *row = row_start::<NODES>(i, rule, &metrics),
            }
        }
        basis::matrix(|i, j| matrix[i.max(j)][i.min(j)])
    }

    fn metric(self, body: Body, element: &Element, shapes: &Shapes) -> Metric {
        let point = element.point(shapes);
        let [first, second] = point.gradients;
        let unscaled = Metric {
            first: first.dot(&first),
            mixed: first.dot(&second),
            second: second.dot(&second),
        };

        match self {
            Self::Displacement => unscaled.times(point.jacobian * body.weight(point.at)),
            Self::StressFunction => unscaled.times(point.jacobian / body.weight(point.at)),
        }
    }
}

/// The first entries of one row of a stiffness matrix, from the weighted metric at each point of a
/// rule. Their number is a constant so that the sums stay in registers.
fn row_start<const LENGTH: usize>(i: usize, rule: &[Shapes], metrics: &[Metric]) -> [f64; LENGTH] {
    let mut row = [0.0; LENGTH];
    for (shapes, metric) in rule.iter().zip(metrics) {
        let [first, second] = &shapes.slopes;
        let along_first = metric.first * first[i] + metric.mixed * second[i];
        let along_second = metric.mixed * first[i] + metric.second * second[i];
        for (j, entry) in row.iter_mut().enumerate() {
            *entry += along_first * first[j] + along_second * second[j];
        }
    }
    row
}

impl Metric {
    fn times(self, factor: f64) -> Self {
        Self {
            first: self.first * factor,
            mixed: self.mixed * factor,
            second: self.second * factor,
        }
    }
}
