//! Common outlines by their sizes, solved by finite elements.
//!
//! In each, `radius` rounds the inside corners. Zero leaves them sharp, so that the section has a J
//! but no finite peak stress.

use super::outline::{Corner, Hole, Outline};
use super::{Section, Shape, check_positive};
use crate::mechanics::Invalid;
use crate::mechanics::geometry::{Curve, Point};
use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::Arc;
use uom::si::f64::Length;

/// A feature smaller than this part of the size round it is too small to mesh.
const SMALLEST_FEATURE: f64 = 1e-7;
/// A radius that is over its limit by no more than this part is meant to be at the limit.
const ROUNDING: f64 = 1e-9;

/// The sizes of an I-beam or a channel, whose flanges are of even thickness.
#[derive(Clone, Copy, Debug)]
pub struct Flanged {
    /// The depth over both flanges.
    pub depth: Length,
    /// The width of a flange.
    pub width: Length,
    /// The thickness of a flange.
    pub flange: Length,
    /// The thickness of the web.
    pub web: Length,
    /// The radius of the corners between web and flanges.
    pub radius: Length,
}

/// A size must stay far enough below its limit to leave some material.
fn check_below(size: Length, most: Length, what: &'static str) -> Result<(), Invalid> {
    if size < most * (1.0 - SMALLEST_FEATURE) {
        Ok(())
    } else {
        Err(Invalid::TooLarge { what, most })
    }
}

/// A corner's radius, which may be anything from zero up to and including `most`.
fn checked_radius(radius: Length, most: Length) -> Result<Length, Invalid> {
    if radius.value < 0.0 || radius.is_nan() {
        return Err(Invalid::NotPositive("radius"));
    }
    if radius > most * (1.0 + ROUNDING) {
        return Err(Invalid::TooLarge {
            what: "radius",
            most,
        });
    }
    Ok(radius.min(most))
}

impl Flanged {
    /// Checks the sizes, and gives the radius between web and flanges. `overhang` is how far a
    /// flange stands out from the face of the web.
    fn checked_root_radius(self, overhang: Length) -> Result<Length, Invalid> {
        check_positive(&[self.depth, self.width, self.flange, self.web], "size")?;
        check_below(self.flange, self.depth / 2.0, "flange's thickness")?;
        check_below(self.web, self.width, "web's thickness")?;

        let half_clear_depth = self.depth / 2.0 - self.flange;
        checked_radius(self.radius, half_clear_depth.min(overhang))
    }
}

impl Section {
    /// Any outline, by its corners in order, either way round. J is found to 1e-4, and the peak
    /// stress to 0.5 %.
    pub fn polygon(corners: &[Corner], holes: &[Hole]) -> Result<Self, Invalid> {
        let outline = Outline::polygon(corners, holes)?;
        Self::checked(Shape::Outline(Arc::new(outline)))
    }

    /// An I-beam, with the origin at its centre.
    pub fn i_beam(sizes: Flanged) -> Result<Self, Invalid> {
        let radius = sizes.checked_root_radius((sizes.width - sizes.web) / 2.0)?;

        let tip = sizes.width / 2.0;
        let web_face = sizes.web / 2.0;
        let top = sizes.depth / 2.0;
        let underside = top - sizes.flange;

        let corners = [
            // Up the right-hand side.
            Corner::new(tip, -top),
            Corner::new(tip, -underside),
            Corner::new(web_face, -underside).rounded(radius),
            Corner::new(web_face, underside).rounded(radius),
            Corner::new(tip, underside),
            Corner::new(tip, top),
            // Down the left-hand side.
            Corner::new(-tip, top),
            Corner::new(-tip, underside),
            Corner::new(-web_face, underside).rounded(radius),
            Corner::new(-web_face, -underside).rounded(radius),
            Corner::new(-tip, -underside),
            Corner::new(-tip, -top),
        ];
        Self::polygon(&corners, &[])
    }

