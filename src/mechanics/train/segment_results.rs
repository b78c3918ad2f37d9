//! The results of one segment of a solved train.

use super::segment::DistributedTorque;
use super::{Segment, SegmentId, Solution};
use crate::mechanics::section::{Shape, within};
use crate::mechanics::{Missing, Rigidity, Section, ShearFlow, TorsionalStiffness, si};
use crate::numeric::{add_snapping, integrate, peak};
use std::borrow::Cow;
use uom::si::f64::{Angle, Energy, Length, Mass, Power, Pressure, Ratio, ReciprocalLength, Torque};

/// A segment's results. One that varies along it is given at the most stressed section.
#[derive(Clone, Copy, Debug)]
pub struct SegmentResults<'a> {
    pub(in crate::mechanics) solution: &'a Solution,
    pub(crate) id: SegmentId,
    pub(crate) segment: &'a Segment,
    pub(crate) spread: DistributedTorque,
    start_torque: f64,
}

impl<'a> SegmentResults<'a> {
    pub(super) fn new(solution: &'a Solution, id: SegmentId) -> Self {
        let start_torque = add_snapping(
            solution.response.forces[id.0],
            solution.assembly.leads[id.0],
        );
        Self {
            solution,
            id,
            segment: &solution.train.segments[id.0],
            spread: solution.loading.spreads[id.0],
            start_torque,
        }
    }

    /// The same segment under another torque at its start, and a part of its distributed load.
    /// Only the elastic formulas may be used on it.
    pub(crate) fn under(&self, start_torque: f64, load: f64) -> Self {
        Self {
            start_torque,
            spread: DistributedTorque(load * self.spread.0, load * self.spread.1),
            ..*self
        }
    }

    /// The length, given or fixed by the segments beside it.
    pub fn length(&self) -> Result<Length, Missing> {
        self.segment.length.ok_or(Missing::Length(self.id))
    }

    pub(crate) fn modulus(&self) -> Result<Pressure, Missing> {
        self.segment
            .material
            .shear_modulus()
            .ok_or(Missing::ShearModulus(self.id))
    }

    /// The torque a fraction of the way along.
    pub(crate) fn torque_along(&self, place: f64) -> Torque {
        si(add_snapping(self.start_torque, -self.spread.upto(place)))
    }

    fn place_of_largest_torque(&self) -> f64 {
        let larger = |a: f64, b: f64| {
            if add_snapping(
                self.torque_along(b).value.abs(),
                -self.torque_along(a).value.abs(),
            ) > 0.0
            {
                b
            } else {
                a
            }
        };
        if self.spread.is_none() {
            0.0
        } else {
            self.spread.extremes().into_iter().fold(0.0, larger)
        }
    }

    /// Where along the segment a stress that grows with the torque is greatest.
    fn place_of_peak(&self, stress: impl Fn(f64) -> Result<Pressure, Missing>) -> f64 {
        match self.segment.end_section {
            Some(_) => peak(|place| stress(place).map_or(0.0, |stress| stress.value)).0,
            None => self.place_of_largest_torque(),
        }
    }

    /// The most stressed section, as a fraction of the way along.
    pub(crate) fn critical_place(&self) -> f64 {
        self.place_of_peak(|place| self.elastic_stress_at(place))
    }

