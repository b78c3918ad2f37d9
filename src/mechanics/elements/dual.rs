//! The same torsion problem solved two ways, whose energies lie on either side of the truth.
//!
//! With the body's weight w and drive g, the true flux is both w(∇u + g) and the curl of some φ. The
//! displacement u minimises ∫ w|∇u + g|², and gives too much. The stress function φ, constant along each
//! free surface, maximises ∫ 2g·curl φ - |∇φ|²/w, and gives too little. The gap is exactly the
//! squared difference of the two fluxes (Prager and Synge), so it also says where to refine.

use super::basis::{Matrix, NODES, Nodal, SLOPE_PRODUCTS, Shapes};
use super::region::{Body, Region, Role};
use super::space::{Element, Space, Spot};
use crate::mechanics::geometry::{Point, left_of};

/// Fewer elements than this are solved faster than a thread starts.
const WORTH_A_THREAD: usize = 200;
const HELD: usize = usize::MAX;

#[derive(Clone, Copy, PartialEq)]
enum Unknown {
    Displacement,
    StressFunction,
}

#[derive(Debug)]
pub(super) struct Pair {
    pub space: Space,
    /// The displacement and the stress function, at each node.
    fields: [Vec<f64>; 2],
}

pub(super) struct Bracket {
    pub lower: f64,
    pub upper: f64,
    /// Each element's part of the gap.
    pub gaps: Vec<f64>,
}

impl Pair {
    pub fn solve(region: &Region, space: Space) -> Option<Self> {
        let threads = if space.nodes.len() < WORTH_A_THREAD {
            1
        } else {
            2
        };
        let solve = |unknowns: &[Unknown]| {
            unknowns
                .iter()
                .map(|unknown| unknown.solve(region, &space))
                .collect::<Vec<_>>()
        };
        let mut fields = crate::parallel::map_chunks(
            &[Unknown::Displacement, Unknown::StressFunction],
            threads,
            solve,
        )
        .into_iter()
        .flatten();
        Some(Self {
            fields: [fields.next()??, fields.next()??],
            space,
        })
    }

    /// Gives the place, and the flux by each solution, at any points of an element.
    pub fn fluxes(&self, index: usize) -> impl Fn(&Shapes) -> (Spot, [Point; 2]) {
        let [displacement, function] = self
            .fields
            .each_ref()
            .map(|field| self.space.nodes[index].map(|node| field[node]));
        let (body, element) = (self.space.body, &self.space.elements[index]);
        move |shapes| {
            let spot = element.spot(shapes);
            let strain = spot.gradient(shapes, &displacement) + body.drive(spot.at);
            let fluxes = [
                strain * body.weight(spot.at),
                -left_of(spot.gradient(shapes, &function)),
            ];
            (spot, fluxes)
        }
    }

    /// The bounds are integrated afresh from the fields, so rounding in the solver can only widen them.
    pub fn bracket(&self) -> Option<Bracket> {
        let (body, mut bracket) = (
            self.space.body,
            Bracket {
                lower: 0.0,
                upper: 0.0,
                gaps: Vec::new(),
            },
        );
        for (index, element) in self.space.elements.iter().enumerate() {
            let (fluxes, mut gap) = (self.fluxes(index), 0.0);
            for shapes in element.rule() {
                let (spot, [stiff, soft]) = fluxes(shapes);
                let (area, compliance) =
                    (shapes.weight * spot.jacobian, 1.0 / body.weight(spot.at));
                (area > 0.0).then_some(())?;
                bracket.upper += area * stiff.norm_squared() * compliance;
                bracket.lower += area
                    * (2.0 * body.drive(spot.at).dot(&soft) - soft.norm_squared() * compliance);
                gap += area * (stiff - soft).norm_squared() * compliance;
            }
            bracket.gaps.push(gap);
        }
        (bracket.lower.is_finite() && bracket.upper.is_finite()).then_some(bracket)
    }
}