    /// A channel, with the origin at the bottom of its back.
    pub fn channel(sizes: Flanged) -> Result<Self, Invalid> {
        let Flanged {
            depth,
            width,
            flange,
            web,
            ..
        } = sizes;
        let radius = sizes.checked_root_radius(width - web)?;

        let zero = Length::default();
        let corners = [
            Corner::new(zero, zero),
            Corner::new(width, zero),
            Corner::new(width, flange),
            Corner::new(web, flange).rounded(radius),
            Corner::new(web, depth - flange).rounded(radius),
            Corner::new(width, depth - flange),
            Corner::new(width, depth),
            Corner::new(zero, depth),
        ];
        Self::polygon(&corners, &[])
    }

    /// An angle, with the origin at its heel.
    pub fn angle(
        depth: Length,
        width: Length,
        thickness: Length,
        radius: Length,
    ) -> Result<Self, Invalid> {
        check_positive(&[depth, width, thickness], "size")?;
        let shorter_leg = depth.min(width);
        check_below(thickness, shorter_leg, "thickness")?;
        let radius = checked_radius(radius, shorter_leg - thickness)?;

        let zero = Length::default();
        let corners = [
            Corner::new(zero, zero),
            Corner::new(width, zero),
            Corner::new(width, thickness),
            Corner::new(thickness, thickness).rounded(radius),
            Corner::new(thickness, depth),
            Corner::new(zero, depth),
        ];
        Self::polygon(&corners, &[])
    }

    /// A round bar with one keyway, whose depth is measured from the top of the full circle.
    pub fn keyed(
        diameter: Length,
        width: Length,
        depth: Length,
        radius: Length,
    ) -> Result<Self, Invalid> {
        let bar = KeyedBar::new(diameter, width, depth, radius)?;
        let outline = Outline::solved(vec![bar.curves()], Point::zeros())?;
        Self::checked(Shape::Outline(Arc::new(outline)))
    }
}

/// A round bar with a keyway at the top. Sizes are in metres, and heights are from the bar's
/// centre.
struct KeyedBar {
    bar_radius: f64,
    half_width: f64,
    /// The height at which the keyway's sides meet the surface.
    lip: f64,
    /// The height of the keyway's floor.
    floor: f64,
    /// The radius between the floor and the sides.
    fillet: f64,
}

impl KeyedBar {
    fn new(
        diameter: Length,
        width: Length,
        depth: Length,
        fillet: Length,
    ) -> Result<Self, Invalid> {
        check_positive(&[diameter, width, depth], "size")?;
        check_below(width, diameter, "keyway's width")?;

        let bar_radius = diameter / 2.0;
        let half_width = width / 2.0;
        let lip = bar_radius * (1.0 - (half_width / bar_radius).value.powi(2)).sqrt();
        let floor = bar_radius - depth;
        let smallest = bar_radius * SMALLEST_FEATURE;

        // Any deeper, and the keyway would cut the bar in two.
        check_below(depth, bar_radius + lip, "keyway's depth")?;
        if floor > lip - smallest {
            return Err(Invalid::ShallowKeyway {
                least: bar_radius - lip,
            });
        }

        let fillet = checked_radius(fillet, half_width.min(lip - floor))?;
        Ok(Self {
            bar_radius: bar_radius.value,
            half_width: half_width.value,
            lip: lip.value,
            floor: floor.value,
            fillet: if fillet > smallest { fillet.value } else { 0.0 },
        })
    }

    /// The outline, anticlockwise from the left lip: round the bar, and back through the keyway.
    fn curves(self) -> Vec<Curve> {
        let Self {
            bar_radius,
            half_width,
            lip,
            floor,
            fillet,
        } = self;
        let lip_to_bottom = PI - (half_width / bar_radius).asin();

        // Each stop has the angle through which the outline turns on its way to the next.
        let stop = |x, y, sweep| (Point::new(x, y), sweep, ());
        let stops = [
            stop(-half_width, lip, lip_to_bottom),
            stop(0.0, -bar_radius, lip_to_bottom),
            stop(half_width, lip, 0.0),
            stop(half_width, floor + fillet, -FRAC_PI_2),
            stop(half_width - fillet, floor, 0.0),
            stop(fillet - half_width, floor, -FRAC_PI_2),
            stop(-half_width, floor + fillet, 0.0),
        ];

        let chain = Curve::chain(&stops, SMALLEST_FEATURE * bar_radius);
        chain.into_iter().map(|(curve, ())| curve).collect()
    }
}
