//! The least root of one equation in one unknown, by scanning upward for a change of sign.
//!
//! The equation is put to the scan as two checks, `left <= right` and `left >= right`. Away from a
//! root one of them fails, and a change of sign is a bracket like any other. A double root shows as
//! a dip. Two roots between neighbouring grid points are missed if no dip shows.

use crate::eval::search::plan::System;
use crate::eval::search::scan::{Probe, Scan};
use crate::eval::search::trial::{Sample, Trial};
use crate::eval::search::{Errors, Search};

/// A stock value cannot be refined, so it is a root if its residual is within this.
const STOCK_TOLERANCE: f64 = 1e-9;

/// An equation, as a function for a scan to explore.
struct EquationProbe<'p, 's, 'a> {
    search: &'p mut Search<'s, 'a>,
    system: &'p System,
    is_stock: bool,
}

impl Probe for EquationProbe<'_, '_, '_> {
    fn trial(&mut self, x: f64) -> Trial {
        let residual = match self.search.sides_at(self.system, &[x]) {
            Ok(sides) => sides[0].residual(),
            Err(impossible) => return impossible,
        };
        let tolerance = if self.is_stock { STOCK_TOLERANCE } else { 0.0 };
        Trial::Evaluated([residual - tolerance, -residual - tolerance].into())
    }

    fn accepts(&mut self, sample: &Sample) -> bool {
        if self.is_stock {
            sample.trial.passes()
        } else {
            self.search.is_root(self.system, &[sample.x])
        }
    }
}

impl Search<'_, '_> {
    /// The least root of a system whose only unknown is `unknown`.
    pub(super) fn solve_single(&mut self, system: &System, unknown: usize) -> Result<f64, Errors> {
        let axis = self.axis(unknown);
        let effort = self.effort;
        let probe = EquationProbe {
            search: self,
            system,
            is_stock: !axis.is_continuous(),
        };

        match Scan::new(axis, effort, probe).run(&axis.grid(effort.per_decade)) {
            Ok(boundary) => Ok(boundary.inside.x),
            Err(samples) => Err(self.no_root(system, unknown, &samples)),
        }
    }
}
