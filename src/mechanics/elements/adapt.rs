//! Adaptive refinement: solve, estimate the error, mark the elements to blame, and refine them,
//! until the answer is good enough or the budget is spent.

use super::dual::{DualSolution, EnergyBounds};
use super::mesh::{Edge, Mesh};
use super::peak::{self, Reading};
use super::region::{Body, Region};
use super::space::Space;
use super::triangulate::triangulate;
use super::{Estimate, Solved};
use crate::limits::MESH_ELEMENTS;
use rustc_hash::{FxHashMap, FxHashSet};

/// The greatest distance from J to either of its bounds, as a part of J.
const ENERGY_TOLERANCE: f64 = 0.95e-4;
/// The greatest estimated error in the peak stress, as a part of it.
const STRESS_TOLERANCE: f64 = 4e-3;

const MOST_ROUNDS: usize = 40;
/// The most elements that may be solved, summed over all rounds.
const MOST_ELEMENTS_SOLVED: usize = 3 * MESH_ELEMENTS;

/// The part of the allowed gap between the bounds that is left to the sharp corners, together.
const CORNER_SHARE: f64 = 0.4;
/// The part of the allowed gap that is left to the elements that are not refined.
const UNREFINED_SHARE: f64 = 0.45;
/// A side is refined if its stress could exceed the peak by this part of the stress tolerance.
const DOUBTFUL_SHARE: f64 = 0.8;
/// An element is refined if it could disturb the peak by this part of the stress tolerance.
const POLLUTION_SHARE: f64 = 0.02;

/// How much smaller each ring of elements round a sharp corner is than the last.
const GRADING: f64 = 0.3;
/// The most rings added round one corner in one round.
const MOST_RINGS: f64 = 8.0;
/// A vertex much nearer than this to another is lost in rounding.
const LEAST_SIZE: f64 = 1e-12;

/// Solves a region to within both tolerances. Gives nothing if that cannot be done in the budget.
pub(super) fn solve(region: &Region) -> Option<Solved> {
    if !could_fit_budget(region) {
        return None;
    }

    let mut mesh = triangulate(region)?;
    let mut elements_solved = 0;
    for _ in 0..MOST_ROUNDS {
        elements_solved += mesh.triangles.len();
        if mesh.triangles.len() > MESH_ELEMENTS || elements_solved > MOST_ELEMENTS_SOLVED {
            return None;
        }

        let solution = DualSolution::solve(region, Space::new(region.body, mesh)?)?;
        let bounds = solution.energy_bounds()?;
        let energy = bounds.estimate();

        // At a sharp inside corner the stress is unbounded, so there is no peak to find.
        let readings = if region.singularities.is_empty() {
            peak::readings(region, &solution)
        } else {
            Vec::new()
        };
        let peak = peak::highest(&readings);

        let is_energy_known = energy.value > 0.0 && energy.error <= ENERGY_TOLERANCE;
        let is_peak_known = peak.is_none_or(|peak| peak.stress.error <= STRESS_TOLERANCE);
        if is_energy_known && is_peak_known {
            return Some(Solved {
                energy,
                peak,
                solution,
            });
        }

        mesh = solution.space.mesh;
        let mut refinement = Refinement::default();
        if let Some(peak) = peak {
            refinement.mark_for_stress(region.body, &mesh, &bounds, &readings, peak.stress);
        }
        if !is_energy_known {
            refinement.mark_for_energy(region, &mesh, &bounds);
        }
        refinement.apply(&mut mesh)?;
    }
    None
}

/// A thin wall takes about one element for each thickness along each side, so a region that is too
/// slender can be refused before it is meshed.
fn could_fit_budget(region: &Region) -> bool {
    let lengths = region.borders.iter().map(|border| border.curve.length());
    let perimeter: f64 = lengths.sum();
    region.thickness > 0.0 && perimeter / region.thickness < MESH_ELEMENTS as f64
}

/// The changes to make to a mesh before it is solved again.
#[derive(Default)]
struct Refinement {
    /// The edges to halve.
    edges: FxHashSet<Edge>,
    gradings: Vec<Grading>,
}

/// Rings of ever smaller elements, to be put round the vertex at a sharp corner.
struct Grading {
    vertex: usize,
    rings: u32,
}

impl Refinement {
    fn mark_element(&mut self, mesh: &Mesh, element: usize) {
        self.edges.extend(mesh.triangles[element].edges());
    }

