//! A section of any outline: tidied, rounded, checked, and handed to the finite elements.

use crate::limits::OUTLINE_POINTS;
use crate::mechanics::elements::{self, Body, Placed, Role};
use crate::mechanics::geometry::{Curve, Point, bounds, first_contact, point, turn};
use crate::mechanics::{Invalid, Missing, OutlinePart, TorsionConstant, si};
use std::f64::consts::{FRAC_PI_2, PI};
use uom::si::f64::{Area, Length, Volume};

/// Points closer than this part of the outline's size are one point.
const NEARNESS: f64 = 1e-8;

/// A corner of an outline.
#[derive(Clone, Copy, Debug)]
pub struct Corner {
    at: Point,
    radius: f64,
}

impl Corner {
    /// A sharp corner.
    pub fn new(x: Length, y: Length) -> Self {
        Self {
            at: point([x, y]),
            radius: 0.0,
        }
    }

    /// The same corner, cut off by an arc that is tangent to both of its sides.
    pub fn rounded(self, radius: Length) -> Self {
        Self {
            radius: radius.value,
            ..self
        }
    }
}

/// A hole through a section.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Hole {
    /// Its corners in order, either way round.
    Polygon(Vec<Corner>),
    /// Its centre and its diameter.
    Round([Length; 2], Length),
}

#[derive(Debug)]
pub(crate) struct Outline {
    pub placed: Placed,
    pub area: Area,
    /// The place, in the user's axes, of the point from which the solution's are measured.
    datum: Point,
}

/// A closed chain of curves, each with the part of the input that it comes from.
pub(super) type Chain = Vec<(Curve, OutlinePart)>;

impl Outline {
    pub(super) fn polygon(corners: &[Corner], holes: &[Hole]) -> Result<Self, Invalid> {
        let count = |hole: &Hole| {
            if let Hole::Polygon(corners) = hole {
                corners.len()
            } else {
                4
            }
        };
        if corners.len() + holes.iter().map(count).sum::<usize>() > OUTLINE_POINTS {
            return Err(Invalid::TooManyPoints);
        }
        let datum = corners.first().ok_or(Invalid::Flat(None))?.at;
        let [low, high] = bounds(corners.iter().map(|corner| corner.at));
        // Far from the origin, the coordinates' own rounding sets the limit.
        let tolerance = NEARNESS * (high - low).max() + 4.0 * f64::EPSILON * datum.amax();
        if !((high - low).max() < 1e30 && datum.amax() < 1e30) {
            return Err(Invalid::OutOfRange);
        }
        let mut chains = vec![chain(corners, None, datum, tolerance)?];
        for (index, hole) in holes.iter().enumerate() {
            chains.push(match hole {
                Hole::Polygon(corners) => chain(corners, Some(index), datum, tolerance)?,
                Hole::Round(centre, diameter) => {
                    (diameter.value > 10.0 * tolerance)
                        .then_some(())
                        .ok_or(Invalid::Flat(Some(index)))?;
                    let rim = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)].map(|(x, y)| {
                        point(*centre) - datum + Point::new(x, y) * 0.5 * diameter.value
                    });
                    (0..4)
                        .map(|at| {
                            (
                                Curve {
                                    start: rim[at],
                                    end: rim[(at + 1) % 4],
                                    sweep: FRAC_PI_2,
                                },
                                OutlinePart {
                                    hole: Some(index),
                                    points: None,
                                },
                            )
                        })
                        .collect()
                }
            });
        }
        check_apart(&chains, tolerance)?;
        Self::solved(
            chains
                .into_iter()
                .map(|chain| chain.into_iter().map(|(curve, _)| curve).collect())
                .collect(),
            datum,
        )
    }

    /// The first loop is the outside. Each may run either way round.
    pub(super) fn solved(loops: Vec<Vec<Curve>>, datum: Point) -> Result<Self, Invalid> {
        let enclosed = |curves: &[Curve]| {
            curves
                .iter()
                .map(|curve| curve.swept_area(curves[0].start))
                .sum::<f64>()
        };
        let area = enclosed(&loops[0]).abs()
            - loops[1..]
                .iter()
                .map(|hole| enclosed(hole).abs())
                .sum::<f64>();
        let oriented = |(index, mut curves): (usize, Vec<Curve>)| {
            if (enclosed(&curves) > 0.0) != (index == 0) {
                curves = curves.into_iter().rev().map(Curve::reversed).collect();
            }
            curves
                .into_iter()
                .map(|curve| (curve, Role::Surface(index)))
                .collect()
        };
        let loops: Vec<Vec<_>> = loops.into_iter().enumerate().map(oriented).collect();
        Ok(Self {
            placed: elements::solve(Body::Prism, &loops).ok_or(Invalid::Unresolved)?,
            area: si(area),
            datum,
        })
    }

    pub fn torsion_constant(&self) -> TorsionConstant {
        si(self.placed.solved.energy.value * self.placed.size.powi(4))
    }

    pub fn section_modulus(&self) -> Result<Volume, Missing> {
        let peak = self
            .placed
            .solved
            .peak
            .ok_or(Missing::SharpCorner(self.peak_place()))?;
        Ok(si(
            self.placed.solved.energy.value / peak.stress.value * self.placed.size.powi(3)
        ))
    }

    /// Where the stress peaks, or is unbounded.
    pub fn peak_place(&self) -> [Length; 2] {
        let place = self.datum
            + self
                .placed
                .corner
                .or(self
                    .placed
                    .solved
                    .peak
                    .map(|peak| self.placed.place(peak.at)))
                .unwrap_or_default();
        [place.x, place.y].map(|value| {
            si(if value.abs() < NEARNESS * self.placed.size {
                0.0
            } else {
                value
            })
        })
    }
}

