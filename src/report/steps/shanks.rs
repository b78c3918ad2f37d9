//! The sheared area of a bolt or rivet, with which the working of a coupling or a joint starts.

use super::Sheet;
use crate::mechanics::Fastener;
use crate::numeric::add_snapping;
use crate::report::formula::Formula;
use crate::units::Kind;
use uom::si::f64::Area;

/// The symbols of one kind of fastener.
pub(super) struct Shank {
    /// The area of all its shear planes.
    pub area: Formula,
    /// Its G over that of the first kind, if they differ.
    pub modulus_ratio: Option<Formula>,
}

impl Shank {
    /// The area weighted by G, which sets the fastener's share of the load.
    pub fn weighted_area(&self) -> Formula {
        match &self.modulus_ratio {
            Some(g) => g * &self.area,
            None => self.area.clone(),
        }
    }
}

impl Sheet<'_> {
    /// Writes a fastener's sheared area and any ratio of moduli, with `suffix` on their symbols.
    pub(super) fn shank(
        &mut self,
        suffix: &str,
        fastener: &Fastener,
        weighted_area: Area,
    ) -> Shank {
        let d = self.length("d", fastener.diameter);
        let one_plane = Formula::pi() * d.pow(2) / 4.0;
        let all_planes = match fastener.shear_planes {
            1 => one_plane,
            planes => f64::from(planes) * one_plane,
        };
        let area = self.named(
            format!("A{suffix}"),
            Kind::Area,
            fastener.sheared_area().value,
        );
        let area = self.derive(area, all_planes);

        let ratio = (weighted_area / fastener.sheared_area()).value;
        let mut modulus_ratio = None;
        if add_snapping(ratio, -1.0) != 0.0 {
            let g = self.number(format!("g{suffix}"), ratio);
            self.state(&g, "its G over the first's");
            modulus_ratio = Some(g);
        }
        Shank {
            area,
            modulus_ratio,
        }
    }
}