    /// Marks the elements whose sides might hold a stress above the peak, and those whose error
    /// could spread to the worst of these sides (the pollution error).
    fn mark_for_stress(
        &mut self,
        body: Body,
        mesh: &Mesh,
        bounds: &EnergyBounds,
        readings: &[Reading],
        peak: Estimate,
    ) {
        let threshold = peak.value * (1.0 + DOUBTFUL_SHARE * STRESS_TOLERANCE);
        let doubtful = readings
            .iter()
            .filter(|reading| reading.ceiling() > threshold);
        for reading in doubtful.clone() {
            for &element in &reading.elements {
                self.mark_element(mesh, element);
            }
        }

        let Some(worst) = doubtful.max_by(|a, b| a.ceiling().total_cmp(&b.ceiling())) else {
            return;
        };

        // An element's error is taken to fade as the square of the distance. It is compared with
        // the density of energy at the peak stress.
        let density = (peak.value * body.flux_per_stress(worst.at)).powi(2) / body.weight(worst.at);
        let allowed = POLLUTION_SHARE * STRESS_TOLERANCE * density;
        for (element, triangle) in mesh.triangles.iter().enumerate() {
            let distance = (mesh.centroid(triangle) - worst.at).norm() + 0.5 * mesh.size(triangle);
            if bounds.gaps[element] / distance.powi(2) > allowed {
                self.mark_element(mesh, element);
            }
        }
    }

    /// Marks the elements that hold most of the gap between the bounds (bulk marking, after
    /// Dörfler). Those at a sharp corner are graded instead, unless one of them is curved.
    fn mark_for_energy(&mut self, region: &Region, mesh: &Mesh, bounds: &EnergyBounds) {
        // On a coarse mesh the lower bound can be far below zero, and must not widen the allowance.
        let twice_energy = (bounds.upper + bounds.lower).abs().min(2.0 * bounds.upper);
        let allowed = ENERGY_TOLERANCE * twice_energy;
        let allowed_per_corner = CORNER_SHARE * allowed / region.singularities.len() as f64;

        let mut gaps = bounds.gaps.clone();
        let fans = corner_fans(region, mesh);
        for corner in &region.singularities {
            let fan = &fans[&corner.border];
            if fan.iter().any(|&index| mesh.triangles[index].is_curved()) {
                continue;
            }
            for &element in fan {
                gaps[element] = 0.0;
            }

            let gap: f64 = fan.iter().map(|&element| bounds.gaps[element]).sum();
            if gap > allowed_per_corner {
                // Each ring multiplies the gap at the corner by GRADING to the corner's power.
                let rings = (allowed_per_corner / gap).ln() / (corner.power * GRADING.ln());
                self.gradings.push(Grading {
                    vertex: corner.border,
                    rings: rings.ceil().min(MOST_RINGS) as u32,
                });
            }
        }

        // The elements with the least gaps are left alone, for as long as their share lasts.
        let mut order: Vec<_> = (0..gaps.len()).collect();
        order.sort_by(|&a, &b| gaps[a].total_cmp(&gaps[b]));
        let mut gap_so_far = 0.0;
        for element in order {
            gap_so_far += gaps[element];
            if gap_so_far > UNREFINED_SHARE * allowed {
                self.mark_element(mesh, element);
            }
        }
    }

    /// Refines the mesh. Fails if nothing is marked, or if grading makes the elements too small or
    /// too many.
    fn apply(self, mesh: &mut Mesh) -> Option<()> {
        if self.edges.is_empty() && self.gradings.is_empty() {
            return None;
        }

        mesh.bisect(self.edges);

        for Grading { vertex, rings } in self.gradings {
            // Grading one corner can change its neighbour's fan, so each is found afresh.
            let fan = mesh.fan(vertex);
            for _ in 0..rings {
                mesh.shrink_fan(vertex, &fan, GRADING);
            }

            let is_resolved = mesh.size(&mesh.triangles[fan[0]]) > LEAST_SIZE;
            if !is_resolved || mesh.triangles.len() > MESH_ELEMENTS {
                return None;
            }
        }
        Some(())
    }
}

/// The triangles round each sharp corner's vertex, found in one pass over the mesh.
fn corner_fans(region: &Region, mesh: &Mesh) -> FxHashMap<usize, Vec<usize>> {
    // A vertex has the number of the border that starts at it.
    let mut fans: FxHashMap<_, _> = region
        .singularities
        .iter()
        .map(|corner| (corner.border, Vec::new()))
        .collect();

    for (index, triangle) in mesh.triangles.iter().enumerate() {
        for vertex in &triangle.corners {
            if let Some(fan) = fans.get_mut(vertex) {
                fan.push(index);
            }
        }
    }
    fans
}