    /// The most stressed section.
    pub fn section(&self) -> Cow<'a, Section> {
        self.segment.section_at(self.critical_place())
    }

    /// The internal torque that is largest in size, with its sign.
    pub fn torque(&self) -> Torque {
        self.torque_along(self.place_of_largest_torque())
    }

    fn place_at(&self, x: Length) -> Result<f64, Missing> {
        if x.value == 0.0 {
            Ok(0.0)
        } else {
            Ok((within(x, Length::default(), self.length()?)? / self.length()?).value)
        }
    }

    /// The internal torque at a distance from the first station.
    pub fn torque_at(&self, x: Length) -> Result<Torque, Missing> {
        match self.place_at(x) {
            Err(Missing::Length(_)) if self.spread.is_none() && x.value > 0.0 => Ok(self.torque()),
            place => Ok(self.torque_along(place?)),
        }
    }

    pub(super) fn elastic_stress_at(&self, place: f64) -> Result<Pressure, Missing> {
        Ok(self.torque_along(place).abs() / self.segment.section_at(place).section_modulus()?)
    }

    /// The peak shear stress in the section a fraction of the way along.
    pub(crate) fn peak_stress_at(&self, place: f64) -> Result<Pressure, Missing> {
        self.yielded_at(place).map_or_else(
            || self.elastic_stress_at(place),
            |state| Ok(si(state.peak_stress())),
        )
    }

    /// The peak shear stress of torsion; never negative.
    pub fn stress(&self) -> Result<Pressure, Missing> {
        self.peak_stress_at(self.critical_place())
    }

    /// The shear stress at a radius of a round section; never negative.
    pub fn stress_at(&self, radius: Length) -> Result<Pressure, Missing> {
        let round = self.section().round()?;
        let radius = round.within(radius)?;
        match self.yielded_at(self.critical_place()) {
            Some(state) => Ok(si(state.law.stress(&state.loaded, radius.value).abs())),
            None => Ok(self.stress()? * (radius / round.radius())),
        }
    }

    /// Divides by G, which a value of zero does not need.
    fn over_modulus(&self, value: f64) -> Result<f64, Missing> {
        if value == 0.0 {
            Ok(0.0)
        } else {
            Ok(value / self.modulus()?.value)
        }
    }

    /// The peak shear strain; never negative.
    pub fn strain(&self) -> Result<Ratio, Missing> {
        if self.has_yielded() {
            return Ok(self.twist_rate()?.abs() * self.section().round()?.radius());
        }
        let Shape::Thin(thin) = &self.segment.section.0 else {
            return self.over_modulus(self.stress()?.value).map(si);
        };
        let strain = |wall| {
            self.over_modulus(
                thin.wall_stress(wall, self.torque())?.value / thin.modulus_ratio(wall)?,
            )
        };
        (0..thin.walls.len())
            .try_fold(0.0, |most: f64, wall| Ok(most.max(strain(wall)?)))
            .map(si)
    }

    /// The twist per length, signed like the torque.
    pub fn twist_rate(&self) -> Result<ReciprocalLength, Missing> {
        let place = self.critical_place();
        if let Some(state) = self.yielded_at(place) {
            return self.modulus().and(state.rate()).map(si);
        }
        self.over_modulus(self.torque_along(place).value / self.segment.section_at(place).j().value)
            .map(si)
    }

    /// L/G times the integral of `weight / J`.
    fn flexure(&self, integral_over_j: f64) -> Result<f64, Missing> {
        if integral_over_j == 0.0 {
            Ok(0.0)
        } else {
            Ok(self.over_modulus(integral_over_j)? * self.length()?.value)
        }
    }

    fn twist_upto(&self, place: f64) -> Result<f64, Missing> {
        if self.has_yielded() {
            return self.summed(place, |_, memory| memory.rate());
        }
        self.flexure(
            self.segment
                .integral_over_j(place, |place| self.torque_along(place).value),
        )
    }

    /// The second station's rotation less the first's.
    pub fn twist(&self) -> Result<Angle, Missing> {
        let force = self.solution.response.forces[self.id.0];
        let [from, to] =
            self.solution.train.ends[self.id.0].map(|station| self.solution.rotation(station));
        let twist = if self.has_yielded() {
            self.twist_upto(1.0)
        } else {
            self.flexure(force * self.segment.integral_over_j(1.0, |_| 1.0))
        };
        match (twist, from, to) {
            (Ok(twist), Ok(from), Ok(to))
                if from == to && self.has_yielded() && twist.abs() < 1e-9 =>
            {
                Ok(to - from)
            }
            (Err(_), Ok(from), Ok(to)) => Ok(to - from),
            (twist, ..) => twist.map(si),
        }
    }

    /// The rotation a fraction of the way along.
    pub(crate) fn rotation_along(&self, place: f64) -> Result<Angle, Missing> {
        let [from, to] = self.solution.train.ends[self.id.0];
        if place == 1.0 {
            return self.solution.rotation(to);
        }
        Ok(si(add_snapping(
            self.twist_upto(place)?,
            self.solution.rotation(from)?.value,
        )))
    }

    /// The rotation at a distance from the first station.
    pub fn rotation_at(&self, x: Length) -> Result<Angle, Missing> {
        self.rotation_along(self.place_at(x)?)
    }

    /// Torque per twist of the whole segment, while it is elastic.
    pub fn stiffness(&self) -> Result<TorsionalStiffness, Missing> {
        Ok(si(1.0
            / self
                .flexure(self.segment.integral_over_j(1.0, |_| 1.0))?))
    }

    /// GJ.
    pub fn rigidity(&self) -> Result<Rigidity, Missing> {
        Ok(self.modulus()? * self.section().j())
    }

    /// The power carried; never negative.
    pub fn power(&self) -> Result<Power, Missing> {
        let shaft = self.solution.train.stations[self.solution.train.ends[self.id.0][0].0];
        Ok((self.torque() * self.solution.speed(shaft)?).abs())
    }

    /// The strain energy of torsion; past yield, all the work done on it.
    pub fn energy(&self) -> Result<Energy, Missing> {
        if self.has_yielded() {
            return self.summed(1.0, |law, memory| law.work(memory)).map(si);
        }
        self.flexure(
            self.segment
                .integral_over_j(1.0, |place| 0.5 * self.torque_along(place).value.powi(2)),
        )
        .map(si)
    }

    /// The mass.
    pub fn mass(&self) -> Result<Mass, Missing> {
        if let Shape::Thin(thin) = &self.segment.section.0 {
            let density = |wall: &crate::mechanics::Wall| {
                wall.material
                    .as_ref()
                    .unwrap_or(&self.segment.material)
                    .density()
                    .ok_or(Missing::Density(self.id))
            };
            return thin
                .walls
                .iter()
                .map(|wall| Ok(density(wall)? * wall.length * wall.thickness * self.length()?))
                .sum();
        }
        let mut area = self.segment.section.area()?;
        if self.segment.end_section.is_some() {
            area = si(integrate(
                |place| self.segment.section_at(place).area().unwrap_or(area).value,
                0.0,
                1.0,
            ));
        }
        Ok(self
            .segment
            .material
            .density()
            .ok_or(Missing::Density(self.id))?
            * area
            * self.length()?)
    }

    /// The torque at the most stressed section.
    pub(crate) fn critical_torque(&self) -> Torque {
        self.torque_along(self.critical_place())
    }

    /// The stress in a wall of a thin-walled section. Walls are numbered from 0.
    pub fn wall_stress(&self, wall: usize) -> Result<Pressure, Missing> {
        self.section()
            .thin()?
            .wall_stress(wall, self.critical_torque())
    }

    /// The shear flow in a wall; never negative, and zero in an open one.
    pub fn wall_flow(&self, wall: usize) -> Result<ShearFlow, Missing> {
        Ok(si(self
            .section()
            .thin()?
            .wall_flow(wall, self.critical_torque())
            .abs()))
    }

    /// The shear flow round a cell; never negative.
    pub fn cell_flow(&self, cell: usize) -> Result<ShearFlow, Missing> {
        Ok(si(self
            .section()
            .thin()?
            .cell_flow(cell, self.critical_torque())
            .abs()))
    }

    /// The largest shear flow in any wall.
    pub fn shear_flow(&self) -> Result<ShearFlow, Missing> {
        (0..self.section().thin()?.walls.len()).try_fold(ShearFlow::default(), |most, wall| {
            Ok(most.max(self.wall_flow(wall)?))
        })
    }

    /// The normal stresses of bending (its size) and axial load at the surface. A round section's
    /// second moment of area is J/2.
    pub(crate) fn normal_stresses_at(&self, place: f64) -> Result<[Pressure; 2], Missing> {
        if !self.segment.has_normal_stress() {
            return Ok(Default::default());
        }
        let section = self.segment.section_at(place);
        Ok([
            self.segment.bending.abs() * 2.0 / section.section_modulus()?,
            self.segment.axial / section.area()?,
        ])
    }

    /// The greatest value along the segment of a combination of bending, axial and shear stress, and its place.
    pub(crate) fn combined(&self, rule: Combination) -> Result<(Pressure, f64), Missing> {
        if !self.has_yielded() {
            return self.combined_elastically(rule);
        }
        // A segment that yields carries torsion alone.
        Ok((
            self.stress()?
                * if let Combination::VonMises = rule {
                    3f64.sqrt()
                } else {
                    1.0
                },
            self.critical_place(),
        ))
    }

    pub(crate) fn elastic_max_shear(&self) -> Result<Pressure, Missing> {
        Ok(self.combined_elastically(Combination::MaxShear)?.0)
    }

    fn combined_elastically(&self, rule: Combination) -> Result<(Pressure, f64), Missing> {
        let at = |place| {
            let ([bending, axial], shear) = (
                self.normal_stresses_at(place)?,
                self.elastic_stress_at(place)?,
            );
            let (tensile, largest) = ((bending + axial) / 2.0, bending + axial.abs());
            Ok(match rule {
                Combination::Principal => tensile + tensile.hypot(shear),
                Combination::MaxShear => (largest / 2.0).hypot(shear),
                Combination::VonMises => largest.hypot(shear * 3f64.sqrt()),
            })
        };
        let place = self.place_of_peak(at);
        Ok((at(place)?, place))
    }

    /// The largest tensile stress, with bending and axial load.
    pub fn principal(&self) -> Result<Pressure, Missing> {
        Ok(self.combined(Combination::Principal)?.0)
    }

    /// The largest shear stress on any plane, with bending and axial load.
    pub fn max_shear(&self) -> Result<Pressure, Missing> {
        Ok(self.combined(Combination::MaxShear)?.0)
    }

    /// The von Mises stress, with bending and axial load.
    pub fn von_mises(&self) -> Result<Pressure, Missing> {
        Ok(self.combined(Combination::VonMises)?.0)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Combination {
    Principal,
    MaxShear,
    VonMises,
}
