//! The stresses at a stress raiser: on each side, each nominal stress times its own K.
//!
//! The peaks of torsion, bending and axial load are taken to fall at one point, which is on the
//! safe side.

use super::{CutSizes, NormalFactor, NormalLoad, SegmentResults, Solution};
use crate::mechanics::elastic::{Combination, NormalStresses};
use crate::mechanics::model::{AtStation, Side, StressFactor};
use crate::mechanics::section::Round;
use crate::mechanics::shoulder::{Concentration, Cut};
use crate::mechanics::{Material, Missing, SegmentId, TrainError, si};
use crate::numeric::add_snapping;
use uom::si::f64::{Pressure, Torque};

/// A stress raiser, worked out.
#[derive(Clone, Debug)]
pub(crate) struct Raised {
    /// K, in torsion.
    pub factor: f64,
    /// How that was found, unless it was given.
    pub computed: Option<Concentration>,
    bending_factor: NormalFactor,
    axial_factor: NormalFactor,
    /// The section that a groove leaves, if its depth is known. The nominal stresses are on it.
    pub groove_root: Option<Round>,
    /// There is at least one. Which they are, and their order, depend on no size or load.
    pub sides: Vec<RaisedSide>,
}

/// One segment's end at a stress raiser or, if its walls have their own materials, one wall there.
#[derive(Clone, Debug)]
pub(crate) struct RaisedSide {
    pub segment: SegmentId,
    /// Which end of that segment: 0 or 1.
    pub place: f64,
    pub wall: Option<usize>,
    /// The size of the segment's torque at that end.
    pub torque: Torque,
    /// The shear stress of torsion, without K.
    pub nominal: Result<Pressure, Missing>,
    /// The same times K, as if nothing yielded.
    elastic_shear: Result<Pressure, Missing>,
    /// The normal stresses times their factors, as if nothing yielded.
    pub normal: NormalStresses,
    /// Absent in an elastic analysis, and for a material that cannot yield.
    yield_point: Option<YieldPoint>,
    allowable: Option<Pressure>,
}

#[derive(Clone, Copy, Debug)]
struct YieldPoint {
    stress: Pressure,
    /// Past yield the stress follows a curve, and does not stay at the yield stress.
    has_curve: bool,
}

impl Raised {
    /// The shear stress of torsion on the more stressed side.
    pub fn stress(&self) -> Result<Pressure, Missing> {
        self.most_stressed().stress()
    }

    /// A combination of all the stresses, on the side where it is greatest.
    pub fn combined_stress(&self, rule: Combination) -> Result<Pressure, Missing> {
        let mut greatest = Pressure::default();
        for side in &self.sides {
            greatest = greatest.max(side.combined_stress(rule)?);
        }
        Ok(greatest)
    }

    /// The side with the greatest nominal stress of torsion.
    pub fn most_stressed(&self) -> &RaisedSide {
        let mut worst = &self.sides[0];
        for side in &self.sides[1..] {
            if side.is_more_stressed_than(worst) {
                worst = side;
            }
        }
        worst
    }

    pub fn normal_factor(&self, load: NormalLoad) -> NormalFactor {
        match load {
            NormalLoad::Bending => self.bending_factor,
            NormalLoad::Axial => self.axial_factor,
        }
    }

    /// Whether any side is under this load.
    pub fn carries(&self, load: NormalLoad) -> bool {
        self.sides.iter().any(|side| side.carries(load))
    }

    /// Whether any side is under bending or axial load.
    pub fn has_normal_stress(&self) -> bool {
        self.sides.iter().any(RaisedSide::has_normal_stress)
    }

    /// Works out every stress raiser. The list is empty if the model has none.
    pub(super) fn by_station(solution: &Solution) -> Result<Vec<Option<Self>>, TrainError> {
        let model = solution.model();
        if model.raisers().is_empty() {
            return Ok(Vec::new());
        }

        let mut by_station = vec![None; model.station_count()];
        for (index, raiser) in model.raisers().iter().enumerate() {
            by_station[raiser.station.0] = Some(Self::new(solution, index)?);
        }
        Ok(by_station)
    }

    /// Works out one stress raiser, by the order added.
    fn new(solution: &Solution, index: usize) -> Result<Self, TrainError> {
        let model = solution.model();
        let AtStation { station, part } = model.raisers()[index];
        let StressFactor {
            value: factor,
            computed,
            profile,
        } = model.stress_factor(index)?;

        let sizes = profile.map(|profile| CutSizes {
            cut: profile.cut,
            root: profile.root,
            height: profile.height,
            radius: profile.radius,
        });
        let groove = sizes.filter(|sizes| sizes.cut == Cut::Groove);
        let factor_for = |load, given| NormalFactor::choose(load, given, sizes, factor);
        let mut raised = Self {
            factor,
            bending_factor: factor_for(NormalLoad::Bending, part.bending_factor),
            axial_factor: factor_for(NormalLoad::Axial, part.axial_factor),
            computed,
            groove_root: groove.map(|sizes| sizes.root),
            sides: Vec::new(),
        };

        for side in model.sides(station) {
            raised.add_side(solution, side)?;
        }
        if raised.sides.is_empty() {
            let why = "a stress raiser needs a segment beside it";
            return Err(TrainError::Raiser(index, why));
        }
        Ok(raised)
    }

