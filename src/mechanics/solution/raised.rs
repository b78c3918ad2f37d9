//! The stress at a stress raiser: K times the nominal stress on the more stressed side.

use super::Solution;
use crate::mechanics::model::{Model, Side, StressFactor};
use crate::mechanics::shoulder::{Concentration, Cut};
use crate::mechanics::{Missing, SegmentId, TrainError, si};
use crate::numeric::add_snapping;
use uom::si::f64::Pressure;

/// A stress raiser, worked out.
#[derive(Clone, Debug)]
pub(crate) struct Raised {
    pub factor: f64,
    /// How the factor was found, unless it was given.
    pub computed: Option<Concentration>,
    pub nominal: Result<Pressure, Missing>,
    /// The more stressed side.
    pub segment: SegmentId,
    /// Which end of that segment: 0 or 1.
    pub place: f64,
    /// The stress, in a plastic analysis where K times the nominal stress is past yield.
    pub yields: Option<Result<Pressure, Missing>>,
}

impl Raised {
    pub fn stress(&self) -> Result<Pressure, Missing> {
        match self.yields {
            Some(stress) => stress,
            None => Ok(self.nominal? * self.factor),
        }
    }

    /// Works out every stress raiser. The list is empty if the model has none.
    pub(super) fn by_station(solution: &Solution) -> Result<Vec<Option<Self>>, TrainError> {
        let model = solution.model();
        if model.raisers().is_empty() {
            return Ok(Vec::new());
        }

        let mut by_station = vec![None; model.station_count()];
        for (index, raiser) in model.raisers().iter().enumerate() {
            let factor = model.stress_factor(index)?;
            let worst = model
                .sides(raiser.station)
                .map(|side| Self::on_side(solution, &factor, side))
                .reduce(|worst, next| worst.or_worse(next, model));

            if worst.is_none() {
                return Err(TrainError::Raiser(
                    index,
                    "a stress raiser needs a segment beside it",
                ));
            }
            by_station[raiser.station.0] = worst;
        }
        Ok(by_station)
    }

    fn on_side(solution: &Solution, factor: &StressFactor, side: Side) -> Self {
        let results = solution.segment(side.segment);
        let nominal = if let Some(Concentration {
            cut: Cut::Groove,
            root,
            ..
        }) = &factor.computed
        {
            let torque = results.torque_along(side.place).abs();
            Ok(si((torque * root.radius() / root.polar_moment()).value))
        } else {
            results.peak_stress_along(side.place)
        };

        // Past yield, a perfectly plastic material stays at its yield stress. The stress in one
        // with a curve would need the strain at the notch, which is not known.
        let material = &results.segment.material;
        let mut yields = None;
        if solution.is_plastic()
            && let (Some(limit), Ok(nominal)) = (material.shear_yield(), nominal)
            && nominal * factor.value > limit
        {
            yields = Some(match material.curve {
                Some(_) => Err(Missing::RaiserYields),
                None => Ok(limit),
            });
        }

        Self {
            factor: factor.value,
            computed: factor.computed.clone(),
            nominal,
            segment: side.segment,
            place: side.place,
            yields,
        }
    }

    /// The more stressed of two sides or, if the stresses are equal, that of the weaker material.
    /// A stress that is not known counts as the greater.
    fn or_worse(self, other: Self, model: &Model) -> Self {
        let stress = |side: &Self| side.nominal.map_or(f64::INFINITY, |stress| stress.value);
        let allowable = |side: &Self| {
            let allowable = model.segment(side.segment).material.allowable();
            allowable.map_or(f64::INFINITY, |stress| stress.value)
        };

        let is_tied = add_snapping(stress(&self), -stress(&other)) == 0.0;
        let is_other_worse = if is_tied {
            allowable(&other) < allowable(&self)
        } else {
            stress(&other) > stress(&self)
        };
        if is_other_worse { other } else { self }
    }
}
