//! Common outlines by their sizes. In each, `radius` rounds the inside corners, and zero leaves them sharp.

use super::outline::{Corner, Hole, Outline};
use super::{Section, Shape, sizes};
use crate::mechanics::Invalid;
use crate::mechanics::geometry::{Curve, Point};
use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::Arc;
use uom::si::f64::Length;

/// The sizes of an I-beam or a channel, whose flanges are of even thickness.
#[derive(Clone, Copy, Debug)]
pub struct Flanged {
    /// Over both flanges.
    pub depth: Length,
    /// Of a flange.
    pub width: Length,
    /// The thickness of a flange.
    pub flange: Length,
    /// The thickness of the web.
    pub web: Length,
    /// Of the corners between web and flanges.
    pub radius: Length,
}

fn below(size: Length, most: Length, what: &'static str) -> Result<(), Invalid> {
    if size < most * (1.0 - 1e-7) {
        Ok(())
    } else {
        Err(Invalid::TooLarge { what, most })
    }
}

fn fitting(radius: Length, most: Length) -> Result<Length, Invalid> {
    match radius.value {
        value if value < 0.0 || value.is_nan() => Err(Invalid::NotPositive("radius")),
        value if value > most.value * (1.0 + 1e-9) => Err(Invalid::TooLarge {
            what: "radius",
            most,
        }),
        _ => Ok(radius.min(most)),
    }
}

impl Flanged {
    /// `sides` is how many sides of the web have flanges.
    fn root_radius(self, sides: f64) -> Result<Length, Invalid> {
        sizes([self.depth, self.width, self.flange, self.web], "size")?;
        below(self.flange, self.depth / 2.0, "flange's thickness")?;
        below(self.web, self.width, "web's thickness")?;
        fitting(
            self.radius,
            (self.depth / 2.0 - self.flange).min((self.width - self.web) / sides),
        )
    }
}

impl Section {
    /// Any outline, by its corners in order, either way round. J is found to 1e-4, and the peak stress to 0.5 %.
    pub fn polygon(corners: &[Corner], holes: &[Hole]) -> Result<Self, Invalid> {
        Self::checked(Shape::Outline(Arc::new(Outline::polygon(corners, holes)?)))
    }

    /// An I-beam, about its centre.
    pub fn i_beam(sizes: Flanged) -> Result<Self, Invalid> {
        let (radius, tip, top, web) = (
            sizes.root_radius(2.0)?,
            sizes.width / 2.0,
            sizes.depth / 2.0,
            sizes.web / 2.0,
        );
        let (under, sharp) = (top - sizes.flange, Length::default());
        let half = [
            (tip, -top, sharp),
            (tip, -under, sharp),
            (web, -under, radius),
            (web, under, radius),
            (tip, under, sharp),
            (tip, top, sharp),
        ];
        let corners = [1.0, -1.0]
            .map(|side| half.map(|(x, y, radius)| Corner::new(x * side, y * side).rounded(radius)));
        Self::polygon(corners.as_flattened(), &[])
    }

    /// A channel, from the bottom of its back.
    pub fn channel(sizes: Flanged) -> Result<Self, Invalid> {
        let (
            radius,
            zero,
            Flanged {
                depth,
                width,
                flange,
                web,
                ..
            },
        ) = (sizes.root_radius(1.0)?, Length::default(), sizes);
        let at = Corner::new;
        let inner = [
            at(web, flange).rounded(radius),
            at(web, depth - flange).rounded(radius),
        ];
        Self::polygon(
            &[
                at(zero, zero),
                at(width, zero),
                at(width, flange),
                inner[0],
                inner[1],
                at(width, depth - flange),
                at(width, depth),
                at(zero, depth),
            ],
            &[],
        )
    }

    /// An angle, from its heel.
    pub fn angle(
        depth: Length,
        width: Length,
        thickness: Length,
        radius: Length,
    ) -> Result<Self, Invalid> {
        sizes([depth, width, thickness], "size")?;
        below(thickness, depth.min(width), "thickness")?;
        let (radius, zero, at) = (
            fitting(radius, depth.min(width) - thickness)?,
            Length::default(),
            Corner::new,
        );
        Self::polygon(
            &[
                at(zero, zero),
                at(width, zero),
                at(width, thickness),
                at(thickness, thickness).rounded(radius),
                at(thickness, depth),
                at(zero, depth),
            ],
            &[],
        )
    }

    /// A round bar with one keyway, whose depth is measured from the top of the full circle.
    pub fn keyed(
        diameter: Length,
        width: Length,
        depth: Length,
        radius: Length,
    ) -> Result<Self, Invalid> {
        sizes([diameter, width, depth], "size")?;
        below(width, diameter, "keyway's width")?;
        let (outer, half) = (diameter / 2.0, width / 2.0);
        let (lip, floor) = (
            outer * (1.0 - (half / outer).value.powi(2)).sqrt(),
            outer - depth,
        );
        below(depth, outer + lip, "keyway's depth")?;
        if floor > lip - outer * 1e-7 {
            return Err(Invalid::ShallowKeyway { least: outer - lip });
        }
        let nearness = 1e-7 * outer.value;
        let radius = Some(fitting(radius, half.min(lip - floor))?.value)
            .filter(|radius| *radius > nearness)
            .unwrap_or_default();
        let (x, lip, floor, around) = (
            half.value,
            lip.value,
            floor.value,
            PI - (half / outer).value.asin(),
        );
        // Each stop, with the sweep from it to the next.
        let stops = [
            (-x, lip, around),
            (0.0, -outer.value, around),
            (x, lip, 0.0),
            (x, floor + radius, -FRAC_PI_2),
            (x - radius, floor, 0.0),
            (radius - x, floor, -FRAC_PI_2),
            (-x, floor + radius, 0.0),
        ];
        let curves = Curve::chain(
            &stops.map(|(x, y, sweep)| (Point::new(x, y), sweep, ())),
            nearness,
        );
        Self::checked(Shape::Outline(Arc::new(Outline::solved(
            vec![curves.into_iter().map(|(curve, ())| curve).collect()],
            Point::zeros(),
        )?)))
    }
}