    fn add_side(&mut self, solution: &Solution, side: Side) -> Result<(), TrainError> {
        let results = solution.segment(side.segment);
        let torque = results.torque_along(side.place).abs();
        let normal = self.normal_stresses(results, side.place);
        let normal = normal.map_err(TrainError::Needs)?;

        let factor = self.factor;
        let made_of = |material: &Material, wall, nominal: Result<Pressure, Missing>| RaisedSide {
            segment: side.segment,
            place: side.place,
            wall,
            torque,
            nominal,
            elastic_shear: nominal.map(|stress| stress * factor),
            normal,
            yield_point: YieldPoint::of(material).filter(|_| solution.is_plastic()),
            allowable: material.allowable(),
        };
        let material = &results.segment.material;

        if let Ok(thin) = results.segment.section.thin()
            && thin.has_wall_materials()
        {
            for (index, wall) in thin.walls.iter().enumerate() {
                let material = wall.material.as_ref().unwrap_or(material);
                let nominal = thin.wall_stress(index, torque);
                self.sides.push(made_of(material, Some(index), nominal));
            }
            return Ok(());
        }

        let nominal = match self.groove_root {
            Some(root) => Ok(si((torque * root.radius() / root.polar_moment()).value)),
            None => results.peak_stress_along(side.place),
        };
        self.sides.push(made_of(material, None, nominal));
        Ok(())
    }

    /// The bending and axial stresses at one end of a segment, each times its factor.
    fn normal_stresses(
        &self,
        results: SegmentResults,
        place: f64,
    ) -> Result<NormalStresses, Missing> {
        let segment = results.segment;
        let nominal = match self.groove_root {
            Some(root) => NormalStresses {
                bending: si((segment.bending.abs() * root.outside / root.polar_moment()).value),
                axial: segment.axial / root.area(),
            },
            None => results.elastic.normal_stresses_at(place)?,
        };

        Ok(NormalStresses {
            bending: nominal.bending * self.bending_factor.value,
            axial: nominal.axial * self.axial_factor.value,
        })
    }
}

impl RaisedSide {
    /// The shear stress of torsion.
    pub fn stress(&self) -> Result<Pressure, Missing> {
        self.after_yield(self.elastic_shear?)
    }

    /// A combination of the bending, axial and shear stresses.
    pub fn combined_stress(&self, rule: Combination) -> Result<Pressure, Missing> {
        if !self.has_normal_stress() {
            return Ok(rule.in_pure_shear(self.stress()?));
        }

        // Yield caps the greatest shear, but does not say how the stresses then divide.
        let elastic = self.elastic_stress(rule)?;
        match rule {
            Combination::MaxShear => self.after_yield(elastic),
            Combination::Principal | Combination::VonMises if self.yields() => {
                Err(Missing::RaiserYields)
            }
            Combination::Principal | Combination::VonMises => Ok(elastic),
        }
    }

    /// Whether a plastic analysis finds it past yield under all its loads, by Tresca's rule.
    pub fn yields(&self) -> bool {
        self.is_past_yield(self.elastic_stress(Combination::MaxShear))
    }

    /// Whether the torque alone takes it past yield.
    pub fn yields_in_torsion(&self) -> bool {
        self.is_past_yield(self.elastic_shear)
    }

    pub fn carries(&self, load: NormalLoad) -> bool {
        match load {
            NormalLoad::Bending => self.normal.bending.value != 0.0,
            NormalLoad::Axial => self.normal.axial.value != 0.0,
        }
    }

    pub fn has_normal_stress(&self) -> bool {
        self.carries(NormalLoad::Bending) || self.carries(NormalLoad::Axial)
    }

    /// Plane stress at the worst point of the surface, by Mohr's circle.
    fn elastic_stress(&self, rule: Combination) -> Result<Pressure, Missing> {
        let shear = self.elastic_shear?;
        let NormalStresses { bending, axial } = self.normal;
        let tensile = bending + axial;
        let largest = bending + axial.abs();

        Ok(match rule {
            Combination::Principal => tensile / 2.0 + shear.hypot(tensile / 2.0),
            Combination::MaxShear => shear.hypot(largest / 2.0),
            Combination::VonMises => largest.hypot(rule.in_pure_shear(shear)),
        })
    }

    fn is_past_yield(&self, shear: Result<Pressure, Missing>) -> bool {
        let (Some(point), Ok(shear)) = (self.yield_point, shear) else {
            return false;
        };
        shear > point.stress
    }

    /// Past yield, a perfectly plastic material stays at its yield stress. The stress in one with a
    /// curve would need the strain at the notch, which is not known.
    fn after_yield(&self, elastic_shear: Pressure) -> Result<Pressure, Missing> {
        let Some(point) = self
            .yield_point
            .filter(|point| elastic_shear > point.stress)
        else {
            return Ok(elastic_shear);
        };
        if point.has_curve {
            return Err(Missing::RaiserYields);
        }
        Ok(point.stress)
    }

    /// Compares nominal stresses. Of two that are equal, that in the weaker material counts as the
    /// greater, and so does one that is not known.
    fn is_more_stressed_than(&self, other: &Self) -> bool {
        let stress = |side: &Self| side.nominal.map_or(f64::INFINITY, |stress| stress.value);
        let allowable = |side: &Self| side.allowable.map_or(f64::INFINITY, |stress| stress.value);

        if add_snapping(stress(self), -stress(other)) == 0.0 {
            allowable(self) < allowable(other)
        } else {
            stress(self) > stress(other)
        }
    }
}

impl YieldPoint {
    fn of(material: &Material) -> Option<Self> {
        Some(Self {
            stress: material.shear_yield()?,
            has_curve: material.curve.is_some(),
        })
    }
}

impl Combination {
    /// Its value where there is no stress but a shear.
    pub fn in_pure_shear(self, shear: Pressure) -> Pressure {
        match self {
            Self::Principal | Self::MaxShear => shear,
            Self::VonMises => shear * 3f64.sqrt(),
        }
    }
}