impl Unknown {
    /// Each node's equation, and how many there are. The nodes of one free surface share one, which comes last.
    fn equations(self, region: &Region, space: &Space) -> (Vec<usize>, usize) {
        let mut surfaces = vec![None; space.node_count];
        for (index, triangle) in space.mesh.triangles.iter().enumerate() {
            for (side, role) in triangle
                .sides
                .iter()
                .enumerate()
                .filter_map(|(at, side)| Some((at, region.borders[(*side)?.border].role)))
            {
                let surface = match (self, role) {
                    (Self::Displacement, Role::End) => 0,
                    (Self::StressFunction, Role::Surface(surface)) => surface,
                    _ => continue,
                };
                space
                    .along(index, side)
                    .for_each(|node| surfaces[node] = Some(surface));
            }
        }
        // Warping is settled only to within a constant.
        if self == Self::Displacement && region.body == Body::Prism {
            surfaces[space.node_count - 1] = Some(0);
        }
        let free = surfaces.iter().filter(|surface| surface.is_none()).count();
        let mut next = 0..;
        let equation = |surface: &Option<usize>| {
            surface
                .map_or_else(
                    || next.next(),
                    |surface| Some(free + surface.checked_sub(1)?),
                )
                .unwrap_or(HELD)
        };
        (
            surfaces.iter().map(equation).collect(),
            free + surfaces.iter().flatten().max().unwrap_or(&0),
        )
    }

    fn solve(self, region: &Region, space: &Space) -> Option<Vec<f64>> {
        let (equations, count) = self.equations(region, space);
        let unknowns: Vec<_> = space
            .nodes
            .iter()
            .map(|nodes| nodes.map(|node| equations[node]))
            .collect();
        let mut values = vec![0.0; count];
        for (index, unknowns) in unknowns.iter().enumerate() {
            let loads = self.loads(region.body, &space.elements[index]);
            unknowns
                .iter()
                .zip(loads)
                .filter(|(unknown, _)| **unknown != HELD)
                .for_each(|(&unknown, load)| values[unknown] += load);
        }
        super::sparse::solve(
            &unknowns,
            |index| self.stiffness(region.body, &space.elements[index]),
            &mut values,
        )?;
        Some(
            equations
                .iter()
                .map(|&equation| values.get(equation).copied().unwrap_or_default())
                .collect(),
        )
    }

    fn loads(self, body: Body, element: &Element) -> Nodal {
        let mut loads = [0.0; NODES];
        for shapes in element.rule() {
            let spot = element.spot(shapes);
            let drive = body.drive(spot.at) * (shapes.weight * spot.jacobian);
            let push = if self == Self::Displacement {
                -drive * body.weight(spot.at)
            } else {
                left_of(drive)
            };
            let [first, second] = spot.gradients.map(|gradient| gradient.dot(&push));
            (0..NODES).for_each(|node| {
                loads[node] += first * shapes.slopes[0][node] + second * shapes.slopes[1][node]
            });
        }
        loads
    }

    fn stiffness(self, body: Body, element: &Element) -> Matrix {
        let metric = |shapes: &Shapes| {
            let Spot {
                at,
                jacobian,
                gradients: [a, b],
            } = element.spot(shapes);
            let weight = if self == Self::Displacement {
                jacobian * body.weight(at)
            } else {
                jacobian / body.weight(at)
            };
            [a.dot(&a), a.dot(&b), b.dot(&b)].map(|product| product * weight)
        };
        if element.is_plain {
            let ([aa, ab, bb], [first, mixed, second]) =
                (metric(&element.rule()[0]), &*SLOPE_PRODUCTS);
            return std::array::from_fn(|i| {
                std::array::from_fn(|j| aa * first[i][j] + ab * mixed[i][j] + bb * second[i][j])
            });
        }
        let mut matrix = [[0.0; NODES]; NODES];
        for shapes in element.rule() {
            let ([aa, ab, bb], [first, second]) = (
                metric(shapes).map(|term| term * shapes.weight),
                &shapes.slopes,
            );
            for (i, row) in matrix.iter_mut().enumerate() {
                let (a, b) = (
                    aa * first[i] + ab * second[i],
                    ab * first[i] + bb * second[i],
                );
                (0..NODES).for_each(|j| row[j] += a * first[j] + b * second[j]);
            }
        }
        matrix
    }
}
