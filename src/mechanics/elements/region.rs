//! What is to be solved: a plane region, and the body that it stands for.

use crate::mechanics::geometry::{Curve, Point, turn};
use std::f64::consts::PI;

/// An inside corner that turns by more than this is sharp.
pub(crate) const SHARP_TURN: f64 = 10.0 * PI / 180.0 + 1e-9;
/// Curves that meet at less than this are tangent.
const TANGENT: f64 = 1e-4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Body {
    /// The region is the cross-section of a long bar.
    Prism,
    /// The region is turned about the x axis.
    Revolved,
}

impl Body {
    /// The stiffness that the field meets at a point.
    pub(super) fn weight(self, at: Point) -> f64 {
        if self == Self::Prism {
            1.0
        } else {
            at.y.powi(3)
        }
    }

    /// The strain of a unit twist, before any warping.
    pub(super) fn drive(self, at: Point) -> Point {
        if self == Self::Prism {
            Point::new(-at.y, at.x)
        } else {
            Point::new(1.0, 0.0)
        }
    }

    /// Flux per stress.
    pub(super) fn lever(self, at: Point) -> f64 {
        if self == Self::Prism {
            1.0
        } else {
            at.y * at.y
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    /// A free surface. Borders with one number are joined; 0 is a section's outside, or a shaft's bore or axis.
    Surface(usize),
    /// A plane section of a shaft, through which the torque passes.
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Border {
    pub curve: Curve,
    pub role: Role,
    /// The border that follows it round its loop.
    pub next: usize,
    /// The gentle inside corner, if any, whose stress is averaged along it.
    pub window: Option<usize>,
}

/// A sharp inside corner.
#[derive(Clone, Copy, Debug)]
pub(super) struct Singularity {
    /// The border that starts there.
    pub border: usize,
    /// The energy within a distance of it grows as this power of the distance.
    pub power: f64,
}

pub(super) struct Region {
    pub body: Body,
    pub borders: Vec<Border>,
    pub singularities: Vec<Singularity>,
    /// Twice the area over the perimeter: the thickness, where it is thin.
    pub thickness: f64,
}

/// Closed chains of curves, with the material on their left.
pub(crate) type Loops = [Vec<(Curve, Role)>];

impl Region {
    pub fn new(body: Body, loops: &Loops) -> Self {
        let curves = || loops.iter().flatten().map(|(curve, _)| *curve);
        let thickness = 2.0
            * curves()
                .map(|curve| curve.swept_area(Point::zeros()))
                .sum::<f64>()
            / curves().map(Curve::length).sum::<f64>();
        // How far the border turns into the material at each curve's start.
        let inward = |chain: &[(Curve, Role)], index: usize| {
            -turn(
                chain[(index + chain.len() - 1) % chain.len()]
                    .0
                    .direction(1.0),
                chain[index].0.direction(0.0),
            )
        };
        let is_bounded = loops
            .iter()
            .all(|chain| (0..chain.len()).all(|index| inward(chain, index) <= SHARP_TURN));
        let (mut region, mut corners) = (
            Self {
                body,
                borders: Vec::new(),
                singularities: Vec::new(),
                thickness,
            },
            0,
        );
        for chain in loops {
            let first = region.borders.len();
            let window = |index: usize| {
                (is_bounded && inward(chain, index) > TANGENT).then_some(corners + index)
            };
            for (index, &(curve, role)) in chain.iter().enumerate() {
                if inward(chain, index) > SHARP_TURN {
                    region.singularities.push(Singularity {
                        border: region.borders.len(),
                        power: 2.0 * PI / (PI + inward(chain, index)),
                    });
                }
                region.add(
                    curve,
                    role,
                    [window(index), window((index + 1) % chain.len())],
                );
            }
            region
                .borders
                .last_mut()
                .into_iter()
                .for_each(|last| last.next = first);
            corners += chain.len();
        }
        region
    }

    /// Points that stand for a smooth curve leave gentle inside corners, each with a faint singularity. The
    /// stress there is taken as the mean over half of each side, or over an eighth of the thickness if that is less.
    fn add(&mut self, curve: Curve, role: Role, [before, after]: [Option<usize>; 2]) {
        let reach = Some(0.125 * self.thickness / curve.length())
            .filter(|reach| *reach < 0.4)
            .unwrap_or(0.5);
        let cuts = [
            0.0,
            before.map_or(0.0, |_| reach),
            after.map_or(1.0, |_| 1.0 - reach),
            1.0,
        ];
        for (ends, window) in cuts
            .windows(2)
            .zip([before, None, after])
            .filter(|(ends, _)| ends[0] < ends[1])
        {
            self.borders.push(Border {
                curve: curve.part(ends[0], ends[1]),
                role,
                next: self.borders.len() + 1,
                window,
            });
        }
    }
}
