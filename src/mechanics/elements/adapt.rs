//! Solves, judges the error and refines, until the answer is good enough or the budget is spent.

use super::dual::{Bracket, Pair};
use super::mesh::{EdgeKey, Mesh};
use super::peak::{Reading, readings};
use super::region::{Body, Region};
use super::space::Space;
use super::{Estimate, Peak, Solved};
use crate::limits::MESH_ELEMENTS;
use crate::mechanics::geometry::Point;
use rustc_hash::{FxHashMap, FxHashSet};

/// Half the bracket's width, as a part of J.
const ENERGY_TOLERANCE: f64 = 0.95e-4;
const STRESS_TOLERANCE: f64 = 4e-3;
const MOST_ROUNDS: usize = 40;
/// How much smaller each ring of elements round a singular corner is than the last.
const GRADING: f64 = 0.3;
/// A vertex much nearer than this to another is lost in rounding.
const LEAST_SIZE: f64 = 1e-12;

pub(super) fn solve(region: &Region) -> Option<Solved> {
    let perimeter: f64 = region
        .borders
        .iter()
        .map(|border| border.curve.length())
        .sum();
    // A thin wall takes about one element for each thickness along each side.
    (region.thickness > 0.0 && perimeter / region.thickness < MESH_ELEMENTS as f64).then_some(())?;
    let mut mesh = super::triangulate::triangulate(region)?;
    let mut spent = 0;
    for _ in 0..MOST_ROUNDS {
        spent += mesh.triangles.len();
        (mesh.triangles.len() <= MESH_ELEMENTS && spent <= 3 * MESH_ELEMENTS).then_some(())?;
        let pair = Pair::solve(region, Space::new(region.body, mesh)?)?;
        let bracket = pair.bracket()?;
        let middle = 0.5 * (bracket.upper + bracket.lower);
        let energy = Estimate {
            value: middle,
            error: 0.5 * (bracket.upper - bracket.lower).abs() / middle,
        };
        let readings = if region.singularities.is_empty() {
            readings(region, &pair)
        } else {
            Vec::new()
        };
        let peak = peak_of(&readings);
        let is_energy_known = middle > 0.0 && energy.error <= ENERGY_TOLERANCE;
        if is_energy_known && peak.is_none_or(|peak| peak.stress.error <= STRESS_TOLERANCE) {
            return Some(Solved { energy, peak, pair });
        }
        mesh = pair.space.mesh;
        let mut marked = FxHashSet::default();
        if let Some(peak) = peak {
            mark_for_stress(
                region.body,
                &mesh,
                &readings,
                &bracket,
                peak.stress.value,
                &mut marked,
            );
        }
        let rings = if is_energy_known {
            Vec::new()
        } else {
            mark_for_energy(region, &mesh, &bracket, &mut marked)
        };
        (!marked.is_empty() || !rings.is_empty()).then_some(())?;
        mesh.bisect(marked);
        grade(&mut mesh, &rings)?;
    }
    None
}

/// The highest reading, whose error reaches to the most that any reading could be.
fn peak_of(readings: &[Reading]) -> Option<Peak> {
    let highest = readings
        .iter()
        .max_by(|a, b| a.stress.total_cmp(&b.stress))?;
    // Of the equal peaks of a symmetric shape, rounding must not choose.
    let equal = readings
        .iter()
        .filter(|reading| reading.stress >= highest.stress * (1.0 - 1e-6));
    let at = equal
        .map(|reading| reading.at)
        .max_by(|a, b| (a.x + 7.3 * a.y).total_cmp(&(b.x + 7.3 * b.y)))?;
    let most = readings
        .iter()
        .map(|reading| reading.stress + reading.error)
        .fold(0.0, f64::max);
    Some(Peak {
        stress: Estimate {
            value: highest.stress,
            error: most / highest.stress - 1.0,
        },
        at,
    })
}

fn mark_whole(mesh: &Mesh, element: usize, marked: &mut FxHashSet<EdgeKey>) {
    marked.extend((0..3).map(|side| mesh.triangles[element].edge(side)));
}