/// Drops the points that repeat, or that lie on the way from one to the next. Each keeps its number.
fn tidy(corners: impl Iterator<Item = Corner>, tolerance: f64) -> Vec<(usize, Corner)> {
    let mut distinct: Vec<(usize, Corner)> = corners.enumerate().collect();
    let merges = |later: &mut (usize, Corner), kept: &mut (usize, Corner)| {
        let is_same = (later.1.at - kept.1.at).norm() <= tolerance;
        kept.1.radius = kept
            .1
            .radius
            .max(if is_same { later.1.radius } else { 0.0 });
        is_same
    };
    distinct.dedup_by(merges);
    while let [first, .., last] = &mut distinct[..]
        && merges(last, first)
    {
        distinct.pop();
    }
    let mut kept: Vec<(usize, Corner)> = Vec::new();
    for (at, &corner) in distinct.iter().enumerate() {
        let before = kept
            .last()
            .or(distinct.last())
            .map_or(corner.1.at, |before| before.1.at);
        let after = distinct
            .get(at + 1)
            .or(kept.first())
            .map_or(corner.1.at, |after| after.1.at);
        if before == after || Curve::line(before, after).distance(corner.1.at) > tolerance {
            kept.push(corner);
        }
    }
    kept
}

fn chain(
    corners: &[Corner],
    hole: Option<usize>,
    datum: Point,
    tolerance: f64,
) -> Result<Chain, Invalid> {
    let part = |from: usize, to: usize| OutlinePart {
        hole,
        points: Some([from, to]),
    };
    if let Some(index) = corners
        .iter()
        .position(|corner| !(0.0..f64::INFINITY).contains(&corner.radius))
    {
        return Err(Invalid::NegativeRadius(part(index, index)));
    }
    let kept = tidy(
        corners.iter().map(|corner| Corner {
            at: corner.at - datum,
            ..*corner
        }),
        tolerance,
    );
    let count = kept.len();
    let side = |at: usize| kept[(at + 1) % count].1.at - kept[at % count].1.at;
    if count < 3
        || kept.iter().all(|(_, corner)| {
            side(0).normalize().perp(&(corner.at - kept[0].1.at)).abs() <= tolerance
        })
    {
        return Err(Invalid::Flat(hole));
    }
    let sweep = |at: usize| turn(side(at + count - 1), side(at));
    // How far along each side a corner's arc reaches. One too small to mesh leaves the corner sharp.
    let reach = |at: usize| {
        Some(kept[at % count].1.radius * (0.5 * sweep(at)).abs().tan())
            .filter(|reach| *reach > 10.0 * tolerance)
            .unwrap_or_default()
    };
    let mut chain = Chain::new();
    for at in 0..count {
        let ((number, corner), next) = (kept[at], kept[(at + 1) % count].0);
        if sweep(at).abs() > PI - 1e-9 {
            return Err(Invalid::EdgesMeet(
                part(kept[(at + count - 1) % count].0, number),
                part(number, next),
            ));
        }
        let (needs, has) = (reach(at) + reach(at + 1), side(at).norm());
        if needs > has + 10.0 * tolerance {
            return Err(Invalid::RadiusDoesNotFit {
                side: part(number, next),
                needs: si(needs),
                has: si(has),
            });
        }
        let mut add = |start: Point, sweep: f64, part| {
            chain.push((
                Curve {
                    start,
                    end: start,
                    sweep,
                },
                part,
            ))
        };
        if reach(at) > 0.0 {
            add(
                corner.at - side(at + count - 1).normalize() * reach(at),
                sweep(at),
                part(number, number),
            );
        }
        if needs == 0.0 || has - needs > 10.0 * tolerance {
            add(
                corner.at + side(at) * (reach(at) / has),
                0.0,
                part(number, next),
            );
        }
    }
    (0..chain.len()).for_each(|at| chain[at].0.end = chain[(at + 1) % chain.len()].0.start);
    Ok(chain)
}

/// No two curves may meet, and each hole must lie in the material.
fn check_apart(chains: &[Chain], tolerance: f64) -> Result<(), Invalid> {
    let (curves, parts): (Vec<_>, Vec<_>) = chains.iter().flatten().copied().unzip();
    let mut joints = Vec::new();
    for chain in chains {
        let first = joints.len();
        joints.extend((0..chain.len()).map(|at| [first + at, first + (at + 1) % chain.len()]));
    }
    if let Some([a, b]) = first_contact(&curves, &joints, tolerance) {
        return Err(Invalid::EdgesMeet(parts[a], parts[b]));
    }
    let encloses = |chain: &Chain, point: Point| {
        chain
            .iter()
            .map(|(curve, _)| curve.subtended(point))
            .sum::<f64>()
            .abs()
            > PI
    };
    for (index, hole) in chains[1..].iter().enumerate() {
        let point = hole[0].0.start;
        if !encloses(&chains[0], point) {
            return Err(Invalid::HoleOutside(index));
        }
        if let Some(outer) = (0..chains.len() - 1)
            .find(|&other| other != index && encloses(&chains[other + 1], point))
        {
            return Err(Invalid::HoleInHole(index, outer));
        }
    }
    Ok(())
}