/// Marks the sides that might hold a higher stress, and the elements near the worst that could pollute it.
fn mark_for_stress(
    body: Body,
    mesh: &Mesh,
    readings: &[Reading],
    bracket: &Bracket,
    peak: f64,
    marked: &mut FxHashSet<EdgeKey>,
) {
    let doubtful = || {
        readings.iter().filter(|reading| {
            reading.stress + reading.error > peak * (1.0 + 0.8 * STRESS_TOLERANCE)
        })
    };
    doubtful()
        .flat_map(|reading| &reading.sides)
        .for_each(|&(element, _)| mark_whole(mesh, element, marked));
    let Some(worst) =
        doubtful().max_by(|a, b| (a.stress + a.error).total_cmp(&(b.stress + b.error)))
    else {
        return;
    };
    let density = (peak * body.lever(worst.at)).powi(2) / body.weight(worst.at);
    for (element, (triangle, gap)) in mesh.triangles.iter().zip(&bracket.gaps).enumerate() {
        let (middle, size): (Point, f64) = mesh.place_and_size(triangle);
        if gap / ((middle - worst.at).norm() + 0.5 * size).powi(2)
            > 0.02 * STRESS_TOLERANCE * density
        {
            mark_whole(mesh, element, marked);
        }
    }
}

/// Marks the elements that hold most of the gap. Gives the vertices to grade into, each with its count of rings.
fn mark_for_energy(
    region: &Region,
    mesh: &Mesh,
    bracket: &Bracket,
    marked: &mut FxHashSet<EdgeKey>,
) -> Vec<(usize, u32)> {
    let allowed = ENERGY_TOLERANCE
        * (bracket.upper + bracket.lower)
            .abs()
            .min(2.0 * bracket.upper);
    let fans = fans(
        mesh,
        region.singularities.iter().map(|corner| corner.border),
    );
    let (mut gaps, mut rings) = (bracket.gaps.clone(), Vec::new());
    let share = 0.4 * allowed / region.singularities.len() as f64;
    for corner in &region.singularities {
        let fan = &fans[&corner.border];
        if fan
            .iter()
            .all(|&element| !mesh.triangles[element].is_curved())
        {
            let gap: f64 = fan.iter().map(|&element| bracket.gaps[element]).sum();
            fan.iter().for_each(|&element| gaps[element] = 0.0);
            rings.extend((gap > share).then(|| {
                (
                    corner.border,
                    ((share / gap).ln() / (corner.power * GRADING.ln()))
                        .ceil()
                        .min(8.0) as u32,
                )
            }));
        }
    }
    let mut order: Vec<_> = (0..gaps.len()).collect();
    order.sort_by(|&a, &b| gaps[a].total_cmp(&gaps[b]));
    let mut kept = 0.0;
    for element in order {
        kept += gaps[element];
        if kept > 0.45 * allowed {
            mark_whole(mesh, element, marked);
        }
    }
    rings
}

/// The triangles round each of some vertices.
fn fans(mesh: &Mesh, vertices: impl Iterator<Item = usize>) -> FxHashMap<usize, Vec<usize>> {
    let mut fans: FxHashMap<_, _> = vertices.map(|vertex| (vertex, Vec::new())).collect();
    for (index, triangle) in mesh.triangles.iter().enumerate() {
        triangle.corners.iter().for_each(|corner| {
            fans.get_mut(corner)
                .into_iter()
                .for_each(|fan| fan.push(index))
        });
    }
    fans
}

fn grade(mesh: &mut Mesh, rings: &[(usize, u32)]) -> Option<()> {
    for &(vertex, count) in rings {
        // Grading one corner can change its neighbour's fan, so each is found afresh.
        let fan: Vec<_> = (0..mesh.triangles.len())
            .filter(|&index| mesh.triangles[index].corners.contains(&vertex))
            .collect();
        (0..count).for_each(|_| mesh.shrink_round(vertex, &fan, GRADING));
        (mesh.place_and_size(&mesh.triangles[fan[0]]).1 > LEAST_SIZE
            && mesh.triangles.len() <= MESH_ELEMENTS)
            .then_some(())?;
    }
    Some(())
}
